//! An analysis that is kept through edits, against one that is made afresh.

use crate::engine::analysis::{Analysis, Counting, Report, Subset, Work};
use crate::model::geometry::Dimension;
use crate::model::sketch::{Constraint, ConstraintId, ObjectId, Shape, Sketch};
use crate::numeric::{Stop, Vec3, Watch, seeded};
use crate::testing::{WATCH, case, framework, lesson, nth, random_framework, random_place, random_sketch};
use crate::{ErrorKind, LiveSketch, Verdict};

/// Several separate figures in one sketch.
fn scrapbook(seed: u64) -> Sketch {
    let mut whole = random_framework(seed, 6, 10);
    for index in 1..5 {
        let seed = seed + 100 * index;
        let part = if index % 2 == 0 { random_sketch(seed, 5) } else { random_framework(seed, 5, 4 + index as usize) };
        whole.append(&part, Vec3::ZERO);
    }
    whole
}

fn edit(sketch: &mut Sketch, past: &[Sketch], rng: &mut fastrand::Rng) {
    let points: Vec<_> = sketch.object_ids().filter(|&id| matches!(sketch.shape(id), Shape::Point { .. })).collect();
    let first = rng.usize(..points.len());
    let [a, b] = [first, (first + rng.usize(1..4)) % points.len()].map(|index| points[index]);
    let constraint = sketch.constraints.ids()[rng.usize(..sketch.constraints.len())];
    match rng.u8(..12) {
        0..=2 if sketch.distance([a, b]) > 0.1 => _ = sketch.add_bar(a, b),
        3 | 4 => sketch.remove(&[], &[constraint]),
        5 => sketch.remove(&[a], &[]),
        6 => _ = sketch.constrain(Constraint::Fixed(a)),
        7 => _ = sketch.add(Shape::Point { at: random_place(sketch.dimension, rng) }),
        8 => {
            let mut undone = past[rng.usize(..past.len())].clone();
            undone.skip_ids_of(sketch);
            *sketch = undone;
        }
        9 => _ = sketch.constrain(*sketch.constraint(constraint)),
        _ => {
            if let Some(value) = sketch.constraint(constraint).measure().map(|measure| measure.value) {
                _ = sketch.set_value(constraint, value * 1.002);
            }
        }
    }
}

fn counted(earlier: Option<&Analysis>, sketch: Sketch) -> Analysis {
    Analysis::after(earlier, sketch, Counting::Everywhere, &WATCH)
}

/// Any minimal over-rigid set will do, so that is checked and left out.
fn report_of(analysis: &Analysis) -> Report {
    let s_rig2 = |objects: &[ObjectId]| Subset::new(&analysis.sketch, &analysis.rigidity, objects, &WATCH).s_rig2;
    let over_rigid = &analysis.rigidity.over_rigid;
    assert!(over_rigid.is_empty() || s_rig2(over_rigid) == Verdict::Over);
    for spare in over_rigid {
        let rest: Vec<ObjectId> = over_rigid.iter().copied().filter(|id| id != spare).collect();
        assert_ne!(s_rig2(&rest), Verdict::Over);
    }
    let mut report = analysis.report(&WATCH);
    report.structural.over_rigid.clear();
    report
}

#[test]
fn a_kept_analysis_is_the_one_that_would_be_made_afresh() {
    for seed in 0..40 * crate::testing::seeds() {
        let mut rng = seeded(seed);
        let mut analysis = counted(None, scrapbook(seed));
        let mut past = Vec::new();
        for step in 0..12 {
            let mut sketch = analysis.sketch.clone();
            past.push(sketch.clone());
            edit(&mut sketch, &past, &mut rng);
            analysis = counted(Some(&analysis), sketch.clone());
            let afresh = counted(None, sketch.clone());
            assert_eq!(report_of(&analysis), report_of(&afresh), "seed {seed}, step {step}");
            assert_eq!(analysis.bodies().clusters, afresh.bodies().clusters, "seed {seed}, step {step}");
            assert_eq!(analysis.bodies().flexible_parts, afresh.bodies().flexible_parts, "seed {seed}, step {step}");
            assert_eq!(analysis.sketch, afresh.sketch, "seed {seed}, step {step}");
            assert_eq!(Analysis::new(sketch, &WATCH).rigidity.structural(), analysis.rigidity.structural());
            if analysis.position.is_none() {
                analysis = counted(Some(&analysis), past[step].clone());
            }
        }
    }
}

