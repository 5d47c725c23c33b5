//! What the panels want shown on the canvas in this frame.

use crate::algebra::Vec3;
use crate::geometry::{Axis, Pose};
use crate::scene::{Camera, Layer, Pen, Rank, Scene, Spot};
use crate::sketch::{Constraint, ConstraintId, Gauge, Item, ObjectId, PointsOn, Quantity, Sketch, short};
use crate::structural::FlowStep;
use rustc_hash::FxHashSet;

#[derive(Default)]
pub struct Overlay {
    pub lit: FxHashSet<Item>,
    /// Everything else is veiled.
    pub only: Option<FxHashSet<Item>>,
    /// Shown in place of the drawing.
    pub poses: Option<Vec<Pose<f64>>>,
    /// Shown faintly over the drawing.
    pub ghost: Option<Vec<Pose<f64>>>,
    /// Velocities, the fastest of length one.
    pub arrows: Vec<(ObjectId, Vec3)>,
    /// At `poses`.
    pub motor_value: Option<f64>,
    pub forces: Vec<(ConstraintId, f64)>,
    pub proposed: Vec<Constraint>,
    pub flow: Option<FlowStep>,
    /// Bars drawn heavily, such as those of a walk.
    pub walked: Vec<ConstraintId>,
}

/// The objects, and the constraints among them.
pub fn with_inner_constraints(sketch: &Sketch, objects: &[ObjectId]) -> FxHashSet<Item> {
    let mut items: FxHashSet<Item> = objects.iter().map(|&id| Item::Object(id)).collect();
    let is_inner = |(_, constraint): &(ConstraintId, &Constraint)| {
        !matches!(constraint, Constraint::On(_))
            && constraint.objects().iter().all(|&id| items.contains(&Item::Object(id)))
    };
    let inner: Vec<Item> = sketch.constraints.with_ids().filter(is_inner).map(|(id, _)| Item::Constraint(id)).collect();
    items.extend(inner);
    items
}

impl Overlay {
    pub fn light_objects(&mut self, sketch: &Sketch, objects: &[ObjectId]) {
        self.lit.extend(with_inner_constraints(sketch, objects));
    }

    pub fn light_constraints(&mut self, ids: &[ConstraintId]) {
        self.lit.extend(ids.iter().map(|&id| Item::Constraint(id)));
    }

    pub fn draw(&self, scene: &mut Scene, base: &Scene, sketch: &Sketch, points_on: &PointsOn, camera: &Camera) {
        let palette = scene.palette;
        let at = |id: ObjectId| camera.project(sketch.anchor(id));
        let ends = |id: ConstraintId| sketch.as_bar(sketch.constraint(id)).map(|ends| ends.map(at));
        if let Some(only) = &self.only {
            let half = Vec3::new(scene.size[0], scene.size[1], 0.0) / 2.0;
            scene.fill(Layer::Regions, Scene::rectangle(half, half), palette.paper.faded(0.86));
            for target in base.targets.iter().filter(|target| target.rank == Rank::Curve && only.contains(&target.item))
            {
                scene.line(Layer::Lines, target.ends, Pen::solid(palette.ink, 2.2));
            }
        }
        if !self.lit.is_empty() {
            scene.halos(base, palette.glow, |item| self.lit.contains(&item));
        }
        if let Some(ghost) = &self.ghost {
            let segments = points_on.values().filter_map(|points| Some([*points.first()?, *points.last()?]));
            for pair in sketch.bars().map(|bar| bar.1).chain(segments) {
                scene.line(
                    Layer::Halos,
                    pair.map(|id| camera.project(ghost[sketch.objects.position(id)].anchor)),
                    Pen::solid(palette.accent.faded(0.55), 1.5),
                );
            }
        }
        scene.arrows(&self.arrows, sketch, camera);
        for (ends, force) in self.forces.iter().filter_map(|&(id, force)| Some((ends(id)?, force))) {
            let color = if force > 0.0 { palette.over } else { palette.under };
            scene.line(Layer::Lines, ends, Pen::solid(color, 1.5 + 6.0 * force.abs()));
            if self.forces.len() <= 40 {
                scene.plate((ends[0] + ends[1]) / 2.0, &format!("{force:+.2}").replace('-', "−"), 11.5, color);
            }
        }
        for ends in self.walked.iter().filter_map(|&id| ends(id)) {
            scene.line(Layer::Lines, ends, Pen::solid(palette.accent, 4.5));
        }
        for constraint in &self.proposed {
            draw_proposal(scene, sketch, constraint, camera, self.proposed.len() <= 40);
        }
        if let Some(step) = &self.flow {
            draw_flow(scene, sketch, step, camera);
        }
    }
}

