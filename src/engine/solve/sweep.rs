//! Runs a motor through its values, and keeps the drawing on one branch.
//!
//! Each frame is one step of a [`Tracker`].

use super::continuation::{Ending, Trial, follow};
use super::form::Form;
use super::motion::Path;
use super::part::{Part, extent};
use super::path::Way;
use super::proportions::{FRAME_TURN, SLIVER, THIN, VANISHED};
use super::step::{largest, step_between};
use super::tracker::{Advance, Keeping, Obstacle, Tracker};
use crate::engine::equations::Relation;
use crate::model::geometry::Pose;
use crate::model::sketch::Sketch;

/// The frames each way, and their number times the objects.
const FRAMES: std::ops::RangeInclusive<usize> = 250..=3000;
const MOST_POSES: usize = 400_000;

pub struct Motor<'a> {
    pub start: f64,
    /// Frames fall on its multiples, and between them where the drawing moves fast.
    pub step: f64,
    /// How far it is run each way.
    pub reach: f64,
    /// The change after which its relations are the same again.
    pub period: Option<f64>,
    /// How many of the system's relations are its own. They come last.
    pub relations: usize,
    /// Those at a value, in the sketch's units. `None` for one that they cannot have.
    pub relations_at: &'a dyn Fn(f64) -> Option<Vec<Relation>>,
}

/// Why a sweep stops.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum End {
    /// The constraints allow no value beyond.
    DeadPoint,
    /// A length, a radius or an angle is at the end of the values that it can have.
    Limit,
    /// It was not followed further.
    Open,
    /// It is back at the drawing.
    Round,
}

#[derive(Clone)]
pub struct MotorSweep {
    /// For each frame, rising.
    pub values: Vec<f64>,
    /// At the least value and at the greatest.
    pub ends: [End; 2],
}

#[derive(Clone)]
struct Frame {
    value: f64,
    poses: Vec<Pose<f64>>,
}

struct Run<'a> {
    part: &'a Part,
    motor: &'a Motor<'a>,
    form: Form,
    /// A frame meets its constraints as well as the drawing does.
    tolerance: f64,
    /// The index of the motor's first relation.
    first_driven: usize,
}

impl Run<'_> {
    /// Gives `relations` the motor's at a value, and says whether they can have it.
    fn drive(&self, relations: &mut Vec<Relation>, value: f64) -> bool {
        let Some(driven) = (self.motor.relations_at)(value) else { return false };
        relations.truncate(self.first_driven);
        relations.extend(driven.iter().map(|relation| relation.in_units_of(self.part.unit)));
        true
    }

    /// A frame next to a drawing that is at a dead point, where no step of the corrector leads anywhere.
    fn escape(&self, sign: f64) -> Option<Frame> {
        let value = self.motor.start + sign * SLIVER * self.motor.step;
        let mut moved = self.part.clone();
        self.drive(&mut moved.system.relations, value).then_some(())?;
        let attempt = moved.follow_values(&self.form, moved.unstuck(SLIVER * FRAME_TURN), Way::default());
        attempt.is_met.then_some(Frame { value, poses: attempt.poses })
    }

    /// The next value that must have a frame, and whether it is whole turns from the start.
    fn mark(&self, value: f64, sign: f64) -> (f64, bool) {
        let Motor { start, step, period, .. } = *self.motor;
        let margin = VANISHED * step;
        let next = |origin: f64, spacing: f64| {
            origin + sign * spacing * ((sign * (value - origin) + margin) / spacing + 1.0).floor()
        };
        let multiple = next(0.0, step);
        match period.map(|period| next(start, period)) {
            Some(turn) if sign * (turn - multiple) < margin => (turn, true),
            _ => (multiple, false),
        }
    }

    /// Adds the frames that follow the last, the way that `sign` says. `neighbour` is another frame of its branch.
    fn go(&self, frames: &mut Vec<Frame>, sign: f64, neighbour: Option<&Frame>) -> End {
        let Self { part, motor: &Motor { start, step: longest, reach, .. }, .. } = *self;
        let most_frames = (MOST_POSES / part.drawn.len()).clamp(*FRAMES.start(), *FRAMES.end());
        let Frame { mut value, poses } = frames[frames.len() - 1].clone();
        let mut tracker = Tracker::new(part, &self.form, poses, Keeping::default(), |index| index >= self.first_driven);
        if let Some(neighbour) = neighbour {
            tracker.head_for(&neighbour.poses, neighbour.value - value);
        }
        let mut after_one_turn = None;
        let mut end = End::Open;
        let ending = follow(&mut (SLIVER * longest), 4 * most_frames, &part.watch, |step| {
            // A drawing that has grown this much is on its way to infinity.
            let has_run_away = SLIVER * extent(&tracker.poses) > extent(&part.drawn).max(1.0);
            if frames.len() >= most_frames || (value - start).abs() > reach || has_run_away {
                end = End::Open;
                return Trial::Arrived;
            }
            let (mark, is_turn) = self.mark(value, sign);
            let is_at_mark = (mark - value).abs() < (1.0 + SLIVER) * *step;
            let next = if is_at_mark { mark } else { value + sign * *step };
            *step = (next - value).abs();
            // The value has no digits left for a shorter step than the one that was refused.
            if *step <= 1e3 * f64::EPSILON * value.abs() {
                return Trial::Arrived;
            }
            if !self.drive(&mut tracker.newton.relations, next) {
                end = End::Limit;
                return Trial::Failed;
            }
            let most_error = Some(self.tolerance);
            let trial = tracker.advance(Advance { length: next - value, most_turn: FRAME_TURN, most_error });
            if let Trial::Refused(_) | Trial::Failed = trial {
                end = if tracker.obstacle == Obstacle::Form { End::Limit } else { End::DeadPoint };
                return trial;
            }
            value = next;
            frames.push(Frame { value, poses: tracker.poses.clone() });
            if is_at_mark && is_turn {
                let is_back =
                    part.stride(&tracker.poses, &step_between(&part.system, &part.drawn, &tracker.poses)) < THIN;
                // A linkage can come back mirrored after one turn, and need a second.
                let earlier = after_one_turn.replace(frames.len());
                if let Some(count) = is_back.then_some(frames.len()).or(earlier) {
                    // If it is not back, something else is free, and drifts.
                    frames.truncate(count);
                    end = if is_back { End::Round } else { End::Open };
                    return Trial::Arrived;
                }
            }
            trial
        });
        if ending == Ending::OutOfTries { End::Open } else { end }
    }

    /// The frames from the drawing on. `behind` is the first frame of the other way.
    fn one_way(&self, sign: f64, behind: Option<&Frame>) -> (Vec<Frame>, End) {
        let drawn = Frame { value: self.motor.start, poses: self.part.drawn.clone() };
        let mut frames = vec![drawn.clone()];
        let end = self.go(&mut frames, sign, behind);
        let is_stuck =
            end == End::DeadPoint && (frames[frames.len() - 1].value - drawn.value).abs() < THIN * self.motor.step;
        let Some(first) = is_stuck.then(|| self.escape(sign)).flatten() else { return (frames, end) };
        let mut frames = vec![drawn, first];
        let end = self.go(&mut frames, sign, None);
        (frames, end)
    }
}

