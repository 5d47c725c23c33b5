//! A sketch that is built from numbers, and then placed anywhere, at any size, exactly or roughly.

use gusset::{Dimension, Sketch};
use nalgebra::{Rotation3, Vector3};

pub type Place = Vector3<f64>;

pub struct Frame {
    pub dimension: Dimension,
    pub points: Vec<Place>,
    pub bars: Vec<[usize; 2]>,
    lines: Vec<[Place; 2]>,
    pins: Vec<usize>,
    constraints: Vec<String>,
    pub rng: fastrand::Rng,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Drawn {
    AsBuilt,
    /// Turned, scaled and shifted, with its constraints shuffled.
    Elsewhere,
    /// Likewise, but the bars have typed lengths, and their joints are a little off.
    Roughly,
    /// Likewise exact, but for eleven digits.
    Rounded,
}

impl Frame {
    pub fn new(dimension: Dimension, seed: u64) -> Self {
        let rng = fastrand::Rng::with_seed(seed);
        Self {
            dimension,
            points: Vec::new(),
            bars: Vec::new(),
            lines: Vec::new(),
            pins: Vec::new(),
            constraints: Vec::new(),
            rng,
        }
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.rng.f64()
    }

    /// Up to `size` along each of the sketch's axes.
    pub fn jitter(&mut self, size: f64) -> Place {
        let depth = if self.dimension == Dimension::Three { size } else { 0.0 };
        Place::new(self.between(-size, size), self.between(-size, size), self.between(-depth, depth))
    }

    pub fn point(&mut self, at: Place) -> usize {
        self.points.push(at);
        self.points.len() - 1
    }

    pub fn flat(&mut self, x: f64, y: f64) -> usize {
        self.point(Place::new(x, y, 0.0))
    }

    pub fn chain(&mut self, points: &[usize]) {
        self.bars.extend(points.windows(2).map(|pair| [pair[0], pair[1]]));
    }

    pub fn pin(&mut self, points: &[usize]) {
        self.pins.extend(points);
    }

    pub fn unpin(&mut self) {
        self.pins.clear();
    }

    /// Gives its quoted name.
    pub fn line(&mut self, through: &[usize], direction: Place) -> String {
        let name = format!("\"l{}\"", self.lines.len());
        self.lines.push([self.points[through[0]], direction]);
        self.constraints.extend(through.iter().map(|point| format!("On(\"{point}\", {name})")));
        name
    }

    pub fn state(&mut self, constraint: String) {
        self.constraints.push(constraint);
    }

    pub fn sketch(&mut self, drawn: Drawn) -> Sketch {
        let is_flat = self.dimension == Dimension::Two;
        let (turn, scale, shift) = match drawn {
            Drawn::AsBuilt => (Rotation3::identity(), 1.0, Place::zeros()),
            _ => {
                let axis = if is_flat { Place::z() * self.between(-3.0, 3.0) } else { self.jitter(2.0) };
                (Rotation3::new(axis), 10_f64.powf(self.between(-3.0, 3.0)), self.jitter(9.0))
            }
        };
        let count = self.dimension.coordinates();
        let written = |vector: Place| {
            let number =
                |value: &f64| if drawn == Drawn::Rounded { format!("{value:.10e}") } else { format!("{value:?}") };
            format!("[{}]", vector.iter().take(count).map(number).collect::<Vec<_>>().join(", "))
        };
        let mut objects = Vec::new();
        for (index, at) in self.points.clone().into_iter().enumerate() {
            let off = self.jitter(if drawn == Drawn::Roughly && !self.pins.contains(&index) { 0.03 } else { 0.0 });
            objects.push(format!("Point(name: \"{index}\", at: {})", written((turn * (at + off) + shift) * scale)));
        }
        for (index, [through, direction]) in self.lines.iter().enumerate() {
            let [through, direction] = [(turn * through + shift) * scale, turn * direction].map(written);
            objects.push(format!("Line(name: \"l{index}\", through: {through}, direction: {direction})"));
        }
        let bar = |&[a, b]: &[usize; 2]| {
            let length = (self.points[a] - self.points[b]).norm() * scale;
            let value = if drawn == Drawn::Roughly { format!(", value: {length:?}") } else { String::new() };
            format!("Distance(between: (\"{a}\", \"{b}\"){value})")
        };
        let mut constraints: Vec<String> = self.bars.iter().map(bar).collect();
        constraints.extend(self.pins.iter().map(|pin| format!("Fixed(\"{pin}\")")));
        constraints.extend(self.constraints.iter().cloned());
        if drawn != Drawn::AsBuilt {
            self.rng.shuffle(&mut constraints);
        }
        let [objects, constraints] = [objects, constraints].map(|list| list.join(",\n"));
        Sketch::from_ron(&format!(
            "Sketch(version: 2, dimension: {count}, objects: [{objects}], constraints: [{constraints}])"
        ))
        .unwrap()
    }
}

/// `GUSSET_SEEDS` multiplies their number.
pub fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("GUSSET_SEEDS").map_or(1, |factor| factor.parse().unwrap())
}

pub fn open(path: &str) -> Sketch {
    gusset::open(format!("{}/{path}.ron", env!("CARGO_MANIFEST_DIR"))).unwrap().sketch
}

pub fn case(name: &str) -> Sketch {
    open(&format!("tests/cases/mechanisms/{name}"))
}
