//! Forecasts, completion and the removal of redundancy.

use crate::engine::analysis::Analysis;
use crate::engine::analysis::advice::{Effect, effect};
use crate::engine::analysis::repair::{Tolerance, complete, surplus};
use crate::model::geometry::Dimension;
use crate::model::sketch::Sketch;
use crate::model::sketch::{Constraint, Measure};
use crate::numeric::Vec3;
use crate::testing::WATCH;
use crate::testing::rigidity_of;
use crate::testing::{case, framework};
use crate::testing::{lesson, named, nth, random_framework, random_sketch, worst_error, written};

fn completion(sketch: &Sketch) -> Vec<Constraint> {
    let analysis = Analysis::new(sketch.clone(), &WATCH);
    complete(&analysis, Tolerance::exact(&analysis.sketch), &[], &WATCH).added
}

#[test]
fn the_forecast_for_a_bar_is_what_adding_it_does() {
    for seed in 0..60 {
        let mut sketch = random_framework(seed, 7, 8 + seed as usize % 8);
        let before = rigidity_of(&sketch);
        let bar = sketch.as_drawn(Constraint::Distance([0, 6].map(|index| nth(&sketch, index)), Measure::driving(0.0)));
        let forecast = effect(&sketch, &before, &[bar], &WATCH);
        sketch.constrain(bar);
        let gains = rigidity_of(&sketch).rank_info.rank > before.rank_info.rank;
        assert_eq!(forecast, if gains { Effect::Removes(1) } else { Effect::Redundant }, "seed {seed}");
    }
}

#[test]
fn pinning_a_second_point_of_a_body_is_partly_redundant() {
    let mut sketch = lesson("triangle");
    let [first, second] = [0, 1].map(|index| Constraint::Fixed(named(&sketch, "AB")[index]));
    sketch.constrain(first);
    assert_eq!(effect(&sketch, &rigidity_of(&sketch), &[second], &WATCH), Effect::PartlyRedundant(1));
    sketch.constrain(second);
    assert_eq!(crate::analyze(&sketch).witness.partly_redundant, [3, 4]);
}

#[test]
fn completion_adds_one_bar_for_each_flex_and_no_redundancy() {
    for seed in 0..40 {
        let mut sketch = random_framework(seed, 12, seed as usize % 30);
        let before = rigidity_of(&sketch);
        let added = completion(&sketch);
        assert_eq!(added.len(), before.flexes, "seed {seed}");
        sketch.constraints.extend(added);
        let after = rigidity_of(&sketch);
        assert_eq!((after.flexes, after.rank_info.redundancy()), (0, before.rank_info.redundancy()), "seed {seed}");
    }
}

#[test]
fn completion_makes_any_sketch_rigid_without_moving_it() {
    // The last three need more than three pins.
    for seed in (0..120).chain([193, 567, 1605]) {
        let mut sketch = random_sketch(seed, 7);
        sketch.constraints.extend(completion(&sketch));
        assert_eq!(rigidity_of(&sketch).flexes, 0, "seed {seed}");
        assert!(worst_error(&sketch) < 1e-8, "seed {seed}");
    }
}

#[test]
fn completion_prefers_the_sides_of_a_rectangle() {
    let sketch = written(
        2,
        r#"Point(name: "A", at: [0, 0]), Point(name: "B", at: [4, 0]), Point(name: "C", at: [4, 3]),
           Line(name: "l", through: [0, 0], direction: [1, 0]), Line(name: "m", through: [4, 0], direction: [0, 1])"#,
        r#"On("A", "l"), On("B", "l"), On("B", "m"), On("C", "m")"#,
    );
    let added = completion(&sketch);
    let added: Vec<String> = added.iter().map(|constraint| sketch.describe(constraint)).collect();
    assert_eq!(added, ["l perpendicular to m", "distance A–B = 4", "distance B–C = 3"]);
}

#[test]
fn removing_the_surplus_loses_no_rigidity() {
    for seed in 0..120 {
        let mut sketch = if seed < 40 { random_framework(seed, 8, 20) } else { random_sketch(seed, 6) };
        let before = rigidity_of(&sketch);
        sketch.remove(&[], &surplus(&Analysis::new(sketch.clone(), &WATCH), &WATCH));
        let after = rigidity_of(&sketch);
        assert_eq!(after.flexes, before.flexes, "seed {seed}");
        assert!(seed >= 40 || after.rank_info.redundancy() == 0, "seed {seed}");
    }
}

#[test]
fn the_surplus_of_a_cross_braced_grid_leaves_it_firm_as_drawn() {
    // Bars that skip a joint along a chord are as good as diagonals to the witness.
    for seed in 0..20 {
        let places: Vec<Vec3> =
            (0..10).map(|index| Vec3::new(f64::from(index / 2), f64::from(index % 2), 0.0)).collect();
        let mut bars: Vec<[usize; 2]> = (0..10).flat_map(|b| (0..b).map(move |a| [a, b])).collect();
        bars.retain(|&[a, b]| b / 2 - a / 2 < 2 || b - a == 4);
        crate::numeric::seeded(seed).shuffle(&mut bars);
        let mut sketch = framework(Dimension::Two, &places, &bars);
        sketch.remove(&[], &surplus(&Analysis::new(sketch.clone(), &WATCH), &WATCH));
        let after = Analysis::new(sketch, &WATCH);
        assert_eq!((after.flexes(), after.rigidity.rank_info.redundancy()), (0, 0), "seed {seed}");
    }
}

#[test]
fn the_brace_that_stops_coupled_wheels_is_not_surplus() {
    let mut sketch = case("mechanisms/coupled-wheels");
    sketch.constraints.extend(completion(&sketch));
    sketch.remove(&[], &surplus(&Analysis::new(sketch.clone(), &WATCH), &WATCH));
    let after = Analysis::new(sketch, &WATCH);
    assert_eq!((after.flexes(), after.rigidity.rank_info.redundancy()), (0, 0));
}

/// The bracket, stripped of all but its joints and then shaken.
#[test]
fn tidying_defines_a_rough_part_near_its_drawing_with_no_tangle_and_nothing_twice() {
    for seed in 0..12 * crate::testing::seeds() {
        let mut sketch = crate::testing::lesson("bracket");
        let mut rng = crate::numeric::seeded(seed);
        let spare = sketch.constraints.with_ids().filter(|(_, one)| !matches!(one, Constraint::On(_)));
        sketch.remove(&[], &Vec::from_iter(spare.map(|(id, _)| id)));
        for object in sketch.objects.items_mut() {
            object.shape = object.shape.shifted(Vec3::new(rng.f64() - 0.5, rng.f64() - 0.5, 0.0) * 0.25);
        }
        sketch.solve();
        let rough = sketch.clone();
        let added = sketch.tidy();
        assert!(worst_error(&sketch) < 1e-6, "seed {seed}");
        let report = crate::analyze(&sketch);
        let (witness, is_tangled) = (&report.witness, report.dimensions.tangled);
        assert_eq!((witness.freedoms, witness.redundancy, is_tangled), (0, 0, false), "seed {seed}");
        let tangencies = added.iter().filter(|&&id| matches!(sketch.constraint(id), Constraint::Tangent(_)));
        assert!(tangencies.count() == 10, "seed {seed}: {}", sketch.to_ron());
        assert!(
            rough
                .object_ids()
                .filter(|&id| !rough.kind(id).has_axis())
                .all(|id| (rough.anchor(id) - sketch.anchor(id)).length() < 2.0),
            "seed {seed}"
        );
    }
}
