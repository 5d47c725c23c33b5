//! Where a sketch is loose, an edit leaves each arc its sweep if it can.

use crate::{apart, place, seeds, solved, written};
use gusset::Sketch;
use std::f64::consts::TAU;

fn sweep(sketch: &Sketch, arc: &str) -> f64 {
    let centre = place(sketch, arc);
    let [from, to] = sketch.object_named(arc).unwrap().ends().unwrap().map(|end| {
        let at = place(sketch, sketch.name_of(end).unwrap());
        (at[1] - centre[1]).atan2(at[0] - centre[0])
    });
    (to - from).rem_euclid(TAU)
}

/// Tangent arcs that bend either way in turn. Constraint 0 is the middle one's chord, and constraint 1 its radius.
fn chain(arcs: usize, rng: &mut fastrand::Rng) -> Sketch {
    let (mut at, mut heading) = ([0.0, 0.0], TAU * rng.f64());
    let mut objects = format!("Point(name: 'P0', at: {at:?}),");
    let middle = arcs / 2;
    let mut constraints = format!("Distance(between: ('P{middle}', 'P{}')), Radius(of: 'a{middle}'),", middle + 1);
    for index in 0..arcs {
        let side = if index % 2 == 0 { 1.0 } else { -1.0 };
        let (radius, turn) = (side * (5.0 + 10.0 * rng.f64()), side * (0.5 + 2.0 * rng.f64()));
        let centre = [at[0] - radius * heading.sin(), at[1] + radius * heading.cos()];
        heading += turn;
        at = [centre[0] + radius * heading.sin(), centre[1] - radius * heading.cos()];
        let [from, to] = if side > 0.0 { [index, index + 1] } else { [index + 1, index] };
        objects += &format!("Point(name: 'P{}', at: {at:?}),", index + 1);
        objects += &format!("Arc(name: 'a{index}', center: {centre:?}, from: 'P{from}', to: 'P{to}'),");
        if index > 0 {
            constraints += &format!("Tangent('a{}', 'a{index}'),", index - 1);
        }
        if index != middle && rng.bool() {
            constraints += &format!("Radius(of: 'a{index}'),");
        }
    }
    if rng.bool() {
        constraints += "Fixed('P0')";
    }
    written(2, &objects.replace('\'', "\""), &constraints.replace('\'', "\""))
}

#[test]
fn the_other_arcs_of_a_chain_keep_their_sweeps_however_long_it_is() {
    for (seed, arcs) in seeds(&[(3, 8), (15, 8), (100, 4)]) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let drawn = chain(arcs, &mut rng);
        let mut sketch = drawn.clone();
        let (index, factor) = if rng.bool() { (0, 0.3 + 0.6 * rng.f64()) } else { (1, 1.1 + 2.0 * rng.f64()) };
        let dimension = drawn.constraint_at(index).unwrap();
        sketch.set_value(dimension.id(), factor * dimension.value().unwrap()).unwrap();
        let sketch = solved(sketch);
        for arc in (0..arcs).filter(|&index| index != arcs / 2).map(|index| format!("a{index}")) {
            assert!((sweep(&sketch, &arc) - sweep(&drawn, &arc)).abs() < 1e-6, "seed {seed}: {arc}");
        }
    }
}

/// With its quarter turn, the arc would take B out of the reach of the two bars from C.
#[test]
fn a_sweep_gives_way_where_keeping_it_would_end_the_path() {
    let objects = r#"Point(name: "O", at: [0, 0]), Point(name: "A", at: [10, 0]), Point(name: "B", at: [0, 10]),
        Arc(name: "arc", center: [0, 0], from: "A", to: "B"), Point(name: "C", at: [12, 12]), Point(name: "D", at: [5, 15])"#;
    let with_radius = |radius: f64| {
        let constraints = format!(
            r#"Fixed("O"), Fixed("C"), Concentric("arc", "O"), SameY("O", "A"), Radius(of: "arc", value: {radius:?}),
            Distance(between: ("B", "D")), Distance(between: ("C", "D"))"#
        );
        solved(written(2, objects, &constraints))
    };
    assert!(apart(place(&with_radius(15.0), "B"), [0.0, 15.0]) < 1e-6);
    assert!(sweep(&with_radius(25.0), "arc").to_degrees() < 85.0);
}

/// The edges meet 2,000 away. To keep its sweep, a larger arc would go as far the other way.
#[test]
fn a_round_end_between_edges_that_are_nearly_parallel_stays_where_it_is() {
    let (sine, cosine) = 0.005_f64.sin_cos();
    let [[x, y], [far_x, far_y]] = [0.0, 40.0].map(|back| [-10.0 * sine - back * cosine, 10.0 * cosine - back * sine]);
    let objects = format!(
        r#"Point(name: "A", at: [{x:?}, -{y:?}]), Point(name: "B", at: [{x:?}, {y:?}]),
        Point(name: "C", at: [{far_x:?}, -{far_y:?}]), Point(name: "D", at: [{far_x:?}, {far_y:?}]),
        Segment(name: "CA", from: "C", to: "A"), Segment(name: "DB", from: "D", to: "B"),
        Arc(name: "end", center: [0, 0], from: "A", to: "B")"#
    );
    let constraints =
        r#"Fixed("C"), Fixed("D"), Tangent("end", "CA"), Tangent("end", "DB"), Radius(of: "end", value: 12)"#;
    let sketch = solved(written(2, &objects, constraints));
    assert!(apart(place(&sketch, "end"), [0.0; 2]) < 40.0, "{:?}", place(&sketch, "end"));
}
