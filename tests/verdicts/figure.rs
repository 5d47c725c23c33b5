//! Random plane figures of points, lines and circles, drawn to 71 digits by constructions that keep them typical.

use f256::f256;
use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy)]
pub struct Place(pub f256, pub f256);

impl Add for Place {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl Sub for Place {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1)
    }
}

impl Mul<f256> for Place {
    type Output = Self;
    fn mul(self, factor: f256) -> Self {
        Self(self.0 * factor, self.1 * factor)
    }
}

impl Place {
    pub fn dot(self, other: Self) -> f256 {
        self.0 * other.0 + self.1 * other.1
    }

    pub fn left(self) -> Self {
        Self(-self.1, self.0)
    }

    pub fn length(self) -> f256 {
        self.dot(self).sqrt()
    }

    pub fn unit(self) -> Self {
        self * self.length().recip()
    }
}

#[derive(Clone, Copy)]
pub enum Object {
    Point(Place),
    /// The places whose product with the unit normal is the offset.
    Line {
        normal: Place,
        offset: f256,
    },
    Circle {
        center: Place,
        radius: f256,
        is_free: bool,
    },
}

/// Objects are given by their indices.
#[derive(Clone, Copy)]
pub enum Fact {
    On(usize, usize),
    /// Stated as a distance of 0.
    NoDistance(usize, usize),
    Midpoint([usize; 3]),
    EqualLength([usize; 4]),
    Parallel(usize, usize),
    /// A circle and another curve. The contact is known here, and is not told to Gusset.
    Tangent {
        curves: [usize; 2],
        contact: Option<usize>,
    },
    Distance(usize, usize),
    Angle(usize, usize),
    Horizontal(usize),
    Perpendicular(usize, usize),
    SameX(usize, usize),
    GapAlongY(usize, usize),
    Radius(usize),
    EqualRadius(usize, usize),
    /// From a circle's rim to a point.
    ToRim(usize, usize),
    /// Two points and their mirror.
    Symmetric([usize; 3]),
    EqualAngle([usize; 4]),
    Ratio([usize; 4]),
}

#[derive(Clone)]
pub struct Figure {
    pub objects: Vec<Object>,
    pub facts: Vec<Fact>,
    pub rng: fastrand::Rng,
    has_free_radii: bool,
}

pub fn float(value: f256) -> f64 {
    format!("{value:.20e}").parse().unwrap()
}

/// Constructions keep this far from where they would be degenerate.
pub fn is_clear(value: f256) -> bool {
    value.abs() > f256::from(0.1)
}

impl Figure {
    pub fn empty(seed: u64, has_free_radii: bool) -> Self {
        Self { objects: Vec::new(), facts: Vec::new(), rng: fastrand::Rng::with_seed(seed), has_free_radii }
    }

    pub fn random(seed: u64, objects: usize) -> Self {
        let mut figure = Self::empty(seed, false);
        while figure.objects.len() < objects {
            figure.grow();
        }
        for _ in 0..figure.rng.usize(objects / 4..=objects) {
            let dimension = figure.random_dimension();
            figure.facts.extend(dimension);
        }
        figure
    }

    pub fn place(&self, index: usize) -> Place {
        match self.objects[index] {
            Object::Point(place) | Object::Circle { center: place, .. } => place,
            Object::Line { normal, offset } => normal * offset,
        }
    }

    pub fn normal(&self, index: usize) -> Place {
        let Object::Line { normal, .. } = self.objects[index] else { panic!("{index} is no line") };
        normal
    }

    pub fn radius(&self, index: usize) -> f256 {
        if let Object::Circle { radius, .. } = self.objects[index] { radius } else { f256::ZERO }
    }

    pub fn number(&mut self, low: f64, high: f64) -> f256 {
        (low + (high - low) * self.rng.f64()).into()
    }

    pub fn anywhere(&mut self) -> Place {
        Place(self.number(-5.0, 5.0), self.number(-5.0, 5.0))
    }

