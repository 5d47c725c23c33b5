//! Loads, and what carries them: the bars' forces, the reactions and the deflected shape.

use super::camera::LOAD_ARROW;
use super::{Artist, Camera, Color, Layer, Palette, Pen, ROOMY, Rank, Scene, Spot};
use crate::engine::mechanics::{BarForce, Forces, figures};
use crate::model::geometry::Pose;
use crate::model::sketch::profile::Side;
use crate::model::sketch::{ConstraintId, Item, ObjectId, PointsOn, Sketch, round_step};
use crate::numeric::Vec3;
use rustc_hash::FxHashMap;

/// Of a bar that carries next to nothing, and what the largest force adds to that.
const THINNEST: f64 = 1.6;
const WIDENING: f64 = 5.4;
const TEXT: f64 = 12.5;
/// In pixels: the least arrow, and how far a reaction's keeps from its joint, where the support's symbol is.
const SHORTEST: f64 = 26.0;
const CLEAR_OF_A_SUPPORT: f64 = 25.0;
/// The largest displacement is drawn at up to this share of the sketch's size.
const DEFLECTION: f64 = 0.07;
const STEPS_IN_AN_ARC: u32 = 48;

/// By which the displacements are drawn too large, if there are any.
pub(super) fn exaggeration(forces: &Forces, size: f64) -> Option<f64> {
    let furthest = forces.displacements.iter().map(|&(_, by)| Vec3::from(by).largest()).fold(0.0, f64::max);
    Some(round_step(0.4 * DEFLECTION * size / furthest)).filter(|factor| furthest > 0.0 && factor.is_normal())
}

impl Palette {
    pub(super) fn of_load(&self) -> Color {
        self.traces[0]
    }

    pub(super) fn of_tension(&self, tension: f64) -> Color {
        if tension > 0.0 { self.over } else { self.under }
    }
}

impl Scene {
    /// The mark of a bar that carries nothing.
    pub(super) fn nought(&mut self, at: Spot) {
        let palette = self.palette;
        self.disc(Layer::Labels, at, 7.5, palette.paper, Some(Pen::solid(palette.faint, 1.1)));
        self.text(at, "0", 11.0, palette.faint);
    }

    /// An arrow that stands out from a bar that it lies along, and that labels keep clear of.
    pub(super) fn bold_arrow(&mut self, [from, to]: [Spot; 2], color: Color) {
        self.line(Layer::Labels, [from, to], Pen::solid(self.palette.paper.faded(0.85), 6.0));
        self.arrow([from, to], Pen::solid(color, 2.4));
        for share in [0.1, 0.3, 0.5, 0.7, 0.9] {
            self.take(from + (to - from) * share, Vec3::new(4.0, 4.0, 0.0) * self.magnify);
        }
    }

    /// Writes beyond the `outer` end of an arrow, or beside that end. Gives the place, if there was room.
    fn name_arrow(&mut self, [inner, outer]: [Spot; 2], text: &str, color: Color) -> Option<Spot> {
        let extent = self.extent(text, TEXT);
        let away = Some((outer - inner).flat().unit()).filter(|&away| away != Vec3::ZERO).unwrap_or(Vec3::Y);
        let gap = 8.0 * self.magnify;
        let places = [away, away.left(), -away.left()]
            .map(|side| outer + Vec3::new(side.x * (extent.x + gap), side.y * (extent.y + gap), 0.0));
        // A number that has lost a digit to the edge would be a wrong one.
        let size = self.size;
        let is_whole =
            |place: &Spot| (0..2).all(|axis| (extent[axis]..size[axis] - extent[axis]).contains(&place[axis]));
        let place = self.find_room(extent, places.into_iter().filter(is_whole))?;
        self.plate(place, text, TEXT, color);
        Some(place)
    }

    /// The sketch at other poses, drawn faintly.
    pub fn ghost(&mut self, sketch: &Sketch, poses: &[Pose<f64>], points_on: &PointsOn, camera: &Camera) {
        let mut ghost = sketch.clone();
        ghost.set_poses(poses);
        let bars = ghost.bars().map(|(_, ends)| ends.map(|end| ghost.anchor(end)).into());
        let curves = Side::all(&ghost, points_on);
        for places in bars.chain(curves.map(|curve| curve.places(&ghost, STEPS_IN_AN_ARC))) {
            let spots = Vec::from_iter(places.into_iter().map(|place| camera.project(place)));
            self.path(Layer::Halos, &spots, Pen::solid(self.palette.accent.faded(0.55), 1.5));
        }
    }
}

