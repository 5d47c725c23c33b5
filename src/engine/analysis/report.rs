//! The analysis by names and file indices: the public form, and the JSON.

use super::{Analysis, Conflict, GoalReport, Miss, Position, Solved};
use crate::engine::position::Nearness;
use crate::engine::structural::Verdict;
use crate::model::sketch::Sketch;
use crate::numeric::Watch;
use serde::Serialize;
use std::collections::BTreeMap;

/// What [`analyze`](crate::analyze) finds. Constraints are given by their index in the file, from 0.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The verdict by counting.
    pub structural: Structural,
    /// The verdict by the witness, which is the one to trust.
    pub witness: Witnessed,
    /// Whether the values can be met.
    pub dimensions: Dimensions,
    /// What the solved drawing does at its own values. `None` if they are not met.
    pub position: Option<PositionReport>,
    /// What each reference dimension reads in the solved drawing.
    pub measures: BTreeMap<usize, f64>,
    /// What the tool that they were imported from calls the constraints.
    pub sources: BTreeMap<usize, String>,
    /// What it calls the objects, by their names here.
    pub object_sources: BTreeMap<String, String>,
    /// How it stands against its goal, if it is an exercise.
    pub goal: Option<GoalReport>,
    /// What was changed on the way, for people.
    pub notices: Vec<String>,
}

/// Structural rigidity, s_rig2.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Structural {
    /// Over if some subset has dof below its dor; else well if dof equals dor; else under.
    pub verdict: Verdict,
    /// The objects' degrees of freedom, less the equations.
    pub dof: i64,
    /// The number of independent displacements of the whole.
    pub dor: usize,
    /// A minimal over-rigid subsystem, or nothing.
    pub over_rigid: Vec<String>,
    /// Whether the count was run on every component. An analysis that is made only once skips it where the witness
    /// finds no redundancy, since no set can be over-rigid there. The verdict is the same.
    pub independent: bool,
}

/// Rigidity at a typical configuration.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Witnessed {
    /// Over if there is redundancy; else under if there are flexes; else well.
    pub verdict: Verdict,
    /// The rank of the Jacobian.
    pub rank: usize,
    /// The motions that are no displacement of the whole.
    pub flexes: usize,
    /// The objects' degrees of freedom less the rank: the count that CAD tools show. A floating triangle has 3.
    pub freedoms: usize,
    /// Equations less rank.
    pub redundancy: usize,
    /// Every constraint in some dependency.
    pub dependent: Vec<usize>,
    /// The dependent constraints of which the others imply only some equations.
    pub partly_redundant: Vec<usize>,
    /// The maximal rigid subsystems.
    pub clusters: Vec<Cluster>,
    /// False if the search for clusters ran out of its budget, so that small ones may lack distant members.
    pub clusters_complete: bool,
    /// False unless exact arithmetic gave or bore out this verdict, in the drawing's family.
    pub exact: bool,
}

/// A maximal set of objects that keep their relative positions.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Cluster {
    /// Names in file order, with "ground" last if it belongs.
    pub objects: Vec<String>,
    /// Over if the constraints inside are dependent among themselves, else well.
    pub verdict: Verdict,
}

/// Rigidity at the solved drawing. It differs from the witness's where the values are special, as equal cranks are.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct PositionReport {
    /// The first-order motions that are no displacement of the whole.
    pub flexes: usize,
    /// The dimension of the real motion; the largest, where branches cross.
    pub motions: usize,
    /// False if a part is too large, too slender or too degenerate for `motions` to be sure.
    pub certain: bool,
    /// The maximal sets that keep their shape under the real motions.
    pub clusters: Vec<Vec<String>>,
    /// False if some of them may really be one, or lack distant members.
    pub clusters_complete: bool,
    /// The constraints whose values together make the position special.
    pub conspiring: Vec<usize>,
    /// The objects that give a little within their cluster, but cannot move in it.
    pub shaky: Vec<String>,
    /// If a small move would make the position special.
    pub nearly_special: Option<NearlySpecial>,
    /// False if a part is so large that it was only screened: it gets no `nearly_special`, and a coincidence that is
    /// spread thinly over all of it can be missed.
    pub thorough: bool,
    /// False if a part is too tangled to be looked at. Its numbers are then the witness's, and `certain` is false.
    pub checked: bool,
}

/// The least move that makes a position special.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct NearlySpecial {
    /// The object that moves most.
    pub object: String,
    /// How far, as a share of the distance to its nearest neighbour.
    pub share: f64,
}

/// Whether the solver met every constraint.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// It did.
    Satisfied,
    /// It did not.
    Unsatisfied,
}

/// What the solver made of the values.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Dimensions {
    /// Redundancy that agrees is satisfied.
    pub status: Status,
    /// The members of every conflict.
    pub conflicting: Vec<usize>,
    /// Each conflict by itself.
    pub conflicts: Vec<ConflictReport>,
    /// Whether these values allow a first-order motion that typical ones do not.
    pub singular: bool,
    /// Whether an outline crosses itself, or solving reversed one of its edges.
    pub tangled: bool,
    /// The names of those edges.
    pub tangled_edges: Vec<String>,
}

