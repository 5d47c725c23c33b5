//! Maximal rigid subsystems, read from one random flex: a set is rigid exactly when the flex is one displacement on it.
//!
//! A member of a cluster may be any number of constraints away from the rest, as across a chain of parallelograms, so
//! no object is ruled out by distance. That is quadratic, and so can the answer be: each sliding rectangle's level
//! sides are rigid with each other one's upright sides. Past a budget, clusters are only grown through their
//! neighbours, and the result says so.

mod blocks;
mod everywhere;
mod finder;
mod flex;
mod found;
mod nearby;
mod partners;
#[cfg(test)]
mod tests;

use super::sample::Sample;
use crate::engine::equations::{Node, System, by_constraint, nodes_of};
use crate::model::geometry::{Dimension, ObjectKind, Pose};
use crate::model::law::Law;
use crate::numeric::{Factorable, Field, Watch};
use everywhere::Everywhere;
use finder::search;
use flex::Flex;
use found::Found;
use nearby::{Nearby, united};

pub struct Clusters {
    /// Each sorted.
    pub members: Vec<Vec<Node>>,
    pub is_complete: bool,
}

impl Clusters {
    fn new<F>(found: Found<F>, is_complete: bool) -> Self {
        Self { members: found.clusters.into_iter().map(|cluster| cluster.members).collect(), is_complete }
    }
}

fn is_of_bars(system: &System) -> bool {
    system.relations.iter().all(|relation| matches!(relation.law, Law::PointDistance(_) | Law::Fixed))
}

/// The clusters of a connected part, given the speed of each freedom in a random flex.
pub fn find<F: Factorable>(sample: &Sample<F>, speeds: &[[F; 4]], watch: &Watch) -> Clusters {
    let system = &sample.system;
    let flex = Flex::new(system, &sample.poses, speeds);
    if let Some(whole) = as_one_body(&flex) {
        return whole;
    }
    if system.dimension == Dimension::Two || !is_of_bars(system) {
        return at_witness(&flex, watch);
    }
    let mut all = Clusters { members: Vec::new(), is_complete: true };
    for relations in blocks::blocks(system) {
        let (block, nodes) = sample.restricted(&relations);
        let speeds: Vec<[F; 4]> = nodes.iter().map(|node| speeds[node]).collect();
        let flex = Flex::new(&block.system, &block.poses, &speeds);
        let Clusters { members, is_complete } = as_one_body(&flex).unwrap_or_else(|| at_witness(&flex, watch));
        all.members.extend(members.iter().map(|members| members.iter().map(|node| nodes[node]).collect()));
        all.is_complete &= is_complete;
    }
    all
}

/// The same at a drawing, where any point may be in a special place.
pub fn find_at(system: &System, poses: &[Pose<f64>], speeds: &[[f64; 4]], watch: &Watch) -> Clusters {
    let flex = Flex::new(system, poses, speeds);
    let mut found = as_one_body(&flex).unwrap_or_else(|| within_budget(&flex, vec![false; system.size()], watch));
    // Objects that are in line only just within the tolerance can lead the search in a circle, and be left out.
    let mut is_held = vec![false; system.size()];
    for node in found.members.iter().flatten() {
        is_held[node] = true;
    }
    let seeds = by_constraint(&system.relations).map(nodes_of);
    let left_out = seeds.filter(|seed| !seed.iter().any(|node| is_held[node]) && flex.motion_of(seed).is_some());
    found.members.extend(left_out.map(|seed| seed.into_vec()));
    found
}

fn as_one_body<F: Field>(flex: &Flex<F>) -> Option<Clusters> {
    let nodes = flex.system.nodes();
    flex.motion_of(&nodes).map(|_| Clusters { members: vec![nodes], is_complete: true })
}

fn at_witness<F: Field>(flex: &Flex<F>, watch: &Watch) -> Clusters {
    let system = flex.system;
    // By Laman's theorem, bars in the plane hold each cluster together by its own bars. Pins only add the ground's.
    if system.dimension == Dimension::Two && is_of_bars(system) {
        return Clusters::new(through_neighbours(flex, watch), true);
    }
    let mut is_generic: Vec<bool> = system.kinds().map(|kind| kind == ObjectKind::Point).collect();
    for node in system.incidences().iter().flat_map(|relation| relation.operands()) {
        is_generic[node] = false;
    }
    within_budget(flex, is_generic, watch)
}

fn within_budget<F: Field>(flex: &Flex<F>, is_generic: Vec<bool>, watch: &Watch) -> Clusters {
    match search(flex, Everywhere::new(flex, is_generic), watch) {
        Some(found) => Clusters::new(found, true),
        None => Clusters::new(through_neighbours(flex, watch), false),
    }
}

fn through_neighbours<F: Field>(flex: &Flex<F>, watch: &Watch) -> Found<F> {
    united(flex, search(flex, Nearby::new(flex.system), watch).map_or_else(Vec::new, |found| found.clusters))
}
