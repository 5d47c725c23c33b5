//! Which clusters get a colour, and the bars, curves and outlines that each one's area is made from.

use super::{Styling, Tint};
use crate::engine::analysis::Analysis;
use crate::engine::structural::Verdict;
use crate::model::geometry::ObjectKind;
use crate::model::sketch::profile::{Outline, Role, Side};
use crate::model::sketch::{ConstraintId, ObjectId, Sketch, Table};
use smallvec::SmallVec;

/// Shades are chosen against this many of the regions at each object.
const MOST_NEIGHBOURS: usize = 8;

/// With its ends.
type Bar = (ConstraintId, [ObjectId; 2]);

#[derive(Clone)]
pub struct Region {
    pub tint: Tint,
    /// Sorted, and without the ground.
    pub objects: Vec<ObjectId>,
    /// Its index among the clusters, if it is a whole one.
    pub cluster: Option<usize>,
    pub bars: Vec<Bar>,
    /// The curves that get a band.
    pub sides: Vec<Side>,
    /// Those that are filled.
    pub outlines: Vec<Outline>,
}

/// The indices of the regions that hold each object.
pub type RegionsOf = Table<ObjectId, SmallVec<[usize; 2]>>;

impl Region {
    pub fn holds(&self, id: ObjectId) -> bool {
        self.objects.binary_search(&id).is_ok()
    }

    /// Whether it marks only a part of a cluster.
    pub fn is_patch(&self) -> bool {
        self.cluster.is_none() && self.tint != Tint::Under
    }

    /// Of some of this region's bars, and further `objects`.
    pub fn patch(&self, tint: Tint, mut objects: Vec<ObjectId>, takes: impl Fn(ConstraintId) -> bool) -> Self {
        let bars: Vec<_> = self.bars.iter().copied().filter(|&(id, _)| takes(id)).collect();
        objects.extend(bars.iter().flat_map(|&(_, ends)| ends));
        objects.sort_unstable();
        objects.dedup();
        Self { tint, objects, cluster: None, bars, sides: Vec::new(), outlines: Vec::new() }
    }

    /// Drops what the sketch no longer has, or has with other ends.
    #[cfg(feature = "gui")]
    pub fn keep_what_exists(&mut self, sketch: &Sketch) {
        let exists = |side: &Side| {
            side.objects().all(|id| sketch.objects.contains(id))
                && sketch.ends(side.curve).is_none_or(|ends| Some(ends) == side.ends)
        };
        self.objects.retain(|&id| sketch.objects.contains(id));
        self.bars.retain(|&(id, _)| sketch.constraints.contains(id));
        self.sides.retain(exists);
        self.outlines.retain(|outline| outline.rim.iter().all(exists));
        for outline in &mut self.outlines {
            outline.holes.retain(|hole| hole.iter().all(exists));
        }
    }
}

