//! Keys as shortcuts, and as values for a dimension or a figure that waits for one.

use super::App;
use super::commands::{Command, TABLE};
use super::inline::Inline;
use crate::editor::{Field, Tool};
use crate::model::sketch::Sketch;
use eframe::egui::{self, Event, Key, Modifiers, Pos2};

/// No shortcut starts so.
fn starts_a_value(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit() || ".,-(=±+".contains(c))
}

/// In pixels: how far the pointer may stray while something is typed.
const TREMOR: f32 = 12.0;

/// The shortcut of a letter that may be the start of a typed name.
pub(super) struct HeldShortcut {
    command: Command,
    letter: String,
    /// Where that was when the letter was typed.
    pointer: Option<Pos2>,
}

fn shortcut(key: Key, modifiers: Modifiers) -> Option<Command> {
    let matches = |keys: &egui::KeyboardShortcut| keys.logical_key == key && modifiers.matches_exact(keys.modifiers);
    TABLE.iter().find(|entry| entry.keys.iter().any(matches)).map(|entry| entry.command)
}

impl App {
    /// Then letters are a part of it, as in `w / 2`, and no shortcuts.
    fn awaits_a_value(&self) -> bool {
        self.editor.is_placing() || self.editor.hand().entry.has_begun
    }

    fn place_at_pointer(&mut self, context: &egui::Context) {
        let place = self.with_scene(context, |app, scene| app.label_place(scene, app.canvas.pointer?));
        let dimension = self.editor.place_dimension(place);
        self.type_into(dimension.map(Some));
    }

    fn draw_at_pointer(&mut self, context: &egui::Context) {
        let scene = self.with_scene(context, |_, scene| scene.targets_only());
        self.click_with_tool(&scene, self.canvas.last_pointer, false);
    }

    /// While a figure waits for its size, a letter may start a name, as in `p = 31`. So it is typed, and its shortcut is
    /// held back. That runs if the pointer is moved on or clicked while the letter is all that there is.
    fn hold_shortcut(&mut self, key: Key, modifiers: Modifiers, letter: &str, pointer: Option<Pos2>) -> bool {
        let has_a_size = self.editor.fields().first().is_some_and(|field| !matches!(field, Field::Coordinate(_)));
        if self.awaits_a_value() || !has_a_size || key == Key::X {
            return false;
        }
        let command = shortcut(key, modifiers).filter(|_| self.editor.sketch().parameters.index_of(letter).is_err());
        self.held_shortcut = command.map(|command| HeldShortcut { command, letter: letter.into(), pointer });
        self.editor.entry().into_iter().for_each(|entry| entry.has_begun = true);
        true
    }

    /// `moved_to` is `None` for a click.
    fn release_shortcut(&mut self, moved_to: Option<Pos2>, context: &egui::Context) {
        let is_meant = |held: &mut HeldShortcut| held.pointer.zip(moved_to).is_none_or(|(a, b)| a.distance(b) > TREMOR);
        if let Some(held) = self.held_shortcut.take_if(is_meant)
            && self.editor.hand().entry.is_only(&held.letter)
        {
            self.editor.escape();
            self.execute(held.command, context);
        }
    }

    fn take_text(&mut self, text: &str, context: &egui::Context) {
        let (awaits, fields) = (self.awaits_a_value(), self.editor.fields());
        if !awaits
            && text.eq_ignore_ascii_case("x")
            && self.editor.entry().is_some_and(|entry| entry.go_to_coordinates(&fields))
        {
            return;
        }
        let is_value = awaits || starts_a_value(text);
        if !is_value || self.editor.is_dragging() {
            return;
        }
        if let Some(entry) = self.editor.entry() {
            entry.push(text, &fields);
            self.editor.message = None;
            return;
        }
        if text.trim().is_empty() {
            return;
        }
        if self.editor.is_placing() {
            self.place_at_pointer(context);
        } else {
            let selected = if let &[item] = self.editor.selection.items() { Some(item) } else { None };
            self.inline =
                selected.or(self.editor.unfinished()).and_then(|item| Inline::for_numbers(&self.editor, item));
        }
        if let Some(inline) = &mut self.inline {
            inline.take_early(text);
        }
    }

