//! Patterns, and changes of their counts.

use super::{Bench, at};
use crate::editor::{Modification, Tool};
use crate::model::sketch::{ConstraintKind, Driver, Item, Sketch};
use crate::numeric::Vec3;

impl Bench {
    fn retype_pattern(&mut self, index: usize, text: &str) -> &mut Self {
        let tie = self.sketch().ties(&self.sketch().patterns[index])[0];
        self.0.type_value(Item::Constraint(tie), text).unwrap();
        self.settle()
    }

    /// The centres of the circles and arcs are just these.
    #[track_caller]
    fn has_centres(&self, wanted: impl IntoIterator<Item = Vec3>) {
        let circles = Vec::from_iter(self.sketch().shapes().filter(|shape| shape.kind().is_circle()));
        let wanted = Vec::from_iter(wanted);
        let is_there = |place: &Vec3| circles.iter().any(|circle| (circle.anchor() - *place).length() < 1e-6);
        assert!(circles.len() == wanted.len() && wanted.iter().all(is_there), "{}", self.sketch().to_ron());
    }
}

fn ring(radius: f64, count: u32, step: f64) -> impl Iterator<Item = Vec3> {
    (0..count).map(move |index| (Vec3::X * radius).rotated(Vec3::Z, (step * f64::from(index)).to_radians()))
}

fn bolt_circle(count: &str) -> Bench {
    let mut bench = Bench::new();
    bench.draw(Tool::Circle, &[[30.0, 0.0], [31.0, 0.0]]).select("c1");
    bench.modify(Modification::CircularPattern, &[[0.0, 0.0], [9.0, 9.0]], &[count]).unwrap();
    bench
}

#[test]
fn a_circular_pattern_adds_only_its_centre_at_any_count_and_angle() {
    let mut bench = bolt_circle("6");
    for (text, count, step) in [
        ("6", 6, 60.0),
        ("19", 19, 360.0 / 19.0),
        ("2", 2, 180.0),
        ("100", 100, 3.6),
        ("4, -90", 4, -30.0),
        ("5, 17.3", 5, 4.325),
    ] {
        bench.retype_pattern(0, text).has_freedoms(5);
        bench.has_centres(ring(30.0, count, step));
        assert!(bench.0.analysis().unwrap().rigidity.is_exact, "{text}");
    }
}

#[test]
fn what_only_the_count_makes_true_is_found_redundant() {
    for count in [6, 38] {
        let mut bench = bolt_circle(&count.to_string());
        let picks = [
            Item::Object(bench.id("A")),
            Item::Centre(bench.id("c1")),
            Item::Centre(bench.id(&format!("c{}", count / 2 + 1))),
        ];
        bench.0.selection.replace(picks);
        bench.0.constrain(ConstraintKind::Midpoint).unwrap();
        let rigidity = &bench.settle().0.analysis().unwrap().rigidity;
        assert_eq!((rigidity.rank_info.redundancy(), rigidity.flexes), (2, 2), "{count}");
    }
}

#[test]
fn a_parameter_sets_the_count_and_cannot_then_be_driven() {
    let mut bench = bolt_circle("n = 3");
    bench.0.define_parameter("n", "7.6").unwrap();
    bench.settle().has_centres(ring(30.0, 8, 45.0));
    let before = bench.sketch().clone();
    assert_eq!(bench.0.define_parameter("n", "1").unwrap_err().to_string(), "a pattern's count must be 2 to 1000");
    assert!(bench.sketch() == &before && before.check_driver(&Driver::Parameter("n".into())).is_err());
    let edited = Sketch::from_ron(&before.to_ron().replace("\"n\": 7.6", "\"n\": 5")).unwrap();
    assert_eq!(edited.shapes().filter(|shape| shape.kind().is_circle()).count(), 5);
}

