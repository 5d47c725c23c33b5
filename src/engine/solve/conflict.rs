//! Narrows an unsolvable part down to a set of constraints that cannot hold together.
//!
//! Where the path stops, what is left of the residuals is a self-stress, and the constraints that bear it are the first
//! suspects. That is only true to first order, so every set is tested by solving it alone. Where no small set fails, the
//! quick tests in `obstruction.rs` narrow the suspects first. Suspects are taken in order of nearness to the changed
//! value, and then by name, so that the order of the file has no say.

use super::Part;
use super::attempt::Start;
use super::budget::{Budget, SECOND};
use super::form::Size;
use super::narrowing::{GROWTH, Narrowed, Verdict, first_failing, irreducible, runs};
use super::obstruction::ObstructionTest;
use super::path::{Attempt, Stop};
use super::proportions::THIN;
use crate::engine::equations::{Node, Relation, by_constraint};
use crate::model::geometry::Pose;
use crate::model::law::Role;
use crate::model::sketch::{ConstraintId, ObjectId, Sketch};
use crate::numeric::Ldl;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;

/// Sets up to this size are tried before the quick tests. Those explain only where the path ends, and would miss a
/// smaller, certain conflict that lies further on.
const MOST_IN_SMALL_CONFLICT: usize = GROWTH.pow(3);

/// The relations of one constraint. The ends of a segment or an arc are never suspects: they come with their curve.
type Suspect<'a> = &'a [Relation];

/// Constraints that the solver could not meet together.
#[derive(Clone, Debug, Default)]
pub struct ConflictSet {
    pub members: Vec<ConstraintId>,
    /// Each member was shown to be needed.
    pub is_minimal: bool,
    /// There is evidence that no drawing meets them, and not only none near this one.
    pub is_certain: bool,
    /// The constraints that are given up, so that the rest can be met.
    pub relaxed: FxHashSet<ConstraintId>,
    /// For each of those that is a member, the share of the way to its value that cannot be gone, and whether that is
    /// the long way round.
    pub remaining: FxHashMap<ConstraintId, f64>,
    pub is_long_way: bool,
    /// The path ran out of work, so it may go further than that.
    pub is_cut_short: bool,
    /// The curve that ends the path by losing a size.
    pub vanished: Option<(Size, ObjectId)>,
    /// The parameter that was turned, if several formulas tell which.
    pub parameter: Option<String>,
    /// A drawing of the part that meets them, in the sketch's units, though no path leads to it.
    pub other_shape: Option<Vec<Pose<f64>>>,
}

pub struct Search<'a> {
    part: &'a Part,
    sketch: Option<&'a Sketch>,
    /// By node, with the ends of curves.
    constraints_on: Vec<Vec<Suspect<'a>>>,
    /// For the conflict in hand.
    budget: Budget,
    /// The failed attempt at the whole part.
    attempt: &'a Attempt,
    /// If a loose set stops at one of these, that counts as a failure.
    known_stops: &'a [Stop],
    is_edit: bool,
    /// The curves that ended its paths, with their ends.
    vanishing: Vec<[Node; 3]>,
    /// Otherwise a test holds no sweeps, and leaves out the curves that its suspects do not name. Those seldom matter.
    is_confirming: bool,
}

fn id_of(suspect: &Suspect) -> ConstraintId {
    suspect[0].constraint
}

impl<'a> Search<'a> {
    pub fn new(part: &'a Part, sketch: Option<&'a Sketch>, attempt: &'a Attempt) -> Self {
        let mut constraints_on = vec![Vec::new(); part.drawn.len()];
        for suspect in by_constraint(&part.system.relations) {
            for node in suspect[0].operands().iter().filter(|&&node| node != part.system.ground()) {
                constraints_on[node].push(suspect);
            }
        }
        let vanishing = attempt.obstructions().filter_map(|one| part.with_its_ends(one.curve()?)).collect();
        Self {
            part,
            sketch,
            constraints_on,
            budget: Budget::default(),
            attempt,
            known_stops: &attempt.stops,
            is_edit: part.is_edit(sketch),
            vanishing,
            is_confirming: false,
        }
    }