/// A strip of triangles.
fn strip(points: usize) -> Sketch {
    let places: Vec<Vec3> = (0..points).map(|index| Vec3::new(index as f64, (index % 2) as f64 * 1.7, 0.0)).collect();
    let bars: Vec<_> = (1..points).flat_map(|new| (new.saturating_sub(2)..new).map(move |old| [old, new])).collect();
    framework(Dimension::Two, &places, &bars)
}

#[test]
fn an_edit_works_out_only_what_it_has_made_outdated() {
    let mut sketch = strip(200);
    let other = sketch.append(&strip(100), Vec3::Y * 10.0);
    let [a, b] = [100, 103].map(|index| nth(&sketch, index));
    sketch.constraints.extend([Constraint::Fixed(nth(&sketch, 0)), Constraint::Fixed(other[0])]);
    let middle = sketch.constraints.ids()[200];
    let mut live = LiveSketch::new(sketch);
    let mut work_of = |change: &dyn Fn(&mut Sketch)| {
        live.edit(change);
        let Work { solves, symbolic_factors, witnesses, ranks, equations_counted, .. } = live.update(&WATCH).work;
        ([solves, witnesses, ranks, equations_counted], symbolic_factors)
    };
    let lengthen = |sketch: &mut Sketch| {
        let value = sketch.constraint(middle).measure().unwrap().value;
        sketch.set_value(middle, value * 1.01).unwrap();
    };
    let last = |sketch: &Sketch| -> ConstraintId { *sketch.constraints.ids().last().unwrap() };

    assert_eq!(work_of(&|_| {}).0, [2, 2, 2, 397 + 197 + 4]);
    assert_eq!(work_of(&|sketch| _ = sketch.add(Shape::Point { at: Vec3::X })), ([0; 4], 0));
    let (first, factors) = work_of(&lengthen);
    assert!(first == [1, 0, 0, 0] && factors > 0);
    assert_eq!(work_of(&lengthen), ([1, 0, 0, 0], 0));
    assert_eq!(work_of(&|sketch| _ = sketch.add_bar(a, b)).0, [1, 0, 1, 1]);
    assert_eq!(work_of(&|sketch| sketch.remove(&[], &[middle])).0, [1, 0, 1, 1]);
    assert_eq!(work_of(&|sketch| sketch.remove(&[], &[last(sketch)])).0, [1, 0, 1, 0]);
    // The two flows each took two of the ground's three pebbles at most, so one equation may need another.
    let ([solves, witnesses, ranks, counted], _) = work_of(&|sketch| _ = sketch.add_bar(a, other[50]));
    assert!([solves, witnesses, ranks] == [1; 3] && (1..=4).contains(&counted), "{counted}");
}

#[test]
fn a_large_change_of_a_parameter_keeps_the_witness() {
    let mut live = LiveSketch::new(case("edits/belt-side"));
    assert_eq!(live.update(&WATCH).work.witnesses, 1);
    live.edit(|sketch| sketch.set_parameter("x", "20").unwrap());
    let Work { solves, witnesses, ranks, .. } = live.update(&WATCH).work;
    assert_eq!([solves, witnesses, ranks], [1, 0, 0]);
}

