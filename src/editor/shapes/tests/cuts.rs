//! Chamfers, trims, extensions and splits.

use super::{Bench, at};
use crate::editor::{Style, Tool};
use crate::model::sketch::{Constraint, ConstraintKind, Datum, Item};
use std::f64::consts::PI;

/// Of side 40 about the origin, with corners B to E and sides l1 to l4.
fn defined_square() -> Bench {
    let mut bench = Bench::new();
    bench.draw(Tool::CentredRectangle, &[[0.0, 0.0], [20.0, 20.0]]).constrain(ConstraintKind::Fixed, "A");
    bench.dimension("l1", "w = 40").dimension("l2", "w").has_freedoms(0);
    bench
}

#[test]
fn all_corners_are_cut_by_one_dimension_and_one_undo_step() {
    for style in [Style::Chamfer, Style::Fillet] {
        let mut bench = defined_square();
        let before = bench.sketch().clone();
        bench.cut_all(style, "c = 3").has_freedoms(0);
        bench.has_points(&[[17.0, 20.0], [20.0, -17.0], [-17.0, -20.0], [-20.0, 17.0]]);
        assert_eq!(bench.sketch().constraints.iter().filter_map(Constraint::measure).count(), 3);
        bench.0.define_parameter("c", "7").unwrap();
        bench.settle().has_points(&[[13.0, 20.0], [-20.0, -13.0]]);
        bench.0.undo();
        bench.0.undo();
        assert_eq!(bench.sketch(), &before);
    }
}

#[test]
fn a_new_size_leaves_the_sides_of_a_loose_part_where_they_are() {
    for style in [Style::Chamfer, Style::Fillet] {
        let mut bench = Bench::new();
        bench.draw(Tool::Rectangle, &[[0.0, 0.0], [60.0, 40.0]]).cut_all(style, "12").has_freedoms(4);
        bench.has_points(&[[12.0, 0.0], [48.0, 0.0], [60.0, 12.0], [60.0, 28.0], [12.0, 40.0], [0.0, 28.0]]);
    }
}

#[test]
fn trimming_the_corners_off_a_square_loosens_nothing_and_the_axes_cut_nothing() {
    let mut bench = defined_square();
    bench.0.edit(|sketch| Datum::ALL.map(|datum| sketch.datum(datum)));
    let corners = [[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]];
    for [x, y] in corners {
        bench.draw(Tool::Segment, &[[12.0 * x, 22.0 * y], [22.0 * x, 12.0 * y]]);
    }
    let curve_at = |bench: &Bench, place| {
        let sketch = bench.sketch();
        let mut curves = sketch.curves_with_ends().map(|(id, _)| id);
        curves
            .find(|&id| {
                crate::editor::shapes::Curve::of(sketch, &sketch.points_on(), id).unwrap().distance_to(at(place)) < 1e-9
            })
            .unwrap()
    };
    for places in [[[13.0, 21.0], [21.0, 13.0]], [[18.0, 20.0], [20.0, 18.0]]] {
        for place in corners.into_iter().flat_map(|[x, y]| places.map(|place| [place[0] * x, place[1] * y])) {
            let id = curve_at(&bench, place);
            assert_eq!(bench.reshape(Tool::Trim, id, place).0.message, None);
        }
        bench.has_freedoms(8);
    }
    bench.reshape(Tool::Trim, bench.id("l3"), [5.0, 20.0]);
    assert_eq!(bench.sketch().find("l3"), None, "the y axis did not stop it");
    assert!(
        bench
            .0
            .message
            .as_ref()
            .is_some_and(|text| text.contains("its constraints went too") && text.contains("horizontal"))
    );
}

#[test]
fn a_corner_that_nothing_refers_to_goes_with_its_last_side() {
    let mut bench = Bench::new();
    bench.draw(Tool::Rectangle, &[[0.0, 0.0], [40.0, 40.0]]).draw(Tool::Segment, &[[25.0, 45.0], [45.0, 25.0]]);
    bench.trim("l2", [40.0, 38.0]).has_freedoms(8);
    bench.trim("l3", [38.0, 40.0]).trim("l5", [26.0, 44.0]).trim("l5", [44.0, 26.0]).has_freedoms(6);
    assert_eq!(bench.sketch().objects.len(), 10, "five sides and their five corners");
}

