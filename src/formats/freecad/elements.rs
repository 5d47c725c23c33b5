//! A sketch's geometry as objects, and the object that each element of a constraint stands for.

use super::document::listed;
use super::geometry::{Geometry, is_construction};
use super::records::{Element, GeometryId, Helper, Kind, Part, Record};
use crate::formats::Error;
use crate::formats::import::Draft;
use crate::model::geometry::{Axis, Dimension};
use crate::model::sketch::{Across, Bearing, Constraint, CurveId, Datum, DerivedCurve, Form, Measure, ObjectId, Shape};
use crate::numeric::Vec3;
use crate::numeric::Watch;
use roxmltree::Node;
use rustc_hash::FxHashMap;

/// The horizontal axis starts at the origin.
pub const ORIGIN: Element = Element { geometry: GeometryId::Outside(0), part: Part::Start };

/// What one piece of the sketch's own geometry became.
#[derive(Clone)]
pub enum Built {
    Point(ObjectId),
    /// A segment, a circle or an arc.
    Curve(ObjectId),
    Ellipse(Ellipse),
    Spline {
        poles: Vec<ObjectId>,
        is_closed: bool,
    },
    Nothing,
}

#[derive(Clone, Copy)]
pub struct Ellipse {
    pub curve: CurveId,
    pub center: ObjectId,
    /// An end of the major axis, and one of the minor.
    pub major: ObjectId,
    pub minor: ObjectId,
    pub ends: Option<[ObjectId; 2]>,
}

pub struct Import {
    pub draft: Draft,
    pub own: Vec<Built>,
    /// Old files store none of it.
    outside: Vec<Geometry>,
}

/// The knots of a spline follow from its poles, so one that nothing else refers to counts for nothing.
fn is_idle_knot(records: &[Record]) -> impl Fn(usize) -> bool {
    let mut is_only_aligned: FxHashMap<usize, bool> = FxHashMap::default();
    for record in records {
        for (slot, element) in record.elements.iter().enumerate() {
            if let GeometryId::Own(index) = element.geometry {
                *is_only_aligned.entry(index).or_insert(true) &=
                    slot == 0 && record.kind == Kind::Alignment(Helper::Knot);
            }
        }
    }
    move |index| is_only_aligned.get(&index) == Some(&true)
}

fn build(draft: &mut Draft, geometry: Geometry, is_construction: bool) -> Option<Built> {
    let mut points =
        |places: &[Vec3]| places.iter().map(|&at| draft.point(at, is_construction)).collect::<Option<Vec<_>>>();
    Some(match geometry {
        Geometry::Point(at) => Built::Point(draft.point(at, is_construction)?),
        Geometry::Segment(ends) => {
            let ends = points(&ends)?.try_into().ok()?;
            Built::Curve(draft.curve(Shape::ANY_LINE, ends, is_construction)?)
        }
        Geometry::Circle { center, radius, ends: None } => {
            Built::Curve(draft.add(Shape::Circle { center, radius, is_free: true }, is_construction)?)
        }
        Geometry::Circle { center, ends: Some(ends), .. } => {
            let ends = points(&ends)?.try_into().ok()?;
            Built::Curve(draft.curve(Shape::arc_about(center), ends, is_construction)?)
        }
        Geometry::Ellipse { frame, ends } => {
            frame[1..].iter().all(|&tip| tip != frame[0]).then_some(())?;
            let frame @ [center, major, minor] = points(&frame)?.try_into().ok()?;
            let ends = ends.map_or(Some(None), |ends| points(&ends)?.try_into().ok().map(Some))?;
            for tip in [major, minor] {
                draft.span([center, tip])?;
            }
            let curve = draft.sketch.add_ellipse(frame, ends);
            draft.sketch.curves[curve].is_construction = is_construction;
            for end in ends.into_iter().flatten() {
                let holds = draft.sketch.hold_on_ellipse(curve, end);
                draft.sketch.constraints.extend(holds);
            }
            Built::Ellipse(Ellipse { curve, center, major, minor, ends })
        }
        Geometry::Spline { poles, basis } => {
            let (poles, is_closed) = (points(&poles).filter(|poles| poles.len() > 1)?, basis.is_closed);
            draft.spline(DerivedCurve { is_construction, ..DerivedCurve::new(Form::Spline(basis), poles.clone()) });
            Built::Spline { poles, is_closed }
        }
        Geometry::Other(what) => {
            draft.losses.leave_out(what);
            Built::Nothing
        }
    })
}

