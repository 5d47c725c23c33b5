//! Random figures with what real parts have: free radii, level lines, mirror images, slots and regular polygons.

use crate::figure::{Fact, Figure, Object, Place, is_clear};
use crate::rank::{Counts, counts, sides};
use f256::f256;

impl Figure {
    fn random_part(seed: u64, objects: usize) -> Self {
        let mut figure = Self::empty(seed, true);
        while figure.objects.len() < objects {
            _ = if figure.rng.u8(..3) == 0 { figure.grow() } else { figure.grow_part() };
        }
        for _ in 0..figure.rng.usize(..3 * objects) {
            let theorem = figure.random_relation().filter(|&fact| sides(&figure, fact)[0].abs() < f256::from(1e-55));
            figure.facts.extend(theorem);
        }
        for _ in 0..figure.rng.usize(objects / 4..=objects) {
            let dimension = if figure.rng.bool() { figure.random_dimension() } else { figure.random_part_dimension() };
            figure.facts.extend(dimension);
        }
        figure
    }

    fn add_side(&mut self, [from, to]: [usize; 2]) -> usize {
        let line = self.add_line(self.place(from), (self.place(to) - self.place(from)).unit().left());
        self.facts.extend([Fact::On(from, line), Fact::On(to, line)]);
        line
    }

    fn add_free_circle(&mut self, center: Place, radius: f256) -> usize {
        self.add(Object::Circle { center, radius, is_free: true })
    }

    fn add_point_on_rim(&mut self, circle: usize, outward: Place) -> usize {
        let point = self.add(Object::Point(self.place(circle) + outward * self.radius(circle)));
        self.facts.push(Fact::On(point, circle));
        point
    }

    fn some_circle(&mut self) -> Option<usize> {
        self.recent(|object| matches!(object, Object::Circle { .. }))
    }

    fn add_slot(&mut self, first: usize, center: Place) -> Option<()> {
        is_clear((center - self.place(first)).length()).then_some(())?;
        let second = self.add_free_circle(center, self.radius(first));
        let aside = (center - self.place(first)).unit().left();
        for outward in [aside, aside * -f256::ONE] {
            let ends = [first, second].map(|circle| self.add_point_on_rim(circle, outward));
            let side = self.add_side(ends);
            let touch = |circle, end| Fact::Tangent { curves: [circle, side], contact: Some(end) };
            self.facts.extend([touch(first, ends[0]), touch(second, ends[1])]);
        }
        self.facts.push(Fact::EqualRadius(first, second));
        Some(())
    }

    fn add_polygon(&mut self, circle: usize, mut outward: Place) {
        let count = self.rng.choice([3, 4, 5, 6, 8]).unwrap();
        let (sine, cosine) = (::f256::consts::TAU / f256::from(count)).sin_cos();
        let mut corners = Vec::new();
        for _ in 0..count {
            corners.push(self.add_point_on_rim(circle, outward));
            outward = outward * cosine + outward.left() * sine;
        }
        for (index, &corner) in corners.iter().enumerate().skip(1) {
            let next = corners[(index + 1) % corners.len()];
            self.facts.push(Fact::EqualLength([corners[0], corners[1], corner, next]));
            if self.rng.bool() {
                self.add_side([corner, next]);
            }
        }
    }

    fn add_mirror_images(&mut self) -> Option<()> {
        let (points, mirror) = (self.two_points()?, self.some_line()?);
        let normal = self.normal(mirror);
        for point in points {
            let height = normal.dot(self.place(point) - self.place(mirror));
            is_clear(height).then_some(())?;
            let image = self.add(Object::Point(self.place(point) - normal * (height + height)));
            self.facts.push(Fact::Symmetric([point, image, mirror]));
        }
        Some(())
    }

