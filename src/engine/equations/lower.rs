//! From constraints to relations. Special values become what they amount to, and sides are read from the drawing.

use super::{Node, Relation, Scope, System};
use crate::model::geometry::{Dimension, ObjectKind, Pose};
use crate::model::law::{AngleMatch, Contact, Law};
use crate::model::sketch::{Across, Constraint, ConstraintId, ObjectId, PointsOn, Sketch};
use crate::numeric::{Rational, Vec3};
use std::cell::OnceCell;
use std::f64::consts::FRAC_PI_2;

/// Equal angles are taken another way than stated if they are drawn within this many radians of it, and this many
/// times nearer to it.
const CLEARLY_DRAWN: f64 = 0.35;
const CLEARLY_NEARER: f64 = 4.0;
/// Curves with a gap of less than this share of the radius are drawn as touching.
const TOUCHING: f64 = 1e-3;

/// Says whether two 3D lines are measured as parallel.
type Parallel<'a> = &'a dyn Fn([ObjectId; 2]) -> bool;

impl Scope {
    pub fn lower(&self, sketch: &Sketch, parallel: Parallel) -> System {
        let node = &|id| self.node(id);
        let mut lowering = Lowering::new(sketch, parallel, node, self.points_on());
        lowering.relations.reserve(self.constraints.len());
        for &curve in &self.objects {
            for (slot, end) in sketch.ends(curve).into_iter().flatten().enumerate() {
                lowering.add(&Constraint::On([end, curve]), ConstraintId::of_end(curve, slot));
            }
        }
        for (id, constraint) in self.stated(sketch) {
            lowering.add(constraint, id);
        }
        let mut system = System::of_objects(sketch, &self.objects);
        system.relations = lowering.relations;
        system.state_plain_contacts();
        if self.stated(sketch).any(|(_, constraint)| constraint.is_stated_angle()) {
            system.follow_stated_angles(|relation| {
                sketch.constraints.get(relation.constraint).is_some_and(Constraint::is_stated_angle)
            });
        }
        system
    }
}

/// The relations of a constraint that is not in the sketch yet, in the nodes of the whole sketch's system.
pub fn lower_constraint(
    sketch: &Sketch,
    constraint: &Constraint,
    id: ConstraintId,
    parallel: Parallel,
) -> Vec<Relation> {
    lower_constraints(sketch, [(id, *constraint)], parallel)
}

pub fn lower_constraints(
    sketch: &Sketch,
    constraints: impl IntoIterator<Item = (ConstraintId, Constraint)>,
    parallel: Parallel,
) -> Vec<Relation> {
    let node = &|id| Node::at(sketch.objects.find_position(id).unwrap_or(sketch.objects.len()));
    let points_on = OnceCell::new();
    let mut lowering = Lowering::new(sketch, parallel, node, &points_on);
    constraints.into_iter().for_each(|(id, constraint)| lowering.add(&constraint, id));
    lowering.relations
}

struct Lowering<'a> {
    sketch: &'a Sketch,
    parallel: Parallel<'a>,
    node: &'a dyn Fn(ObjectId) -> Node,
    points_on: &'a OnceCell<PointsOn>,
    id: ConstraintId,
    relations: Vec<Relation>,
}

impl<'a> Lowering<'a> {
    fn new(
        sketch: &'a Sketch,
        parallel: Parallel<'a>,
        node: &'a dyn Fn(ObjectId) -> Node,
        points_on: &'a OnceCell<PointsOn>,
    ) -> Self {
        Self { sketch, parallel, node, points_on, id: ConstraintId::UNLISTED, relations: Vec::new() }
    }

    fn push(&mut self, law: Law, operands: &[ObjectId]) {
        let nodes = [0, 1, 2, 3].map(|slot| operands.get(slot).map(|&id| (self.node)(id)).unwrap_or_default());
        self.relations.push(Relation::new(law, &nodes[..operands.len()], self.id));
    }

    /// The simpler object first.
    fn ordered(&self, [a, b]: [ObjectId; 2]) -> [ObjectId; 2] {
        if (self.sketch.kind(a), a) <= (self.sketch.kind(b), b) { [a, b] } else { [b, a] }
    }

