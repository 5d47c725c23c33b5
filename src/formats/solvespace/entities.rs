//! What a group has drawn, as objects.

use super::groups::Group;
use super::kinds::Entity;
use super::records::{File, Handle, Record};
use crate::formats::Error;
use crate::formats::import::Draft;
use crate::model::geometry::Dimension;
use crate::model::sketch::{Constraint, DerivedCurve, Form, ObjectId, Shape};
use crate::numeric::Watch;
use crate::numeric::{UnionFind, Vec3};
use std::collections::{BTreeMap, BTreeSet};

/// A text or an image has two corners of its own. Its others follow from those.
const OWN_CORNERS: u32 = 2;
const COINCIDENT: u32 = 20;
/// A quaternion shorter than this gives no orientation.
const LEAST_QUATERNION: f64 = 1e-9;

#[derive(Clone, Copy)]
pub struct Workplane {
    pub handle: Handle,
    pub origin: Vec3,
    pub u: Vec3,
    pub v: Vec3,
}

pub struct Import<'a> {
    pub file: &'a File<'a>,
    pub group: &'a Group<'a>,
    pub draft: Draft,
    /// The plane of a 2D sketch.
    pub flat: Option<Workplane>,
    /// Of what the group has drawn. A centre is its circle.
    pub objects: BTreeMap<Handle, ObjectId>,
    /// In a 3D sketch, the image of a point in a workplane.
    pub projections: BTreeMap<(ObjectId, Handle), ObjectId>,
    /// In a 3D sketch, that points lie in their workplanes. Other constraints can imply it.
    pub in_planes: Vec<Constraint>,
    /// For each point in a coincidence, the first of those that are joined to it.
    joints: BTreeMap<Handle, usize>,
}

pub fn kind_of(record: &Record) -> Result<Entity, Error> {
    Ok(Entity::of(record.whole("type")?))
}

/// The x and y axes as a normal's quaternion turns them.
pub fn turned_axes(normal: &Record) -> Result<[Vec3; 2], Error> {
    let w = normal.number("actNormal.w")?;
    let turn = normal.vector("actNormal.v")?;
    let size = w.hypot(turn.length());
    if size < LEAST_QUATERNION {
        return Err(normal.error("an orientation is zero".into()));
    }
    Ok([Vec3::X, Vec3::Y].map(|axis| axis + (turn / size).cross((turn / size).cross(axis) + axis * (w / size)) * 2.0))
}

impl Workplane {
    pub fn read(file: &File, record: &Record) -> Result<Self, Error> {
        let [u, v] = turned_axes(file.entity(record, "normal")?)?;
        Ok(Self { handle: record.handle("h")?, origin: file.entity(record, "point[0]")?.vector("actPoint.")?, u, v })
    }

    /// The one that a record is in, if it is in one.
    pub fn of(file: &File, record: &Record) -> Result<Option<Self>, Error> {
        if record.handle("workplane")? == Handle::NONE {
            return Ok(None);
        }
        Self::read(file, file.entity(record, "workplane")?).map(Some)
    }

    pub fn normal(self) -> Vec3 {
        self.u.cross(self.v)
    }

    pub fn shape(self) -> Shape {
        Shape::Plane { through: self.origin, normal: self.normal() }
    }
}

/// As SolveSpace lists what a group has drawn, such as r004.
fn request_name(entity: Handle) -> String {
    format!("r{:03x}", entity.0 >> 16)
}

fn joints(group: &Group) -> Result<BTreeMap<Handle, usize>, Error> {
    let mut indices = BTreeMap::new();
    let mut sets = UnionFind::new(2 * group.constraints.len());
    for record in &group.constraints {
        if record.whole("type")? == COINCIDENT {
            let [a, b] = [record.handle("ptA")?, record.handle("ptB")?].map(|point| {
                let next = indices.len();
                *indices.entry(point).or_insert(next)
            });
            sets.join(a, b);
        }
    }
    Ok(indices.into_iter().map(|(point, index)| (point, sets.find(index))).collect())
}

