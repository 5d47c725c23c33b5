//! Where a dimension's label goes.

use super::Camera;
use crate::algebra::Vec3;
use crate::geometry::{Axis, Dimension};
use crate::sketch::{Constraint, Gauge, Measure, ObjectId, PointsOn, Shape, Sketch, Subject};
use rustc_hash::FxHashSet;

/// In pixels, from what is measured.
const LENGTH_OFFSET: f64 = 44.0;
const ANGLE_OFFSET: f64 = 56.0;

/// The constraint with its label at `place`, or else clear of the drawing. One with no value has no label.
pub fn labelled(sketch: &Sketch, camera: &Camera, mut constraint: Constraint, place: Option<Vec3>) -> Constraint {
    let Some(Gauge { subject, measure, .. }) = constraint.gauge() else { return constraint };
    let pixel = camera.scale.recip();
    let origin = sketch.label_origin(subject);
    let toward = camera.axes[2];
    let offset = match (subject, place) {
        (Subject::Angle(pair), _) => {
            let corner = sketch.corner(pair, Measure { label: Some(Vec3::ZERO), ..measure }, &sketch.points_on());
            corner.start.rotated(corner.normal, corner.degrees.to_radians() / 2.0) * (ANGLE_OFFSET * pixel)
        }
        (_, Some(place)) => place - origin - toward * (place - origin).dot(toward),
        (Subject::Radius(circle) | Subject::Diameter(circle), None) => {
            let share = if sketch.ends(circle).is_some() { 0.5 } else { 0.15 };
            let rim = sketch.sweep(circle).at(share);
            rim + rim.unit() * (LENGTH_OFFSET * pixel)
        }
        (Subject::Gap(_) | Subject::Rims(_) | Subject::Across(_) | Subject::Ratio(_), None) => {
            let [from, to] = sketch
                .measured_ends(subject)
                .unwrap_or_else(|| [0, 1].map(|slot| sketch.anchor(constraint.objects()[slot])));
            let aside = constraint.axis().map_or(to - from, Axis::direction).cross(toward).unit();
            let center = Vec3::mean(sketch.shapes().map(Shape::anchor)).unwrap_or_default();
            let outward = if aside.dot(origin - center) < 0.0 { -aside } else { aside };
            outward * ((to - origin).dot(aside).abs() + LENGTH_OFFSET * pixel)
        }
    };
    if let Some(measure) = constraint.measure_mut() {
        measure.label = Some(if sketch.dimension == Dimension::Two { offset.flat() } else { offset });
    }
    constraint
}

/// A distance along a segment gets a label, as does any other dimension that cannot be drawn as a bar.
pub fn labelled_unless_bars(
    sketch: &Sketch,
    points_on: &PointsOn,
    camera: &Camera,
    new: &[Constraint],
) -> Vec<Constraint> {
    let segments: FxHashSet<&[ObjectId]> = points_on.values().flat_map(|points| points.windows(2)).collect();
    let is_bar = |constraint: &Constraint| sketch.as_bar(constraint).is_some_and(|ends| !segments.contains(&ends[..]));
    new.iter().map(|&one| if is_bar(&one) { one } else { labelled(sketch, camera, one, None) }).collect()
}

/// Whether it is drawn as a bar, and not as a dimension.
#[cfg(feature = "gui")]
pub fn is_plain_bar(sketch: &Sketch, constraint: &Constraint) -> bool {
    sketch.as_bar(constraint).is_some() && constraint.measure().is_some_and(|measure| measure.label.is_none())
}
