//! A drawing's Jacobian, factorised, with what it takes to go between its rows and columns and the sketch.

use crate::engine::analysis::Analysis;
use crate::engine::analysis::driven::Driven;
use crate::engine::equations::{Node, Relation, System};
use crate::engine::solve::{Part, Step, largest, stepped};
use crate::model::sketch::{ObjectId, Sketch};
use crate::numeric::{Equilibrium, SparseRows, SymbolicFactors, Vec3, Watch};
use std::ops::Range;

/// The turn over which a second difference is taken. Its truncation and its rounding are then both about 1e-8.
const PROBE: f64 = 2e-4;
/// What a residual can be off by, for each unit of the drawing's size.
const ROUNDING: f64 = 1e-15;

pub struct Linearised {
    /// Of the whole sketch, so its nodes are in file order.
    pub part: Part,
    pub rows: SparseRows<f64>,
    /// Of each relation, and then the number of rows.
    first_rows: Vec<usize>,
    pub equilibrium: Equilibrium,
}

/// At the drawing's own values.
pub fn rank(analysis: &Analysis) -> usize {
    analysis.rigidity.rank_info.rank.saturating_sub(analysis.lost_rank())
}

/// Gives each dimension its ordinary form, and says which relation stands for it. A reference is added. One whose special
/// value takes several equations, as a distance of zero between points does, keeps those.
pub fn state_ordinarily(system: &mut System, sketch: &Sketch, dimensions: &[Driven]) -> Vec<usize> {
    let sorted = system.relations.len();
    let state = |dimension: &Driven| {
        let end = system.relations[..sorted].partition_point(|relation| relation.constraint <= dimension.id);
        let own = end.checked_sub(1).filter(|&last| system.relations[last].constraint == dimension.id);
        match own {
            Some(last) if system.relations[last].equations(system) > 1 => {}
            Some(last) => system.relations[last] = dimension.now(sketch),
            None => system.relations.push(dimension.now(sketch)),
        }
        own.unwrap_or(system.relations.len() - 1)
    };
    dimensions.iter().map(state).collect()
}

impl Linearised {
    pub fn new(
        system: &System,
        sketch: &Sketch,
        rank: Option<usize>,
        symbolic: &SymbolicFactors,
        watch: &Watch,
    ) -> Self {
        let part = Part::whole(system, &sketch.poses(), watch);
        let rows = part.system.jacobian(&part.drawn);
        let mut first_rows = vec![0];
        for relation in &system.relations {
            first_rows.push(first_rows[first_rows.len() - 1] + relation.equations(system));
        }
        Self { equilibrium: Equilibrium::new(&rows, rank, symbolic, watch), part, rows, first_rows }
    }

    pub fn rows_of(&self, relation: usize) -> Range<usize> {
        self.first_rows[relation]..self.first_rows[relation + 1]
    }

    /// What a row gains for each unit of the dimension's value.
    pub fn rate(&self, dimension: &Driven) -> f64 {
        if dimension.at(0.0).law.is_length() { dimension.slope / self.part.unit } else { dimension.slope }
    }

    /// The relation of a dimension that is measured, in the part's unit and at the value that is drawn.
    pub fn measuring(&self, dimension: &Driven) -> Relation {
        let mut relation = dimension.at(0.0);
        let poses = Vec::from_iter(relation.operands().iter().map(|node| self.part.drawn[node]));
        relation.law = relation.law.with_value(relation.law.measure(self.part.system.dimension, &poses));
        relation
    }

    /// Of a relation with one equation.
    pub fn gradient(&self, relation: &Relation) -> Step {
        let mut row = self.part.system.empty_rows();
        self.part.system.linearise(&Default::default(), relation, &self.part.drawn, &mut row);
        row.combine([1.0])
    }

    /// Forces on points and centres, as a load on the columns.
    pub fn load(&self, forces: impl IntoIterator<Item = (ObjectId, Vec3)>) -> Step {
        let mut load = self.rows.zero_vector();
        for (at, force) in forces {
            let coordinates = self.part.system.dimension.coordinates();
            load[self.part.system.node(at)][..coordinates].copy_from_slice(&force.array()[..coordinates]);
        }
        load
    }

    /// The vector that a point's or a centre's columns hold.
    pub fn vector(&self, node: Node, columns: &[f64; 4]) -> Vec3 {
        self.part.system.chart(node, &self.part.drawn).velocity(columns).anchor
    }

    /// The points and centres.
    pub fn places(&self) -> impl Iterator<Item = Node> {
        self.part.system.objects().filter(|&node| !self.part.system.kind(node).has_axis())
    }

    /// Of each of the relations' residuals, as the drawing moves straight on at this velocity.
    pub fn second_derivatives(&self, relations: &[Relation], velocity: &Step) -> Vec<f64> {
        let Part { system, drawn, size, .. } = &self.part;
        let stride = self.part.strain(relations, drawn, velocity).max(largest(velocity.as_flattened()) / size.max(1.0));
        let time = if stride > 0.0 { PROBE / stride } else { 1.0 };
        let [before, now, after] =
            [-time, 0.0, time].map(|time| self.part.residuals(relations, &stepped(system, drawn, velocity, time)));
        let derivative = |row: usize| match before[row] + after[row] - 2.0 * now[row] {
            difference if difference.abs() <= ROUNDING * size.max(1.0) => 0.0,
            difference => difference / time / time,
        };
        (0..now.len()).map(derivative).collect()
    }
}
