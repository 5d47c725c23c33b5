//! What must not turn inside out while a drawing moves: a circle, an arc, or a segment whose direction an angle states.

use super::Part;
use super::metric::{STIFF, Spring, Weight, sweep_of};
use super::newton::Block;
use super::part::apart;
use super::proportions::{THIN, VANISHED};
use crate::engine::equations::{Node, Relation};
use crate::model::geometry::Pose;
use crate::model::law::Law;
use crate::model::sketch::{Constraint, ConstraintId, LARGEST_NUMBER, ObjectId, Sketch};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

pub struct Form {
    /// Each curve with its ends.
    directed: Vec<[Node; 3]>,
    pub arcs: Vec<[Node; 3]>,
    /// Of each arc, as it is drawn.
    sweeps: Vec<f64>,
    /// The shortest length that a value asks for. Anything may shrink along with that.
    pub shortest: f64,
    /// The share of its size that everything must keep.
    pub least: f64,
}

/// A measure of a curve that must not shrink to nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Size {
    Radius,
    Sweep,
    /// From one end to the other.
    Chord,
}

pub fn is_stated_angle(sketch: Option<&Sketch>, relation: &Relation) -> bool {
    sketch.and_then(|sketch| sketch.constraints.get(relation.constraint)).is_some_and(Constraint::is_stated_angle)
}

fn as_drawn(part: &Part, size: Size, [curve, from, to]: [Node; 3]) -> Relation {
    let (law, operands) = match size {
        Size::Radius => (Law::Radius(part.drawn[curve].radius), &[curve, curve][..]),
        Size::Sweep => (Law::Sweep(sweep_of(&part.drawn, [curve, from, to])), &[curve, from, to][..]),
        Size::Chord => (Law::PointDistance(apart(&part.drawn, [from, to])), &[from, to][..]),
    };
    Relation::new(law, operands, ConstraintId::UNLISTED)
}

impl Form {
    /// Only the sketch tells a stated right angle from a `Perpendicular`, so without it no segment is directed.
    pub fn new(part: &Part, sketch: Option<&Sketch>) -> Self {
        let system = &part.system;
        let mut is_directed = vec![false; system.size()];
        for angle in system.relations.iter().filter(|relation| is_stated_angle(sketch, relation)) {
            let [a, b] = [angle.operands()[0], angle.operands()[1]];
            // An angle to a plane's face is blind to direction.
            for line in [a, b].iter().filter(|_| system.kind(a) == system.kind(b)) {
                is_directed[line] = true;
            }
        }
        let has_length = |&[line, from, to]: &[Node; 3]| is_directed[line] && apart(&part.drawn, [from, to]) > 0.0;
        let asked = system.relations.iter().filter_map(|relation| part.length(relation));
        let arcs = part.arcs();
        Self {
            directed: part.curves_with_ends().filter(has_length).collect(),
            sweeps: arcs.iter().map(|&arc| sweep_of(&part.drawn, arc)).collect(),
            arcs,
            shortest: asked.filter(|&length| length > 0.0).fold(f64::INFINITY, f64::min),
            least: VANISHED,
        }
    }

    /// Whether a sketch can hold the poses, and no radius or directed length has vanished.
    pub fn keeps_sizes(&self, part: &Part, poses: &[Pose<f64>]) -> bool {
        // Only an extremely short value lowers this bound. If any could, an offered limit might be refused when typed.
        let remains = |size: f64, drawn: f64| size >= self.least * drawn.min(self.shortest / THIN);
        let is_open = |(pose, drawn): (&Pose<f64>, &Pose<f64>)| {
            let reach = (pose.anchor * part.unit + part.center).largest().max(pose.radius * part.unit);
            remains(pose.radius, drawn.radius) && reach < LARGEST_NUMBER
        };
        let is_forward = |&[line, from, to]: &[Node; 3]| {
            remains((poses[to].anchor - poses[from].anchor).dot(poses[line].axis), apart(&part.drawn, [from, to]))
        };
        poses.iter().zip(&part.drawn).all(is_open) && self.directed.iter().all(is_forward)
    }

    /// The same, and that no arc's ends have met or passed each other since `before`.
    pub fn holds(&self, part: &Part, before: &[Pose<f64>], poses: &[Pose<f64>]) -> bool {
        let is_open = |(&arc, &drawn): (&[Node; 3], &f64)| {
            let [before, sweep] = [before, poses].map(|at| sweep_of(at, arc));
            (sweep - before).abs() < PI && sweep >= self.least * drawn && TAU - sweep >= self.least * (TAU - drawn)
        };
        self.keeps_sizes(part, poses) && self.arcs.iter().zip(&self.sweeps).all(is_open)
    }

