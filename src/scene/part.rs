//! Fills closed outlines as a part is: inside, but for its holes.

use super::profile::Ring;
use super::{Artist, Layer, Mark, Spot, Tint, clip};
use crate::algebra::convex_hull;

fn encloses(ring: &[Spot], spot: Spot) -> bool {
    let crosses = |(from, to): &(&Spot, &Spot)| {
        (from.y > spot.y) != (to.y > spot.y) && spot.x < from.x + (to.x - from.x) * (spot.y - from.y) / (to.y - from.y)
    };
    ring.iter().zip(ring.iter().cycle().skip(1)).filter(crosses).count() % 2 == 1
}

/// Of what lies inside an odd number of the rings.
fn triangles(rings: &[Vec<Spot>]) -> Vec<[Spot; 3]> {
    let around = |index: usize| {
        (0..rings.len()).filter(|&other| other != index && encloses(&rings[other], rings[index][0])).collect::<Vec<_>>()
    };
    let arounds: Vec<Vec<usize>> = (0..rings.len()).map(around).collect();
    let mut triangles = Vec::new();
    for outer in (0..rings.len()).filter(|&outer| arounds[outer].len().is_multiple_of(2)) {
        let mut corners = rings[outer].clone();
        let mut hole_starts = Vec::new();
        for (hole, _) in rings
            .iter()
            .zip(&arounds)
            .filter(|(_, around)| around.len() == arounds[outer].len() + 1 && around.contains(&outer))
        {
            hole_starts.push(corners.len());
            corners.extend(hole);
        }
        let mut indices: Vec<usize> = Vec::new();
        earcut::Earcut::new().earcut(corners.iter().map(|corner| [corner.x, corner.y]), &hole_starts, &mut indices);
        triangles.extend(indices.as_chunks().0.iter().map(|triangle| triangle.map(|index| corners[index])));
    }
    triangles
}

impl Artist<'_> {
    fn spots_along(&self, ring: &Ring) -> Vec<Spot> {
        let mut spots = Vec::new();
        for side in ring {
            let mut own = match side.ends {
                Some(ends) if !self.sketch.kind(side.curve).is_circle() => ends.map(|end| self.spots[end]).into(),
                _ => self.rim(side.curve),
            };
            if side.is_backwards {
                own.reverse();
            }
            spots.extend(&own[..own.len() - 1]);
        }
        spots
    }

    pub(super) fn profile(&mut self, tint: Tint, rings: &[Ring]) {
        let mut rings: Vec<Vec<Spot>> = rings.iter().map(|ring| self.spots_along(ring)).collect();
        if !self.is_worth_filling(rings.iter().flatten().copied()) {
            return;
        }
        let window = self.scene.window();
        let pieces: Vec<Vec<Spot>> = triangles(&rings)
            .into_iter()
            .map(|corners| clip::polygon(corners.into(), &window))
            .filter(|piece| piece.len() > 2)
            .collect();
        for ring in &mut rings {
            *ring = clip::polygon(std::mem::take(ring), &window);
        }
        self.scene.push(Layer::Regions, Mark::Area { rings, pieces: pieces.clone(), color: self.scene.wash(tint) });
        for piece in pieces.into_iter().filter(|_| tint == Tint::Over) {
            self.scene.hatch(Layer::Regions, &convex_hull(piece, |spot| spot));
        }
    }
}
