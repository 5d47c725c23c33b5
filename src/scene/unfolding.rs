//! A frame of the carpenter's rule: the chain, its helper bars, the gap in its hull and the rigid components.

use super::{Camera, Layer, Palette, Pen, Scene, Spot};
use crate::engine::pointed::Unfolding;
use crate::model::sketch::{ObjectId, Sketch};
use crate::numeric::{Vec3, convex_hull};

/// In pixels: what is kept clear round the chain, and the least bar for which its joints are named.
const BORDER: f64 = 56.0;
const NAMED: f64 = 22.0;

/// Each goes by a joint of its own, so that it keeps its shade while others change, unless one that it touches has that.
fn shades(sketch: &Sketch, components: &[Vec<ObjectId>]) -> Vec<usize> {
    let mut is_taken_at = sketch.objects.table([false; Palette::SHADES]);
    let shade_of = |component: &Vec<ObjectId>| {
        let own = sketch.objects.position(component[1]) % Palette::SHADES;
        let mut choices = (own..own + Palette::SHADES).map(|shade| shade % Palette::SHADES);
        let shade = choices.find(|&shade| component.iter().all(|id| !is_taken_at[id][shade])).unwrap_or(own);
        component.iter().for_each(|id| is_taken_at[id][shade] = true);
        shade
    };
    components.iter().map(shade_of).collect()
}

impl Scene {
    fn chain_pen(&self) -> Pen {
        Pen::solid(self.palette.ink, 3.2)
    }

    fn helper_pen(&self) -> Pen {
        Pen::dashed(self.palette.faint, 1.1)
    }

    fn gap(&mut self, [from, to]: [Spot; 2]) {
        let middle = (from + to) / 2.0;
        [from, to].into_iter().for_each(|end| self.arrow([middle, end], Pen::solid(self.palette.over, 1.6)));
    }

    fn joint(&mut self, at: Spot, is_frozen: bool, radius: f64) {
        match is_frozen {
            true => {
                _ = self.fill(
                    Layer::Labels,
                    Self::rectangle(at, Vec3::new(radius, radius, 0.0) * self.magnify),
                    self.palette.ink,
                )
            }
            false => self.disc(Layer::Labels, at, radius, self.palette.paper, Some(Pen::solid(self.palette.ink, 1.5))),
        }
    }

    fn key_to_unfolding(&mut self) {
        let magnify = self.magnify;
        self.magnify = magnify.sqrt();
        let mut at = Vec3::new(24.0 * self.magnify, self.size[1] - 18.0 * self.magnify, 0.0);
        type Sample = fn(&mut Scene, [Spot; 2]);
        let samples: [(&str, Sample); 5] = [
            ("Chain", |scene, ends| _ = scene.line(Layer::Labels, ends, scene.chain_pen())),
            ("Helper", |scene, ends| _ = scene.line(Layer::Labels, ends, scene.helper_pen())),
            ("Gap", |scene, ends| scene.gap(ends)),
            ("Rigid", |scene, ends| {
                _ = scene.line(Layer::Labels, ends, Pen::solid(scene.palette.moving[0].faded(0.25), 12.0))
            }),
            ("Frozen joint", |scene, [from, to]| scene.joint((from + to) / 2.0, true, 3.5)),
        ];
        for (text, sample) in samples {
            let half = Vec3::X * (12.0 * self.magnify);
            sample(self, [at - half, at + half]);
            self.caption(at + half * 1.5, text, 12.0);
            at.x += 2.0 * self.extent(text, 12.0).x + 3.5 * half.x;
        }
        self.magnify = magnify;
    }

    /// The camera backs away as far as it must to keep the whole chain in sight.
    pub fn unfolding(mut self, sketch: &Sketch, unfolding: &Unfolding, frame: usize, camera: &Camera) -> Self {
        let (palette, middle) = (self.palette, Vec3::new(self.size[0], self.size[1], 0.0) / 2.0);
        let offsets =
            Vec::from_iter(unfolding.frames[frame].iter().map(|&place| camera.project(place).flat() - middle));
        let room = |axis: usize| (middle[axis] - BORDER).max(middle[axis] / 2.0);
        let share =
            offsets.iter().flat_map(|offset| [0, 1].map(|axis| room(axis) / offset[axis].abs())).fold(1.0, f64::min);
        let at = |id: ObjectId| middle + offsets[sketch.objects.position(id)] * share;
        let phase = unfolding.phase_at(frame);
        if let Some(phase) = phase.filter(|_| frame + 1 < unfolding.frames.len()) {
            for (component, shade) in phase.components.iter().zip(shades(sketch, &phase.components)) {
                let color = palette.moving[shade];
                self.fill(
                    Layer::Regions,
                    convex_hull(component.iter().map(|&id| at(id)).collect(), |spot| spot),
                    color.faded(0.25),
                );
            }
            phase.helpers.iter().for_each(|ends| _ = self.line(Layer::Lines, ends.map(at), self.helper_pen()));
            let [from, to] = phase.gap.map(at);
            let clear = (to - from).unit() * (5.0 * self.magnify).min((to - from).length() / 3.0);
            self.gap([from + clear, to - clear]);
        }
        if let Some(phase) = phase.filter(|phase| frame + 1 == phase.frames.end) {
            let [from, to] = phase.end.between.map(at);
            self.line(Layer::Halos, [from, to], Pen::solid(palette.glow.faded(0.5), 10.0));
            self.disc(Layer::Halos, at(phase.end.joint), 11.0, palette.glow, None);
        }
        sketch.bars().for_each(|(_, ends)| _ = self.line(Layer::Lines, ends.map(at), self.chain_pen()));
        let lengths = sketch.bars().map(|(_, [a, b])| (at(a) - at(b)).length());
        let usual = lengths.sum::<f64>() / unfolding.chain.joints.len() as f64 / self.magnify;
        for &id in &unfolding.chain.joints {
            self.joint(at(id), phase.is_some_and(|phase| phase.frozen.contains(&id)), (usual / 4.0).min(3.8));
        }
        for &id in unfolding.chain.joints.iter().filter(|_| usual >= NAMED) {
            let extent = self.extent(sketch.name(id), 12.5);
            let outward = Some((at(id) - middle).unit()).filter(|&side| side != Vec3::ZERO).unwrap_or(Vec3::Y);
            let sides = [outward, outward.left(), -outward.left(), -outward];
            let places =
                sides.map(|side| at(id) + Vec3::new(side.x * (extent.x + 9.0), side.y * (extent.y + 9.0), 0.0));
            if let Some(place) = self.find_room(extent, places) {
                self.text(place, sketch.name(id), 12.5, palette.ink);
            }
        }
        self.key_to_unfolding();
        self
    }
}