    /// One of the last few that are wanted, so that what is added is bound to its neighbours.
    pub fn recent(&mut self, is_wanted: fn(&Object) -> bool) -> Option<usize> {
        let wanted: Vec<usize> =
            (0..self.objects.len()).rev().filter(|&i| is_wanted(&self.objects[i])).take(7).collect();
        self.rng.choice(wanted)
    }

    pub fn some_point(&mut self) -> Option<usize> {
        self.recent(|object| matches!(object, Object::Point(_)))
    }

    pub fn some_line(&mut self) -> Option<usize> {
        self.recent(|object| matches!(object, Object::Line { .. }))
    }

    pub fn two_points(&mut self) -> Option<[usize; 2]> {
        let [a, b] = [self.some_point()?, self.some_point()?];
        is_clear((self.place(a) - self.place(b)).length()).then_some([a, b])
    }

    pub fn add(&mut self, object: Object) -> usize {
        self.objects.push(object);
        self.objects.len() - 1
    }

    pub fn add_line(&mut self, through: Place, normal: Place) -> usize {
        self.add(Object::Line { normal, offset: normal.dot(through) })
    }

    fn add_point_on(&mut self, line: usize, near: Place, shift: f256) -> usize {
        let point = self.add(Object::Point(near + self.normal(line).left() * shift));
        self.facts.push(Fact::On(point, line));
        point
    }

    /// A circle, a new point on it, and the direction to that point.
    pub fn add_rim_point(&mut self) -> Option<(usize, usize, Place)> {
        let circle = self.recent(|object| matches!(object, Object::Circle { .. }))?;
        let Object::Circle { center, radius, .. } = self.objects[circle] else { return None };
        let outward = self.anywhere().unit();
        let point = self.add(Object::Point(center + outward * radius));
        self.facts.push(Fact::On(point, circle));
        Some((circle, point, outward))
    }

    /// The fourth corner of a parallelogram, or of its crossed twin.
    fn add_fourth_corner(&mut self) -> Option<()> {
        let ([a, b], c) = (self.two_points()?, self.some_point()?);
        let [at_a, at_b, at_c] = [a, b, c].map(|point| self.place(point));
        is_clear((at_a - at_b).left().dot(at_c - at_b)).then_some(())?;
        let across = (at_c - at_a).unit().left();
        let parallel = at_a + at_c - at_b;
        let crossed = parallel - across * (f256::TWO * across.dot(parallel - at_a));
        let is_crossed = self.rng.u8(..4) == 0 && is_clear((crossed - at_b).length());
        let d = self.add(Object::Point(if is_crossed { crossed } else { parallel }));
        self.facts.extend([Fact::EqualLength([a, b, c, d]), Fact::EqualLength([b, c, d, a])]);
        Some(())
    }

    /// A line that touches a circle at a point, which is put on the line in one of five ways.
    fn add_tangent_line(&mut self) -> Option<()> {
        let (circle, contact, outward) = self.add_rim_point()?;
        let at = self.place(contact);
        let line = self.add_line(at, outward);
        let shift = self.number(1.0, 2.0);
        match self.rng.u8(..5) {
            0 => self.facts.push(Fact::On(contact, line)),
            1 => self.facts.push(Fact::NoDistance(contact, line)),
            2 => {
                let twin = self.add_point_on(line, at, f256::ZERO);
                self.facts.push(Fact::On(twin, contact));
            }
            3 => {
                let ends = [shift, -shift].map(|shift| self.add_point_on(line, at, shift));
                self.facts.push(Fact::Midpoint([contact, ends[0], ends[1]]));
            }
            _ => {
                let shared = self.add_point_on(line, at, shift);
                let collinear = self.add_line(at, outward);
                self.facts.extend([
                    Fact::On(shared, collinear),
                    Fact::On(contact, collinear),
                    Fact::Parallel(line, collinear),
                ]);
            }
        }
        self.facts.push(Fact::Tangent { curves: [circle, line], contact: Some(contact) });
        Some(())
    }

