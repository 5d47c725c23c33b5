//! Splits a part into blocks that can be solved one after another.
//!
//! The order comes from the pattern of the Jacobian, and each block is then checked by its rank. One that its relations
//! do not determine is loose. It is solved together with all that depends on it, since it may have to give way to that.
//! One at a double root is loose too, but it cannot give way, so it is solved alone.

use super::Part;
use super::double_root::FlexTest;
use super::metric::Weight;
use super::newton::{Block, Newton};
use super::proportions::SLIVER;
use crate::engine::equations::Node;
use crate::model::geometry::Pose;
use crate::numeric::{UnionFind, triangular_order};

pub struct Blocks {
    /// Each comes after those that it depends on.
    pub blocks: Vec<Block>,
    /// Nothing is pinned, and the only freedoms are displacements of the whole. The first few blocks have those, and
    /// nothing is solved together with them.
    pub is_rigid_afloat: bool,
}

/// The displacements that no relation can stop.
pub fn displacements(part: &Part, poses: &[Pose<f64>]) -> usize {
    let system = &part.system;
    match (system.is_pinned(), system.is_anchored()) {
        (true, _) => 0,
        (false, true) if system.objects().all(|node| system.kind(node).has_axis()) => 0,
        (false, true) => system.dimension.coordinates(),
        (false, false) => system.dor(&system.nodes(), poses),
    }
}

/// The objects that can move, in groups, each after those that it depends on. From the index that is also given, the
/// groups are single objects with independent equations.
fn groups(part: &Part, newton: &mut Newton, poses: &[Pose<f64>]) -> (Vec<Vec<usize>>, usize) {
    newton.rows_of(part, &newton.whole(), poses);
    let rows = &newton.rows;
    // With a margin, since a drawing at a double root is off by the root of its rounding.
    let mut peeling = rows.peel(SLIVER);
    let mut is_left: Vec<bool> = newton.weights.iter().map(|&weight| weight != Weight::Held).collect();
    peeling.steps.iter().for_each(|&(node, _)| is_left[node] = false);
    let mut groups = if part.system.is_pinned() {
        triangular_order(&rows.select(&peeling.core))
    } else {
        // The first group holds the rest in place. Lines and planes alone would lose that hold as they became parallel.
        let is_place = |node: usize| !part.system.kind(Node::at(node)).has_axis();
        let mut has_place = (0..is_left.len()).any(|node| is_left[node] && is_place(node));
        while let Some((node, _)) = peeling.steps.pop_if(|_| !has_place) {
            (is_left[node], has_place) = (true, is_place(node));
        }
        // A matching would leave the free displacements at objects that are far apart.
        vec![(0..is_left.len()).collect()]
    };
    groups.iter_mut().for_each(|group| group.retain(|&node| is_left[node]));
    groups.retain(|group| !group.is_empty());
    let unpeeled = groups.len();
    groups.extend(peeling.steps.iter().rev().map(|&(node, _)| vec![node]));
    (groups, unpeeled)
}

impl Blocks {
    pub fn new(part: &Part, newton: &mut Newton, poses: &[Pose<f64>]) -> Self {
        let system = &part.system;
        let (groups, unpeeled) = groups(part, newton, poses);
        let mut blocks: Vec<Block> =
            groups.iter().map(|group| Block::new(group.iter().copied().map(Node::at), [])).collect();
        let mut index_of = vec![None; system.size()];
        for (index, block) in blocks.iter().enumerate() {
            block.nodes.iter().for_each(|node| index_of[node] = Some(index));
        }
        // A relation is solved for the last of its operands.
        for (index, relation) in newton.relations.iter().enumerate() {
            if let Some(last) = relation.operands().iter().filter_map(|node| index_of[node]).max() {
                blocks[last].relations.push(index as u32);
            }
        }

        let displacements = displacements(part, poses);
        let mut freedoms = 0;
        let mut gives_way = vec![false; blocks.len()];
        let mut loose = UnionFind::new(blocks.len());
        let mut flex_test = FlexTest::new(part, poses);
        for (index, block) in blocks.iter_mut().enumerate() {
            let equations: usize = newton.of(block).map(|relation| relation.equations(system)).sum();
            let counted = system.total_dof(&block.nodes).saturating_sub(equations);
            let is_known = index >= unpeeled || counted > displacements;
            let nullity = if is_known { counted } else { newton.nullity(part, block, poses) };
            // A changed value in the block may split its double root, and let it move.
            let is_met = || newton.of(block).all(|relation| part.violation(relation, poses) <= 1.0);
            let is_isolated =
                !is_known && nullity > displacements && is_met() && flex_test.of(newton, block).is_isolated;
            let motions = if is_isolated { displacements } else { nullity };
            freedoms += motions;
            (block.is_loose, gives_way[index]) = (nullity > 0, motions > 0);
            for earlier in newton.of(block).flat_map(|relation| relation.operands()).filter_map(|node| index_of[node]) {
                if gives_way[earlier] {
                    gives_way[index] = true;
                    loose.join(earlier, index);
                }
            }
        }
        if freedoms <= displacements {
            return Self { blocks, is_rigid_afloat: freedoms > 0 };
        }

        let (others, determined): (Vec<_>, Vec<_>) =
            blocks.into_iter().enumerate().partition(|&(index, _)| gives_way[index]);
        let merged = loose.group(others).into_iter().map(|pieces| {
            let relations = pieces.iter().flat_map(|piece| &piece.relations).map(|&index| index as usize);
            let mut block = Block::new(pieces.iter().flat_map(|piece| &piece.nodes).copied(), relations);
            block.nodes.sort_unstable();
            block.relations.sort_unstable();
            block.is_loose = true;
            block
        });
        let blocks = determined.into_iter().map(|(_, block)| block).chain(merged).collect();
        Self { blocks, is_rigid_afloat: false }
    }
}
