//! A chain at one distance from another, held there by one dimension.
//!
//! Each new curve is parallel or concentric to its original. A smooth joint hands the distance on by a tangency, so only
//! the first curve after each corner needs to be told it. Round a loop with no corner the distance comes back by itself,
//! so one constraint is left out.

use super::chain::{Chain, Link};
use super::curve::crossings;
use crate::editor::Refusal;
use crate::model::sketch::{Constraint, ConstraintId, Measure, ObjectId, PointsOn, Shape, Sketch};
use crate::numeric::Vec3;
use std::f64::consts::{PI, TAU};

/// Curves that meet at a smaller angle, in radians, meet smoothly.
const SMOOTH: f64 = 1e-5;
/// A piece that keeps less than this share of its original's length has vanished.
const VANISHED: f64 = 1e-6;
const TOO_FAR: &str = "The outline cannot be offset that far to that side.";

#[derive(Clone, Copy, PartialEq)]
enum Joint {
    /// The end of an open chain.
    End,
    Corner,
    Tangent,
    /// Between two pieces of one line or circle.
    Flush,
}

pub struct Offset {
    chain: Chain,
    /// The link that was pointed at, which gets the dimension.
    pointed: ObjectId,
    /// How far the pointer is to the left of the chain.
    pub pointed_left: f64,
}

/// The new chain, before it is added.
struct Layout {
    links: Vec<Link>,
    /// Before each link, and after the last. The two are one in a closed chain.
    joints: Vec<(Joint, Vec3)>,
}

fn joint(before: Link, after: Link, left: f64) -> Option<(Joint, Vec3)> {
    let [arrival, departure] =
        [(before, 1), (after, 0)].map(|(link, end)| link.place(end) + link.heading(end).left() * left);
    let [first, second] = [before, after].map(|link| link.curve.beside(left * link.sense()));
    let are_neighbours = (before.place(1) - after.place(0)).length() <= SMOOTH * left.abs();
    if are_neighbours && before.heading(1).angle_to(after.heading(0)) < SMOOTH {
        let is_flush = before.curve.is_round() == after.curve.is_round()
            && (!before.curve.is_round() || (first.anchor() - second.anchor()).length() < SMOOTH * first.radius());
        return Some((if is_flush { Joint::Flush } else { Joint::Tangent }, departure));
    }
    let gap = |place: &Vec3| (*place - (arrival + departure) / 2.0).length();
    crossings(first, second).into_iter().min_by(|a, b| gap(a).total_cmp(&gap(b))).map(|place| (Joint::Corner, place))
}

impl Layout {
    fn of(links: Vec<Link>, is_closed: bool, left: f64) -> Option<Self> {
        let (first, last) = (*links.first()?, *links.last()?);
        let end = |link: Link, end| Some((Joint::End, link.place(end) + link.heading(end).left() * left));
        let [start, finish] = if is_closed { [joint(last, first, left); 2] } else { [end(first, 0), end(last, 1)] };
        let inner = links.array_windows().map(|&[before, after]| joint(before, after, left));
        let joints = [start].into_iter().chain(inner).chain([finish]).collect::<Option<_>>()?;
        Some(Self { links, joints })
    }

    /// The ends of a new link, in its curve's own order.
    fn ends<T: Copy>(&self, index: usize, at_joints: &[T]) -> [T; 2] {
        let [from, to] = [at_joints[index], at_joints[index + 1]];
        if self.links[index].is_backwards { [to, from] } else { [from, to] }
    }

    fn places(&self) -> Vec<Vec3> {
        self.joints.iter().map(|&(_, place)| place).collect()
    }

    /// What is left of a link's length, as a share of it. It is negative if the new ends have passed each other.
    fn share_left(&self, index: usize, places: &[Vec3]) -> f64 {
        let curve = self.links[index].curve;
        let shift = |end: usize| {
            let shift = curve.number_of(self.ends(index, places)[end]) - curve.range[end];
            if curve.is_round() { (shift + PI).rem_euclid(TAU) - PI } else { shift }
        };
        1.0 + (shift(1) - shift(0)) / curve.range[1]
    }
}

/// Holds a new point straight across from the end of a link that it is the image of.
fn hold_across(sketch: &mut Sketch, link: Link, end: usize, point: ObjectId) {
    let Some(ends) = link.ends else { return };
    let normal = sketch.span([ends[end], point]);
    let hold = match link.curve.is_round() {
        true => Constraint::On([sketch.as_point(link.id), normal]),
        false => Constraint::Perpendicular([normal, link.id]),
    };
    sketch.constrain(hold);
}

impl Offset {
    pub fn of(sketch: &Sketch, points_on: &PointsOn, objects: &[ObjectId], pointer: Vec3) -> Result<Self, Refusal> {
        let chain = Chain::of(sketch, points_on, objects)?;
        // Beyond a corner two links are equally near, and the one that the pointer is more squarely beside tells the side.
        let nearness = |link: &Link| link.curve.distance_to(pointer) - SMOOTH * link.curve.left_of(pointer).abs();
        let nearest = chain.links.iter().min_by(|a, b| nearness(a).total_cmp(&nearness(b))).unwrap_or(&chain.links[0]);
        Ok(Self { pointed: nearest.id, pointed_left: nearest.curve.left_of(pointer) * nearest.sense(), chain })
    }

    /// The sign of a distance to the left that leads out of a closed chain.
    pub fn outward(&self) -> f64 {
        if self.chain.is_closed && self.chain.is_counter_clockwise() { -1.0 } else { 1.0 }
    }

