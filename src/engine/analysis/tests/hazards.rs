//! Situations in which other sketchers misjudge, each at several sizes and in both dimensions.

use crate::engine::structural::Verdict;
use crate::model::geometry::Dimension;
use crate::model::sketch::{Constraint, ObjectId, Shape, Sketch};
use crate::numeric::{Vec3, seeded};
use crate::testing::WATCH;
use crate::testing::{dimension_for, framework, lesson, nth, random_place, random_sketch, written};
use crate::{Status, analyze};

/// A strip of triangles or tetrahedra, each point on the ones just before it.
fn strip(dimension: Dimension, points: usize) -> Sketch {
    let width = dimension.coordinates();
    let at = |index: usize| match dimension {
        Dimension::Two => Vec3::new(index as f64, (index % 2) as f64, 0.0),
        Dimension::Three => Vec3::new(index as f64, 0.0, 0.0) + Vec3::Y.rotated(Vec3::X, 2.3 * index as f64),
    };
    let bars: Vec<[usize; 2]> = (0..points).flat_map(|b| (b.saturating_sub(width)..b).map(move |a| [a, b])).collect();
    framework(dimension, &(0..points).map(at).collect::<Vec<_>>(), &bars)
}

fn stretch(sketch: &mut Sketch, index: usize, factor: f64) {
    sketch.constraints.items_mut()[index].measure_mut().unwrap().value *= factor;
}

#[test]
fn a_long_truss_is_not_singular_even_when_it_cannot_be_peeled() {
    for dimension in [Dimension::Two, Dimension::Three] {
        let mut sketch = strip(dimension, 1200);
        assert!(!analyze(&sketch).dimensions.singular);
        for a in 0..1190 {
            sketch.add_bar(nth(&sketch, a), nth(&sketch, a + 4));
        }
        let report = analyze(&sketch);
        assert_eq!((report.witness.flexes, report.dimensions.singular), (0, false));
    }
}

#[test]
fn one_flat_joint_in_a_long_truss_is_singular_and_not_redundant() {
    for dimension in [Dimension::Two, Dimension::Three] {
        let mut sketch = strip(dimension, 300);
        let base: Vec<ObjectId> = (100..100 + dimension.coordinates()).map(|index| nth(&sketch, index)).collect();
        let joint = sketch.add(Shape::Point { at: Vec3::mean(base.iter().map(|&id| sketch.anchor(id))).unwrap() });
        for &id in &base {
            sketch.add_bar(id, joint);
        }
        let report = analyze(&sketch);
        assert_eq!((report.witness.verdict, report.dimensions.singular), (Verdict::Well, true));
    }
}

#[test]
fn a_chain_of_any_length_pulled_straight_is_satisfied_and_singular() {
    for (seed, bars) in (0..).zip([2, 3, 4, 7, 12, 40].repeat(4)) {
        let dimension = if seed < 12 { Dimension::Two } else { Dimension::Three };
        let mut rng = seeded(seed);
        let mut places = vec![Vec3::ZERO];
        for bar in 0..bars {
            places.push(places[bar] + Vec3::X * f64::from(rng.u8(1..10)));
        }
        let mut sketch = framework(dimension, &places, &(0..bars).map(|bar| [bar, bar + 1]).collect::<Vec<_>>());
        for object in &mut sketch.objects.items_mut()[1..bars] {
            object.shape = object.shape.shifted(random_place(dimension, &mut rng).unit() * 0.3);
        }
        for end in [0, bars] {
            sketch.constrain(Constraint::Fixed(nth(&sketch, end)));
        }
        for (factor, status, singular) in [
            (1.0, Status::Satisfied, true),
            (1.001, Status::Satisfied, false),
            (0.9999, Status::Unsatisfied, false),
            (0.6, Status::Unsatisfied, false),
        ] {
            let mut sketch = sketch.clone();
            for bar in 0..bars {
                stretch(&mut sketch, bar, factor);
            }
            let dimensions = crate::solve(&mut sketch);
            assert_eq!((dimensions.status, dimensions.singular), (status, singular), "seed {seed}, {factor}");
            assert_eq!(dimensions.conflicting.len(), if factor < 1.0 { bars + 2 } else { 0 }, "seed {seed}, {factor}");
        }
    }
}

#[test]
fn a_conflict_in_a_large_truss_names_its_own_bars_and_the_rest_still_solves() {
    for (dimension, points) in [(Dimension::Two, 12), (Dimension::Two, 400), (Dimension::Three, 200)] {
        let mut sketch = strip(dimension, points);
        let first = points / 2;
        let extra = sketch.add_bar(nth(&sketch, first), nth(&sketch, first + dimension.coordinates() + 1));
        let circuit = analyze(&sketch).witness.dependent;
        assert_eq!(circuit.len(), if dimension == Dimension::Two { 6 } else { 10 });
        let extra = sketch.constraints.position(extra);
        stretch(&mut sketch, extra, 1.001);
        stretch(&mut sketch, 0, 1.1);
        let wanted = sketch.constraints.items()[0].measure().unwrap().value;
        let dimensions = crate::solve(&mut sketch);
        assert_eq!((dimensions.status, dimensions.conflicting), (Status::Unsatisfied, circuit));
        assert!((sketch.distance([0, 1].map(|index| nth(&sketch, index))) - wanted).abs() < 1e-7);
    }
}

