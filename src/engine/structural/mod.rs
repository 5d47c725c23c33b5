//! Structural rigidity: counting degrees of freedom by flows. It asks the witness only about a few objects at a time.

pub mod game;

mod flow;
mod textbook;

pub use flow::{Earlier, Flow};
pub use textbook::{MOST_COMPARED, dense, minimal_rigid, s_rig1};

use crate::engine::equations::{Node, Relation, System};

/// How a set of objects is constrained.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// Something can still move.
    Under,
    /// Rigid, with nothing to spare.
    Well,
    /// Some constraints are more than is needed.
    Over,
    /// Too few objects for the s_rig1 heuristic to judge.
    Trivial,
}

impl Verdict {
    pub(crate) fn new(is_over: bool, is_tight: bool) -> Self {
        match (is_over, is_tight) {
            (true, _) => Self::Over,
            (false, true) => Self::Well,
            (false, false) => Self::Under,
        }
    }

    /// One word, as in the JSON: "under", "well", "over" or "trivial".
    pub fn word(self) -> &'static str {
        ["under", "well", "over", "trivial"][self as usize]
    }
}

impl std::fmt::Display for Verdict {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.pad(["under-rigid", "well-rigid", "over-rigid", "trivial"][*self as usize])
    }
}

/// The objects' degrees of freedom, less the equations of `relations`.
pub fn dof(system: &System, objects: &[Node], relations: &[Relation]) -> i64 {
    system.total_dof(objects) as i64 - system.equations(relations) as i64
}
