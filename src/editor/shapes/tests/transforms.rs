//! Moving, copying, rotating and scaling.

use super::Bench;
use crate::editor::{Modification, Tool};
use crate::model::sketch::ConstraintKind;

/// 60 by 40 from a pin at (0, 0), with a hole of 10 that is 15 from two sides.
fn plate() -> Bench {
    let mut bench = Bench::new();
    bench.draw(Tool::Rectangle, &[[0.0, 0.0], [60.0, 40.0]]).draw(Tool::Circle, &[[15.0, 15.0], [20.0, 15.0]]);
    bench.constrain(ConstraintKind::Fixed, "A").dimension("l1", "w = 60").dimension("l2", "40").dimension("c1", "10");
    bench.dimension("c1 l1", "15").dimension("c1 l4", "15").has_freedoms(0);
    bench
}

#[test]
fn a_defined_part_stays_defined_however_it_is_moved_turned_or_scaled() {
    let root = 0.75_f64.sqrt();
    for (modification, places, typed, far_corner) in [
        (Modification::Move, &[[9.0, 9.0]][..], &["5", "-7"][..], [65.0, 33.0]),
        (Modification::Move, &[[0.0, 0.0], [3.0, 4.0]], &[], [63.0, 44.0]),
        (Modification::Rotate, &[[0.0, 0.0], [9.0, 9.0]], &["90"], [-40.0, 60.0]),
        (Modification::Rotate, &[[0.0, 0.0], [9.0, 9.0]], &["180"], [-60.0, -40.0]),
        (Modification::Rotate, &[[0.0, 0.0], [9.0, 9.0]], &["30"], [60.0 * root - 20.0, 30.0 + 40.0 * root]),
        (Modification::Rotate, &[[0.0, 0.0], [60.0, 0.0], [0.0, -5.0]], &[], [40.0, -60.0]),
        (Modification::Scale, &[[60.0, 0.0], [9.0, 9.0]], &["1/2"], [60.0, 20.0]),
        (Modification::Scale, &[[0.0, 0.0], [60.0, 0.0], [90.0, 0.0]], &[], [90.0, 60.0]),
    ] {
        let mut bench = plate();
        let before = bench.sketch().clone();
        bench.select("").modify(modification, places, typed).unwrap().has_freedoms(0);
        assert_eq!(bench.point_at(far_corner), Some(bench.id("C")), "{modification:?} {typed:?}");
        assert_eq!((bench.sketch().uses_of("w"), bench.0.is_tangled()), (1, false));
        bench.0.undo();
        assert_eq!(bench.sketch(), &before);
    }
}

#[test]
fn the_rest_follows_or_the_move_is_refused_by_name() {
    let mut bench = Bench::new();
    bench.draw(Tool::Rectangle, &[[0.0, 0.0], [60.0, 40.0]]);
    bench.select("l3").modify(Modification::Move, &[[0.0; 2]], &["10", "5"]).unwrap().has_freedoms(4);
    bench.has_points(&[[10.0, 0.0], [70.0, 0.0], [70.0, 45.0], [10.0, 45.0]]);

    let mut bench = plate();
    let before = bench.sketch().clone();
    let refusal = bench.select("c1").modify(Modification::Move, &[[0.0; 2]], &["10"]).err().unwrap();
    assert!(
        refusal.starts_with("Sorry, it is held by") && refusal.contains("= 15") && bench.sketch() == &before,
        "{refusal}"
    );
}

#[test]
fn a_copy_has_the_constraints_of_its_original_and_more_can_follow() {
    let mut bench = plate();
    bench.select("").modify(Modification::Copy, &[[0.0; 2]], &["100"]).unwrap();
    bench.modify(Modification::Copy, &[[0.0, 0.0], [0.0, 50.0]], &[]).unwrap().has_freedoms(0);
    bench.has_points(&[[60.0, 40.0], [160.0, 40.0], [60.0, 90.0]]);
    assert_eq!(bench.sketch().uses_of("w"), 3);
}
