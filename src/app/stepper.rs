//! The control that steps through a list, and the way that keys reach it.
//!
//! Keys go to the stepper that was clicked last, or else to the first that is shown.

use super::widgets::{scale, small_button};
use eframe::egui::{self, Context, Ui};
use lucide_icons::Icon;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    First,
    Back,
    On,
    Last,
}

#[derive(Clone, Copy)]
struct Shown {
    name: &'static str,
    position: usize,
    last: usize,
}

#[derive(Clone, Default)]
struct Steppers {
    shown: Vec<Shown>,
    /// In the frame before, which is what the keys were pressed at.
    seen: Vec<Shown>,
    clicked: Option<&'static str>,
    waiting: Vec<Step>,
}

impl Step {
    fn from(self, position: usize, last: usize) -> usize {
        match self {
            Self::First => 0,
            Self::Back => position.saturating_sub(1),
            Self::On => last.min(position + 1),
            Self::Last => last,
        }
    }
}

impl Steppers {
    fn keyed(&self) -> Option<Shown> {
        self.seen.iter().find(|shown| Some(shown.name) == self.clicked).or(self.seen.first()).copied()
    }
}

fn with<T>(context: &Context, action: impl FnOnce(&mut Steppers) -> T) -> T {
    context.data_mut(|data| action(data.get_temp_mut_or_default(egui::Id::unique("steppers"))))
}

pub fn begin_frame(context: &Context) {
    with(context, |steppers| {
        steppers.seen = std::mem::take(&mut steppers.shown);
        if steppers.seen.is_empty() {
            steppers.waiting.clear();
        }
    });
}

/// Says whether there is a stepper that this moves.
pub fn request(context: &Context, step: Step) -> bool {
    context.request_repaint();
    with(context, |steppers| {
        let Some(Shown { position, last, .. }) = steppers.keyed() else { return false };
        let position = steppers.waiting.iter().fold(position, |position, earlier| earlier.from(position, last));
        let moves = step.from(position, last) != position;
        steppers.waiting.extend(moves.then_some(step));
        moves
    })
}

/// Back, a slider and forward over `0..=last`.
pub fn stepper(ui: &mut Ui, name: &'static str, position: &mut usize, last: usize) {
    let steps = with(ui.ctx(), |steppers| {
        let is_keyed = steppers.keyed().is_some_and(|keyed| keyed.name == name);
        if is_keyed { std::mem::take(&mut steppers.waiting) } else { Vec::new() }
    });
    let keyed = steps.iter().fold(last.min(*position), |position, step| step.from(position, last));
    *position = keyed;
    ui.horizontal(|ui| {
        if small_button(ui, Icon::ChevronLeft, &format!("Previous {name}")).clicked() {
            *position = Step::Back.from(*position, last);
        }
        ui.spacing_mut().slider_width = (ui.available_width() - 135.0 * scale(ui)).max(40.0);
        ui.add(egui::Slider::new(position, 0..=last).show_value(false)).accessible_name(name);
        if small_button(ui, Icon::ChevronRight, &format!("Next {name}")).clicked() {
            *position = Step::On.from(*position, last);
        }
        ui.weak(format!("{name} {}/{}", *position + 1, last + 1)).on_hover_text("The arrow keys step too.");
    });
    with(ui.ctx(), |steppers| {
        steppers.shown.push(Shown { name, position: *position, last });
        if *position != keyed {
            steppers.clicked = Some(name);
        }
    });
}
