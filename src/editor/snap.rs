//! Where a click would land, and the constraints that would come with it.

use super::shapes::{Bow, crossings};
use super::{Hand, SMALL, Tool, WorkPlane};
use crate::algebra::Vec3;
use crate::analysis::Rigidity;
use crate::analysis::advice::{Effect, effect};
use crate::geometry::{Dimension, ObjectKind};
use crate::scene::{Camera, Scene, Spot};
use crate::sketch::{
    Constraint, ConstraintId, ConstraintKind, Datum, Item, Measure, ObjectId, PointsOn, Shape, Sketch,
};
use smallvec::SmallVec;

/// In pixels.
const MAGNET: f64 = 7.0;
/// A line that the screen shows at less than this share of its length is seen end on.
const END_ON: f64 = 0.1;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Snap {
    pub at: Vec3,
    /// The existing point there.
    pub point: Option<ObjectId>,
    /// The origin, or the axis that the point would be on.
    pub datum: Option<Datum>,
    pub on_point: Option<Inferred>,
    /// The bar that the point would slide on.
    pub on_bar: Option<ConstraintId>,
    pub on_segment: Option<Inferred>,
}

/// A constraint whose first operand is yet to be drawn.
#[derive(Clone, Debug, PartialEq)]
pub struct Inferred {
    pub kind: ConstraintKind,
    others: SmallVec<[ObjectId; 2]>,
}

impl Inferred {
    fn new(kind: ConstraintKind, others: &[ObjectId]) -> Self {
        Self { kind, others: others.into() }
    }

    pub fn on(&self, new: ObjectId) -> Option<Constraint> {
        self.kind.on(&[&[new], &self.others[..]].concat(), Measure::driving(0.0))
    }
}

/// The origin or the axis of a 2D sketch that is shown at `spot`, whether or not it is an object yet.
pub fn datum_at(sketch: &Sketch, camera: &Camera, spot: Spot) -> Option<Datum> {
    let is_near = |datum: &Datum| {
        (camera.project(datum.shape().foot(camera.unproject(spot).flat())) - spot).flat().length() < MAGNET
    };
    Datum::ALL.into_iter().find(is_near).filter(|_| sketch.dimension == Dimension::Two)
}

/// All that a snap depends on.
pub struct Snapper<'a> {
    pub sketch: &'a Sketch,
    pub points_on: &'a PointsOn,
    pub rigidity: Option<&'a Rigidity>,
    pub camera: &'a Camera,
    pub plane: WorkPlane,
    pub hand: &'a Hand,
}

