//! SolveSpace's constraints as ours.

use super::entities::{Import, Workplane, kind_of};
use super::kinds::{Entity, Kind};
use super::operands::{Found, Obstacle, Operands, PARALLEL, needed};
use super::records::{Handle, Record};
use crate::formats::Error;
use crate::model::geometry::Axis;
use crate::model::sketch::{Across, Constraint, Measure, ObjectId, Shape};
use crate::numeric::Vec3;

const POINTS: [&str; 2] = ["ptA", "ptB"];
const ENTITIES: [&str; 4] = ["entityA", "entityB", "entityC", "entityD"];
/// In millimetres: points whose heights above the sketch differ by less are level.
const SAME_HEIGHT: f64 = 1e-6;

/// The axis of the ground that a direction lies along, if it does.
fn ground_axis(direction: Vec3) -> Option<Axis> {
    Axis::ALL.into_iter().find(|axis| axis.direction().cross(direction.unit()).length() < PARALLEL)
}

impl<'a> Import<'a> {
    fn names_something_drawn(&self, record: &Record) -> Result<bool, Error> {
        POINTS
            .iter()
            .chain(&ENTITIES)
            .try_fold(false, |found, key| Ok(found || self.group.has_drawn(record.handle(key)?)))
    }

    pub fn constraint(&mut self, record: &'a Record<'a>) -> Result<(), Error> {
        let (kind, words) = Kind::of(record.whole("type")?);
        let is_relaxed = self.group.record.flag("relaxConstraints")? && kind != Kind::Coincident;
        let reference = kind.has_value()
            && (is_relaxed || record.flag("reference")? || self.group.record.flag("allDimsReference")?);
        let idle = match kind {
            Kind::Comment => Some(words),
            _ if is_relaxed && !reference => Some("a constraint that its group relaxes"),
            _ if !self.group.is_sketch && !self.names_something_drawn(record)? => {
                Some("a constraint on the solid that its group makes")
            }
            _ => None,
        };
        if let Some(what) = idle {
            self.draft.losses.pass_over(what);
            return Ok(());
        }
        let label = Some(self.direction(record.vector("disp.offset.")?));
        let measure = Measure { reference, label, ..Measure::driving(record.number("valA")?.abs()) };
        let workplane = Workplane::of(self.file, record)?;
        let projection = workplane.filter(|_| self.flat.is_none() && !kind.is_never_projected());
        let translated = match (Operands { import: self, record, workplane, projection }).translate(kind, measure) {
            Ok(all) => Some(all),
            Err(Obstacle::Inexpressible) => None,
            Err(Obstacle::Damaged(error)) => return Err(error),
        };
        match self.draft.state(&format!("c{:03x}", record.handle("h")?.0), translated) {
            true => {}
            false if reference => self.draft.losses.pass_over(&format!("reference {words}")),
            false => self.draft.losses.leave_out(words),
        }
        Ok(())
    }
}

impl Operands<'_, '_> {
    /// For each operand, how far above the sketch its points are.
    fn heights(&self, flat: Workplane) -> Found<Vec<Vec<f64>>> {
        let height = |point: &Record| Ok::<_, Error>((point.vector("actPoint.")? - flat.origin).dot(flat.normal()));
        let mut heights = Vec::new();
        for key in POINTS.into_iter().chain(ENTITIES) {
            let Some(entity) = self.names(key)?.then(|| self.entity(key)).transpose()? else { continue };
            heights.push(match kind_of(entity)? {
                Entity::Point => vec![height(entity)?],
                Entity::Segment => vec![height(self.part(entity, 0)?)?, height(self.part(entity, 1)?)?],
                _ => Vec::new(),
            });
        }
        Ok(heights)
    }

    /// In a 2D sketch, a constraint that holds in space or in another plane must come to one in this plane. Gives
    /// the height that a distance between points spans besides.
    fn rise(&self, kind: Kind) -> Found<f64> {
        let Some(flat) = self.import.flat.filter(|_| !kind.is_never_projected()) else { return Ok(0.0) };
        if let Some(own) = self.workplane {
            return needed((own.normal().cross(flat.normal()).length() < PARALLEL).then_some(0.0));
        }
        let spread = |heights: &[f64]| heights.iter().map(|height| (height - heights[0]).abs()).fold(0.0, f64::max);
        let heights = self.heights(flat)?;
        let rise = if kind.is_blind_to_shifts() {
            heights.iter().map(|own| spread(own)).fold(0.0, f64::max)
        } else {
            spread(&heights.concat())
        };
        if rise < SAME_HEIGHT { Ok(0.0) } else { needed((kind == Kind::PointDistance).then_some(rise)) }
    }

