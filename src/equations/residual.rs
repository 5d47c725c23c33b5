//! The equations of each relation, written once for every field and differentiated by dual numbers.

use super::{Chart, Law, Pose, Relation, System};
use crate::algebra::{Dual, Entry, Field, Ring, SparseRows, Vector};
use crate::sketch::Dimension;
use std::f64::consts::{FRAC_PI_2, PI};

type Point<F, const N: usize> = Vector<Dual<F, N>>;

/// An operand whose chart takes the slopes from `first` on.
#[inline]
fn lift<F: Field, const N: usize>(pose: &Pose<F>, chart: &Chart<F>, first: usize) -> Pose<Dual<F, N>> {
    let mut lifted = Pose { anchor: pose.anchor.map(Dual::constant), axis: pose.axis.map(Dual::constant) };
    for index in 0..if N == 0 { 0 } else { chart.dof } {
        let moved = if index < chart.shifts { &mut lifted.anchor } else { &mut lifted.axis };
        let along = chart.vectors[index];
        (moved.x.slopes[first + index], moved.y.slopes[first + index]) = (along.x, along.y);
        moved.z.slopes[first + index] = along.z;
    }
    lifted
}

/// Passes each of the relation's residuals to `emit`. `held` is where `Hold` keeps each object.
#[inline]
fn evaluate<F: Field, const N: usize>(
    system: &System,
    relation: &Relation,
    poses: &[Pose<F>],
    held: &[Pose<F>],
    emit: &mut dyn FnMut(Dual<F, N>),
) {
    let (ids, flat) = (relation.operands(), system.dimension == Dimension::Two);
    let operand = |slot: usize| -> Pose<Dual<F, N>> {
        let first = ids[..slot].iter().map(|&id| system.width(id)).sum();
        lift(&poses[ids[slot]], &system.chart(ids[slot], poses), first)
    };
    let (a, b) = (operand(0), operand(1));
    let apart = a.anchor - b.anchor;
    let given = |value: f64| Dual::constant(F::parameter(value));
    let length = |v: Point<F, N>| if flat { v.x * v.x + v.y * v.y } else { v.squared() }.root();
    let height = || if flat { b.axis.turn(apart) } else { b.axis.dot(apart) };
    let gap = || apart.dot(a.axis.cross(b.axis)) * length(a.axis.cross(b.axis)).inverse();
    let angle_past = |target: f64| {
        let sine = if flat { a.axis.turn(b.axis) } else { length(a.axis.cross(b.axis)) };
        Dual::angle(sine, a.axis.dot(b.axis), target)
    };
    let across_b = || poses[ids[1]].axis.across().map(|v| v.map(Dual::constant));
    let coordinates = system.dimension.coordinates();
    match relation.law {
        Law::Span(value) | Law::Rim(value) | Law::Kiss { span: value, .. } => emit(length(apart) - given(value)),
        Law::Coincide => (0..coordinates).for_each(|axis| emit(apart[axis])),
        Law::Midpoint => {
            let excess = apart + (a.anchor - operand(2).anchor);
            (0..coordinates).for_each(|axis| emit(excess[axis]));
        }
        Law::OnLine => across_b().into_iter().for_each(|side| emit(apart.cross(b.axis).dot(side))),
        Law::OnFlat => emit(height()),
        Law::Height(value) | Law::Graze(value) => emit(height() - given(value)),
        Law::Offset(value) => emit(length(apart.cross(b.axis)) - given(value)),
        Law::Meet => emit(gap()),
        Law::Gap(value) => emit(gap() - given(value)),
        Law::EqualLength => emit(length(apart) - length(operand(2).anchor - operand(3).anchor)),
        Law::Angle(target) => emit(angle_past(target)),
        Law::Perpendicular { clockwise } => emit(angle_past(if clockwise && flat { -FRAC_PI_2 } else { FRAC_PI_2 })),
        Law::Parallel { opposed } if flat => emit(angle_past(if opposed { PI } else { 0.0 })),
        Law::Parallel { opposed } => {
            // The tangent of half the angle still has a slope at a right angle, where the sine has none.
            let cosine = if opposed { -a.axis.dot(b.axis) } else { a.axis.dot(b.axis) };
            let scale = if F::EXACT { Dual::ONE } else { (Dual::ONE + cosine).inverse() };
            across_b().into_iter().for_each(|side| emit(a.axis.cross(b.axis).dot(side) * (scale + scale)));
        }
        Law::GrazeAt => emit(apart.dot(operand(2).axis)),
        Law::KissAt => emit(apart.turn(a.anchor - operand(2).anchor)),
        Law::Hold => {
            let (chart, home) = (system.chart(ids[0], poses), held[ids[0]]);
            let (shift, turn) = (a.anchor - home.anchor.map(Dual::constant), a.axis - home.axis.map(Dual::constant));
            for index in 0..chart.dof {
                emit(if index < chart.shifts { shift } else { turn }.dot(chart.vectors[index].map(Dual::constant)));
            }
        }
    }
}

