//! Points, bars, lines, planes, circles and arcs.

use super::outline::line_ends;
use super::pick::Face;
use super::{Artist, Color, Layer, Pen, ROOMY, Rank, Scene, Spot, Tint};
use crate::model::geometry::{Dimension, ObjectKind};
use crate::model::sketch::{Item, ObjectId, Shape};
use crate::numeric::Vec3;

pub(super) const CONSTRUCTION_WIDTH: f64 = 1.0;
/// Of a curve that is held, and of one that can move. They differ so that they can be told apart in grey.
const HELD_WIDTH: f64 = 2.3;
const LOOSE_WIDTH: f64 = 1.5;
/// Of a plane's patch.
const RIM_WIDTH: f64 = 1.3;
/// Of a bar in a cluster, and of one in none.
const BAR_WIDTH: f64 = 2.8;
const LOOSE_BAR_WIDTH: f64 = 1.8;
/// The nearness of what has no depth of its own.
const MIDWAY: f64 = 0.75;
/// What is left of the colour of a point that is behind a face.
const HIDDEN_POINT: f64 = 0.55;
/// In pixels: what is shown of the line that an angle is counted from.
const BASELINE: f64 = 72.0;
/// In pixels: how far a line with several points runs on past the outermost.
const OVERSHOOT: f64 = 22.0;
/// A plane's name stands this share of the way in from a corner, and keeps away from so many other planes.
const INSET: f64 = 0.25;
const CROWD: usize = 16;

impl Scene {
    /// Two strokes across a line's middle mark it as dependent without the help of colour.
    pub fn ticks(&mut self, layer: Layer, [from, to]: [Spot; 2], color: Color) {
        let along = (to - from).flat().unit() * self.magnify;
        for side in [-2.2, 2.2] {
            let middle = (from + to) / 2.0 + along * side;
            self.line(
                layer,
                [-5.0, 5.0].map(|reach| middle + (along.left() + along * 0.35) * reach),
                Pen::solid(color, 1.4),
            );
        }
    }

    pub fn point(&mut self, layer: Layer, at: Spot, radius: f64, is_joint: bool, is_loose: bool) {
        self.point_in(
            if is_loose { self.palette.under } else { self.palette.ink },
            layer,
            at,
            radius,
            is_joint,
            is_loose,
        );
    }

    fn point_in(&mut self, edge: Color, layer: Layer, at: Spot, radius: f64, is_joint: bool, is_loose: bool) {
        let palette = self.palette;
        if is_joint {
            self.disc(layer, at, radius * 1.9, palette.paper, Some(Pen::solid(edge, 1.4)));
        }
        let radius = if is_joint { 0.85 * radius } else { radius };
        match is_loose {
            true => self.disc(layer, at, radius, palette.paper, Some(Pen::solid(edge, 1.6))),
            false => self.disc(layer, at, radius, edge, None),
        }
    }
}

pub(super) fn curve_width(tint: Tint) -> f64 {
    if matches!(tint, Tint::Under | Tint::Moving(_)) { LOOSE_WIDTH } else { HELD_WIDTH }
}

