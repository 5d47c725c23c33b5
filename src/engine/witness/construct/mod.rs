//! Builds an exact witness: random modulo the prime, meeting every incidence, in the drawing's family.
//!
//! The incidences are linear in the positions once the directions are known, and nearly all are linear in one
//! object once the others are. Each connected part tries the first, then mixes of both in random orders, and keeps
//! the first result that passes every check.
//!
//! Where the solutions split into families, as a parallelogram and its crossed twin do, residues cannot tell which
//! one is drawn. So a result is trusted only with a proof: no step guessed between two roots, and each step's equations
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
use order::Peel;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use spokes::Spokes;
use std::cell::OnceCell;
use std::sync::{Arc, OnceLock};

/// A part of n objects gets this many attempts over n². A square root exists half the time, so a small part with several
/// needs many attempts, and a large one with many has no chance. When they run out, the verdict is numeric.
const ATTEMPTS: usize = 160_000;
const FEWEST_ATTEMPTS: usize = 3;
const MOST_ATTEMPTS: usize = 400;

/// Which objects an attempt sets aside, to be placed one by one after the others, and how it places those others.
type Strategy = (Option<Peel>, Core);

#[derive(Clone, Copy, PartialEq)]
enum Core {
    Together,
    /// In the plane, with directions that follow each other as they do in the drawing.
    Guided,
    OneByOne,
}

/// The attempts that can end in a proof, the cheapest first.
const SURE: [Strategy; 5] = [
    (None, Core::Together),
    (Some(Peel::Rootless), Core::Together),
    (Some(Peel::All), Core::Together),
    (Some(Peel::Rootless), Core::Guided),
    (None, Core::Guided),
];

/// The others take turns.
fn unsure(attempt: usize) -> Strategy {
    ((attempt % 4 != 1).then_some(Peel::All), if attempt % 8 == 6 { Core::Together } else { Core::OneByOne })
}

/// One connected part's incidences, and the objects placed so far.
struct Placement<'a> {
    system: &'a System,
    drawing: &'a [Pose<f64>],
    relations_on: &'a [SmallVec<[u32; 6]>],
    spokes: &'a Spokes,
    /// The Jacobian at the drawing, and the first row of each relation.
    drawn_rows: &'a OnceCell<(SparseRows<f64>, Vec<u32>)>,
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

/// Some connected incidences, and the best that the attempts so far have built of them.
#[derive(Clone)]
struct Attempts {
    system: System,
    nodes: Vec<Node>,
    drawing: Vec<Pose<f64>>,
    /// With a proof, or else the first that looked typical.
    poses: Option<Vec<Pose<Fp>>>,
    is_proved: bool,
    /// The ways of placing that have been tried, where trying again would end alike.
    tried: Vec<Core>,
}

impl Attempts {
    fn make(
        &mut self,
        strategies: impl Iterator<Item = Strategy>,
        wants_proof: bool,
        rng: &mut fastrand::Rng,
        watch: &Watch,
    ) {
        let Self { system, drawing, tried, .. } = self;
        let (relations_on, spokes, drawn_rows) = (system.relations_on(), Spokes::new(system, drawing), OnceCell::new());
        let is_plane = system.dimension == Dimension::Two;
        for (peel, core) in strategies.filter(|&(_, core)| is_plane || core != Core::Guided) {
            if self.is_proved || self.poses.is_some() && !wants_proof || watch.has_stopped() {
                return;
            }
            let mut placement = Placement {
                system,
                drawing,
                relations_on: &relations_on,
                spokes: &spokes,
                drawn_rows: &drawn_rows,
                is_proved: wants_proof,
                classes: Classes::new(system, drawing),
                poses: random_poses(system, rng),
                placed: system.kinds().map(|kind| kind == ObjectKind::Ground).collect(),
                occupied: FxHashMap::default(),
                tolerance: family::tolerance(drawing),
                rng: rng.fork(),
                watch,
            };
            let (objects, set_aside) =
                peel.map_or_else(|| (system.objects().collect(), Vec::new()), |peel| placement.peel(peel));
            // In the plane, placing everything at once leaves nothing to luck.
            if set_aside.is_empty() && is_plane && core != Core::OneByOne {
                if tried.contains(&core) {
                    continue;
                }
                tried.push(core);
            }
            if placement.build(core, &objects, &set_aside).is_some()
                && (placement.is_proved || self.poses.is_none() && placement.looks_typical())
            {
                (self.poses, self.is_proved) = (Some(placement.poses), placement.is_proved);
            }
        }
    }

    /// The best so far, or else what further attempts can build.
    fn candidate(&self, rng: &mut fastrand::Rng, watch: &Watch) -> Option<Vec<Pose<Fp>>> {
        self.poses.clone().or_else(|| {
            let count = (ATTEMPTS / self.system.size().saturating_pow(2)).clamp(FEWEST_ATTEMPTS, MOST_ATTEMPTS);
            let mut further = self.clone();
            further.make((0..count).map(unsure), false, rng, watch);
            further.poses
        })
    }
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

/// A system's parts, after the attempts that can end in a proof.
pub struct Construction {
    system: Arc<System>,
    twins: Vec<Node>,
    parts: Vec<Attempts>,
    seed: u64,
    poses: OnceLock<Option<Arc<[Pose<Fp>]>>>,
}

impl Construction {
    pub fn new(system: &Arc<System>, family: &Family, watch: &Watch) -> Self {
        let mut rng = Stream::Witness.rng_for(family.seed);
        let twins = twins(system, &family.incidences);
        let part = |relations: Vec<Relation>| {
            let (system, nodes) = system.restricted(&relations);
            let drawing = nodes.iter().map(|node| family.drawing[node]).collect();
            let mut part = Attempts { system, nodes, drawing, poses: None, is_proved: false, tried: Vec::new() };
            part.make(SURE.into_iter(), true, &mut rng, watch);
            part
        };
        let parts = system.connected_parts(&united(&family.incidences, &twins), false).into_iter().map(part).collect();
        Self { system: system.clone(), twins, parts, seed: rng.u64(..), poses: OnceLock::new() }
    }

    pub fn is_proved(&self) -> bool {
        self.parts.iter().all(|part| part.is_proved)
    }

    /// A configuration that meets the incidences. Without a proof, it may be in another family.
    pub fn poses(&self, watch: &Watch) -> Option<Arc<[Pose<Fp>]>> {
        watch.kept(&self.poses, || {
            let rng = &mut Stream::Witness.rng_for(self.seed);
            let mut poses = random_poses(&self.system, rng);
            for part in &self.parts {
                for (node, pose) in part.nodes.iter().zip(part.candidate(rng, watch)?) {
                    poses[node] = pose;
                }
            }
            for node in self.system.objects() {
                poses[node] = poses[self.twins[node]];
            }
            for (pose, kind) in poses.iter_mut().zip(self.system.kinds()) {
                pose.slide_anchor(kind, rng);
            }
            Some(poses.into())
        })
    }
}

impl<'a> Placement<'a> {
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
    fn build(&mut self, core: Core, objects: &[Node], set_aside: &[Node]) -> Option<()> {
        match core {
            Core::Together => self.place_together(objects)?,
            Core::Guided => self.place_as_guided(objects)?,
            Core::OneByOne => self.place_determined_first(objects)?,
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