    fn add_tangent_circle(&mut self) -> Option<()> {
        let (circle, contact, outward) = self.add_rim_point()?;
        let radius = self.number(1.0, 2.0);
        let next = self.add(Object::Circle {
            center: self.place(contact) + outward * radius,
            radius,
            is_free: self.has_free_radii,
        });
        let twin = self.add(self.objects[contact]);
        self.facts.extend([Fact::On(twin, next), Fact::NoDistance(twin, contact)]);
        self.facts.push(Fact::Tangent { curves: [circle, next], contact: Some(contact) });
        Some(())
    }

    /// Does nothing if the figure lacks what the chosen construction needs.
    pub fn grow(&mut self) -> Option<()> {
        let at = self.anywhere();
        let size = self.number(1.0, 2.0);
        let half = f256::from(0.5);
        match self.rng.u8(..14) {
            0..=1 => _ = self.add(Object::Point(at)),
            2 => _ = self.add(Object::Circle { center: at, radius: size, is_free: self.has_free_radii }),
            3 => _ = self.add_rim_point()?,
            4 => {
                let [a, b] = self.two_points()?;
                let line = self.add_line(self.place(a), (self.place(b) - self.place(a)).unit().left());
                self.facts.extend([Fact::On(a, line), Fact::On(b, line)]);
            }
            5 => {
                let line = self.some_line()?;
                self.add_point_on(line, self.place(line), at.0);
            }
            6 => {
                let [a, b] = self.two_points()?;
                let middle = self.add(Object::Point((self.place(a) + self.place(b)) * half));
                self.facts.push(Fact::Midpoint([middle, a, b]));
            }
            7 => {
                let [a, b] = self.two_points()?;
                let height = (self.place(b) - self.place(a)).left() * f256::from(0.75).sqrt();
                let apex = self.add(Object::Point((self.place(a) + self.place(b)) * half + height));
                self.facts.extend([Fact::EqualLength([a, b, b, apex]), Fact::EqualLength([a, b, a, apex])]);
            }
            8..=9 => self.add_fourth_corner()?,
            10..=11 => self.add_tangent_line()?,
            12 => self.add_tangent_circle()?,
            _ => {
                let circle = self.recent(|object| matches!(object, Object::Circle { .. }))?;
                let Object::Circle { center, radius, .. } = self.objects[circle] else { return None };
                let line = self.add_line(center + at.unit() * radius, at.unit());
                self.facts.push(Fact::Tangent { curves: [circle, line], contact: None });
            }
        }
        Some(())
    }

    /// Between two objects that were made at about the same time.
    pub fn random_dimension(&mut self) -> Option<Fact> {
        let a = self.rng.usize(1..self.objects.len());
        let b = self.rng.usize(a.saturating_sub(8)..a);
        match (self.objects[a], self.objects[b]) {
            (Object::Line { normal: first, .. }, Object::Line { normal: second, .. }) => {
                (is_clear(first.dot(second)) && is_clear(first.left().dot(second))).then_some(Fact::Angle(a, b))
            }
            (Object::Line { .. }, _) | (_, Object::Line { .. }) => None,
            _ => is_clear((self.place(a) - self.place(b)).length()).then_some(Fact::Distance(a, b)),
        }
    }

    /// Gives one of the point's facts to a new point that is joined to it.
    pub fn split_a_point(&mut self) {
        let ons = (0..self.facts.len()).filter(|&index| matches!(self.facts[index], Fact::On(..)));
        let Some(index) = self.rng.choice(ons.collect::<Vec<_>>()) else { return };
        let Fact::On(point, host) = self.facts[index] else { return };
        let twin = self.add(self.objects[point]);
        self.facts[index] = Fact::On(twin, host);
        self.facts.push(Fact::On(point, twin));
    }

    /// Adds a point on a line, this far away, which is one more flex. Says whether there was a line.
    pub fn add_far_point(&mut self, distance: f64) -> bool {
        self.some_line().map(|line| self.add_point_on(line, self.place(line), distance.into())).is_some()
    }

