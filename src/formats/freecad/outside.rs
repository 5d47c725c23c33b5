//! Geometry from outside the sketch, as fixed objects.

use super::elements::Import;
use super::geometry::Geometry;
use super::rebuild::{Curve, Outside};
use super::records::{Element, GeometryId, Kind, Part, Record};
use crate::model::sketch::{Constraint, Datum, DerivedCurve, Form, Measure, ObjectId, Shape};
use crate::numeric::Vec3;

fn edge_name(index: usize) -> String {
    format!("ExternalEdge{}", index + 1 - Datum::AXES.len())
}

fn place_name(index: usize, part: Part) -> String {
    let part = match part {
        Part::Whole | Part::Start => "start",
        Part::End => "end",
        Part::Center => "centre",
    };
    format!("{part} of {}", edge_name(index))
}

impl<'a> Import<'a> {
    pub fn stored(&self, element: Element) -> Option<&'a Geometry> {
        match element.geometry {
            GeometryId::Own(index) => self.geometry.get(index),
            GeometryId::Outside(index) => self.outside.stored(index),
        }
    }

    pub fn is_missing(&self, element: Element) -> bool {
        matches!(element.geometry, GeometryId::Outside(index) if index >= Datum::AXES.len())
            && matches!(self.stored(element), None | Some(Geometry::Unknown))
    }

    /// Whether the file stores the outside geometry that a constraint depends on, or its drawing shows it.
    pub fn knows_outside_of(&self, record: &Record) -> bool {
        match &self.outside {
            Outside::Stored(_) => !record.elements.iter().any(|&element| self.is_missing(element)),
            Outside::Rebuilt(rebuilt) => rebuilt.shows(record),
        }
    }

    /// A coordinate that was not rebuilt is that of `near`.
    pub(super) fn outside_place(&mut self, index: usize, part: Part, near: Vec3) -> Option<ObjectId> {
        let (at, remark) = match (Datum::AXES.get(index), &self.outside, part) {
            (Some(_), _, Part::Start) => return self.draft.fixed_point(Vec3::ZERO),
            (Some(axis), _, Part::End) => return self.draft.fixed_point(axis.shape().axis()),
            (Some(_), ..) => return None,
            (None, Outside::Stored(all), _) => (all.get(index)?.place(part)?, ""),
            (None, Outside::Rebuilt(rebuilt), _) => {
                (rebuilt.place_near(Element { geometry: GeometryId::Outside(index), part }, near), ", rebuilt")
            }
        };
        let point = self.draft.fixed_point(at)?;
        Some(self.draft.name(point, place_name(index, part) + remark))
    }

    pub(super) fn outside_curve(&mut self, index: usize) -> Option<ObjectId> {
        if let Some(&axis) = Datum::AXES.get(index) {
            return Some(self.draft.sketch.datum(axis));
        }
        let element = Element { geometry: GeometryId::Outside(index), part: Part::Whole };
        let (curve, remark) = match &self.outside {
            Outside::Stored(all) => match all.get(index)? {
                &Geometry::Circle { center, radius, .. } => (self.draft.fixed_circle(center, radius)?, ""),
                // The edges of a solid are often splines of two poles.
                Geometry::Spline { poles, .. } if poles.len() > 2 => return None,
                Geometry::Segment(_) | Geometry::Spline { .. } => {
                    (self.ends(element).and_then(|ends| self.draft.span(ends))?, "")
                }
                _ => return None,
            },
            Outside::Rebuilt(rebuilt) => match rebuilt.curve(element)? {
                Curve::Line { through, direction } => {
                    (self.draft.fixed_host(Shape::Line { through, direction })?, ", rebuilt")
                }
                Curve::Circle { center, radius } => (self.draft.fixed_circle(center, radius)?, ", rebuilt"),
            },
        };
        Some(self.draft.name(curve, edge_name(index) + remark))
    }

    /// What a constraint comes to if all that it needs of missing geometry is that it cannot move. The drawing then
    /// shows the result: a size, or the middle between two outside points.
    pub fn as_fixed(&mut self, Record { kind, elements, .. }: &Record) -> Option<Vec<Constraint>> {
        let (missing, known): (Vec<Element>, Vec<Element>) =
            elements.iter().partition(|&&element| self.is_missing(element));
        let &[own @ Element { geometry: GeometryId::Own(_), .. }] = &known[..] else { return None };
        let measure = Measure::driving(0.0);
        let constraint = match kind {
            Kind::Equal => match self.curve(own)? {
                circle if self.is_circle(circle) => Constraint::Radius(circle, measure),
                _ => Constraint::Distance(self.ends(own)?, measure),
            },
            Kind::Symmetric if elements[..] == [missing[0], *missing.get(1)?, own] => {
                let id = if own.is_whole() { self.curve(own)? } else { self.point(own)? };
                let shape = self.draft.sketch.shape(id);
                let fixed =
                    if own.is_whole() { self.draft.fixed_host(shape) } else { self.draft.fixed_point(shape.anchor()) };
                Constraint::On([id, fixed?])
            }
            _ => return None,
        };
        Some(vec![self.draft.sketch.as_drawn(constraint)])
    }

    /// Adds an outside edge that is part of the outline.
    pub fn add_defining(&mut self, index: usize) -> Option<()> {
        let element = Element { geometry: GeometryId::Outside(index), part: Part::Whole };
        let mut fixed =
            |places: &[Vec3]| places.iter().map(|&at| self.draft.fixed_point(at)).collect::<Option<Vec<_>>>();
        let id = match self.outside.stored(index)? {
            Geometry::Point(_) => self.place(element.at(Part::Start))?,
            Geometry::Segment(_) | Geometry::Circle { ends: None, .. } => self.curve(element)?,
            &Geometry::Circle { center, .. } => {
                let ends = self.ends(element)?;
                let arc = self.draft.curve(Shape::arc_about(center), ends, false)?;
                let middle = self.draft.fixed_point(center + self.draft.sketch.sweep(arc).at(0.5))?;
                self.draft.sketch.constrain(Constraint::On([middle, arc]));
                self.draft.name(arc, edge_name(index))
            }
            Geometry::Ellipse { frame, ends } => {
                let form = if ends.is_some() { Form::EllipticalArc } else { Form::Ellipse };
                let points = fixed(&Vec::from_iter(frame.iter().chain(ends.iter().flatten()).copied()))?;
                self.draft.derived(DerivedCurve::new(form, points));
                return Some(());
            }
            Geometry::Spline { poles, basis } => {
                let poles = fixed(poles)?;
                self.draft.derived(DerivedCurve::new(Form::Spline(basis.clone()), poles));
                return Some(());
            }
            Geometry::OtherConic | Geometry::Unknown => return None,
        };
        // The origin stays a datum, even with a point on it.
        self.draft.sketch.objects[id].is_construction = self.draft.sketch.datums().contains(&id);
        Some(())
    }
}
