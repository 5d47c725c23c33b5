//! What is selected, in the order it was picked.

use crate::model::sketch::{ConstraintId, CurveId, Item, ObjectId, PointsOn, Sketch};
use rustc_hash::FxHashSet;

#[derive(Clone, Default)]
pub struct Selection {
    items: Vec<Item>,
    set: FxHashSet<Item>,
}

impl Selection {
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }

    pub fn contains(&self, item: Item) -> bool {
        self.set.contains(&item)
    }

    pub fn clear(&mut self) {
        *self = Self::default();
    }

    pub fn extend(&mut self, items: impl IntoIterator<Item = Item>) {
        self.items.extend(items.into_iter().filter(|&item| self.set.insert(item)));
    }

    pub fn replace(&mut self, items: impl IntoIterator<Item = Item>) {
        self.clear();
        self.extend(items);
    }

    pub fn toggle(&mut self, item: Item) {
        if self.set.remove(&item) { self.items.retain(|&other| other != item) } else { self.extend([item]) }
    }

    pub fn keep_what_exists(&mut self, sketch: &Sketch) {
        self.items.retain(|&item| sketch.holds(item));
        self.set.retain(|&item| sketch.holds(item));
    }

    /// A centre stands for its circle.
    pub fn objects(&self) -> Vec<ObjectId> {
        let object = |item: &Item| match *item {
            Item::Object(id) => Some(id),
            Item::Centre(id) => (!self.contains(Item::Object(id))).then_some(id),
            Item::Constraint(_) | Item::Curve(_) | Item::Load(_) => None,
        };
        self.items.iter().filter_map(object).collect()
    }

    pub fn curves(&self) -> Vec<CurveId> {
        self.items.iter().filter_map(|item| if let Item::Curve(id) = item { Some(*id) } else { None }).collect()
    }

    /// The points and centres whose loads are selected.
    pub fn loads(&self) -> Vec<ObjectId> {
        self.items.iter().filter_map(|item| if let Item::Load(at) = item { Some(*at) } else { None }).collect()
    }

    /// The selected objects, and the points of the selected ellipses and splines.
    pub fn geometry(&self, sketch: &Sketch) -> Vec<ObjectId> {
        self.objects()
            .into_iter()
            .chain(self.curves().into_iter().flat_map(|id| sketch.curves[id].points.clone()))
            .collect()
    }

    pub fn constraints(&self) -> Vec<ConstraintId> {
        self.items.iter().filter_map(|item| if let Item::Constraint(id) = item { Some(*id) } else { None }).collect()
    }

    /// The selection with the points and the helpers of its curves, and then whatever those points span.
    pub fn whole(&self, sketch: &Sketch, points_on: &PointsOn) -> Vec<ObjectId> {
        let mut objects = self.involved(sketch);
        objects.extend(self.objects().iter().flat_map(|id| &points_on[id]));
        objects.extend(self.curves().into_iter().flat_map(|id| &sketch.curves[id].hidden));
        objects.extend(objects.clone().into_iter().filter_map(|id| sketch.ends(id)).flatten());
        objects.sort_unstable();
        objects.dedup();
        let is_taken = |id: &ObjectId| objects.binary_search(id).is_ok();
        let is_spanned = |id: &ObjectId| points_on[id].len() > 1 && points_on[id].iter().all(is_taken) && !is_taken(id);
        let spanned: Vec<ObjectId> = sketch.object_ids().filter(is_spanned).collect();
        [objects, spanned].concat()
    }

    /// The selected geometry and the objects of the selected constraints and loads, sorted.
    pub fn involved(&self, sketch: &Sketch) -> Vec<ObjectId> {
        let mut objects = [self.geometry(sketch), self.loads()].concat();
        objects.extend(self.constraints().into_iter().flat_map(|id| sketch.constraint(id).objects()));
        objects.sort_unstable();
        objects.dedup();
        objects
    }
}
