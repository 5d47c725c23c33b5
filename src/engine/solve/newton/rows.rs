//! The residuals and the Jacobian of one block, in bases and scales that keep it well conditioned.

use super::{Block, Coordinate, Newton, OuterEnd};
use crate::engine::equations::Node;
use crate::engine::solve::Part;
use crate::engine::solve::metric::{Basis, STIFFEST, Weight};
use crate::engine::solve::proportions::{NEGLIGIBLE, SLIVER};
use crate::model::geometry::{Dimension, Freedom, Pose};
use crate::model::law::Link;
use crate::numeric::{Entry, Vec3};
use smallvec::SmallVec;
use std::f64::consts::TAU;

/// Where a line or a plane is tied to other objects, as seen from its anchor.
#[derive(Clone, Copy, Default)]
struct Ties {
    first: Option<Vec3>,
    reach: f64,
    spread: f64,
}

impl Ties {
    fn add(&mut self, place: Vec3) {
        self.reach = self.reach.max(place.length());
        self.spread = self.spread.max((place - *self.first.get_or_insert(place)).length());
    }

    /// A line through one point has none. That point only drifts from the anchor, by more in a longer step.
    fn lever(&self) -> f64 {
        self.reach.min(self.spread)
    }
}

impl Newton {
    /// Takes a block in hand, so that its objects have their places.
    pub fn take(&mut self, block: &Block) {
        for (place, &node) in block.nodes.iter().enumerate() {
            self.places[node] = place as u32;
        }
    }

    #[inline(always)]
    pub fn place(&self, block: &Block, node: Node) -> Option<usize> {
        Some(self.places[node] as usize).filter(|&place| block.nodes.get(place) == Some(&node))
    }

    /// Also chooses the bases of its objects.
    fn enter(&mut self, part: &Part, block: &Block, poses: &[Pose<f64>]) {
        self.take(block);
        let system = &part.system;
        let weight = |node: Node| self.weights.get(node.index()).copied().unwrap_or(Weight::POINT);
        self.rows.widths.clear();
        for &node in &block.nodes {
            self.rows.widths.push(if weight(node) == Weight::Held { 0 } else { system.width(node) as u8 });
        }
        let mut ties = SmallVec::<[Ties; 4]>::from_elem(Ties::default(), block.nodes.len());
        let mut magnitude: f64 = 0.0;
        for relation in block.relations.iter().map(|&index| &self.relations[index as usize]) {
            for &node in relation.operands().iter().filter(|_| !self.weights.is_empty()) {
                magnitude = magnitude.max(poses[node].anchor.largest());
                if matches!(relation.law.link(), Link::Axes | Link::Ground) {
                    // An axis has its rounding, even where every anchor is at the origin.
                    magnitude = magnitude.max(poses[node].axis.largest());
                } else if system.kind(node).has_axis()
                    && let Some(place) = self.place(block, node)
                {
                    for other in relation.operands().iter().filter(|&&other| other != node) {
                        ties[place].add(poses[other].anchor - poses[node].anchor);
                    }
                }
            }
        }
        let levers = || ties.iter().map(Ties::lever);
        self.noise = 4.0 * f64::EPSILON * if self.weights.is_empty() { 1.0 } else { magnitude };
        let mean = levers().sum::<f64>() / levers().filter(|&lever| lever > NEGLIGIBLE).count() as f64;
        let shortest = if mean.is_finite() { SLIVER * mean } else { 1.0 };
        self.bases.clear();
        self.costs.clear();
        for (&node, lever) in block.nodes.iter().zip(levers()) {
            let chart = system.chart(node, poses);
            let basis = match self.ends[node] {
                Some([from, to]) => Basis::of_arc(poses, [node, from, to]),
                None if system.kind(node).has_axis() => Basis::of_axis(chart.shifts, lever.max(shortest)),
                None => Basis::CHART,
            };
            let mut costs = std::array::from_fn(|index| weight(node).of(chart.freedom(index), basis.scales[index]));
            // A circle that may move instead does not shrink to nothing.
            if block.is_loose && chart.freedom(2) == Freedom::Radius && !self.weights.is_empty() {
                costs[2] += ((part.drawn[node].radius / poses[node].radius).powi(4) - 1.0).clamp(0.0, STIFFEST);
            }
            self.bases.push(basis);
            self.costs.push(costs);
        }
    }

