//! FreeCAD's constraints as ours.

use super::elements::{Built, Ellipse, Import, ORIGIN};
use super::records::{Element, Helper, Kind, Part, Record};
use crate::model::geometry::{Axis, ObjectKind};
use crate::model::sketch::{Across, Constraint, Datum, Measure, ObjectId, Shape, Subject};
use crate::numeric::Vec3;

/// Radians are stored to twelve decimals. Rounding degrees to one part in this makes a right angle special again.
const DEGREE_STEPS: f64 = 1e9;
/// The position of a radius's label, in place of an angle, that leaves it in the middle of the arc.
const UNPLACED: f64 = 10.0;

fn is_whole(element: Element) -> bool {
    element.part == Part::Whole
}

impl Import {
    pub fn constraint(&mut self, record: &Record) {
        let is_about =
            |is_it: fn(&Built) -> bool| record.elements.iter().any(|&element| self.built(element).is_some_and(is_it));
        let is_about_nothing = is_about(|built| matches!(built, Built::Nothing));
        let whose = if !record.elements.iter().all(|&element| self.is_stored(element)) {
            " on outside geometry that the file does not store"
        } else if is_about_nothing || is_about(|built| matches!(built, Built::Ellipse(_) | Built::Spline { .. })) {
            " on a conic or a spline"
        } else {
            ""
        };
        match record.kind {
            _ if !record.is_active => return self.draft.losses.pass_over("a constraint that is switched off"),
            Kind::Alignment(Helper::Knot) if is_about_nothing => return,
            // It waits until all else is stated.
            Kind::Block if !is_about_nothing => return,
            _ => {}
        }
        let translated =
            self.translate(record).map(|all| all.into_iter().map(|one| self.labelled(one, record.label)).collect());
        match (self.draft.state(&record.source, translated), record.is_driving) {
            (true, _) => {}
            (false, false) => self.draft.losses.pass_over(&format!("reference {}{whose}", record.words)),
            (false, true) => self.draft.losses.leave_out(&format!("{}{whose}", record.words)),
        }
    }

    fn labelled(&self, mut constraint: Constraint, [aside, along]: [f64; 2]) -> Constraint {
        let sketch = &self.draft.sketch;
        let Some(gauge) = constraint.gauge().filter(|_| sketch.check_constraint(&constraint).is_ok()) else {
            return constraint;
        };
        let label = match (gauge.subject, sketch.measured_ends(gauge.subject)) {
            (Subject::Radius(circle) | Subject::Diameter(circle), _) => {
                let outward = if along == UNPLACED || along == 0.0 {
                    sketch.sweep(circle).at(0.5).unit()
                } else {
                    Vec3::X.rotated(Vec3::Z, along)
                };
                outward * (sketch.shape(circle).radius() + aside)
            }
            (_, Some([from, to])) => {
                let span = constraint.axis().map_or(to - from, |axis| axis.direction() * (to - from)[axis.index()]);
                (to - from - span) / 2.0 + span.unit().left() * aside + span.unit() * along
            }
            (_, None) => Vec3::ZERO,
        };
        if let Some(measure) = constraint.measure_mut() {
            measure.label = Some(label);
        }
        constraint
    }

    fn is_circle(&self, id: ObjectId) -> bool {
        self.draft.sketch.kind(id).is_circle()
    }

    fn line_ends(&mut self, element: Element) -> Option<[ObjectId; 2]> {
        let line = self.curve(element)?;
        if self.is_circle(line) { None } else { self.ends(element) }
    }

    /// Two points, the ends of a line, or the origin and a point.
    fn pair(&mut self, elements: &[Element]) -> Option<[ObjectId; 2]> {
        match *elements {
            [line] if is_whole(line) => self.line_ends(line),
            [point] => Some([self.place(ORIGIN)?, self.place(point)?]),
            [a, b] => Some([self.place(a)?, self.place(b)?]),
            _ => None,
        }
    }

    fn distance(&mut self, elements: &[Element], measure: Measure) -> Option<Constraint> {
        let (&[first, second], true) = (elements, elements.iter().any(|&element| is_whole(element))) else {
            return Some(Constraint::Distance(self.pair(elements)?, measure));
        };
        let to_rim = [first, second]
            .into_iter()
            .any(|element| is_whole(element) && self.curve(element).is_some_and(|curve| self.is_circle(curve)));
        let [a, b] = [first, second].map(|element| match (is_whole(element), to_rim) {
            (true, _) => self.curve(element),
            (false, true) => self.point(element),
            (false, false) => self.place(element),
        });
        Some(if to_rim { Constraint::RimDistance([a?, b?], measure) } else { Constraint::Distance([a?, b?], measure) })
    }

