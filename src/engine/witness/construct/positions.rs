//! Places many objects at once: directions first, then one sparse linear solve for all anchors and radii.
//!
//! The incidences are homogeneous in those, so a random vector of their kernel is a typical solution. The same system is
//! set up with the drawing's directions: if it loses no rank there, the drawing is among the solutions that typical
//! directions lead to. Its entries are directions alone, so that test is blind to sizes.

use super::Placement;
use super::linear::{Linear, set_unknowns};
use super::spokes::Direction;
use crate::engine::equations::{Node, Relation};
use crate::model::geometry::{ObjectKind, Pose};
use crate::model::law::{Law, Link};
use crate::numeric::{Elimination, Entry, Field, Fp, Ring, SparseRows, Tape, Turn, Vector, rank_with_margin};

/// A line that holds two points.
struct Segment {
    line: Node,
    /// As drawn, the first point is behind the second.
    is_forwards: bool,
}

impl Placement<'_> {
    /// The linear system among the placed objects, at the axes of `poses`.
    fn linear_rows<F: Field>(&self, poses: &[Pose<F>], free_directions: &[Vector<F>]) -> SparseRows<F> {
        let tape = Tape::default();
        let mut linear = Linear::new(self.system, &tape, poses.iter().map(|pose| pose.axis), |node| self.placed[node]);
        // What is left out must follow from the rest, or the final check fails.
        for relation in self.system.relations.iter().filter(|relation| self.is_placed(relation)) {
            linear.push_if_linear(relation);
            if let Some(row) = self.equal_segments(relation, poses) {
                linear.rows.push(row);
            }
        }
        for spoke in self.spokes.all.iter().filter(|spoke| self.placed[spoke.tip] && self.placed[spoke.hub]) {
            let direction = match spoke.direction {
                Direction::NormalOf(line) => self.placed[line].then(|| poses[line].axis.left()),
                Direction::AxisOf(line) => self.placed[line].then(|| poses[line].axis),
                Direction::Free(index) => Some(free_directions[index]),
            };
            if let Some(direction) = direction {
                linear.push_spoke(
                    [spoke.tip, spoke.hub],
                    spoke.radii,
                    if spoke.is_reversed { -direction } else { direction },
                );
            }
        }
        linear.rows
    }

    /// Lengths along unit directions are linear, and their signs in the drawing say which family is meant.
    fn equal_segments<F: Field>(&self, relation: &Relation, poses: &[Pose<F>]) -> Option<[Entry<F>; 4]> {
        let (Law::EqualLength, &[a, b, c, d]) = (relation.law, relation.operands()) else { return None };
        let direction_back = |from, to| {
            let Segment { line, is_forwards } = self.segment(from, to)?;
            let is_unit = self.poses[line].axis.squared() == Fp::ONE;
            (self.placed[line] && is_unit).then_some(if is_forwards { -poses[line].axis } else { poses[line].axis })
        };
        let [first, second] = [direction_back(a, b)?, direction_back(c, d)?];
        Some(
            [(a, first), (b, -first), (c, -second), (d, second)]
                .map(|(node, slope)| Entry { block: node.index(), values: [slope.x, slope.y, slope.z, F::ZERO] }),
        )
    }

    pub(super) fn place_together(&mut self, objects: &[Node]) -> Option<()> {
        let hosts: Vec<Node> = objects.iter().copied().filter(|&node| self.system.kind(node).has_axis()).collect();
        self.classes.choose_all(&hosts, &mut self.rng)?;
        for &node in &hosts {
            self.poses[node].axis = self.classes.axis(node)?;
        }
        for &node in objects {
            self.placed[node] = true;
        }
        let free_directions: Vec<Vector<Fp>> =
            self.spokes.drawn.iter().map(|_| Turn::random(&mut self.rng).direction()).collect();
        let request = Elimination { rng: self.rng.fork(), ..Elimination::new(self.watch) };
        let kernels = request.kernels(&self.linear_rows(&self.poses, &free_directions));
        for &node in objects {
            set_unknowns(self.system, node, &mut self.poses[node], kernels.flex[node]);
            self.occupy(node)?;
        }
        // In space, a direction that right angles determine has either sign, and equal segments would tell them apart.
        let has_lengths = self.system.relations.iter().any(|relation| relation.law.link() == Link::Lengths);
        let drawn_rank = || rank_with_margin(&self.linear_rows(self.drawing, &self.spokes.drawn), self.watch);
        self.is_proved =
            self.is_proved && !(has_lengths && self.classes.has_right_angles()) && drawn_rank() >= kernels.rank;
        Some(())
    }

    fn segment(&self, from: Node, to: Node) -> Option<Segment> {
        let lines_through = |point| {
            let on = self.relations_of(point).filter(|relation| relation.law.link() == Link::LiesIn);
            on.map(|relation| relation.operands()[1]).filter(|&host| self.system.kind(host) == ObjectKind::Line)
        };
        let line = lines_through(from).find(|&line| lines_through(to).any(|other| other == line))?;
        let span = self.drawing[to].anchor - self.drawing[from].anchor;
        Some(Segment { line, is_forwards: span.dot(self.drawing[line].axis) > 0.0 })
    }
}