    /// Takes a relation's offsets from its residuals.
    fn shift(&self, part: &Part, index: usize, residuals: &mut [f64]) {
        let Some(offsets) = self.offsets.get(index) else { return };
        let relation = &self.relations[index];
        // Residuals across an axis in space are in a frame that jumps as the axis turns, so only their size is set.
        if part.system.dimension == Dimension::Three
            && residuals.len() > 1
            && relation.operands().iter().any(|&node| part.system.kind(node).has_axis())
        {
            let [size, wanted] = [&*residuals, offsets].map(|all| all.iter().map(|one| one * one).sum::<f64>().sqrt());
            for residual in residuals.iter_mut().filter(|_| size > 0.0 && wanted > 0.0) {
                *residual *= 1.0 - wanted / size;
            }
            return;
        }
        for (residual, offset) in residuals.iter_mut().zip(offsets) {
            *residual -= offset;
            if relation.law.is_angular() {
                *residual -= (*residual / TAU).round() * TAU;
            }
        }
    }

    /// `slopes` is asked only about those of the nodes that are in the block, by their indices.
    #[inline(always)]
    pub(super) fn push_row(&mut self, block: &Block, nodes: &[Node], slopes: impl Fn(usize) -> [f64; 4]) {
        for (slot, &node) in nodes.iter().enumerate() {
            if let Some(place) = self.place(block, node) {
                self.rows.add_entry(Entry { block: place, values: self.bases[place].slopes(slopes(slot)) });
            }
        }
        self.rows.end_row();
    }

    /// Finds the residuals, and with `with_rows` the rows too. Without, they keep the scales of the last rows.
    pub(super) fn evaluate(&mut self, part: &Part, block: &Block, poses: &[Pose<f64>], with_rows: bool) {
        let system = &part.system;
        let mut residuals = std::mem::take(&mut self.residuals);
        residuals.clear();
        let tape = self.tape.take().unwrap_or_default();
        if with_rows {
            self.rows.clear();
        }
        for index in block.relations.iter().map(|&index| index as usize) {
            let (relation, first) = (self.relations[index], residuals.len());
            if with_rows {
                system.gradients(&tape, &relation, (poses, &part.drawn), &mut |residual, gradient| {
                    residuals.push(residual);
                    self.push_row(block, relation.operands(), |slot| system.slopes(&relation, slot, poses, gradient));
                });
            } else {
                system.residuals(&relation, poses, &part.drawn, |residual| residuals.push(residual));
            }
            self.shift(part, index, &mut residuals[first..]);
        }
        if with_rows {
            self.divisors.clear();
            for row in 0..residuals.len() {
                // Without bases a short row may be a degenerate one, which must not be scaled up.
                let size =
                    if self.weights.is_empty() { self.rows.largest(row).max(1.0) } else { self.rows.length(row) };
                self.divisors.push(if size > 0.0 { size } else { 1.0 });
                self.rows.divide(row, self.divisors[row]);
            }
        }
        for (residual, divisor) in residuals.iter_mut().zip(&self.divisors) {
            *residual /= divisor;
        }
        for &(Coordinate { node, freedom }, start) in &self.frozen {
            if with_rows {
                self.rows.push_unit(self.places[node] as usize, freedom);
            }
            residuals.push(system.chart(node, poses).step_between(&start, &poses[node])[freedom]);
        }
        (self.residuals, self.tape) = (residuals, Some(tape));
    }

    /// Takes a block in hand, and finds the rows and residuals of its equations.
    pub fn rows_of(&mut self, part: &Part, block: &Block, poses: &[Pose<f64>]) {
        self.enter(part, block, poses);
        self.evaluate(part, block, poses, true);
    }

    /// The same with its springs, and ready to be factorised.
    pub fn linearise(&mut self, part: &Part, block: &Block, poses: &[Pose<f64>]) {
        self.rows_of(part, block, poses);
        self.stiffnesses.clear();
        self.outer_ends.clear();
        for spring in &block.springs {
            let slopes = spring.stretch(&part.drawn, poses).1;
            for (&node, slopes) in spring.nodes().iter().zip(slopes) {
                if self.place(block, node).is_none() {
                    self.outer_ends.push(OuterEnd { row: self.rows.count(), node, slopes });
                }
            }
            self.push_row(block, spring.nodes(), |slot| slopes[slot]);
            self.stiffnesses
                .push([0.0, (spring.stiffest() / self.rows.length(self.rows.count() - 1).powi(2)).min(1.0)]);
        }
        self.factor = block.factor.get().unwrap_or_else(|| {
            *self.shapes.entry(self.rows.structure()).or_insert_with(|| {
                self.factors.push(part.ldl(&self.rows));
                self.factors.len() - 1
            })
        });
        block.factor.set(Some(self.factor));
    }
}
