//! Ellipses, their arcs, and splines.

use super::{Bench, at};
use crate::editor::{Modification, Tool};
use crate::engine::analysis::proposal::Proposal;
use crate::model::sketch::profile::Profile;
use crate::model::sketch::{ConstraintKind, Datum, Item};
use crate::numeric::Vec3;
use crate::testing::WATCH;

impl Bench {
    fn curve(&self, index: usize) -> Item {
        Item::Curve(self.sketch().curves.ids()[index])
    }

    fn path(&self, index: usize) -> Vec<Vec3> {
        self.sketch().curves.items()[index].polyline(self.sketch(), 0.0)
    }

    fn make_tangent(&mut self, items: [Item; 2]) -> &mut Self {
        self.0.choose(Tool::Select);
        self.0.selection.replace(items);
        self.0.constrain(ConstraintKind::Tangent).unwrap();
        self.settle()
    }

    /// The sine between a curve, at its end that is at a point, and a direction.
    fn kink(&self, index: usize, point: &str, direction: Vec3) -> f64 {
        let mut path = self.path(index);
        if (path[0] - self.sketch().anchor(self.id(point))).length() > 1e-6 {
            path.reverse();
        }
        assert!((path[0] - self.sketch().anchor(self.id(point))).length() < 1e-6);
        (path[1] - path[0]).unit().turn(direction.unit()).abs()
    }
}

const HALF_ELLIPSE: [[f64; 2]; 5] = [[0.0, 0.0], [30.0, 0.0], [7.0, 10.0], [24.0, 6.0], [-18.0, 8.0]];

#[test]
fn an_ellipse_has_five_freedoms_and_its_arc_seven() {
    let is_on = |place: &Vec3| ((place.x / 30.0).hypot(place.y / 10.0) - 1.0).abs() < 1e-9;
    let mut bench = Bench::new();
    bench.draw(Tool::Ellipse, &HALF_ELLIPSE[..3]).has_freedoms(5);
    assert!(bench.path(0).iter().all(is_on));
    let mut bench = Bench::new();
    bench.draw(Tool::EllipticalArc, &HALF_ELLIPSE).has_freedoms(7);
    assert!(bench.path(0).iter().all(|place| is_on(place) && place.y > 5.99));
    bench.0.selection.replace([bench.curve(0)]);
    bench.0.delete_selection();
    assert_eq!(Vec::from_iter(bench.sketch().names()), ["D", "E"], "only its ends are left, as of a segment");
}

#[test]
fn ends_are_made_tangent_to_segments_arcs_and_each_other() {
    let mut bench = Bench::new();
    bench.draw(Tool::EllipticalArc, &HALF_ELLIPSE).draw(Tool::Segment, &[[24.0, 6.0], [40.0, -5.0]]);
    bench.draw(Tool::Spline, &[[-18.0, 8.0], [-35.0, 0.0], [-20.0, -30.0], [10.0, -25.0]]).0.end_spline();
    bench.draw(Tool::Arc, &[[10.0, -25.0], [40.0, -5.0], [30.0, -21.0]]).has_freedoms(16);
    let [line, arc] = [
        bench.sketch().curves_with_ends().find(|&(id, _)| !bench.sketch().is_construction(id)).unwrap().0,
        bench.id("c1"),
    ];
    let [end, joint, last] = [[24.0, 6.0], [-18.0, 8.0], [10.0, -25.0]]
        .map(|place| bench.sketch().name(bench.point_at(place).unwrap()).to_owned());
    bench.make_tangent([bench.curve(0), Item::Object(line)]).has_freedoms(15);
    bench.make_tangent([bench.curve(1), bench.curve(0)]).has_freedoms(14);
    bench.make_tangent([Item::Object(arc), bench.curve(1)]).has_freedoms(13);
    let sketch = bench.sketch();
    let poles = sketch.curves.items()[1].places(sketch);
    assert!(bench.kink(0, &end, sketch.shape(line).axis()) < 5e-3);
    assert!(bench.kink(0, &joint, poles[1] - poles[0]) < 5e-3);
    assert!(bench.kink(1, &last, (poles[3] - sketch.anchor(arc)).left()) < 5e-3);
    let outlines = Profile::new(sketch, &sketch.points_on()).outlines;
    assert_eq!((outlines.len(), outlines[0].rim.len(), bench.0.is_tangled()), (1, 4, false));
}

#[test]
fn a_closed_spline_is_an_outline_that_can_be_tangled() {
    for (poles, is_tangled) in [
        ([[0.0, 0.0], [40.0, 0.0], [40.0, 30.0], [0.0, 30.0]], false),
        ([[0.0, 0.0], [40.0, 35.0], [40.0, 0.0], [0.0, 30.0]], true),
    ] {
        let mut bench = Bench::new();
        bench.draw(Tool::Spline, &[&poles[..], &poles[..1]].concat()).has_freedoms(8);
        let outlines = Profile::new(bench.sketch(), &bench.sketch().points_on()).outlines;
        assert_eq!((outlines.len(), bench.0.is_tangled()), (1, is_tangled));
    }
}

