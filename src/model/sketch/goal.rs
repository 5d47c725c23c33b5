//! What an exercise asks for.

/// One condition of a goal. Files write these as they are named here.
#[derive(Clone, Copy, Debug, PartialEq, serde::Deserialize)]
pub enum Check {
    /// Nothing gives, even to first order, at the values that are drawn.
    Rigid,
    /// The number of real motions.
    Motions(usize),
    /// The number of equations that the others imply.
    Redundancy(usize),
    RedundantlyRigid,
    GloballyRigid,
    Objects(usize),
    Bars(usize),
    /// Bars are counted too, and reference dimensions are not.
    Constraints(usize),
}

#[derive(Clone, Debug, Default, PartialEq, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Goal {
    pub text: String,
    /// At least one.
    pub checks: Vec<Check>,
}
