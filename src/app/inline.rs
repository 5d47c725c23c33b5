//! Typing a value, a place or a name where it stands on the canvas.

use super::App;
use super::dialog::Dialog;
use super::paint::vector;
use super::widgets::{Caret, focused_field};
use crate::editor::{Editor, pinned_ends, sorry};
use crate::formats::printable;
use crate::model::formula::Fault;
use crate::model::geometry::Dimension;
use crate::model::sketch::{Item, Layout, ObjectId};
use crate::scene::Rank;
use eframe::egui::{self, Key, Rect, Ui};

#[derive(Clone, Copy, PartialEq)]
enum Subject {
    Value,
    /// If it `stretches`, the bars at it take their new lengths.
    Place {
        stretches: bool,
    },
    Name,
    Load(Dimension),
    /// Of a pattern.
    Count {
        has_angle: bool,
    },
}

pub struct Inline {
    item: Item,
    subject: Subject,
    text: String,
    /// What is shown at first is rounded, so accepting that must change nothing, and typing the same must.
    is_edited: bool,
    error: Option<Fault>,
    /// In its first frame.
    is_new: bool,
    /// Its dimension or its load was made for this, so Esc takes that back.
    is_for_new: bool,
    /// Keys came before its first frame.
    was_typed_into: bool,
}

impl Inline {
    fn new(item: Item, subject: Subject, text: String) -> Self {
        Self {
            item,
            subject,
            text,
            is_edited: false,
            error: None,
            is_new: true,
            is_for_new: false,
            was_typed_into: false,
        }
    }

    pub fn for_value(editor: &Editor, item: Item) -> Option<Self> {
        let pattern = if let Item::Constraint(tie) = item { editor.sketch().pattern_of(tie) } else { None };
        let plain = if let Item::Load(_) = item { Subject::Load(editor.sketch().dimension) } else { Subject::Value };
        let subject = pattern.map_or(plain, |index| Subject::Count {
            has_angle: matches!(editor.sketch().patterns[index].layout, Layout::Circular { .. }),
        });
        editor.text_of(item).map(|text| Self::new(item, subject, text))
    }

    /// The value, or else the coordinates of what has none.
    pub fn for_numbers(editor: &Editor, item: Item) -> Option<Self> {
        let place = || if let Item::Object(id) = item { editor.place_text(id) } else { None };
        Self::for_value(editor, item).or_else(|| Some(Self::new(item, Subject::Place { stretches: false }, place()?)))
    }

    /// Shift+Enter asks for this.
    pub fn stretch(&mut self, is_wanted: bool) {
        if let Subject::Place { stretches } = &mut self.subject {
            *stretches = is_wanted;
        }
    }

    pub fn for_new(editor: &Editor, item: Item) -> Option<Self> {
        Self::for_value(editor, item).map(|inline| Self { is_for_new: true, ..inline })
    }

    pub fn is_new(&self) -> bool {
        self.is_new
    }

    pub fn take_early(&mut self, text: &str) {
        if !std::mem::replace(&mut self.was_typed_into, true) {
            self.text.clear();
        }
        self.text += text;
        self.is_edited = true;
    }

