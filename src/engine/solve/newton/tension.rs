//! Rows by which a strut under tension resists turning. The Jacobian alone lacks this second-order stiffness.

use super::{Block, LOOSE_DAMPING, Newton};
use crate::engine::solve::metric::STIFF;
use crate::engine::solve::proportions::SLIVER;
use crate::engine::solve::{Part, apart};
use crate::model::geometry::Pose;
use crate::model::law::{Law, Link};

impl Newton {
    /// Adds rows by which each strut resists turning. `stiffness` is given its first row, and gives the part that is
    /// fixed and the part that grows with the damping.
    pub fn add_tensions(&mut self, part: &Part, block: &Block, stiffness: impl Fn(&Self, usize, usize) -> [f64; 2]) {
        let mut row = 0;
        for index in block.relations.iter().map(|&index| index as usize) {
            let strut = self.relations[index];
            let stiffness = stiffness(self, index, row);
            for axis in (0..part.system.dimension.coordinates()).filter(|_| stiffness != [0.0; 2]) {
                let along = |end: usize| std::array::from_fn(|at| if at == axis { [1.0, -1.0][end] } else { 0.0 });
                self.push_row(block, &strut.operands()[..2], along);
                self.stiffnesses.push(stiffness);
            }
            row += strut.equations(&part.system);
        }
    }

    /// The stiffness that a force gives a relation, if that is a bar.
    pub fn of_bar(&self, index: usize, force: f64) -> [f64; 2] {
        if let Law::PointDistance(length) = self.relations[index].law {
            [(force / length).min(1.0), 0.0]
        } else {
            [0.0; 2]
        }
    }

    /// Notes the tension that it took to keep a step to the relations, where that matters beside the cost of moving.
    /// The step comes from the last factorisation, with nothing to correct, and makes these `changes`.
    pub fn note_tensions(&mut self, part: &Part, block: &Block, poses: &[Pose<f64>], changes: &[f64]) {
        self.tensions.resize(self.relations.len(), 0.0);
        let mut row = 0;
        for index in block.relations.iter().map(|&index| index as usize) {
            let relation = &self.relations[index];
            if relation.law.link() == Link::Strut {
                let force = changes[row].abs() / (LOOSE_DAMPING * self.divisors[row]);
                let stiffness = force / apart(poses, [relation.operands()[0], relation.operands()[1]]);
                // A strut that stiffens by less than this, against the weight of a point, is slack.
                let is_taut = stiffness.is_finite() && stiffness > SLIVER;
                // Any more would hold out against the equations.
                self.tensions[index] = if is_taut { stiffness.min(STIFF * STIFF) } else { 0.0 };
            }
            row += relation.equations(&part.system);
        }
    }

    /// Adds the rows of the tensions that were noted.
    pub fn add_noted_tensions(&mut self, part: &Part, block: &Block) {
        if block.is_loose && !self.tensions.is_empty() {
            self.add_tensions(part, block, |newton, index, _| [0.0, newton.tensions[index]]);
        }
    }
}
