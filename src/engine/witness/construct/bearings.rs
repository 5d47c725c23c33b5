//! How the directions in a plane figure follow each other, as far as that is by sums of angles.
//!
//! A slot's sides are parallel because its ends have equal radii, and no relation says so. But in every small motion
//! of the drawing they turn at the same rate. So the rates in some random motions are reduced to a basis: each
//! direction is free, or is a sum of free ones and of a fraction of a turn. This is only a guess in floats, which the
//! exact construction then proves or fails on.

use crate::engine::equations::Node;
use crate::engine::solve::Part;
use crate::model::geometry::Pose;
use crate::numeric::{Field, Fraction, LANES, Stream, Vec3};
use std::f64::consts::TAU;

/// A direction may follow another by any number of twelfths, as a bisector follows by halves.
const SHARES: i64 = 12;
const MOST_SHARES: f64 = 1000.0;
/// Among rates of size one, a solved drawing's error leaves no more than this.
const SAME_RATE: f64 = 1e-6;
/// In turns, or in shares.
const SAME_NUMBER: f64 = 1e-6;
const FINEST_FRACTION: f64 = 720.0;
/// There must be a few more motions than there are free directions.
pub const MOST_MOTIONS: usize = 256;
const SPARE_MOTIONS: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Bearing {
    Axis(Node),
    /// From the first anchor to the second.
    Span([Node; 2]),
}

/// An angle, as a fraction of a turn and so many shares of each free angle.
pub struct Sum {
    pub turns: Fraction,
    pub shares: Vec<i64>,
}

pub struct Sums {
    pub free: usize,
    pub of_bearings: Vec<Sum>,
}

impl Bearing {
    /// Not always of length one.
    pub fn vector(self, pose: impl Fn(Node) -> Pose<f64>) -> Vec3 {
        match self {
            Self::Axis(line) => pose(line).axis,
            Self::Span([from, to]) => pose(to).anchor - pose(from).anchor,
        }
    }
}

/// By continued fractions. `None` unless the prime has it.
fn fraction(turns: f64) -> Option<Fraction> {
    let turns = turns.rem_euclid(1.0);
    let (mut before, mut below, mut rest) = (0.0, 1.0, turns);
    while below <= FINEST_FRACTION {
        let above = (turns * below).round();
        if (above / below - turns).abs() < SAME_NUMBER {
            return Fraction::new(above as u64, below as u64);
        }
        rest = rest.fract().recip();
        (before, below) = (below, rest.floor() * below + before);
    }
    None
}

/// The free directions so far.
#[derive(Default)]
struct Basis {
    angles: Vec<f64>,
    /// Their rates, made orthonormal in turn.
    units: Vec<Vec<f64>>,
    /// Each one's rates in terms of the units up to its own.
    factors: Vec<Vec<f64>>,
}

impl Basis {
    /// `None` if the direction follows the free ones in some other way.
    fn sum_for(&mut self, angle: f64, mut rates: Vec<f64>) -> Option<Sum> {
        let size = f64::dot(&rates, &rates).sqrt().max(1.0);
        let mut factors = Vec::new();
        for unit in &self.units {
            let along = f64::dot(&rates, unit);
            for (rate, part) in rates.iter_mut().zip(unit) {
                *rate -= along * part;
            }
            factors.push(along);
        }
        let left = f64::dot(&rates, &rates).sqrt();
        let mut shares = vec![0; factors.len()];
        if left > SAME_RATE * size {
            factors.push(left);
            shares.push(SHARES);
            self.angles.push(angle);
            self.units.push(rates.iter().map(|rate| rate / left).collect());
            self.factors.push(factors);
            return Some(Sum { turns: fraction(0.0)?, shares });
        }
        let mut rest = angle;
        for (index, own) in self.factors.iter().enumerate().rev() {
            let whole = (factors[index] / own[index] * SHARES as f64).round();
            let times = whole / SHARES as f64;
            for (factor, part) in factors.iter_mut().zip(own) {
                *factor -= times * part;
            }
            (factors[index].abs() < SAME_RATE * size && whole.abs() < MOST_SHARES).then_some(())?;
            shares[index] = whole as i64;
            rest -= times * self.angles[index];
        }
        Some(Sum { turns: fraction(rest / TAU)?, shares })
    }
}

/// The bearings are in the part's own nodes, and `poses` meet its relations.
pub fn sums(part: &Part, poses: &[Pose<f64>], bearings: &[Bearing]) -> Option<Sums> {
    let rows = part.system.jacobian(poses);
    let ldl = part.damped(&rows);
    let mut rng = Stream::Bearings.rng();
    let mut rates = vec![Vec::new(); bearings.len()];
    let mut motions = 0;
    'more: while motions < MOST_MOTIONS {
        for _ in 0..(motions / LANES).max(1) {
            let flexes = ldl.random_flexes(&rows, &mut rng);
            for lane in 0..LANES {
                let velocity =
                    |node: Node| part.system.chart(node, poses).velocity(&flexes[node].map(|all| all.0[lane]));
                for (bearing, rates) in bearings.iter().zip(&mut rates) {
                    let vector = bearing.vector(|node| poses[node]);
                    rates.push(vector.turn(bearing.vector(velocity)) / vector.squared());
                }
            }
            motions += LANES;
        }
        let mut basis = Basis::default();
        let mut of_bearings = Vec::new();
        for (bearing, rates) in bearings.iter().zip(&rates) {
            let vector = bearing.vector(|node| poses[node]);
            of_bearings.push(basis.sum_for(vector.y.atan2(vector.x), rates.clone())?);
            if basis.angles.len() + SPARE_MOTIONS > motions {
                continue 'more;
            }
        }
        return Some(Sums { free: basis.angles.len(), of_bearings });
    }
    None
}
