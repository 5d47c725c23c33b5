//! The Jacobian at a witness, written out in full. The ground has columns here, so that it is an object like any other.

use super::tableau::Tableau;
use crate::engine::equations::{Node, System};
use crate::engine::witness::numeric;
use crate::model::geometry::Pose;
use crate::numeric::{Echelon, Field, Insertion, Ring, SmallRow, Watch, Wide};
use nalgebra::DMatrix;
use std::ops::Range;

pub struct Matrix<'a> {
    pub system: &'a System,
    pub nodes: Vec<Node>,
    pub rows: Vec<Vec<Wide>>,
    /// By node.
    spans: Vec<Range<usize>>,
    /// By column: its speed under each of the displacements.
    fields: Vec<SmallRow<Wide>>,
}

fn fields_of(system: &System, node: Node, poses: &[Pose<Wide>]) -> Vec<SmallRow<Wide>> {
    let chart = system.chart(node, poses);
    let field = |freedom: usize| {
        if node == system.ground() {
            return std::array::from_fn(|index| if index == freedom { Wide::ONE } else { Wide::ZERO });
        }
        let row = chart.displacement_row(system.dimension, &poses[node], freedom, Wide::ZERO);
        let scale = chart.vectors[freedom].squared().inverse();
        row.map(|value| value * scale)
    };
    (0..system.dof(node)).map(field).collect()
}

impl<'a> Matrix<'a> {
    pub fn new(system: &'a System, drawing: &[Pose<f64>], watch: &Watch) -> Self {
        let poses =
            numeric::typical(system, &[&system.relations[..], &system.assumed].concat(), drawing, 0, watch).poses;
        let nodes = system.nodes();
        let mut spans = vec![0..0; system.size()];
        let mut fields = Vec::new();
        for &node in &nodes {
            spans[node] = fields.len()..fields.len() + system.dof(node);
            fields.extend(fields_of(system, node, &poses));
        }
        let jacobian = system.jacobian(&poses);
        let row = |index: usize| {
            let on_object = |node: Node| jacobian.on_block(index, node.index()).into_iter().take(system.dof(node));
            let mut row: Vec<Wide> = system.objects().flat_map(on_object).collect();
            // No equation notices a displacement of everything, which says what the ground's entries are.
            let on_ground = |displacement: usize| {
                row.iter().zip(&fields).fold(Wide::ZERO, |sum, (&value, field)| sum - value * field[displacement])
            };
            let ground: Vec<Wide> = (0..spans[system.ground()].len()).map(on_ground).collect();
            row.extend(ground);
            row
        };
        let rows = (0..jacobian.count()).map(row).collect();
        Self { system, nodes, rows, spans, fields }
    }

    pub fn columns_of(&self, objects: &[Node]) -> impl Iterator<Item = usize> {
        objects.iter().flat_map(|node| self.spans[node].clone())
    }

    /// The squared volume that the columns' fields span. It is small if they barely stop the displacements.
    fn conditioning(&self, columns: &[usize]) -> f64 {
        let displacements = self.system.dimension.displacements();
        let fields = DMatrix::from_fn(columns.len(), displacements, |row, at| self.fields[columns[row]][at].narrow());
        (&fields * fields.transpose()).determinant()
    }

    /// Columns of the first of the objects, which together stop all their displacements. There are as many as their
    /// dor. The best conditioned are taken, so that a level bar is held by the y of its far end, and not by the x.
    pub fn reference(&self, objects: &[Node]) -> Vec<usize> {
        let mut stopped = Echelon::new(self.system.dimension.displacements());
        let mut chosen = Vec::new();
        for &node in objects {
            let conditioning = |column: usize| self.conditioning(&[&chosen[..], &[column]].concat());
            let mut own: Vec<usize> = self.spans[node].clone().collect();
            own.sort_by(|&a, &b| conditioning(b).total_cmp(&conditioning(a)));
            own.retain(|&column| stopped.insert(self.fields[column]) == Insertion::Independent);
            own.sort_unstable();
            chosen.extend(own);
        }
        chosen
    }

    pub fn dor(&self, objects: &[Node]) -> usize {
        self.reference(objects).len()
    }

    pub fn is_full(&self, objects: &[Node]) -> bool {
        self.dor(objects) == self.system.dimension.displacements()
    }

    /// The objects whose columns depend on the reference alone.
    pub fn fixed_by(&self, tableau: &Tableau, reference: &[usize]) -> Vec<Node> {
        let is_fixed = |column| tableau.support(column).all(|parameter| reference.contains(&parameter));
        self.nodes.iter().copied().filter(|&node| self.columns_of(&[node]).all(is_fixed)).collect()
    }
}
