//! Opens up the inner faces that are not pseudo-triangles, so that the walk may treat them as the outside.
//!
//! A convex region surrounds each reflex vertex of its faces. So a face whose reflex vertex touches an open face is
//! in no whole convex region, and is opened too. Each face is opened once, so this is linear.

use super::Framework;

/// For each spoke, whether the angle clockwise from it lies in an open face.
pub fn open_angles(framework: &Framework) -> Vec<bool> {
    let spokes = &framework.spokes;
    let count = framework.spokes.len();
    let mut firsts = vec![0; count];
    for spoke in 1..count {
        firsts[spoke] = if framework.is_first(spoke) { spoke } else { firsts[spoke - 1] };
    }
    // The face on a spoke's right goes on along the spoke that follows its twin counter-clockwise.
    let next = |spoke: usize| {
        let twin = spokes[spoke].twin as usize;
        if twin + 1 < count && !framework.is_first(twin + 1) { twin + 1 } else { firsts[twin] }
    };
    let face =
        |start: usize| std::iter::successors(Some(start), move |&spoke| Some(next(spoke)).filter(|&s| s != start));

    // The leftmost vertex of a connected piece has its large angle outside.
    let mut seen = vec![false; count];
    let mut reached = vec![false; count];
    for start in 0..count {
        if !std::mem::replace(&mut reached[start], true) {
            for spoke in face(start) {
                seen[spoke] = true;
            }
            let mut waiting = vec![start];
            while let Some(spoke) = waiting.pop() {
                let neighbours = [spokes[spoke].twin as usize, next(spoke)];
                waiting.extend(neighbours.into_iter().filter(|&other| !std::mem::replace(&mut reached[other], true)));
            }
        }
    }
    let outside = seen.clone();
    let mut waiting = Vec::new();
    for start in 0..count {
        if !seen[start]
            && face(start).inspect(|&spoke| seen[spoke] = true).filter(|&spoke| firsts[spoke] != spoke).count() != 3
        {
            waiting.push(start);
        }
    }
    let mut open = vec![false; count];
    while let Some(start) = waiting.pop() {
        if !open[start] && !outside[start] {
            for spoke in face(start) {
                open[spoke] = true;
                waiting.push(firsts[spoke]);
            }
        }
    }
    open
}
