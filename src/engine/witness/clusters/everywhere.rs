//! Tries a seed against every object that nothing rules out, within a budget.

use super::finder::{Reach, Seed};
use super::flex::Flex;
use super::found::Found;
use super::partners::Partners;
use crate::engine::equations::{Node, System};
use crate::numeric::Field;
use smallvec::SmallVec;

/// The work allowed for a connected part, in tests of a pair of points: a second or two.
const BUDGET: f64 = 4e8;
/// The search gives up early if it is ahead of its progress by this share of the budget, and by so many tests for each
/// object.
const HEAD_START: f64 = 0.005;
const HEAD_START_AN_OBJECT: usize = 150;
/// In such tests, the cost of trying an object against a seed that leaves no displacement free, one, or more.
const TRIAL_COSTS: [usize; 3] = [1, 5, 35];
const WIDE_FLOAT_COST: f64 = 10.0;

pub struct Everywhere<'a, F> {
    system: &'a System,
    relations_on: Vec<SmallVec<[u32; 6]>>,
    everything: Vec<Node>,
    partners: Partners<F>,
    points: usize,
    /// By node: a point with no incidence, which is in no special place at the witness.
    is_generic: Vec<bool>,
    is_buried: Vec<bool>,
    /// The largest body so far, and the objects outside it.
    largest: Option<(usize, Vec<Node>)>,
    work: usize,
}

impl<'a, F: Field> Everywhere<'a, F> {
    pub fn new(flex: &Flex<'a, F>, is_generic: Vec<bool>) -> Self {
        let system = flex.system;
        let partners = Partners::new(system, flex.poses, flex.speeds);
        Self {
            system,
            relations_on: system.relations_on(),
            everything: system.nodes(),
            points: partners.untested(),
            partners,
            is_generic,
            is_buried: vec![false; system.size()],
            largest: None,
            work: 0,
        }
    }

    fn spend(&mut self, work: usize, seed: &Seed<F>) -> Option<()> {
        self.work += work;
        let budget = if F::EXACT { BUDGET } else { BUDGET / WIDE_FLOAT_COST };
        let tested = (self.points - self.partners.untested()) as f64 / self.points.max(1) as f64;
        let ahead = self.work.saturating_sub(HEAD_START_AN_OBJECT * self.everything.len());
        (ahead as f64 <= budget * (HEAD_START + seed.progress.max(tested))).then_some(())
    }

    /// Afterwards each of the point's partners is on its list, or in a cluster with it. The points of its largest
    /// cluster are set aside meanwhile. To pay for that, as many of them are tested as have been before.
    fn test(&mut self, point: Node, seed: &Seed<F>, found: &Found<F>) -> Option<()> {
        if !self.partners.is_untested(point) {
            return Some(());
        }
        let largest = found.clusters_of[point].iter().max_by_key(|&&cluster| found.size(cluster));
        let members = largest.map_or(std::slice::from_ref(&point), |&cluster| &found.clusters[cluster].members);
        let (before, after) = members.split_at(members.partition_point(|&member| member < point));
        let mut points: Vec<Node> =
            after.iter().chain(before).copied().filter(|&node| self.partners.is_point(node)).collect();
        let count = points.len();
        points.retain(|&point| self.partners.withdraw(point));
        let later = points.split_off(points.len().min(count - points.len() + 1));
        self.spend(points.len() * self.partners.untested(), seed)?;
        points.into_iter().for_each(|point| self.partners.test(point));
        later.into_iter().for_each(|point| self.partners.restore(point));
        Some(())
    }

    /// Lists that between them have every object outside the seed's bodies that can share a cluster with the point.
    fn around<'b>(&'b self, point: Node, seed: &Seed<F>, found: &'b Found<F>) -> impl Iterator<Item = &'b [Node]> {
        let clusters = found.clusters_of[point].iter().filter(|cluster| !seed.bodies.contains(cluster));
        let members = clusters.map(|&cluster| &found.clusters[cluster].members[..]);
        members.chain([self.partners.of(point), &self.partners.others])
    }
}

impl<F: Field> Reach<F> for Everywhere<'_, F> {
    fn gather(&mut self, seed: &Seed<F>, found: &Found<F>, mut accept: impl FnMut(Node) -> bool) -> Option<Vec<Node>> {
        let points = seed.members.iter().copied().filter(|&node| self.partners.is_point(node));
        let points: SmallVec<[Node; 3]> = points.take(self.system.dimension.coordinates()).collect();
        let breadth = |own: &Self, point| own.around(point, seed, found).map(<[Node]>::len).sum::<usize>();
        let pivot =
            points.iter().copied().min_by_key(|&point| (self.partners.is_untested(point), breadth(self, point)));
        pivot.map_or(Some(()), |pivot| self.test(pivot, seed, found))?;
        let outside = self.largest.as_ref().filter(|(body, _)| seed.bodies.contains(body));
        let all = outside.map_or(&self.everything, |(_, outside)| outside);
        let mut candidates: Vec<Node> = match pivot.filter(|&pivot| breadth(self, pivot) < all.len()) {
            Some(pivot) => self.around(pivot, seed, found).flatten().copied().collect(),
            None => all.clone(),
        };
        self.spend(candidates.len() * TRIAL_COSTS[seed.motion.freedom().min(2)], seed)?;
        candidates.retain(|&node| {
            !self.is_buried[node]
                && !points.contains(&node)
                && points.iter().all(|&point| self.partners.may_be(point, node))
        });
        candidates.sort();
        candidates.dedup();
        candidates.retain(|&node| accept(node));
        candidates.extend(seed.members);
        candidates.sort();
        candidates.dedup();
        Some(candidates)
    }

    fn is_finished(&self, node: Node) -> bool {
        self.is_buried[node]
    }

    /// A generic point whose relations all lie inside a body keeps its distance from nothing outside: how the outside
    /// moves does not depend on where that point is. So it is in no other cluster.
    fn note_body(&mut self, found: &Found<F>) {
        let body = found.clusters.len() - 1;
        let is_inside = |&relation: &u32| {
            self.system.relations[relation as usize].operands().iter().all(|&node| found.holds(body, node))
        };
        for &node in &found.clusters[body].members {
            if self.is_generic[node] && self.relations_on[node].iter().all(is_inside) {
                self.is_buried[node] = true;
                self.partners.withdraw(node);
            }
        }
        if self.largest.as_ref().is_none_or(|&(largest, _)| found.size(largest) < found.size(body)) {
            let outside = self.everything.iter().copied().filter(|&node| !found.holds(body, node));
            self.largest = Some((body, outside.collect()));
        }
    }
}
