//! What the bars and the supports carry. Bars are linear springs, every other constraint is unyielding, and equilibrium is
//! taken at the drawing.

use super::linearised::{Linearised, rank, state_ordinarily};
use super::motor::Motor;
use crate::engine::analysis::Analysis;
use crate::engine::analysis::motion::MOST_ANIMATED;
use crate::engine::equations::{Relation, System};
use crate::engine::solve::{Flexes, Path, Step, Still, largest};
use crate::model::geometry::Pose;
use crate::model::law::{Law, Role};
use crate::model::sketch::{ConstraintId, ObjectId, Sketch};
use crate::numeric::{Balance, Equilibrium, Field, SymbolicFactors, Vec3, Watch};
use std::collections::BTreeMap;

/// A force of this many times all the loads together needs its reason.
const SOARING: f64 = 10.0;
/// A special position is that reason if it is nearer than this share of a typical bar.
const NEAR: f64 = 0.25;
/// A drawing that is given to six digits can leave this share of the largest load in a bar that carries nothing.
const NOTHING: f64 = 1e-6;
/// Each turns a bar by up to three degrees.
const STEPS_OF_A_FALL: usize = 16;

/// What holds a sketch's loads, to first order at the drawing. In 2D, every z is 0.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Forces {
    /// False if the loads would move it. There are then no forces.
    pub is_carried: bool,
    /// Whether equilibrium alone gives every bar's force and every reaction.
    pub is_determinate: bool,
    /// In file order.
    pub bars: Vec<BarForce>,
    /// For each pinned or rolling point, in file order.
    pub reactions: Vec<Reaction>,
    /// Of each point and centre, if any bar has a stiffness. Where it can move, this is the least.
    pub displacements: Vec<(ObjectId, [f64; 3])>,
    /// The torque or force with which the motor holds the loads, positive towards its greater values.
    pub effort: Option<f64>,
    /// If the loads are not carried, how the points and centres start to move. The fastest is first, at speed one.
    pub fall: Vec<(ObjectId, [f64; 3])>,
    /// The part of the loads that nothing balances, as a share of the largest. It is rounding if they are carried.
    pub unbalanced: f64,
    /// Whether a joint can move, be the loads carried or not.
    pub can_move: bool,
    /// If the forces are far larger than the loads.
    pub soaring: Option<Soaring>,
    /// False if the stiffnesses are so unequal, or the frame so nearly special, that the forces may lack four digits, or
    /// that it may carry the loads after all.
    pub is_accurate: bool,
    /// False if the drawing does not meet its values.
    pub is_solved: bool,
    /// It is supported, and has a flex but no real motion.
    pub(crate) is_shaky: bool,
    /// What each constraint that is no bar and no support puts on a point or a centre.
    pub(crate) others: Vec<(ObjectId, ConstraintId, Vec3)>,
}

/// The force in a distance between two points or centres.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct BarForce {
    /// That distance.
    pub bar: ConstraintId,
    /// Compression is negative.
    pub tension: f64,
    /// Whether that is below a millionth of the largest load.
    pub carries_nothing: bool,
}

/// The force with which the ground holds a point or a centre.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reaction {
    /// It is fixed, or rides on a line, a plane or a circle that is.
    pub at: ObjectId,
    /// On that point.
    pub force: [f64; 3],
    /// False if unyielding constraints repeat each other there, so that this is one of many forces that would do.
    pub is_unique: bool,
}

/// Forces that are at least ten times all the loads together.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Soaring {
    /// The largest force over the sum of the loads' sizes.
    pub factor: f64,
    /// If the cause is a special position: the joint that is furthest from it, and about how far that is.
    pub nearly_special: Option<(ObjectId, f64)>,
}

/// What a force on a joint comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Source {
    /// The joint's own load.
    Load,
    /// Its pin or its roller.
    Reaction,
    /// A bar, or any other constraint.
    Constraint(ConstraintId),
}

