//! The headline, on sketches whose answers can be read off.

use crate::engine::analysis::{Analysis, Headline};
use crate::model::sketch::Sketch;
use crate::testing::WATCH;

const CORNERS: &str = r#"Point(name: "A", at: [0, 0]), Point(name: "B", at: [4, 0]), Point(name: "C", at: [1, 3]),"#;
const EDGES: &str = r#"Segment(name: "l", from: "A", to: "B"), Segment(name: "m", from: "B", to: "C"),
    Segment(name: "n", from: "C", to: "A"),"#;
const TRACKS: &str =
    r#"Line(name: "a", through: [0, 0], direction: [1, 0]), Line(name: "b", through: [4, 0], direction: [1, 0]),"#;
const STRAY: &str = r#"Point(name: "P", at: [9, 9], construction: true),"#;

/// Of a triangle with its three lengths, as a part if it has `EDGES`.
fn headline(objects: &[&str], constraints: &str) -> Headline {
    let label = if objects.contains(&EDGES) { ", label: [1, 1]" } else { "" };
    let lengths =
        ["AB", "BC", "CA"].map(|ends| format!("Distance(between: ({:?}, {:?}){label}),", &ends[..1], &ends[1..]));
    let lists = format!("objects: [{CORNERS}{}], constraints: [{}{constraints}]", objects.concat(), lengths.concat());
    let sketch = Sketch::from_ron(&format!("Sketch(version: 2, dimension: 2, {})", lists.replace('\'', "\"")));
    Headline::new(&Analysis::new(sketch.unwrap(), &WATCH))
}

#[test]
fn it_says_what_there_is_to_move() {
    let rollers = "Fixed('a'), Fixed('b'), On('A', 'a'), On('B', 'b')";
    for (objects, constraints, wanted) in [
        (&[][..], "", "Rigid. It keeps its shape, and every bar is needed."),
        (&[], "Fixed('A')", "Not held, with 1 motion. It keeps its shape, but can move as a whole."),
        (&[TRACKS], rollers, "Not held, with 1 motion. It keeps its shape, but can move as a whole."),
        (&[], "Fixed('A'), Fixed('B')", "Statically indeterminate, degree 1. It is rigid, with 1 self-stress."),
        (&[STRAY], "", "Partly loose, with 2 motions. Only construction geometry can move against the rest."),
        (&[EDGES], "", "3 freedoms left. Its shape is fixed, but not its place."),
        (&[EDGES], "Fixed('A')", "1 freedom left. Its shape is fixed, but it can still turn."),
        (&[EDGES], "Fixed('A'), Horizontal('l')", "Fully defined."),
        (&[EDGES, STRAY], "Fixed('A'), Horizontal('l')", "2 freedoms left. Only construction geometry can move."),
    ] {
        assert_eq!(headline(objects, constraints).sentences(), wanted, "{constraints}");
    }
}

#[test]
fn bars_are_counted_only_where_the_count_is_the_whole_story() {
    let count = |objects: &[&str], constraints| headline(objects, constraints).bar_count.map(|count| count.to_string());
    let supported = count(&[TRACKS], "Fixed('a'), Fixed('b'), Fixed('A'), On('B', 'b')");
    assert_eq!(supported.unwrap(), "3 bars and 3 reactions on 3 joints; b + r = 6 and 2j = 6: just enough.");
    assert_eq!(count(&[], "Fixed('A'), SameY('A', 'B')"), None);
}
