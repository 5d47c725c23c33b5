//! A sketch's geometry as objects, and the object that each element of a constraint stands for.

use super::geometry::Geometry;
use super::rebuild::Outside;
use super::records::{Element, GeometryId, Helper, Kind, Part, Record};
use crate::formats::import::Draft;
use crate::model::geometry::Dimension;
use crate::model::sketch::{Basis, Bearing, Constraint, CurveId, DerivedCurve, Form, ObjectId, Shape, extent};
use crate::numeric::Vec3;
use rustc_hash::{FxHashMap, FxHashSet};

/// The radius of the circle that stands for a weight of one, as a share of its spline's size.
const WEIGHT_SHARE: f64 = 0.02;
pub const KEEPS_ITS_WEIGHTS: &str = "a spline keeps its weights, whatever becomes of the circles at its poles";

/// What one piece of the sketch's own geometry became.
#[derive(Clone)]
pub enum Built {
    Point(ObjectId),
    /// A segment, a circle or an arc.
    Curve(ObjectId),
    Ellipse(Ellipse),
    Spline {
        poles: Vec<ObjectId>,
        basis: Basis,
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

pub struct Import<'a> {
    pub draft: Draft,
    pub geometry: &'a [Geometry],
    pub own: Vec<Built>,
    pub outside: Outside<'a>,
    /// What FreeCAD calls each vertex of the sketch's own geometry.
    vertex_names: FxHashMap<Element, String>,
    /// The poles that have a circle, which stands for their weight.
    pub weighted: FxHashSet<ObjectId>,
    /// By spline, the circles that were added for its other poles.
    pub weights: FxHashMap<GeometryId, Vec<ObjectId>>,
    /// A place in the constraint that is being translated.
    pub near: Vec3,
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

fn build(draft: &mut Draft, geometry: &Geometry, is_construction: bool) -> Option<Built> {
    let mut points =
        |places: &[Vec3]| places.iter().map(|&at| draft.point(at, is_construction)).collect::<Option<Vec<_>>>();
    Some(match *geometry {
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
            let curve = draft.ellipse(frame, ends, is_construction)?;
            Built::Ellipse(Ellipse { curve, center, major, minor, ends })
        }
        Geometry::Spline { ref poles, ref basis } => {
            let poles = points(poles).filter(|poles| poles.len() > 1)?;
            draft.derived(DerivedCurve {
                is_construction,
                ..DerivedCurve::new(Form::Spline(basis.clone()), poles.clone())
            });
            Built::Spline { poles, basis: basis.clone() }
        }
        Geometry::OtherConic | Geometry::Unknown => {
            draft.losses.leave_out(geometry.noun());
            Built::Nothing
        }
    })
}

impl<'a> Import<'a> {
    /// `are_construction` has a flag for each piece of the `geometry`.
    pub fn new(geometry: &'a [Geometry], are_construction: &[bool], outside: Outside<'a>, records: &[Record]) -> Self {
        let mut draft = Draft::new("FreeCAD", Dimension::Two);
        let is_idle_knot = is_idle_knot(records);
        let mut own = Vec::new();
        for (index, (piece, &is_construction)) in geometry.iter().zip(are_construction).enumerate() {
            let built =
                if is_idle_knot(index) { Some(Built::Nothing) } else { build(&mut draft, piece, is_construction) };
            if built.is_none() {
                draft.losses.leave_out(&format!("{} of no size", piece.noun()));
            }
            own.push(built.unwrap_or(Built::Nothing));
        }
        let vertices = geometry.iter().enumerate().flat_map(|(index, piece)| {
            piece.vertices().iter().map(move |&part| Element { geometry: GeometryId::Own(index), part })
        });
        let vertex_names = vertices.zip(1..).map(|(vertex, number)| (vertex, format!("Vertex{number}"))).collect();
        let mut import = Self {
            draft,
            geometry,
            own,
            outside,
            vertex_names,
            weighted: FxHashSet::default(),
            weights: FxHashMap::default(),
            near: Vec3::ZERO,
        };
        (0..geometry.len()).for_each(|index| import.name_parts(index));
        import
    }

    fn name_parts(&mut self, index: usize) {
        for &part in self.geometry[index].vertices() {
            let vertex = Element { geometry: GeometryId::Own(index), part };
            if self.place(vertex).is_some_and(|place| !self.is_circle(place)) {
                self.point(vertex);
            }
        }
        let (draft, edge) = (&mut self.draft, format!("Edge{}", index + 1));
        match &self.own[index] {
            &Built::Curve(curve) => {
                draft.sketch.set_name(curve, &edge);
                draft.name(curve, edge);
            }
            Built::Ellipse(ellipse) => {
                draft.name(ellipse.major, format!("end of the major axis of {edge}"));
                draft.name(ellipse.minor, format!("end of the minor axis of {edge}"));
            }
            Built::Spline { poles, .. } => {
                poles
                    .iter()
                    .zip(1..)
                    .for_each(|(&pole, number)| _ = draft.name(pole, format!("pole {number} of {edge}")));
            }
            Built::Point(_) | Built::Nothing => {}
        }
    }

    pub fn is_circle(&self, id: ObjectId) -> bool {
        self.draft.sketch.kind(id).is_circle()
    }

    pub fn built(&self, element: Element) -> Option<&Built> {
        if let GeometryId::Own(index) = element.geometry { self.own.get(index) } else { None }
    }

