//! The rows of the elimination, and the search for rigid sets by anchors.

use super::Caption;
use crate::engine::analysis::words::{self, count};
use crate::engine::witness::anchors::{Anchoring, Anchors, Work};
use crate::engine::witness::elimination::Elimination;
use crate::model::geometry::ObjectKind;
use crate::model::sketch::{Captions, Item, ObjectId, Sketch};
use crate::scene::{Overlay, with_inner_constraints};

const MOST_OBJECTS: usize = 24;
const MOST_CONSTRAINTS: usize = 80;
const MOST_NAMED: usize = 12;

/// Why the sketch's matrix is not stepped through, if it is too large.
pub fn refusal(sketch: &Sketch) -> Option<String> {
    (sketch.objects.len() > MOST_OBJECTS || sketch.constraints.len() > MOST_CONSTRAINTS)
        .then(|| format!("The steps are recorded for up to {MOST_OBJECTS} objects and {MOST_CONSTRAINTS} constraints."))
}

/// Which of its object's coordinates a column is: x, y or z of a point, and otherwise a number.
pub fn coordinate(sketch: &Sketch, columns: &[ObjectId], column: usize) -> String {
    let id = columns[column];
    let index = column - columns.partition_point(|&other| other < id);
    if sketch.kind(id) == ObjectKind::Point { ["x", "y", "z"][index].into() } else { (index + 1).to_string() }
}

pub fn column_name(sketch: &Sketch, columns: &[ObjectId], column: usize) -> String {
    format!("{}.{}", sketch.name(columns[column]), coordinate(sketch, columns, column))
}

pub fn show_row(captions: Captions, elimination: &Elimination, position: usize, overlay: &mut Overlay) -> Caption {
    let step = &elimination.steps[position];
    let added = elimination.steps[..=position].iter().map(|step| Item::Constraint(step.constraint));
    overlay.only = Some(added.chain(captions.sketch.object_ids().map(Item::Object)).collect());
    overlay.light_constraints(&[step.constraint]);
    let text = match step.vanished {
        true => format!("The row vanishes, so it is redundant. The rank stays {}.", step.rows.len()),
        false => format!("The row gets a pivot. The rank is {}.", step.rows.len()),
    };
    Caption { heading: format!("Add {}", captions.listed(step.constraint)), text }
}

/// What is shown of one anchor, in turn.
#[derive(Clone, Copy, PartialEq)]
pub enum Phase {
    Anchor,
    Columns,
    Set,
}

pub const PHASES: [Phase; 3] = [Phase::Anchor, Phase::Columns, Phase::Set];

fn pivots(step: &Anchoring) -> usize {
    if let Work::Eliminated { pivots } | Work::Switched { pivots } = step.work { pivots } else { 0 }
}

fn work(sketch: &Sketch, work: Work) -> String {
    match work {
        Work::Eliminated { pivots } => format!("A whole elimination takes {}.", count(pivots, "pivot")),
        Work::Switched { pivots } => format!("Switching them in takes {}.", count(pivots, "pivot")),
        Work::ReadOff { joint } => format!("This hangs by {} alone, so no pivot is needed.", sketch.name(joint)),
    }
}

fn describe(sketch: &Sketch, Anchors { columns, steps }: &Anchors, number: usize, phase: Phase) -> Caption {
    let step = &steps[number];
    let names = |objects: &[ObjectId]| words::list(sketch, objects, MOST_NAMED);
    let (heading, text) = match phase {
        Phase::Anchor => {
            let columns: Vec<String> =
                step.reference.iter().map(|&column| column_name(sketch, columns, column)).collect();
            let text = format!("The columns {} become parameters. {}", columns.join(", "), work(sketch, step.work));
            (format!("Anchor {}", names(&step.seed)), text)
        }
        Phase::Columns => {
            let fixed = count(columns.iter().filter(|id| step.objects.contains(id)).count(), "column");
            let text = match step.work {
                Work::ReadOff { .. } => {
                    format!("{fixed} depend on the joint, and on no other parameter of this branch.")
                }
                _ => format!("{fixed} depend on the anchor alone: they are blank in every other row."),
            };
            ("The columns that it fixes".into(), text)
        }
        Phase::Set if number + 1 < steps.len() => {
            (format!("Rigid set {}", number + 1), format!("{}. Its constraints are tagged.", names(&step.objects)))
        }
        Phase::Set => {
            let total = count(steps.iter().map(pivots).sum(), "pivot");
            let text = format!("{}. That is all: {}, by {total}.", names(&step.objects), count(steps.len(), "set"));
            (format!("Rigid set {}", number + 1), text)
        }
    };
    Caption { heading, text }
}

/// The anchor that a step is of, by its number, and what it shows of that.
pub fn anchor_at(position: usize) -> (usize, Phase) {
    (position / PHASES.len(), PHASES[position % PHASES.len()])
}

pub fn show_anchor(sketch: &Sketch, anchors: &Anchors, position: usize, overlay: &mut Overlay) -> Caption {
    let (Anchors { columns, steps }, (number, phase)) = (anchors, anchor_at(position));
    let tagged = &steps[..number + usize::from(phase == Phase::Set)];
    overlay.only = Some(tagged.iter().flat_map(|step| with_inner_constraints(sketch, &step.objects)).collect());
    overlay.bands = tagged.iter().map(|step| step.objects.clone()).collect();
    if phase == Phase::Columns {
        overlay.light_objects(sketch, &steps[number].objects);
    }
    for own in steps[number].reference.chunk_by(|&a, &b| columns[a] == columns[b]) {
        let coordinates: Vec<String> = own.iter().map(|&column| coordinate(sketch, columns, column)).collect();
        overlay.tags.push((columns[own[0]], coordinates.join(" ")));
    }
    describe(sketch, anchors, number, phase)
}