fn draw_proposal(scene: &mut Scene, sketch: &Sketch, constraint: &Constraint, camera: &Camera, has_room: bool) {
    let accent = scene.palette.accent;
    let Some(Gauge { quantity, subject, measure }) = constraint.gauge() else {
        let place = camera.project(sketch.anchor(constraint.objects()[0])) + Vec3::new(16.0, -16.0, 0.0);
        return scene.badge(place, constraint.kind(), accent);
    };
    // A gap along an axis is shown along it, up to the second place.
    let along_axis = |[from, to]: [Vec3; 2]| match constraint.axis().map(Axis::direction) {
        Some(axis) => [to - axis * (to - from).dot(axis), to],
        None => [from, to],
    };
    let ends = sketch.measured_ends(subject).map(along_axis);
    let place = camera.project(ends.and_then(Vec3::mean).unwrap_or_else(|| sketch.label_origin(subject)))
        + if quantity == Quantity::Angle { Vec3::Y * 20.0 } else { Vec3::ZERO };
    if let Some(ends) = ends {
        scene.line(Layer::Lines, ends.map(|end| camera.project(end)), Pen::dashed(accent, 2.6));
    }
    if has_room {
        scene.plate(place, &format!("{}{}{}", subject.sign(), short(measure.value), quantity.suffix()), 12.0, accent);
    }
}

/// Free pebbles sit in an arc on the inner side of their object, and a spent one on the bar it pays for, near its payer.
fn draw_flow(scene: &mut Scene, sketch: &Sketch, step: &FlowStep, camera: &Camera) {
    let palette = scene.palette;
    let magnify = scene.magnify;
    let at = |id: ObjectId| -> Option<Spot> { (id != ObjectId::GROUND).then(|| camera.project(sketch.anchor(id))) };
    let (low, high) = Vec3::bounds(sketch.object_ids().filter_map(at)).unwrap_or_default();
    let middle = (low + high) / 2.0;
    for (center, free) in step.pebbles.iter().filter_map(|&(id, free)| Some((at(id)?, free))) {
        let inward = Some((middle - center).flat().unit()).filter(|&side| side != Vec3::ZERO).unwrap_or(Vec3::Y);
        for pebble in 0..free {
            let side = inward.rotated(Vec3::Z, 0.72 * (f64::from(pebble) - f64::from(free - 1) / 2.0));
            scene.disc(
                Layer::Labels,
                center + side * (17.0 * magnify),
                5.0,
                palette.glow,
                Some(Pen::solid(palette.ink, 1.0)),
            );
        }
    }
    for &(id, payer) in &step.payers {
        if let Some([a, b]) = sketch
            .constraints
            .get(id)
            .and_then(|constraint| sketch.as_bar(constraint))
            .and_then(|ends| Some([at(payer)?, at(ends[usize::from(ends[0] == payer)])?]))
        {
            scene.disc(Layer::Labels, a + (b - a) * 0.27, 3.6, palette.faint, None);
        }
    }
    for center in step.overloaded.iter().filter_map(|&id| at(id)) {
        scene.disc(Layer::Halos, center, 27.0, palette.accent.faded(0.15), Some(Pen::solid(palette.accent, 1.5)));
    }
    for center in step.reached.iter().filter_map(|&id| at(id)) {
        scene.disc(Layer::Halos, center, 11.0, palette.over.faded(0.35), Some(Pen::solid(palette.over, 2.0)));
    }
}