impl Snapper<'_> {
    pub fn free(&self, spot: Spot) -> Snap {
        Snap { at: self.plane.hit(self.camera, spot), ..Snap::default() }
    }

    /// To a point, a curve, a direction or the grid, whichever is the first within reach.
    pub fn snap(&self, scene: &Scene, spot: Spot) -> Snap {
        // Bars are for frameworks, which float unless they are pinned.
        let datum = datum_at(self.sketch, self.camera, spot).filter(|_| self.hand.tool != Tool::Bar);
        let origin = || (datum == Some(Datum::Origin)).then(|| Snap { datum, ..Snap::default() });
        if let Some(snap) = self.on_point(scene, spot).or_else(origin).or_else(|| self.on_curve(scene, spot)) {
            return snap;
        }
        let snap = self.aligned(spot).or_else(|| self.on_grid(spot)).unwrap_or_else(|| self.free(spot));
        datum.filter(|_| self.holds_to_curves()).and_then(|axis| self.on_axis(axis, &snap, spot)).unwrap_or(snap)
    }

    /// Whether the click makes a point, which a curve could hold.
    fn holds_to_curves(&self) -> bool {
        match self.hand.tool {
            Tool::Point | Tool::Bar | Tool::Segment | Tool::Rectangle | Tool::TangentArc | Tool::Polygon => true,
            Tool::Circle => self.hand.start.is_none(),
            Tool::Arc | Tool::Slot => self.hand.second.is_none(),
            Tool::Select | Tool::Line | Tool::Plane | Tool::Fillet | Tool::Trim | Tool::Mirror | Tool::Constrain(_) => {
                false
            }
        }
    }

    /// Moves a snap onto an axis. One that is aligned with the last click goes along its ray, if that crosses the axis.
    fn on_axis(&self, axis: Datum, snap: &Snap, spot: Spot) -> Option<Snap> {
        let line = axis.shape();
        let at = match (&snap.on_segment, &self.hand.start) {
            (Some(_), Some(start)) => {
                *crossings(line, Shape::Line { through: start.at, direction: snap.at - start.at }).first()?
            }
            _ => snap.at,
        };
        let at = line.foot(at);
        ((self.camera.project(at) - spot).flat().length() < 2.0 * MAGNET).then(|| Snap {
            at,
            datum: Some(axis),
            ..snap.clone()
        })
    }

    fn is_near(&self, point: Vec3, spot: Spot) -> bool {
        (self.camera.project(point) - spot).flat().length() < MAGNET
    }

    /// The point of the line that is shown nearest to `spot`. There is none on a line seen end on.
    fn along(&self, through: Vec3, direction: Vec3, spot: Spot) -> Option<Vec3> {
        let shown = self.camera.to_screen(direction).flat();
        let share = (spot - self.camera.project(through)).dot(shown) / shown.squared();
        (shown.length() > END_ON * self.camera.scale).then(|| through + direction * share)
    }

    fn is_line_through_last_point(&self, id: ObjectId) -> bool {
        self.sketch.kind(id) == ObjectKind::Line
            && self.hand.last_point().is_some_and(|point| self.points_on[id].contains(&point))
    }

    fn on_point(&self, scene: &Scene, spot: Spot) -> Option<Snap> {
        let is_point = |item| matches!(item, Item::Object(id) if self.sketch.kind(id) == ObjectKind::Point);
        let Item::Object(point) = scene.pick(spot, is_point)?.item else { return None };
        let at = self.sketch.anchor(point);
        let on_segment = self.aligned(self.camera.project(at)).and_then(|snap| snap.on_segment);
        let on_segment = on_segment.filter(|inferred| self.closes_freely(point, inferred));
        Some(Snap { at, point: Some(point), on_segment, ..Snap::default() })
    }

    fn on_grid(&self, spot: Spot) -> Option<Snap> {
        let at = self.plane.grid_point(self.camera, self.free(spot).at);
        self.is_near(at, spot).then(|| Snap { at, ..Snap::default() })
    }

    /// Of a bar or a segment.
    fn ends(&self, item: Item) -> Option<[ObjectId; 2]> {
        match item {
            Item::Constraint(id) => self.sketch.as_bar(self.sketch.constraint(id)),
            Item::Object(id) if self.sketch.kind(id) == ObjectKind::Line => {
                self.sketch.ends(id).or_else(|| self.points_on[id][..].try_into().ok())
            }
            Item::Object(_) => None,
        }
    }

    fn on_curve(&self, scene: &Scene, spot: Spot) -> Option<Snap> {
        if !self.holds_to_curves() {
            return None;
        }
        let axes = Datum::AXES.map(|axis| self.sketch.find_datum(axis));
        let is_usable = |item| match item {
            Item::Object(id) if axes.contains(&Some(id)) => false,
            // A segment along the line that it starts on would only repeat that line.
            Item::Object(id) => self.hand.tool != Tool::Segment || !self.is_line_through_last_point(id),
            Item::Constraint(_) => self.ends(item).is_some(),
        };
        let item = scene.pick(spot, is_usable)?.item;
        let snap = |at, inferred| Some(Snap { at, on_point: Some(inferred), ..Snap::default() });
        if let Some([a, b]) = self.ends(item) {
            let middle = (self.sketch.anchor(a) + self.sketch.anchor(b)) / 2.0;
            if self.is_near(middle, spot) {
                return snap(middle, Inferred::new(ConstraintKind::Midpoint, &[a, b]));
            }
        }
        let host = match item {
            Item::Object(host) => host,
            // A bar that merely ends over another would else be tied to it unasked.
            Item::Constraint(_) if self.hand.tool != Tool::Point => return None,
            Item::Constraint(bar) => {
                let [from, to] = self.ends(item)?.map(|end| self.sketch.anchor(end));
                return Some(Snap {
                    at: self.along(from, (to - from).unit(), spot)?,
                    on_bar: Some(bar),
                    ..Snap::default()
                });
            }
        };
        let at = match self.sketch.shape(host) {
            Shape::Circle { center, radius, .. } => {
                center + (self.camera.unproject(spot) - center).flat().unit() * radius
            }
            Shape::Line { through, direction } => self.along(through, direction.unit(), spot)?,
            Shape::Point { .. } | Shape::Plane { .. } => return None,
        };
        snap(at, Inferred::new(ConstraintKind::On, &[host]))
    }

    /// The directions that a chain can go on in, the most usual first, with what each would say of a segment.
    fn rays(&self) -> Vec<(Vec3, Option<Inferred>)> {
        let level = Some(Inferred::new(ConstraintKind::Horizontal, &[]));
        let upright = Some(Inferred::new(ConstraintKind::Vertical, &[]));
        let square = self.sketch.object_ids().rfind(|&id| self.is_line_through_last_point(id)).map(|before| {
            let [u, w] = self.plane.axes(self.camera);
            let direction = u.cross(w).cross(self.sketch.shape(before).axis()).unit();
            (direction, Some(Inferred::new(ConstraintKind::Perpendicular, &[before])))
        });
        let lead = self.hand.last_point().and_then(|end| Bow::lead_in(self.sketch, self.points_on, end));
        let tangent = lead
            .filter(|&(before, _)| self.sketch.kind(before).is_circle())
            .map(|(arc, onward)| (onward, Some(Inferred::new(ConstraintKind::Tangent, &[arc]))));
        let rays = match self.sketch.dimension {
            Dimension::Two => [tangent, Some((Vec3::X, level)), Some((Vec3::Y, upright)), square],
            Dimension::Three => [Some((Vec3::Z, upright)), square, Some((Vec3::X, None)), Some((Vec3::Y, None))],
        };
        rays.into_iter().flatten().collect()
    }

    /// Along an axis from the chain's last point, or square to the segment before.
    fn aligned(&self, spot: Spot) -> Option<Snap> {
        let start = self.hand.start.as_ref()?.at;
        if matches!(self.hand.tool, Tool::Line | Tool::Rectangle | Tool::Circle)
            || self.hand.second.is_some()
            || self.is_near(start, spot)
        {
            return None;
        }
        self.rays().into_iter().find_map(|(direction, inferred)| {
            let at = self.along(start, direction, spot).filter(|&at| self.is_near(at, spot))?;
            let step = self.camera.grid_step();
            let whole = start + direction * (((at - start).dot(direction) / step).round() * step);
            let at = if self.is_near(whole, spot) { whole } else { at };
            Some(Snap {
                at,
                on_segment: inferred.filter(|inferred| {
                    self.hand.tool == Tool::Segment || self.hand.tool == Tool::Slot && inferred.others.is_empty()
                }),
                ..Snap::default()
            })
        })
    }

    /// A constraint on a new point cannot be redundant, but one on a segment between old points can.
    fn closes_freely(&self, end: ObjectId, inferred: &Inferred) -> bool {
        let (Some(rigidity), Some(start)) = (self.rigidity, self.hand.last_point()) else { return false };
        if self.sketch.objects.len() > SMALL || start == end {
            return false;
        }
        let mut trial = self.sketch.clone();
        let constraint = inferred.on(trial.join([start, end]));
        matches!(effect(&trial, rigidity, constraint.as_slice()), Effect::Removes(_))
    }
}
