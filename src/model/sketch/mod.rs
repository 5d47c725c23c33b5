//! Objects, constraints and the sketch that holds them. Plain data, always valid.

mod captions;
mod changes;
mod clearance;
mod compose;
mod constraint;
mod corner;
mod datum;
mod derived;
mod describe;
mod drive;
mod edit;
mod ellipse;
mod ends;
mod gauge;
mod goal;
mod id;
mod images;
mod kind;
mod list;
mod loads;
mod measure;
mod merge;
mod names;
mod object;
mod pattern;
pub mod profile;
mod signature;
mod sources;
mod spline;
mod supports;
mod tangle;
mod validate;
mod values;

pub use captions::Captions;
pub use changes::{Change, ChangeKind};
pub use constraint::{Constraint, ConstraintKind};
pub use corner::{Corner, Relabelling, shared_point};
pub use datum::Datum;
pub use derived::{Bearing, DerivedCurve, Form, extent, on_ellipse};
pub use describe::{round_step, short, to_decimals, to_figures};
pub use drive::Driver;
pub use ends::arc_between;
pub use ends::turn_between;
pub use gauge::{Across, Gauge, Measure, Subject};
pub use goal::{Check, Goal, Means};
pub use id::{ConstraintId, CurveId, ObjectId, UnlistedIds};
pub use images::Isometry;
pub use kind::{Bar, SketchKind};
pub use list::{List, Table};
pub use measure::{PointsOn, segments};
pub use object::{Object, Shape};
pub use pattern::{Layout, MOST_INSTANCES, Pattern};
pub use signature::{Badge, Kinds, Pairing, Quantity, Seat, Signature, Takes};
pub use sources::Source;
pub use spline::{Basis, Nurbs};
pub use supports::Roller;
pub use validate::{Invalid, LARGEST_NUMBER, Stated, check_coordinates, check_name};

use crate::model::formula::{Formula, Parameters};
use crate::model::geometry::{Dimension, ObjectKind, Pose};
use crate::numeric::Vec3;
use std::collections::BTreeMap;
use std::collections::BTreeSet;

/// The name of the body that `Fixed`, `Horizontal` and `Vertical` bind objects to.
pub const GROUND: &str = "ground";

/// Something that can be picked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Item {
    Object(ObjectId),
    Constraint(ConstraintId),
    /// That of a circle or an arc, which acts as a point.
    Centre(ObjectId),
    Curve(CurveId),
    /// The one on this point or centre.
    Load(ObjectId),
}

/// The part of a sketch that the window shows on opening it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View {
    pub center: Vec3,
    /// The length that fills the canvas's shorter side.
    pub span: f64,
    /// In degrees.
    pub yaw: f64,
    pub pitch: f64,
    pub has_perspective: bool,
}

/// What lies under a 2D sketch in the window, for tracing.
#[derive(Clone, Debug, PartialEq)]
pub struct Picture {
    pub path: String,
    /// Its lower left and upper right corners.
    pub corners: [Vec3; 2],
}

/// Points, lines, segments, planes, circles and arcs, with the constraints between them, and the ellipses and splines that
/// their points define.
///
/// Two sketches are equal if their files would be, whatever their ids.
#[derive(Clone, Debug, Default)]
pub struct Sketch {
    pub(crate) dimension: Dimension,
    pub(crate) title: String,
    pub(crate) notes: String,
    pub(crate) goal: Option<Goal>,
    pub(crate) view: Option<View>,
    pub(crate) picture: Option<Picture>,
    pub(crate) objects: List<ObjectId, Object>,
    pub(crate) constraints: List<ConstraintId, Constraint>,
    pub(crate) curves: List<CurveId, DerivedCurve>,
    pub(crate) patterns: Vec<Pattern>,
    pub(crate) parameters: Parameters,
    /// Of the dimensions that have one. Their values are always what these come to.
    pub(crate) formulas: BTreeMap<ConstraintId, Formula>,
    /// What the tool that a constraint was imported from calls it.
    pub(crate) sources: BTreeMap<ConstraintId, String>,
    pub(crate) object_sources: BTreeMap<ObjectId, Source>,
    pub(crate) driver: Option<Driver>,
    /// The points and centres whose paths are drawn.
    pub(crate) traces: BTreeSet<ObjectId>,
    /// The force on each point or centre that has one.
    pub(crate) loads: BTreeMap<ObjectId, Vec3>,
    /// The side of the square that shows a plane, where that is set.
    pub(crate) patch_sizes: BTreeMap<ObjectId, f64>,
    name_index: names::NameIndex,
    /// If not, moving a point need not look for arcs that it would collapse.
    pub(crate) may_have_arcs: bool,
}

