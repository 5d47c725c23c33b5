//! Places many objects at once: directions first, then one sparse linear solve for all positions.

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
        let oriented: Vec<Node> = objects.iter().copied().filter(|&id| self.system.kind(id).has_axis()).collect();
        self.classes.choose_all(&oriented, &mut self.rng)?;
        for &id in &oriented {
            self.poses[id].axis = self.classes.axis(id)?;
        }
        let mut widths = vec![0; self.poses.len()];
        for &id in objects {
            self.placed[id] = true;
            self.set_unknowns(id, [Fp::ZERO; 4]);
            widths[id] = unknowns(self.system.kind(id), self.system.dimension).len() as u8;
        }
        let mut rows = SparseRows::new(widths);
        for relation in &self.system.relations {
            if relation.law.is_angular() || !relation.operands().iter().all(|&node| self.placed[node]) {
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
        for &id in objects {
            self.set_unknowns(id, solution[id]);
            self.occupy(id)?;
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

    /// With every position zero, a linear form's coefficients are its values at the unit vectors.
    fn push_linear(&mut self, relation: &Relation, rows: &mut SparseRows<Fp>) {
        let mut entries: [SmallVec<[Entry<Fp>; 3]>; 3] = Default::default();
        for &id in relation.operands() {
            entries.iter_mut().for_each(|row| row.push(Entry { block: id.index(), values: [Fp::ZERO; 4] }));
            for column in 0..rows.widths[id] as usize {
                self.set_unknowns(id, std::array::from_fn(|i| if i == column { Fp::ONE } else { Fp::ZERO }));
                for (row, value) in entries.iter_mut().zip(self.system.forms(relation, &self.poses)) {
                    let last = row.len() - 1;
                    row[last].values[column] = value;
                }
            }
            self.set_unknowns(id, [Fp::ZERO; 4]);
        }
        let is_live = |row: &SmallVec<[Entry<Fp>; 3]>| row.iter().any(|entry| entry.values != [Fp::ZERO; 4]);
        entries.into_iter().filter(is_live).for_each(|row| rows.push(row));
    }

    /// A line that holds both points, and whether it is drawn pointing from `a` to `b`.
    pub(super) fn segment_direction(&self, a: Node, b: Node) -> Option<(Node, bool)> {
        let lines = |point| {
            let on = self.relations_of(point).filter(|relation| relation.law.link() == Link::LiesIn);
            on.map(|relation| relation.operands()[1]).filter(|&id| self.system.kind(id) == ObjectKind::Line)
        };
        let line = lines(a).find(|&line| lines(b).any(|other| other == line))?;
        Some((line, (self.drawing[a].anchor - self.drawing[b].anchor).dot(self.drawing[line].axis) < 0.0))
    }

    /// Lengths along unit directions are linear, and their signs in the drawing say which family is meant.
    fn push_equal_segments(&self, relation: &Relation, rows: &mut SparseRows<Fp>) {
        let ends = relation.operands();
        let along = |a: usize| {
            let (line, backwards) = self.segment_direction(ends[a], ends[a + 1])?;
            let axis = self.poses[line].axis;
            (self.placed[line] && axis.squared() == Fp::ONE).then_some(if backwards { -axis } else { axis })
        };
        if let (Some(first), Some(second)) = (along(0), along(2)) {
            let entry = |(id, v): (&Node, Vector<Fp>)| Entry { block: id.index(), values: [v.x, v.y, v.z, Fp::ZERO] };
            rows.push(ends.iter().zip([first, -first, -second, second]).map(entry));
        }
    }
}
