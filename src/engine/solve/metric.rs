//! What it costs to move each object, and coordinates in which its equations are well conditioned.

use super::Part;
use super::part::{apart, extent, pinned};
use super::proportions::SLIVER;
use crate::engine::equations::{Node, Relation};
use crate::model::geometry::{Freedom, Pose};
use crate::model::sketch::turn_between;
use crate::numeric::Vec3;
use std::f64::consts::TAU;

/// A line or plane costs this much to move, against one for a point.
const HOST_WEIGHT: f64 = 0.1;
/// A follower costs nothing. This only keeps the matrix regular.
const FOLLOWER_WEIGHT: f64 = 1e-4;

#[derive(Clone, Copy, PartialEq)]
pub enum Weight {
    /// It does not move.
    Held,
    /// A line or an arc that goes where its points take it.
    Follower,
    /// Only displacements of the whole are left to it. Any will do, so it costs what keeps its matrix best conditioned.
    Afloat,
    /// The cost of a unit of movement, squared. A radius counts as a shift.
    Own { shift: f64, turn: f64 },
}

impl Weight {
    pub const POINT: Self = Self::Own { shift: 1.0, turn: 1.0 };

    /// Of one freedom in its basis. `scale` is what that basis multiplies the freedom by.
    pub fn of(self, freedom: Freedom, scale: f64) -> f64 {
        match self {
            Self::Held | Self::Follower => FOLLOWER_WEIGHT * scale.min(1.0).powi(2),
            Self::Afloat => 1.0,
            Self::Own { turn, .. } if freedom == Freedom::Turn => turn * scale * scale,
            Self::Own { shift, .. } => shift,
        }
    }
}

impl Part {
    /// About how far apart the objects are drawn, whatever the constraints.
    pub(super) fn spacing(&self) -> f64 {
        extent(&self.drawn) / (self.drawn.len() as f64).sqrt()
    }

    /// By node. None depends on the part's unit, as that does on how the constraints are worded.
    pub(super) fn weights(&self, relations: &[Relation]) -> Vec<Weight> {
        let host = Weight::Own { shift: HOST_WEIGHT, turn: HOST_WEIGHT * self.spacing().powi(2) };
        let mut weights: Vec<_> =
            self.system.kinds().map(|kind| if kind.has_axis() { host } else { Weight::POINT }).collect();
        for line in &self.lines_of_segments {
            weights[line] = Weight::Follower;
        }
        for node in pinned(relations).chain([self.system.ground()]) {
            weights[node] = Weight::Held;
        }
        weights
    }
}

/// Coordinates for one object's step, in terms of its chart.
///
/// A line turns by what moves its furthest point by one. A flat arc has its centre far away, so that the centre and the
/// radius have nearly the same column. There the radius takes the centre along, and leaves the chord where it is.
#[derive(Clone, Copy)]
pub struct Basis {
    pub scales: [f64; 4],
    /// From an arc's centre towards its chord, and the share of the radius that lies between them.
    chord: Option<(Vec3, f64)>,
}

impl Basis {
    pub const CHART: Self = Self { scales: [1.0; 4], chord: None };

    pub fn of_axis(shifts: usize, lever: f64) -> Self {
        Self { scales: std::array::from_fn(|freedom| if freedom < shifts { 1.0 } else { lever.recip() }), chord: None }
    }

    pub fn of_arc(poses: &[Pose<f64>], [arc, from, to]: [Node; 3]) -> Self {
        let [from, to] = [from, to].map(|end| (poses[end].anchor - poses[arc].anchor).unit());
        if from.turn(to) <= f64::EPSILON {
            return Self::CHART;
        }
        // The sine of half the sweep. Its square would suit the ends, but not a constraint on the centre or the radius.
        let scale = 2.0 / (to - from).length();
        Self { scales: [1.0, 1.0, scale, 1.0], chord: Some(((from + to).unit(), (from + to).length() / 2.0)) }
    }

    fn scaled(&self, values: [f64; 4]) -> [f64; 4] {
        std::array::from_fn(|freedom| values[freedom] * self.scales[freedom])
    }

    /// A gradient or a force in the chart, as one in this basis.
    #[inline]
    pub fn slopes(&self, slopes: [f64; 4]) -> [f64; 4] {
        let Some((normal, height)) = self.chord else { return self.scaled(slopes) };
        let center = Vec3::new(slopes[0], slopes[1], 0.0);
        self.scaled([normal.dot(center), normal.turn(center), slopes[2] - height * normal.dot(center), 0.0])
    }

