//! Planes, lines and points that are made from others in space, each with the constraints that say how.

use super::{Refusal, picks};
use crate::model::geometry::ObjectKind;
use crate::model::sketch::{Constraint, ConstraintId, Item, Measure, ObjectId, Shape, Sketch, short};
use crate::numeric::Vec3;

/// At a smaller sine, lines and planes are parallel.
const PARALLEL: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Construction {
    /// A plane parallel to another.
    Offset,
    /// A plane through a line, at an angle to another.
    Angled,
    /// A plane square to a line.
    Square,
    /// The line where two planes meet, or the point where a line meets a plane.
    Meeting,
}

/// What a construction would add.
#[derive(Clone, Copy)]
pub struct Draft {
    pub shape: Shape,
    /// Of a plane's patch.
    pub size: f64,
    /// The offset, or the angle in degrees.
    pub value: f64,
    /// A point that it is laid through.
    pub point: Option<ObjectId>,
}

fn sorted_kinds(sketch: &Sketch, items: &[Item]) -> Option<Vec<ObjectKind>> {
    let mut kinds: Vec<ObjectKind> =
        items.iter().map(|&item| Some(picks::shape_of(sketch, item)?.kind())).collect::<Option<_>>()?;
    kinds.sort();
    Some(kinds)
}

impl Construction {
    /// The kinds that it can be made from, each list sorted.
    fn takes(self) -> &'static [&'static [ObjectKind]] {
        use ObjectKind::{Line, Plane};
        match self {
            Self::Offset => &[&[Plane]],
            Self::Angled => &[&[Line, Plane]],
            Self::Square => &[&[Line]],
            Self::Meeting => &[&[Line, Plane], &[Plane, Plane]],
        }
    }

    pub fn has_all_it_takes(self, sketch: &Sketch, items: &[Item]) -> bool {
        items.len() < 3 && sorted_kinds(sketch, items).is_some_and(|kinds| self.takes().contains(&&kinds[..]))
    }

    /// Whether the items are all that it takes, or could be with one more.
    pub fn can_use(self, sketch: &Sketch, items: &[Item]) -> bool {
        let starts = |kinds: Vec<ObjectKind>| self.takes().iter().any(|takes| takes.contains(&kinds[0]));
        self.has_all_it_takes(sketch, items) || items.len() == 1 && sorted_kinds(sketch, items).is_some_and(starts)
    }

    pub fn can_pass_through_a_point(self) -> bool {
        matches!(self, Self::Offset | Self::Square)
    }

    pub fn prompt(self, has_all: bool) -> &'static str {
        match (self, has_all) {
            (Self::Offset, false) => "Offset plane: click the plane that it is to be parallel to.",
            (Self::Offset, true) => {
                "Offset plane: click where it goes or a point that it passes through, or type the distance."
            }
            (Self::Angled, false) => {
                "Plane at an angle: click the line that it turns about, and the plane that the angle is counted from."
            }
            (Self::Angled, true) => "Plane at an angle: click where it goes, or type the angle.",
            (Self::Square, false) => "Plane square to a line: click the line or the bar.",
            (Self::Square, true) => {
                "Plane square to a line: click a place along the line, or a point for the plane to pass through."
            }
            (Self::Meeting, _) => {
                "Intersection: click two planes for their line, or a line and a plane for their point."
            }
        }
    }

    /// Adds it, and gives its dimension if it has one. `items` are in the order of their kinds.
    pub fn add(self, sketch: &mut Sketch, items: &[Item], draft: Draft) -> Option<ConstraintId> {
        let given = Vec::from_iter(items.iter().map(|&item| picks::object_for(sketch, item)));
        let new = sketch.add(draft.shape);
        sketch.patch_sizes.extend((draft.shape.kind() == ObjectKind::Plane).then_some((new, draft.size)));
        sketch.constraints.extend(draft.point.map(|point| Constraint::On([point, new])));
        let (first, last, value) = (given[0], given[given.len() - 1], Measure::driving(draft.value));
        let (relations, dimension) = match self {
            Self::Offset => (vec![Constraint::Parallel([first, new])], Some(Constraint::Distance([first, new], value))),
            Self::Angled => (vec![Constraint::On([first, new])], Some(Constraint::Angle([last, new], value))),
            Self::Square => (vec![Constraint::Perpendicular([first, new])], None),
            Self::Meeting => (vec![Constraint::On([new, first]), Constraint::On([new, last])], None),
        };
        sketch.constraints.extend(relations);
        dimension.filter(|_| draft.point.is_none()).map(|dimension| sketch.constrain(dimension))
    }
}

/// The line or the point that a plane has in common with a plane or a line.
pub fn meeting(other: Shape, plane: Shape) -> Result<Shape, Refusal> {
    let at = plane.meeting(other, PARALLEL).ok_or("They are parallel, so they do not meet in one place.")?;
    let direction = other.axis().cross(plane.axis()).unit();
    Ok(if other.kind() == ObjectKind::Line { Shape::Point { at } } else { Shape::Line { through: at, direction } })
}

/// The planes through a line, by their angle to a given plane.
pub struct Pencil {
    along: Vec3,
    given: Vec3,
    /// The normal of the one that is most nearly parallel to the given plane.
    nearest: Vec3,
}

impl Pencil {
    pub fn new(line: Shape, plane: Shape) -> Result<Self, Refusal> {
        let (along, given) = (line.axis(), plane.axis());
        let across = given - along * given.dot(along);
        let pencil = (across.length() > PARALLEL).then(|| Self { along, given, nearest: across.unit() });
        pencil.ok_or_else(|| "That line is square to the plane, so every plane through it is too.".into())
    }

    /// Of the plane that holds this direction too: its angle in degrees, up to 90, and 1 or -1 for the way that it leans.
    pub fn angle_through(&self, direction: Vec3) -> (f64, f64) {
        let normal = self.along.cross(direction).unit();
        let normal = normal * normal.dot(self.given).signum();
        (normal.angle_to(self.given).to_degrees(), self.nearest.cross(normal).dot(self.along).signum())
    }

    pub fn normal(&self, degrees: f64, side: f64) -> Result<Vec3, Refusal> {
        let least = self.nearest.angle_to(self.given).to_degrees();
        // At the limit itself the angle no longer says which way the plane leans.
        if degrees.min(180.0 - degrees) <= least + PARALLEL {
            return Err(format!("The angle must be over {}° and under {}°.", short(least), short(180.0 - least)));
        }
        let cosine = degrees.to_radians().cos() / self.nearest.dot(self.given);
        Ok(self.nearest.rotated(self.along, cosine.clamp(-1.0, 1.0).acos() * side))
    }
}
