//! What is where on the screen, on a coarse grid, so that labels can keep clear of it.

use super::{Layer, MARGIN, Mark, Scene, Spot};
use crate::numeric::Vec3;

/// In pixels.
const CELL: f64 = 4.0;

/// What a cell can hold, as bits.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Content {
    /// A label, a badge or a point.
    Taken = 1,
    /// A bar or a curve of the sketch.
    Edge = 2,
    /// Any other line, such as a dimension's.
    Line = 4,
    Hole = 8,
}

#[derive(Default)]
pub(super) struct Room {
    /// Row by row, with the margin. It is empty until something is entered.
    cells: Vec<u8>,
    size: [usize; 2],
    /// So many of the scene's lines are entered, and so many are the sketch's own.
    traced: usize,
    pub edges: usize,
}

impl Room {
    fn indices(&self, center: Spot, extent: Spot) -> impl Iterator<Item = usize> + use<> {
        let size = self.size;
        let [columns, rows] = [0, 1].map(|axis| {
            let cell = |side: f64| (center[axis] + side * extent[axis] + MARGIN) / CELL;
            let first = cell(-1.0).round() as usize;
            first..(cell(1.0).round() as usize).max(first + 1).min(size[axis])
        });
        rows.flat_map(move |row| columns.clone().map(move |column| row * size[0] + column))
    }

    fn enter(&mut self, content: Content, center: Spot, extent: Spot) {
        self.indices(center, extent).for_each(|index| self.cells[index] |= content as u8);
    }
}

impl Scene {
    fn open_room(&mut self) {
        if self.room.cells.is_empty() {
            self.room.size = self.size.map(|length| ((length + 2.0 * MARGIN) / CELL) as usize + 1);
            self.room.cells = vec![0; self.room.size[0] * self.room.size[1]];
        }
    }

    pub(super) fn enter(&mut self, content: Content, center: Spot, extent: Spot) {
        self.open_room();
        self.room.enter(content, center, extent);
    }

    pub fn take(&mut self, center: Spot, extent: Spot) {
        if self.shows(center) {
            self.enter(Content::Taken, center, extent);
        }
    }

    fn trace_lines(&mut self) {
        self.open_room();
        let lines = &self.layers[Layer::Lines as usize];
        for (index, mark) in lines.iter().enumerate().skip(std::mem::replace(&mut self.room.traced, lines.len())) {
            let Mark::Stroke { path, pen } = mark else { continue };
            let content = if index < self.room.edges && !pen.dashed { Content::Edge } else { Content::Line };
            for ends in path.windows(2) {
                let span = (ends[1] - ends[0]).flat();
                let steps = (span.largest() / CELL).ceil().max(1.0);
                for step in 0..=steps as u32 {
                    self.room.enter(content, ends[0] + span * (f64::from(step) / steps), Vec3::ZERO);
                }
            }
        }
    }

    /// The place that costs least, among those that cover nothing taken. Each comes with a cost of its own, and each
    /// kind of content that it would cover adds to that.
    pub(super) fn best_room(
        &mut self,
        extent: Spot,
        places: impl IntoIterator<Item = (Spot, f64)>,
        costs: &[(Content, f64)],
    ) -> Option<Spot> {
        self.trace_lines();
        let mut best = (None, f64::INFINITY);
        for (place, own) in places {
            if own < best.1 && self.shows(place) {
                let covered = self.room.indices(place, extent).fold(0, |all, index| all | self.room.cells[index]);
                let added: f64 = costs.iter().filter(|cost| covered & cost.0 as u8 != 0).map(|cost| cost.1).sum();
                if covered & Content::Taken as u8 == 0 && own + added < best.1 {
                    best = (Some(place), own + added);
                }
            }
        }
        best.0
    }

    /// Takes the first free place that covers no line and no hole, or else the least of them.
    pub fn find_room(&mut self, extent: Spot, places: impl IntoIterator<Item = Spot>) -> Option<Spot> {
        let costs = [(Content::Hole, 4.0), (Content::Edge, 2.0), (Content::Line, 1.0)];
        let place = self.best_room(extent, places.into_iter().map(|place| (place, 0.0)), &costs)?;
        self.take(place, extent);
        Some(place)
    }
}
