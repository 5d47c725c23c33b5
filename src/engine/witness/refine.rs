//! Brings a configuration onto the incidences to 64 digits, by Levenberg-Marquardt steps on their polynomials.
//!
//! Every number of every object is an unknown, radii too, since those are generic in a witness. The damping falls
//! with the square of the error, which keeps convergence quadratic even where incidences are redundant.
//!
//! As in iterative refinement, only the residuals need all their digits, and a factorisation only those that its
//! damping leaves. So the precision rises as the error falls. A Jacobian in plain floats gains over ten digits a step,
//! except at a multiple root, where the wide one takes over.

use crate::engine::equations::{Node, Relation, System};
use crate::model::geometry::{ObjectKind, Pose};
use crate::numeric::{Double, Entry, Field, Ldl, Ring, SparseRows, SymbolicFactors, Tape, Vector, Watch, Wide};
use smallvec::SmallVec;
use std::convert::identity;

/// A residual that leaves even a double root known to more digits than a rank needs.
const CONVERGED: f64 = 1e-64;

const MOST_DAMPING: f64 = 1e-2;
/// So many steps in a row that do not halve the least error mean that there is no solution near.
const MOST_IDLE_STEPS: usize = 8;
/// Near a double root each step halves the distance, and so quarters the error. Twice the step then lands on it.
const QUARTERING: std::ops::Range<f64> = 0.24..0.26;

/// A step that leaves less than this share of the error shows that the factorisation will serve again.
const GOOD_STEP: f64 = 1e-5;

/// An object has two blocks of unknowns: its anchor with its radius, and its axis.
fn widths(system: &System, node: Node) -> [usize; 2] {
    let coordinates = system.dimension.coordinates();
    match system.kind(node) {
        ObjectKind::Point => [coordinates, 0],
        ObjectKind::Circle | ObjectKind::FreeCircle => [coordinates + 1, 0],
        ObjectKind::Line | ObjectKind::Plane => [coordinates, coordinates],
        ObjectKind::Ground => [0, 0],
    }
}

/// The unknowns of both blocks in turn.
pub fn unknowns<'a, T>(system: &System, node: Node, pose: &'a mut Pose<T>) -> SmallVec<[&'a mut T; 6]> {
    let Pose { anchor, axis, radius } = pose;
    let [place, turn] = widths(system, node);
    let third = if system.kind(node).is_circle() { radius } else { &mut anchor.z };
    let of_place = [&mut anchor.x, &mut anchor.y, third].into_iter().take(place);
    of_place.chain([&mut axis.x, &mut axis.y, &mut axis.z].into_iter().take(turn)).collect()
}

/// The numbers in which the square of the Jacobian is factorised.
trait Precision: Field {
    /// The Jacobian itself is evaluated in these.
    type Slope: Field;
    /// The damping stays well above the rounding of that square, and below where steps would stop.
    const LEAST_DAMPING: f64;
    const NARROWED: fn(Wide) -> Self::Slope;
    const OF_SLOPE: fn(Self::Slope) -> Self;
    const WIDENED: fn(Self) -> Wide;
}

impl Precision for f64 {
    type Slope = Self;
    const LEAST_DAMPING: f64 = 1e-13;
    const NARROWED: fn(Wide) -> Self = Wide::narrow;
    const OF_SLOPE: fn(Self) -> Self = identity;
    const WIDENED: fn(Self) -> Wide = Wide::given;
}

impl Precision for Double {
    type Slope = f64;
    const LEAST_DAMPING: f64 = 1e-24;
    const NARROWED: fn(Wide) -> f64 = Wide::narrow;
    const OF_SLOPE: fn(f64) -> Self = Self::given;
    const WIDENED: fn(Self) -> Wide = |value| Wide::given(value.high);
}

impl Precision for Wide {
    type Slope = Self;
    const LEAST_DAMPING: f64 = 1e-67;
    const NARROWED: fn(Self) -> Self = identity;
    const OF_SLOPE: fn(Self) -> Self = identity;
    const WIDENED: fn(Self) -> Self = identity;
}

/// The rows of each relation's forms, and then one for the length of each axis.
struct Linearised<F: Precision> {
    rows: SparseRows<F>,
    /// With slopes of size one, a residual is a distance, however short the lengths that it compares.
    scales: Vec<f64>,
}

fn with_axes(system: &System) -> impl Iterator<Item = Node> {
    system.objects().filter(|&node| system.kind(node).has_axis())
}

impl<F: Precision> Linearised<F> {
    fn at(system: &System, poses: &[Pose<Wide>]) -> Self {
        let poses: Vec<_> = poses.iter().map(|pose| pose.map(F::NARROWED)).collect();
        let blocks = (0..system.size()).flat_map(|index| widths(system, Node::at(index)));
        let mut all = Self { rows: SparseRows::new(blocks.map(|width| width as u8).collect()), scales: Vec::new() };
        let tape = Tape::default();
        for relation in &system.relations {
            all.push_relation(system, &tape, relation, &poses);
        }
        for node in with_axes(system) {
            let Vector { x, y, z } = poses[node].axis;
            all.rows.push([Entry { block: 2 * node.index() + 1, values: [x, y, z, Ring::ZERO].map(F::OF_SLOPE) }]);
            all.scales.push(0.5);
        }
        all
    }

