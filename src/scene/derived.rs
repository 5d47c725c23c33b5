//! Ellipses and splines.

use super::geometry::{CONSTRUCTION_WIDTH, curve_width};
use super::{Artist, Layer, Pen, Rank, Spot, Tint};
use crate::model::sketch::{CurveId, DerivedCurve, Form, Item, ObjectId};

/// In pixels: how far the polyline that shows a curve may be from it.
const FLATNESS: f64 = 0.2;

impl Artist<'_> {
    /// From its start to its end.
    pub(super) fn derived_path(&self, id: CurveId) -> Vec<Spot> {
        let places = self.sketch.curves[id].polyline(self.sketch, FLATNESS / self.camera.scale);
        places.into_iter().map(|place| self.camera.project(place)).collect()
    }

    /// It has a colour of its own only if all its points have that.
    fn derived_tint(&self, curve: &DerivedCurve) -> Tint {
        let first = self.tint(curve.points[0]);
        if curve.points.iter().all(|&point| self.tint(point) == first) { first } else { Tint::Under }
    }

    /// Faint lines to the points that a spline does not pass through.
    fn control_polygon(&mut self, DerivedCurve { form, points, .. }: &DerivedCurve) {
        let legs: Vec<Vec<ObjectId>> = match form {
            Form::Spline(basis) => vec![points.iter().chain(basis.is_closed.then(|| &points[0])).copied().collect()],
            Form::InterpolatingSpline { is_closed: false } => {
                vec![points[..2].into(), points[points.len() - 2..].into()]
            }
            Form::InterpolatingSpline { is_closed: true } | Form::Ellipse | Form::EllipticalArc => return,
        };
        for leg in legs {
            let spots = Vec::from_iter(leg.iter().map(|point| self.spots[point]));
            self.scene.path(Layer::Lines, &spots, Pen::dashed(self.scene.palette.faint.faded(0.6), 0.8));
        }
    }

    pub(super) fn derived_curves(&mut self) {
        for (id, curve) in self.sketch.curves.with_ids() {
            self.control_polygon(curve);
            let (path, tint) = (self.derived_path(id), self.derived_tint(curve));
            let (pen, rank) = match curve.is_construction {
                true => (Pen::dashed(self.color(tint), CONSTRUCTION_WIDTH), Rank::HelperCurve),
                false => (Pen::solid(self.color(tint), curve_width(tint)), Rank::Curve),
            };
            self.scene.path(Layer::Lines, &path, pen);
            for &ends in path.array_windows() {
                self.scene.aim(Item::Curve(id), rank, ends, 1.0);
            }
        }
    }
}
