//! Shows how the sketch moves: arrows and a brief ghost for a selection, and a motion that can be played or scrubbed.

use super::overlay::Overlay;
use super::widgets::{awaited, small_button, stepper};
use crate::analysis::motion::{Motion, NoPath};
use crate::editor::{Derived, Editor, Missing, Tool};
use crate::geometry::ObjectKind;
use crate::sketch::ObjectId;
use crate::solve::Path;
use eframe::egui::{self, Ui};
use lucide_icons::Icon;

const FRAMES_A_SECOND: f64 = 22.0;
const GHOST_SECONDS: f64 = 2.4;

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    #[default]
    Idle,
    Playing,
    Paused,
}

#[derive(Default)]
pub struct Player {
    state: State,
    flex: usize,
    /// In frames played. `None` is the drawing itself.
    phase: Option<f64>,
    traces: bool,
    motion: Derived<(Vec<ObjectId>, usize), Motion>,
    /// The selection that the ghost was last shown for, and since when.
    ghost: (Vec<ObjectId>, Option<f64>),
}

/// The frame for a phase that runs round a closed path, or else there and back.
fn position(path: &Path, phase: f64) -> f64 {
    let last = path.frames.len() as f64 - 1.0;
    if path.is_closed && phase > last { phase % last } else { last - (phase % (2.0 * last) - last).abs() }
}

fn motion_of<'a>(
    cache: &'a mut Derived<(Vec<ObjectId>, usize), Motion>,
    editor: &Editor,
    flex: usize,
) -> Result<&'a Motion, Missing> {
    let analysis = editor.live.result()?.clone();
    let chosen = editor.selection.involved(editor.sketch());
    cache.get((chosen.clone(), flex), || move || Motion::find(&analysis, &chosen, flex))
}

fn arrows_only(ui: &mut Ui, why: NoPath, state: &mut State) {
    ui.label(match why {
        NoPath::FirstOrderOnly => "This flex exists only to first order: no real motion follows it.",
        NoPath::TooLarge => "The sketch is too large to animate.",
    });
    if ui.selectable_label(*state != State::Idle, "Show arrows").clicked() {
        *state = if *state == State::Idle { State::Paused } else { State::Idle };
    }
}

impl Player {
    pub fn forget(&mut self) {
        *self = Self {
            traces: self.traces,
            ghost: (std::mem::take(&mut self.ghost.0), Some(f64::NEG_INFINITY)),
            ..Self::default()
        };
    }

    pub fn is_playing(&self) -> bool {
        self.state == State::Playing
    }

    pub fn toggle(&mut self) {
        self.state = if self.is_playing() { State::Paused } else { State::Playing };
    }

    /// Goes back to the drawing, and says whether anything else was shown.
    pub fn stop(&mut self) -> bool {
        self.phase = None;
        std::mem::take(&mut self.state) != State::Idle
    }

    pub fn advance(&mut self, editor: &Editor, overlay: &mut Overlay, context: &egui::Context) {
        let can_move = editor.analysis().is_some_and(|analysis| analysis.flexes() > 0);
        let chosen = editor.selection.involved(editor.sketch());
        if self.ghost.0 != chosen {
            self.ghost = (chosen.clone(), None);
            self.flex = 0;
            self.phase = None;
        }
        let is_asked = self.state != State::Idle || !chosen.is_empty() && editor.tool() == Tool::Select;
        if !can_move || !is_asked || editor.is_dragging() {
            return;
        }
        let motion = match motion_of(&mut self.motion, editor, self.flex) {
            Ok(motion) => motion,
            Err(Missing::Working) => return context.request_repaint(),
            // The controls say so.
            Err(Missing::Failed(_)) => return,
        };
        let (now, step) = context.input(|input| (input.time, f64::from(input.stable_dt.min(0.1))));
        let Ok(path) = &motion.path else { return overlay.arrows.clone_from(&motion.velocities) };
        if self.traces {
            let traced = chosen.iter().find(|&&id| editor.sketch().kind(id) == ObjectKind::Point);
            overlay.trail = traced
                .iter()
                .flat_map(|&&id| {
                    path.frames.iter().map(move |frame| frame[editor.sketch().objects.position(id)].anchor)
                })
                .collect();
        }
        if self.state == State::Idle {
            overlay.arrows.clone_from(&motion.velocities);
            let share = (now - *self.ghost.1.get_or_insert(now)) / GHOST_SECONDS;
            if share < 1.0 {
                overlay.ghost = Some(path.between(path.start as f64 + 9.0 * (share * std::f64::consts::TAU).sin()));
                context.request_repaint();
            }
            return;
        }
        let phase = self.phase.get_or_insert(path.start as f64);
        if self.state == State::Playing {
            *phase += step * FRAMES_A_SECOND;
            context.request_repaint();
        }
        overlay.poses = Some(path.between(position(path, *phase)));
    }

    pub fn controls(&mut self, ui: &mut Ui, editor: &Editor) {
        let motion = motion_of(&mut self.motion, editor, self.flex);
        let Some(motion) = awaited(ui, motion, "Finding the motion…") else { return };
        if motion.flexes == 0 {
            let is_of_all = editor.selection.involved(editor.sketch()).is_empty();
            ui.label(if is_of_all {
                "It gives too little to show."
            } else {
                "The selection cannot move against the rest."
            });
            return;
        }
        if motion.flexes > 1 {
            let before = self.flex;
            stepper(ui, "flex", &mut self.flex, motion.flexes - 1);
            self.phase = self.phase.filter(|_| before == self.flex);
        }
        if motion.has_more_flexes {
            ui.weak(format!("Only the first {} are shown.", motion.flexes));
        }
        let path = match &motion.path {
            Ok(path) => path,
            Err(why) => return arrows_only(ui, *why, &mut self.state),
        };
        let mut toggles = false;
        let mut stops = false;
        ui.horizontal(|ui| {
            let (icon, label) =
                if self.state == State::Playing { (Icon::Pause, "Pause") } else { (Icon::Play, "Play") };
            toggles = small_button(ui, icon, label).clicked();
            let mut frame = position(path, self.phase.unwrap_or(path.start as f64));
            ui.spacing_mut().slider_width = ui.available_width() - 36.0;
            if ui
                .add(egui::Slider::new(&mut frame, 0.0..=path.frames.len() as f64 - 1.0).show_value(false))
                .accessible_name("Motion")
                .changed()
            {
                self.phase = Some(frame);
                self.state = State::Paused;
            }
            stops = ui
                .add_enabled_ui(self.state != State::Idle, |ui| {
                    small_button(ui, Icon::Undo2, "Back to the drawing").clicked()
                })
                .inner;
        });
        ui.checkbox(&mut self.traces, "Trace the selected point");
        if path.is_cut_short {
            ui.weak("It moves further than this shows.");
        }
        if motion.is_expansive {
            ui.weak("Expansive: left to right on the slider, no distance shrinks.");
        }
        if toggles {
            self.toggle();
        } else if stops {
            self.stop();
        }
    }
}
