//! A block that a path moves, and what the tracker measures of it at each step.

use super::Part;
use super::blocks::displacements;
use super::continuation::MOST_GROWTH;
use super::double_root::FlexTest;
use super::newton::{Block, Effort, LOOSE_DAMPING, Newton};
use super::proportions::{THIN, VANISHED};
use super::step::scaled;
use crate::engine::equations::{Node, Relation};
use crate::model::geometry::Pose;
use crate::model::geometry::displacement::Displacement;
use crate::model::law::Link;
use smallvec::SmallVec;

#[derive(Default)]
pub struct Stage {
    pub block: Block,
    /// The object that it hangs on, and the stage that moves that.
    pub carrier: Option<(Node, usize)>,
    /// The ends of its arcs that later stages move. They set the arcs' bases, so they must not lag behind.
    pub later_ends: SmallVec<[Node; 2]>,
    /// It is loose, and stays at a double root as it moves.
    pub has_double_root: bool,
    /// What it is probed with.
    pub changes: SmallVec<[f64; 4]>,
    pub log_determinant: f64,
    pub first_log_determinant: f64,
}

/// The nearest of the block's other operands, if a stage moves it.
pub fn carrier(
    newton: &Newton,
    block: &Block,
    poses: &[Pose<f64>],
    stage_of: &[Option<usize>],
) -> Option<(Node, usize)> {
    let ties = newton.of(block).filter(|tie| !matches!(tie.law.link(), Link::Radii | Link::Axes | Link::Gap));
    let others = ties.flat_map(Relation::operands).filter(|node| newton.place(block, **node).is_none());
    let distance = |node: &Node| (poses[node].anchor - poses[block.nodes[0]].anchor).squared();
    let nearest = *others.min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
    stage_of[nearest].filter(|_| !block.is_loose).map(|stage| (nearest, stage))
}

impl Stage {
    /// Leaves the block factorised.
    pub fn new(part: &Part, newton: &mut Newton, block: Block, poses: &[Pose<f64>], flex_test: &mut FlexTest) -> Self {
        let mut stage = Self { changes: newton.random_changes(part, &block), block, ..Self::default() };
        stage.log_determinant = stage.log_determinant_at(part, newton, poses);
        // A double root shows as a redundant equation, and a flex that is no displacement.
        let rank = newton.ldl().pivots().iter().filter(|&&pivot| pivot > VANISHED).count();
        let may_be_double =
            || rank < newton.residuals.len() && rank + displacements(part, poses) < newton.rows.columns();
        // A motor starts with every value met, so the test could not tell whether it splits the root.
        if stage.block.is_loose && may_be_double() && part.unmet().next().is_some() {
            stage.has_double_root = flex_test.of(newton, &stage.block).has_double_root;
            stage.log_determinant = stage.log_determinant_at(part, newton, poses);
        }
        Self { first_log_determinant: stage.log_determinant, ..stage }
    }

    pub fn effort(&self, is_first_step: bool) -> Effort {
        // Towards a double root the corrector's steps only halve, and no factorisation serves twice.
        if self.has_double_root {
            return Effort::PATIENT;
        }
        let is_loose = self.block.is_loose;
        Effort { has_factor: is_loose && !is_first_step, wants_recent_factor: !is_loose, ..Effort::brief(&self.block) }
    }

    /// Leaves the block's equations factorised at these poses. A stiff spring would make a regular position look singular.
    pub fn log_determinant_at(&self, part: &Part, newton: &mut Newton, poses: &[Pose<f64>]) -> f64 {
        newton.linearise(part, &self.block, poses);
        newton.slacken();
        // The least singular value at a double root is only the corrector's error, so it is damped out.
        let damping = if self.has_double_root { THIN } else { Effort::brief(&self.block).least_damping };
        newton.factorise(damping).log_determinant()
    }
}

/// Renews the block's probes, and says whether they have turned round. The determinant of JᵀJ has no sign to tell that.
pub fn probe(
    part: &Part,
    newton: &Newton,
    Stage { block, changes, .. }: &Stage,
    poses: &[Pose<f64>],
    carry: &Displacement,
    probes: &mut [Pose<f64>],
) -> bool {
    let mut agreement = 0.0;
    for (node, step) in block.nodes.iter().zip(newton.probe(block, changes)) {
        let (old, new) = (probes[node], part.system.chart(*node, poses).velocity(&step));
        agreement += carry.of_vector(old.anchor).dot(new.anchor)
            + carry.of_vector(old.axis).dot(new.axis)
            + old.radius * new.radius;
        probes[node] = new;
    }
    agreement < -1.0
}

/// Takes back as much of a loose block's prediction as its relations allow, so that what is free stays where it was.
pub fn stop_coasting(part: &Part, newton: &mut Newton, block: &Block, before: &[Pose<f64>], poses: &mut [Pose<f64>]) {
    newton.linearise(part, block, poses);
    newton.add_noted_tensions(part, block);
    newton.factorise(LOOSE_DAMPING);
    let moved = |node: Node| part.system.chart(node, poses).step_between(&before[node], &poses[node]);
    let back = newton.undoing(block, moved);
    // They will serve the next step, which may be that much longer.
    newton.note_tensions(part, block, poses, &newton.changes(&scaled(back.clone(), MOST_GROWTH)));
    block.apply(part, poses, &back, 1.0);
}
