//! What can be said of points and bars alone: redundant and global rigidity.

use super::words::{count, list_names};
use crate::engine::witness::global::{Graph, Stressed};
use crate::model::geometry::ObjectKind;
use crate::model::sketch::{Constraint, ConstraintId, Sketch};
use crate::numeric::Watch;

const MOST_NAMED: usize = 4;

/// Whether a framework of bars can lose a bar, and whether its lengths allow it only one shape. Both are for typical
/// positions of its points, and do not depend on where they are drawn.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GlobalRigidity {
    /// Whether it is rigid at all.
    pub is_rigid: bool,
    /// It is rigid, and stays so without any one bar.
    pub is_redundantly_rigid: bool,
    /// Every framework with the same bars and lengths is congruent to it, or to its mirror image.
    pub is_globally_rigid: bool,
    /// The bars whose loss frees a motion.
    pub essential: Vec<ConstraintId>,
    /// The rank of the matrix of a random self-stress.
    pub stress_rank: usize,
    /// The rank that makes a rigid framework globally rigid: n − d − 1 for n points in d dimensions, and at least 0.
    pub stress_rank_needed: usize,
}

/// Why the sketch is more than points and bars, if it is. Reference dimensions count for nothing.
fn obstacle(sketch: &Sketch) -> Option<String> {
    if let Some(id) = sketch.object_ids().find(|&id| sketch.kind(id) != ObjectKind::Point) {
        return Some(format!("{} {} is not a point", sketch.noun(id), sketch.name(id)));
    }
    // A distance of 0 joins its points.
    let is_bar = |one: &Constraint| sketch.as_bar(one).is_some() && one.measure().is_some_and(|bar| bar.value != 0.0);
    let (index, other) = sketch.constraints.iter().enumerate().find(|(_, one)| !one.is_reference() && !is_bar(one))?;
    Some(format!("constraint {index}, {}, is not a bar", other.signature().keyword))
}

impl GlobalRigidity {
    /// Gives the [`obstacle`] for a sketch that has one.
    pub(crate) fn new(sketch: &Sketch, watch: &Watch) -> Result<Self, String> {
        if let Some(obstacle) = obstacle(sketch) {
            return Err(obstacle);
        }
        let (ids, bars): (Vec<ConstraintId>, _) =
            sketch.bars().map(|(id, ends)| (id, ends.map(|end| sketch.objects.position(end)))).unzip();
        let graph = Graph { dimension: sketch.dimension, points: sketch.objects.len(), bars };
        let Stressed { is_rigid, essential, stress_rank } = graph.stressed(watch);
        Ok(Self {
            is_rigid,
            is_redundantly_rigid: is_rigid && essential.is_empty(),
            is_globally_rigid: is_rigid && stress_rank == graph.highest_stress_rank(),
            essential: essential.into_iter().map(|bar| ids[bar]).collect(),
            stress_rank,
            stress_rank_needed: graph.highest_stress_rank(),
        })
    }

    /// Whether it is redundantly rigid, and if not why, in a sentence.
    pub fn redundancy_summary(&self, sketch: &Sketch) -> String {
        let name = |&id: &ConstraintId| {
            let ends = sketch.constraints.get(id).and_then(|bar| sketch.as_bar(bar))?;
            Some(ends.map(|end| sketch.name(end)).join("–"))
        };
        let names: Vec<String> = self.essential.iter().filter_map(name).collect();
        let listed = list_names(names.iter().map(String::as_str), MOST_NAMED);
        match names.len() {
            _ if self.is_redundantly_rigid => "Redundantly rigid: it can lose any one bar.".into(),
            _ if !self.is_rigid => "Not redundantly rigid, since it moves already.".into(),
            number if number == sketch.bars().count() => "Not redundantly rigid: it needs every bar.".into(),
            number => format!("Not redundantly rigid: it cannot lose {} ({listed}).", count(number, "bar")),
        }
    }

    /// Whether it is globally rigid, and if not why, in a sentence.
    pub fn summary(&self) -> String {
        let Self { stress_rank, stress_rank_needed, .. } = self;
        match (self.is_globally_rigid, self.is_rigid) {
            (true, _) => "Globally rigid: typical lengths allow one shape, and its mirror image.".into(),
            (false, false) => "Not globally rigid, since it moves.".into(),
            (false, true) => format!(
                "Not globally rigid: another shape has the same lengths (stress rank {stress_rank} of \
                 {stress_rank_needed})."
            ),
        }
    }
}
