//! Drags, and the joining of a point that is dropped on something.

use super::gesture::{Gesture, Grip, Response};
use super::handles::Handle;
use super::{Editor, Snap, figures};
use crate::api::watched;
use crate::engine::analysis::Solved;
use crate::engine::analysis::advice::{Effect, effect};
use crate::model::geometry::ObjectKind;
use crate::model::sketch::{Constraint, Item, ObjectId};
use crate::numeric::Vec3;
use crate::scene::{Hit, Rank, Scene, Spot};

/// In pixels. A point that its constraints keep further from the pointer is over something only by chance.
const FOLLOWING: f64 = 10.0;

/// A point that is dragged by itself.
pub struct Carried {
    point: ObjectId,
    /// What it lay on at the start, and the far ends of its bars and curves.
    attached: Vec<ObjectId>,
}

impl Editor {
    pub fn is_dragging(&self) -> bool {
        self.gesture.is_some()
    }

    pub fn is_behind(&self) -> bool {
        self.gesture.as_ref().is_some_and(Gesture::is_behind)
    }

    /// While a drag stretches bars, this tells each state of the sketch from the last.
    pub fn stretching(&self) -> Option<u64> {
        self.gesture.as_ref().filter(|gesture| gesture.changes_values()).map(|_| self.document.serial())
    }

    /// The handle in use, the amount that is asked of it, and the amount by which the selection has moved.
    pub fn handle_in_use(&self) -> Option<(Handle, [f64; 2])> {
        self.gesture.as_ref()?.progress(self.sketch())
    }

    /// Takes hold of an item, or of the whole selection if the item is in it.
    pub fn grab(&mut self, scene: &Scene, hit: Hit, from: Spot, stretches: bool) {
        self.release();
        if !self.selection.contains(hit.item) {
            self.selection.replace([hit.item]);
        }
        let from = from + Vec3::Z * scene.depth_of(hit.item, from);
        self.start_gesture((hit.rank == Rank::Label).then_some(hit.item), None, from, stretches);
        self.carried = self.carried(scene);
    }

    pub fn grab_handle(&mut self, handle: Handle, from: Spot, stretches: bool) {
        self.release();
        self.start_gesture(None, Some(handle), from, stretches);
        self.carried = None;
    }

    fn start_gesture(&mut self, label: Option<Item>, handle: Option<Handle>, from: Spot, stretches: bool) {
        let Some(analysis) = self.analysis() else {
            self.message = Some("The sketch is still being solved; drag it when that is done.".into());
            return;
        };
        if label.is_none() && analysis.position.as_ref().is_some_and(|position| position.is_skipped) {
            self.message =
                Some("This sketch is too large and interconnected to drag: every step would take seconds.".into());
            return;
        }
        let grab = self.view.camera.unproject(from);
        let grip = label
            .and_then(|item| Grip::on_label(&self.document, &self.view.camera, item))
            .unwrap_or_else(|| Grip::on_objects(&self.document, analysis, &self.selection, grab, stretches));
        self.gesture = Some(Gesture::new(grip, from, handle));
        self.has_provisional_datum = false;
    }

    /// `axis` confines the drag to that direction.
    pub fn drag_to(&mut self, spot: Spot, axis: Option<Vec3>) {
        let Some(gesture) = &mut self.gesture else { return };
        if gesture.follow(&mut self.document, &self.view.camera, spot, axis) == Some(Response::HeldStill) {
            self.message = Some("The constraints hold it still. Shift-drag stretches its bars.".into());
        }
    }

    fn carried(&self, scene: &Scene) -> Option<Carried> {
        let sketch = self.sketch();
        let &[Item::Object(point)] = self.selection.items() else { return None };
        (sketch.kind(point) == ObjectKind::Point).then_some(())?;
        let under = scene.hits(self.view.camera.project(sketch.anchor(point))).into_iter();
        let is_here =
            |id: ObjectId| sketch.kind(id) != ObjectKind::Point || id == point || sketch.distance([id, point]) == 0.0;
        let objects = under.filter_map(|hit| if let Item::Object(id) = hit.item { Some(id) } else { None });
        let mut attached: Vec<ObjectId> = objects.filter(|&id| is_here(id)).collect();
        let spans = sketch.bars().map(|(_, ends)| ends).chain(sketch.curves_with_ends().map(|(_, ends)| ends));
        let far_ends: Vec<ObjectId> =
            spans.filter(|ends| ends.iter().any(|end| attached.contains(end))).flatten().collect();
        attached.extend(far_ends);
        Some(Carried { point, attached })
    }

    /// What the dragged point would be joined to if it were dropped now.
    pub fn landing(&self, scene: &Scene, pointer: Spot) -> Option<Snap> {
        let Carried { point, attached } = self.carried.as_ref()?;
        self.gesture.as_ref().filter(|gesture| gesture.has_moved())?;
        let spot = self.view.camera.project(self.sketch().anchor(*point));
        ((spot - pointer).flat().length() < FOLLOWING).then_some(())?;
        self.snapper().landing(scene, spot, |id| !attached.contains(&id))
    }

    /// Ends the drag, and in the same undo step joins its point to the landing, if the constraints let it get there.
    pub fn drop_on(&mut self, landing: &Snap) {
        let Some(Carried { point, .. }) = self.carried.take() else { return };
        let mut joined = self.sketch().clone();
        let other = figures::existing_point(&mut joined, landing);
        let mut holds: Vec<Constraint> = landing.on_point.iter().filter_map(|inferred| inferred.on(point)).collect();
        holds.extend(other.map(|other| Constraint::On([point, other])));
        let says_something = self
            .analysis()
            .is_some_and(|old| watched(|watch| effect(&joined, &old.rigidity, &holds, watch)) != Effect::Redundant);
        joined.objects[point].shape = joined.shape(point).placed(landing.at, Vec3::ZERO);
        joined.constraints.extend(holds);
        if says_something && watched(|watch| Solved::new(&mut joined, watch)).outcome.is_satisfied() {
            self.gesture = None;
            self.edit_in_step(true, |sketch| *sketch = joined);
        } else {
            self.release();
            self.message = Some("It was not joined, since the other constraints do not allow that.".into());
        }
    }
}
