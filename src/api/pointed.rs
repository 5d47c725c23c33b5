//! Pointed, non-crossing frameworks, and the carpenter's rule.

use super::Analysis;
use super::steps::pointed::{alignment, unfolded};
use super::watch::watched;
use crate::engine::analysis::{self, words};
use crate::engine::pointed::{self, Framework, NoChain};
use crate::formats::Error;
use crate::model::sketch::{ObjectId, Sketch};
use crate::numeric::Watch;
use std::collections::BTreeMap;
use std::ops::Range;

/// A plane framework of bars that do not cross, in which every point has an angle above 180°.
pub struct PointedFramework(Framework);

impl PointedFramework {
    /// Recognises one, or says what in the sketch is in the way.
    pub fn new(sketch: &Sketch) -> Result<Self, Error> {
        let refusal = |why: String| Error::new(format!("not a pointed, non-crossing framework: {why}"));
        Framework::new(sketch).map(Self).map_err(|obstacle| refusal(obstacle.explain(sketch)))
    }

    /// Finds them by the spiral walk.
    pub fn rigid_components(&self) -> Vec<Vec<ObjectId>> {
        self.0.rigid_components(&mut |_| {})
    }

    /// Whether it has all the bars that it can hold, which makes it minimally rigid.
    pub fn is_pseudo_triangulation(&self) -> bool {
        self.0.is_pseudo_triangulation()
    }
}

/// The carpenter's rule: a motion that straightens a chain or makes a polygon convex, in which no two points come closer.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Unfolding {
    /// Where each joint is in each frame. The first frame is the drawing.
    pub paths: BTreeMap<ObjectId, Vec<[f64; 2]>>,
    /// Whether it is a polygon.
    pub is_closed: bool,
    /// None, if it is straight or convex already.
    pub phases: Vec<UnfoldingPhase>,
    /// How it ends, in a sentence.
    pub summary: String,
}

/// The motion of one pseudo-triangulation, until two of its edges come into line.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct UnfoldingPhase {
    /// It starts from the frame before these.
    pub frames: Range<usize>,
    /// The bars that complete the chain to it.
    pub helpers: Vec<[ObjectId; 2]>,
    /// The edge of its hull that is left out.
    pub gap: [ObjectId; 2],
    /// The rigid components that are more than a bar, without their frozen joints.
    pub components: Vec<Vec<ObjectId>>,
    /// The joints that have been frozen straight before it.
    pub frozen: Vec<ObjectId>,
    /// What ends it, in words.
    pub alignment: String,
}

pub fn unfold(analysis: &analysis::Analysis, watch: &Watch) -> Result<pointed::Unfolding, NoChain> {
    analysis.solved.outcome.is_satisfied().then_some(()).ok_or(NoChain::Unsolved)?;
    pointed::Unfolding::of(&analysis.sketch, watch)
}

impl Analysis {
    /// Unfolds a simple chain or polygon of bars in the plane, whatever pins it has. The error says what else it is.
    ///
    /// ```
    /// use gusset::{Analysis, Constraint, Dimension, Sketch};
    ///
    /// let mut sketch = Sketch::new(Dimension::Two);
    /// let [a, b, c] = [("A", [0.0, 0.0]), ("B", [4.0, 0.0]), ("C", [4.0, 3.0])]
    ///     .map(|(name, at)| sketch.add_point(name, at).unwrap());
    /// sketch.add_constraint(Constraint::distance(a, b))?;
    /// sketch.add_constraint(Constraint::distance(b, c))?;
    /// let paths = Analysis::new(sketch).unfold()?.paths;
    /// let [from, to] = [a, c].map(|end| *paths[&end.into()].last().unwrap());
    /// assert!(((to[0] - from[0]).hypot(to[1] - from[1]) - 7.0).abs() < 1e-9);
    /// # Ok::<(), gusset::Error>(())
    /// ```
    pub fn unfold(&self) -> Result<Unfolding, Error> {
        let sketch = &self.0.sketch;
        let found = watched(|watch| unfold(&self.0, watch));
        let found = found.map_err(|why| Error::new(format!("it cannot be unfolded: {}", why.explain(sketch))))?;
        let path = |index: usize| found.frames.iter().map(|frame| [frame[index].x, frame[index].y]).collect();
        let phase = |phase: &pointed::Phase| UnfoldingPhase {
            frames: phase.frames.clone(),
            helpers: phase.helpers.clone(),
            gap: phase.gap,
            components: phase.components.clone(),
            frozen: phase.frozen.clone(),
            alignment: alignment(sketch, phase.end),
        };
        Ok(Unfolding {
            paths: sketch.object_ids().enumerate().map(|(index, id)| (id, path(index))).collect(),
            is_closed: found.chain.is_closed,
            phases: found.phases.iter().map(phase).collect(),
            summary: match found.phases.len() {
                0 => format!("{} already.", unfolded(&found)),
                phases => format!("{} after {}.", unfolded(&found), words::count(phases, "phase")),
            },
        })
    }
}
