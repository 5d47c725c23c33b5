//! DXF's splines as ours.

use crate::model::sketch::{Basis, Form};
use crate::numeric::Vec3;
use dxf::Point;
use dxf::entities::Spline;

const CLOSED: i32 = 1;
/// Knots that differ by less than this share of them all are one.
const SAME_KNOT: f64 = 1e-10;

pub fn place(&Point { x, y, z }: &Point) -> Vec3 {
    Vec3::new(x, y, z)
}

/// Makes the curve start at its first pole, by inserting the knot at which it starts (Boehm's algorithm). A periodic spline
/// is stored without that. The poles are places times weights, with those weights.
fn clamp_start(degree: usize, knots: &mut Vec<f64>, poles: &mut Vec<(Vec3, f64)>) -> Option<()> {
    let start = knots[degree];
    loop {
        let last = knots.iter().rposition(|&knot| knot == start).filter(|&last| last < poles.len())?;
        if knots[last + 1 - degree] == start {
            knots.drain(..last - degree);
            poles.drain(..last - degree);
            knots[0] = start;
            return Some(());
        }
        let blend = |index: usize| {
            let (share, [before, own]) =
                ((start - knots[index]) / (knots[index + degree] - knots[index]), [poles[index - 1], poles[index]]);
            (before.0 * (1.0 - share) + own.0 * share, before.1 * (1.0 - share) + own.1 * share)
        };
        let blends = Vec::from_iter((last + 1 - degree..=last).map(blend));
        poles.splice(last + 1 - degree..last, blends);
        knots.insert(last, start);
    }
}

fn by_poles(spline: &Spline) -> Option<(Form, Vec<Vec3>)> {
    let (degree, mut knots) = (usize::try_from(spline.degree_of_curve).ok()?, spline.knot_values.clone());
    let weight = |index: usize| spline.weight_values.get(index).copied().unwrap_or(1.0);
    let mut poles = Vec::from_iter(
        spline.control_points.iter().enumerate().map(|(index, pole)| (place(pole) * weight(index), weight(index))),
    );
    Basis { degree, ..Basis::plain(poles.len(), false) }.check(poles.len()).ok()?;
    if knots.is_empty() {
        knots.extend((0..=poles.len() + degree).map(|index| index.clamp(degree, poles.len()) as f64));
    }
    (knots.len() == poles.len() + degree + 1).then_some(())?;
    let slack = SAME_KNOT * (knots[knots.len() - 1] - knots[0]);
    for index in 1..knots.len() {
        knots[index] = if (knots[index] - knots[index - 1]).abs() <= slack { knots[index - 1] } else { knots[index] };
    }
    for _ in 0..2 {
        knots.is_sorted().then_some(())?;
        clamp_start(degree, &mut knots, &mut poles)?;
        poles.reverse();
        knots = knots.iter().rev().map(|knot| 0.0 - knot).collect();
    }
    let is_rational = poles.iter().any(|pole| (pole.1 - poles[0].1).abs() > SAME_KNOT * pole.1.abs());
    let weights = poles.iter().map(|pole| pole.1).filter(|_| is_rational).collect();
    let basis = Basis { degree, is_closed: false, knots, weights };
    basis.check(poles.len()).ok().filter(|()| poles[0].1 > 0.0)?;
    Some((Form::Spline(basis), poles.into_iter().map(|(sum, weight)| sum / weight).collect()))
}

/// The file does not say how the curve runs between these points, and each program has its own way.
fn by_fit_points(spline: &Spline) -> Option<(Form, Vec<Vec3>)> {
    let mut points = Vec::from_iter(spline.fit_points.iter().map(place));
    let is_closed = spline.flags & CLOSED != 0;
    let (&[first, second], &[last_but_one, last]) = (points.first_chunk()?, points.last_chunk()?);
    if is_closed {
        points.pop_if(|last| *last == first);
    } else {
        let handle = |end: Vec3, next: Vec3, tangent: Vec3| {
            end + if tangent == Vec3::ZERO { next - end } else { tangent.unit() * (next - end).length() } / 3.0
        };
        points.insert(1, handle(first, second, place(&spline.start_tangent)));
        points.insert(points.len() - 1, handle(last, last_but_one, -place(&spline.end_tangent)));
    }
    Some((Form::InterpolatingSpline { is_closed }, points))
}

pub fn read(spline: &Spline) -> Option<(Form, Vec<Vec3>)> {
    if spline.control_points.is_empty() { by_fit_points(spline) } else { by_poles(spline) }
}
