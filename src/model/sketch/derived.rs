//! Ellipses and splines: curves whose shape is derived from points of the sketch. They have no freedom of their own and
//! no constraint names them, so the engine sees only their points.

use super::{Basis, Constraint, CurveId, Invalid, Nurbs, ObjectId, Sketch, arc_between};
use crate::model::geometry::{Dimension, ObjectKind};
use crate::numeric::Vec3;
use rustc_hash::FxHashSet;
use std::f64::consts::TAU;

/// Each piece of a curve is halved at least so often, since it may cross its chord in the middle, and at most so often.
const FEWEST_HALVINGS: u32 = 2;
const MOST_HALVINGS: u32 = 14;
/// As a share of a curve's size: the finest that it is ever followed.
const FINEST: f64 = 1e-6;

#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    /// The points are its centre and an end of each axis.
    Ellipse,
    /// Those, and its own two ends. It runs the way that leads from the first axis to the second.
    EllipticalArc,
    /// The points are its poles.
    Spline(Basis),
    /// See [`Nurbs::through`].
    InterpolatingSpline { is_closed: bool },
}

#[derive(Clone, Debug, PartialEq)]
pub struct DerivedCurve {
    pub form: Form,
    pub points: Vec<ObjectId>,
    /// Objects that are only there to hold points on it. They are not shown, and go when it does.
    pub hidden: Vec<ObjectId>,
    pub is_construction: bool,
}

/// Appends the places after `from`, up to `to`. Each of those is a share with its place.
fn follow(at: &impl Fn(f64) -> Vec3, [from, to]: [(f64, Vec3); 2], tolerance: f64, depth: u32, path: &mut Vec<Vec3>) {
    let share = from.0.midpoint(to.0);
    let middle = (share, at(share));
    let (chord, offset) = (to.1 - from.1, middle.1 - from.1);
    let along = offset.dot(chord.unit()).clamp(0.0, chord.length());
    // The middle need not be where it strays most, so half the tolerance is kept in hand.
    let is_straight = (offset - chord.unit() * along).length() <= tolerance / 2.0;
    if depth == MOST_HALVINGS || depth >= FEWEST_HALVINGS && is_straight {
        return path.push(to.1);
    }
    for half in [[from, middle], [middle, to]] {
        follow(at, half, tolerance, depth + 1, path);
    }
}

/// The cosine and the sine of an ellipse's parameter in the direction of a place, up to a positive factor.
fn parameter([center, first, second]: [Vec3; 3], place: Vec3) -> Vec3 {
    let [first, second, offset] = [first, second, place].map(|at| at - center);
    Vec3::new(offset.turn(second), first.turn(offset), 0.0).unit() * first.turn(second).signum()
}

/// The place of an ellipse that lies towards another from its centre.
pub fn on_ellipse(frame @ [center, first, second]: [Vec3; 3], towards: Vec3) -> Vec3 {
    let Vec3 { x: cosine, y: sine, .. } = parameter(frame, towards);
    center + (first - center) * cosine + (second - center) * sine
}

impl Form {
    pub fn noun(&self) -> &'static str {
        match self {
            Self::Ellipse => "ellipse",
            Self::EllipticalArc => "elliptical arc",
            Self::Spline(_) | Self::InterpolatingSpline { .. } => "spline",
        }
    }

    pub fn is_spline(&self) -> bool {
        matches!(self, Self::Spline(_) | Self::InterpolatingSpline { .. })
    }

    /// The curve on these places, as a polyline that stays within `tolerance` of it. A closed one ends where it starts.
    pub fn polyline(&self, places: &[Vec3], tolerance: f64) -> Vec<Vec3> {
        let tolerance = tolerance.max(FINEST * extent(places));
        let mut path = Vec::new();
        let mut add = |at: &dyn Fn(f64) -> Vec3| {
            path.extend(path.is_empty().then(|| at(0.0)));
            follow(&at, [0.0, 1.0].map(|share| (share, at(share))), tolerance, 0, &mut path);
        };
        let nurbs = match self {
            Self::Spline(basis) => basis.on(places),
            Self::InterpolatingSpline { is_closed } => Nurbs::through(places, *is_closed),
            Self::Ellipse | Self::EllipticalArc => {
                let frame @ [center, first, second] = [0, 1, 2].map(|slot| places[slot]);
                let ends = places[3..].first_chunk().map(|ends| ends.map(|end| parameter(frame, end)));
                let (start, sweep) =
                    ends.map_or((0.0, TAU), |[from, to]| (from.y.atan2(from.x), arc_between(from, to)));
                add(&|share| {
                    let (sine, cosine) = (start + sweep * share).sin_cos();
                    center + (first - center) * cosine + (second - center) * sine
                });
                return path;
            }
        };
        nurbs.spans().for_each(|span| add(&|share| nurbs.at(span, share)));
        path
    }
}

