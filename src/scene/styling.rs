//! Which colour everything takes. It does not depend on positions, so it lasts through a drag or an animation.
//!
//! Green is for what is held: by the ground, or in a sketch that floats, by being most of it. All else is blue or a
//! shade next to blue, so a sketch that can move never looks rigid.

use super::regions::{self, Region, RegionsOf};
use crate::engine::analysis::motion::sample_velocities;
use crate::engine::analysis::{Analysis, Position};
use crate::model::geometry::{Dimension, ObjectKind};
use crate::model::sketch::profile::Profile;
use crate::model::sketch::{
    Bar, Constraint, ConstraintId, ObjectId, Pattern, PointsOn, Roller, Sketch, SketchKind, Table,
};
use crate::numeric::{Vec3, Watch};
use rustc_hash::{FxHashMap, FxHashSet};

/// What is left of the colours of an earlier state of the sketch.
const STALE: f64 = 0.45;
/// Arrows take a factorisation, for which the colours must not be kept waiting.
const MOST_WITH_ARROWS: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tint {
    Plain,
    /// It can move, and is in no cluster.
    Under,
    /// The cluster that is held.
    Well,
    /// A cluster that can move, with the index of its shade.
    Moving(u8),
    Over,
    /// A constraint with no value that repeats what others say.
    Spare,
    /// It gives a little, but cannot move.
    Shaky,
}

impl Tint {
    /// Of an area.
    pub fn meaning(self) -> &'static str {
        match self {
            Self::Plain | Self::Well => "Rigid",
            Self::Under => "Can move",
            Self::Moving(_) => "Moves as one",
            Self::Over | Self::Spare => "Over-constrained",
            Self::Shaky => "Shaky",
        }
    }
}