impl Forces {
    /// Every force on a point or a centre of the analysed sketch. They add up to nothing, and are its force polygon.
    pub fn on_joint(&self, sketch: &Sketch, joint: impl Into<ObjectId>) -> Vec<(Source, [f64; 3])> {
        let joint = joint.into();
        let load = sketch.loads.get(&joint).filter(|_| self.is_carried).map(|&force| (Source::Load, force));
        let reactions =
            self.reactions.iter().filter(|one| one.at == joint).map(|one| (Source::Reaction, one.force.into()));
        let bars = self.bars.iter().filter_map(|&BarForce { bar, tension, .. }| {
            let [from, to] = sketch.as_member(sketch.constraints.get(bar)?).filter(|ends| ends.contains(&joint))?;
            let outward = sketch.anchor(if from == joint { to } else { from }) - sketch.anchor(joint);
            Some((Source::Constraint(bar), outward.unit() * tension))
        });
        let others =
            self.others.iter().filter(|one| one.0 == joint).map(|&(_, id, force)| (Source::Constraint(id), force));
        let least = NOTHING * sketch.largest_load();
        let all = load.into_iter().chain(reactions).chain(bars).chain(others);
        all.filter(|(_, force)| force.largest() > least).map(|(source, force)| (source, force.array())).collect()
    }

    /// The largest force in a bar.
    pub(crate) fn largest(&self) -> f64 {
        self.bars.iter().map(|bar| bar.tension.abs()).fold(0.0, f64::max)
    }
}

/// A bar, as a row of the Jacobian.
struct Member {
    id: ConstraintId,
    row: usize,
    /// Its length over its EA.
    compliance: f64,
}

/// A drawing in equilibrium with its loads, or as near to that as it comes.
pub struct Statics<'a> {
    sketch: &'a Sketch,
    system: System,
    linearised: Linearised,
    /// For each row, if the motor holds anything.
    motor_rates: Option<Vec<f64>>,
    members: Vec<Member>,
    is_stressed: Vec<bool>,
    /// Of the loads over the largest.
    balance: Balance,
    largest_load: f64,
    is_solved: bool,
    is_shaky: bool,
}

impl<'a> Statics<'a> {
    /// `sketch` is the analysed one, or another drawing of it.
    pub fn new(analysis: &Analysis, sketch: &'a Sketch, watch: &Watch) -> Self {
        watch.stage("Finding the forces");
        let mut system = System::clone(&analysis.solved.system);
        let linearise = |system: &System, rank| Linearised::new(system, sketch, Some(rank), &analysis.symbolic, watch);
        let mut motor = Motor::of(analysis, sketch, watch);
        let mut rank = rank(analysis);
        // A motor that only measures takes a freedom away, or else has nothing to hold.
        motor.take_if(|Motor { driven, .. }| {
            if !sketch.constraint(driven[0].id).is_reference() {
                return false;
            }
            let free = linearise(&system, rank);
            let is_idle = free.equilibrium.balance(&free.gradient(&free.measuring(&driven[0]))).is_carried;
            rank += usize::from(!is_idle);
            is_idle
        });
        let driven =
            motor.as_ref().map(|motor| state_ordinarily(&mut system, sketch, &motor.driven)).unwrap_or_default();
        let mut linearised = linearise(&system, rank);

        let mut members = Vec::new();
        let mut compliances = vec![0.0; linearised.rows.count()];
        let mut relations = system.relations.iter().enumerate();
        for (id, _, measure) in sketch.members() {
            let Some((index, _)) = relations.find(|(_, relation)| relation.constraint == id) else { break };
            let row = linearised.rows_of(index).start;
            compliances[row] = measure.value / measure.stiffness.unwrap_or(1.0);
            members.push(Member { id, row, compliance: compliances[row] });
        }
        let is_stressed = linearised.equilibrium.share_by(&compliances);
        let largest_load = sketch.largest_load();
        let load = linearised.load(sketch.loads.iter().map(|(&at, &force)| (at, force / largest_load)));
        Self {
            motor_rates: motor.and_then(|motor| motor.rates(&linearised, &driven)).map(|[rates, _]| rates),
            balance: linearised.equilibrium.balance(&load),
            is_solved: analysis.solved.outcome.is_satisfied(),
            is_shaky: system.is_pinned() && analysis.motions() == 0 && analysis.flexes() > 0,
            sketch,
            system,
            linearised,
            members,
            is_stressed,
            largest_load,
        }
    }

    /// In the loads' unit, without what is only rounding.
    fn force(&self, share: f64) -> f64 {
        if share.abs() > self.linearised.equilibrium.noise() { share * self.largest_load } else { 0.0 }
    }