    fn name(&self, suspect: &Suspect) -> String {
        let stated = self.sketch.and_then(|sketch| Some((sketch, sketch.constraints.get(id_of(suspect))?)));
        stated.map(|(sketch, constraint)| sketch.describe(constraint)).unwrap_or_default()
    }

    fn unmet(&self) -> impl Iterator<Item = Suspect<'a>> {
        let suspects = by_constraint(&self.part.system.relations).filter(|suspect| !id_of(suspect).is_of_end());
        suspects.filter(|suspect| !self.part.meets(suspect, &self.part.drawn))
    }

    fn is_met(&self, suspects: &[Suspect]) -> bool {
        suspects.iter().all(|suspect| self.part.meets(suspect, &self.part.drawn))
    }

    fn attempt_alone(&self, suspects: &[Suspect]) -> (Part, Attempt) {
        let mut relations = suspects.concat();
        // In the order of the file, so that they are solved just as they would be by themselves.
        relations.sort_by_key(|relation| relation.constraint);
        let curves = match self.is_confirming {
            true => self.part.curves_with_ends().map(|[curve, ..]| curve).collect(),
            false => self.part.curves_held_by(&relations, &self.vanishing),
        };
        let alone = self.part.alone(&relations, &curves);
        let start = match self.is_edit || alone.is_edit(self.sketch) {
            true if self.is_confirming => Start::Edit,
            true => Start::TestedEdit,
            false => Start::Rough,
        };
        let attempt = alone.within(&self.budget).attempt_as(self.sketch, start);
        (alone, attempt)
    }

    /// Solves the suspects alone.
    fn test(&self, suspects: &[Suspect]) -> Verdict {
        if self.is_met(suspects) || self.budget.is_spent() || self.part.watch.has_stopped() {
            return Verdict::Solvable;
        }
        let (alone, attempt) = self.attempt_alone(suspects);
        if attempt.is_met || self.budget.is_spent() {
            return Verdict::Solvable;
        }
        // A doubtful stop counts only if the whole part stops there too, or no other drawing does better.
        let is_new = |stop: &Stop| !self.known_stops.iter().any(|known| stop.repeats(known));
        let is_doubtful = attempt.stops.iter().any(|stop| stop.is_doubtful && is_new(stop))
            && !self.sketch.is_some_and(|sketch| alone.fails_from_everywhere(sketch));
        if is_doubtful { Verdict::Unsettled } else { Verdict::Unsolvable }
    }

    /// The constraints among the objects around `start`, nearest first. The walk stops once it has `most` objects.
    fn around(&self, start: Suspect, most: usize) -> Vec<Suspect<'a>> {
        // Each object's steps from the start, and the number of such ways, by which a triangle comes before a longer loop.
        let mut ways: FxHashMap<Node, (usize, Reverse<u32>)> =
            start[0].operands().iter().map(|&node| (node, (0, Reverse(1)))).collect();
        let mut layer: Vec<Node> = ways.keys().copied().collect();
        while !layer.is_empty() && ways.len() < most {
            for from in std::mem::take(&mut layer) {
                let (steps, Reverse(count)) = ways[&from];
                for &node in self.constraints_on[from].iter().flat_map(|suspect| suspect[0].operands()) {
                    let way = ways.entry(node).or_insert_with(|| {
                        layer.push(node);
                        (steps + 1, Reverse(0))
                    });
                    way.1.0 = way.1.0.saturating_add(if way.0 > steps { count } else { 0 });
                }
            }
        }
        ways.insert(self.part.system.ground(), (0, Reverse(1)));
        let mut inside: Vec<Suspect> = ways.keys().flat_map(|node| &self.constraints_on[node]).copied().collect();
        inside.retain(|one| !id_of(one).is_of_end() && one[0].operands().iter().all(|node| ways.contains_key(node)));
        inside.sort_unstable_by_key(id_of);
        inside.dedup_by_key(|suspect| id_of(suspect));
        inside.sort_by_cached_key(|one| (one[0].operands().iter().map(|node| ways[node]).max(), self.name(one)));
        inside
    }

    /// Each constraint's share of the largest force in the self-stress at these poses. None, if that is beyond the budget.
    fn forces(&self, poses: &[Pose<f64>]) -> FxHashMap<ConstraintId, f64> {
        let system = &self.part.system;
        let mut rows = system.jacobian(poses);
        rows.scale_rows();
        let mut stress = self.part.residuals(&system.relations, poses);
        let load = super::largest(&stress);
        let Part { symbolic, watch, .. } = self.part;
        let Some(symbolic) = symbolic.within(&rows, SECOND.multiplications, watch) else {
            return FxHashMap::default();
        };
        let mut ldl = Ldl::new(symbolic, watch);
        ldl.factor(&rows, |_| 1.0, |_, _| THIN * THIN);
        ldl.keep_stress(&rows, &mut stress);
        // Where a size has vanished there is no stress, and what is left is noise.
        let largest = super::largest(&stress).max(THIN * load);
        let mut forces = FxHashMap::default();
        for (owner, force) in system.row_owners(&system.relations).into_iter().zip(stress) {
            let most = forces.entry(system.relations[owner].constraint).or_insert(0.0);
            *most = (force.abs() / largest).max(*most);
        }
        forces
    }

    /// Of suspects that are unsolvable.
    fn without_bystanders(&self, suspects: Vec<Suspect<'a>>) -> Narrowed<Suspect<'a>> {
        irreducible(suspects, &self.budget, |suspects| self.test(suspects))
    }

    /// The same, for members that must fail with all of the part's objects. `all` are known to.
    fn confirmed(&mut self, suspects: Vec<Suspect<'a>>, all: Vec<Suspect<'a>>) -> Narrowed<Suspect<'a>> {
        let members = self.without_bystanders(suspects.clone());
        if members.suspects.len() == all.len() {
            return members;
        }
        (self.is_confirming, self.budget) = (true, Budget::of(SECOND.over(5)));
        if !self.attempt_alone(&members.suspects).1.is_met {
            return members;
        }
        self.budget = Budget::of(SECOND);
        self.without_bystanders(if self.test(&suspects) == Verdict::Unsolvable { suspects } else { all })
    }

    /// The constraints that end an edit's path where it ends, if the quick tests find them and they fail alone.
    fn obstructing(&self, stressed: &[Suspect<'a>], all: &[Suspect<'a>]) -> Option<Vec<Suspect<'a>>> {
        let sketch =
            self.sketch.filter(|_| self.attempt.obstructions().next().is_some() && !self.attempt.is_cut_short)?;
        let tests = Vec::from_iter(self.attempt.obstructions().map(|one| ObstructionTest::new(self.part, sketch, one)));
        let budget = Budget::of(SECOND);
        let test = |suspects: &[Suspect]| {
            let stops = |test: &ObstructionTest| test.stops(suspects.iter().map(id_of), &budget);
            if !self.is_met(suspects) && tests.iter().all(stops) { Verdict::Unsolvable } else { Verdict::Solvable }
        };
        let run = first_failing(runs(stressed, all).into_iter().chain([all]), test);
        let members = irreducible(run?, &budget, test).suspects;
        let is_met = self.attempt_alone(&members).1.is_met;
        (!is_met && !self.budget.is_spent()).then_some(members)
    }

    /// The part must have some constraint besides the ends of its curves.
    pub fn find(&mut self) -> ConflictSet {
        self.budget = Budget::of(SECOND);
        let attempt = self.attempt;
        let is_upstream = |id: ConstraintId| attempt.upstream.as_ref().is_none_or(|ids| ids.binary_search(&id).is_ok());
        let forces = self.forces(&attempt.end);
        let force = |suspect: &Suspect| forces.get(&id_of(suspect)).copied().unwrap_or(-1.0);
        let most = self.unmet().map(|suspect| force(&suspect)).fold(-1.0, f64::max);
        let start = self
            .unmet()
            .filter(|suspect| force(suspect) >= most.min(most / 2.0))
            .min_by_key(|suspect| self.name(suspect));
        let mut all = self.around(start.unwrap_or(&self.part.system.relations), usize::MAX);
        // Relaxing may have left the part in pieces.
        let near: FxHashSet<ConstraintId> = all.iter().map(id_of).collect();
        let constraints = by_constraint(&self.part.system.relations);
        all.extend(constraints.filter(|one| !id_of(one).is_of_end() && !near.contains(&id_of(one))));
        let stressed: Vec<Suspect> = all.iter().copied().filter(|suspect| force(suspect) > THIN).collect();
        let (short, long): (Vec<_>, Vec<_>) =
            runs(&stressed, &all).into_iter().partition(|run| run.len() <= MOST_IN_SMALL_CONFLICT);
        let mut run = first_failing(short, |run| self.test(run));
        if run.is_none()
            && let Some(obstructing) = self.obstructing(&stressed, &all)
        {
            run = Some(obstructing);
            // Without any one of these, the quick tests saw a way past the stop. A path that still ends there missed it.
            self.known_stops = &[];
            self.budget = Budget::of(SECOND.over(3));
        }
        let run = run.or_else(|| first_failing(long, |run| self.test(run)));
        // A block should fail just the same without what comes after it.
        let upstream = || all.iter().copied().filter(|suspect| is_upstream(id_of(suspect))).collect();
        let members = self.confirmed(run.unwrap_or_else(upstream), all);
        self.resolved(members)
    }

    /// The small conflicts around each constraint that the drawing breaks. [`Self::find`] takes a whole solve for each.
    pub fn find_small(&mut self) -> Vec<ConflictSet> {
        let mut conflict_sets = Vec::new();
        let mut gone = FxHashSet::default();
        for start in Vec::from_iter(self.unmet()) {
            let mut inside = if gone.contains(&id_of(&start)) { continue } else { self.around(start, GROWTH.pow(2)) };
            inside.retain(|suspect| !gone.contains(&id_of(suspect)));
            inside.truncate(MOST_IN_SMALL_CONFLICT);
            self.budget = Budget::of(SECOND);
            if self.test(&inside) == Verdict::Unsolvable {
                let conflict = self.resolved(self.without_bystanders(inside));
                gone.extend(conflict.relaxed.iter().copied());
                conflict_sets.push(conflict);
            }
        }
        conflict_sets
    }

    /// Relaxes the values that the drawing does not meet, so that the last good drawing stays. With none of those, the
    /// newest constraint goes.
    fn resolved(&self, Narrowed { suspects: mut members, is_minimal }: Narrowed<Suspect>) -> ConflictSet {
        members.sort_by_key(id_of);
        let unmet: Vec<Suspect> =
            members.iter().copied().filter(|one| !self.part.meets(one, &self.part.drawn)).collect();
        let has_value = |suspect: &&Suspect| suspect.iter().any(|relation| relation.law.role() == Role::Dimension);
        let mut relaxed: FxHashSet<ConstraintId> = unmet.iter().filter(has_value).map(id_of).collect();
        if relaxed.is_empty() {
            relaxed.extend(unmet.last().or(members.last()).map(id_of));
        }
        // A parameter is refused as a whole.
        if let Some(sketch) = self.sketch {
            let sources =
                |id| sketch.formulas.get(&id).map(|formula| sketch.parameters.sources(formula)).unwrap_or_default();
            let refused: FxHashSet<&str> = relaxed.iter().copied().flat_map(sources).collect();
            let others = self.unmet().take_while(|_| !refused.is_empty()).map(|suspect| id_of(&suspect));
            relaxed.extend(others.filter(|&id| sources(id).iter().any(|name| refused.contains(name))));
        }
        ConflictSet { members: members.iter().map(id_of).collect(), is_minimal, relaxed, ..Default::default() }
    }
}
