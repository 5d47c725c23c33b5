use super::{Inference, InferenceKind as Kind, infer};
use crate::model::geometry::Dimension;
use crate::model::sketch::profile::Side;
use crate::model::sketch::{Shape, Sketch};
use crate::numeric::Vec3;
use crate::testing::{WATCH, lesson, seeds};

/// Curves that share no point, as a drawing program has them, each a little off.
struct Sheet {
    sketch: Sketch,
    rng: fastrand::Rng,
    noise: f64,
    turn: f64,
}

impl Sheet {
    fn new(seed: u64, noise: f64, turn: f64) -> Self {
        Self { sketch: Sketch::new(Dimension::Two), rng: crate::numeric::seeded(seed), noise, turn }
    }

    fn place(&mut self, [x, y]: [f64; 2]) -> Vec3 {
        let [x, y] = [x, y].map(|value| value + self.noise * (2.0 * self.rng.f64() - 1.0));
        Vec3::new(x + 200.0, y + 300.0, 0.0).rotated(Vec3::Z, self.turn)
    }

    fn line(&mut self, ends: [[f64; 2]; 2]) {
        let ends = ends.map(|end| self.place(end)).map(|at| self.sketch.add(Shape::Point { at }));
        self.sketch.join(ends);
    }

    fn circle(&mut self, center: [f64; 2], radius: f64) {
        let center = self.place(center);
        self.sketch.add(Shape::Circle { center, radius: radius + self.noise * self.rng.f64(), is_free: true });
    }

    fn polygon(&mut self, corners: &[[f64; 2]]) {
        (0..corners.len()).for_each(|index| self.line([corners[index], corners[(index + 1) % corners.len()]]));
    }

    /// With round corners, and a hole about each of their centres.
    fn plate(&mut self, [left, right]: [f64; 2], height: f64, radius: f64) {
        let centres = [[right, 0.0], [right, height], [left, height], [left, 0.0]];
        let spokes = [Vec3::Y * -radius, Vec3::X * radius, Vec3::Y * radius, Vec3::X * -radius];
        for (index, [x, y]) in centres.into_iter().enumerate() {
            let ([next_x, next_y], spoke) = (centres[(index + 1) % 4], spokes[(index + 1) % 4]);
            self.line([[x + spoke.x, y + spoke.y], [next_x + spoke.x, next_y + spoke.y]]);
            let center = self.place([x, y]);
            let ends = [spokes[index], spoke]
                .map(|spoke| self.sketch.add(Shape::Point { at: center + spoke.rotated(Vec3::Z, self.turn) }));
            self.sketch.add_arc_about(center, ends);
            self.circle([x, y], radius / 2.0);
        }
    }

    /// Checks what is promised, by the analysis and by the curves themselves. Gives the freedoms that are left.
    #[track_caller]
    fn inferred(mut self, reach: f64, declined: &[Kind]) -> (Inference, usize) {
        let marks = |sketch: &Sketch| {
            Vec::from_iter(Side::all(sketch, &sketch.points_on()).flat_map(|side| side.places(sketch, 2)))
        };
        let before = marks(&self.sketch);
        let inference = infer(&mut self.sketch, reach, declined, &WATCH);
        let (analysis, after) = (crate::Analysis::new(self.sketch.clone()), marks(&self.sketch));
        let report = analysis.report();
        assert!(report.dimensions.conflicts.is_empty() && !report.dimensions.singular, "{}", self.sketch.to_ron());
        assert_eq!(report.witness.redundancy, 0, "{}", self.sketch.to_ron());
        assert!(
            marks(analysis.sketch()).iter().zip(&after).all(|(a, b)| (*a - *b).length() < 1e-7),
            "it was met already"
        );
        assert!(
            before.iter().all(|&old| after.iter().any(|&new| (new - old).length() <= reach))
                && inference.moved <= reach
        );
        (inference, report.witness.freedoms)
    }
}

#[test]
fn a_plate_with_holes_keeps_only_its_sizes_and_its_place() {
    for seed in 0..30 * seeds() {
        let (noise, is_turned) = ([0.0, 1e-6, 1e-3][seed as usize % 3], seed % 2 == 1);
        let mut sheet = Sheet::new(seed, noise, if is_turned { 0.4 } else { 0.0 });
        sheet.plate([0.0, 70.0], 40.0, 6.0);
        let (inference, freedoms) = sheet.inferred(0.02, &[]);
        let counts = [Kind::Joined, Kind::Tangent, Kind::Concentric].map(|kind| inference.counts[&kind]);
        assert_eq!(
            (counts, freedoms, inference.flaws()),
            ([8, 8, 4], 6 + usize::from(is_turned), vec![]),
            "seed {seed}"
        );
    }
}

#[test]
fn whatever_is_drawn_the_result_is_met_independent_and_near() {
    for seed in 0..120 * seeds() {
        let mut sheet =
            Sheet::new(seed, [0.0, 0.002, 0.02, 0.1][seed as usize % 4], [0.0, 1e-4, 0.7][seed as usize % 3]);
        let mut rng = crate::numeric::seeded(seed + 1000);
        for _ in 0..rng.usize(1..6) {
            let mut on_grid = || [(); 2].map(|()| f64::from(rng.u8(..6)) * 10.0);
            let corners = [on_grid(), on_grid(), on_grid(), on_grid(), on_grid()];
            match rng.u8(..4) {
                0 => sheet.plate([corners[0][0], corners[0][0] + corners[1][0] + 10.0], corners[2][1] + 10.0, 4.0),
                1 => corners.into_iter().for_each(|center| sheet.circle(center, f64::from(rng.u8(1..4)))),
                _ if (0..5).all(|index| corners[index] != corners[(index + 1) % 5]) => sheet.polygon(&corners),
                _ => sheet.line([[1.0, 2.0], corners[0]]),
            }
        }
        sheet.inferred([0.01, 0.05, 0.5][rng.usize(..3)], &[]);
    }
}

