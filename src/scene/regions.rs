//! The coloured areas: a rounded hull around each cluster and each flexible part.

use super::outline::{line_ends, plane_corners};
use super::{Artist, Color, Layer, Pen, Scene, Spot, Tint, clip};
use crate::algebra::{Vec3, convex_hull};
use crate::geometry::ObjectKind;
use crate::sketch::ObjectId;

fn padded(hull: &[Spot], pad: f64) -> Vec<Spot> {
    let steps = if pad < 5.0 { 4 } else { 20 };
    let around =
        |step: i32| Vec3::X.rotated(Vec3::Z, std::f64::consts::TAU * (f64::from(step) + 0.5) / f64::from(steps)) * pad;
    convex_hull(
        (0..steps).map(around).flat_map(|offset| hull.iter().map(move |&corner| corner + offset)).collect(),
        |spot| spot,
    )
}

impl Scene {
    pub fn region(&mut self, layer: Layer, tint: Tint, outline: Vec<Spot>) {
        let color = self.palette.of(tint);
        let pen = if tint == Tint::Under { Pen::dashed(color, 1.3) } else { Pen::solid(color.faded(0.55), 1.0) };
        self.ring(layer, &outline, pen);
        self.shade(layer, tint, outline);
    }

    pub(super) fn wash(&self, tint: Tint) -> Color {
        self.palette.of(tint).faded(match tint {
            Tint::Under => 0.04,
            Tint::Over => 0.1,
            Tint::Plain | Tint::Well(_) | Tint::Shaky => 0.2,
        })
    }

    /// `outline` turns as a hull does.
    fn shade(&mut self, layer: Layer, tint: Tint, outline: Vec<Spot>) {
        let shown = self.fill(layer, outline, self.wash(tint));
        if tint == Tint::Over {
            self.hatch(layer, &shown);
        }
    }

    /// `shown` is on the screen, and turns as a hull does.
    pub(super) fn hatch(&mut self, layer: Layer, shown: &[Spot]) {
        let Some((low, high)) = Vec3::bounds(shown.iter().copied()).filter(|_| shown.len() > 2) else { return };
        let spacing = 11.0 * self.magnify;
        for stripe in ((low.x + low.y) / spacing) as i32..=((high.x + high.y) / spacing) as i32 {
            let ends = [low.y, high.y].map(|y| Vec3::new(f64::from(stripe) * spacing - y, y, 0.0));
            clip::segment(ends, shown)
                .and_then(|ends| self.line(layer, ends, Pen::solid(self.palette.over.faded(0.3), 1.0)));
        }
    }
}

impl Artist<'_> {
    /// The spots that an area around the objects must cover.
    fn spread(&self, objects: &[ObjectId]) -> Vec<Spot> {
        let sketch = self.sketch;
        let styling = self.styling;
        let (oriented, points): (Vec<ObjectId>, Vec<ObjectId>) =
            objects.iter().filter(|id| !styling.datums.contains(id)).partition(|&&id| sketch.kind(id).has_axis());
        let mut spots = Vec::new();
        for &id in &points {
            if sketch.kind(id).is_circle() && !sketch.is_construction(id) {
                spots.extend(self.rim(id));
            } else {
                spots.push(self.spots[id]);
            }
        }
        let is_track = |id: &ObjectId| styling.is_track[id];
        for id in oriented.into_iter().filter(|id| points.len() < 2 && !is_track(id)) {
            let on = &styling.points_on[id];
            match sketch.kind(id) {
                ObjectKind::Line => {
                    spots.extend(line_ends(sketch, id, on, styling.size).map(|end| self.camera.project(end)))
                }
                _ => {
                    spots.extend(plane_corners(sketch, id, on, styling.size).map(|corner| self.camera.project(corner)))
                }
            }
        }
        spots
    }

    fn is_banded(&self, objects: &[ObjectId]) -> bool {
        let is_point = |id: &&ObjectId| self.sketch.kind(**id) == ObjectKind::Point;
        let is_segment =
            |id: &ObjectId| self.sketch.kind(*id) == ObjectKind::Line && self.styling.points_on[id].len() > 1;
        objects.iter().filter(is_point).nth(1).is_none() && objects.iter().all(|id| is_point(&id) || is_segment(id))
    }

    pub(super) fn regions(&mut self) {
        for (index, (tint, objects)) in self.styling.regions.iter().enumerate() {
            if let Some(rings) = self.styling.profiles.get(&index) {
                self.profile(*tint, rings);
            } else if let Some(facets) = self.styling.facets.get(&index) {
                self.facets(*tint, facets);
            } else if *tint == Tint::Under {
                self.area(*tint, self.spread(objects), 24.0);
            } else if self.is_banded(objects) {
                for &id in objects {
                    self.area(*tint, self.spread(&[id]), 5.0);
                }
            } else {
                self.area(*tint, self.spread(objects), 10.0);
            }
        }
    }

    fn facets(&mut self, tint: Tint, facets: &[[ObjectId; 3]]) {
        for corners in facets.iter().take_while(|_| self.room > 14.0) {
            let corners = corners.map(|id| self.spots[id]);
            if Vec3::bounds(corners).is_some_and(|bounds| self.scene.meets(bounds)) {
                self.scene.shade(Layer::Regions, tint, convex_hull(corners.into(), |spot| spot));
            }
        }
    }

    /// An area a few pixels wide would only blur the coloured bars in it.
    pub(super) fn is_worth_filling(&self, spots: impl Iterator<Item = Spot>) -> bool {
        Vec3::bounds(spots).is_some_and(|(low, high)| {
            self.scene.meets((low, high)) && ((high - low).flat().largest() > 14.0 || self.room > 14.0)
        })
    }

    fn area(&mut self, tint: Tint, spots: Vec<Spot>, pad: f64) {
        if self.is_worth_filling(spots.iter().copied()) {
            let pad = pad * self.scene.magnify * (self.room / 70.0).min(1.0);
            self.scene.region(Layer::Regions, tint, padded(&convex_hull(spots, |spot| spot), pad));
        }
    }
}
