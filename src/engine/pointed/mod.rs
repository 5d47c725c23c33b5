//! Pointed, non-crossing bar frameworks in the plane, and their pseudo-triangulations.

mod chain;
mod column;
mod complete;
mod erosion;
mod expansion;
mod framework;
mod joining;
mod mechanism;
mod record;
mod spiral;
#[cfg(test)]
mod tests;
mod unfolding;

pub use chain::NoChain;
pub use complete::completion;
pub use expansion::expansive_motion;
pub use framework::Framework;
pub use framework::Obstacle;
pub use record::{Move, RecordedWalk};
pub use spiral::WalkStep;
pub use unfolding::{Alignment, Outcome, Phase, Unfolding};

use crate::engine::equations::Node;
use crate::model::sketch::ObjectId;

impl Framework {
    /// The rigid components, each sorted. `record` is given every step of the walk.
    pub fn rigid_components(&self, record: &mut dyn FnMut(WalkStep)) -> Vec<Vec<ObjectId>> {
        self.components(record).iter().map(|component| self.ids_of(component)).collect()
    }

    fn components(&self, record: &mut dyn FnMut(WalkStep)) -> Vec<Vec<Node>> {
        let open = erosion::open_angles(self);
        let regions = spiral::walk(self, &open, record);
        let mut components = if open.contains(&true) { joining::join(self.positions.len(), regions) } else { regions };
        for component in &mut components {
            component.sort_unstable();
        }
        components
    }

    pub fn ids_of(&self, vertices: &[Node]) -> Vec<ObjectId> {
        vertices.iter().map(|&vertex| self.ids[vertex]).collect()
    }

    pub fn is_pseudo_triangulation(&self) -> bool {
        self.bars.len() + 3 == 2 * self.positions.len()
    }
}