    fn angle(&mut self, record: &Record) -> Option<Constraint> {
        let degrees = (record.value.to_degrees() * DEGREE_STEPS).round() / DEGREE_STEPS;
        let (lines, value) = match record.elements[..] {
            [only] => match self.curve(only)? {
                arc if self.is_circle(arc) => {
                    let [from, to] = self.ends(only)?.map(|end| self.draft.span([arc, end]));
                    ([from?, to?], degrees)
                }
                line => ([self.draft.sketch.datum(Datum::XAxis), line], degrees),
            },
            // A line that is named by its end is taken from there.
            [first, second] => (
                [self.curve(first)?, self.curve(second)?],
                degrees + if (first.part == Part::End) == (second.part == Part::End) { 0.0 } else { 180.0 },
            ),
            [first, second, point] => {
                let at = self.point(point)?;
                let lines = [self.bearing(first, at)?.line, self.bearing(second, at)?.line];
                // A radius is a right angle from its curve, to the side that is drawn.
                (lines, degrees + 90.0 * ((self.draft.sketch.angle(lines) - degrees) / 90.0).round())
            }
            _ => return None,
        };
        Some(Constraint::Angle(
            lines,
            Measure { reference: !record.is_driving, ..Measure::driving(value.rem_euclid(360.0)) },
        ))
    }

    /// Whole curves that touch, or cross at a right angle.
    fn meeting_anywhere(&mut self, [a, b]: [ObjectId; 2], are_tangent: bool) -> Option<Constraint> {
        Some(match (self.is_circle(a), self.is_circle(b), are_tangent) {
            (false, false, true) => Constraint::On([a, b]),
            (_, _, true) => Constraint::Tangent([a, b]),
            (false, false, false) => Constraint::Perpendicular([a, b]),
            (true, false, false) => Constraint::On([self.draft.as_point(a)?, b]),
            (false, true, false) => Constraint::On([self.draft.as_point(b)?, a]),
            (true, true, false) => {
                // The radii to a crossing are square.
                let [from, to] = [a, b].map(|circle| self.draft.sketch.shape(circle));
                let span = (to.anchor() - from.anchor()).unit();
                let at = from.anchor() + span.rotated(Vec3::Z, to.radius().atan2(from.radius())) * from.radius();
                let crossing = self
                    .draft
                    .helper(Shape::Point { at }, |point| [a, b].map(|circle| Constraint::On([point, circle])))?;
                self.draft.radius_to(a, crossing)?.aligned(self.draft.radius_to(b, crossing)?, false)
            }
        })
    }

    /// A tangency or a right angle. At an end, it also joins the curves there.
    fn meeting(&mut self, elements: &[Element], are_tangent: bool) -> Option<Vec<Constraint>> {
        let (first, second) = match *elements {
            [first, second] if is_whole(first) && is_whole(second) => {
                let curves = [self.curve(first)?, self.curve(second)?];
                return Some(vec![self.meeting_anywhere(curves, are_tangent)?]);
            }
            [first, second] if is_whole(first) => (second, first),
            [first, second] => (first, second),
            [first, second, point] => {
                let at = self.point(point)?;
                return Some(vec![self.bearing(first, at)?.aligned(self.bearing(second, at)?, are_tangent)]);
            }
            _ => return None,
        };
        let at = self.point(first)?;
        let other = if is_whole(second) { self.curve(second)? } else { self.point(second)? };
        // An arc from outside is not known to pass through its own ends, so only its radius can say where it is touched.
        let curves = self.curve(first).zip(self.curve(second)).map(<[ObjectId; 2]>::from).filter(|curves| {
            let kinds = curves.map(|curve| self.draft.sketch.kind(curve));
            are_tangent && kinds.contains(&ObjectKind::FreeCircle) && !kinds.contains(&ObjectKind::Circle)
        });
        let direction = match curves {
            Some(curves) => Constraint::Tangent(curves),
            None => self.bearing(first, at)?.aligned(self.bearing(second, at)?, are_tangent),
        };
        Some(vec![Constraint::On([at, other]), direction])
    }

