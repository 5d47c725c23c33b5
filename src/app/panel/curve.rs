//! The chart of one number along a motor's sweep: a reference dimension, a rate, or what the motor must give.

use super::Workbench;
use super::charts::plot;
use crate::app::paint::color;
use crate::app::theme::palette;
use crate::app::widgets::awaited;
use crate::editor::Derived;
use crate::engine::analysis::Analysis;
use crate::engine::analysis::drive::{Dial, motor_sense};
use crate::engine::analysis::motion::Motion;
use crate::engine::mechanics::{Curve, Kinematics, Measured, Order, Speeds};
use crate::engine::solve::End;
use crate::formats::printable;
use crate::model::sketch::{Captions, ConstraintId, Quantity, Sketch, short, to_figures};
use crate::numeric::Watch;
use eframe::egui::{self, Ui};
use egui_plot::{Line, LineStyle, Points, VLine};
use std::sync::Arc;

/// A rate has no limit near a dead point, so the chart ends at this many times its usual size.
const HEADROOM: f64 = 10.0;

#[derive(Clone, Copy, PartialEq)]
enum Charted {
    Value(ConstraintId),
    Curve(Curve),
}

/// Whose number is charted. `None` is the motor itself.
type Subject = Option<Measured>;

#[derive(Default)]
pub struct Chart {
    subject: Option<Subject>,
    /// `None` is a dimension's own value.
    order: Option<Order>,
    /// By what is charted, and by the state of a drag that stretches bars.
    readings: Derived<(Charted, Option<u64>), Vec<Option<f64>>>,
}

impl Charted {
    /// For each frame, where it has a value.
    fn readings(self, analysis: &Analysis, motion: &Motion, watch: &Watch) -> Vec<Option<f64>> {
        match self {
            Self::Value(id) => {
                motion.readings(&analysis.sketch, &[id], Sketch::label_value).concat().into_iter().map(Some).collect()
            }
            Self::Curve(curve) => {
                let sense = motor_sense(&analysis.sketch);
                let read = |speeds: Speeds, posed: &Sketch| speeds.labelled(posed, sense).read(curve);
                Kinematics::along(analysis, motion, read, watch)
            }
        }
    }

    fn meaning(self) -> &'static str {
        match self {
            Self::Value(_) => "",
            Self::Curve(Curve::Effort) => "It holds the loads, and is positive towards the motor's greater values.",
            Self::Curve(Curve::Rate(_, Order::Advantage)) => {
                "That is the force or torque there, divided by the motor's."
            }
            Self::Curve(_) => "The motor runs steadily at a rate of 1, with angles in radians.",
        }
    }

    /// The size beyond which readings are left off the chart.
    fn limit(self, readings: &[Option<f64>]) -> f64 {
        let mut sizes = Vec::from_iter(readings.iter().flatten().map(|value| value.abs()).filter(|&size| size > 0.0));
        sizes.sort_by(f64::total_cmp);
        let usual = sizes.get(sizes.len() / 2).filter(|_| matches!(self, Self::Curve(_)));
        usual.map_or(f64::INFINITY, |usual| to_figures(HEADROOM * usual, 2))
    }
}

impl Chart {
    pub fn forget(&mut self) {
        self.readings = Derived::default();
    }