/// The diagonal of the box around the places.
pub fn extent(places: &[Vec3]) -> f64 {
    Vec3::bounds(places.iter().copied()).map_or(0.0, |(low, high)| (high - low).length())
}

impl DerivedCurve {
    pub fn new(form: Form, points: Vec<ObjectId>) -> Self {
        Self { form, points, hidden: Vec::new(), is_construction: false }
    }

    pub fn ends(&self) -> Option<[ObjectId; 2]> {
        match self.form {
            Form::EllipticalArc => Some([self.points[3], self.points[4]]),
            Form::Spline(Basis { is_closed, .. }) | Form::InterpolatingSpline { is_closed } => {
                (!is_closed).then(|| [self.points[0], self.points[self.points.len() - 1]])
            }
            Form::Ellipse => None,
        }
    }

    /// The same curve on the points that `replace` gives, if it gives one for each.
    pub fn carried_over(&self, replace: impl Fn(ObjectId) -> Option<ObjectId>) -> Option<Self> {
        Some(Self {
            points: self.points.iter().map(|&point| replace(point)).collect::<Option<_>>()?,
            hidden: self.hidden.iter().filter_map(|&id| replace(id)).collect(),
            ..self.clone()
        })
    }

    /// The ends of the lines that it may have been given: an ellipse's half axes, or a spline's first and last legs.
    pub fn helper_lines(&self) -> [[ObjectId; 2]; 2] {
        let points = &self.points;
        let second = if self.form.is_spline() { [points.len() - 2, points.len() - 1] } else { [0, 2] };
        [[0, 1], second].map(|slots| slots.map(|slot| points[slot]))
    }

    pub fn places(&self, sketch: &Sketch) -> Vec<Vec3> {
        self.points.iter().map(|&point| sketch.anchor(point)).collect()
    }

    /// Square to it at its first or its second end. It is zero for a spline whose leg there has no length.
    pub fn normal_at_end(&self, sketch: &Sketch, end: usize) -> Vec3 {
        if self.form.is_spline() {
            let [from, to] = self.helper_lines()[end].map(|pole| sketch.anchor(pole));
            return (to - from).unit().left();
        }
        let frame @ [center, first, second] = [0, 1, 2].map(|slot| sketch.anchor(self.points[slot]));
        let Vec3 { x: cosine, y: sine, .. } = parameter(frame, sketch.anchor(self.points[3 + end]));
        ((second - center) * cosine - (first - center) * sine).unit().left()
    }

    pub fn polyline(&self, sketch: &Sketch, tolerance: f64) -> Vec<Vec3> {
        self.form.polyline(&self.places(sketch), tolerance)
    }
}

impl Sketch {
    pub(crate) fn check_curve(&self, DerivedCurve { form, points, .. }: &DerivedCurve) -> Result<(), Invalid> {
        if let Some(&other) = points.iter().find(|&&id| self.kind(id) != ObjectKind::Point) {
            return Err(Invalid(format!("\"{}\" is not a point", self.name(other))));
        }
        let least = match form {
            Form::Spline(basis) => return basis.check(points.len()),
            Form::InterpolatingSpline { is_closed } => 4 - usize::from(*is_closed),
            Form::Ellipse | Form::EllipticalArc if self.dimension == Dimension::Three => {
                return Err(Invalid("an ellipse needs a 2D sketch".into()));
            }
            Form::Ellipse | Form::EllipticalArc if (1..3).any(|slot| points[..slot].contains(&points[slot])) => {
                return Err(Invalid("an ellipse needs three different points for its centre and its axes".into()));
            }
            Form::Ellipse | Form::EllipticalArc => return Ok(()),
        };
        match points.len() {
            count if count < least => Err(Invalid(format!("this spline needs at least {least} points, not {count}"))),
            _ => Ok(()),
        }
    }

