//! A sketch's geometry as the document states it.

use super::document::{children, fault, number};
use super::records::Part;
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
    /// An arc of a hyperbola or a parabola.
    OtherConic,
    Unknown,
}

fn place(node: Node, prefix: &str) -> Result<Vec3, Error> {
    Ok(Vec3::new(number(node, &format!("{prefix}X"), None)?, number(node, &format!("{prefix}Y"), None)?, 0.0))
}

/// Whether a conic is seen from behind, so that its angles run clockwise.
fn is_reversed(conic: Node) -> Result<bool, Error> {
    Ok(number(conic, "NormalZ", Some(1.0))? < 0.0)
}

/// OpenCASCADE derives the axis from which `AngleXU` counts from the normal's smallest component. So rounding noise in the
/// normal decides whether that is x or y.
fn at_angle(conic: Node, radius: f64, angle: f64) -> Result<Vec3, Error> {
    let counts_from_y = number(conic, "NormalY", Some(0.0))?.abs() > number(conic, "NormalX", Some(0.0))?.abs();
    let facing = if is_reversed(conic)? { -1.0 } else { 1.0 };
    let first = if counts_from_y { Vec3::Y } else { Vec3::X } * facing;
    Ok(place(conic, "Center")?
        + first.rotated(Vec3::Z, facing * (number(conic, "AngleXU", Some(0.0))? + angle)) * radius)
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
    pub fn place(&self, part: Part) -> Option<Vec3> {
        let end = usize::from(part == Part::End);
        match (self, part) {
            (Self::Point(at), _)
            | (Self::Circle { center: at, .. } | Self::Ellipse { frame: [at, ..], .. }, Part::Center) => Some(*at),
            (_, Part::Whole | Part::Center) => None,
            (
                Self::Segment(ends) | Self::Circle { ends: Some(ends), .. } | Self::Ellipse { ends: Some(ends), .. },
                _,
            ) => Some(ends[end]),
            (Self::Spline { poles, basis }, _) if !basis.is_closed => {
                poles.get(end * poles.len().checked_sub(1)?).copied()
            }
            _ => None,
        }
    }

    /// In the order in which FreeCAD numbers them.
    pub fn vertices(&self) -> &'static [Part] {
        match self {
            Self::Point(_) => &[Part::Start],
            Self::Segment(_) | Self::Spline { .. } => &[Part::Start, Part::End],
            Self::Circle { ends: None, .. } | Self::Ellipse { ends: None, .. } => &[Part::Center],
            Self::Circle { .. } | Self::Ellipse { .. } | Self::OtherConic => &[Part::Start, Part::End, Part::Center],
            Self::Unknown => &[],
        }
    }

    pub fn noun(&self) -> &'static str {
        match self {
            Self::Point(_) => "a point",
            Self::Segment(_) => "a line",
            Self::Circle { ends: None, .. } => "a circle",
            Self::Circle { .. } => "an arc",
            Self::Ellipse { .. } => "an ellipse",
            Self::Spline { .. } => "a spline",
            Self::OtherConic => "a hyperbola or a parabola",
            Self::Unknown => "geometry of an unknown type",
        }
    }

    pub fn read(element: Node) -> Result<Self, Error> {
        for node in element.children() {
            return Ok(match node.tag_name().name() {
                "GeomPoint" => Self::Point(place(node, "")?),
                "LineSegment" => Self::Segment([place(node, "Start")?, place(node, "End")?]),
                "Circle" | "ArcOfCircle" => circle(node)?,
                "Ellipse" | "ArcOfEllipse" => ellipse(node)?,
                "BSplineCurve" => spline(node)?,
                "ArcOfHyperbola" | "ArcOfParabola" => Self::OtherConic,
                _ => continue,
            });
        }
        match element.attribute("type") {
            Some("Part::GeomPoint" | "Part::GeomLineSegment" | "Part::GeomCircle" | "Part::GeomArcOfCircle") => {
                Err(fault(element, "this geometry has no coordinates"))
            }
            _ => Ok(Self::Unknown),
        }
    }
}

/// Old files have an element for it. Current ones have a string of bits, in which it is the last but one.
pub fn is_construction(element: Node) -> bool {
    let flags = element.descendants().find_map(|node| node.attribute("geometryModeFlags"));
    let by_element = || children(element, "Construction").any(|flag| flag.attribute("value") == Some("1"));
    flags.map_or_else(by_element, |bits| bits.bytes().nth_back(1) == Some(b'1'))
}

/// Whether a piece of outside geometry is part of the outline, by the first of its flags.
pub fn is_defining(element: Node) -> bool {
    element
        .descendants()
        .find_map(|node| node.attribute("Flags")?.parse::<u64>().ok())
        .is_some_and(|flags| flags % 2 == 1)
}