impl Import {
    pub fn new(sketch: Node, records: &[Record]) -> Result<Self, Error> {
        let outside = listed(sketch, "ExternalGeo", "Geometry").map(Geometry::read).collect::<Result<_, _>>()?;
        let mut draft = Draft::new("FreeCAD", Dimension::Two);
        let is_idle_knot = is_idle_knot(records);
        let mut own = Vec::new();
        for (index, element) in listed(sketch, "Geometry", "Geometry").enumerate() {
            let built = if is_idle_knot(index) {
                Some(Built::Nothing)
            } else {
                build(&mut draft, Geometry::read(element)?, is_construction(element))
            };
            match built {
                Some(Built::Curve(curve)) => draft.sketch.set_name(curve, &format!("Edge{}", index + 1)),
                Some(_) => {}
                None => draft.losses.leave_out("geometry of no size"),
            }
            own.push(built.unwrap_or(Built::Nothing));
        }
        Ok(Self { draft, own, outside })
    }

    pub fn built(&self, element: Element) -> Option<&Built> {
        if let GeometryId::Own(index) = element.geometry { self.own.get(index) } else { None }
    }

    pub fn is_stored(&self, element: Element) -> bool {
        !matches!(element.geometry, GeometryId::Outside(index) if index >= self.outside.len().max(Datum::AXES.len()))
    }

    /// A point, or the circle whose centre is meant.
    pub fn place(&mut self, Element { geometry, part }: Element) -> Option<ObjectId> {
        let end = usize::from(part == Part::End);
        let index = match geometry {
            GeometryId::Own(index) => {
                return match (&self.own[index], part) {
                    (Built::Point(point), _) | (Built::Ellipse(Ellipse { center: point, .. }), Part::Center) => {
                        Some(*point)
                    }
                    (Built::Ellipse(ellipse), Part::Start | Part::End) => Some(ellipse.ends?[end]),
                    (Built::Curve(circle), Part::Center) => {
                        self.draft.sketch.kind(*circle).is_circle().then_some(*circle)
                    }
                    (Built::Curve(curve), Part::Start | Part::End) => Some(self.draft.sketch.ends(*curve)?[end]),
                    (Built::Spline { poles, is_closed: false }, Part::Start | Part::End) => {
                        Some(poles[end * (poles.len() - 1)])
                    }
                    _ => None,
                };
            }
            GeometryId::Outside(index) => index,
        };
        let at = match (Datum::AXES.get(index), self.outside.get(index), part) {
            (Some(_), _, Part::Start) => Vec3::ZERO,
            (Some(axis), _, Part::End) => axis.shape().axis(),
            (_, Some(Geometry::Point(at)), _)
            | (
                _,
                Some(Geometry::Circle { center: at, .. } | Geometry::Ellipse { frame: [at, ..], .. }),
                Part::Center,
            ) => *at,
            (
                _,
                Some(
                    Geometry::Segment(ends)
                    | Geometry::Circle { ends: Some(ends), .. }
                    | Geometry::Ellipse { ends: Some(ends), .. },
                ),
                Part::Start | Part::End,
            ) => ends[end],
            (_, Some(Geometry::Spline { poles, .. }), Part::Start | Part::End) => {
                *poles.get(end * poles.len().checked_sub(1)?)?
            }
            _ => return None,
        };
        self.draft.fixed_point(at)
    }

    pub fn point(&mut self, element: Element) -> Option<ObjectId> {
        let place = self.place(element)?;
        self.draft.as_point(place)
    }

