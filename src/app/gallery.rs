//! The lessons as thumbnails, by chapter. What the one under the pointer is about is said below them all.

use super::course::{BUILT_IN, Course, Lesson, Page};
use super::widgets::{awaited, card, section, thumbnail};
use crate::editor::Derived;
use crate::engine::analysis::Analysis;
use crate::formats::printable;
use crate::model::sketch::Sketch;
use crate::numeric::Watch;
use crate::scene::{Camera, Styling};
use eframe::egui::{self, Ui, vec2};
use std::sync::Arc;

const TILE: egui::Vec2 = vec2(138.0, 92.0);
const GAP: f32 = 8.0;
const MOST_COLUMNS: usize = 6;
/// The height of the strip that describes a lesson.
const STRIP: f32 = 58.0;
/// A larger lesson is pictured without its colours, which would keep the gallery waiting.
const MOST_ANALYSED: usize = 300;

struct Tile {
    title: String,
    about: String,
    sketch: Sketch,
    styling: Styling,
}

struct Shelf {
    course: Arc<Course>,
    tiles: Derived<(), Vec<Tile>>,
}

pub struct Gallery(Vec<Shelf>);

impl Tile {
    fn of(lesson: &Lesson, watch: &Watch) -> Self {
        let (sketch, about) = match lesson.open() {
            Ok((document, _)) => {
                (document.sketch().clone(), document.sketch().notes.lines().next().unwrap_or_default().into())
            }
            Err(error) => (Sketch::default(), format!("It cannot be opened: {error}")),
        };
        let title = printable(&if sketch.title.is_empty() { lesson.name() } else { sketch.title.clone() });
        if sketch.objects.len() > MOST_ANALYSED {
            return Self { title, about, styling: Styling::default().carried_over(&sketch), sketch };
        }
        let analysis = Analysis::new(sketch, watch);
        Self { title, about, styling: Styling::new(&analysis), sketch: analysis.sketch }
    }

    fn show(&self, ui: &mut Ui) -> egui::Response {
        let contents = |ui: &mut Ui| {
            ui.set_width(TILE.x);
            let camera = Camera::opening(&self.sketch, [1.0; 2]);
            let picture = thumbnail(ui, TILE, &format!("Open {}", self.title), &self.sketch, &self.styling, camera);
            ui.small(&self.title);
            picture
        };
        ui.vertical(contents).inner
    }
}

/// What the pointer and the keyboard did among the tiles.
#[derive(Default)]
struct Aim {
    clicked: Option<Page>,
    about: Option<String>,
}

impl Shelf {
    fn show(&mut self, ui: &mut Ui, columns: usize, aim: &mut Aim) {
        let course = self.course.clone();
        let work = || {
            move |watch: &Watch| {
                course
                    .lessons
                    .iter()
                    .take_while(|_| !watch.has_stopped())
                    .map(|lesson| Tile::of(lesson, watch))
                    .collect()
            }
        };
        let Some(tiles) = awaited(ui, self.tiles.get((), work), "Drawing the lessons…") else { return };
        for chapter in &self.course.chapters {
            section(ui, &printable(&chapter.title));
            for row in chapter.lessons.clone().collect::<Vec<usize>>().chunks(columns) {
                ui.horizontal_top(|ui| {
                    ui.spacing_mut().item_spacing.x = GAP;
                    for &index in row {
                        let picture = tiles[index].show(ui);
                        if picture.hovered() || picture.has_focus() && aim.about.is_none() {
                            aim.about = Some(printable(&tiles[index].about));
                        }
                        if picture.gained_focus() {
                            picture.scroll_to_me(None);
                        }
                        if picture.clicked() {
                            aim.clicked = Some(Page { course: self.course.clone(), index });
                        }
                    }
                });
            }
        }
    }
}

impl Gallery {
    /// A teacher's `own` lessons come first.
    pub fn new(own: Option<Arc<Course>>) -> Self {
        let courses = own.into_iter().chain([BUILT_IN.clone()]);
        Self(courses.map(|course| Shelf { course, tiles: Derived::default() }).collect())
    }

    /// Gives the lesson that was clicked.
    pub fn show(&mut self, ui: &mut Ui) -> Option<Page> {
        let room = ui.ctx().content_rect().size() - vec2(90.0, 180.0 + STRIP);
        let columns = ((room.x / (TILE.x + GAP)) as usize).clamp(2, MOST_COLUMNS);
        let mut aim = Aim::default();
        ui.set_width(columns as f32 * (TILE.x + GAP) + GAP);
        ui.heading("Lessons");
        egui::ScrollArea::vertical().min_scrolled_height(room.y).max_height(room.y).auto_shrink(false).show(ui, |ui| {
            for shelf in &mut self.0 {
                shelf.show(ui, columns, &mut aim);
            }
        });
        card(ui, None, |ui| {
            let strip = egui::ScrollArea::vertical().id_salt("about").min_scrolled_height(STRIP).max_height(STRIP);
            strip.auto_shrink(false).show(ui, |ui| match &aim.about {
                Some(about) => ui.label(about),
                None => ui.weak("Point at a lesson to read what it shows."),
            });
        });
        aim.clicked
    }
}
