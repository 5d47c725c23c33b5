//! The one motion of a pseudo-triangulation that lacks a hull edge, up to where two edges come into line.
//!
//! Each rigid component is one length between two of its vertices, and the others ride on those. So a component that is
//! nearly flat does no harm, and only its joints with others are unknowns.

use super::Framework;
use crate::engine::equations::Node;
use crate::numeric::Vec3;
use nalgebra::{DMatrix, DVector, Dyn, LU};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// In radians: the most that an edge turns in a step.
const STEP: f64 = 0.06;
/// A motion ends this far past its alignment, or up to twice that, so that exact tests agree on which side it is.
const OVERSHOOT: f64 = 1e-9;
/// As a share of the chain's length.
const MET: f64 = 1e-14;
const MOST_CORRECTIONS: usize = 12;
const MOST_HALVINGS: usize = 50;
const MOST_STEPS: usize = 5000;

/// A vertex that keeps its place against two others.
#[derive(Clone, Copy)]
pub struct Rider {
    pub vertex: Node,
    base: [Node; 2],
    /// Along the base and to its left, in lengths of it.
    place: [f64; 2],
}

impl Rider {
    pub fn new(vertex: Node, base @ [from, to]: [Node; 2], places: &[Vec3]) -> Self {
        let (span, offset) = (places[to] - places[from], places[vertex] - places[from]);
        Self { vertex, base, place: [span.dot(offset), span.turn(offset)].map(|part| part / span.squared()) }
    }

    /// This is linear, so it gives a velocity from velocities too.
    pub fn carried(&self, places: &[Vec3]) -> Vec3 {
        let [from, to] = self.base.map(|end| places[end]);
        from + (to - from) * self.place[0] + (to - from).left() * self.place[1]
    }
}

/// An angle, counter-clockwise from one edge to another, that must stay below a half turn or else above nothing.
#[derive(Clone, Copy)]
pub struct Limit {
    pub apex: Node,
    pub arms: [Node; 2],
    pub is_opening: bool,
}

impl Limit {
    /// How far it is from its end.
    fn slack(&self, places: &[Vec3]) -> f64 {
        let [first, last] = self.arms.map(|arm| places[arm] - places[self.apex]);
        let angle = (first.turn(last).atan2(first.dot(last)) + FRAC_PI_2).rem_euclid(TAU) - FRAC_PI_2;
        if self.is_opening { PI - angle } else { angle }
    }

    fn rate(&self, places: &[Vec3], velocities: &[Vec3]) -> f64 {
        let [first, last] = self.arms.map(|arm| {
            let span = places[arm] - places[self.apex];
            span.turn(velocities[arm] - velocities[self.apex]) / span.squared()
        });
        if self.is_opening { first - last } else { last - first }
    }
}

pub struct Mechanism {
    /// With the gap.
    edges: Vec<[Node; 2]>,
    bases: Vec<([Node; 2], f64)>,
    /// Those that are unknowns, and those that only follow.
    shared: Vec<Rider>,
    passengers: Vec<Rider>,
    unknowns: Vec<Node>,
    /// By vertex: the first of its two columns, if it is an unknown.
    columns: Vec<usize>,
    limits: Vec<Limit>,
}

/// The two vertices of a component that are about the furthest apart.
fn base_of(component: &[Node], places: &[Vec3]) -> [Node; 2] {
    let furthest = |from: Node| {
        let distance = |vertex: Node| (places[vertex] - places[from]).squared();
        component.iter().copied().max_by(|&a, &b| distance(a).total_cmp(&distance(b))).unwrap_or(from)
    };
    let first = furthest(component[0]);
    [first, furthest(first)]
}

