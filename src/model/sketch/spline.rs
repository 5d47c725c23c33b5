//! Splines, evaluated as rational B-splines by de Boor's algorithm.

use super::{Invalid, LARGEST_NUMBER};
use crate::numeric::Vec3;
use smallvec::SmallVec;

/// As in the CAD kernels whose splines are imported.
const HIGHEST_DEGREE: usize = 25;
/// Each sweep at least halves the error of an interpolating spline's tangents.
const SWEEPS: usize = 60;
/// The nearest place is sought among so many samples to each side, and then again so often about the best.
const SAMPLES: i32 = 8;
const REFINEMENTS: usize = 16;

/// What a B-spline has besides its poles.
#[derive(Clone, Debug, PartialEq)]
pub struct Basis {
    pub degree: usize,
    pub is_closed: bool,
    /// Of an open spline, all of them with their repeats. Of a closed one, those of one period. Empty for even ones.
    pub knots: Vec<f64>,
    /// Empty if they are all alike.
    pub weights: Vec<f64>,
}

/// A spline in its place. A closed one is unrolled, so that it needs no wrapping.
pub struct Nurbs {
    degree: usize,
    /// With their weights.
    poles: Vec<(Vec3, f64)>,
    knots: Vec<f64>,
}

impl Basis {
    /// A cubic with even knots, or of the highest degree that so few poles allow.
    pub fn plain(poles: usize, is_closed: bool) -> Self {
        Self { degree: poles.saturating_sub(1).clamp(1, 3), is_closed, knots: Vec::new(), weights: Vec::new() }
    }

    pub fn check(&self, poles: usize) -> Result<(), Invalid> {
        let Self { degree, is_closed, ref knots, ref weights } = *self;
        let refuse = |cause: String| Err(Invalid(cause));
        if !(1..=HIGHEST_DEGREE).contains(&degree) {
            return refuse(format!("the degree is {degree}; it must be 1 to {HIGHEST_DEGREE}"));
        }
        let [least, wanted] = if is_closed { [2, poles + 1] } else { [degree + 1, poles + degree + 1] };
        if poles < least {
            return refuse(format!("this spline needs at least {least} poles, not {poles}"));
        }
        let is_a_weight = |weight: &f64| (LARGEST_NUMBER.recip()..=LARGEST_NUMBER).contains(weight);
        if !weights.is_empty() && weights.len() != poles || !weights.iter().all(is_a_weight) {
            return refuse(format!("this spline needs {poles} weights, each above zero"));
        }
        let &[first, .., last] = &knots[..] else {
            return if knots.is_empty() { Ok(()) } else { refuse(format!("this spline needs {wanted} knots, not 1")) };
        };
        if knots.len() != wanted {
            return refuse(format!("this spline needs {wanted} knots, not {}", knots.len()));
        }
        if !(knots.is_sorted() && first < last && first.abs().max(last.abs()) <= LARGEST_NUMBER) {
            return refuse("the knots must be finite numbers, in rising order".into());
        }
        let repeats = |end: f64| knots.iter().filter(|&&knot| knot == end).count();
        if !is_closed && [first, last].map(repeats) != [degree + 1; 2] {
            return refuse(format!("the first knot and the last must each come {} times", degree + 1));
        }
        Ok(())
    }

    pub fn on(&self, places: &[Vec3]) -> Nurbs {
        let (degree, count) = (self.degree, places.len());
        let pole = |index: usize| (places[index % count], self.weights.get(index % count).copied().unwrap_or(1.0));
        let knot = |index: usize| match (self.is_closed, &self.knots[..]) {
            (false, []) => index.clamp(degree, count) as f64,
            (true, []) => index as f64,
            (false, knots) => knots[index],
            (true, knots) => {
                let (past, count) = (index as isize - degree as isize, count as isize);
                let period = knots[knots.len() - 1] - knots[0];
                knots[past.rem_euclid(count) as usize] + period * past.div_euclid(count) as f64
            }
        };
        let poles = count + if self.is_closed { degree } else { 0 };
        Nurbs { degree, poles: (0..poles).map(pole).collect(), knots: (0..=poles + degree).map(knot).collect() }
    }
}

