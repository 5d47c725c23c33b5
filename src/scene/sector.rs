//! Which of the angles between two lines or planes is pointed at.

use super::{Camera, Patches, seat};
use crate::model::geometry::Dimension;
use crate::model::sketch::{Constraint, Measure, ObjectId, PointsOn, Sketch, shared_point};
use crate::numeric::Vec3;

/// A plane that the screen shows at less than this share of its area is seen edge on.
const EDGE_ON: f64 = 0.1;

/// The angle of the sector that `place` is seen in, and that place from its vertex. Behind a corner it is the reflex one.
pub fn angle_at(
    sketch: &Sketch,
    (points_on, patches): (&PointsOn, &Patches),
    camera: &Camera,
    mut pair: [ObjectId; 2],
    measure: Measure,
    place: Vec3,
) -> (Constraint, Vec3) {
    let mut measure = Measure { label: Some(Vec3::ZERO), is_directed: false, ..measure };
    measure.is_supplement = sketch.is_corner_a_supplement(&Constraint::Angle(pair, measure), points_on);
    let corner = sketch.corner(pair, measure, points_on);
    let toward = camera.axes[2];
    let facing = if corner.normal.dot(toward).abs() > EDGE_ON { corner.normal } else { toward };
    let spot = camera.project(place);
    let offset = seat::label_near(spot, &corner, pair, patches, camera)
        .unwrap_or_else(|| camera.on_plane(corner.vertex, facing, spot) - corner.vertex);
    let is_past_start = corner.start.cross(offset).dot(corner.normal) >= 0.0;
    let is_before_end = offset.cross(corner.ray(1.0)).dot(corner.normal) >= 0.0;
    let ends_at = |point, line| sketch.drawn_ends(points_on, line).is_some_and(|ends| ends.contains(&point));
    let is_corner = shared_point(points_on, pair).is_some_and(|point| pair.iter().all(|&line| ends_at(point, line)));
    if is_past_start != is_before_end {
        measure.is_supplement ^= pair.iter().all(|&id| sketch.kind(id) == sketch.kind(pair[0]));
    } else if !is_past_start && is_corner && sketch.dimension == Dimension::Two {
        measure.is_directed = true;
        if corner.normal.z > 0.0 {
            pair.reverse();
            measure.value = (-measure.value).rem_euclid(360.0);
        }
    }
    (Constraint::Angle(pair, measure), offset)
}
