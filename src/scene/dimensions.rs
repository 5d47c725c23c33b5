//! Distances and angles as a technical drawing shows them.

use super::labels::USUAL_VALUE;
use super::{Artist, Color, Layer, Pen, Rank, Spot, Tint};
use crate::model::formula::Formula;
use crate::model::sketch::{Across, ConstraintId, Gauge, Item, Measure, ObjectId, Subject, short, turn_between};
use crate::numeric::Vec3;

const HEAD: f64 = 9.0;
/// A label spells out a formula of up to this many letters.
const LONGEST_FORMULA: usize = 14;
/// In pixels: how far outside the rim a radius stands, unless its label says.
const LEADER: f64 = 34.0;
/// In pixels: where a value with no place of its own may go, to find room.
const STEPS_ASIDE: [f64; 7] = [0.0, 22.0, -22.0, 44.0, -44.0, 66.0, -66.0];
const ARC_STEPS: u32 = 32;

impl Artist<'_> {
    /// Those with a label of their own come first, so that the others can keep out of their way.
    pub(super) fn dimensions(&mut self) {
        let sketch = self.sketch;
        let palette = self.scene.palette;
        for has_label in [true, false] {
            for (id, constraint) in sketch.constraints.with_ids() {
                let color = match self.styling.constraints[id] {
                    Tint::Over => palette.over,
                    _ if constraint.is_reference() => palette.faint,
                    _ => palette.ink,
                };
                if constraint.measure().is_some_and(|measure| measure.label.is_some() == has_label) {
                    self.dimension(id, color);
                }
            }
        }
    }

    pub(super) fn dimension(&mut self, id: ConstraintId, color: Color) {
        let constraint = self.sketch.constraint(id);
        let Some(gauge @ Gauge { subject, measure, .. }) = constraint.gauge() else { return };
        let is_construction = |id: &ObjectId| self.sketch.is_construction(*id);
        match subject {
            Subject::Gap(_) if measure.label.is_none() && self.sketch.as_bar(constraint).is_some() => {}
            // An import holds its outside geometry so.
            Subject::Across(Across { pair, .. }) if measure.label.is_none() && pair.iter().all(is_construction) => {}
            Subject::Gap(_) | Subject::Rims(_) | Subject::Across(_) => self.distance(id, gauge, color),
            Subject::Ratio(ends) => self.ratio(id, ends, gauge, color),
            Subject::Angle(pair) => self.angle(id, pair, measure, color),
            Subject::Radius(circle) | Subject::Diameter(circle) => self.radius(id, circle, gauge, color),
        }
    }

    /// For a dimension that was given no label: the first step from `spot` at which its value covers no other.
    fn free_spot(&self, spot: Spot, step: Spot) -> Spot {
        let extent = self.scene.extent(USUAL_VALUE, 13.0);
        let mut spots = STEPS_ASIDE.iter().map(|steps| spot + step * (steps * self.scene.magnify));
        spots.find(|&spot| self.scene.is_free(spot, extent)).unwrap_or(spot)
    }

    /// Where there is room along the bar.
    pub(super) fn bar_lengths(&mut self) {
        for (id, ends) in self.sketch.bars() {
            let Some(Measure { value, label: None, .. }) = self.sketch.constraint(id).measure() else { continue };
            let [from, to] = ends.map(|end| self.spots[end]);
            let text = short(value);
            let extent = self.scene.extent(&text, 11.5);
            let places = [0.5, 0.35, 0.65].map(|share| from + (to - from) * share);
            if (to - from).flat().length() > 3.0 * extent.x
                && let Some(place) = self.scene.find_room(extent, places)
            {
                self.scene.plate(place, &text, 11.5, self.scene.palette.ink);
            }
        }
    }

    fn value(&mut self, id: ConstraintId, at: Spot, value: impl FnOnce() -> String, color: Color) {
        if self.scene.shows(at) {
            let formula = self.sketch.formulas.get(&id).map(Formula::text);
            let value = || match formula {
                Some(formula) if formula.chars().count() <= LONGEST_FORMULA => format!("{formula} = {}", value()),
                Some(_) => format!("… = {}", value()),
                None => value(),
            };
            let text = match self.styling.constraints[id] {
                Tint::Over => format!("{} !", value()),
                _ if self.sketch.constraint(id).is_reference() => format!("({})", value()),
                _ => value(),
            };
            let extent = self.scene.extent(&text, 13.0);
            self.scene.plate(at, &text, 13.0, color);
            self.scene.aim(
                Item::Constraint(id),
                Rank::Label,
                [-1.0, 1.0].map(|side| at + Vec3::X * (side * extent.x)),
                extent.y * 0.6,
            );
        }
    }

    fn distance(&mut self, id: ConstraintId, gauge: Gauge, color: Color) {
        let Some([from, to]) = self.sketch.measured_ends(gauge.subject) else { return };
        let along =
            if let Subject::Across(across) = gauge.subject { across.axis.direction() } else { (to - from).unit() };
        let middle = (from + to) / 2.0;
        let offset = gauge.measure.label.unwrap_or_else(|| {
            let spot = self.camera.project(middle);
            self.camera.to_world(self.free_spot(spot, self.camera.to_screen(along).flat().unit().left()) - spot)
        });
        let place = middle + offset;
        let label = self.camera.project(place);
        let pen = Pen::solid(color.faded(0.6), 1.0);
        let ends = [from, to].map(|end| self.camera.project(place + along * (end - place).dot(along)));
        for (end, tip) in [from, to].map(|end| self.camera.project(end)).into_iter().zip(ends) {
            let outward = (tip - end).flat();
            if outward.length() > 8.0 {
                self.scene.line(Layer::Lines, [end + outward.unit() * 7.0, tip + outward.unit() * 5.0], pen);
            }
        }
        self.scene.path(Layer::Lines, &ends, pen);
        let span = (ends[1] - ends[0]).flat();
        let share = (label - ends[0]).flat().dot(span) / span.squared();
        let is_tight = span.length() < 3.0 * HEAD;
        if !(0.0..=1.0).contains(&share) {
            self.scene.line(Layer::Lines, [ends[usize::from(share > 1.0)], label], pen);
        }
        for (tip, direction) in ends.into_iter().zip([-span, span]) {
            self.scene.arrowhead(Layer::Lines, tip, if is_tight { -direction } else { direction }, HEAD, color);
        }
        let sketch = self.sketch;
        self.value(id, label, || short(sketch.current_value(gauge)), color);
    }

    /// A label by the first span, with a leader to each.
    fn ratio(&mut self, id: ConstraintId, ends: [ObjectId; 4], gauge: Gauge, color: Color) {
        let sketch = self.sketch;
        let middles = [0, 2].map(|first| (self.spots[ends[first]] + self.spots[ends[first + 1]]) / 2.0);
        let label = gauge
            .measure
            .label
            .map_or((middles[0] * 2.0 + middles[1]) / 3.0, |label| middles[0] + self.camera.to_screen(label));
        self.scene.path(Layer::Lines, &[middles[0], label, middles[1]], Pen::dashed(color.faded(0.4), 1.0));
        self.value(id, label, || format!("{} : 1", short(sketch.current_value(gauge))), color);
    }

    /// From the centre to the rim on the side of this offset or, where an arc is not drawn there, on the far side.
    fn rim_towards(&self, circle: ObjectId, offset: Vec3) -> Option<Vec3> {
        let sweep = self.sketch.sweep(circle);
        let [right, up, _] = self.camera.axes;
        let near = (right * offset.x - up * offset.y).unit() * sweep.start.length();
        [near, -near].into_iter().find(|&side| sweep.takes_in(side)).map(|side| self.camera.to_screen(side))
    }

    /// A leader from the label to the rim.
    fn radius(&mut self, id: ConstraintId, circle: ObjectId, gauge: Gauge, color: Color) {
        let sketch = self.sketch;
        let center = self.spots[circle];
        let rim = self.home(circle) - center;
        let beyond = rim + rim.unit() * (LEADER * self.scene.magnify);
        let offset = gauge.measure.label.filter(|&label| label != Vec3::ZERO).map_or_else(
            || self.free_spot(center + beyond, rim.unit().left()) - center,
            |label| self.camera.to_screen(label),
        );
        let tip = center + self.rim_towards(circle, offset).unwrap_or(rim);
        self.scene.line(Layer::Lines, [center + offset, tip], Pen::solid(color.faded(0.6), 1.0));
        self.scene.arrowhead(Layer::Lines, tip, tip - center - offset, HEAD, color);

        let sign = gauge.subject.sign();
        self.value(id, center + offset, || format!("{sign}{}", short(sketch.current_value(gauge))), color);
    }

    fn angle(&mut self, id: ConstraintId, pair: [ObjectId; 2], measure: Measure, color: Color) {
        let corner = self.sketch.corner(pair, measure, &self.styling.points_on);
        let usual = corner.ray(0.5) * (46.0 * self.scene.magnify / self.camera.scale);
        let offset = measure.label.filter(|&offset| offset != Vec3::ZERO).unwrap_or(usual);
        // A crank turns away from where its label was put.
        let is_left_behind = measure.is_directed && turn_between(corner.start, offset) > corner.degrees.to_radians();
        let offset = if is_left_behind { corner.ray(0.5) * offset.length() } else { offset };
        let pen = Pen::solid(color.faded(0.6), 1.0);
        let camera = self.camera;
        let arc_from = |start: Vec3, radians: f64| -> Vec<Spot> {
            let ray = |step| start.rotated(corner.normal, radians * f64::from(step) / f64::from(ARC_STEPS));
            (0..=ARC_STEPS).map(|step| camera.project(corner.vertex + ray(step) * offset.length())).collect()
        };
        let half = corner.degrees.to_radians() / 2.0;
        let arc = arc_from(corner.start, 2.0 * half);
        self.scene.path(Layer::Lines, &arc, pen);
        for (tip, before) in [(arc[0], arc[2]), (arc[arc.len() - 1], arc[arc.len() - 3])] {
            self.scene.arrowhead(Layer::Lines, tip, tip - before, HEAD * 0.85, color);
            self.scene.line(Layer::Regions, [camera.project(corner.vertex), tip], Pen::solid(color.faded(0.4), 1.0));
        }
        // The arc runs on to a label that stands outside it.
        let middle = corner.ray(0.5);
        let aside = middle.cross(offset).dot(corner.normal).atan2(middle.dot(offset));
        if aside.abs() > half {
            let onward = arc_from(corner.ray(if aside > 0.0 { 1.0 } else { 0.0 }), aside - half.copysign(aside));
            self.scene.path(Layer::Lines, &onward, pen);
        }
        self.value(id, camera.project(corner.vertex + offset), || format!("{}°", short(corner.degrees)), color);
    }
}
