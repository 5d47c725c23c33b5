//! Solving a sketch, and asking about its rigidity.

use super::watch::{in_stage, watched};
use super::{Constraint, LiveSketch, Plan, Solutions, existing_object, refused};
use crate::engine::analysis::advice::{self, Effect};
use crate::engine::analysis::repair;
use crate::engine::analysis::repair::{Completion, Inference, Tolerance};
use crate::engine::analysis::{self, Conflict, Dimensions, GlobalRigidity, Report, RigidSet, Solved, Subset, words};
use crate::engine::plan::{self, Piece, Sharing};
use crate::formats::Error;
use crate::model::geometry::Dimension;
use crate::model::sketch::{ConstraintId, Datum, Invalid, ObjectId, Sketch};

use std::collections::BTreeMap;
use std::sync::Arc;

/// What [`Sketch::solve`] made of the values.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// The status, as a report gives it.
    pub dimensions: Dimensions,
    /// Each is a set of constraints that the solver could not meet together.
    pub conflicts: Vec<Conflict>,
    /// What each reference dimension now reads, by its index in the file.
    pub measures: BTreeMap<usize, f64>,
    /// What was changed on the way, for people.
    pub notices: Vec<String>,
}

/// Solving.
impl Sketch {
    /// Moves the drawing as little as will meet its values. Where some cannot be met, the rest still are.
    ///
    /// A distance between lines or planes that nothing makes parallel gets a `Parallel` appended, with a notice.
    pub fn solve(&mut self) -> Outcome {
        let solved = watched(|watch| Solved::new(self, watch));
        let dimensions = Dimensions::new(self, &solved, watched(|watch| solved.is_singular(self, watch)));
        Outcome { dimensions, conflicts: solved.conflicts, measures: self.measures(), notices: solved.notices }
    }

    /// Redraws the sketch as the [other shape](Conflict::has_other_shape) that meets one of its conflicts. The conflict
    /// must come from the last solve of this sketch.
    pub fn take_other_shape(&mut self, conflict: &Conflict) -> Result<(), Error> {
        if !conflict.has_other_shape() {
            return Err(refused(Invalid("no other shape was found for this conflict".into())));
        }
        for &(id, pose) in &conflict.other_shape {
            let mut shape = self.shape(existing_object(self, id)?);
            shape.move_to(pose);
            self.check_shape(shape).map_err(refused)?;
        }
        conflict.other_shape.iter().for_each(|&(id, pose)| self.set_pose(id, pose));
        Ok(())
    }

    /// Solves the sketch, and adds the fewest natural constraints that make it rigid as it is drawn: short braces for
    /// a framework, and for a part what its drawing shows, such as a tangency, and then the dimensions that it would carry.
    /// Gives their ids. A tangency of a spline or an elliptical arc may bring construction geometry with it.
    ///
    /// Points that are all in line cannot be braced, so the result may still be shaky.
    pub fn complete(&mut self) -> Vec<ConstraintId> {
        self.complete_within(Tolerance::exact)
    }

    /// The same for a part that was drawn roughly. What is nearly true in it is made so, and its dimensions take round
    /// values that are near. That moves the drawing a little, and may add the origin and the axes as construction geometry.
    /// Anything but a part is completed as it is drawn.
    pub fn tidy(&mut self) -> Vec<ConstraintId> {
        self.complete_within(Tolerance::rough)
    }

    /// Solves the sketch, joins the ends that meet, removes curves that are drawn twice, and adds the constraints with no
    /// value that the drawing shows. It adds only independent ones, meets them all, and moves nothing further than
    /// `tolerance`. With `None`, that suits a drawing made by hand. Centre lines may be added as construction geometry.
    pub fn infer(&mut self, tolerance: Option<f64>) -> Result<Inference, Error> {
        let reach = tolerance.unwrap_or_else(|| Tolerance::reach_by_hand(self));
        repair::check_reach(reach).map_err(refused)?;
        Ok(watched(|watch| repair::infer(self, reach, &[], watch)))
    }

