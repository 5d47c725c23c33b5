//! What kind of thing a sketch is, which decides the words of its verdict and the tools that are offered.

use super::{Constraint, ConstraintId, ObjectId, PointsOn, Sketch, Table};
use crate::model::geometry::ObjectKind;
use rustc_hash::FxHashSet;

/// A distance between two points, with those points.
pub type Bar = (ConstraintId, [ObjectId; 2]);

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum SketchKind {
    /// Segments, arcs and circles, which dimensions are to define.
    #[default]
    Part,
    /// Joints and bars: a linkage, a truss or a frame.
    Framework,
    /// Infinite lines and planes, and points on them.
    Geometry,
}

impl Sketch {
    /// Each point that is the centre of a circle, with that circle.
    pub(crate) fn centre_points(&self) -> impl Iterator<Item = (ObjectId, ObjectId)> {
        let pairs = self
            .constraints
            .iter()
            .filter_map(|one| if let Constraint::Concentric(pair) = one { Some(pair) } else { None });
        pairs.flat_map(|&[a, b]| [(a, b), (b, a)]).filter(|&(point, _)| self.kind(point) == ObjectKind::Point)
    }

    /// The points on a curve that is no construction or at its centre, and the construction geometry.
    pub(crate) fn points_of_curves(&self, points_on: &PointsOn) -> Table<ObjectId, bool> {
        let mut is_of_curve = self.objects.table(false);
        for id in self.object_ids() {
            is_of_curve[id] |= self.is_construction(id);
            for point in
                points_on[id].iter().filter(|_| !self.is_construction(id) && self.kind(id) != ObjectKind::Plane)
            {
                is_of_curve[point] = true;
            }
        }
        for (point, circle) in self.centre_points() {
            is_of_curve[point] |= !self.is_construction(circle);
        }
        for point in self.curves.iter().flat_map(|curve| &curve.points) {
            is_of_curve[point] = true;
        }
        is_of_curve
    }

    /// The sketch's kind, and the distances that are drawn as bars: those with no label, and those between joints.
    /// A distance between the points of a part's curves is a dimension. So is the length of a construction segment,
    /// unless that segment lies along a member of a framework.
    pub(crate) fn classify(&self, is_of_curve: &Table<ObjectId, bool>) -> (SketchKind, Vec<Bar>) {
        let sorted = |[a, b]: [ObjectId; 2]| [a.min(b), a.max(b)];
        let helpers = self.curves_with_ends().filter(|&(id, _)| self.is_construction(id));
        let helpers: FxHashSet<[ObjectId; 2]> = helpers.map(|(_, ends)| sorted(ends)).collect();
        let has_label = |id| self.constraint(id).measure().is_some_and(|measure| measure.label.is_some());
        let is_bar = |&(id, ends): &Bar| {
            !has_label(id)
                || !ends.iter().all(|end| is_of_curve[end]) && !ends.iter().any(|&end| self.is_construction(end))
        };
        let mut bars: Vec<Bar> = self.bars().filter(is_bar).collect();
        let mut is_joint = self.objects.table(false);
        for end in bars.iter().filter(|&&(_, ends)| !helpers.contains(&sorted(ends))).flat_map(|bar| bar.1) {
            is_joint[end] = true;
        }
        bars.retain(|&(_, ends)| !helpers.contains(&sorted(ends)) || ends.iter().any(|end| is_joint[end]));
        let kind = self.kind_by_majority(bars.len());
        if kind == SketchKind::Part {
            bars.retain(|&(_, ends)| !ends.iter().all(|end| is_of_curve[end]) && !helpers.contains(&sorted(ends)));
        }
        (kind, bars)
    }

    fn kind_by_majority(&self, bars: usize) -> SketchKind {
        let (mut curves, mut infinite) = (self.curves.len(), 0);
        for id in self.object_ids().filter(|&id| !self.is_construction(id) && self.kind(id) != ObjectKind::Point) {
            let is_bounded = self.ends(id).is_some() || self.kind(id).is_circle();
            *(if is_bounded { &mut curves } else { &mut infinite }) += 1;
        }
        if bars > 0 && bars >= curves.max(infinite) {
            SketchKind::Framework
        } else if infinite > curves {
            SketchKind::Geometry
        } else {
            SketchKind::Part
        }
    }
}