impl<'a> Import<'a> {
    pub fn new(file: &'a File<'a>, group: &'a Group<'a>) -> Result<Self, Error> {
        let drawn = || group.entities.iter().map(|handle| (*handle, &file.entities[handle]));
        let mut homes = BTreeSet::new();
        let mut home = None;
        for (_, record) in drawn() {
            if kind_of(record)? == Entity::Point && homes.insert(record.handle("workplane")?) {
                home = Workplane::of(file, record)?;
            }
        }
        let flat = home.filter(|_| homes.len() == 1);
        let draft = Draft::new(
            "SolveSpace",
            if flat.is_some() || homes.is_empty() { Dimension::Two } else { Dimension::Three },
        );
        let (objects, projections, in_planes) = Default::default();
        let mut import = Self { file, group, draft, flat, objects, projections, in_planes, joints: joints(group)? };
        for (handle, record) in drawn() {
            if kind_of(record)? == Entity::Point {
                import.add_point(handle, record)?;
            }
        }
        for (handle, record) in drawn() {
            import.add_curve(handle, record)?;
        }
        Ok(import)
    }

    pub fn finish(mut self, watch: &Watch) -> Draft {
        self.draft.state_where_needed(self.in_planes.into_iter().map(|incidence| (incidence, None)).collect(), watch);
        self.draft
    }

    pub fn are_joined(&self, a: Handle, b: Handle) -> bool {
        a == b || self.joints.get(&a).is_some_and(|joint| self.joints.get(&b) == Some(joint))
    }

    pub fn direction(&self, vector: Vec3) -> Vec3 {
        self.flat.map_or(vector, |plane| Vec3::new(vector.dot(plane.u), vector.dot(plane.v), 0.0))
    }

    pub fn position(&self, point: Vec3) -> Vec3 {
        self.direction(point - self.flat.map_or(Vec3::ZERO, |plane| plane.origin))
    }

    /// Where one of an entity's points is in the sketch.
    fn position_of(&self, record: &Record, index: usize) -> Result<Vec3, Error> {
        Ok(self.position(self.file.entity(record, &format!("point[{index}]"))?.vector("actPoint.")?))
    }

    /// The centre and radius of a circle or an arc.
    pub fn circle_of(&self, record: &Record) -> Result<(Vec3, f64), Error> {
        let center = self.position_of(record, 0)?;
        Ok(match kind_of(record)? {
            Entity::Arc => (center, (self.position_of(record, 1)? - center).length()),
            _ => (center, self.file.entity(record, "distance")?.number("actDistance")?.abs()),
        })
    }

    fn add_point(&mut self, handle: Handle, record: &Record) -> Result<(), Error> {
        let owner = self.file.entities.get(&handle.owner()).unwrap_or(record);
        let is_left_to_owner = match kind_of(owner)? {
            Entity::Circle | Entity::Arc => self.flat.is_some() && owner.handle("point[0]")? == handle,
            Entity::TextOrImage => handle.0 - handle.owner().0 > OWN_CORNERS,
            _ => false,
        };
        if is_left_to_owner {
            return Ok(());
        }
        let point = self.draft.point(self.position(record.vector("actPoint.")?), owner.flag("construction")?);
        let point = point.ok_or_else(|| record.error("a point is out of range".into()))?;
        self.objects.insert(handle, point);
        let name = match handle.0 - handle.owner().0 {
            0 => request_name(handle),
            index => format!("point {index} of {}", request_name(handle)),
        };
        self.draft.name(point, name);
        if let (None, Some(home)) = (self.flat, Workplane::of(self.file, record)?) {
            self.in_planes.extend(self.draft.fixed_host(home.shape()).map(|plane| Constraint::On([point, plane])));
            self.projections.insert((point, home.handle), point);
        }
        Ok(())
    }

