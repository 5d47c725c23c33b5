use super::{assert_near, sketch};
use crate::engine::analysis::driven::value_of;
use crate::engine::analysis::{Analysis, Solved};
use crate::engine::mechanics::{Indeterminate, Sensitivities, Variation};
use crate::model::sketch::{Constraint, ConstraintId, Sketch};
use crate::numeric::Vec3;
use crate::testing::{WATCH, case, lesson, random_sketch, seeds};

fn variations(analysis: &Analysis) -> Vec<Variation> {
    Sensitivities::new(analysis, &analysis.sketch, &WATCH).variations(&Vec::from_iter(analysis.sketch.references()))
}

fn last_variation(sketch: &Sketch) -> Variation {
    variations(&Analysis::new(sketch.clone(), &WATCH)).pop().unwrap()
}

/// Solved again with these changes to its values, if they can be met.
fn changed(sketch: &Sketch, changes: &[(ConstraintId, f64)]) -> Option<Sketch> {
    let mut changed = sketch.clone();
    changes.iter().for_each(|&(id, change)| changed.set_number(id, value_of(sketch, id) + change));
    Solved::new(&mut changed, &WATCH).outcome.is_satisfied().then_some(changed)
}

/// Of what `read` gives, by the solver's central difference.
fn slope(sketch: &Sketch, dimension: ConstraintId, step: f64, read: impl Fn(&Sketch) -> f64) -> Option<f64> {
    let [before, after] = [-step, step].map(|change| changed(sketch, &[(dimension, change)]));
    Some((read(&after?) - read(&before?)) / (2.0 * step))
}

#[test]
fn slopes_are_the_differences_of_the_solver_under_every_kind_of_constraint() {
    let (mut compared, mut free) = (0, 0);
    for seed in 0..400 * seeds() {
        let mut sketch = random_sketch(seed, 5);
        let dimensions =
            sketch.constraints.with_ids().filter(|(_, one)| one.measure().is_some_and(|own| own.value.abs() > 0.01));
        let driving = Vec::from_iter(dimensions.map(|(id, _)| id));
        for (index, &id) in driving.iter().enumerate() {
            let is_spare = crate::testing::rigidity_of(&sketch).redundant_equations(id) > 0;
            sketch.constraints[id].measure_mut().unwrap().reference =
                is_spare || (index as u64 + seed).is_multiple_of(13);
        }
        let analysis = Analysis::new(sketch.clone(), &WATCH);
        for Variation { measure, spread, .. } in variations(&analysis) {
            let mut stated = sketch.clone();
            stated.constraints[measure].measure_mut().unwrap().reference = false;
            let stated = crate::testing::rigidity_of(&stated).rank_info;
            let gained = stated.rank - analysis.rigidity.rank_info.rank;
            if gained + stated.redundancy() == analysis.rigidity.rank_info.redundancy() + 1
                && spread != Err(Indeterminate::Zero)
            {
                assert_eq!(spread == Err(Indeterminate::Free), gained == 1, "{seed}: {spread:?}");
                free += gained;
            }
            let Ok(spread) = spread else { continue };
            for &id in driving.iter().filter(|&&id| !sketch.constraint(id).is_reference()) {
                let found = spread.sensitivities.iter().find(|one| one.0 == id).map_or(0.0, |one| one.1);
                // A step may be too long for a drawing that is nearly special. Two that agree are not.
                let slopes = [1e-3, 3e-4].map(|step| slope(&sketch, id, step, |moved| value_of(moved, measure)));
                if let [Some(rough), Some(wanted)] = slopes
                    && (rough - wanted).abs() < 1e-3 * wanted.abs().max(1.0)
                {
                    assert_near(found, wanted, 2e-3 * wanted.abs().max(1.0), (seed, sketch.constraints.position(id)));
                    compared += usize::from(wanted.abs() > 0.01);
                }
            }
        }
    }
    assert!(compared > 300 && free > 20, "{compared} and {free}");
}

