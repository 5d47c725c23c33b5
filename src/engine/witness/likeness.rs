//! Which lengths are equal, which directions parallel and which objects incident in a sample.
//!
//! Residues and floats cannot be compared, but these patterns can. Families differ in them: a parallelogram has
//! parallel sides, and its crossed twin parallel diagonals.

use super::Witness;
use super::sample::Sample;
use crate::engine::equations::{Node, Relation};
use crate::model::law::Law;
use crate::model::sketch::ConstraintId;
use crate::numeric::{Factorable, Stream, Vector};
use rustc_hash::FxHashMap;

#[derive(Default, PartialEq)]
pub struct Likeness {
    /// For each length and direction in turn, the first that is the same.
    firsts: Vec<usize>,
    incidences: Vec<bool>,
}

impl Likeness {
    /// It is quadratic in the objects, none of which is the ground.
    pub fn of<F: Factorable>(sample: &Sample<F>, objects: &[Node]) -> Self {
        let Sample { system, poses, .. } = sample;
        let mut rng = Stream::Displacement.rng();
        let [over, under] = [(); 2].map(|()| Vector::<F>::random(3, &mut rng));
        // The same for all parallel vectors, and almost surely for no others.
        let slope = |vector: Vector<F>| match vector.dot(under) {
            run if run.negligible() => F::ZERO,
            run => vector.dot(over) * run.inverse(),
        };
        let holds = |law, a, b| sample.holds(&Relation::new(law, &[a, b], ConstraintId::UNLISTED));
        let (mut hosts, points): (Vec<Node>, Vec<Node>) =
            objects.iter().partition(|&&node| system.kind(node).has_axis());
        let mut likeness = Self::default();
        let mut values = vec![F::ZERO];
        for (index, &point) in points.iter().enumerate() {
            values.push(poses[point].radius * poses[point].radius);
            for other in &points[..index] {
                let span = poses[point].anchor - poses[other].anchor;
                values.extend([span.squared(), slope(span)]);
            }
            let is_on = |&host: &Node| holds(Law::point_in(system.kind(host), system.dimension), point, host);
            likeness.incidences.extend(hosts.iter().map(is_on));
        }
        hosts.push(system.ground());
        for (index, &host) in hosts.iter().enumerate() {
            values.push(slope(poses[host].axis));
            let is_square = |&other: &Node| holds(Law::Perpendicular { clockwise: false }, host, other);
            likeness.incidences.extend(hosts[..index].iter().map(is_square));
        }
        let mut seen = FxHashMap::default();
        for (index, value) in values.into_iter().enumerate() {
            likeness.firsts.push(*seen.entry(value.fingerprint()).or_insert(index));
        }
        likeness
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::witness::{construct::construct, model, numeric::typical};
    use crate::numeric::Wide;
    use crate::testing::written;

    #[test]
    fn a_constructed_parallelogram_is_like_the_drawn_one_and_unlike_its_crossed_twin() {
        let quadrilateral = |last: &str| {
            let objects = format!(
                r#"Point(name: "A", at: [0, 0]), Point(name: "B", at: [1, 2]), Point(name: "C", at: [5, 0]), Point(name: "D", at: {last})"#
            );
            let mut sketch =
                written(2, &objects, r#"EqualLength(("A", "B"), ("C", "D")), EqualLength(("B", "C"), ("D", "A"))"#);
            (model(&mut sketch).system, sketch.poses())
        };
        let [parallelogram, crossed] = ["[4, -2]", "[4, 2]"].map(|last| {
            let (system, drawing) = quadrilateral(last);
            let poses = typical(&system, &system.relations, &drawing);
            Likeness::of(&Sample::<Wide>::new(system.clone(), poses, false), &system.nodes())
        });
        let (system, drawing) = quadrilateral("[4, -2]");
        let built = Sample::new(system.clone(), construct(&system, &system.relations, &drawing).poses, true);
        let built = Likeness::of(&built, &system.nodes());
        assert!(built == parallelogram && built != crossed);
    }
}
