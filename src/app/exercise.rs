//! What an exercise, or a teacher who lets the class guess, keeps from view and out of reach.

use super::App;
use super::commands::Command;
use crate::editor::{Refusal, Tool};
use crate::formats::Format;
use crate::model::sketch::{ConstraintKind, Means, Sketch};
use std::sync::Arc;

/// What an exercise must allow for the command to be of use.
fn means_of(command: Command) -> Option<Means> {
    Some(match command {
        Command::Use(Tool::Point) | Command::Apex => Means::Points,
        Command::Use(Tool::Bar) => Means::Bars,
        Command::Use(Tool::Select | Tool::Load) => return None,
        Command::Use(_) => Means::Curves,
        Command::Constrain(ConstraintKind::Fixed) | Command::Roller => Means::Supports,
        Command::Constrain(kind) if kind.signature().quantity.is_some() => Means::Dimensions,
        Command::Constrain(_) => Means::Constraints,
        Command::Infer | Command::MakeRigid | Command::RemoveRedundancy | Command::Triangulate => Means::Repairs,
        _ => return None,
    })
}

/// Even whether it can run would give the verdict away.
fn shows_the_verdict(command: Command) -> bool {
    matches!(
        command,
        Command::Play
            | Command::MakeRigid
            | Command::RemoveRedundancy
            | Command::Forces
            | Command::ExportFigure
            | Command::ExportAnimation
            | Command::Export(Format::Svg | Format::Png | Format::Tikz | Format::Forces | Format::Traces)
    )
}

impl App {
    /// The teacher's file, if the open sketch is one of the answers that are being marked by it.
    pub(super) fn marked_by(&self) -> Option<&Arc<Sketch>> {
        self.lesson.as_ref()?.course.marks.as_ref().map(|marks| &marks.exercise)
    }

    pub(super) fn awaits_a_check(&self) -> bool {
        let is_hidden = self.editor.sketch().goal.as_ref().is_some_and(|goal| goal.hides_verdict);
        is_hidden && self.checked != Some(self.editor.document.serial()) && self.marked_by().is_none()
    }

    pub(super) fn hides_verdict(&self) -> bool {
        self.lecture.is_guessing || self.awaits_a_check()
    }

    /// Shows the verdict if it is hidden, and otherwise hides it for a class.
    pub(super) fn toggle_verdict(&mut self) {
        self.lecture.is_guessing = !self.hides_verdict();
        self.checked = Some(self.editor.document.serial());
        self.player.stop();
    }

    pub(super) fn refusal_by_exercise(&self, command: Command) -> Option<Refusal> {
        let is_revealing = shows_the_verdict(command) && self.hides_verdict();
        let forbidden = means_of(command).and_then(|means| self.editor.forbids(means));
        forbidden.or(is_revealing.then(|| "That would show the verdict, which is hidden. F8 shows it.".into()))
    }
}
