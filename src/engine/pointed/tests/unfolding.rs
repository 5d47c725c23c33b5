use crate::engine::pointed::{NoChain, Outcome, Unfolding};
use crate::model::geometry::Dimension;
use crate::model::sketch::Sketch;
use crate::numeric::{Vec3, seeded};
use crate::testing::{WATCH, framework, lesson, random_place, seeds};
use std::f64::consts::TAU;

fn chain(places: &[Vec3], is_closed: bool) -> Sketch {
    let count = places.len();
    framework(
        Dimension::Two,
        places,
        &Vec::from_iter((0..count - usize::from(!is_closed)).map(|at| [at, (at + 1) % count])),
    )
}

fn of_pairs(places: &[[f64; 2]], is_closed: bool) -> Sketch {
    chain(&Vec::from_iter(places.iter().map(|&[x, y]| Vec3::new(x, y, 0.0))), is_closed)
}

/// Reversing the stretch between two bars that cross makes the whole shorter, so this ends.
fn untangled(mut places: Vec<Vec3>, is_closed: bool) -> Vec<Vec3> {
    let count = places.len();
    loop {
        let parts = |[a, b, c, d]: [usize; 4]| {
            let side = |at: usize| (places[b % count] - places[a]).turn(places[at % count] - places[a]);
            side(c) * side(d) < 0.0
        };
        let mut pairs = (0..count).flat_map(|a| (a + 2..count - usize::from(!is_closed)).map(move |b| (a, b)));
        match pairs.find(|&(a, b)| parts([a, a + 1, b, b + 1]) && parts([b, b + 1, a, a + 1])) {
            Some((a, b)) => places[a + 1..=b].reverse(),
            None => return places,
        }
    }
}

/// It is simple, since no step goes where it has been.
fn walk_on_a_grid(rng: &mut fastrand::Rng, most: usize) -> Vec<Vec3> {
    let mut places = vec![Vec3::ZERO];
    for _ in 0..400 {
        let next = places[places.len() - 1] + [Vec3::X, Vec3::Y, -Vec3::X, -Vec3::Y][rng.usize(..4)];
        places.extend((places.len() < most && next.largest() < 4.0 && !places.contains(&next)).then_some(next));
    }
    places
}

/// Gives the number of phases, unless the chain touches itself.
#[track_caller]
fn assert_unfolds(places: &[Vec3], is_closed: bool, seed: u64) -> Option<usize> {
    let Unfolding { frames, phases, .. } = match Unfolding::of(&chain(places, is_closed), &WATCH) {
        Err(NoChain::Obstacle(_)) => return None,
        result => result.unwrap_or_else(|why| panic!("{seed}: {why:?}")),
    };
    let count = places.len();
    let length: f64 = places.array_windows().map(|&[a, b]| (a - b).length()).sum();
    assert_eq!(frames[0], places);
    for [before, after] in frames.array_windows() {
        for (a, b) in (0..count).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let distance = |frame: &[Vec3]| (frame[a] - frame[b]).length();
            assert!(distance(after) - distance(before) > -1e-7 * length, "{seed}: {a} and {b} come closer");
            let is_a_bar = a == b + 1 || is_closed && a - b == count - 1;
            assert!(!is_a_bar || (distance(after) - distance(places)).abs() < 1e-10 * length, "{seed}");
        }
        assert!(before.iter().zip(after).all(|(&a, &b)| (a - b).length() < 0.1 * length), "{seed}: it jumps");
    }
    let last = &frames[frames.len() - 1];
    let bend =
        |at: usize| (last[(at + 1) % count] - last[at]).angle_to(last[(at + 2) % count] - last[(at + 1) % count]);
    let bends: f64 = (0..if is_closed { count } else { count - 2 }).map(bend).sum();
    assert!((bends - if is_closed { TAU } else { 0.0 }).abs() < 1e-5, "{seed}: {bends}");
    Some(phases.len())
}

#[test]
fn random_chains_and_polygons_keep_their_lengths_and_only_expand() {
    for seed in 0..120 * seeds() {
        let (mut rng, is_closed) = (seeded(seed), seed % 2 == 1);
        let places = Vec::from_iter((0..rng.usize(3..24)).map(|_| random_place(Dimension::Two, &mut rng)));
        assert!(assert_unfolds(&untangled(places, is_closed), is_closed, seed).is_some(), "{seed}");
    }
}