#[test]
fn a_row_of_slots_follows_its_spacing_and_a_deleted_copy_stays_away() {
    let mut bench = Bench::new();
    bench
        .draw(Tool::Slot, &[[0.0, 0.0], [0.0, 10.0], [2.0, 5.0]])
        .constrain(ConstraintKind::Fixed, "A")
        .has_freedoms(3);
    bench.select("").modify(Modification::LinearPattern, &[[5.0, 5.0]], &["3", "p = 12", "0"]).unwrap().has_freedoms(3);
    let row = |xs: &[f64]| Vec::from_iter(xs.iter().flat_map(|&x| [at([x, 0.0]), at([x, 10.0])]));
    bench.has_centres(row(&[0.0, 12.0, 24.0]));
    let second = Vec::from_iter(bench.sketch().patterns[0].copies[0].iter().flatten().copied());
    bench.0.delete(second, &[]);
    bench.retype_pattern(0, "5").has_freedoms(3);
    bench.has_centres(row(&[0.0, 24.0, 36.0, 48.0]));
    assert_eq!(bench.sketch().uses_of("p"), 1);
}

#[test]
fn a_pattern_of_a_pattern_stays_a_whole_grid() {
    let mut bench = Bench::new();
    bench
        .draw(Tool::Circle, &[[0.0, 0.0], [2.0, 0.0]])
        .select("c1")
        .modify(Modification::LinearPattern, &[[9.0, 0.0]], &["3", "10", "0"])
        .unwrap();
    bench.select("c1 c2 c3").modify(Modification::LinearPattern, &[[0.0, 9.0]], &["2", "8", "90"]).unwrap();
    let grid = |across: u32, up: u32| {
        (0..across * up).map(move |index| at([10.0 * f64::from(index % across), 8.0 * f64::from(index / across)]))
    };
    for (pattern, count, [across, up]) in
        [(0, "5", [5, 2]), (1, "4", [5, 4]), (0, "2", [2, 4]), (0, "10", [10, 4]), (1, "10", [10, 10])]
    {
        bench.retype_pattern(pattern, count).has_freedoms(3);
        bench.has_centres(grid(across, up));
    }
    let tie = Item::Constraint(bench.sketch().ties(&bench.sketch().patterns[1])[0]);
    bench.0.selection.replace([tie]);
    bench.0.delete_selection();
    bench.settle().has_freedoms(3 + 90 * 3);
    assert_eq!(bench.sketch().patterns.len(), 1);
}

#[test]
fn cutting_one_instance_fixes_the_count_says_so_and_leaves_a_file_that_opens() {
    for (name, place) in [("c1", [31.0, 0.0]), ("c2", [0.0, 31.0])] {
        let mut bench = bolt_circle("4");
        bench.reshape(Tool::Split, bench.id(name), place);
        assert!(bench.sketch().patterns.is_empty() && bench.0.message.as_ref().unwrap().contains("count"));
        assert_eq!(Sketch::from_ron(&bench.sketch().to_ron()).as_ref(), Ok(bench.sketch()));
        bench.0.undo();
        bench.retype_pattern(0, "5").has_centres(ring(30.0, 5, 72.0));
    }
}

#[test]
fn a_click_on_a_copy_is_forgotten_when_the_copy_goes() {
    let mut bench = Bench::new();
    bench.draw(Tool::Point, &[[30.0, 0.0]]).select("A");
    bench.modify(Modification::CircularPattern, &[[0.0, 0.0], [9.0, 9.0]], &["n = 4"]).unwrap();
    bench.draw(Tool::Segment, &[[0.0, -30.0]]).0.define_parameter("n", "2").unwrap();
    assert!(bench.0.hand().start().is_none());
}

#[test]
fn a_pasted_pattern_keeps_its_count_without_its_parameter() {
    let copied = bolt_circle("n = 5").select("").0.copy();
    let mut bench = Bench::new();
    bench.0.paste(&copied, None).unwrap();
    bench.settle().retype_pattern(0, "7");
    assert_eq!(bench.sketch().shapes().filter(|shape| shape.kind().is_circle()).count(), 7);
}
