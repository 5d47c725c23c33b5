//! Every reading of every law, against each other and against plain geometry.

use super::{Node, Relation, System};
use crate::model::geometry::{Dimension, ObjectKind, Pose};
use crate::model::law::{Law, Role};
use crate::model::sketch::ConstraintId;
use crate::numeric::{Field, seeded};
use crate::testing::WATCH;
use crate::testing::random_sketch;
use std::mem::discriminant;
use strum::IntoEnumIterator;

/// A relation, at poses that meet it.
struct Sample {
    system: System,
    relation: Relation,
    poses: Vec<Pose<f64>>,
}

/// Fails unless every law is among them, so a new law cannot go untested.
fn samples() -> Vec<Sample> {
    let mut samples = Vec::new();
    for seed in 0..1200 {
        let mut sketch = random_sketch(seed, 8);
        let whole = crate::engine::witness::whole_model(&mut sketch, &WATCH);
        let drawing = sketch.poses();
        // No constraint states a sweep, but the solver holds them.
        let arcs = sketch.curves_with_ends().filter(|&(curve, _)| sketch.kind(curve).is_circle());
        let sweeps = Vec::from_iter(arcs.map(|(arc, [from, to])| {
            let value = Law::Sweep(0.0).measure(Dimension::Two, &[arc, from, to].map(|id| sketch.pose(id)));
            Relation::new(Law::Sweep(value), &[arc, from, to].map(|id| whole.node(id)), ConstraintId::UNLISTED)
        }));
        for relation in whole.relations.iter().chain(&sweeps) {
            let (system, nodes) = whole.restricted(&[*relation]);
            let poses = nodes.iter().map(|node| drawing[node]).collect();
            samples.push(Sample { relation: system.relations[0], system, poses });
        }
    }
    for law in Law::iter() {
        let count = samples.iter().filter(|sample| discriminant(&sample.relation.law) == discriminant(&law)).count();
        assert!(count >= 3, "random_sketch made {law:?} only {count} times");
    }
    samples
}

impl Sample {
    fn residuals(&self, poses: &[Pose<f64>]) -> Vec<f64> {
        let mut values = Vec::new();
        self.system.residuals(&self.relation, poses, &self.poses, |value| values.push(value));
        values
    }

    fn freedoms(&self) -> impl Iterator<Item = (Node, usize)> {
        self.system.objects().flat_map(|node| (0..self.system.width(node)).map(move |freedom| (node, freedom)))
    }

    fn stepped(&self, (node, freedom): (Node, usize), size: f64) -> Vec<Pose<f64>> {
        let mut step = [0.0; 4];
        step[freedom] = size;
        let mut poses = self.poses.clone();
        poses[node] = poses[node].moved(&self.system.chart(node, &self.poses), &step);
        poses
    }

    fn shaken(&self, rng: &mut fastrand::Rng) -> Vec<Pose<f64>> {
        let mut poses = self.poses.clone();
        for node in self.system.objects() {
            let step = [(); 4].map(|()| 0.1 * f64::random(rng));
            poses[node] = poses[node].moved(&self.system.chart(node, &self.poses), &step);
        }
        poses
    }
}

fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, value| value.abs().max(most))
}

#[test]
fn derivatives_agree_with_finite_differences() {
    const STEP: f64 = 1e-6;
    for sample in samples() {
        let Sample { system, relation, poses } = &sample;
        let rows = system.jacobian(poses);
        // Next to a coordinate axis the frame across an axis jumps, which mixes the rows but keeps their length.
        let has_jumping_frame = system.dimension == Dimension::Three
            && relation
                .operands()
                .iter()
                .any(|node| poses[node].axis.array().iter().filter(|&&c| c == 0.0).count() > 1);
        for (node, freedom) in sample.freedoms() {
            let [ahead, behind] = [STEP, -STEP].map(|size| sample.residuals(&sample.stepped((node, freedom), size)));
            let exact: Vec<f64> = (0..rows.count()).map(|row| rows.on_block(row, node.index())[freedom]).collect();
            let length = |values: &[f64]| f64::dot(values, values).sqrt();
            let errors: Vec<f64> = match has_jumping_frame && exact.len() > 1 {
                true => vec![length(&ahead) / STEP - length(&exact)],
                false => (0..exact.len()).map(|row| (ahead[row] - behind[row]) / (2.0 * STEP) - exact[row]).collect(),
            };
            assert!(largest(&errors) < 1e-4 * (1.0 + largest(&exact)), "{relation:?}: {exact:?} is off by {errors:?}");
        }
    }
}

