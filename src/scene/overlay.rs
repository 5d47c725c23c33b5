//! What is shown over a drawing: what a panel points at, a proposal, or a step of an algorithm.

use super::board;
use super::inferred::Inferred;
use super::{Camera, Layer, Mark, Pen, Rank, Scene};
use crate::engine::analysis::proposal::Change;
use crate::engine::analysis::repair::InferenceKind;
use crate::engine::pointed::Unfolding;
use crate::engine::structural::game::Board;
use crate::model::geometry::{Axis, Pose};
use crate::model::sketch::{Constraint, ConstraintId, Gauge, Item, ObjectId, PointsOn, Sketch, Subject, short};
use crate::numeric::Vec3;
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// In pixels.
const BAND: f64 = 15.0;
/// More in one view would hide the drawing. Zooming in shows them.
const MOST_BADGES: usize = 150;

#[derive(Default)]
pub struct Overlay {
    pub lit: FxHashSet<Item>,
    /// Everything else is veiled.
    pub only: Option<FxHashSet<Item>>,
    /// Shown faintly over the drawing.
    pub ghost: Option<Vec<Pose<f64>>>,
    /// Velocities, the fastest of length one.
    pub arrows: Vec<(ObjectId, Vec3)>,
    pub forces: Vec<(ConstraintId, f64)>,
    pub proposed: Option<Arc<Change>>,
    /// With the one kind that is to be shown, if not all.
    pub inferred: Option<(Arc<Inferred>, Option<InferenceKind>)>,
    pub board: Option<Board>,
    /// Sets of objects, each painted in a colour of its own along the bars that are not veiled.
    pub bands: Vec<Vec<ObjectId>>,
    /// A ring and a few letters at each of these objects.
    pub tags: Vec<(ObjectId, String)>,
    /// Bars drawn heavily, such as those of a walk.
    pub walked: Vec<ConstraintId>,
    /// With the index of a frame. It is shown in place of the drawing.
    pub unfolding: Option<(Arc<Unfolding>, usize)>,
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
            veil(scene, base, sketch, only);
        }
        if !self.lit.is_empty() {
            scene.halos(base, palette.glow, |item| self.lit.contains(&item));
        }
        if let Some(poses) = &self.ghost {
            scene.ghost(sketch, poses, points_on, camera);
        }
        scene.arrows(&self.arrows, sketch, camera);
        for (ends, force) in self.forces.iter().filter_map(|&(id, force)| Some((ends(id)?, force))) {
            let color = if force > 0.0 { palette.over } else { palette.under };
            scene.line(Layer::Lines, ends, Pen::solid(color, 1.5 + 6.0 * force.abs()));
            if self.forces.len() <= 40 {
                let text = if force.abs() < 0.005 { "tiny".into() } else { format!("{force:+.2}").replace('-', "−") };
                scene.plate((ends[0] + ends[1]) / 2.0, &text, 11.5, color);
            }
        }
        for ends in self.walked.iter().filter_map(|&id| ends(id)) {
            scene.line(Layer::Lines, ends, Pen::solid(palette.accent, 4.5));
        }
        if let Some(Change { sketch, added, .. }) = self.proposed.as_deref() {
            added.iter().for_each(|constraint| draw_proposal(scene, sketch, constraint, camera, added.len() <= 40));
        }
        if let Some((inferred, only)) = &self.inferred {
            let Inferred { sketch, inference } = &**inferred;
            let chosen = inference
                .added
                .iter()
                .filter(|&&(kind, _)| only.is_none_or(|only| only == kind))
                .map(|&(_, id)| sketch.constraint(id));
            let in_view = Vec::from_iter(
                chosen.filter(|constraint| scene.shows(camera.project(seat(sketch, constraint)))).take(MOST_BADGES + 1),
            );
            in_view
                .iter()
                .filter(|_| in_view.len() <= MOST_BADGES)
                .for_each(|constraint| draw_proposal(scene, sketch, constraint, camera, false));
            inferred.draw_flaws(scene, camera);
        }
        self.draw_bands(scene, sketch, camera);
        for (id, text) in self.tags.iter().filter(|(id, _)| *id != ObjectId::GROUND) {
            scene.disc(Layer::Halos, at(*id), 12.0, palette.accent.faded(0.2), Some(Pen::solid(palette.accent, 2.0)));
            // A name stands on the outer side.
            let inward = (camera.project(camera.center) - at(*id)).flat().unit();
            scene.plate(at(*id) + inward * (32.0 * scene.magnify), text, 13.0, palette.accent);
        }
        if let Some(shown) = &self.board {
            board::draw(scene, sketch, shown, camera);
        }
    }

    /// The layers of a drawing and of what is over it, from back to front.
    pub fn stack<'a>(&self, base: &'a Scene, over: &'a Scene) -> impl Iterator<Item = &'a [Mark]> + use<'a> {
        let mut order =
            vec![(base, Layer::Regions), (base, Layer::Halos), (over, Layer::Regions), (over, Layer::Halos)];
        // A veil is among the overlay's regions, and has to cover the lines.
        order.insert(if self.only.is_some() { 2 } else { 4 }, (base, Layer::Lines));
        order.extend([(over, Layer::Lines), (base, Layer::Points), (base, Layer::Labels), (over, Layer::Labels)]);
        order.into_iter().map(|(scene, layer)| &scene.layers[layer as usize][..])
    }

    fn draw_bands(&self, scene: &mut Scene, sketch: &Sketch, camera: &Camera) {
        let palette = scene.palette;
        let at = |id: ObjectId| camera.project(sketch.anchor(id));
        let is_shown = |bar| self.only.as_ref().is_none_or(|only| only.contains(&Item::Constraint(bar)));
        let tints = [palette.well, palette.under, palette.traces[0], palette.moving[2], palette.traces[2]];
        for (set, tint) in self.bands.iter().zip(tints.iter().cycle()) {
            // It is opaque, so that it is no darker where two bars meet.
            let tint = tint.mixed_into(palette.paper, 0.3);
            let holds = |id: &ObjectId| set.binary_search(id).is_ok();
            for (_, ends) in sketch.bars().filter(|(bar, ends)| is_shown(*bar) && ends.iter().all(holds)) {
                scene.line(Layer::Regions, ends.map(at), Pen::solid(tint, BAND));
            }
            for &id in set.iter().filter(|&&id| id != ObjectId::GROUND && !sketch.kind(id).has_axis()) {
                scene.disc(Layer::Regions, at(id), BAND * 0.7, tint, None);
            }
        }
    }
}

