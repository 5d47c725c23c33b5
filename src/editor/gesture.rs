//! Drags: of objects under their constraints, and of labels. A whole drag is one undo step.

use super::Editor;
use crate::algebra::Vec3;
use crate::equations::Relation;
use crate::geometry::{Dimension, ObjectKind};
use crate::scene::Spot;
use crate::sketch::{Constraint, ConstraintId, Item, LARGEST_NUMBER, ObjectId};
use crate::solve::Drag;
use rustc_hash::FxHashSet;

enum Grip {
    /// `stretched` are bars that follow the drawing instead of holding it.
    Objects {
        drag: Box<Drag>,
        stretched: Vec<ConstraintId>,
    },
    Label {
        id: ConstraintId,
        offset: Vec3,
    },
}

pub struct Gesture {
    grip: Grip,
    from: Spot,
    last: Vec3,
    has_moved: bool,
}

impl Editor {
    pub fn is_dragging(&self) -> bool {
        self.gesture.is_some()
    }

    /// What is dragged has not caught up with the pointer yet, and needs more frames.
    pub fn is_behind(&self) -> bool {
        matches!(&self.gesture, Some(Gesture { grip: Grip::Objects { drag, .. }, .. }) if drag.is_behind())
    }

    /// Takes hold of an item, or of the whole selection if the item is in it.
    pub fn grab(&mut self, item: Item, from: Spot, stretch: bool) {
        self.release();
        if !self.selection.contains(item) {
            self.selection.replace([item]);
        }
        let (sketch, Some(analysis)) = (self.sketch(), &self.analysis) else {
            self.message = Some("The sketch is still being solved; drag it when that is done.".into());
            return;
        };
        let is_bar = |constraint: &Constraint| {
            sketch.as_bar(constraint).is_some() && constraint.measure().is_some_and(|m| m.label.is_none())
        };
        let grip = match item {
            Item::Constraint(id) if !is_bar(sketch.constraint(id)) && sketch.constraint(id).measure().is_some() => {
                let constraint = *sketch.constraint(id);
                let label = constraint.measure().and_then(|measure| measure.label);
                let offset =
                    label.or_else(|| self.with_label(sketch, constraint, None).measure()?.label).unwrap_or_default();
                Grip::Label { id, offset }
            }
            _ => {
                let mut objects = self.selection.involved(sketch);
                let lines: Vec<ObjectId> =
                    objects.iter().copied().filter(|&id| sketch.kind(id) == ObjectKind::Line).collect();
                objects.extend(lines.iter().flat_map(|line| &self.styling.points_on[line]));
                let held: FxHashSet<ObjectId> = objects.into_iter().collect();
                let gives = |(_, constraint): &(ConstraintId, &Constraint)| {
                    stretch && is_bar(constraint) && constraint.objects().iter().any(|id| held.contains(id))
                };
                let stretched: Vec<ConstraintId> =
                    sketch.constraints.with_ids().filter(gives).map(|(id, _)| id).collect();
                let mut relations: Vec<Relation> = analysis.solved.outcome.met(&analysis.solved.system.relations);
                relations.retain(|relation| stretched.binary_search(&relation.constraint).is_err());
                let objects: Vec<ObjectId> = held.into_iter().collect();
                Grip::Objects {
                    drag: Box::new(Drag::new(&analysis.solved.system, &relations, &sketch.poses(), &objects)),
                    stretched,
                }
            }
        };
        self.gesture = Some(Gesture { grip, from, last: Vec3::ZERO, has_moved: false });
    }

    /// `axis` confines the drag to that direction.
    pub fn drag_to(&mut self, spot: Spot, axis: Option<Vec3>) {
        let is_behind = self.is_behind();
        let Some(gesture) = &mut self.gesture else { return };
        let (shift, is_flat) = ((spot - gesture.from).flat(), self.document.sketch().dimension == Dimension::Two);
        let offset = match axis.map(|axis| (axis, self.camera.to_screen(axis).flat())) {
            Some((axis, shown)) if shown.length() > 0.05 * self.camera.scale => {
                axis * (shift.dot(shown) / shown.squared())
            }
            Some(_) => Vec3::ZERO,
            None => self.camera.to_world(shift),
        };
        let offset = if is_flat { offset.flat() } else { offset };
        if std::mem::replace(&mut gesture.last, offset) == offset && !is_behind
            || self.camera.unproject(spot).largest() > LARGEST_NUMBER / 4.0
        {
            return;
        }
        let mut moves = Vec::new();
        if let Grip::Objects { drag, .. } = &mut gesture.grip {
            drag.pull(offset, |id, pose| moves.push((id, pose)));
            if moves.is_empty() && !gesture.has_moved {
                self.message =
                    (!drag.is_behind()).then(|| "The constraints hold it still. Shift-drag stretches its bars.".into());
                return;
            }
        }
        let sketch = if std::mem::replace(&mut gesture.has_moved, true) {
            self.document.continue_step()
        } else {
            self.document.begin_step()
        };
        moves.into_iter().for_each(|(id, pose)| sketch.set_pose(id, pose));
        match &gesture.grip {
            Grip::Objects { stretched, .. } => {
                stretched.iter().for_each(|&id| sketch.constraints[id] = sketch.as_drawn(*sketch.constraint(id)))
            }
            Grip::Label { id, offset: start } => {
                sketch.constraints[*id].measure_mut().into_iter().for_each(|m| m.label = Some(*start + offset))
            }
        }
    }

    pub fn release(&mut self) {
        match self.gesture.take().filter(|gesture| gesture.has_moved).map(|gesture| gesture.grip) {
            Some(Grip::Objects { stretched, .. }) if !stretched.is_empty() => self.analyse(),
            Some(_) => self.keep_verdicts(),
            None => {}
        }
    }

    pub(super) fn abandon_drag(&mut self) {
        if self.gesture.take().is_some_and(|gesture| gesture.has_moved) {
            self.document.abandon_step();
        }
    }
}
