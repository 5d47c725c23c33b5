//! Entities as figures in the drawing's own coordinates, whatever blocks they are in and whichever way they face.

use super::splines::{self, place};
use crate::model::sketch::Form;
use crate::numeric::Vec3;
use dxf::entities::{EntityType, Insert};
use dxf::{Point, Vector};
use std::f64::consts::{FRAC_PI_2, TAU};

/// A normal whose x and y are both less than this counts as along z, in DXF's arbitrary axis algorithm.
const NEARLY_ALONG_Z: f64 = 1.0 / 64.0;
/// An edge with less of a bulge strays from its chord by less than half a millionth of that.
const LEAST_BULGE: f64 = 1e-6;
/// In radians: what an arc that is meant to be closed may lack.
const CLOSED: f64 = 1e-6;
const CLOSED_POLYLINE: i32 = 1;
const POLYLINE_IN_SPACE: i32 = 8;
const MESHES: i32 = 16 | 64;
/// A vertex that only shapes a smoothed polyline.
const FRAME_VERTEX: i32 = 16;

/// An affine map.
#[derive(Clone, Copy)]
pub struct Placement {
    origin: Vec3,
    axes: [Vec3; 3],
}

/// The places `center + axes[0] cos t + axes[1] sin t`. An arc runs the way of rising t.
#[derive(Clone, Copy)]
pub struct Conic {
    pub center: Vec3,
    axes: [Vec3; 2],
}

/// With the arc that leads on from it, if that edge is not straight.
pub type Vertex = (Vec3, Option<Conic>);

pub enum Figure {
    Point(Vec3),
    /// A closed one ends with its first place.
    Chain(Vec<Vertex>),
    Closed(Conic),
    Spline(Form, Vec<Vec3>),
}

fn vector(&Vector { x, y, z }: &Vector) -> Vec3 {
    Vec3::new(x, y, z)
}

impl Placement {
    pub fn scaling(factor: f64) -> Self {
        Self { origin: Vec3::ZERO, axes: Vec3::AXES.map(|axis| axis * factor) }
    }

    fn turn(&self, vector: Vec3) -> Vec3 {
        self.axes[0] * vector.x + self.axes[1] * vector.y + self.axes[2] * vector.z
    }

    pub fn place(&self, place: Vec3) -> Vec3 {
        self.origin + self.turn(place)
    }

    /// The coordinates of an entity that faces this way. One that faces down is mirrored.
    fn facing(&self, normal: &Vector) -> Self {
        let z = Some(vector(normal).unit()).filter(|&z| z != Vec3::ZERO).unwrap_or(Vec3::Z);
        let x = if z.x.abs().max(z.y.abs()) < NEARLY_ALONG_Z { Vec3::Y } else { Vec3::Z }.cross(z).unit();
        Self { origin: self.origin, axes: [x, z.cross(x), z].map(|axis| self.turn(axis)) }
    }

    /// Of each copy that a reference makes of a block with this base point.
    pub fn of_copies(&self, insert: &Insert, base: Vec3) -> impl Iterator<Item = Self> {
        let own = self.facing(&insert.extrusion_direction);
        let turned = Vec3::AXES.map(|axis| own.turn(axis.rotated(Vec3::Z, insert.rotation.to_radians())));
        let factors = [insert.x_scale_factor, insert.y_scale_factor, insert.z_scale_factor];
        let scaled = Self {
            origin: own.place(place(&insert.location)),
            axes: [0, 1, 2].map(|axis| turned[axis] * factors[axis]),
        };
        let cells = (0..insert.row_count.max(1))
            .flat_map(|row| (0..insert.column_count.max(1)).map(move |column| [column, row].map(f64::from)));
        cells.map(move |[column, row]| {
            let shift = turned[0] * (column * insert.column_spacing) + turned[1] * (row * insert.row_spacing);
            Self { origin: scaled.place(-base) + shift, ..scaled }
        })
    }

    fn conic(&self, center: Vec3, axes: [Vec3; 2]) -> Conic {
        Conic { center: self.place(center), axes: axes.map(|axis| self.turn(axis)) }
    }

    fn circle(&self, center: &Point, radius: f64) -> Conic {
        self.conic(place(center), [Vec3::X * radius, Vec3::Y * radius])
    }