    /// Removes curves with their hidden objects, and with those of their construction points that nothing else needs.
    pub(crate) fn remove_curves(&mut self, ids: &[CurveId]) {
        let gone = Vec::from_iter(ids.iter().filter_map(|&id| self.curves.get(id)).cloned());
        if gone.is_empty() {
            return;
        }
        self.curves.retain(|id, _| !ids.contains(&id));
        let mut own: FxHashSet<ObjectId> =
            gone.iter().flat_map(|curve| curve.points.iter().chain(&curve.hidden)).copied().collect();
        let is_own_line = |&(id, ends): &(ObjectId, [ObjectId; 2])| {
            self.is_construction(id) && gone.iter().any(|curve| curve.helper_lines().contains(&ends))
        };
        own.extend(self.curves_with_ends().filter(is_own_line).map(|(id, _)| id));
        let datums = self.datums();
        let is_anothers = |id: &ObjectId| !own.contains(id) && !datums.contains(id);
        let of_edges = self.curves_with_ends().filter(|(id, _)| is_anothers(id)).flat_map(|(_, ends)| ends);
        let of_curves = self.curves.iter().flat_map(|curve| &curve.points).copied();
        // A tangency ties the curve's own line to another, and is no reason to keep that line's points.
        let shared = self.constraints.iter().map(Constraint::objects).filter(|objects| objects.iter().any(is_anothers));
        let needed: FxHashSet<ObjectId> =
            of_edges.chain(of_curves).chain(shared.flatten()).chain(datums.iter().copied()).collect();
        let spare =
            gone.iter().flat_map(|curve| &curve.points).filter(|&id| self.is_construction(*id) && !needed.contains(id));
        let objects = Vec::from_iter(spare.chain(gone.iter().flat_map(|curve| &curve.hidden)).copied());
        self.remove(&objects, &[]);
    }

    /// The objects that are not shown.
    pub(crate) fn hidden(&self) -> impl Iterator<Item = ObjectId> {
        self.curves.iter().flat_map(|curve| &curve.hidden).copied()
    }

    /// What makes a line or a circle run on smoothly from an end of a curve, and any helpers that this takes. `None` for
    /// a copy of an elliptical arc, which has nothing to find its normal by.
    pub(crate) fn tangency_at(&mut self, curve: CurveId, end: usize, other: ObjectId) -> Option<Constraint> {
        self.bearing_at(curve, end).map(|bearing| self.tangency_with(bearing, other))
    }

    pub(crate) fn tangency_with(&mut self, bearing: Bearing, other: ObjectId) -> Constraint {
        match (self.kind(other).is_circle(), bearing.is_normal) {
            (false, _) => bearing.aligned(Bearing::along(other), true),
            (true, false) => Constraint::Tangent([other, bearing.line]),
            (true, true) => Constraint::On([self.as_point(other), bearing.line]),
        }
    }

    /// The same between two of these curves, each at its first or its second end.
    pub(crate) fn tangency_of_curves(&mut self, ends: [(CurveId, usize); 2]) -> Option<Constraint> {
        let [first, second] = ends.map(|(curve, end)| self.bearing_at(curve, end));
        Some(first?.aligned(second?, true))
    }

    /// Which way a curve runs at its first or its second end. A spline runs along the first leg of its polygon.
    pub(crate) fn bearing_at(&mut self, curve: CurveId, end: usize) -> Option<Bearing> {
        let point = self.curves[curve].ends()?[end];
        if !self.curves[curve].form.is_spline() {
            return self.normal_of_ellipse(curve, point).map(|line| Bearing { line, is_normal: true });
        }
        let points = &self.curves[curve].points;
        let leg = *if end == 0 { points.first_chunk() } else { points.last_chunk() }?;
        (self.distance(leg) > 0.0).then(|| Bearing::along(self.span(leg)))
    }
}

/// Which way a curve runs at a point.
#[derive(Clone, Copy)]
pub struct Bearing {
    pub line: ObjectId,
    /// The line is square to the curve, as a radius is.
    pub is_normal: bool,
}

impl Bearing {
    pub fn along(line: ObjectId) -> Self {
        Self { line, is_normal: false }
    }

    /// That the two curves run the same way, or else square to each other.
    pub fn aligned(self, other: Self, are_tangent: bool) -> Constraint {
        let lines = [self.line, other.line];
        if (self.is_normal == other.is_normal) == are_tangent {
            Constraint::Parallel(lines)
        } else {
            Constraint::Perpendicular(lines)
        }
    }
}
