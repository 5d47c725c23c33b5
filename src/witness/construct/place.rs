//! Places one object at random among the positions that its placed neighbours allow.

use super::Site;
use crate::algebra::{Echelon, Field, Fp, Insertion, Ring, Vector};
use crate::equations::{Node, Relation};
use crate::geometry::{ObjectKind, Pose};
use crate::law::Link;
use smallvec::SmallVec;

/// `square`·|v|² + `slope`·v + `constant`. Every incidence has this form in one anchor or one axis.
#[derive(Clone, Copy)]
struct Sphere {
    square: Fp,
    slope: Vector<Fp>,
    constant: Fp,
}

type VectorOf = fn(&mut Pose<Fp>) -> &mut Vector<Fp>;

fn insert_linear(conditions: &mut Echelon<Fp>, form: Sphere) -> Option<()> {
    (conditions.insert(Echelon::row(&form.slope.array(), -form.constant)) != Insertion::Contradictory).then_some(())
}

impl Site<'_> {
    pub(super) fn place(&mut self, id: Node) -> Option<()> {
        self.placed[id] = true;
        let is_ready = |relation: &&Relation| relation.operands().iter().all(|id| self.placed[id]);
        let ready: SmallVec<[&Relation; 8]> = self.relations_of(id).filter(is_ready).collect();
        if self.system.kind(id).has_axis() {
            // Something that lies in the object gives it an anchor, and then every incidence is linear in the axis.
            let lies_in = |relation: &&&Relation| {
                let [inner, outer] = [relation.operands()[0], relation.operands()[1]];
                relation.law.link() == Link::LiesIn
                    && (outer == id || self.system.kind(inner) == self.system.kind(outer))
            };
            let held =
                ready.iter().find(lies_in).and_then(|relation| relation.operands().iter().find(|&&other| other != id));
            if let Some(held) = held {
                self.poses[id].anchor = self.poses[held].anchor;
            }
            self.poses[id].axis = match self.classes.axis(id) {
                Some(axis) => axis,
                None => {
                    let mut conditions = self.classes.conditions(id);
                    for relation in
                        ready.iter().filter(|r| held.is_some() || matches!(r.law.link(), Link::Axes | Link::Touching))
                    {
                        self.spheres(relation, id, |pose| &mut pose.axis).into_iter().try_for_each(|form| {
                            (form.constant == Fp::ZERO).then_some(()).and(insert_linear(&mut conditions, form))
                        })?;
                    }
                    self.classes.choose(id, &conditions, &mut self.rng)?
                }
            };
        }
        self.place_anchor(id, &ready)
    }

    /// The relation's forms as functions of one vector of the object.
    fn spheres(&mut self, relation: &Relation, id: Node, vector: VectorOf) -> SmallVec<[Sphere; 3]> {
        let mut at = |value| {
            let kept = std::mem::replace(vector(&mut self.poses[id]), value);
            let forms = self.system.forms(relation, &self.poses);
            *vector(&mut self.poses[id]) = kept;
            forms
        };
        let (origin, [x, y, z], back) = (at(Vector::ZERO), Vector::AXES.map(&mut at), at(-Vector::X));
        let sphere = |i: usize| {
            let square = (x[i] + back[i]).half() - origin[i];
            let slope = Vector::new(x[i], y[i], z[i]).map(|value| value - origin[i] - square);
            Sphere { square, slope, constant: origin[i] }
        };
        (0..origin.len()).map(sphere).collect()
    }

    fn place_anchor(&mut self, id: Node, ready: &[&Relation]) -> Option<()> {
        let mut conditions = Echelon::new(self.system.dimension.coordinates());
        let mut curved: Option<Sphere> = None;
        for relation in ready {
            for form in self.spheres(relation, id, |pose| &mut pose.anchor) {
                match curved {
                    _ if form.square == Fp::ZERO => insert_linear(&mut conditions, form)?,
                    None => curved = Some(form),
                    // Two spheres meet in a plane.
                    Some(first) => {
                        let slope = form.slope * first.square - first.slope * form.square;
                        let constant = form.constant * first.square - first.constant * form.square;
                        insert_linear(&mut conditions, Sphere { square: Fp::ZERO, slope, constant })?;
                    }
                }
            }
        }
        for _ in 0..if conditions.freedom() > 1 { 40 } else { 1 } {
            let mut draw = || {
                let [x, y, z, ..] = conditions.solution(|| Fp::random(&mut self.rng));
                Vector::new(x, y, z)
            };
            let start = draw();
            let candidates: SmallVec<[Vector<Fp>; 2]> = match curved.filter(|_| conditions.freedom() > 0) {
                None => [start].into_iter().collect(),
                Some(sphere) => {
                    let along = draw() - start;
                    let a = sphere.square * along.squared();
                    let b = sphere.square * start.dot(along) + sphere.slope.dot(along).half();
                    let c = sphere.square * start.squared() + sphere.slope.dot(start) + sphere.constant;
                    let Some(root) = (b * b - a * c).sqrt() else { continue };
                    [root, -root].into_iter().map(|root| start + along * ((root - b) * a.inverse())).collect()
                }
            };
            for candidate in candidates {
                self.poses[id].anchor = candidate;
                if self.occupy(id).is_some() {
                    return Some(());
                }
            }
        }
        None
    }

    /// Fails if the point has fallen on another that the drawing shows apart from it.
    pub(super) fn occupy(&mut self, id: Node) -> Option<()> {
        if !matches!(self.system.kind(id), ObjectKind::Point | ObjectKind::Circle) {
            return Some(());
        }
        let first = *self.occupied.entry(self.poses[id].anchor).or_insert(id);
        ((self.drawing[first].anchor - self.drawing[id].anchor).length() <= self.tolerance).then_some(())
    }
}