    /// Links that would vanish are left out, the worst first, and their neighbours meet in a corner.
    fn lay_out(&self, left: f64) -> Option<Layout> {
        let mut links = self.chain.links.clone();
        links.retain(|link| {
            !link.curve.is_round()
                || link.curve.beside(left * link.sense()).radius() > VANISHED * link.curve.shape.radius()
        });
        loop {
            (links.len() > 1 || !self.chain.is_closed || links.first()?.ends.is_none()).then_some(())?;
            let layout = Layout::of(links, self.chain.is_closed, left)?;
            let places = layout.places();
            let shares = (0..layout.links.len()).map(|index| (index, layout.share_left(index, &places)));
            let Some((worst, _)) = shares.filter(|&(_, share)| share < VANISHED).min_by(|a, b| a.1.total_cmp(&b.1))
            else {
                // What has turned inside out is nearer to some other link than it should be.
                let is_clear = |&place: &Vec3| {
                    self.chain.links.iter().all(|link| link.curve.distance_to(place) > left.abs() * (1.0 - SMOOTH))
                };
                return places.iter().all(is_clear).then_some(layout);
            };
            links = layout.links;
            links.remove(worst);
        }
    }

    /// Adds the chain this far to the left, and gives its dimension.
    pub fn add(&self, sketch: &mut Sketch, left: f64) -> Result<ConstraintId, Refusal> {
        let layout = self.lay_out(left).ok_or(TOO_FAR)?;
        let (links, count) = (&layout.links, layout.links.len());
        let beside = |link: Link| {
            Shape::arc_about(link.curve.shape.anchor()).with_radius(link.curve.beside(left * link.sense()).radius())
        };
        let distance = Measure::driving(left.abs());
        if let [circle @ Link { ends: None, .. }] = links[..] {
            sketch.check_shape(beside(circle)).map_err(|_| TOO_FAR)?;
            let pair = [sketch.add(beside(circle)), circle.id];
            sketch.constrain(Constraint::Concentric(pair));
            return Ok(sketch.constrain(Constraint::RimDistance(pair, distance)));
        }
        let places = &layout.places()[..count + usize::from(!self.chain.is_closed)];
        places.iter().try_for_each(|&at| sketch.check_shape(Shape::Point { at })).map_err(|_| TOO_FAR)?;
        let mut points = sketch.add_all(places.iter().map(|&at| Shape::Point { at }));
        points.extend(self.chain.is_closed.then_some(points[0]));
        let curves = sketch
            .add_all(links.iter().map(|&link| if link.curve.is_round() { beside(link) } else { Shape::ANY_LINE }));
        for (index, &curve) in curves.iter().enumerate() {
            sketch.set_ends(curve, layout.ends(index, &points));
        }
        if sketch.tangled_edges(&[]).iter().any(|edge| curves.contains(edge)) {
            return Err(TOO_FAR.into());
        }
        let measured = links.iter().position(|link| link.id == self.pointed).unwrap_or(0);
        self.hold(sketch, &layout, (&points, &curves), measured);
        let (pair, is_round) = ([curves[measured], links[measured].id], links[measured].curve.is_round());
        Ok(sketch.constrain(if is_round {
            Constraint::RimDistance(pair, distance)
        } else {
            Constraint::Distance(pair, distance)
        }))
    }

    /// Adds all but the dimension, which is for the link of index `measured`.
    fn hold(
        &self,
        sketch: &mut Sketch,
        layout: &Layout,
        (points, curves): (&[ObjectId], &[ObjectId]),
        measured: usize,
    ) {
        let (links, count) = (&layout.links, layout.links.len());
        let mut joints = Vec::from_iter(layout.joints.iter().map(|&(joint, _)| joint));
        let mut spared = None;
        if self.chain.is_closed && !joints.contains(&Joint::Corner) {
            let is_a_common_tangent =
                |&index: &usize| !links[index].curve.is_round() && joints[index..=index + 1] == [Joint::Tangent; 2];
            let index = (1..count)
                .map(|step| (measured + step) % count)
                .find(is_a_common_tangent)
                .unwrap_or((measured + 1) % count);
            if !is_a_common_tangent(&index) {
                // Its ends are placed by its neighbours, as those of an open chain would be.
                for joint in [index, index + 1] {
                    joints[joint] = Joint::End;
                    joints[joint % count] = Joint::End;
                }
                joints[count] = joints[0];
                let neighbour = curves[(index + 1) % count];
                sketch
                    .constraints
                    .extend(links[index].curve.is_round().then_some(Constraint::Tangent([curves[index], neighbour])));
            }
            spared = Some(index);
        }
        let gap =
            |index: usize| [if links[index].curve.is_round() { curves[index] } else { points[index] }, links[index].id];
        // The run of smooth joints that has the measured link is told its distance by the dimension.
        let run_start = (0..count)
            .map(|back| (measured + count - back) % count)
            .find(|&index| matches!(joints[index], Joint::Corner | Joint::End));
        for (index, &link) in links.iter().enumerate().filter(|&(index, _)| Some(index) != spared) {
            let pair = [curves[index], link.id];
            sketch.constrain(if link.curve.is_round() {
                Constraint::Concentric(pair)
            } else {
                Constraint::Parallel(pair)
            });
            if matches!(joints[index], Joint::Corner | Joint::End) && Some(index) != run_start {
                let ([a, b], [c, d]) = (gap(index), gap(measured));
                sketch.constrain(Constraint::EqualOffset([a, b, c, d]));
            }
            if matches!(joints[index], Joint::End | Joint::Flush) {
                hold_across(sketch, link, 0, points[index]);
            }
            if joints[index + 1] == Joint::End {
                hold_across(sketch, link, 1, points[index + 1]);
            }
        }
        for index in (0..count).filter(|&index| joints[index] == Joint::Tangent) {
            sketch.constrain(Constraint::Tangent([curves[(index + count - 1) % count], curves[index]]));
        }
    }
}
