//! Blocked geometry, which stays where it is.

use super::elements::{Built, Import};
use super::records::{Element, Kind, Record};
use crate::formats::import::Draft;
use crate::model::geometry::Axis;
use crate::model::sketch::{Across, Constraint, Datum, Measure, ObjectId};
use crate::numeric::Watch;

impl Import<'_> {
    /// The places that hold a piece of geometry still between them, and its circle if it has one.
    fn grips(&self, element: Element) -> Vec<ObjectId> {
        match self.built(element) {
            Some(&Built::Point(point)) => vec![point],
            Some(&Built::Curve(curve)) => {
                let circle = self.draft.sketch.kind(curve).is_circle().then_some(curve);
                circle.into_iter().chain(self.draft.sketch.ends(curve).into_iter().flatten()).collect()
            }
            Some(Built::Ellipse(ellipse)) => self.draft.sketch.curves[ellipse.curve].points.clone(),
            Some(Built::Spline { poles, .. }) => {
                poles.iter().chain(self.weights.get(&element.geometry).into_iter().flatten()).copied().collect()
            }
            Some(Built::Nothing) | None => Vec::new(),
        }
    }

    /// A block holds whatever the other constraints leave free, and so is never redundant.
    pub fn finish(mut self, records: &[Record], watch: &Watch) -> Draft {
        let blocks = records.iter().filter(|record| record.kind == Kind::Block && record.is_active);
        let grips = |record: &Record| {
            record
                .elements
                .iter()
                .flat_map(|&element| self.grips(element))
                .map(|id| (id, Some(record.source.clone())))
                .collect::<Vec<_>>()
        };
        let held: Vec<(ObjectId, Option<String>)> = blocks.flat_map(grips).collect();
        if held.is_empty() {
            return self.draft;
        }
        self.draft.state_where_needed(
            held.iter().map(|(id, source)| (Constraint::Fixed(*id), source.clone())).collect(),
            watch,
        );

        let origin = self.draft.sketch.datum(Datum::Origin);
        let sketch = &self.draft.sketch;
        let mut singly = Vec::new();
        for (id, source) in held {
            let gaps = [Axis::X, Axis::Y].map(|axis| {
                Constraint::AxisDistance(Across { pair: [origin, id], axis, to_rim: false }, Measure::driving(0.0))
            });
            let radius = sketch.kind(id).is_circle().then_some(Constraint::Radius(id, Measure::driving(0.0)));
            singly.extend(gaps.into_iter().chain(radius).map(|dimension| (sketch.as_drawn(dimension), source.clone())));
        }
        self.draft.state_where_needed(singly, watch);
        self.draft
    }
}
