//! The form for what is shown with a sketch: its title, notes, goal and view.

use crate::editor::Selection;
use crate::model::sketch::{Check, ConstraintId, Goal, Means, ObjectId, Sketch, View};
use eframe::egui::{self, Ui};
use std::collections::BTreeSet;
use std::mem::discriminant;

struct Condition {
    check: Check,
    is_wanted: bool,
}

struct Kept {
    label: &'static str,
    objects: BTreeSet<ObjectId>,
    constraints: BTreeSet<ConstraintId>,
}

pub struct Notes {
    title: String,
    notes: String,
    /// Its checks and what it keeps are filled in from the next two at the end.
    goal: Goal,
    conditions: Vec<Condition>,
    /// The choices of what must stay, and the index of the one that is chosen.
    kept: (Vec<Kept>, usize),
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

fn choices_to_keep(sketch: &Sketch, goal: &Goal, selection: &Selection) -> (Vec<Kept>, usize) {
    let kept = |label, objects: &[ObjectId], constraints: &[ConstraintId]| Kept {
        label,
        objects: objects.iter().copied().collect(),
        constraints: constraints.iter().copied().collect(),
    };
    let mut choices = vec![
        kept("Nothing", &[], &[]),
        kept("The objects", sketch.objects.ids(), &[]),
        kept("Everything", sketch.objects.ids(), sketch.constraints.ids()),
    ];
    choices.extend(
        (!selection.is_empty()).then(|| kept("The selection", &selection.involved(sketch), &selection.constraints())),
    );
    let own =
        Kept { label: "As before", objects: goal.kept_objects.clone(), constraints: goal.kept_constraints.clone() };
    let chosen = choices
        .iter()
        .position(|one| (&one.objects, &one.constraints) == (&own.objects, &own.constraints))
        .unwrap_or(choices.len());
    choices.extend((chosen == choices.len()).then_some(own));
    (choices, chosen)
}

impl Notes {
    pub fn of(sketch: &Sketch, selection: &Selection) -> Self {
        let goal = sketch.goal.clone().unwrap_or_default();
        let checks = &goal.checks;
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
            conditions: stated.chain(others.map(|check| Condition { check, is_wanted: false })).collect(),
            kept: choices_to_keep(sketch, &goal, selection),
            goal,
            keeps_view: sketch.view.is_some(),
        }
    }

    fn checks(&self) -> Vec<Check> {
        self.conditions.iter().filter(|condition| condition.is_wanted).map(|condition| condition.check).collect()
    }

    /// A goal with no condition could not be kept.
    pub fn is_whole(&self) -> bool {
        self.goal.text.trim().is_empty() || !self.checks().is_empty()
    }

    fn rules(&mut self, ui: &mut Ui) {
        ui.horizontal_wrapped(|ui| {
            ui.weak("Must stay:");
            self.kept
                .0
                .iter()
                .enumerate()
                .for_each(|(index, one)| _ = ui.radio_value(&mut self.kept.1, index, one.label));
        });
        ui.horizontal_wrapped(|ui| {
            ui.weak("Tools:");
            for means in Means::ALL {
                if ui
                    .selectable_label(self.goal.allows(means), format!("{means:?}"))
                    .on_hover_text(format!("Allows {}.", means.action()))
                    .clicked()
                    && !self.goal.tools.remove(&means)
                {
                    self.goal.tools.insert(means);
                }
            }
        });
        ui.checkbox(&mut self.goal.hides_verdict, "Hide the verdict until a check is asked for");
    }

    pub fn show(&mut self, ui: &mut Ui) {
        ui.heading("Title, notes and goal");
        let line = |text, hint| egui::TextEdit::singleline(text).hint_text(hint).desired_width(f32::INFINITY);
        ui.add(line(&mut self.title, "Title")).accessible_name("Title");
        let notes = egui::TextEdit::multiline(&mut self.notes).hint_text("What to see, and something to try");
        let notes = notes.desired_rows(4).desired_width(f32::INFINITY);
        egui::ScrollArea::vertical().max_height(110.0).show(ui, |ui| ui.add(notes).accessible_name("Notes"));
        ui.weak("A goal makes it an exercise:");
        ui.add(line(&mut self.goal.text, "Such as: Make it rigid with two bars")).accessible_name("Goal");
        if !self.goal.text.trim().is_empty() || !self.checks().is_empty() {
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
            self.rules(ui);
        }
        ui.checkbox(&mut self.keeps_view, "Open with the present view");
    }

    pub fn apply(&self, sketch: &mut Sketch, view: View) {
        let checks = self.checks();
        sketch.title.clone_from(&self.title);
        sketch.notes.clone_from(&self.notes);
        let Kept { objects, constraints, .. } = &self.kept.0[self.kept.1];
        let (kept_objects, kept_constraints) = (objects.clone(), constraints.clone());
        sketch.goal =
            (!checks.is_empty()).then(|| Goal { checks, kept_objects, kept_constraints, ..self.goal.clone() });
        sketch.view = self.keeps_view.then_some(view);
    }
}