/// A long strip, with a point that hangs on its first bar by two more. The second value lays those three in line.
#[test]
fn a_large_part_is_screened_again_only_if_a_determinant_has_changed() {
    let mut sketch = strip(1400);
    let [a, b] = [0, 1].map(|index| nth(&sketch, index));
    let [from, to] = [a, b].map(|id| sketch.pose(id).anchor);
    let apex = sketch.add(Shape::Point { at: (from + to) / 2.0 - (to - from).left() });
    sketch.add_bar(a, apex);
    let arm = sketch.add_bar(b, apex);
    let [base, length] = [a, apex].map(|id| sketch.distance([id, b]));
    let mut live = LiveSketch::new(sketch);
    live.update(&WATCH);
    for (value, screenings, lost_rank) in [(1.01 * length, 0, 0), (length - base, 1, 1), (length, 1, 0)] {
        live.edit(|sketch| sketch.set_value(arm, value).unwrap());
        let analysis = live.update(&WATCH);
        assert_eq!((analysis.work.screenings, analysis.lost_rank()), (screenings, lost_rank), "{value}");
        assert!(analysis.position.as_ref().unwrap().is_partial);
    }
}

#[test]
fn a_kept_flow_stays_right_as_constraints_are_removed() {
    for seed in 0..150 * crate::testing::seeds() {
        let mut analysis = counted(None, random_sketch(seed, 6));
        for id in analysis.sketch.constraints.ids().to_vec() {
            let mut sketch = analysis.sketch.clone();
            sketch.remove(&[], &[id]);
            analysis = counted(Some(&analysis), sketch.clone());
            assert_eq!(analysis.rigidity.structural(), counted(None, sketch).rigidity.structural(), "seed {seed}");
        }
    }
}

#[test]
fn a_cancelled_analysis_loses_nothing_wherever_it_stops() {
    let cases = ["classic/pappus", "classic/double-banana", "hazards/angles-clash", "../files/shaky"].map(case);
    for sketch in cases.into_iter().chain([lesson("bracket"), scrapbook(2), scrapbook(3)]) {
        let expected = LiveSketch::new(sketch.clone()).analysis(&WATCH).unwrap().report();
        for checks in (0..).map(|step: usize| step + step.pow(3) / 50) {
            let mut live = LiveSketch::new(sketch.clone());
            let Err(error) = live.analysis(&Watch::cancelled_after(checks)) else { break };
            assert_eq!((error.kind(), live.sketch()), (ErrorKind::Cancelled, &sketch));
            assert_eq!(live.analysis(&WATCH).unwrap().report(), expected);
        }
    }
}

#[test]
fn every_task_ends_with_an_error_when_it_is_stopped() {
    type Task = fn(&crate::Analysis);
    let tasks: [Task; 6] = [
        |analysis| _ = analysis.solutions(Some(4)),
        |analysis| _ = analysis.plan_by_pieces(),
        |analysis| _ = analysis.motion(),
        |analysis| _ = analysis.dependencies(9),
        |analysis| _ = analysis.sketch().clone().complete(),
        |analysis| _ = analysis.global_rigidity(),
    ];
    for sketch in ["double-banana", "prism", "bracket", "jansen"].map(lesson) {
        let analysis = crate::Analysis::new(sketch);
        for task in tasks {
            let cancelled = (0..14).map(|power| (Watch::cancelled_after((1 << power) - 1), ErrorKind::Cancelled));
            for (watch, kind) in
                cancelled.chain([0, 300, 3000].map(|bytes| (Watch::with_memory(bytes), ErrorKind::TooLarge)))
            {
                assert!(watch.run(|| task(&analysis)).err().is_none_or(|error| error.kind() == kind));
            }
            assert!(Watch::cancelled_after(0).run(|| task(&analysis)).is_err());
        }
    }
}

#[test]
fn a_refusal_gives_the_size_and_does_not_outlast_its_attempt() {
    let watch = Watch::with_memory(100);
    let refused = watch.attempt(|watch| Analysis::new(case("classic/double-banana"), watch)).err();
    assert!(matches!(refused, Some(Stop::TooLarge { bytes: 101.., limit: Some(100) })));
    assert_eq!(LiveSketch::new(strip(9)).analysis(&watch).unwrap().report().witness.rank, 15);
}
