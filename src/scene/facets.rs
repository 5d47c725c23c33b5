//! Triangles that fill a plane cluster where its convex hull would mislead.

use super::{Styling, Tint};
use crate::sketch::{ObjectId, Sketch, Table};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

/// By the index of the region.
pub type Facets = FxHashMap<usize, Vec<[ObjectId; 3]>>;

/// The indices of the regions that hold each object.
pub type RegionsOf = Table<ObjectId, SmallVec<[usize; 2]>>;

const LARGEST_HULL: usize = 24;
const MOST_CORNERS: usize = 200;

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

/// A cluster whose segments make one hollow-sided loop, such as a bracket, is filled inside that loop.
pub fn of_outlines(sketch: &Sketch, styling: &Styling, regions_of: &RegionsOf) -> Facets {
    let fill = |(region, (_, objects)): (usize, &(Tint, Vec<ObjectId>))| {
        let is_member = |id: &ObjectId| regions_of[id].contains(&region);
        let sides =
            objects.iter().flat_map(|id| styling.points_on[id].windows(2)).filter(|ends| ends.iter().all(is_member));
        let corners = single_loop(&sides.map(|ends| [ends[0], ends[1]]).take(MOST_CORNERS + 1).collect::<Vec<_>>())?;
        let at = |index: usize| sketch.anchor(corners[index % corners.len()]);
        let turns = || {
            (0..corners.len())
                .map(|index| (at(index + 1) - at(index)).unit().turn((at(index + 2) - at(index + 1)).unit()))
        };
        (turns().any(|turn| turn > 1e-3) && turns().any(|turn| turn < -1e-3)).then_some(())?;
        let mut indices: Vec<usize> = Vec::new();
        earcut::Earcut::new().earcut((0..corners.len()).map(|index| [at(index).x, at(index).y]), &[], &mut indices);
        let triangles: Vec<_> =
            indices.as_chunks().0.iter().map(|triangle| triangle.map(|index| corners[index])).collect();
        (!triangles.is_empty()).then_some((region, triangles))
    };
    styling.regions.iter().enumerate().filter_map(fill).collect()
}

/// The corners in order, if the sides make exactly one loop.
fn single_loop(sides: &[[ObjectId; 2]]) -> Option<Vec<ObjectId>> {
    let (&[start, mut corner], mut rest) = sides.split_first().map(|(first, rest)| (first, rest.to_vec()))?;
    let mut corners = vec![start];
    while corner != start {
        (!corners.contains(&corner)).then(|| corners.push(corner))?;
        let side = rest.swap_remove(rest.iter().position(|ends| ends.contains(&corner))?);
        corner = side[usize::from(side[0] == corner)];
    }
    rest.is_empty().then_some(corners)
}