    fn alignment(&mut self, helper: Helper, own: Element, owner: Element) -> Option<Vec<Constraint>> {
        let nearest = |import: &Self, among: &[ObjectId], to: ObjectId| {
            let apart = |&id: &ObjectId| import.draft.sketch.distance([id, to]);
            among.iter().copied().min_by(|a, b| apart(a).total_cmp(&apart(b)))
        };
        match (helper, self.built(owner)?.clone()) {
            (Helper::MajorAxis, Built::Ellipse(Ellipse { center, major: tip, .. }))
            | (Helper::MinorAxis, Built::Ellipse(Ellipse { center, minor: tip, .. })) => {
                let [from, to] = self.line_ends(own)?;
                Some(vec![
                    Constraint::On([nearest(self, &[from, to], tip)?, tip]),
                    Constraint::Midpoint([center, from, to]),
                ])
            }
            (Helper::Focus, Built::Ellipse(Ellipse { center, major, minor, .. })) => {
                let focus = self.point(own)?;
                Some(vec![
                    Constraint::On([focus, self.draft.span([center, major])?]),
                    Constraint::EqualLength([focus, minor, center, major]),
                ])
            }
            (Helper::Pole, Built::Spline { poles, .. }) => {
                let circle = self.curve(own)?;
                self.draft.losses.change("a spline keeps its weights, whatever becomes of the circles at its poles");
                Some(vec![Constraint::Concentric([nearest(self, &poles, circle)?, circle])])
            }
            _ => None,
        }
    }

    fn translate(&mut self, record: &Record) -> Option<Vec<Constraint>> {
        let measure = Measure { reference: !record.is_driving, ..Measure::driving(record.value.abs()) };
        let elements = &record.elements[..];
        Some(vec![match (record.kind, elements) {
            (Kind::Coincident, [_, _]) => {
                let pair = self.pair(elements)?;
                self.draft.joined(pair)
            }
            (Kind::Horizontal, &[line]) => Constraint::Horizontal(self.curve(line)?),
            (Kind::Vertical, &[line]) => Constraint::Vertical(self.curve(line)?),
            (Kind::Horizontal, _) => Constraint::Same(Axis::Y, self.pair(elements)?),
            (Kind::Vertical, _) => Constraint::Same(Axis::X, self.pair(elements)?),
            (Kind::Parallel, &[a, b]) => Constraint::Parallel([self.curve(a)?, self.curve(b)?]),
            (Kind::Tangent | Kind::Perpendicular, _) => return self.meeting(elements, record.kind == Kind::Tangent),
            (Kind::Distance, _) => self.distance(elements, measure)?,
            (Kind::DistanceX | Kind::DistanceY, _) => {
                let axis = if record.kind == Kind::DistanceX { Axis::X } else { Axis::Y };
                Constraint::AxisDistance(Across { pair: self.pair(elements)?, axis, to_rim: false }, measure)
            }
            (Kind::Angle, _) => self.angle(record)?,
            (Kind::Radius, &[circle]) => Constraint::Radius(self.curve(circle)?, measure),
            (Kind::Diameter, &[circle]) => Constraint::Diameter(self.curve(circle)?, measure),
            // A pole's circle is its weight, at whatever scale it was shown.
            (Kind::Weight, &[circle]) => {
                let circle = self.curve(circle)?;
                self.draft.sketch.as_drawn(Constraint::Radius(circle, measure))
            }
            (Kind::Equal, &[a, b]) => match [self.curve(a)?, self.curve(b)?] {
                circles if self.is_circle(circles[0]) => Constraint::EqualRadius(circles),
                _ => Constraint::EqualLength([self.line_ends(a)?, self.line_ends(b)?].concat().try_into().ok()?),
            },
            (Kind::PointOnObject, &[point, curve]) => {
                if let Some(&Built::Ellipse(ellipse)) = self.built(curve) {
                    let point = self.point(point)?;
                    return Some(self.draft.sketch.hold_on_ellipse(ellipse.curve, point));
                }
                let curve = self.curve(curve)?;
                Constraint::On([self.point(point)?, curve])
            }
            (Kind::Symmetric, &[a, b, line]) if is_whole(line) => {
                Constraint::Symmetric([self.place(a)?, self.place(b)?, self.curve(line)?])
            }
            (Kind::Symmetric, &[a, b, middle]) => {
                Constraint::Midpoint([self.point(middle)?, self.point(a)?, self.point(b)?])
            }
            (Kind::Alignment(helper), &[own, owner]) => return self.alignment(helper, own, owner),
            _ => return None,
        }])
    }
}
