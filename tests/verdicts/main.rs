//! Verdicts and solves on the sketches that people draw, through the public API alone.

mod conflicts;
mod dimensioned;
mod double_roots;
mod edits;
mod families;
mod figure;
mod part;
mod profiles;
mod properties;
mod rank;
mod solving;
mod sweeps;

use gusset::Sketch;

fn in_version(version: u8, dimension: u8, objects: &str, constraints: &str) -> Sketch {
    let lists = format!("objects: [{objects}], constraints: [{constraints}]");
    Sketch::from_ron(&format!("Sketch(version: {version}, dimension: {dimension}, {lists})")).unwrap()
}

/// A sketch from the insides of its two lists.
fn written(dimension: u8, objects: &str, constraints: &str) -> Sketch {
    in_version(2, dimension, objects, constraints)
}

/// Seeds with their sizes, from sizes with how many of each. `GUSSET_SEEDS` multiplies those numbers.
fn seeds(sizes: &[(usize, u64)]) -> impl Iterator<Item = (u64, usize)> {
    let scale: u64 = std::env::var("GUSSET_SEEDS").map_or(1, |times| times.parse().unwrap());
    sizes.iter().flat_map(move |&(size, seeds)| (0..seeds * scale).map(move |seed| (1000 * size as u64 + seed, size)))
}

/// The text of a plane sketch, put together a few objects at a time.
#[derive(Clone, Default)]
struct Draft {
    objects: String,
    constraints: Vec<String>,
    places: std::collections::HashMap<String, [f64; 2]>,
}

impl Draft {
    fn point(&mut self, name: &str, at: [f64; 2]) -> &mut Self {
        self.objects += &format!("Point(name: {name:?}, at: {at:?}),\n");
        self.places.insert(name.into(), at);
        self
    }

    /// A line through two points, named by both.
    fn segment(&mut self, from: &str, to: &str) -> &mut Self {
        let [start, end] = [from, to].map(|name| self.places[name]);
        let direction = [end[0] - start[0], end[1] - start[1]];
        self.objects += &format!("Line(name: \"{from}{to}\", through: {start:?}, direction: {direction:?}),\n");
        self.state(&format!("On('{from}', '{from}{to}')")).state(&format!("On('{to}', '{from}{to}')"))
    }

    fn circle(&mut self, name: &str, center: [f64; 2], radius: f64) -> &mut Self {
        self.objects += &format!("Circle(name: {name:?}, center: {center:?}, radius: {radius:?}),\n");
        self
    }

    /// With single quotes around names.
    fn state(&mut self, constraint: &str) -> &mut Self {
        self.constraints.push(constraint.replace('\'', "\""));
        self
    }

    fn bar(&mut self, from: &str, to: &str) -> &mut Self {
        self.state(&format!("Distance(between: ('{from}', '{to}'))"))
    }

    fn length(&mut self, from: &str, to: &str, value: f64) -> &mut Self {
        self.state(&format!("Distance(between: ('{from}', '{to}'), value: {value:?})"))
    }

    fn sketch(&self) -> Sketch {
        written(2, &self.objects, &self.constraints.join(",\n"))
    }
}

fn place(sketch: &Sketch, name: &str) -> [f64; 2] {
    let at = sketch.position(name).unwrap();
    [at[0], at[1]]
}

fn apart(a: [f64; 2], b: [f64; 2]) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

fn solved(mut sketch: Sketch) -> Sketch {
    assert_eq!(gusset::solve(&mut sketch).status, gusset::Status::Satisfied, "{}", sketch.to_ron());
    sketch
}
