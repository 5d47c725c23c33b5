//! The motor of a sketch, and the points whose paths are drawn.

use super::{ConstraintId, Invalid, ObjectId, Sketch};

/// What a motor turns or pushes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Driver {
    /// A dimension, driving or reference.
    Dimension(ConstraintId),
    /// A parameter by its name, with every dimension that follows it.
    Parameter(String),
}

impl Sketch {
    pub(crate) fn check_driver(&self, driver: &Driver) -> Result<(), Invalid> {
        match driver {
            Driver::Dimension(id) if self.constraint(*id).measure().is_some() => Ok(()),
            Driver::Dimension(id) => Err(Invalid(format!("\"{}\" has no value to drive", self.describe_listed(*id)))),
            Driver::Parameter(name) if self.lays_out_a_pattern(name) => {
                Err(Invalid(format!("\"{name}\" sets a pattern's count or angle, so it cannot be driven")))
            }
            Driver::Parameter(name) => {
                self.parameters.index_of(name).map(drop).map_err(|fault| Invalid(fault.to_string()))
            }
        }
    }

    pub(crate) fn check_trace(&self, id: ObjectId) -> Result<(), Invalid> {
        match self.kind(id).has_axis() {
            false => Ok(()),
            true => Err(Invalid(format!(
                "only a point or a centre can be traced, and \"{}\" is a {}",
                self.name(id),
                self.noun(id)
            ))),
        }
    }

    /// The reference dimensions, but for one that is the motor.
    pub(crate) fn references(&self) -> impl Iterator<Item = ConstraintId> {
        let all = self.constraints.with_ids().filter(|(_, constraint)| constraint.is_reference());
        all.map(|(id, _)| id).filter(|&id| self.driver != Some(Driver::Dimension(id)))
    }

    /// Such as "angle l1–l2".
    pub(crate) fn describe_driver(&self, driver: &Driver) -> String {
        match driver {
            Driver::Dimension(id) => self.phrase(self.constraint(*id)),
            Driver::Parameter(name) => name.clone(),
        }
    }
}
