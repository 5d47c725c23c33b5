//! Putting loads on joints, by a drag or in words, and giving bars their stiffness.

use super::values::{between_commas, typed_value};
use super::{Editor, Refusal, sorry};
use crate::model::formula::{Fault, Sort};
use crate::model::geometry::Dimension;
use crate::model::sketch::{ConstraintId, Item, ObjectId, Sketch, short, to_figures};
use crate::numeric::Vec3;
use crate::scene::{Camera, Spot, USUAL_LOAD};

/// In degrees: the steps in which a dragged arrow turns.
const ANGLE_STEP: f64 = 15.0;
/// In pixels. A shorter arrow points nowhere.
const SHORTEST: f64 = 8.0;

fn directions(dimension: Dimension) -> Vec<(&'static str, Vec3)> {
    match dimension {
        Dimension::Two => vec![("down", -Vec3::Y), ("up", Vec3::Y), ("left", -Vec3::X), ("right", Vec3::X)],
        Dimension::Three => vec![("down", -Vec3::Z), ("up", Vec3::Z)],
    }
}

/// Counter-clockwise from x, and exact along the axes.
fn at_angle(degrees: f64) -> Vec3 {
    let direction = Vec3::X.rotated(Vec3::Z, degrees.to_radians());
    if degrees % 90.0 == 0.0 { direction.map(|part| part.round() + 0.0) } else { direction }
}

/// The force whose arrow spans this much of the screen, to two figures. In space it goes along the nearest axis.
pub(super) fn dragged_force(dimension: Dimension, camera: &Camera, span: Spot) -> Option<Vec3> {
    let shown = |direction: Vec3| camera.to_screen(direction).flat() / camera.scale;
    let nearness = |&direction: &Vec3| shown(direction).unit().dot(span);
    let direction = match dimension {
        Dimension::Two => at_angle(((-span.y).atan2(span.x).to_degrees() / ANGLE_STEP).round() * ANGLE_STEP),
        Dimension::Three => {
            let axes = Vec3::AXES.into_iter().flat_map(|axis| [axis, -axis]).filter(|&axis| shown(axis).length() > 0.1);
            axes.max_by(|a, b| nearness(a).total_cmp(&nearness(b)))?
        }
    };
    let size = to_figures(nearness(&direction) / shown(direction).length() / camera.force_scale, 2);
    (span.length() >= SHORTEST).then(|| (direction * size).map(|part| part + 0.0))
}

/// As it could be typed.
fn text(dimension: Dimension, force: Vec3) -> String {
    let size = short(force.dot(force.unit()));
    match (directions(dimension).into_iter().find(|&(_, direction)| direction == force.unit()), dimension) {
        (Some((word, _)), _) => format!("{size} {word}"),
        (None, Dimension::Two) => format!("{size} at {}", short(force.y.atan2(force.x).to_degrees().rem_euclid(360.0))),
        (None, Dimension::Three) => force.array().map(short).join(", "),
    }
}

/// "10 down", "10 at 30", the components, or a size alone, which keeps the direction of `old`.
fn typed_force(sketch: &mut Sketch, text: &str, old: Vec3) -> Result<Vec3, Fault> {
    let (text, dimension) = (text.trim(), sketch.dimension);
    let mut number = |text: &str, sort| typed_value(sketch, text, sort).map(|(number, _)| number);
    let parts = between_commas(text);
    if parts.len() == dimension.coordinates() {
        let mut force = Vec3::ZERO;
        for (axis, part) in parts.into_iter().enumerate() {
            force[axis] = number(part, Sort::Plain)?;
        }
        return Ok(force);
    }
    let last_word = text.rsplit(|letter: char| !letter.is_alphabetic()).next().unwrap_or_default();
    let named = |dimension| directions(dimension).into_iter().find(|(word, _)| word.eq_ignore_ascii_case(last_word));
    let (size, direction) = match (named(dimension), text.split_once(" at "), dimension) {
        (Some((word, direction)), ..) if parts.len() == 1 => (&text[..text.len() - word.len()], direction),
        (_, Some((size, angle)), Dimension::Two) if parts.len() == 1 => (size, at_angle(number(angle, Sort::Angle)?)),
        (_, None, _) if parts.len() == 1 && named(Dimension::Two).is_none() => (text, old.unit()),
        (.., Dimension::Two) => {
            return Err(Fault::Other("a load is typed as 10 down, as 10 at 30, or as 3, -4".into()));
        }
        (.., Dimension::Three) => {
            return Err(Fault::Other("a load in space is typed as 10 down, or as 3, 0, -4".into()));
        }
    };
    let size = number(size, Sort::Plain)?;
    Ok(direction.map(|part| part * size + 0.0))
}

