//! Takes a drawing one step along a path in its values, block by block, and keeps it on its branch.
//!
//! Each block is carried along with the object that it hangs on, moved on as it moved in the last step, and corrected.
//! So only a turn against that object makes a step difficult, and the top of a mast is no harder than its foot. Every
//! step is corrected to the last digits, since a block that is nearly singular magnifies any error in those before it.
//!
//! Steps also shrink as a block's determinant falls, or if it would change its sign. A narrow gap between two dead
//! points is then not jumped, and where branches truly cross, the drawing goes straight on.

use super::Part;
use super::blocks::Blocks;
use super::continuation::{AIM, MOST_CORRECTION, MOST_GROWTH, Trial};
use super::double_root::FlexTest;
use super::form::{Form, attach};
use super::metric::Weight;
use super::newton::{Block, Effort, LOOSE_DAMPING, Newton};
use super::part::Host;
use super::proportions::{MOST_STRAIN, MOST_TURN, ROUNDING, SMALL_TURN, THIN};
use super::stage::{Stage, carrier, probe, stop_coasting};
use super::step::Strain;
use crate::engine::equations::{Node, Relation};
use crate::model::geometry::Pose;
use crate::model::geometry::displacement::Displacement;
use crate::model::law::Role;
use crate::model::sketch::ConstraintId;
use crate::numeric::Vec3;

/// The widest gap between two dead points that a step may take for a crossing. A step that turns no further cannot hide a
/// wider one. For a first step, which has no direction to keep, it is the square.
const CROSSING_TURN: f64 = 5e-5;
/// In one step, of the logarithm of JᵀJ's determinant. Every object adds to that, so a block may have as much again for
/// each `OBJECTS_PER_CHANGE`.
const MOST_CHANGE: f64 = 1.4;
const OBJECTS_PER_CHANGE: f64 = 32.0;

/// What is to stay as it is drawn, where the drawing is loose.
#[derive(Clone, Copy, Default)]
pub struct Keeping<'a> {
    /// Those that can be kept exactly become equations. The others have springs.
    pub sweeps: bool,
    /// These have springs on their lengths.
    pub segments: &'a [[Node; 2]],
}

/// What a step asks for.
#[derive(Clone, Copy)]
pub struct Advance {
    /// In whatever the path is measured by. It is negative on the way back.
    pub length: f64,
    pub most_turn: f64,
    /// A larger error is refused. Without this, a block may rest at its least squares: values that agree at both ends of
    /// a path need not agree between them.
    pub most_error: Option<f64>,
}

/// Why the last step was refused.
#[derive(Clone, Copy, PartialEq)]
pub enum Obstacle {
    Form,
    DeadPoint { is_loose: bool },
}

pub struct Tracker<'a> {
    part: &'a Part,
    form: &'a Form,
    pub newton: Newton,
    /// The blocks that the change reaches. No other moves at all.
    stages: Vec<Stage>,
    hosts: Vec<Host>,
    pub is_rigid_afloat: bool,
    pub poses: Vec<Pose<f64>>,
    /// Against where each object was carried to. There are none before the first step.
    velocities: Option<Vec<Pose<f64>>>,
    /// The most that the first step may turn. With no speed to go by, it must stop short of any singular position, or it
    /// would bounce back off a crossing.
    first_turn: f64,
    /// What [`Newton::probe`] gives for each object.
    probes: Vec<Pose<f64>>,
    /// The last step's difficulty for each unit of its length.
    rate: f64,
    /// The largest error of a block that rests at its least squares, and zero if none does.
    pub disagreement: f64,
    /// The same, leaving out blocks that were only slow to converge, and loose ones, which may yet give way.
    pub sure_disagreement: f64,
    pub obstacle: Obstacle,
    pub has_crossed: bool,
    /// An object of the block that was in its way, if one was.
    stopped_at: Option<Node>,
    /// Those that do not move.
    resting: Vec<Block>,
}

