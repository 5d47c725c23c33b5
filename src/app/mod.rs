//! The window. Each frame runs the keys and bars, then the panel, which fills an overlay, then the canvas.

mod animation;
mod bars;
mod canvas;
mod changes;
mod chooser;
mod commands;
mod course;
mod dialog;
mod dispatch;
mod exercise;
mod export_form;
mod files;
mod gallery;
mod graph_form;
mod grid;
mod guides;
mod handles;
mod inline;
mod intent;
mod keys;
mod layer_form;
mod lesson_text;
mod lessons;
mod marks;
mod mechanics;
mod menus;
mod mobility;
mod modal;
mod notes;
mod paint;
mod panel;
mod player;
mod pointer;
mod presentation;
mod preview;
mod readouts;
mod search;
mod settings;
mod start;
mod stepper;
#[cfg(test)]
mod tests;
mod theme;
mod toolbar;
mod underlay;
mod view_controls;
mod widgets;
pub mod window;

use crate::editor::{Autosave, Document, Editor, Orphan};
use crate::formats::{Error, OpenOptions, picture};
use crate::model::sketch::{Sketch, SketchKind};
use crate::scene::Overlay;
use canvas::Canvas;
use course::{Course, Page};
use dialog::Dialog;
use eframe::egui::{self, ViewportCommand};
use settings::Settings;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

/// What the window may use of the machine.
pub struct Host {
    /// For settings and recovery copies.
    pub folder: PathBuf,
    pub has_file_dialogs: bool,
}

pub struct App {
    context: egui::Context,
    editor: Editor,
    host: Host,
    settings: Settings,
    autosave: Autosave,
    orphans: Vec<Orphan>,
    dialog: Option<Dialog>,
    canvas: Canvas,
    panel: panel::Panel,
    player: player::Player,
    mechanics: mechanics::Mechanics,
    overlay: Overlay,
    underlay: underlay::Underlay,
    inline: Option<inline::Inline>,
    clipboard: Option<Sketch>,
    held_shortcut: Option<keys::HeldShortcut>,
    /// The open lesson, if it is one.
    lesson: Option<Page>,
    /// The folder of lessons that was opened last.
    own_course: Option<Arc<Course>>,
    is_presenting: bool,
    lecture: presentation::Lecture,
    /// The state of the sketch for which a student last asked to see the verdict.
    checked: Option<u64>,
    animation: Option<animation::Writing>,
    /// It stands in front of the sketch.
    start_page: Option<start::StartPage>,
    /// The kind of sketch whose tools are on the toolbar.
    toolset: SketchKind,
    may_close: bool,
    title: String,
    /// The revision that the derived state and the recovery copy belong to.
    followed: Option<u64>,
}

pub fn run(file: Option<&Path>, options: OpenOptions) -> Result<(), Error> {
    let course = file.filter(|path| path.is_dir()).map(Course::from_folder).transpose()?;
    let picture = file.filter(|path| picture::is_named_as_one(path));
    let opened =
        file.filter(|_| course.is_none() && picture.is_none()).map(|path| Document::open(path, options)).transpose()?;
    let folder = directories::ProjectDirs::from("", "", "gusset").map(|folders| folders.data_local_dir().to_owned());
    let host = Host { folder: folder.unwrap_or_else(|| PathBuf::from(".gusset")), has_file_dialogs: true };
    let viewport = egui::ViewportBuilder::default().with_title("Gusset").with_app_id("gusset").with_icon(theme::icon());
    let viewport = viewport.with_inner_size([1280.0, 800.0]).with_min_inner_size([760.0, 520.0]);
    let options = eframe::NativeOptions { viewport, ..Default::default() };
    let create: eframe::AppCreator = Box::new(|creation| {
        let mut app = App::new(&creation.egui_ctx, host, opened);
        if let Some(course) = course {
            app.begin_course(course);
        }
        picture.into_iter().for_each(|path| app.open_picture(path));
        Ok(Box::new(app))
    });
    eframe::run_native("Gusset", options, create).map_err(|cause| no_window(&cause.to_string()))
}

