use super::budget::Budget;
use super::path::Attempt;
use super::{Drag, Flexes, Part, Still, bar_forces};
use crate::engine::analysis::{Analysis, Solved, Status};
use crate::model::geometry::Dimension;
use crate::model::sketch::{Constraint, ObjectId, Shape, Sketch};
use crate::numeric::{Vec3, orientation, seeded};
use crate::testing::WATCH;
use crate::testing::{dimension_for, framework, lesson, named, nth, random_sketch, worst_error, written};

fn farthest_apart(a: &Sketch, b: &Sketch) -> f64 {
    a.object_ids()
        .filter(|&id| !a.kind(id).has_axis())
        .map(|id| (a.anchor(id) - b.anchor(id)).length())
        .fold(0.0, f64::max)
}

fn dragged(sketch: &Sketch, id: ObjectId, offset: Vec3, steps: u32) -> Sketch {
    let mut sketch = sketch.clone();
    let system = Solved::new(&mut sketch, &WATCH).system;
    let mut drag = Drag::new(&sketch, &system, &system.relations, &[id], &WATCH);
    for step in 1..=steps {
        let moves = drag.pull(offset * (f64::from(step) / f64::from(steps)));
        moves.iter().for_each(|&(id, pose)| sketch.set_pose(id, pose));
    }
    sketch
}

fn edited(sketch: &Sketch, index: usize, value: f64, steps: u32) -> Sketch {
    let start = sketch.constraints.items()[index].measure().unwrap().value;
    let mut sketch = sketch.clone();
    for step in 1..=steps {
        let share = f64::from(step) / f64::from(steps);
        sketch.constraints.items_mut()[index].measure_mut().unwrap().value = start + (value - start) * share;
        assert_eq!(crate::solve(&mut sketch).status, Status::Satisfied);
    }
    sketch
}

