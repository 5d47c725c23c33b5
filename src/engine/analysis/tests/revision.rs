use crate::engine::analysis::Analysis;
use crate::model::sketch::{Constraint, Shape, Sketch};
use crate::numeric::seeded;
use crate::testing::{random_framework, random_place, random_sketch};

/// Several separate figures in one sketch.
fn scrapbook(seed: u64) -> Sketch {
    let mut whole = random_framework(seed, 6, 10);
    for index in 1..6 {
        let seed = seed + 100 * index;
        let part = if index % 2 == 0 { random_sketch(seed, 4) } else { random_framework(seed, 5, 4 + index as usize) };
        whole.append(&part, crate::numeric::Vec3::ZERO);
    }
    whole
}

fn edit(sketch: &mut Sketch, rng: &mut fastrand::Rng) {
    let points: Vec<_> = sketch.object_ids().filter(|&id| matches!(sketch.shape(id), Shape::Point { .. })).collect();
    let [a, b] = [(); 2].map(|()| points[rng.usize(..points.len())]);
    let constraint = sketch.constraints.ids()[rng.usize(..sketch.constraints.len())];
    match rng.u8(..8) {
        0 | 1 if sketch.distance([a, b]) > 0.1 => _ = sketch.add_bar(a, b),
        2 => sketch.remove(&[], &[constraint]),
        3 => sketch.remove(&[a], &[]),
        4 => _ = sketch.constrain(Constraint::Fixed(a)),
        5 => _ = sketch.add(Shape::Point { at: random_place(sketch.dimension, rng) }),
        _ => {
            if let Some(value) = sketch.constraint(constraint).measure().map(|measure| measure.value) {
                _ = sketch.set_value(constraint, value * 1.002);
            }
        }
    }
}

#[test]
fn a_revised_analysis_is_the_one_that_would_be_made_afresh() {
    for seed in 0..30 {
        let mut rng = seeded(seed);
        let mut analysis = Analysis::new(scrapbook(seed));
        for step in 0..10 {
            let mut sketch = analysis.sketch.clone();
            edit(&mut sketch, &mut rng);
            analysis = analysis.revised(sketch.clone());
            let afresh = Analysis::new(sketch);
            let [revised, fresh] = [&analysis, &afresh].map(|analysis| {
                let mut report = analysis.report();
                // Any minimal over-rigid set will do.
                report.structural.over_rigid.clear();
                report
            });
            assert_eq!(revised, fresh, "seed {seed}, step {step}");
            assert_eq!(analysis.bodies().clusters, afresh.bodies().clusters, "seed {seed}, step {step}");
            assert_eq!(analysis.bodies().flexible_parts, afresh.bodies().flexible_parts, "seed {seed}, step {step}");
            assert_eq!(analysis.sketch, afresh.sketch, "seed {seed}, step {step}");
        }
    }
}
