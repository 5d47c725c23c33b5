//! What the sketch is, and the buttons that mend it.

use super::{Workbench, glossary};
use crate::app::commands::Command;
use crate::app::widgets::finding_color;
use crate::engine::analysis::{Finding, Headline, Looseness};
use crate::model::geometry::Dimension;
use crate::model::sketch::{Goal, Means, SketchKind};
use eframe::egui::{self, RichText, Ui};

const SIZE: f32 = 18.0;
const IN_SPACE: [&str; 2] = [
    "To orbit, drag with the right button, or with two fingers. The wheel zooms.",
    "Clicks land on the grid. To leave the floor, press W to stand the grid up, change its z above the canvas, or type \
     a point's coordinates, such as 10, 20, 40.",
];

fn advice(Headline { finding, kind, looseness, .. }: &Headline) -> &'static str {
    match (finding, kind, looseness) {
        (Finding::Sound, SketchKind::Part, _) => "Double-click a value to change it.",
        (Finding::Loose, SketchKind::Part, Looseness::Place) => "Dimension it to the origin, or fix a point (G).",
        (Finding::Loose, SketchKind::Part, Looseness::Turn) => "Make an edge horizontal (H), or give it an angle.",
        (Finding::Loose, SketchKind::Part, _) => "Dimension what is blue (D), or drag it to see what moves.",
        (Finding::Loose, _, Looseness::Place | Looseness::Turn) => "Pins (G) and rollers (Shift+G) would hold it.",
        (Finding::Loose, ..) => "Drag it, or press Space, to see how.",
        _ => "",
    }
}

fn meaning(Headline { finding, kind, bar_count, .. }: &Headline) -> &'static str {
    match (finding, kind) {
        (Finding::Conflict, _) => glossary::CONFLICT,
        (Finding::Shaky, _) => glossary::SHAKY,
        (Finding::Redundant, SketchKind::Part) => glossary::OVER_DEFINED,
        (_, SketchKind::Part) => glossary::FREEDOMS,
        (Finding::Sound | Finding::Redundant, _) if bar_count.is_some_and(|count| count.is_supported()) => {
            glossary::STATICALLY_DETERMINATE
        }
        _ => glossary::MOTIONS_AND_STRESSES,
    }
}

/// A conflict shows both, so that neither has to be looked for.
fn remedies(ui: &mut Ui, bench: &mut Workbench, is_conflict: bool) {
    let analysis = bench.analysis;
    let remedies = [
        (analysis.flexes() > 0, "Make rigid", Command::MakeRigid, "Nothing is loose."),
        (
            analysis.rigidity.rank_info.redundancy() > 0,
            "Remove redundancy",
            Command::RemoveRedundancy,
            "Nothing is redundant.",
        ),
    ];
    if bench.editor.forbids(Means::Repairs).is_some() {
        return;
    }
    if is_conflict || remedies.iter().any(|remedy| remedy.0) {
        ui.horizontal_wrapped(|ui| {
            for (applies, label, command, why_not) in remedies.into_iter().filter(|remedy| remedy.0 || is_conflict) {
                let button = ui.add_enabled(applies, egui::Button::new(label));
                if button.on_hover_text(command.hint()).on_disabled_hover_text(why_not).clicked() {
                    bench.command = Some(command);
                }
            }
        });
    }
}

pub fn show(ui: &mut Ui, bench: &mut Workbench, headline: &Headline) {
    let title = RichText::new(&headline.title).size(SIZE);
    if bench.analysis.sketch.objects.is_empty() {
        ui.label(title);
        ui.label("Choose a tool from the toolbar, and click on the canvas. The verdict updates as you draw.");
        for hint in IN_SPACE.into_iter().filter(|_| bench.analysis.sketch.dimension == Dimension::Three) {
            ui.label(hint);
        }
        return;
    }
    let is_wanted = headline.finding == Finding::Redundant
        && bench.analysis.sketch.goal.as_ref().is_some_and(Goal::wants_redundancy);
    ui.label(title.color(finding_color(ui, if is_wanted { Finding::Sound } else { headline.finding })))
        .on_hover_text(meaning(headline));
    let text = format!("{} {}", headline.detail, advice(headline));
    if !text.trim().is_empty() {
        ui.label(text.trim());
    }
    remedies(ui, bench, headline.finding == Finding::Conflict);
}
