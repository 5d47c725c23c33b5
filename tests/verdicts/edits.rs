//! What a changed value does, on random profiles, linkages and frames.

use crate::dimensioned::Dimensioned;
use crate::{apart, place, seeds};
use gusset::{Conflict, Sketch};
use std::collections::BTreeSet;

/// A dimension of a random sketch, and a value far from its own.
#[derive(Clone)]
struct Edit {
    seed: u64,
    model: Dimensioned,
    dimension: String,
    from: f64,
    to: f64,
}

/// In the first two, a short edge moves far along its line in one step. In the third, a loose path
/// ends next to where another gets past. In the last, one ends next to the whole sketch's, for another reason.
const DELICATE: [u64; 4] = [2231, 2491, 2314, 1481];

fn edits(count: u64) -> impl Iterator<Item = Edit> {
    let seeds: Vec<u64> = seeds(&[(1, count)]).map(|(seed, _)| seed).chain(DELICATE).collect();
    seeds.into_iter().map(Edit::random)
}

impl Edit {
    fn random(seed: u64) -> Self {
        let mut rng = fastrand::Rng::with_seed(seed);
        let model = Dimensioned::random(&mut rng);
        let dimensions: Vec<usize> =
            (0..model.constraints.len()).filter(|&at| model.constraints[at].contains('#')).collect();
        let index = dimensions[rng.usize(..dimensions.len())];
        let dimension = model.constraints[index].clone();
        let from = model.sketch().constraint_at(index).unwrap().value().unwrap();
        let change = 2.0 * rng.f64() - 1.0;
        let to = if dimension.starts_with("Angle") { from + 170.0 * change } else { from * 4_f64.powf(change) };
        Self { seed, model, dimension, from, to }
    }

    /// Gives the conflict, if there is one.
    fn set(&self, sketch: &mut Sketch, value: f64) -> Option<Conflict> {
        let index = self.model.constraints.iter().position(|text| *text == self.dimension).unwrap();
        let value = if self.is_angle() { value.rem_euclid(360.0) } else { value };
        sketch.set_value(sketch.constraint_at(index).unwrap().id(), value).unwrap();
        let mut conflicts = sketch.solve().conflicts;
        assert!(conflicts.len() <= 1, "seed {}", self.seed);
        conflicts.pop()
    }

    fn made(&self) -> (Sketch, Option<Conflict>) {
        let mut sketch = self.model.sketch();
        let conflict = self.set(&mut sketch, self.to);
        (sketch, conflict)
    }

    fn is_fully_defined(&self) -> bool {
        gusset::analyze(&self.model.sketch()).witness.freedoms == 0
    }

    fn is_angle(&self) -> bool {
        self.dimension.starts_with("Angle")
    }

    fn members(&self, sketch: &Sketch, conflict: &Conflict) -> BTreeSet<String> {
        let text = |&id| self.model.constraints[sketch.get_constraint(id).unwrap().index()].clone();
        conflict.members.iter().map(text).collect()
    }

    fn farthest_apart(&self, a: &Sketch, b: &Sketch) -> f64 {
        let gap = |name: &String| {
            let [a, b] = [a, b].map(|sketch| sketch.position(name).unwrap());
            (0..3).map(|axis| (a[axis] - b[axis]).abs()).sum::<f64>()
        };
        self.model.points.iter().map(gap).fold(0.0, f64::max)
    }
}

#[test]
fn a_large_edit_ends_where_fifty_small_ones_do() {
    let (mut met, mut blocked) = (0, 0);
    for edit @ Edit { seed, from, to, .. } in edits(60).filter(Edit::is_fully_defined) {
        let mut slowly = edit.model.sketch();
        let values = (1..=50).map(|step| from + (to - from) * f64::from(step) / 50.0);
        let stop = values.into_iter().find_map(|value| {
            let before = slowly.clone();
            // A small step of an angle that is blocked can still get there the long way.
            edit.set(&mut slowly, value)
                .map(Some)
                .or((edit.is_angle() && edit.farthest_apart(&before, &slowly) > 30.0).then_some(None))
        });
        match (stop, edit.made()) {
            (None, (at_once, None)) => {
                met += 1;
                assert!(edit.is_angle() || edit.farthest_apart(&slowly, &at_once) < 1e-5, "seed {seed}");
            }
            (Some(_), _) if edit.is_angle() => {}
            (Some(Some(slow)), (_, Some(quick))) => {
                blocked += 1;
                let [slow, quick] = [slow, quick].map(|conflict| conflict.misses[0].fits.unwrap());
                assert!((slow - quick).abs() < 1e-4 * from, "seed {seed}: {slow} or {quick}");
            }
            (slow, (_, quick)) => panic!("seed {seed}: {slow:?} slowly, but {quick:?} at once"),
        }
    }
    assert!(met > 15 && blocked > 5, "{met} were met and {blocked} blocked");
}

