//! What the frame carries, a joint's force polygon, and the bars' stiffness.

use super::Workbench;
use crate::app::commands::Command;
use crate::app::inline::show_fault;
use crate::app::paint::{color, paint};
use crate::app::player::Player;
use crate::app::theme::palette;
use crate::app::widgets::{awaited, card, section};
use crate::engine::analysis::drive::motor_sense;
use crate::engine::analysis::words::count;
use crate::engine::mechanics::{Forces, figures};
use crate::formats::{Format, printable};
use crate::model::formula::Fault;
use crate::model::sketch::{Captions, ConstraintId, Item, Means, ObjectId, Sketch, short};
use crate::scene::Scene;
use eframe::egui::{self, RichText, Ui};

/// In pixels.
const POLYGON_HEIGHT: f32 = 170.0;

pub fn choose_view(ui: &mut Ui, bench: &mut Workbench) {
    if bench.editor.sketch().loads.is_empty() {
        return;
    }
    ui.horizontal(|ui| {
        ui.weak("Show:");
        for (hides_forces, label) in [(true, "Clusters"), (false, "Forces")] {
            ui.selectable_value(&mut bench.mechanics.hides_forces, hides_forces, label)
                .on_hover_text(Command::Forces.hint());
        }
    });
}

/// The numbers at a joint, and the polygon that they close.
fn joint(ui: &mut Ui, bench: &Workbench, forces: &Forces, shown: &Sketch, joint: ObjectId) {
    let captions = Captions { sketch: shown, ..bench.editor.captions() };
    section(ui, &printable(&format!("Forces on {}", captions.name(joint))));
    let (size, palette) = (egui::vec2(ui.available_width(), POLYGON_HEIGHT), palette(ui));
    let mut scene = Scene::new([size.x.into(), size.y.into()], palette, 1.0);
    if scene.force_polygon(forces, captions, joint, &bench.editor.view.camera) {
        let (rect, response) = ui.allocate_exact_size(size, egui::Sense::hover());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "Force polygon"));
        response.on_hover_text("Laid tip to tail they close, since the joint is in equilibrium.");
        ui.painter().rect(rect, 6.0, color(palette.paper), ui.visuals().window_stroke, egui::StrokeKind::Inside);
        scene.layers.iter().for_each(|marks| paint(&ui.painter_at(rect), rect.min, marks));
    } else {
        ui.label("No force acts on it.");
    }
    let reaction = forces.reactions.iter().find(|one| one.at == joint).map(|one| ("Reaction", one.force));
    let displacement = forces.displacements.iter().find(|one| one.0 == joint).map(|one| ("Displacement", one.1));
    for (name, vector) in reaction.into_iter().chain(displacement) {
        ui.label(format!("{name} ({})", vector.map(figures)[..shown.dimension.coordinates()].join(", ")));
    }
}

/// Of the selected bar, or else of those that carry most.
fn bars(ui: &mut Ui, bench: &Workbench, forces: &Forces) -> Option<ConstraintId> {
    let selected = forces.bars.iter().find(|one| bench.editor.selection.items() == [Item::Constraint(one.bar)]);
    let loaded = || forces.bars.iter().filter(|one| !one.carries_nothing);
    let most = |sign: f64| {
        loaded().filter(|one| one.tension * sign > 0.0).max_by(|a, b| a.tension.abs().total_cmp(&b.tension.abs()))
    };
    let rows = selected.map_or([most(1.0), most(-1.0)], |selected| [Some(selected), None]);
    let mut pointed = None;
    for bar in rows.into_iter().flatten() {
        let captions = bench.editor.captions();
        let ends = captions.sketch.constraint(bar.bar).objects();
        let name = format!("{}–{}", captions.name(ends[0]), captions.name(ends[1]));
        let (noun, size) = (if bar.tension > 0.0 { "tension" } else { "compression" }, figures(bar.tension.abs()));
        let text = match selected {
            Some(_) if bar.carries_nothing => format!("{name} carries nothing."),
            Some(_) => format!("{name} carries a {noun} of {size}."),
            None => format!("The most {noun} is {size}, in {name}."),
        };
        pointed = ui.label(printable(&text)).hovered().then_some(bar.bar).or(pointed);
    }
    pointed
}

