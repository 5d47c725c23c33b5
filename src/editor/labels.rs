//! Where a dimension's label goes.

use crate::algebra::Vec3;
use crate::geometry::Dimension;
use crate::scene::Camera;
use crate::sketch::{Constraint, Gauge, Measure, ObjectId, PointsOn, Sketch, Subject};
use rustc_hash::FxHashSet;

/// In pixels, from what is measured.
const LENGTH_OFFSET: f64 = 44.0;
const ANGLE_OFFSET: f64 = 56.0;

/// The constraint with its label at `place`, or else clear of the drawing. One with no value has no label.
pub fn labelled(sketch: &Sketch, camera: &Camera, mut constraint: Constraint, place: Option<Vec3>) -> Constraint {
    let Some(Gauge { subject, measure, .. }) = constraint.gauge() else { return constraint };
    let pixel = camera.scale.recip();
    let offset = match subject {
        Subject::Gap(pair) => {
            let [from, to] = sketch.gap(pair);
            let middle = (from + to) / 2.0;
            let toward = camera.axes[2];
            let aside = (to - from).cross(toward).unit();
            let center = Vec3::mean(sketch.objects.iter().map(|object| object.shape.anchor())).unwrap_or_default();
            let outward = if aside.dot(middle - center) < 0.0 { -aside } else { aside };
            match place {
                Some(place) => place - middle - toward * (place - middle).dot(toward),
                None => outward * LENGTH_OFFSET * pixel,
            }
        }
        Subject::Radius(circle) | Subject::Diameter(circle) => {
            let outside = sketch.shape(circle).radius() + LENGTH_OFFSET * pixel;
            place.map_or(Vec3::new(0.6, 0.8, 0.0) * outside, |place| place - sketch.anchor(circle))
        }
        Subject::Angle(pair) => {
            let corner = sketch.corner(pair, Measure { label: Some(Vec3::ZERO), ..measure }, &sketch.points_on());
            corner.start.rotated(corner.normal, corner.degrees.to_radians() / 2.0) * (ANGLE_OFFSET * pixel)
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
pub fn is_plain_bar(sketch: &Sketch, constraint: &Constraint) -> bool {
    sketch.as_bar(constraint).is_some() && constraint.measure().is_some_and(|measure| measure.label.is_none())
}
