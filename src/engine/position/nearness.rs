//! How near a drawing is to a special position: its least singular value, over the rate at which moving changes that.
//!
//! The value alone would not do. It is small in any long truss, and no small move makes it vanish there.

use super::{STIFF, scaled_rows};
use crate::engine::equations::Node;
use crate::engine::solve::{Part, Step, add_scaled, dot, largest, scaled, stepped};
use crate::model::geometry::Pose;
use crate::model::sketch::ObjectId;
use crate::numeric::{Field, Ldl, SparseRows, Stream};

/// A position that a move of less than this share of the local size makes special is nearly special. A joint
/// between two equal bars then bends by less than two degrees.
const NEAR: f64 = 0.01;
/// Each shrinks the other singular vectors by the square of the ratio of their values.
const ITERATIONS: usize = 4;
/// For a finite difference, as a share of the local size.
const PROBE: f64 = 1e-6;
/// Halfway to the special position, the singular value is this share of what it was.
const HALVED: std::ops::Range<f64> = 0.3..0.7;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Nearness {
    /// Of the distance to its nearest neighbour, by which the object that moves most must move.
    pub share: f64,
    pub object: ObjectId,
}

/// The least singular value that is not zero, and its motion.
pub(super) struct SmallestSingular {
    pub value: f64,
    motion: Step,
}

impl SmallestSingular {
    /// Inverse iteration, with the flexes taken out by a pass through the rows. `ldl` is shifted a little.
    pub fn of(rows: &SparseRows<f64>, ldl: &Ldl<f64>) -> Self {
        let mut motion = rows.random_vector(&mut Stream::Push.rng());
        for _ in 0..ITERATIONS {
            ldl.solve(&mut motion, || 0.0);
            motion = rows.combine(rows.times(&motion));
            ldl.solve(&mut motion, || 0.0);
            let size = dot(&motion, &motion).sqrt();
            motion = scaled(motion, size.inverse());
        }
        let strains = rows.times(&motion);
        Self { value: f64::dot(&strains, &strains).sqrt(), motion }
    }

    /// `here` has the rows that this was found for, and `core` lists them among those of the part.
    pub fn nearness(&self, part: &Part, here: &SparseRows<f64>, core: &[usize]) -> Option<Nearness> {
        if !(f64::MIN_POSITIVE..STIFF).contains(&self.value) {
            return None;
        }
        let rows_at = |poses: &[Pose<f64>]| scaled_rows(part, poses).select(core);
        let sizes = part.local_sizes(&part.drawn);
        let shares = |step: &Step| -> Vec<f64> {
            let pairs = step.as_flattened().iter().zip(sizes.as_flattened());
            pairs.map(|(amount, size)| amount.abs() * size.inverse()).collect()
        };

        // Second derivatives are symmetric, so one difference along the motion gives the value's whole gradient.

        let stress: Vec<f64> = here.times(&self.motion).iter().map(|strain| strain / self.value).collect();
        let probe = PROBE / largest(&shares(&self.motion));
        let mut gradient = rows_at(&stepped(&part.system, &part.drawn, &self.motion, probe)).combine(stress.clone());
        add_scaled(&mut gradient, &here.combine(stress), -1.0);
        let gradient = scaled(gradient, probe.recip());

        let mut way = gradient.clone();
        for (amount, size) in way.as_flattened_mut().iter_mut().zip(sizes.as_flattened()) {
            *amount *= size * size;
        }
        let to_zero = |way: Step| {
            let rate = dot(&gradient, &way);
            Some(scaled(way, -self.value / rate)).filter(|way| largest(&shares(way)) < NEAR)
        };
        let mut way = to_zero(way)?;
        let incidences = part.system.incidences();
        let kept = part.system.with_relations(incidences.clone()).jacobian(&part.drawn);
        part.damped(&kept).keep_flex(&kept, &mut way);
        let way = to_zero(way)?;

        let mut halfway = stepped(&part.system, &part.drawn, &way, 0.5);
        part.project(&incidences, &mut halfway).then_some(())?;
        let there = rows_at(&halfway);
        let is_borne_out = HALVED.contains(&(Self::of(&there, &part.damped(&there)).value / self.value));
        let (index, share) = shares(&way).into_iter().enumerate().max_by(|a, b| a.1.total_cmp(&b.1))?;
        is_borne_out.then(|| Nearness { share, object: part.system.id(Node::at(index / 4)) })
    }
}
