//! The sketch, its history as snapshots, and the file it belongs to.

use crate::api::{check_overwrite, watched};
use crate::engine::analysis::repair::Tolerance;
use crate::formats::{self, Error, Format, Layer, OpenOptions};
use crate::model::geometry::ObjectKind;
use crate::model::sketch::{Change, LARGEST_NUMBER, PointsOn, Sketch};
use crate::scene::Patches;
use std::cell::OnceCell;
use std::collections::VecDeque;
use std::path::{Path, PathBuf};

/// The oldest snapshots go once all of them hold more objects and constraints than this.
const MOST_REMEMBERED: usize = 6_000_000;

#[derive(Clone)]
struct Snapshot {
    sketch: Sketch,
    /// Tells a state from every other, so that undoing back to the saved one counts as saved.
    serial: u64,
    /// Whether the solver has had its say. A settled snapshot comes back bit for bit.
    is_settled: bool,
}

pub struct Siblings {
    pub path: PathBuf,
    pub names: Vec<String>,
    /// If not, the first was taken.
    pub was_chosen: bool,
}

pub struct Document {
    now: Snapshot,
    past: VecDeque<Snapshot>,
    future: Vec<Snapshot>,
    last_serial: u64,
    saved_serial: Option<u64>,
    /// Where Save writes, and what was there when it was last read or written.
    file: Option<(PathBuf, Vec<u8>)>,
    /// In that file.
    has_comments: bool,
    /// The file that it was read from, of whatever kind, and how.
    source: Option<(PathBuf, OpenOptions)>,
    name: String,
    /// If it is one of several sketches in another tool's file.
    pub siblings: Option<Siblings>,
    /// If it is a drawing of several layers, among which nobody has chosen.
    pub unchosen_layers: Vec<Layer>,
    /// As it came from another tool.
    imported: Option<Sketch>,
    /// Of the present sketch, once it has been asked for.
    points_on: OnceCell<PointsOn>,
}

fn file_name(path: &Path) -> String {
    formats::printable(&path.file_name().unwrap_or(path.as_os_str()).to_string_lossy())
}

impl Document {
    pub fn new(sketch: Sketch, name: &str) -> Self {
        let now = Snapshot { sketch, serial: 0, is_settled: false };
        Self {
            now,
            past: VecDeque::new(),
            future: Vec::new(),
            last_serial: 0,
            saved_serial: Some(0),
            file: None,
            has_comments: false,
            source: None,
            name: name.into(),
            siblings: None,
            unchosen_layers: Vec::new(),
            imported: None,
            points_on: OnceCell::new(),
        }
    }

    /// Also gives the importer's notices. An imported file is never written back to. A drawing's constraints are left for
    /// the window to preview.
    pub fn open(path: &Path, options: OpenOptions) -> Result<(Self, Vec<String>), Error> {
        let bytes = formats::read_bytes(path)?;
        let format = Format::of(path).unwrap_or(Format::Native);
        let as_drawn = OpenOptions { is_as_drawn: options.is_as_drawn || format == Format::Dxf, ..options.clone() };
        let opened =
            watched(|watch| formats::parse(format, &bytes, &as_drawn, watch)).map_err(|error| error.in_file(path))?;
        let file = (format == Format::Native).then(|| (std::path::absolute(path).unwrap_or(path.into()), bytes));
        let saved_serial = options.parameters.is_empty().then_some(0);
        let siblings = (opened.sketches.len() > 1).then(|| Siblings {
            path: path.into(),
            names: opened.sketches,
            was_chosen: options.sketch.is_some(),
        });
        let has_comments = opened.has_comments;
        let unchosen_layers =
            if opened.layers.len() > 1 && options.layers.is_empty() { opened.layers } else { Vec::new() };
        let imported = (format != Format::Native).then(|| opened.sketch.clone());
        let source = Some((path.to_owned(), options));
        Ok((
            Self {
                file,
                has_comments,
                source,
                saved_serial,
                siblings,
                unchosen_layers,
                imported,
                ..Self::new(opened.sketch, &file_name(path))
            },
            opened.notices,
        ))
    }

    /// Unsaved work from a window that was lost. What its file held then is not known, so Save will ask.
    pub fn recovered(sketch: Sketch, path: Option<PathBuf>) -> Self {
        let name = path.as_deref().map_or("Recovered".into(), file_name);
        Self { saved_serial: None, file: path.map(|path| (path, Vec::new())), ..Self::new(sketch, &name) }
    }

    pub fn sketch(&self) -> &Sketch {
        &self.now.sketch
    }

    pub fn points_on(&self) -> &PointsOn {
        self.points_on.get_or_init(|| self.sketch().points_on())
    }

