//! Both verdicts side by side, the notes, the selection's verdicts, and the clusters.

use super::headline::is_harmless;
use super::{Workbench, glossary};
use crate::app::paint::color;
use crate::app::theme::palette;
use crate::app::widgets::{and_more, awaited, card, row, section, summary_color, verdict_color, verdict_word};
use crate::editor::Derived;
use crate::engine::analysis::{Analysis, Subset, words};
use crate::engine::structural::Verdict;
use crate::formats::printable;
use crate::model::sketch::{ObjectId, Sketch};
use crate::numeric::Watch;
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

/// A verdict's title and its numbers, each with what it means.
struct Column {
    title: [&'static str; 2],
    verdict: Verdict,
    numbers: (String, &'static str),
}

fn column(ui: &mut Ui, Column { title: [title, meaning], verdict, numbers }: Column, is_harmless: bool) {
    card(ui, None, |ui| {
        ui.with_layout(egui::Layout::top_down(egui::Align::LEFT), |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            ui.weak(title).on_hover_text(meaning);
            let tint = if is_harmless && verdict == Verdict::Over {
                color(palette(ui).spare)
            } else {
                verdict_color(ui, verdict)
            };
            let text = RichText::new(verdict.to_string()).size(15.0).color(tint);
            spoken(ui.label(text), format!("{title}: {verdict}")).on_hover_text(glossary::of(verdict));
            ui.small(numbers.0).on_hover_text(numbers.1);
        });
    });
}

fn side_by_side(ui: &mut Ui, analysis: &Analysis) {
    let rigidity = &analysis.rigidity;
    let witness = Column {
        title: ["Witness", glossary::WITNESS],
        verdict: rigidity.verdict(),
        numbers: (
            format!("flexes {}, redundancy {}", rigidity.flexes, rigidity.rank_info.redundancy()),
            glossary::FLEXES_AND_REDUNDANCY,
        ),
    };
    let counting = Column {
        title: ["Counting", glossary::COUNTING],
        verdict: rigidity.structural(),
        numbers: (format!("dof {}, dor {}", rigidity.dof, rigidity.dor), glossary::DOF_AND_DOR),
    };
    ui.columns_const(|[left, right]| {
        column(left, witness, is_harmless(analysis));
        column(right, counting, is_harmless(analysis));
    });
}

/// What sets the drawing apart from a typical one.
fn special_values(ui: &mut Ui, bench: &mut Workbench, lights_conspirators: &mut bool) {
    let analysis = bench.analysis;
    let Some(position) = &analysis.position else { return };
    if let Some(difference) = words::difference(analysis) {
        card(ui, Some(summary_color(ui, analysis)), |ui| {
            ui.label(printable(&difference));
            ui.small(format!("As drawn: flexes {}, motions {}", position.flexes, position.motions))
                .on_hover_text(glossary::FLEXES_AND_MOTIONS);
            if !position.conspiring.is_empty() {
                let is_pointed_at = ui.checkbox(lights_conspirators, "Light those constraints").hovered();
                if *lights_conspirators || is_pointed_at {
                    bench.overlay.light_constraints(&position.conspiring);
                }
            }
        });
        ui.weak("At typical values:").on_hover_text(glossary::TYPICAL);
    }
}

pub fn notes(ui: &mut Ui, sketch: &Sketch) {
    if !sketch.notes.is_empty() {
        ui.add_space(4.0);
        let title = RichText::new(if sketch.title.is_empty() { "Notes" } else { &sketch.title }).size(15.0).strong();
        let fold = egui::CollapsingHeader::new(title).id_salt("notes").default_open(true);
        fold.show_unindented(ui, |ui| ui.label(&sketch.notes));
    }
}

pub fn both(ui: &mut Ui, bench: &mut Workbench, lights_conspirators: &mut bool) {
    let analysis = bench.analysis;
    let rigidity = &analysis.rigidity;
    special_values(ui, bench, lights_conspirators);
    side_by_side(ui, analysis);
    for remark in words::disagreement(bench.analysis).into_iter().chain((!rigidity.is_exact).then_some(words::NUMERIC))
    {
        ui.label(remark);
    }
    for limit in words::limits(analysis) {
        ui.weak(limit);
    }
    for caution in words::cautions(analysis) {
        ui.colored_label(color(palette(ui).shaky), printable(&caution));
    }
}

fn members(bench: &Workbench, objects: &[ObjectId], most: usize) -> String {
    let names = bench.editor.captions().members(objects);
    printable(&words::list_names(names.iter().map(AsRef::as_ref), most))
}

impl Verdicts {
    pub fn selection(&mut self, ui: &mut Ui, bench: &Workbench) {
        let sketch = &bench.analysis.sketch;
        let chosen = bench.editor.selection.involved(sketch);
        if !chosen.is_empty() {
            section(ui, "Selection").on_hover_text(glossary::SELECTION);
            ui.label(members(bench, &chosen, 8));
            if let Some(count) = words::bar_count(sketch, &chosen).filter(|_| sketch.bars().next().is_some()) {
                ui.label(count).on_hover_text(glossary::BAR_COUNT);
            }
            self.selection_verdicts(ui, bench, chosen);
        }
    }

