//! Follows a path in steps that grow where it is easy and shrink where it is not.
//!
//! Changed values, motors, drags and flexes are all followed by [`follow`]. Each says only how to try one step.

use super::proportions::{THIN, VANISHED};
use crate::numeric::Watch;

/// The difficulty that the next step is cut to.
pub const AIM: f64 = 0.6;
/// Once a path is under way, a step grows by at most this factor, and shrinks by at most its square.
pub const MOST_GROWTH: f64 = 4.0;
/// Enough to turn a bar round a dozen times.
pub const MOST_TRIES: usize = 500;
/// A path ends where a step of this share of the way behind it fails. That is also how well its end is known.
const LEAST_STEP: f64 = 1e-9;
/// A drawing that ends further than this share of its step from where it was foretold has left its branch.
pub const MOST_CORRECTION: f64 = 0.75;

/// What came of trying a step. A difficulty grows in proportion to the step, and is one for the longest that is safe.
#[derive(Clone, Copy, PartialEq)]
pub enum Trial {
    Taken(f64),
    /// Nothing has moved.
    Refused(f64),
    /// Likewise, and there is no sign of how much shorter the step should be.
    Failed,
    /// There is no need to go further.
    Arrived,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ending {
    Arrived,
    /// No step is short enough.
    Blocked,
    OutOfTries,
}

/// `attempt` is given the length of the step to try, and may shorten it. `step` is left at what the next would be.
pub fn follow(step: &mut f64, most_tries: usize, watch: &Watch, mut attempt: impl FnMut(&mut f64) -> Trial) -> Ending {
    // A path that starts next to a dead point needs very short steps to get away.
    let mut travelled = *step * LEAST_STEP.sqrt();
    let (mut most_growth, mut is_under_way) = (MOST_GROWTH, false);
    for _ in (0..most_tries).take_while(|_| !watch.has_stopped()) {
        let difficulty = match attempt(step) {
            Trial::Arrived => return Ending::Arrived,
            Trial::Taken(difficulty) => {
                travelled += *step;
                // A first step is made short because nothing foretells it, which says little of the second.
                *step *= (AIM / difficulty).min(if is_under_way { most_growth } else { MOST_GROWTH.powi(2) });
                (most_growth, is_under_way) = (MOST_GROWTH, true);
                continue;
            }
            Trial::Refused(difficulty) => difficulty,
            Trial::Failed => 2.0 * AIM,
        };
        if *step < LEAST_STEP * travelled {
            return Ending::Blocked;
        }
        // A path that has not started may need a step of any size.
        let (least, most) = if is_under_way { (MOST_GROWTH.powi(-2), AIM) } else { (THIN, MOST_GROWTH.recip()) };
        *step *= (AIM / difficulty).min(most).max(least);
        // What stood in the way of that step still lies ahead.
        most_growth = if is_under_way { AIM } else { MOST_GROWTH };
    }
    // Next to a dead point, a path can crawl on for ever.
    if *step < VANISHED * travelled { Ending::Blocked } else { Ending::OutOfTries }
}
