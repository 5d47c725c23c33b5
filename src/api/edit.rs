//! Building a sketch and changing it. An edit that is refused changes nothing.

use super::parameters::unusable;
use super::{CircleId, Constraint, LineId, PlaneId, PointId, existing_constraint, existing_object, refused};
use crate::formats::{self, Error, MOST_CONSTRAINTS, MOST_OBJECTS};
use crate::model::formula::Definition;
use crate::model::sketch::{ConstraintId, ObjectId, Shape, Sketch, check_name};
use crate::numeric::Vec3;

fn vector(sketch: &Sketch, field: &str, values: impl AsRef<[f64]>) -> Result<Vec3, Error> {
    sketch.vector(field, values.as_ref()).map_err(refused)
}

fn check_new_name(sketch: &Sketch, name: &str) -> Result<(), Error> {
    check_name(name).map_err(refused)?;
    match sketch.find(name) {
        Some(_) => Err(Error::new(format!("another object is named \"{name}\""))),
        None => Ok(()),
    }
}

fn check_shape(sketch: &Sketch, name: &str, shape: Shape) -> Result<(), Error> {
    sketch.check_shape(shape).map_err(|invalid| Error::new(format!("\"{name}\": {invalid}")))
}

/// A larger sketch could be saved, but not opened again.
fn check_room(count: usize, most: usize, what: &str) -> Result<(), Error> {
    if count < most { Ok(()) } else { Err(Error::new(format!("a sketch holds at most {most} {what}"))) }
}

fn add_object(sketch: &mut Sketch, name: &str, shape: Shape) -> Result<ObjectId, Error> {
    check_room(sketch.objects.len(), MOST_OBJECTS, "objects")?;
    check_new_name(sketch, name)?;
    check_shape(sketch, name, shape)?;
    Ok(sketch.add_named(name, shape))
}

fn check_ends(sketch: &Sketch, name: &str, shape: Shape, ends: [ObjectId; 2]) -> Result<(), Error> {
    sketch.check_ends(shape, ends).map_err(|invalid| Error::new(format!("\"{name}\": {invalid}")))
}

fn add_curve(sketch: &mut Sketch, name: &str, shape: Shape, [from, to]: [PointId; 2]) -> Result<ObjectId, Error> {
    let ends = [existing_object(sketch, from)?, existing_object(sketch, to)?];
    check_ends(sketch, name, shape, ends)?;
    let curve = add_object(sketch, name, shape)?;
    sketch.set_ends(curve, ends);
    Ok(curve)
}

fn reshape(sketch: &mut Sketch, id: ObjectId, shape: Shape) -> Result<(), Error> {
    check_shape(sketch, sketch.name(id), shape)?;
    let old = std::mem::replace(&mut sketch.objects[id].shape, shape);
    let arcs = sketch.may_have_arcs.then(|| sketch.curves_with_ends()).into_iter().flatten();
    let mut touched = arcs.filter(|(curve, ends)| *curve == id || ends.contains(&id));
    let checked =
        touched.try_for_each(|(curve, ends)| check_ends(sketch, sketch.name(curve), sketch.shape(curve), ends));
    drop(touched);
    checked.inspect_err(|_| sketch.objects[id].shape = old)
}

/// Building and editing. A vector has one coordinate for each of the sketch's dimensions, and names are unique. None
/// of these moves anything else: [`Sketch::solve`] does that.
impl Sketch {
    /// Reads the text of a `.ron` sketch.
    ///
    /// ```
    /// let error = gusset::Sketch::from_ron("Sketch(version: 1, dimension: 2,\n objects: [Pont(name: \"A\")])").unwrap_err();
    /// assert_eq!(error.to_string(), "2:12: unknown kind \"Pont\"; did you mean \"Point\"?");
    /// ```
    pub fn from_ron(text: &str) -> Result<Self, Error> {
        formats::read_ron(text)
    }

    /// Adds a point.
    pub fn add_point(&mut self, name: &str, at: impl AsRef<[f64]>) -> Result<PointId, Error> {
        let at = vector(self, "at", at)?;
        add_object(self, name, Shape::Point { at }).map(PointId)
    }

    /// Adds an infinite line. Its direction may have any length but zero.
    pub fn add_line(
        &mut self,
        name: &str,
        through: impl AsRef<[f64]>,
        direction: impl AsRef<[f64]>,
    ) -> Result<LineId, Error> {
        let through = vector(self, "through", through)?;
        let direction = vector(self, "direction", direction)?;
        add_object(self, name, Shape::Line { through, direction }).map(LineId)
    }

