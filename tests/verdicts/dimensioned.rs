//! Random sketches with as many equations as freedoms, in any order and turned any way. Nearly all are fully defined.

use crate::written;
use gusset::Sketch;
use std::f64::consts::TAU;

type Place = [f64; 3];

#[derive(Clone, Default)]
pub struct Dimensioned {
    is_in_space: bool,
    /// With `#` for the place, which follows, and single quotes around names.
    objects: Vec<(String, Option<Place>)>,
    /// With `#` for a dimension's value, where it has one.
    pub constraints: Vec<String>,
    pub points: Vec<String>,
    pub pins: Vec<String>,
    /// Each further joint of a linkage, with the two that it hangs on.
    pub dyads: Vec<[usize; 3]>,
}

fn polar(radius: f64, angle: f64) -> Place {
    [radius * angle.cos(), radius * angle.sin(), 0.0]
}

fn between(from: Place, to: Place, length: f64) -> Place {
    let share = length / (to[0] - from[0]).hypot(to[1] - from[1]);
    [0, 1, 2].map(|axis| from[axis] + share * (to[axis] - from[axis]))
}

impl Dimensioned {
    fn point(&mut self, at: Place) -> usize {
        let name = format!("P{}", self.points.len());
        self.objects.push((format!("Point(name: '{name}', at: #)"), Some(at)));
        self.points.push(name);
        self.points.len() - 1
    }

    fn pin(&mut self, at: Place) -> usize {
        let point = self.point(at);
        self.pins.push(format!("P{point}"));
        self.constraints.push(format!("Fixed('P{point}')"));
        point
    }

    fn segment(&mut self, name: &str, from: usize, to: usize) {
        self.objects.push((format!("Segment(name: '{name}', from: 'P{from}', to: 'P{to}')"), None));
    }

    fn bar(&mut self, from: usize, to: usize) {
        self.constraints.push(format!("Distance(between: ('P{from}', 'P{to}')#)"));
    }

    fn angle(&mut self, from: &str, to: &str) {
        self.constraints.push(format!("Angle(between: ('{from}', '{to}')#)"));
    }

    /// A polygon with some corners rounded. Each corner is held by an angle, or by a distance across it.
    fn profile(rng: &mut fastrand::Rng) -> Self {
        let mut profile = Self::default();
        let count = rng.usize(4..8);
        let corners: Vec<Place> =
            (0..count).map(|index| polar(50.0, (index as f64 + 0.5 * rng.f64()) * TAU / count as f64)).collect();
        // Where the edge before each corner ends, and where the next starts.
        let mut ends = Vec::new();
        for (index, &corner) in corners.iter().enumerate() {
            let (before, after) = (corners[(index + count - 1) % count], corners[(index + 1) % count]);
            if rng.bool() {
                ends.push([profile.point(corner); 2]);
                continue;
            }
            let cut = 2.0 + 5.0 * rng.f64();
            let [from, to] = [before, after].map(|other| between(corner, other, cut));
            let middle = [0, 1, 2].map(|axis| from[axis].midpoint(to[axis]));
            let center = between(corner, middle, cut * cut / (middle[0] - corner[0]).hypot(middle[1] - corner[1]));
            let [from, to] = [from, to].map(|at| profile.point(at));
            profile
                .objects
                .push((format!("Arc(name: 'c{index}', center: #, from: 'P{from}', to: 'P{to}')"), Some(center)));
            let edges = [(index + count - 1) % count, index];
            profile.constraints.extend(edges.map(|edge| format!("Tangent('c{index}', 'l{edge}')")));
            profile.constraints.push(format!("Radius(of: 'c{index}'#)"));
            ends.push([from, to]);
        }
        for index in 0..count {
            let [from, to] = [ends[index][1], ends[(index + 1) % count][0]];
            profile.segment(&format!("l{index}"), from, to);
            if index + 2 < count {
                profile.bar(from, to);
            }
            if index > 0 && rng.u8(..3) == 0 {
                profile.bar(ends[index - 1][1], to);
            } else if index > 0 {
                profile.angle(&format!("l{}", index - 1), &format!("l{index}"));
            }
        }
        let datum = profile.pin(polar(90.0, 1.0));
        profile.pins.push(format!("P{}", ends[0][1]));
        profile.constraints.push(format!("Fixed('P{}')", ends[0][1]));
        profile.segment("datum", ends[0][1], datum);
        profile.angle("datum", "l0");
        profile
    }

