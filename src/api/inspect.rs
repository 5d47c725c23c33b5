//! Looking at what a sketch holds.

use super::{CircleId, LineId, PlaneId, PointId};
use crate::formats::{self, Error, unknown_name};
use crate::model::geometry::ObjectKind;
use crate::model::sketch::{Constraint, ConstraintId, ConstraintKind, ObjectId, Shape, Sketch};
use crate::numeric::Vec3;
use serde::ser::{Serialize, SerializeMap, Serializer};
use std::fmt;

/// One object of a sketch. It serialises as its fields in the file, but for its name. A segment
/// also has its line's, and an arc its circle's.
#[derive(Clone, Copy)]
pub struct ObjectRef<'a> {
    sketch: &'a Sketch,
    id: ObjectId,
}

/// One constraint of a sketch. It prints as a few words, such as "distance A–B = 3".
#[derive(Clone, Copy)]
pub struct ConstraintRef<'a> {
    sketch: &'a Sketch,
    id: ConstraintId,
}

fn named_of_kind(sketch: &Sketch, name: &str, kind: ObjectKind) -> Result<ObjectId, Error> {
    let id = sketch.object_named(name)?.id;
    match sketch.kind(id) {
        found if found.noun() == kind.noun() => Ok(id),
        found => Err(Error::new(format!("\"{name}\" is a {}, not a {}", found.noun(), kind.noun()))),
    }
}

/// Reading.
impl Sketch {
    /// The text of a `.ron` file that reads back as exactly this sketch.
    pub fn to_ron(&self) -> String {
        formats::write_ron(self)
    }

    /// The objects, in file order.
    pub fn objects(&self) -> impl ExactSizeIterator<Item = ObjectRef<'_>> + DoubleEndedIterator {
        self.objects.ids().iter().map(|&id| ObjectRef { sketch: self, id })
    }

    /// The constraints, in file order.
    pub fn constraints(&self) -> impl ExactSizeIterator<Item = ConstraintRef<'_>> + DoubleEndedIterator {
        self.constraints.ids().iter().map(|&id| ConstraintRef { sketch: self, id })
    }

    /// The object, unless it has been removed or is the ground.
    pub fn get_object(&self, object: impl Into<ObjectId>) -> Option<ObjectRef<'_>> {
        let id = object.into();
        self.objects.contains(id).then_some(ObjectRef { sketch: self, id })
    }

    /// The constraint, unless it has been removed.
    pub fn get_constraint(&self, id: ConstraintId) -> Option<ConstraintRef<'_>> {
        self.constraints.contains(id).then_some(ConstraintRef { sketch: self, id })
    }

    /// The constraint at an index in the file, which is how a [`Report`](crate::Report) gives it.
    pub fn constraint_at(&self, index: usize) -> Option<ConstraintRef<'_>> {
        self.constraints.ids().get(index).map(|&id| ConstraintRef { sketch: self, id })
    }

    /// The name of an object that exists, or "ground".
    pub fn name_of(&self, object: impl Into<ObjectId>) -> Option<&str> {
        let id = object.into();
        (id == ObjectId::GROUND || self.objects.contains(id)).then(|| self.name(id))
    }

    /// The object with this name. The error suggests a name that is close.
    pub fn object_named(&self, name: &str) -> Result<ObjectRef<'_>, Error> {
        let id = self.find(name).ok_or_else(|| Error::new(unknown_name(self, name)))?;
        Ok(ObjectRef { sketch: self, id })
    }

    /// The point with this name.
    pub fn point(&self, name: &str) -> Result<PointId, Error> {
        named_of_kind(self, name, ObjectKind::Point).map(PointId)
    }

    /// The line with this name.
    pub fn line(&self, name: &str) -> Result<LineId, Error> {
        named_of_kind(self, name, ObjectKind::Line).map(LineId)
    }

    /// The plane with this name.
    pub fn plane(&self, name: &str) -> Result<PlaneId, Error> {
        named_of_kind(self, name, ObjectKind::Plane).map(PlaneId)
    }

    /// The circle with this name.
    pub fn circle(&self, name: &str) -> Result<CircleId, Error> {
        named_of_kind(self, name, ObjectKind::Circle).map(CircleId)
    }

    /// The diagonal of the box around the objects' positions, or 1 where that is nothing.
    pub fn extent(&self) -> f64 {
        self.size()
    }
}

