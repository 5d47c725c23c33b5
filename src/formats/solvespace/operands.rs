//! The objects that one constraint names, as it sees them: projected on its workplane, and fixed if they are not the
//! group's own.

use super::entities::{Import, Workplane, kind_of, turned_axes};
use super::kinds::Entity;
use super::records::{Handle, Record};
use crate::formats::Error;
use crate::model::sketch::Bearing;
use crate::model::sketch::{Constraint, ObjectId, Shape};
use crate::numeric::Vec3;

/// The sine below which directions are the same.
pub const PARALLEL: f64 = 1e-7;

/// Why a constraint was not translated.
pub enum Obstacle {
    Inexpressible,
    Damaged(Error),
}

pub type Found<T> = Result<T, Obstacle>;

impl From<Error> for Obstacle {
    fn from(error: Error) -> Self {
        Self::Damaged(error)
    }
}

pub fn needed<T>(value: Option<T>) -> Found<T> {
    value.ok_or(Obstacle::Inexpressible)
}

pub struct Operands<'a, 'b> {
    pub import: &'b mut Import<'a>,
    pub record: &'a Record<'a>,
    /// The constraint's own.
    pub workplane: Option<Workplane>,
    /// In a 3D sketch, what its points are projected on.
    pub projection: Option<Workplane>,
}

