//! For version 1 files, in which a special angle is met either way round.

use crate::model::sketch::{Constraint, Sketch};

/// In degrees. A drawing this close to the opposite of a special angle was meant that way round.
const NEAR_OPPOSITE: f64 = 30.0;

/// Rewrites each multiple of 90° that is drawn the other way round, so that meeting it as stated keeps the drawing.
pub fn state_angles_as_drawn(sketch: &mut Sketch) {
    for index in 0..sketch.constraints.len() {
        let Constraint::Angle(pair, mut measure) = sketch.constraints.items()[index] else { continue };
        let is_special = measure.value % 90.0 == 0.0 && sketch.kind(pair[0]) == sketch.kind(pair[1]);
        let from_opposite = ((sketch.angle(pair) - measure.value).rem_euclid(360.0) - 180.0).abs();
        let has_formula = sketch.formulas.contains_key(&sketch.constraints.ids()[index]);
        if is_special && !measure.reference && !has_formula && from_opposite < NEAR_OPPOSITE {
            measure.value = (measure.value + 180.0).rem_euclid(360.0);
            sketch.constraints.items_mut()[index] = Constraint::Angle(pair, measure);
        }
    }
}
