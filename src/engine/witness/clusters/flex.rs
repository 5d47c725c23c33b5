//! One flex of a connected part, and which displacements move an object as it does.

use crate::engine::equations::{Node, System};
use crate::model::geometry::Pose;
use crate::numeric::{Echelon, Field, Insertion, SmallRow};

/// The displacements that agree with the flex on a set of objects.
pub type Motion<F> = Echelon<F>;

pub struct Flex<'a, F> {
    pub system: &'a System,
    pub poses: &'a [Pose<F>],
    pub speeds: &'a [[F; 4]],
    displacements: usize,
    /// For each object, the equations that say a displacement moves it as the flex does.
    rows: Vec<SmallRow<F>>,
    starts: Vec<usize>,
}

impl<'a, F: Field> Flex<'a, F> {
    pub fn new(system: &'a System, poses: &'a [Pose<F>], speeds: &'a [[F; 4]]) -> Self {
        let displacements = system.dimension.displacements();
        let mut rows = Vec::new();
        let mut starts = vec![0];
        for node in system.objects() {
            let chart = system.chart(node, poses);
            let pose = &poses[node];
            rows.extend((0..chart.dof).map(|i| chart.displacement_row(system.dimension, pose, i, speeds[node][i])));
            starts.push(rows.len());
        }
        let at_rest = |axis| std::array::from_fn(|column| if column == axis { F::ONE } else { F::ZERO });
        rows.extend((0..displacements).map(at_rest));
        starts.push(rows.len());
        Self { system, poses, speeds, displacements, rows, starts }
    }

    fn rows_of(&self, node: Node) -> &[SmallRow<F>] {
        &self.rows[self.starts[node]..self.starts[node.index() + 1]]
    }

    #[inline]
    fn miss(&self, row: &SmallRow<F>, displacement: &[F; 6]) -> F {
        F::dot(&row[..self.displacements], &displacement[..self.displacements]) - row[6]
    }

    /// `None` if the objects are not rigid together.
    pub fn motion_of(&self, objects: &[Node]) -> Option<Motion<F>> {
        self.joined(Motion::new(self.displacements), objects)
    }

    pub fn joined(&self, mut motion: Motion<F>, objects: &[Node]) -> Option<Motion<F>> {
        let mut rows = objects.iter().flat_map(|&node| self.rows_of(node));
        rows.all(|&row| motion.insert(row) != Insertion::Contradictory).then_some(motion)
    }

    #[inline]
    pub fn follows(&self, displacement: &[F; 6], node: Node) -> bool {
        self.rows_of(node).iter().all(|row| self.miss(row, displacement).negligible())
    }

    /// A quick test that is false only if the object follows no displacement on the line through these two. Along
    /// that line its misses change linearly, so they can vanish together only if they are in proportion.
    #[inline]
    pub fn may_follow_between(&self, [first, second]: &[[F; 6]; 2], node: Node) -> bool {
        let rows = self.rows_of(node);
        let [one, other] = [&rows[0], &rows[rows.len() - 1]];
        (self.miss(one, first) * self.miss(other, second) - self.miss(other, first) * self.miss(one, second))
            .negligible()
    }
}
