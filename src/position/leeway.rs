//! Random flexes and self-stresses of a drawing. They show how firmly a new constraint would hold there, and which
//! of the present ones can go.

use super::tamed_rows;
use crate::algebra::{Field, Ldl, Stream};
use crate::equations::{Relation, System};
use crate::geometry::Pose;
use crate::solve::{Part, Step};

/// Random samples beyond the number that are to be used up, so that the last choice still has some to go by.
pub const SPARE_SAMPLES: usize = 8;
/// One factorisation serves for choosing this many equations.
pub const BATCH: usize = 48;
/// A smaller response to samples of size one is rounding.
const NO_RESPONSE: f64 = 1e-6;

/// For each equation of a constraint, its response to each sample.
pub type Responses = Vec<Vec<f64>>;

pub struct Leeway {
    part: Part,
    flexes: Vec<Step>,
}

impl Leeway {
    pub fn new(system: &System, poses: &[Pose<f64>], samples: usize) -> Self {
        let part = Part::whole(system, poses);
        let rows = tamed_rows(&part, &part.drawn);
        let ldl = Ldl::damped(&rows);
        let mut rng = Stream::Push.rng();
        let flex = |_| {
            let mut flex = rows.random_vector(&mut rng);
            ldl.keep_flex(&rows, &mut flex);
            flex
        };
        Self { flexes: (0..samples).take_while(|_| !crate::cancel::requested()).map(flex).collect(), part }
    }

    /// A typical distance between neighbours.
    pub fn unit(&self) -> f64 {
        self.part.unit
    }

    /// How fast each flex would break the relations. `None` unless the drawing meets them.
    pub fn responses(&self, relations: &[Relation]) -> Option<Responses> {
        let Part { system, drawn, unit, .. } = &self.part;
        let relations: Vec<Relation> = relations.iter().map(|relation| relation.in_units_of(*unit)).collect();
        let (own, nodes) = system.restricted(&relations);
        let mut rows = own.jacobian(&nodes.iter().map(|node| drawn[node]).collect::<Vec<_>>());
        rows.tame();
        let response = |row: usize, flex: &Step| -> f64 {
            rows.row(row).iter().map(|entry| f64::dot(&entry.values, &flex[nodes[entry.block]])).sum()
        };
        let responses = (0..rows.count()).map(|row| self.flexes.iter().map(|flex| response(row, flex)).collect());
        self.part.meets(&relations, drawn).then(|| responses.collect())
    }
}

/// For each row of the system, its force in each of so many random self-stresses.
#[cfg(any(test, feature = "gui"))]
pub fn forces(system: &System, poses: &[Pose<f64>], samples: usize) -> Responses {
    let part = Part::whole(system, poses);
    let rows = tamed_rows(&part, &part.drawn);
    let ldl = Ldl::damped(&rows);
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
pub struct Offer {
    pub responses: Responses,
    /// It is passed over while its weakest response is below this share of the best offer's.
    pub least_share: f64,
}

/// Elimination with threshold pivoting: the indices of independent offers, of up to `most` equations together, each
/// time the first that is nearly as firm as any.
pub fn choose(mut offers: Vec<Offer>, mut most: usize) -> Vec<usize> {
    let mut chosen = Vec::new();
    let mut alive: Vec<usize> = (0..offers.len()).collect();
    while !crate::cancel::requested() {
        let mut strengths = Vec::new();
        alive.retain(|&index| {
            let rows = &mut offers[index].responses;
            let strength = squared_up(rows).fold(f64::INFINITY, f64::min);
            let is_alive = strength > NO_RESPONSE && (1..=most).contains(&rows.len());
            strengths.extend(is_alive.then_some(strength));
            is_alive
        });
        let best = strengths.iter().copied().fold(0.0, f64::max);
        let is_firm = |(index, strength): &(&usize, f64)| *strength >= offers[**index].least_share * best;
        let Some((&index, _)) = alive.iter().zip(strengths).find(is_firm) else { break };
        let taken = std::mem::take(&mut offers[index].responses);
        for &other in &alive {
            for row in &mut offers[other].responses {
                for known in &taken {
                    take_away(row, known);
                }
            }
        }
        most -= taken.len();
        chosen.push(index);
    }
    chosen
}
