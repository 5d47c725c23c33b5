//! Copies objects to the other side of a line or plane, and ties each copy to its original with nothing said twice.

use crate::editor::Refusal;
use crate::model::geometry::{Dimension, ObjectKind};
use crate::model::sketch::{Constraint, Isometry, ObjectId, PointsOn, Sketch};
use rustc_hash::FxHashSet;

/// Gives the shared points that would have to be held on the mirror, unless they are already.
pub fn mirror(
    sketch: &mut Sketch,
    points_on: &PointsOn,
    chosen: &[ObjectId],
    mirror: ObjectId,
) -> Result<Vec<Constraint>, Refusal> {
    let wanted = if sketch.dimension == Dimension::Two { ObjectKind::Line } else { ObjectKind::Plane };
    if sketch.kind(mirror) != wanted {
        return Err(format!("The mirror must be a {}.", wanted.noun()));
    }
    let size = sketch.size();
    let are_images = |sketch: &Sketch, pair| Isometry::Mirror(mirror).takes(sketch, pair, size);
    let hidden: FxHashSet<ObjectId> = sketch.hidden().collect();
    let shown = chosen.iter().filter(|id| !hidden.contains(id));
    let ends: FxHashSet<ObjectId> = shown.filter_map(|&id| sketch.drawn_ends(points_on, id)).flatten().collect();
    let is_wanted = |&id: &ObjectId| match sketch.drawn_ends(points_on, id) {
        Some([from, to]) => {
            let lies_along = !sketch.kind(id).is_circle() && [from, to].iter().all(|&end| are_images(sketch, [end; 2]));
            !lies_along && (!are_images(sketch, [from, to]) || are_images(sketch, [from; 2]))
        }
        None => !ends.contains(&id),
    };
    let copied = Vec::from_iter(chosen.iter().copied().filter(is_wanted));
    let needed = sketch.prepare_to_copy(&copied);
    let is_a_place = |id: ObjectId| sketch.ends(id).is_none() && !sketch.kind(id).has_axis();
    let (shared, originals): (Vec<_>, Vec<_>) =
        needed.into_iter().partition(|&id| is_a_place(id) && are_images(sketch, [id; 2]));
    if originals.is_empty() {
        return Err("The mirror would copy nothing. It takes points and curves that are not symmetric yet.".into());
    }
    sketch.add_images(&originals, &[Isometry::Mirror(mirror)]);
    if sketch.shapes().any(|shape| sketch.check_shape(shape).is_err()) {
        return Err("The mirror image would be out of range.".into());
    }
    let loose =
        shared.into_iter().filter(|&id| sketch.kind(id) == ObjectKind::Point && !points_on[mirror].contains(&id));
    Ok(loose.map(|point| Constraint::On([point, mirror])).collect())
}