impl<'a> Tracker<'a> {
    /// `is_changing` tells the relations whose values the path changes, by their indices.
    pub fn new(
        part: &'a Part,
        form: &'a Form,
        poses: Vec<Pose<f64>>,
        keeping: Keeping,
        is_changing: impl Fn(usize) -> bool,
    ) -> Self {
        let mut newton = Newton::new(part, form.weights(part));
        let mut found = Blocks::new(part, &mut newton, &poses);
        let is_loose = !found.is_rigid_afloat && found.blocks.iter().any(|block| block.is_loose);
        let may_hold = keeping.sweeps && is_loose && !form.arcs.is_empty();
        let held = if may_hold { part.independent_sweeps(form, &mut newton) } else { Vec::new() };
        if !held.is_empty() {
            newton.relations.extend(held);
            found = Blocks::new(part, &mut newton, &poses);
        }
        let Blocks { mut blocks, is_rigid_afloat } = found;
        attach(part, &mut blocks, &form.guards(keeping.segments));
        for node in blocks.iter().filter(|block| is_rigid_afloat && block.is_loose).flat_map(|block| &block.nodes) {
            newton.weights[node] = Weight::Afloat;
        }
        let mut stage_of = vec![None; poses.len()];
        let (mut stages, mut resting) = (Vec::new(), Vec::new());
        let mut probes = vec![Pose::ZERO; poses.len()];
        let mut least_pivot = f64::INFINITY;
        let mut flex_test = FlexTest::new(part, &poses);
        for block in blocks {
            let is_reached = block.relations.iter().any(|&index| is_changing(index as usize))
                || newton.of(&block).flat_map(Relation::operands).any(|node| stage_of[node].is_some());
            if is_reached {
                let mut stage = Stage::new(part, &mut newton, block, &poses, &mut flex_test);
                stage.carrier = carrier(&newton, &stage.block, &poses, &stage_of);
                // Each freedom of a loose block has a pivot that is only its damping.
                let is_loose = stage.block.is_loose;
                let pivots = newton.ldl().pivots().iter().filter(|&&pivot| !is_loose || pivot > LOOSE_DAMPING / THIN);
                least_pivot = pivots.copied().fold(least_pivot, f64::min);
                probe(part, &newton, &stage, &poses, &Displacement::NONE, &mut probes);
                stage.block.nodes.iter().for_each(|node| stage_of[node] = Some(stages.len()));
                stages.push(stage);
            } else {
                resting.push(block);
            }
        }
        for &[arc, from, to] in &form.arcs {
            if let Some(stage) = stage_of[arc] {
                stages[stage].later_ends.extend([from, to].into_iter().filter(|end| stage_of[end] > Some(stage)));
            }
        }
        let mut hosts = Host::all(&part.system);
        hosts.retain(|host| stage_of[host.node].is_some());
        let obstacle = Obstacle::DeadPoint { is_loose: false };
        Self {
            part,
            form,
            newton,
            stages,
            hosts,
            is_rigid_afloat,
            poses,
            velocities: None,
            // The root of the least pivot estimates the turn to a singular position. Unequal bars can make that less.
            first_turn: (MOST_STRAIN * least_pivot.sqrt()).clamp(CROSSING_TURN, SMALL_TURN),
            probes,
            rate: 0.0,
            disagreement: 0.0,
            sure_disagreement: 0.0,
            obstacle,
            has_crossed: false,
            stopped_at: None,
            resting,
        }
    }

    pub fn loose_blocks(&self) -> impl Iterator<Item = &Block> {
        self.stages.iter().map(|stage| &stage.block).filter(|block| block.is_loose)
    }

    /// Whether every block's determinant is about what it was at the start.
    pub fn keeps_determinants(&self) -> bool {
        self.stages.iter().all(|stage| (stage.log_determinant - stage.first_log_determinant).abs() < MOST_CHANGE)
    }

    /// The constraints of the block that was in the way and of all that it depends on, with the pins. Sorted.
    pub fn upstream(&self) -> Option<Vec<ConstraintId>> {
        let mut is_needed = vec![false; self.poses.len()];
        is_needed[self.stopped_at?] = true;
        let mut ids = Vec::new();
        // No block that rests depends on one that moves.
        for block in self.resting.iter().chain(self.stages.iter().map(|stage| &stage.block)).rev() {
            if block.nodes.iter().any(|node| is_needed[node]) {
                self.newton.of(block).flat_map(Relation::operands).for_each(|node| is_needed[node] = true);
                ids.extend(self.newton.of(block).map(|relation| relation.constraint));
            }
        }
        let pins =
            self.newton.relations.iter().filter(|one| one.law.role() == Role::Pin && is_needed[one.operands()[0]]);
        ids.extend(pins.map(|pin| pin.constraint));
        ids.sort_unstable();
        Some(ids)
    }

