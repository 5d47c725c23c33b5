//! Classes of axes that the incidences tie together: parallel ones, and in 2D perpendicular ones too.

use crate::algebra::{Echelon, Field, Fp, Ring, UnionFind, Vector};
use crate::equations::{Node, System};
use crate::geometry::{Dimension, Pose};
use crate::law::Law;

pub struct Classes {
    dimension: Dimension,
    /// Each object's class, named by its first member, and its quarter turns from that member in the drawing.
    of: Vec<(usize, u8)>,
    /// In 3D, the classes square to each class.
    square: Vec<Vec<usize>>,
    axes: Vec<Option<Vector<Fp>>>,
}

/// Scaled to length one, if the field has the root.
pub fn unit(vector: Vector<Fp>) -> Option<Vector<Fp>> {
    vector.squared().sqrt().filter(|&length| length != Fp::ZERO).map(|length| vector * length.inverse())
}

impl Classes {
    pub fn new(system: &System, drawing: &[Pose<f64>]) -> Self {
        let (flat, count) = (system.dimension == Dimension::Two, system.size());
        let mut sets = UnionFind::new(count);
        let pairs = |wanted: fn(Law) -> bool| {
            let relations = system.relations.iter().filter(move |relation| wanted(relation.law));
            relations.map(|relation| (relation.operands()[0].index(), relation.operands()[1].index()))
        };
        pairs(if flat { Law::is_angular } else { |law| matches!(law, Law::Parallel { .. }) })
            .for_each(|(a, b)| _ = sets.join(a, b));
        let member = |index: usize| {
            let class = sets.find(index);
            let (first, own) = (drawing[class].axis, drawing[index].axis);
            let (along, across) = (first.dot(own), if flat { first.turn(own) } else { 0.0 });
            (
                class,
                if along.abs() >= across.abs() { 2 * u8::from(along < 0.0) } else { 1 + 2 * u8::from(across < 0.0) },
            )
        };
        let of: Vec<(usize, u8)> = (0..count).map(member).collect();
        let mut square = vec![Vec::new(); if flat { 0 } else { count }];
        for (a, b) in pairs(|law| matches!(law, Law::Perpendicular { .. })).filter(|_| !flat) {
            square[of[a].0].push(of[b].0);
            square[of[b].0].push(of[a].0);
        }
        let mut classes = Self { dimension: system.dimension, of, square, axes: vec![None; count] };
        classes.set(system.ground(), Pose::ground(system.dimension).axis);
        classes
    }

    pub fn class(&self, id: Node) -> usize {
        self.of[id].0
    }

    fn turned(axis: Vector<Fp>, quarters: u8) -> Vector<Fp> {
        let axis = if quarters % 2 == 1 { axis.left() } else { axis };
        if quarters % 4 >= 2 { -axis } else { axis }
    }

    pub fn axis(&self, id: Node) -> Option<Vector<Fp>> {
        let (class, quarters) = self.of[id];
        self.axes[class].map(|axis| Self::turned(axis, quarters))
    }

    pub fn set(&mut self, id: Node, axis: Vector<Fp>) {
        let (class, quarters) = self.of[id];
        self.axes[class] = Some(Self::turned(axis, 4 - quarters));
    }

    pub fn square_classes(&self, id: Node) -> &[usize] {
        self.square.get(self.class(id)).map_or(&[], Vec::as_slice)
    }

    /// What the classes that have their axes ask of this object's.
    pub fn conditions(&self, id: Node) -> Echelon<Fp> {
        let mut conditions = Echelon::new(self.dimension.coordinates());
        for axis in self.square_classes(id).iter().filter_map(|&class| self.axes[class]) {
            conditions.insert(Echelon::row(&axis.array(), Fp::ZERO));
        }
        conditions
    }

    /// Gives the class a random axis that meets the conditions, of length one if it can be.
    pub fn choose(&mut self, id: Node, conditions: &Echelon<Fp>, rng: &mut fastrand::Rng) -> Option<Vector<Fp>> {
        let mut draw = || {
            let [x, y, z, ..] = conditions.solution(|| Fp::random(rng));
            Vector::new(x, y, z)
        };
        let axis = match conditions.freedom() {
            0 => return None,
            1 => Some(draw()).map(|axis| unit(axis).unwrap_or(axis)),
            _ => (0..64).find_map(|_| unit(draw())),
        };
        self.set(id, axis?);
        axis
    }

    /// Gives every one of these objects an axis, taking first the classes with the most neighbours that have theirs.
    pub fn choose_all(&mut self, objects: &[Node], rng: &mut fastrand::Rng) -> Option<()> {
        let mut wanted = vec![false; self.of.len()];
        objects.iter().for_each(|&id| wanted[self.class(id)] = true);
        let key = |classes: &Self, id: Node, rng: &mut fastrand::Rng| (classes.conditions(id).rank(), rng.u32(..), id);
        let firsts = (0..wanted.len()).filter(|&class| wanted[class]).map(Node::at);
        let mut waiting: std::collections::BinaryHeap<_> = firsts.map(|id| key(self, id, rng)).collect();
        while let Some((_, _, id)) = waiting.pop() {
            if self.axis(id).is_none() {
                self.choose(id, &self.conditions(id), rng)?;
                let open = self.square_classes(id).iter().filter(|&&class| wanted[class] && self.axes[class].is_none());
                waiting.extend(open.map(|&class| key(self, Node::at(class), rng)));
            }
        }
        Some(())
    }
}
