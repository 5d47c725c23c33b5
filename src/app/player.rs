//! Shows how the sketch moves: arrows and a brief ghost for a selection, the traces, and a motion that can be played.

use crate::api::steps::Subject;
use crate::editor::{Derived, Editor, Missing, Tool, settled};
use crate::engine::analysis::drive::{motor_sense, posed};
use crate::engine::analysis::motion::Motion;
use crate::engine::solve::{MotorSweep, Path};
use crate::model::sketch::{ObjectId, Sketch};
use crate::numeric::Vec3;
use crate::numeric::Watch;
use crate::scene::Overlay;
use eframe::egui;
use std::sync::{Arc, Weak};

const FRAMES_A_SECOND: f64 = 22.0;
/// For a motor to go through its range once.
const SWEEP_SECONDS: f64 = 4.0;
const GHOST_SECONDS: f64 = 2.4;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum State {
    #[default]
    Idle,
    Playing,
    Paused,
}

/// What a motion was found for.
#[derive(PartialEq)]
struct Request {
    chosen: Vec<ObjectId>,
    flex: usize,
    stretching: Option<u64>,
}

#[derive(Default)]
pub struct Player {
    pub state: State,
    pub flex: usize,
    /// How far it has been played, in lengths of the path. `None` is the drawing itself.
    pub phase: Option<f64>,
    /// It is being played from the end of an open path back to its start.
    is_returning: bool,
    /// The sketch as it is shown in place of the drawing, and the state and the value that it was posed for.
    shown: Option<((State, f64), Sketch)>,
    motion: Derived<Request, Arc<Motion>>,
    /// They stay until the next are found, so that they do not blink as a length changes.
    traces: Vec<Vec<Vec3>>,
    /// The motion that drew them.
    traced: Weak<Motion>,
    /// The selection that the ghost was last shown for, and since when.
    ghost: (Vec<ObjectId>, Option<f64>),
}

/// A path by the share of the way along it, which goes evenly with the motor's value if there is one.
pub struct Timeline<'a> {
    pub path: &'a Path,
    pub sweep: Option<&'a MotorSweep>,
}

impl<'a> Timeline<'a> {
    pub fn of(motion: &'a Motion) -> Option<Self> {
        let path = motion.path.as_ref().ok().filter(|path| path.frames.len() > 1)?;
        Some(Self { path, sweep: motion.sweep.as_ref() })
    }

    fn last(&self) -> f64 {
        self.path.frames.len() as f64 - 1.0
    }

    /// Of the motor's values, or else of the frames.
    pub fn range(&self) -> [f64; 2] {
        self.sweep.map_or([0.0, self.last()], |sweep| [sweep.values[0], sweep.values[sweep.values.len() - 1]])
    }

    pub fn share_of(&self, value: f64) -> f64 {
        let [low, high] = self.range();
        ((value - low) / (high - low)).clamp(0.0, 1.0)
    }

    fn start(&self) -> f64 {
        self.share_of(self.sweep.map_or(self.path.start as f64, |sweep| sweep.values[self.path.start]))
    }

    /// A phase runs round a closed path, or else there and back.
    pub fn value(&self, phase: Option<f64>) -> f64 {
        let phase = phase.unwrap_or_else(|| self.start());
        let share = if self.path.is_closed && phase > 1.0 { phase.fract() } else { 1.0 - (phase % 2.0 - 1.0).abs() };
        let [low, high] = self.range();
        low + (high - low) * share
    }

    pub fn poses(&self, value: f64) -> Vec<crate::model::geometry::Pose<f64>> {
        self.path.between(self.sweep.map_or(value, |MotorSweep { values, .. }| {
            let next = values.partition_point(|&other| other < value).clamp(1, values.len() - 1);
            next as f64 - (values[next] - value) / (values[next] - values[next - 1])
        }))
    }

    fn seconds(&self) -> f64 {
        if self.sweep.is_some() { SWEEP_SECONDS } else { self.last() / FRAMES_A_SECOND }
    }
}

/// The traced points, so that what is played is what drew them, or else the selection.
fn chosen(editor: &Editor) -> Vec<ObjectId> {
    let sketch = editor.sketch();
    if sketch.traces.is_empty() && sketch.driver.is_none() {
        editor.selection.involved(sketch)
    } else {
        sketch.traces.iter().copied().collect()
    }
}

impl Player {
    pub fn forget(&mut self) {
        let ghost = (std::mem::take(&mut self.ghost.0), Some(f64::NEG_INFINITY));
        *self = Self { traces: std::mem::take(&mut self.traces), ghost, ..Self::default() };
    }

    pub fn is_playing(&self) -> bool {
        self.state == State::Playing
    }

    pub fn toggle(&mut self) {
        self.state = if self.is_playing() { State::Paused } else { State::Playing };
    }

    /// Goes back to the drawing, and says whether anything else was shown.
    pub fn stop(&mut self) -> bool {
        (self.phase, self.shown) = (None, None);
        std::mem::take(&mut self.state) != State::Idle
    }

