use super::{assert_near, sketch};
use crate::engine::analysis::Analysis;
use crate::engine::mechanics::{Forces, Statics};
use crate::model::geometry::Dimension;
use crate::model::sketch::{Constraint, ObjectId, Shape, Sketch};
use crate::numeric::{Vec3, seeded};
use crate::testing::{WATCH, case, framework, lesson, nth, random_framework, random_place, random_sketch, seeds};
use nalgebra::{DMatrix, DVector};

fn forces(sketch: &Sketch) -> Forces {
    let analysis = Analysis::new(sketch.clone(), &WATCH);
    Statics::new(&analysis, &analysis.sketch, &WATCH).forces()
}

/// A frame for the stiffness method: each joint with the directions in which its support lets it move.
struct Frame {
    places: Vec<Vec3>,
    freedoms: Vec<Vec<Vec3>>,
    bars: Vec<([usize; 2], f64)>,
    loads: Vec<Vec3>,
}

impl Frame {
    /// The tensions, the reactions and the displacements, unless the loads move it.
    fn solve(&self) -> Option<(Vec<f64>, Vec<Vec3>, Vec<Vec3>)> {
        let unknowns: Vec<(usize, Vec3)> = self
            .freedoms
            .iter()
            .enumerate()
            .flat_map(|(joint, ways)| ways.iter().map(move |&way| (joint, way)))
            .collect();
        let span = |[from, to]: [usize; 2]| self.places[to] - self.places[from];
        let stretch = |ends: [usize; 2], (joint, way): (usize, Vec3)| {
            span(ends).unit().dot(way) * (f64::from(joint == ends[1]) - f64::from(joint == ends[0]))
        };
        let stiffness = DMatrix::from_fn(unknowns.len(), unknowns.len(), |row, column| {
            let term = |&(ends, ea): &([usize; 2], f64)| {
                ea / span(ends).length() * stretch(ends, unknowns[row]) * stretch(ends, unknowns[column])
            };
            self.bars.iter().map(term).sum::<f64>()
        });
        let load =
            DVector::from_iterator(unknowns.len(), unknowns.iter().map(|&(joint, way)| self.loads[joint].dot(way)));
        let modes = stiffness.clone().symmetric_eigen();
        let mut solution = DVector::zeros(unknowns.len());
        // The modes of a frame that is nearly special have only a few digits, so what they leave of the load is solved again.
        for _ in 0..4 {
            let rest = &load - &stiffness * &solution;
            for (mode, &value) in
                modes.eigenvectors.column_iter().zip(&modes.eigenvalues).filter(|(_, value)| **value > 1e-11)
            {
                solution += mode * (mode.dot(&rest) / value);
            }
        }
        ((stiffness * &solution - load).amax() < 1e-5).then_some(())?;
        let mut moves = vec![Vec3::ZERO; self.places.len()];
        unknowns.iter().zip(&solution).for_each(|(&(joint, way), &amount)| moves[joint] += way * amount);
        let mut reactions = Vec::from_iter(self.loads.iter().map(|&load| -load));
        let tension = |&(ends @ [from, to], ea): &([usize; 2], f64)| {
            let tension = ea * span(ends).dot(moves[to] - moves[from]) / span(ends).squared();
            reactions[from] += span(ends).unit() * -tension;
            reactions[to] += span(ends).unit() * tension;
            tension
        };
        Some((self.bars.iter().map(tension).collect(), reactions, moves))
    }
}

/// With pins, rollers on slopes, and stiffnesses that are up to a hundred times each other.
fn loaded_framework(seed: u64) -> (Sketch, Frame) {
    let mut rng = seeded(seed + 1000);
    let (points, coordinates) = (rng.usize(4..12), 2 + seed as usize % 2);
    let mut sketch = random_framework(seed, points, rng.usize(points..(coordinates + 1) * points));
    let (dimension, ids) = (sketch.dimension, sketch.objects.ids().to_vec());
    let mut frame = Frame {
        places: ids.iter().map(|&id| sketch.anchor(id)).collect(),
        freedoms: vec![Vec3::AXES[..coordinates].into(); points],
        bars: Vec::new(),
        loads: vec![Vec3::ZERO; points],
    };
    for (bar, ends) in Vec::from_iter(sketch.bars()) {
        let stiffness = (frame.bars.is_empty() || rng.bool()).then(|| 100_f64.powf(rng.f64()));
        sketch.give_stiffness(bar, stiffness).unwrap();
        frame.bars.push((ends.map(|end| sketch.objects.position(end)), stiffness.unwrap_or(1.0)));
    }
    for (joint, &id) in ids.iter().enumerate() {
        let (through, axis) = (frame.places[joint], random_place(dimension, &mut rng).unit());
        if joint == 0 || joint < coordinates && rng.bool() {
            sketch.constrain(Constraint::Fixed(id));
            frame.freedoms[joint].clear();
        } else if joint <= coordinates {
            let is_level = dimension == Dimension::Three && rng.bool();
            let track = sketch.add(if is_level {
                Shape::Plane { through, normal: axis }
            } else {
                Shape::Line { through, direction: axis }
            });
            sketch.constraints.extend([Constraint::Fixed(track), Constraint::On([id, track])]);
            let across = axis.cross(Vec3::X).unit();
            frame.freedoms[joint] = if is_level { vec![across, axis.cross(across)] } else { vec![axis] };
        }
        if joint == points - 1 || rng.u8(..3) == 0 {
            frame.loads[joint] = random_place(dimension, &mut rng);
            sketch.apply_load(id, frame.loads[joint]).unwrap();
        }
    }
    (sketch, frame)
}

