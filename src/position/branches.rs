//! The dimension of the real motion through a special position.
//!
//! A walk follows some flex that is real, freezes the coordinate that it moved most, and looks for another from there.
//! Each freezing cuts one dimension from the branch that the walk is on, so their number is that branch's dimension.
//! Where branches cross, walks that start in other directions find the others.

use super::SOFT;
use super::tamed_rows;
use crate::algebra::{Echelon, MARGIN, Stream, soft_redundancy};
use crate::equations::Node;
use crate::geometry::Pose;
use crate::solve::{Coordinate, Part, Pursuit, Step, extent, largest, scaled, step_between};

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
/// In rows factorised: a few seconds for the first walk, and a tenth of a second for the others.
const BUDGET: usize = 4_000_000;
const BUDGET_FOR_MORE_WALKS: usize = 100_000;

pub struct Branches {
    /// Of the largest branch, with the displacements of the whole.
    pub freedoms: usize,
    /// A typical drawing on each branch that was walked, the largest first. There is none if nothing moves.
    pub places: Vec<Vec<Pose<f64>>>,
    /// False if the search ran out of its budget or came to no clear end, so that there may be more freedoms.
    pub is_complete: bool,
}

/// A flex that led nowhere.
pub(super) struct Stopped {
    /// Far less stood in its way than at the second order. Among several flexes, a motion may then have been missed.
    is_faint: bool,
}

/// A drawing about a usual step away on a real motion, if `direction` leads to one.
pub(super) fn follow(
    part: &Part,
    pursuit: &mut Pursuit,
    start: &[Pose<f64>],
    direction: &Step,
) -> Result<Vec<Pose<f64>>, Stopped> {
    let unmet = largest(&part.residuals(&part.system.relations, start));
    let noise = 3.0 * unmet + part.rounding + 4.0 * f64::EPSILON * extent(start);
    let usual = pursuit.land(start, direction, USUAL.stride);
    let mut passes = |trial: Trial, direction: &Step| {
        Some(pursuit.land(start, direction, trial.stride)).filter(|landing| landing.error <= trial.residual + noise)
    };
    if usual.error <= USUAL.residual + noise {
        return Ok(usual.poses);
    }
    let stopped = Stopped { is_faint: usual.error < FAINT * USUAL.stride.powi(2) };
    if usual.error <= LONG.residual + noise {
        return passes(LONG, &step_between(&part.system, start, &usual.poses)).map(|_| usual.poses).ok_or(stopped);
    }
    (noise < WELL_MET).then(|| passes(SHORT, direction)).flatten().map(|landing| landing.poses).ok_or(stopped)
}

/// Coordinates that are free whatever else holds: those that peeling leaves an object, and as many of the others as
/// keep a floating part from being displaced.
fn surely_free(part: &Part, poses: &[Pose<f64>]) -> Vec<Coordinate> {
    let system = &part.system;
    let rows = tamed_rows(part, poses);
    let peeling = rows.peel(MARGIN);
    let mut spans: Vec<_> = system.objects().map(|node| Some(Echelon::new(system.dof(node)))).collect();
    for entry in peeling.core.iter().flat_map(|&row| rows.row(row)) {
        spans[entry.block] = None;
    }
    for (block, peeled) in &peeling.steps {
        let Some(span) = &mut spans[*block] else { continue };
        for &row in peeled {
            span.insert(Echelon::row(&rows.on_block(row as usize, *block), 0.0));
        }
    }
    let mut free = Vec::new();
    let mut fields = Vec::new();
    let is_anchored = system.is_anchored();
    for (node, span) in system.objects().zip(&spans) {
        let chart = system.chart(node, poses);
        let field = |freedom| {
            (Coordinate { node, freedom }, chart.displacement_row(system.dimension, &poses[node], freedom, 0.0))
        };
        match span {
            Some(span) => free.extend(span.free_unknowns().map(|freedom| Coordinate { node, freedom })),
            None if is_anchored => {}
            None => fields.extend((0..chart.dof).map(field)),
        }
    }
    // Gram-Schmidt, taking the coordinate that the remaining displacements move most.
    let size = |field: &[f64; 7]| field.iter().map(|value| value * value).sum::<f64>().sqrt();
    while let Some(&(coordinate, taken)) = fields.iter().max_by(|a, b| size(&a.1).total_cmp(&size(&b.1))) {
        if size(&taken) < MARGIN {
            break;
        }
        free.push(coordinate);
        for (_, field) in &mut fields {
            let along = field.iter().zip(taken).map(|(a, b)| a * b).sum::<f64>() / size(&taken).powi(2);
            *field = std::array::from_fn(|index| field[index] - along * taken[index]);
        }
    }
    free
}

