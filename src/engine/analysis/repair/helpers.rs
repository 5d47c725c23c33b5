//! The construction geometry that a repair brings in, in case its constraints need it.

use crate::model::sketch::{Constraint, ObjectId, Sketch};
use rustc_hash::FxHashSet;

/// In groups that stay or go together. A group may rest on earlier ones.
#[derive(Clone, Default)]
pub struct Helpers(Vec<Vec<ObjectId>>);

impl Helpers {
    /// What the change adds to the sketch is one group.
    pub fn add<T>(&mut self, sketch: &mut Sketch, change: impl FnOnce(&mut Sketch) -> T) -> T {
        let known = sketch.objects.len();
        let result = change(sketch);
        self.0.extend(Some(sketch.objects.ids()[known..].to_vec()).filter(|group| !group.is_empty()));
        result
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Takes out of the sketch the groups that these constraints can do without.
    pub fn withdraw_unused(&mut self, sketch: &mut Sketch, constraints: &[Constraint]) {
        let mut used: FxHashSet<ObjectId> = constraints.iter().flat_map(Constraint::objects).collect();
        let mut unused = Vec::new();
        for group in self.0.iter_mut().rev() {
            if !group.iter().any(|id| used.contains(id)) {
                unused.append(group);
                continue;
            }
            let holds = sketch.constraints.iter().map(Constraint::objects);
            used.extend(holds.filter(|objects| objects.iter().any(|id| group.contains(id))).flatten());
            used.extend(group.iter().filter_map(|&id| sketch.ends(id)).flatten());
        }
        self.0.retain(|group| !group.is_empty());
        sketch.remove(&unused, &[]);
    }
}
