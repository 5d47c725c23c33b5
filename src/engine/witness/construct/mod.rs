//! Builds an exact witness: random modulo the prime, meeting every incidence, in the drawing's family.
//!
//! The incidences are linear in the positions once the directions are known, and nearly all are linear in one
//! object once the others are. Each connected part tries the first, then mixes of both in random orders, and keeps
//! the first result that passes every check.
//!
//! Where the solutions split into families, as a parallelogram and its crossed twin do, residues cannot tell which
//! one is drawn. So a result is trusted only with a proof: no step chose between two roots, and each step's equations
//! have no less rank at the drawing than they had modulo the prime. The drawing is then one of the configurations that
//! those steps can build, and they build only one family. `guided.rs` has a second way to such a proof, for figures
//! whose directions are not free. A part with no proof serves only to check the numeric witness.

mod bearings;
mod directions;
mod family;
mod guided;
mod linear;
mod order;
mod place;
mod positions;
mod spokes;

use super::Family;
use crate::engine::equations::{Node, Relation, System};
use crate::model::geometry::{Dimension, ObjectKind, Pose};
use crate::model::law::Law;
use crate::numeric::{Fp, Ring, SparseRows, Stream, Vector, Watch};
use directions::Classes;
use order::{Peel, Ties};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use spokes::Spokes;
use std::cell::OnceCell;

/// A part's attempts place about this many objects in all. A square root exists half the time, so a small part with
/// several needs many attempts, and can afford them. When they run out, the verdict is numeric.
const PLACINGS: usize = 40_000;
const FEWEST_ATTEMPTS: usize = 6;
const MOST_ATTEMPTS: usize = 400;
/// A candidate with no proof may be in another family, by the luck of its order. So many are tried.
const ROUNDS: usize = 16;
/// The first attempts are those that can end in a proof.
const SURE_ATTEMPTS: usize = 3;
/// If this many attempts fail, the most bound object is not always the one to place next.
const ORDERLY_ATTEMPTS: usize = 13;

/// How one attempt goes about it.
struct Strategy {
    /// Which objects are set aside, to be placed one by one after the others.
    peel: Option<Peel>,
    core: Core,
}

/// How the objects that are not set aside are placed.
enum Core {
    Together(Reach),
    /// In the plane, with directions that follow each other as they do in the drawing.
    Guided,
    OneByOne(Ties),
}

/// Which spokes of circles the linear solve is given.
#[derive(Clone, Copy, PartialEq)]
enum Reach {
    /// Those to points of tangency.
    Contacts,
    /// Also those to other points, in random directions. That fails where the directions are not free.
    AllSpokes,
}

impl Strategy {
    /// The surest come first, and then the others take turns.
    fn for_attempt(attempt: usize) -> Self {
        let peel = match attempt {
            1 => Some(Peel::Nonlinear),
            _ if attempt.is_multiple_of(4) => None,
            _ => Some(Peel::All),
        };
        let core = if attempt < SURE_ATTEMPTS || attempt % 8 == 1 {
            Core::Together(if attempt == 0 || attempt % 16 == 9 { Reach::AllSpokes } else { Reach::Contacts })
        } else if attempt < ORDERLY_ATTEMPTS {
            Core::OneByOne(Ties::ByFreedom)
        } else {
            Core::OneByOne(Ties::AtRandom)
        };
        Self { peel, core }
    }
}

/// One connected part's incidences, and the objects placed so far.
struct Placement<'a> {
    system: &'a System,
    drawing: &'a [Pose<f64>],
    relations_on: &'a [SmallVec<[u32; 6]>],
    spokes: &'a Spokes,
    /// The Jacobian at the drawing, and the first row of each relation.
    drawn_rows: OnceCell<(SparseRows<f64>, Vec<u32>)>,
    classes: Classes,
    poses: Vec<Pose<Fp>>,
    placed: Vec<bool>,
    /// The first point that was placed at each spot, to notice a collapse at once.
    occupied: FxHashMap<Vector<Fp>, Node>,
    /// Below this, two drawn points are the same.
    tolerance: f64,
    /// No step so far could have left the drawing's family.
    is_proved: bool,
    rng: fastrand::Rng,
    watch: &'a Watch,
}

pub fn random_poses(system: &System, rng: &mut fastrand::Rng) -> Vec<Pose<Fp>> {
    system.kinds().map(|kind| Pose::random(kind, system.dimension, rng)).collect()
}

/// The attempts that can end in a proof.
fn sure_strategies(dimension: Dimension) -> impl Iterator<Item = Strategy> {
    let guided = [Some(Peel::Rootless), None].map(|peel| Strategy { peel, core: Core::Guided });
    (0..SURE_ATTEMPTS).map(Strategy::for_attempt).chain(guided.into_iter().filter(move |_| dimension == Dimension::Two))
}

#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    Proof,
    /// The first that looks typical, in this round of the search. Only the first round has the sure attempts.
    Candidate {
        round: usize,
    },
}

fn construct_part(
    part: &System,
    drawing: &[Pose<f64>],
    wanted: Wanted,
    rng: &mut fastrand::Rng,
    watch: &Watch,
) -> Option<Vec<Pose<Fp>>> {
    let relations_on = part.relations_on();
    let spokes = Spokes::new(part, drawing);
    let (has_sure_attempts, attempts) = match wanted {
        Wanted::Proof => (true, 0),
        Wanted::Candidate { round } => (round == 0, (PLACINGS / part.size()).clamp(FEWEST_ATTEMPTS, MOST_ATTEMPTS)),
    };
    let sure = sure_strategies(part.dimension).filter(|_| has_sure_attempts);
    let strategies = sure.chain((SURE_ATTEMPTS..attempts).map(Strategy::for_attempt));
    strategies.take_while(|_| !watch.has_stopped()).find_map(|strategy| {
        let mut placement = Placement::new(part, drawing, &relations_on, &spokes, rng.fork(), watch);
        placement.build(strategy)?;
        (placement.is_proved || wanted != Wanted::Proof && placement.looks_typical()).then_some(placement.poses)
    })
}

