//! A figure's rank the slow way: equations from the textbook, slopes by differences, and Gaussian elimination.

use crate::figure::{Fact, Figure, Object, Place};
use f256::f256;
use std::collections::{BTreeMap, BTreeSet};

/// Far above the rounding of 71 digits, and far below anything in a figure of ordinary proportions.
const ZERO: f64 = 1e-35;
/// Of a central difference, whose error is then about its square.
const STEP: f64 = 1e-24;

#[derive(Debug, PartialEq)]
pub struct Counts {
    pub rank: usize,
    pub redundancy: usize,
    pub dependent: Vec<usize>,
}

fn operands(fact: Fact) -> Vec<usize> {
    match fact {
        Fact::On(a, b) | Fact::NoDistance(a, b) | Fact::Parallel(a, b) | Fact::Distance(a, b) | Fact::Angle(a, b) => {
            vec![a, b]
        }
        Fact::Perpendicular(a, b)
        | Fact::SameX(a, b)
        | Fact::GapAlongY(a, b)
        | Fact::EqualRadius(a, b)
        | Fact::ToRim(a, b) => vec![a, b],
        Fact::Horizontal(object) | Fact::Radius(object) => vec![object],
        Fact::Midpoint(objects) | Fact::Symmetric(objects) => objects.into(),
        Fact::EqualLength(objects) | Fact::EqualAngle(objects) | Fact::Ratio(objects) => objects.into(),
        Fact::Tangent { curves, contact } => curves.into_iter().chain(contact).collect(),
    }
}

/// The left sides of the fact's equations; the right sides are constants.
pub fn sides(figure: &Figure, fact: Fact) -> Vec<f256> {
    let span = |a, b| figure.place(a) - figure.place(b);
    let squared = |a, b| span(a, b).dot(span(a, b));
    let both = |Place(x, y)| vec![x, y];
    match fact {
        Fact::On(a, b) | Fact::NoDistance(a, b) | Fact::Tangent { curves: [a, b], contact: None } => {
            match figure.objects[b] {
                Object::Point(_) => both(span(a, b)),
                Object::Line { normal, offset } => vec![normal.dot(figure.place(a)) - offset + figure.radius(a)],
                Object::Circle { radius, .. } => vec![squared(a, b) - radius * radius],
            }
        }
        Fact::Tangent { curves: [circle, other], contact: Some(point) } => match figure.objects[other] {
            Object::Line { normal, .. } => vec![span(point, circle).left().dot(normal)],
            _ => vec![span(point, circle).left().dot(span(point, other))],
        },
        Fact::Midpoint([middle, a, b]) => both(span(middle, a) + span(middle, b)),
        Fact::EqualLength([a, b, c, d]) => vec![squared(a, b) - squared(c, d)],
        Fact::Parallel(a, b) | Fact::Angle(a, b) => vec![figure.normal(a).left().dot(figure.normal(b))],
        Fact::Distance(a, b) => vec![squared(a, b)],
        Fact::Horizontal(line) => vec![figure.normal(line).0],
        Fact::Perpendicular(a, b) => vec![figure.normal(a).dot(figure.normal(b))],
        Fact::SameX(a, b) => vec![span(a, b).0],
        Fact::GapAlongY(a, b) => vec![span(a, b).1],
        Fact::Radius(circle) => vec![figure.radius(circle)],
        Fact::EqualRadius(a, b) => vec![figure.radius(a) - figure.radius(b)],
        Fact::ToRim(circle, point) => vec![squared(circle, point).sqrt() - figure.radius(circle)],
        Fact::Symmetric([a, b, mirror]) => {
            let Object::Line { normal, offset } = figure.objects[mirror] else { panic!("{mirror} is no line") };
            vec![normal.dot(figure.place(a) + figure.place(b)) - offset - offset, normal.left().dot(span(a, b))]
        }
        Fact::EqualAngle(lines) => {
            let [a, b, c, d] = lines.map(|line| figure.normal(line));
            vec![a.left().dot(b) * c.dot(d) - a.dot(b) * c.left().dot(d)]
        }
        Fact::Ratio([a, b, c, d]) => vec![squared(a, b) / squared(c, d)],
    }
}

