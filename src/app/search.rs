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

/// Those with that very name or synonym come first, then those whose name has it, the earlier the better.
fn matches(query: &str) -> Vec<&'static Entry> {
    let query = query.trim().to_lowercase();
    let has_every_word = |entry: &&Entry| {
        let text = format!("{} {} {}", entry.label, entry.synonyms.join(" "), entry.hint).to_lowercase();
        query.split_whitespace().all(|word| text.contains(word))
    };
    let mut found: Vec<&Entry> = TABLE.iter().filter(has_every_word).collect();
    found.sort_by_cached_key(|entry| {
        let label = entry.label.to_lowercase();
        let begins_synonym = entry.synonyms.iter().any(|synonym| synonym.starts_with(&query));
        let place = label.find(&query).map_or(usize::MAX, |place| 2 * place);
        (label != query, !entry.synonyms.contains(&&*query), place.min(if begins_synonym { 1 } else { usize::MAX }))
    });
    found.truncate(MOST_SHOWN);
    found
}

impl Search {
    pub fn show(&mut self, ui: &mut Ui, app: &App) -> Option<Command> {
        if focused_field(ui, &mut self.query, "Find a command", f32::INFINITY, Caret::Kept).changed() {
            self.chosen = 0;
        }
        let found = matches(&self.query);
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

#[cfg(test)]
mod tests {
    #[test]
    fn the_words_of_other_tools_find_their_commands_first() {
        for (query, label) in [
            ("coincident", "On or coincident"),
            ("Collinear", "On or coincident"),
            ("lock", "Fix"),
            ("line", "Segment"),
            ("coinc", "On or coincident"),
            ("cut", "Cut"),
            ("tangent", "Tangent"),
            ("zoom", "Fit"),
        ] {
            assert_eq!(super::matches(query)[0].label, label, "{query}");
        }
    }
}
