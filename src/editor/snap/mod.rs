//! Where a click would land, and the constraints that would come with it.
//!
//! What is inferred uses only the freedoms of what is new, so it cannot be redundant. The one exception, a segment
//! between two old points, is put to the witness.

mod tangents;
mod tracks;

use super::shapes::ellipse_frame;
use super::{Field, Hand, Modification, SMALL, Tool, WorkPlane, figures};
use crate::api::watched;
use crate::engine::analysis::Rigidity;
use crate::engine::analysis::advice::{Effect, effect};
use crate::model::geometry::{Dimension, ObjectKind};
use crate::model::sketch::{
    Constraint, ConstraintId, ConstraintKind, Datum, Item, Measure, ObjectId, PointsOn, Sketch, on_ellipse,
};
use crate::numeric::Vec3;
use crate::scene::{Camera, Rank, Scene, Spot};
use smallvec::{SmallVec, smallvec};

/// In pixels.
pub const MAGNET: f64 = 7.0;
/// In pixels: what rounding leaves between a curve and a crossing with it.
const ON_THE_CURVE: f64 = 1e-6;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Snap {
    pub at: Vec3,
    /// The existing point there.
    pub point: Option<ObjectId>,
    /// The origin, or the axis that the point would be on.
    pub datum: Option<Datum>,
    pub on_point: SmallVec<[Inferred; 2]>,
    /// The bar that the point would slide on.
    pub on_bar: Option<ConstraintId>,
    /// For the segment, the arc or the circle that the click ends.
    pub on_curve: Option<Inferred>,
    /// Where a segment starts instead, if it is to touch a circle there too.
    pub start: Option<Box<Self>>,
    /// Lines that show what it goes by.
    pub guides: Vec<[Vec3; 2]>,
    /// The values that put it there.
    pub typed: Vec<(Field, String)>,
}

/// A constraint whose first operand is yet to be drawn.
#[derive(Clone, Debug, PartialEq)]
pub struct Inferred {
    pub kind: ConstraintKind,
    pub others: SmallVec<[ObjectId; 2]>,
}

