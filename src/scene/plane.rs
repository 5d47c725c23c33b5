//! Areas of the screen, and their unions and differences.

use super::Spot;
use crate::model::sketch::profile::encloses;
use crate::numeric::Vec3;
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::simplify::SimplifyShape;
use i_overlay::float::single::SingleFloatOverlay;
use i_overlay::mesh::float::stroke::offset::StrokeOffset;
use i_overlay::mesh::float::style::{LineCap, LineJoin, StrokeStyle};

/// In radians, between the corners of a rounded end.
const ROUNDNESS: f64 = 0.45;
/// In pixels. A path needs some length to have a band.
const SPECK: f64 = 0.05;

type Contour = Vec<[f64; 2]>;

/// Each piece is its outer contour, and then its holes.
#[derive(Clone, Default)]
pub struct Area(Vec<Vec<Contour>>);

fn contour(spots: &[Spot]) -> Contour {
    spots.iter().map(|spot| [spot.x, spot.y]).collect()
}

fn spots(contour: &Contour) -> Vec<Spot> {
    contour.iter().map(|&[x, y]| Vec3::new(x, y, 0.0)).collect()
}

/// Whether a polygon is more than a speck.
pub fn has_area(corners: &[Spot]) -> bool {
    let fan = corners.array_windows().map(|&[from, to]| (from - corners[0]).turn(to - corners[0]));
    fan.sum::<f64>().abs() > SPECK
}

impl Area {
    /// What is within `reach` of the paths. A path may be one spot.
    pub fn bands<'a>(paths: impl IntoIterator<Item = &'a [Spot]>, reach: f64) -> Self {
        let with_length = |path: &[Spot]| match path.iter().all(|&spot| (spot - path[0]).flat().largest() < SPECK) {
            true => contour(&[path[0], path[0] + Vec3::X * SPECK]),
            false => contour(path),
        };
        let paths: Vec<Contour> = paths.into_iter().map(with_length).collect();
        if paths.is_empty() {
            return Self::default();
        }
        let round = || LineCap::Round(ROUNDNESS);
        let style = StrokeStyle::new(2.0 * reach).line_join(LineJoin::Round(ROUNDNESS));
        Self(paths.stroke(style.start_cap(round()).end_cap(round()), false))
    }

    /// What is inside an odd number of the rings.
    pub fn inside(rings: &[Vec<Spot>]) -> Self {
        let contours: Vec<Contour> = rings.iter().filter(|ring| ring.len() > 2).map(|ring| contour(ring)).collect();
        match &contours[..] {
            [] => Self::default(),
            _ => Self(contours.simplify_shape(FillRule::EvenOdd)),
        }
    }

    /// What is inside any of some convex polygons, which all run the same way round.
    pub fn of_convex(polygons: impl IntoIterator<Item = Vec<Spot>>) -> Self {
        let contours = Vec::from_iter(polygons.into_iter().filter(|one| has_area(one)).map(|one| contour(&one)));
        if contours.is_empty() { Self::default() } else { Self(contours.simplify_shape(FillRule::NonZero)) }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn pieces(&self) -> usize {
        self.0.len()
    }

    pub fn outer_rings(&self) -> Vec<Vec<Spot>> {
        self.0.iter().map(|piece| spots(&piece[0])).collect()
    }

    pub fn rings(&self) -> Vec<Vec<Spot>> {
        self.0.iter().flatten().map(spots).collect()
    }

    /// Fills the holes of each piece, unless that piece lies around `spared`.
    pub fn filled(mut self, spared: Option<Spot>) -> Self {
        for piece in &mut self.0 {
            if spared.is_none_or(|spot| !encloses(&spots(&piece[0]), spot)) {
                piece.truncate(1);
            }
        }
        self
    }

    pub fn with(self, other: &Self) -> Self {
        if self.is_empty() { other.clone() } else { self.combined(other, OverlayRule::Union) }
    }

    pub fn without(self, other: &Self) -> Self {
        self.combined(other, OverlayRule::Difference)
    }

    fn combined(self, other: &Self, rule: OverlayRule) -> Self {
        if self.is_empty() || other.is_empty() { self } else { Self(self.0.overlay(&other.0, rule, FillRule::NonZero)) }
    }

    pub fn triangles(&self) -> Vec<[Spot; 3]> {
        let mut triangles = Vec::new();
        let mut earcut = earcut::Earcut::new();
        for piece in &self.0 {
            let mut corners = piece[0].clone();
            let mut hole_starts = Vec::new();
            for hole in &piece[1..] {
                hole_starts.push(corners.len());
                corners.extend(hole);
            }
            let mut indices: Vec<usize> = Vec::new();
            earcut.earcut(corners.iter().copied(), &hole_starts, &mut indices);
            let corners = spots(&corners);
            triangles.extend(indices.as_chunks().0.iter().map(|triangle| triangle.map(|index| corners[index])));
        }
        triangles
    }
}
