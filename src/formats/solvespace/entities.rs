//! SolveSpace's entities as objects.

use super::Losses;
use super::records::{File, Handle, Record};
use crate::algebra::Vec3;
use crate::formats::Error;
use crate::geometry::Dimension;
use crate::sketch::{Constraint, ObjectId, Shape, Sketch};
use std::collections::BTreeMap;

const POINT_IN_SPACE: u32 = 2000;
const POINT_IN_WORKPLANE: u32 = 2001;
pub const WORKPLANE: u32 = 10000;
const SEGMENT: u32 = 11000;
const CIRCLE: u32 = 13000;
const ARC: u32 = 14000;
const SKETCH_GROUPS: [u32; 2] = [5000, 5001];

/// A workplane's origin and axes.
#[derive(Clone, Copy)]
pub struct Axes {
    pub origin: Vec3,
    pub u: Vec3,
    pub v: Vec3,
}

pub struct Import<'a> {
    pub file: &'a File<'a>,
    pub sketch: Sketch,
    pub losses: Losses,
    /// The one workplane of a 2D sketch.
    pub flat: Option<(Handle, Axes)>,
    pub objects: BTreeMap<Handle, ObjectId>,
    /// The end points of each segment.
    pub ends: BTreeMap<ObjectId, [ObjectId; 2]>,
    counts: [usize; 5],
}

/// Whether the user drew the entity. The first three requests are the reference planes, and a handle with its top
/// bit set is made by a group.
fn is_drawn(handle: Handle) -> bool {
    (4..0x8000).contains(&(handle.0 >> 16))
}

pub fn axes(file: &File, workplane: &Record) -> Result<Axes, Error> {
    let normal = file.entity(workplane, "normal")?;
    let w = normal.number("actNormal.w")?;
    let turn = normal.vector("actNormal.v")?;
    let size = w.hypot(turn.length());
    if size < 1e-9 {
        return Err(normal.error("a workplane's orientation is zero".into()));
    }
    let rotated = |axis: Vec3| axis + (turn / size).cross((turn / size).cross(axis) + axis * (w / size)) * 2.0;
    Ok(Axes {
        origin: file.entity(workplane, "point[0]")?.vector("actPoint.")?,
        u: rotated(Vec3::X),
        v: rotated(Vec3::Y),
    })
}

impl<'a> Import<'a> {
    pub fn new(file: &'a File<'a>) -> Result<Self, Error> {
        let drawn = || file.entities.iter().filter(|(handle, _)| is_drawn(**handle));
        let mut homes = std::collections::BTreeSet::new();
        for (_, record) in drawn() {
            if matches!(record.whole("type")?, POINT_IN_SPACE | POINT_IN_WORKPLANE) {
                homes.insert(record.handle("workplane")?);
            }
        }
        let only = homes.first().filter(|_| homes.len() == 1).and_then(|home| file.entities.get_key_value(home));
        let flat = only.map(|(&handle, record)| Ok((handle, axes(file, record)?))).transpose()?;
        let sketch = Sketch::new(if flat.is_some() || homes.is_empty() { Dimension::Two } else { Dimension::Three });
        let (losses, objects, ends) = Default::default();
        let mut import = Self { file, sketch, losses, flat, objects, ends, counts: [0; 5] };
        for (&handle, record) in drawn() {
            match record.whole("type")? {
                // A circle's centre is the circle itself here, and is added only if something refers to it.
                POINT_IN_SPACE | POINT_IN_WORKPLANE if import.is_centre(handle)? => {}
                POINT_IN_SPACE | POINT_IN_WORKPLANE | SEGMENT | CIRCLE | ARC | WORKPLANE => {
                    _ = import.object(handle)?
                }
                3000..=4999 => {}
                12000 | 12001 => import.losses.leave_out("Bézier curve, but for its points"),
                other => import
                    .losses
                    .leave_out(format!("entity of type {other}, such as text or an image, but for its points")),
            }
        }
        let kinds = file.groups.iter().map(|group| group.whole("type")).collect::<Result<Vec<u32>, _>>()?;
        for _ in kinds.iter().filter(|kind| !SKETCH_GROUPS.contains(kind)) {
            import.losses.leave_out("extrusion, lathe, repeat or link group");
        }
        if kinds.iter().filter(|kind| SKETCH_GROUPS.contains(kind)).count() > 2 {
            import.losses.change("sketch groups are solved together, not one after another");
        }
        Ok(import)
    }

    fn is_centre(&self, point: Handle) -> Result<bool, Error> {
        let Some(owner) = self.file.entities.get(&Handle(point.0 & 0xffff_0000)) else { return Ok(false) };
        Ok(self.flat.is_some() && matches!(owner.whole("type")?, CIRCLE | ARC) && owner.handle("point[0]")? == point)
    }

    pub fn direction(&self, vector: Vec3) -> Vec3 {
        self.flat.map_or(vector, |(_, axes)| Vec3::new(vector.dot(axes.u), vector.dot(axes.v), 0.0))
    }

    pub fn position(&self, point: Vec3) -> Vec3 {
        self.direction(point - self.flat.map_or(Vec3::ZERO, |(_, axes)| axes.origin))
    }