    /// Holds the moment that is shown, if it is playing.
    pub fn pause(&mut self, editor: &Editor) {
        if self.is_playing() {
            self.state = State::Paused;
            let motion = self.motion(editor).ok();
            self.shown = motion.as_deref().and_then(Timeline::of).map(|timeline| self.moment(editor, &timeline));
        }
    }

    fn moment(&self, editor: &Editor, timeline: &Timeline) -> ((State, f64), Sketch) {
        let value = timeline.value(self.phase);
        let pose = if self.is_playing() { posed } else { settled };
        ((self.state, value), pose(editor.sketch(), &timeline.poses(value), timeline.sweep.map(|_| value)))
    }

    /// The moment of the motion that stands in for the drawing, if there is one.
    pub fn shown(&self) -> Option<&Sketch> {
        self.shown.as_ref().map(|(_, sketch)| sketch)
    }

    /// The motor's value at that moment, or else its place among the frames.
    pub fn shown_value(&self) -> Option<f64> {
        self.shown.as_ref().map(|((_, value), _)| *value)
    }

    /// -1 while it is played towards the smaller values of the motor's label, and otherwise 1.
    pub fn heading(&self, editor: &Editor) -> f64 {
        match (self.state, self.is_returning) {
            (State::Idle, _) => 1.0,
            (_, is_returning) => motor_sense(editor.sketch()) * if is_returning { -1.0 } else { 1.0 },
        }
    }

    pub fn subject(&self, editor: &Editor) -> Subject {
        Subject::Motion { chosen: chosen(editor), flex: self.flex }
    }

    pub fn traces(&self) -> &[Vec<Vec3>] {
        &self.traces
    }

    pub fn motion(&mut self, editor: &Editor) -> Result<Arc<Motion>, Missing> {
        let analysis = editor.live.result()?.clone();
        let stretching = editor.stretching().filter(|_| !editor.sketch().traces.is_empty());
        let flex = self.flex;
        let prepare = || {
            let stretched = stretching.map(|_| editor.sketch().clone());
            let chosen = chosen(editor);
            move |watch: &Watch| {
                let analysis = stretched.map_or(analysis.clone(), |sketch| Arc::new(analysis.revised(sketch, watch)));
                Arc::new(Motion::find(&analysis, &chosen, flex, watch))
            }
        };
        self.motion.get(Request { chosen: chosen(editor), flex, stretching }, prepare).cloned()
    }

    pub fn advance(&mut self, editor: &Editor, overlay: &mut Overlay, context: &egui::Context) {
        let sketch = editor.sketch();
        let chosen = chosen(editor);
        let last_shown = self.shown.take();
        if self.ghost.0 != chosen {
            self.ghost = (chosen.clone(), None);
            self.flex = 0;
            self.phase = None;
        }
        let can_move = sketch.driver.is_some() || editor.analysis().is_none_or(|analysis| analysis.motions() > 0);
        let has_traces = can_move && !sketch.traces.is_empty();
        if !has_traces {
            self.traces.clear();
        }
        let is_asked = self.state != State::Idle || !chosen.is_empty() && editor.tool() == Tool::Select;
        if !(has_traces || can_move && is_asked && !editor.is_dragging()) {
            return;
        }
        let motion = match self.motion(editor) {
            Ok(motion) => motion,
            Err(Missing::Working) => return context.request_repaint(),
            // The controls say so.
            Err(Missing::Failed(_)) => return,
        };
        let is_new = self.traced.as_ptr() != Arc::as_ptr(&motion);
        if is_new {
            self.traces = motion.traces(sketch);
            self.traced = Arc::downgrade(&motion);
        }
        let (now, step) = context.input(|input| (input.time, f64::from(input.stable_dt.min(0.1))));
        let Some(timeline) = Timeline::of(&motion) else { return overlay.arrows.clone_from(&motion.velocities) };
        if self.state != State::Idle && !editor.is_dragging() {
            let phase = self.phase.get_or_insert(timeline.start());
            if self.state == State::Playing {
                *phase += step / timeline.seconds();
                context.request_repaint();
            }
            self.is_returning = !timeline.path.is_closed && *phase % 2.0 > 1.0;
            let moment = (self.state, timeline.value(self.phase));
            self.shown = last_shown.filter(|shown| shown.0 == moment && !is_new).or_else(|| {
                // The panel was drawn with the moment before.
                context.request_repaint();
                Some(self.moment(editor, &timeline))
            });
        } else if !has_traces {
            overlay.arrows.clone_from(&motion.velocities);
            let share = (now - *self.ghost.1.get_or_insert(now)) / GHOST_SECONDS;
            if share < 1.0 {
                let path = timeline.path;
                overlay.ghost = Some(path.between(path.start as f64 + 9.0 * (share * std::f64::consts::TAU).sin()));
                context.request_repaint();
            }
        }
    }
}
