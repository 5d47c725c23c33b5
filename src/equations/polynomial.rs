//! Relations as equations of degree two, for finding every position of a few objects rather than the nearest.
//!
//! Here a line or plane has no sense of direction and a distance has no side, so some relations branch on a sign.

use super::{Law, Node, Pose, Relation, System};
use crate::algebra::quadratic::{Interval, Polynomial, Problem, Search};
use crate::algebra::{Vec3, Vector};
use crate::sketch::{Dimension, ObjectKind};
use rustc_hash::FxHashMap;
use std::array::from_fn;

/// Past this many signs, only some of their combinations are tried.
const MOST_SIGNS: usize = 10;
/// An object that no chain of lengths ties down is looked for this many times further out than the others.
const UNTIED_REACH: f64 = 20.0;

type Triple = [Polynomial; 3];

/// A displacement field that the equations are blind to: a translation and a rotation about the origin.
pub struct Symmetry {
    pub slide: Vec3,
    pub spin: Vec3,
}

/// Some objects to place against others that are known. Lengths should be of order one.
pub struct Block<'a> {
    pub system: &'a System,
    pub relations: &'a [Relation],
    pub unknown: &'a [Node],
    /// Where the known objects are, and roughly where the unknown ones are wanted.
    pub pose: &'a dyn Fn(Node) -> Pose<f64>,
    pub symmetries: &'a [Symmetry],
}

struct Builder<'a> {
    block: &'a Block<'a>,
    problem: Problem,
    unknown: FxHashMap<Node, [Triple; 2]>,
    /// The equations `value = ±size`.
    signed: Vec<(Polynomial, Polynomial)>,
}

fn constant(vector: Vec3) -> Triple {
    vector.array().map(Polynomial::constant)
}

fn minus(a: &Triple, b: &Triple) -> Triple {
    from_fn(|i| a[i].clone() - b[i].clone())
}

impl Block<'_> {
    /// How far from the origin each unknown object can be, as far as chains of lengths tell.
    fn reaches(&self) -> FxHashMap<Node, f64> {
        let known = self.relations.iter().flat_map(Relation::operands).filter(|id| !self.unknown.contains(id));
        let mut reaches: FxHashMap<Node, f64> = known.map(|&id| (id, (self.pose)(id).anchor.length())).collect();
        for relation in std::iter::repeat_n(self.relations, self.unknown.len()).flatten() {
            let (&[a, b], law) = (relation.operands().first_chunk().unwrap_or(&[self.unknown[0]; 2]), relation.law);
            let length = law.length().unwrap_or(0.0);
            let ties: &[[Node; 2]] = match law {
                Law::Span(_) | Law::Rim(_) | Law::Kiss { .. } | Law::Coincide => &[[a, b], [b, a]],
                Law::OnLine | Law::OnFlat | Law::Height(_) | Law::Offset(_) | Law::Graze(_) => &[[a, b]],
                _ => &[],
            };
            for [from, to] in ties.iter().filter(|[_, to]| self.unknown.contains(to)) {
                if let Some(reach) = reaches.get(from).map(|reach| reach + length) {
                    reaches.entry(*to).and_modify(|known| *known = known.min(reach)).or_insert(reach);
                }
            }
        }
        reaches
    }

    /// Every placing of the unknown objects, in their order. One may be listed more than once.
    pub fn solve(&self, search: &mut Search) -> Vec<Vec<Pose<f64>>> {
        let problem = Problem { is_bounded: true, ..Problem::default() };
        let mut builder = Builder { block: self, problem, unknown: FxHashMap::default(), signed: Vec::new() };
        builder.declare();
        self.relations.iter().for_each(|relation| builder.relate(relation));
        self.symmetries.iter().for_each(|symmetry| builder.fix_gauge(symmetry));
        search.complete &= builder.signed.len() <= MOST_SIGNS;
        let (mut placings, unsigned) = (Vec::new(), builder.problem.equations.len());
        for signs in 0..1_usize << builder.signed.len().min(MOST_SIGNS) {
            builder.problem.equations.truncate(unsigned);
            for (index, (value, size)) in builder.signed.iter().cloned().enumerate() {
                let is_negative = index < MOST_SIGNS && signs >> index & 1 == 1;
                builder.problem.equations.push(if is_negative { value + size } else { value - size });
            }
            for root in search.roots(&builder.problem) {
                let vector = |triple: &Triple| Vector::from(triple.each_ref().map(|value| value.at(&root)));
                let pose =
                    |id| Pose { anchor: vector(&builder.unknown[id][0]), axis: vector(&builder.unknown[id][1]).unit() };
                placings.push(self.unknown.iter().map(pose).collect());
            }
        }
        placings
    }
}