pub fn headline(ui: &mut Ui, bench: &Workbench) {
    if let Some(forces) = bench.mechanics.forces().and_then(|forces| awaited(ui, forces, "Finding the forces…")) {
        let tint = if forces.is_carried { palette(ui).well } else { palette(ui).over };
        ui.label(RichText::new(forces.summary(bench.editor.sketch())).size(18.0).color(color(tint)));
    }
}

pub fn details(ui: &mut Ui, bench: &mut Workbench, player: &Player) {
    let Some(Ok(forces)) = bench.mechanics.forces() else { return };
    let (shown, palette) = (player.shown().unwrap_or(bench.editor.sketch()), palette(ui));
    let remarks =
        Vec::from_iter(forces.remarks(shown).into_iter().chain(forces.motor_sentence(shown, motor_sense(shown))));
    if !remarks.is_empty() {
        ui.label(printable(&remarks.join(" ")));
    }
    for warning in forces.warnings(shown) {
        card(ui, Some(color(palette.shaky)), |ui| ui.label(printable(&warning)));
    }
    let pointed = bars(ui, bench, forces);
    match bench.editor.selected_joint().filter(|_| forces.is_carried) {
        Some(place) => joint(ui, bench, forces, shown, place),
        None if forces.is_carried => _ = ui.weak("Select a joint to see its force polygon."),
        None => {}
    }
    let (is_carried, can_fall) = (forces.is_carried, bench.mechanics.fall().is_some());
    bench.overlay.light_constraints(pointed.as_slice());
    ui.horizontal_wrapped(|ui| {
        if can_fall && ui.button("Play the fall").clicked() {
            bench.mechanics.replay_fall();
        }
        let (label, command) = if is_carried {
            ("Export as CSV…", Command::Export(Format::Forces))
        } else {
            ("Make rigid", Command::MakeRigid)
        };
        if (is_carried || bench.analysis.flexes() > 0 && bench.editor.forbids(Means::Repairs).is_none())
            && ui.button(label).on_hover_text(command.hint()).clicked()
        {
            bench.command = Some(command);
        }
    });
}

/// A stiffness that is being typed or was refused, with the bars that it is for.
#[derive(Default)]
pub struct Stiffness {
    typing: Option<(Vec<ConstraintId>, String)>,
    fault: Option<Fault>,
}

impl Stiffness {
    pub fn show(&mut self, ui: &mut Ui, bench: &mut Workbench) {
        let (bars, are_selected) = bench.editor.stiffened_bars();
        let of_bar = |&bar: &ConstraintId| bench.editor.sketch().constraint(bar).measure()?.stiffness;
        let Some(first) = bars.first().map(of_bar) else { return };
        let are_alike = bars.iter().all(|bar| of_bar(bar) == first);
        let written = first.filter(|_| are_alike).map(short).unwrap_or_default();
        let own = self.typing.take().filter(|(own, _)| *own == bars);
        self.fault.take_if(|_| own.is_none());
        let mut text = own.map_or(written.clone(), |(_, text)| text);
        section(ui, "Stiffness");
        let field = ui.horizontal(|ui| {
            let whose = if are_selected { count(bars.len(), "selected bar") } else { "all bars".into() };
            ui.label(format!("EA of {whose}")).on_hover_text("Young's modulus times the area, in the loads' unit.");
            let hint = if are_alike { "none given" } else { "they differ" };
            // The rows above it come and go.
            let field = egui::TextEdit::singleline(&mut text).id(egui::Id::unique("stiffness")).hint_text(hint);
            ui.add(field.desired_width(ui.available_width())).accessible_name("Stiffness")
        });
        let is_answered = self.fault.as_ref().is_some_and(|fault| show_fault(ui, fault, &mut text));
        if is_answered || field.inner.lost_focus() {
            let is_new = text != written && !ui.input(|input| input.key_pressed(egui::Key::Escape));
            self.fault = is_new.then(|| bench.editor.type_stiffness(&bars, &text).err()).flatten();
        }
        if are_alike && first.is_none() && !are_selected {
            ui.weak("Give one to see the deflected shape. Select bars to give them their own.");
        }
        self.typing = (field.inner.has_focus() || self.fault.is_some()).then_some((bars, text));
    }
}