    /// Where the start is singular, this chooses the branch: the one that has `other` at this length along it.
    pub fn head_for(&mut self, other: &[Pose<f64>], length: f64) {
        let mut velocities = vec![Pose::ZERO; other.len()];
        for node in self.loose_blocks().flat_map(|block| &block.nodes) {
            velocities[node] = other[node].rate_from(&self.poses[node], length);
        }
        self.velocities = Some(velocities);
    }

    /// Goes straight to a solution that is next to the drawing, and says whether there is one. For a rough drawing that
    /// is safer than a path, which equations that a theorem makes redundant can lead far astray.
    pub fn tidy(&mut self) -> bool {
        let Self { part, newton, poses: before, .. } = self;
        let mut poses = before.clone();
        let is_near = self.stages.iter().all(|Stage { block, .. }| {
            // The first brings it near without noise in what is free, and the second finds a double root.
            [Effort::brief(block).least_damping, ROUNDING].into_iter().any(|least_damping| {
                let effort = Effort { least_damping, ..Effort::PATIENT };
                newton.correct(part, block, &mut poses, effort, &mut |_, _, _| 1.0).is_met
            }) && {
                let strain = part.strain_between(newton.of(block), &block.nodes, &Displacement::NONE, before, &poses);
                strain.turn.max(strain.shortening) < MOST_TURN
            }
        });
        let is_tidy = is_near && self.form.holds(part, before, &poses);
        if is_tidy {
            self.poses = poses;
        }
        is_tidy
    }