    fn is_flat(&self, id: ObjectId) -> bool {
        matches!(
            (self.sketch.kind(id), self.sketch.dimension),
            (ObjectKind::Line, Dimension::Two) | (ObjectKind::Plane, _)
        )
    }

    /// Whether one axis is a direction and the other a normal. In 3D the ground's axis is a normal.
    fn is_mixed(&self, pair: [ObjectId; 2]) -> bool {
        let [a, b] = pair.map(|id| self.sketch.kind(id) == ObjectKind::Line);
        self.sketch.dimension == Dimension::Three && a != b
    }

    fn add(&mut self, constraint: &Constraint, id: ConstraintId) {
        self.id = id;
        let ground = ObjectId::GROUND;
        match *constraint {
            _ if constraint.is_reference() => {}
            Constraint::Distance(pair, measure) => self.distance(self.ordered(pair), measure.value),
            Constraint::Angle(pair, measure) => self.angle(pair, measure.value),
            Constraint::On(pair) => match self.ordered(pair) {
                [point, circle] if self.sketch.kind(circle).is_circle() => {
                    self.push(Law::OnCircle, &[point, circle]);
                }
                pair => self.incidence(pair),
            },
            Constraint::Parallel(pair) => self.align(pair, true),
            Constraint::Perpendicular(pair) => self.align(pair, false),
            Constraint::Horizontal(id) => self.align([id, ground], true),
            Constraint::Vertical(id) => self.align([id, ground], false),
            Constraint::Tangent(pair) => self.tangency(self.ordered(pair)),
            Constraint::Concentric(pair) => self.push(Law::Coincide, &pair),
            Constraint::EqualLength(ends) => self.push(Law::EqualLength, &ends),
            Constraint::Midpoint(points) => self.push(Law::Midpoint, &points),
            Constraint::Radius(circle, measure) => self.push(Law::Radius(measure.value), &[circle; 2]),
            Constraint::Diameter(circle, measure) => self.push(Law::Radius(measure.value / 2.0), &[circle; 2]),
            Constraint::EqualRadius(pair) => self.push(Law::EqualRadius, &pair),
            Constraint::Same(axis, pair) => self.offset(Across { pair, axis, to_rim: false }, 0.0),
            Constraint::AxisDistance(across, measure) => self.offset(across, measure.value),
            Constraint::RimDistance(pair, measure) => self.rim_distance(self.ordered(pair), measure.value),
            Constraint::Symmetric(operands) => self.push(Law::Mirrored, &operands),
            Constraint::EqualAngle(lines) => self.push(Law::EqualAngle(self.angle_match(lines)), &lines),
            Constraint::LengthRatio(ends, measure) => self.push(Law::LengthRatio(measure.value), &ends),
            Constraint::Shifted(places, times) => self.push(Law::Shifted(times), &places),
            Constraint::Turned(places, degrees) => self.push(Law::Turned(Rational::near(degrees / 360.0)), &places),
            Constraint::EqualOffset(pairs) => self.equal_offset(pairs),
            Constraint::Fixed(id) => self.push(Law::Fixed, &[id, ground]),
        }
    }

    /// Makes two objects parallel or perpendicular by the smaller turn.
    fn align(&mut self, pair: [ObjectId; 2], parallel: bool) {
        let [a, b] = pair.map(|id| self.sketch.pose(id).axis);
        let law = if parallel != self.is_mixed(pair) {
            Law::Parallel { opposed: a.dot(b) < 0.0 }
        } else {
            Law::Perpendicular { clockwise: a.turn(b) < 0.0 }
        };
        self.push(law, &pair);
    }

    fn incidence(&mut self, [a, b]: [ObjectId; 2]) {
        if self.sketch.kind(a).has_axis() {
            self.align([a, b], true);
        }
        self.push(Law::point_in(self.sketch.kind(b), self.sketch.dimension), &[a, b]);
    }

    /// Whether the drawing is on the side where a signed distance is negative.
    fn is_drawn_negative(&self, law: Law, pair: [ObjectId; 2]) -> bool {
        law.measure(self.sketch.dimension, &pair.map(|id| self.sketch.pose(id))) < 0.0
    }

