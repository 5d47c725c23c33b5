//! The carpenter's rule: a simple chain is straightened, or a simple polygon made convex, and no two points come closer.
//!
//! Helper bars complete it to a pseudo-triangulation, of which one hull edge is left out. That mechanism runs until two
//! edges come into line. If both are the chain's, their joint is frozen straight. Otherwise a helper is flipped.

use super::Framework;
use super::chain::{Chain, NoChain};
use super::complete::complete;
use super::mechanism::{Limit, Mechanism, Rider};
use crate::engine::equations::Node;
use crate::model::sketch::{ConstraintId, ObjectId, Sketch};
use crate::numeric::{Stream, Vec3, Watch, convex_hull};
use std::ops::Range;

/// As a share of the chain's length: a move at random, so that no three joints are exactly in line.
const JITTER: f64 = 1e-12;
/// In radians. A joint that bends by less is straight.
const STRAIGHT: f64 = 1e-7;
/// As shares of the chain's length: the least move that makes a frame, and the least that makes a phase.
const FRAME: f64 = 1e-3;
const UNMOVED: f64 = 1e-6;
/// For each joint squared. A chain at random takes well under one.
const MOST_PHASES: usize = 4;

/// What is done about an alignment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome {
    Frozen,
    /// This helper gives way to another.
    Flipped([ObjectId; 2]),
    /// Another edge of the hull is left out.
    NewGap,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Alignment {
    pub joint: ObjectId,
    pub between: [ObjectId; 2],
    pub outcome: Outcome,
}

/// The motion of one mechanism.
#[derive(Clone, Debug)]
pub struct Phase {
    /// It starts from the frame before these.
    pub frames: Range<usize>,
    pub helpers: Vec<[ObjectId; 2]>,
    /// The edge of the hull that is left out.
    pub gap: [ObjectId; 2],
    /// The rigid ones that are more than a bar, without their frozen joints.
    pub components: Vec<Vec<ObjectId>>,
    pub frozen: Vec<ObjectId>,
    pub end: Alignment,
}

pub struct Unfolding {
    pub chain: Chain,
    /// The places of the objects in file order. The first frame is the drawing.
    pub frames: Vec<Vec<Vec3>>,
    pub phases: Vec<Phase>,
}

/// A chain as it unfolds. Its vertices are the sketch's objects in file order.
struct Rule<'a> {
    sketch: &'a Sketch,
    is_closed: bool,
    /// About the origin, in lengths of the chain.
    places: Vec<Vec3>,
    /// The joints that are not frozen, in order.
    free: Vec<Node>,
    frozen: Vec<Rider>,
    /// With the gap.
    helpers: Vec<[Node; 2]>,
    gap: Option<[Node; 2]>,
}

/// The vertices of this are those of `Rule::free`.
struct Triangulation {
    closed: Framework,
    gap: [Node; 2],
    components: Vec<Vec<Node>>,
}

fn is_same([a, b]: [Node; 2], other: [Node; 2]) -> bool {
    other == [a, b] || other == [b, a]
}

