//! Every position of a few objects, rather than the nearest: their relations as equations of degree two.
//!
//! A distance has no side here, so the problem is solved once for each choice of signs.

use super::{Node, Relation, System};
use crate::model::geometry::{ObjectKind, Pose};
use crate::model::law::{Equation, Law, Link, Setting};
use crate::numeric::quadratic::{Interval, Search, Term, Workspace};
use crate::numeric::{Ring, Vec3, Vector};
use rustc_hash::FxHashMap;

/// Each sign doubles the work. Past this many, only some of their combinations are tried, and the search says so.
const MOST_SIGNS: usize = 10;
/// An object that no chain of lengths ties down is looked for this many times further out than the others.
const UNTIED_REACH: f64 = 20.0;
/// An odd offset, which keeps a wanted pose off the axis of a symmetry.
const OFF_AXIS: Vec3 = Vec3::new(0.0131, 0.0173, 0.0193);
/// A root with a smaller radius is a point, or a circle counted again with its radius negated.
const LEAST_RADIUS: f64 = 1e-7;
/// A little more than -1 to 1, and lopsided like every box.
const SINE: Interval = Interval { low: -1.01, high: 1.04 };

/// A displacement field that the equations are blind to: a translation and a rotation about the origin.
pub struct Symmetry {
    pub slide: Vec3,
    pub spin: Vec3,
}

/// A point that is a weighted mean of others.
pub struct Blend {
    pub point: Node,
    pub parts: Vec<(Node, f64)>,
}

/// Some objects to place against others that are known. Lengths should be of order one.
pub struct Block<'a> {
    pub system: &'a System,
    pub relations: &'a [Relation],
    pub unknown: &'a [Node],
    /// Where the known objects are, and roughly where the unknown ones are wanted.
    pub pose: &'a dyn Fn(Node) -> Pose<f64>,
    pub symmetries: &'a [Symmetry],
    pub blends: &'a [Blend],
}

/// The equation `measured` = ±`size`.
struct Signed<'a> {
    measured: Term<'a>,
    size: Term<'a>,
}

struct Builder<'a> {
    block: &'a Block<'a>,
    workspace: &'a Workspace,
    unknown: FxHashMap<Node, Pose<Term<'a>>>,
    signed: Vec<Signed<'a>>,
}

/// A box that is lopsided, so that its middle is no special place.
fn bounds_within(reach: f64) -> Interval {
    Interval { low: -1.01 * reach - 0.01, high: 1.04 * reach + 0.02 }
}

fn constant<'a>(vector: Vec3) -> Vector<Term<'a>> {
    vector.map(Term::given)
}

