//! Helper points that keep a set place relative to others.

use super::draft::Draft;
use crate::model::sketch::{Basis, Constraint, Measure, ObjectId, to_figures};
use crate::numeric::Vec3;

/// As a share of a frame's length: places that are nearer are one.
const SAME: f64 = 1e-9;
/// An angle with no more figures is special if it is meant to be.
const FIGURES_OF_AN_ANGLE: usize = 12;

impl Draft {
    /// A point that starts `at` a place, and moves, turns and grows with the span between two others.
    pub fn follower(&mut self, frame @ [from, to]: [ObjectId; 2], at: Vec3) -> Option<ObjectId> {
        let length = self.sketch.distance(frame);
        let apart = |end: ObjectId| (self.sketch.anchor(end) - at).length();
        if let Some(end) = frame.into_iter().find(|&end| apart(end) <= SAME * length.max(1.0)) {
            return Some(end);
        }
        let ratio = apart(from) / length;
        let base = self.span(frame)?;
        let point = self.point(at, true)?;
        let lines = [base, self.span([from, point])?];
        let degrees = to_figures(self.sketch.angle(lines) + 360.0, FIGURES_OF_AN_ANGLE) % 360.0;
        self.sketch.constraints.extend([
            Constraint::Angle(lines, Measure::driving(degrees)),
            Constraint::LengthRatio([from, point, from, to], Measure::driving(ratio)),
        ]);
        Some(point)
    }

    /// The place of a spline that is nearest to `near`, with two points on its tangent there. Those follow the poles, as
    /// the last step but one of de Boor's algorithm.
    pub fn on_spline(&mut self, basis: &Basis, poles: &[ObjectId], near: Vec3) -> Option<([ObjectId; 2], Vec3)> {
        basis.check(poles.len()).ok()?;
        let nurbs = basis.on(&Vec::from_iter(poles.iter().map(|&pole| self.sketch.anchor(pole))));
        let (span, share) = nurbs.nearest(near)?;
        let mut points = Vec::from_iter((span - basis.degree..=span).map(|index| poles[index % poles.len()]));
        let mut rounds = Vec::new();
        let place = nurbs.in_rounds(span, share, |blends| {
            rounds.push(Vec::from_iter(blends.iter().map(|&(sum, weight)| sum / weight)))
        });
        for places in &rounds[..basis.degree - 1] {
            let frames = points.array_windows().zip(places);
            points = frames.map(|(&frame, &at)| self.follower(frame, at)).collect::<Option<_>>()?;
        }
        Some((points.try_into().ok()?, place))
    }

    /// A distance here keeps the side that it is drawn on, but the other tools go by its sign. So for a `place` that is
    /// drawn on the wrong side, it is stated of a twin `at` the right one, and the two are joined.
    pub fn on_stated_side(&mut self, distance: Constraint, place: ObjectId, at: Vec3) -> Option<Vec<Constraint>> {
        let twin = self.point(at, true)?;
        Some(vec![distance.carried_over(|id| Some(if id == place { twin } else { id }))?, self.joined([twin, place])])
    }
}
