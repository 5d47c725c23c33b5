//! Which clusters get a colour, and the bars, curves and outlines that each one's area is made from.

use super::faces::{Face, faces};
use super::{Palette, Styling, Tint};
use crate::engine::analysis::Analysis;
use crate::engine::structural::Verdict;
use crate::model::geometry::{Dimension, ObjectKind};
use crate::model::sketch::profile::{Outline, Role, Side};
use crate::model::sketch::{Bar, ConstraintId, ObjectId, Sketch, SketchKind, Table};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// Shades are chosen against this many of the regions at each object.
const MOST_NEIGHBOURS: usize = 8;
/// More numbers would bury the drawing.
const MOST_NUMBERED: usize = 12;

#[derive(Clone)]
pub struct Region {
    pub tint: Tint,
    /// Sorted, and without the ground.
    pub objects: Vec<ObjectId>,
    /// Its index among the clusters, if it is a whole one.
    pub cluster: Option<usize>,
    /// From 1, where there are several to tell apart.
    pub number: Option<usize>,
    pub bars: Vec<Bar>,
    /// The curves that bound it, besides its outlines.
    pub sides: Vec<Side>,
    /// Those that are filled.
    pub outlines: Vec<Outline>,
    pub faces: Vec<Face>,
    /// It has no bar and encloses nothing, so its members are marked one by one.
    pub is_open: bool,
}

/// The indices of the regions that hold each object.
pub type RegionsOf = Table<ObjectId, SmallVec<[usize; 2]>>;

impl Region {
    fn empty(tint: Tint) -> Self {
        let (objects, bars, sides, outlines, faces) = Default::default();
        Self { tint, objects, cluster: None, number: None, bars, sides, outlines, faces, is_open: false }
    }

    pub fn holds(&self, id: ObjectId) -> bool {
        self.objects.binary_search(&id).is_ok()
    }

    /// Whether it marks only a part of a cluster.
    pub fn is_patch(&self) -> bool {
        self.cluster.is_none()
    }

    /// Of some of this region's bars, and further `objects`.
    pub fn patch(&self, tint: Tint, mut objects: Vec<ObjectId>, takes: impl Fn(ConstraintId) -> bool) -> Self {
        let bars: Vec<_> = self.bars.iter().copied().filter(|&(id, _)| takes(id)).collect();
        objects.extend(bars.iter().flat_map(|&(_, ends)| ends));
        objects.sort_unstable();
        objects.dedup();
        Self { objects, bars, ..Self::empty(tint) }
    }

    /// Drops what the sketch no longer has, or has with other ends.
    #[cfg(feature = "gui")]
    pub fn keep_what_exists(&mut self, sketch: &Sketch) {
        let exists = |side: &Side| {
            side.objects(sketch).all(|id| sketch.objects.contains(id))
                && side.derived.is_none_or(|id| sketch.curves.contains(id))
                && sketch.ends(side.curve).is_none_or(|ends| Some(ends) == side.ends)
        };
        self.objects.retain(|&id| sketch.objects.contains(id));
        self.bars.retain(|&(id, _)| sketch.constraints.contains(id));
        self.sides.retain(exists);
        self.faces.retain(|face| face.iter().all(|&id| sketch.objects.contains(id)));
        self.outlines.retain(|outline| outline.rim.iter().all(exists));
        for outline in &mut self.outlines {
            outline.holes.retain(|hole| hole.iter().all(exists));
        }
    }
}

pub fn regions_of(sketch: &Sketch, regions: &[Region]) -> RegionsOf {
    let mut table: RegionsOf = sketch.objects.table(SmallVec::new());
    for (index, region) in regions.iter().enumerate() {
        for id in &region.objects {
            table[id].push(index);
        }
    }
    table
}

/// Finds the bars and outlines among some objects, in time that goes with their number.
struct Gatherer<'a> {
    sketch: &'a Sketch,
    styling: &'a Styling,
    /// Each bar, outline, ellipse and spline is listed at one of its objects.
    bars_at: Table<ObjectId, SmallVec<[Bar; 2]>>,
    outlines_at: Table<ObjectId, SmallVec<[&'a Outline; 1]>>,
    derived_at: FxHashMap<ObjectId, Vec<Side>>,
}

impl<'a> Gatherer<'a> {
    fn new(sketch: &'a Sketch, styling: &'a Styling) -> Self {
        let mut bars_at = sketch.objects.table(SmallVec::new());
        for &(id, ends) in &styling.bars {
            bars_at[ends[0].max(ends[1])].push((id, ends));
        }
        let mut outlines_at = sketch.objects.table(SmallVec::new());
        for outline in &styling.profile.outlines {
            outlines_at[outline.rim[0].curve].push(outline);
        }
        let mut derived_at: FxHashMap<ObjectId, Vec<Side>> = FxHashMap::default();
        for side in Side::all_derived(sketch) {
            derived_at.entry(side.curve).or_default().push(side);
        }
        Self { sketch, styling, bars_at, outlines_at, derived_at }
    }

    /// An edge whose end still slides is left out, though its line is a member.
    fn region(&self, objects: &[ObjectId]) -> Region {
        let objects: Vec<ObjectId> = objects.iter().copied().filter(|&id| id != ObjectId::GROUND).collect();
        let holds = |id: ObjectId| objects.binary_search(&id).is_ok();
        let is_whole = |side: &Side| side.objects(self.sketch).all(holds);
        let bars = objects.iter().flat_map(|id| &self.bars_at[id]).filter(|(_, ends)| holds(ends[0].min(ends[1])));
        let sides = objects.iter().filter_map(|&id| Side::of(self.sketch, &self.styling.points_on, id));
        let sides = sides.chain(objects.iter().filter_map(|id| self.derived_at.get(id)).flatten().copied());
        let outlines = objects.iter().flat_map(|id| &self.outlines_at[id]).copied();
        Region {
            bars: bars.copied().collect(),
            sides: sides.filter(is_whole).collect(),
            outlines: outlines.filter(|outline| outline.rim.iter().all(is_whole)).cloned().collect(),
            objects,
            ..Region::empty(Tint::Well)
        }
    }