impl<'a> Artist<'a> {
    /// For each bar whose force is shown.
    pub(super) fn force_pens(&self) -> impl Fn(ConstraintId) -> Option<Pen> + use<'a> {
        let (forces, palette) = (self.results.forces, self.scene.palette);
        let largest = forces.map_or(0.0, Forces::largest);
        move |id| {
            let bars = &forces?.bars;
            let BarForce { tension, carries_nothing, .. } = bars[bars.binary_search_by_key(&id, |one| one.bar).ok()?];
            Some(match carries_nothing || tension == 0.0 {
                true => Pen::solid(palette.faint.faded(0.6), THINNEST),
                false => Pen::solid(palette.of_tension(tension), THINNEST + WIDENING * tension.abs() / largest),
            })
        }
    }

    /// From the tail to the tip, on the screen. One that points at the viewer is short.
    fn span_of(&self, force: Vec3, longest: f64) -> Spot {
        let pixels = (force.dot(force.unit()) * self.camera.force_scale).clamp(SHORTEST, longest);
        self.camera.to_screen(force.unit()).flat() * (pixels * self.scene.magnify / self.camera.scale)
    }

    /// They are drawn over any arrows of a fall.
    pub(super) fn loads(&mut self) {
        let fall = self.results.forces.iter().flat_map(|forces| &forces.fall);
        self.scene.arrows(&Vec::from_iter(fall.map(|&(id, velocity)| (id, velocity.into()))), self.sketch, self.camera);
        let color = self.scene.palette.of_load();
        for (&at, &force) in &self.sketch.loads {
            let (joint, span) = (self.spots[at], self.span_of(force, f64::MAX.sqrt()));
            if !self.scene.shows(joint) {
                continue;
            }
            let ends = [joint + span.unit() * (5.0 * self.scene.magnify), joint + span];
            self.scene.bold_arrow(ends, color);
            self.scene.aim(Item::Load(at), Rank::Arrow, ends, 2.0);
            if self.room >= ROOMY || self.sketch.loads.len() <= 12 {
                let text = figures(force.dot(force.unit()));
                let extent = self.scene.extent(&text, TEXT);
                if let Some(place) = self.scene.name_arrow(ends, &text, color) {
                    let ends = [-1.0, 1.0].map(|side| place + Vec3::X * (side * extent.x));
                    self.scene.aim(Item::Load(at), Rank::Label, ends, extent.y * 0.6);
                }
            }
        }
    }

    /// Each component is an arrow of its own, on the side of the joint that is away from the frame.
    fn reactions(&mut self, forces: &Forces) {
        let color = self.scene.palette.well;
        for reaction in &forces.reactions {
            let joint = self.spots[reaction.at];
            let components = Vec3::AXES.into_iter().zip(reaction.force).filter(|&(_, size)| size != 0.0);
            for (axis, size) in components.filter(|_| self.scene.shows(joint)).collect::<Vec<_>>() {
                let span = self.span_of(axis * size, 0.8 * LOAD_ARROW);
                let is_outward = span.dot(joint - self.middle + Vec3::Y) > 0.0;
                let away = if is_outward { span } else { -span };
                let gap = if away.unit().y > 0.7 { CLEAR_OF_A_SUPPORT } else { 9.0 };
                let inner = joint + away.unit() * (gap * self.scene.magnify);
                let outer = inner + away;
                self.scene.bold_arrow(if is_outward { [inner, outer] } else { [outer, inner] }, color);
                let text = figures(size.abs()) + if reaction.is_unique { "" } else { " ?" };
                self.scene.name_arrow([inner, outer], &text, color);
            }
        }
    }

    fn deflected_shape(&mut self, forces: &Forces) {
        let Some(factor) = exaggeration(forces, self.styling.size) else { return };
        let sketch = self.sketch;
        let mut moved = self.spots.clone();
        for &(id, by) in &forces.displacements {
            moved[id] = self.camera.project(sketch.anchor(id) + Vec3::from(by) * factor);
        }
        for (_, ends, _) in sketch.members() {
            self.scene.line(
                Layer::Halos,
                ends.map(|end| moved[end]),
                Pen::solid(self.scene.palette.faint.faded(0.7), 1.0),
            );
        }
    }

    pub(super) fn forces(&mut self) {
        let Some(forces) = self.results.forces else { return };
        let (sketch, force_pen) = (self.sketch, self.force_pens());
        self.deflected_shape(forces);
        self.reactions(forces);

        // A number where the diagonals of a panel cross could be either's.
        let middle =
            |[a, b]: [ObjectId; 2]| [0, 1].map(|axis| ((self.spots[a] + self.spots[b])[axis] / 8.0).round() as i64);
        let mut middles: FxHashMap<[i64; 2], usize> = FxHashMap::default();
        sketch.members().for_each(|(_, ends, _)| *middles.entry(middle(ends)).or_default() += 1);
        for &BarForce { bar, tension, carries_nothing } in &forces.bars {
            let (Some(ends), Some(pen)) = (sketch.as_member(sketch.constraint(bar)), force_pen(bar)) else { continue };
            let [from, to] = ends.map(|end| self.spots[end]);
            if !self.styling.is_bar(bar) {
                self.scene.line(Layer::Lines, [from, to], pen);
            }
            if self.room < ROOMY || !self.scene.shows((from + to) / 2.0) {
                continue;
            }
            let is_idle = carries_nothing || tension == 0.0;
            let sign = if tension > 0.0 { "+" } else { "−" };
            let text = if is_idle { "0".into() } else { format!("{sign}{}", figures(tension.abs())) };
            let extent = self.scene.extent(&text, TEXT);
            let shares = [0.5, 0.3, 0.7, 0.2, 0.8].into_iter().skip(usize::from(middles[&middle(ends)] > 1));
            let places = shares.map(|share| from + (to - from) * share);
            let has_room = (to - from).flat().length() > 2.5 * extent.x;
            match has_room.then(|| self.scene.find_room(extent, places)).flatten() {
                Some(place) if is_idle => self.scene.nought(place),
                Some(place) => {
                    // A plate lets a little of what is behind it through, which of a wide bar is too much.
                    self.scene.fill(Layer::Labels, Scene::rectangle(place, extent), self.scene.palette.paper);
                    self.scene.text(place, &text, TEXT, pen.color);
                }
                None => {}
            }
        }
    }
}