impl PartialEq for Sketch {
    fn eq(&self, other: &Self) -> bool {
        let Self {
            dimension,
            title,
            notes,
            goal: _,
            view,
            picture,
            objects,
            constraints,
            curves,
            patterns,
            parameters,
            formulas,
            sources,
            object_sources,
            driver,
            traces,
            loads,
            patch_sizes,
            name_index: _,
            may_have_arcs: _,
        } = self;
        let counterpart = |id: ObjectId| other.objects.ids().get(objects.position(id)).copied();
        let is_same = |(id, twin): (ObjectId, ObjectId)| {
            let [Object { name, ends, is_construction, .. }, copy] = [&objects[id], &other.objects[twin]];
            let is_line_of_ends = ends.is_some() && self.kind(id) == ObjectKind::Line;
            (name, is_construction) == (&copy.name, &copy.is_construction)
                && loads.get(&id) == other.loads.get(&twin)
                && patch_sizes.get(&id) == other.patch_sizes.get(&twin)
                && object_sources.get(&id) == other.object_sources.get(&twin)
                && ends.map(|ends| ends.map(counterpart)) == copy.ends.map(|ends| ends.map(Some))
                && if is_line_of_ends {
                    other.kind(twin) == ObjectKind::Line
                } else {
                    self.shape(id) == other.shape(twin)
                }
        };
        let has_same_driver = match (driver, &other.driver) {
            (Some(Driver::Dimension(own)), Some(Driver::Dimension(twin))) => {
                constraints.position(*own) == other.constraints.position(*twin)
            }
            (own, twin) => own == twin,
        };
        let carried = constraints.iter().map(|constraint| constraint.carried_over(counterpart));
        (dimension, title, notes, view) == (&other.dimension, &other.title, &other.notes, &other.view)
            && *picture == other.picture
            && self.has_the_goal_of(other)
            && *parameters == other.parameters
            && self.by_index(formulas).eq(other.by_index(&other.formulas))
            && self.by_index(sources).eq(other.by_index(&other.sources))
            && has_same_driver
            && traces.iter().map(|&id| counterpart(id)).eq(other.traces.iter().copied().map(Some))
            && objects.len() == other.objects.len()
            && self.object_ids().zip(other.object_ids()).all(is_same)
            && curves.iter().map(|curve| curve.carried_over(counterpart)).eq(other.curves.iter().cloned().map(Some))
            && patterns.iter().map(|one| one.carried_over(counterpart)).eq(other.patterns.iter().cloned().map(Some))
            && carried.eq(other.constraints.iter().copied().map(Some))
    }
}

impl Sketch {
    /// An empty sketch.
    pub fn new(dimension: Dimension) -> Self {
        Self { dimension, ..Self::default() }
    }

    /// Whether the sketch is 2D or 3D.
    pub fn dimension(&self) -> Dimension {
        self.dimension
    }

