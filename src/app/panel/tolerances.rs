//! How far the reference dimensions and the selected point can be off, and which dimensions decide that.

use super::Workbench;
use crate::app::mechanics::Tolerances;
use crate::app::paint::color;
use crate::app::readouts::letter;
use crate::app::theme::palette;
use crate::app::widgets::{and_more, awaited, card, section, wrapped_row};
use crate::engine::mechanics::{Indeterminate, Spread, Variation, Zone};
use crate::formats::printable;
use crate::model::geometry::Axis;
use crate::model::sketch::{Captions, ConstraintId, Item, Sketch, short, to_figures};
use eframe::egui::{self, Ui};

const MOST_LISTED: usize = 12;

fn rounded(value: f64) -> String {
    short(to_figures(value, 3) + 0.0)
}

/// A bar for each dimension's share of the worst case, or with no tolerances for its slope. Gives the one pointed at.
fn ranking(ui: &mut Ui, captions: Captions, measure: ConstraintId, spread: &Spread) -> Option<ConstraintId> {
    let sketch = captions.sketch;
    let tolerance = |id| sketch.constraint(id).measure().map_or(0.0, |own| own.tolerance);
    let steepest = spread.sensitivities.iter().map(|(_, slope)| slope.abs()).fold(0.0, f64::max);
    let mut pointed = None;
    ui.weak(match spread.sensitivities.is_empty() {
        true => "No dimension changes it, to first order.",
        false => "A slope is how far it moves for one unit of that dimension.",
    });
    for &(id, slope) in spread.sensitivities.iter().take(MOST_LISTED) {
        let (share, percent) = match slope.abs() * tolerance(id) / spread.worst {
            share if spread.worst > 0.0 => (share, format!(", {:.0}%", 100.0 * share)),
            _ => (slope.abs() / steepest, String::new()),
        };
        let slope = rounded(slope * sketch.label_sense(id) * sketch.label_sense(measure));
        let row = ui.add(egui::Label::new(printable(&format!("{}: slope {slope}{percent}", captions.listed(id)))));
        let (rect, bar) = ui.allocate_exact_size(egui::vec2(ui.available_width(), 4.0), egui::Sense::hover());
        let filled = rect.with_max_x(rect.min.x + rect.width() * share as f32);
        ui.painter().rect_filled(filled, 2.0, color(palette(ui).glow));
        pointed = (row | bar).hovered().then_some(id).or(pointed);
    }
    and_more(ui, spread.sensitivities.len(), MOST_LISTED);
    pointed
}

/// Gives the dimensions that are to be lit.
fn explain(ui: &mut Ui, captions: Captions, variation: &Variation) -> Vec<ConstraintId> {
    match &variation.spread {
        Ok(spread) => match ranking(ui, captions, variation.measure, spread) {
            Some(pointed) => vec![pointed],
            None => spread.sensitivities.iter().map(|&(id, _)| id).collect(),
        },
        Err(Indeterminate::Redundant(ids)) => ids.clone(),
        Err(_) => Vec::new(),
    }
}

fn describe_zone(ui: &mut Ui, sketch: &Sketch, name: &str, zone: &Result<Zone, Indeterminate>) {
    let text = match zone {
        Ok(zone) if zone.generators.is_empty() => format!("No tolerance moves {name}, to first order."),
        Ok(zone) => {
            let axes = Axis::ALL.into_iter().zip(zone.worst).take(sketch.dimension.coordinates());
            let parts = Vec::from_iter(axes.map(|(axis, worst)| format!("±{} in {}", rounded(worst), letter(axis))));
            format!("{name} can be off by {}. The ellipse in its zone is the root sum of squares.", parts.join(", "))
        }
        Err(why) => format!("{name} has no zone. {}", why.summary(sketch)),
    };
    ui.label(printable(&text));
    if zone.as_ref().is_ok_and(|zone| !zone.is_linear) {
        ui.colored_label(color(palette(ui).shaky), "The linear estimate is poor, as near a dead point.");
    }
}

/// `shown` is the sketch as the canvas has it, if that is in motion.
pub fn show(ui: &mut Ui, bench: &mut Workbench, shown: Option<&Sketch>) {
    let sketch = shown.unwrap_or(bench.editor.sketch());
    let (captions, has_tolerances) = (Captions { sketch, ..bench.editor.captions() }, sketch.has_tolerances());
    let Some(found) = bench.mechanics.tolerances() else {
        if has_tolerances {
            section(ui, "Tolerances");
            ui.weak(
                "Select a point to see its zone. Add a dimension and make it a reference (Shift+R) to see its spread.",
            );
        }
        return;
    };
    section(ui, if has_tolerances { "Tolerances" } else { "What controls it" });
    let Some(Tolerances { variations, zone }) = awaited(ui, found, "Finding the slopes…") else { return };
    if let Some((place, zone)) = zone {
        describe_zone(ui, sketch, &captions.name(*place), zone);
    }
    let is_selected = |one: &&Variation| bench.editor.selection.items() == [Item::Constraint(one.measure)];
    let listed = variations.iter().find(is_selected).map_or(&variations[..], std::slice::from_ref);
    let mut clicked = None;
    for variation in listed.iter().take(MOST_LISTED) {
        let name = captions.listed(variation.measure);
        let suffix = sketch.constraint(variation.measure).gauge().map_or("", |gauge| gauge.quantity.suffix());
        let text = match &variation.spread {
            Ok(Spread { worst, rss, .. }) if has_tolerances => {
                format!(
                    "{name}. Worst case ±{}{suffix}, root sum of squares ±{}{suffix}",
                    rounded(*worst),
                    rounded(*rss)
                )
            }
            Ok(_) => name,
            Err(why) => format!("{name}. {}", why.summary(sketch)),
        };
        let row = wrapped_row(ui, is_selected(&variation), printable(&text));
        clicked = row.clicked().then_some(variation.measure).or(clicked);
        for warning in variation.warnings(sketch) {
            card(ui, Some(color(palette(ui).shaky)), |ui| ui.label(warning));
        }
        if is_selected(&variation) {
            bench.overlay.light_constraints(&explain(ui, captions, variation));
        }
    }
    and_more(ui, listed.len(), MOST_LISTED);
    if !listed.is_empty() && !listed.iter().any(|one| is_selected(&one)) {
        ui.weak("Select a reference to rank the dimensions that drive it.");
    }
    if let Some(id) = clicked {
        bench.editor.selection.replace([Item::Constraint(id)]);
    }
}