/// Only an angle between two components can change. Of those, only the two at the gap can close.
fn limits(closed: &Framework, gap: [Node; 2], components: &[Vec<Node>]) -> Vec<Limit> {
    let mut limits = Vec::new();
    for fan in closed.spokes.chunk_by(|a, b| a.from == b.from).filter(|fan| fan.len() > 1) {
        let (apex, last) = (fan[0].from, fan.len() - 1);
        let far = |index: usize| closed.spokes[fan[index].twin as usize].from;
        limits.push(Limit { apex, arms: [far(0), far(last)], is_opening: true });
        if gap.contains(&apex) {
            let first = if gap.contains(&far(0)) { 0 } else { last - 1 };
            limits.push(Limit { apex, arms: [far(first), far(first + 1)], is_opening: false });
        }
    }
    let holds = |component: &Vec<Node>, Limit { apex, arms: [a, b], .. }: &Limit| {
        [apex, a, b].iter().all(|vertex| component.binary_search(vertex).is_ok())
    };
    limits.retain(|limit| !components.iter().any(|component| holds(component, limit)));
    limits
}

impl Mechanism {
    /// `closed` has the gap as a bar. The sorted `components` are those without it.
    pub fn new(closed: &Framework, gap: [Node; 2], components: &[Vec<Node>]) -> Self {
        let places = &closed.positions;
        let bases = Vec::from_iter(components.iter().map(|component| base_of(component, places)));
        let mut uses = vec![0; places.len()];
        components.iter().flatten().chain(bases.as_flattened()).for_each(|vertex| uses[vertex] += 1);
        let unknowns = Vec::from_iter((0..places.len()).map(Node::at).filter(|vertex| uses[vertex] > 1));
        let mut columns = vec![0; places.len()];
        unknowns.iter().enumerate().for_each(|(index, vertex)| columns[vertex] = 2 * index);
        let riders = components.iter().zip(&bases).flat_map(|(component, &base)| {
            component
                .iter()
                .filter(move |vertex| !base.contains(vertex))
                .map(move |&vertex| Rider::new(vertex, base, places))
        });
        let (shared, passengers) = riders.partition(|rider| uses[rider.vertex] > 1);
        Self {
            edges: closed.bars.iter().map(|bar| bar.1).collect(),
            bases: bases.into_iter().map(|[a, b]| ([a, b], (places[a] - places[b]).length())).collect(),
            limits: limits(closed, gap, components),
            shared,
            passengers,
            unknowns,
            columns,
        }
    }

    /// With zeros for the last four rows, which only choose among the solutions.
    fn residuals(&self, places: &[Vec3]) -> DVector<f64> {
        let lengths = self.bases.iter().map(|&([a, b], length)| (places[a] - places[b]).length() - length);
        let offsets = self.shared.iter().map(|rider| places[rider.vertex] - rider.carried(places));
        DVector::from_vec(lengths.chain(offsets.flat_map(|offset| [offset.x, offset.y])).chain([0.0; 4]).collect())
    }

    /// The Jacobian, with rows that stop the whole from sliding and turning, and last the `heading`.
    fn factor(&self, places: &[Vec3], heading: &[Vec3]) -> LU<f64, Dyn, Dyn> {
        let size = 2 * self.unknowns.len();
        let (mut matrix, mut row) = (DMatrix::zeros(size, size), 0);
        let mut push = |entries: &mut dyn Iterator<Item = (Node, Vec3)>| {
            for (vertex, Vec3 { x, y, .. }) in entries {
                (matrix[(row, self.columns[vertex])], matrix[(row, self.columns[vertex] + 1)]) = (x, y);
            }
            row += 1;
        };
        for &([a, b], _) in &self.bases {
            let along = (places[a] - places[b]).unit();
            push(&mut [(a, along), (b, -along)].into_iter());
        }
        for &Rider { vertex, base: [from, to], place: [along, aside] } in &self.shared {
            for axis in [Vec3::X, Vec3::Y] {
                let by_end = axis * along - axis.left() * aside;
                push(&mut [(vertex, axis), (from, by_end - axis), (to, -by_end)].into_iter());
            }
        }
        let outward = self.outward(places);
        let rows: [&dyn Fn(Node) -> Vec3; 4] =
            [&|_| Vec3::X, &|_| Vec3::Y, &|at| outward[at].left(), &|at| heading[at]];
        for entry in rows {
            push(&mut self.unknowns.iter().map(|&vertex| (vertex, entry(vertex))));
        }
        matrix.lu()
    }