/// Every object has two freedoms, and a free circle a third.
fn nudged(object: Object, freedom: usize, by: f256) -> Object {
    let [x, y, growth] = [0, 1, 2].map(|slot| if slot == freedom { by } else { f256::ZERO });
    let shift = Place(x, y);
    match object {
        Object::Point(place) => Object::Point(place + shift),
        Object::Circle { center, radius, is_free } => {
            Object::Circle { center: center + shift, radius: if is_free { radius + growth } else { radius }, is_free }
        }
        Object::Line { normal, offset } => {
            Object::Line { normal: normal + normal.left() * shift.0, offset: offset + shift.1 }
        }
    }
}

/// A row's slopes by column, and the facts' rows that it was combined from.
#[derive(Clone, Default)]
struct Row {
    slopes: BTreeMap<usize, f256>,
    sources: BTreeMap<(usize, usize), f256>,
}

fn subtract<K: Ord + Copy>(from: &mut BTreeMap<K, f256>, other: &BTreeMap<K, f256>, factor: f256) {
    for (&key, &value) in other {
        *from.entry(key).or_default() -= factor * value;
    }
    let zero = f256::from(ZERO);
    from.retain(|_, value| value.abs() > zero);
}

fn rows(figure: &mut Figure, index: usize) -> Vec<Row> {
    let fact = figure.facts[index];
    let mut rows = vec![Row::default(); sides(figure, fact).len()];
    for object in operands(fact) {
        let kept = figure.objects[object];
        for freedom in 0..3 {
            let [ahead, behind] = [STEP, -STEP].map(f256::from).map(|by| {
                figure.objects[object] = nudged(kept, freedom, by);
                sides(figure, fact)
            });
            for (equation, row) in rows.iter_mut().enumerate() {
                row.slopes.insert(3 * object + freedom, (ahead[equation] - behind[equation]) / f256::from(2.0 * STEP));
                row.slopes.retain(|_, slope| slope.abs() > f256::from(ZERO));
                row.sources.insert((index, equation), f256::ONE);
            }
        }
        figure.objects[object] = kept;
    }
    rows
}

pub fn counts(figure: &Figure) -> Counts {
    let mut figure = figure.clone();
    let mut reduced: Vec<(usize, Row)> = Vec::new();
    let mut redundancy = 0;
    let mut dependent = BTreeSet::new();
    for index in 0..figure.facts.len() {
        for mut row in rows(&mut figure, index) {
            for (pivot, other) in &reduced {
                if let Some(&slope) = row.slopes.get(pivot) {
                    let factor = slope / other.slopes[pivot];
                    subtract(&mut row.slopes, &other.slopes, factor);
                    subtract(&mut row.sources, &other.sources, factor);
                }
            }
            match row.slopes.iter().max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())) {
                Some((&pivot, _)) => reduced.push((pivot, row)),
                None => {
                    redundancy += 1;
                    dependent.extend(row.sources.keys().map(|&(fact, _)| fact));
                }
            }
        }
    }
    for (index, fact) in figure.facts.iter().enumerate() {
        let Fact::Tangent { curves, contact: Some(contact) } = *fact else { continue };
        // It counts as dependent where a dependency holds its contact to both curves.
        let is_at_contact = |point| {
            let gap = figure.place(point) - figure.place(contact);
            gap.dot(gap) < f256::from(ZERO)
        };
        let holds = |fact: &Fact, curve| matches!(*fact, Fact::On(point, host) | Fact::NoDistance(point, host) if host == curve && is_at_contact(point));
        if curves.iter().all(|&curve| dependent.iter().any(|&other| holds(&figure.facts[other], curve))) {
            dependent.insert(index);
        }
    }
    Counts { rank: reduced.len(), redundancy, dependent: dependent.into_iter().collect() }
}