    #[inline]
    pub fn step_in_chart(&self, step: [f64; 4]) -> [f64; 4] {
        let step = self.scaled(step);
        let Some((normal, height)) = self.chord else { return step };
        let center = normal * (step[0] - height * step[2]) + normal.left() * step[1];
        [center.x, center.y, step[2], 0.0]
    }

    #[inline]
    pub fn step_from_chart(&self, step: [f64; 4]) -> [f64; 4] {
        let center = Vec3::new(step[0], step[1], 0.0);
        let step = self.chord.map_or(step, |(normal, height)| {
            [normal.dot(center) + height * step[2], normal.turn(center), step[2], 0.0]
        });
        std::array::from_fn(|freedom| step[freedom] / self.scales[freedom])
    }
}

/// A size that resists change where the constraints leave it free. It resists vanishing without bound, but growing
/// only by the logarithm, so that a length that must grow a thousandfold does not outweigh all else.
#[derive(Clone, Copy)]
pub enum Spring {
    /// Between two points, with its stiffness against the weight of a point. It gives way if it must.
    Length([Node; 2], f64),
    /// Between two points that may not pass each other. It is soft until they come near.
    Guard([Node; 2]),
    /// Of an arc, from one end to the other.
    Sweep([Node; 3]),
}

/// A spring this stiff gives by about one part in so many, for each point that it has to move.
pub const STIFF: f64 = 400.0;
/// Anything stiffer would hold out against the equations.
pub const STIFFEST: f64 = 1e7;

/// Counter-clockwise, from 0 to a full turn.
pub fn sweep_of(poses: &[Pose<f64>], [arc, from, to]: [Node; 3]) -> f64 {
    turn_between(poses[from].anchor - poses[arc].anchor, poses[to].anchor - poses[arc].anchor)
}

impl Spring {
    pub fn nodes(&self) -> &[Node] {
        match self {
            Self::Length(ends, _) | Self::Guard(ends) => ends,
            Self::Sweep(nodes) => nodes,
        }
    }

    /// The share by which the distance between its ends has shrunk from `before` to `after`.
    pub fn shortening(self, drawn: &[Pose<f64>], before: &[Pose<f64>], after: &[Pose<f64>]) -> f64 {
        let (Self::Length(ends, _) | Self::Guard(ends) | Self::Sweep([_, ends @ ..])) = self;
        let [rest, was, is] = [drawn, before, after].map(|poses| apart(poses, ends));
        (was - is) / was.max(SLIVER * rest)
    }

    /// The most that it can stiffen.
    pub fn stiffest(self) -> f64 {
        match self {
            Self::Length(_, stiffness) => stiffness * STIFF,
            Self::Guard(_) | Self::Sweep(_) => STIFFEST,
        }
    }

    /// A number whose square is the spring's cost, and its gradient on each of its nodes.
    pub fn stretch(self, drawn: &[Pose<f64>], poses: &[Pose<f64>]) -> (f64, [[f64; 4]; 3]) {
        let in_chart = |Vec3 { x, y, z }| [x, y, z, 0.0];
        match self {
            Self::Guard(ends) => Self::Length(ends, 1.0).stretch(drawn, poses),
            Self::Length([from, to], stiffness) => {
                let rest = apart(drawn, [from, to]);
                let span = poses[to].anchor - poses[from].anchor;
                let length = span.length().max(f64::EPSILON * rest);
                let scale = stiffness.sqrt() * rest;
                let (stretch, rate) =
                    if length < rest { (1.0 - rest / length, rest / length) } else { ((length / rest).ln(), 1.0) };
                let slope = span * (scale * rate / (length * length));
                (scale * stretch, [in_chart(-slope), in_chart(slope), [0.0; 4]])
            }
            Self::Sweep([arc, from, to]) => {
                let [rest, sweep] = [drawn, poses].map(|at| sweep_of(at, [arc, from, to]).clamp(f64::EPSILON, TAU));
                // The bulge runs from zero to infinity as the arc opens from nothing to a full circle.
                let bulge = |sweep: f64| (sweep / 4.0).tan();
                let ratio = bulge(sweep) / bulge(rest);
                let scale = STIFF.sqrt() * drawn[arc].radius * rest.min(1.0) / 2.0;
                let rate = scale * (ratio + ratio.recip()) / (2.0 * (sweep / 2.0).sin());
                let [start, end] = [from, to].map(|end| {
                    let spoke = poses[end].anchor - poses[arc].anchor;
                    spoke.left() * (rate / spoke.squared().max(f64::EPSILON.powi(4)))
                });
                (scale * (ratio - ratio.recip()), [in_chart(start - end), in_chart(-start), in_chart(end)])
            }
        }
    }
}