#[test]
fn random_frames_agree_with_the_stiffness_method() {
    let mut kinds = [0; 3];
    for seed in 0..300 * seeds() {
        let (sketch, frame) = loaded_framework(seed);
        let (found, wanted) = (forces(&sketch), frame.solve());
        assert!(found.is_accurate && found.is_carried == wanted.is_some(), "{seed}");
        kinds[usize::from(found.is_carried) + usize::from(found.is_determinate)] += 1;
        let Some((tensions, reactions, moves)) = wanted else { continue };
        let within = 1e-5 * found.largest().max(1.0);
        assert_eq!(found.bars.len(), tensions.len(), "{seed}");
        found.bars.iter().zip(tensions).for_each(|(bar, wanted)| assert_near(bar.tension, wanted, within, seed));
        for (id, wanted) in sketch.object_ids().zip(reactions) {
            let reaction = found.reactions.iter().find(|one| one.at == id).map_or(Vec3::ZERO, |one| one.force.into());
            assert_near((reaction - wanted).length(), 0.0, within, seed);
        }
        let furthest = moves.iter().map(|by| by.length()).fold(1.0, f64::max);
        assert_eq!(found.displacements.len(), moves.len());
        for (&(_, by), wanted) in found.displacements.iter().zip(moves) {
            assert_near((Vec3::from(by) - wanted).length(), 0.0, 1e-5 * furthest, seed);
        }
    }
    assert!(kinds.iter().all(|&count| count >= 5), "{kinds:?}");
}

#[test]
fn under_every_kind_of_constraint_a_point_carries_a_load_just_if_it_is_held_and_every_polygon_closes() {
    let mut carried = 0;
    for seed in 0..120 * seeds() {
        let mut sketch = random_sketch(seed, 7);
        let places = Vec::from_iter(sketch.object_ids().filter(|&id| !sketch.kind(id).has_axis()));
        let Some((&loaded, others)) = places.split_last() else { continue };
        sketch.constraints.extend(others.iter().take(3).map(|&id| Constraint::Fixed(id)));
        sketch.apply_load(loaded, random_place(sketch.dimension, &mut seeded(seed + 1))).unwrap();
        let (found, mut pinned) = (forces(&sketch), sketch.clone());
        let point = pinned.as_point(loaded);
        pinned.constrain(Constraint::Fixed(point));
        let [free, held] = [&sketch, &pinned].map(|sketch| Analysis::new(sketch.clone(), &WATCH));
        if free.solved.system.is_pinned() {
            assert_eq!(found.is_carried, free.flexes() == held.flexes(), "{seed}");
        }
        carried += usize::from(found.is_carried);
        for &joint in &places {
            let acting = found.on_joint(&sketch, joint).into_iter().map(|(_, force)| Vec3::from(force));
            let size = acting.clone().map(|force| force.length()).fold(5.0, f64::max);
            assert_near(acting.fold(Vec3::ZERO, |sum, force| sum + force).length(), 0.0, 1e-5 * size, seed);
        }
    }
    assert!(carried > 20, "{carried}");
}

