//! A sketch's geometry as the document states it.

use super::document::{children, fault, number};
use crate::formats::Error;
use crate::model::sketch::Basis;
use crate::numeric::Vec3;
use roxmltree::Node;

/// Of one knot. It is more than any degree allows.
const MOST_REPEATS: f64 = 32.0;

#[derive(Clone)]
pub enum Geometry {
    Point(Vec3),
    Segment([Vec3; 2]),
    /// An arc runs counter-clockwise between its ends.
    Circle {
        center: Vec3,
        radius: f64,
        ends: Option<[Vec3; 2]>,
    },
    Ellipse {
        /// Its centre, and an end of each axis, the major first.
        frame: [Vec3; 3],
        ends: Option<[Vec3; 2]>,
    },
    Spline {
        poles: Vec<Vec3>,
        basis: Basis,
    },
    Other(&'static str),
}

fn place(node: Node, prefix: &str) -> Result<Vec3, Error> {
    Ok(Vec3::new(number(node, &format!("{prefix}X"), None)?, number(node, &format!("{prefix}Y"), None)?, 0.0))
}

/// Whether a conic is seen from behind, so that its angles run clockwise from the left.
fn is_reversed(conic: Node) -> Result<bool, Error> {
    Ok(number(conic, "NormalZ", Some(1.0))? < 0.0)
}

fn at_angle(conic: Node, radius: f64, angle: f64) -> Result<Vec3, Error> {
    let (sine, cosine) = (number(conic, "AngleXU", Some(0.0))? + angle).sin_cos();
    Ok(place(conic, "Center")? + Vec3::new(if is_reversed(conic)? { -cosine } else { cosine }, sine, 0.0) * radius)
}

/// The angles of an arc's ends, in counter-clockwise order.
fn end_angles(conic: Node) -> Result<Option<[f64; 2]>, Error> {
    if !conic.tag_name().name().starts_with("ArcOf") {
        return Ok(None);
    }
    let [start, end] = [number(conic, "StartAngle", None)?, number(conic, "EndAngle", None)?];
    Ok(Some(if is_reversed(conic)? { [end, start] } else { [start, end] }))
}

fn circle(node: Node) -> Result<Geometry, Error> {
    let radius = number(node, "Radius", None)?;
    let ends = match end_angles(node)? {
        Some([from, to]) => Some([at_angle(node, radius, from)?, at_angle(node, radius, to)?]),
        None => None,
    };
    Ok(Geometry::Circle { center: place(node, "Center")?, radius, ends })
}

fn ellipse(node: Node) -> Result<Geometry, Error> {
    let axis_end = |radius, angle| at_angle(node, number(node, radius, None)?, angle);
    let frame @ [center, major, minor] =
        [place(node, "Center")?, axis_end("MajorRadius", 0.0)?, axis_end("MinorRadius", std::f64::consts::FRAC_PI_2)?];
    let end = |angle: f64| center + (major - center) * angle.cos() + (minor - center) * angle.sin();
    Ok(Geometry::Ellipse { frame, ends: end_angles(node)?.map(|angles| angles.map(end)) })
}

fn spline(node: Node) -> Result<Geometry, Error> {
    let poles: Vec<Vec3> = children(node, "Pole").map(|pole| place(pole, "")).collect::<Result<_, _>>()?;
    let mut basis = Basis::plain(poles.len(), number(node, "IsPeriodic", Some(0.0))? != 0.0);
    basis.degree = number(node, "Degree", Some(basis.degree as f64))? as usize;
    basis.weights = children(node, "Pole").map(|pole| number(pole, "Weight", Some(1.0))).collect::<Result<_, _>>()?;
    if basis.weights.array_windows().all(|[a, b]| a == b) {
        basis.weights.clear();
    }
    for knot in children(node, "Knot") {
        // The repeats of a closed spline's first knot are those of its last.
        let repeats = if basis.is_closed && basis.knots.is_empty() { 1.0 } else { number(knot, "Mult", Some(1.0))? };
        basis.knots.extend(std::iter::repeat_n(number(knot, "Value", None)?, repeats.min(MOST_REPEATS) as usize));
    }
    Ok(Geometry::Spline { poles, basis })
}

impl Geometry {
    pub fn read(element: Node) -> Result<Self, Error> {
        for node in element.children() {
            return Ok(match node.tag_name().name() {
                "GeomPoint" => Self::Point(place(node, "")?),
                "LineSegment" => Self::Segment([place(node, "Start")?, place(node, "End")?]),
                "Circle" | "ArcOfCircle" => circle(node)?,
                "Ellipse" | "ArcOfEllipse" => ellipse(node)?,
                "BSplineCurve" => spline(node)?,
                "ArcOfHyperbola" | "ArcOfParabola" => Self::Other("a hyperbola or a parabola"),
                _ => continue,
            });
        }
        match element.attribute("type") {
            Some("Part::GeomPoint" | "Part::GeomLineSegment" | "Part::GeomCircle" | "Part::GeomArcOfCircle") => {
                Err(fault(element, "this geometry has no coordinates"))
            }
            _ => Ok(Self::Other("geometry of an unknown type")),
        }
    }
}

/// Old files have an element for it. Current ones have a string of bits, in which it is the last but one.
pub fn is_construction(element: Node) -> bool {
    let flags = element.descendants().find_map(|node| node.attribute("geometryModeFlags"));
    let by_element = || children(element, "Construction").any(|flag| flag.attribute("value") == Some("1"));
    flags.map_or_else(by_element, |bits| bits.bytes().nth_back(1) == Some(b'1'))
}