    /// A bulge is the tangent of a quarter of an edge's sweep, which is counter-clockwise if it is positive.
    fn polyline(&self, mut vertices: Vec<(Vec3, f64)>, flags: i32) -> Figure {
        vertices.extend(vertices.first().copied().filter(|_| flags & CLOSED_POLYLINE != 0));
        let arc = |(from, bulge): (Vec3, f64), to: Vec3| {
            let center = (from + to) / 2.0 + (to - from).flat().left() * ((bulge.recip() - bulge) / 4.0);
            self.conic(center, [from - center, (from - center).left() * bulge.signum()])
        };
        let onward = |index: usize| {
            Some(arc(vertices[index], vertices.get(index + 1)?.0)).filter(|_| vertices[index].1.abs() > LEAST_BULGE)
        };
        Figure::Chain((0..vertices.len()).map(|index| (self.place(vertices[index].0), onward(index))).collect())
    }

    /// Or what it is, if it cannot be one.
    pub fn figure(&self, entity: &EntityType) -> Result<Figure, &'static str> {
        Ok(match entity {
            EntityType::ModelPoint(point) => Figure::Point(self.place(place(&point.location))),
            EntityType::Line(line) => {
                Figure::Chain([&line.p1, &line.p2].map(|end| (self.place(place(end)), None)).into())
            }
            EntityType::Circle(circle) => {
                Figure::Closed(self.facing(&circle.normal).circle(&circle.center, circle.radius))
            }
            EntityType::Arc(arc) => self
                .facing(&arc.normal)
                .circle(&arc.center, arc.radius)
                .between([arc.start_angle, arc.end_angle].map(f64::to_radians)),
            EntityType::Ellipse(ellipse) => {
                let major = vector(&ellipse.major_axis);
                let minor = vector(&ellipse.normal).unit().cross(major) * ellipse.minor_axis_ratio;
                self.conic(place(&ellipse.center), [major, minor])
                    .between([ellipse.start_parameter, ellipse.end_parameter])
            }
            EntityType::LwPolyline(line) => {
                let vertices = line.vertices.iter().map(|vertex| (Vec3::new(vertex.x, vertex.y, 0.0), vertex.bulge));
                self.facing(&line.extrusion_direction).polyline(vertices.collect(), line.flags)
            }
            EntityType::Polyline(line) if line.flags & MESHES != 0 => return Err("a mesh"),
            EntityType::Polyline(line) => {
                let vertices = line.vertices().filter(|vertex| vertex.flags & FRAME_VERTEX == 0);
                let own = if line.flags & POLYLINE_IN_SPACE != 0 { *self } else { self.facing(&line.normal) };
                own.polyline(vertices.map(|vertex| (place(&vertex.location), vertex.bulge)).collect(), line.flags)
            }
            EntityType::Spline(spline) => {
                let (form, points) = splines::read(spline).ok_or("a spline whose knots do not suit its points")?;
                Figure::Spline(form, points.into_iter().map(|point| self.place(point)).collect())
            }
            _ => return Err("an entity that is no curve"),
        })
    }
}

impl Conic {
    fn at(self, parameter: f64) -> Vec3 {
        self.center + self.axes[0] * parameter.cos() + self.axes[1] * parameter.sin()
    }

    fn between(self, [from, to]: [f64; 2]) -> Figure {
        let sweep = (to - from).rem_euclid(TAU);
        // Equal angles close it. A sweep that is only tiny is a speck.
        if sweep == 0.0 || TAU - sweep < CLOSED || sweep < CLOSED && (to - from).abs() > 1.0 {
            return Figure::Closed(self);
        }
        Figure::Chain(vec![(self.at(from), Some(self)), (self.at(to), None)])
    }

    /// Whether the arc between two places on it is more than half of it.
    pub fn is_the_long_way(self, [from, to]: [Vec3; 2]) -> bool {
        (from - self.center).turn(to - from) * self.axes[0].turn(self.axes[1]) < 0.0
    }

    /// Seen from above: its half axes, the major first, in the order in which it passes them.
    pub fn principal_axes(self) -> [Vec3; 2] {
        let [u, v] = self.axes.map(Vec3::flat);
        let major = (2.0 * u.dot(v)).atan2(u.squared() - v.squared()) / 2.0;
        [major, major + FRAC_PI_2].map(|parameter| u * parameter.cos() + v * parameter.sin())
    }
}

impl Figure {
    /// Enough to tell its size and its height.
    pub fn places(&self) -> Vec<Vec3> {
        match self {
            Self::Point(at) => vec![*at],
            Self::Chain(vertices) => vertices.iter().map(|&(at, _)| at).collect(),
            Self::Closed(conic) => (0..4).map(|quarter| conic.at(f64::from(quarter) * FRAC_PI_2)).collect(),
            Self::Spline(_, points) => points.clone(),
        }
    }
}