impl<'a> Operands<'a, '_> {
    pub fn names(&self, key: &str) -> Found<bool> {
        Ok(self.record.handle(key)? != Handle::NONE)
    }

    pub fn entity(&self, key: &str) -> Found<&'a Record<'a>> {
        Ok(self.import.file.entity(self.record, key)?)
    }

    pub fn part(&self, entity: &Record, index: usize) -> Found<&'a Record<'a>> {
        Ok(self.import.file.entity(entity, &format!("point[{index}]"))?)
    }

    /// The object for something that the group has drawn, or `None` for anything else.
    fn own(&self, entity: &Record) -> Found<Option<ObjectId>> {
        let handle = entity.handle("h")?;
        self.import.group.has_drawn(handle).then(|| needed(self.import.objects.get(&handle).copied())).transpose()
    }

    fn projected(&mut self, point: ObjectId, onto: Workplane) -> Option<ObjectId> {
        let Import { draft, projections, in_planes, .. } = &mut *self.import;
        if let Some(&known) = projections.get(&(point, onto.handle)) {
            return Some(known);
        }
        let plane = draft.fixed_host(onto.shape())?;
        let at = onto.shape().foot(draft.sketch.anchor(point));
        let ray = draft.helper(Shape::Line { through: at, direction: onto.normal() }, |ray| {
            [Constraint::On([point, ray]), Constraint::Perpendicular([ray, plane])]
        })?;
        let image = draft.helper(Shape::Point { at }, |image| [Constraint::On([image, ray])])?;
        in_planes.push(Constraint::On([image, plane]));
        projections.insert((point, onto.handle), image);
        Some(image)
    }

    /// A point, or the circle that it is the centre of.
    fn place_of(&mut self, point: &Record) -> Found<ObjectId> {
        needed((kind_of(point)? == Entity::Point).then_some(()))?;
        let at = self.import.position(point.vector("actPoint.")?);
        needed(match (self.own(point)?, self.projection) {
            (Some(own), None) => Some(own),
            (Some(own), Some(onto)) => self.projected(own, onto),
            (None, onto) => self.import.draft.fixed_point(onto.map_or(at, |onto| onto.shape().foot(at))),
        })
    }

    fn point_of(&mut self, point: &Record) -> Found<ObjectId> {
        let place = self.place_of(point)?;
        needed(self.import.draft.as_point(place))
    }

    pub fn place(&mut self, key: &str) -> Found<ObjectId> {
        self.place_of(self.entity(key)?)
    }

    pub fn point(&mut self, key: &str) -> Found<ObjectId> {
        self.point_of(self.entity(key)?)
    }

    pub fn places(&mut self) -> Found<[ObjectId; 2]> {
        Ok([self.place("ptA")?, self.place("ptB")?])
    }

    /// Two of the points of the entity that `key` names.
    pub fn points(&mut self, key: &str, [from, to]: [usize; 2]) -> Found<[ObjectId; 2]> {
        let entity = self.entity(key)?;
        Ok([self.point_of(self.part(entity, from)?)?, self.point_of(self.part(entity, to)?)?])
    }

    pub fn ends(&mut self, key: &str) -> Found<[ObjectId; 2]> {
        self.points(key, [0, 1])
    }

    pub fn span(&mut self, ends: [ObjectId; 2]) -> Found<ObjectId> {
        needed(self.import.draft.span(ends))
    }

    /// A segment's line, or a line along a normal.
    pub fn line(&mut self, key: &str) -> Found<ObjectId> {
        let entity = self.entity(key)?;
        match (kind_of(entity)?, self.own(entity)?) {
            (Entity::Segment, Some(own)) if self.projection.is_none() => Ok(own),
            (Entity::Segment, _) => {
                let ends = self.ends(key)?;
                self.span(ends)
            }
            (Entity::Normal, None) => {
                let [u, v] = turned_axes(entity)?;
                let along = self
                    .projection
                    .map_or(u.cross(v), |onto| u.cross(v) - onto.normal() * onto.normal().dot(u.cross(v)));
                let direction = self.import.direction(along);
                needed((direction.length() > PARALLEL).then_some(()))?;
                let ends = [Vec3::ZERO, direction.unit()].map(|at| self.import.draft.fixed_point(at));
                self.span([needed(ends[0])?, needed(ends[1])?])
            }
            _ => Err(Obstacle::Inexpressible),
        }
    }

    /// A fixed plane, or in 2D the line in which it cuts the sketch. Also gives how much further a point is from that
    /// line than from the plane.
    pub fn plane_through(&mut self, through: Vec3, normal: Vec3) -> Found<(ObjectId, f64)> {
        let Some(flat) = self.import.flat else {
            return Ok((needed(self.import.draft.fixed_host(Shape::Plane { through, normal }))?, 1.0));
        };
        let across = self.import.direction(normal);
        needed((across.length() > PARALLEL).then_some(()))?;
        let nearest = across * ((through - flat.origin).dot(normal) / across.squared());
        Ok((
            needed(self.import.draft.fixed_host(Shape::Line { through: nearest, direction: across.left() }))?,
            across.length().recip(),
        ))
    }

    /// A point of it, and its normal.
    pub fn plane_in_space(&self, key: &str) -> Found<[Vec3; 2]> {
        let entity = self.entity(key)?;
        match kind_of(entity)? {
            Entity::Workplane => {
                Ok(Workplane::read(self.import.file, entity).map(|plane| [plane.origin, plane.normal()])?)
            }
            Entity::Face => Ok([entity.vector("actPoint.")?, entity.vector("actNormal.v")?.unit()]),
            _ => Err(Obstacle::Inexpressible),
        }
    }

    /// Of a normal, or of a segment from its second point to its first.
    pub fn direction_in_space(&self, key: &str) -> Found<Vec3> {
        let entity = self.entity(key)?;
        if kind_of(entity)? == Entity::Normal {
            return Ok(turned_axes(entity).map(|[u, v]| u.cross(v))?);
        }
        Ok((self.part(entity, 0)?.vector("actPoint.")? - self.part(entity, 1)?.vector("actPoint.")?).unit())
    }

    pub fn plane(&mut self, key: &str) -> Found<(ObjectId, f64)> {
        let [through, normal] = self.plane_in_space(key)?;
        self.plane_through(through, normal)
    }

    /// `None` in a 3D sketch, which has no circles.
    pub fn circle(&mut self, key: &str) -> Found<Option<ObjectId>> {
        let entity = self.entity(key)?;
        needed(matches!(kind_of(entity)?, Entity::Circle | Entity::Arc).then_some(()))?;
        let Some(flat) = self.import.flat else { return Ok(None) };
        if let Some(own) = self.own(entity)? {
            return Ok(Some(own));
        }
        // One that is tilted to the sketch is an ellipse in it.
        let [u, v] = turned_axes(self.import.file.entity(entity, "normal")?)?;
        needed((u.cross(v).cross(flat.normal()).length() < PARALLEL).then_some(()))?;
        let (center, radius) = self.import.circle_of(entity)?;
        needed(self.import.draft.fixed_circle(center, radius)).map(Some)
    }

    /// An arc's centre and start, which stand for its radius in a 3D sketch.
    pub fn spoke(&mut self, key: &str) -> Found<[ObjectId; 2]> {
        needed((kind_of(self.entity(key)?)? == Entity::Arc).then_some(()))?;
        self.ends(key)
    }

    /// Which way a curve runs at its start, or else at its end.
    pub fn bearing(&mut self, key: &str, is_at_end: bool) -> Found<Bearing> {
        let entity = self.entity(key)?;
        let (indices, is_normal) = match (kind_of(entity)?, is_at_end) {
            (Entity::Arc, _) => ([0, 1 + usize::from(is_at_end)], true),
            (Entity::Cubic, false) => ([0, 1], false),
            (Entity::Cubic, true) => {
                let extra = entity.whole("extraPoints")? as usize;
                ([2 + extra, 3 + extra], false)
            }
            _ => return self.line(key).map(Bearing::along),
        };
        let ends = self.points(key, indices)?;
        Ok(Bearing { line: self.span(ends)?, is_normal })
    }
}
