//! The sketches of another tool's file as thumbnails, each with its verdict.

use super::widgets::{self, awaited, finding_color};
use crate::editor::Derived;
use crate::engine::analysis::{Analysis, Headline};
use crate::formats::{self, Error, OpenOptions, printable};
use crate::numeric::Watch;
use crate::scene::{Camera, Styling};
use eframe::egui::{self, RichText, Ui, vec2};
use std::path::{Path, PathBuf};

const TILE: egui::Vec2 = vec2(190.0, 130.0);

struct Preview {
    analysis: Analysis,
    styling: Styling,
    headline: Headline,
    has_losses: bool,
}

pub struct Chooser {
    path: PathBuf,
    names: Vec<String>,
    previews: Derived<(), Vec<Result<Preview, Error>>>,
}

fn options_for(name: &str) -> OpenOptions {
    OpenOptions { sketch: Some(name.into()), ..OpenOptions::default() }
}

impl Preview {
    fn of(path: &Path, name: &str, watch: &Watch) -> Result<Self, Error> {
        let opened = formats::read(path, &options_for(name), watch)?;
        let analysis = Analysis::new(opened.sketch, watch);
        let styling = Styling::new(&analysis);
        let headline = Headline::of_kind(&analysis, styling.kind);
        Ok(Self { styling, headline, analysis, has_losses: !opened.is_whole })
    }

    /// Says whether it was clicked.
    fn tile(&self, ui: &mut Ui, name: &str) -> bool {
        let sketch = &self.analysis.sketch;
        let picture = widgets::thumbnail(
            ui,
            TILE,
            &format!("Open {name}"),
            sketch,
            &self.styling,
            Camera::opening(sketch, [1.0; 2]),
        );
        ui.add(egui::Label::new(printable(&sketch.title)).truncate());
        ui.label(RichText::new(&self.headline.title).small().color(finding_color(ui, self.headline.finding)));
        if self.has_losses {
            ui.small("Some of it is left out, so that may be wrong.");
        }
        picture.clicked()
    }
}

impl Chooser {
    pub fn new(path: PathBuf, names: Vec<String>) -> Self {
        Self { path, names, previews: Derived::default() }
    }

    /// Gives what to open, once a sketch is clicked.
    pub fn show(&mut self, ui: &mut Ui) -> Option<(PathBuf, OpenOptions)> {
        let room = ui.ctx().content_rect().size() - vec2(90.0, 180.0);
        let columns = ((room.x / (TILE.x + 10.0)) as usize).clamp(2, 5).min(self.names.len());
        ui.set_width(columns as f32 * (TILE.x + 10.0));
        ui.heading(format!(
            "Which sketch of {}?",
            printable(&self.path.file_name().unwrap_or_default().to_string_lossy())
        ));
        let prepare = || {
            let (path, names) = (self.path.clone(), self.names.clone());
            move |watch: &Watch| {
                names.iter().take_while(|_| !watch.has_stopped()).map(|name| Preview::of(&path, name, watch)).collect()
            }
        };
        let previews = awaited(ui, self.previews.get((), prepare), "Analysing them…");
        let mut clicked = None;
        egui::ScrollArea::vertical().min_scrolled_height(room.y).max_height(room.y).show(ui, |ui| {
            for (row, names) in self.names.chunks(columns).enumerate() {
                ui.horizontal_top(|ui| {
                    for (column, name) in names.iter().enumerate() {
                        ui.vertical(|ui| {
                            ui.set_width(TILE.x);
                            let is_clicked = match previews.and_then(|all| all.get(row * columns + column)) {
                                Some(Ok(preview)) => preview.tile(ui, name),
                                Some(Err(error)) => ui
                                    .colored_label(ui.visuals().error_fg_color, format!("{}: {error}", printable(name)))
                                    .clicked(),
                                None => ui.add_sized(TILE, egui::Button::new(printable(name))).clicked(),
                            };
                            if is_clicked {
                                clicked = Some(name);
                            }
                        });
                    }
                });
                ui.add_space(6.0);
            }
        });
        clicked.map(|name| (self.path.clone(), options_for(name)))
    }
}
