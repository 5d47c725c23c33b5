//! Editing a sketch: the document, the selection, the tools, and the analysis that follows every change.
//! Nothing here knows the toolkit.

mod actions;
mod constrain;
mod document;
mod drawing;
mod gesture;
mod job;
pub mod picks;
mod recovery;
mod selection;
mod snap;
#[cfg(test)]
mod tests;
mod tool;
mod value;
mod work_plane;

pub use document::Document;
pub use job::Derived;
pub use recovery::{Autosave, Orphan};
pub use selection::Selection;
pub use snap::Snap;
pub use tool::Tool;
pub use work_plane::{Facing, WorkPlane};

use crate::analysis::Analysis;
use crate::scene::{Camera, Styling};
use crate::sketch::Sketch;
use job::Job;
use std::sync::Arc;
use std::time::Duration;

/// The frame waits for the analysis of a sketch up to this size, so that it is recoloured with the edit.
const SMALL: usize = 400;
const WAIT_FOR_SMALL: Duration = Duration::from_millis(400);
const WAIT_FOR_LARGE: Duration = Duration::from_millis(12);

/// Why something cannot be done, for the status line.
pub type Refusal = String;

pub struct Editor {
    pub document: Document,
    pub camera: Camera,
    pub selection: Selection,
    pub work_plane: WorkPlane,
    pub styling: Styling,
    /// For the status line, until the next thing is done.
    pub message: Option<String>,
    /// Goes up with every change. Whatever was derived from an earlier revision is stale.
    pub revision: u64,
    tool: Tool,
    /// The tool's last click, while it waits for the next.
    start: Option<Snap>,
    /// Always of the present constraints, or nothing.
    analysis: Option<Arc<Analysis>>,
    job: Option<Job<Analysis>>,
    gesture: Option<gesture::Gesture>,
}

impl Editor {
    pub fn new(document: Document, size: [f64; 2]) -> Self {
        let mut editor = Self {
            camera: Camera::opening(document.sketch(), size),
            document,
            selection: Selection::default(),
            work_plane: WorkPlane::default(),
            styling: Styling::default(),
            message: None,
            revision: 0,
            tool: Tool::Select,
            start: None,
            analysis: None,
            job: None,
            gesture: None,
        };
        editor.analyse();
        editor
    }

    pub fn sketch(&self) -> &Sketch {
        self.document.sketch()
    }

    pub fn analysis(&self) -> Option<&Arc<Analysis>> {
        self.analysis.as_ref()
    }

    pub fn is_busy(&self) -> bool {
        self.job.is_some()
    }

    /// Makes a change as one undo step.
    pub fn edit<T>(&mut self, change: impl FnOnce(&mut Sketch) -> T) -> T {
        self.release();
        let result = change(self.document.begin_step());
        self.analyse();
        result
    }

    /// The same for a change that leaves the constraints and their values alone.
    pub fn touch_up(&mut self, change: impl FnOnce(&mut Sketch)) {
        self.release();
        change(self.document.begin_step());
        self.keep_verdicts();
    }

    pub fn undo(&mut self) {
        self.travel(Document::undo);
    }

    pub fn redo(&mut self) {
        self.travel(Document::redo);
    }

    fn travel(&mut self, step: fn(&mut Document)) {
        self.release();
        step(&mut self.document);
        self.start = None;
        self.analyse();
    }

    fn analyse(&mut self) {
        let sketch = self.sketch().clone();
        self.selection.keep_what_exists(&sketch);
        (self.analysis, self.styling) = (None, Styling::plain(&sketch));
        self.launch(move || Analysis::new(sketch));
    }

    /// Only whether the position is singular can have changed.
    fn keep_verdicts(&mut self) {
        let Some(old) = &self.analysis else { return self.analyse() };
        let (solved, rigidity) = (old.solved.clone(), old.rigidity.clone());
        let moved = Arc::new(Analysis { sketch: self.sketch().clone(), solved, rigidity, singular: false });
        self.analysis = Some(moved.clone());
        self.document.settle(None);
        self.launch(move || Analysis { singular: moved.solved.is_singular(&moved.sketch), ..(*moved).clone() });
    }

    fn launch(&mut self, work: impl FnOnce() -> Analysis + Send + 'static) {
        (self.revision, self.message) = (self.revision + 1, None);
        self.job = Some(Job::start(work));
        self.collect(if self.sketch().objects.len() <= SMALL { WAIT_FOR_SMALL } else { WAIT_FOR_LARGE });
    }

    /// Takes in the analysis if it is ready within `patience`.
    pub fn collect(&mut self, patience: Duration) {
        let Some(result) = self.job.as_ref().filter(|_| self.gesture.is_none()).and_then(|job| job.wait(patience))
        else {
            return;
        };
        self.job = None;
        let Ok(analysis) = result else {
            self.message = Some("The analysis failed. The sketch is unharmed, and can be saved.".into());
            return;
        };
        if self.analysis.is_none() {
            let unmet = analysis
                .solved
                .outcome
                .unmet
                .last()
                .map(|&id| analysis.sketch.describe(analysis.sketch.constraint(id)));
            let unmet = unmet.map(|what| {
                format!("Cannot meet \"{what}\". The last good drawing stays; the panel shows what clashes.")
            });
            self.message = unmet.or(analysis.solved.notices.first().cloned()).or(self.message.take());
        }
        self.document.settle(Some(&analysis.sketch));
        self.styling = Styling::new(&analysis);
        self.analysis = Some(Arc::new(analysis));
        self.revision += 1;
    }
}