impl Builder<'_> {
    fn fresh(&mut self, bounds: Interval) -> Polynomial {
        self.problem.bounds.push(bounds);
        Polynomial::unknown(self.problem.bounds.len() - 1)
    }

    fn require(&mut self, zeros: impl IntoIterator<Item = Polynomial>) {
        self.problem.equations.extend(zeros);
    }

    /// A line's or plane's anchor is its point nearest the origin.
    fn declare(&mut self) {
        let (system, reaches) = (self.block.system, self.block.reaches());
        let untied = UNTIED_REACH * reaches.values().copied().fold(1.0, f64::max);
        for &id in self.block.unknown {
            self.problem.is_bounded &= reaches.contains_key(&id);
            let mut vector = |reach: f64| -> Triple {
                // Lopsided, so that the middle of a box is no special place.
                let bounds = Interval { low: -1.01 * reach - 0.01, high: 1.04 * reach + 0.02 };
                from_fn(|i| if i < system.dimension.coordinates() { self.fresh(bounds) } else { Polynomial::default() })
            };
            let anchor = vector(reaches.get(&id).copied().unwrap_or(untied));
            let axis = if system.kind(id).has_axis() { vector(1.0) } else { Triple::default() };
            if system.kind(id).has_axis() {
                let length = self.dot(&axis, &axis) - Polynomial::constant(1.0);
                let nearest = if system.kind(id) == ObjectKind::Line {
                    vec![self.dot(&anchor, &axis)]
                } else {
                    self.cross(&anchor, &axis).into()
                };
                self.require(nearest.into_iter().chain([length]));
            }
            self.unknown.insert(id, [anchor, axis]);
        }
    }

    /// The same value in degree one, by a new unknown if need be.
    fn linear(&mut self, value: &Polynomial) -> Polynomial {
        if value.degree() < 2 {
            return value.clone();
        }
        let unknown = self.fresh(value.range(&self.problem.bounds));
        self.require([unknown.clone() - value.clone()]);
        unknown
    }

    fn times(&mut self, a: &Polynomial, b: &Polynomial) -> Polynomial {
        if a.degree() + b.degree() <= 2 { a.times(b) } else { self.linear(a).times(&self.linear(b)) }
    }

    fn dot(&mut self, a: &Triple, b: &Triple) -> Polynomial {
        (0..3).fold(Polynomial::default(), |sum, i| sum + self.times(&a[i], &b[i]))
    }

    fn squared(&mut self, vector: &Triple) -> Polynomial {
        let vector = vector.each_ref().map(|value| self.linear(value));
        self.dot(&vector, &vector)
    }

    fn cross(&mut self, a: &Triple, b: &Triple) -> Triple {
        from_fn(|i| self.times(&a[(i + 1) % 3], &b[(i + 2) % 3]) - self.times(&a[(i + 2) % 3], &b[(i + 1) % 3]))
    }

    fn turn(&mut self, a: &Triple, b: &Triple) -> Polynomial {
        self.times(&a[0], &b[1]) - self.times(&a[1], &b[0])
    }

    fn operand(&self, id: Node) -> [Triple; 2] {
        self.unknown.get(&id).cloned().unwrap_or_else(|| {
            let Pose { anchor, axis } = (self.block.pose)(id);
            [constant(anchor), constant(axis)]
        })
    }

    fn relate(&mut self, relation: &Relation) {
        let operands: Vec<[Triple; 2]> = relation.operands().iter().map(|&id| self.operand(id)).collect();
        let ([a, a_axis], [b, b_axis]) = (&operands[0], &operands[1]);
        let (apart, flat, given) = (minus(a, b), self.block.system.dimension == Dimension::Two, Polynomial::constant);
        let height = |builder: &mut Self| if flat { builder.turn(b_axis, &apart) } else { builder.dot(b_axis, &apart) };
        let zeros: Vec<Polynomial> = match relation.law {
            Law::Span(length) | Law::Rim(length) | Law::Kiss { span: length, .. } => {
                vec![self.squared(&apart) - given(length * length)]
            }
            Law::Coincide => apart.into(),
            Law::Midpoint => minus(&apart, &minus(&operands[2][0], a)).into(),
            Law::OnLine => self.cross(&apart, b_axis).into(),
            Law::OnFlat => vec![height(self)],
            Law::Height(length) | Law::Graze(length) => {
                let value = height(self);
                return self.signed.push((value, given(length)));
            }
            Law::Offset(length) => {
                // An unknown line's anchor is square to its axis, which keeps this of degree two for a known point.
                let is_sought = self.unknown.contains_key(&relation.operands()[1]);
                let along = self.dot(if is_sought { a } else { &apart }, b_axis);
                let along = self.linear(&along);
                vec![self.squared(&apart) - along.times(&along) - given(length * length)]
            }
            Law::Meet | Law::Gap(_) => {
                let common = self.cross(a_axis, b_axis).map(|value| self.linear(&value));
                let volume = self.dot(&apart, &common);
                let Law::Gap(length) = relation.law else { return self.require([volume]) };
                let sine = self.fresh(Interval { low: -1.01, high: 1.04 });
                vec![self.squared(&common) - sine.times(&sine), volume - sine * length]
            }
            Law::EqualLength => vec![self.squared(&apart) - self.squared(&minus(&operands[2][0], &operands[3][0]))],
            Law::Parallel { .. } => self.cross(a_axis, b_axis).into(),
            Law::Perpendicular { .. } => vec![self.dot(a_axis, b_axis)],
            Law::Angle(angle) if flat => {
                vec![self.turn(a_axis, b_axis) * angle.cos() - self.dot(a_axis, b_axis) * angle.sin()]
            }
            Law::Angle(angle) => {
                let cosine = self.dot(a_axis, b_axis);
                return self.signed.push((cosine, given(angle.cos())));
            }
            Law::GrazeAt => vec![self.dot(&apart, &operands[2][1])],
            Law::KissAt => vec![self.turn(&apart, &minus(a, &operands[2][0]))],
            Law::Hold => {
                let id = relation.operands()[0];
                let (home, kind) = ((self.block.pose)(id), self.block.system.kind(id));
                let (shift, axis) = (minus(a, &constant(home.anchor)), constant(home.axis));
                let placed: Vec<Polynomial> = match kind {
                    ObjectKind::Line => self.cross(&shift, &axis).into(),
                    ObjectKind::Plane => vec![self.dot(&shift, &axis)],
                    _ => shift.into(),
                };
                placed.into_iter().chain(minus(a_axis, &axis)).collect()
            }
        };
        self.require(zeros);
    }

    /// Of all the placings that the symmetry carries into each other, keeps those where the distance to the wanted
    /// poses is stationary. Each family has at least one: its nearest.
    fn fix_gauge(&mut self, Symmetry { slide, spin }: &Symmetry) {
        let mut slope = Polynomial::default();
        for (index, &id) in self.block.unknown.iter().enumerate() {
            let ([anchor, axis], wanted) = (self.operand(id), (self.block.pose)(id));
            // An odd offset keeps a wanted pose off the symmetry's own axis.
            let odd = Vec3::new(0.0131, 0.0173, 0.0193 * (self.block.system.dimension.coordinates() - 2) as f64)
                * (1.0 + index as f64).sqrt();
            let (target, facing) = (wanted.anchor + odd, wanted.axis + odd);
            let offset = minus(&anchor, &constant(target));
            let pull = match self.block.system.kind(id) {
                ObjectKind::Point | ObjectKind::Circle => offset,
                kind => {
                    slope = slope - self.dot(&axis, &constant(facing.cross(*spin)));
                    let along = self.dot(&offset, &axis);
                    let along = self.linear(&along);
                    let along: Triple = from_fn(|i| along.times(&axis[i]));
                    if kind == ObjectKind::Line { minus(&offset, &along) } else { along }
                }
            };
            slope = slope + self.dot(&pull, &constant(*slide + spin.cross(target)));
        }
        self.require([slope]);
    }
}