impl<'a> ObjectRef<'a> {
    /// Its id.
    pub fn id(self) -> ObjectId {
        self.id
    }

    /// Its name.
    pub fn name(self) -> &'a str {
        self.sketch.name(self.id)
    }

    /// The point, a point of the line or plane, or the circle's centre. In 2D, z is 0.
    pub fn position(self) -> [f64; 3] {
        self.sketch.anchor(self.id).array()
    }

    /// A line's direction or a plane's normal, of length one.
    pub fn axis(self) -> Option<[f64; 3]> {
        self.sketch.kind(self.id).has_axis().then(|| self.sketch.shape(self.id).axis().array())
    }

    /// The ends of a segment or an arc.
    pub fn ends(self) -> Option<[PointId; 2]> {
        Some(self.sketch.ends(self.id)?.map(PointId))
    }

    /// Whether it is construction geometry.
    pub fn is_construction(self) -> bool {
        self.sketch.is_construction(self.id)
    }

    /// The radius of a circle or an arc.
    pub fn radius(self) -> Option<f64> {
        self.sketch.kind(self.id).is_circle().then(|| self.sketch.shape(self.id).radius())
    }
}

impl Serialize for ObjectRef<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        let coordinates = self.sketch.dimension.coordinates();
        let mut vector = |field: &str, vector: Vec3| map.serialize_entry(field, &vector.array()[..coordinates]);
        match self.sketch.shape(self.id) {
            Shape::Point { at } => vector("at", at)?,
            Shape::Line { through, direction } => {
                vector("through", through)?;
                vector("direction", direction)?;
            }
            Shape::Plane { through, normal } => {
                vector("through", through)?;
                vector("normal", normal)?;
            }
            Shape::Circle { center, radius, .. } => {
                vector("center", center)?;
                map.serialize_entry("radius", &radius)?;
            }
        }
        if let Some([from, to]) = self.sketch.ends(self.id) {
            map.serialize_entry("from", self.sketch.name(from))?;
            map.serialize_entry("to", self.sketch.name(to))?;
        }
        if self.is_construction() {
            map.serialize_entry("construction", &true)?;
        }
        map.end()
    }
}

impl fmt::Debug for ObjectRef<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.sketch.objects[self.id].fmt(f)
    }
}

impl<'a> ConstraintRef<'a> {
    fn stated(&self) -> &Constraint {
        self.sketch.constraint(self.id)
    }

    /// Its id.
    pub fn id(self) -> ConstraintId {
        self.id
    }

    /// Its index in the file as the sketch stands, from 0.
    pub fn index(self) -> usize {
        self.sketch.constraints.position(self.id)
    }

    /// Its kind.
    pub fn kind(self) -> ConstraintKind {
        self.stated().kind()
    }

    /// What it holds between, in the order of the file.
    pub fn objects(self) -> Vec<ObjectId> {
        self.stated().objects().into_vec()
    }

    /// The value that a dimension asks for. A reference asks for none.
    pub fn value(self) -> Option<f64> {
        self.stated().measure().filter(|measure| !measure.reference).map(|measure| measure.value)
    }

    /// How far a dimension may be off either way, if that is given.
    pub fn tolerance(self) -> Option<f64> {
        self.stated().measure().map(|measure| measure.tolerance).filter(|&tolerance| tolerance > 0.0)
    }

    /// A bar's EA, if that is given.
    pub fn stiffness(self) -> Option<f64> {
        self.stated().measure()?.stiffness
    }

    /// The formula that its value follows.
    pub fn formula(self) -> Option<&'a str> {
        self.sketch.formulas.get(&self.id).map(|formula| formula.text())
    }

    /// What the tool that it was imported from calls it, such as "Constraint12".
    pub fn source(self) -> Option<&'a str> {
        self.sketch.sources.get(&self.id).map(String::as_str)
    }

    /// What a dimension reads in the drawing, which may not meet it.
    pub fn measured(self) -> Option<f64> {
        self.stated().gauge().map(|gauge| self.sketch.reading(gauge))
    }
}

impl fmt::Display for ConstraintRef<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&self.sketch.describe_listed(self.id))
    }
}

impl fmt::Debug for ConstraintRef<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:?}: {self}", self.id)
    }
}
