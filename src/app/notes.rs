//! The form for what is shown with a sketch: its title, notes, goal and view.

use crate::model::sketch::{Check, Goal, Sketch, View};
use eframe::egui::{self, Ui};
use std::mem::discriminant;

struct Condition {
    check: Check,
    is_wanted: bool,
}

pub struct Notes {
    title: String,
    notes: String,
    goal: String,
    conditions: Vec<Condition>,
    keeps_view: bool,
}

/// Its name, and the number that it asks for.
fn field(check: &mut Check) -> (&'static str, Option<&mut usize>) {
    match check {
        Check::Rigid => ("Rigid as drawn", None),
        Check::RedundantlyRigid => ("Redundantly rigid", None),
        Check::GloballyRigid => ("Globally rigid", None),
        Check::Motions(number) => ("Motions", Some(number)),
        Check::Redundancy(number) => ("Redundancy", Some(number)),
        Check::Objects(number) => ("Objects", Some(number)),
        Check::Bars(number) => ("Bars", Some(number)),
        Check::Constraints(number) => ("Constraints", Some(number)),
    }
}

impl Notes {
    pub fn of(sketch: &Sketch) -> Self {
        let Goal { text, checks, .. } = sketch.goal.clone().unwrap_or_default();
        let offered = [
            Check::Rigid,
            Check::RedundantlyRigid,
            Check::GloballyRigid,
            Check::Motions(1),
            Check::Redundancy(0),
            Check::Objects(sketch.objects.len()),
            Check::Bars(sketch.bars().count()),
            Check::Constraints(sketch.constraints.len()),
        ];
        let others = offered.into_iter().filter(|one| checks.iter().all(|own| discriminant(own) != discriminant(one)));
        let stated = checks.iter().map(|&check| Condition { check, is_wanted: true });
        Self {
            title: sketch.title.clone(),
            notes: sketch.notes.clone(),
            goal: text,
            conditions: stated.chain(others.map(|check| Condition { check, is_wanted: false })).collect(),
            keeps_view: sketch.view.is_some(),
        }
    }

    fn checks(&self) -> Vec<Check> {
        self.conditions.iter().filter(|condition| condition.is_wanted).map(|condition| condition.check).collect()
    }

    /// A goal with no condition could not be kept.
    pub fn is_whole(&self) -> bool {
        self.goal.trim().is_empty() || !self.checks().is_empty()
    }

    pub fn show(&mut self, ui: &mut Ui) {
        ui.heading("Title, notes and goal");
        let line = |text, hint| egui::TextEdit::singleline(text).hint_text(hint).desired_width(f32::INFINITY);
        ui.add(line(&mut self.title, "Title")).accessible_name("Title");
        let notes = egui::TextEdit::multiline(&mut self.notes).hint_text("What to see, and something to try");
        let notes = notes.desired_rows(6).desired_width(f32::INFINITY);
        egui::ScrollArea::vertical().max_height(180.0).show(ui, |ui| ui.add(notes).accessible_name("Notes"));
        ui.weak("A goal makes it an exercise:");
        ui.add(line(&mut self.goal, "Such as: Make it rigid with two bars")).accessible_name("Goal");
        if !self.goal.trim().is_empty() || !self.checks().is_empty() {
            ui.weak(if self.is_whole() {
                "It is met when these hold:"
            } else {
                "Tick what must hold for it to be met:"
            });
            egui::Grid::new("conditions").min_col_width(0.0).show(ui, |ui| {
                for row in self.conditions.chunks_mut(2) {
                    for Condition { check, is_wanted } in row {
                        let (name, number) = field(check);
                        ui.checkbox(is_wanted, name);
                        match number {
                            Some(number) => ui
                                .add_enabled(*is_wanted, egui::DragValue::new(number).speed(0.05))
                                .accessible_name(format!("Number of {}", name.to_lowercase())),
                            None => ui.label(""),
                        };
                        ui.allocate_space(egui::vec2(16.0, 0.0));
                    }
                    ui.end_row();
                }
            });
        }
        ui.checkbox(&mut self.keeps_view, "Open with the present view");
    }

    pub fn apply(&self, sketch: &mut Sketch, view: View) {
        let checks = self.checks();
        sketch.title.clone_from(&self.title);
        sketch.notes.clone_from(&self.notes);
        sketch.goal = (!checks.is_empty()).then(|| Goal { text: self.goal.clone(), checks, ..Goal::default() });
        sketch.view = self.keeps_view.then_some(view);
    }
}
