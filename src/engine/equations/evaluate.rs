//! A system's residuals, Jacobian and forms at given poses. `held` is always where fixed objects are kept.

use super::{Node, Relation, System};
use crate::model::geometry::{Chart, Dimension, Pose};
use crate::model::law::Setting;
use crate::numeric::{Dual, Echelon, Entry, Field, OnTape, SparseRows, Speeds, Tape, Vector};
use smallvec::SmallVec;

/// Those of a pose: its anchor, its axis and its radius.
const NUMBERS: usize = 7;

/// The slopes of one equation along every number of each operand.
#[derive(Clone, Copy)]
pub struct Gradient<'a, F: Field>(&'a Tape<F>);

impl<F: Field> Gradient<'_, F> {
    #[inline(always)]
    pub fn on(self, slot: usize) -> Pose<F> {
        let at = |index: usize| self.0.slope(NUMBERS * (slot % 4) + index);
        Pose { anchor: Vector::new(at(0), at(1), at(2)), axis: Vector::new(at(3), at(4), at(5)), radius: at(6) }
    }
}

/// The operand in this slot, as inputs of the tape.
#[inline(always)]
fn inputs<F: Field>(tape: &Tape<F>, dimension: Dimension, slot: usize, pose: Pose<F>) -> Pose<Dual<F, OnTape<'_, F>>> {
    let input = |index: usize, value: F| tape.input(NUMBERS * slot + index, value);
    let vector = |first: usize, Vector { x, y, z }| {
        let z = if dimension == Dimension::Two { Dual::constant(z) } else { input(first + 2, z) };
        Vector::new(input(first, x), input(first + 1, y), z)
    };
    Pose { anchor: vector(0, pose.anchor), axis: vector(3, pose.axis), radius: input(6, pose.radius) }
}

impl System {
    #[inline(always)]
    fn setting<'a, F>(&self, relation: &Relation, held: &'a [Pose<F>]) -> Setting<'a, F> {
        let first = relation.operands()[0];
        Setting { dimension: self.dimension, kind: self.kind(first), home: &held[first] }
    }

    /// Gives each residual of the relation, with its gradient. `at` is the poses and `held`.
    pub fn gradients<F: Field>(
        &self,
        tape: &Tape<F>,
        relation: &Relation,
        (poses, held): (&[Pose<F>], &[Pose<F>]),
        each: &mut dyn FnMut(F, Gradient<F>),
    ) {
        tape.rewind();
        relation.law.residuals(
            self.setting(relation, held),
            #[inline(always)]
            |slot| inputs(tape, self.dimension, slot, poses[relation.operands()[slot]]),
            &mut |residual| tape.pass_back(residual, || each(residual.value, Gradient(tape))),
        );
    }

    /// The same of an incidence's [`Self::forms`], given the pose in each slot.
    pub fn form_gradients<F: Field>(
        &self,
        tape: &Tape<F>,
        relation: &Relation,
        operands: &[Pose<F>],
        each: &mut dyn FnMut(F, Gradient<F>),
    ) {
        tape.rewind();
        let setting = Setting { dimension: self.dimension, kind: self.kind(relation.operands()[0]), home: &Pose::ZERO };
        let mut emit = |form: Dual<F, OnTape<F>>| tape.pass_back(form, || each(form.value, Gradient(tape)));
        let emit: &mut dyn FnMut(_) = &mut emit;
        relation.law.polynomials(
            setting,
            #[inline(always)]
            |slot| inputs(tape, self.dimension, slot, operands[slot]),
            |equation| emit(equation.form()),
        );
    }

    /// A gradient along the freedoms of the operand in this slot.
    #[inline(always)]
    pub fn slopes<F: Field>(
        &self,
        relation: &Relation,
        slot: usize,
        poses: &[Pose<F>],
        gradient: Gradient<F>,
    ) -> [F; 4] {
        let node = relation.operands()[slot];
        Chart::slopes(self.kind(node), self.dimension, &poses[node], gradient.on(slot))
    }

    /// Appends the relation's rows of the Jacobian.
    pub fn linearise<F: Field>(
        &self,
        tape: &Tape<F>,
        relation: &Relation,
        poses: &[Pose<F>],
        rows: &mut SparseRows<F>,
    ) {
        self.gradients(tape, relation, (poses, poses), &mut |_, gradient| {
            for (slot, node) in relation.operands().iter().enumerate() {
                rows.add_entry(Entry { block: node.index(), values: self.slopes(relation, slot, poses, gradient) });
            }
            rows.end_row();
        });
    }

    /// The number of independent displacements of the objects at these poses.
    pub fn dor<F: Field>(&self, objects: &[Node], poses: &[Pose<F>]) -> usize {
        let mut fields = Echelon::new(self.dimension.displacements());
        for &node in objects {
            if node == self.ground() || fields.freedom() == 0 {
                return self.dimension.displacements();
            }
            let chart = self.chart(node, poses);
            for freedom in 0..chart.dof {
                fields.insert(chart.displacement_row(self.dimension, &poses[node], freedom, F::ZERO));
            }
        }
        fields.rank()
    }

    /// How fast each displacement moves each freedom of an object at this pose.
    pub fn speeds<F: Field>(&self, node: Node, pose: &Pose<F>) -> Speeds<F> {
        let chart = Chart::at(self.kind(node), self.dimension, pose);
        let mut speeds = [[F::ZERO; 6]; 4];
        for (freedom, speeds) in speeds.iter_mut().enumerate().take(chart.dof) {
            let row = chart.displacement_row(self.dimension, pose, freedom, F::ONE);
            let scale = row[6].inverse();
            *speeds = std::array::from_fn(|axis| row[axis] * scale);
        }
        speeds
    }

    pub fn jacobian<F: Field>(&self, poses: &[Pose<F>]) -> SparseRows<F> {
        let mut rows = self.empty_rows();
        rows.reserve(self.relations.len());
        let tape = &Tape::default();
        for relation in &self.relations {
            self.linearise(tape, relation, poses, &mut rows);
        }
        rows
    }

    pub fn residuals(&self, relation: &Relation, poses: &[Pose<f64>], held: &[Pose<f64>], mut each: impl FnMut(f64)) {
        let operand = |slot: usize| poses[relation.operands()[slot]].map(Dual::<f64, ()>::constant);
        relation.law.residuals(self.setting(relation, held), operand, &mut |residual| each(residual.value));
    }

    /// The relation's largest residual.
    pub fn error(&self, relation: &Relation, poses: &[Pose<f64>], held: &[Pose<f64>]) -> f64 {
        let mut largest = 0.0;
        self.residuals(relation, poses, held, |value| {
            largest = if value.is_nan() { f64::INFINITY } else { value.abs().max(largest) };
        });
        largest
    }

    /// Polynomials that vanish where the relation holds. An exact field has no values, so there it must be an
    /// incidence.
    pub fn forms<F: Field>(&self, relation: &Relation, poses: &[Pose<F>]) -> SmallVec<[F; 3]> {
        let mut forms = SmallVec::new();
        let operand = |slot: usize| poses[relation.operands()[slot]];
        relation.law.polynomials(self.setting(relation, poses), operand, |equation| forms.push(equation.form()));
        forms
    }
}