#[derive(Default)]
pub struct Styling {
    pub kind: SketchKind,
    /// The distances that are shown as bars, in file order.
    pub bars: Vec<Bar>,
    /// Clusters, and then patches of those.
    pub regions: Vec<Region>,
    /// What is drawn, can move, and is in no region. An edge goes by its ends.
    pub loose: Vec<ObjectId>,
    pub profile: Profile,
    /// The origin and the axes.
    pub datums: Vec<ObjectId>,
    /// The level lines that are only there for an angle to be counted from.
    pub baselines: Vec<ObjectId>,
    pub objects: Table<ObjectId, Tint>,
    pub constraints: Table<ConstraintId, Tint>,
    /// Points that a coloured cluster shares with another cluster.
    pub is_joint: Table<ObjectId, bool>,
    /// Points at which a curve ends.
    pub is_end: Table<ObjectId, bool>,
    /// The helpers that hold points on ellipses.
    pub is_hidden: Table<ObjectId, bool>,
    /// The copies in patterns.
    pub is_copy: Table<ObjectId, bool>,
    /// For each pattern, the constraints that hold its copies, in file order.
    pub ties: Vec<Vec<ConstraintId>>,
    /// By circle.
    pub centre_points: FxHashMap<ObjectId, ObjectId>,
    /// Points on a curve that is no construction or at its centre, and construction points.
    is_of_part: Table<ObjectId, bool>,
    /// `None` until the sketch has been analysed, and in the table for objects that are gone or newer than that.
    pub is_held: Option<Table<ObjectId, Option<bool>>>,
    pub is_anchored: bool,
    pub has_conflict: bool,
    /// Pairs of points that two clusters share with no bar between them.
    pub hinges: Vec<[ObjectId; 2]>,
    pub rollers: Vec<Roller>,
    pub sliders: Vec<Roller>,
    /// The lines and planes of rollers.
    pub is_track: Table<ObjectId, bool>,
    /// The edges of outlines that cross themselves or run backwards.
    pub tangled: Vec<ObjectId>,
    /// How the shaky objects give.
    pub shaky_velocities: Vec<(ObjectId, Vec3)>,
    /// In one of the real motions.
    pub velocities: Vec<(ObjectId, Vec3)>,
    pub points_on: PointsOn,
    pub typical_length: f64,
    pub size: f64,
    /// The tints are those of an earlier state, while this one is analysed.
    pub is_stale: bool,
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
        let derived_ends = sketch.curves.iter().filter_map(|curve| curve.ends());
        for end in sketch.curves_with_ends().map(|(_, ends)| ends).chain(derived_ends).flatten() {
            is_end[end] = true;
        }
        let (mut is_hidden, mut is_copy) = (sketch.objects.table(false), sketch.objects.table(false));
        sketch.import_helpers().for_each(|id| is_hidden[id] = true);
        let is_labelled =
            |constraint: &&Constraint| constraint.measure().is_some_and(|measure| measure.label.is_some());
        sketch
            .constraints
            .iter()
            .filter(is_labelled)
            .flat_map(Constraint::objects)
            .for_each(|id| is_hidden[id] = false);
        sketch.hidden().for_each(|id| is_hidden[id] = true);
        sketch.patterns.iter().flat_map(Pattern::pairs).for_each(|(_, [_, copy])| is_copy[copy] = true);
        let rollers = sketch.rollers(&points_on);
        let mut is_track = sketch.objects.table(false);
        for roller in &rollers {
            is_track[roller.track] = true;
        }
        let is_of_part = sketch.points_of_curves(&points_on);
        let (kind, bars) = sketch.classify(&is_of_part);
        Self {
            kind,
            bars,
            is_of_part,
            baselines: baselines(sketch, &points_on),
            profile: Profile::open(sketch),
            rollers,
            is_track,
            sliders: sketch.sliders(&points_on, &is_end),
            objects: sketch.objects.table(Tint::Plain),
            constraints: sketch.constraints.table(Tint::Plain),
            is_joint: sketch.objects.table(false),
            typical_length: *lengths.select_nth_unstable_by(middle, f64::total_cmp).1,
            datums: sketch.datums(),
            is_end,
            is_hidden,
            is_copy,
            ties: sketch.patterns.iter().map(|pattern| sketch.ties(pattern)).collect(),
            centre_points: sketch.centre_points().map(|(point, circle)| (circle, point)).collect(),
            points_on,
            size,
            ..Self::default()
        }
    }

    /// The same, with these tints dimmed wherever the sketch still has what they were for.
    #[cfg(feature = "gui")]
    pub fn carried_over(self, sketch: &Sketch) -> Self {
        let mut styling =
            Self { is_stale: true, regions: self.regions, is_anchored: self.is_anchored, ..Self::plain(sketch) };
        for region in &mut styling.regions {
            region.keep_what_exists(sketch);
        }
        styling.objects.copy_from(&self.objects);
        styling.constraints.copy_from(&self.constraints);
        styling.is_joint.copy_from(&self.is_joint);
        styling.profile.roles.copy_from(&self.profile.roles);
        if let Some(was_held) = &self.is_held {
            styling.is_held.insert(sketch.objects.table(None)).copy_from(was_held);
        }
        styling
    }

    /// By which the tints are faded.
    pub fn strength(&self) -> f64 {
        if self.is_stale { STALE } else { 1.0 }
    }

    pub fn is_bar(&self, id: ConstraintId) -> bool {
        self.bars.binary_search_by_key(&id, |bar| bar.0).is_ok()
    }

    pub fn can_move(&self, id: ObjectId) -> bool {
        self.is_held.as_ref().is_some_and(|is_held| is_held[id] != Some(true))
    }

    pub fn new(analysis: &Analysis) -> Self {
        let sketch = &analysis.sketch;
        let mut styling = Self::plain(sketch);
        styling.profile = Profile::new(sketch, &styling.points_on);
        styling.tangled = analysis.solved.tangled_edges(sketch);
        styling.is_anchored = analysis.solved.system.is_anchored();
        styling.has_conflict = !analysis.solved.conflicts.is_empty();
        let is_held = styling.is_held.insert(sketch.objects.table(None));
        sketch.object_ids().for_each(|id| is_held[id] = Some(false));
        for id in held(analysis, styling.kind).iter().filter(|&&id| id != ObjectId::GROUND) {
            is_held[id] = Some(true);
        }
        styling.regions = regions::find(analysis, &styling);
        let regions_of = regions::regions_of(sketch, &styling.regions);
        styling.tint_by_regions(analysis, &regions_of);
        styling.mark_what_fights(analysis);
        if sketch.dimension == Dimension::Three {
            styling.hinges = hinges(sketch, &regions_of);
        }
        if let Some(position) = analysis.position.as_ref().filter(|position| !position.shaky.is_empty()) {
            styling.warn_of_shaking(sketch, position);
        }
        regions::hatch_what_fights(analysis, &mut styling.regions);
        if styling.kind != SketchKind::Part && sketch.objects.len() <= MOST_WITH_ARROWS {
            styling.velocities = sample_velocities(analysis, &Watch::default());
        }
        styling
    }

    fn tint_by_regions(&mut self, analysis: &Analysis, regions_of: &RegionsOf) {
        let sketch = &analysis.sketch;
        let mut memberships = sketch.objects.table(0);
        for id in analysis.bodies().clusters.iter().flat_map(|cluster| &cluster.objects) {
            if *id != ObjectId::GROUND {
                memberships[id] += 1;
            }
        }
        let tint_of_all = |styling: &Self, objects: &[ObjectId]| {
            let holds_all = |region: &&usize| objects.iter().all(|id| regions_of[id].contains(region));
            match regions_of[objects[0]].iter().find(holds_all) {
                _ if !objects.iter().any(|&id| styling.can_move(id)) => Tint::Well,
                Some(&region) => styling.regions[region].tint,
                None => Tint::Under,
            }
        };
        for id in sketch.object_ids() {
            self.is_joint[id] = sketch.kind(id) == ObjectKind::Point
                && memberships[id] > 1
                && !regions_of[id].is_empty()
                && !self.is_of_part[id];
            // A line can be in a cluster while its ends slide along it.
            let ends = sketch.drawn_ends(&self.points_on, id);
            self.objects[id] = match ends {
                Some([from, to]) => tint_of_all(self, &[id, from, to]),
                None => tint_of_all(self, &[id]),
            };
            let goes_with_an_end = ends.into_iter().flatten().any(|end| self.can_move(end));
            if self.objects[id] == Tint::Under && !sketch.is_construction(id) && !goes_with_an_end {
                self.loose.push(id);
            }
        }
        for (id, constraint) in sketch.constraints.with_ids().filter(|(_, constraint)| !constraint.is_reference()) {
            self.constraints[id] = tint_of_all(self, &constraint.objects());
        }
    }

    /// Red is for values that repeat or fight each other. The constraints that only pass the force on stay calm.
    fn mark_what_fights(&mut self, Analysis { sketch, rigidity, solved, .. }: &Analysis) {
        let has_value = |id: ConstraintId| sketch.constraint(id).measure().is_some();
        for &(id, _) in rigidity.rank_info.dependent.iter().filter(|entry| entry.0.is_listed()) {
            self.constraints[id] = if has_value(id) { Tint::Over } else { Tint::Spare };
        }
        for conflict in &solved.conflicts {
            let is_of_values = conflict.members.iter().any(|&id| has_value(id));
            for &id in &conflict.members {
                self.constraints[id] = if has_value(id) || !is_of_values { Tint::Over } else { Tint::Spare };
            }
        }
    }

    /// The shaky objects and those that hold them take the warning's colour. The rest of their cluster keeps its own.
    fn warn_of_shaking(&mut self, sketch: &Sketch, position: &Position) {
        self.shaky_velocities.clone_from(&position.shaky_velocities);
        let is_shaky = |id: &ObjectId| position.shaky.binary_search(id).is_ok();
        let conspiring = || position.conspiring.iter().map(|&id| (id, sketch.constraint(id).objects()));
        let mut is_involved = sketch.objects.table(false);
        let held = conspiring().map(|(_, objects)| objects).filter(|objects| objects.iter().any(is_shaky));
        for id in held.flatten().chain(position.shaky.iter().copied()) {
            is_involved[id] = true;
            self.objects[id] = if is_shaky(&id) { Tint::Shaky } else { self.objects[id] };
        }
        for (id, _) in conspiring().filter(|(_, objects)| objects.iter().all(|id| is_involved[id])) {
            self.constraints[id] = Tint::Shaky;
        }
        let mut patches = Vec::new();
        for region in &mut self.regions {
            if !region.objects.iter().any(is_shaky) {
                continue;
            }
            if region.objects.iter().all(|id| is_involved[id] || sketch.kind(*id).has_axis()) {
                region.tint = Tint::Shaky;
            } else {
                let involved = region.objects.iter().copied().filter(|id| is_involved[id]).collect();
                patches.push(region.patch(Tint::Shaky, involved, |id| self.constraints[id] == Tint::Shaky));
                region.bars.retain(|(_, ends)| !ends.iter().any(is_shaky));
                region.objects.retain(|id| !is_shaky(id) || self.is_of_part[id]);
            }
        }
        self.regions.extend(patches);
    }
}

