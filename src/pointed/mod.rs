//! Pointed, non-crossing bar frameworks in the plane, and their pseudo-triangulations.

mod column;
#[cfg(any(test, feature = "gui"))]
mod complete;
mod erosion;
mod expansion;
mod framework;
mod joining;
#[cfg(feature = "gui")]
mod record;
mod spiral;
#[cfg(test)]
mod tests;

#[cfg(any(test, feature = "gui"))]
pub use complete::completion;
pub use expansion::expansive_motion;
pub use framework::Framework;
#[cfg(feature = "gui")]
pub use framework::Obstacle;
#[cfg(feature = "gui")]
pub use record::{Move, RecordedWalk};
pub use spiral::WalkStep;

use crate::equations::Node;
use crate::sketch::ObjectId;

impl Framework {
    /// The rigid components, each sorted. `record` is given every step of the walk.
    pub fn rigid_components(&self, record: &mut dyn FnMut(WalkStep)) -> Vec<Vec<ObjectId>> {
        let open = erosion::open_angles(self);
        let regions = spiral::walk(self, &open, record);
        let mut components = if open.contains(&true) { joining::join(self.positions.len(), regions) } else { regions };
        for component in &mut components {
            component.sort_unstable();
        }
        components.iter().map(|component| self.ids_of(component)).collect()
    }

    pub fn ids_of(&self, vertices: &[Node]) -> Vec<ObjectId> {
        vertices.iter().map(|&vertex| self.ids[vertex]).collect()
    }

    pub fn is_pseudo_triangulation(&self) -> bool {
        self.bars.len() + 3 == 2 * self.positions.len()
    }
}
