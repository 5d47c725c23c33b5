//! Grows each constraint's objects into every cluster that holds them.

use super::flex::{Flex, Motion};
use super::found::{Cluster, Found};
use crate::engine::equations::{Node, by_constraint, nodes_of};
use crate::numeric::{Field, Stream, Watch};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;
use std::cell::LazyCell;

/// Some objects that are rigid together.
pub struct Seed<'a, F> {
    pub members: &'a [Node],
    pub motion: &'a Motion<F>,
    /// Bodies that hold it. Any other cluster that does has a member outside them.
    pub bodies: SmallVec<[usize; 4]>,
    /// The share of the constraints that have been grown.
    pub progress: f64,
}

/// Which objects are tried against a seed.
pub trait Reach<F> {
    /// The seed's members and the objects in reach that `accept` takes, sorted. `None` if the budget has run out.
    fn gather(&mut self, seed: &Seed<F>, found: &Found<F>, accept: impl FnMut(Node) -> bool) -> Option<Vec<Node>>;

    /// Whether the object is known to be in no further cluster.
    fn is_finished(&self, _node: Node) -> bool {
        false
    }

    /// The last of the clusters is a new body.
    fn note_body(&mut self, _found: &Found<F>) {}
}

struct Finder<'a, F, R> {
    flex: &'a Flex<'a, F>,
    reach: R,
    found: Found<F>,
    explored: FxHashSet<Vec<Node>>,
    progress: f64,
}

/// `None` if the budget runs out.
pub fn search<F: Field>(flex: &Flex<F>, reach: impl Reach<F>, watch: &Watch) -> Option<Found<F>> {
    let found = Found::new(flex.system.size());
    let mut finder = Finder { flex, reach, found, explored: FxHashSet::default(), progress: 0.0 };
    for relations in by_constraint(&flex.system.relations) {
        let seed = nodes_of(relations);
        (!watch.has_stopped()).then_some(())?;
        if !seed.iter().any(|&node| finder.reach.is_finished(node))
            && let Some(motion) = flex.motion_of(&seed)
        {
            finder.explore(&seed, motion)?;
        }
        finder.progress += relations.len() as f64 / flex.system.relations.len() as f64;
    }
    Some(finder.found)
}

impl<F: Field, R: Reach<F>> Finder<'_, F, R> {
    /// Finds every cluster that holds `members`. If they leave a displacement free, as a 3D bar does, there can be several.
    fn explore(&mut self, members: &[Node], motion: Motion<F>) -> Option<()> {
        let Self { flex, reach, found, .. } = self;
        let mut seed = Seed { members, motion: &motion, bodies: SmallVec::new(), progress: self.progress };
        if motion.freedom() == 0 {
            if !found.covers(members) {
                let displacement = LazyCell::new(|| motion.solution(|| F::ZERO));
                let members = reach.gather(&seed, found, |node| flex.follows(&displacement, node))?;
                found.record(Cluster { members, motion });
                reach.note_body(found);
            }
            return Some(());
        }
        // With one freedom, any further member of a body leads only back to that body.
        let bodies = found.holding(members).filter(|&cluster| found.clusters[cluster].motion.freedom() == 0);
        match motion.freedom() {
            1 => seed.bodies.extend(bodies),
            _ => seed.bodies.extend(bodies.max_by_key(|&body| found.size(body))),
        }
        // An object that follows a random one of the displacements follows them all.
        let mut rng = Stream::Displacement.rng();
        let samples = LazyCell::new(|| [(); 2].map(|()| motion.solution(|| F::random(&mut rng))));
        let mut extensions = Vec::new();
        let members = reach.gather(&seed, found, |node| {
            let is_known = seed.bodies.iter().any(|&body| found.holds(body, node));
            if is_known || motion.freedom() == 1 && !flex.may_follow_between(&samples, node) {
                return false;
            }
            let is_implied = flex.follows(&samples[0], node);
            extensions.extend((!is_implied).then_some(node));
            is_implied
        })?;
        if !extensions.is_empty() && !self.explored.insert(members.clone()) {
            return Some(());
        }
        let mut is_maximal = true;
        for node in extensions {
            if let Some(narrower) = self.flex.joined(motion, &[node]) {
                is_maximal = false;
                self.explore(&[&members[..], &[node]].concat(), narrower)?;
            }
        }
        if is_maximal && !self.found.covers(&members) {
            self.found.record(Cluster { members, motion });
        }
        Some(())
    }
}