    /// The middle of a line's or plane's points, and how far they spread.
    fn drawn_stretch(&self, id: ObjectId) -> Option<(Vec3, f64)> {
        let points = &self.points_on.get_or_init(|| self.sketch.points_on())[id];
        let (low, high) = Vec3::bounds(points.iter().map(|&point| self.sketch.anchor(point)))?;
        Some(((low + high) / 2.0, (high - low).length()))
    }

    /// Which of two objects is measured from the other, and the place on it where its side is read.
    ///
    /// Lines that are not parallel yet are on both sides of each other. What people see is on which side of the longer
    /// segment the shorter one lies, so neither the order of the two nor a `through` point may count.
    fn measured_first(&self, [a, b]: [ObjectId; 2]) -> ([ObjectId; 2], Vec3) {
        if !self.sketch.kind(a).has_axis() {
            return ([a, b], self.sketch.anchor(a));
        }
        let [first, second] =
            [a, b].map(|id| self.drawn_stretch(id).unwrap_or((self.sketch.anchor(id), f64::INFINITY)));
        let order = |(middle, spread): (Vec3, f64)| (spread, middle.array());
        match (order(first) <= order(second), self.sketch.kind(a) == self.sketch.kind(b)) {
            (false, true) => ([b, a], second.0),
            (false, false) if first.1.is_infinite() && second.1.is_finite() => {
                ([a, b], self.sketch.shape(a).foot(second.0))
            }
            (true, _) | (false, false) => ([a, b], first.0),
        }
    }

    fn distance(&mut self, [a, b]: [ObjectId; 2], value: f64) {
        let is_skew = self.sketch.kind(a) == ObjectKind::Line && !self.is_flat(b) && !(self.parallel)([a, b]);
        match (is_skew, value == 0.0) {
            (true, true) => self.push(Law::LinesMeet, &[a, b]),
            (false, true) => self.incidence([a, b]),
            (true, false) => {
                let is_negative = self.is_drawn_negative(Law::SkewDistance(0.0), [a, b]);
                self.push(Law::SkewDistance(if is_negative { -value } else { value }), &[a, b]);
            }
            (false, false) => {
                let ([from, to], place) = self.measured_first([a, b]);
                let law = Law::point_off(self.sketch.kind(to), self.sketch.dimension);
                let poses = || [Pose { anchor: place, ..Pose::ZERO }, self.sketch.pose(to)];
                let is_negative = self.is_flat(to) && law.measure(self.sketch.dimension, &poses()) < 0.0;
                self.push(law.with_value(if is_negative { -value } else { value }), &[from, to]);
            }
        }
    }

    fn angle(&mut self, pair: [ObjectId; 2], degrees: f64) {
        let degrees = degrees.rem_euclid(360.0);
        let special = degrees % 90.0 == 0.0;
        if self.is_mixed(pair) {
            let facing = self.sketch.pose(pair[0]).axis.dot(self.sketch.pose(pair[1]).axis) >= 0.0;
            let between_axes = FRAC_PI_2 - if facing { degrees } else { -degrees }.to_radians();
            return if special { self.align(pair, degrees == 0.0) } else { self.push(Law::Angle(between_axes), &pair) };
        }
        if !special {
            return self.push(Law::Angle(degrees.to_radians()), &pair);
        }
        let law = if degrees % 180.0 == 0.0 {
            Law::Parallel { opposed: degrees == 180.0 }
        } else {
            Law::Perpendicular { clockwise: degrees == 270.0 }
        };
        self.push(law, &pair);
    }

    /// How far, in radians, the curves would touch from what is drawn of them, if they met this law as they lie.
    fn misses_arcs(&self, law: Law, [circle, other]: [ObjectId; 2]) -> f64 {
        let [first, second] = [circle, other].map(|id| self.sketch.pose(id));
        let between = second.anchor - first.anchor;
        let spokes = if let Law::TangentToLine { on_left } = law {
            [if on_left { -second.axis.left() } else { second.axis.left() }, Vec3::ZERO]
        } else {
            let inside = |contact| law == Law::TangentCircles(contact);
            [
                if inside(Contact::FirstInside) { -between } else { between },
                if inside(Contact::SecondInside) { between } else { -between },
            ]
        };
        let arcs = [circle, other].into_iter().zip(spokes).filter(|&(id, _)| self.sketch.kind(id).is_circle());
        arcs.map(|(id, spoke)| self.sketch.sweep(id).misses(spoke)).sum()
    }

