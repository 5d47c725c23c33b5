//! Chains that are pulled straight. By the triangle inequality such a chain is straight in every solution, so saying
//! that it is loses none, and leaves something that can be assembled.

use crate::engine::analysis::Analysis;
use crate::model::sketch::{Constraint, Measure, ObjectId, Shape, Sketch};
use std::collections::BTreeMap;

/// The sine of the bend that a solved double root may still have.
const STRAIGHT: f64 = 1e-4;

/// The points from one end to the other of each run of conspiring bars that go straight on.
fn straight_runs(sketch: &Sketch, bars: &[[ObjectId; 2]], is_pinned: impl Fn(ObjectId) -> bool) -> Vec<Vec<ObjectId>> {
    let mut neighbours: BTreeMap<ObjectId, Vec<ObjectId>> = BTreeMap::new();
    for &[a, b] in bars {
        neighbours.entry(a).or_default().push(b);
        neighbours.entry(b).or_default().push(a);
    }
    let beyond = |from: ObjectId, joint: ObjectId| {
        let &[a, b] = &neighbours[&joint][..] else { return None };
        let [back, on] = [a, b].map(|id| (sketch.anchor(id) - sketch.anchor(joint)).unit());
        let is_straight = back.dot(on) < 0.0 && back.cross(on).length() < STRAIGHT && !is_pinned(joint);
        is_straight.then_some(if a == from { b } else { a })
    };
    let mut runs = Vec::new();
    for (&start, next) in neighbours.iter().filter(|(start, next)| beyond(next[0], **start).is_none()) {
        for &second in next {
            let mut run = vec![start, second];
            while let Some(onward) = run.last_chunk().and_then(|&[from, joint]| beyond(from, joint)) {
                run.push(onward);
            }
            runs.extend((run.len() > 2 && start < run[run.len() - 1]).then_some(run));
        }
    }
    runs
}

/// The sketch with a line, after its own objects, through each chain that two pins or a bar hold straight.
pub fn straightened(Analysis { sketch, position, .. }: &Analysis) -> Option<Sketch> {
    let conspiring = position.as_ref()?.conspiring.iter().map(|&id| sketch.constraint(id));
    let bars: Vec<[ObjectId; 2]> = conspiring.clone().filter_map(|constraint| sketch.as_bar(constraint)).collect();
    let is_pinned = |id| conspiring.clone().any(|constraint| *constraint == Constraint::Fixed(id));
    let mut straight = sketch.clone();
    for run in straight_runs(sketch, &bars, is_pinned) {
        let ends = [run[0], run[run.len() - 1]];
        if !ends.into_iter().all(is_pinned) && !bars.iter().any(|bar| ends.iter().all(|end| bar.contains(end))) {
            continue;
        }
        let [through, to] = ends.map(|end| sketch.anchor(end));
        let line = straight.add_construction("chain", Shape::Line { through, direction: (to - through).unit() });
        straight.constraints.extend(run.iter().map(|&point| Constraint::On([point, line])));
        // These rule out at once the place behind that each bar would also allow.
        for (&joint, end) in run[1..run.len() - 1].iter().flat_map(|joint| ends.map(|end| (joint, end))) {
            straight.constrain(sketch.as_drawn(Constraint::Distance([joint, end], Measure::driving(0.0))));
        }
    }
    (straight.objects.len() > sketch.objects.len()).then_some(straight)
}
