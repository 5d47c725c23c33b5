//! The incidences as a linear system in the anchors and radii, at some directions.

use super::spokes::Share;
use crate::engine::equations::{Node, Relation, System};
use crate::model::geometry::{ObjectKind, Pose};
use crate::model::law::Degree;
use crate::numeric::{Echelon, Entry, Field, Insertion, SparseRows, Tape, Vector};
use smallvec::SmallVec;

/// The numbers that the linear solve finds for an object: its anchor, and a circle's radius. Even a radius that is fixed
/// in the sketch is generic in the witness, like any value.
fn width(system: &System, node: Node) -> usize {
    let kind = system.kind(node);
    if kind == ObjectKind::Ground { 0 } else { system.dimension.coordinates() + usize::from(kind.is_circle()) }
}

pub fn set_unknowns<F: Field>(system: &System, node: Node, pose: &mut Pose<F>, [x, y, third, _]: [F; 4]) {
    (pose.anchor.x, pose.anchor.y) = (x, y);
    *if system.kind(node).is_circle() { &mut pose.radius } else { &mut pose.anchor.z } = third;
}

pub struct Linear<'a, F: Field> {
    tape: &'a Tape<F>,
    system: &'a System,
    axes: Vec<Vector<F>>,
    pub rows: SparseRows<F>,
}

impl<'a, F: Field> Linear<'a, F> {
    pub fn new(
        system: &'a System,
        tape: &'a Tape<F>,
        axes: impl Iterator<Item = Vector<F>>,
        is_unknown: impl Fn(Node) -> bool,
    ) -> Self {
        let width = |node| if is_unknown(node) { width(system, node) as u8 } else { 0 };
        let mut rows = SparseRows::new((0..system.size()).map(Node::at).map(width).collect());
        rows.reserve(system.relations.len());
        Self { system, tape, axes: axes.collect(), rows }
    }

    /// A linear form's coefficients are its slopes, wherever the unknowns are.
    pub fn push_if_linear(&mut self, relation: &Relation) {
        if relation.law.degree() != Degree::Linear || relation.law.is_angular() {
            return;
        }
        let system = self.system;
        let operands = relation.operands();
        let mut poses = [Pose::ZERO; 4];
        for (pose, node) in poses.iter_mut().zip(operands) {
            pose.axis = self.axes[node];
        }
        // By form and slot.
        let mut rows: SmallVec<[[[F; 4]; 4]; 4]> = SmallVec::new();
        system.form_gradients(self.tape, relation, &poses[..operands.len()], &mut |_, gradient| {
            let mut row = [[F::ZERO; 4]; 4];
            for (slot, &node) in operands.iter().enumerate().filter(|(_, node)| self.rows.widths[*node] > 0) {
                let Pose { anchor, radius, .. } = gradient.on(slot);
                let values = [anchor.x, anchor.y, if system.kind(node).is_circle() { radius } else { anchor.z }];
                // An object that is named twice has one entry.
                let sum = &mut row[operands[..slot].iter().position(|&other| other == node).unwrap_or(slot)];
                sum.iter_mut().zip(values).for_each(|(sum, value)| *sum = *sum + value);
            }
            if row != [[F::ZERO; 4]; 4] {
                rows.push(row);
            }
        });
        // A cross product has three forms for two equations, and a row too many would keep its object from being peeled.
        if rows.len() > 2 && rows.len() > relation.equations(system) {
            let size = |row: &[[F; 4]; 4]| F::dot(&row[0], &row[0]).magnitude();
            rows.sort_by(|a, b| size(b).total_cmp(&size(a)));
            let mut span = Echelon::new(4);
            rows.retain(|row| {
                span.rank() < relation.equations(system)
                    && span.insert(Echelon::row(&row[0], F::ZERO)) == Insertion::Independent
            });
        }
        for row in &rows {
            let entries = operands.iter().zip(row).filter(|&(_, values)| *values != [F::ZERO; 4]);
            self.rows.push(entries.map(|(node, &values)| Entry { block: node.index(), values }));
        }
    }

    /// That the tip is as far from the hub in this direction as their radii come to.
    pub fn push_spoke(&mut self, [tip, hub]: [Node; 2], radii: [Share; 2], direction: Vector<F>) {
        for coordinate in 0..2 {
            let entry = |node: Node, sign: F, share: Share| {
                let mut values = [F::ZERO; 4];
                values[coordinate] = sign;
                values[2] = match share {
                    Share::None => F::ZERO,
                    Share::Plus => -direction[coordinate],
                    Share::Minus => direction[coordinate],
                };
                Entry { block: node.index(), values }
            };
            self.rows.push([entry(tip, F::ONE, radii[0]), entry(hub, -F::ONE, radii[1])]);
        }
    }
}
