//! What must not change a verdict.

use crate::model::sketch::{Constraint, ObjectId, Sketch};
use crate::numeric::{Vec3, seeded};
use crate::testing::{case, random_sketch};
use crate::{Report, analyze};

fn samples() -> impl Iterator<Item = (usize, Sketch)> {
    let hard = ["classic/pappus", "classic/harmonic-redundant", "hazards/special-prism", "hazards/angles-clash"];
    hard.map(case).into_iter().chain((0..100).map(|seed| random_sketch(seed, 9))).enumerate()
}

#[test]
fn moving_and_scaling() {
    for (index, sketch) in samples() {
        let expected = analyze(&sketch);
        for factor in [1e-6, 1e-3, 1.0, 1e5, 1e9] {
            let mut changed = sketch.clone();
            let shift = Vec3::new(310.0, -47.0, 0.0);
            let is_level =
                |c: &Constraint| matches!(c, Constraint::Horizontal(_) | Constraint::Vertical(_)) || c.axis().is_some();
            let angle = if sketch.constraints.iter().any(is_level) { 0.0 } else { 0.7 };
            for shape in changed.objects.items_mut().iter_mut().map(|object| &mut object.shape) {
                let [anchor, axis] = [shape.anchor(), shape.written_axis()].map(|v| v.rotated(Vec3::Z, angle));
                *shape = shape.placed(anchor + shift, axis);
            }
            changed.scale(Vec3::ZERO, factor);
            assert_eq!(analyze(&changed), expected, "sketch {index} at {factor}");
        }
    }
}

#[test]
fn renaming_and_reordering() {
    for (index, sketch) in samples() {
        let expected = analyze(&sketch);
        let mut rng = seeded(index as u64);
        for _ in 0..3 {
            let mut objects: Vec<ObjectId> = sketch.object_ids().collect();
            let mut order: Vec<usize> = (0..sketch.constraints.len()).collect();
            rng.shuffle(&mut objects);
            rng.shuffle(&mut order);
            let mut changed = sketch.excerpt(&objects);
            let constraints = std::mem::take(&mut changed.constraints);
            changed.constraints.extend(order.iter().map(|&old| constraints.items()[old]));
            for object in changed.objects.items_mut().iter_mut() {
                object.name.insert(0, '点');
            }
            let mut report = analyze(&changed);
            for new in &mut report.witness.dependent {
                *new = order[*new];
            }
            assert_eq!(essence(report), essence(expected.clone()), "sketch {index}");
        }
    }
}

fn essence(Report { structural, mut witness, dimensions, .. }: Report) -> String {
    let mut clusters = Vec::new();
    for cluster in &witness.clusters {
        let mut names: Vec<&str> = cluster.objects.iter().map(|name| name.trim_start_matches('点')).collect();
        names.sort_unstable();
        clusters.push(format!("{names:?} {}", cluster.verdict));
    }
    clusters.sort_unstable();
    witness.dependent.sort_unstable();
    let counts = (structural.verdict, structural.dof, structural.dor, witness.rank, witness.flexes, witness.exact);
    format!("{counts:?} {:?} {clusters:?} {:?} {}", witness.dependent, dimensions.status, dimensions.singular)
}
