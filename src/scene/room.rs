//! The room that labels have taken, on a coarse grid.

use super::{Layer, Mark, Scene, Spot, clip};

const CELL: f64 = 6.0;
const MOST_AVOIDED: usize = 200;

impl Scene {
    fn cells(center: Spot, extent: Spot) -> impl Iterator<Item = (i32, i32)> {
        let range = move |axis: usize| {
            ((center[axis] - extent[axis]) / CELL).round() as i32
                ..=((center[axis] + extent[axis]) / CELL - 1.0).round() as i32
        };
        range(0).flat_map(move |x| range(1).map(move |y| (x, y)))
    }

    pub fn take(&mut self, center: Spot, extent: Spot) {
        if self.shows(center) {
            self.taken.extend(Self::cells(center, extent));
        }
    }

    /// Whether a line runs through the label. A crowded scene is not searched.
    fn is_crossed(&self, center: Spot, extent: Spot) -> bool {
        let lines = &self.layers[Layer::Lines as usize];
        lines.len() <= MOST_AVOIDED && {
            let label = Self::rectangle(center, extent);
            let crosses = |ends: &[Spot]| clip::segment([ends[0], ends[1]], &label).is_some();
            lines.iter().any(|mark| matches!(mark, Mark::Stroke { path, .. } if path.windows(2).any(crosses)))
        }
    }

    /// Takes the first free place that no line runs through, or else the first that is free.
    pub fn find_clear_room(&mut self, extent: Spot, places: &[Spot]) -> Option<Spot> {
        let clear = places.iter().position(|&place| self.is_free(place, extent) && !self.is_crossed(place, extent));
        self.find_room(extent, places[clear.unwrap_or(0)..].iter().copied())
    }

    pub fn is_free(&self, place: Spot, extent: Spot) -> bool {
        self.shows(place) && Self::cells(place, extent).all(|cell| !self.taken.contains(&cell))
    }

    /// Takes the first of the places at which a label would cover no other.
    pub fn find_room(&mut self, extent: Spot, places: impl IntoIterator<Item = Spot>) -> Option<Spot> {
        let place = places.into_iter().find(|&place| self.is_free(place, extent))?;
        self.take(place, extent);
        Some(place)
    }
}
