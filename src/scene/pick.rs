//! What can be pointed at, and lit up.

use super::{Color, Layer, Pen, Scene, Spot};
use crate::algebra::Vec3;
use crate::sketch::Item;

/// How near the pointer must be.
const REACH: f64 = 6.0;

/// A segment or a point, with a thickness, that stands for an item.
#[derive(Clone, Copy)]
pub struct Target {
    pub item: Item,
    pub ends: [Spot; 2],
    pub radius: f64,
    /// What is in front is picked first.
    pub layer: Layer,
}

impl Target {
    /// The share of the way along it that is nearest to `spot`, and how far that is.
    pub fn nearest(&self, spot: Spot) -> (f64, f64) {
        let span = (self.ends[1] - self.ends[0]).flat();
        let offset = (spot - self.ends[0]).flat();
        let share = (offset.dot(span) / span.squared().max(1e-12)).clamp(0.0, 1.0);
        (share, (offset - span * share).length())
    }
}

impl Scene {
    pub fn aim(&mut self, item: Item, layer: Layer, ends: [Spot; 2], radius: f64) {
        self.targets.push(Target { item, ends, radius, layer });
    }

    /// The nearest target under the pointer, of those that `wanted` accepts.
    pub fn pick(&self, spot: Spot, wanted: impl Fn(Item) -> bool) -> Option<&Target> {
        let scored = self.targets.iter().map(|target| (target, target.nearest(spot).1));
        let near = scored.filter(|(target, distance)| *distance <= target.radius + REACH && wanted(target.item));
        // Points come before labels, and of two points in one place, the one in front.
        let rank = |target: &Target| if target.layer == Layer::Points { 0 } else { 5 - target.layer as u8 };
        let score =
            |(target, distance): &(&Target, f64)| f64::from(rank(target)) * 100.0 + distance - target.ends[0].z * 1e-4;
        near.min_by(|a, b| score(a).total_cmp(&score(b))).map(|(target, _)| target)
    }

    /// Puts a glow behind whatever `base` shows of the items.
    pub fn halos(&mut self, base: &Self, color: Color, is_lit: impl Fn(Item) -> bool) {
        let color = color.faded(0.5);
        for &Target { ends: [from, to], radius, layer, .. } in base.targets.iter().filter(|target| is_lit(target.item))
        {
            let radius = radius / self.magnify + 3.5;
            if layer == Layer::Labels {
                // A label's plate hides the middle, which leaves a frame.
                let margin =
                    if from == to { Vec3::new(radius, radius, 0.0) } else { Vec3::new(1.5, radius + 1.5, 0.0) };
                let extent = (to - from).map(f64::abs) / 2.0 + (margin + Vec3::new(1.5, 1.5, 0.0)) * self.magnify;
                self.fill(Layer::Halos, Self::rectangle((from + to) / 2.0, extent), color);
            } else if from == to {
                self.disc(Layer::Halos, from, radius + 1.0, color, None);
            } else {
                self.line(Layer::Halos, [from, to], Pen::solid(color, 2.0 * radius));
            }
        }
    }
}
