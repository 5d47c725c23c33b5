//! Triangles that fill a plane cluster where its convex hull would mislead.

use super::Styling;
use crate::sketch::{ObjectId, Sketch, Table};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

/// By the index of the region.
pub type Facets = FxHashMap<usize, Vec<[ObjectId; 3]>>;

/// The indices of the regions that hold each object.
pub type RegionsOf = Table<ObjectId, SmallVec<[usize; 2]>>;

const LARGEST_HULL: usize = 24;

pub fn sorted_bars(sketch: &Sketch) -> FxHashSet<[ObjectId; 2]> {
    sketch.bars().map(|(_, [a, b])| [a.min(b), a.max(b)]).collect()
}

/// A large cluster winds between its neighbours, so its hull would cover them. Its triangles of bars do not.
pub fn of_trusses(sketch: &Sketch, styling: &Styling, regions_of: &RegionsOf) -> Facets {
    let bars = sorted_bars(sketch);
    let mut facets = Facets::default();
    let size = |region: usize| styling.regions[region].1.len();
    let mut later: Table<ObjectId, SmallVec<[ObjectId; 4]>> = sketch.objects.table(SmallVec::new());
    for &[a, b] in &bars {
        later[a].push(b);
    }
    for &[a, b] in &bars {
        let is_inside = |region: &&usize| size(**region) > LARGEST_HULL && regions_of[b].contains(region);
        if let Some(&region) = regions_of[a].iter().find(is_inside) {
            let thirds = later[b].iter().take(12).filter(|&&c| bars.contains(&[a, c]));
            facets.entry(region).or_default().extend(thirds.map(|&c| [a, b, c]));
        }
    }
    // Too few would not show its extent, and too many lie on top of each other.
    facets.retain(|&region, triangles| (size(region) / 3..2 * size(region)).contains(&triangles.len()));
    facets
}
