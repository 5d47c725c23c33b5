//! A system's residuals, Jacobian and forms at given poses. `held` is always where fixed objects are kept.

use super::{Node, Relation, System};
use crate::model::geometry::{Chart, Freedom, Pose};
use crate::model::law::Setting;
use crate::numeric::{Dual, Echelon, Entry, Field, Ring, SparseRows, Speeds};
use smallvec::SmallVec;

/// An operand whose freedoms take the slopes from `first` on.
#[inline(always)]
fn lift<F: Field, const N: usize>(pose: &Pose<F>, chart: &Chart<F>, first: usize) -> Pose<Dual<F, N>> {
    let mut lifted = pose.map(Dual::constant);
    for freedom in 0..chart.dof {
        let moved = match chart.freedom(freedom) {
            Freedom::Shift => &mut lifted.anchor,
            Freedom::Turn => &mut lifted.axis,
            Freedom::Radius => {
                lifted.radius.slopes[first + freedom] = F::ONE;
                continue;
            }
        };
        let along = chart.vectors[freedom];
        moved.x.slopes[first + freedom] = along.x;
        moved.y.slopes[first + freedom] = along.y;
        moved.z.slopes[first + freedom] = along.z;
    }
    lifted
}

impl System {
    #[inline(always)]
    fn setting<'a, F>(&self, relation: &Relation, held: &'a [Pose<F>]) -> Setting<'a, F> {
        let first = relation.operands()[0];
        Setting { dimension: self.dimension, kind: self.kind(first), home: &held[first] }
    }

    /// `N` is at least the operands' freedoms together.
    fn gradients_in<F: Field, const N: usize>(
        &self,
        relation: &Relation,
        (poses, held): (&[Pose<F>], &[Pose<F>]),
        mut each: impl FnMut(F, &[F]),
    ) {
        let nodes = relation.operands();
        let operand = |slot: usize| {
            let first = nodes[..slot].iter().map(|&node| self.width(node)).sum();
            lift::<F, N>(&poses[nodes[slot]], &self.chart(nodes[slot], poses), first)
        };
        relation
            .law
            .residuals(self.setting(relation, held), operand, &mut |residual| each(residual.value, &residual.slopes));
    }

    /// Gives each residual of the relation, with its slopes along the freedoms of one operand after another. `at` is
    /// the poses and `held`.
    pub fn gradients<F: Field>(&self, relation: &Relation, at: (&[Pose<F>], &[Pose<F>]), each: impl FnMut(F, &[F])) {
        // Every operation pays for every slope, so bars get short dual numbers of their own.
        match relation.operands().iter().map(|&node| self.width(node)).sum() {
            0..=4 => self.gradients_in::<F, 4>(relation, at, each),
            5..=6 => self.gradients_in::<F, 6>(relation, at, each),
            7..=12 => self.gradients_in::<F, 12>(relation, at, each),
            _ => self.gradients_in::<F, 16>(relation, at, each),
        }
    }

    /// Deals such slopes out to the operands.
    #[inline(always)]
    pub fn by_operand<F: Field>(&self, relation: &Relation, mut slopes: &[F]) -> impl Iterator<Item = (Node, [F; 4])> {
        relation.operands().iter().map(move |&node| {
            let own;
            (own, slopes) = slopes.split_at(self.width(node));
            let slope = |index: usize| own.get(index).copied().unwrap_or(F::ZERO);
            (node, [slope(0), slope(1), slope(2), slope(3)])
        })
    }

    /// Appends the relation's rows of the Jacobian, and its residuals.
    pub fn linearise<F: Field>(
        &self,
        relation: &Relation,
        at: (&[Pose<F>], &[Pose<F>]),
        rows: &mut SparseRows<F>,
        values: &mut Vec<F>,
    ) {
        self.gradients(relation, at, |value, slopes| {
            values.push(value);
            rows.push(self.by_operand(relation, slopes).map(|(node, values)| Entry { block: node.index(), values }));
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
        let mut values = Vec::with_capacity(self.relations.len());
        for relation in &self.relations {
            self.linearise(relation, (poses, poses), &mut rows, &mut values);
        }
        rows
    }

    pub fn residuals(&self, relation: &Relation, poses: &[Pose<f64>], held: &[Pose<f64>], mut each: impl FnMut(f64)) {
        let operand = |slot: usize| poses[relation.operands()[slot]].map(Dual::<f64, 0>::constant);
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
        self.forms_of(relation, &poses[relation.operands()[0]], |slot| poses[relation.operands()[slot]])
    }

    /// The same, given each operand's pose, and where the first is kept if it is fixed.
    #[inline]
    pub fn forms_of<R: Ring>(
        &self,
        relation: &Relation,
        home: &Pose<R>,
        operand: impl Fn(usize) -> Pose<R>,
    ) -> SmallVec<[R; 3]> {
        let setting = Setting { dimension: self.dimension, kind: self.kind(relation.operands()[0]), home };
        let mut forms = SmallVec::new();
        relation.law.polynomials(setting, operand, |equation| forms.push(equation.form()));
        forms
    }
}