impl Editor {
    /// Selects the loads on these points or centres. One that has none gets a load downwards, of the largest size so far.
    pub fn add_loads(&mut self, places: &[ObjectId]) -> Result<(), Refusal> {
        let sketch = self.sketch();
        let size = Some(sketch.largest_load()).filter(|&size| size > 0.0).unwrap_or(USUAL_LOAD);
        let force = directions(sketch.dimension)[0].1.map(|part| part * size + 0.0);
        let bare = Vec::from_iter(places.iter().copied().filter(|at| !sketch.loads.contains_key(at)));
        if !bare.is_empty() {
            let add = |sketch: &mut Sketch| bare.iter().try_for_each(|&at| Ok(sketch.apply_load(at, force)?));
            self.change_values(false, add).map_err(sorry)?;
            self.note_unfinished(Item::Load(places[0]));
        }
        self.selection.replace(places.iter().copied().map(Item::Load));
        Ok(())
    }

    pub(super) fn load_text(&self, at: ObjectId) -> Option<String> {
        Some(text(self.sketch().dimension, *self.sketch().loads.get(&at)?))
    }

    /// What is typed for one of the selected loads is for them all.
    pub(super) fn type_load(&mut self, at: ObjectId, text: &str) -> Result<(), Fault> {
        let places = if self.selection.contains(Item::Load(at)) { self.selection.loads() } else { vec![at] };
        let retype = |sketch: &mut Sketch, at: ObjectId| {
            let force = typed_force(sketch, text, sketch.loads.get(&at).copied().unwrap_or_default())?;
            Ok(sketch.apply_load(at, force)?)
        };
        self.change_values(self.unfinished() == Some(Item::Load(at)), |sketch| {
            places.iter().try_for_each(|&at| retype(sketch, at))
        })
    }

    /// The bars that a stiffness would be for: the selected ones, or else all. Says which of the two.
    pub fn stiffened_bars(&self) -> (Vec<ConstraintId>, bool) {
        let all = || self.sketch().members().map(|(id, ..)| id);
        match Vec::from_iter(all().filter(|&id| self.selection.contains(Item::Constraint(id)))) {
            selected if selected.is_empty() => (all().collect(), false),
            selected => (selected, true),
        }
    }

    /// An empty text takes the stiffness away.
    pub fn type_stiffness(&mut self, bars: &[ConstraintId], text: &str) -> Result<(), Fault> {
        self.change_values(false, |sketch| {
            let typed = (!text.trim().is_empty()).then(|| typed_value(sketch, text, Sort::Plain)).transpose()?;
            let stiffness = typed.map(|(number, _)| number);
            bars.iter().try_for_each(|&bar| Ok(sketch.give_stiffness(bar, stiffness)?))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_load_is_read_in_each_of_its_forms_and_reads_back() {
        let (flat, solid) = (Dimension::Two, Dimension::Three);
        for (dimension, typed, force) in [
            (flat, "10 down", [0.0, -10.0, 0.0]),
            (flat, "2.5Left", [-2.5, 0.0, 0.0]),
            (flat, "2 at 30", [3_f64.sqrt(), 1.0, 0.0]),
            (flat, "3, -4", [3.0, -4.0, 0.0]),
            (flat, "2 * 4", [8.0, 0.0, 0.0]),
            (solid, "5 up", [0.0, 0.0, 5.0]),
            (solid, "1, 2, -3", [1.0, 2.0, -3.0]),
        ] {
            let read = |text: &str| typed_force(&mut Sketch::new(dimension), text, Vec3::X).unwrap();
            assert!((read(typed) - force.into()).length() < 1e-12, "{typed}");
            assert!((read(&text(dimension, force.into())) - force.into()).length() < 1e-3, "{typed}");
        }
        for (dimension, typed) in
            [(flat, "1, 2, 3"), (flat, "down"), (solid, "3 left"), (solid, "3 at 20"), (solid, "1, 2")]
        {
            assert!(typed_force(&mut Sketch::new(dimension), typed, Vec3::X).is_err(), "{typed}");
        }
    }
}