/// The colours would give away what the steps are about to find. Only curves are drawn again, so planes and dimensions
/// have to show through.
fn veil(scene: &mut Scene, base: &Scene, sketch: &Sketch, only: &FxHashSet<Item>) {
    let palette = scene.palette;
    let half = Vec3::new(scene.size[0], scene.size[1], 0.0) / 2.0;
    let opacity = if sketch.bars().count() == sketch.constraints.len() { 1.0 } else { 0.86 };
    scene.fill(Layer::Regions, Scene::rectangle(half, half), palette.paper.faded(opacity));
    for target in base.targets.iter().filter(|target| target.rank == Rank::Curve) {
        if only.contains(&target.item) {
            scene.line(Layer::Lines, target.ends, Pen::solid(palette.ink, 2.2));
        } else {
            scene.line(Layer::Regions, target.ends, Pen::solid(palette.faint.mixed_into(palette.paper, 0.4), 1.4));
        }
    }
}

/// Where the badge of a proposed constraint belongs.
fn seat(sketch: &Sketch, constraint: &Constraint) -> Vec3 {
    match *constraint {
        Constraint::Tangent(pair) => sketch.rim_gap(pair)[0],
        Constraint::EqualLength([.., from, to]) => (sketch.anchor(from) + sketch.anchor(to)) / 2.0,
        Constraint::EqualRadius([_, circle]) => sketch.anchor(circle) + sketch.sweep(circle).at(0.5),
        _ => sketch.anchor(constraint.objects()[constraint.objects().len().min(2) - 1]),
    }
}

fn draw_proposal(scene: &mut Scene, sketch: &Sketch, constraint: &Constraint, camera: &Camera, has_room: bool) {
    let accent = scene.palette.accent;
    let Some(gauge @ Gauge { quantity, subject, .. }) = constraint.gauge() else {
        let around = [[1.0, -1.0], [-1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]]
            .map(|[x, y]| camera.project(seat(sketch, constraint)) + Vec3::new(x, y, 0.0) * 14.0);
        let place = scene.find_room(Vec3::new(8.0, 8.0, 0.0), around).unwrap_or(around[0]);
        return scene.badge(place, constraint.kind(), accent);
    };
    // A gap along an axis is shown along it, up to the second place.
    let along_axis = |[from, to]: [Vec3; 2]| match constraint.axis().map(Axis::direction) {
        Some(axis) => [to - axis * (to - from).dot(axis), to],
        None => [from, to],
    };
    let ends = sketch.measured_ends(subject).map(along_axis);
    let place = match subject {
        Subject::Radius(circle) | Subject::Diameter(circle) => {
            camera.project(sketch.anchor(circle) + sketch.sweep(circle).at(0.3))
        }
        Subject::Angle(_) => camera.project(sketch.label_origin(subject)) + Vec3::Y * 20.0,
        _ => camera.project(ends.and_then(Vec3::mean).unwrap_or_else(|| sketch.label_origin(subject))),
    };
    if let Some(ends) = ends {
        scene.line(Layer::Lines, ends.map(|end| camera.project(end)), Pen::dashed(accent, 2.6));
    }
    if has_room {
        let text = format!("{}{}{}", subject.sign(), short(sketch.label_value(gauge)), quantity.suffix());
        scene.plate(place, &text, 12.0, accent);
    }
}
