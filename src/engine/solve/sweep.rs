//! Runs a motor through its values, and keeps the drawing on one branch.
//!
//! Each frame is foretold from the last two, and then brought onto the constraints. Steps shrink as the Jacobian's
//! determinant falls. So a narrow gap between two dead points is not jumped, and where branches truly cross, the
//! drawing goes straight on.

use super::corrector::Corrector;
use super::motion::Path;
use super::part::{Part, extent};
use super::step::{largest, step_between, stepped};
use crate::engine::equations::{Node, Relation};
use crate::model::geometry::Pose;
use crate::numeric::Stream;

/// In radians, from one frame to the next.
const FRAME_STRIDE: f64 = 0.06;
/// As shares of the motor's longest step: the first, the one that crosses a singular position, and the least, to which
/// a dead point is found.
const FIRST_STEP: f64 = 0.05;
const CROSSING_STEP: f64 = 2e-3;
const LEAST_STEP: f64 = 1e-8;
const GROWTH: f64 = 1.4;
/// Of the logarithm of JᵀJ's determinant in one step.
const MOST_CHANGE: f64 = 1.4;
/// A frame that ends further than this share of its step from where it was foretold is on another branch.
const MOST_CORRECTION: f64 = 0.75;
/// A frame meets its constraints to this, or as well as the drawing does.
const MET: f64 = 1e-11;
/// Gets away from a start that is at a dead point.
const PERTURBATION: f64 = 1e-3;
/// A stride below this is no move.
const SAME_DRAWING: f64 = 1e-5;
/// A linkage can come back mirrored after one turn, and need a second.
const MOST_TURNS: usize = 2;
/// A drawing that has grown by this factor is on its way to infinity.
const RUNAWAY: f64 = 20.0;
/// A circle or a directed segment at this share of its size has vanished.
const VANISHED: f64 = 1e-4;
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
    /// The system's last relations at a value, in the sketch's units. `None` for one that they cannot have.
    pub relations_at: &'a dyn Fn(f64) -> Option<Vec<Relation>>,
    /// A line and its ends, for each segment that may not reverse.
    pub directed: Vec<[Node; 3]>,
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
    corrector: Corrector<'a>,
    tolerance: f64,
}

