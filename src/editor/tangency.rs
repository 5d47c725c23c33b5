//! Makes a spline or an elliptical arc run on smoothly, at one of its ends, into another curve.

use super::Refusal;
use crate::model::geometry::ObjectKind;
use crate::model::sketch::profile::joints;
use crate::model::sketch::{Constraint, CurveId, Item, ObjectId, Sketch};

const NO_DIRECTION: &str =
    "That end has no direction to go by. Move the spline's next point off it, or use the arc that this is a copy of.";

/// The curve with ends that comes first, and the other item.
fn sorted(sketch: &Sketch, items: &[Item]) -> Option<(CurveId, Item)> {
    let is_usable = |item| match item {
        Item::Curve(id) => sketch.curves[id].ends().is_some(),
        Item::Object(id) => sketch.kind(id) == ObjectKind::Line || sketch.kind(id).is_circle(),
        Item::Centre(_) | Item::Constraint(_) | Item::Load(_) => false,
    };
    let (&[Item::Curve(curve), other] | &[other, Item::Curve(curve)]) = items else { return None };
    items.iter().all(|&item| is_usable(item)).then_some((curve, other))
}

pub fn suits(sketch: &Sketch, items: &[Item]) -> bool {
    sorted(sketch, items).is_some()
}

/// One place where the two could meet.
struct Meeting {
    /// Which end of the first, and of the second if that is an ellipse or a spline too.
    ends: [usize; 2],
    gap: f64,
    /// Unless they are joined there already.
    joint: Option<Constraint>,
}

/// The joined ones first, and then the nearest.
fn meetings(sketch: &Sketch, curve: CurveId, other: Item) -> Vec<Meeting> {
    let (joints, points_on) = (joints(sketch), sketch.points_on());
    let (targets, host): (Vec<ObjectId>, _) = match other {
        Item::Curve(id) => (sketch.curves[id].ends().into_iter().flatten().collect(), None),
        Item::Object(id) => (sketch.ends(id).map_or(vec![id], Vec::from), Some(id)),
        Item::Centre(_) | Item::Constraint(_) | Item::Load(_) => (Vec::new(), None),
    };
    let mut all = Vec::new();
    for (own, end) in sketch.curves[curve].ends().into_iter().flatten().enumerate() {
        let is_on_host = host.is_some_and(|host| points_on[host].iter().any(|point| joints[point] == joints[end]));
        for (slot, &target) in targets.iter().enumerate() {
            let is_joined = is_on_host || joints[target] == joints[end];
            let gap = (sketch.distance([end, target]) - sketch.shape(target).radius()).abs();
            all.push(Meeting { ends: [own, slot], gap, joint: (!is_joined).then_some(Constraint::On([end, target])) });
        }
    }
    all.sort_by(|a, b| a.joint.is_some().cmp(&b.joint.is_some()).then(a.gap.total_cmp(&b.gap)));
    all
}

/// At the first joint that is not smooth yet. If they have none, their nearest ends are joined too.
pub fn build(sketch: &mut Sketch, items: &[Item]) -> Result<Vec<Constraint>, Refusal> {
    let Some((curve, other)) = sorted(sketch, items) else { return Ok(Vec::new()) };
    let mut meetings = meetings(sketch, curve, other);
    meetings.truncate(meetings.iter().filter(|meeting| meeting.joint.is_none()).count().max(1));
    for Meeting { ends: [own, others], joint, .. } in meetings {
        let tangency = match other {
            Item::Object(id) => sketch.tangency_at(curve, own, id),
            Item::Curve(id) => sketch.tangency_of_curves([(curve, own), (id, others)]),
            Item::Centre(_) | Item::Constraint(_) | Item::Load(_) => None,
        };
        let tangency = tangency.filter(|one| sketch.check_constraint(one).is_ok()).ok_or(NO_DIRECTION)?;
        if !sketch.constraints.items().contains(&tangency) {
            return Ok(joint.into_iter().chain([tangency]).collect());
        }
    }
    Ok(Vec::new())
}