#[test]
fn a_symmetric_outline_gets_a_centre_line_and_a_plain_one_none() {
    let gable = || {
        let mut sheet = Sheet::new(1, 1e-4, 0.0);
        sheet.polygon(&[[0.0, 0.0], [60.0, 0.0], [60.0, 21.0], [30.0, 47.0], [0.0, 21.0]]);
        [[13.0, 9.0], [47.0, 9.0], [30.0, 33.0]].into_iter().for_each(|center| sheet.circle(center, 2.0));
        sheet
    };
    assert_eq!([&[][..], &[Kind::Symmetric]].map(|declined| gable().inferred(0.01, declined).1), [9, 11]);
    let mut rectangle = Sheet::new(1, 1e-4, 0.0);
    rectangle.polygon(&[[0.0, 0.0], [60.0, 0.0], [60.0, 21.0], [0.0, 21.0]]);
    infer(&mut rectangle.sketch, 0.01, &[], &WATCH);
    assert_eq!((rectangle.sketch.objects.len(), rectangle.sketch.constraints.len()), (8, 4));
}

#[test]
fn gaps_and_doubled_lines_are_found() {
    let flawed = || {
        let mut sheet = Sheet::new(0, 0.0, 0.0);
        let lines = [
            [[0.0, 0.0], [50.0, 0.0]],
            [[50.0, 0.3], [50.0, 20.0]],
            [[50.0, 20.0], [0.0, 0.0]],
            [[50.0, 0.001], [0.0, 0.0]],
            [[10.0, 0.0], [17.0, 0.0]],
        ];
        lines.into_iter().for_each(|ends| sheet.line(ends));
        sheet
    };
    let (inference, _) = flawed().inferred(0.01, &[]);
    assert_eq!(
        (inference.counts[&Kind::Doubled], inference.flaws()),
        (1, vec!["1 gap: 0.3 at (250, 300).".into(), "1 overlap: 7 at (210, 300).".into()])
    );
    assert!(flawed().inferred(0.5, &[]).0.gaps.is_empty());
    assert!(!flawed().inferred(0.01, &[Kind::Doubled]).0.counts.contains_key(&Kind::Doubled));
}

#[test]
fn a_speck_is_joined_at_both_ends_and_does_not_collapse() {
    let mut sheet = Sheet::new(0, 0.0, 0.0);
    sheet.polygon(&[[0.0, 0.0], [30.0, 7.0], [30.004, 7.003], [9.0, 41.0]]);
    let (inference, freedoms) = sheet.inferred(0.01, &[]);
    assert_eq!((inference.counts[&Kind::Joined], freedoms), (4, 8));
}

#[test]
fn many_different_lengths_and_slopes_agree_only_a_few_times_by_chance() {
    let (mut sheet, mut rng) = (Sheet::new(0, 0.0, 0.0), crate::numeric::seeded(5));
    for index in 0..400 {
        let from = [f64::from(index % 20) * 50.0, f64::from(index / 20) * 50.0];
        sheet.line([from, from.map(|value| value + 5.0 + 30.0 * rng.f64())]);
    }
    assert!(sheet.inferred(0.1, &[]).0.added.len() < 50);
}

#[test]
fn a_sketch_that_is_defined_gets_nothing_more() {
    let mut sketch = lesson("bracket");
    assert!(sketch.infer(None).unwrap().counts.is_empty() && sketch == lesson("bracket"));
    assert!([0.0, -1.0, f64::NAN].into_iter().all(|reach| sketch.infer(Some(reach)).is_err()));
}

#[test]
fn a_gap_within_the_tolerance_is_closed_and_a_wider_one_is_shown_even_at_the_origin() {
    let open = || {
        let mut sheet = Sheet::new(0, 0.0, 0.0);
        let corners = [[0.0, 0.0], [50.0, 0.0], [50.0, 20.0], [0.0, 20.0], [0.0, 1.8]];
        let corners = corners.map(|[x, y]| [x - 200.0, y - 300.0]);
        corners.windows(2).for_each(|ends| sheet.line([ends[0], ends[1]]));
        sheet
    };
    assert_eq!(open().inferred(0.01, &[]).0.flaws(), ["1 gap: 1.8 at (0, 0)."]);
    assert!(open().inferred(2.0, &[]).0.open_ends.is_empty());
}

#[test]
fn the_facets_of_a_curve_are_not_levelled() {
    let mut sheet = Sheet::new(0, 0.0, 0.0);
    let corner = |index: u32| <[f64; 2]>::from((f64::from(index).to_radians() + 0.013).sin_cos()).map(|way| 90.0 * way);
    sheet.polygon(&Vec::from_iter((0..360).map(corner)));
    let (inference, _) = sheet.inferred(0.1, &[Kind::Symmetric]);
    assert_eq!((Vec::from_iter(inference.counts), inference.untried), (vec![(Kind::Joined, 360)], 0));
}
