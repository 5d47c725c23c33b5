//! Pointed, non-crossing frameworks.

use crate::engine::pointed::Framework;
use crate::formats::Error;
use crate::model::sketch::{ObjectId, Sketch};

/// A plane framework of bars that do not cross, in which every point has an angle above 180°.
pub struct PointedFramework(Framework);

impl PointedFramework {
    /// Recognises one, or says what in the sketch is in the way.
    pub fn new(sketch: &Sketch) -> Result<Self, Error> {
        let refusal = |why: String| Error::new(format!("not a pointed, non-crossing framework: {why}"));
        Framework::new(sketch).map(Self).map_err(|obstacle| refusal(obstacle.explain(sketch)))
    }

    /// Finds them by the spiral walk.
    pub fn rigid_components(&self) -> Vec<Vec<ObjectId>> {
        self.0.rigid_components(&mut |_| {})
    }

    /// Whether it has all the bars that it can hold, which makes it minimally rigid.
    pub fn is_pseudo_triangulation(&self) -> bool {
        self.0.is_pseudo_triangulation()
    }
}
