//! The constraints' tools. One with a value is picked, placed, and then typed.

use super::mechanisms::pinned_ends;
use super::{Editor, Refusal, Tool, picks};
use crate::engine::analysis::advice::{Effect, effect_as_drawn};
use crate::model::sketch::{ConstraintId, ConstraintKind, Item, Sketch};
use crate::numeric::Vec3;
use crate::numeric::Watch;
use crate::scene::labels::labelled;

/// A dimension or a load that was placed, while the document is still as that left it.
#[derive(Clone, Copy)]
pub struct Unfinished {
    item: Item,
    serial: u64,
}

impl Editor {
    /// Work that says what the constraint would do, if the items suit it.
    pub fn forecast(
        &self,
        kind: ConstraintKind,
        items: Vec<Item>,
    ) -> impl FnOnce(&Watch) -> Option<Effect> + Send + use<> {
        let analysis = self.analysis().cloned();
        move |watch: &Watch| {
            let analysis = analysis?;
            let mut trial = analysis.sketch.clone();
            let constraints = picks::build(kind, &mut trial, &items).ok()?;
            Some(effect_as_drawn(&trial, &analysis, &constraints, watch))
        }
    }

    /// Applies the constraint to the selection, or else takes up its tool. A dimension waits to be placed.
    pub fn constrain(&mut self, kind: ConstraintKind) -> Result<(), Refusal> {
        let suits = picks::suit(kind, self.sketch(), self.selection.items());
        if suits && kind.signature().quantity.is_none() {
            return self.constrain_selection(kind);
        }
        if !suits && picks::are_hopeless(kind, self.sketch(), self.selection.items()) {
            self.selection.clear();
        }
        self.choose(Tool::Constrain(kind));
        Ok(())
    }

    /// A click on an item with a constraint's tool.
    pub fn pick_operand(&mut self, kind: ConstraintKind, item: Item) -> Result<(), Refusal> {
        self.message = None;
        self.selection.toggle(item);
        let picked = self.selection.items();
        if picks::suit(kind, self.sketch(), picked) {
            return if self.is_placing() { Ok(()) } else { self.constrain_selection(kind) };
        }
        if picks::are_hopeless(kind, self.sketch(), picked) {
            self.selection.clear();
            return Err(picks::unfit(kind));
        }
        Ok(())
    }

    fn constrain_selection(&mut self, kind: ConstraintKind) -> Result<(), Refusal> {
        let picked = std::mem::take(&mut self.selection);
        let mut changed = self.sketch().clone();
        let constraints = picks::build(kind, &mut changed, picked.items())?;
        if constraints.is_empty() {
            return Err("The other constraints say that already.".into());
        }
        changed.constraints.extend(constraints);
        self.edit(|sketch| *sketch = changed);
        Ok(())
    }

    /// Whether a dimension has been picked, so that a click on nothing places it.
    pub fn is_placing(&self) -> bool {
        self.dimension_at(None).is_some()
    }

    /// The kind of dimension that the picks make with their label at `place`, or in free room.
    pub fn dimension_at(&self, place: Option<Vec3>) -> Option<ConstraintKind> {
        let Tool::Constrain(kind) = self.hand.tool else { return None };
        let picked = self.selection.items();
        (kind.signature().quantity.is_some() && picks::suit(kind, self.sketch(), picked)).then_some(())?;
        Some(place.map_or(kind, |place| picks::aimed(kind, self.sketch(), picked, place, self.view.camera.scale)))
    }

    /// The sketch with the dimension that is being placed.
    pub fn draft_dimension(&self, place: Option<Vec3>) -> Result<(Sketch, ConstraintId), Refusal> {
        let kind = self.dimension_at(place).ok_or("Pick what is to be measured first.")?;
        let camera = &self.view.camera;
        let mut changed = self.sketch().clone();
        // A bar has its length already, so dimensioning it only gives that a label.
        if let (ConstraintKind::Distance, &[Item::Constraint(id)]) = (kind, self.selection.items()) {
            changed.constraints[id] = labelled(&changed, camera, changed.constraints[id], place);
            return Ok((changed, id));
        }
        let mut first = None;
        for mut constraint in picks::build(kind, &mut changed, self.selection.items())? {
            // Two pins say how far apart they are already.
            if let (Some(_), Some(measure)) = (pinned_ends(&changed, &constraint), constraint.measure_mut()) {
                measure.reference = true;
            }
            let id = changed.constrain(labelled(&changed, camera, constraint, place.filter(|_| first.is_none())));
            first.get_or_insert(id);
        }
        Ok((changed, first.ok_or_else(|| picks::unfit(kind))?))
    }

    /// Gives the dimension, so that it can be typed into.
    pub fn place_dimension(&mut self, place: Option<Vec3>) -> Result<ConstraintId, Refusal> {
        let drafted = self.draft_dimension(place);
        self.selection.clear();
        let (changed, id) = drafted?;
        if self.sketch().constraints.contains(id) {
            self.touch_up(|sketch| *sketch = changed);
        } else {
            self.edit(|sketch| *sketch = changed);
        }
        self.note_unfinished(Item::Constraint(id));
        Ok(id)
    }

    pub(super) fn note_unfinished(&mut self, item: Item) {
        self.unfinished = Some(Unfinished { item, serial: self.document.serial() });
    }

    /// The dimension or the load that the last step placed, if it has not been given a value since.
    pub fn unfinished(&self) -> Option<Item> {
        self.unfinished.filter(|last| last.serial == self.document.serial()).map(|last| last.item)
    }

    pub fn take_back_unfinished(&mut self) {
        if self.unfinished().is_some() {
            self.document.abandon_step();
            self.analyse();
        }
    }
}
