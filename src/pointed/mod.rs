//! Pointed, non-crossing bar frameworks in the plane, and their pseudo-triangulations.

mod complete;
mod erosion;
mod expansion;
mod framework;
mod joining;
mod spiral;
#[cfg(test)]
mod tests;

pub use complete::completion;
pub use expansion::{expansive_motion, missing_hull_edge};
pub use framework::{Framework, Obstacle};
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
