//! The clusters, each with the swatch that it has on the canvas, and what is in none of them.

use super::{Workbench, glossary};
use crate::app::paint::{paint, spot};
use crate::app::theme::palette;
use crate::app::widgets::{and_more, section, wrapped_row};
use crate::engine::analysis::{Analysis, words};
use crate::formats::printable;
use crate::model::geometry::ObjectKind;
use crate::model::sketch::ObjectId;
use crate::scene::{Layer, Region, Scene, Tint};
use eframe::egui::{Sense, Ui, vec2};

const FIRST_LISTED: usize = 6;
const MOST_LISTED: usize = 500;
const MOST_NAMED: usize = 8;
const SWATCH: eframe::egui::Vec2 = vec2(26.0, 20.0);

pub fn members(bench: &Workbench, objects: &[ObjectId]) -> String {
    let names = bench.editor.captions().members(objects);
    printable(&words::list_names(names.iter().map(AsRef::as_ref), MOST_NAMED))
}

/// The same of a cluster, in which a segment's line can be held while an end slides along it.
fn cluster_members(bench: &Workbench, objects: &[ObjectId]) -> String {
    let (sketch, captions) = (&bench.analysis.sketch, bench.editor.captions());
    let named = captions.member_ids(objects).into_iter().map(|id| match sketch.kind(id) {
        ObjectKind::Line if sketch.ends(id).is_some() => format!("the line of {}", captions.name(id)),
        _ => captions.name(id).into(),
    });
    printable(&words::list_names(Vec::from_iter(named).iter().map(String::as_str), MOST_NAMED))
}

fn swatch(ui: &mut Ui, tint: Tint, number: Option<usize>) {
    let (rect, _) = ui.allocate_exact_size(SWATCH, Sense::hover());
    let mut scene = Scene::new([SWATCH.x.into(), SWATCH.y.into()], palette(ui), 1.0);
    let middle = spot(SWATCH / 2.0);
    scene.swatch(tint, middle, spot(SWATCH / 2.0 - vec2(1.0, 1.0)));
    if let Some(number) = number {
        scene.number(middle, number, tint);
    }
    paint(ui.painter(), rect.min, &scene.layers[Layer::Labels as usize]);
}

/// What the region stands for. The part of a cluster that gives has a row of its own.
fn objects_of(analysis: &Analysis, region: &Region) -> Vec<ObjectId> {
    let Some(index) = region.cluster else { return region.objects.clone() };
    let is_listed = |id: &&ObjectId| region.tint == Tint::Shaky || analysis.shaky().binary_search(id).is_err();
    analysis.bodies().clusters[index].objects.iter().filter(is_listed).copied().collect()
}

pub fn show(ui: &mut Ui, bench: &mut Workbench, lists_all: &mut bool) {
    let styling = bench.editor.live.styling();
    let total = styling.regions.len();
    let listed = if *lists_all { MOST_LISTED } else { FIRST_LISTED };
    let regions = styling.regions.iter().take(listed);
    let mut rows =
        Vec::from_iter(regions.map(|region| (region.tint, region.number, objects_of(bench.analysis, region))));
    rows.extend((!styling.loose.is_empty()).then(|| (Tint::Under, None, styling.loose.clone())));
    if !rows.is_empty() {
        section(ui, "Clusters").on_hover_text(glossary::CLUSTERS);
    }
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing = vec2(2.0, 2.0);
        for (tint, number, objects) in rows {
            let names = if tint == Tint::Under { members(bench, &objects) } else { cluster_members(bench, &objects) };
            let line = ui.horizontal_top(|ui| {
                swatch(ui, tint, number);
                wrapped_row(ui, false, format!("{}: {names}", tint.meaning()))
            });
            bench.link(&line.inner, &objects);
        }
    });
    if total > FIRST_LISTED {
        ui.horizontal(|ui| {
            and_more(ui, total, listed);
            *lists_all ^= ui.small_button(if *lists_all { "Show fewer" } else { "Show more" }).clicked();
        });
    }
}