    pub fn forces(&self) -> Forces {
        let Balance { is_carried, ref forces, ref unbalanced, is_accurate, .. } = self.balance;
        let common = Forces {
            is_carried,
            is_accurate,
            is_solved: self.is_solved,
            is_shaky: self.is_shaky,
            unbalanced: largest(unbalanced.as_flattened()),
            ..Forces::default()
        };
        if !is_carried {
            return Forces { fall: self.fastest_first(unbalanced), can_move: true, ..common };
        }
        let bar = |&Member { id, row, .. }: &Member| BarForce {
            bar: id,
            tension: self.force(forces[row]),
            carries_nothing: forces[row].abs() < NOTHING,
        };
        let effort = |rates: &Vec<f64>| {
            self.force(-f64::dot(forces, rates) / largest(rates).max(f64::MIN_POSITIVE)) * largest(rates)
        };
        let mut found = Forces {
            bars: self.members.iter().map(bar).collect(),
            is_determinate: !self.members.iter().any(|member| self.is_stressed[member.row]),
            displacements: self.displacements(),
            effort: self.motor_rates.as_ref().map(|rates| effort(rates) * self.linearised.part.unit),
            can_move: self.can_move(),
            ..common
        };
        self.add_reactions(&mut found);
        found.soaring = self.soaring(&found);
        found
    }

    /// The points and centres that move, over the speed of the fastest.
    fn fastest_first(&self, motion: &Step) -> Vec<(ObjectId, [f64; 3])> {
        let linearised = &self.linearised;
        let all = linearised.places().map(|node| (self.system.id(node), linearised.vector(node, &motion[node])));
        let mut moving = Vec::from_iter(all);
        moving.sort_by(|a, b| b.1.squared().total_cmp(&a.1.squared()));
        let fastest = moving.first().map_or(0.0, |first| first.1.length());
        moving.retain(|(_, velocity)| velocity.length() > NOTHING.max(linearised.equilibrium.noise()) * fastest);
        moving.into_iter().map(|(id, velocity)| (id, (velocity / fastest).array())).collect()
    }

    fn can_move(&self) -> bool {
        let flex = self.linearised.equilibrium.flex();
        let ends = self.members.iter().flat_map(|member| self.linearised.rows.row(member.row)).map(|entry| entry.block);
        let loaded = self.sketch.loads.keys().map(|&id| self.system.node(id).index());
        ends.chain(loaded).any(|block| flex[block] != [0.0; 4])
    }

    fn displacements(&self) -> Vec<(ObjectId, [f64; 3])> {
        if self.sketch.members().all(|(.., measure)| measure.stiffness.is_none()) {
            return Vec::new();
        }
        let linearised = &self.linearised;
        let mut stretches = vec![0.0; linearised.rows.count()];
        for &Member { row, compliance, .. } in &self.members {
            stretches[row] = compliance * self.force(self.balance.forces[row]);
        }
        let most = largest(&stretches).max(f64::MIN_POSITIVE);
        let (motion, _) = linearised.equilibrium.motion(&Vec::from_iter(stretches.iter().map(|one| one / most)));
        let length = |share: f64| if share.abs() > linearised.equilibrium.noise() { share * most } else { 0.0 };
        linearised
            .places()
            .map(|node| (self.system.id(node), linearised.vector(node, &motion[node]).map(length).array()))
            .collect()
    }

    /// For each row, whether it is in a self-stress that no bar is in. No stiffness settles those.
    fn stressed_without_bars(&self) -> Vec<bool> {
        let mut is_open = self.is_stressed.clone();
        self.members.iter().for_each(|member| is_open[member.row] = false);
        let unyielding = Vec::from_iter((0..is_open.len()).filter(|&row| is_open[row]));
        let rows = self.linearised.rows.select(&unyielding);
        let alone = Equilibrium::new(&rows, None, &SymbolicFactors::default(), &self.linearised.part.watch);
        unyielding.into_iter().zip(alone.self_stressed()).for_each(|(row, is_stressed)| is_open[row] = is_stressed);
        is_open
    }