    /// Says whether the key was meant for a value or a preview.
    fn take_key(&mut self, key: Key, context: &egui::Context) -> bool {
        let awaits = self.awaits_a_value();
        let fields = self.editor.fields().len();
        let is_modifying = self.editor.is_modifying();
        let is_on_a_spline = self.editor.tool() == Tool::Spline && self.editor.hand().start().is_some();
        match (key, self.editor.entry()) {
            (Key::Tab, Some(entry)) => {
                entry.advance(fields);
                context.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
            }
            (Key::Backspace, Some(entry)) if awaits => entry.pop(),
            (Key::Enter, Some(_)) if awaits || is_modifying => self.draw_at_pointer(context),
            (Key::Enter, _) if is_on_a_spline => self.editor.end_spline(),
            (Key::Enter, None) if awaits => self.place_at_pointer(context),
            (Key::Enter, _) if self.panel.proposal.is_some() && context.memory(|memory| memory.focused().is_none()) => {
                self.panel.accept_proposal()
            }
            _ => return awaits && key != Key::Escape,
        }
        true
    }

    fn command_for(&mut self, event: Event, context: &egui::Context) -> Option<Command> {
        match event {
            Event::Copy => Some(Command::Copy),
            Event::Cut => Some(Command::Cut),
            Event::Paste(text) if self.awaits_a_value() => {
                self.take_text(text.trim(), context);
                None
            }
            Event::Paste(text) => {
                self.clipboard = Sketch::from_ron(&text).ok().or(self.clipboard.take());
                Some(Command::Paste)
            }
            Event::Key { key, pressed: true, modifiers, .. } => {
                // These work the control that has the keyboard, or count a polygon's sides or a pattern's instances.
                let is_upright = matches!(key, Key::ArrowUp | Key::ArrowDown);
                let is_for_a_control = is_upright && self.editor.counter().is_some()
                    || (is_upright || matches!(key, Key::Space | Key::Enter | Key::ArrowLeft | Key::ArrowRight))
                        && context.memory(|memory| memory.focused().is_some());
                if !modifiers.command && self.take_key(key, context) || is_for_a_control {
                    return None;
                }
                shortcut(key, modifiers).filter(|&command| command == Command::Escape || !self.editor.is_dragging())
            }
            _ => None,
        }
    }

    pub(super) fn handle_keys(&mut self, context: &egui::Context) {
        if self.dialog.is_some()
            || !self.orphans.is_empty()
            || self.inline.is_some()
            || context.text_edit_focused()
            || egui::Popup::is_any_open(context)
        {
            return;
        }
        // A shortcut's key sends its letter too, and goes on sending it while it is held.
        let mut is_echo = false;
        let mut events = context.input(|input| input.events.clone()).into_iter().peekable();
        while let Some(event) = events.next() {
            if let (&Event::Key { key, pressed: true, modifiers, .. }, Some(Event::Text(text))) =
                (&event, events.peek())
                && text.starts_with(char::is_alphabetic)
                && self.inline.is_none()
                && self.hold_shortcut(key, modifiers, text, context.pointer_latest_pos())
            {
                is_echo = false;
                continue;
            }
            match (&mut self.inline, event) {
                (None, Event::PointerMoved(to)) => self.release_shortcut(Some(to), context),
                (None, Event::PointerButton { .. }) => self.release_shortcut(None, context),
                (_, Event::Text(_)) if std::mem::take(&mut is_echo) => {}
                // A quick typist is ahead of the field that has just opened.
                (Some(inline), Event::Text(text)) => inline.take_early(&text),
                (Some(inline), Event::Key { key: Key::Enter, pressed: true, modifiers, .. }) => {
                    inline.stretch(modifiers.shift);
                    self.settle_inline();
                }
                (Some(_), _) => {}
                (None, Event::Text(text)) => self.take_text(&text, context),
                (None, event) => {
                    if let Event::Key { pressed: true, repeat, .. } = event {
                        is_echo = repeat && self.editor.is_placing();
                    }
                    let is_letter = matches!(event, Event::Key { key, modifiers, .. } if key.name().len() == 1 && !modifiers.command);
                    if let Some(command) = self.command_for(event, context) {
                        self.execute(command, context);
                        is_echo = is_letter;
                    }
                }
            }
            if self.dialog.is_some() {
                break;
            }
        }
        // What opened a text field must not be typed into it.
        if self.inline.is_some() || self.dialog.is_some() {
            context.input_mut(|input| {
                input.events.retain(|event| !matches!(event, Event::Text(_) | Event::Key { .. } | Event::Paste(_)))
            });
        }
    }
}
