//! Editing a sketch. Nothing here knows the toolkit.
//!
//! The [`Editor`] only keeps its parts in step: every change goes into the document, and starts the live analysis
//! anew. The other files with an `impl Editor` route the user's input to those parts, and to
//! plain functions of a sketch.

mod actions;
mod constraining;
mod constructing;
mod constructions;
mod datums;
mod document;
mod drafts;
mod dragging;
mod drawing;
mod entry;
mod exercise;
pub mod figures;
mod gesture;
pub mod handles;
mod handling;
mod job;
mod live;
mod loads;
pub mod measures;
mod mechanisms;
mod modifying;
pub mod picks;
mod placing;
mod recovery;
mod reshaping;
mod selection;
mod shapes;
mod snap;
mod tangency;
#[cfg(test)]
mod tests;
mod tool;
mod values;
mod view;
mod work_plane;

pub use constructions::{Construction, Draft};
pub use document::Document;
pub use entry::{Entry, Readout};
pub use job::{Derived, Latest, Missing};
pub use live::LiveAnalysis;
pub use mechanisms::{pinned_ends, settle, settled};
pub use recovery::{Autosave, Orphan};
pub use selection::Selection;
pub use shapes::Style;
pub use snap::Snap;
pub use tool::{Field, Hand, Modification, Tool};
pub use values::sorry;
pub use view::View;
pub use work_plane::{Facing, WorkPlane};

use crate::api::LiveSketch;
use crate::engine::analysis::Analysis;
use crate::model::sketch::{Captions, ConstraintId, Sketch};
use gesture::Gesture;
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
    pub live: LiveAnalysis,
    pub view: View,
    pub selection: Selection,
    /// For the status line, until the next thing is done.
    pub message: Option<String>,
    pub polygon_sides: usize,
    /// Of the next pattern, unless one is typed.
    pub pattern_count: usize,
    /// The dimension of the newest fillet or chamfer.
    last_corner: Option<(Style, ConstraintId)>,
    /// The last undo step only added a datum, so that it could be picked.
    has_provisional_datum: bool,
    /// The last undo step has not been held against the rules of an exercise.
    is_unchecked: bool,
    hand: Hand,
    gesture: Option<Gesture>,
    carried: Option<dragging::Carried>,
    unfinished: Option<constraining::Unfinished>,
}

/// What the status line should say of a new analysis, if anything.
fn news(Analysis { sketch, solved, .. }: &Analysis) -> Option<String> {
    let Some(&unmet) = solved.outcome.unmet.last() else { return solved.notices.first().cloned() };
    let what = Captions { sketch, points_on: &sketch.points_on() }.listed(unmet);
    Some(format!("Could not meet \"{what}\". The drawing stays as it was, and the panel says why."))
}

impl Editor {
    pub fn new(document: Document, size: [f64; 2]) -> Self {
        let mut editor = Self {
            view: View::opening(document.sketch(), size),
            document,
            live: LiveAnalysis::default(),
            selection: Selection::default(),
            message: None,
            polygon_sides: 6,
            pattern_count: 4,
            last_corner: None,
            has_provisional_datum: false,
            is_unchecked: false,
            hand: Hand::holding(Tool::Select),
            gesture: None,
            carried: None,
            unfinished: None,
        };
        editor.analyse();
        editor
    }

    pub fn sketch(&self) -> &Sketch {
        self.document.sketch()
    }

    pub fn captions(&self) -> Captions<'_> {
        Captions { sketch: self.sketch(), points_on: self.document.points_on() }
    }

    pub fn analysis(&self) -> Option<&Arc<Analysis>> {
        self.live.result().ok()
    }

    /// Makes a change as one undo step.
    pub fn edit<T>(&mut self, change: impl FnOnce(&mut Sketch) -> T) -> T {
        let goes_on = std::mem::take(&mut self.has_provisional_datum);
        self.edit_in_step(goes_on, change)
    }

    /// If it `goes_on`, the change is part of the last undo step.
    pub fn edit_in_step<T>(&mut self, goes_on: bool, change: impl FnOnce(&mut Sketch) -> T) -> T {
        self.release();
        let sketch = if goes_on { self.document.reopen_step() } else { self.document.begin_step() };
        let result = change(sketch);
        self.is_unchecked = true;
        let releases_a_pattern = sketch.release_unlike_patterns();
        self.analyse();
        if releases_a_pattern {
            self.message =
                Some("The instances of the pattern now differ, so its count can no longer be changed.".into());
        }
        result
    }

    /// The same for a change that leaves the constraints and their values alone.
    pub fn touch_up(&mut self, change: impl FnOnce(&mut Sketch)) {
        self.release();
        self.has_provisional_datum = false;
        change(self.document.begin_step());
        self.is_unchecked = true;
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
        self.has_provisional_datum = false;
        step(&mut self.document);
        self.is_unchecked = false;
        self.hand.forget_clicks();
        self.analyse();
        if self.is_modifying() {
            self.begin_modifying();
        }
    }

    /// Ends a drag, all of which is one undo step.
    pub fn release(&mut self) {
        // What a constraint's tool only moved is no pick.
        if self.gesture.as_ref().is_some_and(Gesture::has_moved) && self.hand.tool != Tool::Select {
            self.selection.clear();
        }
        self.is_unchecked |= self.gesture.as_ref().is_some_and(Gesture::has_moved);
        match self.gesture.take().filter(Gesture::has_moved) {
            Some(gesture) if gesture.changes_values() || self.sketch().has_reversed_segment() => self.analyse(),
            Some(_) => self.keep_verdicts(),
            None => {}
        }
    }

    fn analyse(&mut self) {
        self.document.keep_patch_sizes();
        self.selection.keep_what_exists(self.document.sketch());
        self.live.restart(self.document.sketch(), LiveSketch::update);
        self.collect_if_quick();
    }

    fn keep_verdicts(&mut self) {
        if !self.live.keep_verdicts(self.document.sketch()) {
            return self.analyse();
        }

        self.collect_if_quick();
    }

    fn collect_if_quick(&mut self) {
        self.message = None;
        self.collect(if self.sketch().objects.len() <= SMALL { WAIT_FOR_SMALL } else { WAIT_FOR_LARGE });
    }

    /// Takes in the analysis if it is ready within `patience`, and nothing is being dragged.
    pub fn collect(&mut self, patience: Duration) {
        if self.gesture.is_some() {
            return;
        }
        let had_verdicts = self.analysis().is_some();
        match self.live.wait(patience) {
            Some(Ok(analysis)) => {
                if !had_verdicts {
                    self.message = news(&analysis).or(self.message.take());
                }
                self.document.settle(&analysis.sketch);
            }
            Some(Err(_)) => {
                self.message = Some("The analysis failed. The sketch is unharmed, and can be saved.".into())
            }
            None => {}
        }
    }
}
