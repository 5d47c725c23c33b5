//! The corrector's loop: when it factorises again, and when it stops.

use super::{Block, LOOSE_DAMPING, Newton};
use crate::engine::solve::Part;
use crate::engine::solve::proportions::{ROUNDING, THIN};
use crate::engine::solve::step::{Step, largest, longest};
use crate::model::geometry::Pose;
use smallvec::SmallVec;

/// A step this much shorter than another, or than the error, is as good as none beside it.
const SETTLED: f64 = 1e-2;
/// A double root takes about forty steps.
pub const MOST_STEPS: usize = 90;

/// How hard to try.
#[derive(Clone, Copy)]
pub struct Effort {
    /// The error that is as good as none.
    pub tolerance: f64,
    /// It gives up after so many steps in a row that bring neither the error nor their own length below `progress`
    /// times the least so far.
    pub patience: usize,
    pub progress: f64,
    pub least_damping: f64,
    /// Equations that a theorem makes redundant are independent just off their solutions, where a bare step could meet
    /// them by shrinking the figure. Damping by this times the squared error prevents that (Fan and Yuan). It
    /// stops growing at one, or a start that is far off would hardly move.
    pub caution: f64,
    /// Bars resist turning by their tension, which keeps a chain from whipping as it is pulled straight.
    pub feels_tension: bool,
    /// The last factorisation is of this block, near these poses.
    pub has_factor: bool,
    /// A factorisation serves again while it gives a step this much shorter than the last (Deuflhard).
    pub contraction: f64,
    /// After that, it makes a new one.
    pub renews_factor: bool,
    /// It factorises again after the first step, or takes no step if it starts at the solution. The last factorisation
    /// then gives the determinant there.
    pub wants_recent_factor: bool,
}

impl Effort {
    /// For a prediction that is either near a solution or of no use.
    pub fn brief(block: &Block) -> Self {
        let (least_damping, contraction) = if block.is_loose { (LOOSE_DAMPING, SETTLED) } else { (ROUNDING, THIN) };
        Self { patience: 1, progress: 0.5, least_damping, caution: 0.0, contraction, ..Self::PATIENT }
    }

    /// No step is refused, since in a curved valley the residual rises before it falls.
    pub const PATIENT: Self = Self {
        tolerance: 0.0,
        patience: 7,
        progress: 0.8,
        least_damping: ROUNDING,
        caution: 1.0,
        feels_tension: false,
        has_factor: false,
        contraction: SETTLED,
        renews_factor: true,
        wants_recent_factor: false,
    };

    /// For a whole part, with no path to follow.
    pub const FREE: Self = Self { progress: 0.95, least_damping: LOOSE_DAMPING, feels_tension: true, ..Self::PATIENT };
}

pub struct Correction {
    /// The largest residual, of rows that are scaled to entries of about one.
    pub error: f64,
    pub is_met: bool,
    /// It is met, or else at the least squares.
    pub has_converged: bool,
    /// No move lessens the error, to first order. In a part that is only slender, a step is longer than the error.
    pub is_at_least_squares: bool,
    /// The last factorisation was made at the solution or after the first step, and so near where the block is now.
    pub has_recent_factor: bool,
}

/// Sees each step before it is taken. It may change the step, and gives the share of it to take.
pub type Steer<'a> = &'a mut dyn FnMut(&mut Newton, &[Pose<f64>], &mut Step) -> f64;

impl Newton {
    /// The step that the last factorisation gives for the residuals in hand.
    fn correction(&self, room: Step) -> Step {
        self.solved(self.rows.combine_in(room, self.residuals.iter().map(|residual| -residual)))
    }

    fn factorise_for(&mut self, part: &Part, block: &Block, effort: Effort, error: f64) {
        if effort.feels_tension {
            self.add_tensions(part, block, |newton, index, row| newton.of_bar(index, newton.residuals[row].abs()));
        }
        self.add_noted_tensions(part, block);
        self.factorise((effort.caution * error * error).clamp(effort.least_damping, 1.0));
    }

    /// Moves a block to the solution next to it, or to the least squares. It is left at the best place that it reached.
    pub fn correct(
        &mut self,
        part: &Part,
        block: &Block,
        poses: &mut [Pose<f64>],
        effort: Effort,
        steer: Steer,
    ) -> Correction {
        let mut best: SmallVec<[Pose<f64>; 4]> = block.nodes.iter().map(|node| poses[node]).collect();
        let [mut least_error, mut least_length] = [f64::INFINITY; 2];
        let (mut first_length, mut last_length) = (0.0, f64::INFINITY);
        let (mut has_factor, mut was_reused) = (effort.has_factor, false);
        let (mut idle_steps, mut has_recent_factor) = (0, false);
        let mut step = std::mem::take(&mut self.room);
        for _ in 0..MOST_STEPS {
            // The rows are renewed only along with their factor.
            if has_factor {
                self.evaluate(part, block, poses, false)
            } else {
                self.linearise(part, block, poses)
            }
            let error = largest(&self.residuals);
            let mut is_progress = error < effort.progress * least_error;
            if error < least_error {
                least_error = error;
                best.iter_mut().zip(&block.nodes).for_each(|(best, node)| *best = poses[node]);
            }
            let is_spent = self.budget.is_spent() || part.watch.has_stopped();
            if has_factor && error <= self.noise.max(effort.tolerance) || !error.is_finite() || is_spent {
                break;
            }
            // Steps that were shrinking fast have come down to rounding.
            let is_at_rounding = was_reused && error <= 100.0 * self.noise;
            was_reused = has_factor && is_progress;
            if was_reused {
                step = self.correction(step);
                was_reused = longest(&step) < effort.contraction * last_length;
            }
            if !was_reused {
                if is_at_rounding || !effort.renews_factor {
                    break;
                }
                if has_factor {
                    self.linearise(part, block, poses);
                }
                self.factorise_for(part, block, effort, error);
                if effort.wants_recent_factor && error <= self.noise {
                    has_recent_factor = true;
                    break;
                }
                has_recent_factor = last_length.is_finite();
                has_factor = has_recent_factor || !effort.wants_recent_factor;
                step = self.correction(step);
            }
            let length = longest(&step);
            if first_length == 0.0 && !was_reused {
                // What an older factor failed to do is not held against this one.
                (first_length, is_progress) = (length, true);
            }
            // At the least squares the error stays, and only the steps get shorter.
            if effort.caution == 0.0 && !was_reused && length < effort.progress * least_length {
                (least_length, is_progress) = (length, true);
                best.iter_mut().zip(&block.nodes).for_each(|(best, node)| *best = poses[node]);
            }
            idle_steps = if is_progress { 0 } else { idle_steps + 1 };
            let patience = if least_error < 1e3 * self.noise { effort.patience.min(2) } else { effort.patience };
            let share = steer(self, poses, &mut step);
            let has_settled = least_length < (f64::EPSILON * first_length).max(SETTLED * SETTLED * error);
            if idle_steps >= patience || share == 0.0 || has_settled {
                break;
            }
            last_length = share * length;
            block.apply(part, poses, &step, share);
        }
        self.room = step;
        best.iter().zip(&block.nodes).for_each(|(best, node)| poses[node] = *best);
        let is_met = least_error <= (100.0 * self.noise).max(effort.tolerance);
        let is_at_least_squares = least_length <= SETTLED * least_error;
        let has_converged = is_met || is_at_least_squares || least_length <= SETTLED * first_length;
        Correction { error: least_error, is_met, has_converged, is_at_least_squares, has_recent_factor }
    }
}
