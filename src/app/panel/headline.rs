//! What a designer asks first: whether the sketch is fully defined, and what to do about it.

use super::{Workbench, glossary};
use crate::app::commands::Command;
use crate::app::paint::color;
use crate::app::theme::palette;
use crate::app::welcome;
use crate::app::widgets::summary_color;
use crate::engine::analysis::{Analysis, Conflict, words};
use crate::model::sketch::{Constraint, Item, ObjectId, Sketch};
use crate::scene::labels::is_plain_bar;
use eframe::egui::{RichText, Ui};

const SIZE: f32 = 19.0;
/// For a whole sentence.
const SMALLER: f32 = 16.0;

/// At the drawing's own values.
fn freedoms(analysis: &Analysis) -> usize {
    (analysis.rigidity.freedoms() + analysis.motions()).saturating_sub(analysis.rigidity.flexes)
}

fn is_unusual(analysis: &Analysis) -> bool {
    analysis.motions() != analysis.rigidity.flexes || !analysis.shaky().is_empty()
}

/// There is redundancy, but no value in it that could come to disagree.
pub fn is_harmless(Analysis { sketch, rigidity, solved, .. }: &Analysis) -> bool {
    let has_value = |&(id, _): &(_, usize)| sketch.constraints.get(id).is_some_and(|one| one.measure().is_some());
    solved.conflicts.is_empty()
        && rigidity.rank_info.redundancy() > 0
        && !rigidity.rank_info.dependent.iter().any(has_value)
}

fn keeps_its_shape(analysis: &Analysis) -> bool {
    let sketch = &analysis.sketch;
    let drawn = |objects: &[ObjectId]| {
        objects.iter().filter(|&&id| id != ObjectId::GROUND && !sketch.is_construction(id)).count()
    };
    let all = drawn(sketch.objects.ids());
    analysis.motions() == 0
        || analysis
            .bodies()
            .clusters
            .iter()
            .any(|cluster| cluster.objects.len() >= all && drawn(&cluster.objects) == all)
}

/// Of curves, where a framework is of bars.
fn is_part(sketch: &Sketch) -> bool {
    let is_curve = |id| !sketch.is_construction(id) && (sketch.ends(id).is_some() || sketch.kind(id).is_circle());
    !sketch.constraints.iter().any(|constraint| is_plain_bar(sketch, constraint)) && sketch.object_ids().any(is_curve)
}

fn advice(analysis: &Analysis, is_part: bool) -> String {
    let of_the_whole = freedoms(analysis) - analysis.motions().min(freedoms(analysis));
    match freedoms(analysis) {
        0 => "Double-click a value to change it.".into(),
        _ if keeps_its_shape(analysis) && is_part => {
            "Its shape is fixed, but not its place: dimension it to the origin, or pin a point (G).".into()
        }
        _ if keeps_its_shape(analysis) => {
            "It can only move as a whole. Pins (G) and rollers (Shift+G) would hold it.".into()
        }
        _ => {
            let remedy = if is_part {
                "Dimension what is blue (D), or drag it to see what moves."
            } else {
                "Space plays the motion, and more bars (B) would stop it."
            };
            if of_the_whole == 0 {
                remedy.into()
            } else {
                format!("The other {of_the_whole} only move it as a whole. {remedy}")
            }
        }
    }
}

pub fn show(ui: &mut Ui, bench: &mut Workbench) {
    let analysis = bench.analysis;
    let palette = palette(ui);
    let large = |text: &str, size| RichText::new(text).size(size);
    let summary = words::summary(analysis);
    if analysis.sketch.objects.is_empty() {
        ui.label(large(&summary, SMALLER));
        bench.command = welcome::choices(ui).map(welcome::Choice::command);
        return;
    }
    if bench.editor.is_tangled() {
        ui.label(large("An outline is tangled.", SMALLER).color(color(palette.over)));
        ui.label("The lit edges cross each other, or run backwards.");
        let edges = bench.editor.live.styling().tangled.iter().map(|&id| Item::Object(id));
        bench.overlay.lit.extend(edges);
    }
    if !analysis.solved.conflicts.is_empty() {
        let conflicts = &analysis.solved.conflicts;
        let finding = if conflicts.iter().any(|conflict| conflict.is_certain) {
            "Some values cannot be met."
        } else if conflicts.iter().all(Conflict::has_other_shape) {
            "These values need another shape."
        } else {
            "No solution was found near the drawing."
        };
        ui.label(large(finding, SMALLER).color(color(palette.over))).on_hover_text(glossary::CONFLICT);
        ui.label(summary);
        return;
    }
    let is_over_defined = analysis.rigidity.rank_info.redundancy() > 0 && !is_harmless(analysis);
    if is_unusual(analysis) {
        ui.label(large(&summary, SMALLER).color(summary_color(ui, analysis)))
            .on_hover_text(glossary::FLEXES_AND_MOTIONS);
    } else if is_over_defined && freedoms(analysis) == 0 {
        ui.label(large("Over-defined", SIZE).color(color(palette.over))).on_hover_text(glossary::OVER_DEFINED);
        ui.label(summary);
    } else {
        let tint = if freedoms(analysis) == 0 { palette.well } else { palette.under };
        ui.label(large(&words::freedoms(freedoms(analysis)), SIZE).color(color(tint)))
            .on_hover_text(glossary::FREEDOMS);
        let is_part = is_part(&analysis.sketch);
        let advice = advice(analysis, is_part);
        let repeats_the_count = is_part && freedoms(analysis) > 0 && freedoms(analysis) == analysis.motions();
        ui.label(if repeats_the_count { advice } else { format!("{summary} {advice}") });
    }
    if is_harmless(analysis) {
        ui.weak("The redundancy does no harm: it has no dimension in it.");
    } else if is_over_defined {
        ui.colored_label(
            color(palette.over),
            "The red values depend on each other. Delete one, or make it a reference.",
        );
    }
    if analysis.has_double_root() {
        let restatements = analysis.restatements();
        let are_tangencies = restatements.iter().all(|one| matches!(one, Constraint::Tangent(_)));
        if !restatements.is_empty()
            && ui.button(if are_tangencies { "Add the tangency" } else { "State it properly" }).clicked()
        {
            bench.editor.add_constraints(&restatements);
        }
    }
    let remedies = [
        (analysis.flexes() > 0, "Make rigid", Command::MakeRigid),
        (analysis.rigidity.rank_info.redundancy() > 0, "Remove redundancy", Command::RemoveRedundancy),
    ];
    if remedies.iter().any(|remedy| remedy.0) {
        ui.horizontal_wrapped(|ui| {
            for (_, label, command) in remedies.into_iter().filter(|remedy| remedy.0) {
                if ui.button(label).on_hover_text(command.hint()).clicked() {
                    bench.command = Some(command);
                }
            }
        });
    }
}
