//! What is selected, in the order it was picked.

use crate::sketch::{ConstraintId, Item, ObjectId, Sketch};
use rustc_hash::FxHashSet;

#[derive(Clone, Default)]
pub struct Selection {
    items: Vec<Item>,
    set: FxHashSet<Item>,
}

impl Selection {
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }

    pub fn contains(&self, item: Item) -> bool {
        self.set.contains(&item)
    }

    pub fn clear(&mut self) {
        *self = Self::default();
    }

    pub fn extend(&mut self, items: impl IntoIterator<Item = Item>) {
        self.items.extend(items.into_iter().filter(|&item| self.set.insert(item)));
    }

    pub fn replace(&mut self, items: impl IntoIterator<Item = Item>) {
        self.clear();
        self.extend(items);
    }

    pub fn toggle(&mut self, item: Item) {
        if self.set.remove(&item) { self.items.retain(|&other| other != item) } else { self.extend([item]) }
    }

    pub fn keep_what_exists(&mut self, sketch: &Sketch) {
        let exists = |item: &Item| match *item {
            Item::Object(id) => sketch.objects.contains(id),
            Item::Constraint(id) => sketch.constraints.contains(id),
        };
        self.items.retain(exists);
        self.set.retain(exists);
    }

    pub fn objects(&self) -> Vec<ObjectId> {
        self.items.iter().filter_map(|item| if let Item::Object(id) = item { Some(*id) } else { None }).collect()
    }

    pub fn constraints(&self) -> Vec<ConstraintId> {
        self.items.iter().filter_map(|item| if let Item::Constraint(id) = item { Some(*id) } else { None }).collect()
    }

    /// The selected objects and those of the selected constraints, sorted.
    pub fn involved(&self, sketch: &Sketch) -> Vec<ObjectId> {
        let mut objects = self.objects();
        objects.extend(self.constraints().into_iter().flat_map(|id| sketch.constraint(id).objects()));
        objects.sort_unstable();
        objects.dedup();
        objects
    }
}