impl Run<'_> {
    fn stride(&self, from: &[Pose<f64>], to: &[Pose<f64>]) -> f64 {
        self.part.stride(to, &step_between(&self.part.system, from, to))
    }

    fn keeps_its_form(&self, poses: &[Pose<f64>]) -> bool {
        self.part.keeps_its_form(poses, &self.motor.directed, VANISHED)
    }

    /// The drawing at `value` that goes on from the last frame, and from the one `before` that.
    fn next(&mut self, before: Option<&Frame>, last: &Frame, value: f64) -> Result<Frame, End> {
        let Part { system, unit, .. } = self.part;
        let driven = (self.motor.relations_at)(value).ok_or(End::Limit)?;
        self.corrector.relations.truncate(system.relations.len() - driven.len());
        self.corrector.relations.extend(driven.iter().map(|relation| relation.in_units_of(*unit)));
        let foretold = before.map_or_else(
            || last.poses.clone(),
            |before| {
                let share = (value - last.value) / (last.value - before.value);
                stepped(system, &last.poses, &step_between(system, &before.poses, &last.poses), share)
            },
        );
        let mut corrected = self.corrector.polish(&foretold);
        if corrected.error > self.tolerance && before.is_none() {
            corrected =
                self.corrector.polish(&self.part.perturbed(&foretold, PERTURBATION, &mut Stream::Restart.rng()));
        }
        if corrected.error > self.tolerance {
            return Err(End::DeadPoint);
        }
        if !self.keeps_its_form(&corrected.poses) {
            return Err(End::Limit);
        }
        let stride = self.stride(&last.poses, &corrected.poses).max(self.stride(&last.poses, &foretold));
        let is_foreseen =
            before.is_none() || self.stride(&foretold, &corrected.poses) <= MOST_CORRECTION * stride + SAME_DRAWING;
        if stride <= FRAME_STRIDE && is_foreseen {
            Ok(Frame { value, poses: corrected.poses })
        } else {
            Err(End::DeadPoint)
        }
    }

    /// The next value that must have a frame, and whether it is whole turns from the start.
    fn mark(&self, value: f64, sign: f64) -> (f64, bool) {
        let Motor { start, step, period, .. } = *self.motor;
        let margin = CROSSING_STEP * step / 10.0;
        let next = |origin: f64, spacing: f64| {
            origin + sign * spacing * ((sign * (value - origin) + margin) / spacing + 1.0).floor()
        };
        let multiple = next(0.0, step);
        match period.map(|period| next(start, period)) {
            Some(turn) if sign * (turn - multiple) < margin => (turn, true),
            _ => (multiple, false),
        }
    }

    /// The frames from the drawing on, the way that `sign` says. `behind` is the first frame of the other way.
    fn go(&mut self, sign: f64, behind: Option<&Frame>) -> (Vec<Frame>, End) {
        let Motor { start, step: longest, reach, .. } = *self.motor;
        let drawn = &self.part.drawn;
        let most_frames = (MOST_POSES / drawn.len()).clamp(*FRAMES.start(), *FRAMES.end());
        let mut frames = vec![Frame { value: start, poses: drawn.clone() }];
        let mut turns = Vec::new();
        let mut step = FIRST_STEP * longest;
        let mut log_determinant = self.corrector.log_determinant(drawn);
        while frames.len() < most_frames && !self.part.watch.has_stopped() {
            let last = &frames[frames.len() - 1];
            let before = frames.iter().nth_back(1).or(behind);
            if (last.value - start).abs() > reach || extent(&last.poses) > RUNAWAY * extent(drawn).max(1.0) {
                break;
            }
            let (mark, is_turn) = self.mark(last.value, sign);
            let is_at_mark = (mark - last.value).abs() < GROWTH * step;
            let value = if is_at_mark { mark } else { last.value + sign * step };
            let frame = match self.next(before, last, value) {
                Err(end) if step < LEAST_STEP * longest => return (frames, end),
                Err(_) => None,
                Ok(frame) => Some((self.corrector.log_determinant(&frame.poses), frame)),
            };
            let is_gentle = |(after, _): &(f64, Frame)| {
                (after - log_determinant).abs() < MOST_CHANGE || step < CROSSING_STEP * longest
            };
            let Some((after, frame)) = frame.filter(is_gentle) else {
                step /= 2.0;
                continue;
            };
            log_determinant = after;
            step = (step * GROWTH).min(longest);
            let is_back = is_at_mark && is_turn && self.stride(drawn, &frame.poses) < SAME_DRAWING;
            frames.push(frame);
            if is_back {
                return (frames, End::Round);
            }
            turns.extend((is_at_mark && is_turn).then_some(frames.len()));
            if turns.len() == MOST_TURNS {
                // Something else is free, and drifts.
                frames.truncate(turns[0]);
                break;
            }
        }
        (frames, End::Open)
    }
}

/// Turns a closed run so that it begins at a value of zero, and gives the index that its first frame then has.
fn begin_at_zero(frames: &mut Vec<Frame>, period: f64, step: f64) -> usize {
    let length = frames[frames.len() - 1].value - frames[0].value;
    frames.pop();
    let slack = CROSSING_STEP * step;
    let zero = ((frames[0].value - slack) / period).ceil() * period;
    let first = frames.partition_point(|frame| frame.value < zero - slack / 10.0) % frames.len();
    for (index, frame) in frames.iter_mut().enumerate() {
        frame.value += if index < first { length - zero } else { -zero };
    }
    frames.rotate_left(first);
    frames.push(Frame { value: frames[0].value + length, poses: frames[0].poses.clone() });
    (frames.len() - 1 - first) % (frames.len() - 1)
}

/// `part` is the whole of the drawing in `poses`, with the motor's relations last.
pub fn sweep(part: &Part, poses: &[Pose<f64>], motor: &Motor) -> (Path, MotorSweep) {
    let unmet = largest(&part.residuals(&part.system.relations, &part.drawn));
    let mut run = Run { part, motor, corrector: Corrector::new(part), tolerance: MET + 3.0 * unmet + part.rounding };
    let (mut frames, high) = run.go(1.0, None);
    let turned = frames[frames.len() - 1].value - motor.start;
    let (start, low) = match motor.period {
        Some(period) if high == End::Round => (begin_at_zero(&mut frames, period, motor.step), high),
        Some(period) if high == End::Open && (turned - period).abs() < motor.step => (0, high),
        _ => {
            run.corrector.relations.clone_from(&part.system.relations);
            let (back, low) = run.go(-1.0, frames.get(1));
            let start = back.len() - 1;
            frames.splice(..1, back.into_iter().rev());
            (start, low)
        }
    };
    let in_sketch = |frame: &Frame| {
        let mut moved = poses.to_vec();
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
