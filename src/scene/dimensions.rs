//! Distances and angles as a technical drawing shows them.

use super::room::Content;
use super::seat;
use super::{Artist, Color, Layer, Pen, ROOMY, Rank, Spot, Tint};
use crate::engine::mechanics::{Indeterminate, Variation};
use crate::model::formula::Formula;
use crate::model::sketch::{
    Across, ConstraintId, Corner, Gauge, Item, Layout, ObjectId, Pattern, Quantity, Subject, short, to_figures,
    turn_between,
};
use crate::numeric::Vec3;

const HEAD: f64 = 9.0;
/// A label spells out a formula of up to this many letters.
const LONGEST_FORMULA: usize = 14;
/// In pixels: how far from its rim or its edge a value stands, unless its label says.
const LEADER: f64 = 34.0;
/// A value that would cover a point or another value moves outwards or aside, by up to so many steps of so many pixels.
const STEP: f64 = 15.0;
const STEPS_OUT: i32 = 8;
const STEPS_ASIDE: i32 = 3;
/// In steps, how far it would go so as not to cover an edge.
const COST_OF_AN_EDGE: f64 = 2.5;
/// With more dimensions than this, a crowded view keeps those in a conflict and then the largest.
const MOST_IN_A_CROWDED_VIEW: usize = 60;
/// In pixels: the least span of a dimension that is kept for its size.
const LARGE: f64 = 80.0;
const ARC_STEPS: u32 = 32;
/// The arc of an angle to a plane reaches this share of the way to its label.
const INSIDE_THE_LABEL: f64 = 0.62;

fn with_formula(formula: &Formula, value: &str) -> String {
    let text = formula.text();
    format!("{} = {value}", if text.chars().count() <= LONGEST_FORMULA { text } else { "…" })
}

/// What follows a value that has a tolerance.
fn plus_or_minus(Gauge { measure, quantity, .. }: Gauge) -> String {
    if measure.tolerance > 0.0 {
        format!(" ± {}{}", short(measure.tolerance), quantity.suffix())
    } else {
        String::new()
    }
}

/// What follows a reference's value.
fn spread_text(variation: &Variation, suffix: &str) -> String {
    let amount = |value: f64| format!("±{}{suffix}", short(to_figures(value, 3)));
    match &variation.spread {
        Ok(spread) => {
            let doubt = if spread.is_linear { "" } else { ", a poor estimate" };
            format!(", worst {}, RSS {}{doubt}", amount(spread.worst), amount(spread.rss))
        }
        Err(Indeterminate::Free) => ", not determined".into(),
        Err(Indeterminate::Redundant(_)) => ", determined twice".into(),
        Err(Indeterminate::Special | Indeterminate::Zero) => ", no slope here".into(),
    }
}