impl Rule<'_> {
    fn id(&self, vertex: Node) -> ObjectId {
        self.sketch.objects.ids()[vertex.index()]
    }

    /// Once it is one bar or a triangle, there is nothing left to freeze.
    fn freeze_straight_joints(&mut self) {
        let ends = usize::from(!self.is_closed);
        for index in (ends..self.free.len() - ends).rev() {
            let count = self.free.len();
            let [before, joint, after] = [count - 1, 0, 1].map(|step| self.free[(index + step) % count]);
            let [back, on] = [self.places[joint] - self.places[before], self.places[after] - self.places[joint]];
            if back.angle_to(on) < STRAIGHT && count + ends > 3 {
                self.frozen.push(Rider::new(joint, [before, after], &self.places));
                self.helpers.retain(|ends| !ends.contains(&joint));
                self.free.remove(index);
            }
        }
    }

    fn framework(&self, bars: impl Iterator<Item = [Node; 2]>) -> Option<Framework> {
        let ids = self.free.iter().map(|&vertex| self.id(vertex)).collect();
        let places = self.free.iter().map(|vertex| self.places[vertex]).collect();
        Framework::of(ids, places, bars.map(|ends| (ConstraintId::UNLISTED, ends)).collect()).ok()
    }

    /// Between free joints, by their places among those.
    fn own_bars(&self) -> impl Iterator<Item = [Node; 2]> + Clone + use<> {
        let count = self.free.len();
        (0..count - usize::from(!self.is_closed)).map(move |first| [first, (first + 1) % count].map(Node::at))
    }

    /// An edge of the hull that is no bar of the chain. The last gap is kept, or else one next to it, so that the motion
    /// goes on where it was. There is none once the chain is straight or the polygon convex.
    fn choose_gap(&self) -> Option<[Node; 2]> {
        let place = |vertex: Node| self.places[self.free[vertex]];
        let hull = convex_hull((0..self.free.len()).map(Node::at).collect(), place);
        let edges = hull.iter().zip(hull.iter().cycle().skip(1)).map(|(&a, &b)| [a, b]);
        let merit = |&[a, b]: &[Node; 2]| {
            let kept = self.gap.iter().flatten().filter(|&&end| end == self.free[a] || end == self.free[b]).count();
            (kept, (place(a) - place(b)).squared().to_bits())
        };
        edges.filter(|&edge| !self.own_bars().any(|bar| is_same(edge, bar))).max_by_key(merit)
    }

    /// The helpers that still fit are kept, so after a flip nothing is added, and after a freeze only a few.
    fn triangulate(&mut self, gap: [Node; 2], watch: &Watch) -> Option<Triangulation> {
        let among_free = |vertex: Node| self.free.iter().position(|&other| other == vertex).map(Node::at);
        let kept = self.helpers.iter().filter_map(|&[a, b]| Some([among_free(a)?, among_free(b)?]));
        let preferred = Vec::from_iter([gap].into_iter().chain(kept));
        let helpers = complete(&self.framework(self.own_bars())?, &preferred, watch);
        let all = self.own_bars().chain(helpers.iter().copied());
        let closed = self.framework(all.clone()).filter(Framework::is_pseudo_triangulation)?;
        let components = self.framework(all.filter(|&ends| !is_same(ends, gap)))?.components(&mut |_| {});
        self.helpers = helpers.iter().map(|ends| ends.map(|end| self.free[end])).collect();
        self.gap = Some(gap.map(|end| self.free[end]));
        Some(Triangulation { closed, gap, components })
    }

    /// Flips the helper that is in the way, if one is, to the edge between the far ends of the two that came into line.
    fn pass(&mut self, limit: Limit, gap: [Node; 2]) -> Alignment {
        let (apex, arms) = (self.free[limit.apex], limit.arms.map(|arm| self.free[arm]));
        let [first, last] = arms.map(|arm| [apex, arm]);
        let is_helper = |&ends: &[Node; 2]| self.helpers.iter().any(|&helper| is_same(ends, helper));
        let length = |&[a, b]: &[Node; 2]| (self.places[a] - self.places[b]).squared().to_bits();
        let helper = [first, last].into_iter().filter(is_helper).max_by_key(|ends| (is_same(*ends, gap), length(ends)));
        self.helpers.retain(|&other| helper.is_none_or(|helper| !is_same(helper, other)));
        let outcome = match helper {
            None => Outcome::Frozen,
            Some(helper) if is_same(helper, gap) => {
                self.gap = Some(arms);
                Outcome::NewGap
            }
            Some(helper) => {
                self.helpers.insert(0, arms);
                Outcome::Flipped(helper.map(|end| self.id(end)))
            }
        };
        // A corner of the gap closes when the joint on its other side reaches the gap.
        let inner = arms.into_iter().find(|arm| !gap.contains(arm)).filter(|_| !limit.is_opening);
        let (joint, between) = inner.map_or((apex, arms), |inner| (inner, gap));
        Alignment { joint: self.id(joint), between: between.map(|end| self.id(end)), outcome }
    }

    fn move_to(&mut self, of_free: &[Vec3]) {
        self.free.iter().zip(of_free).for_each(|(vertex, &place)| self.places[vertex] = place);
        self.frozen.iter().rev().for_each(|rider| self.places[rider.vertex] = rider.carried(&self.places));
    }

    /// Runs the next mechanism to its end, and adds its frames.
    fn run_phase(&mut self, gap: [Node; 2], frames: &mut Vec<Vec<Vec3>>, watch: &Watch) -> Option<Phase> {
        let Triangulation { closed, gap, components } = self.triangulate(gap, watch)?;
        let (first, open) = (frames.len(), gap.map(|end| self.free[end]));
        let helpers = self
            .helpers
            .iter()
            .filter(|&&ends| !is_same(ends, open))
            .map(|ends| ends.map(|end| self.id(end)))
            .collect();
        let passed = Mechanism::new(&closed, gap, &components).run(&mut closed.positions.clone(), &mut |places| {
            self.move_to(places);
            frames.extend((self.distance_from(&frames[frames.len() - 1]) > FRAME).then(|| self.places.clone()));
        })?;
        let alignments = Vec::from_iter(passed.into_iter().map(|limit| self.pass(limit, open)));
        let end = *alignments.iter().min_by_key(|alignment| alignment.outcome != Outcome::Frozen)?;
        // A last step that was too short for a frame of its own takes the place of the one before.
        if frames.len() > first {
            frames.pop_if(|frame| self.distance_from(frame) < FRAME);
        }
        if frames.len() > first || end.outcome == Outcome::Frozen || self.distance_from(&frames[first - 1]) > UNMOVED {
            frames.push(self.places.clone());
        }
        Some(Phase {
            frames: first..frames.len(),
            helpers,
            gap: open.map(|end| self.id(end)),
            components: components.iter().filter(|one| one.len() > 2).map(|one| closed.ids_of(one)).collect(),
            frozen: self.frozen.iter().map(|rider| self.id(rider.vertex)).collect(),
            end,
        })
    }

    fn distance_from(&self, frame: &[Vec3]) -> f64 {
        frame.iter().zip(&self.places).map(|(&a, &b)| (a - b).length()).fold(0.0, f64::max)
    }
}

