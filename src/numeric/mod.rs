//! Numbers, matrices and polynomial systems. Nothing here knows of sketches.

mod bodies;

mod dense;
mod double;
mod dual;
mod echelon;
mod equilibrium;
mod exact;
mod field;
mod float_rank;
mod groups;
mod hull;
mod ldl;
mod normal;
mod prime;
pub mod quadratic;
mod rational;
mod reduction;
mod row_basis;
mod sparse;
mod triangular;
mod turn;
mod vector;
mod watch;
mod wide;

pub use bodies::{Bodies, Displacements, Speeds};
pub use dense::reduce_rows;
pub use double::Double;
pub use dual::{Dual, OnTape, Slopes, Tape};
pub use echelon::{Echelon, Insertion, SmallRow};
pub use equilibrium::{Balance, Equilibrium};
pub use field::{Field, Ring};
pub use float_rank::{Float, MARGIN, rank_with_margin, soft_redundancy};
pub use groups::{UnionFind, empty_lists};
pub use hull::{convex_hull, orientation};
pub use ldl::{LANES, Lanes, Ldl, SymbolicFactors};
pub use prime::Fp;
pub use rational::{Rational, whole};
pub use row_basis::RowBasis;
pub use sparse::{Entry, SparseRows, Structure};
pub use triangular::{peel_groups, triangular_order};
pub use turn::{Fraction, Turn};
pub use vector::{Vec3, Vector};
pub use watch::{Progress, Stop, Watch};
pub use wide::Wide;

/// What one factorisation says about a matrix.
pub struct Kernels<F> {
    pub rank: usize,
    /// A random vector that the matrix sends to zero, by block.
    pub flex: Vec<[F; 4]>,
    /// Random combinations of the rows that vanish.
    pub stresses: Vec<Vec<F>>,
}

/// A request for the [`Kernels`] of a matrix.
pub struct Elimination<'a, F> {
    /// It must be unrelated to whatever made the rows.
    pub rng: fastrand::Rng,
    /// How many random self-stresses to give, or the redundancy if that is less.
    pub stresses: usize,
    /// At this rank or more no flex is wanted, and the one that is given means nothing.
    pub flex_below_rank: usize,
    /// Of a Jacobian. They let an exact field contract its rigid bodies.
    pub displacements: Option<&'a Displacements<'a, F>>,
    pub watch: &'a Watch,
}

impl<'a, F: Factorable> Elimination<'a, F> {
    pub fn new(watch: &'a Watch) -> Self {
        Self { rng: Stream::Kernels.rng(), stresses: 0, flex_below_rank: usize::MAX, displacements: None, watch }
    }

    pub fn kernels(mut self, rows: &SparseRows<F>) -> Kernels<F> {
        F::kernels(&mut self, rows)
    }
}

/// A field in which the rank and both kernels of a sparse matrix can be found.
pub trait Factorable: Field {
    fn kernels(request: &mut Elimination<Self>, rows: &SparseRows<Self>) -> Kernels<Self>;
}

/// What random numbers are wanted for. Uses whose choices must be unrelated take different streams.
#[derive(Clone, Copy)]
pub enum Stream {
    Kernels = 1,
    Restart = 3,
    Perturbation = 4,
    Push = 5,
    Load = 6,
    Displacement = 7,
    Witness = 8,
    Layout = 9,
    Anchors = 10,
    Scatter = 11,
    Bearings = 12,
    Continuation = 13,
    SweepLine = 14,
    Unfolding = 15,
}

impl Stream {
    pub fn rng(self) -> fastrand::Rng {
        self.rng_for(0)
    }

    /// Different seeds give unrelated numbers.
    pub fn rng_for(self, seed: u64) -> fastrand::Rng {
        seeded(self as u64 ^ seed.wrapping_mul(0xd134_2543_de82_ef95))
    }
}

/// Every random choice starts from here, so that the same input gives the same output.
pub fn seeded(stream: u64) -> fastrand::Rng {
    fastrand::Rng::with_seed(0x6775_7373_6574 ^ stream.wrapping_mul(0x9e37_79b9_7f4a_7c15))
}
