//! The construction geometry that a repair brings in, in case its constraints need it.

use crate::model::sketch::{Constraint, ObjectId, Sketch};
use rustc_hash::{FxHashMap, FxHashSet};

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

    /// Each object that the change adds is a group.
    pub fn add_each<T>(&mut self, sketch: &mut Sketch, change: impl FnOnce(&mut Sketch) -> T) -> T {
        let known = sketch.objects.len();
        let result = change(sketch);
        self.0.extend(sketch.objects.ids()[known..].iter().map(|&id| vec![id]));
        result
    }

    /// Takes out of the sketch the groups that these constraints can do without.
    pub fn withdraw_unused(&mut self, sketch: &mut Sketch, constraints: &[Constraint]) {
        let mut used: FxHashSet<ObjectId> = constraints.iter().flat_map(Constraint::objects).collect();
        let mut held_with: FxHashMap<ObjectId, Vec<ObjectId>> =
            self.0.iter().flatten().map(|&id| (id, Vec::new())).collect();
        for objects in sketch.constraints.iter().map(Constraint::objects) {
            // What holds a helper names nothing newer than it.
            objects
                .iter()
                .max()
                .and_then(|id| held_with.get_mut(id))
                .into_iter()
                .for_each(|others| others.extend(&objects));
        }
        let mut unused = Vec::new();
        for group in self.0.iter_mut().rev() {
            if !group.iter().any(|id| used.contains(id)) {
                unused.append(group);
                continue;
            }
            used.extend(group.iter().flat_map(|id| &held_with[id]));
            used.extend(group.iter().filter_map(|&id| sketch.ends(id)).flatten());
        }
        self.0.retain(|group| !group.is_empty());
        sketch.remove(&unused, &[]);
    }
}