    /// The two points have the same coordinate along `across`.
    fn aligned(&mut self, across: Vec3) -> Found<Constraint> {
        let across = self.import.direction(across);
        let axis = ground_axis(across);
        // Along an axis of the workplane, a point and its image are at the same place.
        self.projection = None;
        match (self.names("entityA")?, axis) {
            (true, Some(Axis::Y)) if self.import.flat.is_some() => {
                return Ok(Constraint::Horizontal(self.line("entityA")?));
            }
            (true, Some(Axis::X)) if self.import.flat.is_some() => {
                return Ok(Constraint::Vertical(self.line("entityA")?));
            }
            _ => {}
        }
        let ends = if self.names("entityA")? { self.ends("entityA")? } else { self.places()? };
        if let Some(axis) = axis {
            return Ok(Constraint::Same(axis, ends));
        }
        let fixed = needed(self.import.draft.fixed_host(Shape::Line { through: Vec3::ZERO, direction: across }))?;
        Ok(Constraint::Perpendicular([self.span(ends)?, fixed]))
    }

    fn projected_distance(&mut self, measure: Measure) -> Found<Constraint> {
        let pair = self.places()?;
        let entity = self.entity("entityA")?;
        let line = self.line("entityA")?;
        let draft = &mut self.import.draft;
        let along = draft.sketch.shape(line).axis();
        if let (Some(axis), false) = (ground_axis(along), self.import.group.has_drawn(entity.handle("h")?)) {
            return Ok(Constraint::AxisDistance(Across { pair, axis, to_rim: false }, measure));
        }
        let start = needed(draft.as_point(pair[0]))?;
        let through = draft.sketch.anchor(start);
        let shape = if self.import.flat.is_some() {
            Shape::Line { through, direction: along.left() }
        } else {
            Shape::Plane { through, normal: along }
        };
        let square = needed(
            draft.helper(shape, |square| [Constraint::On([start, square]), Constraint::Perpendicular([square, line])]),
        )?;
        Ok(Constraint::Distance([pair[1], square], measure))
    }

    /// A distance whose value is how far the point that `key` names is from `start`, along a direction in space. `place` is
    /// that point's object.
    fn signed(
        &mut self,
        distance: Constraint,
        place: ObjectId,
        key: &str,
        start: Vec3,
        along: Vec3,
    ) -> Found<Vec<Constraint>> {
        let (stated, drawn) =
            (self.record.number("valA")?, (self.entity(key)?.vector("actPoint.")? - start).dot(along));
        let way = self.import.direction(along);
        if stated == 0.0 || stated * drawn > 0.0 || distance.is_reference() || way == Vec3::ZERO {
            return Ok(vec![distance]);
        }
        let at = self.import.draft.sketch.anchor(place) + way * ((stated - drawn) / way.squared());
        needed(self.import.draft.on_stated_side(distance, place, at))
    }

    /// A point, and its foot on a line.
    fn drop_to(&mut self, point: &str, line: &str) -> Found<[ObjectId; 2]> {
        let point = self.point(point)?;
        let line = self.line(line)?;
        Ok([point, needed(self.import.draft.foot(point, line))?])
    }

    /// The difference is marked off on the longer segment, and what is left is as long as the other.
    fn length_difference(&mut self, measure: Measure) -> Found<Vec<Constraint>> {
        let [longer, shorter] =
            if self.record.number("valA")? < 0.0 { ["entityB", "entityA"] } else { ["entityA", "entityB"] };
        let [from, to] = self.ends(longer)?;
        let other = self.ends(shorter)?;
        if measure.value == 0.0 && !measure.reference {
            return Ok(vec![equal([from, to], other)]);
        }
        let line = self.line(longer)?;
        let draft = &mut self.import.draft;
        let at = draft.sketch.anchor(to) - draft.sketch.shape(line).axis() * draft.sketch.distance(other);
        let mark = needed(draft.helper(Shape::Point { at }, |mark| [Constraint::On([mark, line])]))?;
        Ok(vec![equal([mark, to], other), Constraint::Distance([from, mark], measure)])
    }

