//! Which colour everything takes. It does not depend on positions, so it lasts through a drag or an animation.

use super::facets::{self, Facets, RegionsOf, sorted_bars};
use super::profile::{Profiles, profiles};
use crate::algebra::Vec3;
use crate::analysis::{Analysis, Position};
use crate::geometry::{Dimension, ObjectKind};
use crate::sketch::{ConstraintId, Datum, ObjectId, PointsOn, Roller, Sketch, Table};
use crate::structural::Verdict;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tint {
    Plain,
    Under,
    /// With the index of its shade.
    Well(u8),
    Over,
    /// It gives a little, but cannot move.
    Shaky,
}

#[derive(Default)]
pub struct Styling {
    /// Flexible parts, then clusters, each without the ground.
    pub regions: Vec<(Tint, Vec<ObjectId>)>,
    pub facets: Facets,
    pub profiles: Profiles,
    /// The origin and the axes, which no area need cover.
    pub datums: Vec<ObjectId>,
    pub objects: Table<ObjectId, Tint>,
    pub constraints: Table<ConstraintId, Tint>,
    /// Points that a coloured cluster shares with another cluster.
    pub is_joint: Table<ObjectId, bool>,
    /// Points at which a segment or an arc ends.
    pub is_end: Table<ObjectId, bool>,
    /// `None` unless the sketch is anchored.
    pub is_determined: Option<Table<ObjectId, bool>>,
    /// Pairs of points that two clusters share with no bar between them.
    pub hinges: Vec<[ObjectId; 2]>,
    pub rollers: Vec<Roller>,
    pub sliders: Vec<Roller>,
    /// The lines and planes of rollers.
    pub is_track: Table<ObjectId, bool>,
    /// How the shaky objects give.
    pub tremor: Vec<(ObjectId, Vec3)>,
    pub points_on: PointsOn,
    pub typical_length: f64,
    pub size: f64,
}

impl Styling {
    /// No verdicts: for a sketch whose analysis is not ready.
    pub fn plain(sketch: &Sketch) -> Self {
        let points_on = sketch.points_on();
        let size = sketch.size();
        let segments = points_on.values().filter_map(|points| points.first_chunk().copied());
        let mut lengths: Vec<f64> = sketch
            .bars()
            .map(|bar| bar.1)
            .chain(segments)
            .map(|[a, b]| (sketch.anchor(a) - sketch.anchor(b)).length())
            .collect();
        lengths.push(size / (sketch.objects.len() as f64).sqrt().max(1.0));
        let middle = lengths.len() / 2;
        let mut is_end = sketch.objects.table(false);
        for end in sketch.curves_with_ends().flat_map(|(_, ends)| ends) {
            is_end[end] = true;
        }
        let rollers = sketch.rollers(&points_on);
        let mut is_track = sketch.objects.table(false);
        for roller in &rollers {
            is_track[roller.track] = true;
        }
        Self {
            rollers,
            is_track,
            sliders: sketch.sliders(&points_on, &is_end),
            objects: sketch.objects.table(Tint::Plain),
            constraints: sketch.constraints.table(Tint::Plain),
            is_joint: sketch.objects.table(false),
            typical_length: *lengths.select_nth_unstable_by(middle, f64::total_cmp).1,
            datums: Datum::ALL.into_iter().filter_map(|datum| sketch.find_datum(datum)).collect(),
            is_end,
            points_on,
            size,
            ..Self::default()
        }
    }

