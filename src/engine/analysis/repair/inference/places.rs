//! Finds the objects that are near a place.

use crate::model::sketch::{ObjectId, Sketch};
use crate::numeric::Vec3;
use rstar::RTree;
use rstar::primitives::GeomWithData;

pub struct Places(RTree<GeomWithData<[f64; 3], ObjectId>>);

impl Places {
    pub fn of(sketch: &Sketch, ids: &[ObjectId]) -> Self {
        Self(RTree::bulk_load(ids.iter().map(|&id| GeomWithData::new(sketch.anchor(id).array(), id)).collect()))
    }

    pub fn within(&self, at: Vec3, reach: f64) -> impl Iterator<Item = ObjectId> {
        self.0.locate_within_distance(at.array(), reach * reach).map(|near| near.data)
    }

    /// The first in the file that is near enough.
    pub fn first_near(&self, at: Vec3, reach: f64, is_eligible: impl Fn(ObjectId) -> bool) -> Option<ObjectId> {
        self.within(at, reach).filter(|&id| is_eligible(id)).min()
    }

    /// The nearest first.
    pub fn from(&self, at: Vec3) -> impl Iterator<Item = ObjectId> {
        self.0.nearest_neighbor_iter(at.array()).map(|near| near.data)
    }
}
