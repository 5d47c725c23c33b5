//! How far a sketch is from its goal.

use super::words::count;
use super::{Analysis, GlobalRigidity};
use crate::model::sketch::{Check, Sketch};
use crate::numeric::Watch;
use std::cell::LazyCell;

/// An exercise's goal, checked against the sketch.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct GoalReport {
    /// As the file states it.
    pub text: String,
    /// Whether every check is passed.
    pub met: bool,
    /// The goal's conditions, in its order. Others come first if an answer breaks a rule, or its values cannot be met.
    pub checks: Vec<CheckReport>,
}

/// One condition of a goal.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct CheckReport {
    /// A few words for people, with the present number where that is not the one asked for.
    pub text: String,
    /// Whether it holds.
    pub met: bool,
}

fn plain(text: &str, met: bool) -> CheckReport {
    CheckReport { text: text.into(), met }
}

fn counted(wanted: usize, present: usize, noun: &str) -> CheckReport {
    let text = if wanted == 0 { format!("no {noun}") } else { count(wanted, noun) };
    let met = wanted == present;
    CheckReport { text: if met { text } else { format!("{text} (now {present})") }, met }
}

impl GoalReport {
    /// By the sketch's own goal.
    pub(crate) fn new(analysis: &Analysis, watch: &Watch) -> Option<Self> {
        Self::against(&analysis.sketch, analysis, watch)
    }

    /// By the goal and the rules of an exercise, whatever goal the analysed answer has.
    pub(crate) fn against(exercise: &Sketch, analysis: &Analysis, watch: &Watch) -> Option<Self> {
        let sketch = &analysis.sketch;
        let goal = exercise.goal.as_ref()?;
        let global = LazyCell::new(|| GlobalRigidity::new(sketch, watch));
        let of_bars = |text: &str, holds: fn(&GlobalRigidity) -> bool| match &*global {
            Ok(global) => plain(text, holds(global)),
            Err(obstacle) => plain(&format!("{text}, of bars alone ({obstacle})"), false),
        };
        let judge = |check: &Check| match *check {
            Check::Rigid => plain("rigid as drawn", analysis.flexes() == 0),
            Check::Motions(wanted) => counted(wanted, analysis.motions(), "motion"),
            Check::Redundancy(wanted) => {
                counted(wanted, analysis.rigidity.rank_info.redundancy(), "redundant equation")
            }
            Check::RedundantlyRigid => of_bars("redundantly rigid", |global| global.is_redundantly_rigid),
            Check::GloballyRigid => of_bars("globally rigid", |global| global.is_globally_rigid),
            Check::Objects(wanted) => counted(wanted, sketch.objects.len(), "object"),
            Check::Bars(wanted) => counted(wanted, sketch.bars().count(), "bar"),
            Check::Constraints(wanted) => {
                counted(wanted, sketch.constraints.iter().filter(|one| !one.is_reference()).count(), "constraint")
            }
        };
        let conflict = analysis.position.is_none().then(|| plain("values that can be met", false));
        let checks: Vec<CheckReport> = exercise
            .breach_by(sketch)
            .map(|breach| plain(&breach, false))
            .into_iter()
            .chain(conflict)
            .chain(goal.checks.iter().map(judge))
            .collect();
        Some(Self { text: goal.text.clone(), met: checks.iter().all(|check| check.met), checks })
    }
}