    pub fn shift(&mut self, distance: f64) {
        let by = self.anywhere().unit() * distance.into();
        for object in &mut self.objects {
            match object {
                Object::Point(place) | Object::Circle { center: place, .. } => *place = *place + by,
                Object::Line { normal, offset } => *offset += normal.dot(by),
            }
        }
    }

    /// The values are those of the figure, and each point is drawn up to `roughness` away from its place.
    pub fn sketch(&self, roughness: f64) -> gusset::Sketch {
        let mut rng = fastrand::Rng::with_seed(1);
        let pair = |Place(x, y)| [float(x), float(y)];
        let near = self.place(self.objects.iter().position(|object| !matches!(object, Object::Line { .. })).unwrap());
        let object = |(index, object): (usize, &Object)| match *object {
            Object::Point(at) => {
                format!(
                    "Point(name: \"{index}\", at: {:?})",
                    pair(at).map(|value| value + roughness * (2.0 * rng.f64() - 1.0))
                )
            }
            Object::Line { normal, offset } => {
                let through = pair(near + normal * (offset - normal.dot(near)));
                format!("Line(name: \"{index}\", through: {through:?}, direction: {:?})", pair(normal.left()))
            }
            Object::Circle { center, radius, is_free } => {
                format!(
                    "Circle(name: \"{index}\", center: {:?}, radius: {:?}, free: {is_free})",
                    pair(center),
                    float(radius)
                )
            }
        };
        let constraint = |fact: &Fact| match *fact {
            Fact::On(a, b) => format!(r#"On("{a}", "{b}")"#),
            Fact::NoDistance(a, b) => format!(r#"Distance(between: ("{a}", "{b}"), value: 0)"#),
            Fact::Midpoint([middle, a, b]) => format!(r#"Midpoint("{middle}", ("{a}", "{b}"))"#),
            Fact::EqualLength([a, b, c, d]) => format!(r#"EqualLength(("{a}", "{b}"), ("{c}", "{d}"))"#),
            Fact::Parallel(a, b) => format!(r#"Parallel("{a}", "{b}")"#),
            Fact::Tangent { curves: [a, b], .. } => format!(r#"Tangent("{a}", "{b}")"#),
            Fact::Distance(a, b) => {
                format!(
                    r#"Distance(between: ("{a}", "{b}"), value: {:?})"#,
                    float((self.place(a) - self.place(b)).length())
                )
            }
            Fact::Angle(a, b) => format!(r#"Angle(between: ("{a}", "{b}"))"#),
            Fact::Horizontal(line) => format!(r#"Horizontal("{line}")"#),
            Fact::Perpendicular(a, b) => format!(r#"Perpendicular("{a}", "{b}")"#),
            Fact::SameX(a, b) => format!(r#"SameX("{a}", "{b}")"#),
            Fact::GapAlongY(a, b) => format!(r#"Distance(between: ("{a}", "{b}"), along: Y)"#),
            Fact::Radius(circle) => format!(r#"Radius(of: "{circle}")"#),
            Fact::EqualRadius(a, b) => format!(r#"EqualRadius("{a}", "{b}")"#),
            Fact::ToRim(a, b) => format!(r#"Distance(between: ("{a}", "{b}"), rim: true)"#),
            Fact::Symmetric([a, b, mirror]) => format!(r#"Symmetric(pair: ("{a}", "{b}"), about: "{mirror}")"#),
            Fact::EqualAngle([a, b, c, d]) => format!(r#"EqualAngle(("{a}", "{b}"), ("{c}", "{d}"))"#),
            Fact::Ratio([a, b, c, d]) => format!(r#"LengthRatio(of: ("{a}", "{b}"), to: ("{c}", "{d}"))"#),
        };
        let objects: Vec<String> = self.objects.iter().enumerate().map(object).collect();
        let constraints: Vec<String> = self.facts.iter().map(constraint).collect();
        crate::written(2, &objects.join(",\n"), &constraints.join(",\n"))
    }
}
