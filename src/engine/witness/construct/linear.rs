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
        match *unknown {
            Unknown::Coordinate(axis) => pose.anchor[axis] = value,
            Unknown::Radius => pose.radius = value,
        }
    }
}

pub struct Linear<'a, F> {
    system: &'a System,
    /// Only the axes; every unknown is zero.
    poses: Vec<Pose<F>>,
    pub rows: SparseRows<F>,
}

impl<'a, F: Field> Linear<'a, F> {
    pub fn new(system: &'a System, axes: impl Iterator<Item = Vector<F>>, is_unknown: impl Fn(Node) -> bool) -> Self {
        let width =
            |(index, kind)| if is_unknown(Node::at(index)) { unknowns(kind, system.dimension).len() as u8 } else { 0 };
        Self {
            system,
            poses: axes.map(|axis| Pose { axis, ..Pose::ZERO }).collect(),
            rows: SparseRows::new(system.kinds().enumerate().map(width).collect()),
        }
    }

    /// With every unknown zero, a linear form's coefficients are its values where one of them is one.
    pub fn push_if_linear(&mut self, relation: &Relation) {
        if relation.law.degree() != Degree::Linear || relation.law.is_angular() {
            return;
        }
        let system = self.system;
        let operands = relation.operands();
        let blank = || operands.iter().map(|node| Entry { block: node.index(), values: [F::ZERO; 4] }).collect();
        let mut new_rows: SmallVec<[SmallVec<[Entry<F>; 3]>; 3]> = SmallVec::new();
        for (slot, &node) in operands.iter().enumerate().filter(|&(slot, node)| !operands[..slot].contains(node)) {
            for column in 0..self.rows.widths[node] as usize {
                let mut only_this = [F::ZERO; 4];
                only_this[column] = F::ONE;
                set_unknowns(system, node, &mut self.poses[node], only_this);
                let coefficients = system.forms(relation, &self.poses);
                new_rows.resize_with(coefficients.len(), blank);
                for (row, coefficient) in new_rows.iter_mut().zip(coefficients) {
                    row[slot].values[column] = coefficient;
                }
            }
            set_unknowns(system, node, &mut self.poses[node], [F::ZERO; 4]);
        }
        // A cross product has three forms for two equations, and a row too many would keep its object from being peeled.
        let equations = relation.equations(system);
        if new_rows.len() > equations {
            let size = |row: &SmallVec<[Entry<F>; 3]>| F::dot(&row[0].values, &row[0].values).magnitude();
            new_rows.sort_by(|a, b| size(b).total_cmp(&size(a)));
            let mut span = Echelon::new(4);
            new_rows.retain(|row| {
                span.rank() < equations && span.insert(Echelon::row(&row[0].values, F::ZERO)) == Insertion::Independent
            });
        }
        for row in new_rows {
            if row.iter().any(|entry| entry.values != [F::ZERO; 4]) {
                self.rows.push(row);
            }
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
