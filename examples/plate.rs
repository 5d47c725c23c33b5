//! Draws a plate with a hole, changes its width, and exports it.
//!
//! `cargo run --example plate -- plate.dxf` writes the format that the extension names.

use gusset::{Analysis, Constraint, Dimension, Error, Sketch};

fn main() -> Result<(), Error> {
    let mut sketch = Sketch::new(Dimension::Two);
    let a = sketch.add_point("A", [0.0, 0.0])?;
    let b = sketch.add_point("B", [78.0, 1.0])?;
    let c = sketch.add_point("C", [81.0, 52.0])?;
    let d = sketch.add_point("D", [-2.0, 49.0])?;
    let bottom = sketch.add_line("bottom", [0.0, 0.0], [1.0, 0.0])?;
    let right = sketch.add_line("right", [80.0, 0.0], [0.0, 1.0])?;
    let top = sketch.add_line("top", [0.0, 50.0], [1.0, 0.0])?;
    let left = sketch.add_line("left", [0.0, 0.0], [0.0, 1.0])?;
    for (side, ends) in [(bottom, [a, b]), (right, [b, c]), (top, [c, d]), (left, [d, a])] {
        for end in ends {
            sketch.add_constraint(Constraint::on(end, side))?;
        }
    }
    for (level, upright) in [(bottom, left), (top, right)] {
        sketch.add_constraint(Constraint::horizontal(level))?;
        sketch.add_constraint(Constraint::vertical(upright))?;
    }
    sketch.add_constraint(Constraint::fixed(a))?;
    let width = sketch.add_constraint(Constraint::distance(a, b).with_value(80.0))?;
    sketch.add_constraint(Constraint::distance(a, d).with_value(50.0))?;

    let middle = sketch.add_point("M", [40.0, 25.0])?;
    let hole = sketch.add_circle("hole", [40.0, 25.0], 8.0)?;
    sketch.add_constraint(Constraint::midpoint(middle, [a, c]))?;
    sketch.add_constraint(Constraint::concentric(hole, middle))?;

    sketch.set_value(width, 120.0)?;
    let analysis = Analysis::new(sketch);
    println!("{}", analysis.summary());
    if let Some(hole) = analysis.sketch().get_object(hole) {
        let [x, y, _] = hole.position();
        println!("The hole is at ({x:.1}, {y:.1}).");
    }
    if let Some(path) = std::env::args().nth(1) {
        gusset::export(analysis.sketch(), path)?;
    }
    Ok(())
}
