//! Drags, and the joining of a point that is dropped on something.

use super::gesture::{Gesture, Grip, Response};
use super::handles::Handle;
use super::{Editor, Snap, figures};
use crate::api::watched;
use crate::engine::analysis::Solved;
use crate::engine::analysis::advice::{Effect, effect};
use crate::model::geometry::ObjectKind;
use crate::model::sketch::{Constraint, ConstraintKind, Item, ObjectId, Sketch};
use crate::numeric::Vec3;
use crate::scene::{Hit, Rank, Scene, Spot};

/// In pixels. A point that its constraints keep further from the pointer is over something only by chance.
const FOLLOWING: f64 = 10.0;

/// A point that has gone this share of the dragged one's way was taken along by it.
const TAKEN_ALONG: f64 = 0.5;
/// In pixels. Nearer points are at one place, as joined ones are.
const ONE_PLACE: f64 = 1e-3;

/// A point or a centre that is dragged by itself.
pub struct Carried {
    place: ObjectId,
    /// Itself, and what it lay on at the start.
    own: Vec<ObjectId>,
    /// The far ends of its bars and curves.
    neighbours: Vec<ObjectId>,
}

/// A centre stands for its circle.
fn objects_at(scene: &Scene, spot: Spot) -> impl Iterator<Item = (ObjectId, Item)> {
    scene.hits(spot).into_iter().filter_map(|hit| match hit.item {
        Item::Object(id) | Item::Centre(id) => Some((id, hit.item)),
        Item::Constraint(_) | Item::Curve(_) | Item::Load(_) => None,
    })
}

fn is_a_place(sketch: &Sketch, (id, item): (ObjectId, Item)) -> bool {
    item == Item::Centre(id) || sketch.kind(id) == ObjectKind::Point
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
        let is_label = hit.rank == Rank::Label || matches!(hit.item, Item::Load(_));
        self.start_gesture(is_label.then_some(hit.item), None, from, stretches);
        self.carried = self.carried(scene);
    }

    /// Begins a new arrow at a point or a centre.
    pub fn draw_load(&mut self, at: ObjectId) {
        self.release();
        let from = self.view.camera.project(self.sketch().anchor(at));
        self.gesture = Some(Gesture::new(Grip::Load { at, start: Vec3::ZERO }, from, None));
        (self.carried, self.has_provisional_datum) = (None, false);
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
        let &[item @ (Item::Object(place) | Item::Centre(place))] = self.selection.items() else { return None };
        is_a_place(sketch, (place, item)).then_some(())?;
        let under = objects_at(scene, self.view.camera.project(sketch.anchor(place)));
        let is_here = |&(id, item): &(ObjectId, Item)| {
            !is_a_place(sketch, (id, item)) || id == place || sketch.distance([id, place]) == 0.0
        };
        let own: Vec<ObjectId> = under.filter(is_here).map(|(id, _)| id).chain([place]).collect();
        let spans = sketch.bars().map(|(_, ends)| ends).chain(sketch.curves_with_ends().map(|(_, ends)| ends));
        let ends = spans.filter(|ends| ends.iter().any(|end| own.contains(end))).flatten();
        Some(Carried { place, neighbours: ends.filter(|end| !own.contains(end)).collect(), own })
    }

    /// What the dragged point would be joined to if it were dropped now. That is nothing where the user could not tell
    /// which of several things is meant, or where the drag has only taken something along.
    pub fn landing(&self, scene: &Scene, pointer: Spot) -> Option<Snap> {
        let Carried { place, own, neighbours } = self.carried.as_ref()?;
        self.gesture.as_ref().filter(|gesture| gesture.has_moved())?;
        let (sketch, before, camera) = (self.sketch(), self.document.before_last_step()?, &self.view.camera);
        let spot = camera.project(sketch.anchor(*place));
        ((spot - pointer).flat().length() < FOLLOWING).then_some(())?;
        let (places, curves): (Vec<_>, Vec<_>) =
            objects_at(scene, spot).filter(|(id, _)| !own.contains(id)).partition(|&hit| is_a_place(sketch, hit));
        let way = |id| (sketch.anchor(id) - before.anchor(id)).length();
        let is_doubtful = |&(id, _): &(ObjectId, Item)| {
            let is_elsewhere = sketch.distance([id, places[0].0]) * camera.scale > ONE_PLACE;
            is_elsewhere || neighbours.contains(&id) || way(id) > TAKEN_ALONG * way(*place)
        };
        (!places.iter().any(is_doubtful)).then_some(())?;
        let landing = self.snapper().landing(scene, spot, |id| !own.contains(&id))?;
        let datums = &self.live.styling().datums;
        let curves =
            curves.iter().filter(|(id, _)| !datums.contains(id) && sketch.kind(*id) != ObjectKind::Plane).count();
        let is_on_curves =
            !landing.on_point.is_empty() && landing.on_point.iter().all(|one| one.kind == ConstraintKind::On);
        (!is_on_curves || curves <= landing.on_point.len()).then_some(landing)
    }

    /// Ends the drag, and in the same undo step joins its point to the landing, if the constraints let it get there.
    pub fn drop_on(&mut self, landing: &Snap) {
        let Some(Carried { place, .. }) = self.carried.take() else { return };
        let mut joined = self.sketch().clone();
        let other = figures::existing_point(&mut joined, landing);
        let needs_a_point = landing.on_point.iter().any(|inferred| inferred.kind != ConstraintKind::Concentric);
        let point = if needs_a_point { joined.as_point(place) } else { place };
        let mut holds: Vec<Constraint> = landing.on_point.iter().filter_map(|inferred| inferred.on(point)).collect();
        let join = if joined.kind(point).is_circle() { Constraint::Concentric } else { Constraint::On };
        holds.extend(other.map(|other| join([point, other])));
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
