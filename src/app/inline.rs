//! Typing a value or a name where it stands on the canvas.

use super::App;
use super::dialog::Dialog;
use super::paint::vector;
use super::widgets::focused_field;
use crate::editor::{Editor, pinned_ends, sorry};
use crate::formats::printable;
use crate::formula::Fault;
use crate::sketch::{Item, ObjectId};
use eframe::egui::{self, Key, Rect, Ui};

pub struct Inline {
    item: Item,
    is_name: bool,
    text: String,
    /// What was shown at first. It is rounded, so accepting it unchanged must change nothing.
    original: String,
    error: Option<Fault>,
    is_new: bool,
}

impl Inline {
    fn new(item: Item, is_name: bool, text: String) -> Self {
        Self { item, is_name, original: text.clone(), text, error: None, is_new: true }
    }

    pub fn for_value(editor: &Editor, item: Item) -> Option<Self> {
        editor.text_of(item).map(|text| Self::new(item, false, text))
    }

    pub fn prompt(&self) -> &'static str {
        match self.is_name {
            true => "Type a name. Enter applies it; Esc keeps the old one.",
            false => "Type 30, 1.5in or w/2, or w = 60 to name a parameter. Enter applies it; Esc keeps the old value.",
        }
    }

    pub fn for_name(editor: &Editor, id: ObjectId) -> Self {
        Self::new(Item::Object(id), true, editor.sketch().name(id).to_owned())
    }
}

/// Says what is wrong with a typed value, or asks which of two was meant. True if the answer has changed `text`.
pub fn show_fault(ui: &mut Ui, fault: &Fault, text: &mut String) -> bool {
    let Fault::Ambiguous { number, whole, fraction } = fault else {
        ui.colored_label(ui.visuals().error_fg_color, printable(&sorry(fault)));
        return false;
    };
    ui.label(format!("Which is meant by {number}?"));
    let clicks =
        ui.horizontal(|ui| [whole, fraction].map(|reading| ui.button(reading).clicked().then_some(reading))).inner;
    clicks.into_iter().flatten().next().map(|reading| *text = text.replacen(number, reading, 1)).is_some()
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
            egui::Frame::popup(ui.style())
                .inner_margin(4.0)
                .show(ui, |ui| {
                    focused_field(
                        ui,
                        &mut inline.text,
                        if inline.is_name { "Name" } else { "Value" },
                        96.0,
                        inline.is_new,
                    );
                    ui.set_max_width(220.0);
                    inline.error.as_ref().is_some_and(|fault| show_fault(ui, fault, &mut inline.text))
                })
                .inner
        });
        let (enter, escape, pressed) = ui.input(|input| {
            (input.key_pressed(Key::Enter), input.key_pressed(Key::Escape), input.pointer.any_pressed())
        });
        let enter = enter || shown.inner;
        let leaves = pressed && !shown.response.contains_pointer() && !inline.is_new;
        inline.is_new = false;
        if escape || (enter || leaves) && inline.text == inline.original {
            return;
        }
        if let (true, Item::Constraint(dimension)) = (enter || leaves, inline.item)
            && let Some(pins) = pinned_ends(self.editor.sketch(), self.editor.sketch().constraint(dimension))
        {
            // The key that ended the typing must not answer the question.
            ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, Key::Enter));
            self.dialog = Some(Dialog::MovePin { dimension, pins, text: inline.text });
            return;
        }
        if enter || leaves {
            let result = match inline.item {
                Item::Object(id) if inline.is_name => self.editor.rename(id, &inline.text).map_err(Fault::from),
                item => self.editor.type_value(item, &inline.text),
            };
            match result {
                Err(error) if enter => inline.error = Some(error),
                // Clicking away must not answer the question.
                Err(fault @ Fault::Ambiguous { .. }) => inline.error = Some(fault),
                result => return self.report(result.map_err(sorry)),
            }
        }
        self.inline = Some(inline);
    }
}
