//! Opening, saving and closing, with a question wherever work could be lost.

use super::App;
use super::chooser::Chooser;
use super::course::{Course, Page};
use super::dialog::Dialog;
use super::graph_form::GraphForm;
use super::intent::{Intent, Purpose, Target};
use super::layer_form::LayerForm;
use super::marks::Marker;
use crate::editor::{Document, Editor, Tool};
use crate::formats::{Error, ExportOptions, Format, OpenOptions, picture};
use crate::model::geometry::Dimension;
use crate::model::sketch::{Sketch, SketchKind};
use eframe::egui::{self, ViewportCommand};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

/// With no portal and no zenity the file dialog returns at once, as if cancelled. Nobody cancels this fast.
const QUICKEST_CANCEL: Duration = Duration::from_millis(700);

impl App {
    /// Runs while the window is hidden too, when nothing is drawn.
    pub(super) fn handle_closing(&mut self, context: &egui::Context) {
        if context.input(|input| input.viewport().close_requested()) && !self.may_close {
            self.request(Intent::Quit);
            if !self.may_close {
                context.send_viewport_cmd(ViewportCommand::CancelClose);
                // The question must be seen.
                context.send_viewport_cmd(ViewportCommand::Minimized(false));
                context.send_viewport_cmd(ViewportCommand::Focus);
            }
        }
    }

    pub(super) fn handle_window_events(&mut self, context: &egui::Context) {
        if self.may_close {
            context.send_viewport_cmd(ViewportCommand::Close);
        }
        if let Some(path) = context.input(|input| input.raw.dropped_files.first().map(|file| file.path().to_owned())) {
            self.request(Intent::Open(path));
        }
    }

    pub(super) fn request(&mut self, intent: Intent) {
        self.settle_inline();
        // A picture goes under the sketch, and replaces nothing.
        let keeps_the_sketch = matches!(&intent, Intent::Open(path) if picture::is_named_as_one(path));
        if self.editor.document.is_modified() && !keeps_the_sketch {
            self.dialog = Some(Dialog::Unsaved(intent))
        } else {
            self.carry_out(intent)
        }
    }

    pub(super) fn carry_out(&mut self, intent: Intent) {
        match intent {
            Intent::New(dimension) => self.show_new(dimension, dimension == Dimension::Two),
            Intent::Begin(dimension, kind) => {
                self.show_new(dimension, kind == SketchKind::Part);
                self.editor.choose(match kind {
                    SketchKind::Part => Tool::Segment,
                    SketchKind::Framework => Tool::Bar,
                    SketchKind::Geometry => Tool::Plane,
                });
                self.toolset = kind;
            }
            Intent::Browse(target) => self.ask_for_path(Purpose::Open(target)),
            Intent::Open(path) if path.is_dir() => match Course::from_folder(&path) {
                Ok(course) => self.begin_course(course),
                Err(error) => self.fail("The folder cannot be opened", &error),
            },
            Intent::Open(path) if picture::is_named_as_one(&path) => self.open_picture(&path),
            Intent::Open(path) if Format::of(&path).is_some_and(Format::is_graph) => {
                self.dialog = Some(Dialog::Graph(GraphForm::new(path)));
            }
            Intent::Open(path) => self.open(&path, OpenOptions::default()),
            Intent::Lesson(page) => self.show_page(page),
            Intent::Quit => {
                self.autosave.forget();
                self.may_close = true;
                self.followed = Some(self.editor.live.revision());
            }
        }
    }

    pub(super) fn open(&mut self, path: &Path, options: OpenOptions) {
        match Document::open(path, options) {
            Ok((document, notices)) => self.show_document(document, notices),
            Err(error) => self.fail("The file cannot be opened", &error),
        }
    }

    pub(super) fn open_picture(&mut self, path: &Path) {
        if let Err(error) = self.lay_picture(path) {
            self.fail("The picture cannot be shown", &error);
        }
    }

    pub(super) fn export(&mut self, format: Format, options: ExportOptions) {
        self.player.pause(&self.editor);
        if self.editor.is_tangled() {
            self.dialog = Some(Dialog::Tangled(Purpose::Export(format, options)));
        } else {
            self.ask_for_path(Purpose::Export(format, options));
        }
    }

