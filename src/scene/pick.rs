//! What can be pointed at, and lit up.

use super::{Color, Layer, Pen, Scene, Spot};
use crate::model::sketch::Item;
use crate::model::sketch::profile::encloses;
use crate::numeric::Vec3;

/// How near the pointer must be. A label is large enough as it is.
const REACH: f64 = 6.0;
const REACH_OF_A_LABEL: f64 = 3.0;

/// Of the things under the pointer, that of the earliest rank is picked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Point,
    /// A dimension's value.
    Label,
    /// Of a load. It may lie along a bar.
    Arrow,
    Curve,
    /// A construction point, or the centre of an arc.
    HelperPoint,
    Badge,
    HelperCurve,
    Face,
}

/// Something under the pointer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    pub item: Item,
    pub rank: Rank,
}

/// The patch by which a plane is shown.
#[derive(Clone)]
pub struct Face {
    pub item: Item,
    pub corners: [Spot; 4],
}

/// A segment or a point, with a thickness, that stands for an item.
#[derive(Clone, Copy)]
pub struct Target {
    pub item: Item,
    pub ends: [Spot; 2],
    pub radius: f64,
    pub rank: Rank,
}

/// The spot of a segment that is shown nearest to another, with its depth.
pub fn nearest_on([from, to]: [Spot; 2], spot: Spot) -> Spot {
    let span = to - from;
    from + span * ((spot - from).dot(span.flat()) / span.flat().squared().max(1e-12)).clamp(0.0, 1.0)
}

impl Target {
    fn nearest(&self, spot: Spot) -> Spot {
        nearest_on(self.ends, spot)
    }

    fn distance(&self, spot: Spot) -> f64 {
        (self.nearest(spot) - spot).flat().length()
    }
}

impl Face {
    /// How near to the viewer it is at that spot.
    fn depth(&self, spot: Spot) -> f64 {
        let [corner, next, _, last] = self.corners;
        let normal = (next - corner).cross(last - corner);
        corner.z - (spot - corner).flat().dot(normal) / normal.z
    }
}

impl Scene {
    /// A scene in which the same things can be pointed at, and nothing is drawn.
    pub fn targets_only(&self) -> Self {
        Self {
            targets: self.targets.clone(),
            faces: self.faces.clone(),
            ..Self::new(self.size, self.palette, self.magnify)
        }
    }

    pub fn aim(&mut self, item: Item, rank: Rank, ends: [Spot; 2], radius: f64) {
        self.targets.push(Target { item, ends, radius, rank });
    }

    /// Each item under the pointer once: by rank, then the nearest, then the one in front.
    pub fn hits(&self, spot: Spot) -> Vec<Hit> {
        let faces = Vec::from_iter(self.faces.iter().filter(|face| encloses(&face.corners, spot)));
        // A plane can be picked all over, so its hidden rim need not take clicks from the face in front.
        let is_hidden_rim = |target: &Target| {
            let place = target.nearest(spot);
            faces.iter().any(|face| face.depth(place) > place.z + REACH)
                && self.faces.iter().any(|face| face.item == target.item)
        };
        let mut scored = Vec::new();
        for target in &self.targets {
            let distance = target.distance(spot);
            let reach = target.radius + if target.rank == Rank::Label { REACH_OF_A_LABEL } else { REACH };
            if distance <= reach && !is_hidden_rim(target) {
                scored.push((Hit { item: target.item, rank: target.rank }, distance - target.ends[0].z * 1e-4));
            }
        }
        scored.extend(faces.iter().map(|face| (Hit { item: face.item, rank: Rank::Face }, -face.depth(spot))));
        scored.sort_by(|a, b| a.0.rank.cmp(&b.0.rank).then(a.1.total_cmp(&b.1)));
        let mut seen = rustc_hash::FxHashSet::default();
        scored.into_iter().map(|(hit, _)| hit).filter(|hit| seen.insert(hit.item)).collect()
    }

    /// How near to the viewer the item is, where it is pointed at.
    pub fn depth_of(&self, item: Item, spot: Spot) -> f64 {
        let on_face = self.faces.iter().find(|face| face.item == item && encloses(&face.corners, spot));
        let targets = self.targets.iter().filter(|target| target.item == item);
        let nearest = || targets.min_by(|a, b| a.distance(spot).total_cmp(&b.distance(spot)));
        let depth = on_face.map(|face| face.depth(spot)).or_else(|| Some(nearest()?.nearest(spot).z));
        depth.filter(|depth| depth.is_finite()).unwrap_or(0.0)
    }

    /// Puts a glow behind whatever `base` shows of the items.
    pub fn halos(&mut self, base: &Self, color: Color, is_lit: impl Fn(Item) -> bool) {
        let color = color.faded(0.5);
        for face in base.faces.iter().filter(|face| is_lit(face.item)) {
            self.fill(Layer::Halos, face.corners.into(), color.faded(0.2));
        }
        for &Target { ends: [from, to], radius, rank, .. } in base.targets.iter().filter(|target| is_lit(target.item)) {
            let radius = radius / self.magnify + 3.5;
            if matches!(rank, Rank::Label | Rank::Badge) {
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
