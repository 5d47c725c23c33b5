//! The controls of a motion or a motor.

use super::Workbench;
use super::curve::Chart;
use crate::app::commands::Command;
use crate::app::player::{Player, State, Timeline};
use crate::app::stepper::stepper;
use crate::app::widgets::{awaited, section, small_button};
use crate::editor::settled;
use crate::engine::analysis::drive::{Dial, suffix};
use crate::engine::analysis::motion::{Motion, NoPath};
use crate::engine::analysis::words;
use crate::formats::printable;
use crate::model::sketch::{Driver, Item, short};
use eframe::egui::{self, Ui};
use lucide_icons::Icon;

fn transport(ui: &mut Ui, bench: &mut Workbench, player: &mut Player, timeline: &Timeline, dial: &Dial) {
    let [low, high] = dial.range(timeline.range());
    let mut value = dial.shown(timeline.value(player.phase));
    let mut keeps = false;
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        let (icon, label) = if player.is_playing() { (Icon::Pause, "Pause") } else { (Icon::Play, "Play") };
        if small_button(ui, icon, label).clicked() {
            player.toggle();
        }
        let has_motor = timeline.sweep.is_some();
        ui.spacing_mut().slider_width = ui.available_width() - if has_motor { 122.0 } else { 54.0 };
        let slider = egui::Slider::new(&mut value, low..=high).show_value(false).clamping(egui::SliderClamping::Edits);
        let mut has_changed = ui.add(slider).accessible_name("Motion").changed();
        if has_motor {
            let field = egui::DragValue::new(&mut value)
                .speed((high - low) / 360.0)
                .suffix(dial.suffix)
                .update_while_editing(false);
            let field = field
                .custom_formatter(|value, _| if dial.suffix.is_empty() { short(value) } else { format!("{value:.1}") });
            has_changed |= ui.add_sized([62.0, 20.0], field).accessible_name("Motor's value").changed();
        }
        if has_changed && value.is_finite() {
            player.phase = Some(timeline.share_of(dial.stored(value)));
            player.state = State::Paused;
        }
        ui.add_enabled_ui(player.state != State::Idle, |ui| {
            keeps = small_button(ui, Icon::Check, "Keep this position").clicked();
            if small_button(ui, Icon::Undo2, "Back to the drawing").clicked() {
                player.stop();
            }
        });
    });
    if keeps {
        let value = timeline.value(player.phase);
        bench.editor.edit(|sketch| *sketch = settled(sketch, &timeline.poses(value), timeline.sweep.map(|_| value)));
    }
}

fn no_path(ui: &mut Ui, player: &mut Player, why: NoPath) {
    ui.label(match why {
        NoPath::FirstOrderOnly => "It can start to move this way, but cannot go on.",
        NoPath::TooLarge => "The sketch is too large to animate.",
    });
    if ui.selectable_label(player.state != State::Idle, "Show arrows").clicked() {
        player.state = if player.state == State::Idle { State::Paused } else { State::Idle };
    }
}

fn flex_choice(ui: &mut Ui, player: &mut Player, motion: &Motion) {
    if motion.flexes > 1 {
        let before = player.flex;
        stepper(ui, "motion", &mut player.flex, motion.flexes - 1);
        player.phase = player.phase.filter(|_| before == player.flex);
    }
    if motion.has_more_flexes {
        ui.weak(format!("Only the first {} are shown.", motion.flexes));
    }
}