    /// What the form has already said is not said again.
    pub(super) fn open_graph(&mut self, form: &mut GraphForm) {
        match Document::open(&form.path, form.options()) {
            Ok((document, mut notices)) => {
                let summary = notices.first().cloned();
                notices.retain(|notice| !form.has_shown(notice));
                self.show_document(document, notices);
                self.editor.message = summary;
            }
            Err(error) => self.fail("The file cannot be opened", &error),
        }
    }

    fn fail(&mut self, title: &'static str, error: &Error) {
        self.dialog = Some(Dialog::Message(title, vec![error.to_string()]));
    }

    pub(super) fn begin_course(&mut self, course: Course) {
        let course = self.own_course.insert(Arc::new(course)).clone();
        self.show_page(Page { course, index: 0 });
    }

    /// One that cannot be opened is still turned to, so that it can be paged past.
    pub(super) fn show_page(&mut self, page: Page) {
        let noun = if page.course.marks.is_some() { "Answer" } else { "Lesson" };
        let place = format!("{noun} {} of {}. Page Down goes on.", page.index + 1, page.course.lessons.len());
        match page.lesson().open() {
            Ok((document, notices)) => self.show_document(document, notices),
            Err(error) => self.fail("The lesson cannot be opened", &error),
        }
        self.lesson = Some(page);
        // A lecture keeps that line for its keys.
        self.editor.message = (!self.is_presenting).then_some(place);
    }

    pub(super) fn show_document(&mut self, document: Document, notices: Vec<String>) {
        if let Some(siblings) = document.siblings.as_ref().filter(|siblings| !siblings.was_chosen) {
            self.dialog = Some(Dialog::Sketches(Chooser::new(siblings.path.clone(), siblings.names.clone())));
            return;
        }
        if let Some((path, options)) = document.drawing().cloned().filter(|_| !document.unchosen_layers.is_empty()) {
            self.dialog = Some(Dialog::Layers(LayerForm { path, options, layers: document.unchosen_layers }));
            return;
        }
        self.start_page = None;
        self.editor = Editor::new(document, self.editor.view.camera.size);
        let sketch = self.editor.sketch();
        let is_new_in_space = sketch.objects.is_empty() && sketch.dimension == Dimension::Three;
        self.toolset = if is_new_in_space { SketchKind::Framework } else { self.editor.live.styling().kind };
        (self.canvas, self.player, self.inline, self.lesson, self.followed, self.underlay) = Default::default();
        (self.mechanics, self.checked) = Default::default();
        self.panel.reset(self.is_presenting);
        self.dialog = (!notices.is_empty()).then_some(Dialog::Message("About this import", notices));
        if self.editor.document.drawing().is_some_and(|(_, options)| !options.is_as_drawn)
            && !self.editor.sketch().objects.is_empty()
        {
            self.follow_edits();
            self.panel.propose_inference(self.editor.document.usual_reach());
        }
        self.remember_file();
    }

    fn show_new(&mut self, dimension: Dimension, is_a_part: bool) {
        let sketch = if is_a_part { self.settings.new_part() } else { Sketch::new(dimension) };
        self.show_document(Document::new(sketch, "Untitled"), Vec::new());
    }

    fn remember_file(&mut self) {
        if let Some(path) = self.editor.document.path() {
            self.settings.change(&self.host.folder, |settings| settings.remember(path));
        }
    }

    pub(super) fn save(&mut self, then: Option<Intent>) {
        let document = &self.editor.document;
        let purpose = Purpose::Save(then);
        let Some(path) = document.path().map(Path::to_owned) else { return self.ask_for_path(purpose) };
        let why = if document.has_changed_on_disk() {
            "may have changed on disk since it was opened"
        } else if document.has_comments() {
            "has comments, which saving does not keep"
        } else {
            return self.write(&path, purpose);
        };
        self.dialog = Some(Dialog::Replace { path, purpose, why });
    }

