//! Supports and sliders are made of plain constraints. This finds them again, so that they can have their symbols.

use super::{Constraint, ObjectId, PointsOn, Sketch, Table};
use crate::model::geometry::ObjectKind;

/// A point that is alone on a fixed line or plane.
#[derive(Clone, Copy)]
pub struct Roller {
    pub point: ObjectId,
    pub track: ObjectId,
}

impl Sketch {
    pub(crate) fn pins(&self) -> impl Iterator<Item = ObjectId> {
        self.constraints
            .iter()
            .filter_map(|constraint| if let Constraint::Fixed(id) = *constraint { Some(id) } else { None })
    }

    pub(crate) fn rollers(&self, points_on: &PointsOn) -> Vec<Roller> {
        let roller = |track: ObjectId| match points_on[track][..] {
            [point] if self.kind(track).has_axis() => Some(Roller { point, track }),
            _ => None,
        };
        self.pins().filter_map(roller).collect()
    }

    /// The joints of bars that run along a segment, and are no end of any.
    pub(crate) fn sliders(&self, points_on: &PointsOn, is_end: &Table<ObjectId, bool>) -> Vec<Roller> {
        let tracks = self.curves_with_ends().map(|(id, _)| id).filter(|&id| self.kind(id) == ObjectKind::Line);
        let mut sliders: Vec<Roller> =
            tracks.flat_map(|track| points_on[track].iter().map(move |&point| Roller { point, track })).collect();
        sliders.retain(|slider| !is_end[slider.point]);
        let mut is_joint = self.objects.table(false);
        for (id, ends) in self.bars().filter(|_| !sliders.is_empty()) {
            for end in ends {
                is_joint[end] |= self.constraint(id).measure().is_some_and(|measure| measure.label.is_none());
            }
        }
        sliders.retain(|slider| is_joint[slider.point]);
        sliders
    }
}