    fn choice(&mut self, ui: &mut Ui, captions: Captions, shows_forces: bool) -> Option<Charted> {
        let sketch = captions.sketch;
        let name = |subject: Subject| match subject {
            Some(Measured::Dimension(id)) => printable(&captions.phrase(sketch.constraint(id))),
            Some(Measured::Point(id)) => printable(&format!("point {}", captions.name(id))),
            None => Curve::Effort.heading(sketch),
        };
        let mut subjects = Vec::from_iter(sketch.traces.iter().map(|&id| Some(Measured::Point(id))));
        subjects.extend(sketch.references().map(|id| Some(Measured::Dimension(id))));
        // The last is shown until another is chosen.
        if !sketch.loads.is_empty() {
            subjects.insert(if shows_forces { subjects.len() } else { 0 }, None);
        }
        let mut subject = self.subject.filter(|chosen| subjects.contains(chosen)).or(subjects.last().copied())?;
        let choices =
            egui::ComboBox::from_label("Chart").selected_text(name(subject)).width(ui.available_width() - 60.0);
        choices.show_ui(ui, |ui| {
            for &other in &subjects {
                if ui.selectable_value(&mut subject, other, name(other)).clicked() {
                    self.subject = Some(other);
                }
            }
        });
        let Some(measured) = subject else { return Some(Charted::Curve(Curve::Effort)) };
        let charted = |order: Option<Order>| match (order, measured) {
            (None, Measured::Dimension(id)) => Charted::Value(id),
            _ => Charted::Curve(Curve::Rate(measured, order.unwrap_or(Order::Speed))),
        };
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 1.0;
            ui.spacing_mut().button_padding.x = 5.0;
            let value = matches!(measured, Measured::Dimension(_)).then_some(None);
            for order in value.into_iter().chain(Order::ALL.map(Some)) {
                let label = order.map_or("Value".into(), |order| format!("{order:?}"));
                if ui.selectable_label(charted(order) == charted(self.order), label).clicked() {
                    self.order = order;
                }
            }
        });
        Some(charted(self.order))
    }

    pub fn show(&mut self, ui: &mut Ui, bench: &mut Workbench, motion: &Arc<Motion>, dial: &Dial, now: f64) {
        let sketch = &bench.analysis.sketch;
        let Some(sweep) = &motion.sweep else { return };
        let shows_forces = bench.mechanics.forces().is_some();
        if sketch.references().next().is_none() && bench.editor.chartable().is_none() && !shows_forces {
            ui.weak("Select two points or two bars to chart their distance or angle.");
        }
        let Some(charted) = self.choice(ui, bench.editor.captions(), shows_forces) else { return };
        let prepare = || {
            let (analysis, motion) = (bench.analysis.clone(), motion.clone());
            move |watch: &Watch| charted.readings(&analysis, &motion, watch)
        };
        let Some(readings) =
            awaited(ui, self.readings.get((charted, bench.editor.stretching()), prepare), "Measuring…")
        else {
            return;
        };
        let limit = charted.limit(readings);
        let place = |(&value, reading): (&f64, &Option<f64>)| {
            Some([dial.shown(value), reading.filter(|own| own.abs() <= limit)?])
        };
        let series = Vec::from_iter(sweep.values.iter().zip(readings).map(place));
        let heights = || series.iter().flatten().map(|place| place[1]);
        let (Some(least), Some(most)) = (heights().reduce(f64::min), heights().reduce(f64::max)) else {
            ui.label(match charted {
                Charted::Curve(Curve::Effort) => "The motor cannot hold the loads: they move what it does not drive.",
                _ => "It has no such value: the motor does not determine it, or does not move it.",
            });
            return;
        };
        let quantity = if let Charted::Value(id) = charted { sketch.constraint(id).signature().quantity } else { None };
        let gap = |index: &usize| (dial.shown(sweep.values[*index]) - now).abs();
        let nearest = (0..series.len()).min_by(|a, b| gap(a).total_cmp(&gap(b))).and_then(|index| series[index]);
        let palette = palette(ui);
        let shown = plot(ui, "motion", &[]).height(130.0).show(ui, |plot| {
            // Where the dial or an angle wraps round, the curve starts again.
            let is_near = |a: &Option<[f64; 2]>, b: &Option<[f64; 2]>| {
                a.zip(*b).is_some_and(|(a, b)| {
                    dial.period.is_none_or(|period| (a[0] - b[0]).abs() < period / 2.0)
                        && (quantity != Some(Quantity::Angle) || (a[1] - b[1]).abs() < 180.0)
                })
            };
            for piece in series.chunk_by(is_near) {
                plot.line(
                    Line::new("", Vec::from_iter(piece.iter().flatten().copied()))
                        .color(color(palette.under))
                        .width(2.0),
                );
            }
            for (end, value) in sweep.ends.into_iter().zip([sweep.values[0], sweep.values[sweep.values.len() - 1]]) {
                if end == End::DeadPoint {
                    plot.vline(
                        VLine::new("", dial.shown(value)).color(color(palette.shaky)).style(LineStyle::dashed_dense()),
                    );
                }
            }
            plot.points(Points::new("", Vec::from_iter(nearest)).radius(4.0).color(color(palette.accent)));
        });
        if shown.response.accessible_name("Chart of the motion").hovered()
            && let Charted::Value(id) | Charted::Curve(Curve::Rate(Measured::Dimension(id), _)) = charted
        {
            bench.overlay.light_constraints(&[id]);
        }
        let suffix = quantity.map_or("", Quantity::suffix);
        // An extreme can fall between two frames.
        let [least, most] = [least, most].map(|value| short(to_figures(value, 3) + 0.0));
        let range = match readings.iter().flatten().any(|reading| reading.abs() > limit) {
            true => format!("It soars near a dead point or a toggle, so sizes above {} are left off.", short(limit)),
            false => format!("It runs from about {least}{suffix} to {most}{suffix}."),
        };
        ui.weak(format!("{range} {}", charted.meaning()).trim_end());
    }
}
