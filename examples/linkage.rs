//! Drags a four-bar linkage, locks its crank, and lists the ways to assemble it.

use gusset::{Analysis, Constraint, Dimension, Error, Sharing, Sketch};

fn main() -> Result<(), Error> {
    let mut linkage = Sketch::new(Dimension::Two);
    let left = linkage.add_point("left", [0.0, 0.0])?;
    let crank = linkage.add_point("crank", [0.0, 2.0])?;
    let rocker = linkage.add_point("rocker", [5.0, 4.0])?;
    let right = linkage.add_point("right", [6.0, 0.0])?;
    for pivot in [left, right] {
        linkage.add_constraint(Constraint::fixed(pivot))?;
    }
    for (a, b) in [(left, crank), (crank, rocker), (rocker, right)] {
        linkage.add_constraint(Constraint::distance(a, b))?;
    }

    linkage.drag([crank])?.pull([-2.0, -2.0])?;
    linkage.add_constraint(Constraint::fixed(crank))?;

    let plan = Analysis::new(linkage).plan(Sharing::Shared);
    println!("At most {} equations are solved together.", plan.largest_block());
    let solutions = plan.solutions(None);
    for solution in solutions.sketches() {
        if let Some([x, y, _]) = solution.position("rocker") {
            println!("The rocker can be at ({x:.2}, {y:.2}).");
        }
    }
    println!("{}", solutions.shortfall().unwrap_or("There are no other ways."));
    Ok(())
}
