//! An outline laid on a sheet, in millimetres from its top left corner.

use crate::formats::Error;
use crate::formats::outline::{Outline, bars};
use crate::model::formula::Unit;
use crate::model::geometry::Dimension;
use crate::model::sketch::Sketch;
use crate::model::sketch::profile::{Profile, Role, Side};
use crate::numeric::{Vec3, Watch};
use crate::scene::{Mark, Scene};
use std::f64::consts::FRAC_PI_2;

/// In millimetres: the clear border, the width of the line, and how near a polyline keeps to an ellipse or a spline.
const BORDER: f64 = 5.0;
pub const LINE_WIDTH: f64 = 0.2;
const FLATNESS: f64 = 0.002;
/// Dimensions are drawn in pixels of this many millimetres.
pub const PIXEL: f64 = 0.25;

/// An edge, from where the last one ended.
#[derive(Clone, Copy)]
pub struct Edge {
    pub to: Vec3,
    /// An arc's centre and its sweep, which is at most a right angle, and clockwise on the sheet if it is positive.
    pub arc: Option<(Vec3, f64)>,
}

pub struct Contour {
    pub start: Vec3,
    pub edges: Vec<Edge>,
    pub is_closed: bool,
}

pub struct Sheet {
    pub size: [f64; 2],
    pub contours: Vec<Contour>,
    /// In pixels.
    pub dimensions: Vec<Mark>,
}

/// Where a side starts, and its edges, in the sketch's coordinates. An arc is split where it is level or upright, so the
/// ends of the edges give its bounds.
fn edges(sketch: &Sketch, side: Side, flatness: f64) -> (Vec3, Vec<Edge>) {
    let mut arcs = Vec::new();
    let mut places = match side.derived {
        Some(id) => sketch.curves[id].polyline(sketch, flatness),
        None if side.is_straight(sketch) => side.places(sketch, 1),
        None => {
            let (center, span) = (sketch.anchor(side.curve), sketch.sweep(side.curve));
            let first = (-span.start.y.atan2(span.start.x)).rem_euclid(FRAC_PI_2);
            let quarters = (0..4).map(|quarter| first + f64::from(quarter) * FRAC_PI_2);
            let slack = f64::EPSILON.sqrt();
            let turns = Vec::from_iter(
                [0.0]
                    .into_iter()
                    .chain(quarters.filter(|&turn| turn > slack && turn < span.radians - slack))
                    .chain([span.radians]),
            );
            arcs.extend(
                turns.array_windows().map(|[from, to]| (center, if side.is_backwards { from - to } else { to - from })),
            );
            turns.iter().map(|turn| center + span.at(turn / span.radians)).collect()
        }
    };
    if side.is_backwards {
        places.reverse();
        arcs.reverse();
    }
    (places[0], places[1..].iter().enumerate().map(|(index, &to)| Edge { to, arc: arcs.get(index).copied() }).collect())
}

/// A cutter follows a closed outline in one go, and should cut the holes before the part comes loose.
fn contours(Outline { sketch, points_on, .. }: &Outline, flatness: f64) -> Vec<Contour> {
    let contour = |sides: &[Side], is_closed| {
        let pieces = Vec::from_iter(sides.iter().map(|&side| edges(sketch, side, flatness)));
        Contour { start: pieces[0].0, edges: pieces.into_iter().flat_map(|(_, edges)| edges).collect(), is_closed }
    };
    let profile = Profile::new(sketch, points_on);
    let rings = profile.outlines.iter().flat_map(|outline| outline.holes.iter().chain([&outline.rim]));
    let others =
        Side::all(sketch, points_on).filter(|side| !matches!(profile.roles[side.curve], Role::Rim | Role::Hole));
    let bar = |[from, to]: [_; 2]| Contour {
        start: sketch.anchor(from),
        edges: vec![Edge { to: sketch.anchor(to), arc: None }],
        is_closed: false,
    };
    let open = others.map(|side| contour(&[side], false)).chain(bars(sketch, points_on).into_iter().map(bar));
    open.chain(rings.map(|ring| contour(ring, true))).collect()
}

impl Sheet {
    pub fn of(drawn: &Sketch, has_dimensions: bool, watch: &Watch) -> Result<(Self, Vec<String>), Error> {
        if drawn.dimension != Dimension::Two {
            return Err(Error::new("only a 2D sketch can be written to scale"));
        }
        let outline = Outline::of(drawn, watch);
        let scale = drawn.unit().map_or(1.0, |unit| unit.convert(1.0, Unit::Millimetre));
        let mut contours = contours(&outline, FLATNESS / scale);
        let Outline { sketch, mut notices, .. } = outline;
        notices.extend(
            sketch.unit().is_none().then(|| "The sketch has no unit, so a length of 1 is taken to be 1 mm.".into()),
        );
        let flipped = |place: Vec3| Vec3::new(place.x, -place.y, 0.0) * scale;
        let places =
            contours.iter().flat_map(|contour| contour.edges.iter().map(|edge| edge.to).chain([contour.start]));
        let (low, high) =
            Vec3::bounds(places.map(flipped)).ok_or_else(|| Error::new("the sketch has no curves or bars to write"))?;
        let mut dimensions = has_dimensions.then(|| Scene::dimensions(&sketch, scale / PIXEL));
        let labels = dimensions.iter().filter_map(Scene::bounds).flat_map(|(low, high)| [low * PIXEL, high * PIXEL]);
        let (low, high) = Vec3::bounds(labels.chain([low, high])).unwrap_or((low, high));
        let corner = low - Vec3::new(BORDER, BORDER, 0.0);
        for contour in &mut contours {
            contour.start = flipped(contour.start) - corner;
            for Edge { to, arc } in &mut contour.edges {
                *to = flipped(*to) - corner;
                *arc = arc.map(|(center, sweep)| (flipped(center) - corner, -sweep));
            }
        }
        dimensions.iter_mut().for_each(|scene| scene.shift(corner / -PIXEL));
        let dimensions = dimensions.iter().flat_map(Scene::marks).cloned().collect();
        Ok((Self { size: [high.x - corner.x + BORDER, high.y - corner.y + BORDER], contours, dimensions }, notices))
    }
}