impl Inferred {
    pub(super) fn new(kind: ConstraintKind, others: &[ObjectId]) -> Self {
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

    /// To a place, a tangency, lines and curves, or the grid, whichever is the first within reach.
    pub fn snap(&self, scene: &Scene, spot: Spot) -> Snap {
        if self.hand.tool == Tool::Modify(Modification::Offset) {
            return self.free(spot);
        }
        let under = self.geometry_at(scene, spot);
        let snap = self
            .on_first_pole(spot)
            .or_else(|| self.on_place(&under, spot))
            .or_else(|| self.centre_of_rim(&under))
            .or_else(|| self.touching(&under, spot))
            .or_else(|| self.on_tracks(&under, spot))
            .or_else(|| self.on_grid(spot))
            .unwrap_or_else(|| self.free(spot));
        self.kept_to_its_curve(snap)
    }

    /// It is no point yet.
    fn on_first_pole(&self, spot: Spot) -> Option<Snap> {
        let first = self.hand.start().filter(|_| self.hand.tool == Tool::Spline && self.hand.clicks.len() > 2)?;
        self.is_near(first.at, spot).then(|| first.clone())
    }

    /// A pattern goes round the circle that is clicked.
    fn centre_of_rim(&self, under: &[Item]) -> Option<Snap> {
        (self.hand.tool == Tool::Modify(Modification::CircularPattern)).then_some(())?;
        let circle = *self.objects_among(under, ObjectKind::is_circle).first()?;
        let at = self.sketch.anchor(circle);
        let point = self.sketch.centre_points().find(|&(_, own)| own == circle).map(|(point, _)| point);
        Some(Snap {
            at,
            point,
            on_point: smallvec![Inferred::new(ConstraintKind::Concentric, &[circle])],
            ..Snap::default()
        })
    }

    /// The end of an arc whose circle or ellipse is settled lies on that, in the direction of the click. The click keeps
    /// what it snapped to only if it is as good as there.
    pub fn kept_to_its_curve(&self, snap: Snap) -> Snap {
        let at = match (self.hand.tool, &self.hand.clicks[..]) {
            (Tool::CentredArc, [center, start]) => {
                center.at + (snap.at - center.at).unit() * (start.at - center.at).length()
            }
            (Tool::EllipticalArc, [center, first, aside, ..]) => {
                on_ellipse(ellipse_frame([center.at, first.at, aside.at]), snap.at)
            }
            _ => return snap,
        };
        let pixels = (at - snap.at).length() * self.camera.scale;
        if pixels < if snap.point.is_some() { MAGNET } else { ON_THE_CURVE } {
            snap
        } else {
            Snap { at, ..Snap::default() }
        }
    }

    /// What a point that is dropped there would be joined to, of the objects that are `eligible`.
    pub fn landing(&self, scene: &Scene, spot: Spot, eligible: impl Fn(ObjectId) -> bool) -> Option<Snap> {
        let mut under = self.geometry_at(scene, spot);
        under.retain(|&item| matches!(item, Item::Object(id) | Item::Centre(id) if eligible(id)));
        self.on_place(&under, spot).or_else(|| self.on_curves(&under, spot))
    }

    /// The points, curves and bars under the pointer. The axes are left out, since they need not be objects yet.
    fn geometry_at(&self, scene: &Scene, spot: Spot) -> Vec<Item> {
        let axes = Datum::AXES.map(|axis| self.sketch.find_datum(axis).map(Item::Object));
        let hits =
            scene.hits(spot).into_iter().filter(|hit| !matches!(hit.rank, Rank::Label | Rank::Badge | Rank::Face));
        hits.map(|hit| hit.item).filter(|&item| !axes.contains(&Some(item))).collect()
    }

    /// Whether the click makes a point, which a curve could hold.
    fn holds_to_curves(&self) -> bool {
        match self.hand.tool {
            Tool::Select | Tool::Point | Tool::Bar | Tool::Segment | Tool::Rectangle | Tool::CentredRectangle => true,
            Tool::TangentArc | Tool::CentredArc | Tool::Polygon | Tool::Spline | Tool::Modify(_) => true,
            Tool::Circle => self.hand.clicks.is_empty(),
            Tool::Arc | Tool::Slot | Tool::Ellipse | Tool::EllipticalArc => self.hand.clicks.len() < 2,
            Tool::Line | Tool::Plane | Tool::Corner(_) | Tool::Trim | Tool::Extend | Tool::Split | Tool::Mirror => {
                false
            }
            Tool::Load | Tool::Construct(_) | Tool::Constrain(_) => false,
        }
    }

    /// Bars are for frameworks, which float unless they are pinned.
    pub(super) fn datum_at(&self, spot: Spot) -> Option<Datum> {
        let is_framework = match self.hand.tool {
            Tool::Select => {
                self.sketch.object_ids().all(|id| self.sketch.ends(id).is_none() && !self.sketch.kind(id).is_circle())
                    && self.sketch.curves.is_empty()
            }
            tool => tool == Tool::Bar,
        };
        datum_at(self.sketch, self.camera, spot).filter(|_| !is_framework)
    }

    fn pixels_from(&self, place: Vec3, spot: Spot) -> f64 {
        (self.camera.project(place) - spot).flat().length()
    }

    fn is_near(&self, place: Vec3, spot: Spot) -> bool {
        self.pixels_from(place, spot) < MAGNET
    }

    fn objects_among(&self, under: &[Item], is_wanted: impl Fn(ObjectKind) -> bool) -> Vec<ObjectId> {
        let object = |item: &Item| if let Item::Object(id) = *item { Some(id) } else { None };
        under.iter().filter_map(object).filter(|&id| is_wanted(self.sketch.kind(id))).collect()
    }

    /// A point, the origin, a centre or a midpoint.
    fn on_place(&self, under: &[Item], spot: Spot) -> Option<Snap> {
        if let Some(&point) = self.objects_among(under, |kind| kind == ObjectKind::Point).first() {
            let at = self.sketch.anchor(point);
            let on_curve = self.direction_to(at).filter(|inferred| self.closes_freely(point, inferred));
            return Some(Snap { at, point: Some(point), on_curve, ..Snap::default() });
        }
        if self.datum_at(spot) == Some(Datum::Origin) {
            return Some(Snap { datum: Some(Datum::Origin), ..Snap::default() });
        }
        self.holds_to_curves().then_some(())?;
        let held = |at, inferred, guides| Snap { at, on_point: smallvec![inferred], guides, ..Snap::default() };
        if let Some(&Item::Centre(circle)) = under.iter().find(|item| matches!(item, Item::Centre(_))) {
            return Some(held(
                self.sketch.anchor(circle),
                Inferred::new(ConstraintKind::Concentric, &[circle]),
                Vec::new(),
            ));
        }
        under.iter().filter(|&&item| !self.would_be_retraced(item)).find_map(|&item| {
            let ends = self.ends(item)?;
            let [from, to] = ends.map(|end| self.sketch.anchor(end));
            let middle = (from + to) / 2.0;
            self.is_near(middle, spot)
                .then(|| held(middle, Inferred::new(ConstraintKind::Midpoint, &ends), vec![[from, to]]))
        })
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
            Item::Object(_) | Item::Centre(_) | Item::Curve(_) | Item::Load(_) => None,
        }
    }

    /// Whether the tool's last click is on this line or circle.
    fn starts_on(&self, id: ObjectId) -> bool {
        self.hand.start().is_some_and(|start| match start.point {
            Some(point) => self.points_on[id].contains(&point),
            None => start.on_point.iter().any(|inferred| match inferred.kind {
                ConstraintKind::Midpoint => {
                    self.ends(Item::Object(id)).is_some_and(|ends| ends[..] == inferred.others[..])
                }
                kind => kind == ConstraintKind::On && inferred.others[0] == id,
            }),
        })
    }

    /// A segment along the line that it starts on would only repeat that line.
    fn would_be_retraced(&self, item: Item) -> bool {
        let is_its_line = |id| self.sketch.kind(id) == ObjectKind::Line && self.starts_on(id);
        self.hand.tool == Tool::Segment && matches!(item, Item::Object(id) if is_its_line(id))
    }

    fn closes_freely(&self, end: ObjectId, inferred: &Inferred) -> bool {
        let (Some(rigidity), Some(start)) = (self.rigidity, self.hand.start()) else { return false };
        if self.sketch.objects.len() > SMALL || start.point == Some(end) {
            return false;
        }
        let mut trial = self.sketch.clone();
        let start = figures::point(&mut trial, start);
        let constraint = inferred.on(trial.join([start, end]));
        matches!(watched(|watch| effect(&trial, rigidity, constraint.as_slice(), watch)), Effect::Removes(_))
    }
}
