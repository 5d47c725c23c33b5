//! Where the tolerances can take a point, enlarged so that it can be seen.

use super::{Artist, Layer, Pen, Spot};
use crate::model::sketch::{round_step, short};
use crate::numeric::Vec3;
use std::f64::consts::TAU;

/// In pixels: the least that it reaches from its point. A round factor makes that up to 2.5 times as much.
const REACH: f64 = 26.0;
const STEPS: u32 = 48;

/// The corners of all the sums of the generators, each times a number from −1 to 1.
fn worst_case(generators: &[Spot]) -> Vec<Spot> {
    let upward = |&one: &Spot| if (one.y, one.x) < (0.0, 0.0) { -one } else { one };
    let mut sides = Vec::from_iter(generators.iter().map(upward).filter(|&side| side != Vec3::ZERO));
    sides.sort_by(|a, b| a.y.abs().atan2(a.x).total_cmp(&b.y.abs().atan2(b.x)));
    let mut corner = -sides.iter().fold(Vec3::ZERO, |sum, &side| sum + side);
    let round = sides.iter().copied().chain(sides.iter().map(|&side| -side));
    round
        .map(|side| {
            corner += side * 2.0;
            corner
        })
        .collect()
}

/// The ellipse that reaches, in each direction, the root sum of the squares of their parts along that.
fn root_sum_of_squares(generators: &[Spot]) -> Vec<Spot> {
    let furthest = |direction: Spot| {
        let reach = generators.iter().map(|one| one.dot(direction)).fold(0.0, f64::hypot);
        let sum = generators.iter().fold(Vec3::ZERO, |sum, &one| sum + one * one.dot(direction));
        (reach > 0.0).then(|| sum / reach)
    };
    (0..STEPS).filter_map(|step| furthest(Vec3::X.rotated(Vec3::Z, TAU * f64::from(step) / f64::from(STEPS)))).collect()
}

impl Artist<'_> {
    pub(super) fn zone(&mut self) {
        let Some((id, zone)) = self.results.zone else { return };
        let reach = Vec3::from(zone.worst).largest() * self.camera.scale;
        let factor = round_step((REACH * self.scene.magnify / reach).max(1.0));
        if reach == 0.0 || !factor.is_finite() {
            return;
        }
        let generators =
            Vec::from_iter(zone.generators.iter().map(|&one| self.camera.to_screen(one.into()).flat() * factor));
        let (at, color) = (self.spots[id], self.scene.palette.shaky);
        let [outer, inner] = [worst_case, root_sum_of_squares]
            .map(|ring| Vec::from_iter(ring(&generators).into_iter().map(|corner| at + corner)));
        let Some((low, high)) = Vec3::bounds(outer.iter().copied()) else { return };
        self.scene.ring(Layer::Labels, &outer, Pen::solid(color, 1.6));
        self.scene.ring(Layer::Labels, &inner, Pen::solid(color, 0.8));
        self.scene.fill(Layer::Halos, outer, color.faded(0.14));
        self.scene.fill(Layer::Halos, inner, color.faded(0.2));
        let text = format!("Zone ×{}{}", short(factor), if zone.is_linear { "" } else { ", roughly" });
        let extent = self.scene.extent(&text, 12.0);
        let aside = (high - low) / 2.0 + extent + Vec3::new(4.0, 4.0, 0.0);
        let places = [Vec3::Y * -aside.y, Vec3::Y * aside.y, Vec3::X * aside.x, Vec3::X * -aside.x].map(|by| at + by);
        let place = self.scene.find_room(extent, places).unwrap_or(places[0]);
        self.scene.plate(place, &text, 12.0, color);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_rings_reach_as_far_as_their_sums_in_every_direction() {
        let mut rng = fastrand::Rng::with_seed(1);
        for count in 1..8 {
            let mut generators = Vec::from_iter((0..count).map(|_| Vec3::new(rng.f64() - 0.5, rng.f64() - 0.5, 0.0)));
            generators.extend([-Vec3::X, Vec3::Y, Vec3::ZERO].into_iter().take(count / 2));
            for step in 0..STEPS {
                let direction = Vec3::X.rotated(Vec3::Z, TAU * f64::from(step) / f64::from(STEPS));
                let reach = |ring: Vec<Spot>| ring.iter().map(|corner| corner.dot(direction)).fold(0.0, f64::max);
                let parts = generators.iter().map(|one| one.dot(direction).abs());
                assert!((reach(worst_case(&generators)) - parts.clone().sum::<f64>()).abs() < 1e-12);
                assert!((reach(root_sum_of_squares(&generators)) - parts.fold(0.0, f64::hypot)).abs() < 1e-12);
            }
        }
    }
}
