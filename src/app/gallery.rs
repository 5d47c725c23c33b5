//! The lessons as thumbnails, by chapter. What the one under the pointer is about is said below them all.

use super::course::{BUILT_IN, Course, Page};
use super::paint::color;
use super::theme::palette;
use super::widgets::{awaited, card, section, thumbnail};
use crate::api::{Answer, Marking};
use crate::editor::Derived;
use crate::engine::analysis::Analysis;
use crate::formats::printable;
use crate::model::sketch::Sketch;
use crate::numeric::Watch;
use crate::scene::{Camera, Styling};
use eframe::egui::{self, Ui, vec2};
use lucide_icons::Icon;
use rustc_hash::FxHashMap;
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
    /// If it is an answer: whether it meets the goal.
    is_met: Option<bool>,
    sketch: Sketch,
    styling: Styling,
}

struct Shelf {
    course: Arc<Course>,
    tiles: Derived<(), Vec<Tile>>,
}

pub struct Gallery(Vec<Shelf>);

impl Tile {
    fn of(course: &Course, index: usize, watch: &Watch) -> Self {
        let (lesson, answer) =
            (&course.lessons[index], course.marks.as_ref().map(|marks| &marks.marking.answers[index]));
        let opened = answer.is_none_or(|answer| answer.is_judged).then(|| lesson.open());
        let sketch = opened.iter().flatten().next().map(|(document, _)| document.sketch().clone()).unwrap_or_default();
        let (title, about) = match (answer, opened) {
            (Some(Answer { file, failure: Some(failure), .. }), _) => {
                (file.clone(), format!("{file} does not meet the goal: {failure}."))
            }
            (Some(Answer { file, .. }), _) => (file.clone(), format!("{file} meets the goal.")),
            (None, Some(Err(error))) => (lesson.name(), format!("It cannot be opened: {error}")),
            (None, _) if sketch.title.is_empty() => {
                (lesson.name(), sketch.notes.lines().next().unwrap_or_default().into())
            }
            (None, _) => (sketch.title.clone(), sketch.notes.lines().next().unwrap_or_default().into()),
        };
        let (title, is_met) = (printable(&title), answer.map(|answer| answer.failure.is_none()));
        let is_secret = answer.is_none() && sketch.goal.as_ref().is_some_and(|goal| goal.hides_verdict);
        if is_secret || sketch.objects.len() > MOST_ANALYSED {
            return Self { title, about, is_met, styling: Styling::default().carried_over(&sketch), sketch };
        }
        let analysis = Analysis::new(sketch, watch);
        Self { title, about, is_met, styling: Styling::new(&analysis), sketch: analysis.sketch }
    }

    /// Those that would have the same title go by their files' names.
    fn all(course: &Course, watch: &Watch) -> Vec<Self> {
        let indices = (0..course.lessons.len()).take_while(|_| !watch.has_stopped());
        let mut tiles = Vec::from_iter(indices.map(|index| Self::of(course, index, watch)));
        let mut counts: FxHashMap<String, usize> = FxHashMap::default();
        tiles.iter().for_each(|tile| *counts.entry(tile.title.clone()).or_default() += 1);
        for (tile, lesson) in tiles.iter_mut().zip(&course.lessons).filter(|(tile, _)| counts[&tile.title] > 1) {
            tile.title = printable(&lesson.name());
        }
        tiles
    }

    fn show(&self, ui: &mut Ui) -> egui::Response {
        let contents = |ui: &mut Ui| {
            ui.set_width(TILE.x);
            let camera = Camera::opening(&self.sketch, [1.0; 2]);
            let picture = thumbnail(ui, TILE, &format!("Open {}", self.title), &self.sketch, &self.styling, camera);
            ui.small(&self.title);
            if let Some(is_met) = self.is_met {
                let palette = palette(ui);
                let (icon, word, tint) = if is_met {
                    (Icon::CircleCheck, "Met", palette.well)
                } else {
                    (Icon::CircleX, "Not met", palette.over)
                };
                ui.label(egui::RichText::new(format!("{} {word}", icon.unicode())).small().color(color(tint)));
            }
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
        let work = || move |watch: &Watch| Tile::all(&course, watch);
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
    /// A teacher's `own` lessons come first. Answers stand alone.
    pub fn new(own: Option<Arc<Course>>) -> Self {
        let built_in = own.as_ref().is_none_or(|own| own.marks.is_none()).then(|| BUILT_IN.clone());
        let courses = own.into_iter().chain(built_in);
        Self(courses.map(|course| Shelf { course, tiles: Derived::default() }).collect())
    }

    pub fn marking(&self) -> Option<&Marking> {
        self.0.first()?.course.marks.as_ref().map(|marks| &marks.marking)
    }

    /// Gives the lesson that was clicked.
    pub fn show(&mut self, ui: &mut Ui) -> Option<Page> {
        let room = ui.ctx().content_rect().size() - vec2(90.0, 180.0 + STRIP);
        let columns = ((room.x / (TILE.x + GAP)) as usize).clamp(2, MOST_COLUMNS);
        let mut aim = Aim::default();
        let hint = self.marking().map_or("Point at a lesson to read what it shows.".into(), |marking| {
            format!(
                "Point at an answer to read why it fails, or click to open it. {}",
                printable(&marking.notices.join(" "))
            )
        });
        ui.set_width(columns as f32 * (TILE.x + GAP) + GAP);
        ui.heading(self.marking().map_or("Lessons".into(), Marking::summary));
        egui::ScrollArea::vertical().min_scrolled_height(room.y).max_height(room.y).auto_shrink(false).show(ui, |ui| {
            for shelf in &mut self.0 {
                shelf.show(ui, columns, &mut aim);
            }
        });
        card(ui, None, |ui| {
            let strip = egui::ScrollArea::vertical().id_salt("about").min_scrolled_height(STRIP).max_height(STRIP);
            strip.auto_shrink(false).show(ui, |ui| match &aim.about {
                Some(about) => ui.label(about),
                None => ui.weak(hint),
            });
        });
        aim.clicked
    }
}
