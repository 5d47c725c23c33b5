//! The symbols of pins, rollers and sliders.

use super::{Artist, Layer, Look, Pen, ROOMY, Rank, Spot, Tint};
use crate::model::geometry::ObjectKind;
use crate::model::sketch::{Constraint, ConstraintId, Item, ObjectId, Roller};
use crate::numeric::Vec3;

/// From (along, away) to (along, away), in pixels from the point: a triangle, and hatched ground under its wheels.
const ROLLER: [[f64; 4]; 7] = [
    [0.0, 0.0, -7.0, 12.0],
    [0.0, 0.0, 7.0, 12.0],
    [-7.0, 12.0, 7.0, 12.0],
    [-12.0, 18.0, 12.0, 18.0],
    [-6.0, 18.0, -9.0, 22.0],
    [1.0, 18.0, -2.0, 22.0],
    [8.0, 18.0, 5.0, 22.0],
];
const PIN: [[i8; 4]; 6] =
    [[0, 0, -7, 13], [0, 0, 7, 13], [-10, 13, 10, 13], [-5, 13, -8, 17], [1, 13, -2, 17], [7, 13, 4, 17]];
/// With more supports than this, a crowded view shows none.
const MOST_IN_A_CROWDED_VIEW: usize = 24;
const WHEELS: [[f64; 2]; 2] = [[-4.0, 15.0], [4.0, 15.0]];
const BLOCK: [[f64; 2]; 4] = [[-14.0, -8.0], [14.0, -8.0], [14.0, 8.0], [-14.0, 8.0]];

impl Artist<'_> {
    /// Turns offsets along the track and away from it into spots. Away is downwards, or to the right of an upright track.
    fn beside(&self, Roller { point, track }: Roller) -> impl Fn(f64, f64) -> Spot + use<> {
        let axis = self.camera.to_screen(self.sketch.shape(track).axis()).flat().unit();
        let across = if self.sketch.kind(track) == ObjectKind::Line { axis.left() } else { axis };
        let across = if across == Vec3::ZERO { Vec3::Y } else { across };
        let away = if across.y + 0.1 * across.x < 0.0 { -across } else { across } * self.scene.magnify;
        let at = self.spots[point];
        move |along, far| at + away * far - away.left() * along
    }

    /// That of the origin goes without saying, unless it is asked about or fights.
    fn shown_pins(&self, look: &Look) -> Vec<(ConstraintId, ObjectId)> {
        let pins = self.sketch.constraints.with_ids().filter_map(|(id, constraint)| match *constraint {
            Constraint::Fixed(point) if self.sketch.kind(point) == ObjectKind::Point => Some((id, point)),
            _ => None,
        });
        let matters = |&(id, point): &(ConstraintId, ObjectId)| {
            !self.styling.datums.contains(&point)
                || self.styling.constraints[id] == Tint::Over
                || [Item::Constraint(id), Item::Object(point)].into_iter().any(look.revealed)
        };
        pins.filter(|pin| self.scene.shows(self.spots[pin.1]) && matters(pin)).collect()
    }

    pub(super) fn supports(&mut self, look: &Look) {
        let palette = self.scene.palette;
        let pins = self.shown_pins(look);
        if self.room < ROOMY
            && pins.len() + self.styling.rollers.len() + self.styling.sliders.len() > MOST_IN_A_CROWDED_VIEW
        {
            return;
        }
        for (id, point) in pins {
            let tint = self.styling.constraints[id];
            let color = if matches!(tint, Tint::Over | Tint::Spare) { palette.of(tint) } else { palette.faint };
            let below = self.spots[point] + Vec3::Y * (12.0 * self.scene.magnify);
            self.scene.strokes(Layer::Lines, self.spots[point], &PIN, color);
            self.scene.take(below, Vec3::new(8.0, 8.0, 0.0) * self.scene.magnify);
            self.scene.aim(Item::Constraint(id), Rank::Badge, [below + Vec3::Y * 3.0; 2], 4.0);
        }
        let pen = Pen::solid(palette.faint, 1.2);
        for &roller in &self.styling.rollers {
            let spot = self.beside(roller);
            for [a, b, c, d] in ROLLER {
                self.scene.line(Layer::Lines, [spot(a, b), spot(c, d)], pen);
            }
            for [along, far] in WHEELS {
                self.scene.disc(Layer::Lines, spot(along, far), 2.8, palette.paper, Some(pen));
            }
            self.scene.take(spot(0.0, 13.0), Vec3::new(11.0, 11.0, 0.0) * self.scene.magnify);
            self.scene.aim(Item::Object(roller.track), Rank::Badge, [spot(0.0, 17.0); 2], 5.0);
        }
        for &slider in &self.styling.sliders {
            let spot = self.beside(slider);
            let corners = BLOCK.map(|[along, far]| spot(along, far));
            self.scene.fill(Layer::Halos, corners.into(), palette.faint.faded(0.25));
            self.scene.ring(Layer::Lines, &corners, pen);
        }
    }
}
