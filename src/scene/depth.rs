//! What makes a sketch in space readable: shaded faces, dimmed hidden lines, folds, piercings and drop lines.

use super::occlusion::{Occluder, Occluders};
use super::{Artist, Color, Layer, Mark, Pen, ROOMY, Spot, Tint};
use crate::model::geometry::{Dimension, ObjectKind};
use crate::model::sketch::{Constraint, ObjectId};
use crate::numeric::Vec3;

/// Each plane cuts every other, so with more than this in view they hide nothing, and have no folds.
const MOST_PLANES: usize = 32;
/// With more faces than this, the bodies have only their flat colour.
const MOST_FACES: usize = 240;
const MOST_DROP_LINES: usize = 24;
/// Towards the light, on the screen: it is above the viewer's left shoulder.
const LIGHT: Spot = Vec3::new(-0.45, -0.66, 0.6);
/// The opacity of a plane's face in full light and in full shade. A body has its flat colour already.
const PLANE_OPACITY: [f64; 2] = [0.13, 0.42];
const BODY_OPACITY: [f64; 2] = [0.0, 0.34];
/// What is left of a hidden line's colour, and of its width.
const HIDDEN: f64 = 0.36;
const HIDDEN_WIDTH: f64 = 0.7;
/// In pixels: an arm of the cross where something meets a plane, and the radius of a shadow.
const CROSS: f64 = 6.0;
const SHADOW: f64 = 6.0;

/// What an occluder shows.
#[derive(Clone, Copy)]
pub(super) enum Surface {
    Plane(ObjectId),
    Body(Tint),
}