    fn grow_part(&mut self) -> Option<()> {
        let at = self.anywhere();
        match self.rng.u8(..10) {
            0 => {
                let point = self.some_point()?;
                let level = self.add_line(self.place(point), Place(f256::ZERO, f256::ONE));
                self.facts.extend([Fact::On(point, level), Fact::Horizontal(level)]);
            }
            1 => {
                let point = self.some_point()?;
                let above = self.add(Object::Point(Place(self.place(point).0, at.1)));
                self.facts.push(Fact::SameX(point, above));
            }
            2 => {
                let (point, line) = (self.some_point()?, self.some_line()?);
                let square = self.add_line(self.place(point), self.normal(line).left());
                self.facts.extend([Fact::On(point, square), Fact::Perpendicular(line, square)]);
            }
            3 => {
                let [a, b, c] = [self.some_line()?, self.some_line()?, self.some_line()?];
                let [first, second, third] = [a, b, c].map(|line| self.normal(line));
                let (cosine, sine) = (first.dot(second), first.left().dot(second));
                (a != c && b != c && is_clear(sine) && is_clear(cosine)).then_some(())?;
                let fourth = self.add_line(at, third * cosine + third.left() * sine);
                self.facts.push(Fact::EqualAngle([a, b, c, fourth]));
            }
            4..=5 => self.add_mirror_images()?,
            6 => self.some_circle().and_then(|circle| self.add_slot(circle, at))?,
            7 => self.some_circle().map(|circle| self.add_polygon(circle, at.unit()))?,
            8 => _ = self.two_points().map(|ends| self.add_side(ends))?,
            _ => {
                let radius = self.number(1.0, 2.0);
                self.add_free_circle(at, radius);
            }
        }
        Some(())
    }

    fn nearby_pair(&mut self) -> [usize; 2] {
        let first = self.rng.usize(1..self.objects.len());
        [first, self.rng.usize(first.saturating_sub(10)..first)]
    }

    /// One that may happen to follow from the others.
    fn random_relation(&mut self) -> Option<Fact> {
        let [a, b] = self.nearby_pair();
        match (self.objects[a], self.objects[b]) {
            (Object::Line { .. }, Object::Line { .. }) => {
                self.rng.choice([Fact::Parallel(a, b), Fact::Perpendicular(a, b)])
            }
            (Object::Circle { .. }, Object::Circle { .. }) => Some(Fact::EqualRadius(a, b)),
            (Object::Point(_), Object::Point(_)) => Some(Fact::SameX(a, b)),
            _ => None,
        }
    }

    fn random_part_dimension(&mut self) -> Option<Fact> {
        let [a, b] = self.nearby_pair();
        let span = self.place(a) - self.place(b);
        match (self.objects[a], self.objects[b]) {
            (Object::Circle { radius, .. }, Object::Point(_)) if self.rng.bool() => {
                (is_clear(span.length()) && is_clear(span.length() - radius)).then_some(Fact::ToRim(a, b))
            }
            (Object::Circle { .. }, _) => Some(Fact::Radius(a)),
            (Object::Point(_), Object::Point(_)) if self.rng.u8(..4) == 0 => {
                let [c, d] = self.two_points()?;
                (is_clear(span.length()) && ![c, d].contains(&a)).then_some(Fact::Ratio([a, b, c, d]))
            }
            (Object::Point(_), Object::Point(_)) => is_clear(span.1).then_some(Fact::GapAlongY(a, b)),
            _ => None,
        }
    }
}

#[test]
fn the_verdicts_of_parts_are_those_of_the_slow_rank() {
    let (mut exact, mut redundant) = (0, 0);
    // A ratio of lengths, in a numeric witness that is a billion times as large.
    let delicate = (24087, 24);
    for (seed, size) in crate::seeds(&[(10, 60), (24, 30), (60, 6)]).chain([delicate]) {
        let mut figure = Figure::random_part(seed, size);
        let mut expected = counts(&figure);
        if seed % 3 == 0 && figure.add_far_point(10_f64.powi(2 + seed as i32 % 8)) {
            expected.rank += 1;
        }
        let report = gusset::analyze(&figure.sketch(0.0));
        assert_eq!(report.dimensions.status, gusset::Status::Satisfied, "seed {seed}");
        exact += usize::from(report.witness.exact);
        let gusset::Witnessed { rank, redundancy, dependent, .. } = report.witness;
        redundant += usize::from(redundancy > 0);
        assert_eq!(Counts { rank, redundancy, dependent }, expected, "seed {seed}");
    }
    assert!(exact > 80 && redundant > 40, "only {exact} are exact and {redundant} redundant");
}