    /// Each with its curve and the curve's ends. A circle stands for its own ends.
    fn sizes(&self, part: &Part) -> impl Iterator<Item = (Size, [Node; 3])> {
        let circles = part.system.objects().filter(|&node| part.system.kind(node).is_circle());
        let radii = circles.map(|circle| (Size::Radius, [circle; 3]));
        let sweeps = self.arcs.iter().map(|&arc| (Size::Sweep, arc));
        radii.chain(sweeps).chain(self.directed.iter().chain(&self.arcs).map(|&curve| (Size::Chord, curve)))
    }

    /// The sizes that have all but vanished at these poses, in the order of their curves' names.
    pub fn vanished(&self, part: &Part, sketch: &Sketch, poses: &[Pose<f64>]) -> Vec<(Size, ObjectId)> {
        let has_vanished = |&(size, [curve, from, to]): &(Size, [Node; 3])| {
            let [drawn, now] = [&part.drawn, poses].map(|at| match size {
                Size::Radius => at[curve].radius,
                Size::Sweep => (sweep_of(at, [curve, from, to]) / 2.0).sin(),
                Size::Chord => apart(at, [from, to]),
            });
            now < THIN * drawn
        };
        let all = self.sizes(part).filter(has_vanished).map(|(size, [curve, ..])| (size, part.system.id(curve)));
        let mut all = Vec::from_iter(all);
        all.sort_by_key(|&(_, curve)| sketch.name(curve));
        all
    }

    /// A relation that keeps a size as it is drawn, if the part has that size.
    pub fn holding(&self, part: &Part, sought: (Size, ObjectId)) -> Option<Relation> {
        let is_sought = |&(size, [curve, ..]): &(Size, [Node; 3])| (size, part.system.id(curve)) == sought;
        self.sizes(part).find(is_sought).map(|(size, curve)| as_drawn(part, size, curve))
    }

    /// The same for the sweep of each arc.
    pub fn holding_sweeps(&self, part: &Part) -> impl Iterator<Item = Relation> {
        self.arcs.iter().map(|&arc| as_drawn(part, Size::Sweep, arc))
    }

    /// The part's, but that an arc goes with its ends and its sweep.
    pub fn weights(&self, part: &Part) -> Vec<Weight> {
        let mut weights = part.weights(&part.system.relations);
        for [arc, ..] in &self.arcs {
            if weights[arc] != Weight::Held {
                weights[arc] = Weight::Follower;
            }
        }
        weights
    }

    /// Those that keep each arc's sweep, and the lengths of these segments.
    pub fn springs(&self, kept: &[[Node; 2]]) -> Vec<Spring> {
        let sweeps = self.arcs.iter().map(|&arc| Spring::Sweep(arc));
        sweeps.chain(kept.iter().map(|&ends| Spring::Length(ends, STIFF))).collect()
    }

    /// For the way there, which they steer clear of vanishing sizes.
    pub fn guards(&self, kept: &[[Node; 2]]) -> Vec<Spring> {
        let guards = self.directed.iter().map(|&[_, from, to]| Spring::Guard([from, to]));
        let lengths = kept.iter().map(|&ends| Spring::Length(ends, STIFF.sqrt()));
        guards.chain(lengths).chain(self.springs(&[])).collect()
    }

    /// Whether no arc is much more or less of a circle than it is drawn, as one that went inside out would be.
    pub fn keeps_sweeps(&self, poses: &[Pose<f64>]) -> bool {
        self.arcs.iter().zip(&self.sweeps).all(|(&arc, drawn)| (sweep_of(poses, arc) - drawn).abs() < FRAC_PI_2)
    }
}

/// Gives each loose block the springs that are on its objects, in place of those that it had.
pub fn attach(part: &Part, blocks: &mut [Block], springs: &[Spring]) {
    let mut index_of = vec![None; part.drawn.len()];
    for (index, block) in blocks.iter_mut().enumerate().filter(|(_, block)| block.is_loose) {
        block.nodes.iter().for_each(|node| index_of[node] = Some(index));
        *block = block.with_springs(Vec::new());
    }
    for spring in springs {
        let mut indices: Vec<usize> = spring.nodes().iter().filter_map(|node| index_of[node]).collect();
        indices.sort_unstable();
        indices.dedup();
        indices.into_iter().for_each(|index| blocks[index].springs.push(*spring));
    }
}
