//! Writes an animation in the background, since a GIF takes some seconds.

use super::App;
use super::dialog::Dialog;
use crate::api::steps::Subject;
use crate::api::write_animation;
use crate::editor::{Derived, Missing};
use crate::formats::{Error, ExportOptions};
use crate::model::sketch::Sketch;
use crate::numeric::Watch;
use eframe::egui;
use std::path::{Path, PathBuf};
use std::time::Duration;

pub struct Writing {
    sketch: Sketch,
    path: PathBuf,
    subject: Subject,
    options: ExportOptions,
    notices: Derived<(), Result<Vec<String>, Error>>,
}

impl App {
    /// The algorithm that is being stepped through, or else the motion that Space would play.
    pub(super) fn animated(&self) -> Subject {
        self.panel.subject().unwrap_or_else(|| self.player.subject(&self.editor))
    }

    pub(super) fn begin_animation(&mut self, path: &Path, options: ExportOptions) {
        let mut sketch = self.editor.sketch().clone();
        sketch.view = Some(self.editor.view.camera.view());
        self.animation =
            Some(Writing { sketch, path: path.into(), subject: self.animated(), options, notices: Derived::default() });
    }

    pub(super) fn await_animation(&mut self, context: &egui::Context) {
        let Some(Writing { sketch, path, subject, options, notices }) = &mut self.animation else { return };
        let work = || {
            let (sketch, path, subject, options) = (sketch.clone(), path.clone(), subject.clone(), *options);
            move |watch: &Watch| write_animation(&sketch, &path, &subject, options, watch)
        };
        let failure = match notices.get((), work) {
            Err(Missing::Working) => {
                self.editor.message = Some(format!("Writing {}…", path.display()));
                return context.request_repaint_after(Duration::from_millis(100));
            }
            // A question that is open must be answered first.
            _ if self.dialog.is_some() => return,
            Ok(Ok(notices)) => {
                self.dialog = (!notices.is_empty()).then(|| Dialog::Message("About this export", notices.clone()));
                None
            }
            Ok(Err(error)) => Some(error.to_string()),
            Err(Missing::Failed(failure)) => Some(failure.cause),
        };
        self.editor.message = failure.is_none().then(|| format!("Wrote {}", path.display()));
        if let Some(cause) = failure {
            self.dialog = Some(Dialog::Message("Nothing was written", vec![cause]));
        }
        self.animation = None;
        context.request_repaint();
    }
}
