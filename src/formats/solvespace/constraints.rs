//! SolveSpace's constraints as ours.

use super::entities::{Import, axes};
use super::records::{Handle, Record};
use crate::algebra::Vec3;
use crate::formats::Error;
use crate::geometry::ObjectKind;
use crate::sketch::{Constraint, Measure, ObjectId, Shape, Sketch};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Coincident,
    PointDistance,
    /// From a point to a line or plane.
    Distance,
    /// A point on a line, plane or circle.
    Incidence,
    EqualLength,
    Symmetric,
    SymmetricLevel {
        horizontal: bool,
    },
    Midpoint,
    Level {
        horizontal: bool,
    },
    Diameter,
    Angle,
    Parallel,
    Perpendicular,
    Tangent,
    Fixed,
    Unsupported,
}

fn kind(code: u32) -> (Kind, &'static str) {
    match code {
        20 => (Kind::Coincident, "coincident points"),
        30 => (Kind::PointDistance, "distance"),
        31 | 32 => (Kind::Distance, "distance to a line or plane"),
        41 | 42 | 100 => (Kind::Incidence, "point on a line, plane or circle"),
        50 => (Kind::EqualLength, "equal length"),
        60 | 63 => (Kind::Symmetric, "symmetry"),
        61 | 62 => (Kind::SymmetricLevel { horizontal: code == 61 }, "symmetry"),
        70 => (Kind::Midpoint, "midpoint"),
        80 | 81 => (Kind::Level { horizontal: code == 80 }, "horizontal or vertical"),
        90 => (Kind::Diameter, "diameter"),
        120 => (Kind::Angle, "angle"),
        121 => (Kind::Parallel, "parallel"),
        122 => (Kind::Perpendicular, "perpendicular"),
        123 | 125 => (Kind::Tangent, "tangency"),
        200 => (Kind::Fixed, "locked point"),
        33 | 43 => (Kind::Unsupported, "constraint to a face"),
        34 => (Kind::Unsupported, "projected distance"),
        51..=56 | 210..=213 => (Kind::Unsupported, "ratio, difference or equality of measures"),
        110 => (Kind::Unsupported, "same orientation"),
        130 => (Kind::Unsupported, "equal radius"),
        1000 => (Kind::Unsupported, "comment"),
        _ => (Kind::Unsupported, "constraint of an unknown type"),
    }
}

/// Points A and B, then entities A and B.
type Operands = [Option<ObjectId>; 4];

