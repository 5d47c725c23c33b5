//! The questions and messages that can be open, one at a time.

use super::chooser::Chooser;
use super::export_form::ExportForm;
use super::gallery::Gallery;
use super::graph_form::GraphForm;
use super::intent::{Intent, Purpose};
use super::layer_form::LayerForm;
use super::marks::Marker;
use super::notes::Notes;
use super::search::Search;
use crate::model::sketch::{ConstraintId, ObjectId};
use crate::numeric::Vec3;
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
    Export(ExportForm),
    Graph(GraphForm),
    Layers(LayerForm),
    /// Since an import, one a line.
    Changes(Vec<String>),
    /// Two places of the picture were clicked.
    PictureScale {
        ends: [Vec3; 2],
        text: String,
        goes_to_origin: bool,
        refusal: Option<String>,
    },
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
    Marking(Marker),
    Search(Search),
    Shortcuts,
}