    fn selection_verdicts(&mut self, ui: &mut Ui, bench: &Workbench, chosen: Vec<ObjectId>) {
        if let Some(determined) = bench.analysis.bodies().determined() {
            ui.weak(if chosen.iter().all(|id| determined.binary_search(id).is_ok()) {
                "Fully determined."
            } else {
                "Not fully determined."
            })
            .on_hover_text(glossary::DETERMINED);
        }
        let analysis = bench.analysis.clone();
        let is_several = chosen.len() > 1;
        let subset = self.selection.get(chosen.clone(), || {
            move |watch: &Watch| Subset::new(&analysis.sketch, &analysis.rigidity, &chosen, watch)
        });
        if let Some(subset) = awaited(ui, subset, "Counting…").filter(|_| is_several) {
            ui.horizontal_wrapped(|ui| {
                ui.label("Witness").on_hover_text(glossary::WITNESS);
                spoken(ui.label(verdict_word(ui, subset.rigidity)), format!("Selection: {}", subset.rigidity));
                ui.label(" Counting").on_hover_text(glossary::COUNTING);
                ui.label(verdict_word(ui, subset.s_rig2));
                ui.weak(format!(" dof {}, dor {}", subset.dof, subset.dor)).on_hover_text(glossary::DOF_AND_DOR);
            });
        }
    }
}

pub fn clusters(ui: &mut Ui, bench: &mut Workbench, lists_all: &mut bool) {
    let bodies = bench.analysis.bodies();
    let coloured = bench.editor.live.styling().regions.iter().filter_map(|region| bodies.clusters.get(region.cluster?));
    let shown = coloured.map(|cluster| (cluster.verdict, &cluster.objects));
    let all: Vec<(Verdict, &Vec<ObjectId>)> =
        shown.chain(bodies.flexible_parts.iter().map(|part| (Verdict::Under, part))).collect();
    if !all.is_empty() {
        section(ui, "Clusters").on_hover_text(glossary::CLUSTERS);
    }
    let listed = if *lists_all { MOST_LISTED } else { FIRST_LISTED };
    for &(verdict, objects) in all.iter().take(listed) {
        let is_shaky =
            verdict != Verdict::Under && bench.analysis.shaky().iter().any(|id| objects.binary_search(id).is_ok());
        let (word, tint) = if is_shaky {
            ("shaky".into(), color(palette(ui).shaky))
        } else if verdict == Verdict::Over && is_harmless(bench.analysis) {
            (verdict.to_string(), color(palette(ui).spare))
        } else {
            (verdict.to_string(), verdict_color(ui, verdict))
        };
        let text = RichText::new(format!("{word}: {}", members(bench, objects, 9))).color(tint);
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
