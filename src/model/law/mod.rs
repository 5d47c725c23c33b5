//! The laws that constraints are made of, each written once.
//!
//! `definition.rs` states every law to a [`Reading`], in a few forms and over any ring. The other files are the
//! readings: they know the forms, and no law.

mod definition;
mod demand;
mod polynomial;
mod reading;
mod residual;

pub use definition::{Contact, Degree, Law, Link, Offset, Role};
pub use polynomial::Equation;
pub use reading::{AngleMatch, Setting};