impl Import<'_> {
    pub fn constraint(&mut self, record: &Record) -> Result<(), Error> {
        let (kind, name) = kind(record.whole("type")?);
        let mut operands: Operands = [None; 4];
        for (operand, key) in operands.iter_mut().zip(["ptA", "ptB", "entityA", "entityB"]) {
            if kind != Kind::Unsupported && record.handle(key)? != Handle(0) {
                self.file.entity(record, key)?;
                *operand = self.object(record.handle(key)?)?;
            }
        }
        let workplane = self.file.entities.get(&record.handle("workplane")?);
        let projection = workplane.map(|workplane| axes(self.file, workplane)).transpose()?;
        if let (None, Some(axes)) = (self.flat, projection) {
            let normal = axes.u.cross(axes.v);
            let size = self.sketch.size();
            let is_off = |&id: &ObjectId| {
                self.sketch.kind(id) == ObjectKind::Point
                    && (self.sketch.anchor(id) - axes.origin).dot(normal).abs() > 1e-6 * size
            };
            if operands.iter().flatten().any(is_off) {
                self.losses.change("a constraint that was projected on a workplane now holds in space");
            }
        }
        let measure =
            Measure { value: record.number("valA")?.abs(), reference: record.whole("reference")? != 0, label: None };
        let label = Some(self.direction(record.vector("disp.offset.")?));
        let directions =
            projection.map_or([Vec3::X, Vec3::Y], |axes| [axes.u, axes.v].map(|axis| self.direction(axis)));
        let translated =
            self.translate(kind, operands, Measure { label, ..measure }, record.whole("other")? != 0, directions);
        match translated.filter(|all| all.iter().all(|constraint| self.sketch.check_constraint(constraint).is_ok())) {
            Some(all) => self.sketch.constraints.extend(all),
            None => self.losses.leave_out(name),
        }
        Ok(())
    }

    /// Horizontal or vertical in a workplane with these axes.
    fn level(&mut self, line: ObjectId, along: Vec3, across: Vec3) -> Option<Constraint> {
        Some(match self.flat {
            Some(_) if along.x.abs() > 1.0 - 1e-9 => Constraint::Horizontal(line),
            Some(_) if along.y.abs() > 1.0 - 1e-9 => Constraint::Vertical(line),
            _ => Constraint::Perpendicular([
                line,
                self.add_fixed(Shape::Line { through: Vec3::ZERO, direction: across })?,
            ]),
        })
    }

    /// The line between two points is square to the mirror, and their midpoint is on it.
    fn symmetric(&mut self, ends: [ObjectId; 2], mirror: ObjectId) -> Option<Vec<Constraint>> {
        let line = self.line_through(ends)?;
        let middle = self.middle(ends)?;
        self.losses.change("a symmetry is a midpoint on the mirror and a line square to it");
        Some(vec![Constraint::Perpendicular([line, mirror]), Constraint::On([middle, mirror])])
    }

    fn middle(&mut self, [a, b]: [ObjectId; 2]) -> Option<ObjectId> {
        [a, b].iter().all(|&id| self.sketch.kind(id) == ObjectKind::Point && a != b).then_some(())?;
        let middle = self.add(Shape::Point { at: (self.sketch.anchor(a) + self.sketch.anchor(b)) / 2.0 })?;
        self.sketch.constrain(Constraint::Midpoint([middle, a, b]));
        Some(middle)
    }

    /// An arc's end coincides with a line's. Saying that it is on the line makes the tangency one at that point.
    fn share_contact(&mut self, [circle, other]: [ObjectId; 2]) {
        let Some(ends) = self.ends.get(&other).copied() else { return };
        let on_circle = |point: ObjectId, sketch: &Sketch| {
            sketch.constraints.with_ids().find(|(_, c)| **c == Constraint::On([point, circle])).map(|(id, _)| id)
        };
        for id in self.sketch.constraints.ids().to_vec() {
            let Constraint::On([a, b]) = self.sketch.constraints[id] else { continue };
            for (arc_end, line_end) in [(a, b), (b, a)].into_iter().filter(|pair| ends.contains(&pair.1)) {
                if let Some(rim) = on_circle(arc_end, &self.sketch) {
                    self.sketch.constraints[rim] = Constraint::On([line_end, circle]);
                }
            }
        }
    }

    fn translate(
        &mut self,
        kind: Kind,
        operands: Operands,
        measure: Measure,
        other: bool,
        [u, v]: [Vec3; 2],
    ) -> Option<Vec<Constraint>> {
        let [a, b, first, second] = operands;
        let points =
            || Some([a?, b?]).filter(|ends| ends.iter().all(|&id| self.sketch.kind(id) == ObjectKind::Point) && a != b);
        let points = points();
        let entities = first.zip(second).map(<[ObjectId; 2]>::from);
        let single = match kind {
            Kind::Coincident => Constraint::On(points?),
            Kind::PointDistance => Constraint::Distance(points?, measure),
            Kind::Distance => Constraint::Distance([a?, first?], measure),
            Kind::Incidence => Constraint::On([a?, first?]),
            Kind::EqualLength => {
                let [p, q] = *self.ends.get(&first?)?;
                let [r, s] = *self.ends.get(&second?)?;
                Constraint::EqualLength([p, q, r, s])
            }
            Kind::Symmetric => return self.symmetric(points?, first?),
            Kind::SymmetricLevel { horizontal } => {
                let mirror = self.add_fixed(Shape::Line {
                    through: self.flat.map(|_| Vec3::ZERO)?,
                    direction: if horizontal { v } else { u },
                })?;
                return self.symmetric(points?, mirror);
            }
            Kind::Midpoint => match (a, *self.ends.get(&first?)?) {
                (Some(middle), [p, q]) => Constraint::Midpoint([middle, p, q]),
                (None, ends) => Constraint::On([self.middle(ends)?, second?]),
            },
            Kind::Level { horizontal } => {
                let line = first.or_else(|| self.line_through(points?))?;
                if horizontal { self.level(line, u, v)? } else { self.level(line, v, u)? }
            }
            Kind::Diameter => {
                let Shape::Circle { radius, .. } = &mut self.sketch.objects[first?].shape else { return None };
                *radius = if measure.reference || measure.value == 0.0 { *radius } else { measure.value / 2.0 };
                return Some(Vec::new());
            }
            Kind::Angle => {
                let between = (measure.value.to_radians().cos() * if other { -1.0 } else { 1.0 }).acos().to_degrees();
                let between = (between * 1e9).round() / 1e9;
                let is_clockwise = self.flat.is_some() && self.sketch.angle(entities?) > 180.0;
                Constraint::Angle(
                    if is_clockwise { [second?, first?] } else { entities? },
                    Measure { value: between, label: None, ..measure },
                )
            }
            Kind::Parallel => Constraint::Parallel(entities?),
            Kind::Perpendicular => Constraint::Perpendicular(entities?),
            Kind::Tangent => {
                self.share_contact(entities?);
                Constraint::Tangent(entities?)
            }
            Kind::Fixed => Constraint::Fixed(a?),
            Kind::Unsupported => return None,
        };
        Some(vec![single])
    }
}
