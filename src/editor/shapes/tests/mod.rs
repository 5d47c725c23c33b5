//! Each tool, by the clicks of a user.

mod cuts;
mod offsets;
mod patterns;
mod smooth;
mod transforms;

use crate::editor::{Document, Editor, Modification, Refusal, Snap, Style, Tool};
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
        self.reshape(Tool::Corner(Style::Fillet), self.point_at(corner).unwrap(), corner)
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

    fn sketch(&self) -> &Sketch {
        self.0.sketch()
    }

    fn id(&self, name: &str) -> ObjectId {
        self.sketch().find(name).unwrap()
    }

    fn settle(&mut self) -> &mut Self {
        self.0.collect(Duration::MAX);
        self
    }

    /// An empty text selects everything.
    fn select(&mut self, names: &str) -> &mut Self {
        self.0.choose(Tool::Select);
        match names {
            "" => self.0.select_all(),
            _ => self.0.selection.replace(Vec::from_iter(names.split(' ').map(|name| Item::Object(self.id(name))))),
        }
        self
    }

    /// One text for each field in turn.
    fn type_ahead(&mut self, texts: &[&str]) -> &mut Self {
        for text in texts {
            let fields = self.0.fields();
            let entry = self.0.entry().unwrap();
            entry.push(text, &fields);
            entry.advance(fields.len());
        }
        self
    }

    /// The texts are typed before the last click.
    fn modify(
        &mut self,
        modification: Modification,
        places: &[[f64; 2]],
        texts: &[&str],
    ) -> Result<&mut Self, Refusal> {
        self.0.choose(Tool::Modify(modification));
        for (index, &place) in places.iter().enumerate() {
            self.type_ahead(if index + 1 == places.len() { texts } else { &[] });
            self.0.modify(Snap { at: at(place), point: self.point_at(place), ..Snap::default() }, None)?;
        }
        Ok(self.settle())
    }

    fn constrain(&mut self, kind: ConstraintKind, names: &str) -> &mut Self {
        self.select(names).0.constrain(kind).unwrap();
        self.settle()
    }

    fn dimension(&mut self, names: &str, value: &str) -> &mut Self {
        self.constrain(ConstraintKind::Distance, names).0.place_dimension(None).unwrap();
        self.settle().type_last(value);
        self
    }

    fn cut_all(&mut self, style: Style, size: &str) -> &mut Self {
        let id = self.select("").0.cut_selected_corners(style).unwrap().unwrap();
        self.0.type_value(Item::Constraint(id), size).unwrap();
        self.settle()
    }

    fn freedoms(&self) -> usize {
        self.0.analysis().unwrap().report(&WATCH).witness.freedoms
    }

    #[track_caller]
    fn has_points(&self, places: &[[f64; 2]]) {
        assert!(places.iter().all(|&place| self.point_at(place).is_some()), "{places:?} in {}", self.sketch().to_ron());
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
fn an_arc_from_its_centre_and_a_rectangle_from_its_centre_take_typed_sizes() {
    for (angle, start, sweep) in [("270", [10.0, 0.0], 1.5 * PI), ("-90", [0.0, -10.0], PI / 2.0)] {
        let mut bench = Bench::new();
        bench.draw(Tool::CentredArc, &[[0.0, 0.0]]);
        for (text, place) in [("r = 10", [30.0, 0.0]), (angle, [5.0, 5.0])] {
            bench.type_ahead(&[text]).0.draw(Snap { at: at(place), ..Snap::default() }, None).unwrap();
        }
        bench.settle().has_freedoms(3);
        assert_eq!(bench.sketch().ends(bench.id("c1")).unwrap()[0], bench.point_at(start).unwrap());
        assert!((bench.sweep("c1") - sweep).abs() < 1e-9);
    }
    let mut bench = Bench::new();
    bench.draw(Tool::CentredRectangle, &[[5.0, 5.0]]).type_ahead(&["w = 30", "w / 2"]);
    bench.0.draw(Snap { at: at([6.0, 6.0]), ..Snap::default() }, None).unwrap();
    bench.settle().has_freedoms(2);
    bench.has_points(&[[20.0, 12.5], [-10.0, -2.5], [5.0, 5.0]]);
}

#[test]
fn equal_and_parallel_take_any_number_and_say_nothing_twice() {
    let mut bench = Bench::new();
    for x in [0.0, 20.0, 40.0, 60.0] {
        bench
            .draw(Tool::Circle, &[[x, 0.0], [x + 3.0 + x / 20.0, 0.0]])
            .draw(Tool::Segment, &[[x, 20.0], [x * 1.1, 40.0]]);
    }
    bench.constrain(ConstraintKind::EqualLength, "c1 c3").has_freedoms(27);
    bench.constrain(ConstraintKind::EqualLength, "c1 c2 c3 c4").has_freedoms(25);
    bench.constrain(ConstraintKind::Horizontal, "c1 c2 c3 c4").has_freedoms(22);
    bench.constrain(ConstraintKind::Parallel, "A B l1 C D l2 l3 l4").has_freedoms(19);
    bench.constrain(ConstraintKind::EqualLength, "l1 l2 l3").has_freedoms(17);
    bench.constrain(ConstraintKind::On, "A C l4").has_freedoms(15);
    assert_eq!(
        bench.select("l2 l3 l4").0.constrain(ConstraintKind::Parallel).unwrap_err(),
        "The other constraints say that already."
    );
}

/// A rectangle, a circle, two segments, and an arc or a polygon, at random places.
fn scribble(seed: u64) -> (Bench, fastrand::Rng) {
    let mut rng = seeded(seed);
    let mut bench = Bench::new();
    let last = [(Tool::Arc, 3), (Tool::Polygon, 2)][seed as usize % 2];
    for (tool, clicks) in [(Tool::Rectangle, 2), (Tool::Circle, 2), (Tool::Segment, 3), last] {
        bench.0.choose(tool);
        for _ in 0..clicks {
            _ = bench.0.draw(Snap { at: at([(); 2].map(|()| 100.0 * rng.f64() - 20.0)), ..Snap::default() }, None);
        }
    }
    bench.settle();
    (bench, rng)
}

#[test]
fn no_run_of_tools_makes_redundancy_or_loosens_in_silence() {
    let tools =
        [Tool::Trim, Tool::Corner(Style::Fillet), Tool::Extend, Tool::Trim, Tool::Corner(Style::Chamfer), Tool::Split];
    let mut reshaped = 0;
    for seed in 0..40 * crate::testing::seeds() {
        let (mut bench, mut rng) = scribble(seed);
        for (step, &tool) in tools.iter().cycle().take(12).enumerate() {
            let (id, before) = (rng.choice(bench.sketch().objects.ids()).copied(), bench.freedoms());
            bench.0.choose(tool);
            reshaped +=
                usize::from(bench.0.reshape(id.map(Item::Object), at([(); 2].map(|()| 60.0 * rng.f64()))).is_ok());
            let report = bench.settle().0.analysis().unwrap().report(&WATCH);
            let gained = match tool {
                // The new ends of a circle can each slide.
                Tool::Split => 2,
                Tool::Trim if !bench.sketch().objects.contains(id.unwrap()) && bench.0.message.is_some() => usize::MAX,
                _ => 0,
            };
            assert!(
                report.witness.redundancy == 0
                    && report.dimensions.conflicting.is_empty()
                    && report.witness.freedoms.saturating_sub(before) <= gained,
                "seed {seed}, step {step}: {before} freedoms, then {}: {}",
                report.witness.freedoms,
                bench.sketch().to_ron()
            );
        }
    }
    assert!(reshaped > 150, "only {reshaped} clicks changed anything");
}