    /// From the middle of the unknowns. An expansive motion goes along this, since it increases their moment of inertia.
    fn outward(&self, places: &[Vec3]) -> Vec<Vec3> {
        let middle = Vec3::mean(self.unknowns.iter().map(|vertex| places[vertex])).unwrap_or_default();
        places.iter().map(|&place| place - middle).collect()
    }

    /// For every vertex, from the columns.
    fn spread(&self, columns: &DVector<f64>) -> Vec<Vec3> {
        let mut vectors = vec![Vec3::ZERO; self.columns.len()];
        for vertex in &self.unknowns {
            vectors[vertex] = Vec3::new(columns[self.columns[vertex]], columns[self.columns[vertex] + 1], 0.0);
        }
        self.passengers.iter().for_each(|rider| vectors[rider.vertex] = rider.carried(&vectors));
        vectors
    }

    /// How fast the fastest edge changes, against its length.
    fn pace(&self, places: &[Vec3], velocities: &[Vec3]) -> f64 {
        let of_edge = |&[a, b]: &[Node; 2]| (velocities[a] - velocities[b]).length() / (places[a] - places[b]).length();
        self.edges.iter().map(of_edge).fold(0.0, f64::max)
    }

    /// At a pace of one, and forwards along the heading.
    fn velocities(&self, places: &[Vec3], heading: &[Vec3]) -> Option<Vec<Vec3>> {
        let size = 2 * self.unknowns.len();
        let last = DVector::from_fn(size, |row, _| f64::from(row + 1 == size));
        let velocities = self.spread(&self.factor(places, heading).solve(&last)?);
        let pace = self.pace(places, &velocities);
        pace.is_normal().then(|| velocities.iter().map(|&velocity| velocity / pace).collect())
    }

    /// `None` if the corrections are not small against the step, since they might then lead to another branch.
    fn stepped(&self, places: &[Vec3], velocities: &[Vec3], time: f64) -> Option<Vec<Vec3>> {
        let mut moved =
            Vec::from_iter(places.iter().zip(velocities).map(|(&place, &velocity)| place + velocity * time));

        for _ in 0..MOST_CORRECTIONS {
            let residuals = self.residuals(&moved);
            if residuals.amax() < MET {
                return Some(moved);
            }
            let correction = self.spread(&self.factor(&moved, velocities).solve(&residuals)?);
            (self.pace(&moved, &correction) <= time / 4.0 + OVERSHOOT).then_some(())?;
            moved.iter_mut().zip(correction).for_each(|(place, correction)| *place = *place - correction);
        }
        None
    }

    /// Gives `record` each step, and ends with the limits that are passed, the furthest first.
    pub fn run(&self, places: &mut Vec<Vec3>, record: &mut dyn FnMut(&[Vec3])) -> Option<Vec<Limit>> {
        (self.residuals(places).len() == 2 * self.unknowns.len()).then_some(())?;
        let least_slack = |places: &[Vec3]| self.limits.iter().map(|limit| limit.slack(places)).fold(PI, f64::min);
        let mut velocities = self.outward(places);
        for _ in 0..MOST_STEPS {
            if least_slack(places) <= -OVERSHOOT {
                let mut passed = Vec::from_iter(self.limits.iter().copied().filter(|limit| limit.slack(places) < 0.0));
                passed.sort_by(|a, b| a.slack(places).total_cmp(&b.slack(places)));
                return Some(passed);
            }
            velocities = self.velocities(places, &velocities)?;
            // Each step stops a little short of the next alignment, and the less so the nearer that is.
            let reach = |limit: &Limit| {
                let slack = limit.slack(places);
                let short = slack * slack.clamp(0.0, 0.25).sqrt();
                Some((slack - short + 1.5 * OVERSHOOT) / -limit.rate(places, &velocities)).filter(|&time| time > 0.0)
            };
            let longest = self.limits.iter().filter_map(reach).fold(STEP, f64::min);
            let times = std::iter::successors(Some(longest), |time| Some(time / 2.0)).take(MOST_HALVINGS);
            let mut tries = times.filter_map(|time| self.stepped(places, &velocities, time));
            *places = tries.find(|moved| least_slack(moved) >= -2.0 * OVERSHOOT)?;
            record(places);
        }
        None
    }
}
