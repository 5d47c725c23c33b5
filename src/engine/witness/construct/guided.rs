//! Places a plane figure at once, with its directions following each other as they do in the drawing.
//!
//! Given a direction for each line, each radius to a point and each equal length, every incidence is linear. What
//! comes of that is a whole family, and not a special corner of one, if it has as many freedoms as the incidences
//! leave there to first order.

use super::Placement;
use super::bearings::{self, Bearing, MOST_MOTIONS, Sum, Sums};
use super::linear::{Linear, set_unknowns};
use super::spokes::Share;
use crate::engine::equations::{Node, Relation, System};
use crate::engine::solve::{Part, extent};
use crate::model::geometry::{ObjectKind, Pose};
use crate::model::law::{Degree, Law};
use crate::numeric::{Elimination, Entry, Field, Fp, Ring, SparseRows, Tape, Turn, Vector, rank_with_margin};
use rustc_hash::FxHashMap;
use std::cell::LazyCell;

/// In the figure's own unit, a shorter span has no direction.
const SHORTEST_SPAN: f64 = 1e-7;

/// The relations among the objects that are placed together, with every radius free, as it is in a witness.
struct Figure {
    part: Part,
    bearings: Vec<Bearing>,
}

fn bearings_of(system: &System) -> Vec<Bearing> {
    let mut bearings: Vec<Bearing> =
        system.objects().filter(|&node| system.kind(node).has_axis()).map(Bearing::Axis).collect();
    for relation in system.relations.iter().filter(|relation| relation.law.degree() == Degree::Spherical) {
        bearings.extend(relation.operands().as_chunks().0.iter().map(|&ends| Bearing::Span(ends)));
    }
    bearings
}

/// A unit vector for each bearing, at random values of the free angles.
struct Directions {
    free: usize,
    of_bearings: Vec<Vector<Fp>>,
}

impl Directions {
    fn new(sums: &Sums, rng: &mut fastrand::Rng) -> Self {
        let free: Vec<Turn> = (0..sums.free).map(|_| Turn::random(rng)).collect();
        let direction = |sum: &Sum| {
            let parts = sum.shares.iter().zip(&free);
            parts.fold(sum.turns.turn(), |sofar, (&shares, turn)| sofar * turn.times(shares)).direction()
        };
        Self { free: sums.free, of_bearings: sums.of_bearings.iter().map(direction).collect() }
    }
}

impl Figure {
    /// The linear system, given a unit vector for each bearing.
    fn rows<F: Field>(&self, directions: &[Vector<F>]) -> SparseRows<F> {
        let system = &self.part.system;
        let direction: FxHashMap<Bearing, Vector<F>> =
            self.bearings.iter().copied().zip(directions.iter().copied()).collect();
        let axis = |node| direction.get(&Bearing::Axis(node)).copied().unwrap_or(Vector::ZERO);
        let tape = Tape::default();
        let mut linear = Linear::new(system, &tape, (0..system.size()).map(|index| axis(Node::at(index))), |_| true);
        let entry =
            |node: Node, slope: Vector<F>| Entry { block: node.index(), values: [slope.x, slope.y, F::ZERO, F::ZERO] };
        for relation in &system.relations {
            let along = |ends: [Node; 2]| direction[&Bearing::Span(ends)];
            match (relation.law, relation.operands()) {
                (Law::OnCircle, &[tip, hub]) => {
                    linear.push_spoke([tip, hub], [Share::None, Share::Plus], -along([tip, hub]))
                }
                (Law::TangentCircles(contact), &[tip, hub]) => {
                    linear.push_spoke([tip, hub], Share::of(contact), -along([tip, hub]))
                }
                (Law::EqualLength, &[a, b, c, d]) => {
                    let [first, second] = [along([a, b]), along([c, d])];
                    linear.rows.push([entry(a, first.left()), entry(b, -first.left())]);
                    linear.rows.push([entry(c, second.left()), entry(d, -second.left())]);
                    linear.rows.push([entry(a, first), entry(b, -first), entry(c, -second), entry(d, second)]);
                }
                _ => linear.push_if_linear(relation),
            }
        }
        linear.rows
    }

