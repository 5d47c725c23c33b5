//! The ends of splines and elliptical arcs that nearly run on smoothly into another curve.

use super::candidate::Candidate;
use super::places::Places;
use crate::engine::analysis::repair::{Helpers, Tolerance};
use crate::model::geometry::Dimension;
use crate::model::sketch::{Bearing, CurveId, ObjectId, Sketch};
use crate::numeric::Vec3;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy)]
enum Owner {
    Object(ObjectId),
    /// A spline, by the leg of its polygon at this end.
    Leg([ObjectId; 2]),
    /// With which of its ends this is.
    EllipticalArc(CurveId, usize),
}

struct End {
    owner: Owner,
    point: ObjectId,
    normal: Vec3,
}

/// Those of splines and elliptical arcs come first.
fn ends(sketch: &Sketch) -> Vec<End> {
    let mut all = Vec::new();
    for (id, curve) in sketch.curves.with_ids().filter(|(_, curve)| !curve.is_construction) {
        for (end, point) in curve.ends().into_iter().flatten().enumerate() {
            let owner = if curve.form.is_spline() {
                Owner::Leg(curve.helper_lines()[end])
            } else {
                Owner::EllipticalArc(id, end)
            };
            all.extend(
                Some(End { owner, point, normal: curve.normal_at_end(sketch, end) })
                    .filter(|end| end.normal != Vec3::ZERO),
            );
        }
    }
    for (id, points) in sketch.curves_with_ends().filter(|&(id, _)| !sketch.is_construction(id)) {
        let normal = |point| sketch.normal_at(id, sketch.anchor(point));
        all.extend(points.map(|point| End { owner: Owner::Object(id), point, normal: normal(point) }));
    }
    all
}

/// Their tangencies, for which the sketch is given helpers.
pub fn smooth_ends(sketch: &mut Sketch, tolerance: Tolerance, helpers: &mut Helpers) -> Vec<Candidate> {
    let ends = if sketch.curves.is_empty() || sketch.dimension == Dimension::Three { Vec::new() } else { ends(sketch) };
    let mut at_point: FxHashMap<ObjectId, Vec<usize>> = FxHashMap::default();
    ends.iter().enumerate().for_each(|(index, end)| at_point.entry(end.point).or_default().push(index));
    let places = Places::of(sketch, &Vec::from_iter(at_point.keys().copied()));
    let mut pairs = Vec::new();
    for (index, end) in ends.iter().enumerate().take_while(|(_, end)| !matches!(end.owner, Owner::Object(_))) {
        let near = places.within(sketch.anchor(end.point), tolerance.length).flat_map(|point| &at_point[&point]);
        let is_smooth = |&other: &usize| other > index && end.normal.turn(ends[other].normal).abs() <= tolerance.kink;
        pairs.extend(near.copied().filter(is_smooth).min().map(|other| [end, &ends[other]]));
    }
    let legs = Vec::from_iter(
        pairs.iter().flatten().filter_map(|end| if let Owner::Leg(leg) = end.owner { Some(leg) } else { None }),
    );
    let lines: FxHashMap<[ObjectId; 2], ObjectId> =
        legs.iter().copied().zip(helpers.add_each(sketch, |sketch| sketch.spans(&legs))).collect();
    let bearing = |sketch: &mut Sketch, owner| match owner {
        Owner::Leg(leg) => Some(Bearing::along(lines[&leg])),
        Owner::EllipticalArc(curve, end) => sketch.bearing_at(curve, end),
        Owner::Object(_) => None,
    };
    let tangency = |[end, other]: [&End; 2]| {
        let tangency = helpers.add(sketch, |sketch| {
            let own = bearing(sketch, end.owner)?;
            Some(if let Owner::Object(id) = other.owner {
                sketch.tangency_with(own, id)
            } else {
                own.aligned(bearing(sketch, other.owner)?, true)
            })
        });
        Some(Candidate::tangency(tangency?, end.point))
    };
    pairs.into_iter().filter_map(tangency).collect()
}
