//! The incidences as a linear system in the anchors and radii, at some directions.

use super::spokes::Share;
use crate::engine::equations::{Node, Relation, System};
use crate::model::geometry::{Dimension, ObjectKind, Pose};
use crate::model::law::Degree;
use crate::numeric::{Echelon, Entry, Field, Insertion, SparseRows, Vector};
use smallvec::SmallVec;

/// A number that the linear solve finds for an object.
#[derive(Clone, Copy)]
enum Unknown {
    /// Of its anchor.
    Coordinate(usize),
    /// Even one that is fixed in the sketch is generic in the witness, like any value.
    Radius,
}

impl Unknown {
    fn of<F>(self, pose: &mut Pose<F>) -> &mut F {
        match self {
            Self::Coordinate(axis) => &mut pose.anchor[axis],
            Self::Radius => &mut pose.radius,
        }
    }
}

fn unknowns(kind: ObjectKind, dimension: Dimension) -> &'static [Unknown] {
    use Unknown::{Coordinate, Radius};
    match kind {
        ObjectKind::Circle | ObjectKind::FreeCircle => &[Coordinate(0), Coordinate(1), Radius],
        ObjectKind::Point | ObjectKind::Line | ObjectKind::Plane => {
            &[Coordinate(0), Coordinate(1), Coordinate(2)][..dimension.coordinates()]
        }
        ObjectKind::Ground => &[],
    }
}

pub fn set_unknowns<F: Field>(system: &System, node: Node, pose: &mut Pose<F>, values: [F; 4]) {
    for (unknown, value) in unknowns(system.kind(node), system.dimension).iter().zip(values) {
        *unknown.of(pose) = value;
    }
}

pub struct Linear<'a, F> {
    system: &'a System,
    axes: Vec<Vector<F>>,
    pub rows: SparseRows<F>,
}

impl<'a, F: Field> Linear<'a, F> {
    pub fn new(system: &'a System, axes: impl Iterator<Item = Vector<F>>, is_unknown: impl Fn(Node) -> bool) -> Self {
        let width =
            |(index, kind)| if is_unknown(Node::at(index)) { unknowns(kind, system.dimension).len() as u8 } else { 0 };
        Self { system, axes: axes.collect(), rows: SparseRows::new(system.kinds().enumerate().map(width).collect()) }
    }

    /// With every unknown zero, a linear form's coefficients are its values where one of them is one.
    pub fn push_if_linear(&mut self, relation: &Relation) {
        if relation.law.degree() != Degree::Linear || relation.law.is_angular() {
            return;
        }
        let system = self.system;
        let operands = relation.operands();
        let operand = |slot: usize| Pose { axis: self.axes[operands[slot]], ..Pose::ZERO };
        // By form and slot.
        let mut rows = [[[F::ZERO; 4]; 4]; 4];
        for (slot, &node) in operands.iter().enumerate().filter(|&(slot, node)| !operands[..slot].contains(node)) {
            for (column, unknown) in
                unknowns(system.kind(node), system.dimension)[..self.rows.widths[node] as usize].iter().enumerate()
            {
                let mut moved = operand(slot);
                *unknown.of(&mut moved) = F::ONE;
                let forms = system
                    .forms_of(relation, &moved, |slot| if operands[slot] == node { moved } else { operand(slot) });
                for (row, &coefficient) in rows.iter_mut().zip(&forms) {
                    row[slot][column] = coefficient;
                }
            }
        }
        let mut rows: SmallVec<[&[[F; 4]; 4]; 4]> = rows.iter().filter(|&row| *row != [[F::ZERO; 4]; 4]).collect();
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
        for row in rows {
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