    /// A typical member of the drawing's family, if that can be proved.
    fn build(&self, rng: &mut fastrand::Rng) -> Option<Vec<Pose<Fp>>> {
        let part = &self.part;
        let drawn = self.bearings.iter().map(|bearing| bearing.vector(|node| part.drawn[node]));
        let drawn = drawn.map(|vector| (vector.length() > SHORTEST_SPAN).then(|| vector.unit()));
        let rows = self.rows(&drawn.collect::<Option<Vec<_>>>()?);
        let drawn_rank = LazyCell::new(|| rank_with_margin(&rows, &part.watch));
        // Choosing the directions adds equations to the incidences, and each that is independent frees a direction.
        let frees_few = |rank: usize| rank < MOST_MOTIONS + part.system.equations(&part.system.relations);
        (frees_few(rows.columns()) || frees_few(*drawn_rank)).then_some(())?;
        self.place(&Directions::new(&bearings::sums(part, &part.drawn, &self.bearings)?, rng), *drawn_rank, rng)
    }

    /// `drawn_rank` is that of the linear system at the drawing's directions.
    fn place(&self, directions: &Directions, drawn_rank: usize, rng: &mut fastrand::Rng) -> Option<Vec<Pose<Fp>>> {
        let system = &self.part.system;
        let Directions { free, of_bearings: directions } = directions;
        let rows = self.rows(directions);
        let watch = &self.part.watch;
        let mut kernels_of = |rows| Elimination { rng: rng.fork(), ..Elimination::new(watch) }.kernels(rows);
        let kernels = kernels_of(&rows);
        (drawn_rank >= kernels.rank).then_some(())?;

        let mut poses = vec![Pose::ground(system.dimension); system.size()];
        for node in system.objects() {
            poses[node] = Pose::ZERO;
            set_unknowns(system, node, &mut poses[node], kernels.flex[node]);
        }
        let mut lines = 0;
        for (bearing, &direction) in self.bearings.iter().zip(directions) {
            if let Bearing::Axis(line) = bearing {
                poses[line].axis = direction;
                lines += 1;
            }
        }
        let is_met = system
            .relations
            .iter()
            .all(|relation| system.forms(relation, &poses).iter().all(|&value| value == Fp::ZERO));

        is_met.then_some(())?;
        // The anchor of each line can slide along it, which is no freedom.
        let freedoms = (free + rows.columns()).checked_sub(kernels.rank + lines)?;
        let jacobian = system.jacobian(&poses);
        (jacobian.columns() - kernels_of(&jacobian).rank == freedoms).then_some(poses)
    }
}

impl Placement<'_> {
    pub(super) fn place_as_guided(&mut self, objects: &[Node]) -> Option<()> {
        for &node in objects {
            self.placed[node] = true;
        }
        let relations: Vec<Relation> =
            self.system.relations.iter().filter(|relation| self.is_placed(relation)).copied().collect();
        let mut part = Part::new(self.system, &relations, self.drawing, extent(self.drawing), self.watch);
        part.system.free_every_radius();
        let figure = Figure { bearings: bearings_of(&part.system), part };
        let poses = figure.build(&mut self.rng)?;
        for (&node, pose) in figure.part.ids.iter().zip(poses) {
            self.poses[node] = pose;
            if self.system.kind(node) == ObjectKind::Line {
                self.classes.set(node, pose.axis);
            }
        }
        for &node in objects {
            self.placed[node] = figure.part.local(node).is_some();
        }
        for &node in objects {
            if self.placed[node] {
                self.occupy(node)?;
            } else {
                self.place(node)?;
            }
        }
        Some(())
    }
}
