//! The faces of a rigid body: its triangles of edges, and its quadrilaterals that have no diagonal.

use crate::model::sketch::ObjectId;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

/// A body with more edges, or with a corner that has more, has too many faces to be shaded.
const MOST_EDGES: usize = 400;
const MOST_AT_A_CORNER: usize = 40;

/// Its corners in order. Four need not lie in one plane.
pub type Face = SmallVec<[ObjectId; 4]>;

pub fn faces(edges: impl Iterator<Item = [ObjectId; 2]>) -> Vec<Face> {
    let mut edges = Vec::from_iter(edges.take(MOST_EDGES + 1).flat_map(|[a, b]| [[a, b], [b, a]]));
    if !(6..=2 * MOST_EDGES).contains(&edges.len()) {
        return Vec::new();
    }
    edges.sort_unstable();
    edges.dedup();
    let neighbours: FxHashMap<ObjectId, &[[ObjectId; 2]]> =
        edges.chunk_by(|a, b| a[0] == b[0]).map(|own| (own[0][0], own)).collect();
    let are_joined = |a, b| neighbours[&a].binary_search(&[a, b]).is_ok();
    let mut faces = Vec::new();
    // Each is found from its least corner, and the two beside that.
    for &[a, b] in edges.iter().filter(|[a, b]| a < b && neighbours[a].len() <= MOST_AT_A_CORNER) {
        for &[_, d] in neighbours[&a].iter().filter(|[_, d]| *d > b) {
            if are_joined(b, d) {
                faces.push(smallvec![a, b, d]);
                continue;
            }
            let opposite = neighbours[&b].iter().filter(|&&[_, c]| c > a && are_joined(c, d) && !are_joined(c, a));
            faces.extend(opposite.map(|&[_, c]| smallvec![a, b, c, d]));
        }
    }
    faces
}
