//! The dimension of the real motion through a special position.
//!
//! A walk follows some flex that is real, freezes the coordinate that it moved most, and looks for another from there.
//! Each freezing cuts one dimension from the branch that the walk is on, so their number is that branch's dimension.
//! Where branches cross, walks that start in other directions find the others.

use super::free::surely_free;
use super::{SOFT, scaled_rows, soft_count};
use crate::engine::equations::Node;
use crate::engine::solve::{Coordinate, Corrector, Part, Step, extent, largest, scaled, step_between};
use crate::model::geometry::Pose;
use crate::numeric::Stream;
use std::cmp::Reverse;

/// A step in radians, and the residual below which it has followed a real motion.
#[derive(Clone, Copy)]
struct Trial {
    stride: f64,
    residual: f64,
}

/// Long enough to tell a motion from a flex that is stopped only at the eighth order.
const USUAL: Trial = Trial { stride: 0.04, residual: 1e-13 };
/// For values that are special only to nine digits.
const LONG: Trial = Trial { stride: 0.3, residual: 4e-10 };
/// For a motion with little room.
const SHORT: Trial = Trial { stride: 0.005, residual: 2e-14 };
/// A start that is no better met than this leaves a short step nothing to show.
const WELL_MET: f64 = 2e-13;
/// A residual below this share of the step's square is of a higher order.
const FAINT: f64 = 1e-4;
/// Each is tried both ways, before it is said that no flex leads anywhere.
const DIRECTIONS: usize = 8;
const WALKS: usize = 10;
/// In rows factorised: a second or two for the first walk, and a tenth of a second for the others.
const BUDGET: usize = 1_000_000;
const BUDGET_FOR_MORE_WALKS: usize = 100_000;

#[derive(Clone)]
pub struct Branches {
    /// Of the largest branch, with the displacements of the whole.
    pub freedoms: usize,
    /// A typical drawing on each branch that was walked, the largest first. There is none if nothing moves.
    pub places: Vec<Vec<Pose<f64>>>,
    /// False if the search ran out of its budget or came to no clear end, so that there may be more freedoms.
    pub is_complete: bool,
    /// The budget ran out, so `freedoms` is only the witness's count, or what was found if that is more.
    pub is_cut_short: bool,
}

/// A flex that led nowhere.
pub(super) struct Stopped {
    /// Far less stood in its way than at the second order. Among several flexes, a motion may then have been missed.
    is_faint: bool,
    /// Where the usual step ended.
    poses: Vec<Pose<f64>>,
}

/// A drawing about a usual step away on a real motion, if `direction` leads to one.
pub(super) fn follow(
    part: &Part,
    corrector: &mut Corrector,
    start: &[Pose<f64>],
    direction: &Step,
) -> Result<Vec<Pose<f64>>, Stopped> {
    let unmet = largest(&part.residuals(&part.system.relations, start));
    let noise = 3.0 * unmet + part.rounding + 4.0 * f64::EPSILON * extent(start);
    let usual = corrector.step_along(start, direction, USUAL.stride);
    let mut passes = |trial: Trial, direction: &Step| {
        Some(corrector.step_along(start, direction, trial.stride))
            .filter(|corrected| corrected.error <= trial.residual + noise)
    };
    if usual.error <= USUAL.residual + noise {
        return Ok(usual.poses);
    }
    let stopped = Stopped { is_faint: usual.error < FAINT * USUAL.stride.powi(2), poses: usual.poses.clone() };
    if usual.error <= LONG.residual + noise {
        return passes(LONG, &step_between(&part.system, start, &usual.poses)).map(|_| usual.poses).ok_or(stopped);
    }
    (noise < WELL_MET).then(|| passes(SHORT, direction)).flatten().map(|corrected| corrected.poses).ok_or(stopped)
}

struct Walk {
    /// The dimension of the branch that it took.
    freedoms: usize,
    /// `None` if it could not leave the start.
    end: Option<Vec<Pose<f64>>>,
}

struct Walker<'a> {
    part: &'a Part,
    corrector: Corrector<'a>,
    typical_freedoms: usize,
    /// Of first order, at the start.
    flexes: usize,
    rng: fastrand::Rng,
    is_in_doubt: bool,
}

