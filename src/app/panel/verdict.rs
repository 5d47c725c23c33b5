//! Both verdicts side by side, the selection's, the motion, and the clusters.

use super::Workbench;
use crate::analysis::{Rigidity, Subset, words};
use crate::app::commands::Command;
use crate::app::paint::color;
use crate::app::theme::palette;
use crate::app::widgets::{and_more, awaited, card, row, section, summary_color, verdict_color, verdict_word};
use crate::editor::{Derived, Tool};
use crate::formats::printable;
use crate::sketch::ObjectId;
use crate::structural::Verdict;
use eframe::egui::{self, RichText, Ui};

const FIRST_LISTED: usize = 4;
const MOST_LISTED: usize = 500;

#[derive(Default)]
pub struct Verdicts {
    selection: Derived<Vec<ObjectId>, Subset>,
}

/// Gives a screen reader more than the label shows.
fn spoken(label: egui::Response, text: String) -> egui::Response {
    label.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, &text));
    label
}

fn column(ui: &mut Ui, title: &str, meaning: &str, verdict: Verdict, numbers: String) {
    card(ui, None, |ui| {
        ui.with_layout(egui::Layout::top_down(egui::Align::LEFT), |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            ui.weak(title).on_hover_text(meaning);
            let text = RichText::new(verdict.to_string()).size(17.0).color(verdict_color(ui, verdict));
            spoken(ui.label(text), format!("{title}: {verdict}")).on_hover_text(meaning);
            ui.small(numbers).on_hover_text(meaning);
        });
    });
}

fn side_by_side(ui: &mut Ui, rigidity: &Rigidity) {
    ui.columns_const(|[left, right]| {
        let meaning = "The rank of the equations at a typical position. Flexes are the ways it can move; redundancy counts the equations that the others imply.";
        column(left, "Witness", meaning, rigidity.verdict(), format!("flexes {}, redundancy {}", rigidity.flexes, rigidity.study.redundancy()));
        let meaning = "Structural rigidity, s_rig2. dof is the freedoms less the equations; dor is what a rigid whole would keep.";
        column(right, "Counting", meaning, rigidity.structural(), format!("dof {}, dor {}", rigidity.dof, rigidity.dor));
    });
}

fn first_steps(ui: &mut Ui, bench: &mut Workbench) {
    ui.label("A bar keeps its length. A segment's length is free until it is given one.");
    for (label, command) in [
        ("Draw bars", Command::Use(Tool::Bar)),
        ("Draw segments", Command::Use(Tool::Segment)),
        ("Browse the lessons", Command::Gallery),
    ] {
        if ui.button(label).clicked() {
            bench.command = Some(command);
        }
    }
}

/// What sets the drawing apart from a typical one.
fn special_values(ui: &mut Ui, bench: &mut Workbench, lights_conspirators: &mut bool) {
    let analysis = bench.analysis;
    let Some(position) = &analysis.position else { return };
    if let Some(difference) = words::difference(analysis) {
        card(ui, Some(summary_color(ui, analysis)), |ui| {
            ui.label(printable(&difference));
            ui.small(format!("As drawn: flexes {}, motions {}", position.flexes, position.motions))
                .on_hover_text("Flexes are the ways it can start to move. Motions are the ways it can go on.");
            if !position.conspirators.is_empty() {
                let is_pointed_at = ui.checkbox(lights_conspirators, "Light those constraints").hovered();
                if *lights_conspirators || is_pointed_at {
                    bench.overlay.light_constraints(&position.conspirators);
                }
            }
        });
        ui.weak("At typical values:");
    }
}

