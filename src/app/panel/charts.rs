//! Freedoms against constraints added, and the Jacobian's smallest singular values as the drawing moves.

use super::Workbench;
use crate::api::watched;
use crate::app::paint::color;
use crate::app::theme::palette;
use crate::app::widgets::{awaited, section};
use crate::editor::Derived;
use crate::engine::analysis::curves;
use crate::engine::equations::by_constraint;
use crate::formats::printable;
use crate::model::sketch::{ConstraintId, Item, round_step};
use crate::numeric::Watch;
use crate::scene::Color;
use eframe::egui::Ui;
use egui_plot::{GridInput, GridMark, HLine, Line, LineStyle, Plot, Points, VLine};
use std::collections::VecDeque;

const MOST_FOR_VALUES: usize = 40;
const MOST_FOR_CURVE: usize = 5000;
const HISTORY: usize = 240;
const VALUES_SHOWN: usize = 3;

#[derive(Default)]
pub struct Charts {
    curve: Derived<(), Vec<[i64; 2]>>,
    history: VecDeque<Vec<f64>>,
}

/// The key goes above the chart, where it hides no curve.
pub(super) fn plot<'a>(ui: &mut Ui, name: &str, key: &[(&str, Color)]) -> Plot<'a> {
    if !key.is_empty() {
        ui.horizontal(|ui| {
            for &(label, tint) in key {
                ui.colored_label(color(tint), label);
            }
        });
    }
    let plot = Plot::new(name)
        .show_grid(false)
        .height(190.0)
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false);
    plot.allow_axis_zoom_drag(false).show_x(false).show_y(false)
}

/// About four round whole numbers. The default steps by tens, which leaves a small sketch's axes bare.
fn whole_marks(GridInput { bounds: (low, high), .. }: GridInput) -> Vec<GridMark> {
    let step = round_step(((high - low) / 5.0).max(1.0));
    let values = (0..=5).map(|index| ((low / step).ceil() + f64::from(index)) * step);
    values.filter(|&value| value <= high).map(|value| GridMark { value, step_size: 5.0 * step }).collect()
}

impl Charts {
    pub fn forget(&mut self) {
        self.curve = Derived::default();
    }

    pub fn show(&mut self, ui: &mut Ui, bench: &mut Workbench) {
        section(ui, "Freedoms left as constraints are added");
        if bench.analysis.sketch.constraints.len() <= MOST_FOR_CURVE {
            self.freedoms(ui, bench);
        } else {
            ui.weak(format!("This is drawn for up to {MOST_FOR_CURVE} constraints."));
        }
        section(ui, "Smallest singular values");
        if bench.analysis.sketch.objects.len() <= MOST_FOR_VALUES
            && bench.analysis.sketch.constraints.len() <= 4 * MOST_FOR_VALUES
        {
            self.spectrum(ui, bench);
        } else {
            ui.weak(format!(
                "These are drawn for up to {MOST_FOR_VALUES} objects and {} constraints.",
                4 * MOST_FOR_VALUES
            ));
        }
    }

    fn freedoms(&mut self, ui: &mut Ui, bench: &mut Workbench) {
        let analysis = bench.analysis.clone();
        let palette = palette(ui);
        let curve = self.curve.get((), || move |watch: &Watch| curves::freedoms(&analysis.rigidity, watch));
        let Some(curve) = awaited(ui, curve, "Adding them one by one…") else { return };
        let order: Vec<ConstraintId> =
            by_constraint(&bench.analysis.solved.system.relations).map(|group| group[0].constraint).collect();
        let series = |which: usize| {
            curve.iter().enumerate().map(|(added, left)| [added as f64, left[which] as f64]).collect::<Vec<_>>()
        };
        let on_canvas = order.iter().position(|&id| bench.hovered == Some(Item::Constraint(id))).map(|index| index + 1);
        let parting = curve.iter().position(|[counted, witnessed]| counted != witnessed);
        let key = [("– – by counting", palette.over), ("— by the witness", palette.under)];
        let shown = plot(ui, "freedoms", &key)
            .include_y(0.0)
            .x_grid_spacer(whole_marks)
            .y_grid_spacer(whole_marks)
            .show(ui, |plot| {
                plot.hline(HLine::new("", 0.0).color(color(palette.faint.faded(0.4))));
                plot.line(Line::new("by the witness", series(1)).color(color(palette.under)).width(2.5));
                plot.line(
                    Line::new("by counting", series(0))
                        .color(color(palette.over))
                        .width(2.0)
                        .style(LineStyle::dashed_dense()),
                );
                for (which, (name, tint)) in key.into_iter().enumerate() {
                    let parted = parting.map(|added| [added as f64, curve[added][which] as f64]);
                    plot.points(Points::new(name, Vec::from_iter(parted)).radius(4.0).color(color(tint)));
                }
                let pointed = plot
                    .pointer_coordinate()
                    .filter(|_| plot.response().hovered())
                    .map(|at| (at.x.round() as usize).min(order.len()));
                pointed
                    .or(on_canvas)
                    .inspect(|&added| plot.vline(VLine::new("", added as f64).color(color(palette.glow))))
            });
        shown.response.accessible_name("Chart of freedoms");

        match shown.inner.or(parting).filter(|&added| added > 0) {
            Some(added) => {
                let name = printable(&bench.editor.captions().item(Item::Constraint(order[added - 1])));
                let [counted, witnessed] = curve[added];
                let lead = if Some(added) == parting { "The curves part at" } else { "After" };
                ui.label(format!("{lead} {name}: {counted} left by counting, {witnessed} by the witness."));
                bench.overlay.light_constraints(&order[added - 1..added]);
            }
            None => _ = ui.weak("Point at the chart, or at a constraint on the canvas."),
        }
    }

    fn spectrum(&mut self, ui: &mut Ui, bench: &Workbench) {
        let analysis = bench.analysis;
        let palette = palette(ui);
        let mut values = watched(|watch| curves::spectrum(&analysis.rigidity, bench.editor.sketch(), watch));
        values.truncate(VALUES_SHOWN);
        if self.history.back() != Some(&values) {
            self.history.push_back(values);
            self.history.drain(..self.history.len().saturating_sub(HISTORY));
        }
        let key = [("— smallest", palette.accent), ("— second", palette.ink), ("— third", palette.faint)];
        let shown = plot(ui, "singular values", &key).include_y(0.0).show_axes([false, true]).show(ui, |plot| {
            plot.hline(HLine::new("", 0.0).color(color(palette.faint.faded(0.4))));
            for (index, (name, tint)) in key.into_iter().enumerate() {
                let held = self.history.iter().chain(self.history.back()).enumerate();
                let series: Vec<[f64; 2]> =
                    held.filter_map(|(moment, values)| Some([moment as f64, *values.get(index)?])).collect();
                plot.line(Line::new(name, series).color(color(tint)).width(2.0));
            }
        });
        shown.response.accessible_name("Chart of singular values");
        ui.weak("Drag a point, or Shift-drag to stretch its bars. At a special position the smallest touches zero.");
    }
}
