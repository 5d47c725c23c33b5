//! The menu of a right click: what fits the selection, or else the canvas.

use super::App;
use super::commands::{Command, Menu, TABLE};
use crate::editor::{Construction, Tool, picks};
use crate::model::geometry::Dimension;
use crate::model::sketch::ConstraintKind;
use eframe::egui::Ui;

const FOR_THE_CANVAS: [&[Command]; 4] = [
    &[
        Command::Use(Tool::Segment),
        Command::Use(Tool::Rectangle),
        Command::Use(Tool::Circle),
        Command::Use(Tool::Bar),
        Command::Use(Tool::Plane),
        Command::Constrain(ConstraintKind::Distance),
    ],
    &[Command::Play, Command::Infer, Command::MakeRigid, Command::RemoveRedundancy],
    &[Command::Undo, Command::Paste, Command::SelectAll],
    &[Command::Fit, Command::Names, Command::Badges],
];
const FOR_THE_SELECTION: [&[Command]; 2] = [
    &[
        Command::Use(Tool::Construct(Construction::Offset)),
        Command::Use(Tool::Construct(Construction::Angled)),
        Command::Use(Tool::Construct(Construction::Square)),
        Command::Use(Tool::Construct(Construction::Meeting)),
        Command::Roller,
        Command::Use(Tool::Load),
        Command::Apex,
        Command::Drive,
        Command::Trace,
        Command::Chart,
        Command::Flip,
        Command::MoveWorkPlane,
    ],
    &[Command::EditValue, Command::Reference, Command::Rename, Command::Construction, Command::Copy, Command::Delete],
];
/// Dimension, Horizontal, Vertical and Equal length stand for these.
const STOOD_FOR: [ConstraintKind; 5] = {
    use ConstraintKind::*;
    [DistanceX, DistanceY, SameX, SameY, EqualRadius]
};

impl App {
    fn fitting_constraints(&self) -> Vec<Command> {
        let sketch = self.editor.sketch();
        let is_flat = sketch.dimension == Dimension::Two;
        let fits =
            |kind| picks::suit(kind, sketch, self.editor.selection.items()) && !(is_flat && STOOD_FOR.contains(&kind));
        let all = TABLE.iter().map(|entry| entry.command);
        all.filter(|&command| matches!(command, Command::Constrain(kind) if fits(kind))).collect()
    }

    pub(super) fn context_menu(&mut self, ui: &mut Ui) {
        let constraints = self.fitting_constraints();
        let groups = match self.editor.selection.is_empty() {
            true => FOR_THE_CANVAS.to_vec(),
            false => [&[&constraints[..]], &FOR_THE_SELECTION[..]].concat(),
        };
        let mut needs_rule = false;
        for group in groups {
            let entries = group.iter().filter_map(|command| command.entry());
            let fits = |command| match command {
                Command::Use(Tool::Construct(one)) => {
                    one.has_all_it_takes(self.editor.sketch(), self.editor.selection.items())
                }
                Command::Use(Tool::Load) => !self.editor.selected_places().is_empty(),
                _ => true,
            };
            let possible: Vec<_> =
                entries.filter(|entry| self.refusal(entry.command).is_none() && fits(entry.command)).collect();
            if !possible.is_empty() && std::mem::replace(&mut needs_rule, true) {
                ui.separator();
            }
            for entry in possible {
                self.menu_item(ui, entry);
            }
        }
        let sketch = self.editor.sketch();
        if sketch.dimension == Dimension::Two && !self.editor.selection.geometry(sketch).is_empty() {
            ui.separator();
            ui.menu_button("Modify", |ui| self.menu(ui, Menu::Modify));
        }
    }
}