    fn push_relation(&mut self, system: &System, tape: &Tape<F::Slope>, relation: &Relation, poses: &[Pose<F::Slope>]) {
        let operands: SmallVec<[_; 4]> = relation.operands().iter().map(|node| poses[node]).collect();
        let first = self.rows.count();
        system.form_gradients(tape, relation, &operands, &mut |_, gradient| {
            let entries = relation.operands().iter().enumerate().flat_map(|(slot, &node)| {
                let Pose { anchor, axis, radius } = gradient.on(slot);
                let third = if system.kind(node).is_circle() { radius } else { anchor.z };
                let place = Entry { block: 2 * node.index(), values: [anchor.x, anchor.y, third, Ring::ZERO] };
                [place, Entry { block: place.block + 1, values: [axis.x, axis.y, axis.z, Ring::ZERO] }]
            });
            self.rows.push(entries.map(|Entry { block, values }| Entry { block, values: values.map(F::OF_SLOPE) }));
        });
        let steepest = (first..self.rows.count()).map(|row| self.rows.largest(row)).fold(0.0, f64::max);
        let scale = if Wide::given(steepest).negligible() { 1.0 } else { steepest.recip() };
        for row in first..self.rows.count() {
            self.rows.multiply(row, F::given(scale));
            self.scales.push(scale);
        }
    }

    fn scaled(&self, residuals: &[Wide]) -> impl Iterator<Item = F> {
        residuals.iter().zip(&self.scales).map(|(&value, &scale)| F::OF_SLOPE(F::NARROWED(value) * Ring::given(scale)))
    }
}

struct Task<'a> {
    system: &'a System,
    feature: f64,
    symbolic: SymbolicFactors,
    watch: &'a Watch,
}

/// Says whether the error has come down to `goal`.
fn converge<F: Precision>(task: &Task, poses: &mut [Pose<Wide>], goal: f64) -> bool {
    let &Task { system, feature, ref symbolic, watch } = task;
    let mut here = Linearised::<F>::at(system, poses);
    let mut ldl = Ldl::new(symbolic.within(&here.rows, u64::MAX, watch).unwrap_or_default(), watch);
    let mut least = f64::INFINITY;
    let mut previous = f64::INFINITY;
    let mut idle_steps = 0;
    loop {
        let of_relations = system.relations.iter().flat_map(|relation| system.forms(relation, poses));
        let residuals =
            Vec::from_iter(of_relations.chain(with_axes(system).map(|node| poses[node].axis.squared() - Wide::ONE)));
        let error = here.scaled(&residuals).map(F::magnitude).fold(0.0, f64::max);
        idle_steps = if error < least / 2.0 { 0 } else { idle_steps + 1 };
        if error <= goal || idle_steps == MOST_IDLE_STEPS || watch.has_stopped() {
            return error <= goal;
        }
        if previous.is_infinite() || error > GOOD_STEP * previous {
            if previous.is_finite() {
                here = Linearised::at(system, poses);
            }
            let damping = F::given((error / feature).powi(2).clamp(F::LEAST_DAMPING, MOST_DAMPING));
            ldl.factor(&here.rows, |_| Ring::ONE, |_, _| damping);
        }
        let mut step = here.rows.combine(here.scaled(&residuals));
        ldl.solve(&mut step, || Ring::ZERO);
        let share = Wide::given(if QUARTERING.contains(&(error / previous)) { 2.0 } else { 1.0 });
        for (node, halves) in system.objects().zip(step.chunks(2)) {
            let changes = halves.iter().zip(widths(system, node)).flat_map(|(half, width)| &half[..width]);
            for (unknown, &change) in unknowns(system, node, &mut poses[node]).into_iter().zip(changes) {
                *unknown = *unknown - F::WIDENED(change) * share;
            }
        }
        least = least.min(error);
        previous = error;
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Root {
    /// Its distance from the true one is about its residual.
    Simple,
    Multiple,
}

/// `system` holds only incidences, and `feature` is its shortest length. `None` if they are not met in the end.
pub fn refine(system: &System, poses: &mut [Pose<Wide>], feature: f64, watch: &Watch) -> Option<Root> {
    let task = Task { system, feature, symbolic: SymbolicFactors::default(), watch };
    converge::<f64>(&task, poses, feature * f64::LEAST_DAMPING.sqrt());
    // At a multiple root a singular value falls with the distance, so this damping stops the steps 1e-12 short of it.
    if converge::<Double>(&task, poses, CONVERGED) {
        return Some(Root::Simple);
    }
    converge::<Wide>(&task, poses, CONVERGED).then_some(Root::Multiple)
}