    pub fn add(&mut self, shape: Shape) -> Option<ObjectId> {
        self.sketch.check_shape(shape).ok()?;
        let kind = shape.kind() as usize;
        self.counts[kind] += 1;
        Some(self.sketch.add_named(format!("{}{}", ["P", "c", "c", "l", "h"][kind], self.counts[kind]), shape))
    }

    pub fn add_fixed(&mut self, shape: Shape) -> Option<ObjectId> {
        self.add(shape).inspect(|&id| _ = self.sketch.constrain(Constraint::Fixed(id)))
    }

    pub fn line_through(&mut self, [a, b]: [ObjectId; 2]) -> Option<ObjectId> {
        let through = self.sketch.anchor(a);
        let line = self.add(Shape::Line { through, direction: self.sketch.anchor(b) - through })?;
        self.sketch.constraints.extend([Constraint::On([a, line]), Constraint::On([b, line])]);
        self.ends.insert(line, [a, b]);
        Some(line)
    }

    /// The object for an entity, added on first use; `None` if there can be none.
    pub fn object(&mut self, handle: Handle) -> Result<Option<ObjectId>, Error> {
        let (Some(record), None) = (self.file.entities.get(&handle), self.objects.get(&handle)) else {
            return Ok(self.objects.get(&handle).copied());
        };
        let object = match record.whole("type")? {
            2000..=2999 => Some(self.point(handle, record)?),
            WORKPLANE => self.workplane(record)?,
            SEGMENT => match (self.part(record, 0)?, self.part(record, 1)?) {
                (Some(a), Some(b)) if self.sketch.anchor(a) != self.sketch.anchor(b) => self.line_through([a, b]),
                _ => None,
            },
            CIRCLE | ARC if self.flat.is_some() => self.circle(record)?,
            _ => None,
        };
        match object {
            Some(id) => _ = self.objects.insert(handle, id),
            None if is_drawn(handle) => self.losses.leave_out("circle or arc in a 3D sketch, or an entity of no size"),
            None => {}
        }
        Ok(object)
    }

    /// One of an entity's points.
    fn part(&mut self, record: &Record, index: usize) -> Result<Option<ObjectId>, Error> {
        let key = format!("point[{index}]");
        if (2000..3000).contains(&self.file.entity(record, &key)?.whole("type")?) {
            self.object(record.handle(&key)?)
        } else {
            Ok(None)
        }
    }

    fn point(&mut self, handle: Handle, record: &Record) -> Result<ObjectId, Error> {
        let shape = Shape::Point { at: self.position(record.vector("actPoint.")?) };
        let added = if is_drawn(handle) { self.add(shape) } else { self.add_fixed(shape) };
        let point = added.ok_or_else(|| record.error("a point is out of range".into()))?;
        self.objects.insert(handle, point);
        let owner = Handle(handle.0 & 0xffff_0000);
        if is_drawn(handle) && self.is_centre(handle)? {
            let circle = self.object(owner)?;
            self.sketch.constraints.extend(circle.map(|circle| Constraint::Concentric([point, circle])));
        } else if is_drawn(handle) && self.flat.is_none() && record.whole("type")? == POINT_IN_WORKPLANE {
            let home = self.file.entity(record, "workplane")?;
            let plane = if home.whole("type")? == WORKPLANE { self.object(record.handle("workplane")?)? } else { None };
            self.sketch.constraints.extend(plane.map(|plane| Constraint::On([point, plane])));
        }
        Ok(point)
    }

    /// A fixed plane; in 2D, the line in which it cuts the sketch square on.
    fn workplane(&mut self, record: &Record) -> Result<Option<ObjectId>, Error> {
        let Axes { origin, u, v } = axes(self.file, record)?;
        let through = self.position(origin);
        let normal = self.direction(u.cross(v));
        if record.handle("h")?.0 >> 16 > 3 && self.flat.is_none() {
            self.losses.change("a workplane is fixed where it was saved");
        }
        Ok(match self.flat {
            None => self.add_fixed(Shape::Plane { through, normal }),
            Some(_) if normal.length() > 1.0 - 1e-9 => {
                self.add_fixed(Shape::Line { through, direction: normal.left() })
            }
            Some(_) => None,
        })
    }

    fn circle(&mut self, record: &Record) -> Result<Option<ObjectId>, Error> {
        let at = |key| Ok::<_, Error>(self.position(self.file.entity(record, key)?.vector("actPoint.")?));
        let center = at("point[0]")?;
        let is_arc = record.whole("type")? == ARC;
        let radius = if is_arc {
            (at("point[1]")? - center).length()
        } else {
            self.file.entity(record, "distance")?.number("actDistance")?.abs()
        };
        let Some(circle) = self.add(Shape::Circle { center, radius, is_free: false }) else { return Ok(None) };
        self.objects.insert(record.handle("h")?, circle);
        self.losses.change(if is_arc {
            "an arc is a whole circle of fixed radius"
        } else {
            "a circle's radius is fixed"
        });
        for index in if is_arc { 1..3 } else { 0..0 } {
            let end = self.part(record, index)?;
            self.sketch.constraints.extend(end.map(|end| Constraint::On([end, circle])));
        }
        Ok(Some(circle))
    }
}
