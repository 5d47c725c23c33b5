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
use crate::equations::{Node, Relation, System};
use crate::geometry::{Dimension, ObjectKind, Pose};
use directions::Classes;
use smallvec::SmallVec;

/// One connected part's incidences, and the objects placed so far.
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
        let holds = |relation| self.system.forms(relation, &self.poses).iter().all(|&value| value == Fp::ZERO);
        (self.system.relations.iter().all(holds) && self.is_typical(attempt > 0)).then_some(())
    }
}
