//! Finds an object by its name without a search.

use super::{List, Object, ObjectId};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;

/// The last object that was given each name, by the name's hash. A sketch is cloned for every undo step and every
/// analysis, so this holds no text of its own.
#[derive(Clone, Debug, Default)]
pub struct NameIndex(FxHashMap<u64, ObjectId>);

impl NameIndex {
    pub fn note(&mut self, name: &str, id: ObjectId) {
        self.0.insert(FxBuildHasher.hash_one(name), id);
    }

    pub fn find(&self, name: &str, objects: &List<ObjectId, Object>) -> Option<ObjectId> {
        let has_name = |&id: &ObjectId| objects.get(id).is_some_and(|object| object.name == name);
        let likely = *self.0.get(&FxBuildHasher.hash_one(name))?;
        // That object may have been removed or renamed since, or its name may only hash alike.
        Some(likely).filter(has_name).or_else(|| objects.ids().iter().copied().find(has_name))
    }
}
