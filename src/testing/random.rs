//! Random sketches of every kind of object and constraint, built so that the drawing meets them all.

use super::{dimension_for, nth, random_place, skip_ids};
use crate::model::geometry::{Axis, Dimension, ObjectKind};
use crate::model::sketch::{Constraint, ConstraintKind, Kinds, Measure, ObjectId, Shape, Sketch, Stated};
use crate::numeric::{Vec3, seeded};
use strum::IntoEnumIterator;

/// The ways in which a new object can stand to those before it.
#[derive(Clone, Copy, PartialEq, strum::EnumIter)]
enum Recipe {
    FreePoint,
    FreeLineOrPlane,
    LooseCircle,
    EqualRadius,
    PointOnHost,
    ThroughTwoPoints,
    Segment,
    Arc,
    CrossingLine,
    Parallel,
    Perpendicular,
    Horizontal,
    Vertical,
    Midpoint,
    EqualLength,
    SameCoordinate,
    MirrorImage,
    ShiftedCopy,
    TurnedCopy,
    EqualOffset,
    EqualAngle,
    JoinedPoint,
    Concentric,
    PointOnCircle,
    TangentLine,
    TangentCircle,
    TangentLineAtPoint,
    TangentCircleAtPoint,
}

impl Recipe {
    /// Most recipes need points, or lines and planes, to work on.
    fn weight(self) -> usize {
        match self {
            Self::FreePoint => 4,
            Self::PointOnHost | Self::LooseCircle | Self::PointOnCircle => 2,
            _ => 1,
        }
    }
}

/// The random choices for one new object.
struct Ingredients<'a> {
    sketch: &'a Sketch,
    shuffled: Vec<ObjectId>,
    at: Vec3,
    axis: Vec3,
    radius: f64,
    is_line: bool,
    is_inside: bool,
    is_free: bool,
    ground_axis: Axis,
}

impl<'a> Ingredients<'a> {
    fn new(sketch: &'a Sketch, rng: &mut fastrand::Rng) -> Self {
        let mut shuffled: Vec<ObjectId> = sketch.object_ids().collect();
        rng.shuffle(&mut shuffled);
        Self {
            sketch,
            shuffled,
            at: random_place(sketch.dimension, rng),
            axis: random_place(sketch.dimension, rng),
            radius: 1.0 + rng.f64(),
            is_line: sketch.dimension == Dimension::Two || rng.bool(),
            is_inside: rng.u8(..3) == 0,
            is_free: rng.bool(),
            ground_axis: random_axis(sketch, rng),
        }
    }

    fn existing(&self, index: usize, kinds: &[ObjectKind]) -> Option<ObjectId> {
        self.shuffled.iter().copied().filter(|&id| kinds.contains(&self.sketch.kind(id))).nth(index)
    }

    fn two_points(&self) -> Option<[ObjectId; 2]> {
        let ends = [self.existing(0, &[ObjectKind::Point])?, self.existing(1, &[ObjectKind::Point])?];
        // Two that are one but for rounding span no direction.
        (self.sketch.distance(ends) > 1e-9).then_some(ends)
    }

    /// A circle, a point that is on it, and the direction from the centre to that point.
    fn contact(&self) -> Option<(ObjectId, ObjectId, Vec3)> {
        let circle = self.existing(0, Kinds::CIRCLES.allowed)?;
        let point = *self.sketch.points_on()[circle].first()?;
        Some((circle, point, (self.sketch.anchor(point) - self.sketch.anchor(circle)).unit()))
    }

    fn line_or_plane(&self, through: Vec3, axis: Vec3) -> Shape {
        if self.is_line { Shape::Line { through, direction: axis } } else { Shape::Plane { through, normal: axis } }
    }

    /// A line or plane that is parallel or perpendicular to another, or to the ground.
    fn aligned(&self, host: ObjectId, is_parallel: bool) -> Shape {
        let host_axis = self.sketch.pose(host).axis;
        let is_flat = self.sketch.dimension == Dimension::Two;
        let is_alike = is_flat || self.is_line == (self.sketch.kind(host) == ObjectKind::Line);
        let square = if is_flat { host_axis.left() } else { host_axis.cross(self.axis) };
        let axis = if is_parallel == is_alike { host_axis } else { square };
        self.line_or_plane(self.at, if self.is_inside { -axis } else { axis })
    }