    /// Solves the sketch, and gives constraints that the others imply wholly. They can all be removed together without
    /// leaving it any looser.
    pub fn redundant_constraints(&mut self) -> Vec<ConstraintId> {
        let analysis = watched(|watch| analysis::Analysis::new(self.clone(), watch));
        self.clone_from(&analysis.sketch);
        let mut surplus = in_stage("Choosing constraints", |watch| repair::surplus(&analysis, watch));
        surplus.sort_unstable();
        surplus
    }

    /// Adds the origin and the axes of a 2D sketch as fixed construction geometry, unless it has them. The sketch is then
    /// rigid only once it cannot move against them, which is what CAD programs call fully constrained.
    pub fn add_origin_and_axes(&mut self) {
        let all = if self.dimension == Dimension::Two { &Datum::ALL[..] } else { &[Datum::Origin] };
        all.iter().for_each(|&datum| _ = self.datum(datum));
    }

    fn complete_within(&mut self, tolerance: fn(&Self) -> Tolerance) -> Vec<ConstraintId> {
        let analysis = watched(|watch| analysis::Analysis::new(self.clone(), watch));
        let tolerance = tolerance(&analysis.sketch);
        let Completion { sketch, added, shapes, .. } =
            in_stage("Choosing constraints", |watch| repair::complete(&analysis, tolerance, &[], watch));
        *self = sketch;
        shapes.into_iter().for_each(|(id, shape)| self.objects[id].shape = shape);
        let labelled = self.with_lengths_labelled(added);
        labelled.into_iter().map(|constraint| self.constrain(constraint)).collect()
    }
}

/// [`Sketch::solve`], for its status alone.
///
/// ```
/// let mut sketch = gusset::Sketch::from_ron(
///     r#"Sketch(version: 1, dimension: 2,
///         objects: [Point(name: "A", at: [0, 0]), Point(name: "B", at: [4, 0])],
///         constraints: [Fixed("A"), Distance(between: ("A", "B"), value: 5)])"#,
/// )?;
/// assert_eq!(gusset::solve(&mut sketch).status, gusset::Status::Satisfied);
/// assert!((sketch.position("B").unwrap()[0] - 5.0).abs() < 1e-9);
/// # Ok::<(), gusset::Error>(())
/// ```
pub fn solve(sketch: &mut Sketch) -> Dimensions {
    sketch.solve().dimensions
}

/// The [`Analysis::report`] of a copy of the sketch.
///
/// ```
/// let sketch = gusset::Sketch::from_ron(
///     r#"Sketch(version: 1, dimension: 2,
///         objects: [Point(name: "A", at: [0, 0]), Point(name: "B", at: [4, 0]), Point(name: "C", at: [4, 3])],
///         constraints: [Distance(between: ("A", "B")), Distance(between: ("B", "C"))])"#,
/// )?;
/// let report = gusset::analyze(&sketch);
/// assert_eq!(report.witness.verdict, gusset::Verdict::Under);
/// assert_eq!(report.witness.flexes, 1);
/// # Ok::<(), gusset::Error>(())
/// ```
pub fn analyze(sketch: &Sketch) -> Report {
    Analysis::new(sketch.clone()).report()
}

/// A solved sketch with its witness, which further questions reuse. Cloning it is cheap.
///
/// It speaks of objects and constraints by the ids that they have in the sketch it was given.
#[derive(Clone)]
pub struct Analysis(pub(super) Arc<analysis::Analysis>);

impl Analysis {
    /// Solves the sketch, and finds both verdicts and the clusters, as [`LiveSketch::into_analysis`] does.
    pub fn new(sketch: Sketch) -> Self {
        watched(|watch| LiveSketch::new(sketch).finish(watch))
    }

    /// The sketch as [`Sketch::solve`] left it.
    pub fn sketch(&self) -> &Sketch {
        &self.0.sketch
    }

    /// The verdicts, by names and file indices.
    pub fn report(&self) -> Report {
        watched(|watch| self.0.report(watch))
    }