#[test]
fn a_law_has_as_many_independent_residuals_as_it_counts() {
    for sample in samples() {
        let rows = sample.system.jacobian(&sample.poses);
        let columns: Vec<(Node, usize)> = sample.freedoms().collect();
        let entry = |row, column: usize| rows.on_block(row, columns[column].0.index())[columns[column].1];
        let rank = nalgebra::DMatrix::from_fn(rows.count(), columns.len(), entry).rank(1e-9);
        let equations = sample.relation.equations(&sample.system);
        assert_eq!((rows.count(), rank), (equations, equations), "{:?}", sample.relation);
    }
}

#[test]
fn the_forms_vanish_where_the_residuals_do_and_not_elsewhere() {
    let mut rng = seeded(1);
    for sample in samples() {
        let Sample { system, relation, poses } = &sample;
        assert!(largest(&sample.residuals(poses)) < 1e-9, "{relation:?}");
        assert!(largest(&system.forms(relation, poses)) < 1e-9, "{relation:?}");
        let shaken = sample.shaken(&mut rng);
        assert!(largest(&sample.residuals(&shaken)) > 1e-7, "{relation:?}");
        // The forms of a pin take the poses that they are given for its home.
        let is_pin = relation.law.role() == Role::Pin;
        assert!(is_pin || largest(&system.forms(relation, &shaken)) > 1e-7, "{relation:?}");
    }
}

#[test]
fn a_dimension_holds_at_the_value_that_it_measures() {
    let mut rng = seeded(2);
    for mut sample in samples().into_iter().filter(|sample| sample.relation.law.role() == Role::Dimension) {
        let shaken = sample.shaken(&mut rng);
        let law = sample.relation.law;
        let operands: Vec<Pose<f64>> = sample.relation.operands().iter().map(|node| shaken[node]).collect();
        sample.relation.law = law.with_value(law.measure(sample.system.dimension, &operands));
        assert!(largest(&sample.system.forms(&sample.relation, &shaken)) < 1e-9, "{law:?}");
    }
}

#[test]
fn distances_and_angles_are_those_of_plain_geometry() {
    for seed in 0..100 {
        let sketch = random_sketch(seed, 7);
        for pair in sketch.object_ids().flat_map(|a| sketch.object_ids().map(move |b| [a, b])) {
            let [from, to] = sketch.gap(pair);
            assert!((sketch.distance(pair) - (to - from).length()).abs() < 1e-9, "seed {seed}");
            if pair.iter().all(|&id| sketch.kind(id).has_axis()) {
                let [u, v] = pair.map(|id| sketch.shape(id).axis());
                let (sine, cosine) = sketch.angle(pair).to_radians().sin_cos();
                let expected = match (sketch.dimension, pair.map(|id| sketch.kind(id) == ObjectKind::Line)) {
                    (Dimension::Two, _) => [u.turn(v), u.dot(v)],
                    (Dimension::Three, [a, b]) if a == b => [u.cross(v).length(), u.dot(v)],
                    (Dimension::Three, _) => [u.dot(v).abs(), u.cross(v).length()],
                };
                assert!(largest(&[sine - expected[0], cosine - expected[1]]) < 1e-9, "seed {seed}");
            }
        }
    }
}