/// What the ground holds. Where there is no ground, a framework is seen against a cluster that is most of it. A part
/// is not, since it is meant to be put in its place.
fn held(analysis: &Analysis, kind: SketchKind) -> &[ObjectId] {
    let (all, bodies) = (analysis.sketch.objects.ids(), analysis.bodies());
    let clusters = || bodies.clusters.iter().map(|cluster| &cluster.objects[..]);
    let largest = clusters().max_by_key(|objects| objects.len()).unwrap_or_default();
    let has_rival = || clusters().filter(|objects| objects.len() == largest.len()).count() > 1;
    match bodies.determined() {
        Some(determined) => determined,
        None if kind == SketchKind::Part => &[],
        None if analysis.motions() == 0 => all,
        None if 2 * largest.len() > all.len() && !has_rival() => largest,
        None => &[],
    }
}

fn baselines(sketch: &Sketch, points_on: &PointsOn) -> Vec<ObjectId> {
    let is_helper = |&line: &ObjectId| sketch.is_construction(line) && points_on[line].len() == 1;
    let angles = sketch.constraints.iter().filter(|constraint| matches!(constraint, Constraint::Angle(..)));
    let mut lines: Vec<ObjectId> = angles.flat_map(Constraint::objects).filter(is_helper).collect();
    lines.sort_unstable();
    lines
}

fn hinges(sketch: &Sketch, regions_of: &RegionsOf) -> Vec<[ObjectId; 2]> {
    let bars: FxHashSet<[ObjectId; 2]> = sketch.bars().map(|(_, [a, b])| [a.min(b), a.max(b)]).collect();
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
