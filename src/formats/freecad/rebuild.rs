//! Outside geometry that a file does not store, as far as its constraints show where it was in the solved drawing.
//!
//! What no constraint depends on need not be known. A point that is only level with another may have any x, and an edge
//! that is only parallel to another may lie anywhere.

use super::geometry::Geometry;
use super::records::{Element, GeometryId, Kind, Part, Record};
use crate::model::sketch::Datum;
use crate::numeric::Vec3;
use rustc_hash::FxHashMap;

/// In millimetres, or as a sine. FreeCAD solves to well within this.
const SAME: f64 = 1e-6;
/// A clue can rest on another, but a chain of more than a few is not met with.
const PASSES: usize = 4;

#[derive(Clone, Copy)]
pub enum Curve {
    /// Which way it points is not known.
    Line {
        through: Vec3,
        direction: Vec3,
    },
    Circle {
        center: Vec3,
        radius: f64,
    },
}

/// Of one outside edge.
#[derive(Default)]
struct Clues {
    places: Vec<Vec3>,
    /// That of the line, or of the curve where another touches or crosses it.
    direction: Option<Vec3>,
    radius: Option<f64>,
    /// Places with their distances from it, and circles that it touches.
    gaps: Vec<(Vec3, f64)>,
    is_straight: bool,
    is_round: bool,
    /// Two of the points on it are level or upright by a constraint of their own, as a chord's ends can be.
    has_a_held_chord: bool,
}

pub struct Rebuilt<'a> {
    own: &'a [Geometry],
    coordinates: FxHashMap<Element, [Option<f64>; 2]>,
    edges: FxHashMap<GeometryId, Clues>,
}

pub enum Outside<'a> {
    /// The two axes come first.
    Stored(&'a [Geometry]),
    Rebuilt(Rebuilt<'a>),
}

impl<'a> Outside<'a> {
    pub fn stored(&self, index: usize) -> Option<&'a Geometry> {
        if let Self::Stored(all) = self { all.get(index) } else { None }
    }
}

fn is_missing(element: Element) -> bool {
    matches!(element.geometry, GeometryId::Outside(index) if index >= Datum::AXES.len())
}

impl Curve {
    fn gap(self, place: Vec3) -> f64 {
        match self {
            Self::Line { through, direction } => direction.turn(place - through).abs(),
            Self::Circle { center, radius } => ((place - center).length() - radius).abs(),
        }
    }

    fn direction_at(self, place: Vec3) -> Vec3 {
        match self {
            Self::Line { direction, .. } => direction,
            Self::Circle { center, .. } => (place - center).unit().left(),
        }
    }

    fn through([a, b, c]: [Vec3; 3]) -> Self {
        let [u, v] = [b - a, c - a];
        let center = a + (u.left() * v.squared() - v.left() * u.squared()) / (2.0 * u.turn(v));
        Self::Circle { center, radius: (a - center).length() }
    }
}

impl<'a> Rebuilt<'a> {
    pub fn new(own: &'a [Geometry], records: &[Record]) -> Self {
        let mut rebuilt = Self { own, coordinates: FxHashMap::default(), edges: FxHashMap::default() };
        let about_it =
            || records.iter().filter(|record| record.is_active && record.elements.iter().copied().any(is_missing));
        about_it().for_each(|record| rebuilt.note_kinds(record));
        rebuilt.note_chords(records);
        for _ in 0..PASSES {
            about_it().for_each(|record| _ = rebuilt.note_places(record));
            rebuilt.edges.values_mut().for_each(|clues| (clues.places, clues.gaps) = Default::default());
            about_it().for_each(|record| _ = rebuilt.note_edges(record));
        }
        rebuilt
    }

    fn coordinate(&self, element: Element, axis: usize) -> Option<f64> {
        match element.geometry {
            GeometryId::Own(index) => Some(self.own[index].place(element.part)?[axis]),
            GeometryId::Outside(index) => match (Datum::AXES.get(index), element.part) {
                (Some(datum), Part::End) => Some(datum.shape().axis()[axis]),
                (Some(_), _) => Some(0.0),
                (None, _) => self.coordinates.get(&element)?[axis],
            },
        }
    }

    pub fn place(&self, element: Element) -> Option<Vec3> {
        Some(Vec3::new(self.coordinate(element, 0)?, self.coordinate(element, 1)?, 0.0))
    }

