//! Places many objects at once: directions first, then one sparse linear solve for all anchors and radii.
//!
//! The incidences are homogeneous in those, so a random vector of their kernel is a typical solution.

use super::Site;
use crate::algebra::{Entry, Factorable, Fp, Ring, SparseRows, Vector};
use crate::equations::{Node, Relation};
use crate::geometry::{Dimension, ObjectKind};
use crate::law::{Degree, Law, Link};
use smallvec::SmallVec;

/// A number that the linear solve finds for an object.
#[derive(Clone, Copy)]
enum Unknown {
    /// Of its anchor.
    Coordinate(usize),
    /// A radius is fixed in the sketch, but like any value it is generic in the witness.
    Radius,
}

/// A line that holds two points.
pub struct Segment {
    line: Node,
    /// As drawn, the first point is behind the second.
    is_forwards: bool,
}

fn unknowns(kind: ObjectKind, dimension: Dimension) -> &'static [Unknown] {
    use Unknown::{Coordinate, Radius};
    match kind {
        ObjectKind::Circle => &[Coordinate(0), Coordinate(1), Radius],
        ObjectKind::Point | ObjectKind::Line | ObjectKind::Plane => {
            &[Coordinate(0), Coordinate(1), Coordinate(2)][..dimension.coordinates()]
        }
        ObjectKind::Ground => &[],
    }
}

impl Site<'_> {
    pub(super) fn place_together(&mut self, objects: &[Node]) -> Option<()> {
        let hosts: Vec<Node> = objects.iter().copied().filter(|&node| self.system.kind(node).has_axis()).collect();
        self.classes.choose_all(&hosts, &mut self.rng)?;
        for &node in &hosts {
            self.poses[node].axis = self.classes.axis(node)?;
        }
        let mut widths = vec![0; self.poses.len()];
        for &node in objects {
            self.placed[node] = true;
            self.set_unknowns(node, [Fp::ZERO; 4]);
            widths[node] = unknowns(self.system.kind(node), self.system.dimension).len() as u8;
        }
        let mut rows = SparseRows::new(widths);
        for relation in &self.system.relations {
            if relation.law.is_angular() || !self.is_placed(relation) {
                continue;
            }
            // What is left out must follow from the rest, or the final check fails.
            if relation.law == Law::EqualLength {
                self.push_equal_segments(relation, &mut rows);
            } else if relation.law.degree() == Degree::Linear {
                self.push_linear(relation, &mut rows);
            }
        }
        let solution = Fp::kernels_by(self.rng.fork(), &rows, |_| 0).flex;
        for &node in objects {
            self.set_unknowns(node, solution[node]);
            self.occupy(node)?;
        }
        Some(())
    }

    fn set_unknowns(&mut self, node: Node, values: [Fp; 4]) {
        let pose = &mut self.poses[node];
        for (unknown, value) in unknowns(self.system.kind(node), self.system.dimension).iter().zip(values) {
            match *unknown {
                Unknown::Coordinate(axis) => pose.anchor[axis] = value,
                Unknown::Radius => pose.radius = value,
            }
        }
    }

    /// With every unknown zero, a linear form's coefficients are its values where one of them is one.
    fn push_linear(&mut self, relation: &Relation, rows: &mut SparseRows<Fp>) {
        let operands = relation.operands();
        let blank = || operands.iter().map(|node| Entry { block: node.index(), values: [Fp::ZERO; 4] }).collect();
        let mut new_rows: SmallVec<[SmallVec<[Entry<Fp>; 3]>; 3]> = SmallVec::new();
        for (slot, &node) in operands.iter().enumerate() {
            for column in 0..rows.widths[node] as usize {
                let mut only_this = [Fp::ZERO; 4];
                only_this[column] = Fp::ONE;
                self.set_unknowns(node, only_this);
                let coefficients = self.system.forms(relation, &self.poses);
                new_rows.resize_with(coefficients.len(), blank);
                for (row, coefficient) in new_rows.iter_mut().zip(coefficients) {
                    row[slot].values[column] = coefficient;
                }
            }
            self.set_unknowns(node, [Fp::ZERO; 4]);
        }
        for row in new_rows {
            if row.iter().any(|entry| entry.values != [Fp::ZERO; 4]) {
                rows.push(row);
            }
        }
    }

    pub(super) fn segment(&self, from: Node, to: Node) -> Option<Segment> {
        let lines_through = |point| {
            let on = self.relations_of(point).filter(|relation| relation.law.link() == Link::LiesIn);
            on.map(|relation| relation.operands()[1]).filter(|&host| self.system.kind(host) == ObjectKind::Line)
        };
        let line = lines_through(from).find(|&line| lines_through(to).any(|other| other == line))?;
        let span = self.drawing[to].anchor - self.drawing[from].anchor;
        Some(Segment { line, is_forwards: span.dot(self.drawing[line].axis) > 0.0 })
    }

    /// The direction of length one from `to` back to `from`, if a placed line gives it.
    fn direction_back(&self, from: Node, to: Node) -> Option<Vector<Fp>> {
        let Segment { line, is_forwards } = self.segment(from, to)?;
        let axis = self.poses[line].axis;
        (self.placed[line] && axis.squared() == Fp::ONE).then_some(if is_forwards { -axis } else { axis })
    }

    /// Lengths along unit directions are linear, and their signs in the drawing say which family is meant.
    fn push_equal_segments(&self, relation: &Relation, rows: &mut SparseRows<Fp>) {
        let ends = relation.operands();
        let Some(first) = self.direction_back(ends[0], ends[1]) else { return };
        let Some(second) = self.direction_back(ends[2], ends[3]) else { return };
        let entry = |(node, slope): (&Node, Vector<Fp>)| Entry {
            block: node.index(),
            values: [slope.x, slope.y, slope.z, Fp::ZERO],
        };
        rows.push(ends.iter().zip([first, -first, -second, second]).map(entry));
    }
}