fn no_window(cause: &str) -> Error {
    // The window system's message starts with a place in its own source.
    let cause = cause.rsplit_once(".rs:").and_then(|(_, rest)| rest.split_once(": ")).map_or(cause, |(_, cause)| cause);
    Error::new(format!(
        "cannot open a window ({cause}). It needs a display with OpenGL. The commands need none: \
         try `gusset analyze FILE` or `gusset --help`."
    ))
}

impl App {
    pub fn new(context: &egui::Context, host: Host, opened: Option<(Document, Vec<String>)>) -> Self {
        let settings = Settings::load(&host.folder);
        theme::install(context, settings.is_dark);
        let mut app = Self {
            context: context.clone(),
            editor: Editor::new(Document::new(settings.new_part(), "Untitled"), [900.0, 700.0]),
            autosave: Autosave::new(host.folder.join("recovery")),
            orphans: Orphan::find_all(&host.folder.join("recovery")),
            host,
            settings,
            dialog: None,
            canvas: Canvas::default(),
            panel: Default::default(),
            player: Default::default(),
            mechanics: Default::default(),
            overlay: Overlay::default(),
            underlay: Default::default(),
            inline: None,
            clipboard: None,
            held_shortcut: None,
            lesson: None,
            own_course: None,
            is_presenting: false,
            lecture: Default::default(),
            checked: None,
            animation: None,
            start_page: None,
            toolset: SketchKind::default(),
            may_close: false,
            title: String::new(),
            followed: None,
        };
        match opened {
            Some((document, notices)) => app.show_document(document, notices),
            None => app.start_page = Some(start::StartPage::new()),
        }
        app
    }

    /// Drops whatever was derived from an earlier state of the sketch, which also cancels its work.
    fn follow_edits(&mut self) {
        self.editor.keep_to_the_rules();
        if self.followed.replace(self.editor.live.revision()) != Some(self.editor.live.revision()) {
            self.panel.forget(self.editor.document.serial());
            self.player.forget();
            self.mechanics.forget();
            self.canvas.forget();
            self.overlay = Overlay::default();
            self.autosave.follow(&self.editor.document);
        }
        if let Some(error) = self.autosave.failure() {
            self.editor.message = Some(format!("No recovery copy could be kept: {error}"));
        }
    }

    fn show_title(&mut self, context: &egui::Context) {
        let document = &self.editor.document;
        let title = format!("{}{} – Gusset", if document.is_modified() { "*" } else { "" }, document.name());
        if title != self.title {
            context.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }

    pub fn edit<T>(&mut self, change: impl FnOnce(&mut Sketch) -> T) -> T {
        self.editor.edit(change)
    }

    pub fn wait_for_analysis(&mut self) {
        self.editor.collect(Duration::MAX);
    }

    pub fn show(&mut self, ui: &mut egui::Ui) {
        let context = ui.ctx().clone();
        self.overlay = Overlay::default();
        self.editor.collect(Duration::ZERO);
        stepper::begin_frame(&context);
        self.handle_window_events(&context);
        self.handle_keys(&context);
        if !self.is_presenting {
            self.bars(ui);
        }
        self.follow_edits();
        if self.start_page.is_some() {
            self.show_start_page(ui);
        } else {
            self.follow_mechanics(&context);
            if self.is_presenting {
                self.present(ui)
            } else {
                self.side_panel(ui)
            }
            self.follow_edits();
            egui::CentralPanel::no_frame().show(ui, |ui| {
                if !self.is_presenting {
                    let gap = std::mem::take(&mut ui.spacing_mut().item_spacing.y);
                    self.show_lesson_text(ui);
                    ui.spacing_mut().item_spacing.y = gap;
                }
                self.show_canvas(ui);
            });
        }
        self.show_dialog(&context);
        self.await_animation(&context);
        self.fill_the_screen(&context);
        // The panel was drawn before the canvas or a dialog made its edit.
        if !self.is_followed() || self.editor.live.is_busy() {
            context.request_repaint_after(Duration::from_millis(if self.editor.live.is_busy() { 30 } else { 0 }));
        }
        self.show_title(&context);
    }
}

impl eframe::App for App {
    fn logic(&mut self, context: &egui::Context, _: &mut eframe::Frame) {
        self.handle_closing(context);
    }

    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }
}
