//! Where a click would land, and the constraints that would come with it.

use super::{Editor, Tool, WorkPlane};
use crate::algebra::Vec3;
use crate::analysis::advice::{Effect, forecast};
use crate::geometry::{Dimension, ObjectKind};
use crate::scene::{Scene, Spot};
use crate::sketch::{Constraint, Item, ObjectId, Shape};

/// In pixels.
const MAGNET: f64 = 7.0;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Snap {
    pub at: Vec3,
    /// The existing point there.
    pub point: Option<ObjectId>,
    /// For the new point, which will take the next free id.
    pub on_point: Option<Constraint>,
    /// For the new segment's line, whose id is filled in when it exists.
    pub on_segment: Option<Constraint>,
}

impl Editor {
    /// The work plane passes through a chain's last point.
    pub fn active_plane(&self) -> WorkPlane {
        WorkPlane { through: self.start.as_ref().map_or(self.work_plane.through, |start| start.at), ..self.work_plane }
    }

    pub fn snap(&self, scene: &Scene, spot: Spot, is_suspended: bool) -> Snap {
        let (sketch, plane) = (self.sketch(), self.active_plane());
        let free = Snap { at: plane.hit(&self.camera, spot), ..Snap::default() };
        if is_suspended {
            return free;
        }
        let is_point = |item| matches!(item, Item::Object(id) if sketch.kind(id) == ObjectKind::Point);
        if let Some(Item::Object(point)) = scene.pick(spot, is_point).map(|target| target.item) {
            let at = sketch.anchor(point);
            let on_segment = self.aligned(self.camera.project(at)).and_then(|snap| snap.on_segment);
            return Snap {
                at,
                point: Some(point),
                on_point: None,
                on_segment: on_segment.filter(|inferred| self.closes_freely(point, *inferred)),
            };
        }
        let on_grid = plane.grid_point(&self.camera, free.at);
        let on_grid = self.is_near(on_grid, spot).then(|| Snap { at: on_grid, ..Snap::default() });
        self.on_curve(scene, spot).or_else(|| self.aligned(spot)).or(on_grid).unwrap_or(free)
    }

    fn is_near(&self, point: Vec3, spot: Spot) -> bool {
        (self.camera.project(point) - spot).flat().length() < MAGNET
    }

    /// The point of the line that is shown nearest to `spot`. There is none on a line seen end on.
    fn along(&self, through: Vec3, direction: Vec3, spot: Spot) -> Option<Vec3> {
        let shown = self.camera.to_screen(direction).flat();
        let share = (spot - self.camera.project(through)).dot(shown) / shown.squared();
        (shown.length() > 0.1 * self.camera.scale).then(|| through + direction * share)
    }

    fn on_curve(&self, scene: &Scene, spot: Spot) -> Option<Snap> {
        let (sketch, new) = (self.sketch(), self.sketch().objects.next_id());
        let previous = self.start.as_ref().and_then(|start| start.point);
        let ends = |item| match item {
            Item::Constraint(id) => sketch.as_bar(sketch.constraint(id)),
            Item::Object(id) => {
                self.styling.points_on[id][..].try_into().ok().filter(|_| sketch.kind(id) == ObjectKind::Line)
            }
        };
        // A segment along the line that it starts on would only repeat that line.
        let is_usable = |item| match item {
            Item::Object(id) => {
                self.tool != Tool::Segment
                    || sketch.kind(id) != ObjectKind::Line
                    || previous.is_none_or(|p| !self.styling.points_on[id].contains(&p))
            }
            Item::Constraint(_) => ends(item).is_some(),
        };
        let item =
            scene.pick(spot, is_usable).filter(|_| matches!(self.tool, Tool::Point | Tool::Bar | Tool::Segment))?.item;
        let middle =
            ends(item).map(|[a, b]| ((sketch.anchor(a) + sketch.anchor(b)) / 2.0, Constraint::Midpoint([new, a, b])));
        let (at, constraint) = match (middle.filter(|middle| self.is_near(middle.0, spot)), item) {
            (Some(middle), _) => middle,
            (None, Item::Constraint(_)) => return None,
            (None, Item::Object(host)) => match sketch.shape(host) {
                Shape::Circle { center, radius } => (
                    center + (self.camera.unproject(spot) - center).flat().unit() * radius,
                    Constraint::On([new, host]),
                ),
                shape @ Shape::Line { through, .. } => {
                    (self.along(through, shape.axis(), spot)?, Constraint::On([new, host]))
                }
                _ => return None,
            },
        };
        Some(Snap { at, on_point: Some(constraint), ..Snap::default() })
    }

    /// Along an axis from the chain's last point, or square to the segment before.
    fn aligned(&self, spot: Spot) -> Option<Snap> {
        let start = self
            .start
            .as_ref()
            .filter(|start| matches!(self.tool, Tool::Bar | Tool::Segment) && !self.is_near(start.at, spot))?;
        let (sketch, line) = (self.sketch(), ObjectId::GROUND);
        let (level, upright) = (Some(Constraint::Horizontal(line)), Some(Constraint::Vertical(line)));
        let mut rays = match sketch.dimension {
            Dimension::Two => vec![(Vec3::X, level), (Vec3::Y, upright)],
            Dimension::Three => vec![(Vec3::Z, upright), (Vec3::X, None), (Vec3::Y, None)],
        };
        let holds_start = |&id: &ObjectId| {
            sketch.kind(id) == ObjectKind::Line && start.point.is_some_and(|p| self.styling.points_on[id].contains(&p))
        };
        if let Some(before) = sketch.object_ids().rfind(holds_start) {
            let [u, w] = self.active_plane().axes(&self.camera);
            let square =
                (u.cross(w).cross(sketch.shape(before).axis()).unit(), Some(Constraint::Perpendicular([line, before])));
            rays.insert(if sketch.dimension == Dimension::Two { 2 } else { 1 }, square);
        }
        rays.into_iter().find_map(|(direction, inferred)| {
            let at = self.along(start.at, direction, spot).filter(|&at| self.is_near(at, spot))?;
            let step = self.camera.grid_step();
            let whole = start.at + direction * (((at - start.at).dot(direction) / step).round() * step);
            let at = if self.is_near(whole, spot) { whole } else { at };
            Some(Snap { at, on_segment: inferred.filter(|_| self.tool == Tool::Segment), ..Snap::default() })
        })
    }

    /// A constraint on a new point cannot be redundant, but one on a segment between old points can.
    fn closes_freely(&self, end: ObjectId, mut inferred: Constraint) -> bool {
        let (Some(analysis), Some(start)) = (&self.analysis, self.start.as_ref().and_then(|start| start.point)) else {
            return false;
        };
        self.sketch().objects.len() <= super::SMALL && start != end && {
            let mut trial = self.sketch().clone();
            inferred.objects_mut()[0] = trial.add_segment([start, end]);
            matches!(forecast(&trial, &analysis.rigidity, &[inferred]), Effect::Removes(_))
        }
    }
}