pub fn headline(ui: &mut Ui, bench: &mut Workbench, lights_conspirators: &mut bool) {
    let analysis = bench.analysis;
    let sketch = &bench.analysis.sketch;
    let rigidity = &bench.analysis.rigidity;
    if !sketch.notes.is_empty() {
        let title = RichText::new(if sketch.title.is_empty() { "Notes" } else { &sketch.title }).size(15.0).strong();
        egui::CollapsingHeader::new(title)
            .id_salt("notes")
            .default_open(true)
            .show_unindented(ui, |ui| ui.label(&sketch.notes));
        ui.separator();
    }
    if !analysis.solved.conflicts.is_empty() {
        let is_certain = analysis.solved.conflicts.iter().any(|conflict| conflict.is_certain);
        let finding = if is_certain { "Some values cannot be met." } else { "No solution was found near the drawing." };
        let text = RichText::new(finding).size(15.0).strong();
        ui.label(text.color(verdict_color(ui, Verdict::Over)));
    }
    let summary = RichText::new(words::summary(analysis)).size(15.0).strong();
    let is_unusual = analysis.motions() != rigidity.flexes || !analysis.shaky().is_empty();
    ui.label(if is_unusual { summary.color(summary_color(ui, analysis)) } else { summary });
    if sketch.objects.is_empty() {
        return first_steps(ui, bench);
    }
    special_values(ui, bench, lights_conspirators);
    side_by_side(ui, rigidity);
    if !is_unusual && (rigidity.system().is_anchored() || sketch.curves_with_ends().next().is_some()) {
        ui.weak(words::freedoms(rigidity))
            .on_hover_text("The count that CAD tools show. It includes sliding and turning the whole.");
    }
    for remark in words::disagreement(rigidity).into_iter().chain((!rigidity.is_exact).then_some(words::NUMERIC)) {
        ui.label(remark);
    }
    for limit in words::limits(analysis) {
        ui.weak(limit);
    }
    for caution in words::cautions(analysis) {
        ui.colored_label(color(palette(ui).shaky), printable(&caution));
    }
    let remedies = [
        (analysis.flexes() > 0, "Make rigid", Command::MakeRigid),
        (rigidity.study.redundancy() > 0, "Remove redundancy", Command::RemoveRedundancy),
    ];
    if remedies.iter().any(|remedy| remedy.0) {
        ui.horizontal_wrapped(|ui| {
            for (is_useful, label, command) in remedies {
                if is_useful && ui.button(label).clicked() {
                    bench.command = Some(command);
                }
            }
        });
    }
}

impl Verdicts {
    pub fn selection(&mut self, ui: &mut Ui, bench: &Workbench) {
        let sketch = &bench.analysis.sketch;
        let chosen = bench.editor.selection.involved(sketch);
        if !chosen.is_empty() {
            section(ui, "Selection");
            ui.label(printable(&words::list(sketch, &chosen, 8)));
            self.selection_verdicts(ui, bench, chosen);
        }
    }

    fn selection_verdicts(&mut self, ui: &mut Ui, bench: &Workbench, chosen: Vec<ObjectId>) {
        if let Some(determined) = bench.analysis.bodies().determined() {
            ui.weak(if chosen.iter().all(|id| determined.binary_search(id).is_ok()) {
                "Fully determined."
            } else {
                "Not fully determined."
            });
        }
        let analysis = bench.analysis.clone();
        let is_several = chosen.len() > 1;
        let subset =
            self.selection.get(chosen.clone(), || move || Subset::new(&analysis.sketch, &analysis.rigidity, &chosen));
        if let Some(subset) = awaited(ui, subset, "Counting…").filter(|_| is_several) {
            ui.horizontal_wrapped(|ui| {
                ui.label("Witness");
                spoken(ui.label(verdict_word(ui, subset.rigidity)), format!("Selection: {}", subset.rigidity));
                ui.label(" Counting");
                ui.label(verdict_word(ui, subset.s_rig2));
                ui.weak(format!(" dof {}, dor {}", subset.dof, subset.dor));
            });
        }
    }
}

pub fn clusters(ui: &mut Ui, bench: &mut Workbench, lists_all: &mut bool) {
    let sketch = &bench.analysis.sketch;
    let bodies = bench.analysis.bodies();
    let shown =
        bodies.clusters.iter().filter(|cluster| !cluster.is_trivial).map(|cluster| (cluster.verdict, &cluster.objects));
    let all: Vec<(Verdict, &Vec<ObjectId>)> =
        shown.chain(bodies.flexible_parts.iter().map(|part| (Verdict::Under, part))).collect();
    if !all.is_empty() {
        section(ui, "Clusters");
    }
    let listed = if *lists_all { MOST_LISTED } else { FIRST_LISTED };
    for &(verdict, objects) in all.iter().take(listed) {
        let is_shaky =
            verdict != Verdict::Under && bench.analysis.shaky().iter().any(|id| objects.binary_search(id).is_ok());
        let (word, tint) = if is_shaky {
            ("shaky".into(), color(palette(ui).shaky))
        } else {
            (verdict.to_string(), verdict_color(ui, verdict))
        };
        let text = RichText::new(printable(&format!("{word}: {}", words::list(sketch, objects, 9)))).color(tint);
        let response = row(ui, false, text);
        bench.link(&response, objects);
    }
    if all.len() > FIRST_LISTED {
        ui.horizontal(|ui| {
            and_more(ui, all.len(), listed);
            *lists_all ^= ui.small_button(if *lists_all { "Show fewer" } else { "Show more" }).clicked();
        });
    }
}
