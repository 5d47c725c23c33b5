//! A number on each cluster, which tells overlapping ones apart without the help of colour.

use super::regions::Region;
use super::{Artist, Layer, Scene, Spot, Tint};
use crate::numeric::Vec3;

/// In pixels.
const RADIUS: f64 = 8.0;
/// Places are tried towards so many of a cluster's objects.
const MOST_OBJECTS: usize = 60;

impl Scene {
    pub fn number(&mut self, at: Spot, number: usize, tint: Tint) {
        self.disc(Layer::Labels, at, RADIUS, self.palette.of(tint), None);
        self.text(at, &number.to_string(), 11.5, self.palette.paper);
    }
}

impl Artist<'_> {
    /// The middles of the cluster's triangles, which are sure to be in it, the most central first. Then its own middle,
    /// and places between that and its objects.
    fn places_in(&self, region: &Region) -> Vec<Spot> {
        let homes = Vec::from_iter(region.objects.iter().map(|&id| self.home(id)));
        let middle = Vec3::mean(homes.iter().copied()).unwrap_or_default();
        let triangles = region.faces.iter().filter(|face| face.len() == 3);
        let mut places = Vec::from_iter(triangles.filter_map(|ids| Vec3::mean(ids.iter().map(|id| self.spots[id]))));
        places.sort_by(|a, b| (*a - middle).flat().length().total_cmp(&(*b - middle).flat().length()));
        places.push(middle);
        for share in [0.2, 0.4] {
            places.extend(homes.iter().take(MOST_OBJECTS).map(|&home| middle + (home - middle) * share));
        }
        places
    }

    pub(super) fn numbers(&mut self) {
        let extent = Vec3::new(RADIUS, RADIUS, 0.0) * self.scene.magnify;
        for region in self.styling.regions.iter().filter(|_| !self.styling.is_stale) {
            let Some(number) = region.number else { continue };
            let places = self.places_in(region);
            if let Some(place) = self.scene.find_room(extent, places) {
                self.scene.number(place, number, region.tint);
            }
        }
    }
}