    pub fn serial(&self) -> u64 {
        self.now.serial
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn path(&self) -> Option<&Path> {
        self.file.as_ref().map(|file| file.0.as_path())
    }

    pub fn is_modified(&self) -> bool {
        self.saved_serial != Some(self.now.serial)
    }

    pub fn has_changed_on_disk(&self) -> bool {
        self.file
            .as_ref()
            .is_some_and(|(path, known)| path.exists() && formats::read_bytes(path).ok().as_ref() != Some(known))
    }

    /// The drawing that it was read from, and how, if it was read from one.
    pub fn drawing(&self) -> Option<&(PathBuf, OpenOptions)> {
        self.source.as_ref().filter(|(path, _)| Format::of(path) == Some(Format::Dxf))
    }

    /// How far inferring constraints may move it, unless the user says otherwise.
    pub fn usual_reach(&self) -> f64 {
        match self.drawing() {
            Some((_, options)) => options.tolerance.unwrap_or_else(|| Tolerance::reach_of_a_file(self.sketch())),
            None => Tolerance::reach_by_hand(self.sketch()),
        }
    }

    pub fn is_imported(&self) -> bool {
        self.imported.is_some()
    }

    pub fn changes_since_import(&self) -> Vec<Change> {
        self.imported.as_ref().map(|imported| self.sketch().changes_since(imported)).unwrap_or_default()
    }

    pub fn has_comments(&self) -> bool {
        self.has_comments
    }

    /// Refuses an export that would replace the source with less than it holds.
    pub fn check_export(&self, path: &Path, format: Format) -> Result<(), Error> {
        self.source.as_ref().map_or(Ok(()), |(source, options)| check_overwrite(source, options, path, format))
    }

    pub fn save_as(&mut self, path: &Path) -> Result<(), Error> {
        let bytes = self.sketch().to_ron().into_bytes();
        formats::atomic::write(path, &bytes)?;
        self.file = Some((std::path::absolute(path).unwrap_or(path.into()), bytes));
        self.has_comments = false;
        self.name = file_name(path);
        self.saved_serial = Some(self.now.serial);
        Ok(())
    }

    pub(super) fn begin_step(&mut self) -> &mut Sketch {
        self.past.push_back(self.now.clone());
        self.future.clear();
        let size = |snapshot: &Snapshot| snapshot.sketch.objects.len() + snapshot.sketch.constraints.len();
        while self.past.len() > 1 && self.past.iter().map(size).sum::<usize>() > MOST_REMEMBERED {
            self.past.pop_front();
        }
        self.reopen_step()
    }

    /// A plane with no size of its own goes by the sketch's, which the next edit may change.
    pub(super) fn keep_patch_sizes(&mut self) {
        let sketch = self.sketch();
        let lacks_size = |id| sketch.kind(id) == ObjectKind::Plane && !sketch.patch_sizes.contains_key(&id);
        if sketch.object_ids().any(lacks_size) {
            let Patches(patches) = Patches::of(sketch, self.points_on());
            let sizes = patches.into_iter().map(|(plane, patch)| (plane, patch.size.min(LARGEST_NUMBER)));
            self.now.sketch.patch_sizes = sizes.collect();
        }
    }

    /// For more changes that need solving, in the same step.
    pub(super) fn reopen_step(&mut self) -> &mut Sketch {
        self.now.is_settled = false;
        self.continue_step()
    }

    /// For the later moves of a drag.
    pub(super) fn continue_step(&mut self) -> &mut Sketch {
        self.points_on.take();
        self.last_serial += 1;
        self.now.serial = self.last_serial;
        &mut self.now.sketch
    }

    pub(super) fn abandon_step(&mut self) {
        self.undo();
        self.future.clear();
    }

    /// Takes the solver's drawing as part of the last step.
    pub(super) fn settle(&mut self, solved: &Sketch) {
        if !self.now.is_settled {
            self.points_on.take();
            self.now.sketch.clone_from(solved);
            // Solving what was imported is no edit of it.
            self.imported.iter_mut().filter(|_| self.now.serial == 0).for_each(|imported| imported.clone_from(solved));
        }
        self.now.is_settled = true;
    }

    pub(super) fn before_last_step(&self) -> Option<&Sketch> {
        self.past.back().map(|snapshot| &snapshot.sketch)
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub(super) fn undo(&mut self) {
        self.points_on.take();
        if let Some(mut earlier) = self.past.pop_back() {
            earlier.sketch.skip_ids_of(&self.now.sketch);
            self.future.push(std::mem::replace(&mut self.now, earlier));
        }
    }

    pub(super) fn redo(&mut self) {
        self.points_on.take();
        self.past.extend(self.future.pop().map(|later| std::mem::replace(&mut self.now, later)));
    }
}