    pub(super) fn write(&mut self, path: &Path, purpose: Purpose) {
        let result = match purpose {
            Purpose::Export(format, options) => {
                let mut sketch = self.player.shown().unwrap_or(self.editor.sketch()).clone();
                sketch.view = Some(self.editor.view.camera.view());
                self.editor
                    .document
                    .check_export(path, format)
                    .and_then(|()| crate::api::export_with(&sketch, path, format, options))
            }
            Purpose::Animate(_, options) => return self.begin_animation(path, options),
            Purpose::Marks(ref marking) => marking.save(path).map(|()| Vec::new()),
            Purpose::Open(_) | Purpose::Save(_) => self.editor.document.save_as(path).map(|()| Vec::new()),
        };
        match result {
            Err(error) => self.fail("Nothing was written, and the old file is whole", &error),
            Ok(notices) => {
                self.editor.message = Some(format!("Wrote {}", path.display()));
                self.dialog = (!notices.is_empty()).then_some(Dialog::Message("About this export", notices));
                self.autosave.follow(&self.editor.document);
                self.remember_file();
                if let Purpose::Save(Some(intent)) = purpose {
                    self.carry_out(intent);
                }
            }
        }
    }

    pub(super) fn ask_for_path(&mut self, purpose: Purpose) {
        let document = &self.editor.document;
        let near = document.path().or(self.settings.recent.first().map(PathBuf::as_path)).and_then(Path::parent);
        let folder = near.map(Path::to_owned).or_else(|| std::env::current_dir().ok()).unwrap_or_default();
        let name =
            Path::new(&document.name().replace(['/', '\\', ':'], " ")).with_extension(purpose.format().extensions()[0]);
        let started = Instant::now();
        if self.host.has_file_dialogs {
            let dialog = rfd::FileDialog::new().set_directory(&folder);
            let readable = Format::READ
                .iter()
                .flat_map(|format| format.extensions())
                .chain(&picture::EXTENSIONS)
                .flat_map(|end| [end.to_string(), end.to_uppercase()])
                .chain(["FCStd".into()]);
            let chosen = match purpose {
                Purpose::Open(Target::Lessons | Target::Answers) => dialog.pick_folder(),
                Purpose::Open(Target::Picture) => {
                    let extensions = picture::EXTENSIONS.iter().flat_map(|end| [end.to_string(), end.to_uppercase()]);
                    dialog.add_filter("Pictures", &extensions.collect::<Vec<_>>()).pick_file()
                }
                Purpose::Open(Target::File) => dialog
                    .add_filter("Sketches, drawings, graphs and pictures", &readable.collect::<Vec<_>>())
                    .pick_file(),
                _ => dialog
                    .add_filter(purpose.format().extensions()[0], purpose.format().extensions())
                    .set_file_name(name.to_string_lossy())
                    .save_file(),
            };
            if let Some(path) = chosen {
                return self.use_path(path, purpose, true);
            }
        }
        if !self.host.has_file_dialogs || started.elapsed() < QUICKEST_CANCEL {
            let path = folder.join(if matches!(purpose, Purpose::Open(_)) { Path::new("") } else { &name });
            self.dialog = Some(Dialog::Path { purpose, text: path.to_string_lossy().into_owned(), is_new: true });
        }
    }

    /// `is_confirmed` says that the system's dialog has already asked about replacing that very file.
    pub(super) fn use_path(&mut self, chosen: PathBuf, purpose: Purpose, is_confirmed: bool) {
        let mut path = chosen.clone();
        match purpose {
            Purpose::Open(Target::Picture) => return self.open_picture(&path),
            Purpose::Open(Target::Answers) => {
                let exercise = self.marked_by().cloned().unwrap_or_else(|| Arc::new(self.editor.sketch().clone()));
                return self.dialog = Some(Dialog::Marking(Marker::new(exercise, path)));
            }
            Purpose::Open(_) => return self.carry_out(Intent::Open(path)),
            Purpose::Save(_) | Purpose::Export(..) | Purpose::Animate(..) | Purpose::Marks(_) => {}
        }
        let extension = path.extension().unwrap_or_default();
        if !purpose.format().extensions().iter().any(|known| extension.eq_ignore_ascii_case(known)) {
            path.add_extension(purpose.format().extensions()[0]);
        }
        if path.exists() && !(is_confirmed && path == chosen) {
            self.dialog = Some(Dialog::Replace { path, purpose, why: "exists already" });
        } else {
            self.write(&path, purpose);
        }
    }
}