    pub fn prompt(&self) -> &'static str {
        match self.subject {
            Subject::Place { .. } => {
                "Type its coordinates. Enter moves it there as a drag would; Shift+Enter stretches its bars instead."
            }
            Subject::Count { has_angle: false } => {
                "Type the count, or n = 6 to name it. Enter applies it; Esc keeps the old one."
            }
            Subject::Count { has_angle: true } => {
                "Type the count, or n = 6 to name it. For less than a full turn, add a comma and the angle: 4, 90."
            }
            Subject::Load(Dimension::Two) => {
                "Type 10 down, 10 at 30 for an angle, or the components: 3, -4. Enter applies it."
            }
            Subject::Load(Dimension::Three) => "Type 10 down, 10 up, or the components: 3, 0, -4. Enter applies it.",
            Subject::Name => "Type a name. Enter applies it; Esc keeps the old one.",
            Subject::Value if self.is_for_new => {
                "Type 30, 1.5in, w/2 or 30 +- 0.1, or w = 60 to name a parameter. Enter applies it; Esc takes it back."
            }
            Subject::Value => {
                "Type 30, 1.5in, w/2 or 30 +- 0.1, or w = 60 to name a parameter. Enter applies it; Esc keeps the old value."
            }
        }
    }

    pub fn for_name(editor: &Editor, id: ObjectId) -> Self {
        Self::new(Item::Object(id), Subject::Name, editor.sketch().name(id).to_owned())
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
    /// Applies what was typed, and says whether the way is clear. If not, the field stays open and says why.
    pub(super) fn settle_inline(&mut self) -> bool {
        let is_changed = |inline: &Inline| inline.is_edited && self.editor.sketch().holds(inline.item);
        let Some(mut inline) = self.inline.take().filter(is_changed) else { return true };
        let sketch = self.editor.sketch();
        if let Item::Constraint(dimension) = inline.item
            && let Some(pins) = pinned_ends(sketch, sketch.constraint(dimension))
        {
            self.dialog = Some(Dialog::MovePin { dimension, pins, text: inline.text });
            return false;
        }
        let result = match (inline.item, inline.subject) {
            (Item::Object(id), Subject::Name) => self.editor.rename(id, &inline.text).map_err(Fault::from),
            (Item::Object(id), Subject::Place { stretches }) => self.editor.type_place(id, &inline.text, stretches),
            (item, _) => self.editor.type_value(item, &inline.text),
        };
        inline.error = result.err();
        self.inline = inline.error.is_some().then_some(inline);
        self.inline.is_none()
    }

    pub(super) fn show_inline(&mut self, ui: &Ui, canvas: Rect) {
        let Some(mut inline) = self.inline.take().filter(|inline| self.editor.sketch().holds(inline.item)) else {
            return;
        };
        let targets = self.canvas.scene.iter().flat_map(|scene| &scene.targets);
        let target =
            targets.filter(|target| target.item == inline.item).min_by_key(|target| target.rank != Rank::Label);
        let place =
            target.map_or(canvas.center(), |target| canvas.min + vector((target.ends[0] + target.ends[1]) / 2.0));
        // A value is typed over its label, and coordinates beside the point, which must stay in sight.
        let offset = if matches!(inline.subject, Subject::Place { .. }) { [14.0, 14.0] } else { [-52.0, -16.0] };
        let area = egui::Area::new(ui.scope_id().with("inline"))
            .fixed_pos(place + offset.into())
            .constrain_to(canvas)
            .order(egui::Order::Foreground);
        let caret = match (inline.is_new, inline.was_typed_into) {
            (false, _) => Caret::Kept,
            (true, false) => Caret::OverAll,
            (true, true) => Caret::AtEnd,
        };
        let contents = |ui: &mut Ui| {
            let (name, width) = match inline.subject {
                Subject::Value => ("Value", 96.0),
                Subject::Place { .. } => ("Coordinates", 170.0),
                Subject::Count { .. } => ("Count", 96.0),
                Subject::Load(_) => ("Load", 120.0),
                Subject::Name => ("Name", 96.0),
            };
            inline.is_edited |= focused_field(ui, &mut inline.text, name, width, caret).changed();
            ui.set_max_width(220.0);
            inline.error.as_ref().is_some_and(|fault| show_fault(ui, fault, &mut inline.text))
        };
        let shown = area.show(ui.ctx(), |ui| egui::Frame::popup(ui.style()).inner_margin(4.0).show(ui, contents).inner);
        let is_new = std::mem::take(&mut inline.is_new);
        if ui.input(|input| input.key_pressed(Key::Escape)) {
            if inline.is_for_new {
                self.editor.take_back_unfinished();
            }
            return;
        }
        inline.stretch(ui.input(|input| input.modifiers.shift));
        self.inline = Some(inline);
        // The key that ends the typing must not answer a question that follows.
        let enter = ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, Key::Enter));
        let leaves = ui.input(|input| input.pointer.any_pressed()) && !shown.response.contains_pointer() && !is_new;
        if enter || leaves || shown.inner {
            self.settle_inline();
        }
    }
}