    fn drawn_points(&self, record: &Record, indices: [usize; 2]) -> Result<Option<[ObjectId; 2]>, Error> {
        let [from, to] = indices.map(|index| record.handle(&format!("point[{index}]")));
        Ok(self.objects.get(&from?).zip(self.objects.get(&to?)).map(|(&from, &to)| [from, to]))
    }

    fn add_circle(&mut self, record: &Record, is_construction: bool) -> Result<Option<ObjectId>, Error> {
        let (center, radius) = self.circle_of(record)?;
        let shape = Shape::Circle { center, radius, is_free: true };
        let circle = match self.drawn_points(record, [1, 2])?.filter(|_| kind_of(record) == Ok(Entity::Arc)) {
            // SolveSpace drops an arc's own equation once its ends are joined.
            Some([start, _]) if self.are_joined(record.handle("point[1]")?, record.handle("point[2]")?) => self
                .draft
                .add(shape, is_construction)
                .inspect(|&circle| _ = self.draft.sketch.constrain(Constraint::On([start, circle]))),
            Some(ends) => self.draft.curve(shape, ends, is_construction),
            None => self.draft.add(shape, is_construction),
        };
        self.objects.extend(circle.map(|circle| record.handle("point[0]").map(|center| (center, circle))).transpose()?);
        Ok(circle)
    }

    fn add_curve(&mut self, handle: Handle, record: &Record) -> Result<(), Error> {
        let is_construction = record.flag("construction")?;
        let curve = match kind_of(record)? {
            Entity::Segment => self
                .drawn_points(record, [0, 1])?
                .and_then(|ends| self.draft.curve(Shape::ANY_LINE, ends, is_construction)),
            Entity::Circle | Entity::Arc if self.flat.is_some() => self.add_circle(record, is_construction)?,
            kind @ (Entity::Cubic | Entity::ClosedCubic) => {
                return self.add_spline(record, kind == Entity::ClosedCubic);
            }
            other => return self.add_as_points(other, record),
        };
        match curve {
            Some(curve) => _ = self.objects.insert(handle, self.draft.name(curve, request_name(handle))),
            None => self.draft.losses.leave_out("an entity of no size"),
        }
        Ok(())
    }

    fn add_spline(&mut self, record: &Record, is_closed: bool) -> Result<(), Error> {
        let count = record.whole("extraPoints")? as usize + if is_closed { 3 } else { 4 };
        let mut points = Vec::new();
        for index in 0..count {
            let Some(&point) = self.objects.get(&record.handle(&format!("point[{index}]"))?) else {
                return Err(record.error(format!("a spline has no point[{index}]")));
            };
            points.push(point);
        }
        let spline = DerivedCurve::new(Form::InterpolatingSpline { is_closed }, points);
        self.draft.derived(DerivedCurve { is_construction: record.flag("construction")?, ..spline });
        Ok(())
    }

    /// Its points have been added already.
    fn add_as_points(&mut self, kind: Entity, record: &Record) -> Result<(), Error> {
        if let (Entity::Arc, Some([center, start]), Some([_, end])) =
            (kind, self.drawn_points(record, [0, 1])?, self.drawn_points(record, [0, 2])?)
        {
            let equal_radii = Constraint::EqualLength([center, start, center, end]);
            self.draft
                .sketch
                .constraints
                .extend(self.draft.sketch.check_constraint(&equal_radii).is_ok().then_some(equal_radii));
        }
        let losses = &mut self.draft.losses;
        match kind {
            Entity::Point | Entity::Normal | Entity::Radius | Entity::Segment | Entity::Cubic | Entity::ClosedCubic => {
            }
            Entity::TextOrImage => losses.change("a text or an image comes in as two of its corners"),
            Entity::Arc => losses.change("an arc in a 3D sketch comes in as its centre and its ends"),
            Entity::Circle => losses.leave_out("a circle in a 3D sketch, but for its centre"),
            Entity::Workplane => losses.leave_out("the freedom of a workplane, which stays where it was saved"),
            Entity::Face | Entity::Unknown => losses.leave_out("an entity of an unknown type, but for its points"),
        }
        Ok(())
    }
}