/// Turns a closed run so that it begins at a value of zero, and gives the index that its first frame then has.
fn begin_at_zero(frames: &mut Vec<Frame>, period: f64, step: f64) -> usize {
    let length = frames[frames.len() - 1].value - frames[0].value;
    frames.pop();
    let zero = ((frames[0].value - THIN * step) / period).ceil() * period;
    let first = frames.partition_point(|frame| frame.value < zero - VANISHED * step) % frames.len();
    for (index, frame) in frames.iter_mut().enumerate() {
        frame.value += if index < first { length - zero } else { -zero };
    }
    frames.rotate_left(first);
    frames.push(Frame { value: frames[0].value + length, poses: frames[0].poses.clone() });
    (frames.len() - 1 - first) % (frames.len() - 1)
}

/// `part` is the whole of the sketch, with the motor's relations last.
pub fn sweep(sketch: &Sketch, part: &Part, motor: &Motor) -> (Path, MotorSweep) {
    let poses = sketch.poses();
    let unmet = largest(&part.residuals(&part.system.relations, &part.drawn));
    let first_driven = part.system.relations.len() - motor.relations;
    let form = Form::new(part, Some(sketch));
    let run = Run { part, motor, form, tolerance: 1e-11 + 3.0 * unmet + part.rounding, first_driven };
    let (mut frames, high) = run.one_way(1.0, None);
    let turned = frames[frames.len() - 1].value - motor.start;
    let (start, low) = match motor.period {
        Some(period) if high == End::Round => (begin_at_zero(&mut frames, period, motor.step), high),
        Some(period) if high == End::Open && (turned - period).abs() < motor.step => (0, high),
        _ => {
            let (back, low) = run.one_way(-1.0, frames.get(1));
            let start = back.len() - 1;
            frames.splice(..1, back.into_iter().rev());
            (start, low)
        }
    };
    let in_sketch = |frame: &Frame| {
        let mut moved = poses.clone();
        part.write_back(&frame.poses, &mut moved);
        moved
    };
    let ends = [low, high];
    let path = Path {
        frames: frames.iter().map(in_sketch).collect(),
        start,
        is_closed: high == End::Round,
        is_cut_short: ends.contains(&End::Open),
    };
    (path, MotorSweep { values: frames.iter().map(|frame| frame.value).collect(), ends })
}