impl Block<'_> {
    /// The radius, unless it is to be found and no relation states it.
    fn radius(&self, node: Node) -> Option<f64> {
        if self.system.kind(node) != ObjectKind::FreeCircle || !self.unknown.contains(&node) {
            return Some((self.pose)(node).radius);
        }
        let stated = |relation: &Relation| if let Law::Radius(radius) = relation.law { Some(radius) } else { None };
        self.relations.iter().filter(|relation| relation.operands()[0] == node).find_map(stated)
    }

    /// How far from the origin each object can be, as far as chains of lengths tell.
    fn reaches(&self) -> FxHashMap<Node, f64> {
        let known = self.relations.iter().flat_map(Relation::operands).filter(|node| !self.unknown.contains(node));
        let mut reaches: FxHashMap<Node, f64> = known.map(|&node| (node, (self.pose)(node).anchor.length())).collect();
        for relation in std::iter::repeat_n(self.relations, self.unknown.len()).flatten() {
            let [a, b] = [relation.operands()[0], relation.operands()[1]];
            // A length that rests on an unknown radius bounds nothing.
            let length = relation.length(self.system, |node| self.radius(node).unwrap_or(f64::NAN)).unwrap_or(0.0);
            if length.is_nan() {
                continue;
            }
            let ties: &[[Node; 2]] = match relation.law.link() {
                Link::Joint | Link::Strut => &[[a, b], [b, a]],
                Link::LiesIn | Link::StandsOff => &[[a, b]],
                Link::Between
                | Link::Lengths
                | Link::Touching
                | Link::Passing
                | Link::Gap
                | Link::Mirror
                | Link::Image
                | Link::Radii
                | Link::Axes
                | Link::Ground => &[],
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
        let workspace = Workspace::default();
        let reaches = self.reaches();
        let untied = UNTIED_REACH * reaches.values().copied().fold(1.0, f64::max);
        let mut builder =
            Builder { block: self, workspace: &workspace, unknown: Default::default(), signed: Vec::new() };
        for &node in self.unknown {
            builder.declare(node, reaches.get(&node).copied().unwrap_or(untied), self.radius(node).unwrap_or(untied));
        }
        for relation in self.relations {
            builder.relate(relation);
        }
        for blend in self.blends {
            builder.blend(blend);
        }
        for symmetry in self.symmetries {
            builder.fix_gauge(symmetry);
        }
        let mut problem = workspace.take_problem();
        problem.is_bounded =
            self.unknown.iter().all(|&node| reaches.contains_key(&node) && self.radius(node).is_some());
        search.complete &= builder.signed.len() <= MOST_SIGNS;

        let unsigned = problem.equations.len();
        let mut placings = Vec::new();
        for signs in 0..1_usize << builder.signed.len().min(MOST_SIGNS) {
            problem.equations.truncate(unsigned);
            for (index, &Signed { measured, size }) in builder.signed.iter().enumerate() {
                let is_negative = index < MOST_SIGNS && signs >> index & 1 == 1;
                let equation = if is_negative { measured + size } else { measured - size };
                problem.equations.push(equation.polynomial());
            }
            for root in search.roots(&problem) {
                let placing: Vec<Pose<f64>> = self.unknown.iter().map(|node| builder.pose_at(*node, &root)).collect();
                let is_real = |(&node, pose): (&Node, &Pose<f64>)| {
                    self.system.kind(node) != ObjectKind::FreeCircle || pose.radius > LEAST_RADIUS
                };
                if self.unknown.iter().zip(&placing).all(is_real) {
                    placings.push(placing);
                }
            }
        }
        placings
    }
}

impl<'a> Builder<'a> {
    fn unknown_vector(&self, reach: f64) -> Vector<Term<'a>> {
        let mut vector = Vector::ZERO;
        for coordinate in 0..self.block.system.dimension.coordinates() {
            vector[coordinate] = self.workspace.unknown(bounds_within(reach));
        }
        vector
    }

    /// Gives an object its unknowns. A line's or plane's anchor is its point nearest the origin.
    fn declare(&mut self, node: Node, reach: f64, largest_radius: f64) {
        let kind = self.block.system.kind(node);
        let anchor = self.unknown_vector(reach);
        let axis = if kind.has_axis() { self.unknown_vector(1.0) } else { Vector::ZERO };
        match kind {
            ObjectKind::Line => self.workspace.require_identity(anchor.dot(axis)),
            ObjectKind::Plane => {
                for moment in anchor.cross(axis).array() {
                    self.workspace.require_zero(moment);
                }
            }
            ObjectKind::Point | ObjectKind::Circle | ObjectKind::FreeCircle | ObjectKind::Ground => {}
        }
        if kind.has_axis() {
            self.workspace.require_zero(axis.squared() - Term::ONE);
        }
        let radius = match kind == ObjectKind::FreeCircle {
            true => self.workspace.unknown(Interval { low: 0.0, ..bounds_within(largest_radius) }),
            false => Term::given((self.block.pose)(node).radius),
        };
        self.unknown.insert(node, Pose { anchor, axis, radius });
    }

    fn pose_at(&self, node: Node, root: &[f64]) -> Pose<f64> {
        let pose = self.unknown[&node].map(|term| term.at(root));
        Pose { axis: pose.axis.unit(), ..pose }
    }

    fn relate(&mut self, relation: &Relation) {
        let Self { block, workspace, unknown, signed } = self;
        let nodes = relation.operands();
        let given = |node: Node| (block.pose)(node).map(Term::given);
        let operand = |slot: usize| unknown.get(&nodes[slot]).copied().unwrap_or_else(|| given(nodes[slot]));
        let home = &given(nodes[0]);
        let setting = Setting { dimension: block.system.dimension, kind: block.system.kind(nodes[0]), home };
        relation.law.polynomials(setting, operand, |equation| match equation {
            Equation::Zero(value) => workspace.require_zero(value),
            Equation::Sided { measured, wanted } => signed.push(Signed { measured, size: wanted }),
            Equation::Root { measured, factor, square } => {
                let root = workspace.unknown(SINE);
                workspace.require_zero(square - root * root);
                workspace.require_zero(measured - root * factor);
            }
        });
    }

    fn blend(&self, Blend { point, parts }: &Blend) {
        let at = |node: &Node| {
            self.unknown.get(node).map_or_else(|| constant((self.block.pose)(*node).anchor), |pose| pose.anchor)
        };
        let miss = parts.iter().fold(at(point), |rest, (node, share)| rest - at(node) * Term::given(*share));
        for coordinate in &miss.array()[..self.block.system.dimension.coordinates()] {
            self.workspace.require_zero(*coordinate);
        }
    }

    /// Of all the placings that the symmetry carries into each other, keeps those where the distance to the wanted
    /// poses is stationary. Each family has at least one: its nearest.
    fn fix_gauge(&self, &Symmetry { slide, spin }: &Symmetry) {
        let system = self.block.system;
        let off_axis = if system.dimension.coordinates() == 2 { OFF_AXIS.flat() } else { OFF_AXIS };
        let mut slope = Term::ZERO;
        for (index, &node) in self.block.unknown.iter().enumerate() {
            let Pose { anchor, axis, .. } = self.unknown[&node];
            let wanted = (self.block.pose)(node);
            let aside = off_axis * (1.0 + index as f64).sqrt();
            let target = wanted.anchor + aside;
            let offset = anchor - constant(target);
            let pull = match system.kind(node) {
                ObjectKind::Point | ObjectKind::Circle | ObjectKind::FreeCircle | ObjectKind::Ground => offset,
                ObjectKind::Line => offset - axis * offset.dot(axis),
                ObjectKind::Plane => axis * offset.dot(axis),
            };
            slope = slope - axis.dot(constant((wanted.axis + aside).cross(spin)));
            slope = slope + pull.dot(constant(slide + spin.cross(target)));
        }
        self.workspace.require_zero(slope);
    }
}