impl Walker<'_> {
    fn escape(&mut self, poses: &[Pose<f64>]) -> Option<Vec<Pose<f64>>> {
        let is_last = self.corrector.frozen.len() + 1 == self.flexes;
        let mut is_faint = false;
        let mut stops = Vec::new();
        for attempt in 0..if is_last { 1 } else { DIRECTIONS } {
            self.corrector.feels_tension = attempt % 2 == 0;
            let flex = self.corrector.flex(poses, &mut self.rng).filter(|_| !self.corrector.is_spent())?;
            for direction in [flex.clone(), scaled(flex, -1.0)] {
                let stopped = match follow(self.part, &mut self.corrector, poses, &direction) {
                    Ok(place) => return Some(place),
                    Err(stopped) => stopped,
                };
                is_faint |= stopped.is_faint;
                stops.push(stopped.poses);
                if self.corrector.is_prestressed(poses, &stops) {
                    return None;
                }
            }
        }
        self.is_in_doubt |= is_faint && !is_last;
        None
    }

    /// Where the rank is the witness's again, every flex is real, unless the witness is at a double root itself.
    fn is_ordinary(&self, poses: &[Pose<f64>]) -> bool {
        if self.flexes == self.typical_freedoms {
            return false;
        }
        let rows = scaled_rows(self.part, poses);
        soft_count(self.part, &rows, 10.0 * SOFT) + rows.columns() as f64 - (rows.count() as f64)
            < self.typical_freedoms as f64 + 0.5
    }

    fn walk(&mut self, start: &[Pose<f64>], free: &[Coordinate]) -> Walk {
        self.corrector.frozen = free.to_vec();
        let mut place: Option<Vec<Pose<f64>>> = None;
        while self.corrector.frozen.len() < self.flexes {
            let here = place.as_deref().unwrap_or(start);
            let Some(next) = self.escape(here) else { break };
            if self.is_ordinary(&next) {
                return Walk { freedoms: self.typical_freedoms, end: Some(next) };
            }
            let step = step_between(&self.part.system, here, &next);
            let amounts = step.as_flattened().iter().enumerate();
            let most = amounts.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())).map_or(0, |(index, _)| index);
            self.corrector.frozen.push(Coordinate { node: Node::at(most / 4), freedom: most % 4 });
            place = Some(next);
        }
        Walk { freedoms: self.corrector.frozen.len(), end: place }
    }
}

/// `start` has `extra` more first-order freedoms than the `typical_freedoms` of the witness.
pub(super) fn explore(part: &Part, start: &[Pose<f64>], typical_freedoms: usize, extra: usize) -> Branches {
    let flexes = typical_freedoms + extra;
    let mut walker = Walker {
        part,
        corrector: Corrector::new(part).within(BUDGET),
        typical_freedoms,
        flexes,
        rng: Stream::Push.rng(),
        is_in_doubt: false,
    };
    let free = surely_free(part, start);
    let mut walks = vec![walker.walk(start, &free)];
    let is_cut_short = walker.corrector.is_spent();
    let mut is_complete = !is_cut_short && !walker.is_in_doubt;
    // If every flex is real there is one branch, and if none is there is no other to find.
    let may_cross = walks[0].freedoms < flexes && walks[0].end.is_some();
    while may_cross && walks.len() < WALKS && walker.corrector.work() < BUDGET_FOR_MORE_WALKS {
        walks.push(walker.walk(start, &free));
    }
    let agree = |walks: &[Walk]| walks.len() > 1 && walks[0].freedoms == walks[1].freedoms;
    walks.sort_by_key(|walk| Reverse(walk.freedoms));
    // A lone walk may have taken a very soft flex for a motion. From where it ended, a real branch is as large again.
    if may_cross
        && !agree(&walks)
        && walker.corrector.work() < BUDGET / 2
        && let Some(place) = walks[0].end.clone().filter(|place| !walker.is_ordinary(place))
    {
        let again = walker.walk(&place, &free).freedoms.max(free.len() + 1);
        is_complete &= again == walks[0].freedoms;
        walks[0].freedoms = again.min(walks[0].freedoms);
        walks.sort_by_key(|walk| Reverse(walk.freedoms));
    }
    Branches {
        freedoms: if is_cut_short { walks[0].freedoms.max(typical_freedoms) } else { walks[0].freedoms },
        is_cut_short,
        places: walks.into_iter().filter_map(|walk| walk.end).collect(),
        is_complete,
    }
}
