//! What is selected, what it measures, and whether it can move.

use super::{Workbench, clusters};
use crate::app::commands::Command;
use crate::editor::measures::readings;
use crate::engine::analysis::Analysis;
use crate::formats::printable;
use crate::model::sketch::{Item, ObjectId, Sketch, short};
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

/// `shown` is the sketch as the canvas has it, if that is in motion.
pub fn show(ui: &mut Ui, bench: &mut Workbench, shown: Option<&Sketch>) {
    describe(ui, bench, shown.unwrap_or(bench.editor.sketch()));
    let &[Item::Object(id)] = bench.editor.selection.items() else { return };
    if bench.editor.place_text(id).is_none() {
        return;
    }
    ui.horizontal(|ui| {
        if ui.small_button("Type coordinates").on_hover_text("Or press Enter, or just start typing.").clicked() {
            bench.command = Some(Command::EditValue);
        }
        if let Some(mut size) = bench.editor.sketch().patch_sizes.get(&id).copied() {
            let field = egui::DragValue::new(&mut size).speed(1.0 / bench.editor.view.camera.scale).prefix("Size ");
            let field = ui.add(field.custom_formatter(|size, _| short(size)).update_while_editing(false));
            // A drag is one undo step, which its first change begins.
            let has_begun = ui.data(|data| data.get_temp(field.id)) == Some(bench.editor.document.serial());
            if field.changed() {
                bench.editor.resize_patch(id, size, has_begun && field.dragged());
                ui.data_mut(|data| data.insert_temp(field.id, bench.editor.document.serial()));
            }
            field.on_hover_text("How much of the plane is drawn.");
        }
    });
}

fn describe(ui: &mut Ui, bench: &Workbench, shown: &Sketch) {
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
