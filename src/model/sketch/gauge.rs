//! A dimension: its value, and what it measures.

use super::{ObjectId, Quantity};
use crate::model::geometry::Axis;
use crate::numeric::Vec3;

/// A length, a ratio, or an angle in degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Measure {
    pub value: f64,
    /// Only measures, and counts for nothing.
    pub reference: bool,
    /// The label's offset from the middle of what is measured. A distance without one is drawn as a bar.
    pub label: Option<Vec3>,
    /// Of a 2D angle with a label: it is shown counter-clockwise through a whole turn, as a crank's is, and not as the
    /// smaller corner.
    pub is_directed: bool,
    /// Of an angle with a label: it is shown with one side reversed, half a turn from its value.
    pub is_supplement: bool,
    /// Plus or minus so much, in the value's unit. Of a reference, it is what may be allowed.
    pub tolerance: f64,
    /// Of a bar: its EA, if that is given.
    pub stiffness: Option<f64>,
}

impl Measure {
    pub fn driving(value: f64) -> Self {
        Self {
            value,
            reference: false,
            label: None,
            is_directed: false,
            is_supplement: false,
            tolerance: 0.0,
            stiffness: None,
        }
    }
}

/// A dimension, taken apart.
#[derive(Clone, Copy)]
pub struct Gauge {
    pub quantity: Quantity,
    pub subject: Subject,
    pub measure: Measure,
}

/// The gap between two points or centres, along an axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Across {
    pub pair: [ObjectId; 2],
    pub axis: Axis,
    /// A circle stands for its rim instead.
    pub to_rim: bool,
}

/// What a dimension measures.
#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    /// The shortest way between two objects.
    Gap([ObjectId; 2]),
    /// The same, with a circle standing for its rim.
    Rims([ObjectId; 2]),
    Across(Across),
    Angle([ObjectId; 2]),
    Radius(ObjectId),
    Diameter(ObjectId),
    /// The ends of the first span, and of the second.
    Ratio([ObjectId; 4]),
}

impl Subject {
    /// What a drawing writes before the value.
    pub fn sign(self) -> &'static str {
        match self {
            Self::Radius(_) => "R",
            Self::Diameter(_) => "Ø",
            Self::Gap(_) | Self::Rims(_) | Self::Across(_) | Self::Angle(_) | Self::Ratio(_) => "",
        }
    }
}
