//! Edits of what is already there: values, names, deleting, the clipboard.

use super::{Editor, Facing, Refusal, WorkPlane, value};
use crate::algebra::Vec3;
use crate::geometry::ObjectKind;
use crate::sketch::{Constraint, ConstraintId, Item, Measure, ObjectId, Shape, Sketch, check_name};

impl Editor {
    pub fn select_all(&mut self) {
        self.selection.replace(self.document.sketch().object_ids().map(Item::Object));
    }

    /// A segment goes with either of its ends: what is left of it would be an infinite line that nobody drew.
    pub fn delete(&mut self, mut objects: Vec<ObjectId>, constraints: &[ConstraintId]) {
        let gone: rustc_hash::FxHashSet<ObjectId> = objects.iter().copied().collect();
        let loses_end = |&line: &ObjectId| {
            let points = &self.styling.points_on[line];
            self.sketch().kind(line) == ObjectKind::Line
                && points.len() == 2
                && points.iter().any(|point| gone.contains(point))
        };
        objects.extend(self.sketch().object_ids().filter(loses_end));
        self.start = None;
        self.edit(|sketch| sketch.remove(&objects, constraints));
    }

    pub fn delete_selection(&mut self) {
        self.delete(self.selection.objects(), &self.selection.constraints());
    }

    /// The selection with the ends of its segments, and the constraints among all those.
    pub fn copy(&self) -> Sketch {
        let sketch = self.sketch();
        let mut objects = self.selection.involved(sketch);
        objects.extend(self.selection.objects().iter().flat_map(|id| &self.styling.points_on[id]));
        objects.sort_unstable();
        objects.dedup();
        let is_spanned = |id: &ObjectId| {
            let points = &self.styling.points_on[id];
            points.len() > 1
                && points.iter().all(|point| objects.binary_search(point).is_ok())
                && objects.binary_search(id).is_err()
        };
        let spanned: Vec<ObjectId> = sketch.object_ids().filter(is_spanned).collect();
        sketch.excerpt(&[objects, spanned].concat())
    }

    /// Pastes about `place`, or a little aside from where it was copied.
    pub fn paste(&mut self, copied: &Sketch, place: Option<Vec3>) -> Result<(), Refusal> {
        let middle = Vec3::mean(copied.objects.iter().map(|object| object.shape.anchor()))
            .ok_or("There is nothing to paste.")?;
        let aside = self
            .active_plane()
            .axes(&self.camera)
            .into_iter()
            .fold(Vec3::ZERO, |sum, axis| sum + axis * (30.0 / self.camera.scale));
        let shift = place.map_or(aside, |place| place - middle);
        if copied.dimension != self.sketch().dimension {
            return Err(format!("That was copied from a {}D sketch.", copied.dimension.coordinates()));
        }
        copied
            .objects
            .iter()
            .try_for_each(|object| copied.check_shape(object.shape.shifted(shift)))
            .map_err(|invalid| invalid.0)?;
        let pasted = self.edit(|sketch| sketch.append(copied, shift));
        self.selection.replace(pasted.into_iter().map(Item::Object));
        Ok(())
    }

    pub fn rename(&mut self, id: ObjectId, name: &str) -> Result<(), Refusal> {
        let name = name.trim();
        check_name(name).map_err(|invalid| format!("Sorry, {invalid}."))?;
        match self.sketch().find(name) {
            Some(owner) if owner != id => return Err(format!("Another object is named {name}.")),
            Some(_) => {}
            None => self.touch_up(|sketch| sketch.set_name(id, name)),
        }
        Ok(())
    }

    /// The number that the item shows: a dimension's value, or a circle's radius.
    pub fn value_of(&self, item: Item) -> Option<f64> {
        let sketch = self.sketch();
        match item {
            Item::Object(id) => (sketch.kind(id) == ObjectKind::Circle).then(|| sketch.shape(id).radius()),
            Item::Constraint(id) => match *sketch.constraint(id) {
                Constraint::Angle(pair, measure) => Some(sketch.corner(pair, measure, &self.styling.points_on).degrees),
                Constraint::Distance(pair, measure) => {
                    Some(if measure.reference { sketch.distance(pair) } else { measure.value })
                }
                _ => None,
            },
        }
    }

