//! Starts a linear or a circular pattern of some objects.

use crate::editor::{Snap, figures};
use crate::model::formula::{Definition, Fault};
use crate::model::geometry::ObjectKind;
use crate::model::sketch::{Isometry, Layout, ObjectId, Pattern, Sketch};

fn add(sketch: &mut Sketch, originals: Vec<ObjectId>, layout: Layout, count: Definition) -> Result<(), Fault> {
    if originals.is_empty() {
        return Err(Fault::Other("that leaves nothing to repeat; a pattern takes points and curves".into()));
    }
    // A line that is only drawn between its points is a segment to a pattern.
    let points_on = sketch.points_on();
    for &id in &originals {
        if let Some(ends) = sketch.drawn_ends(&points_on, id).filter(|_| sketch.ends(id).is_none()) {
            super::cuts::give_ends(sketch, id, ends);
        }
    }
    let pattern = Pattern { layout, count, originals, copies: Vec::new() };
    sketch.check_pattern(&pattern)?;
    sketch.set_patterns([&sketch.patterns[..], &[pattern]].concat())
}

/// What a linear pattern's step starts at: the first circle's or arc's centre, or else the first point.
pub fn pattern_origin(sketch: &Sketch, chosen: &[ObjectId]) -> Option<ObjectId> {
    let datums = sketch.datums();
    let places = chosen.iter().flat_map(|&id| sketch.ends(id).into_iter().flatten().chain([id]));
    let places = places.filter(|id| !sketch.kind(*id).has_axis() && !datums.contains(id));
    places.min_by_key(|&id| (sketch.kind(id) == ObjectKind::Point, id))
}

/// Its step is a construction segment, which takes dimensions as any other does. `to` is where that ends.
pub fn linear_pattern(sketch: &mut Sketch, chosen: &[ObjectId], to: &Snap, count: Definition) -> Result<(), Fault> {
    let origin =
        pattern_origin(sketch, chosen).ok_or_else(|| Fault::Other("a pattern takes points and curves".into()))?;
    let originals = sketch.prepare_to_copy(chosen);
    let from = Snap { at: sketch.anchor(origin), point: Some(sketch.as_point(origin)), ..Snap::default() };
    let end = figures::segment(sketch, &from, &Snap { at: to.at, on_curve: to.on_curve.clone(), ..Snap::default() });
    let step = [figures::point(sketch, &from), end];
    for id in [sketch.span(step), end] {
        sketch.objects[id].is_construction = true;
    }
    add(sketch, originals, Layout::Linear { step }, count)
}

/// What lies at the centre is shared, and not repeated.
pub fn circular_pattern(
    sketch: &mut Sketch,
    chosen: &[ObjectId],
    center: &Snap,
    [count, degrees]: [Definition; 2],
) -> Result<(), Fault> {
    let mut originals = sketch.prepare_to_copy(chosen);
    let center = figures::helper_point(sketch, center);
    let (half_turn, size) = (Isometry::Turn { center, degrees: 180.0 }, sketch.size());
    originals.retain(|&id| {
        sketch.ends(id).is_some() || sketch.kind(id).has_axis() || !half_turn.takes(sketch, [id; 2], size)
    });
    add(sketch, originals, Layout::Circular { center, degrees }, count)
}