impl Unfolding {
    /// The one that leads to the frame, or for the drawing the first.
    pub fn phase_at(&self, frame: usize) -> Option<&Phase> {
        self.phases.get(self.phases.partition_point(|phase| phase.frames.end <= frame))
    }

    /// Pins are ignored. The chain neither slides nor turns as a whole.
    pub fn of(sketch: &Sketch, watch: &Watch) -> Result<Self, NoChain> {
        watch.stage("Unfolding");
        let chain = Chain::of(sketch)?;
        let drawn = Vec::from_iter(sketch.object_ids().map(|id| sketch.anchor(id)));
        let middle = Vec3::mean(drawn.iter().copied()).unwrap_or_default();
        let length: f64 = sketch.bars().map(|(_, ends)| sketch.distance(ends)).sum();
        let mut rng = Stream::Unfolding.rng();
        let mut rule = Rule {
            sketch,
            is_closed: chain.is_closed,
            places: drawn.iter().map(|&place| (place - middle) / length + Vec3::random(2, &mut rng) * JITTER).collect(),
            free: chain.joints.iter().map(|&id| Node::at(sketch.objects.position(id))).collect(),
            frozen: Vec::new(),
            helpers: Vec::new(),
            gap: None,
        };
        let (mut frames, mut phases) = (vec![rule.places.clone()], Vec::new());
        for _ in 0..MOST_PHASES * drawn.len().pow(2) {
            rule.freeze_straight_joints();
            let Some(gap) = rule.choose_gap().filter(|_| !watch.has_stopped()) else {
                let in_place = |frame: Vec<Vec3>| frame.into_iter().map(|place| middle + place * length).collect();
                let frames = [drawn].into_iter().chain(frames.into_iter().skip(1).map(in_place)).collect();
                return Ok(Self { chain, frames, phases });
            };
            let phase = rule.run_phase(gap, &mut frames, watch).ok_or(NoChain::Lost(phases.len()))?;
            // Joints that were drawn in line take many flips in no time.
            phases.extend((!phase.frames.is_empty()).then_some(phase));
        }
        Err(NoChain::Lost(phases.len()))
    }
}
