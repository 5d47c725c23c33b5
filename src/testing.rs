//! Sketches for the tests.

use crate::algebra::{Vec3, seeded};
use crate::sketch::{Constraint, Dimension, Measure, ObjectId, ObjectKind, Shape, Sketch};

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
    bars.iter().for_each(|&[a, b]| _ = sketch.add_bar(ids[a], ids[b]));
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
    let (mut rng, dimension) = (seeded(seed), dimension_for(seed));
    let mut pairs: Vec<[usize; 2]> = (0..points).flat_map(|b| (0..b).map(move |a| [a, b])).collect();
    rng.shuffle(&mut pairs);
    pairs.truncate(bars);
    framework(dimension, &(0..points).map(|_| random_place(dimension, &mut rng)).collect::<Vec<_>>(), &pairs)
}

/// The largest error of any constraint, with the sides that the drawing has.
pub fn worst_error(sketch: &Sketch) -> f64 {
    let (system, poses) = (crate::witness::model(&mut sketch.clone()).0, sketch.poses());
    system.relations.iter().map(|relation| system.error(relation, &poses, &poses)).fold(0.0, f64::max)
}

/// A random object that stands in some relation to those before it, which will take the id `new`.
fn related_object(sketch: &Sketch, rng: &mut fastrand::Rng) -> Option<(Shape, Vec<Constraint>)> {
    use {Constraint as C, ObjectKind as K};
    let (is_flat, new) = (sketch.dimension == Dimension::Two, sketch.objects.next_id());
    let [at, axis] = [(); 2].map(|()| random_place(sketch.dimension, rng));
    let (choice, radius, is_line) = (rng.u8(..16), 1.0 + rng.f64(), is_flat || rng.bool());
    let mut ids: Vec<ObjectId> = sketch.object_ids().collect();
    rng.shuffle(&mut ids);
    let nth = |index: usize, kinds: &[K]| {
        ids.iter().filter(|&&id| kinds.contains(&sketch.kind(id))).nth(index).map(|&id| (id, sketch.shape(id)))
    };
    let (point, circle) = (|at| Shape::Point { at }, |center| Shape::Circle { center, radius });
    let oriented = |through, axis| match is_line {
        true => Shape::Line { through, direction: axis },
        false => Shape::Plane { through, normal: axis },
    };
    let square_to = |other: Vec3| if is_flat { other.left() } else { other.cross(axis) };
    let (p, q, host, rim) =
        (nth(0, &[K::Point]), nth(1, &[K::Point]), nth(0, &[K::Line, K::Plane]), nth(0, &[K::Circle]));
    let on_rim = |rim: Shape, more: f64| rim.anchor() + axis.unit() * (rim.radius() + more);
    Some(match choice {
        0..=2 => (point(at), vec![]),
        3 => (oriented(at, axis), vec![]),
        4 | 5 => (point(host?.1.foot(at)), vec![C::On([new, host?.0])]),
        6 => {
            let span = q?.1.anchor() - p?.1.anchor();
            let shape = oriented(p?.1.anchor(), if is_line { span } else { span.cross(axis) });
            (span != Vec3::ZERO).then(|| (shape, [p, q].iter().flatten().map(|end| C::On([end.0, new])).collect()))?
        }
        7 | 8 => {
            let keeps_axis = (choice == 7) == (is_line == (host?.1.kind() == K::Line));
            let shape = oriented(at, if keeps_axis { host?.1.axis() } else { square_to(host?.1.axis()) });
            (shape, vec![if choice == 7 { C::Parallel([new, host?.0]) } else { C::Perpendicular([host?.0, new]) }])
        }
        9 => (point((p?.1.anchor() + q?.1.anchor()) / 2.0), vec![C::Midpoint([new, p?.0, q?.0])]),
        10 => {
            let length = Some(sketch.distance([p?.0, q?.0])).filter(|&length| length > 0.0)?;
            (point(q?.1.anchor() + axis.unit() * length), vec![C::EqualLength([p?.0, q?.0, q?.0, new])])
        }
        11 if radius < 1.3 => (point(p?.1.anchor()), vec![C::On([p?.0, new])]),
        11 if is_flat => (oriented(at, Vec3::X), vec![C::Horizontal(new)]),
        11 => (oriented(at, if is_line { axis.flat() } else { Vec3::Z }), vec![C::Horizontal(new)]),
        12 if is_flat => (circle(at), vec![]),
        13 => (point(on_rim(rim?.1, 0.0)), vec![C::On([new, rim?.0])]),
        14 => (oriented(on_rim(rim?.1, 0.0), axis.left()), vec![C::Tangent([rim?.0, new])]),
        15 => (circle(on_rim(rim?.1, radius)), vec![C::Tangent([rim?.0, new])]),
        _ => return None,
    })
}

/// Every kind of object and constraint. The drawing meets them all and is otherwise random, so it is a witness.
pub fn random_sketch(seed: u64, objects: usize) -> Sketch {
    let (mut rng, mut sketch) = (seeded(seed), Sketch::new(dimension_for(seed)));
    while sketch.objects.len() < objects {
        if let Some((shape, constraints)) = related_object(&sketch, &mut rng) {
            sketch.add(shape);
            sketch.constraints.extend(constraints);
            skip_ids(&mut sketch);
        }
    }
    for _ in 0..rng.usize(1..=sketch.dimension.coordinates() * objects) {
        let (pair, unset) = ([(); 2].map(|()| nth(&sketch, rng.usize(..objects))), Measure::driving(0.0));
        let are_oriented = pair.iter().all(|&id| sketch.kind(id).has_axis());
        let are_lines = pair.iter().all(|&id| sketch.kind(id) == ObjectKind::Line);
        let may_be_skew = are_lines && sketch.dimension == Dimension::Three;
        let constraint = match rng.u8(..40) {
            0 => Constraint::Fixed(pair[0]),
            _ if pair[0] == pair[1] => continue,
            choice if are_oriented && !(choice < 20 && (may_be_skew || sketch.angle(pair) % 180.0 == 0.0)) => {
                Constraint::Angle(pair, unset)
            }
            _ => Constraint::Distance(pair, unset),
        };
        sketch.constrain(sketch.as_drawn(constraint));
    }
    sketch
}
