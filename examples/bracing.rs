//! Braces a cube of bars, asking before each diagonal whether it would do anything.

use gusset::{Analysis, Constraint, Dimension, Effect, Error, Sketch};

fn main() -> Result<(), Error> {
    let mut cube = Sketch::new(Dimension::Three);
    let mut corners = Vec::new();
    for bits in 0..8 {
        let at = [4, 2, 1].map(|bit| f64::from(bits & bit != 0));
        corners.push(cube.add_point(&format!("{bits:03b}"), at)?);
    }
    // Two corners differ in one coordinate along an edge, and in two across a face.
    let pairs_differing_in = |count: u32| {
        let pairs = (0..8_usize).flat_map(|b| (0..b).map(move |a| (a, b)));
        pairs.filter(move |(a, b)| (a ^ b).count_ones() == count).map(|(a, b)| (corners[a], corners[b]))
    };
    for (a, b) in pairs_differing_in(1) {
        cube.add_constraint(Constraint::distance(a, b))?;
    }
    println!("{}", Analysis::new(cube.clone()).summary());

    let mut spared = 0;
    for (a, b) in pairs_differing_in(2) {
        let diagonal = Constraint::distance(a, b);
        if Analysis::new(cube.clone()).effect(&diagonal)? == Effect::Redundant {
            spared += 1;
        } else {
            cube.add_constraint(diagonal)?;
        }
    }
    println!("{} {spared} diagonals would have been redundant.", Analysis::new(cube).summary());
    Ok(())
}