/// The buttons that the selection can use, or else how to get to them.
fn offers(ui: &mut Ui, bench: &mut Workbench) {
    let (sketch, editor) = (&bench.analysis.sketch, &*bench.editor);
    let places = editor.selected_places();
    let is_drivable = matches!(*editor.selection.items(), [Item::Constraint(id)]
        if sketch.constraint(id).measure().is_some() && sketch.driver != Some(Driver::Dimension(id)));
    let are_traced = places.iter().all(|id| sketch.traces.contains(id));
    let offers = [
        (is_drivable, "Drive the selection", Command::Drive),
        (!are_traced, "Trace the selection", Command::Trace),
        (are_traced && !places.is_empty(), "Stop tracing", Command::Trace),
        (sketch.driver.is_some() && editor.chartable().is_some(), "Chart the selection", Command::Chart),
    ];
    if offers.iter().any(|offer| offer.0) {
        ui.horizontal_wrapped(|ui| {
            for (applies, label, command) in offers {
                if applies && ui.button(label).clicked() {
                    bench.command = Some(command);
                }
            }
        });
    } else if sketch.driver.is_none() {
        ui.weak("Select a point to trace it, or a crank or a dimension to drive it.");
    } else if sketch.traces.is_empty() {
        ui.weak("Select a point to trace it.");
    }
}

fn speeds(ui: &mut Ui, bench: &mut Workbench) {
    if bench.mechanics.forces().is_none() {
        bench.mechanics.hides_speeds ^=
            ui.checkbox(&mut !bench.mechanics.hides_speeds, "Show velocities and instant centres").clicked();
    }
    if bench.mechanics.speeds().is_some_and(|speeds| speeds.points.is_empty()) {
        ui.weak("The motor determines no velocity here, as at a dead point.");
    }
}

pub fn show(ui: &mut Ui, bench: &mut Workbench, player: &mut Player, chart: &mut Chart) {
    let analysis = bench.analysis;
    let sketch = &analysis.sketch;
    if analysis.motions() == 0 && sketch.driver.is_none() {
        return;
    }
    section(ui, "Motion");
    if let Some(driver) = &sketch.driver {
        let heading = ui.horizontal(|ui| {
            let stops = small_button(ui, Icon::X, "Take the motor away").clicked();
            ui.add(egui::Label::new(printable(&format!("Motor: {}", sketch.describe_driver(driver)))).truncate());
            stops
        });
        if heading.inner {
            return bench.editor.set_driver(None);
        }
    }
    let Some(motion) = awaited(ui, player.motion(bench.editor), "Finding the motion…") else { return };
    flex_choice(ui, player, &motion);
    match (Timeline::of(&motion), &motion.path) {
        (Some(timeline), _) => {
            let dial = Dial::new(sketch, timeline.range(), timeline.path.is_closed);
            let revision = bench.editor.live.revision();
            transport(ui, bench, player, &timeline, &dial);
            if bench.editor.live.revision() != revision {
                return;
            }
            if let Some(sweep) = timeline.sweep {
                let ends = if dial.relabelling.sense < 0.0 { [sweep.ends[1], sweep.ends[0]] } else { sweep.ends };
                ui.label(words::reach(dial.range(timeline.range()), ends, dial.suffix));
            } else if timeline.path.is_cut_short {
                ui.weak("Only part of the motion is shown.");
            }
            if motion.is_expansive {
                ui.weak("It is expansive: as the slider moves right, no two points come closer.");
            }
            if timeline.sweep.is_some() {
                speeds(ui, bench);
            }
            offers(ui, bench);
            return chart.show(ui, bench, &motion, &dial, dial.shown(timeline.value(player.phase)));
        }
        (None, Ok(_)) => {
            if let (Some(sweep), Some(driver)) = (&motion.sweep, &sketch.driver) {
                ui.label(words::reach([sweep.values[0]; 2], sweep.ends, suffix(sketch, driver)));
            }
        }
        (None, Err(NoPath::FirstOrderOnly)) if motion.flexes == 0 && !sketch.traces.is_empty() => {
            _ = ui.label("No traced point can move.")
        }
        (None, Err(NoPath::FirstOrderOnly)) if motion.flexes == 0 && bench.editor.selection.is_empty() => {
            _ = ui.label("The motion is too small to show.")
        }
        (None, Err(NoPath::FirstOrderOnly)) if motion.flexes == 0 => {
            _ = ui.label("The selection cannot move against the rest.")
        }
        (None, Err(why)) => no_path(ui, player, *why),
    }
    offers(ui, bench);
}