fn push_rows<F: Field, const N: usize>(
    system: &System,
    relation: &Relation,
    (poses, held): (&[Pose<F>], &[Pose<F>]),
    rows: &mut SparseRows<F>,
    values: &mut Vec<F>,
) {
    evaluate::<F, N>(system, relation, poses, held, &mut |residual| {
        values.push(residual.value);
        let mut first = 0;
        rows.push(relation.operands().iter().map(|&id| {
            let (width, start) = (system.width(id), first);
            first += width;
            let values = std::array::from_fn(|i| if i < width { residual.slopes[start + i] } else { F::ZERO });
            Entry { block: id.index(), values }
        }));
    });
}

impl System {
    /// Appends the relation's rows of the Jacobian, and its residuals.
    pub fn linearise<F: Field>(
        &self,
        relation: &Relation,
        at: (&[Pose<F>], &[Pose<F>]),
        rows: &mut SparseRows<F>,
        values: &mut Vec<F>,
    ) {
        match relation.operands().iter().map(|&id| self.width(id)).sum() {
            0..=4 => push_rows::<F, 4>(self, relation, at, rows, values),
            5..=6 => push_rows::<F, 6>(self, relation, at, rows, values),
            _ => push_rows::<F, 12>(self, relation, at, rows, values),
        }
    }

    pub fn jacobian<F: Field>(&self, poses: &[Pose<F>]) -> SparseRows<F> {
        let (mut rows, mut values) = (self.empty_rows(), Vec::new());
        for relation in &self.relations {
            self.linearise(relation, (poses, poses), &mut rows, &mut values);
        }
        rows
    }

    pub fn residuals(&self, relation: &Relation, poses: &[Pose<f64>], held: &[Pose<f64>], mut each: impl FnMut(f64)) {
        evaluate::<f64, 0>(self, relation, poses, held, &mut |residual| each(residual.value));
    }

    /// The relation's largest residual.
    pub fn error(&self, relation: &Relation, poses: &[Pose<f64>], held: &[Pose<f64>]) -> f64 {
        let mut largest = 0.0;
        self.residuals(relation, poses, held, |value| {
            largest = if value.is_nan() { f64::INFINITY } else { value.abs().max(largest) };
        });
        largest
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::random_sketch;

    #[test]
    fn derivatives_agree_with_finite_differences() {
        let mut laws = std::collections::HashSet::new();
        for seed in 0..300 {
            let sketch = random_sketch(seed, 8);
            let (system, poses) = (crate::witness::model(&mut sketch.clone()).0, sketch.poses());
            for relation in &system.relations {
                laws.insert(std::mem::discriminant(&relation.law));
                let mut rows = system.empty_rows();
                system.linearise(relation, (&poses, &poses), &mut rows, &mut Vec::new());
                for (&id, column) in
                    relation.operands().iter().flat_map(|id| (0..system.width(*id)).map(move |c| (id, c)))
                {
                    let after = |step: f64| {
                        let mut moved = poses.clone();
                        let step = std::array::from_fn(|i| if i == column { step } else { 0.0 });
                        moved[id] = poses[id].moved(&system.chart(id, &poses), &step);
                        let mut values = Vec::new();
                        system.residuals(relation, &moved, &poses, |value| values.push(value));
                        values
                    };
                    // On a coordinate axis the frame across it swaps under any step, so there rows cannot be paired.
                    let differences = after(1e-6).into_iter().zip(after(-1e-6)).map(|(a, b)| (a - b) / 2e-6);
                    let pairs: Vec<(f64, f64)> = differences
                        .enumerate()
                        .map(|(row, slope)| (slope, rows.on_block(row, id.index())[column]))
                        .collect();
                    let close = pairs.iter().all(|(found, exact)| (found - exact).abs() < 1e-4 * (1.0 + exact.abs()));
                    let on_tie = pairs.len() > 1 && relation.operands().iter().any(|o| poses[o].axis.largest() == 1.0);
                    assert!(close || on_tie, "seed {seed}: {relation:?} {pairs:?}");
                }
            }
        }
        assert!(laws.len() >= 16, "only {} laws were tried", laws.len());
    }
}