    /// A circle that touches `circle` in this direction from its centre.
    fn touching(&self, circle: ObjectId, outward: Vec3) -> Option<Shape> {
        let host = self.sketch.shape(circle);
        let radius = if self.is_inside { self.radius / 2.0 } else { self.radius };
        let span = if self.is_inside { host.radius() - radius } else { host.radius() + radius };
        // Nearly equal circles, one inside the other, are nearly the same circle.
        (span.abs() > 0.1).then_some(Shape::Circle {
            center: host.anchor() + outward * span,
            radius,
            is_free: self.is_free,
        })
    }

    /// `None` if the sketch lacks what the recipe needs.
    fn cook(&self, recipe: Recipe) -> Option<(Shape, Vec<Constraint>)> {
        let Self { sketch, at, axis, radius, is_free, .. } = *self;
        let new = sketch.objects.next_id();
        let host = self.existing(0, &[ObjectKind::Line, ObjectKind::Plane]);
        let circle = self.existing(0, Kinds::CIRCLES.allowed);
        let on_rim = |circle: ObjectId| sketch.anchor(circle) + axis.unit() * sketch.shape(circle).radius();
        let (shape, constraints) = match recipe {
            Recipe::FreePoint => (Shape::Point { at }, vec![]),
            Recipe::FreeLineOrPlane => (self.line_or_plane(at, axis), vec![]),
            Recipe::LooseCircle => (Shape::Circle { center: at, radius, is_free }, vec![]),
            Recipe::EqualRadius => (
                Shape::Circle { center: at, radius: sketch.shape(circle?).radius(), is_free: true },
                vec![Constraint::EqualRadius([circle?, new])],
            ),
            Recipe::PointOnHost => {
                (Shape::Point { at: sketch.shape(host?).foot(at) }, vec![Constraint::On([new, host?])])
            }
            Recipe::ThroughTwoPoints => {
                let [a, b] = self.two_points()?;
                let span = sketch.anchor(b) - sketch.anchor(a);
                let shape = self.line_or_plane(sketch.anchor(a), if self.is_line { span } else { span.cross(axis) });
                (shape, vec![Constraint::On([a, new]), Constraint::On([b, new])])
            }
            Recipe::Segment => (self.two_points().map(|_| Shape::ANY_LINE)?, vec![]),
            Recipe::Arc => {
                let [a, b] = self.two_points()?.map(|end| sketch.anchor(end));
                (Shape::arc_about((a + b) / 2.0 + (b - a).left() * (radius - 1.5)), vec![])
            }
            Recipe::CrossingLine => {
                let crossed = self.existing(0, &[ObjectKind::Line]).filter(|_| sketch.dimension == Dimension::Three)?;
                let line = Shape::Line { through: sketch.shape(crossed).foot(at), direction: axis };
                (line, vec![Constraint::Distance([crossed, new], Measure::driving(0.0))])
            }
            Recipe::Parallel => (self.aligned(host?, true), vec![Constraint::Parallel([new, host?])]),
            Recipe::Perpendicular => (self.aligned(host?, false), vec![Constraint::Perpendicular([host?, new])]),
            Recipe::Horizontal => (self.aligned(ObjectId::GROUND, true), vec![Constraint::Horizontal(new)]),
            Recipe::Vertical => (self.aligned(ObjectId::GROUND, false), vec![Constraint::Vertical(new)]),
            Recipe::Midpoint => {
                let [a, b] = self.two_points()?;
                (
                    Shape::Point { at: (sketch.anchor(a) + sketch.anchor(b)) / 2.0 },
                    vec![Constraint::Midpoint([new, a, b])],
                )
            }
            Recipe::EqualLength => {
                let [a, b] = self.two_points()?;
                let at = sketch.anchor(b) + axis.unit() * sketch.distance([a, b]);
                (Shape::Point { at }, vec![Constraint::EqualLength([a, b, b, new])])
            }
            Recipe::SameCoordinate => {
                let other = self.existing(0, Kinds::PLACES.allowed)?;
                let mut at = at;
                at[self.ground_axis.index()] = sketch.anchor(other)[self.ground_axis.index()];
                (Shape::Point { at }, vec![Constraint::Same(self.ground_axis, [other, new])])
            }
            Recipe::MirrorImage => {
                let kind = if sketch.dimension == Dimension::Two { ObjectKind::Line } else { ObjectKind::Plane };
                let [other, mirror] = [self.existing(0, Kinds::PLACES.allowed)?, self.existing(0, &[kind])?];
                let at = sketch.shape(mirror).foot(sketch.anchor(other)) * 2.0 - sketch.anchor(other);
                (Shape::Point { at }, vec![Constraint::Symmetric([other, new, mirror])])
            }
            Recipe::ShiftedCopy => {
                let (other, [from, to]) = (self.existing(0, Kinds::PLACES.allowed)?, self.two_points()?);
                let times = 1 + u32::from(is_free);
                let at = sketch.anchor(other) + (sketch.anchor(to) - sketch.anchor(from)) * f64::from(times);
                (Shape::Point { at }, vec![Constraint::Shifted([other, new, from, to], times)])
            }
            Recipe::TurnedCopy => {
                let [other, center] = self.two_points().filter(|_| sketch.dimension == Dimension::Two)?;
                let degrees = if is_free { 60.0 } else { 100.0 * radius };
                let spoke = (sketch.anchor(other) - sketch.anchor(center)).rotated(Vec3::Z, degrees.to_radians());
                (
                    Shape::Point { at: sketch.anchor(center) + spoke },
                    vec![Constraint::Turned([other, new, center], degrees)],
                )
            }
            Recipe::EqualOffset => {
                let line = host.filter(|_| sketch.dimension == Dimension::Two)?;
                let point = self.existing(0, &[ObjectKind::Point])?;
                let gap = Some(sketch.distance([point, line])).filter(|&gap| gap > 0.1)?;
                match circle {
                    Some(circle) => (
                        Shape::arc_about(at).with_radius(sketch.shape(circle).radius() + gap),
                        vec![Constraint::EqualOffset([new, circle, point, line])],
                    ),
                    None => {
                        let aside = sketch.shape(line).axis().left() * if self.is_inside { -gap } else { gap };
                        let at = sketch.shape(line).foot(at) + aside;
                        (Shape::Point { at }, vec![Constraint::EqualOffset([new, line, point, line])])
                    }
                }
            }
            Recipe::EqualAngle => {
                let [a, b] = [0, 1].map(|index| self.existing(index, &[ObjectKind::Line]));
                let [from, to] = [a?, b?].map(|line| sketch.shape(line).axis());
                (from.cross(to).length() > 0.1 && from.dot(to).abs() > 0.1).then_some(())?;
                let direction = if sketch.dimension == Dimension::Two {
                    to * (2.0 * from.dot(to)) - from
                } else {
                    from.rotated(to, radius)
                };
                (Shape::Line { through: at, direction }, vec![Constraint::EqualAngle([a?, b?, b?, new])])
            }
            Recipe::JoinedPoint => {
                let point = self.existing(0, &[ObjectKind::Point]).filter(|_| self.is_inside)?;
                (sketch.shape(point), vec![Constraint::On([point, new])])
            }
            Recipe::Concentric => {
                let middle = self.existing(0, &[ObjectKind::Point, ObjectKind::Circle])?;
                (
                    Shape::Circle { center: sketch.anchor(middle), radius, is_free },
                    vec![Constraint::Concentric([middle, new])],
                )
            }
            Recipe::PointOnCircle => (Shape::Point { at: on_rim(circle?) }, vec![Constraint::On([new, circle?])]),
            Recipe::TangentLine => {
                let direction = if self.is_inside { -axis.left() } else { axis.left() };
                (Shape::Line { through: on_rim(circle?), direction }, vec![Constraint::Tangent([circle?, new])])
            }
            Recipe::TangentCircle => (self.touching(circle?, axis.unit())?, vec![Constraint::Tangent([circle?, new])]),
            Recipe::TangentLineAtPoint => {
                let (circle, point, outward) = self.contact()?;
                let line = Shape::Line { through: sketch.anchor(point), direction: outward.left() };
                (line, vec![Constraint::On([point, new]), Constraint::Tangent([new, circle])])
            }
            Recipe::TangentCircleAtPoint => {
                let (circle, point, outward) = self.contact()?;
                (
                    self.touching(circle, outward)?,
                    vec![Constraint::On([point, new]), Constraint::Tangent([new, circle])],
                )
            }
        };
        sketch.check_shape(shape).is_ok().then_some((shape, constraints))
    }
}