#[test]
fn an_edit_and_its_reverse_restore_the_drawing_and_never_move_a_pin() {
    for edit in edits(150).filter(Edit::is_fully_defined) {
        let (drawn, seed) = (edit.model.sketch(), edit.seed);
        let (mut sketch, conflict) = edit.made();
        if let Some(conflict) = conflict {
            assert_eq!(edit.farthest_apart(&drawn, &sketch), 0.0, "seed {seed}: a refused edit moves nothing");
            assert_eq!(edit.set(&mut sketch, conflict.misses[0].fits.unwrap()), None, "seed {seed}: the limit fits");
        } else {
            assert_eq!(edit.set(&mut sketch, edit.from), None, "seed {seed}");
            assert!(edit.farthest_apart(&drawn, &sketch) < 1e-5, "seed {seed}");
        }
        assert!(edit.model.pins.iter().all(|pin| sketch.position(pin) == drawn.position(pin)), "seed {seed}");
    }
}

/// The edit with some of the other constraints left out. The whole sketch's path is open to each of these too, so one
/// that the whole refuses is taken only most of the way to its limit.
fn loosened(mut edit: Edit) -> Vec<Edit> {
    if !edit.is_fully_defined() {
        return Vec::new();
    }
    match edit.made().1 {
        Some(_) if edit.is_angle() => return Vec::new(),
        Some(conflict) => edit.to = edit.from + 0.99 * (conflict.misses[0].fits.unwrap() - edit.from),
        None => {}
    }
    let mut rng = fastrand::Rng::with_seed(edit.seed);
    let without = |one_in: usize| {
        let mut loose = edit.clone();
        loose.model.constraints.retain(|text| *text == edit.dimension || rng.usize(..one_in) > 0);
        loose
    };
    [12, 4].map(without).into()
}

/// What is determined drives one end of an arc, or of an edge in the third. In the last two, it drives a small fillet.
#[test]
fn a_loose_curve_goes_along_with_an_end_that_is_driven() {
    for edit in [2158, 1687, 1747, 1481, 4488].map(Edit::random).into_iter().flat_map(loosened) {
        assert_eq!(edit.made().1, None, "seed {}", edit.seed);
    }
}

/// In the first, the error of each long step comes out of a small fillet.
#[test]
fn a_loose_path_is_not_stopped_by_its_own_springs() {
    for edit in [1159, 9572].map(Edit::random).into_iter().flat_map(loosened) {
        assert_eq!(edit.made().1, None, "seed {}", edit.seed);
    }
}

/// The least movement can lead a loose sketch into a dead end, which the whole sketch's path passes by.
#[test]
fn an_edit_that_is_met_is_nearly_always_met_with_fewer_constraints_and_never_called_impossible() {
    let loose = Vec::from_iter(edits(90).flat_map(loosened));
    let refused = Vec::from_iter(loose.iter().filter_map(|edit| Some((edit.seed, edit.made().1?.is_certain))));
    assert!(loose.len() > 100 && 1000 * refused.len() < loose.len(), "of {}: {refused:?}", loose.len());
    assert!(refused.iter().all(|&(_, is_certain)| !is_certain), "{refused:?}");
}

/// It is then one loose block, where it was many small ones.
#[test]
fn a_sketch_that_can_swing_about_one_pin_takes_the_same_shape() {
    for edit in edits(45).filter(Edit::is_fully_defined) {
        let swinging = Edit { model: edit.model.on_one_pin(), ..edit.clone() };
        let [(held, refused), (swung, also_refused)] = [&edit, &swinging].map(Edit::made);
        assert_eq!(refused.is_some(), also_refused.is_some(), "seed {}", edit.seed);
        let points = &edit.model.points;
        for pair in points.iter().flat_map(|a| points.iter().map(move |b| [a, b])) {
            let [own, other] = [&held, &swung].map(|sketch| {
                let [a, b] = pair.map(|name| sketch.position(name).unwrap());
                (0..3).map(|axis| (a[axis] - b[axis]).powi(2)).sum::<f64>().sqrt()
            });
            assert!((own - other).abs() < 1e-5, "seed {}: {pair:?}", edit.seed);
        }
    }
}

#[test]
fn the_limit_fits_where_an_edge_vanishes_on_the_way_to_a_short_length() {
    let path = format!("{}/tests/cases/edits/vanishing-edge.ron", env!("CARGO_MANIFEST_DIR"));
    let mut sketch = gusset::open(path).unwrap().sketch;
    let miss = sketch.solve().conflicts[0].misses[0];
    assert!((miss.fits.unwrap() - 70.2573).abs() < 1e-3);
    sketch.set_value(miss.constraint, miss.fits.unwrap()).unwrap();
    assert_eq!(sketch.solve().conflicts, []);
}

/// The edit squeezes a fillet with no radius of its own, which resists ever harder.
#[test]
fn a_loose_edit_is_met_where_a_free_fillet_must_all_but_vanish() {
    let path = format!("{}/tests/cases/edits/squeezed-fillet.ron", env!("CARGO_MANIFEST_DIR"));
    let mut sketch = gusset::open(path).unwrap().sketch;
    assert_eq!(sketch.solve().conflicts, []);
    assert!(apart(place(&sketch, "P3"), place(&sketch, "P4")) < 0.1);
}

