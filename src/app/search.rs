//! The command search and the shortcut sheet.

use super::App;
use super::commands::{Command, Entry, TABLE};
use super::widgets::{Caret, focused_field};
use eframe::egui::{self, Key, Ui};

const MOST_SHOWN: usize = 11;
const MOUSE: [(&str, &str); 12] = [
    ("Wheel or pinch", "Zoom at the pointer"),
    ("Right drag, Alt-drag, two fingers", "Orbit in 3D, pan in 2D"),
    ("Middle drag, or Shift with those", "Pan"),
    ("Drag on empty space", "Box select"),
    ("Click again", "Pick what is behind"),
    ("Right click", "What fits the selection"),
    ("Drop a point on something", "Join them, unless Shift is held"),
    ("Type, and Tab, while drawing", "Give a length and an angle"),
    ("Shift-click", "Add to the selection"),
    ("Shift-drag a point", "Stretch its bars"),
    ("Hold X, Y or Z in a drag", "Keep to that axis"),
    ("Hold Shift while drawing", "Suspend snapping"),
];

#[derive(Default)]
pub struct Search {
    query: String,
    chosen: usize,
}

impl Search {
    pub fn show(&mut self, ui: &mut Ui, app: &App) -> Option<Command> {
        if focused_field(ui, &mut self.query, "Find a command", f32::INFINITY, Caret::Kept).changed() {
            self.chosen = 0;
        }
        let query = self.query.to_lowercase();
        let matches = |entry: &&Entry| {
            query.split_whitespace().all(|word| format!("{} {}", entry.label, entry.hint).to_lowercase().contains(word))
        };
        let mut found: Vec<&Entry> = TABLE.iter().filter(matches).collect();
        found.sort_by_key(|entry| entry.label.to_lowercase().find(query.trim()).unwrap_or(usize::MAX));
        found.truncate(MOST_SHOWN);
        let [down, up, enter] =
            [Key::ArrowDown, Key::ArrowUp, Key::Enter].map(|key| ui.input(|input| input.key_pressed(key)));
        self.chosen =
            (self.chosen + usize::from(down)).saturating_sub(usize::from(up)).min(found.len().saturating_sub(1));
        let mut picked = found.get(self.chosen).filter(|_| enter).map(|entry| entry.command);
        ui.with_layout(egui::Layout::top_down_justified(egui::Align::LEFT), |ui| {
            ui.set_min_height(330.0);
            for (index, entry) in found.iter().enumerate() {
                let button =
                    egui::Button::selectable(index == self.chosen, entry.label).shortcut_text(entry.shortcut(ui.ctx()));
                if ui.add_enabled(app.refusal(entry.command).is_none(), button).clicked() {
                    picked = Some(entry.command);
                }
            }
            ui.separator();
            ui.weak(
                found.get(self.chosen).map_or("No command matches.".into(), |entry| {
                    app.refusal(entry.command).unwrap_or(entry.hint.into())
                }),
            );
        });
        picked
    }
}

pub fn shortcut_sheet(ui: &mut Ui) {
    ui.set_width(720.0);
    ui.heading("Keys and mouse");
    let keys: Vec<(String, &str)> = TABLE
        .iter()
        .filter(|entry| !entry.keys.is_empty())
        .map(|entry| (entry.shortcut(ui.ctx()), entry.label))
        .collect();
    let mouse: Vec<(String, &str)> = MOUSE.map(|(how, what)| (how.to_owned(), what)).into();
    egui::ScrollArea::vertical().max_height(ui.ctx().content_rect().height() - 150.0).show(ui, |ui| {
        for (list, columns) in [(keys, 3), (mouse, 2)] {
            let rows = list.len().div_ceil(columns);
            egui::Grid::new(columns).min_row_height(0.0).spacing([8.0, 3.0]).show(ui, |ui| {
                for row in 0..rows {
                    for (how, what) in list.iter().skip(row).step_by(rows) {
                        ui.weak(how);
                        ui.horizontal(|ui| {
                            ui.label(*what);
                            ui.add_space(22.0);
                        });
                    }
                    ui.end_row();
                }
            });
            ui.separator();
        }
    });
}