fn random_axis(sketch: &Sketch, rng: &mut fastrand::Rng) -> Axis {
    Axis::ALL[rng.usize(..sketch.dimension.coordinates())]
}

/// A gap along an axis or to a rim, or a ratio, if the objects that are drawn at random suit it.
fn rarer_dimension(sketch: &Sketch, rng: &mut fastrand::Rng) -> Option<Constraint> {
    let along = ConstraintKind::distance_along(random_axis(sketch, rng));
    let kind = rng.choice([along, ConstraintKind::RimDistance, ConstraintKind::LengthRatio])?;
    let takes = kind.signature().takes;
    let suited: Vec<ObjectId> =
        sketch.object_ids().filter(|&id| takes.kinds(0).allowed.contains(&sketch.kind(id))).collect();
    let objects: Vec<ObjectId> = (0..takes.count()).filter_map(|_| rng.choice(&suited).copied()).collect();
    let constraint =
        sketch.checked_constraint(kind, &objects, Stated { to_rim: rng.bool(), ..Stated::default() }).ok()?;
    // Neither a gap of nothing nor one between concentric circles has a slope that the drawing shows.
    let is_apart = objects.chunks(2).all(|pair| sketch.distance([pair[0], pair[1]]) > 0.0);
    (is_apart && constraint.measure()?.value > 1e-6).then_some(constraint)
}

