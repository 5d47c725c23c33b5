//! The ends of splines and elliptical arcs that nearly run on smoothly into another curve.

use super::inference::Inferred;
use super::{Helpers, Tolerance};
use crate::model::geometry::Dimension;
use crate::model::sketch::{Bearing, CurveId, ObjectId, Sketch};
use crate::numeric::Vec3;

#[derive(Clone, Copy)]
enum Owner {
    Object(ObjectId),
    /// With which of its ends this is.
    Curve(CurveId, usize),
}

struct End {
    owner: Owner,
    point: ObjectId,
    normal: Vec3,
}

/// Those of splines and elliptical arcs come first.
fn ends(sketch: &Sketch) -> Vec<End> {
    // Finding a bearing adds helpers.
    let mut scratch = sketch.clone();
    let mut all = Vec::new();
    for (id, curve) in sketch.curves.with_ids().filter(|(_, curve)| !curve.is_construction) {
        for (end, point) in curve.ends().into_iter().flatten().enumerate() {
            let Some(Bearing { line, is_normal }) = scratch.bearing_at(id, end) else { continue };
            let axis = scratch.shape(line).axis();
            all.push(End { owner: Owner::Curve(id, end), point, normal: if is_normal { axis } else { axis.left() } });
        }
    }
    for (id, points) in sketch.curves_with_ends().filter(|&(id, _)| !sketch.is_construction(id)) {
        let normal = |point| sketch.normal_at(id, sketch.anchor(point));
        all.extend(points.map(|point| End { owner: Owner::Object(id), point, normal: normal(point) }));
    }
    all
}

/// Their tangencies, for which the sketch is given helpers.
pub fn smooth_ends(sketch: &mut Sketch, tolerance: Tolerance, helpers: &mut Helpers) -> Vec<Inferred> {
    let ends = if sketch.curves.is_empty() || sketch.dimension == Dimension::Three { Vec::new() } else { ends(sketch) };
    let mut all = Vec::new();
    for (index, end) in ends.iter().enumerate() {
        let Owner::Curve(curve, own) = end.owner else { break };
        for other in &ends[index + 1..] {
            let meets = sketch.distance([end.point, other.point]) <= tolerance.length;
            if meets && end.normal.turn(other.normal).abs() <= tolerance.kink {
                let tangency = helpers.add(sketch, |sketch| match other.owner {
                    Owner::Object(id) => sketch.tangency_at(curve, own, id),
                    Owner::Curve(id, others) => sketch.tangency_of_curves([(curve, own), (id, others)]),
                });
                all.extend(tangency.map(|tangency| (tangency, Some(end.point))));
            }
        }
    }
    all
}