impl Artist<'_> {
    /// From 0 at the back of a 3D sketch to 1 at its front.
    fn nearness(&self, depth: f64) -> f64 {
        let [back, front] = self.depths;
        if self.sketch.dimension == Dimension::Two || front - back < 1.0 {
            MIDWAY
        } else {
            ((depth - back) / (front - back)).clamp(0.0, 1.0)
        }
    }

    pub(super) fn color(&self, tint: Tint) -> Color {
        self.scene.palette.of(tint).faded(if tint == Tint::Plain { 1.0 } else { self.styling.strength() })
    }

    /// A curve that the ground holds is plain, as in other CAD tools.
    pub(super) fn tint(&self, id: ObjectId) -> Tint {
        match self.styling.objects[id] {
            _ if self.styling.datums.contains(&id) => Tint::Plain,
            Tint::Well if self.styling.is_anchored => Tint::Plain,
            // It was drawn after the last analysis.
            Tint::Plain if self.styling.is_held.is_some() => Tint::Under,
            tint => tint,
        }
    }

    fn stroke(&mut self, item: Item, ends: [Spot; 2], Pen { color, width, .. }: Pen) {
        let is_endless = matches!(item, Item::Object(id) if self.styling.points_on[id].len() < 2);
        let nearness = if is_endless { MIDWAY } else { self.nearness(ends[0].z.midpoint(ends[1].z)) };
        let width = (width * (0.55 + 0.6 * nearness)).min(0.6 + self.room / 12.0);
        let pen = Pen::solid(color.faded((0.5 + nearness / 1.5).min(1.0)), width);
        let dashed = matches!(item, Item::Object(id) if self.sketch.is_construction(id));
        if let Some(shown) = self.line_in_space(ends, Pen { dashed, ..pen }) {
            self.piercings(shown, color);
            self.scene.aim(item, if dashed { Rank::HelperCurve } else { Rank::Curve }, shown, width / 2.0);
        }
    }

    /// A roller's symbol stands for the track that came with it.
    pub(super) fn is_drawn(&self, id: ObjectId) -> bool {
        !(self.styling.is_hidden[id] || self.styling.is_track[id] && self.sketch.is_construction(id))
    }

    pub(super) fn geometry(&mut self) {
        let sketch = self.sketch;
        let styling = self.styling;
        for id in sketch.object_ids().filter(|&id| sketch.kind(id) != ObjectKind::Point) {
            if self.is_drawn(id) {
                self.curve(id);
            }
        }
        self.derived_curves();
        let force_pen = self.force_pens();
        for &(id, ends) in &styling.bars {
            let ends = ends.map(|end| self.spots[end]);
            let tint = styling.constraints[id];
            let usual = Pen::solid(self.color(tint), if tint == Tint::Under { LOOSE_BAR_WIDTH } else { BAR_WIDTH });
            self.stroke(Item::Constraint(id), ends, force_pen(id).unwrap_or(usual));
            if tint == Tint::Over && self.room >= ROOMY && (ends[0] - ends[1]).flat().length() > 24.0 {
                // The middle is where the diagonals of a panel cross.
                self.scene.ticks(Layer::Lines, [ends[0], ends[0] + (ends[1] - ends[0]) * 0.78], self.color(tint));
            }
        }
        for hinge in styling.hinges.iter().filter(|_| self.room >= ROOMY / 2.0) {
            let [from, to] = hinge.map(|id| self.spots[id]);
            self.scene.centre_line(
                Layer::Lines,
                [from + (from - to) * 0.1, to + (to - from) * 0.1],
                Pen::solid(self.scene.palette.ink, 1.2),
            );
        }
        for id in sketch.object_ids().filter(|&id| sketch.kind(id) == ObjectKind::Point) {
            let at = self.spots[id];
            if self.scene.shows(at) && !styling.is_hidden[id] {
                let radius = (3.0 + 1.6 * self.nearness(at.z)).min(0.8 + self.room / 12.0);
                let radius = if sketch.is_construction(id) { 0.65 * radius } else { radius };
                let is_alone = matches!(styling.objects[id], Tint::Plain | Tint::Under) && styling.bars.is_empty();
                if self.room >= ROOMY / 2.0 || is_alone && styling.regions.is_empty() && !styling.is_end[id] {
                    let is_joint = styling.is_joint[id] && self.room >= ROOMY;
                    let edge = if styling.can_move(id) { self.scene.palette.under } else { self.scene.palette.ink };
                    let edge = if self.occluders.hide(at) {
                        edge.mixed_into(self.scene.palette.paper, HIDDEN_POINT)
                    } else {
                        edge
                    };
                    self.scene.point_in(edge, Layer::Points, at, radius, is_joint, styling.can_move(id));
                }
                self.scene.take(at, Vec3::new(1.0, 1.0, 0.0) * ((radius + 2.0) * self.scene.magnify));
                let is_helper = sketch.is_construction(id) && !styling.is_end[id];
                self.scene.aim(
                    Item::Object(id),
                    if is_helper { Rank::HelperPoint } else { Rank::Point },
                    [at; 2],
                    radius * self.scene.magnify,
                );
            }
        }
    }

    fn curve(&mut self, id: ObjectId) {
        let sketch = self.sketch;
        let item = Item::Object(id);
        let tint = self.tint(id);
        let is_construction = sketch.is_construction(id);
        let rank = if is_construction { Rank::HelperCurve } else { Rank::Curve };
        let color = self.color(tint);
        let pen =
            |width| if is_construction { Pen::dashed(color, CONSTRUCTION_WIDTH) } else { Pen::solid(color, width) };
        let outline = match sketch.shape(id) {
            Shape::Line { .. } => return self.line(id, tint),
            Shape::Point { .. } => return,
            Shape::Circle { radius, .. } => {
                let center = self.spots[id];
                let radius = radius * self.camera.scale;
                for arm in [Vec3::X, Vec3::Y].map(|axis| axis * radius.min(4.0)) {
                    self.scene.line(Layer::Lines, [center - arm, center + arm], Pen::solid(color, 1.0));
                }
                let rim = self.rim(id);
                self.scene.path(Layer::Lines, &rim, pen(curve_width(tint)));
                rim
            }
            Shape::Plane { .. } => {
                let corners = self.corners(id);
                // All of it has a faint colour, so that it can be followed behind the others.
                self.scene.fill(Layer::Regions, corners.into(), self.color(self.face_tint(id)).faded(0.05));
                self.scene.faces.push(Face { item, corners });
                let rim = [&corners[..], &corners[..1]].concat();
                rim.array_windows().for_each(|&ends| _ = self.line_in_space(ends, pen(RIM_WIDTH)));
                rim
            }
        };
        for ends in outline.windows(2) {
            self.scene.aim(item, rank, [ends[0], ends[1]], 1.0);
        }
        if sketch.kind(id).is_circle() {
            let centre = self.styling.centre_points.get(&id).map_or(Item::Centre(id), |&point| Item::Object(point));
            let (rank, radius) =
                if sketch.ends(id).is_some() { (Rank::HelperPoint, 1.0) } else { (rank.min(Rank::HelperPoint), 2.0) };
            self.scene.aim(centre, rank, [self.spots[id]; 2], radius);
        }
    }

    /// A circle or an arc, from its start to its end.
    pub(super) fn rim(&self, circle: ObjectId) -> Vec<Spot> {
        let sweep = self.sketch.sweep(circle);
        let in_a_turn = (6.0 * (sweep.start.length() * self.camera.scale).sqrt()).clamp(12.0, 720.0);
        let steps = (in_a_turn * sweep.radians / std::f64::consts::TAU).ceil().max(4.0);
        (0..=steps as u32)
            .map(|step| self.spots[circle] + self.camera.to_screen(sweep.at(f64::from(step) / steps)))
            .collect()
    }

    /// What is drawn of a line.
    pub(super) fn stretch(&self, id: ObjectId) -> Option<[Spot; 2]> {
        let (sketch, camera) = (self.sketch, self.camera);
        let points = &self.styling.points_on[id];
        let [from, to] = line_ends(sketch, id, points, self.styling.size);
        let more = |pixels: f64| sketch.shape(id).axis() * (pixels / camera.scale);
        let ends = match points[..] {
            [point] if self.is_baseline(id) => {
                [Vec3::ZERO, more(BASELINE * self.scene.magnify)].map(|stub| sketch.anchor(point) + stub)
            }
            [] | [_] => return camera.endless(sketch.shape(id)),
            [_, _, _, ..] if sketch.ends(id).is_none() => [from - more(OVERSHOOT), to + more(OVERSHOOT)],
            _ => [from, to],
        };
        Some(ends.map(|end| camera.project(end)))
    }

    fn is_baseline(&self, id: ObjectId) -> bool {
        self.styling.baselines.binary_search(&id).is_ok() && !self.styling.datums.contains(&id)
    }

    /// Of a plane's patch.
    pub(super) fn corners(&self, plane: ObjectId) -> [Spot; 4] {
        self.patches
            .get(plane)
            .map(|patch| patch.corners().map(|corner| self.camera.project(corner)))
            .unwrap_or_default()
    }

    fn line(&mut self, id: ObjectId, tint: Tint) {
        let sketch = self.sketch;
        let points = &self.styling.points_on[id];
        let Some([from, to]) = self.stretch(id) else { return };
        let is_segment = sketch.ends(id).is_some();
        // A point on a segment's line may lie past its ends, as a rounded corner's does.
        if let (true, &[first, .., last]) = (is_segment && points.len() > 2, &points[..]) {
            for ends in
                [[self.spots[first], from], [to, self.spots[last]]].into_iter().filter(|ends| ends[0] != ends[1])
            {
                self.scene.line(Layer::Lines, ends, Pen::dashed(self.scene.palette.faint.faded(0.6), 0.8));
            }
        }
        let width = if sketch.is_construction(id) {
            CONSTRUCTION_WIDTH
        } else if points.len() < 2 && sketch.dimension == Dimension::Two {
            1.2
        } else {
            // In space a line must stand out from the rims and folds of planes.
            if sketch.dimension == Dimension::Three && !is_segment { HELD_WIDTH } else { curve_width(tint) }
        };
        self.stroke(Item::Object(id), [from, to], Pen::solid(self.color(tint), width));
    }

    /// Where an object's name and marks go.
    pub(super) fn home(&self, id: ObjectId) -> Spot {
        let sketch = self.sketch;
        let points = &self.styling.points_on[id];
        match sketch.shape(id) {
            Shape::Point { .. } => self.spots[id],
            Shape::Circle { .. } if sketch.ends(id).is_some() => {
                self.spots[id] + self.camera.to_screen(sketch.sweep(id).at(0.5))
            }
            Shape::Circle { radius, .. } => self.spots[id] + Vec3::new(0.6, -0.8, 0.0) * (radius * self.camera.scale),
            Shape::Line { .. } => {
                // A wall can hold thousands of points, and each of its badges asks for this.
                let outermost = sketch.drawn_ends(&self.styling.points_on, id);
                let ends = outermost.as_ref().map_or(&points[..], |ends| ends);
                let [from, to] = line_ends(sketch, id, ends, self.styling.size);
                self.camera.project(
                    from + (to - from) * if points.len() == 2 || sketch.ends(id).is_some() { 0.5 } else { 0.88 },
                )
            }
            Shape::Plane { .. } => {
                // Inside a corner that can be seen, if there is one, and of those the one furthest from the other planes.
                let corners = self.corners(id);
                let middle = (corners[0] + corners[2]) / 2.0;
                let crowd =
                    Vec3::mean(self.patches.0.iter().take(CROWD).map(|(_, patch)| patch.center)).unwrap_or_default();
                let crowd = self.camera.project(crowd) + Vec3::new(-1.0, 2.0, 0.0);
                let merit = |&spot: &Spot| {
                    (self.scene.shows(spot) && !self.occluders.hide(spot), (spot - crowd).flat().length() as u64)
                };
                corners.map(|corner| corner + (middle - corner) * INSET).into_iter().max_by_key(merit).unwrap_or(middle)
            }
        }
    }
}