    /// On the side that is drawn, unless they do not touch yet, and only another side has them touch where they are drawn.
    fn tangency(&mut self, pair: [ObjectId; 2]) {
        let [first, second] = pair.map(|id| self.sketch.shape(id).radius());
        let (drawn, other) = if self.is_flat(pair[1]) {
            let on_left = !self.is_drawn_negative(Law::FlatDistance(0.0), pair);
            (Law::TangentToLine { on_left }, Law::TangentToLine { on_left: !on_left })
        } else {
            let apart = self.sketch.distance(pair);
            let inside = if first < second { Contact::FirstInside } else { Contact::SecondInside };
            // Equal circles can touch from inside only by being one, as two arcs are that continue each other.
            let drawn = if apart < TOUCHING * first { inside } else { self.sketch.contact(pair, apart) };
            let other = if drawn == Contact::Outside && first != second { inside } else { Contact::Outside };
            (Law::TangentCircles(drawn), Law::TangentCircles(other))
        };
        let gap = drawn.measure(self.sketch.dimension, &pair.map(|id| self.sketch.pose(id)));
        let is_new = gap.abs() > TOUCHING * first;
        let changes_side = is_new && self.misses_arcs(drawn, pair) > self.misses_arcs(other, pair) + CLEARLY_DRAWN;
        self.push(if changes_side { other } else { drawn }, &pair);
    }

    fn offset(&mut self, across: Across, value: f64) {
        let (offset, drawn) = self.sketch.offset(across);
        let law = if value == 0.0 { Law::Flush(offset) } else { Law::AxisDistance(offset, value.copysign(drawn)) };
        self.push(law, &[across.pair[0], across.pair[1], ObjectId::GROUND]);
    }

    fn rim_distance(&mut self, pair: [ObjectId; 2], value: f64) {
        if value != 0.0 {
            let (law, drawn) = self.sketch.clearance(pair);
            self.push(law.with_value(value.copysign(drawn)), &pair);
        } else if self.sketch.kind(pair[0]) == ObjectKind::Point {
            self.push(Law::OnCircle, &pair);
        } else {
            self.tangency(pair);
        }
    }

    /// Each gap stays on the side that it is drawn on.
    fn equal_offset(&mut self, pairs: [ObjectId; 4]) {
        let are_round = [0, 2].map(|slot| self.sketch.kind(pairs[slot]).is_circle());
        let [alike, opposed] = [false, true].map(|opposed| Law::EqualOffset { are_round, opposed });
        let miss = |law: Law| law.measure(self.sketch.dimension, &pairs.map(|id| self.sketch.pose(id))).abs();
        self.push(if miss(opposed) < miss(alike) { opposed } else { alike }, &pairs);
    }

    /// The angles are equal as they are stated, unless the drawing is clearly of their mirror images or supplements.
    fn angle_match(&self, lines: [ObjectId; 4]) -> AngleMatch {
        let poses = lines.map(|id| self.sketch.pose(id));
        let miss = |angle_match: AngleMatch| Law::EqualAngle(angle_match).measure(self.sketch.dimension, &poses).abs();
        let nearest = |options: &[AngleMatch]| {
            options.iter().copied().min_by(|&a, &b| miss(a).total_cmp(&miss(b))).unwrap_or_default()
        };
        // A plane's axis is its normal, so an angle to a line is a right angle away from the one between their axes.
        let [first, second] = [0, 2].map(|slot| self.is_mixed([lines[slot], lines[slot + 1]]));
        let least = u8::from(first != second);
        let options = [(false, 0), (true, 2), (true, 0), (false, 2)]
            .map(|(is_mirrored, more)| AngleMatch { is_mirrored, quarters: least + more });
        let drawn = nearest(&options);
        let is_clear = miss(drawn) < CLEARLY_DRAWN && CLEARLY_NEARER * miss(drawn) < miss(options[0]);
        if is_clear || first || second { drawn } else { options[0] }
    }
}