impl Artist<'_> {
    /// Fills in the occluders, and what each shows. The planes come first, so that a body that stands on one is in front.
    pub(super) fn find_surfaces(&mut self) {
        let window = self.scene.window();
        let planes =
            self.patches.0.iter().filter(|&&(plane, _)| self.is_drawn(plane) && !self.sketch.is_construction(plane));
        let planes = planes
            .filter_map(|&(plane, _)| Some((Occluder::new(&self.corners(plane), &window)?, Surface::Plane(plane))));
        let mut found = Vec::from_iter(planes.take(MOST_PLANES + 1));
        if found.len() > MOST_PLANES {
            found.clear();
        }
        let bodies = self.styling.regions.iter().filter(|_| self.sketch.dimension == Dimension::Three);
        let faces = bodies.flat_map(|body| body.faces.iter().map(|face| (face, Surface::Body(body.tint))));
        let faces = faces.filter_map(|(face, surface)| {
            Some((Occluder::new(&Vec::from_iter(face.iter().map(|id| self.spots[id])), &window)?, surface))
        });
        let faces = Vec::from_iter(faces.take(MOST_FACES + 1));
        if faces.len() <= MOST_FACES {
            found.extend(faces);
        }
        let (occluders, surfaces) = found.into_iter().unzip();
        (self.occluders, self.surfaces) = (Occluders(occluders), surfaces);
    }

    /// A plane that the ground holds has a plain rim, and the green face of a rigid cluster.
    pub(super) fn face_tint(&self, plane: ObjectId) -> Tint {
        let tint = self.tint(plane);
        if tint == Tint::Plain && self.styling.is_anchored { Tint::Well } else { tint }
    }

    /// Colours what can be seen of each face, by how it is turned to the light.
    pub(super) fn shading(&mut self) {
        let palette = self.scene.palette;
        for (index, (occluder, &surface)) in self.occluders.0.iter().zip(&self.surfaces).enumerate() {
            let (tint, [least, most]) = match surface {
                Surface::Plane(plane) => (self.face_tint(plane), PLANE_OPACITY),
                Surface::Body(tint) => (tint, BODY_OPACITY),
            };
            let shade = ((0.95 - occluder.normal.dot(LIGHT)) / 1.25).clamp(0.0, 1.0);
            // On dark paper, more colour is more light.
            let share = if palette.paper.0 < palette.ink.0 { 1.0 - shade } else { shade };
            let opacity = (least + (most - least) * share) * self.styling.strength();
            let color = palette.of(tint).mixed_into(palette.ink, 0.92).faded(opacity);
            let pieces = self.occluders.visible(index);
            if !pieces.is_empty() {
                self.scene.push(Layer::Regions, Mark::Area { rings: pieces.clone(), pieces, color });
            }
        }
    }

    /// A line that is dimmed where it is hidden. Gives the part that is on the screen.
    pub(super) fn line_in_space(&mut self, ends: [Spot; 2], pen: Pen) -> Option<[Spot; 2]> {
        if self.occluders.0.is_empty() {
            return self.scene.line(Layer::Lines, ends, pen);
        }
        let shown = super::clip::segment(ends, &self.scene.window())?;
        let dimmed =
            Pen { color: pen.color.faded(HIDDEN), width: (pen.width * HIDDEN_WIDTH).max(pen.width.min(1.0)), ..pen };
        for (piece, is_hidden) in self.occluders.split(shown) {
            self.scene.line(Layer::Lines, piece, if is_hidden { dimmed } else { pen });
        }
        Some(shown)
    }

    /// Those that hide what is behind them, each with its index among the occluders.
    pub(super) fn opaque_planes(&self) -> Vec<(usize, ObjectId)> {
        let plane = |(index, &surface)| if let Surface::Plane(plane) = surface { Some((index, plane)) } else { None };
        self.surfaces.iter().enumerate().map_while(plane).collect()
    }

    /// The lines in which the planes meet.
    pub(super) fn folds(&mut self) {
        let patches =
            Vec::from_iter(self.opaque_planes().into_iter().filter_map(|(_, id)| self.patches.get(id).copied()));
        let pen = Pen::solid(self.scene.palette.ink.faded(0.6), 1.1);
        for (index, patch) in patches.iter().enumerate() {
            for fold in patches[..index].iter().filter_map(|other| patch.fold(other)) {
                self.line_in_space(fold.map(|end| self.camera.project(end)), pen);
            }
        }
    }

    /// A cross that lies in the plane, where something meets it.
    pub(super) fn cross_on(&mut self, plane: ObjectId, place: Vec3, color: Color) {
        let Some([u, w]) = self.patches.get(plane).map(|patch| patch.sides) else { return };
        let reach = CROSS * self.scene.magnify / self.camera.scale;
        for arm in [u + w, u - w] {
            let ends = [-reach, reach].map(|side| self.camera.project(place + arm.unit() * side));
            self.line_in_space(ends, Pen::solid(color, 1.7));
        }
    }

    /// Marks where a line passes through the planes.
    pub(super) fn piercings(&mut self, ends: [Spot; 2], color: Color) {
        for (index, plane) in if self.room >= ROOMY { self.opaque_planes() } else { Vec::new() } {
            if let Some(spot) = self.occluders.0[index].crossing(ends) {
                self.cross_on(plane, self.camera.unproject(spot), color);
            }
        }
    }

    /// The points that are part of no body, and that no plane shows the place of.
    fn loose_points(&self) -> Vec<ObjectId> {
        let (sketch, styling) = (self.sketch, self.styling);
        let mut is_placed = sketch.objects.table(false);
        let bodies = styling.regions.iter().filter(|region| !region.is_open);
        bodies.flat_map(|body| &body.objects).for_each(|id| is_placed[id] = true);
        for constraint in sketch.constraints.iter() {
            if let Constraint::On(pair) | Constraint::Distance(pair, _) = *constraint
                && pair.iter().any(|&id| sketch.kind(id) == ObjectKind::Plane)
            {
                pair.iter().for_each(|id| is_placed[id] = true);
            }
        }
        let is_loose =
            |&id: &ObjectId| sketch.kind(id) == ObjectKind::Point && !is_placed[id] && self.scene.shows(self.spots[id]);
        sketch.object_ids().filter(is_loose).take(MOST_DROP_LINES + 1).collect()
    }

    pub(super) fn drop_lines(&mut self) {
        let is_wanted = self.sketch.dimension == Dimension::Three && self.room >= ROOMY;
        let points = if is_wanted { self.loose_points() } else { Vec::new() };
        for &point in points.iter().filter(|_| points.len() <= MOST_DROP_LINES) {
            self.scene.drop_line(self.camera, self.sketch.anchor(point));
        }
    }
}

impl super::Scene {
    /// From a place to its shadow on the floor, which is z = 0.
    pub fn drop_line(&mut self, camera: &super::Camera, place: Vec3) {
        let (color, radius) = (self.palette.faint, SHADOW * self.magnify / camera.scale);
        let Some(ends) = camera.project_line([place, place.flat()]).filter(|_| place.z.abs() > radius / 2.0) else {
            return;
        };
        self.line(Layer::Halos, ends, Pen::solid(color.faded(0.5), 0.9));
        let rim = (0..16).map(|step| {
            place.flat() + Vec3::X.rotated(Vec3::Z, f64::from(step) * std::f64::consts::FRAC_PI_8) * radius
        });
        self.fill(Layer::Halos, rim.map(|corner| camera.project(corner)).collect(), color.faded(0.4));
    }
}
