//! From a sketch to its verdicts, and advice on what to change.

pub mod advice;
mod bar_count;
mod bodies;
mod conflict;
pub mod curves;
mod drawn;
pub mod drive;
pub mod driven;
mod edit;
mod framework;
mod goal;
mod headline;
pub mod mobility;
pub mod motion;
mod moving;
mod position;
pub mod proposal;
pub mod repair;
mod report;
mod restatement;
mod rigidity;
mod shaky;
mod solved;
mod subset;
#[cfg(test)]
mod tests;
mod typical;
mod update;
pub mod words;

pub use bar_count::BarCount;
pub use bodies::{Bodies, RigidSet, relations_inside};
pub use conflict::{Conflict, Miss};
pub use framework::GlobalRigidity;
pub use goal::{CheckReport, GoalReport};
pub use headline::{Finding, Headline, Looseness};
pub use position::Position;
pub use report::{
    Cluster, ConflictReport, Dimensions, MissReport, NearlySpecial, PositionReport, Report, Status, Structural,
    Witnessed,
};
pub use rigidity::Rigidity;
pub use solved::Solved;
pub use subset::Subset;
pub use typical::Counting;
pub use update::Work;

use crate::engine::position::null_space::{NullSpaceSamples, SPARE_SAMPLES};
use crate::model::sketch::{ObjectId, Sketch};
use crate::numeric::{SymbolicFactors, Watch};

/// A solved sketch and everything that is said about it.
#[derive(Clone)]
pub struct Analysis {
    pub sketch: Sketch,
    pub solved: Solved,
    pub rigidity: Rigidity,
    /// `None` if the values are not met.
    pub position: Option<Position>,
    #[cfg_attr(not(test), expect(dead_code, reason = "the tests of what an edit keeps read it"))]
    pub work: Work,
    /// Of the whole Jacobian, which forces, speeds and tolerances factorise at every move.
    pub symbolic: SymbolicFactors,
    diagnoses: Vec<update::Diagnosis>,
}

impl Analysis {
    /// The same verdicts with another drawing, to be shown until that has been analysed.
    pub fn with_sketch(&self, sketch: Sketch) -> Self {
        Self { sketch, ..self.clone() }
    }

    /// Against typical values.
    pub fn lost_rank(&self) -> usize {
        self.position.as_ref().map_or(0, |position| position.lost_rank)
    }

    fn null_space(&self, watch: &Watch) -> Option<std::sync::Arc<NullSpaceSamples>> {
        let find = || NullSpaceSamples::new(&self.solved.system, &self.sketch.poses(), SPARE_SAMPLES, watch).into();
        Some(watch.kept(&self.position.as_ref()?.null_space, find))
    }

    /// The clusters that are true of the drawing.
    pub fn bodies(&self) -> &Bodies {
        self.position.as_ref().and_then(|position| position.bodies.as_ref()).unwrap_or(&self.rigidity.bodies)
    }

    /// The first-order motions of the drawing.
    pub fn flexes(&self) -> usize {
        self.position.as_ref().map_or(self.rigidity.flexes, |position| position.flexes)
    }

    /// Its real motions.
    pub fn motions(&self) -> usize {
        self.position.as_ref().map_or(self.rigidity.flexes, |position| position.motions)
    }

    /// The objects that give a little within their cluster.
    pub fn shaky(&self) -> &[ObjectId] {
        self.position.as_ref().map_or(&[], |position| &position.shaky)
    }
}