#[test]
fn they_are_mirrored_repeated_and_moved_with_their_points() {
    let shifted = HALF_ELLIPSE.map(|[x, y]| [x + 50.0, y]);
    let mut bench = Bench::new();
    bench.draw(Tool::EllipticalArc, &shifted).mirror_all().has_freedoms(7);
    let is_mirrored = |(a, b): (Vec3, Vec3)| (at([-a.x, a.y]) - b).length() < 1e-9;
    assert!(bench.path(0).into_iter().zip(bench.path(1)).all(is_mirrored));

    let mut bench = Bench::new();
    bench.draw(Tool::EllipticalArc, &shifted).0.selection.clear();
    for (modification, places, typed) in
        [(Modification::Move, &[[0.0; 2]][..], "3"), (Modification::CircularPattern, &[[0.0; 2], [9.0; 2]], "4")]
    {
        bench.0.selection.replace([bench.curve(0)]);
        bench.modify(modification, places, &[typed]).unwrap();
    }
    bench.has_freedoms(9);
    assert!(bench.sketch().curves.len() == 4 && (bench.path(2)[0] - at([-77.0, -6.0])).length() < 1e-6);
}

#[test]
fn deleting_a_curve_takes_its_own_helpers_and_nothing_that_it_was_drawn_on() {
    for is_on_a_corner in [false, true] {
        let mut bench = Bench::new();
        bench.draw(Tool::Rectangle, &[[if is_on_a_corner { 0.0 } else { -5.0 }, 0.0], [-40.0, -20.0]]);
        bench.select("").0.toggle_construction();
        let before = bench.sketch().to_ron();
        bench.draw(Tool::EllipticalArc, &HALF_ELLIPSE).0.choose(Tool::Select);
        bench.0.selection.replace([bench.curve(0)]);
        bench.0.delete_selection();
        let ends = Vec::from_iter(bench.sketch().object_ids().filter(|&id| !bench.sketch().is_construction(id)));
        bench.0.edit(|sketch| sketch.remove(&ends, &[]));
        assert_eq!(bench.sketch().to_ron(), before);
    }
}

#[test]
fn what_is_drawn_from_the_origin_is_copied_and_repeated_whole() {
    let from_the_origin = |tool, places| {
        let mut bench = Bench::new();
        bench.0.edit(|sketch| sketch.datum(Datum::Origin));
        bench.draw(tool, places).select("");
        bench
    };
    for (modification, typed) in [(Modification::Copy, "70"), (Modification::LinearPattern, "2")] {
        let mut bench = from_the_origin(Tool::Ellipse, &HALF_ELLIPSE[..3]);
        bench.modify(modification, &[[100.0, 0.0]], &[typed]).unwrap();
        let shift = bench.path(1)[0] - bench.path(0)[0];
        assert!((shift - at([70.0, 0.0])).length() < 1e-9, "{modification:?}: {shift:?}");
        assert!(bench.path(0).iter().zip(bench.path(1)).all(|(&old, new)| (new - old - shift).length() < 1e-9));
    }
    let mut bench = from_the_origin(Tool::Rectangle, &[[0.0, 0.0], [30.0, 20.0]]);
    bench.modify(Modification::Copy, &[[0.0; 2]], &["70"]).unwrap().has_freedoms(4);
    assert_eq!(bench.sketch().curves_with_ends().count(), 8);
}

#[test]
fn make_rigid_smooths_the_ends_that_are_nearly_smooth_and_leaves_no_spare_helper() {
    let spline = [[24.0, 6.0], [40.0, 6.2], [50.0, 30.0], [-18.0, 30.0], [-18.0, 8.0]];
    for (tool, places, far_end, kink_before) in
        [(Tool::Spline, &spline[..], [-6.0, 6.0], 0.0125), (Tool::EllipticalArc, &HALF_ELLIPSE, [42.0, -1.7], 0.014)]
    {
        let mut bench = Bench::new();
        bench.draw(tool, places).0.end_spline();
        bench.draw(Tool::Segment, &[[24.0, 6.0], far_end]);
        let (segment, [joint, _]) = bench.sketch().curves_with_ends().last().unwrap();
        let kink = |bench: &Bench| bench.kink(0, bench.sketch().name(joint), bench.sketch().shape(segment).axis());
        assert!((kink(&bench) - kink_before).abs() < 4e-3, "{}", kink(&bench));
        let before = bench.sketch().clone();
        let change = Proposal::MakeRigid.work_out(bench.0.analysis().unwrap(), &[], &WATCH).unwrap();
        assert_eq!(change.without(&(0..change.len()).collect()).sketch.to_ron(), before.to_ron());
        bench.0.apply(&change);
        assert!(kink(bench.settle()) < 3e-3 && bench.0.analysis().unwrap().flexes() == 0, "{}", kink(&bench));
    }
}
