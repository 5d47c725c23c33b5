//! Marks a folder of answers in the background, and makes a course of them.

use super::course::Course;
use super::widgets::awaited;
use crate::api::Marking;
use crate::editor::Derived;
use crate::formats::{Error, printable};
use crate::model::sketch::Sketch;
use crate::numeric::Watch;
use eframe::egui::Ui;
use std::path::PathBuf;
use std::sync::Arc;

pub struct Marker {
    exercise: Arc<Sketch>,
    folder: PathBuf,
    marking: Derived<(), Result<Marking, Error>>,
}

impl Marker {
    pub fn new(exercise: Arc<Sketch>, folder: PathBuf) -> Self {
        Self { exercise, folder, marking: Derived::default() }
    }

    /// Gives the answers, once they are marked.
    pub fn show(&mut self, ui: &mut Ui) -> Option<Course> {
        ui.heading("Marks");
        let work = || {
            let (exercise, folder) = (self.exercise.clone(), self.folder.clone());
            move |watch: &Watch| Marking::of(&exercise, &folder, watch)
        };
        let trouble = match awaited(ui, self.marking.get((), work), "Marking the answers…")? {
            Ok(marking) if marking.answers.is_empty() => {
                format!("{}: the folder holds no .ron sketch", self.folder.display())
            }
            Ok(marking) => return Some(Course::of_answers(self.exercise.clone(), marking.clone())),
            Err(error) => error.to_string(),
        };
        ui.label(printable(&trouble));
        None
    }
}