    /// `None` for the origin and the axes alone, which are the ground itself.
    fn cluster(&self, objects: &[ObjectId]) -> Option<Region> {
        let profile = &self.styling.profile;
        let mut region = self.region(objects);
        let segments =
            region.sides.iter().filter_map(|side| side.ends).filter(|_| self.sketch.dimension == Dimension::Three);
        region.faces = faces(region.bars.iter().map(|bar| bar.1).chain(segments));
        if region.bars.is_empty() {
            // An outline is filled only when all of it is rigid, and a hole never is.
            let mut apart_from_outlines = region.sides.clone();
            apart_from_outlines.retain(|side| matches!(profile.roles[side.curve], Role::Open | Role::Network));
            region.is_open =
                region.outlines.is_empty() && region.faces.is_empty() && !profile.closes(&apart_from_outlines);
            if !region.is_open {
                region.sides = apart_from_outlines;
            }
        }
        region.objects.iter().any(|id| !self.styling.datums.contains(id)).then_some(region)
    }
}

/// Gives each the shade that its neighbours have least of, and among those the one that is least in use.
fn shade<'a>(sketch: &Sketch, clusters: impl Iterator<Item = &'a mut Region>) {
    let mut shades_at: Table<ObjectId, SmallVec<[u8; 8]>> = sketch.objects.table(SmallVec::new());
    let mut in_all = [0; Palette::SHADES];
    for cluster in clusters {
        let mut nearby = [0; Palette::SHADES];
        for &shade in cluster.objects.iter().flat_map(|id| shades_at[id].iter().take(MOST_NEIGHBOURS)) {
            nearby[usize::from(shade)] += 1;
        }
        let shade = (0..Palette::SHADES).min_by_key(|&shade| (nearby[shade], in_all[shade])).unwrap_or(0);
        in_all[shade] += 1;
        for id in &cluster.objects {
            shades_at[id].push(shade as u8);
        }
        cluster.tint = Tint::Moving(shade as u8);
    }
}

/// The clusters, with the one that is held first, and all as if nothing in them were redundant.
pub fn find(analysis: &Analysis, styling: &Styling) -> Vec<Region> {
    let gatherer = Gatherer::new(&analysis.sketch, styling);
    let mut clusters = Vec::new();
    for (index, cluster) in analysis.bodies().clusters.iter().enumerate().filter(|(_, cluster)| !cluster.is_trivial) {
        clusters.extend(gatherer.cluster(&cluster.objects).map(|region| Region { cluster: Some(index), ..region }));
    }
    let can_move = |cluster: &Region| cluster.objects.iter().any(|&id| styling.can_move(id));
    clusters.sort_by_cached_key(can_move);
    let moving = clusters.iter_mut().filter(|cluster| can_move(cluster));
    if styling.kind == SketchKind::Part {
        // On a part, blue alone says that a dimension is missing.
        moving.for_each(|cluster| cluster.tint = Tint::Moving(0));
        return clusters;
    }
    shade(&analysis.sketch, moving);
    // What the ground holds is scattered wherever there are supports, and has no place for a number.
    let bodies = Vec::from_iter(clusters.iter_mut().filter(|cluster| !styling.is_anchored || can_move(cluster)));
    if (2..=MOST_NUMBERED).contains(&bodies.len()) {
        bodies.into_iter().zip(1..).for_each(|(cluster, number)| cluster.number = Some(number));
    }
    clusters
}

/// Hatches the bars that brace each other or conflict, and no more of their cluster. A part is hatched for a conflict,
/// and not for a spare dimension that agrees.
pub fn hatch_what_fights(analysis: &Analysis, regions: &mut Vec<Region>) {
    let Analysis { sketch, rigidity, solved, .. } = analysis;
    let mut conflicting: Vec<ConstraintId> = solved.conflicts.iter().flat_map(|one| &one.members).copied().collect();
    conflicting.sort_unstable();
    let mut is_unmet = sketch.objects.table(false);
    for id in solved.outcome.unmet.iter().filter_map(|&id| sketch.constraints.get(id)).flat_map(|one| one.objects()) {
        is_unmet[id] = true;
    }
    let mut patches = Vec::new();
    for region in regions.iter_mut() {
        let Some(cluster) = region.cluster.map(|index| &analysis.bodies().clusters[index]) else { continue };
        let is_spare = |id| cluster.verdict == Verdict::Over && rigidity.redundant_equations(id) > 0;
        let patch = region.patch(Tint::Over, Vec::new(), |id| is_spare(id) || conflicting.binary_search(&id).is_ok());
        let points = region.objects.iter().filter(|&&id| sketch.kind(id) == ObjectKind::Point);
        let is_all = match region.outlines.is_empty() {
            true => !patch.bars.is_empty() && patch.objects.len() == points.count(),
            false => region.objects.iter().any(|id| is_unmet[id]),
        };
        if is_all {
            region.tint = Tint::Over;
        } else if !patch.bars.is_empty() {
            patches.push(patch);
        }
    }
    regions.extend(patches);
}