    /// In 3D, the plane through the line that is square to the workplane.
    fn mirror_along(&mut self, line: ObjectId) -> Found<ObjectId> {
        let Some(onto) = self.projection else { return Ok(line) };
        let draft = &mut self.import.draft;
        let workplane = needed(draft.fixed_host(onto.shape()))?;
        let shape = Shape::Plane {
            through: draft.sketch.anchor(line),
            normal: draft.sketch.shape(line).axis().cross(onto.normal()),
        };
        needed(
            draft.helper(shape, |mirror| {
                [Constraint::On([line, mirror]), Constraint::Perpendicular([mirror, workplane])]
            }),
        )
    }

    fn symmetric(&mut self, mirror: ObjectId) -> Found<Constraint> {
        let [a, b] = self.places()?;
        Ok(Constraint::Symmetric([a, b, mirror]))
    }

    /// SolveSpace holds only the cosine, so the drawing says which way the angle turns.
    fn angle(&mut self, measure: Measure) -> Found<Constraint> {
        let [first, second] = [self.line("entityA")?, self.line("entityB")?];
        let folded = (measure.value % 360.0).min(360.0 - measure.value % 360.0);
        let value = if self.record.flag("other")? { 180.0 - folded } else { folded };
        let is_clockwise = self.import.flat.is_some() && self.import.draft.sketch.angle([first, second]) > 180.0;
        Ok(Constraint::Angle(
            if is_clockwise { [second, first] } else { [first, second] },
            Measure { value, label: Some(Vec3::ZERO), ..measure },
        ))
    }

    /// The points of a curve at which a tangency can be: an arc's named end, or either of a segment's.
    fn contacts(&self, key: &str, is_at_end: bool) -> Found<Vec<Handle>> {
        let entity = self.entity(key)?;
        let indices = match kind_of(entity)? {
            Entity::Arc if self.import.group.has_drawn(entity.handle("h")?) => vec![1 + usize::from(is_at_end)],
            Entity::Segment => vec![0, 1],
            _ => Vec::new(),
        };
        indices.into_iter().map(|index| Ok(self.part(entity, index)?.handle("h")?)).collect()
    }

    /// SolveSpace holds only the directions. That is a tangency if the curves are joined there.
    fn tangent(&mut self) -> Found<Constraint> {
        let at_ends = [self.record.flag("other")?, self.record.flag("other2")?];
        let [first, second] = [self.contacts("entityA", at_ends[0])?, self.contacts("entityB", at_ends[1])?];
        if self.import.flat.is_some() && first.iter().any(|&a| second.iter().any(|&b| self.import.are_joined(a, b))) {
            let other = if kind_of(self.entity("entityB")?)? == Entity::Segment {
                self.line("entityB")?
            } else {
                needed(self.circle("entityB")?)?
            };
            return Ok(Constraint::Tangent([needed(self.circle("entityA")?)?, other]));
        }
        Ok(self.bearing("entityA", at_ends[0])?.aligned(self.bearing("entityB", at_ends[1])?, true))
    }