    /// A crank, whose angle is the last constraint, and joints that each hang on two earlier ones.
    pub fn linkage(rng: &mut fastrand::Rng) -> Self {
        let mut linkage = Self::default();
        let [hub, far] = [0.0, 40.0].map(|x| linkage.pin([x, 0.0, 0.0]));
        let pin = linkage.point(polar(10.0 + 15.0 * rng.f64(), TAU * rng.f64()));
        linkage.bar(hub, pin);
        for _ in 0..rng.usize(1..5) {
            let joint = linkage.point(polar(20.0 + 40.0 * rng.f64(), TAU * rng.f64()));
            let arms = [joint - 1, rng.usize(1..joint - 1)];
            arms.iter().for_each(|&other| linkage.bar(other, joint));
            linkage.dyads.push([joint, arms[0], arms[1]]);
        }
        linkage.segment("base", hub, far);
        linkage.segment("crank", hub, pin);
        linkage.angle("base", "crank");
        linkage
    }

    /// A mast of octahedra on three pins. Each storey must be solved as a whole.
    fn frame(rng: &mut fastrand::Rng) -> Self {
        let mut frame = Self { is_in_space: true, ..Self::default() };
        for index in 0..3 * rng.usize(2..6) {
            let (storey, corner) = (index / 3, index % 3);
            let [x, y, _] = polar(10.0, (corner as f64 + storey as f64 / 2.0) * TAU / 3.0);
            let at = [x, y, 12.0 * storey as f64].map(|value| value + 4.0 * rng.f64());
            if storey == 0 {
                frame.pin(at);
                continue;
            }
            frame.point(at);
            let beside = 3 * storey + (corner + 1) % 3;
            [index - 3, beside - 3, beside].into_iter().for_each(|other| frame.bar(other, index));
        }
        frame
    }

    pub fn random(rng: &mut fastrand::Rng) -> Self {
        [Self::profile, Self::linkage, Self::frame][rng.usize(..3)](rng)
    }

    /// Its dimensions have the values that are drawn.
    pub fn sketch(&self) -> Sketch {
        let place = |at: Place| format!("{:?}", &at[..2 + usize::from(self.is_in_space)]);
        let objects = self.objects.iter().map(|(text, at)| text.replace('#', &at.map(place).unwrap_or_default()));
        let lists = [objects.collect::<Vec<_>>().join(","), self.constraints.join(",").replace('#', "")];
        let [objects, constraints] = lists.map(|list| list.replace('\'', "\""));
        written(2 + u8::from(self.is_in_space), &objects, &constraints)
    }

    /// The same shape on its first pin alone, with bars in the place of the other pins.
    pub fn on_one_pin(&self) -> Self {
        let mut other = self.clone();
        for (index, pin) in self.pins.iter().enumerate().skip(1) {
            other.constraints.retain(|text| *text != format!("Fixed('{pin}')"));
            let bar = |earlier| format!("Distance(between: ('{earlier}', '{pin}'))");
            other.constraints.extend(self.pins[..index].iter().map(bar));
        }
        other
    }

    pub fn shuffled_and_turned(&self, rng: &mut fastrand::Rng) -> Self {
        let mut other = self.clone();
        let (sine, cosine) = (TAU * rng.f64()).sin_cos();
        for at in other.objects.iter_mut().filter_map(|(_, at)| at.as_mut()) {
            *at = [cosine * at[0] - sine * at[1], sine * at[0] + cosine * at[1], at[2]];
        }
        rng.shuffle(&mut other.objects);
        rng.shuffle(&mut other.constraints);
        other
    }
}
