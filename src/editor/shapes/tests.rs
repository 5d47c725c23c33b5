//! Each tool, by the clicks of a user.

use crate::editor::{Document, Editor, Snap, Tool};
use crate::model::sketch::{ConstraintKind, Datum, Item, ObjectId, Sketch};
use crate::numeric::{Vec3, seeded};
use crate::testing::WATCH;
use crate::testing::worst_error;
use std::f64::consts::PI;
use std::time::Duration;

struct Bench(Editor);

fn at([x, y]: [f64; 2]) -> Vec3 {
    Vec3::new(x, y, 0.0)
}

impl Bench {
    fn new() -> Self {
        Self(Editor::new(Document::new(Sketch::default(), "Untitled"), [800.0, 600.0]))
    }

    fn point_at(&self, place: [f64; 2]) -> Option<ObjectId> {
        let sketch = self.0.sketch();
        sketch.object_ids().find(|&id| sketch.noun(id) == "point" && (sketch.anchor(id) - at(place)).length() < 1e-6)
    }

    fn draw(&mut self, tool: Tool, places: &[[f64; 2]]) -> &mut Self {
        self.0.choose(Tool::Select);
        self.0.choose(tool);
        for &place in places {
            self.0.draw(Snap { at: at(place), point: self.point_at(place), ..Snap::default() }, None).unwrap();
            self.0.collect(Duration::MAX);
        }
        self
    }

    fn reshape(&mut self, tool: Tool, id: ObjectId, place: [f64; 2]) -> &mut Self {
        self.0.choose(tool);
        self.0.reshape(Some(Item::Object(id)), at(place)).unwrap();
        self.0.collect(Duration::MAX);
        self
    }

    fn trim(&mut self, name: &str, place: [f64; 2]) -> &mut Self {
        self.reshape(Tool::Trim, self.0.sketch().find(name).unwrap(), place)
    }

    fn fillet(&mut self, corner: [f64; 2]) -> &mut Self {
        self.reshape(Tool::Fillet, self.point_at(corner).unwrap(), corner)
    }

    fn type_last(&mut self, text: &str) {
        self.0.type_value(Item::Constraint(*self.0.sketch().constraints.ids().last().unwrap()), text).unwrap();
        self.0.collect(Duration::MAX);
    }

    fn mirror_all(&mut self) -> &mut Self {
        self.0.select_all();
        let Item::Object(axis) = self.0.datum_item(Datum::YAxis) else { unreachable!() };
        self.reshape(Tool::Mirror, axis, [0.0; 2])
    }

    fn sweep(&self, name: &str) -> f64 {
        self.0.sketch().sweep(self.0.sketch().find(name).unwrap()).radians
    }

    /// Also that nothing is redundant, and that the drawing meets everything.
    #[track_caller]
    fn has_freedoms(&self, freedoms: usize) {
        let report = self.0.analysis().unwrap().report(&WATCH);
        let text = self.0.sketch().to_ron();
        assert_eq!(
            (report.witness.freedoms, report.witness.redundancy, report.dimensions.singular),
            (freedoms, 0, false),
            "{text}"
        );
        assert!(worst_error(self.0.sketch()) < 1e-6 && Sketch::from_ron(&text).unwrap() == *self.0.sketch(), "{text}");
    }
}

#[test]
fn an_arc_passes_through_its_three_clicks_either_way_round() {
    for (middle, sweep) in [
        ([0.0, 10.0], PI),
        ([0.0, -10.0], PI),
        ([0.0, 24.142_135_623_730_95], 1.5 * PI),
        ([0.0, -4.142_135_623_730_95], PI / 2.0),
    ] {
        let mut bench = Bench::new();
        bench.draw(Tool::Arc, &[[-10.0, 0.0], [10.0, 0.0], middle]).has_freedoms(5);
        let arc = bench.0.sketch().find("c1").unwrap();
        assert!((bench.0.sketch().anchor(arc) + bench.0.sketch().sweep(arc).at(0.5) - at(middle)).length() < 1e-9);
        assert!((bench.sweep("c1") - sweep).abs() < 1e-9);
    }
}

#[test]
fn tangent_arcs_go_on_from_a_segment_and_from_each_other() {
    let mut bench = Bench::new();
    bench
        .draw(Tool::Segment, &[[0.0, 0.0], [20.0, 0.0]])
        .draw(Tool::TangentArc, &[[20.0, 0.0], [30.0, 10.0], [50.0, 10.0]])
        .has_freedoms(8);
    assert_eq!(
        ["c1", "c2"].map(|name| bench.0.sketch().position(name).unwrap().map(f64::round)),
        [[20.0, 10.0, 0.0], [40.0, 10.0, 0.0]]
    );
    assert!((bench.sweep("c1") - PI / 2.0).abs() < 1e-9);
}

#[test]
fn slots_and_polygons_keep_only_their_own_freedoms() {
    let mut bench = Bench::new();
    bench.draw(Tool::Slot, &[[0.0, 0.0], [30.0, 5.0], [10.0, 8.0]]).has_freedoms(5);
    assert!(bench.0.analysis().unwrap().rigidity.is_exact && (bench.sweep("c1") - PI).abs() < 1e-9);
    for sides in [3, 4, 5, 6, 8, 12, 19] {
        let mut bench = Bench::new();
        bench.0.polygon_sides = sides;
        bench.draw(Tool::Polygon, &[[3.0, 1.0], [30.0, 5.0]]).has_freedoms(4);
        assert!(bench.0.analysis().unwrap().rigidity.is_exact || sides == 19, "{sides} sides");
    }
}