    /// A point, or the circle whose centre is meant.
    pub fn place(&mut self, Element { geometry, part }: Element) -> Option<ObjectId> {
        let index = match geometry {
            GeometryId::Own(index) => index,
            GeometryId::Outside(index) => return self.outside_place(index, part, self.near),
        };
        let end = usize::from(part == Part::End);
        match (&self.own[index], part) {
            (Built::Point(point), _) | (Built::Ellipse(Ellipse { center: point, .. }), Part::Center) => Some(*point),
            (Built::Ellipse(ellipse), Part::Start | Part::End) => Some(ellipse.ends?[end]),
            (Built::Curve(circle), Part::Center) => self.is_circle(*circle).then_some(*circle),
            (Built::Curve(curve), Part::Start | Part::End) => Some(self.draft.sketch.ends(*curve)?[end]),
            (Built::Spline { poles, basis }, Part::Start | Part::End) if !basis.is_closed => {
                Some(poles[end * (poles.len() - 1)])
            }
            _ => None,
        }
    }

    pub fn point(&mut self, element: Element) -> Option<ObjectId> {
        let place = self.place(element)?;
        let point = self.draft.as_point(place)?;
        Some(self.vertex_names.get(&element).map_or(point, |name| self.draft.name(point, name)))
    }

    pub fn ends(&mut self, element: Element) -> Option<[ObjectId; 2]> {
        Some([
            self.point(Element { part: Part::Start, ..element })?,
            self.point(Element { part: Part::End, ..element })?,
        ])
    }

    /// The line or the circle that the element is, or is part of.
    pub fn curve(&mut self, element: Element) -> Option<ObjectId> {
        match (element.geometry, self.built(element)) {
            (GeometryId::Outside(index), _) => self.outside_curve(index),
            (_, Some(&Built::Curve(curve))) => Some(curve),
            _ => None,
        }
    }

    /// The place of a spline that is nearest to a point, with two points on its tangent there.
    pub fn on_spline(&mut self, element: Element, near: ObjectId) -> Option<([ObjectId; 2], Vec3)> {
        let Geometry::Spline { poles: places, basis } = self.stored(element)? else { return None };
        let poles = match self.built(element) {
            Some(Built::Spline { poles, .. }) => poles.clone(),
            _ => places.iter().map(|&at| self.draft.fixed_point(at)).collect::<Option<_>>()?,
        };
        self.draft.on_spline(basis, &poles, self.draft.sketch.anchor(near))
    }

    /// Which way the element's curve runs at a point of it.
    pub fn bearing(&mut self, element: Element, at: ObjectId) -> Option<Bearing> {
        match (self.built(element), element.part) {
            (Some(&Built::Ellipse(ellipse)), _) => {
                let point = if element.is_whole() { at } else { self.point(element)? };
                let line = self.draft.sketch.normal_of_ellipse(ellipse.curve, point)?;
                return Some(Bearing { line, is_normal: true });
            }
            (Some(Built::Spline { poles, basis }), Part::Start | Part::End) if !basis.is_closed => {
                // Where the last poles are in one place, the curve leaves towards the next.
                let inward =
                    if element.part == Part::Start { poles.clone() } else { poles.iter().rev().copied().collect() };
                let next = *inward.iter().find(|&&pole| self.draft.sketch.distance([inward[0], pole]) > 0.0)?;
                let leg = if element.part == Part::Start { [inward[0], next] } else { [next, inward[0]] };
                return self.draft.span(leg).map(Bearing::along);
            }
            _ if matches!(self.stored(element), Some(Geometry::Spline { .. })) => {
                let (tangent, _) = self.on_spline(element, at)?;
                return self.draft.span(tangent).map(Bearing::along);
            }
            _ => {}
        }
        let curve = self.curve(element)?;
        if self.draft.sketch.kind(curve).is_circle() {
            self.draft.radius_to(curve, at)
        } else {
            Some(Bearing::along(curve))
        }
    }

    /// FreeCAD counts each weight of a spline as a freedom, whether or not it shows the circle that stands for it. So
    /// the circles that it does not show are added.
    pub fn expose_weights(&mut self, is_grouped: impl Fn(GeometryId) -> bool) {
        for (index, built) in self.own.iter().enumerate().filter(|&(index, _)| !is_grouped(GeometryId::Own(index))) {
            let Built::Spline { poles, basis } = built else { continue };
            let size = extent(&Vec::from_iter(poles.iter().map(|&pole| self.draft.sketch.anchor(pole))));
            for (slot, &pole) in poles.iter().enumerate().filter(|(_, pole)| !self.weighted.contains(pole)) {
                let radius =
                    WEIGHT_SHARE * if size > 0.0 { size } else { 1.0 } * basis.weights.get(slot).unwrap_or(&1.0);
                let shape = Shape::Circle { center: self.draft.sketch.anchor(pole), radius, is_free: true };
                if let Some(circle) = self.draft.helper(shape, |circle| [Constraint::Concentric([pole, circle])]) {
                    self.draft.name(circle, format!("weight {} of Edge{}", slot + 1, index + 1));
                    self.draft.losses.change(KEEPS_ITS_WEIGHTS);
                    self.weights.entry(GeometryId::Own(index)).or_default().push(circle);
                }
            }
        }
    }
}
