//! The rows of a part in which rank can be lost.

use super::perturb::perturbed;
use super::{STIFF, scaled_rows};
use crate::engine::equations::Node;
use crate::engine::solve::Part;
use crate::model::geometry::Pose;
use crate::numeric::{Bodies, Displacements, SparseRows, Vec3, peel_groups};

pub struct Core {
    /// At the drawing.
    pub rows: SparseRows<f64>,
    /// The part's rows that peeling leaves.
    pub unpeeled: Vec<usize>,
    /// The bodies of those, and which of their open rows a second peeling leaves.
    contraction: Option<(Bodies, Vec<usize>)>,
}

/// Each body turns about its middle, and at a rate that moves its objects by about one.
fn contract(part: &Part, poses: &[Pose<f64>], bodies: &Bodies, rows: &SparseRows<f64>) -> SparseRows<f64> {
    let frame = |blocks: Vec<usize>| {
        let (low, high) = Vec3::bounds(blocks.iter().map(|&block| poses[block].anchor)).unwrap_or_default();
        ((low + high) / 2.0, ((high - low).length() / 2.0).max(1.0))
    };
    let frames: Vec<(Vec3, f64)> = bodies.floating().map(|blocks| frame(blocks.collect())).collect();
    bodies.contract(rows, |body, block| {
        let (middle, reach) = frames[body];
        let mut speeds = part.system.speeds(Node::at(block), &poses[block].in_frame(middle, 1.0));
        for turn in speeds.iter_mut().flat_map(|speeds| &mut speeds[part.system.dimension.coordinates()..]) {
            *turn /= reach;
        }
        speeds
    })
}

impl Core {
    pub fn peeled(all: &SparseRows<f64>, margin: f64) -> Self {
        let unpeeled = all.peel(margin).core;
        Self { rows: all.select(&unpeeled), unpeeled, contraction: None }
    }

    /// A body that grows with a margin at every step is rigid at the drawing, and has lost no rank.
    pub fn contracted(part: &Part, all: &SparseRows<f64>, margin: f64) -> Self {
        let core = Self::peeled(all, margin);
        let of_block = &|block| part.system.speeds(Node::at(block), &part.drawn[block]);
        let displacements = Displacements { count: part.system.dimension.displacements(), of_block };
        let grown = (core.rows.count() > 0).then(|| Bodies::grow(&core.rows, &displacements, margin));
        let Some(bodies) = grown.flatten() else { return core };
        let open = Self::peeled(&contract(part, &part.drawn, &bodies, &core.rows), margin);
        // Levers make a perturbation's gain noisier, so a slight saving is not worth them.
        if 4 * open.rows.count() > core.rows.count() {
            return core;
        }
        Self { rows: open.rows, contraction: Some((bodies, open.unpeeled)), ..core }
    }

    pub fn uncontracted(self, all: &SparseRows<f64>) -> Self {
        Self { rows: all.select(&self.unpeeled), contraction: None, ..self }
    }

    /// Also without the groups of objects that are well held by the rest, as the teeth of a wheel are.
    pub fn without_stiff_groups(mut self) -> Self {
        let kept = peel_groups(&self.rows, STIFF);
        let indices = self.contraction.as_mut().map_or(&mut self.unpeeled, |(_, left)| left);
        *indices = kept.iter().map(|&row| indices[row]).collect();
        Self { rows: self.rows.select(&kept), ..self }
    }

    /// The redundancy within bodies, which the rows no longer show.
    pub fn surplus(&self) -> usize {
        self.contraction.as_ref().map_or(0, |(bodies, _)| bodies.surplus.len())
    }

    /// The same rows at a random drawing next to `poses`, if one is found.
    pub fn perturbed(&self, part: &Part, poses: &[Pose<f64>], rng: &mut fastrand::Rng) -> Option<SparseRows<f64>> {
        let owners = part.system.row_owners(&part.system.relations);
        let mut own = Vec::from_iter(self.unpeeled.iter().map(|&row| owners[row]));
        own.dedup();
        // What was peeled could follow the rest anywhere, and has no say in these rows.
        let own = own.into_iter().map(|index| &part.system.relations[index]);
        let incidences = own.filter(|relation| relation.law.is_incidence()).chain(&part.system.assumed).copied();
        Some(self.rows_at(part, &perturbed(part, poses, &Vec::from_iter(incidences), self.rows.count(), rng)?))
    }

    fn rows_at(&self, part: &Part, poses: &[Pose<f64>]) -> SparseRows<f64> {
        let rows = scaled_rows(part, poses).select(&self.unpeeled);
        match &self.contraction {
            Some((bodies, left)) => contract(part, poses, bodies, &rows).select(left),
            None => rows,
        }
    }
}