    pub fn new(analysis: &Analysis) -> Self {
        let Analysis { sketch, rigidity, solved, .. } = analysis;
        let bodies = analysis.bodies();
        let mut styling = Self::plain(sketch);
        let drawn =
            |objects: &[ObjectId]| objects.iter().copied().filter(|&id| id != ObjectId::GROUND).collect::<Vec<_>>();
        styling.regions.extend(bodies.flexible_parts.iter().map(|part| (Tint::Under, drawn(part))));
        let mut regions_of: RegionsOf = sketch.objects.table(SmallVec::new());
        let mut memberships = sketch.objects.table(0);
        for cluster in &bodies.clusters {
            let objects = drawn(&cluster.objects);
            for id in &objects {
                memberships[id] += 1;
            }
            if !cluster.is_trivial {
                let mut uses = [0; 4];
                for &neighbour in objects.iter().flat_map(|id| regions_of[id].iter().take(8)) {
                    if let Tint::Well(shade) = styling.regions[neighbour].0 {
                        uses[shade as usize] += 1;
                    }
                }
                let shade = (0..4).min_by_key(|&shade| uses[shade as usize]).unwrap_or(0);
                for id in &objects {
                    regions_of[id].push(styling.regions.len());
                }
                styling
                    .regions
                    .push((if cluster.verdict == Verdict::Over { Tint::Over } else { Tint::Well(shade) }, objects));
            }
        }
        for (tint, objects) in &styling.regions {
            for id in objects {
                styling.objects[id] = *tint;
            }
        }
        for id in sketch.object_ids().filter(|&id| sketch.kind(id) == ObjectKind::Point) {
            styling.is_joint[id] = memberships[id] > 1 && !regions_of[id].is_empty();
        }
        for (id, constraint) in sketch.constraints.with_ids().filter(|(_, constraint)| !constraint.is_reference()) {
            let objects = constraint.objects();
            let holds_all = |region: &&usize| objects.iter().all(|id| regions_of[id].contains(region));
            styling.constraints[id] =
                match regions_of[objects[0]].iter().find(holds_all).map(|&region| styling.regions[region].0) {
                    _ if rigidity.redundant_equations(id) > 0 => Tint::Over,
                    Some(Tint::Over) => Tint::Plain,
                    Some(tint) => tint,
                    None if objects.iter().any(|id| memberships[id] != 1 || styling.objects[id] == Tint::Under) => {
                        Tint::Under
                    }
                    None => Tint::Plain,
                };
        }
        for id in solved.conflicts.iter().flat_map(|conflict| &conflict.members) {
            styling.constraints[id] = Tint::Over;
        }
        // Red is for constraints that fight, not for every line of a cluster that holds some.
        for id in sketch.object_ids() {
            if styling.objects[id] == Tint::Over {
                styling.objects[id] = Tint::Plain;
            }
        }
        if let Some(determined) = bodies.determined() {
            let is_determined = styling.is_determined.insert(sketch.objects.table(false));
            for id in drawn(determined) {
                is_determined[id] = true;
            }
        }
        if sketch.dimension == Dimension::Three {
            styling.hinges = hinges(sketch, &regions_of);
        } else {
            styling.profiles = profiles(sketch, &styling, &regions_of);
            if !bodies.flexible_parts.is_empty() {
                styling.facets = facets::of_trusses(sketch, &styling, &regions_of);
            }
        }
        if let Some(position) = analysis.position.as_ref().filter(|position| !position.shaky.is_empty()) {
            styling.warn_of_shaking(sketch, position);
        }
        styling
    }

    /// The shaky objects and those that hold them take the warning's colour. The rest of their cluster keeps its own.
    fn warn_of_shaking(&mut self, sketch: &Sketch, position: &Position) {
        self.tremor.clone_from(&position.tremor);
        let is_shaky = |id: &ObjectId| position.shaky.binary_search(id).is_ok();
        let conspirators = || position.conspirators.iter().map(|&id| (id, sketch.constraint(id).objects()));
        let mut is_involved = sketch.objects.table(false);
        let held = conspirators().map(|(_, objects)| objects).filter(|objects| objects.iter().any(is_shaky));
        for id in held.flatten().chain(position.shaky.iter().copied()) {
            is_involved[id] = true;
            self.objects[id] = if is_shaky(&id) { Tint::Shaky } else { self.objects[id] };
        }
        for (id, _) in conspirators().filter(|(_, objects)| objects.iter().all(|id| is_involved[id])) {
            self.constraints[id] = Tint::Shaky;
        }
        let mut patches = Vec::new();
        for (tint, objects) in &mut self.regions {
            if *tint == Tint::Under || !objects.iter().any(is_shaky) {
                continue;
            }
            if objects.iter().all(|id| is_involved[id] || sketch.kind(*id).has_axis()) {
                *tint = Tint::Shaky;
            } else {
                patches.push((Tint::Shaky, objects.iter().copied().filter(|id| is_involved[id]).collect()));
                objects.retain(|id| !is_shaky(id));
            }
        }
        self.regions.extend(patches);
    }
}

fn hinges(sketch: &Sketch, regions_of: &RegionsOf) -> Vec<[ObjectId; 2]> {
    let bars = sorted_bars(sketch);
    let mut first_shared = FxHashMap::default();
    let mut hinges = Vec::new();
    for id in sketch.object_ids().filter(|&id| sketch.kind(id) == ObjectKind::Point) {
        let regions = &regions_of[id][..regions_of[id].len().min(16)];
        for pair in regions.iter().enumerate().flat_map(|(index, &a)| regions[..index].iter().map(move |&b| (a, b))) {
            let first = *first_shared.entry(pair).or_insert(id);
            hinges.extend(Some([first, id]).filter(|ends| first != id && !bars.contains(ends)));
        }
    }
    hinges.dedup();
    hinges
}
