//! A board of the pebble game, drawn over the sketch.

use super::{Camera, Layer, Pen, Scene, Spot};
use crate::engine::structural::game::{Arrow, Board, Move};
use crate::model::sketch::{ConstraintId, ObjectId, Sketch};
use crate::numeric::Vec3;

/// In pixels.
const PEBBLE: f64 = 5.0;
const PEBBLE_ORBIT: f64 = 17.0;
const RING: f64 = 27.0;
/// In radians, between two pebbles of one object.
const PEBBLE_GAP: f64 = 0.72;
/// Shares of an edge, from its tail. The middle is where the diagonals of a square cross.
const COVER_AT: f64 = 0.24;
const HEAD_AT: f64 = 0.7;
const CROSS_AT: f64 = 0.38;

struct Table<'a> {
    scene: &'a mut Scene,
    sketch: &'a Sketch,
    camera: &'a Camera,
}

impl Table<'_> {
    /// The ground is nowhere.
    fn at(&self, id: ObjectId) -> Option<Spot> {
        (id != ObjectId::GROUND).then(|| self.camera.project(self.sketch.anchor(id)))
    }

    fn bar(&self, id: ConstraintId) -> Option<[Spot; 2]> {
        let [a, b] = self.sketch.as_bar(self.sketch.constraints.get(id)?)?;
        Some([self.at(a)?, self.at(b)?])
    }

    /// They sit in an arc on the inner side of their object, since its name is on the outer.
    fn free_pebbles(&mut self, pebbles: &[(ObjectId, u8)]) {
        let palette = self.scene.palette;
        let (low, high) = Vec3::bounds(self.sketch.object_ids().filter_map(|id| self.at(id))).unwrap_or_default();
        for &(id, free) in pebbles {
            let Some(center) = self.at(id) else { continue };
            let inward = Some(((low + high) / 2.0 - center).flat().unit()).filter(|&side| side != Vec3::ZERO);
            for pebble in 0..free {
                let turn = PEBBLE_GAP * (f64::from(pebble) - f64::from(free - 1) / 2.0);
                let offset = inward.unwrap_or(Vec3::Y).rotated(Vec3::Z, turn) * (PEBBLE_ORBIT * self.scene.magnify);
                self.scene.disc(
                    Layer::Labels,
                    center + offset,
                    PEBBLE,
                    palette.glow,
                    Some(Pen::solid(palette.ink, 1.0)),
                );
            }
        }
    }

    fn arrow(&mut self, Arrow { constraint, tail, heads }: &Arrow, path: &[ObjectId]) {
        let palette = self.scene.palette;
        for &head in heads {
            let (Some(from), Some(to)) = (self.at(*tail), self.at(head)) else { continue };
            let is_on_path = path.windows(2).any(|hop| hop == [*tail, head] || hop == [head, *tail]);
            let (tint, size) = if is_on_path { (palette.accent, 19.0) } else { (palette.ink, 14.0) };
            if is_on_path {
                self.scene.line(Layer::Lines, [from, to], Pen::solid(tint, 4.5));
            } else if self.bar(*constraint).is_none() {
                self.scene.line(Layer::Lines, [from, to], Pen::solid(palette.faint, 1.2));
            }
            self.scene.arrowhead(Layer::Labels, from + (to - from) * HEAD_AT, to - from, size, tint);
            self.scene.disc(Layer::Labels, from + (to - from) * COVER_AT, 3.6, palette.faint, None);
        }
    }

    fn rejected(&mut self, id: ConstraintId) {
        let Some(ends @ [from, to]) = self.bar(id) else { return };
        let over = self.scene.palette.over;
        self.scene.line(Layer::Lines, ends, Pen::dashed(over, 2.6));
        for turn in [-1.0, 1.0] {
            let arm = (to - from).flat().unit().rotated(Vec3::Z, turn * std::f64::consts::FRAC_PI_4);
            let tips = [-9.0, 9.0].map(|length| from + (to - from) * CROSS_AT + arm * (length * self.scene.magnify));
            self.scene.line(Layer::Labels, tips, Pen::solid(over, 2.6));
        }
    }

    fn rings(&mut self, objects: &[ObjectId], radius: f64, pen: Pen) {
        for &id in objects {
            if let Some(center) = self.at(id) {
                self.scene.disc(Layer::Halos, center, radius, pen.color.faded(0.15), Some(pen));
            }
        }
    }
}

pub fn draw(scene: &mut Scene, sketch: &Sketch, board: &Board, camera: &Camera) {
    let palette = scene.palette;
    let mut table = Table { scene, sketch, camera };
    let (path, reached, tint): (&[ObjectId], &[ObjectId], _) = match &board.last_move {
        Move::Find { path, reached } => (path, reached, palette.accent),
        Move::Reverse { path } => (path, &[], palette.accent),
        Move::Reject { reached } => (&[], reached, palette.over),
        _ => (&[], &[], palette.accent),
    };
    for arrow in &board.arrows {
        table.arrow(arrow, path);
    }
    for &id in &board.rejected {
        table.rejected(id);
    }
    if let Some(trial) = &board.trial {
        table.rings(&trial.objects, RING, Pen::solid(palette.accent, 1.5));
    }
    table.rings(reached, 11.0, Pen::solid(tint, 2.0));
    table.free_pebbles(&board.pebbles);
}
