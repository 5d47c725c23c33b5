//! What each step of an algorithm shows and says. The window steps through these, and animations are made of them.

mod assembly;
pub mod matrices;
pub mod pebbles;
pub mod pointed;

pub use assembly::Replay;

use crate::api::Plan;
use crate::engine::analysis::Analysis;
use crate::engine::witness::anchors::Variant;
use crate::model::sketch::{ConstraintId, ObjectId};
use crate::numeric::Watch;
use std::sync::Arc;

pub struct Caption {
    pub heading: String,
    pub text: String,
}

pub type Planner = fn(&Arc<Analysis>, &Watch) -> Plan;

/// What is animated, with the choices that the window offers for it.
#[derive(Clone)]
pub enum Subject {
    /// The motor's sweep, or else this flex among those of the chosen objects.
    Motion {
        chosen: Vec<ObjectId>,
        flex: usize,
    },
    /// With the constraints that are played before the rest.
    Pebbles {
        first: Vec<ConstraintId>,
        hides_searches: bool,
    },
    Rows,
    Anchors(Variant),
    Spiral,
    Unfolding,
    Assembly(Planner),
}
