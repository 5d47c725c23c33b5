//! What of a sketch is cut or printed.

use crate::engine::analysis::Solved;
use crate::engine::analysis::words::count;
use crate::model::sketch::{Constraint, ObjectId, PointsOn, Sketch};
use crate::numeric::Watch;

pub struct Outline {
    /// Solved.
    pub sketch: Sketch,
    pub points_on: PointsOn,
    pub notices: Vec<String>,
}

impl Outline {
    pub fn of(drawn: &Sketch, watch: &Watch) -> Self {
        let mut sketch = drawn.clone();
        let solved = Solved::new(&mut sketch, watch);
        let mut notices = solved.notices.clone();
        notices.extend(solved.tangle(&sketch));
        if !solved.outcome.is_satisfied() {
            notices.push("Some values cannot be met, and the geometry does not meet them.".into());
        }
        let points_on = sketch.points_on();
        let is_endless = |&id: &ObjectId| {
            sketch.kind(id).has_axis() && !sketch.is_construction(id) && sketch.drawn_ends(&points_on, id).is_none()
        };
        let endless = sketch.object_ids().filter(is_endless).count();
        notices.extend(
            (endless > 0).then(|| format!("Left out: an infinite line or plane ({}).", count(endless, "time"))),
        );
        Self { sketch, points_on, notices }
    }
}

/// A framework's bars are its outline. A distance between the points of a part is only a dimension, but
/// a sketch with a motor is a linkage, whose crank and slider have lines through them.
pub fn bars(sketch: &Sketch, points_on: &PointsOn) -> Vec<[ObjectId; 2]> {
    let mut is_of_part = sketch.objects.table(false);
    for id in sketch.object_ids() {
        is_of_part[id] |= sketch.is_construction(id);
        if sketch.kind(id).is_circle() || sketch.drawn_ends(points_on, id).is_some() {
            for point in &points_on[id] {
                is_of_part[point] = true;
            }
        }
    }
    for constraint in sketch.constraints.iter() {
        if let Constraint::Concentric(pair) = constraint {
            for id in pair {
                is_of_part[id] = true;
            }
        }
    }
    for point in sketch.curves.iter().flat_map(|curve| &curve.points) {
        is_of_part[point] = true;
    }
    let has_label = |id| sketch.constraint(id).measure().is_some_and(|measure| measure.label.is_some());
    sketch
        .bars()
        .filter(|&(id, ends)| !has_label(id) && (sketch.driver.is_some() || !ends.iter().all(|end| is_of_part[end])))
        .map(|(_, ends)| ends)
        .collect()
}
