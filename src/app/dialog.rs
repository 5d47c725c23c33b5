//! The questions and messages that can be open, one at a time.

use super::chooser::Chooser;
use super::gallery::Gallery;
use super::graph_form::GraphForm;
use super::intent::{Intent, Purpose};
use super::notes::Notes;
use super::search::Search;
use crate::model::sketch::{ConstraintId, ObjectId};
use std::path::PathBuf;

pub enum Dialog {
    Unsaved(Intent),
    Replace {
        path: PathBuf,
        purpose: Purpose,
        /// Goes on from the file's name.
        why: &'static str,
    },
    /// Stands in for the system's file dialog where there is none.
    Path {
        purpose: Purpose,
        text: String,
        is_new: bool,
    },
    /// An export of a tangled outline.
    Tangled(Purpose),
    Graph(GraphForm),
    Message(&'static str, Vec<String>),
    Notes(Notes),
    /// A length between two pins was given this text.
    MovePin {
        dimension: ConstraintId,
        pins: [ObjectId; 2],
        text: String,
    },
    Sketches(Chooser),
    Gallery(Gallery),
    Search(Search),
    Shortcuts,
}