/// Two bars of unit span between pins, with their joint this far above the line.
fn arch(rise: f64) -> Sketch {
    sketch(
        2,
        &format!(r#"Point(name: "A", at: [-1, 0]), Point(name: "B", at: [0, {rise:e}]), Point(name: "C", at: [1, 0])"#),
        r#"Distance(between: ("A", "B")), Distance(between: ("B", "C")), Fixed("A"), Fixed("C")"#,
        r#"loads: [Load(at: "B", force: [0, -1])]"#,
    )
}

#[test]
fn a_flattening_arch_soars_with_its_reason_and_a_flat_one_carries_nothing_across() {
    assert!(forces(&arch(0.5)).soaring.is_none());
    for rise in [3e-2, 1e-2, 1e-3] {
        let (sketch, found) = (arch(rise), forces(&arch(rise)));
        assert_near(found.bars[0].tension * 2.0 * rise / rise.hypot(1.0), -1.0, 1e-6, rise);
        let (joint, distance) = found.soaring.unwrap().nearly_special.unwrap();
        assert!(joint == nth(&sketch, 1) && (distance / rise - 1.0).abs() < 0.05, "{distance}");
        assert!(found.warnings(&sketch)[0].contains("nearly in a special position"));
    }
    for rise in [1e-4, 1e-5, 1e-6, 1e-8, 1e-10, 1e-14] {
        let found = forces(&arch(rise));
        assert!(!found.is_carried || found.soaring.is_some_and(|soaring| soaring.factor.is_finite()), "{rise}");
    }
    let mut flat = arch(0.0);
    assert!(!forces(&flat).is_carried && forces(&flat).remarks(&flat)[1].contains("special position"));
    // A solver leaves a double root a little off.
    let mut taut = arch(0.3);
    Vec::from_iter(taut.bars()).into_iter().for_each(|(bar, _)| taut.set_number(bar, 1.0));
    assert_eq!(Vec::from_iter(forces(&taut).fall.iter().map(|one| one.0)), [nth(&taut, 1)]);
    flat.apply_load(nth(&flat, 1), Vec3::X).unwrap();
    let along = forces(&flat);
    assert!(along.is_carried && !along.is_determinate);
    assert_near(along.bars[0].tension, 0.5, 1e-9, "along");
}

#[test]
fn a_long_cantilever_has_the_forces_of_the_method_of_sections() {
    for bays in [3, 1500] {
        let places =
            Vec::from_iter((0..2 * bays + 2).map(|index| Vec3::new((index / 2) as f64, (index % 2) as f64, 0.0)));
        let bars = (0..bays).flat_map(|bay| [[0, 2], [1, 3], [2, 3], [1, 2]].map(|ends| ends.map(|end| 2 * bay + end)));
        let mut sketch = framework(Dimension::Two, &places, &Vec::from_iter(bars));
        sketch.constraints.extend([0, 1].map(|index| Constraint::Fixed(nth(&sketch, index))));
        sketch.apply_load(nth(&sketch, 2 * bays), -Vec3::Y).unwrap();
        let found = forces(&sketch);
        assert!(found.is_determinate && found.is_accurate);
        for (bay, bars) in found.bars.chunks(4).enumerate() {
            assert_near(bars[0].tension, bay as f64 - bays as f64, 1e-6, bay);
            assert_near(bars[3].tension, 2_f64.sqrt(), 1e-6, bay);
        }
        assert_eq!(found.soaring.map(|soaring| soaring.nearly_special), (bays > 10).then_some(None::<(ObjectId, f64)>));
    }
}

#[test]
fn the_units_of_length_force_and_stiffness_change_nothing_else() {
    let original = case("loads/ten-bar");
    let wanted = forces(&original);
    for [length, force, stiffness] in [[1e-6, 1e9, 1e-3], [1e5, 1e-9, 1e4]] {
        let mut sketch = original.clone();
        sketch.scale(Vec3::new(7.0, 7.0, 0.0), length);
        sketch.loads.values_mut().for_each(|load| *load = *load * force);
        Vec::from_iter(sketch.bars())
            .into_iter()
            .for_each(|(bar, _)| sketch.give_stiffness(bar, Some(1e5 * stiffness)).unwrap());
        let found = forces(&sketch);
        found.bars.iter().zip(&wanted.bars).for_each(|(a, b)| assert_near(a.tension / force, b.tension, 1e-5, length));
        assert_near(
            found.displacements[1].1[1] * stiffness / force / length,
            wanted.displacements[1].1[1],
            1e-6,
            length,
        );
    }
}

#[test]
fn what_is_assumed_is_said() {
    let mut sketch = case("loads/ten-bar");
    let bars = Vec::from_iter(sketch.bars());
    sketch.give_stiffness(bars[0].0, None).unwrap();
    assert!(forces(&sketch).remarks(&sketch)[0].contains("1 is assumed for 1 bar"));
    bars.iter().for_each(|&(bar, _)| sketch.give_stiffness(bar, None).unwrap());
    assert!(forces(&sketch).remarks(&sketch)[0].contains("assumed equal") && forces(&sketch).displacements.is_empty());
    sketch.constrain(Constraint::Fixed(nth(&sketch, 4)));
    sketch.loads.clear();
    let unloaded = forces(&sketch);
    assert!(unloaded.is_carried && unloaded.soaring.is_none() && unloaded.bars.iter().all(|bar| bar.carries_nothing));
}

#[test]
fn a_frame_falls_the_way_that_it_is_pushed_and_keeps_its_lengths() {
    let analysis = Analysis::new(case("loads/frame-pushed-over"), &WATCH);
    let (mut sketch, statics) = (analysis.sketch.clone(), Statics::new(&analysis, &analysis.sketch, &WATCH));
    let work = |sketch: &Sketch| sketch.loads.iter().map(|(&at, force)| force.dot(sketch.anchor(at))).sum::<f64>();
    let frames = statics.fall().unwrap().frames;
    assert!(frames.len() > 8);
    for frame in &frames[1..] {
        let before = work(&sketch);
        sketch.set_poses(frame);
        assert!(work(&sketch) > before && crate::testing::worst_error(&sketch) < 1e-6);
    }
}

#[test]
fn a_clamp_needs_the_torque_that_its_rod_puts_on_its_crank() {
    let sketch = lesson("toggle-clamp");
    let [a, b, c] = ["A", "B", "C"].map(|name| sketch.anchor(sketch.find(name).unwrap()));
    let push = (b - c) * (sketch.largest_load() / (c - b).x);
    assert_near(forces(&sketch).effort.unwrap(), -(b - a).turn(push), 1e-3, "torque");
}
