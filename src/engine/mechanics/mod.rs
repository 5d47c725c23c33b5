//! What the Jacobian J at the drawing says besides its rank.
//!
//! Forces solve Jᵀλ = f for the loads f. The sensitivities of a measure m are the same λ for f = ∇m. Velocities solve
//! J v = the motor's rate. `linearised.rs` sets that up, and `numeric::Equilibrium` solves all three.

mod forces;
mod linearised;
mod motor;
mod speeds;
#[cfg(test)]
mod tests;
mod tolerances;
mod words;

pub use forces::{BarForce, Forces, Reaction, Soaring, Source, Statics};
pub use speeds::{Curve, InstantCentre, Kinematics, Measured, Order, Rates, Speeds};
pub use tolerances::{Indeterminate, Sensitivities, Spread, Variation, Zone};
pub use words::figures;