#[test]
fn a_conflict_has_the_edit_in_it_and_no_bystander_and_fails_alone() {
    let (mut conflicts, mut minimal) = (0, 0);
    for edit in edits(90) {
        let (sketch, Some(conflict)) = edit.made() else { continue };
        conflicts += 1;
        minimal += usize::from(conflict.is_minimal);
        let members = edit.members(&sketch, &conflict);
        assert!(members.contains(&edit.dimension), "seed {}", edit.seed);
        let fails_without = |left_out: &str| {
            let mut alone = edit.clone();
            alone.model.constraints.retain(|text| members.contains(text) && text != left_out);
            alone.made().1.is_some()
        };
        assert!(fails_without(""), "seed {}: {members:?} can be met", edit.seed);
        let bystander = members.iter().find(|&member| *member != edit.dimension && fails_without(member));
        assert!(bystander.is_none() || !conflict.is_minimal, "seed {}: {bystander:?}", edit.seed);
        if conflict.has_other_shape() {
            let mut other = sketch.clone();
            other.take_other_shape(&conflict).unwrap();
            let taken = other.clone();
            assert!(
                other.solve().conflicts.is_empty() && edit.farthest_apart(&taken, &other) < 1e-5,
                "seed {}",
                edit.seed
            );
        }
    }
    assert!(conflicts > 15 && 2 * minimal > conflicts, "{conflicts} edits were refused, {minimal} with no bystander");
}

#[test]
fn order_and_rotation_change_neither_certainty_nor_the_members_of_a_minimal_conflict() {
    let mut compared = 0;
    // In these, some sets of suspects are met only by a path that passes close to a vanishing edge.
    for edit in edits(90).chain([1499, 4804, 9573].map(Edit::random)) {
        let model = edit.model.shuffled_and_turned(&mut fastrand::Rng::with_seed(edit.seed));
        let [own, other] = [edit.clone(), Edit { model, ..edit.clone() }].map(|edit| {
            let (sketch, conflict) = edit.made();
            conflict
                .map(|conflict| (conflict.is_minimal.then(|| edit.members(&sketch, &conflict)), conflict.is_certain))
        });
        assert_eq!(own, other, "seed {}", edit.seed);
        compared += usize::from(own.is_some_and(|(members, _)| members.is_some()));
    }
    assert!(compared > 15, "only {compared} conflicts were minimal");
}

/// The joints when the crank is turned by so many degrees, by crossing circles at each of many small steps.
fn cranked(model: &Dimensioned, drawn: &[[f64; 2]], degrees: f64) -> Option<Vec<[f64; 2]>> {
    let mut joints = drawn.to_vec();
    for step in 1..=2000 {
        let (sine, cosine) = (degrees * f64::from(step) / 2000.0).to_radians().sin_cos();
        joints[2] = [cosine * drawn[2][0] - sine * drawn[2][1], sine * drawn[2][0] + cosine * drawn[2][1]];
        for &[joint, a, b] in &model.dyads {
            let way = |at: &[[f64; 2]], to: usize| [at[to][0] - at[a][0], at[to][1] - at[a][1]];
            let side = way(drawn, b)[0] * way(drawn, joint)[1] - way(drawn, b)[1] * way(drawn, joint)[0];
            let [near, far, span] =
                [apart(drawn[a], drawn[joint]), apart(drawn[b], drawn[joint]), apart(joints[a], joints[b])];
            let along = (span * span + near * near - far * far) / (2.0 * span * span);
            let across =
                Some((near / span).powi(2) - along * along).filter(|&square| square > 0.0)?.sqrt().copysign(side);
            let [x, y] = way(&joints, b);
            joints[joint] = [joints[a][0] + along * x - across * y, joints[a][1] + along * y + across * x];
        }
    }
    Some(joints)
}

#[test]
fn a_crank_goes_the_short_way_or_else_the_long_way_and_keeps_every_elbow() {
    let mut ways = [0; 3];
    for (seed, _) in seeds(&[(2, 200)]) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let model = Dimensioned::linkage(&mut rng);
        let joints = |sketch: &Sketch| model.points.iter().map(|name| place(sketch, name)).collect::<Vec<_>>();
        let drawn = joints(&model.sketch());
        let from = drawn[2][1].atan2(drawn[2][0]).to_degrees();
        let turn = 358.0 * rng.f64() - 179.0;
        let expected = [turn, turn - 360_f64.copysign(turn)].map(|turn| cranked(&model, &drawn, turn));
        ways[expected.iter().position(Option::is_some).unwrap_or(2)] += 1;
        let dimension = model.constraints.last().unwrap().clone();
        let (sketch, conflict) = Edit { seed, model: model.clone(), dimension, from, to: from + turn }.made();
        let expected = expected.into_iter().flatten().next();
        assert_eq!(conflict.is_none(), expected.is_some(), "seed {seed}");
        let places = expected.unwrap_or(drawn);
        assert!(places.into_iter().zip(joints(&sketch)).all(|(a, b)| apart(a, b) < 1e-5), "seed {seed}");
    }
    assert!(ways.iter().all(|&count| count > 2), "{ways:?}");
}
