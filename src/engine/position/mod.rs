//! What a drawing does at its own values, where the witness says what typical ones would do.
//!
//! Each connected part is screened in plain floats. Only one that may have lost rank is looked at closely, and only
//! one that has lost some is searched for its real motions.

mod branches;
mod core;
mod free;
mod nearness;
pub mod null_space;
mod perturb;
mod screen;
mod special;
mod velocities;

pub use branches::Branches;
pub use nearness::Nearness;
pub use screen::Screening;
pub use special::Special;
pub use velocities::VelocitySample;

use crate::engine::solve::Part;
use crate::model::geometry::Pose;
use crate::numeric::{Double, Ring, SparseRows, soft_redundancy};

/// The least singular value that plain floats tell from zero with room to spare.
const SOFT: f64 = 3e-6;
/// No larger singular value can be brought to zero by a move that counts as small.
const STIFF: f64 = 0.1;

/// The Jacobian with no entry above one.
fn scaled_rows(part: &Part, poses: &[Pose<f64>]) -> SparseRows<f64> {
    let mut rows = part.system.jacobian(poses);
    rows.scale_rows();
    rows
}

/// The rows less their singular values above `least`, in as many digits as that takes.
fn soft_count(part: &Part, rows: &SparseRows<f64>, least: f64) -> f64 {
    if least >= SOFT {
        return soft_redundancy(&mut part.ldl(rows), rows, least);
    }
    let rows = rows.map(Double::given);
    soft_redundancy(&mut part.ldl(&rows), &rows, least)
}
