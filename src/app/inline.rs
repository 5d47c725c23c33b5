//! Typing a value or a name where it stands on the canvas.

use super::App;
use super::paint::vector;
use crate::editor::Editor;
use crate::sketch::{Item, ObjectId, short};
use eframe::egui::{self, Key, Rect, Ui};

pub struct Inline {
    item: Item,
    is_name: bool,
    text: String,
    /// What was shown at first. It is rounded, so accepting it unchanged must change nothing.
    original: String,
    error: Option<String>,
    is_new: bool,
}

impl Inline {
    fn new(item: Item, is_name: bool, text: String) -> Self {
        Self { item, is_name, original: text.clone(), text, error: None, is_new: true }
    }

    pub fn for_value(editor: &Editor, item: Item) -> Option<Self> {
        editor.value_of(item).map(|value| Self::new(item, false, short(value)))
    }

    pub fn prompt(&self) -> &'static str {
        match self.is_name {
            true => "Type a name. Enter applies it; Esc keeps the old one.",
            false => "Type a number or a sum such as 120/4. Enter applies it; Esc keeps the old value.",
        }
    }

    pub fn for_name(editor: &Editor, id: ObjectId) -> Self {
        Self::new(Item::Object(id), true, editor.sketch().name(id).to_owned())
    }
}

/// A one-line field that starts with the keyboard and with its text selected.
pub fn focused_field(ui: &mut Ui, text: &mut String, name: &str, width: f32, is_new: bool) -> egui::Response {
    let id = ui.scope_id().with(name);
    if is_new {
        let mut state = egui::text_edit::TextEditState::default();
        let [start, end] = [0, text.chars().count()].map(egui::text::CCursor::new);
        state.cursor.set_char_range(Some(egui::text::CCursorRange::two(start, end)));
        state.store(ui.ctx(), id);
    }
    ui.memory_mut(|memory| memory.request_focus(id));
    ui.add(egui::TextEdit::singleline(text).id(id).desired_width(width)).accessible_name(name)
}

impl App {
    pub(super) fn show_inline(&mut self, ui: &Ui, canvas: Rect) {
        let Some(mut inline) = self.inline.take().filter(|inline| self.editor.sketch().holds(inline.item)) else {
            return;
        };
        let target =
            self.canvas.scene.iter().flat_map(|scene| &scene.targets).find(|target| target.item == inline.item);
        let place =
            target.map_or(canvas.center(), |target| canvas.min + vector((target.ends[0] + target.ends[1]) / 2.0));
        let area = egui::Area::new(ui.scope_id().with("inline"))
            .fixed_pos(place - egui::vec2(52.0, 16.0))
            .constrain_to(canvas)
            .order(egui::Order::Foreground);
        let shown = area.show(ui.ctx(), |ui| {
            egui::Frame::popup(ui.style()).inner_margin(4.0).show(ui, |ui| {
                focused_field(ui, &mut inline.text, if inline.is_name { "Name" } else { "Value" }, 96.0, inline.is_new);
                if let Some(error) = &inline.error {
                    ui.set_max_width(200.0);
                    ui.colored_label(ui.visuals().error_fg_color, error);
                }
            });
        });
        let (enter, escape, pressed) = ui.input(|input| {
            (input.key_pressed(Key::Enter), input.key_pressed(Key::Escape), input.pointer.any_pressed())
        });
        let leaves = pressed && !shown.response.contains_pointer() && !inline.is_new;
        inline.is_new = false;
        if escape || (enter || leaves) && inline.text == inline.original {
            return;
        }
        if enter || leaves {
            let result = match inline.item {
                Item::Object(id) if inline.is_name => self.editor.rename(id, &inline.text),
                item => self.editor.type_value(item, &inline.text),
            };
            match result {
                Err(error) if enter => inline.error = Some(error),
                result => return self.report(result),
            }
        }
        self.inline = Some(inline);
    }
}
