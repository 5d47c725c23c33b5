//! Stepping through the search for maximal rigid subsystems by anchors.

use super::Workbench;
use super::matrix::{Matrix, Row, size_refusal};
use crate::app::overlay::with_inner_constraints;
use crate::app::stepper::stepper;
use crate::app::theme::palette;
use crate::app::widgets::{awaited, sentence};
use crate::editor::Derived;
use crate::engine::analysis::words::{self, count};
use crate::engine::witness::anchors::{self, Anchoring, Variant, Work};
use crate::model::sketch::{ObjectId, Sketch};
use crate::numeric::Watch;
use eframe::egui::Ui;

const MOST_NAMED: usize = 12;
const VARIANTS: [(Variant, &str, &str); 3] = [
    (Variant::Afresh, "Afresh", "Algorithm 1: a whole elimination for each anchor"),
    (Variant::Switching, "Switching", "Algorithm 2: only the anchor's new columns are switched"),
    (Variant::OpenChain, "Open chain", "What hangs by one joint is read off the matrix as it stands"),
];

/// What is shown of one anchor, in turn.
#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Anchor,
    Columns,
    Set,
}

const PHASES: [Phase; 3] = [Phase::Anchor, Phase::Columns, Phase::Set];

#[derive(Default)]
pub struct Anchors {
    position: usize,
    search: Derived<Variant, anchors::Anchors>,
}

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

fn describe(ui: &mut Ui, matrix: &Matrix, steps: &[Anchoring], number: usize, phase: Phase) {
    let sketch = matrix.sketch;
    let step = &steps[number];
    let names = |objects: &[ObjectId]| words::list(sketch, objects, MOST_NAMED);
    let (heading, text) = match phase {
        Phase::Anchor => {
            let columns: Vec<String> = step.reference.iter().map(|&column| matrix.column_name(column)).collect();
            let text = format!("The columns {} become parameters. {}", columns.join(", "), work(sketch, step.work));
            (format!("Anchor {}", names(&step.seed)), text)
        }
        Phase::Columns => {
            let fixed = count(matrix.columns.iter().filter(|id| step.objects.contains(id)).count(), "column");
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
    sentence(ui, &heading, &text);
}

/// The anchor's parameters come first.
fn show_slopes(ui: &mut Ui, matrix: &Matrix, step: &Anchoring) {
    let palette = palette(ui);
    let mut rows = Vec::new();
    for (is_anchor, tint) in [(true, palette.accent), (false, palette.faint)] {
        let group = step.slopes.iter().filter(|(parameter, _)| step.reference.contains(parameter) == is_anchor);
        rows.extend(group.enumerate().map(|(index, (parameter, slopes))| Row {
            label: matrix.column_name(*parameter),
            starts_group: index == 0 && !is_anchor,
            ..Row::new(slopes, tint)
        }));
    }
    matrix.show(ui, &rows);
    ui.weak("Each row is a parameter, and shows which coordinates move with it.");
}

impl Anchors {
    pub fn show(&mut self, ui: &mut Ui, bench: &mut Workbench, variant: &mut Variant) {
        let analysis = bench.analysis.clone();
        let sketch = &bench.analysis.sketch;
        if let Some(refusal) = size_refusal(sketch) {
            ui.weak(refusal);
            return;
        }
        ui.horizontal(|ui| {
            for (choice, label, hint) in VARIANTS {
                ui.radio_value(variant, choice, label).on_hover_text(hint);
            }
        });
        let variant = *variant;
        let work =
            || move |watch: &Watch| anchors::anchors(&analysis.solved.system, &analysis.sketch.poses(), variant, watch);
        let Some(anchors::Anchors { columns, steps }) = awaited(ui, self.search.get(variant, work), "Recording…")
        else {
            return;
        };
        if steps.is_empty() {
            ui.weak("No constraint lies in a rigid set yet.");
            return;
        }
        stepper(ui, "step", &mut self.position, PHASES.len() * steps.len() - 1);
        let number = self.position / PHASES.len();
        let phase = PHASES[self.position % PHASES.len()];
        let step = &steps[number];
        let matrix = Matrix { sketch, columns, framed: if phase == Phase::Anchor { &[] } else { &step.objects } };
        describe(ui, &matrix, steps, number, phase);
        show_slopes(ui, &matrix, step);

        let tagged = &steps[..number + usize::from(phase == Phase::Set)];
        let overlay = &mut *bench.overlay;
        overlay.only = Some(tagged.iter().flat_map(|step| with_inner_constraints(sketch, &step.objects)).collect());
        overlay.bands = tagged.iter().map(|step| step.objects.clone()).collect();
        if phase == Phase::Columns {
            overlay.light_objects(sketch, &step.objects);
        }
        for own in step.reference.chunk_by(|&a, &b| columns[a] == columns[b]) {
            let coordinates: Vec<String> = own.iter().map(|&column| matrix.coordinate(column)).collect();
            overlay.tags.push((columns[own[0]], coordinates.join(" ")));
        }
    }
}
