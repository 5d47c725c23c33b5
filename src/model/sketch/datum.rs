//! The origin and the axes as objects, which are added when something first refers to them.
//!
//! Three pins would not do: a pin is generic in the witness, where the axes must still be square and meet.

use super::{Constraint, ObjectId, Shape, Sketch};
use crate::numeric::Vec3;

/// The axes are those of a 2D sketch.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Datum {
    Origin,
    XAxis,
    YAxis,
}

impl Datum {
    pub const ALL: [Self; 3] = [Self::Origin, Self::XAxis, Self::YAxis];
    pub const AXES: [Self; 2] = [Self::XAxis, Self::YAxis];

    pub fn name(self) -> &'static str {
        match self {
            Self::Origin => "origin",
            Self::XAxis => "x axis",
            Self::YAxis => "y axis",
        }
    }

    pub fn shape(self) -> Shape {
        match self {
            Self::Origin => Shape::Point { at: Vec3::ZERO },
            Self::XAxis => Shape::Line { through: Vec3::ZERO, direction: Vec3::X },
            Self::YAxis => Shape::Line { through: Vec3::ZERO, direction: Vec3::Y },
        }
    }
}

/// What solving can leave of an axis's tilt, or of its offset as a share of the sketch's size.
const ROUNDING: f64 = 1e-7;

impl Sketch {
    /// The name itself, and then with a number after it.
    fn variants_of(name: &str) -> impl Iterator<Item = String> {
        std::iter::once(name.to_owned()).chain((2..).map(move |number| format!("{name} {number}")))
    }

    pub(crate) fn free_name(&self, name: &str) -> String {
        Self::variants_of(name).find(|name| self.find(name).is_none()).unwrap_or_default()
    }

    pub(crate) fn add_construction(&mut self, name: &str, shape: Shape) -> ObjectId {
        let id = self.add_named(self.free_name(name), shape);
        self.objects[id].is_construction = true;
        id
    }

    /// Someone's own object may have the name, so the place is checked too.
    pub(crate) fn find_datum(&self, datum: Datum) -> Option<ObjectId> {
        let wanted = datum.shape();
        Self::variants_of(datum.name()).map_while(|name| self.find(&name)).find(|&id| {
            let shape = self.shape(id);
            let offset = shape.foot(Vec3::ZERO).length();
            shape.kind() == wanted.kind()
                && self.is_construction(id)
                && shape.axis().cross(wanted.axis()).length() < ROUNDING
                && (offset == 0.0 || offset < ROUNDING * self.size())
        })
    }

    /// Those that are objects so far.
    pub(crate) fn datums(&self) -> Vec<ObjectId> {
        Datum::ALL.into_iter().filter_map(|datum| self.find_datum(datum)).collect()
    }

    pub(crate) fn datum(&mut self, datum: Datum) -> ObjectId {
        if let Some(known) = self.find_datum(datum) {
            return known;
        }
        let origin = (datum != Datum::Origin).then(|| self.datum(Datum::Origin));
        let id = self.add_construction(datum.name(), datum.shape());
        self.constrain(match datum {
            Datum::Origin => Constraint::Fixed(id),
            Datum::XAxis => Constraint::Horizontal(id),
            Datum::YAxis => Constraint::Vertical(id),
        });
        self.constraints.extend(origin.map(|origin| Constraint::On([origin, id])));
        id
    }
}
