//! Builds an exact witness: random modulo the prime, meeting every incidence, in the drawing's family.
//!
//! The incidences are linear in the positions once the directions are known, and nearly all are linear in one
//! object once the others are. Each connected part tries the first, then mixes of both in random orders, and keeps
//! the first result that passes every check.

mod directions;
mod family;
mod order;
mod place;
mod positions;

use crate::algebra::{Field, Fp, Ring, Stream, Vector};
use crate::equations::{Node, Relation, System};
use crate::geometry::{Dimension, ObjectKind, Pose};
use directions::Classes;
use order::{Peel, Ties};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// A part's attempts place about this many objects in all. A square root exists half the time, so a small part with
/// several needs many attempts, and can afford them. When they run out, the verdict is numeric.
const PLACINGS: usize = 40_000;
const FEWEST_ATTEMPTS: usize = 6;
const MOST_ATTEMPTS: usize = 400;
/// If this many attempts fail, the most bound object is not always the one to place next.
const ORDERLY_ATTEMPTS: usize = 13;

/// How one attempt goes about it.
struct Strategy {
    /// Which objects are set aside, to be placed one by one after the others.
    peel: Option<Peel>,
    core: Core,
    /// Whether it makes a choice of order or of root, which can land in another family.
    is_a_gamble: bool,
}

/// How the objects that are not set aside are placed.
enum Core {
    Together,
    OneByOne(Ties),
}

impl Strategy {
    /// The surest come first, and then the others take turns.
    fn for_attempt(attempt: usize) -> Self {
        let peel = match attempt {
            1 => Some(Peel::Nonlinear),
            _ if attempt.is_multiple_of(4) => None,
            _ => Some(Peel::All),
        };
        let core = if attempt < 3 || attempt % 8 == 1 {
            Core::Together
        } else if attempt < ORDERLY_ATTEMPTS {
            Core::OneByOne(Ties::ByFreedom)
        } else {
            Core::OneByOne(Ties::AtRandom)
        };
        Self { peel, core, is_a_gamble: attempt > 0 }
    }
}

/// One connected part's incidences, and the objects placed so far.
struct Site<'a> {
    system: &'a System,
    drawing: &'a [Pose<f64>],
    relations_on: &'a [SmallVec<[u32; 6]>],
    classes: Classes,
    poses: Vec<Pose<Fp>>,
    placed: Vec<bool>,
    /// The first point that was placed at each spot, to notice a collapse at once.
    occupied: FxHashMap<Vector<Fp>, Node>,
    /// Below this, two drawn points are the same.
    tolerance: f64,
    rng: fastrand::Rng,
}

fn random_pose(kind: ObjectKind, dimension: Dimension, rng: &mut fastrand::Rng) -> Pose<Fp> {
    let mut pose = Pose::ZERO;
    match kind {
        ObjectKind::Ground => return Pose::ground(dimension),
        ObjectKind::Point => {}
        ObjectKind::Circle => pose.radius = Fp::random(rng),
        ObjectKind::Line | ObjectKind::Plane => pose.axis = Vector::random(dimension.coordinates(), rng),
    }
    pose.anchor = Vector::random(dimension.coordinates(), rng);
    pose
}

fn random_poses(system: &System, rng: &mut fastrand::Rng) -> Vec<Pose<Fp>> {
    system.kinds().map(|kind| random_pose(kind, system.dimension, rng)).collect()
}

fn construct_part(part: &System, drawing: &[Pose<f64>], rng: &mut fastrand::Rng) -> Option<Vec<Pose<Fp>>> {
    let relations_on = part.relations_on();
    for attempt in 0..(PLACINGS / part.size()).clamp(FEWEST_ATTEMPTS, MOST_ATTEMPTS) {
        if crate::cancel::requested() {
            break;
        }
        let mut site = Site::new(part, drawing, &relations_on, rng.fork());
        if site.build(Strategy::for_attempt(attempt)).is_some() {
            return Some(site.poses);
        }
    }
    None
}

pub fn construct(system: &System, incidences: &[Relation], drawing: &[Pose<f64>]) -> Option<Vec<Pose<Fp>>> {
    let mut rng = Stream::Witness.rng();
    let mut poses = random_poses(system, &mut rng);
    for relations in system.connected_parts(incidences, false) {
        let (part, nodes) = system.restricted(&relations);
        let drawn: Vec<Pose<f64>> = nodes.iter().map(|node| drawing[node]).collect();
        for (node, pose) in nodes.iter().zip(construct_part(&part, &drawn, &mut rng)?) {
            poses[node] = pose;
        }
    }
    for (pose, kind) in poses.iter_mut().zip(system.kinds()) {
        pose.slide_anchor(kind, &mut rng);
    }
    Some(poses)
}

impl<'a> Site<'a> {
    fn new(
        system: &'a System,
        drawing: &'a [Pose<f64>],
        relations_on: &'a [SmallVec<[u32; 6]>],
        mut rng: fastrand::Rng,
    ) -> Self {
        Self {
            system,
            drawing,
            relations_on,
            classes: Classes::new(system, drawing),
            poses: random_poses(system, &mut rng),
            placed: system.kinds().map(|kind| kind == ObjectKind::Ground).collect(),
            occupied: FxHashMap::default(),
            tolerance: family::tolerance(drawing),
            rng,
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
        let (core, set_aside) = match strategy.peel {
            Some(peel) => self.peel(peel),
            None => (self.system.objects().collect(), Vec::new()),
        };
        match strategy.core {
            Core::Together => self.place_together(&core)?,
            Core::OneByOne(ties) => self.place_most_bound_first(&core, ties)?,
        }
        for &node in set_aside.iter().rev() {
            self.place(node)?;
        }
        let meets_all = self.system.relations.iter().all(|relation| self.meets(relation));
        (meets_all && self.is_typical(strategy.is_a_gamble)).then_some(())
    }
}