#[test]
fn thousands_of_clusters_on_one_point_are_all_found() {
    for dimension in [Dimension::Two, Dimension::Three] {
        let blades = 1500;
        let mut rng = seeded(1);
        let places: Vec<Vec3> = (0..=2 * blades).map(|_| random_place(dimension, &mut rng)).collect();
        let triangle = |blade: usize| [[0, 2 * blade + 1], [0, 2 * blade + 2], [2 * blade + 1, 2 * blade + 2]];
        let clusters = analyze(&framework(dimension, &places, &(0..blades).flat_map(triangle).collect::<Vec<_>>()))
            .witness
            .clusters;
        assert!(clusters.len() == blades && clusters.iter().all(|cluster| cluster.objects.len() == 3));
    }
}

#[test]
fn a_bar_too_long_for_its_triangle_conflicts_with_that_triangle_alone() {
    for dimension in [Dimension::Two, Dimension::Three] {
        let mut sketch = strip(dimension, 60);
        let last = sketch.constraints.len() - 1;
        stretch(&mut sketch, last, 10.0);
        let before = sketch.clone();
        let conflicting = crate::solve(&mut sketch).conflicting;
        assert!(conflicting.len() == 3 && conflicting.contains(&last), "{conflicting:?}");
        assert_eq!(sketch, before, "the last good drawing stays");
    }
}

#[test]
fn redundancy_that_agrees_is_solved_from_a_rough_drawing() {
    for seed in 0..80 {
        let mut sketch = random_sketch(seed, 8);
        let mut rng = seeded(seed);
        sketch.constraints.retain(|_, constraint| !matches!(constraint, Constraint::Fixed(_)));
        for object in sketch.objects.items_mut() {
            object.shape = object.shape.shifted(random_place(dimension_for(seed), &mut rng) * 1e-3);
        }
        assert_eq!(crate::solve(&mut sketch.clone()).status, Status::Satisfied, "seed {seed}: {}", sketch.to_ron());
    }
}

/// The circle modulo the prime has a seventh of a turn, but no nineteenth.
#[test]
fn a_regular_polygon_that_the_field_lacks_falls_back_on_a_numeric_witness() {
    for (sides, is_exact) in [(7, true), (9, true), (11, true), (19, false)] {
        let corner = |index: usize| Vec3::X.rotated(Vec3::Z, std::f64::consts::TAU * index as f64 / sides as f64);
        let mut sketch = framework(Dimension::Two, &(0..sides).map(corner).collect::<Vec<_>>(), &[]);
        for (step, first) in [1, 2].into_iter().flat_map(|step| (0..sides - 1).map(move |first| (step, first))) {
            let ends = [first, first + step, first + 1, first + 1 + step].map(|index| nth(&sketch, index % sides));
            sketch.constrain(Constraint::EqualLength(ends));
        }
        sketch.objects.items_mut()[0].shape = Shape::Point { at: Vec3::new(1.05, 0.03, 0.0) };
        // A regular polygon keeps only its size.
        let witness = analyze(&sketch).witness;
        assert_eq!((witness.exact, witness.flexes, witness.redundancy), (is_exact, 1, 2), "{sides} sides");
    }
}

#[test]
fn separate_incidences_get_unrelated_places_in_the_witness() {
    let report = analyze(&written(
        3,
        r#"Point(name: "A", at: [1, 2, 0]), Plane(name: "h", through: [0, 0, 0], normal: [0, 0, 1]),
           Line(name: "l", through: [0, 0, 3], direction: [1, 1, 0])"#,
        r#"On("A", "h"), Horizontal("l"), Distance(between: ("A", "l"))"#,
    ));
    assert_eq!(report.witness.redundancy, 0);
}

#[test]
fn a_distance_between_lines_appends_the_parallel_that_it_needs() {
    let lines =
        r#"Line(name: "l", through: [0, 0], direction: [1, 0]), Line(name: "m", through: [0, 2], direction: [9, 1])"#;
    let report = analyze(&written(2, lines, r#"Distance(between: ("l", "m"), value: 3)"#));
    assert_eq!((report.witness.verdict, report.witness.rank, report.notices.len()), (Verdict::Well, 2, 1));
}

#[test]
fn a_tangent_through_a_point_of_the_circle_is_neither_redundant_nor_singular() {
    let report = analyze(&written(
        2,
        r#"Circle(name: "c", center: [0, 0], radius: 2), Point(name: "P", at: [0, 2.1]),
           Line(name: "l", through: [0, 2], direction: [1, 0.1])"#,
        r#"On("P", "c"), On("P", "l"), Tangent("c", "l")"#,
    ));
    assert_eq!((report.witness.verdict, report.dimensions.singular), (Verdict::Well, false));
}

#[test]
fn the_curves_of_freedom_part_at_the_double_bananas_last_bar() {
    let curve =
        crate::engine::analysis::curves::freedoms(&crate::testing::rigidity_of(&lesson("double-banana")), &WATCH);
    assert_eq!((curve[0], curve[17], curve[18]), ([18, 18], [1, 1], [0, 1]));
}

/// The plane's turn is measured by how far it moves the two points, and they end up at one place.
#[test]
fn mirror_images_that_meet_on_their_mirror_do_not_hide_a_miss_in_its_angle() {
    let mut sketch = written(
        3,
        r#"Plane(name: "h1", through: [0.063, -1.964, 0.287], normal: [2.2125, -1.7332, 0]),
        Plane(name: "h2", through: [-4.166, -2.295, -2.486], normal: [-1.428, -1.8229, 0.0176]),
        Point(name: "A", at: [-2.8078, -5.6363, -0.7119]), Point(name: "B", at: [-2.8093, -5.6377, -0.715])"#,
        r#"On("A", "h1"), Symmetric(pair: ("A", "B"), about: "h1"), Perpendicular("h1", "h2")"#,
    );
    assert_eq!(crate::solve(&mut sketch).status, Status::Satisfied);
}
