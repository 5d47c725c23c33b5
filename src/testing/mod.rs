//! Sketches for the tests.

mod random;

pub use random::random_sketch;

use crate::engine::analysis::{Analysis, Rigidity};
use crate::model::geometry::Dimension;
use crate::model::sketch::{Constraint, ObjectId, Shape, Sketch};
use crate::numeric::Watch;
use crate::numeric::{Vec3, seeded};
use std::sync::LazyLock;

pub static WATCH: LazyLock<Watch> = LazyLock::new(Watch::default);

/// `GUSSET_SEEDS=20` has the property tests try twenty times as many.
pub fn seeds() -> u64 {
    std::env::var("GUSSET_SEEDS").map_or(1, |factor| factor.parse().unwrap())
}

fn read(path: &str) -> Sketch {
    crate::open(format!("{}/{path}.ron", env!("CARGO_MANIFEST_DIR"))).unwrap().sketch
}

pub fn case(name: &str) -> Sketch {
    read(&format!("tests/cases/{name}"))
}

pub fn lesson(name: &str) -> Sketch {
    read(&format!("assets/lessons/{name}"))
}

/// A sketch from the insides of its two lists.
pub fn written(dimension: u8, objects: &str, constraints: &str) -> Sketch {
    let text =
        format!("Sketch(version: 1, dimension: {dimension}, objects: [{objects}], constraints: [{constraints}])");
    Sketch::from_ron(&text).unwrap()
}

/// The objects with these one-letter names.
pub fn named(sketch: &Sketch, names: &str) -> Vec<ObjectId> {
    names.chars().map(|name| sketch.find(&name.to_string()).unwrap()).collect()
}

/// The object at this index in the file.
pub fn nth(sketch: &Sketch, index: usize) -> ObjectId {
    sketch.objects.ids()[index]
}

/// Uses up an id of each kind, so that code which takes ids for indices goes wrong.
fn skip_ids(sketch: &mut Sketch) {
    let point = sketch.add(Shape::Point { at: Vec3::ZERO });
    sketch.constrain(Constraint::Fixed(point));
    sketch.remove(&[point], &[]);
}

pub fn framework(dimension: Dimension, points: &[Vec3], bars: &[[usize; 2]]) -> Sketch {
    let mut sketch = Sketch::new(dimension);
    skip_ids(&mut sketch);
    let ids = sketch.add_all(points.iter().map(|&at| Shape::Point { at }));
    for &[a, b] in bars {
        sketch.add_bar(ids[a], ids[b]);
    }
    sketch
}

pub fn random_place(dimension: Dimension, rng: &mut fastrand::Rng) -> Vec3 {
    let mut coordinate = |is_used: bool| if is_used { 10.0 * rng.f64() - 5.0 } else { 0.0 };
    Vec3::new(coordinate(true), coordinate(true), coordinate(dimension == Dimension::Three))
}

pub fn dimension_for(seed: u64) -> Dimension {
    if seed.is_multiple_of(2) { Dimension::Two } else { Dimension::Three }
}

pub fn random_framework(seed: u64, points: usize, bars: usize) -> Sketch {
    let mut rng = seeded(seed);
    let dimension = dimension_for(seed);
    let mut pairs: Vec<[usize; 2]> = (0..points).flat_map(|b| (0..b).map(move |a| [a, b])).collect();
    rng.shuffle(&mut pairs);
    pairs.truncate(bars);
    framework(dimension, &(0..points).map(|_| random_place(dimension, &mut rng)).collect::<Vec<_>>(), &pairs)
}

/// The largest error of any constraint, with the sides that the drawing has.
pub fn worst_error(sketch: &Sketch) -> f64 {
    let system = crate::engine::witness::whole_model(&mut sketch.clone(), &WATCH);
    let poses = sketch.poses();
    system.relations.iter().map(|relation| system.error(relation, &poses, &poses)).fold(0.0, f64::max)
}

pub fn rigidity_of(sketch: &Sketch) -> Rigidity {
    Analysis::new(sketch.clone(), &WATCH).rigidity
}

/// Whichever way round the corners go.
pub fn is_in_convex(corners: &[Vec3], spot: Vec3) -> bool {
    let turns = || corners.iter().zip(corners.iter().cycle().skip(1)).map(|(&from, &to)| (to - from).turn(spot - from));
    turns().all(|turn| turn > 0.0) || turns().all(|turn| turn < 0.0)
}
