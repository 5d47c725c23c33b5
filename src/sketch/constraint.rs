//! What holds between objects.

use super::{Item, ObjectId, Sketch};
use crate::algebra::Vec3;
use smallvec::{SmallVec, smallvec};

/// The value of a distance, or of an angle in degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Measure {
    pub value: f64,
    /// Only measures, and counts for nothing.
    pub reference: bool,
    /// The label's offset from the middle of what is measured. A distance without one is drawn as a bar.
    pub label: Option<Vec3>,
}

impl Measure {
    pub fn driving(value: f64) -> Self {
        Self { value, reference: false, label: None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Constraint {
    Distance([ObjectId; 2], Measure),
    Angle([ObjectId; 2], Measure),
    On([ObjectId; 2]),
    Parallel([ObjectId; 2]),
    Perpendicular([ObjectId; 2]),
    Tangent([ObjectId; 2]),
    Concentric([ObjectId; 2]),
    /// The first two points are as far apart as the last two.
    EqualLength([ObjectId; 4]),
    /// The first point is midway between the others.
    Midpoint([ObjectId; 3]),
    Fixed(ObjectId),
    Horizontal(ObjectId),
    Vertical(ObjectId),
}

impl Constraint {
    pub fn objects_mut(&mut self) -> &mut [ObjectId] {
        match self {
            Self::Distance(pair, _) | Self::Angle(pair, _) => pair,
            Self::On(pair) | Self::Parallel(pair) | Self::Perpendicular(pair) => pair,
            Self::Tangent(pair) | Self::Concentric(pair) => pair,
            Self::EqualLength(ends) => ends,
            Self::Midpoint(points) => points,
            Self::Fixed(one) | Self::Horizontal(one) | Self::Vertical(one) => std::slice::from_mut(one),
        }
    }

    pub fn objects(&self) -> SmallVec<[ObjectId; 4]> {
        let mut objects = smallvec![];
        objects.extend_from_slice({ *self }.objects_mut());
        objects
    }

    /// The same constraint on the objects that `replace` gives, if it gives one for each.
    pub fn carried_over(mut self, mut replace: impl FnMut(ObjectId) -> Option<ObjectId>) -> Option<Self> {
        for id in self.objects_mut() {
            *id = replace(*id)?;
        }
        Some(self)
    }

    pub fn measure_mut(&mut self) -> Option<&mut Measure> {
        match self {
            Self::Distance(_, measure) | Self::Angle(_, measure) => Some(measure),
            _ => None,
        }
    }

    pub fn measure(&self) -> Option<Measure> {
        { *self }.measure_mut().copied()
    }

    pub fn is_reference(&self) -> bool {
        self.measure().is_some_and(|measure| measure.reference)
    }

    /// Its name in the file.
    pub fn keyword(&self) -> &'static str {
        match self {
            Self::Distance(..) => "Distance",
            Self::Angle(..) => "Angle",
            Self::On(_) => "On",
            Self::Parallel(_) => "Parallel",
            Self::Perpendicular(_) => "Perpendicular",
            Self::Tangent(_) => "Tangent",
            Self::Concentric(_) => "Concentric",
            Self::EqualLength(_) => "EqualLength",
            Self::Midpoint(_) => "Midpoint",
            Self::Fixed(_) => "Fixed",
            Self::Horizontal(_) => "Horizontal",
            Self::Vertical(_) => "Vertical",
        }
    }
}

impl Sketch {
    pub(crate) fn describe_item(&self, item: Item) -> String {
        match item {
            Item::Object(id) => format!("{} {}", self.kind(id).noun(), self.name(id)),
            Item::Constraint(id) => self.describe(self.constraint(id)),
        }
    }

    /// A few words for people, such as "distance A–B = 3".
    pub(crate) fn describe(&self, constraint: &Constraint) -> String {
        let names: SmallVec<[&str; 4]> = constraint.objects().iter().map(|&id| self.name(id)).collect();
        let first = names[0];
        match constraint {
            Constraint::Distance(_, measure) => {
                format!("distance {first}–{} = {}", names[1], super::measure::short(measure.value))
            }
            Constraint::Angle(_, measure) => {
                format!("angle {first}–{} = {}°", names[1], super::measure::short(measure.value))
            }
            Constraint::On(_) => format!("{first} on {}", names[1]),
            Constraint::Parallel(_) => format!("{first} parallel to {}", names[1]),
            Constraint::Perpendicular(_) => format!("{first} perpendicular to {}", names[1]),
            Constraint::Tangent(_) => format!("{first} tangent to {}", names[1]),
            Constraint::Concentric(_) => format!("{first} concentric with {}", names[1]),
            Constraint::EqualLength(_) => format!("{first}–{} as long as {}–{}", names[1], names[2], names[3]),
            Constraint::Midpoint(_) => format!("{first} midway along {}–{}", names[1], names[2]),
            Constraint::Fixed(_) => format!("{first} fixed"),
            Constraint::Horizontal(_) => format!("{first} horizontal"),
            Constraint::Vertical(_) => format!("{first} vertical"),
        }
    }
}