    fn translate(mut self, kind: Kind, measure: Measure) -> Found<Vec<Constraint>> {
        let rise = self.rise(kind)?;
        let scaled = |factor: f64| Measure { value: measure.value * factor, ..measure };
        let workplane = needed(self.workplane);
        Ok(vec![match kind {
            Kind::Coincident => {
                let pair = self.places()?;
                self.import.draft.joined(pair)
            }
            Kind::PointDistance if rise == 0.0 => Constraint::Distance(self.places()?, measure),
            Kind::PointDistance => Constraint::Distance(
                self.places()?,
                Measure { value: (measure.value.powi(2) - rise * rise).sqrt(), ..measure },
            ),
            Kind::LineDistance => {
                let [place, line] = [self.place("ptA")?, self.line("entityA")?];
                let distance = Constraint::Distance([place, line], measure);
                // Only in a workplane has a line two sides.
                let Some(workplane) = self.workplane else { return Ok(vec![distance]) };
                let line = self.entity("entityA")?;
                let [from, to] = [self.part(line, 0)?.vector("actPoint.")?, self.part(line, 1)?.vector("actPoint.")?];
                return self.signed(distance, place, "ptA", from, workplane.normal().cross(from - to).unit());
            }
            Kind::PlaneDistance => {
                let (place, (plane, stretch)) = (self.place("ptA")?, self.plane("entityA")?);
                let [through, normal] = self.plane_in_space("entityA")?;
                return self.signed(
                    Constraint::Distance([place, plane], scaled(stretch)),
                    place,
                    "ptA",
                    through,
                    normal,
                );
            }
            Kind::ProjectedDistance => {
                let (place, distance) = (self.place("ptB")?, self.projected_distance(measure)?);
                let from = self.entity("ptA")?.vector("actPoint.")?;
                return self.signed(distance, place, "ptB", from, self.direction_in_space("entityA")?);
            }
            Kind::InPlane => Constraint::On([self.point("ptA")?, self.plane("entityA")?.0]),
            Kind::OnLine => Constraint::On([self.point("ptA")?, self.line("entityA")?]),
            Kind::OnCircle => match self.circle("entityA")? {
                Some(circle) => Constraint::On([self.point("ptA")?, circle]),
                None => {
                    self.projection = Workplane::of(self.import.file, self.entity("entityA")?)?;
                    let spoke = self.spoke("entityA")?;
                    equal(spoke, [spoke[0], self.point("ptA")?])
                }
            },
            Kind::EqualLength => equal(self.ends("entityA")?, self.ends("entityB")?),
            Kind::LengthRatio => {
                let [[a, b], [c, d]] = [self.ends("entityA")?, self.ends("entityB")?];
                Constraint::LengthRatio([a, b, c, d], measure)
            }
            Kind::LengthAsDistance => equal(self.ends("entityA")?, self.drop_to("ptA", "entityB")?),
            Kind::EqualDistances => equal(self.drop_to("ptA", "entityA")?, self.drop_to("ptB", "entityB")?),
            Kind::EqualAngle => Constraint::EqualAngle([
                self.line("entityA")?,
                self.line("entityB")?,
                self.line("entityC")?,
                self.line("entityD")?,
            ]),
            Kind::LengthDifference => return self.length_difference(measure),
            Kind::SymmetricInPlane => {
                let mirror = self.plane("entityA")?.0;
                self.symmetric(mirror)?
            }
            Kind::SymmetricInAxis { is_level } => {
                let Workplane { origin, u, v, .. } = workplane?;
                let mirror = self.plane_through(origin, if is_level { u } else { v })?.0;
                self.symmetric(mirror)?
            }
            Kind::SymmetricInLine => {
                let line = self.line("entityA")?;
                let mirror = self.mirror_along(line)?;
                self.symmetric(mirror)?
            }
            Kind::Midpoint => match (self.names("ptA")?, self.ends("entityA")?) {
                (true, [from, to]) => Constraint::Midpoint([self.point("ptA")?, from, to]),
                (false, ends) => {
                    let plane = self.plane("entityB")?.0;
                    Constraint::On([needed(self.import.draft.midpoint(ends))?, plane])
                }
            },
            Kind::Aligned { is_level } => {
                let Workplane { u, v, .. } = workplane?;
                self.aligned(if is_level { v } else { u })?
            }
            Kind::Diameter => match self.circle("entityA")? {
                Some(circle) if self.record.flag("other")? => Constraint::Radius(circle, scaled(0.5)),
                Some(circle) => Constraint::Diameter(circle, measure),
                None => Constraint::Distance(self.spoke("entityA")?, scaled(0.5)),
            },
            Kind::EqualRadius => match (self.circle("entityA")?, self.circle("entityB")?) {
                (Some(first), Some(second)) => Constraint::EqualRadius([first, second]),
                _ => equal(self.spoke("entityA")?, self.spoke("entityB")?),
            },
            Kind::Angle => self.angle(measure)?,
            Kind::Parallel => Constraint::Parallel([self.line("entityA")?, self.line("entityB")?]),
            Kind::Perpendicular => Constraint::Perpendicular([self.line("entityA")?, self.line("entityB")?]),
            Kind::Tangent => self.tangent()?,
            Kind::Locked => Constraint::Fixed(self.point("ptA")?),
            Kind::Comment | Kind::Unsupported => return Err(Obstacle::Inexpressible),
        }])
    }
}

fn equal([a, b]: [ObjectId; 2], [c, d]: [ObjectId; 2]) -> Constraint {
    Constraint::EqualLength([a, b, c, d])
}