    /// With the coordinate of `near` for one that is not known.
    pub fn place_near(&self, element: Element, near: Vec3) -> Vec3 {
        let [x, y] = [0, 1].map(|axis| self.coordinate(element, axis).unwrap_or(near[axis]));
        Vec3::new(x, y, 0.0)
    }

    fn set(&mut self, element: Element, axis: usize, value: Option<f64>) {
        if let Some(value) = value.filter(|_| is_missing(element)) {
            self.coordinates.entry(element).or_default()[axis].get_or_insert(value);
        }
    }

    /// The second is so much further along the axis.
    fn note_gap(&mut self, [a, b]: [Element; 2], axis: usize, gap: f64) {
        self.set(b, axis, self.coordinate(a, axis).map(|value| value + gap));
        self.set(a, axis, self.coordinate(b, axis).map(|value| value - gap));
    }

    fn clues(&mut self, element: Element) -> Option<&mut Clues> {
        is_missing(element).then(|| self.edges.entry(element.geometry).or_default())
    }

    fn note_kinds(&mut self, Record { kind, elements, .. }: &Record) {
        let own =
            |element: &Element| if let GeometryId::Own(index) = element.geometry { self.own.get(index) } else { None };
        let has_own_circle = elements.iter().filter_map(own).any(|one| matches!(one, Geometry::Circle { .. }));
        let are_whole = elements.iter().all(|element| element.is_whole());
        for &element in elements {
            let Some(clues) = self.clues(element) else { continue };
            clues.is_round |= element.part == Part::Center || matches!(kind, Kind::Radius | Kind::Diameter);
            match kind {
                Kind::Equal if has_own_circle => clues.is_round = true,
                Kind::Equal | Kind::Parallel => clues.is_straight = true,
                Kind::Angle => clues.is_straight |= elements.len() < 3,
                Kind::Symmetric | Kind::Distance => clues.is_straight |= element.is_whole(),
                Kind::Perpendicular => clues.is_straight |= are_whole,
                _ => {}
            }
        }
    }

    fn note_chords(&mut self, records: &[Record]) {
        let mut edges_at: FxHashMap<GeometryId, Vec<Element>> = FxHashMap::default();
        for record in records.iter().filter(|record| record.is_active && record.kind == Kind::PointOnObject) {
            if let [point, edge] = record.elements[..] {
                edges_at.entry(point.geometry).or_default().push(edge);
            }
        }
        let holds = |record: &&Record| matches!(record.kind, Kind::Horizontal | Kind::Vertical | Kind::Symmetric);
        for record in records.iter().filter(|record| record.is_active).filter(holds) {
            let mut held = Vec::from_iter(record.elements.iter().take(2).map(|element| element.geometry));
            held.dedup();
            let edges = Vec::from_iter(held.iter().filter_map(|geometry| edges_at.get(geometry)).flatten().copied());
            for (index, &edge) in edges.iter().enumerate() {
                if let Some(clues) = self.clues(edge) {
                    clues.has_a_held_chord |= edges[..index].contains(&edge);
                }
            }
        }
    }

    fn note_places(&mut self, Record { kind, elements, value, .. }: &Record) -> Option<()> {
        let are_places = !elements.iter().any(|element| element.is_whole());
        match (kind, &elements[..]) {
            (Kind::Coincident | Kind::Tangent | Kind::Perpendicular, &[a, b]) if are_places => {
                (0..2).for_each(|axis| self.note_gap([a, b], axis, 0.0));
            }
            (Kind::Horizontal, &[a, b]) => self.note_gap([a, b], 1, 0.0),
            (Kind::Vertical, &[a, b]) => self.note_gap([a, b], 0, 0.0),
            (Kind::DistanceX | Kind::DistanceY, &[.., b]) if are_places => {
                let a = if elements.len() == 2 { elements[0] } else { Element::ORIGIN };
                self.note_gap([a, b], usize::from(*kind == Kind::DistanceY), *value);
            }
            (Kind::Symmetric, &[a, b, middle]) if are_places => {
                for (axis, [known, other]) in [0, 1].into_iter().flat_map(|axis| [(axis, [a, b]), (axis, [b, a])]) {
                    let [at, opposite, between] = [known, other, middle].map(|element| self.coordinate(element, axis));
                    self.set(other, axis, between.zip(at).map(|(between, at)| 2.0 * between - at));
                    self.set(middle, axis, at.zip(opposite).map(|(at, opposite)| at.midpoint(opposite)));
                }
            }
            (Kind::Symmetric, &[a, b, mirror]) => {
                let Curve::Line { through, direction } = self.located(mirror)? else { return None };
                let (at, other) = self.place(a).map(|at| (at, b)).or(self.place(b).map(|at| (at, a)))?;
                let image = at - direction.left() * (2.0 * direction.turn(at - through));
                (0..2).for_each(|axis| self.set(other, axis, Some(image[axis])));
            }
            (Kind::PointOnObject, &[point, line]) if !is_missing(line) => {
                let Curve::Line { through, direction } = self.curve(line)? else { return None };
                let axis = (0..2).find(|&axis| direction[axis].abs() < SAME)?;
                self.set(point, axis, Some(through[axis]));
            }
            _ => {}
        }
        Some(())
    }