/// For each node, the first of the points that are joined to it. A point with a twin could not be placed by itself.
fn twins(system: &System, incidences: &[Relation]) -> Vec<Node> {
    let is_point = |&node: &Node| system.kind(node) == ObjectKind::Point;
    let joints =
        incidences.iter().filter(|relation| relation.law == Law::Coincide && relation.operands().iter().all(is_point));
    system.with_relations(joints.copied().collect()).joints()
}

/// The incidences with each point replaced by its first twin, and none twice. A repeat would spoil the proof that an
/// object's equations are independent.
fn united(incidences: &[Relation], twins: &[Node]) -> Vec<Relation> {
    let mut laws_on: FxHashMap<SmallVec<[Node; 4]>, SmallVec<[Law; 1]>> = FxHashMap::default();
    laws_on.reserve(incidences.len());
    let mut is_new = |relation: &Relation| {
        let laws = laws_on.entry(relation.operands().into()).or_default();
        let is_new = !laws.contains(&relation.law);
        laws.extend(is_new.then_some(relation.law));
        is_new
    };
    let renumbered = incidences.iter().map(|relation| relation.renumbered(|node| twins[node]));
    renumbered
        .filter(|relation| relation.law != Law::Coincide || relation.operands()[0] != relation.operands()[1])
        .filter(|relation| is_new(relation))
        .collect()
}

fn construct(
    system: &System,
    family: &Family,
    wanted: Wanted,
    rng: &mut fastrand::Rng,
    watch: &Watch,
) -> Option<Vec<Pose<Fp>>> {
    let mut poses = random_poses(system, rng);
    let twins = twins(system, &family.incidences);
    for relations in system.connected_parts(&united(&family.incidences, &twins), false) {
        let (part, nodes) = system.restricted(&relations);
        let drawn: Vec<Pose<f64>> = nodes.iter().map(|node| family.drawing[node]).collect();
        for (node, pose) in nodes.iter().zip(construct_part(&part, &drawn, wanted, rng, watch)?) {
            poses[node] = pose;
        }
    }
    for node in system.objects() {
        poses[node] = poses[twins[node]];
    }
    for (pose, kind) in poses.iter_mut().zip(system.kinds()) {
        pose.slide_anchor(kind, rng);
    }
    Some(poses)
}

/// A typical member of the family, if there is a proof of that.
pub fn proved(system: &System, family: &Family, watch: &Watch) -> Option<Vec<Pose<Fp>>> {
    construct(system, family, Wanted::Proof, &mut Stream::Witness.rng_for(family.seed), watch)
}

/// Configurations that meet the incidences, in this family or another.
pub fn unproved(system: &System, family: &Family, watch: &Watch) -> impl Iterator<Item = Vec<Pose<Fp>>> {
    let mut rng = Stream::Witness.rng_for(family.seed);
    (0..ROUNDS).map_while(move |round| construct(system, family, Wanted::Candidate { round }, &mut rng, watch))
}

impl<'a> Placement<'a> {
    fn new(
        system: &'a System,
        drawing: &'a [Pose<f64>],
        relations_on: &'a [SmallVec<[u32; 6]>],
        spokes: &'a Spokes,
        mut rng: fastrand::Rng,
        watch: &'a Watch,
    ) -> Self {
        Self {
            system,
            drawing,
            relations_on,
            spokes,
            is_proved: true,
            drawn_rows: OnceCell::new(),
            classes: Classes::new(system, drawing),
            poses: random_poses(system, &mut rng),
            placed: system.kinds().map(|kind| kind == ObjectKind::Ground).collect(),
            occupied: FxHashMap::default(),
            tolerance: family::tolerance(drawing),
            rng,
            watch,
        }
    }

    fn relations_of(&self, node: Node) -> impl Iterator<Item = &'a Relation> + use<'a> {
        let relations = &self.system.relations;
        self.relations_on[node].iter().map(move |&index| &relations[index as usize])
    }

    fn is_placed(&self, relation: &Relation) -> bool {
        relation.operands().iter().all(|node| self.placed[node])
    }

    fn meets(&self, relation: &Relation) -> bool {
        self.system.forms(relation, &self.poses).iter().all(|&value| value == Fp::ZERO)
    }

    /// `None` wherever an attempt fails, here and in the steps of one.
    fn build(&mut self, strategy: Strategy) -> Option<()> {
        self.is_proved = !matches!(strategy.core, Core::OneByOne(_));
        let (core, set_aside) = match strategy.peel {
            Some(peel) => self.peel(peel),
            None => (self.system.objects().collect(), Vec::new()),
        };
        match strategy.core {
            Core::Together(reach) => self.place_together(&core, reach)?,
            Core::Guided => self.place_as_guided(&core)?,
            Core::OneByOne(ties) => self.place_most_bound_first(&core, ties)?,
        }
        for &node in set_aside.iter().rev() {
            self.place(node)?;
        }
        if !self.system.relations.iter().all(|relation| self.meets(relation)) {
            return None;
        }
        self.is_proved = self.is_proved && self.has_drawn_directions();
        Some(())
    }
}