    /// It is empty if there is none. An import's starts with the name that its sketch has in the other tool.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The objects' names, in file order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.objects.iter().map(|object| object.name.as_str())
    }

    /// Where the named point is, or a point of the named line or plane, or a circle's centre. In 2D, z is 0.
    pub fn position(&self, name: &str) -> Option<[f64; 3]> {
        self.find(name).map(|id| self.anchor(id).array())
    }

    pub(crate) fn object_ids(&self) -> impl DoubleEndedIterator<Item = ObjectId> {
        self.objects.ids().iter().copied()
    }

    pub(crate) fn holds(&self, item: Item) -> bool {
        match item {
            Item::Object(id) | Item::Centre(id) => self.objects.contains(id),
            Item::Curve(id) => self.curves.contains(id),
            Item::Load(at) => self.loads.contains_key(&at),
            Item::Constraint(id) => self.constraints.contains(id),
        }
    }

    pub(crate) fn name(&self, id: ObjectId) -> &str {
        if id == ObjectId::GROUND { GROUND } else { &self.objects[id].name }
    }

    pub(crate) fn names_of(&self, ids: &[ObjectId]) -> Vec<String> {
        ids.iter().map(|&id| self.name(id).to_owned()).collect()
    }

    pub(crate) fn find(&self, name: &str) -> Option<ObjectId> {
        self.name_index.find(name, &self.objects)
    }

    #[inline]
    pub(crate) fn shape(&self, id: ObjectId) -> Shape {
        self.shape_of(&self.objects[id])
    }

    #[inline]
    fn shape_of(&self, &Object { shape, ends, .. }: &Object) -> Shape {
        ends.map_or(shape, |ends| shape.fitted(ends.map(|end| self.objects[end].shape.anchor())))
    }

    /// In file order.
    pub(crate) fn shapes(&self) -> impl Iterator<Item = Shape> {
        self.objects.iter().map(|object| self.shape_of(object))
    }

    pub(crate) fn is_construction(&self, id: ObjectId) -> bool {
        self.objects[id].is_construction
    }

    pub(crate) fn kind(&self, id: ObjectId) -> ObjectKind {
        if id == ObjectId::GROUND { ObjectKind::Ground } else { self.objects[id].shape.kind() }
    }

    pub(crate) fn anchor(&self, id: ObjectId) -> Vec3 {
        self.shape(id).anchor()
    }

    pub(crate) fn pose(&self, id: ObjectId) -> Pose<f64> {
        if id == ObjectId::GROUND { Pose::ground(self.dimension) } else { self.shape(id).pose() }
    }

    /// The drawing in file order, with the ground last.
    pub(crate) fn poses(&self) -> Vec<Pose<f64>> {
        self.shapes().map(Shape::pose).chain([Pose::ground(self.dimension)]).collect()
    }

    /// A table of some constraints, by their indices in the file.
    pub(crate) fn by_index<'a, T>(&self, table: &'a BTreeMap<ConstraintId, T>) -> impl Iterator<Item = (usize, &'a T)> {
        table.iter().map(|(&id, entry)| (self.constraints.position(id), entry))
    }

    pub(crate) fn constraint(&self, id: ConstraintId) -> &Constraint {
        &self.constraints[id]
    }

    /// The pairs of points with a distance between them that counts.
    pub(crate) fn bars(&self) -> impl Iterator<Item = (ConstraintId, [ObjectId; 2])> {
        self.constraints.with_ids().filter_map(|(id, constraint)| Some((id, self.as_bar(constraint)?)))
    }

    pub(crate) fn as_bar(&self, constraint: &Constraint) -> Option<[ObjectId; 2]> {
        let Constraint::Distance(ends, Measure { reference: false, .. }) = *constraint else { return None };
        ends.iter().all(|&end| self.kind(end) == ObjectKind::Point).then_some(ends)
    }

    /// The diagonal of the box around the objects, or 1 where that is nothing.
    pub(crate) fn size(&self) -> f64 {
        let bounds = Vec3::bounds(self.shapes().map(Shape::anchor));
        bounds.map(|(low, high)| (high - low).length()).filter(|&size| size > 0.0).unwrap_or(1.0)
    }
}
