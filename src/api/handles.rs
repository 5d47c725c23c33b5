//! Ids that also say what kind of object they name, so that most misuse does not compile.

use crate::model::sketch::ObjectId;

macro_rules! handle {
    ($name:ident, $kind:literal) => {
        #[doc = concat!("The [`ObjectId`] of a ", $kind, ".")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub(super) ObjectId);

        impl From<$name> for ObjectId {
            fn from(handle: $name) -> Self {
                handle.0
            }
        }
    };
}

handle!(PointId, "point");
handle!(LineId, "line");
handle!(PlaneId, "plane");
handle!(CircleId, "circle");

/// The id of something that has a direction.
///
/// ```compile_fail
/// let mut sketch = gusset::Sketch::new(gusset::Dimension::Two);
/// let point = sketch.add_point("A", [0.0, 0.0]).unwrap();
/// gusset::Constraint::horizontal(point);
/// ```
pub trait LineOrPlane: Into<ObjectId> {}

impl LineOrPlane for LineId {}
impl LineOrPlane for PlaneId {}