fn corner(dimension: u8, degrees: f64) -> Sketch {
    let z = if dimension == 3 { ", 0" } else { "" };
    let objects = format!(
        r#"Point(name: "A", at: [0, 0{z}]), Point(name: "B", at: [10, 0{z}]), Point(name: "C", at: [6, 3{z}]),
           Line(name: "l", through: [0, 0{z}], direction: [1, 0{z}]), Line(name: "m", through: [0, 0{z}], direction: [2, 1{z}])"#
    );
    let on = r#"On("A", "l"), On("B", "l"), On("A", "m"), On("C", "m")"#;
    written(dimension, &objects, &format!(r#"Angle(between: ("l", "m"), degrees: {degrees:?}), {on}"#))
}

#[test]
fn solving_a_solved_sketch_moves_nothing() {
    for seed in 0..100 {
        let mut sketch = random_sketch(seed, 8);
        sketch.objects.items_mut()[0].shape = sketch.objects.items()[0].shape.shifted(Vec3::X * 0.01);
        if crate::solve(&mut sketch).status == Status::Satisfied {
            let solved = sketch.clone();
            crate::solve(&mut sketch);
            assert_eq!(sketch, solved, "seed {seed}");
        }
    }
}

#[test]
fn a_large_edit_ends_where_many_small_ones_do() {
    let mut pinned = lesson("laman");
    pinned.constraints.extend(named(&pinned, "A").into_iter().map(Constraint::Fixed));
    for (sketch, index, value) in [(pinned, 1, 80.0), (lesson("octahedron"), 0, 20.0)] {
        let [at_once, by_steps] = [1, 200].map(|steps| edited(&sketch, index, value, steps));
        assert!(farthest_apart(&at_once, &by_steps) < 0.01 * sketch.size(), "{}", sketch.title);
    }
}

#[test]
fn a_large_edit_of_a_linkage_keeps_the_branch_of_many_small_ones_and_moves_no_more() {
    let sketch = lesson("four-bar");
    let [at_once, by_steps] = [1, 200].map(|steps| edited(&sketch, 3, 30.0, steps));
    let moved = |to: &Sketch| sketch.object_ids().map(|id| (to.anchor(id) - sketch.anchor(id)).squared()).sum::<f64>();
    assert!(moved(&at_once) <= moved(&by_steps));
    let turns = |to: &Sketch| {
        let places: Vec<Vec3> = to.object_ids().map(|id| to.anchor(id)).collect();
        places.windows(3).map(|three| (three[1] - three[0]).turn(three[2] - three[1]) > 0.0).collect::<Vec<_>>()
    };
    assert_eq!(turns(&at_once), turns(&by_steps));
}

#[test]
fn chained_dimensions_keep_their_sides_through_a_large_edit() {
    for seed in 0..600 {
        let mut rng = seeded(seed);
        let steps: Vec<f64> = (0..6).map(|_| (1.0 + 99.0 * rng.f64()) * if rng.bool() { 1.0 } else { -1.0 }).collect();
        let places: Vec<Vec3> = (0..=6).map(|count| Vec3::X * steps[..count].iter().sum::<f64>()).collect();
        let mut sketch = framework(dimension_for(seed), &places, &(0..6).map(|bar| [bar, bar + 1]).collect::<Vec<_>>());
        for bar in sketch.constraints.items_mut().iter_mut().step_by(2) {
            bar.measure_mut().unwrap().value = 10f64.powf(4.0 * rng.f64() - 1.0);
        }
        let line = sketch.add(Shape::Line { through: Vec3::ZERO, direction: Vec3::X });
        for point in 0..=6 {
            sketch.constrain(Constraint::On([nth(&sketch, point), line]));
        }
        sketch.constrain(Constraint::Fixed(line));
        assert_eq!(crate::solve(&mut sketch).status, crate::Status::Satisfied, "seed {seed}");
        let x = |point| sketch.anchor(nth(&sketch, point)).x;
        assert!((0..6).all(|bar| (x(bar + 1) - x(bar)) * steps[bar] > 0.0), "seed {seed}");
    }
}

#[test]
fn segments_do_not_collapse_to_meet_an_angle() {
    for (dimension, degrees) in [(2, 5.0), (2, 90.0), (2, 117.0), (2, 175.0), (2, 300.0), (3, 90.0), (3, 160.0)] {
        let mut sketch = corner(dimension, degrees);
        assert_eq!(crate::solve(&mut sketch).status, Status::Satisfied);
        let [a, b, c] = [0, 1, 2].map(|index| nth(&sketch, index));
        let lengths = [sketch.distance([a, b]), sketch.distance([a, c])];
        assert!(lengths[0] > 7.0 && lengths[1] > 4.5, "{degrees}° in {dimension}D leaves {lengths:?}");
    }
}

#[test]
fn a_fast_drag_ends_where_a_slow_one_does_and_flips_nothing() {
    let sketch = lesson("four-bar");
    let [b, c, d] = named(&sketch, "BCD")[..] else { unreachable!() };
    for offset in [Vec3::new(-40.0, -15.0, 0.0), Vec3::new(60.0, -30.0, 0.0)] {
        let [fast, slow] = [1, 100].map(|steps| dragged(&sketch, b, offset, steps));
        assert!(farthest_apart(&fast, &slow) < 0.5 && farthest_apart(&fast, &sketch) > 10.0);
        assert!(worst_error(&fast) < 1e-5);
        let [before, after] = [&sketch, &fast].map(|at| orientation(at.anchor(b), at.anchor(c), at.anchor(d)));
        assert_eq!(before, after);
    }
}

#[test]
fn dragging_keeps_every_constraint_and_the_verdict() {
    for (index, sketch) in
        [lesson("pappus"), lesson("kite")].into_iter().chain((0..60).map(|seed| random_sketch(seed, 7))).enumerate()
    {
        let moved = dragged(&sketch, nth(&sketch, 0), Vec3::new(0.2, 0.1, 0.0) * sketch.size(), 4);
        assert!(worst_error(&moved) < 1e-5, "sketch {index}");
        assert_eq!(crate::analyze(&moved).witness, crate::analyze(&sketch).witness, "sketch {index}");
    }
}

#[test]
fn a_dragged_point_reaches_the_pointer_where_it_can() {
    for name in ["kite", "chain", "double-banana", "pappus"] {
        let sketch = lesson(name);
        let first = nth(&sketch, 0);
        let offset = Vec3::new(-9.0, 7.0, 0.0);
        let reached = dragged(&sketch, first, offset, 3).anchor(first);
        assert!((reached - sketch.anchor(first) - offset).length() < 0.01, "{name}");
    }
}

#[test]
fn a_large_sketch_follows_at_once_when_afloat_and_catches_up_when_pinned() {
    let points: Vec<Vec3> = (0..400).map(|index| Vec3::new(f64::from(index / 2), f64::from(index % 2), 0.0)).collect();
    let bars: Vec<[usize; 2]> =
        (1..400).flat_map(|to: usize| (to.saturating_sub(2)..to).map(move |from| [from, to])).collect();
    let afloat = framework(Dimension::Two, &points, &bars);
    let last = nth(&afloat, 399);
    let mut pinned = afloat.clone();
    pinned.constraints.push(Constraint::Fixed(nth(&afloat, 0)));
    let offset = points[399].rotated(Vec3::Z, 1.5) - points[399];
    for (mut sketch, most_pulls) in [(afloat, 1), (pinned, 50)] {
        let system = Solved::new(&mut sketch, &WATCH).system;
        let mut drag = Drag::new(&sketch, &system, &system.relations, &[last], &WATCH);
        assert!((0..most_pulls).any(|_| {
            drag.pull(offset).iter().for_each(|&(id, pose)| sketch.set_pose(id, pose));
            !drag.is_behind()
        }));
        assert!((sketch.anchor(last) - points[399] - offset).length() < 0.01 && worst_error(&sketch) < 1e-5);
    }
}

#[test]
fn the_double_banana_really_turns_and_the_special_prism_only_starts_to() {
    for (name, is_finite) in [("double-banana", true), ("prism-special", false)] {
        let Analysis { mut sketch, solved, .. } = Analysis::new(lesson(name), &WATCH);
        let poses = sketch.poses();
        let mut flexes = Flexes::new(&solved.system, &poses, Still(&[]), &WATCH);
        flexes.search(&solved.system.nodes(), 5);
        let path = flexes.path(0, 40, 1.0, &poses);
        assert_eq!((flexes.count(), path.is_some()), (1, is_finite), "{name}");
        let mut gaps = Vec::new();
        for frame in path.iter().flat_map(|path| &path.frames) {
            sketch.set_poses(frame);
            assert!(worst_error(&sketch) < 1e-5);
            gaps.push(sketch.distance([3, 6].map(|index| nth(&sketch, index))));
        }
        assert_eq!(gaps.iter().any(|gap| (gap - gaps[0]).abs() > 20.0), is_finite);
    }
}

#[test]
fn the_kites_self_stress_is_in_equilibrium_with_its_sides_against_its_diagonals() {
    let Analysis { sketch, solved, .. } = Analysis::new(lesson("kite"), &WATCH);
    let forces = bar_forces(&solved.system, &solved.system.relations, &sketch.poses(), &WATCH);
    assert_eq!(forces.iter().map(|force| force.1 > 0.0).collect::<Vec<_>>(), [false, false, false, false, true, true]);
    let mut sums = sketch.objects.table(Vec3::ZERO);
    for ((_, [a, b]), (_, force)) in sketch.bars().zip(forces) {
        let pull = (sketch.anchor(b) - sketch.anchor(a)).unit() * force;
        sums[a] += pull;
        sums[b] += -pull;
    }
    assert!(sums.values().all(|sum| sum.length() < 1e-6));
}

/// Scales the last bar of a framework on a square. Also gives how many times all its rows were factorised.
fn attempt_on_square(bars: &[[usize; 2]], factor: f64, most_rows: u64) -> (Attempt, u64) {
    let corners = [[0.0, 0.0, 0.0], [10.0, 0.0, 0.0], [10.0, 10.0, 0.0], [0.0, 10.0, 0.0]].map(Vec3::from);
    let mut sketch = framework(Dimension::Two, &corners, bars);
    sketch.constraints.items_mut()[bars.len() - 1].measure_mut().unwrap().value *= factor;
    let system = crate::engine::witness::whole_model(&mut sketch, &WATCH);
    let budget = Budget::of_rows(most_rows);
    let attempt = Part::whole(&system, &sketch.poses(), &WATCH).within(&budget).attempt(Some(&sketch));
    (attempt, budget.spent().rows / bars.len() as u64)
}

#[test]
fn a_redundant_value_is_refused_at_its_first_step_however_slight_the_change() {
    for factor in [1.00003, 1.001, 1.5] {
        let (attempt, factorisations) =
            attempt_on_square(&[[0, 1], [1, 2], [2, 3], [3, 0], [0, 2], [1, 3]], factor, u64::MAX);
        assert!(!attempt.is_met && !attempt.is_cut_short && attempt.remaining == 1.0, "{factor}");
        assert!(attempt.upstream.is_some() && factorisations < 20, "{factor}: {factorisations}");
    }
}

#[test]
fn a_path_that_runs_out_of_work_says_so_and_stops_short_of_its_true_end() {
    let bars = [[0, 1], [1, 2], [2, 3], [3, 0], [0, 2]];
    let [short, whole] = [60, u64::MAX].map(|rows| attempt_on_square(&bars, 2.0, rows).0);
    // The diagonal can grow from 10√2 to 20, of the 20√2 that is asked.
    assert!((whole.remaining - (2.0 - 2_f64.sqrt())).abs() < 1e-4 && !whole.stops[0].is_doubtful);
    assert!(short.is_cut_short && short.stops[0].is_doubtful && short.remaining > whole.remaining);
}
