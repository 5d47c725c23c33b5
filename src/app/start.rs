//! The start page: four kinds of sketch to begin, the lessons, and the files that were open last.

use super::commands::Command;
use super::intent::Intent;
use super::paint::color;
use super::widgets::{section, thumbnail};
use super::{App, lessons, theme};
use crate::api::watched;
use crate::engine::analysis::Analysis;
use crate::formats::printable;
use crate::model::geometry::Dimension;
use crate::model::sketch::{Sketch, SketchKind};
use crate::scene::{Camera, Styling};
use eframe::egui::{self, RichText, Ui, vec2};

/// In pixels.
const WIDEST: f32 = 1060.0;
const GAP: f32 = 16.0;
const MOST_RECENT: usize = 6;

struct Choice {
    title: &'static str,
    hint: &'static str,
    /// The title of the lesson that is its picture.
    lesson: &'static str,
    /// `None` is the gallery.
    begins: Option<(Dimension, SketchKind)>,
}

const CHOICES: [Choice; 5] = [
    Choice {
        title: "A part",
        hint: "Draw segments, arcs and holes, and dimension them until it is fully defined.",
        lesson: "Bracket",
        begins: Some((Dimension::Two, SketchKind::Part)),
    },
    Choice {
        title: "A linkage or truss",
        hint: "Join bars, stand them on pins and rollers, and see what moves.",
        lesson: "Jansen's leg",
        begins: Some((Dimension::Two, SketchKind::Framework)),
    },
    Choice {
        title: "A frame in space",
        hint: "Brace bars in 3D, and see which parts are rigid.",
        lesson: "Octahedron",
        begins: Some((Dimension::Three, SketchKind::Framework)),
    },
    Choice {
        title: "Planes and lines",
        hint: "Set points, lines and planes at angles and distances in 3D.",
        lesson: "Three planes, a line and a point",
        begins: Some((Dimension::Three, SketchKind::Geometry)),
    },
    Choice {
        title: "Lessons",
        hint: "From Laman's theorem to the double banana, each with something to try.",
        lesson: "Double banana",
        begins: None,
    },
];

/// The choices' pictures.
pub struct StartPage([(Sketch, Styling); CHOICES.len()]);

impl StartPage {
    pub fn new() -> Self {
        Self(CHOICES.map(|choice| {
            let lesson = lessons::ALL.iter().find(|lesson| lesson.title == choice.lesson).cloned();
            let analysis = watched(|watch| Analysis::new(lesson.expect("a test opens the start page"), watch));
            let styling = Styling::new(&analysis);
            (analysis.sketch, styling)
        }))
    }

    fn choices(&self, ui: &mut Ui) -> Option<&'static Choice> {
        let width = (ui.available_width() + GAP) / CHOICES.len() as f32 - GAP - 1.0;
        let mut chosen = None;
        ui.horizontal_top(|ui| {
            ui.spacing_mut().item_spacing.x = GAP;
            for (choice, (sketch, styling)) in CHOICES.iter().zip(&self.0) {
                ui.vertical(|ui| {
                    ui.set_width(width);
                    let camera = Camera::opening(sketch, [1.0; 2]);
                    let picture = thumbnail(ui, vec2(width, 0.72 * width), choice.title, sketch, styling, camera);
                    let title = egui::Label::new(RichText::new(choice.title).size(16.0)).sense(egui::Sense::CLICK);
                    if picture.on_hover_cursor(egui::CursorIcon::PointingHand).clicked() | ui.add(title).clicked() {
                        chosen = Some(choice);
                    }
                    ui.weak(choice.hint);
                });
            }
        });
        chosen
    }
}

impl App {
    pub(super) fn show_start_page(&mut self, ui: &mut Ui) {
        let margin = ((ui.available_size() - vec2(WIDEST, 600.0)) / 2.0).max(egui::Vec2::splat(24.0));
        let frame = egui::Frame::new().fill(color(theme::palette(ui).panel));
        egui::CentralPanel::default().frame(frame).show(ui, |ui| {
            egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                let room = egui::Rect::from_min_size(ui.cursor().min, ui.available_size()).shrink2(margin);
                ui.scope_builder(egui::UiBuilder::new().max_rect(room), |ui| self.start_page_contents(ui));
            });
        });
    }

    fn start_page_contents(&mut self, ui: &mut Ui) {
        let context = ui.ctx().clone();
        ui.label(RichText::new("Gusset").size(30.0));
        ui.label(
            RichText::new("See what is rigid, what still moves and which constraints fight, as you draw.").size(15.0),
        );
        ui.add_space(GAP);
        match self.start_page.as_ref().and_then(|page| page.choices(ui)).map(|choice| choice.begins) {
            Some(Some((dimension, kind))) => self.request(Intent::Begin(dimension, kind)),
            Some(None) => self.execute(Command::Gallery, &context),
            None => {}
        }
        ui.add_space(GAP);
        section(ui, "Recent files");
        if self.settings.recent.is_empty() {
            ui.weak("Sketches that you open or save are listed here.");
        }
        for path in Vec::from_iter(self.settings.recent.iter().take(MOST_RECENT).cloned()) {
            let [name, folder] = [path.file_name(), path.parent().map(|folder| folder.as_os_str())]
                .map(|part| printable(&part.unwrap_or_default().to_string_lossy()));
            ui.horizontal(|ui| {
                if ui.link(name).clicked() {
                    self.request(Intent::Open(path));
                }
                ui.add(egui::Label::new(RichText::new(folder).weak()).truncate());
            });
        }
        ui.add_space(4.0);
        ui.horizontal(|ui| {
            if ui.button("Open a file…").clicked() {
                self.execute(Command::Open, &context);
            }
            let document = &self.editor.document;
            if !document.sketch().objects.is_empty()
                && ui.button(format!("Back to {}", printable(document.name()))).clicked()
            {
                self.start_page = None;
            }
            ui.weak("You can open Gusset, FreeCAD and SolveSpace sketches, graphs, tables and meshes.");
        });
    }
}