    fn note_edges(&mut self, Record { kind, elements, value, .. }: &Record) -> Option<()> {
        let slot = elements.iter().rposition(|&element| is_missing(element) && element.is_whole());
        let slot = slot.or_else(|| elements.iter().position(|&element| is_missing(element)))?;
        let (edge, other) = (elements[slot], elements[usize::from(slot == 0).min(elements.len() - 1)]);
        let curve = self.curve(other);
        match (kind, &elements[..], curve) {
            (Kind::PointOnObject, &[point, _], _) if slot == 1 => {
                let at = self.place(point)?;
                self.clues(edge)?.places.push(at);
            }
            (Kind::Radius, ..) => self.clues(edge)?.radius = Some(*value),
            (Kind::Diameter, ..) => self.clues(edge)?.radius = Some(value / 2.0),
            (Kind::Equal, _, Some(Curve::Circle { radius, .. })) => self.clues(edge)?.radius = Some(radius),
            (Kind::Symmetric, &[a, b, _], _) if edge.is_whole() => {
                let [a, b] = [self.place(a)?, self.place(b)?];
                let clues = self.clues(edge).filter(|_| (b - a).length() > SAME)?;
                clues.places.push((a + b) / 2.0);
                clues.direction.get_or_insert((b - a).unit().left());
            }
            (Kind::Distance, [_, _], _) if edge.is_whole() && !other.is_whole() => {
                let at = self.place(other)?;
                self.clues(edge)?.gaps.push((at, value.abs()));
            }
            (Kind::Tangent, [_, _], Some(Curve::Circle { center, radius })) if edge.is_whole() && other.is_whole() => {
                self.clues(edge)?.gaps.push((center, radius));
            }
            (Kind::Tangent | Kind::Perpendicular, [_, _], Some(curve)) if !other.is_whole() => {
                let at = self.place(other)?;
                let (along, clues) = (curve.direction_at(at), self.clues(edge)?);
                clues.places.push(at);
                clues.direction.get_or_insert(if *kind == Kind::Tangent { along } else { along.left() });
            }
            (Kind::Parallel | Kind::Perpendicular | Kind::Angle, [_, _], Some(Curve::Line { direction, .. })) => {
                let turn = match kind {
                    Kind::Angle if slot == 0 => -value,
                    Kind::Angle => *value,
                    Kind::Perpendicular => std::f64::consts::FRAC_PI_2,
                    _ => 0.0,
                };
                self.clues(edge)?.direction.get_or_insert(direction.rotated(Vec3::Z, turn));
            }
            _ => {}
        }
        Some(())
    }

    fn places_on(&self, edge: Element) -> Vec<Vec3> {
        let ends = [Part::Start, Part::End].into_iter().filter_map(|end| self.place(edge.at(end)));
        ends.chain(self.edges.get(&edge.geometry).into_iter().flat_map(|clues| clues.places.iter().copied())).collect()
    }

    /// The same as [`Self::curve`], if more than its direction is known.
    fn located(&self, edge: Element) -> Option<Curve> {
        self.curve(edge).filter(|_| !is_missing(edge) || !self.places_on(edge).is_empty())
    }