    pub fn set_value(&mut self, item: Item, text: &str) -> Result<(), Refusal> {
        let (typed, mut sketch) = (value::evaluate(text)?, self.sketch().clone());
        let check = |result: Result<(), crate::sketch::Invalid>| result.map_err(|invalid| format!("Sorry, {invalid}."));
        match item {
            Item::Object(id) => {
                sketch.objects[id].shape = Shape::Circle { center: sketch.anchor(id), radius: typed };
                check(sketch.check_shape(sketch.shape(id)))?;
            }
            Item::Constraint(id) => {
                let old = *sketch.constraint(id);
                let new = match old {
                    _ if old.is_reference() => {
                        return Err("A reference only measures. Make it a driving dimension first.".into());
                    }
                    Constraint::Angle(pair, measure) => {
                        let corner = sketch.corner(pair, measure, &self.styling.points_on);
                        let value = measure.value + (typed - corner.degrees) * corner.sense;
                        Constraint::Angle(pair, Measure { value: (value * 1e10).round() / 1e10, ..measure })
                    }
                    Constraint::Distance(pair, measure) => {
                        Constraint::Distance(pair, Measure { value: typed, ..measure })
                    }
                    _ => return Err("That constraint has no value.".into()),
                };
                check(sketch.check_constraint(&new))?;
                let label = self
                    .scale_to_first_dimension(&mut sketch, id, typed)
                    .unwrap_or(new.measure().and_then(|measure| measure.label));
                sketch.constraints[id] = new;
                sketch.constraints[id].measure_mut().into_iter().for_each(|measure| measure.label = label);
            }
        }
        self.edit(|old| *old = sketch);
        Ok(())
    }

    /// A sketch's only length sets its size, and the view follows so that nothing seems to move. Gives the label.
    fn scale_to_first_dimension(&mut self, sketch: &mut Sketch, id: ConstraintId, length: f64) -> Option<Option<Vec3>> {
        let Constraint::Distance(pair, _) = *sketch.constraint(id) else { return None };
        let is_length =
            |constraint: &&Constraint| matches!(constraint, Constraint::Distance(_, Measure { reference: false, .. }));
        let pins: Vec<ObjectId> = sketch
            .constraints
            .iter()
            .filter_map(|c| if let Constraint::Fixed(id) = *c { Some(id) } else { None })
            .collect();
        let factor = length / sketch.distance(pair);
        (sketch.constraints.iter().filter(is_length).count() == 1
            && pins.len() <= 1
            && (1e-12..1e12).contains(&factor))
        .then_some(())?;
        let (center, mut scaled) = (sketch.anchor(pins.first().copied().unwrap_or(pair[0])), sketch.clone());
        scaled.scale(center, factor);
        scaled.objects.iter().try_for_each(|object| scaled.check_shape(object.shape)).ok()?;
        *sketch = scaled;
        self.camera.center = center + (self.camera.center - center) * factor;
        self.camera.zoom(self.camera.project(self.camera.center), factor.recip());
        self.work_plane.through = center + (self.work_plane.through - center) * factor;
        sketch.constraint(id).measure().map(|measure| measure.label)
    }

    /// Switches dimensions between driving and reference. Either way they take the value that is drawn.
    pub fn toggle_reference(&mut self, ids: &[ConstraintId]) {
        let mut sketch = self.sketch().clone();
        for &id in ids {
            let mut constraint = sketch.as_drawn(*sketch.constraint(id));
            if sketch.as_bar(&constraint).is_some()
                && constraint.measure().is_some_and(|measure| measure.label.is_none())
            {
                constraint = self.with_label(&sketch, constraint, None);
            }
            constraint.measure_mut().into_iter().for_each(|measure| measure.reference = !measure.reference);
            sketch.constraints[id] = constraint;
        }
        self.edit(|old| *old = sketch);
    }

    /// Adds constraints as one step. A distance along a segment gets a label, and any other between points is a bar.
    pub fn add_constraints(&mut self, constraints: &[Constraint]) {
        let (sketch, points_on) = (self.sketch(), &self.styling.points_on);
        let segments: rustc_hash::FxHashSet<&[ObjectId]> =
            points_on.values().flat_map(|points| points.windows(2)).collect();
        let is_bar = |new: &Constraint| sketch.as_bar(new).is_some_and(|ends| !segments.contains(&ends[..]));
        let labelled: Vec<Constraint> = constraints
            .iter()
            .map(|new| if is_bar(new) { *new } else { self.with_label(sketch, *new, None) })
            .collect();
        self.edit(|sketch| sketch.constraints.extend(labelled));
    }

    pub fn flip_selection(&mut self) -> Result<(), Refusal> {
        let system = &self.analysis.as_ref().ok_or("The sketch is still being solved.")?.solved.system;
        let flipped = crate::plan::flip(self.sketch(), system, &self.selection.involved(self.sketch()));
        let flipped =
            flipped.ok_or("No mirror image of that keeps the constraints. The Assemble tab lists every solution.")?;
        self.edit(|sketch| *sketch = flipped);
        Ok(())
    }

    /// Through the selected point, in the selected plane, or through three selected points.
    pub fn move_work_plane(&mut self) {
        let (sketch, objects) = (self.sketch(), self.selection.involved(self.sketch()));
        let Some(&first) = objects.first() else { return };
        let span = |id: ObjectId| sketch.anchor(id) - sketch.anchor(first);
        let normal = match objects[..] {
            [_, second, third] => span(second).cross(span(third)).unit(),
            _ if sketch.kind(first) == ObjectKind::Plane => sketch.shape(first).axis(),
            _ => Vec3::ZERO,
        };
        let facing = if normal == Vec3::ZERO { self.work_plane.facing } else { Facing::Tilted(normal) };
        self.work_plane = WorkPlane { facing, through: sketch.anchor(first) };
    }
}
