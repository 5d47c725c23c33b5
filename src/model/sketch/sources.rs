//! What the objects of an imported sketch stand for in the tool that it came from.

use super::{ObjectId, Sketch};

#[derive(Clone, Debug, PartialEq)]
pub enum Source {
    /// What that tool calls it.
    Named(String),
    /// That tool has no such thing. It helps to state a constraint, and has no freedom of its own.
    Helper,
}

impl Sketch {
    pub(crate) fn source_of(&self, id: ObjectId) -> Option<&str> {
        if let Source::Named(name) = self.object_sources.get(&id)? { Some(name) } else { None }
    }

    pub(crate) fn is_import_helper(&self, id: ObjectId) -> bool {
        self.object_sources.get(&id) == Some(&Source::Helper)
    }

    pub(crate) fn import_helpers(&self) -> impl Iterator<Item = ObjectId> {
        self.object_sources.iter().filter(|(_, source)| **source == Source::Helper).map(|(&id, _)| id)
    }
}
