//! Offsets, against the distances of their points from the originals.

use super::Bench;
use crate::editor::shapes::Curve;
use crate::editor::{Modification, Style, Tool};
use crate::model::sketch::Constraint;
use crate::numeric::{Vec3, seeded};
use std::f64::consts::TAU;

impl Bench {
    /// Offsets everything. It must add one dimension and no freedom, and keep its distance when that is changed.
    #[track_caller]
    fn check_offset(&mut self, side: [f64; 2], distance: f64, curves: usize) {
        let (before, freedoms) = (self.sketch().clone(), self.freedoms());
        self.select("")
            .modify(Modification::Offset, &[side], &[&format!("t = {distance}")])
            .unwrap()
            .has_freedoms(freedoms);
        for wanted in [distance, 1.1 * distance] {
            self.0.define_parameter("t", &wanted.to_string()).unwrap();
            self.settle().has_freedoms(freedoms);
            let (sketch, points_on) = (self.sketch(), self.sketch().points_on());
            let all = sketch
                .object_ids()
                .filter(|&id| !sketch.is_construction(id))
                .filter_map(|id| Some((id, Curve::of(sketch, &points_on, id)?)));
            let (old, new): (Vec<_>, Vec<_>) = all.partition(|&(id, _)| before.objects.contains(id));
            assert_eq!(new.len(), curves);
            for (_, curve) in new {
                let middle = curve.at(curve.range[1] / 2.0);
                let is_beside = |(_, old): &(_, Curve)| (old.left_of(middle).abs() - wanted).abs() < 1e-6;
                assert!(old.iter().any(is_beside), "{}", sketch.to_ron());
            }
        }
        let dimensions = |sketch: &crate::Sketch| sketch.constraints.iter().filter_map(Constraint::measure).count();
        assert_eq!(dimensions(self.sketch()), dimensions(&before) + 1);
    }
}

#[test]
fn outlines_and_chains_of_every_kind_of_joint_are_held_by_one_dimension() {
    let drawn = |tool, places: &[[f64; 2]]| {
        let mut bench = Bench::new();
        bench.draw(tool, places);
        bench
    };
    let rectangle = || drawn(Tool::Rectangle, &[[0.0, 0.0], [60.0, 40.0]]);
    let slot = || drawn(Tool::Slot, &[[0.0, 0.0], [30.0, 5.0], [10.0, 8.0]]);
    let circle = || drawn(Tool::Circle, &[[0.0, 0.0], [10.0, 0.0]]);
    rectangle().check_offset([30.0, 10.0], 3.0, 4);
    rectangle().cut_all(Style::Fillet, "8").check_offset([30.0, -10.0], 3.0, 8);
    rectangle().cut_all(Style::Fillet, "2").check_offset([30.0, 10.0], 3.0, 4);
    rectangle().cut_all(Style::Chamfer, "1").check_offset([30.0, 10.0], 3.0, 4);
    rectangle().fillet([60.0, 0.0]).check_offset([70.0, 20.0], 3.0, 5);
    circle().check_offset([2.0, 0.0], 3.0, 1);
    for side in [[-20.0, 0.0], [15.0, 30.0], [15.0, 3.0]] {
        slot().check_offset(side, 2.0, 4);
    }
    drawn(Tool::Segment, &[[0.0, 0.0], [20.0, 5.0]]).check_offset([0.0, 10.0], 3.0, 1);
    drawn(Tool::Segment, &[[0.0, 0.0], [20.0, 0.0], [30.0, 20.0]])
        .draw(Tool::TangentArc, &[[30.0, 20.0], [20.0, 40.0]])
        .check_offset([10.0, 10.0], 3.0, 3);
    drawn(Tool::Arc, &[[-30.0, 0.0], [30.0, 0.0], [0.0, 20.0]])
        .draw(Tool::Segment, &[[-30.0, 0.0], [30.0, 0.0]])
        .check_offset([0.0, 8.0], 3.0, 2);
    let mut halves = circle();
    halves.reshape(Tool::Split, halves.id("c1"), [0.0, 10.0]).check_offset([20.0, 0.0], 3.0, 2);
    let mut parted = slot();
    parted.reshape(Tool::Split, parted.id("l1"), [10.0, -5.0]);
    parted.reshape(Tool::Split, parted.id("l2"), [10.0, 8.0]).check_offset([-20.0, 0.0], 2.0, 6);
}

#[test]
fn random_outlines_with_some_corners_rounded_are_offset_both_ways() {
    for seed in 0..30 * crate::testing::seeds() {
        let mut rng = seeded(seed);
        let sides = rng.usize(3..8);
        let corner = |index: usize| {
            (Vec3::X * (30.0 + 20.0 * rng.f64()))
                .rotated(Vec3::Z, TAU * (index as f64 + 0.3 * rng.f64()) / sides as f64)
        };
        let mut corners = Vec::from_iter((0..sides).map(corner).map(|place| [place.x, place.y]));
        corners.push(corners[0]);
        let mut bench = Bench::new();
        bench.draw(Tool::Segment, &corners);
        let rounded = Vec::from_iter(corners[1..].iter().filter(|_| seed % 3 == 0 || rng.bool()));
        for &&corner in &rounded {
            bench.fillet(corner);
        }
        bench.check_offset(if seed % 2 == 0 { [0.0, 0.0] } else { [200.0, 0.0] }, 0.5, sides + rounded.len());
    }
}

#[test]
fn an_offset_that_would_turn_inside_out_is_refused() {
    let mut bench = Bench::new();
    bench.draw(Tool::Rectangle, &[[0.0, 0.0], [60.0, 40.0]]).draw(Tool::Circle, &[[100.0, 0.0], [105.0, 0.0]]);
    let before = bench.sketch().clone();
    for (names, inside, distance) in
        [("l1 l2 l3 l4", [30.0, 10.0], "25"), ("l1 l2 l3 l4", [30.0, 10.0], "100"), ("c1", [100.0, 0.0], "5")]
    {
        let refusal = bench.select(names).modify(Modification::Offset, &[inside], &[distance]).err();
        assert_eq!(refusal.as_deref(), Some("Sorry, the outline cannot be offset that far to that side."));
    }
    assert!(bench.select("l1 l3").modify(Modification::Offset, &[[0.0; 2]], &["1"]).is_err());
    assert_eq!(bench.sketch(), &before);
}