pub fn regions_of(sketch: &Sketch, regions: &[Region]) -> RegionsOf {
    let mut table: RegionsOf = sketch.objects.table(SmallVec::new());
    for (index, region) in regions.iter().enumerate().filter(|(_, region)| region.tint != Tint::Under) {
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
    /// Each bar and each outline is listed at one of its objects.
    bars_at: Table<ObjectId, SmallVec<[Bar; 2]>>,
    outline_at: Table<ObjectId, Option<&'a Outline>>,
    /// How many curves end at each point.
    sides_at: Table<ObjectId, usize>,
}

impl<'a> Gatherer<'a> {
    fn new(sketch: &'a Sketch, styling: &'a Styling) -> Self {
        let mut bars_at = sketch.objects.table(SmallVec::new());
        for (id, ends) in styling.drawn_bars(sketch) {
            bars_at[ends[0].max(ends[1])].push((id, ends));
        }
        let mut outline_at = sketch.objects.table(None);
        for outline in &styling.profile.outlines {
            outline_at[outline.rim[0].curve] = Some(outline);
        }
        let mut sides_at = sketch.objects.table(0);
        let drawn = sketch.curves_with_ends().filter(|&(curve, _)| !sketch.is_construction(curve));
        for end in drawn.flat_map(|(_, ends)| ends) {
            sides_at[end] += 1;
        }
        Self { sketch, styling, bars_at, outline_at, sides_at }
    }

    /// An edge whose end still slides is left out, though its line is a member.
    fn region(&self, tint: Tint, objects: &[ObjectId]) -> Region {
        let objects: Vec<ObjectId> = objects.iter().copied().filter(|&id| id != ObjectId::GROUND).collect();
        let holds = |id: ObjectId| objects.binary_search(&id).is_ok();
        let is_whole = |side: &Side| side.objects().all(holds);
        let bars = objects.iter().flat_map(|id| &self.bars_at[id]).filter(|(_, ends)| holds(ends[0].min(ends[1])));
        let sides = objects.iter().filter_map(|&id| Side::of(self.sketch, &self.styling.points_on, id));
        let outlines = objects.iter().filter_map(|id| self.outline_at[id]).filter(|_| tint != Tint::Under);
        Region {
            tint,
            cluster: None,
            bars: bars.copied().collect(),
            sides: sides.filter(is_whole).collect(),
            outlines: outlines.filter(|outline| outline.rim.iter().all(is_whole)).cloned().collect(),
            objects,
        }
    }

    /// A ring that is determined is left out, so that the outline is drawn only around what still moves.
    fn flexible_part(&self, objects: &[ObjectId], is_settled: &Table<ObjectId, bool>) -> Region {
        let moving: Vec<ObjectId> =
            objects.iter().copied().filter(|&id| id != ObjectId::GROUND && !is_settled[id]).collect();
        self.region(Tint::Under, &moving)
    }

    /// The curves and corners of the rings that are wholly `determined`.
    fn settled(&self, determined: &[ObjectId]) -> Table<ObjectId, bool> {
        let mut is_settled = self.sketch.objects.table(false);
        for ring in self.styling.profile.outlines.iter().flat_map(|outline| outline.holes.iter().chain([&outline.rim]))
        {
            let objects = || ring.iter().flat_map(|side| side.objects());
            if objects().all(|id| determined.binary_search(&id).is_ok()) {
                for id in objects() {
                    is_settled[id] = true;
                }
            }
        }
        for (_, ends) in self.styling.drawn_bars(self.sketch) {
            for end in ends {
                is_settled[end] = false;
            }
        }
        is_settled
    }

    /// `None` for the datums alone, and for a corner of a profile that is only partly dimensioned.
    fn cluster(&self, objects: &[ObjectId]) -> Option<Region> {
        let profile = &self.styling.profile;
        let mut region = self.region(Tint::Well(0), objects);
        if region.bars.is_empty() {
            region.sides.retain(|side| matches!(profile.roles[side.curve], Role::Open | Role::Network));
        }
        let is_drawn = region.objects.iter().any(|&id| !self.sketch.is_construction(id));
        let ends_inside: usize = region.objects.iter().map(|id| self.sides_at[id]).sum();
        let is_cut_from_a_chain = ends_inside > 2 * region.sides.len();
        let is_of_profile = is_cut_from_a_chain || region.objects.iter().any(|id| profile.roles[id] != Role::Open);
        let has_body = !region.bars.is_empty() || !region.outlines.is_empty() || profile.closes(&region.sides);
        (is_drawn && (has_body || !is_of_profile)).then_some(region)
    }
}

/// Gives each the shade that its neighbours have least of.
fn shade(sketch: &Sketch, clusters: &mut [Region]) {
    let mut shades_at: Table<ObjectId, SmallVec<[u8; 8]>> = sketch.objects.table(SmallVec::new());
    for cluster in clusters {
        let mut uses = [0; 4];
        for &shade in cluster.objects.iter().flat_map(|id| shades_at[id].iter().take(MOST_NEIGHBOURS)) {
            uses[usize::from(shade)] += 1;
        }
        let shade = (0..4).min_by_key(|&shade| uses[usize::from(shade)]).unwrap_or(0);
        for id in &cluster.objects {
            shades_at[id].push(shade);
        }
        cluster.tint = Tint::Well(shade);
    }
}

/// The flexible parts, and then the clusters, all still as if they were well-rigid.
pub fn find(analysis: &Analysis, styling: &Styling) -> Vec<Region> {
    let bodies = analysis.bodies();
    let gatherer = Gatherer::new(&analysis.sketch, styling);
    let mut clusters = Vec::new();
    for (index, cluster) in bodies.clusters.iter().enumerate().filter(|(_, cluster)| !cluster.is_trivial) {
        clusters.extend(gatherer.cluster(&cluster.objects).map(|region| Region { cluster: Some(index), ..region }));
    }
    shade(&analysis.sketch, &mut clusters);
    let is_settled = gatherer.settled(bodies.determined().unwrap_or_default());
    bodies.flexible_parts.iter().map(|part| gatherer.flexible_part(part, &is_settled)).chain(clusters).collect()
}

/// Hatches the bars that brace each other, and no more of their cluster. A part's spare dimension hatches nothing.
pub fn hatch_spare_bars(analysis: &Analysis, regions: &mut Vec<Region>) {
    let Analysis { sketch, rigidity, .. } = analysis;
    let is_dependent = |id| rigidity.redundant_equations(id) > 0;
    let is_over = |index: usize| analysis.bodies().clusters[index].verdict == Verdict::Over;
    let mut patches = Vec::new();
    for region in regions.iter_mut().filter(|region| region.cluster.is_some_and(is_over)) {
        let patch = region.patch(Tint::Over, Vec::new(), is_dependent);
        let points = region.objects.iter().filter(|&&id| sketch.kind(id) == ObjectKind::Point);
        if patch.bars.is_empty() {
            continue;
        } else if patch.objects.len() == points.count() && region.outlines.is_empty() {
            region.tint = Tint::Over;
        } else {
            patches.push(patch);
        }
    }
    regions.extend(patches);
}