/// A pin, or a dimension between two objects, at the value that is drawn.
fn random_dimension(sketch: &Sketch, rng: &mut fastrand::Rng) -> Option<Constraint> {
    let pair = [(); 2].map(|()| nth(sketch, rng.usize(..sketch.objects.len())));
    if rng.u8(..40) == 0 {
        return Some(Constraint::Fixed(pair[0]));
    }
    if rng.u8(..4) == 0 {
        return rarer_dimension(sketch, rng);
    }
    if sketch.kind(pair[0]) == ObjectKind::FreeCircle && rng.bool() {
        let size = if rng.bool() { Constraint::Radius } else { Constraint::Diameter };
        return Some(sketch.as_drawn(size(pair[0], Measure::driving(0.0))));
    }
    let have_axes = pair.iter().all(|&id| sketch.kind(id).has_axis());
    let has_distance = !have_axes || rng.bool() && (sketch.may_be_skew(pair) || sketch.angle(pair) % 180.0 == 0.0);
    let unset = Measure::driving(0.0);
    let constraint = if has_distance { Constraint::Distance(pair, unset) } else { Constraint::Angle(pair, unset) };
    (pair[0] != pair[1]).then(|| sketch.as_drawn(constraint))
}

/// The drawing meets every constraint and is otherwise random, so it is a witness.
pub fn random_sketch(seed: u64, objects: usize) -> Sketch {
    let mut rng = seeded(seed);
    let mut sketch = Sketch::new(dimension_for(seed));
    let recipes: Vec<Recipe> = Recipe::iter().flat_map(|recipe| vec![recipe; recipe.weight()]).collect();
    while sketch.objects.len() < objects {
        let recipe = recipes[rng.usize(..recipes.len())];
        let ingredients = Ingredients::new(&sketch, &mut rng);
        let ends = ingredients.two_points().filter(|_| [Recipe::Segment, Recipe::Arc].contains(&recipe));
        if let Some((shape, constraints)) = ingredients.cook(recipe) {
            let new = sketch.add(shape);
            sketch.objects[new].is_construction = rng.u8(..8) == 0;
            if let Some(ends) = ends {
                sketch.set_ends(new, ends);
            }
            sketch.constraints.extend(constraints);
            skip_ids(&mut sketch);
        }
    }
    for _ in 0..rng.usize(1..=sketch.dimension.coordinates() * objects) {
        let dimension = random_dimension(&sketch, &mut rng);
        sketch.constraints.extend(dimension);
    }
    sketch
}