    /// Moves the drawing to the relations and offsets that the corrector has now.
    pub fn advance(&mut self, advance: Advance) -> Trial {
        let Self { part, newton, poses: before, .. } = self;
        let is_first = self.velocities.is_none();
        let most_turn = if is_first { self.first_turn.min(advance.most_turn) } else { advance.most_turn };
        let mut poses = before.clone();
        let mut velocities = self.velocities.clone().unwrap_or_else(|| vec![Pose::ZERO; poses.len()]);
        let mut probes = self.probes.clone();
        let mut rotations: Vec<Displacement> = Vec::with_capacity(self.stages.len());
        let mut log_determinants = Vec::with_capacity(self.stages.len());
        let mut most = Strain::default();
        let [mut most_change, mut widest_gap] = [0.0_f64; 2];
        let (mut may_cross, mut has_any_flipped) = (true, false);
        let [mut disagreement, mut sure_disagreement] = [0.0_f64; 2];
        let mut most_singular = (false, None);
        for stage @ Stage { block, carrier, later_ends, log_determinant, .. } in &self.stages {
            let carry = carrier.map_or(Displacement::NONE, |(node, stage)| {
                rotations[stage].through(before[node].anchor, poses[node].anchor)
            });
            let foretell = |node: &Node, velocity: Pose<f64>| {
                let [anchor, axis] = [velocity.anchor, velocity.axis].map(|rate| carry.of_vector(rate));
                carry.of(before[node]).advanced(&Pose { anchor, axis, ..velocity }, advance.length)
            };
            block.nodes.iter().chain(later_ends).for_each(|node| poses[node] = foretell(node, velocities[node]));
            let effort = stage.effort(is_first);
            if effort.has_factor {
                stop_coasting(part, newton, block, before, &mut poses);
            }
            let correction = newton.correct(part, block, &mut poses, effort, &mut |_, _, _| 1.0);
            let strain = part.strain_between(newton.of(block), &block.nodes, &carry, before, &poses);
            let squeezes = block.springs.iter().map(|spring| spring.shortening(&part.drawn, before, &poses));
            most = most.max(Strain { squeeze: squeezes.fold(0.0, f64::max), ..strain });
            // The rounding of a file's values can leave a double root just short of existing.
            let is_met = correction.is_met || stage.has_double_root && correction.error <= part.tolerance;
            let is_within = is_met || advance.most_error.is_some_and(|most| correction.error <= most);
            let is_loose = block.is_loose && !self.is_rigid_afloat;
            if !is_within && correction.error > disagreement {
                (self.obstacle, self.stopped_at) = (Obstacle::DeadPoint { is_loose }, Some(block.nodes[0]));
            }
            if !is_within && (advance.most_error.is_some() || !correction.has_converged) {
                (self.obstacle, self.stopped_at) = (Obstacle::DeadPoint { is_loose }, Some(block.nodes[0]));
                return Trial::Failed;
            }
            if most.difficulty(most_turn) > 1.0 {
                return Trial::Refused(most.difficulty(most_turn));
            }
            // When a length passes through zero, one that equals it must reverse too. Only a predicted step does that.
            if is_first && strain.has_reversed {
                return Trial::Failed;
            }

            let after = match correction.has_recent_factor && newton.has_only_equations() && !stage.has_double_root {
                true => newton.ldl().log_determinant(),
                false => stage.log_determinant_at(part, newton, &poses),
            };
            let has_flipped = probe(part, newton, stage, &poses, &carry, &mut probes);
            let allowed = MOST_CHANGE * (1.0 + block.nodes.len() as f64 / OBJECTS_PER_CHANGE);
            // Once a path is under way, a rising determinant means that it is leaving the danger.
            let change_from = |was: f64| (was - after).max((after - was) * if is_first { 1.0 } else { 0.5 }) / allowed;
            let mut change = change_from(*log_determinant);
            // Anchors were centred after that was taken, which rescales the rows. No shorter step would undo that.
            if change > 1.0 {
                change = change_from(stage.log_determinant_at(part, newton, before));
            }
            has_any_flipped |= has_flipped;
            let change = if has_flipped { change.max(2.0) } else { change };
            if change > most_change {
                (most_change, most_singular) = (change, (is_loose, Some(block.nodes[0])));
            }
            if change > 1.0 && !is_first {
                // A block that stands still has only rounding for a step, so what its neighbours moved counts too.
                let moved =
                    newton.of(block).flat_map(Relation::operands).map(|node| poses[node].change_from(&before[node]));
                let [mut step, mut own_step, mut miss] = [THIN * moved.fold(0.0, f64::max), 0.0, 0.0];
                for node in &block.nodes {
                    let foretold = foretell(node, velocities[node]);
                    step = foretold.change_from(&before[node]).max(step);
                    own_step = foretold.change_from(&carry.of(before[node])).max(own_step);
                    miss = foretold.change_from(&poses[node]).max(miss);
                }
                // A gap between two dead points bends the path. The miss is then the step times the square of gap / turn.
                let bend = if block.is_loose { 1.0 } else { (miss / own_step).min(1.0) };
                widest_gap = widest_gap.max(strain.turn * bend.sqrt());
                may_cross &= is_within && (block.is_loose || miss <= MOST_CORRECTION * step);
            }
            for node in &block.nodes {
                velocities[node] = poses[node].rate_from(&carry.of(before[node]), advance.length);
            }
            let rest = if is_within { 0.0 } else { correction.error };
            disagreement = disagreement.max(rest);
            if correction.is_at_least_squares && !is_loose {
                sure_disagreement = sure_disagreement.max(rest);
            }
            rotations.push(if strain.spin == Vec3::ZERO { carry } else { carry.turned(strain.spin) });
            log_determinants.push(after);
        }
        if !self.form.holds(part, before, &poses) {
            (self.obstacle, self.stopped_at) = (Obstacle::Form, None);
            return Trial::Failed;
        }
        let gap = if has_any_flipped && !is_first { widest_gap } else { most.turn };
        // A loose block is damped more, so it loses its direction further from a crossing, and must cross sooner.
        let widening = if most_singular.0 { (LOOSE_DAMPING / ROUNDING).sqrt() } else { 1.0 };
        let crossing_turn = CROSSING_TURN * if is_first { CROSSING_TURN } else { widening };
        let nearness = if may_cross { most_change.min(gap / crossing_turn) } else { most_change };
        let difficulty = most.difficulty(advance.most_turn).max(nearness);
        if difficulty > 1.0 {
            (self.obstacle, self.stopped_at) = (Obstacle::DeadPoint { is_loose: most_singular.0 }, most_singular.1);
            return Trial::Refused(difficulty);
        }
        // A step that turns nothing changes the determinant only by its scale.
        self.has_crossed |= most_change > 1.0 && most.turn > CROSSING_TURN * CROSSING_TURN;
        self.hosts.iter().for_each(|host| host.centre(&part.system, &mut poses));
        for (stage, log_determinant) in self.stages.iter_mut().zip(log_determinants) {
            stage.log_determinant = log_determinant;
        }
        (self.poses, self.velocities, self.probes) = (poses, Some(velocities), probes);
        (self.disagreement, self.sure_disagreement) = (disagreement, sure_disagreement);
        // The next step is planned for the rate to go on rising or falling as it has (Gustafsson).
        let last_rate = std::mem::replace(&mut self.rate, difficulty / advance.length.abs());
        let trend = if last_rate > 0.0 { self.rate / last_rate } else { 1.0 };
        Trial::Taken(difficulty * trend.clamp(AIM.sqrt(), MOST_GROWTH))
    }
}
