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

use crate::algebra::{Field, Fp, Ring, Vector, seeded};
use crate::equations::{Law, Node, Pose, Relation, System};
use crate::sketch::{Dimension, ObjectKind};
use directions::Classes;
use smallvec::{SmallVec, smallvec};

/// One connected part's incidences, and the objects placed so far. A circle keeps its radius in its axis's x.
struct Site<'a> {
    system: &'a System,
    drawing: &'a [Pose<f64>],
    relations_on: &'a [SmallVec<[u32; 6]>],
    classes: Classes,
    poses: Vec<Pose<Fp>>,
    placed: Vec<bool>,
    /// The drawn position of what has been placed at each spot, to notice a collapse at once.
    occupied: rustc_hash::FxHashMap<Vector<Fp>, Node>,
    /// Below this, two drawn points are the same.
    tolerance: f64,
    rng: fastrand::Rng,
}

/// Polynomials that vanish exactly when the incidence holds, for axes of any length but in `Graze`.
pub fn forms<F: Field>(dimension: Dimension, relation: &Relation, poses: &[Pose<F>]) -> SmallVec<[F; 3]> {
    let pose = |slot: usize| poses[relation.operands()[slot]];
    let (a, b) = (pose(0), pose(1));
    let apart = a.anchor - b.anchor;
    let height = || if dimension == Dimension::Two { b.axis.turn(apart) } else { b.axis.dot(apart) };
    match relation.law {
        Law::Coincide => apart.array().into(),
        Law::Midpoint => (apart + a.anchor - pose(2).anchor).array().into(),
        Law::OnLine => apart.cross(b.axis).array().into(),
        Law::OnFlat => smallvec![height()],
        Law::Parallel { .. } => a.axis.cross(b.axis).array().into(),
        Law::Perpendicular { .. } => smallvec![a.axis.dot(b.axis)],
        Law::Meet => smallvec![apart.dot(a.axis.cross(b.axis))],
        Law::EqualLength => smallvec![apart.squared() - (pose(2).anchor - pose(3).anchor).squared()],
        Law::Rim(_) => smallvec![apart.squared() - b.axis.x * b.axis.x],
        Law::Graze(side) => smallvec![if side < 0.0 { height() + a.axis.x } else { height() - a.axis.x }],
        Law::Kiss { inside, .. } => {
            let span = if inside { a.axis.x - b.axis.x } else { a.axis.x + b.axis.x };
            smallvec![apart.squared() - span * span]
        }
        Law::GrazeAt => smallvec![apart.dot(pose(2).axis)],
        Law::KissAt => smallvec![apart.turn(a.anchor - pose(2).anchor)],
        Law::Span(_) | Law::Height(_) | Law::Offset(_) | Law::Gap(_) | Law::Angle(_) | Law::Hold => smallvec![],
    }
}

fn random_pose(kind: ObjectKind, dimension: Dimension, rng: &mut fastrand::Rng) -> Pose<Fp> {
    let axis = match kind {
        ObjectKind::Ground => return Pose::ground(dimension),
        ObjectKind::Point => Vector::ZERO,
        ObjectKind::Circle => Vector::X * Fp::random(rng),
        ObjectKind::Line | ObjectKind::Plane => Vector::random(dimension.coordinates(), rng),
    };
    Pose { anchor: Vector::random(dimension.coordinates(), rng), axis }
}

pub fn construct(system: &System, incidences: &[Relation], drawing: &[Pose<f64>]) -> Option<Vec<Pose<Fp>>> {
    let mut rng = seeded(8);
    let mut poses: Vec<Pose<Fp>> = system.kinds().map(|kind| random_pose(kind, system.dimension, &mut rng)).collect();
    for relations in system.connected_parts(incidences, false) {
        let (part, ids) = system.restricted(&relations);
        let drawn: Vec<Pose<f64>> = ids.iter().map(|id| drawing[id]).collect();
        let relations_on = part.relations_on();
        let attempts = (40_000 / ids.len()).clamp(6, 400);
        let built = (0..attempts).take_while(|_| !crate::cancel::requested()).find_map(|attempt| {
            let mut site = Site::new(&part, &drawn, &relations_on, rng.fork());
            site.build(attempt)?;
            Some(site.poses)
        })?;
        ids.iter().zip(built).for_each(|(id, pose)| poses[id] = pose);
    }
    poses.iter_mut().zip(system.kinds()).for_each(|(pose, kind)| pose.slide_anchor(kind, &mut rng));
    Some(poses)
}

impl<'a> Site<'a> {
    fn new(
        system: &'a System,
        drawing: &'a [Pose<f64>],
        relations_on: &'a [SmallVec<[u32; 6]>],
        mut rng: fastrand::Rng,
    ) -> Self {
        let poses = system.kinds().map(|kind| random_pose(kind, system.dimension, &mut rng)).collect();
        let placed = system.kinds().map(|kind| kind == ObjectKind::Ground).collect();
        let (classes, tolerance) = (Classes::new(system, drawing), family::tolerance(drawing));
        Self { system, drawing, relations_on, classes, poses, placed, occupied: Default::default(), tolerance, rng }
    }

    fn relations_of(&self, id: Node) -> impl Iterator<Item = &'a Relation> + use<'a> {
        let (system, relations_on) = (self.system, self.relations_on);
        relations_on[id].iter().map(move |&index| &system.relations[index as usize])
    }

    fn build(&mut self, attempt: usize) -> Option<()> {
        let (core, last) = match attempt {
            0 => (self.system.objects().collect(), Vec::new()),
            // Peeling only what bears a quadratic leaves the rest to the linear solve.
            1 => self.peel(order::Peel::Quadratics),
            _ if attempt.is_multiple_of(4) => (self.system.objects().collect(), Vec::new()),
            _ => self.peel(order::Peel::All),
        };
        if attempt < 3 || attempt % 8 == 1 {
            self.place_together(&core)?;
        } else {
            self.place_most_bound_first(&core, attempt > 12)?;
        }
        last.into_iter().rev().try_for_each(|id| self.place(id))?;
        let holds =
            |relation| forms(self.system.dimension, relation, &self.poses).iter().all(|&value| value == Fp::ZERO);
        (self.system.relations.iter().all(holds) && self.is_typical(attempt > 0)).then_some(())
    }
}
