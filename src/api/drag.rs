//! Pulling objects while the constraints hold.

use super::watch::watched;
use super::{existing_object, refused};
use crate::engine::analysis::Solved;
use crate::engine::solve;
use crate::formats::Error;
use crate::model::sketch::{ObjectId, Sketch, check_coordinates};

/// A hold on some objects of a sketch, from [`Sketch::drag`]. It keeps its factorisation from one pull to the next.
pub struct Drag<'a> {
    sketch: &'a mut Sketch,
    drag: solve::Drag,
}

/// Dragging.
impl Sketch {
    /// Solves the sketch, and takes hold of these objects. Constraints that cannot be met are left out of the drag.
    ///
    /// ```
    /// use gusset::{Constraint, Dimension, Sketch};
    ///
    /// let mut crank = Sketch::new(Dimension::Two);
    /// let hub = crank.add_point("hub", [0.0, 0.0])?;
    /// let pin = crank.add_point("pin", [2.0, 0.0])?;
    /// crank.add_constraint(Constraint::fixed(hub))?;
    /// crank.add_constraint(Constraint::distance(hub, pin))?;
    /// crank.drag([pin])?.pull([-2.0, 2.0])?;
    /// let [x, y, _] = crank.position("pin").unwrap();
    /// assert!(x.abs() < 1e-3 && (y - 2.0).abs() < 1e-6);
    /// # Ok::<(), gusset::Error>(())
    /// ```
    pub fn drag(&mut self, objects: impl IntoIterator<Item = impl Into<ObjectId>>) -> Result<Drag<'_>, Error> {
        let mut ids: Vec<ObjectId> =
            objects.into_iter().map(|id| existing_object(self, id)).collect::<Result<_, _>>()?;
        ids.sort_unstable();
        ids.dedup();
        let Solved { system, outcome, .. } = watched(|watch| Solved::new(self, watch));
        let met = outcome.met(&system.relations);
        let drag = watched(|watch| solve::Drag::new(self, &system, &met, &ids, watch));
        Ok(Drag { sketch: self, drag })
    }
}

impl Drag<'_> {
    /// Brings the objects as near as they can get to `offset` from where the drag began, and moves whatever must
    /// follow.
    pub fn pull(&mut self, offset: impl AsRef<[f64]>) -> Result<(), Error> {
        let offset = self.sketch.vector("offset", offset.as_ref()).map_err(refused)?;
        let check_place = |at| check_coordinates(at).map_err(refused);
        check_place(offset)?;
        let moves = self.drag.pull(offset);
        moves.iter().try_for_each(|(_, pose)| check_place(pose.anchor))?;
        for &(id, pose) in moves {
            self.sketch.set_pose(id, pose);
        }
        Ok(())
    }

    /// In a large sketch a pull does about a frame's worth of work. This says that another would get nearer.
    pub fn is_behind(&self) -> bool {
        self.drag.is_behind()
    }

    /// The sketch as the last pull left it.
    pub fn sketch(&self) -> &Sketch {
        self.sketch
    }
}