    fn add_reactions(&self, found: &mut Forces) {
        let Self { system, linearised, .. } = self;
        let mut is_fixed = vec![false; system.size()];
        for pin in system.relations.iter().filter(|relation| relation.law.role() == Role::Pin) {
            is_fixed[pin.operands()[0]] = true;
        }
        let is_support = |relation: &Relation| match *relation.operands() {
            [_, track] if is_fixed[track] => system.kind(track).has_axis() || relation.law == Law::OnCircle,
            _ => relation.law.role() == Role::Pin,
        };
        let is_open = self.stressed_without_bars();
        let mut reactions: BTreeMap<ObjectId, (Vec3, bool)> = BTreeMap::new();
        let mut bars = self.members.iter().map(|member| member.row).peekable();
        for (index, relation) in system.relations.iter().enumerate() {
            let rows = linearised.rows_of(index);
            if bars.next_if_eq(&rows.start).is_some() {
                continue;
            }
            for node in relation.nodes().into_iter().filter(|&node| !system.kind(node).has_axis()) {
                let of_row = |row: usize| {
                    linearised.vector(node, &linearised.rows.on_block(row, node.index())) * -self.balance.forces[row]
                };
                let force = rows.clone().map(of_row).fold(Vec3::ZERO, |sum, one| sum + one);
                if is_support(relation) {
                    let (sum, is_unique) = reactions.entry(system.id(node)).or_insert((Vec3::ZERO, true));
                    *sum += force;
                    *is_unique &= !rows.clone().any(|row| is_open[row]);
                    found.is_determinate &= !rows.clone().any(|row| self.is_stressed[row]);
                } else if force.largest() > NOTHING {
                    found.others.push((system.id(node), relation.constraint, force * self.largest_load));
                }
            }
        }
        let reaction = |(at, (force, is_unique)): (_, (Vec3, _))| Reaction {
            at,
            force: force.map(|share| self.force(share)).array(),
            is_unique,
        };
        found.reactions = reactions.into_iter().map(reaction).collect();
    }

    /// The way that the frame gives strains its constraints less and less as it nears a special position. So the strain
    /// over its rate of change is the distance to that. In a frame that is only slender, the strain hardly changes.
    fn soaring(&self, found: &Forces) -> Option<Soaring> {
        let total: f64 = self.sketch.loads.values().map(|&force| (force / self.largest_load).length()).sum();
        let of_reactions = found.reactions.iter().map(|one| Vec3::from(one.force).length());
        let all = of_reactions.chain(found.others.iter().map(|one| one.2.length()));
        let factor =
            Some(all.fold(found.largest(), f64::max) / self.largest_load / total).filter(|&own| own >= SOARING)?;
        let Self { linearised, balance: Balance { give, .. }, .. } = self;
        let strains = linearised.rows.times(give);
        let rates = linearised.second_derivatives(&linearised.part.system.relations, give);
        let (joint, _) = *self.fastest_first(give).first()?;
        let node = self.system.node(joint);
        let distance = (f64::dot(&strains, &strains) / f64::dot(&strains, &rates)).abs()
            * linearised.vector(node, &give[node]).length();
        Some(Soaring { factor, nearly_special: (distance < NEAR).then_some((joint, distance * linearised.part.unit)) })
    }

    /// The start of the motion that loads which are not carried would cause, for as long as they do work on it. There is
    /// none if it only gives a little, or is too large to animate.
    pub fn fall(&self) -> Option<Path> {
        (!self.balance.is_carried && self.sketch.objects.len() <= MOST_ANIMATED).then_some(())?;
        let poses = self.sketch.poses();
        let flexes = Flexes::new(&self.system, &poses, Still(&[]), &self.linearised.part.watch);
        let mut frames = flexes.path_along(self.balance.unbalanced.clone(), STEPS_OF_A_FALL, &poses);
        frames.insert(0, poses);
        let work = |frame: &Vec<Pose<f64>>| -> f64 {
            self.sketch.loads.iter().map(|(&at, force)| force.dot(frame[self.system.node(at)].anchor)).sum()
        };
        let falling = frames.array_windows().take_while(|[before, after]| work(after) > work(before)).count();
        frames.truncate(falling + 1);
        (falling > 1).then_some(Path { frames, start: 0, is_closed: false, is_cut_short: falling == STEPS_OF_A_FALL })
    }
}