#[test]
fn the_worst_case_and_the_zone_are_what_the_solver_finds_at_the_corners() {
    for sketch in [case("loads/slider-crank"), lesson("clutch"), lesson("stack")] {
        let analysis = Analysis::new(sketch, &WATCH);
        let sketch = &analysis.sketch;
        let variation = last_variation(sketch);
        let tolerances = sketch.constraints.with_ids().filter_map(|(id, one)| Some((id, one.measure()?.tolerance)));
        let tolerances = Vec::from_iter(tolerances.filter(|&(_, tolerance)| tolerance > 0.0));
        let corners = Vec::from_iter((0..1 << tolerances.len()).map(|signs: usize| {
            let signed =
                |(index, &(id, own)): (usize, &(_, f64))| (id, if signs >> index & 1 == 0 { own } else { -own });
            changed(
                sketch,
                &Vec::from_iter(tolerances.iter().enumerate().map(signed).map(|(id, own)| (id, own / 10.0))),
            )
            .unwrap()
        }));
        let reach = |read: &dyn Fn(&Sketch) -> f64| {
            10.0 * corners.iter().map(|one| read(one) - read(sketch)).fold(0.0, f64::max)
        };
        let spread = variation.spread.unwrap();
        assert_near(spread.worst, reach(&|one| value_of(one, variation.measure)), 0.01 * spread.worst, &sketch.title);
        assert!(spread.is_linear && spread.rss < spread.worst);
        let place = sketch.constraint(variation.measure).objects()[1];
        let zone = Sensitivities::new(&analysis, sketch, &WATCH).zone(place).unwrap();
        for axis in 0..2 {
            assert_near(
                zone.worst[axis],
                reach(&|one| one.anchor(place)[axis]),
                0.01 * Vec3::from(zone.worst).largest(),
                axis,
            );
        }
    }
}

/// B hangs between two pins, and its height is measured.
fn knee(height: f64) -> Sketch {
    sketch(
        2,
        &format!(
            r#"Point(name: "A", at: [-10, 0]), Point(name: "B", at: [0, {height}]), Point(name: "C", at: [10, 0]), Point(name: "D", at: [0, -5])"#
        ),
        r#"Fixed("A"), Fixed("C"), Fixed("D"), Distance(between: ("A", "B"), tolerance: 0.01), Distance(between: ("B", "C"), tolerance: 0.01),
        Distance(between: ("D", "B"), reference: true)"#,
        "",
    )
}

#[test]
fn near_a_dead_point_it_warns_and_at_one_it_gives_no_number() {
    assert!(last_variation(&knee(5.0)).warnings(&knee(5.0)).is_empty());
    let near = last_variation(&knee(0.5));
    assert!(near.warnings(&knee(0.5))[0].contains("linear estimate is poor"));
    assert_eq!(last_variation(&knee(0.0)).spread, Err(Indeterminate::Special));
}

#[test]
fn a_measure_that_is_free_or_determined_twice_says_so() {
    let mut loose = knee(5.0);
    let bars = Vec::from_iter(loose.bars().map(|(id, _)| id));
    let mut twice = loose.clone();
    let again = twice.constrain(*twice.constraint(bars[0]));
    assert_eq!(last_variation(&twice).spread, Err(Indeterminate::Redundant(vec![bars[0], again])));
    loose.remove(&[], &bars[..1]);
    assert_eq!(last_variation(&loose).spread, Err(Indeterminate::Free));
    // What is redundant elsewhere is no matter.
    let mut elsewhere = knee(5.0);
    elsewhere.constrain(Constraint::Fixed(elsewhere.find("A").unwrap()));
    assert_eq!(last_variation(&elsewhere).spread.unwrap().sensitivities.len(), 2);
}

#[test]
fn what_is_at_rest_only_for_a_moment_is_not_determined() {
    let points = r#"Point(name: "A", at: [0, 0]), Point(name: "B", at: [4, 0]), Point(name: "C", at: [9, 0])"#;
    let chain = r#"Distance(between: ("A", "B"), tolerance: 0.1), Distance(between: ("B", "C")), Distance(between: ("A", "C"), reference: true)"#;
    assert_eq!(last_variation(&sketch(2, points, chain, "")).spread, Err(Indeterminate::Free));
    let stack = sketch(2, points, &format!(r#"{chain}, SameY("A", "B"), SameY("B", "C")"#), "");
    assert_near(last_variation(&stack).spread.unwrap().worst, 0.1, 1e-9, "stack");
    let piston = Analysis::new(sketch(2, points, &format!(r#"{chain}, Fixed("A"), SameY("A", "C")"#), ""), &WATCH);
    let zone = Sensitivities::new(&piston, &piston.sketch, &WATCH).zone(piston.sketch.find("C").unwrap());
    assert_eq!(zone, Err(Indeterminate::Free));
}