#[test]
fn a_fillet_keeps_the_corners_dimensions_and_a_new_radius_leaves_the_sides() {
    let mut bench = Bench::new();
    bench.draw(Tool::Rectangle, &[[0.0, 0.0], [60.0, 40.0]]);
    bench.0.selection.replace([Item::Object(bench.0.sketch().find("l1").unwrap())]);
    bench.0.constrain(ConstraintKind::Distance).unwrap();
    bench.0.place_dimension(None).unwrap();
    bench.fillet([60.0, 0.0]).type_last("12");
    bench.fillet([60.0, 40.0]).has_freedoms(3);
    let corners = [[60.0, 0.0], [48.0, 0.0], [60.0, 12.0], [60.0, 28.0], [48.0, 40.0], [0.0, 40.0]];
    assert!(corners.iter().all(|&place| bench.point_at(place).is_some()) && bench.point_at([60.0, 40.0]).is_none());
}

#[test]
fn a_fillet_rounds_a_corner_with_an_arc() {
    let mut bench = Bench::new();
    bench.draw(Tool::Arc, &[[-30.0, 0.0], [30.0, 0.0], [0.0, 20.0]]).draw(Tool::Segment, &[[-30.0, 0.0], [30.0, 0.0]]);
    bench.fillet([30.0, 0.0]).fillet([-30.0, 0.0]).has_freedoms(5);
    assert!(bench.0.sketch().position("c2").unwrap()[1] > 0.0);
}

#[test]
fn trimming_makes_a_keyhole_and_splits_a_segment() {
    let mut bench = Bench::new();
    bench
        .draw(Tool::Circle, &[[0.0, 0.0], [10.0, 0.0]])
        .draw(Tool::Rectangle, &[[-6.0, 0.0], [6.0, -30.0]])
        .has_freedoms(7);
    bench.trim("c1", [0.0, -10.0]).has_freedoms(7);
    assert!((bench.sweep("c1") - (2.0 * PI - 2.0 * 0.6_f64.asin())).abs() < 1e-9);
    bench.trim("l1", [0.0, 0.0]).trim("l2", [6.0, -2.0]).trim("l4", [-6.0, -2.0]).has_freedoms(6);
    assert!(bench.point_at([6.0, 0.0]).is_none() && bench.point_at([6.0, -8.0]).is_some());

    bench.draw(Tool::Segment, &[[-20.0, -20.0], [20.0, -21.0]]).trim("l1", [0.0, -20.5]).has_freedoms(10);
    assert_eq!(bench.0.sketch().curves_with_ends().count(), 6);
}

#[test]
fn a_mirror_image_adds_no_freedom_even_of_a_half_circle() {
    let mut bench = Bench::new();
    bench.draw(Tool::Slot, &[[10.0, 0.0], [30.0, 0.0], [10.0, 4.0]]).draw(Tool::Circle, &[[20.0, 20.0], [25.0, 20.0]]);
    bench.draw(Tool::Arc, &[[10.0, -20.0], [30.0, -20.0], [20.0, -17.0]]).has_freedoms(13);
    bench.mirror_all().has_freedoms(13);
    assert!(bench.point_at([-30.0, -20.0]).is_some());

    let mut bench = Bench::new();
    bench.draw(Tool::Segment, &[[0.0, 10.0], [20.0, 15.0], [20.0, 40.0], [0.0, 30.0]]).mirror_all().has_freedoms(6);
    bench.0.undo();
    assert_eq!(bench.0.sketch().objects.len(), 7, "the axis came in the same step");
}

#[test]
fn no_run_of_tools_makes_redundancy() {
    let mut reshaped = 0;
    for seed in 0..40 {
        let mut rng = seeded(seed);
        let mut bench = Bench::new();
        let mut place = || [(); 2].map(|()| 100.0 * rng.f64() - 20.0);
        for (tool, clicks) in [
            (Tool::Rectangle, 2),
            (Tool::Circle, 2),
            (Tool::Segment, 3),
            [(Tool::Arc, 3), (Tool::Polygon, 2)][seed as usize % 2],
        ] {
            bench.0.choose(tool);
            for _ in 0..clicks {
                _ = bench.0.draw(Snap { at: at(place()), ..Snap::default() }, None);
            }
        }
        for step in 0..8 {
            let id = rng.choice(bench.0.sketch().objects.ids()).copied();
            bench.0.choose(if step % 2 == 0 { Tool::Trim } else { Tool::Fillet });
            reshaped +=
                usize::from(bench.0.reshape(id.map(Item::Object), at([(); 2].map(|()| 60.0 * rng.f64()))).is_ok());
            bench.0.collect(Duration::MAX);
            let report = bench.0.analysis().unwrap().report(&WATCH);
            assert!(
                report.witness.redundancy == 0 && report.dimensions.conflicting.is_empty(),
                "seed {seed}, step {step}: {}",
                bench.0.sketch().to_ron()
            );
        }
    }
    assert!(reshaped > 100, "only {reshaped} clicks changed anything");
}
