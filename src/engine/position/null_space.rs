//! Random flexes and self-stresses of a drawing. They show how well conditioned a new constraint would be there, and which
//! of the present ones can go.

use super::scaled_rows;
use crate::engine::equations::{Node, Relation, System};
use crate::engine::solve::Part;
use crate::model::geometry::Pose;
use crate::numeric::{Entry, Field, LANES, Lanes, Stream, Watch};
use smallvec::SmallVec;
use std::collections::BinaryHeap;

/// Random samples beyond the number that are to be used up, so that the last choice still has some to go by.
pub const SPARE_SAMPLES: usize = 8;
/// One factorisation serves for choosing this many equations.
pub const BATCH: usize = 48;

/// A smaller response to samples of size one is rounding.
const NO_RESPONSE: f64 = 1e-6;

/// For each equation of a constraint, its response to each sample.
pub type Responses = Vec<Vec<f64>>;

pub struct NullSpaceSamples {
    part: Part,
    /// Several samples in each.
    flexes: Vec<Vec<[Lanes; 4]>>,
}

/// The rows of some relations that the drawing meets, on the objects of the whole.
pub struct Probe(SmallVec<[SmallVec<[Entry<f64>; 2]>; 1]>);

impl NullSpaceSamples {
    pub fn new(system: &System, poses: &[Pose<f64>], samples: usize, watch: &Watch) -> Self {
        let mut null_space = Self { part: Part::whole(system, poses, watch), flexes: Vec::new() };
        null_space.tighten(&[], samples);
        null_space
    }

    /// A typical distance between neighbours.
    pub fn unit(&self) -> f64 {
        self.part.unit
    }

    /// `None` unless the drawing meets the relations. It serves any samples with the same unit.
    pub fn probe(&self, relations: &[Relation]) -> Option<Probe> {
        let in_units = Vec::from_iter(relations.iter().map(|relation| relation.in_units_of(self.part.unit)));
        self.part.meets(&in_units, &self.part.drawn).then(|| self.linearised(relations))
    }

    /// The same for relations that the drawing need only come near.
    pub fn linearised(&self, relations: &[Relation]) -> Probe {
        let Part { system, drawn, unit, .. } = &self.part;
        let relations: Vec<Relation> = relations.iter().map(|relation| relation.in_units_of(*unit)).collect();
        let (own, nodes) = system.restricted(&relations);
        let mut rows = own.jacobian(&nodes.iter().map(|node| drawn[node]).collect::<Vec<_>>());
        rows.scale_rows();
        let in_whole = |entry: &Entry<f64>| Entry { block: nodes[entry.block].index(), ..*entry };
        let rows = (0..rows.count()).map(|row| rows.row(row).iter().map(in_whole).collect());
        Probe(rows.collect())
    }

    /// How fast each flex would break the probe's relations.
    pub fn responses_to(&self, probe: &Probe) -> Responses {
        let response = |row: &SmallVec<_>| {
            self.flexes.iter().map(|flexes| Lanes::strain(row, flexes).0).collect::<Vec<_>>().into_flattened()
        };
        probe.0.iter().map(response).collect()
    }

    pub fn responses(&self, relations: &[Relation]) -> Option<Responses> {
        self.probe(relations).map(|probe| self.responses_to(&probe))
    }

    /// An object's pose in the sketch, and its velocity in each flex. Those of its anchor are in the samples' unit.
    pub fn velocities(&self, node: Node) -> (Pose<f64>, Vec<Pose<f64>>) {
        let Part { system, drawn, center, unit, .. } = &self.part;
        let chart = system.chart(node, drawn);
        let steps =
            self.flexes.iter().flat_map(|flexes| (0..LANES).map(move |lane| flexes[node].map(|all| all.0[lane])));
        (drawn[node].out_of_frame(*center, *unit), steps.map(|step| chart.velocity(&step)).collect())
    }

    /// Holds the drawing by further relations too, and draws new samples. The unit stays.
    pub fn tighten(&mut self, relations: &[Relation], samples: usize) {
        self.part.system.relations.extend(relations.iter().map(|relation| relation.in_units_of(self.part.unit)));
        let rows = scaled_rows(&self.part, &self.part.drawn);
        let ldl = self.part.damped(&rows);
        let mut rng = Stream::Push.rng();
        let bundles = (0..samples.div_ceil(LANES)).take_while(|_| !self.part.watch.has_stopped());
        self.flexes = bundles.map(|_| ldl.random_flexes(&rows, &mut rng)).collect();
    }
}