#[test]
fn so_do_those_on_a_grid_where_many_joints_are_in_line() {
    let mut phases = 0;
    for seed in 0..240 * seeds() {
        let (mut rng, is_closed) = (seeded(seed), seed % 3 == 1);
        let scattered =
            Vec::from_iter((0..rng.usize(3..14)).map(|_| random_place(Dimension::Two, &mut rng).map(f64::round)));
        let places = if seed % 3 == 2 { walk_on_a_grid(&mut rng, 30) } else { untangled(scattered, is_closed) };
        phases += assert_unfolds(&places, is_closed, seed).unwrap_or(0);
    }
    assert!(phases > 2000, "{phases}");
}

#[test]
fn a_square_spiral_unfolds_at_any_size_and_place() {
    for (scale, offset) in [(1.0, 0.0), (1e-6, 0.0), (1e6, 0.0), (1.0, 4096.0)] {
        let mut places = vec![Vec3::X * offset];
        for bar in 0..30 {
            places.push(places[bar] + [Vec3::X, Vec3::Y, -Vec3::X, -Vec3::Y][bar % 4] * (scale * (bar / 2 + 1) as f64));
        }
        assert!(assert_unfolds(&places, false, 0).unwrap() >= 29);
    }
}

#[test]
fn each_phase_is_a_mechanism_whose_components_and_helpers_keep_their_shape() {
    let sketch = lesson("carpenter");
    let Unfolding { frames, phases, .. } = Unfolding::of(&sketch, &WATCH).unwrap();
    for phase in &phases {
        let growth = |[a, b]: [_; 2]| {
            let [a, b] = [a, b].map(|id| sketch.objects.position(id));
            let [before, after] =
                [phase.frames.start - 1, phase.frames.end - 1].map(|at| (frames[at][a] - frames[at][b]).length());
            after - before
        };
        let pairs = phase.components.iter().flat_map(|one| one.iter().flat_map(|&a| one.iter().map(move |&b| [a, b])));
        assert!(
            pairs.chain(phase.helpers.iter().copied()).all(|ends| growth(ends).abs() < 1e-6)
                && growth(phase.gap) > 1e-3
        );
        let joints = sketch.objects.len() - phase.frozen.len();
        assert_eq!(joints - 1 + phase.helpers.len(), 2 * joints - 4);
        let [a, joint, b] = [phase.end.between[0], phase.end.joint, phase.end.between[1]]
            .map(|id| frames[phase.frames.end - 1][sketch.objects.position(id)]);
        assert!((joint - a).angle_to(b - joint) < 1e-6);
    }
    assert!(phases.iter().any(|phase| matches!(phase.end.outcome, Outcome::Flipped(_))));
    assert_eq!(phases.iter().filter(|phase| phase.end.outcome == Outcome::Frozen).count(), sketch.objects.len() - 2);
}

#[test]
fn what_is_unfolded_already_has_no_phases_and_what_is_no_simple_chain_is_refused_with_its_place() {
    let square = [[0.0, 0.0], [2.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0]];
    for sketch in [of_pairs(&square, true), of_pairs(&square[..3], false), of_pairs(&square[..2], false)] {
        assert!(Unfolding::of(&sketch, &WATCH).unwrap().phases.is_empty());
    }
    let corners = square.map(|[x, y]| Vec3::new(x, y, 0.0));
    let long = Vec::from_iter((0..302).map(|index| [f64::from(index), f64::from(index % 2)]));
    for (sketch, cause) in [
        (of_pairs(&[[0.0, 0.0], [4.0, 4.0], [4.0, 0.0], [0.0, 4.0]], false), "cross at (2, 2)"),
        (of_pairs(&[[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [2.0, 0.0]], false), "D lies on bar A–B"),
        (of_pairs(&[[0.0, 0.0], [4.0, 0.0], [2.0, 0.0]], false), "C lies on bar A–B"),
        (framework(Dimension::Two, &corners, &[[0, 1], [1, 2], [1, 3], [3, 4]]), "B has more than two bars"),
        (framework(Dimension::Two, &corners, &[[0, 1], [2, 3], [3, 4]]), "no bars lead from A to C"),
        (framework(Dimension::Two, &[], &[]), "no bars"),
        (of_pairs(&long, false), "at most 300"),
        (lesson("octahedron"), "3D"),
    ] {
        let text = Unfolding::of(&sketch, &WATCH).err().unwrap().explain(&sketch);
        assert!(text.contains(cause), "{text}");
    }
}
