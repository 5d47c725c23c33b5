//! What an exercise asks for, and what it lets an answer change.

use super::{Constraint, ConstraintId, ConstraintKind, ObjectId, Sketch};
use crate::model::geometry::ObjectKind;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::collections::BTreeSet;

/// A value or a place that differs by a smaller share is the same.
const SAME: f64 = 1e-6;

/// One condition of a goal. Files write these as they are named here.
#[derive(Clone, Copy, Debug, PartialEq, serde::Deserialize)]
pub enum Check {
    /// Nothing gives, even to first order, at the values that are drawn.
    Rigid,
    /// The number of real motions.
    Motions(usize),
    /// The number of equations that the others imply.
    Redundancy(usize),
    RedundantlyRigid,
    GloballyRigid,
    Objects(usize),
    Bars(usize),
    /// Bars are counted too, and reference dimensions are not.
    Constraints(usize),
}

/// The tools that an exercise can allow, by what they do to a sketch. Files write these as they are named here.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Deserialize)]
pub enum Means {
    Points,
    Bars,
    /// Lines, planes, circles and the like.
    Curves,
    Dimensions,
    /// Those with no value.
    Constraints,
    /// Pins and rollers.
    Supports,
    /// Changing the value of a constraint that must stay, or moving such a pin.
    Values,
    /// Make rigid and its kin, which leave no trace of their own.
    Repairs,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Goal {
    pub text: String,
    /// At least one.
    pub checks: Vec<Check>,
    pub kept_objects: BTreeSet<ObjectId>,
    pub kept_constraints: BTreeSet<ConstraintId>,
    pub tools: BTreeSet<Means>,
    /// Until the student asks for a check.
    pub hides_verdict: bool,
}

impl Means {
    pub const ALL: [Self; 8] = [
        Self::Points,
        Self::Bars,
        Self::Curves,
        Self::Dimensions,
        Self::Constraints,
        Self::Supports,
        Self::Values,
        Self::Repairs,
    ];

    /// What it lets a student do.
    pub fn action(self) -> &'static str {
        match self {
            Self::Points => "adding points",
            Self::Bars => "adding bars",
            Self::Curves => "adding lines, planes or curves",
            Self::Dimensions => "adding dimensions",
            Self::Constraints => "adding geometric constraints",
            Self::Supports => "adding pins or rollers",
            Self::Values => "changing its values",
            Self::Repairs => "automatic repairs",
        }
    }
}

/// Everything is allowed but the repairs, which would solve it.
impl Default for Goal {
    fn default() -> Self {
        Self {
            text: String::new(),
            checks: Vec::new(),
            kept_objects: BTreeSet::new(),
            kept_constraints: BTreeSet::new(),
            tools: Means::ALL.into_iter().filter(|&means| means != Means::Repairs).collect(),
            hides_verdict: false,
        }
    }
}

impl Goal {
    pub fn allows(&self, means: Means) -> bool {
        self.tools.contains(&means)
    }

    /// Whether it forbids more than the repairs.
    pub fn limits_tools(&self) -> bool {
        !self.tools.is_superset(&Self::default().tools)
    }

    /// Whether an edit can break it.
    pub fn has_rules(&self) -> bool {
        !self.kept_objects.is_empty() || !self.kept_constraints.is_empty() || self.limits_tools()
    }

    /// Whether it can be met only with bars to spare.
    pub fn wants_redundancy(&self) -> bool {
        self.checks
            .iter()
            .any(|check| matches!(check, Check::RedundantlyRigid | Check::GloballyRigid | Check::Redundancy(1..)))
    }
}

/// What makes a constraint the same in two files.
type Identity<'a> = (ConstraintKind, SmallVec<[&'a str; 4]>, bool);

impl Sketch {
    /// Whether the two goals say the same of their sketches.
    pub(super) fn has_the_goal_of(&self, other: &Self) -> bool {
        fn placed(sketch: &Sketch) -> Option<impl PartialEq> {
            let Goal { text, checks, kept_objects, kept_constraints, tools, hides_verdict } = sketch.goal.as_ref()?;
            let objects = Vec::from_iter(kept_objects.iter().map(|&id| sketch.objects.position(id)));
            let constraints = Vec::from_iter(kept_constraints.iter().map(|&id| sketch.constraints.position(id)));
            Some((text, checks, objects, constraints, tools, hides_verdict))
        }
        placed(self) == placed(other)
    }