#[test]
fn an_end_is_extended_to_the_next_curve_or_by_a_length() {
    let mut bench = Bench::new();
    bench
        .draw(Tool::Segment, &[[0.0, 0.0], [10.0, 0.0]])
        .draw(Tool::Circle, &[[40.0, 0.0], [45.0, 0.0]])
        .has_freedoms(7);
    bench.reshape(Tool::Extend, bench.id("l1"), [8.0, 0.0]).has_freedoms(6);
    assert!(bench.point_at([35.0, 0.0]).is_some() && bench.point_at([10.0, 0.0]).is_none());
    let start = Some(Item::Object(bench.id("l1")));
    assert!(bench.0.reshape(start, at([1.0, 0.0])).unwrap_err().starts_with("Nothing lies ahead"));
    bench.type_ahead(&["e = 7"]).0.reshape(start, at([1.0, 0.0])).unwrap();
    bench.settle().has_freedoms(6);
    bench.has_points(&[[-7.0, 0.0]]);
    assert_eq!(bench.sketch().uses_of("e"), 1);

    for (click, sweep) in [([10.0, 1.0], 5.0 * PI / 6.0), ([1.0, 10.0], 7.0 * PI / 6.0)] {
        let mut bench = Bench::new();
        let height = if click[0] > 5.0 { -75_f64.sqrt() } else { -5.0 };
        bench
            .draw(Tool::CentredArc, &[[0.0, 0.0], [10.0, 0.0], [0.0, 10.0]])
            .draw(Tool::Segment, &[[-30.0, height], [30.0, height]]);
        bench.reshape(Tool::Extend, bench.id("c1"), click).has_freedoms(8);
        assert!((bench.sweep("c1") - sweep).abs() < 1e-9, "{}", bench.sweep("c1"));
    }
}

#[test]
fn a_gap_that_was_trimmed_out_is_closed_again_with_nothing_said_twice() {
    for (tool, places) in
        [(Tool::Segment, &[[-30.0, 0.0], [30.0, 0.0]][..]), (Tool::Arc, &[[-30.0, 0.0], [30.0, 0.0], [0.0, 4.0]])]
    {
        let mut bench = Bench::new();
        bench.draw(tool, places);
        let curve = *bench.sketch().objects.ids().last().unwrap();
        for x in [-10.0, 10.0] {
            bench.draw(Tool::Segment, &[[x, -20.0], [x + 1.0, 20.0]]);
        }
        let post = *bench.sketch().objects.ids().last().unwrap();
        let other_post = bench.sketch().curves_with_ends().nth(1).unwrap().0;
        bench.reshape(Tool::Trim, curve, [0.0, 2.0]);
        for post in [post, other_post] {
            bench.reshape(Tool::Trim, post, [0.0, -15.0]);
        }
        let before = bench.freedoms();
        bench.reshape(Tool::Extend, curve, [0.0, 2.0]).has_freedoms(before);
    }
}

#[test]
fn a_split_adds_only_the_freedom_of_its_point() {
    let mut bench = Bench::new();
    bench.draw(Tool::Slot, &[[0.0, 0.0], [30.0, 0.0], [10.0, 5.0]]).has_freedoms(5);
    bench.reshape(Tool::Split, bench.id("l1"), [10.0, -5.0]).has_freedoms(6);
    bench.reshape(Tool::Split, bench.id("c2"), [35.0, 0.0]).has_freedoms(7);
    bench.0.choose(Tool::Split);
    let side = Some(Item::Object(bench.id("l2")));
    bench.type_ahead(&["4"]).0.reshape(side, at([29.0, 5.0])).unwrap();
    bench.settle().has_freedoms(7);
    bench.has_points(&[[10.0, -5.0], [35.0, 0.0], [26.0, 5.0]]);

    let mut bench = Bench::new();
    bench.draw(Tool::Circle, &[[0.0, 0.0], [10.0, 0.0]]);
    bench.reshape(Tool::Split, bench.id("c1"), [0.0, 10.0]).has_freedoms(5);
    assert!(["c1", "c2"].iter().all(|half| (bench.sweep(half) - PI).abs() < 1e-9));
}
