//! A conflict as people want it: how sure it is, by how much it misses, and the values that would fit.

use super::words::count;
use crate::engine::equations::System;
use crate::engine::solve::ConflictSet;
use crate::model::geometry::Pose;
use crate::model::sketch::{ConstraintId, Quantity, Sketch, short, to_decimals};

/// Values are shown to at least this many decimals, and to more if the miss is smaller.
const FEWEST_DECIMALS: f64 = 3.0;

/// Constraints that the solver could not meet together.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Conflict {
    /// In file order.
    pub members: Vec<ConstraintId>,
    /// True if solving from many random drawings failed too. Otherwise a solution may exist, far from this drawing.
    pub is_certain: bool,
    /// False if there were too many members to test each one, so that some may be bystanders.
    pub is_minimal: bool,
    /// The members that the drawing does not meet.
    pub misses: Vec<Miss>,
}

/// By how much a constraint is not met.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Miss {
    /// The one that was relaxed.
    pub constraint: ConstraintId,
    /// A length, or an angle in degrees.
    pub by: f64,
    /// Whether `by` is an angle.
    pub is_angle: bool,
    /// For a dimension, a value that can be met. Giving every miss of a conflict its value ends that conflict.
    pub fits: Option<f64>,
}

impl Miss {
    fn new(sketch: &Sketch, system: &System, poses: &[Pose<f64>], id: ConstraintId, nearest: Option<f64>) -> Self {
        if let Some(gauge) = sketch.constraint(id).gauge() {
            let is_angle = gauge.quantity == Quantity::Angle;
            let fits = nearest.unwrap_or_else(|| sketch.reading(gauge));
            let by = (fits - gauge.measure.value).abs();
            let by = if is_angle { (by % 360.0).min(360.0 - by % 360.0) } else { by };
            return Self { constraint: id, by, is_angle, fits: Some(fits) };
        }
        let mut miss = Self { constraint: id, by: 0.0, is_angle: false, fits: None };
        for relation in system.relations_of(id) {
            let is_angle = relation.law.is_angular();
            let error = system.error(relation, poses, poses);
            let by = if is_angle { error.to_degrees() } else { error };
            if by > miss.by {
                miss = Self { by, is_angle, ..miss };
            }
        }
        miss
    }

    /// Such as "14.142 is 0.0001 short of 14.1421". `sketch` is the one that was solved.
    pub fn sentence(&self, sketch: &Sketch) -> String {
        if !sketch.constraints.contains(self.constraint) {
            return format!("a constraint that is gone missed by {}", short(self.by));
        }
        self.sentence_about(sketch, &sketch.describe(sketch.constraint(self.constraint)))
    }

    pub(crate) fn sentence_about(&self, sketch: &Sketch, description: &str) -> String {
        let constraint = sketch.constraint(self.constraint);
        let unit = if self.is_angle { "°" } else { "" };
        let (Some(fits), Some(measure)) = (self.fits, constraint.measure()) else {
            return format!("{description} misses by {}{unit}", short(self.by));
        };
        let decimals = (-self.by.log10().floor()).clamp(FEWEST_DECIMALS, 17.0) as usize;
        let number = |value: f64| to_decimals(value, decimals) + unit;
        let side = if measure.value < fits { "short of" } else { "more than" };
        format!("{} is {} {side} {}", number(measure.value), number((fits - measure.value).abs()), number(fits))
    }
}

impl Conflict {
    /// `poses` are the solved sketch's.
    pub(crate) fn new(sketch: &Sketch, system: &System, poses: &[Pose<f64>], conflict: &ConflictSet) -> Self {
        let relaxed = conflict.members.iter().filter(|id| conflict.relaxed.contains(id));
        let misses = relaxed.map(|&id| Miss::new(sketch, system, poses, id, conflict.nearest_length));
        Self {
            members: conflict.members.clone(),
            is_certain: conflict.is_certain,
            is_minimal: conflict.is_minimal,
            misses: misses.filter(|miss| miss.by > 0.0).collect(),
        }
    }

    /// What is known of it, in a sentence or two.
    pub fn summary(&self) -> String {
        self.summary_of(self.members.len(), "constraint")
    }

    /// The same, of so many of its members.
    pub(crate) fn summary_of(&self, number: usize, noun: &str) -> String {
        let members = count(number, noun);
        let finding = match (self.is_certain, number) {
            (true, 1) => format!("This {noun} cannot hold."),
            (true, _) => format!("These {members} cannot hold together."),
            (false, 1) => format!("No solution was found near the drawing for this {noun}."),
            (false, _) => format!("No solution was found near the drawing for these {members}."),
        };
        if self.is_minimal {
            finding
        } else {
            finding + " They are too many to test singly, so some may be bystanders."
        }
    }
}