impl Artist<'_> {
    /// In pixels.
    fn extent_of(&self, Gauge { subject, measure, .. }: Gauge) -> f64 {
        match subject {
            Subject::Angle(_) | Subject::Ratio(_) => 0.0,
            _ => measure.value * self.camera.scale,
        }
    }

    fn shown_dimensions(&self) -> Vec<(ConstraintId, Gauge)> {
        let (sketch, styling) = (self.sketch, self.styling);
        let gauges = sketch.constraints.with_ids().filter_map(|(id, constraint)| Some((id, constraint.gauge()?)));
        let is_drawn = |&(id, Gauge { subject, measure, .. }): &(ConstraintId, Gauge)| match subject {
            _ if measure.label.is_some() => true,
            _ if sketch.constraint(id).objects().iter().any(|id| styling.is_hidden[id]) => false,
            // An import holds its outside geometry so.
            Subject::Across(Across { pair, .. }) => !pair.iter().all(|&id| sketch.is_construction(id)),
            _ => !styling.is_bar(id),
        };
        let mut shown = Vec::from_iter(gauges.filter(is_drawn));
        if self.room < ROOMY {
            shown.retain(|(_, gauge)| self.scene.shows(self.camera.project(sketch.label_origin(gauge.subject))));
            if shown.len() > MOST_IN_A_CROWDED_VIEW {
                let fights = |id| styling.has_conflict && styling.constraints[id] == Tint::Over;
                shown.retain(|&(id, gauge)| fights(id) || self.extent_of(gauge) >= LARGE);
                shown.sort_by(|a, b| {
                    fights(b.0).cmp(&fights(a.0)).then(self.extent_of(b.1).total_cmp(&self.extent_of(a.1)))
                });
                shown.truncate(MOST_IN_A_CROWDED_VIEW);
            }
        }
        // Those with a label of their own come first, so that the others can keep out of their way.
        shown.sort_by_key(|(_, gauge)| gauge.measure.label.is_none());
        shown
    }

    pub(super) fn dimensions(&mut self) {
        let palette = self.scene.palette;
        for (id, gauge) in self.shown_dimensions() {
            let color = match self.styling.constraints[id] {
                Tint::Over => palette.over,
                _ if gauge.measure.reference => palette.faint,
                _ => palette.ink,
            };
            self.dimension(id, color);
        }
        for (pattern, ties) in self.sketch.patterns.iter().zip(&self.styling.ties) {
            self.count(pattern, ties);
        }
    }

    /// Beside the first copy that is in sight. Its tie is what a click on it picks.
    fn count(&mut self, pattern: &Pattern, ties: &[ConstraintId]) {
        let copy_of = |&tie: &ConstraintId| (tie, self.sketch.constraint(tie).objects()[1]);
        let Some((tie, copy)) = ties.iter().map(copy_of).find(|&(_, copy)| self.scene.shows(self.spots[copy])) else {
            return;
        };
        let mut text = format!("{}×", pattern.copies.len() + 1);
        if let Some(formula) = pattern.count.formula() {
            text = with_formula(formula, &text);
        }
        let outward = match pattern.layout {
            Layout::Linear { step: [from, to] } => -(self.spots[to] - self.spots[from]).left(),
            Layout::Circular { center, ref degrees } => {
                let span = self.sketch.parameters.evaluate(degrees).map_or(360.0, |value| value.number);
                text.extend((span != 360.0).then(|| format!(" over {}°", short(span))));
                self.spots[center] - self.spots[copy]
            }
        };
        let reach = self.sketch.shape(copy).radius() * self.camera.scale + 0.7 * LEADER * self.scene.magnify;
        self.label(tie, &text, self.spots[copy] + outward.unit() * reach, outward, self.scene.palette.ink);
    }

    pub(super) fn dimension(&mut self, id: ConstraintId, color: Color) {
        let Some(gauge) = self.sketch.constraint(id).gauge() else { return };
        match gauge.subject {
            Subject::Gap(_) | Subject::Rims(_) | Subject::Across(_) => self.distance(id, gauge, color),
            Subject::Ratio(ends) => self.ratio(id, ends, gauge, color),
            Subject::Angle(pair) => self.angle(id, pair, gauge, color),
            Subject::Radius(circle) | Subject::Diameter(circle) => self.radius(id, circle, gauge, color),
        }
    }

    /// Where there is room along the bar. Those with a tolerance are written even if the others are not.
    pub(super) fn bar_lengths(&mut self, writes_all: bool) {
        for &(id, ends) in &self.styling.bars {
            let is_wanted =
                |Gauge { measure, .. }: &Gauge| measure.label.is_none() && (writes_all || measure.tolerance > 0.0);
            let Some(gauge) = self.sketch.constraint(id).gauge().filter(is_wanted) else { continue };
            let [from, to] = ends.map(|end| self.spots[end]);
            let text = short(gauge.measure.value) + &plus_or_minus(gauge);
            let extent = self.scene.extent(&text, 11.5);
            let places = [0.5, 0.35, 0.65].map(|share| from + (to - from) * share);
            if (to - from).flat().length() > 3.0 * extent.x
                && let Some(place) = self.scene.find_room(extent, places)
            {
                self.scene.plate(place, &text, 11.5, self.scene.palette.ink);
            }
        }
    }

    fn text_of(&self, id: ConstraintId, gauge: Gauge) -> String {
        let suffix = if gauge.quantity == Quantity::Ratio { " : 1" } else { gauge.quantity.suffix() };
        let value = format!("{}{}{suffix}", gauge.subject.sign(), short(self.sketch.label_value(gauge)));
        let value = self.sketch.formulas.get(&id).map_or(value.clone(), |formula| with_formula(formula, &value));
        let value = value + &plus_or_minus(gauge);
        let variation = self.results.variations.iter().find(|variation| variation.measure == id);
        let spread = variation.map(|variation| spread_text(variation, gauge.quantity.suffix())).unwrap_or_default();
        match self.styling.constraints[id] {
            Tint::Over => format!("{value} !"),
            _ if gauge.measure.reference => format!("({value}{spread})"),
            _ => value,
        }
    }

    fn value(&mut self, id: ConstraintId, gauge: Gauge, wanted: Spot, outward: Spot, color: Color) -> Spot {
        if self.scene.shows(wanted) { self.label(id, &self.text_of(id, gauge), wanted, outward, color) } else { wanted }
    }

    /// Writes the text at `wanted`, or as little `outward` or aside of that as leaves it clear. Gives its place.
    fn label(&mut self, id: ConstraintId, text: &str, wanted: Spot, outward: Spot, color: Color) -> Spot {
        let extent = self.scene.extent(text, 13.0);
        let step = outward.flat().unit() * (STEP * self.scene.magnify);
        let steps =
            (0..=STEPS_OUT).flat_map(|out| (-STEPS_ASIDE..=STEPS_ASIDE).map(move |aside| [out, aside].map(f64::from)));
        let places = steps.map(|[out, aside]| (wanted + step * out + step.left() * aside, out + 1.2 * aside.abs()));
        let places = [(wanted, 0.0)].into_iter().chain(places);
        let at = self.scene.best_room(extent, places, &[(Content::Edge, COST_OF_AN_EDGE)]).unwrap_or(wanted);
        self.scene.plate(at, text, 13.0, color);
        let ends = [-1.0, 1.0].map(|side| at + Vec3::X * (side * extent.x));
        self.scene.aim(Item::Constraint(id), Rank::Label, ends, extent.y * 0.6);
        at
    }

    fn distance(&mut self, id: ConstraintId, gauge: Gauge, color: Color) {
        let Some([from, to]) = self.sketch.measured_ends(gauge.subject) else { return };
        let middle = (from + to) / 2.0;
        let [from, to] = match (gauge.subject, gauge.measure.label) {
            (Subject::Rims(pair), Some(label)) => self.sketch.radial_gap(pair, middle + label).unwrap_or([from, to]),
            _ => [from, to],
        };
        let along =
            if let Subject::Across(across) = gauge.subject { across.axis.direction() } else { (to - from).unit() };
        let aside = self.camera.to_screen(along).flat().unit().left();
        let away =
            gauge.measure.label.map_or(self.camera.project(middle) - self.middle, |label| self.camera.to_screen(label));
        let outward = if aside.dot(away.flat()) < 0.0 { -aside } else { aside };
        // Between two points there is often an edge.
        let clear =
            if self.sketch.as_bar(self.sketch.constraint(id)).is_some() { LEADER * self.scene.magnify } else { 0.0 };
        let offset = gauge.measure.label.unwrap_or(self.camera.to_world(outward * clear));
        let wanted = self.camera.project(middle + offset);
        let label = self.value(id, gauge, wanted, outward, color);
        let place = self.camera.unproject(label);
        let pen = Pen::solid(color.faded(0.6), 1.0);
        let ends = [from, to].map(|end| self.camera.project(place + along * (end - place).dot(along)));
        for (end, tip) in [from, to].map(|end| self.camera.project(end)).into_iter().zip(ends) {
            let outward = (tip - end).flat();
            if outward.length() > 8.0 {
                self.scene.line(Layer::Lines, [end + outward.unit() * 7.0, tip + outward.unit() * 5.0], pen);
            }
        }
        self.scene.path(Layer::Lines, &ends, pen);
        if let Subject::Gap(pair) = gauge.subject {
            self.feet(pair, [from, to], pen);
        } else if let Subject::Rims(pair) = gauge.subject {
            pair.into_iter().zip([from, to]).for_each(|(id, foot)| self.extend_arc(id, foot, pen));
        }
        let span = (ends[1] - ends[0]).flat();
        let share = (label - ends[0]).flat().dot(span) / span.squared();
        let is_tight = span.length() < 3.0 * HEAD;
        if !(0.0..=1.0).contains(&share) {
            self.scene.line(Layer::Lines, [ends[usize::from(share > 1.0)], label], pen);
        }
        for (tip, direction) in ends.into_iter().zip([-span, span]) {
            self.scene.arrowhead(Layer::Lines, tip, if is_tight { -direction } else { direction }, HEAD, color);
        }
    }

    /// Shows where a distance stands on a plane, wherever its label is.
    fn feet(&mut self, pair: [ObjectId; 2], ends: [Vec3; 2], pen: Pen) {
        if self.patches.has_either(pair) {
            self.line_in_space(ends.map(|end| self.camera.project(end)), pen);
            pair.into_iter().zip(ends).for_each(|(id, foot)| self.cross_on(id, foot, pen.color));
        }
    }

    /// A thin line continues an arc to a place on its circle where it is not drawn.
    fn extend_arc(&mut self, arc: ObjectId, place: Vec3, pen: Pen) {
        let (center, sweep) = (self.sketch.anchor(arc), self.sketch.sweep(arc));
        let spoke = place - center;
        if !self.sketch.kind(arc).is_circle() || sweep.takes_in(spoke) {
            return;
        }
        let miss = sweep.misses(spoke);
        let back = if spoke.angle_to(sweep.start) < spoke.angle_to(sweep.at(1.0)) { miss } else { -miss };
        let ray = |step| spoke.rotated(Vec3::Z, back * f64::from(step) / f64::from(ARC_STEPS));
        self.scene.path(
            Layer::Lines,
            &Vec::from_iter((0..=ARC_STEPS).map(|step| self.camera.project(center + ray(step)))),
            pen,
        );
    }

    /// A label by the first span, with a leader to each.
    fn ratio(&mut self, id: ConstraintId, ends: [ObjectId; 4], gauge: Gauge, color: Color) {
        let middles = [0, 2].map(|first| (self.spots[ends[first]] + self.spots[ends[first + 1]]) / 2.0);
        let label = gauge
            .measure
            .label
            .map_or((middles[0] * 2.0 + middles[1]) / 3.0, |label| middles[0] + self.camera.to_screen(label));
        let label = self.value(id, gauge, label, label - middles[0], color);
        self.scene.path(Layer::Lines, &[middles[0], label, middles[1]], Pen::solid(color.faded(0.4), 1.0));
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
        let center = self.spots[circle];
        let rim = self.home(circle) - center;
        let beyond = rim + rim.unit() * (LEADER * self.scene.magnify);
        let label = gauge.measure.label.filter(|&label| label != Vec3::ZERO);
        let offset = label.map_or(beyond, |label| self.camera.to_screen(label));
        let offset = self.value(id, gauge, center + offset, offset, color) - center;
        let tip = center + self.rim_towards(circle, offset).unwrap_or(rim);
        self.scene.line(Layer::Lines, [center + offset, tip], Pen::solid(color.faded(0.6), 1.0));
        self.scene.arrowhead(Layer::Lines, tip, tip - center - offset, HEAD, color);
    }

    /// Where an arc stands outside what is drawn of two planes, a thin line shows their fold.
    fn extend_fold(&mut self, corner: &Corner, pair: [ObjectId; 2], color: Color) {
        let [Some(first), Some(second)] = pair.map(|id| self.patches.get(id)) else { return };
        let stub = corner.normal * (LEADER / self.camera.scale);
        let ends = match first.fold(second) {
            Some([from, to]) if (corner.vertex - from).dot(to - corner.vertex) >= 0.0 => return,
            Some([from, _]) => [from, corner.vertex],
            None => [corner.vertex - stub, corner.vertex + stub],
        };
        self.scene.line(Layer::Regions, ends.map(|end| self.camera.project(end)), Pen::solid(color.faded(0.5), 1.0));
    }

    fn angle(&mut self, id: ConstraintId, pair: [ObjectId; 2], gauge: Gauge, color: Color) {
        let measure = gauge.measure;
        let mut corner = self.sketch.corner(pair, measure, &self.styling.points_on);
        let label = measure.label.filter(|&offset| offset != Vec3::ZERO);
        if label.is_none() && seat::is_better_across(&corner, pair, &self.patches, self.camera) {
            corner.start = -corner.start;
        }
        let slide = match label {
            Some(label) => seat::slide_of(label, &corner, pair, &self.patches),
            None => seat::along_fold(&corner, pair, &self.patches, self.camera),
        };
        corner.vertex += slide;
        self.extend_fold(&corner, pair, color);
        let has_plane = self.patches.has_either(pair);
        let usual =
            corner.ray(0.5) * (if has_plane { seat::REACH } else { 46.0 } * self.scene.magnify / self.camera.scale);
        let offset = label.map_or(usual, |label| label - slide);
        // A crank turns away from where its label was put.
        let is_left_behind = measure.is_directed && turn_between(corner.start, offset) > corner.degrees.to_radians();
        let offset = if is_left_behind { corner.ray(0.5) * offset.length() } else { offset };
        let pen = Pen::solid(color.faded(0.6), 1.0);
        let camera = self.camera;
        let wanted = camera.project(corner.vertex + offset);
        let label = self.value(id, gauge, wanted, camera.to_screen(offset), color);
        let offset = camera.unproject(label) - corner.vertex;
        // An arc is seen at a slant there, so its label would hide most of it.
        let radius = offset.length() * if has_plane { INSIDE_THE_LABEL } else { 1.0 };
        let arc_from = |start: Vec3, radians: f64| -> Vec<Spot> {
            let ray = |step| start.rotated(corner.normal, radians * f64::from(step) / f64::from(ARC_STEPS));
            (0..=ARC_STEPS).map(|step| camera.project(corner.vertex + ray(step) * radius)).collect()
        };
        let half = corner.degrees.to_radians() / 2.0;
        let arc = arc_from(corner.start, 2.0 * half);
        self.scene.path(Layer::Lines, &arc, pen);
        if has_plane {
            self.scene.fill(Layer::Halos, [&arc[..], &[camera.project(corner.vertex)]].concat(), color.faded(0.16));
        }
        for (tip, before) in [(arc[0], arc[2]), (arc[arc.len() - 1], arc[arc.len() - 3])] {
            self.scene.arrowhead(Layer::Lines, tip, tip - before, HEAD * 0.85, color);
            self.scene.line(Layer::Regions, [camera.project(corner.vertex), tip], Pen::solid(color.faded(0.5), 1.0));
        }
        // The arc runs on to a label that stands outside it.
        let middle = corner.ray(0.5);
        let aside = middle.cross(offset).dot(corner.normal).atan2(middle.dot(offset));
        if aside.abs() > half {
            let onward = arc_from(corner.ray(if aside > 0.0 { 1.0 } else { 0.0 }), aside - half.copysign(aside));
            self.scene.path(Layer::Lines, &onward, pen);
        }
    }
}
