//! The unit, and the parameters with a slider each. It needs no analysis, so a slider stays in hand while one runs.

use crate::app::inline::show_fault;
use crate::app::widgets::{self, Glyph, card, section, small_button};
use crate::editor::{Editor, sorry};
use crate::model::formula::{Definition, Fault, Parameter, Unit};
use crate::model::sketch::{Driver, Item, short};
use crate::scene::Overlay;
use eframe::egui::{self, Ui};
use lucide_icons::Icon;
use std::ops::RangeInclusive;

const MOST_LISTED: usize = 200;

/// A formula that is being typed, or was refused.
struct Typing {
    name: String,
    text: String,
    fault: Option<Fault>,
}

/// A slider in hand. Its range must not follow its value.
struct Sliding {
    name: String,
    range: RangeInclusive<f64>,
    has_changed: bool,
}

#[derive(Default)]
pub struct Values {
    typing: Option<Typing>,
    sliding: Option<Sliding>,
    new_name: String,
    new_text: String,
    new_fault: Option<Fault>,
}

/// From nothing to twice the value.
fn range_around(value: f64) -> RangeInclusive<f64> {
    if value == 0.0 { -10.0..=10.0 } else { (2.0 * value).min(0.0)..=(2.0 * value).max(0.0) }
}

fn unit_choice(ui: &mut Ui, editor: &mut Editor) {
    let mut unit = editor.sketch().unit();
    ui.horizontal(|ui| {
        ui.label("Unit").on_hover_text(
            "What a length of 1 is. Changing it converts no number. New parts start in the unit that was chosen last.",
        );
        ui.selectable_value(&mut unit, None, "none");
        for choice in Unit::ALL {
            ui.selectable_value(&mut unit, Some(choice), choice.symbol());
        }
    });
    if unit != editor.sketch().unit()
        && let Err(fault) = editor.change_values(false, |sketch| sketch.change_unit(unit))
    {
        editor.message = Some(sorry(fault));
    }
}

impl Values {
    pub fn show(&mut self, ui: &mut Ui, editor: &mut Editor, overlay: &mut Overlay) {
        match editor.live.headline() {
            Some(headline) => ui.colored_label(widgets::finding_color(ui, headline.finding), &headline.title),
            None => ui.weak("Analysing the sketch…"),
        };
        unit_choice(ui, editor);
        section(ui, "Parameters");
        let all = editor.sketch().parameters.list();
        let total = all.len();
        if total == 0 {
            ui.label("Name a value here, and type that name into any dimension. Or type w = 60 into a dimension.");
        }
        for parameter in Vec::from(&all[..total.min(MOST_LISTED)]) {
            let shown = ui.push_id(&parameter.name, |ui| card(ui, None, |ui| self.row(ui, editor, &parameter)));
            if shown.response.contains_pointer() {
                let users =
                    editor.sketch().formulas.iter().filter(|(_, formula)| formula.names().contains(&&*parameter.name));
                overlay.lit.extend(users.map(|(&id, _)| Item::Constraint(id)));
            }
        }
        widgets::and_more(ui, total, MOST_LISTED);
        self.new_parameter(ui, editor);
    }

    fn row(&mut self, ui: &mut Ui, editor: &mut Editor, Parameter { name, definition, value }: &Parameter) {
        let written = definition.formula().map_or_else(|| short(value.number), |formula| formula.text().into());
        let own = self.typing.take_if(|typing| typing.name == *name);
        let mut typing = own.unwrap_or_else(|| Typing { name: name.clone(), text: written.clone(), fault: None });
        let driver = Some(Driver::Parameter(name.clone()));
        let is_motor = editor.sketch().driver == driver;
        let (field, drives, deletes) = ui
            .horizontal(|ui| {
                ui.add_sized([74.0, 20.0], egui::Label::new(egui::RichText::new(name).strong()).truncate());
                let field =
                    ui.add(egui::TextEdit::singleline(&mut typing.text).desired_width(ui.available_width() - 67.0));
                (
                    field.accessible_name(format!("Value of {name}")),
                    widgets::icon_button(ui, Glyph::Font(Icon::RotateCw), &format!("Drive {name}"), is_motor, 22.0)
                        .on_hover_text("Make it the motor. Space plays it, and the Verdict tab has its range.")
                        .clicked(),
                    small_button(ui, Icon::Trash2, &format!("Delete {name}")).clicked(),
                )
            })
            .inner;
        let is_answered = typing.fault.as_ref().is_some_and(|fault| show_fault(ui, fault, &mut typing.text));
        let is_given_up = field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Escape));
        if is_answered || field.lost_focus() {
            let is_new = typing.text != written && !is_given_up;
            typing.fault = is_new.then(|| editor.define_parameter(name, &typing.text).err()).flatten();
        }
        if field.has_focus() || typing.fault.is_some() {
            self.typing = Some(typing);
        }
        match definition {
            Definition::Number(number) => self.slider(ui, editor, name, *number),
            Definition::Formula(_) => _ = ui.weak(format!("= {}", short(value.number))),
        }
        if drives {
            editor.set_driver(driver.filter(|_| !is_motor));
        }
        if deletes && let Err(fault) = editor.change_values(false, |sketch| sketch.drop_parameter(name)) {
            editor.message = Some(sorry(fault));
        }
    }

    /// A whole drag is one undo step.
    fn slider(&mut self, ui: &mut Ui, editor: &mut Editor, name: &str, mut number: f64) {
        let own = self.sliding.take_if(|sliding| sliding.name == name);
        let mut sliding =
            own.unwrap_or_else(|| Sliding { name: name.into(), range: range_around(number), has_changed: false });
        ui.spacing_mut().slider_width = ui.available_width();
        let slider = egui::Slider::new(&mut number, sliding.range.clone())
            .show_value(false)
            .clamping(egui::SliderClamping::Edits);
        let response = ui.add(slider).accessible_name(format!("Vary {name}"));
        if response.changed() {
            match editor.change_values(sliding.has_changed, |sketch| {
                sketch.define_parameters([(name.into(), Definition::Number(number))])
            }) {
                Ok(()) => sliding.has_changed = true,
                Err(fault) => editor.message = Some(sorry(fault)),
            }
        }
        if response.is_pointer_button_down_on() {
            self.sliding = Some(sliding);
        }
    }

    fn new_parameter(&mut self, ui: &mut Ui, editor: &mut Editor) {
        let adds = ui.horizontal(|ui| {
            ui.add(egui::TextEdit::singleline(&mut self.new_name).hint_text("Name").desired_width(74.0))
                .accessible_name("New parameter's name");
            let field = egui::TextEdit::singleline(&mut self.new_text)
                .hint_text("40, 1.5in or w / 2")
                .desired_width(ui.available_width() - 58.0);
            let is_entered = ui.add(field).accessible_name("New parameter's value").lost_focus()
                && ui.input(|input| input.key_pressed(egui::Key::Enter));
            ui.button("Add").clicked() || is_entered
        });
        let is_answered = self.new_fault.as_ref().is_some_and(|fault| show_fault(ui, fault, &mut self.new_text));
        if adds.inner || is_answered {
            let name = self.new_name.trim();
            self.new_fault = match editor.sketch().parameters.index_of(name) {
                Ok(_) => Some(Fault::Other(format!("there is a parameter named {name} already"))),
                Err(_) => editor.define_parameter(name, &self.new_text).err(),
            };
            if self.new_fault.is_none() {
                (self.new_name, self.new_text) = Default::default();
            }
        }
    }
}