    fn identity(&self, constraint: &Constraint) -> Identity<'_> {
        let mut names: SmallVec<[&str; 4]> = constraint.objects().iter().map(|&id| self.name(id)).collect();
        if names.len() == 2 {
            names.sort_unstable();
        }
        (constraint.kind(), names, constraint.is_reference())
    }

    /// Whether its twin in the answer has its value, or for a pin its place.
    fn has_its_value(&self, constraint: &Constraint, answer: &Self, twin: &Constraint) -> bool {
        match (constraint, twin, constraint.measure().zip(twin.measure())) {
            (&Constraint::Fixed(own), &Constraint::Fixed(theirs), _) => {
                let [own, theirs] = [self.shape(own), answer.shape(theirs)];
                let nearest = if own.kind().has_axis() { own.foot(theirs.anchor()) } else { own.anchor() };
                (nearest - theirs.anchor()).length() <= SAME * self.size()
                    && own.axis().cross(theirs.axis()).length() <= SAME
            }
            (.., Some((own, theirs))) if !own.reference => (own.value - theirs.value).abs() <= SAME * own.value.abs(),
            _ => true,
        }
    }

    /// The first rule of this exercise that an answer breaks, in words. Objects are matched by their names.
    pub(crate) fn breach_by(&self, answer: &Self) -> Option<String> {
        let goal = self.goal.as_ref()?;
        if answer.dimension != self.dimension {
            return Some(format!("the sketch must be {}D", self.dimension.coordinates()));
        }
        goal.has_rules().then_some(())?;
        let is_in =
            |sketch: &Self, name: &str, kind: ObjectKind| sketch.find(name).is_some_and(|id| sketch.kind(id) == kind);
        if let Some(&gone) = goal.kept_objects.iter().find(|&&id| !is_in(answer, self.name(id), self.kind(id))) {
            return Some(format!("{} {} must stay", self.noun(gone), self.name(gone)));
        }
        let mut unmatched: FxHashMap<Identity, Vec<ConstraintId>> = FxHashMap::default();
        answer.constraints.with_ids().for_each(|(id, one)| unmatched.entry(answer.identity(one)).or_default().push(id));
        let (kept, others): (Vec<_>, Vec<_>) =
            self.constraints.with_ids().partition(|(id, _)| goal.kept_constraints.contains(id));
        for (_, constraint) in kept {
            let twins = unmatched.entry(self.identity(constraint)).or_default();
            let fits = |&twin: &ConstraintId| {
                goal.allows(Means::Values) || self.has_its_value(constraint, answer, answer.constraint(twin))
            };
            match twins.iter().position(fits) {
                Some(index) => _ = twins.remove(index),
                None if twins.is_empty() => return Some(format!("\"{}\" must stay", self.phrase(constraint))),
                None => return Some(format!("\"{}\" must not be changed", self.describe(constraint))),
            }
        }
        others.into_iter().for_each(|(_, one)| _ = unmatched.get_mut(&self.identity(one)).and_then(Vec::pop));
        let added = BTreeSet::from_iter(unmatched.into_values().flatten());
        let tracks = Vec::from_iter(answer.rollers(&answer.points_on()).into_iter().map(|roller| roller.track));
        let of_object = |id: ObjectId| match (answer.kind(id) == ObjectKind::Point, tracks.contains(&id)) {
            (true, _) => Some(Means::Points),
            (_, true) => Some(Means::Supports),
            // A segment adds no freedom, and an angle between bars brings its own.
            _ => (answer.kind(id) != ObjectKind::Line || answer.ends(id).is_none()).then_some(Means::Curves),
        };
        let of_constraint = |constraint: &Constraint| {
            let is_support = matches!(constraint, Constraint::Fixed(_))
                || matches!(constraint, Constraint::On([_, track]) if tracks.contains(track));
            match constraint.measure() {
                Some(measure) if measure.reference => None,
                // It is drawn by either tool.
                Some(_) if answer.as_bar(constraint).is_some() && !goal.allows(Means::Dimensions) => Some(Means::Bars),
                Some(_) => Some(Means::Dimensions),
                None => Some(if is_support { Means::Supports } else { Means::Constraints }),
            }
        };
        let objects = answer.object_ids().filter(|&id| !is_in(self, answer.name(id), answer.kind(id)));
        let objects = objects.filter_map(|id| Some((of_object(id)?, answer.name(id).to_owned())));
        let constraints = added.into_iter().map(|id| answer.constraint(id));
        let mut all = objects.chain(constraints.filter_map(|one| Some((of_constraint(one)?, answer.phrase(one)))));
        all.find(|&(means, _)| !goal.allows(means))
            .map(|(means, what)| format!("{} is not allowed ({what})", means.action()))
    }
}
