//! What is selected, what it measures, and whether it can move.

use super::{Workbench, clusters};
use crate::editor::measures::readings;
use crate::engine::analysis::Analysis;
use crate::formats::printable;
use crate::model::sketch::{ObjectId, Sketch};
use eframe::egui::{self, RichText, Ui};

fn mobility(analysis: &Analysis, chosen: &[ObjectId]) -> Option<&'static str> {
    let holds_all = |objects: &[ObjectId]| chosen.iter().all(|id| objects.binary_search(id).is_ok());
    let bodies = analysis.bodies();
    let is_one_body = || bodies.clusters.iter().any(|cluster| holds_all(&cluster.objects));
    Some(match (bodies.determined().map(holds_all), chosen.len()) {
        _ if chosen.iter().any(|id| analysis.shaky().binary_search(id).is_ok()) => "It gives a little here.",
        (Some(true), _) => "It cannot move.",
        (None, 1) => return None,
        (Some(false), _) if chosen.len() == 1 || !is_one_body() => "It can still move.",
        (Some(false), _) => "It keeps its shape, but can still move.",
        (None, _) if analysis.motions() == 0 || is_one_body() => "It is part of one rigid body.",
        (None, _) => "They are not all in the same rigid cluster.",
    })
}

/// `shown` is the sketch as the canvas has it, which may be in motion.
pub fn show(ui: &mut Ui, bench: &Workbench, shown: &Sketch) {
    let (editor, sketch) = (&*bench.editor, &bench.analysis.sketch);
    let mut chosen = editor.selection.involved(sketch);
    let name = match *editor.selection.items() {
        [item] => printable(&editor.captions().item(item)),
        _ => clusters::members(bench, &chosen),
    };
    // An edge moves if one of its ends does.
    chosen.extend(chosen.clone().into_iter().filter_map(|id| sketch.ends(id)).flatten());
    ui.spacing_mut().item_spacing.y = 2.0;
    ui.label(RichText::new(format!("Selected: {name}")).strong());
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().interact_size.y = 0.0;
        ui.spacing_mut().item_spacing.x = 14.0;
        for (name, value) in readings(shown, editor.document.points_on(), editor.selection.items()) {
            ui.add(egui::Label::new(format!("{name} {value}")).extend());
        }
    });
    if let Some(mobility) = mobility(bench.analysis, &chosen) {
        ui.weak(mobility);
    }
}