    /// Adds an infinite plane to a 3D sketch.
    pub fn add_plane(&mut self, name: &str, through: [f64; 3], normal: [f64; 3]) -> Result<PlaneId, Error> {
        add_object(self, name, Shape::Plane { through: through.into(), normal: normal.into() }).map(PlaneId)
    }

    /// Adds a circle of fixed radius to a 2D sketch.
    pub fn add_circle(&mut self, name: &str, [x, y]: [f64; 2], radius: f64) -> Result<CircleId, Error> {
        add_object(self, name, Shape::Circle { center: Vec3::new(x, y, 0.0), radius, is_free: false }).map(CircleId)
    }

    /// Adds a circle whose radius is a freedom to a 2D sketch.
    pub fn add_free_circle(&mut self, name: &str, [x, y]: [f64; 2], radius: f64) -> Result<CircleId, Error> {
        add_object(self, name, Shape::Circle { center: Vec3::new(x, y, 0.0), radius, is_free: true }).map(CircleId)
    }

    /// Adds the line through two points, which is drawn between them and runs from the first to the second.
    pub fn add_segment(&mut self, name: &str, ends: [PointId; 2]) -> Result<LineId, Error> {
        add_curve(self, name, Shape::ANY_LINE, ends).map(LineId)
    }

    /// Adds a free circle through two points to a 2D sketch. It is drawn counter-clockwise from the first.
    pub fn add_arc(&mut self, name: &str, [x, y]: [f64; 2], ends: [PointId; 2]) -> Result<CircleId, Error> {
        add_curve(self, name, Shape::arc_about(Vec3::new(x, y, 0.0)), ends).map(CircleId)
    }

    /// Construction geometry is drawn dashed, and is no part of an outline or a DXF file.
    pub fn set_construction(&mut self, object: impl Into<ObjectId>, is_construction: bool) -> Result<(), Error> {
        let id = existing_object(self, object)?;
        self.objects[id].is_construction = is_construction;
        Ok(())
    }

    /// Adds a constraint, whether or not the drawing meets it.
    pub fn add_constraint(&mut self, constraint: Constraint) -> Result<ConstraintId, Error> {
        check_room(self.constraints.len(), MOST_CONSTRAINTS, "constraints")?;
        let checked = constraint.checked(self)?;
        Ok(self.constrain(checked))
    }

    /// Removes an object, the segments and arcs that end on it, and every constraint on those. All other ids stay good.
    pub fn remove_object(&mut self, object: impl Into<ObjectId>) -> Result<(), Error> {
        let id = existing_object(self, object)?;
        self.remove(&[id], &[]);
        Ok(())
    }

    /// Removes a constraint. All other ids stay good.
    pub fn remove_constraint(&mut self, constraint: ConstraintId) -> Result<(), Error> {
        let id = existing_constraint(self, constraint)?;
        self.remove(&[], &[id]);
        Ok(())
    }

    /// Gives an object another name.
    pub fn rename(&mut self, object: impl Into<ObjectId>, name: &str) -> Result<(), Error> {
        let id = existing_object(self, object)?;
        if self.name(id) != name {
            check_new_name(self, name)?;
            self.set_name(id, name);
        }
        Ok(())
    }

    /// Redraws an object elsewhere, without turning it and with no regard for its constraints. [`Sketch::drag`] keeps
    /// those.
    pub fn set_position(&mut self, object: impl Into<ObjectId>, at: impl AsRef<[f64]>) -> Result<(), Error> {
        let id = existing_object(self, object)?;
        let at = vector(self, "at", at)?;
        if self.ends(id).is_some() && !self.kind(id).is_circle() {
            return Err(Error::new(format!("\"{}\" is a segment; move its ends", self.name(id))));
        }
        reshape(self, id, self.shape(id).placed(at, self.shape(id).written_axis()))
    }

    /// Changes a circle's radius. A free one is only redrawn, as by [`Sketch::set_position`].
    pub fn set_radius(&mut self, circle: CircleId, radius: f64) -> Result<(), Error> {
        let id = existing_object(self, circle)?;
        if !self.kind(id).is_circle() {
            return Err(Error::new(format!("\"{}\" is not a circle; the id is another sketch's", self.name(id))));
        }
        if self.ends(id).is_some() {
            return Err(Error::new(format!("\"{}\" is an arc; move its ends, or give it a Radius", self.name(id))));
        }
        reshape(self, id, self.shape(id).with_radius(radius))
    }

    /// Changes the value of a dimension, and drops its formula. An angle is in degrees.
    pub fn set_value(&mut self, dimension: ConstraintId, value: f64) -> Result<(), Error> {
        let id = existing_constraint(self, dimension)?;
        self.define_value(id, Definition::Number(value)).map_err(unusable)
    }
}