/// A [`Conflict`] by file indices.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ConflictReport {
    /// Its members.
    pub constraints: Vec<usize>,
    /// False if a solution may exist, far from the drawing.
    pub certain: bool,
    /// False if some members may be bystanders.
    pub minimal: bool,
    /// The members that the drawing does not meet.
    pub misses: Vec<MissReport>,
    /// Whether another shape was found that meets the values.
    pub other_shape: bool,
}

/// A [`Miss`] by file index.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct MissReport {
    /// The one that was relaxed.
    pub constraint: usize,
    /// A length, or an angle in degrees.
    pub by: f64,
    /// For a dimension, the nearest value that it can be turned to.
    pub fits: Option<f64>,
}

impl Dimensions {
    pub(crate) fn new(sketch: &Sketch, solved: &Solved, singular: bool) -> Self {
        let index = |id| sketch.constraints.position(id);
        let miss = |miss: &Miss| MissReport { constraint: index(miss.constraint), by: miss.by, fits: miss.fits };
        let report = |conflict: &Conflict| ConflictReport {
            constraints: conflict.members.iter().copied().map(index).collect(),
            certain: conflict.is_certain,
            minimal: conflict.is_minimal,
            misses: conflict.misses.iter().map(miss).collect(),
            other_shape: conflict.has_other_shape(),
        };
        let conflicts: Vec<ConflictReport> = solved.conflicts.iter().map(report).collect();
        let mut conflicting: Vec<usize> =
            conflicts.iter().flat_map(|conflict| &conflict.constraints).copied().collect();
        conflicting.sort_unstable();
        conflicting.dedup();
        let status = if solved.outcome.is_satisfied() { Status::Satisfied } else { Status::Unsatisfied };
        let tangled_edges: Vec<String> =
            solved.tangled_edges(sketch).iter().map(|&id| sketch.name(id).into()).collect();
        Self { status, conflicting, conflicts, singular, tangled: !tangled_edges.is_empty(), tangled_edges }
    }
}

impl Analysis {
    fn position_report(&self, position: &Position) -> PositionReport {
        let sketch = &self.sketch;
        let near = |near: Nearness| NearlySpecial { object: sketch.name(near.object).into(), share: near.share };
        PositionReport {
            flexes: position.flexes,
            motions: position.motions,
            certain: position.is_certain,
            clusters: self.bodies().clusters.iter().map(|set| sketch.names_of(&set.objects)).collect(),
            clusters_complete: self.bodies().is_complete && position.was_searched,
            conspiring: position.conspiring.iter().map(|&id| sketch.constraints.position(id)).collect(),
            shaky: sketch.names_of(&position.shaky),
            nearly_special: position.nearness.map(near),
            thorough: !position.is_partial,
            checked: !position.is_skipped,
        }
    }

    pub fn report(&self, watch: &Watch) -> Report {
        let sketch = &self.sketch;
        let rigidity = &self.rigidity;
        let dependent = || rigidity.rank_info.dependent.iter().map(|entry| entry.0).filter(|id| id.is_listed());
        let clusters = rigidity.bodies.clusters.iter();
        Report {
            structural: Structural {
                verdict: rigidity.structural(),
                dof: rigidity.dof,
                dor: rigidity.dor,
                over_rigid: sketch.names_of(&rigidity.over_rigid),
                independent: rigidity.was_counted,
            },
            witness: Witnessed {
                verdict: rigidity.verdict(),
                rank: rigidity.rank_info.rank,
                flexes: rigidity.flexes,
                freedoms: rigidity.freedoms(),
                redundancy: rigidity.rank_info.redundancy(),
                dependent: dependent().map(|id| sketch.constraints.position(id)).collect(),
                partly_redundant: dependent()
                    .filter(|&id| rigidity.is_partly_redundant(id))
                    .map(|id| sketch.constraints.position(id))
                    .collect(),
                clusters: clusters
                    .map(|set| Cluster { objects: sketch.names_of(&set.objects), verdict: set.verdict })
                    .collect(),
                clusters_complete: rigidity.bodies.is_complete,
                exact: rigidity.is_exact,
            },
            dimensions: Dimensions::new(sketch, &self.solved, self.lost_rank() > 0),
            position: self.position.as_ref().map(|position| self.position_report(position)),
            measures: sketch.measures(),
            sources: sketch.by_index(&sketch.sources).map(|(index, source)| (index, source.clone())).collect(),
            object_sources: sketch
                .object_ids()
                .filter_map(|id| Some((sketch.name(id).into(), sketch.source_of(id)?.into())))
                .collect(),
            goal: GoalReport::new(self, watch),
            notices: self.solved.notices.clone(),
        }
    }
}
