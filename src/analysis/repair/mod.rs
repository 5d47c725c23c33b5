//! What to add to make a sketch rigid, and what can go with no loss.

mod completion;
mod surplus;

pub use completion::complete;
pub use surplus::surplus;

use super::{Rigidity, Solved};
use crate::sketch::Sketch;

pub fn rigidity_of(sketch: &Sketch) -> Rigidity {
    let mut sketch = sketch.clone();
    Rigidity::new(&Solved::new(&mut sketch).system, &sketch.poses())
}