    /// What the drawing does in a sentence, such as "It moves in 1 way."
    pub fn summary(&self) -> String {
        words::summary(&self.0)
    }

    /// What else people should know of the verdicts, a line each.
    pub fn remarks(&self) -> Vec<String> {
        let analysis::Analysis { sketch, rigidity, .. } = &*self.0;
        let mut remarks = Vec::new();
        remarks.extend(words::disagreement(&self.0).map(String::from));
        remarks.extend(words::difference(&self.0));
        remarks.extend(words::cautions(&self.0));
        remarks.extend(words::limits(&self.0).map(String::from));
        remarks.extend(words::arithmetic(sketch, rigidity).map(|count| format!("Smallest over-rigid part: {count}")));
        remarks
    }

    /// What solving changed, for people.
    pub fn notices(&self) -> &[String] {
        &self.0.solved.notices
    }

    /// The clusters under the motions that the drawing has at its own values.
    pub fn clusters_as_drawn(&self) -> &[RigidSet] {
        &self.0.bodies().clusters
    }

    /// The maximal rigid subsystems at typical values. They may overlap.
    pub fn clusters(&self) -> &[RigidSet] {
        &self.0.rigidity.bodies.clusters
    }

    /// The sets of constraints that the solver could not meet together.
    pub fn conflicts(&self) -> &[Conflict] {
        &self.0.solved.conflicts
    }

    /// Up to `most` independent dependencies, each a minimal set of constraints.
    pub fn dependencies(&self, most: usize) -> Vec<Vec<ConstraintId>> {
        in_stage("Listing the dependencies", |watch| self.0.rigidity.dependencies(most, watch))
    }

    /// Whether the constraint would remove freedoms or be redundant, at the values that are drawn. A reference
    /// removes none.
    pub fn effect(&self, constraint: &Constraint) -> Result<Effect, Error> {
        let added = [constraint.checked(self.sketch())?];
        Ok(watched(|watch| advice::effect_as_drawn(self.sketch(), &self.0, &added, watch)))
    }

    /// Every verdict on these objects, among which may be [`ObjectId::GROUND`].
    pub fn subset(&self, objects: impl IntoIterator<Item = impl Into<ObjectId>>) -> Result<Subset, Error> {
        let mut ids: Vec<ObjectId> = objects.into_iter().map(Into::into).collect();
        ids.sort_unstable();
        ids.dedup();
        for &id in ids.iter().filter(|&&id| id != ObjectId::GROUND) {
            existing_object(self.sketch(), id)?;
        }
        Ok(watched(|watch| Subset::new(self.sketch(), &self.0.rigidity, &ids, watch)))
    }

    /// Redundant and global rigidity. It is an error for a sketch of more than points and bars.
    pub fn global_rigidity(&self) -> Result<GlobalRigidity, Error> {
        let refusal = |why| Error::new(format!("global rigidity is for points and bars alone, and {why}"));
        in_stage("Testing global rigidity", |watch| GlobalRigidity::new(self.sketch(), watch)).map_err(refusal)
    }

    /// Takes the sketch apart into blocks that can be solved in turn.
    pub fn plan(&self, sharing: Sharing) -> Plan {
        in_stage("Planning", |watch| Plan::new(&self.0, sharing, watch))
    }

    /// The W-decomposition of every cluster that is rigid by its own constraints.
    pub fn pieces(&self) -> Vec<Piece> {
        in_stage("Finding the pieces", |watch| plan::pieces(&plan::pinned(&self.0, watch).rigidity, watch))
    }

    /// A plan that solves the [`pieces`](Self::pieces) in turn, each with the boundaries of earlier ones.
    pub fn plan_by_pieces(&self) -> Plan {
        in_stage("Planning", |watch| Plan::by_pieces(&self.0, watch))
    }

    /// [`Plan::solutions`], by the plan whose clusters share objects.
    pub fn solutions(&self, limit: Option<usize>) -> Solutions {
        in_stage("Planning", |watch| Plan::for_solutions(&self.0, watch)).solutions(limit)
    }
}