struct Walker<'a> {
    part: &'a Part,
    pursuit: Pursuit<'a>,
    typical_freedoms: usize,
    /// Of first order, at the start.
    flexes: usize,
    rng: fastrand::Rng,
    is_in_doubt: bool,
}

impl Walker<'_> {
    fn is_spent(&self) -> bool {
        self.pursuit.work > BUDGET || crate::cancel::requested()
    }

    fn escape(&mut self, poses: &[Pose<f64>]) -> Option<Vec<Pose<f64>>> {
        let is_last = self.pursuit.frozen.len() + 1 == self.flexes;
        let mut is_faint = false;
        for attempt in 0..if is_last { 1 } else { DIRECTIONS } {
            self.pursuit.feels_tension = attempt % 2 == 0;
            let flex = self.pursuit.flex(poses, &mut self.rng).filter(|_| !self.is_spent())?;
            let found = follow(self.part, &mut self.pursuit, poses, &flex).or_else(|first| {
                is_faint |= first.is_faint;
                follow(self.part, &mut self.pursuit, poses, &scaled(flex, -1.0))
            });
            match found {
                Ok(place) => return Some(place),
                Err(stopped) => is_faint |= stopped.is_faint,
            }
        }
        self.is_in_doubt |= is_faint && !is_last;
        None
    }

    /// Where the rank is the witness's again, every flex is real.
    fn is_ordinary(&self, poses: &[Pose<f64>]) -> bool {
        let rows = tamed_rows(self.part, poses);
        let columns: usize = rows.widths.iter().map(|&width| usize::from(width)).sum();
        soft_redundancy(&rows, 10.0 * SOFT) + columns as f64 - (rows.count() as f64)
            < self.typical_freedoms as f64 + 0.5
    }

    /// The dimension of some branch, and where on it the walk ended, unless that is the start.
    fn walk(&mut self, start: &[Pose<f64>], free: &[Coordinate]) -> (usize, Option<Vec<Pose<f64>>>) {
        self.pursuit.frozen = free.to_vec();
        let mut place: Option<Vec<Pose<f64>>> = None;
        while self.pursuit.frozen.len() < self.flexes {
            let here = place.as_deref().unwrap_or(start);
            let Some(next) = self.escape(here) else { break };
            if self.is_ordinary(&next) {
                return (self.typical_freedoms, Some(next));
            }
            let step = step_between(&self.part.system, here, &next);
            let amounts = step.as_flattened().iter().enumerate();
            let most = amounts.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())).map_or(0, |(index, _)| index);
            self.pursuit.frozen.push(Coordinate { node: Node::at(most / 4), freedom: most % 4 });
            place = Some(next);
        }
        (self.pursuit.frozen.len(), place)
    }
}

/// `start` has `extra` more first-order freedoms than the `typical_freedoms` of the witness.
pub(super) fn explore(part: &Part, start: &[Pose<f64>], typical_freedoms: usize, extra: usize) -> Branches {
    let flexes = typical_freedoms + extra;
    let mut walker = Walker {
        part,
        pursuit: Pursuit::new(part),
        typical_freedoms,
        flexes,
        rng: Stream::Push.rng(),
        is_in_doubt: false,
    };
    let free = surely_free(part, start);
    let mut walks = vec![walker.walk(start, &free)];
    let is_complete = !walker.is_spent() && !walker.is_in_doubt;
    // If every flex is real there is one branch, and if none is there is no other to find.
    let may_cross = walks[0].0 < flexes && walks[0].1.is_some();
    while may_cross && walks.len() < WALKS && walker.pursuit.work < BUDGET_FOR_MORE_WALKS {
        walks.push(walker.walk(start, &free));
    }
    walks.sort_by_key(|walk| std::cmp::Reverse(walk.0));
    Branches { freedoms: walks[0].0, places: walks.into_iter().filter_map(|walk| walk.1).collect(), is_complete }
}
