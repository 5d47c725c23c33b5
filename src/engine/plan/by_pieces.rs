//! A plan that solves the pieces of a W-decomposition in turn. Each takes its boundaries' values from earlier ones.

use super::Origin;
use super::planner::{Growth, Planner, sorted};
use crate::engine::equations::Node;

impl Planner<'_> {
    /// Each of the `pieces` is sorted, and comes after those whose boundaries it holds.
    pub fn follow(mut self, pieces: &[Vec<Node>]) {
        self.extends = false;
        self.start_at_ground();
        let mut open: Option<Growth> = None;
        for piece in pieces.iter().take_while(|_| !self.watch.has_stopped()) {
            if open.as_mut().is_some_and(|growth| self.carry_on(growth, piece)) {
                continue;
            }
            if let Some(growth) = open.take() {
                self.close(growth);
            }
            if !self.is_known(piece) {
                open = self.started_with(piece);
            }
        }
        if let Some(growth) = open {
            self.close(growth);
        }
        self.list_roots();
    }

    /// A piece with one new object is a step of the cluster at hand, so that a strip is not a tower of clusters.
    fn carry_on(&self, growth: &mut Growth, piece: &[Node]) -> bool {
        let new: Vec<Node> = piece.iter().copied().filter(|node| !growth.inside.contains(node)).collect();
        let is_placed = match new[..] {
            [] => true,
            [node] => self.extend(growth, node),
            _ => false,
        };
        self.grow(growth);
        is_placed
    }

    fn started_with(&mut self, piece: &[Node]) -> Option<Growth> {
        // A part that is too slight to be a body has no boundary here, so it comes along whole.
        let attempts = [piece.to_vec(), self.with_slight_sets(piece)];
        let ties = attempts.iter().find_map(|objects| {
            let ties = self.ties_among(objects);
            (!ties.is_empty() && self.flexes_under(&ties, objects) == 0).then_some(ties)
        })?;
        let mut growth = self.solved_at_once(ties, Origin::Piece);
        self.grow(&mut growth);
        Some(growth)
    }

    /// A slight part cannot be absorbed, and no later piece names its inner objects, so they are placed again here.
    fn close(&mut self, mut growth: Growth) {
        let mut missing = self.with_slight_sets(&sorted(growth.inside.iter().copied()));
        missing.retain(|node| !growth.inside.contains(node));
        while let Some(placed) = missing.iter().position(|&node| self.extend(&mut growth, node)) {
            missing.remove(placed);
        }
        self.grow(&mut growth);
        missing.retain(|node| !growth.inside.contains(node));

        let neighbours = missing.iter().flat_map(|&node| self.relations_of(node)).flat_map(|tie| tie.operands());
        let holders = neighbours.filter(|node| growth.inside.contains(node));
        let rest = sorted(holders.chain(&missing).chain(&growth.frame).copied());
        self.finish(growth);
        if let Some(growth) = (!missing.is_empty()).then(|| self.started_with(&rest)).flatten() {
            self.finish(growth);
        }
    }
}
