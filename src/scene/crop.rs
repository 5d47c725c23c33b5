//! Cuts a page down to what is on it.

use super::{Mark, Scene, Spot};
use crate::numeric::Vec3;

impl Scene {
    /// The corners of the box round the marks.
    pub fn bounds(&self) -> Option<(Spot, Spot)> {
        let places = |mark: &Mark| match *mark {
            Mark::Stroke { ref path, .. } => path.to_vec(),
            Mark::Fill { ref corners, .. } => corners.clone(),
            Mark::Area { ref rings, .. } => rings.concat(),
            Mark::Disc { center, radius, .. } => Self::rectangle(center, Vec3::new(radius, radius, 0.0)),
            Mark::Text { at, ref text, size, centered, .. } => {
                let extent = self.extent(text, size);
                Self::rectangle(if centered { at } else { at + Vec3::X * extent.x }, extent)
            }
        };
        Vec3::bounds(self.marks().flat_map(places).map(Vec3::flat))
    }

    pub fn shift(&mut self, by: Spot) {
        let shift = |spot: &mut Spot| *spot += by;
        for mark in self.layers.iter_mut().flatten() {
            match mark {
                Mark::Stroke { path, .. } => path.iter_mut().for_each(shift),
                Mark::Fill { corners, .. } => corners.iter_mut().for_each(shift),
                Mark::Area { rings, pieces, .. } => rings.iter_mut().chain(pieces).flatten().for_each(shift),
                Mark::Disc { center: at, .. } | Mark::Text { at, .. } => shift(at),
            }
        }
    }

    /// Leaves so many pixels clear. What runs off the page is not followed.
    pub fn crop(&mut self, border: f64) {
        let Some((low, high)) = self.bounds() else { return };
        let corner = Vec3::new((low.x - border).max(0.0), (low.y - border).max(0.0), 0.0);
        self.size = [0, 1].map(|axis| ((high[axis] + border).min(self.size[axis]) - corner[axis]).max(1.0).ceil());
        self.shift(-corner);
    }
}