    /// The line or the circle that meets every clue.
    pub fn curve(&self, edge: Element) -> Option<Curve> {
        let clues = match edge.geometry {
            GeometryId::Own(index) => {
                return match self.own[index] {
                    Geometry::Segment([from, to]) => Some(Curve::Line { through: from, direction: (to - from).unit() }),
                    Geometry::Circle { center, radius, .. } => Some(Curve::Circle { center, radius }),
                    _ => None,
                };
            }
            GeometryId::Outside(index) => match Datum::AXES.get(index) {
                Some(axis) => return Some(Curve::Line { through: Vec3::ZERO, direction: axis.shape().axis() }),
                None => self.edges.get(&edge.geometry)?,
            },
        };
        let places = self.places_on(edge);
        let farthest = |gap: &dyn Fn(Vec3) -> f64| {
            places.iter().copied().max_by(|&a, &b| gap(a).total_cmp(&gap(b))).filter(|&place| gap(place) > SAME)
        };
        let first = places.first().copied();
        let chord = first.and_then(|first| Some([first, farthest(&|place| (place - first).length())?]));
        let third = chord.and_then(|[a, b]| Some([a, b, farthest(&|place| (b - a).unit().turn(place - a).abs())?]));
        let mut curves = Vec::new();
        if let Some(center) = self.place(edge.at(Part::Center)) {
            let by_gap =
                clues.gaps.first().map(|&(at, gap)| [-gap, gap].map(|gap| ((at - center).length() + gap).abs()));
            let radii = first
                .map(|at| (at - center).length())
                .into_iter()
                .chain(clues.radius)
                .chain(by_gap.into_iter().flatten());
            curves.extend(radii.filter(|&radius| radius > SAME).map(|radius| Curve::Circle { center, radius }));
        }
        curves.extend(third.map(Curve::through));
        // Two places could lie on an arc too. That is not assumed of three in line, or of a pair that only the edge
        // makes level or upright.
        let is_a_line = |&[a, b]: &[Vec3; 2]| {
            let is_between = |&place: &Vec3| (place - a).length().min((place - b).length()) > SAME;
            let is_level = (b - a).x.abs().min((b - a).y.abs()) < SAME && !clues.has_a_held_chord;
            clues.is_straight || is_level || places.iter().any(is_between)
        };
        let direction = chord.filter(is_a_line).map(|[a, b]| (b - a).unit()).or(clues.direction);
        if let Some(direction) = direction.filter(|_| !clues.is_round) {
            let by_gap = clues.gaps.first().map(|&(at, gap)| [-gap, gap].map(|gap| at + direction.left() * gap));
            let places = first.into_iter().chain(by_gap.into_iter().flatten()).chain([Vec3::ZERO]);
            curves.extend(places.map(|through| Curve::Line { through, direction }));
        }
        curves.into_iter().find(|curve| {
            places.iter().all(|&at| curve.gap(at) <= SAME)
                && clues.gaps.iter().all(|&(at, gap)| (curve.gap(at) - gap).abs() <= SAME)
        })
    }

    /// The coordinates of its points that a constraint depends on, if not both.
    fn only_axis(&self, Record { kind, elements, .. }: &Record) -> Option<usize> {
        match (kind, &elements[..]) {
            (Kind::Vertical | Kind::DistanceX, _) => Some(0),
            (Kind::Horizontal | Kind::DistanceY, _) => Some(1),
            (Kind::PointOnObject, &[_, line]) => match self.curve(line)? {
                Curve::Line { direction, .. } => (0..2).find(|&axis| direction[axis].abs() < SAME),
                Curve::Circle { .. } => None,
            },
            _ => None,
        }
    }

    /// Whether all that the constraint depends on is known.
    pub fn shows(&self, record: &Record) -> bool {
        let is_shown = |&element: &Element| {
            let is_placed = || match self.only_axis(record) {
                Some(axis) => self.coordinate(element, axis).is_some(),
                None => self.place(element).is_some(),
            };
            let needs_its_curve =
                element.is_whole() || matches!(record.kind, Kind::Tangent | Kind::Perpendicular | Kind::Angle);
            (element.is_whole() || record.kind == Kind::Angle || is_placed())
                && (!needs_its_curve || self.curve(element).is_some())
        };
        record.elements.iter().filter(|&&element| is_missing(element)).all(is_shown)
    }
}
