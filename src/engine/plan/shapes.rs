//! A set of solutions in which none is congruent to another.
//!
//! Each is filed under a number that displacements leave alone, so a new one is compared with only a few.

use crate::engine::equations::System;
use crate::model::geometry::displacement::{Displacement, Placed, coincide, middle};
use std::collections::BTreeMap;

/// Signatures are filed in steps of one over this, at a scale of one. That is far coarser than a solution's error, so
/// congruent shapes are at most a step apart.
const STEPS: f64 = 1e3;

#[derive(Default)]
pub struct Shapes(BTreeMap<i64, Vec<Vec<Placed>>>);

/// The objects' distances from the first point, or with no point from their middle, and then their angles to the first
/// object. Each has an irrational weight, so that different shapes seldom agree.
fn signature(objects: &[Placed]) -> i64 {
    let Some(first) = objects.first() else { return 0 };
    let point = objects.iter().find(|object| !object.kind.has_axis());
    let center = point.map_or_else(|| middle(objects), |point| point.pose.anchor);
    let mut sum = 0.0;
    for (index, object) in objects.iter().enumerate() {
        let apart = object.way_from(center).length() + first.pose.axis.dot(object.pose.axis).abs();
        sum += apart * (index as f64 + 2.0).sqrt().fract();
    }
    (sum * STEPS / objects.len() as f64) as i64
}

impl Shapes {
    /// Says whether the shape is new. In a system that is anchored, a displaced copy is.
    pub fn insert(&mut self, system: &System, objects: Vec<Placed>) -> bool {
        let signature = signature(&objects);
        let is_same = |other: &Vec<Placed>| match system.is_anchored() {
            true => coincide(&objects, other),
            false => Displacement::exists(&objects, other, system.dimension),
        };
        let is_new = !self.0.range(signature - 1..=signature + 1).flat_map(|(_, shapes)| shapes).any(is_same);
        if is_new {
            self.0.entry(signature).or_default().push(objects);
        }
        is_new
    }
}
