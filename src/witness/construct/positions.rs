//! Places many objects at once: directions first, then one sparse linear solve for all anchors and radii.
//!
//! The incidences are homogeneous in those, so a random vector of their kernel is a typical solution. The same system is
//! set up with the drawing's directions: if it loses no rank there, the drawing is among the solutions that typical
//! directions lead to. Its entries are directions alone, so that test is blind to sizes.

use super::spokes::{Direction, Share, Spoke};
use super::{Reach, Site};
use crate::algebra::{Entry, Factorable, Field, Fp, Ring, SparseRows, Vector, rank_with_margin};
use crate::equations::{Node, Relation, System};
use crate::geometry::{Dimension, ObjectKind, Pose};
use crate::law::{Degree, Law, Link};
use smallvec::SmallVec;

/// A number that the linear solve finds for an object.
#[derive(Clone, Copy)]
enum Unknown {
    /// Of its anchor.
    Coordinate(usize),
    /// Even one that is fixed in the sketch is generic in the witness, like any value.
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
        ObjectKind::Circle | ObjectKind::FreeCircle => &[Coordinate(0), Coordinate(1), Radius],
        ObjectKind::Point | ObjectKind::Line | ObjectKind::Plane => {
            &[Coordinate(0), Coordinate(1), Coordinate(2)][..dimension.coordinates()]
        }
        ObjectKind::Ground => &[],
    }
}

fn set_unknowns<F: Field>(system: &System, node: Node, pose: &mut Pose<F>, values: [F; 4]) {
    for (unknown, value) in unknowns(system.kind(node), system.dimension).iter().zip(values) {
        match *unknown {
            Unknown::Coordinate(axis) => pose.anchor[axis] = value,
            Unknown::Radius => pose.radius = value,
        }
    }
}

/// By the tangent of the half angle, which needs no root. Modulo this prime, 1 + t² is never zero.
fn random_unit(rng: &mut fastrand::Rng) -> Vector<Fp> {
    let t = Fp::random(rng);
    Vector::new(Fp::ONE - t * t, t + t, Fp::ZERO) * (Fp::ONE + t * t).inverse()
}

/// The linear system among the placed objects, at some directions.
struct Linear<'a, F> {
    site: &'a Site<'a>,
    /// Only the axes; every unknown is zero.
    poses: Vec<Pose<F>>,
    free_directions: &'a [Vector<F>],
    rows: SparseRows<F>,
}

impl<'a, F: Field> Linear<'a, F> {
    fn rows(site: &'a Site, poses: &[Pose<F>], free_directions: &'a [Vector<F>], reach: Reach) -> SparseRows<F> {
        let system = site.system;
        let width = |(kind, &is_placed)| if is_placed { unknowns(kind, system.dimension).len() as u8 } else { 0 };
        let mut linear = Self {
            site,
            poses: poses.iter().map(|pose| Pose { axis: pose.axis, ..Pose::ZERO }).collect(),
            free_directions,
            rows: SparseRows::new(system.kinds().zip(&site.placed).map(width).collect()),
        };
        // What is left out must follow from the rest, or the final check fails.
        for relation in system.relations.iter().filter(|relation| site.is_placed(relation)) {
            if relation.law == Law::EqualLength {
                linear.push_equal_segments(relation);
            } else if relation.law.degree() == Degree::Linear && !relation.law.is_angular() {
                linear.push_linear(relation);
            }
        }
        for spoke in &site.spokes.all {
            linear.push_spoke(spoke, reach);
        }
        linear.rows
    }

    /// With every unknown zero, a linear form's coefficients are its values where one of them is one.
    fn push_linear(&mut self, relation: &Relation) {
        let system = self.site.system;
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
        for row in new_rows {
            if row.iter().any(|entry| entry.values != [F::ZERO; 4]) {
                self.rows.push(row);
            }
        }
    }

    /// The direction of length one from `to` back to `from`, if a placed line gives it.
    fn direction_back(&self, from: Node, to: Node) -> Option<Vector<F>> {
        let Segment { line, is_forwards } = self.site.segment(from, to)?;
        let is_unit = self.site.poses[line].axis.squared() == Fp::ONE;
        let axis = self.poses[line].axis;
        (self.site.placed[line] && is_unit).then_some(if is_forwards { -axis } else { axis })
    }

    /// Lengths along unit directions are linear, and their signs in the drawing say which family is meant.
    fn push_equal_segments(&mut self, relation: &Relation) {
        let ends = relation.operands();
        let Some(first) = self.direction_back(ends[0], ends[1]) else { return };
        let Some(second) = self.direction_back(ends[2], ends[3]) else { return };
        let entry = |(node, slope): (&Node, Vector<F>)| Entry {
            block: node.index(),
            values: [slope.x, slope.y, slope.z, F::ZERO],
        };
        self.rows.push(ends.iter().zip([first, -first, -second, second]).map(entry));
    }

    fn push_spoke(&mut self, spoke: &Spoke, reach: Reach) {
        let is_placed = |node: Node| self.site.placed[node];
        let direction = match spoke.direction {
            Direction::NormalOf(line) => is_placed(line).then(|| self.poses[line].axis.left()),
            Direction::AxisOf(line) => is_placed(line).then(|| self.poses[line].axis),
            Direction::Free(index) => {
                (spoke.is_contact || reach == Reach::AllSpokes).then(|| self.free_directions[index])
            }
        };
        let Some(direction) = direction.filter(|_| is_placed(spoke.tip) && is_placed(spoke.hub)) else { return };
        let direction = if spoke.is_reversed { -direction } else { direction };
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
            self.rows.push([entry(spoke.tip, F::ONE, spoke.radii[0]), entry(spoke.hub, -F::ONE, spoke.radii[1])]);
        }
    }
}

impl Site<'_> {
    pub(super) fn place_together(&mut self, objects: &[Node], reach: Reach) -> Option<()> {
        let hosts: Vec<Node> = objects.iter().copied().filter(|&node| self.system.kind(node).has_axis()).collect();
        self.classes.choose_all(&hosts, &mut self.rng)?;
        for &node in &hosts {
            self.poses[node].axis = self.classes.axis(node)?;
        }
        for &node in objects {
            self.placed[node] = true;
        }
        let free_directions: Vec<Vector<Fp>> = self.spokes.drawn.iter().map(|_| random_unit(&mut self.rng)).collect();
        let rng = self.rng.fork();
        let kernels = Fp::kernels_by(rng, &Linear::rows(self, &self.poses, &free_directions, reach), |_| 0);
        for &node in objects {
            set_unknowns(self.system, node, &mut self.poses[node], kernels.flex[node]);
            self.occupy(node)?;
        }
        // In space, a direction that right angles determine has either sign, and equal segments would tell them apart.
        let has_lengths = self.system.relations.iter().any(|relation| relation.law.link() == Link::Lengths);
        let drawn_rank = || rank_with_margin(&Linear::rows(self, self.drawing, &self.spokes.drawn, reach));
        self.is_proved = !(has_lengths && self.classes.has_right_angles()) && drawn_rank() >= kernels.rank;
        Some(())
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
}
