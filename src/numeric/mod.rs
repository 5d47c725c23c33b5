//! Numbers, matrices and polynomial systems. Nothing here knows of sketches.

mod bodies;
pub mod cancel;
mod dense;
mod double;
mod dual;
mod echelon;
mod exact;
mod field;
mod float_rank;
mod groups;
mod hull;
mod ldl;
mod prime;
pub mod quadratic;
mod sparse;
mod sweep;
mod turn;
mod vector;
pub mod watch;
mod wide;

pub use bodies::{Bodies, Displacements, Speeds};
pub use dense::reduce_rows;
pub use double::Double;
pub use dual::Dual;
pub use echelon::{Echelon, Insertion, SmallRow};
pub use field::{Field, Ring};
pub use float_rank::{Float, MARGIN, rank_with_margin, soft_redundancy, soft_redundancy_by};
pub use groups::UnionFind;
pub use hull::{convex_hull, orientation};
pub use ldl::{LANES, Lanes, Ldl};
pub use prime::Fp;
pub use sparse::{Entry, SparseRows};
pub use turn::Turn;
pub use vector::{Vec3, Vector};
pub use wide::Wide;

/// What one factorisation says about a matrix.
pub struct Kernels<F> {
    pub rank: usize,
    /// A random vector that the matrix sends to zero, by block.
    pub flex: Vec<[F; 4]>,
    /// Random combinations of the rows that vanish.
    pub stresses: Vec<Vec<F>>,
}

/// A field in which the rank and both kernels of a sparse matrix can be found.
pub trait Factorable: Field {
    /// Gives `stresses(redundancy)` random self-stresses. `rng` must be unrelated to whatever made the rows.
    fn kernels_by(rng: fastrand::Rng, rows: &SparseRows<Self>, stresses: impl FnMut(usize) -> usize) -> Kernels<Self>;

    fn kernels(rows: &SparseRows<Self>, stresses: impl FnMut(usize) -> usize) -> Kernels<Self> {
        Self::kernels_by(Stream::Kernels.rng(), rows, stresses)
    }

    /// The same for a Jacobian, which is quicker where it has rigid bodies. It may give `None` rather than spend more
    /// than `most_work` multiplications.
    fn kernels_of_jacobian(
        rows: &SparseRows<Self>,
        _: &Displacements<Self>,
        _most_work: u64,
        stresses: impl FnMut(usize) -> usize,
    ) -> Option<Kernels<Self>> {
        Some(Self::kernels(rows, stresses))
    }
}

/// What random numbers are wanted for. Uses whose choices must be unrelated take different streams.
#[derive(Clone, Copy)]
pub enum Stream {
    Kernels = 1,
    Jolt = 3,
    Nudge = 4,
    Push = 5,
    Load = 6,
    Displacement = 7,
    Witness = 8,
    Layout = 9,
    Anchors = 10,
    Scatter = 11,
    Bearings = 12,
    Continuation = 13,
    Sweep = 14,
}

impl Stream {
    pub fn rng(self) -> fastrand::Rng {
        seeded(self as u64)
    }
}

/// Every random choice starts from here, so that the same input gives the same output.
pub fn seeded(stream: u64) -> fastrand::Rng {
    fastrand::Rng::with_seed(0x6775_7373_6574 ^ stream.wrapping_mul(0x9e37_79b9_7f4a_7c15))
}