/// For each row of the system, its force in each of so many random self-stresses.
pub fn forces(system: &System, poses: &[Pose<f64>], samples: usize, watch: &Watch) -> Responses {
    let part = Part::whole(system, poses, watch);
    let rows = scaled_rows(&part, &part.drawn);
    let ldl = part.damped(&rows);
    let mut rng = Stream::Load.rng();
    let mut forces = vec![Vec::new(); rows.count()];
    for _ in 0..samples {
        for (row, force) in forces.iter_mut().zip(ldl.random_stress(&rows, &mut rng)) {
            row.push(force);
        }
    }
    forces
}

fn take_away(row: &mut [f64], known: &[f64]) {
    let along = f64::dot(row, known) * f64::dot(known, known).inverse();
    for (value, known) in row.iter_mut().zip(known) {
        *value -= along * known;
    }
}

/// Makes the rows square to each other, and gives their lengths.
fn squared_up(rows: &mut Responses) -> impl Iterator<Item = f64> {
    for index in 1..rows.len() {
        let (earlier, rest) = rows.split_at_mut(index);
        for known in earlier.iter().filter(|known| f64::dot(known, known).sqrt() > NO_RESPONSE) {
            take_away(&mut rest[0], known);
        }
    }
    rows.iter().map(|row| f64::dot(row, row).sqrt())
}

pub fn rank_of(mut rows: Responses) -> usize {
    squared_up(&mut rows).filter(|&length| length > NO_RESPONSE).count()
}

/// A constraint that could be chosen.
pub struct PivotCandidate {
    pub responses: Responses,
    /// It is passed over while its weakest response is below this share of the best candidate's.
    pub least_share: f64,
}

impl PivotCandidate {
    /// If not, it is implied already, and will stay so.
    pub fn responds(&self) -> bool {
        self.responses.iter().all(|row| f64::dot(row, row).sqrt() > NO_RESPONSE)
    }
}

/// A candidate, less its part along the first `seen` rows that were taken.
struct Pivot {
    candidate: PivotCandidate,
    seen: usize,
    /// Its weakest response. Taking more rows can only lower that, so it is worked out again only when it matters.
    strength: f64,
}

impl Pivot {
    fn refresh(&mut self, taken: &[Vec<f64>], most: usize) -> f64 {
        let rows = &mut self.candidate.responses;
        for row in rows.iter_mut() {
            for known in &taken[self.seen..] {
                take_away(row, known);
            }
        }
        self.seen = taken.len();
        let strength = squared_up(rows).fold(f64::INFINITY, f64::min);
        self.strength = if strength > NO_RESPONSE && (1..=most).contains(&rows.len()) { strength } else { 0.0 };
        self.strength
    }
}

/// Elimination with threshold pivoting. Gives the indices of independent candidates, of up to `most` equations together.
/// Each step takes the first candidate whose pivot is not much smaller than the largest.
pub fn choose(candidates: Vec<PivotCandidate>, mut most: usize, watch: &Watch) -> Vec<usize> {
    let mut pivots: Vec<Pivot> =
        candidates.into_iter().map(|candidate| Pivot { candidate, seen: 0, strength: 0.0 }).collect();
    // Floats that are not negative sort as their bits do.
    let mut strongest: BinaryHeap<(u64, usize)> =
        pivots.iter_mut().map(|pivot| pivot.refresh(&[], most).to_bits()).zip(0..).collect();
    let mut taken = Vec::new();
    let mut chosen = Vec::new();
    while let Some((bits @ 1.., index)) = strongest.pop().filter(|_| most > 0 && !watch.has_stopped()) {
        let best = pivots[index].refresh(&taken, most);
        strongest.push((best.to_bits(), index));
        if best < f64::from_bits(bits) {
            continue;
        }
        let is_strong = |pivot: &Pivot| pivot.strength > 0.0 && pivot.strength >= pivot.candidate.least_share * best;
        let first = pivots
            .iter_mut()
            .position(|pivot| is_strong(pivot) && pivot.refresh(&taken, most) > 0.0 && is_strong(pivot));
        let index = first.unwrap_or(index);
        pivots[index].strength = 0.0;
        most -= pivots[index].candidate.responses.len();
        taken.append(&mut pivots[index].candidate.responses);
        chosen.push(index);
    }
    chosen
}
