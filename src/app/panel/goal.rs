//! An exercise's goal, checked as the sketch changes.

use super::Workbench;
use crate::app::commands::Command;
use crate::app::paint::color;
use crate::app::theme::palette;
use crate::app::widgets::{awaited, card};
use crate::editor::Derived;
use crate::engine::analysis::GoalReport;
use crate::engine::analysis::words::count;
use crate::formats::printable;
use crate::model::sketch::{Goal, Means};
use crate::numeric::Watch;
use eframe::egui::{self, RichText, Ui};
use lucide_icons::Icon;

/// In letters.
const LONGEST_UNBROKEN: usize = 40;

/// What an answer may not do, if that is more than usual.
fn rules(ui: &mut Ui, goal: &Goal) {
    let kept = [(goal.kept_objects.len(), "object"), (goal.kept_constraints.len(), "constraint")];
    let kept =
        Vec::from_iter(kept.into_iter().filter(|&(number, _)| number > 0).map(|(number, noun)| count(number, noun)));
    if !kept.is_empty() {
        ui.weak(format!("{} must stay.", kept.join(" and ")));
    }
    if goal.limits_tools() {
        let (allowed, others): (Vec<_>, Vec<_>) = Means::ALL.into_iter().partition(|&means| goal.allows(means));
        let list = |all: &[Means]| Vec::from_iter(all.iter().map(|means| means.action())).join("; ");
        ui.weak(match allowed.len() {
            0 => "Nothing may be added.".into(),
            few if few <= others.len() => format!("Allowed: {}.", list(&allowed)),
            _ => format!("Not allowed: {}.", list(&others)),
        });
    }
}

/// What stands in for the whole panel while the verdict is hidden. Gives the command that shows it, if that is asked for.
pub fn hidden(ui: &mut Ui, goal: Option<&Goal>, awaits_a_check: bool) -> Option<Command> {
    ui.label(RichText::new("The verdict is hidden").size(18.0));
    if let Some(goal) = goal {
        card(ui, None, |ui| {
            ui.label(format!("Goal: {}", printable(&goal.text)));
            rules(ui, goal);
        });
    }
    let button = ui.button(if awaits_a_check { "Check my answer" } else { "Show the verdict" });
    button.on_hover_text("Or press F8.").clicked().then_some(Command::Verdict)
}

#[derive(Default)]
pub struct Exercise {
    report: Derived<(), Option<GoalReport>>,
}

impl Exercise {
    pub fn show(&mut self, ui: &mut Ui, bench: &Workbench) {
        let (analysis, exercise) = (bench.analysis.clone(), bench.exercise.clone());
        if exercise.is_some() {
            ui.weak("By the teacher's file:");
        } else if analysis.sketch.goal.is_none() {
            return;
        }
        let judge =
            move |watch: &Watch| GoalReport::against(exercise.as_deref().unwrap_or(&analysis.sketch), &analysis, watch);
        let report = self.report.get((), || judge);
        let Some(Some(GoalReport { text, met, checks })) = awaited(ui, report, "Checking the goal…") else { return };
        let palette = palette(ui);
        let [done, open] = [palette.well, palette.faint].map(color);
        card(ui, met.then_some(done), |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            let lead = if *met { "Goal met" } else { "Goal" };
            let line = RichText::new(format!("{lead}: {}", printable(text)));
            ui.label(if *met { line.color(done) } else { line });
            ui.horizontal_wrapped(|ui| {
                ui.spacing_mut().interact_size.y = 0.0;
                for check in checks {
                    let (icon, tint) = if check.met { (Icon::CircleCheck, done) } else { (Icon::Circle, open) };
                    let line = RichText::new(format!("{} {}", icon.unicode(), printable(&check.text))).small();
                    // A broken rule can be longer than the panel is wide.
                    let label = egui::Label::new(line.color(tint));
                    ui.add(if check.text.len() > LONGEST_UNBROKEN { label.wrap() } else { label.extend() });
                }
            });
            bench.exercise.as_deref().unwrap_or(&bench.analysis.sketch).goal.iter().for_each(|goal| rules(ui, goal));
        });
    }
}