impl Nurbs {
    /// The cubic with continuous curvature that takes as long from each place to the next. If it is open, the second
    /// place and the last but one are not passed through: they are the Bézier handles of its ends.
    pub fn through(places: &[Vec3], is_closed: bool) -> Self {
        let mut stops = places.to_vec();
        let mut handles = vec![Vec3::ZERO; places.len() - if is_closed { 0 } else { 2 }];
        let count = handles.len();
        if !is_closed {
            handles[count - 1] = places[count + 1] - stops.remove(count);
            handles[0] = stops.remove(1) - places[0];
        }
        let unknown = if is_closed { 0..count } else { 1..count - 1 };
        for index in (0..SWEEPS).flat_map(|_| unknown.clone()) {
            let [before, after] = [index + count - 1, index + 1].map(|other| other % count);
            handles[index] = (stops[after] - stops[before] - handles[before] - handles[after]) / 4.0;
        }
        let pieces = count - usize::from(!is_closed);
        let piece = |from: usize| {
            let to = (from + 1) % count;
            [stops[from] + handles[from], stops[to] - handles[to], stops[to]]
        };
        let poles = [stops[0]].into_iter().chain((0..pieces).flat_map(piece)).map(|place| (place, 1.0));
        let knots = [0].into_iter().chain((0..=pieces).flat_map(|knot| [knot; 3])).chain([pieces]);
        Self { degree: 3, poles: poles.collect(), knots: knots.map(|knot| knot as f64).collect() }
    }

    /// The indices of the knots at which a piece starts.
    pub fn spans(&self) -> impl Iterator<Item = usize> {
        (self.degree..self.poles.len()).filter(|&span| self.knots[span] < self.knots[span + 1])
    }

    /// The place this share of the way through a span.
    pub fn at(&self, span: usize, share: f64) -> Vec3 {
        self.in_rounds(span, share, |_| {})
    }

    /// The span and the share of the place that is nearest to another.
    pub fn nearest(&self, place: Vec3) -> Option<(usize, f64)> {
        let apart = |&(span, share): &(usize, f64)| (self.at(span, share) - place).length();
        let within = |span| {
            let (mut best, mut reach) = (0.5, 0.5);
            for _ in 0..REFINEMENTS {
                let steps = (-SAMPLES..=SAMPLES).map(|step| f64::from(step) / f64::from(SAMPLES));
                let samples = steps.map(|step| (span, (best + reach * step).clamp(0.0, 1.0)));
                best = samples.min_by(|a, b| apart(a).total_cmp(&apart(b))).map_or(best, |(_, share)| share);
                reach /= f64::from(SAMPLES);
            }
            (span, best)
        };
        self.spans().map(within).min_by(|a, b| apart(a).total_cmp(&apart(b)))
    }

