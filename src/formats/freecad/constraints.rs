//! FreeCAD's constraints as ours.

use super::elements::{Built, Ellipse, Import, KEEPS_ITS_WEIGHTS};
use super::geometry::Geometry;
use super::records::{Element, Helper, Kind, Part, Record};
use crate::model::geometry::{Axis, ObjectKind};
use crate::model::sketch::{Across, Constraint, Datum, Measure, ObjectId, Shape, Subject};
use crate::numeric::Vec3;

/// Radians are stored to twelve decimals. Rounding degrees to one part in this makes a right angle special again.
const DEGREE_STEPS: f64 = 1e9;
/// The position of a radius's label, in place of an angle, that leaves it in the middle of the arc.
const UNPLACED: f64 = 10.0;

const SAVE_AGAIN: &str = "Saving the file in FreeCAD 1.0 or later stores its outside geometry, which cures that.";

impl Import<'_> {
    /// Such as "length of an arc", or "tangency on an ellipse".
    fn words(&self, Record { kind, words, elements, .. }: &Record) -> String {
        let mut pieces = elements.iter().filter_map(|&element| self.stored(element));
        let is_unusual =
            |piece: &&Geometry| !matches!(piece, Geometry::Point(_) | Geometry::Segment(_) | Geometry::Circle { .. });
        match (kind, &elements[..]) {
            _ if elements.iter().any(|&element| self.is_missing(element)) => {
                format!("{words} on outside geometry that the file does not store")
            }
            (Kind::Distance, [_]) => format!("length of {}", pieces.next().map_or("an edge", Geometry::noun)),
            _ => pieces.find(is_unusual).map_or(words.to_string(), |piece| format!("{words} on {}", piece.noun())),
        }
    }

    pub fn constraint(&mut self, record: &Record) {
        let is_about_nothing =
            record.elements.iter().any(|&element| matches!(self.built(element), Some(Built::Nothing)));
        match record.kind {
            _ if !record.is_active => return self.draft.losses.pass_over("a constraint that is switched off"),
            Kind::Alignment(Helper::Knot) if is_about_nothing => return,
            // It waits until all else is stated.
            Kind::Block if !is_about_nothing => return,
            _ => {}
        }
        let is_rebuilt = record.elements.iter().any(|&element| self.is_missing(element));
        let place_of = |&element: &Element| {
            self.stored(element)?.place(if element.is_whole() { Part::Start } else { element.part })
        };
        self.near = record.elements.iter().find_map(place_of).unwrap_or_default();
        let translated = match record.kind {
            Kind::Equal if is_rebuilt => self.as_fixed(record),
            _ if self.knows_outside_of(record) => self.translate(record),
            _ => self.as_fixed(record),
        };
        let labelled = translated.map(|all| all.into_iter().map(|one| self.labelled(one, record.label)).collect());
        match (self.draft.state(&record.source, labelled), record.is_driving) {
            (true, _) if is_rebuilt => {
                self.draft.losses.change("outside geometry that the file does not store is rebuilt from the drawing")
            }
            (true, _) => {}
            (false, false) => self.draft.losses.pass_over(&format!("reference {}", self.words(record))),
            (false, true) => {
                self.draft.losses.leave_out(&self.words(record));
                self.draft.losses.advice = self.draft.losses.advice.or(is_rebuilt.then_some(SAVE_AGAIN));
            }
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

    fn line_ends(&mut self, element: Element) -> Option<[ObjectId; 2]> {
        let line = self.curve(element)?;
        if self.is_circle(line) || self.is_missing(element) { None } else { self.ends(element) }
    }

    /// Two points, the ends of a line, or the origin and a point.
    fn pair(&mut self, elements: &[Element]) -> Option<[ObjectId; 2]> {
        match *elements {
            [line] if line.is_whole() => self.line_ends(line),
            [point] => Some([self.place(Element::ORIGIN)?, self.place(point)?]),
            [a, b] => Some([self.place(a)?, self.place(b)?]),
            _ => None,
        }
    }

    fn distance(&mut self, elements: &[Element], measure: Measure) -> Option<Constraint> {
        let (&[first, second], true) = (elements, elements.iter().any(|&element| element.is_whole())) else {
            return Some(Constraint::Distance(self.pair(elements)?, measure));
        };
        let to_rim = [first, second]
            .into_iter()
            .any(|element| element.is_whole() && self.curve(element).is_some_and(|curve| self.is_circle(curve)));
        let [a, b] = [first, second].map(|element| match (element.is_whole(), to_rim) {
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
            // Which way a rebuilt line points is not known.
            [first, second] if self.is_missing(first) || self.is_missing(second) => {
                let lines = [self.curve(first)?, self.curve(second)?];
                (lines, degrees + 180.0 * ((self.draft.sketch.angle(lines) - degrees) / 180.0).round())
            }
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
            [first, second] if first.is_whole() && second.is_whole() => {
                let curves = [self.curve(first)?, self.curve(second)?];
                return Some(vec![self.meeting_anywhere(curves, are_tangent)?]);
            }
            [first, second] if first.is_whole() => (second, first),
            [first, second] => (first, second),
            [from, to, line] if !from.is_whole() && !to.is_whole() && line.is_whole() && !are_tangent => {
                let ends = [self.place(from)?, self.place(to)?];
                return Some(vec![Constraint::Perpendicular([self.draft.span(ends)?, self.curve(line)?])]);
            }
            [first, second, point] => {
                let at = self.point(point)?;
                return Some(vec![self.bearing(first, at)?.aligned(self.bearing(second, at)?, are_tangent)]);
            }
            _ => return None,
        };
        let at = self.point(first)?;
        let joint = if second.is_whole() {
            self.on_curve(at, second)?
        } else {
            vec![Constraint::On([at, self.point(second)?])]
        };
        // An arc from outside is not known to pass through its own ends, so only its radius can say where it is touched.
        let curves = self.curve(first).zip(self.curve(second)).map(<[ObjectId; 2]>::from).filter(|curves| {
            let kinds = curves.map(|curve| self.draft.sketch.kind(curve));
            are_tangent && kinds.contains(&ObjectKind::FreeCircle) && !kinds.contains(&ObjectKind::Circle)
        });
        let direction = match curves {
            Some(curves) => Constraint::Tangent(curves),
            None => self.bearing(first, at)?.aligned(self.bearing(second, at)?, are_tangent),
        };
        Some([joint, vec![direction]].concat())
    }

    fn on_curve(&mut self, point: ObjectId, curve: Element) -> Option<Vec<Constraint>> {
        if let Some(&Built::Ellipse(ellipse)) = self.built(curve) {
            return Some(self.draft.sketch.hold_on_ellipse(ellipse.curve, point));
        }
        if let Some(curve) = self.curve(curve) {
            return Some(vec![Constraint::On([point, curve])]);
        }
        let (tangent, _) = self.on_spline(curve, point)?;
        let tangent = self.draft.span(tangent)?;
        self.draft
            .losses
            .change("a point on a spline is held on the tangent there, which is right only for small moves");
        Some(vec![Constraint::On([point, tangent])])
    }

    fn axis_distance(&mut self, record: &Record, measure: Measure) -> Option<Vec<Constraint>> {
        let axis = if record.kind == Kind::DistanceX { Axis::X } else { Axis::Y };
        let pair @ [from, to] = self.pair(&record.elements)?;
        let distance = Constraint::AxisDistance(Across { pair, axis, to_rim: false }, measure);
        let [start, end] = pair.map(|place| self.draft.sketch.anchor(place));
        let drawn = (end - start)[axis.index()];
        if record.value == 0.0 || record.value * drawn > 0.0 || measure.reference || from == to {
            return Some(vec![distance]);
        }
        self.draft.on_stated_side(distance, to, end + axis.direction() * (record.value - drawn))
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
            (Helper::Pole(index), Built::Spline { poles, .. }) => {
                let circle = self.curve(own)?;
                let pole =
                    index.and_then(|index| poles.get(index).copied()).or_else(|| nearest(self, &poles, circle))?;
                self.weighted.insert(pole);
                self.draft.losses.change(KEEPS_ITS_WEIGHTS);
                Some(vec![Constraint::Concentric([pole, circle])])
            }
            (Helper::Knot, Built::Spline { .. }) => {
                let knot = self.point(own)?;
                let (tangent, at) = self.on_spline(owner, knot)?;
                Some(vec![Constraint::On([knot, self.draft.follower(tangent, at)?])])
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
            (Kind::DistanceX | Kind::DistanceY, _) => return self.axis_distance(record, measure),
            (Kind::Angle, _) => self.angle(record)?,
            (Kind::Radius, &[circle]) => Constraint::Radius(self.curve(circle)?, measure),
            (Kind::Diameter, &[circle]) => Constraint::Diameter(self.curve(circle)?, measure),
            // A pole's circle is its weight, at whatever scale it was shown.
            (Kind::Weight, &[circle]) => {
                let circle = self.curve(circle)?;
                self.draft.sketch.as_drawn(Constraint::Radius(circle, measure))
            }
            (Kind::Equal, &[a, b])
                if let (Some(&Built::Ellipse(a)), Some(&Built::Ellipse(b))) = (self.built(a), self.built(b)) =>
            {
                let tips = [[a.major, b.major], [a.minor, b.minor]];
                return Some(tips.map(|[own, other]| Constraint::EqualLength([a.center, own, b.center, other])).into());
            }
            (Kind::Equal, &[a, b]) => match [self.curve(a)?, self.curve(b)?] {
                circles if self.is_circle(circles[0]) => Constraint::EqualRadius(circles),
                _ => Constraint::EqualLength([self.line_ends(a)?, self.line_ends(b)?].concat().try_into().ok()?),
            },
            (Kind::PointOnObject, &[point, curve]) => {
                let point = self.point(point)?;
                return self.on_curve(point, curve);
            }
            (Kind::Group, _) => return self.group(elements),
            (Kind::Symmetric, &[a, b, line]) if line.is_whole() => {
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
