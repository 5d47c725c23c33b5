//! The library as programs see it. It checks what it is given, so that the modules below may assume a valid sketch.

mod analysis;
mod animation;
mod constraint;
mod drag;
mod edit;
mod files;
mod handles;
mod inspect;
mod live;
pub mod marking;
mod mechanics;
mod motion;
mod parameters;
mod plan;
mod pointed;
pub mod steps;
mod watch;

pub use analysis::{Analysis, Outcome, analyze, solve};
pub use animation::{Animated, export_animation, write_animation};
pub use constraint::Constraint;
pub use drag::Drag;
pub use files::{check_overwrite, export, export_as, export_with, open, open_with};
pub use handles::{CircleId, LineId, LineOrPlane, PlaneId, PointId};
pub use inspect::{ConstraintRef, ObjectRef};
pub use live::LiveSketch;
pub use marking::{Answer, Marking, mark};
pub use motion::Motion;
pub use parameters::ParameterRef;
pub use plan::{Interface, Plan, PlanStep, PlannedCluster, RefusedMerge, Solutions};
pub use pointed::{PointedFramework, Unfolding, UnfoldingPhase, unfold};
pub(crate) use watch::watched;

use crate::formats::Error;
use crate::model::sketch::{ConstraintId, Invalid, ObjectId, Sketch};

fn refused(invalid: Invalid) -> Error {
    Error::new(invalid.0)
}

fn existing_object(sketch: &Sketch, id: impl Into<ObjectId>) -> Result<ObjectId, Error> {
    match id.into() {
        id if sketch.objects.contains(id) => Ok(id),
        ObjectId::GROUND => {
            Err(Error::new("the ground is not an object; bind objects to it by Fixed, Horizontal or Vertical"))
        }
        id => Err(Error::new(format!("{id:?} is not in this sketch; it was removed, or is another sketch's"))),
    }
}

fn existing_constraint(sketch: &Sketch, id: ConstraintId) -> Result<ConstraintId, Error> {
    match sketch.constraints.contains(id) {
        true => Ok(id),
        false => Err(Error::new(format!("{id:?} is not in this sketch; it was removed, or is another sketch's"))),
    }
}