    /// The same as [`Self::at`]. `each` sees what each round has made of the poles: places times weights, with those weights.
    pub fn in_rounds(&self, span: usize, share: f64, mut each: impl FnMut(&[(Vec3, f64)])) -> Vec3 {
        let Self { degree, ref poles, ref knots } = *self;
        let parameter = knots[span] + (knots[span + 1] - knots[span]) * share;
        let mut blend: SmallVec<[(Vec3, f64); 4]> =
            poles[span - degree..=span].iter().map(|&(place, weight)| (place * weight, weight)).collect();
        for round in 1..=degree {
            for slot in (round..=degree).rev() {
                let [low, high] = [knots[span + slot - degree], knots[span + slot + 1 - round]];
                let ahead = ((parameter - low) / (high - low)).clamp(0.0, 1.0);
                let [before, own] = [blend[slot - 1], blend[slot]];
                blend[slot] = (before.0 * (1.0 - ahead) + own.0 * ahead, before.1 * (1.0 - ahead) + own.1 * ahead);
            }
            each(&blend[round..]);
        }
        blend[degree].0 / blend[degree].1
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::geometry::Dimension;
    use crate::testing::random_place;

    /// The recursion of Cox and de Boor, as it is defined.
    fn basis_function(knots: &[f64], index: usize, degree: usize, at: f64) -> f64 {
        if degree == 0 {
            return f64::from((knots[index]..knots[index + 1]).contains(&at));
        }
        let ramp = |from: f64, to: f64| if from == to { 0.0 } else { (at - from) / (to - from) };
        ramp(knots[index], knots[index + degree]) * basis_function(knots, index, degree - 1, at)
            + ramp(knots[index + degree + 1], knots[index + 1]) * basis_function(knots, index + 1, degree - 1, at)
    }

    #[test]
    fn a_spline_is_the_weighted_mean_of_its_poles_and_a_closed_one_closes() {
        for seed in 0..200 {
            let mut rng = crate::numeric::seeded(seed);
            let (degree, is_closed) = (rng.usize(1..=5), rng.bool());
            let count = degree + rng.usize(1..6);
            let places = Vec::from_iter((0..count).map(|_| random_place(Dimension::Three, &mut rng)));
            let [ends, inner] = if is_closed { [1, count - 1] } else { [degree + 1, count - degree - 1] };
            let mut knots = [vec![0.0; ends], (0..inner).map(|_| rng.f64()).collect(), vec![1.0; ends]].concat();
            knots.sort_by(f64::total_cmp);
            let basis = Basis { degree, is_closed, knots, weights: (0..count).map(|_| 0.2 + rng.f64()).collect() };
            assert_eq!(basis.check(count), Ok(()));
            let nurbs = basis.on(&places);
            let spans = Vec::from_iter(nurbs.spans());
            for &span in &spans {
                let at = nurbs.knots[span].midpoint(nurbs.knots[span + 1]);
                let share = |index: usize| basis_function(&nurbs.knots, index, degree, at) * nurbs.poles[index].1;
                let all = 0..nurbs.poles.len();
                let sum = all.clone().fold(Vec3::ZERO, |sum, index| sum + nurbs.poles[index].0 * share(index));
                assert!((nurbs.at(span, 0.5) - sum / all.map(share).sum::<f64>()).length() < 1e-9, "seed {seed}");
            }
            let [start, end] = [nurbs.at(spans[0], 0.0), nurbs.at(spans[spans.len() - 1], 1.0)];
            let wanted = if is_closed { [end, start] } else { [places[0], places[count - 1]] };
            assert!((start - wanted[0]).length() + (end - wanted[1]).length() < 1e-9, "seed {seed}");
        }
    }

    #[test]
    fn an_interpolating_spline_passes_its_places_with_no_jump_in_curvature() {
        let mut rng = crate::numeric::seeded(1);
        for (count, is_closed) in [(4, false), (5, false), (9, false), (3, true), (8, true)] {
            let places = Vec::from_iter((0..count).map(|_| random_place(Dimension::Two, &mut rng)));
            let poles = Vec::from_iter(Nurbs::through(&places, is_closed).poles.into_iter().map(|pole| pole.0));
            let stops = Vec::from_iter(poles.iter().copied().step_by(3));
            if is_closed {
                assert_eq!(stops, [&places[..], &places[..1]].concat());
            } else {
                assert_eq!(stops, [&places[..1], &places[2..count - 2], &places[count - 1..]].concat());
                assert!(
                    (poles[1] - places[1]).length() + (poles[poles.len() - 2] - places[count - 2]).length() < 1e-12
                );
            }
            for [a, b, _, c, d] in poles[1..].array_windows().step_by(3) {
                assert!((*a - *b * 2.0 + *c * 2.0 - *d).length() < 1e-9, "{count} places");
            }
        }
    }
}
