//! Typing the coordinates of a point that is there already, or of a place on a line or a plane.

use super::gesture::{slide_anchor, stretchable_bars};
use super::measures::tidied;
use super::{Editor, values};
use crate::api::watched;
use crate::engine::analysis::Solved;
use crate::engine::solve::Drag;
use crate::model::formula::{Fault, Sort};
use crate::model::sketch::{Constraint, ObjectId, Shape, Sketch, short};
use crate::numeric::{Vec3, Watch};

/// It is dragged there in so many steps, so that what hangs on it keeps its side. A large sketch may need more to catch up.
const STEPS: u32 = 16;
const MOST_PULLS: u32 = 200;
/// As a share of the sketch's size: what rounding in the figures that are shown can leave it short by.
const NEAR_ENOUGH: f64 = 1e-4;

fn coordinates(sketch: &Sketch, shape: Shape) -> Vec<String> {
    tidied(shape, sketch.size()).array()[..sketch.dimension.coordinates()].iter().map(|&part| short(part)).collect()
}

/// A coordinate that is left empty, or as it was shown, keeps all its digits.
fn typed_place(sketch: &mut Sketch, text: &str, shape: Shape) -> Result<Vec3, Fault> {
    let mut place = shape.anchor();
    let parts = values::between_commas(text);
    let shown = coordinates(sketch, shape);
    if parts.len() != shown.len() {
        return Err(Fault::Other(format!("it takes {} coordinates, with commas between them", shown.len())));
    }
    for (axis, part) in
        parts.into_iter().map(str::trim).enumerate().filter(|(axis, part)| !part.is_empty() && *part != shown[*axis])
    {
        place[axis] = values::typed_value(sketch, part, Sort::Length)?.0;
    }
    sketch.check_shape(Shape::Point { at: place })?;
    Ok(place)
}

/// As a drag would, except that a pin comes along.
fn move_to(
    sketch: &mut Sketch,
    solved: &Solved,
    id: ObjectId,
    place: Vec3,
    stretches: bool,
    watch: &Watch,
) -> Result<(), Fault> {
    let stretched = if stretches { stretchable_bars(sketch, &[id]) } else { Vec::new() };
    let pin = Constraint::Fixed(id);
    let mut relations = solved.outcome.met(&solved.system.relations);
    relations
        .retain(|one| !stretched.contains(&one.constraint) && sketch.constraints.get(one.constraint) != Some(&pin));
    let offset = place - sketch.shape(id).foot(place);
    let mut drag = Drag::new(sketch, &solved.system, &relations, &[id], watch);
    for pull in 1..=MOST_PULLS {
        for &(moved, pose) in drag.pull(offset * (f64::from(pull.min(STEPS)) / f64::from(STEPS))) {
            sketch.set_pose(moved, pose);
        }
        if pull >= STEPS && !drag.is_behind() {
            break;
        }
    }
    let nearest = sketch.shape(id).foot(place);
    let near_enough = NEAR_ENOUGH * sketch.size().max(offset.length());
    if (nearest - place).length() > near_enough {
        let step = 10_f64.powf(near_enough.log10().ceil());
        let nearest =
            coordinates(sketch, Shape::Point { at: nearest.map(|part| (part / step).round() * step) }).join(", ");
        return Err(Fault::Other(format!(
            "its constraints stop it: moving straight there, it gets only as far as {nearest}"
        )));
    }
    slide_anchor(sketch, id, place);
    // A drag comes only very near, so it is held in the place itself while the rest settles.
    let mut exact = sketch.clone();
    exact.objects[id].shape = exact.shape(id).placed(place, exact.shape(id).written_axis());
    for drawing in [&mut *sketch, &mut exact] {
        stretched.iter().for_each(|&bar| drawing.constraints[bar] = drawing.as_drawn(drawing.constraints[bar]));
    }
    let hold = exact.constrain(pin);
    if Solved::new(&mut exact, watch).outcome.unmet.iter().all(|unmet| solved.outcome.unmet.contains(unmet)) {
        exact.remove(&[], &[hold]);
        *sketch = exact;
    }
    Ok(())
}

impl Editor {
    /// If it `stretches`, its bars take their new lengths.
    pub fn type_place(&mut self, id: ObjectId, text: &str, stretches: bool) -> Result<(), Fault> {
        let analysis =
            self.analysis().cloned().ok_or_else(|| Fault::Other("the sketch is still being solved".into()))?;
        self.change_values(false, |sketch| {
            let place = typed_place(sketch, text, sketch.shape(id))?;
            watched(|watch| move_to(sketch, &analysis.solved, id, place, stretches, watch))
        })?;
        if !self.view.camera.shows(self.sketch().anchor(id)) {
            self.view.camera.fit(self.document.sketch());
        }
        Ok(())
    }

    /// What the field starts with. `None` for what has no place of its own to type.
    pub fn place_text(&self, id: ObjectId) -> Option<String> {
        let sketch = self.sketch();
        (sketch.ends(id).is_none() && !sketch.kind(id).is_circle())
            .then(|| coordinates(sketch, sketch.shape(id)).join(", "))
    }

    pub fn resize_patch(&mut self, plane: ObjectId, size: f64, goes_on: bool) {
        let result = self.change_values(goes_on, |sketch| Ok(sketch.set_patch_size(plane, size)?));
        self.message = result.err().map(values::sorry);
    }
}