    pub fn ends(&mut self, element: Element) -> Option<[ObjectId; 2]> {
        Some([
            self.point(Element { part: Part::Start, ..element })?,
            self.point(Element { part: Part::End, ..element })?,
        ])
    }

    /// The line or the circle that the element is, or is part of.
    pub fn curve(&mut self, element: Element) -> Option<ObjectId> {
        let GeometryId::Outside(index) = element.geometry else {
            return if let Built::Curve(curve) = self.built(element)? { Some(*curve) } else { None };
        };
        match (Datum::AXES.get(index), self.outside.get(index)) {
            (Some(&axis), _) => Some(self.draft.sketch.datum(axis)),
            (_, Some(&Geometry::Circle { center, radius, .. })) => self.draft.fixed_circle(center, radius),
            (_, Some(Geometry::Segment(_))) => {
                let ends = self.ends(element)?;
                self.draft.span(ends)
            }
            _ => None,
        }
    }

    /// Which way the element's curve runs at a point of it. For a spline or an ellipse that must be the end that the element names.
    pub fn bearing(&mut self, element: Element, at: ObjectId) -> Option<Bearing> {
        if let (Some(&Built::Ellipse(ellipse)), Part::Start | Part::End) = (self.built(element), element.part) {
            return self.draft.sketch.bearing_at(ellipse.curve, usize::from(element.part == Part::End));
        }
        if let Some(Built::Spline { poles, is_closed: false }) = self.built(element) {
            let ends = match element.part {
                Part::Start => *poles.first_chunk()?,
                Part::End => *poles.last_chunk()?,
                Part::Whole | Part::Center => return None,
            };
            return self.draft.span(ends).map(Bearing::along);
        }
        let curve = self.curve(element)?;
        if self.draft.sketch.kind(curve).is_circle() {
            self.draft.radius_to(curve, at)
        } else {
            Some(Bearing::along(curve))
        }
    }

    /// The places that hold a piece of geometry still between them, and its circle if it has one.
    fn grips(&self, element: Element) -> Vec<ObjectId> {
        match self.built(element) {
            Some(&Built::Point(point)) => vec![point],
            Some(&Built::Curve(curve)) => {
                let circle = self.draft.sketch.kind(curve).is_circle().then_some(curve);
                circle.into_iter().chain(self.draft.sketch.ends(curve).into_iter().flatten()).collect()
            }
            Some(Built::Ellipse(ellipse)) => self.draft.sketch.curves[ellipse.curve].points.clone(),
            Some(Built::Spline { poles, .. }) => poles.clone(),
            Some(Built::Nothing) | None => Vec::new(),
        }
    }

    /// A block holds whatever the other constraints leave free, and so is never redundant.
    pub fn finish(mut self, records: &[Record], watch: &Watch) -> Draft {
        let blocks = records.iter().filter(|record| record.kind == Kind::Block && record.is_active);
        let grips = |record: &Record| {
            record
                .elements
                .iter()
                .flat_map(|&element| self.grips(element))
                .map(|id| (id, Some(record.source.clone())))
                .collect::<Vec<_>>()
        };
        let held: Vec<(ObjectId, Option<String>)> = blocks.flat_map(grips).collect();
        if held.is_empty() {
            return self.draft;
        }
        self.draft.state_where_needed(
            held.iter().map(|(id, source)| (Constraint::Fixed(*id), source.clone())).collect(),
            watch,
        );

        let origin = self.draft.sketch.datum(Datum::Origin);
        let sketch = &self.draft.sketch;
        let mut singly = Vec::new();
        for (id, source) in held {
            let gaps = [Axis::X, Axis::Y].map(|axis| {
                Constraint::AxisDistance(Across { pair: [origin, id], axis, to_rim: false }, Measure::driving(0.0))
            });
            let radius = sketch.kind(id).is_circle().then_some(Constraint::Radius(id, Measure::driving(0.0)));
            singly.extend(gaps.into_iter().chain(radius).map(|dimension| (sketch.as_drawn(dimension), source.clone())));
        }
        self.draft.state_where_needed(singly, watch);
        self.draft
    }
}
