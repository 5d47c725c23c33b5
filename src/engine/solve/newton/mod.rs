//! Newton's method, for equations that may be too few or too many. It is the corrector of everything that solves.
//!
//! Each step is the cheapest that meets the equations to first order, or comes nearest to doing so. It is found from
//! the normal equations, in which the costs of moving are added with a very small factor, the damping. Least movement,
//! dragging and pinning differ only in those costs.

mod iteration;
mod rows;
mod tension;

pub use iteration::{Effort, MOST_STEPS};

use super::Part;
use super::budget::Budget;
use super::metric::{Basis, Spring, Weight};
use super::proportions::ROUNDING;
use super::step::{Step, add_scaled, scaled};
use crate::engine::equations::{Node, Relation};
use crate::model::geometry::Pose;
use crate::numeric::{Field, Ldl, SparseRows, Structure, Tape, seeded};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::cell::Cell;

/// The least damping is `ROUNDING`, with which a double root is found to about 3e-8. But where something is free, the
/// rounding over the damping goes into the step. This keeps that to a part in 10,000.
pub const LOOSE_DAMPING: f64 = 1e-12;

/// Objects that are solved for together, while all others stay.
#[derive(Clone, Default)]
pub struct Block {
    pub nodes: SmallVec<[Node; 2]>,
    /// Among the corrector's.
    pub relations: SmallVec<[u32; 4]>,
    pub springs: Vec<Spring>,
    /// Its relations leave it some freedom.
    pub is_loose: bool,
    /// The index of its factor. Blocks of one shape share it, so only the latest to be factorised can be solved.
    factor: Cell<Option<usize>>,
}

impl Block {
    pub fn new(nodes: impl IntoIterator<Item = Node>, relations: impl IntoIterator<Item = usize>) -> Self {
        let relations = relations.into_iter().map(|index| index as u32).collect();
        Self { nodes: nodes.into_iter().collect(), relations, ..Self::default() }
    }

    pub fn with_springs(&self, springs: Vec<Spring>) -> Self {
        Self { springs, factor: Cell::new(None), ..self.clone() }
    }

    pub fn apply(&self, part: &Part, poses: &mut [Pose<f64>], step: &[[f64; 4]], share: f64) {
        for (node, step) in self.nodes.iter().zip(step) {
            poses[node] = poses[node].moved(&part.system.chart(*node, poses), &step.map(|amount| amount * share));
        }
    }
}

/// One freedom of one object's chart.
#[derive(Clone, Copy, PartialEq)]
pub struct Coordinate {
    pub node: Node,
    pub freedom: usize,
}

/// The part of a spring's row that is on an object outside the block.
struct OuterEnd {
    row: usize,
    node: Node,
    slopes: [f64; 4],
}

pub struct Newton {
    pub relations: Vec<Relation>,
    /// By relation, if there are any: the residuals to be reached, in place of zeros.
    pub offsets: Vec<[f64; 4]>,
    /// By node. With none, every object is a plain point to it, and is stepped in its own chart.
    pub weights: Vec<Weight>,
    /// Each of these coordinates keeps the value that it has in that pose.
    pub frozen: Vec<(Coordinate, Pose<f64>)>,
    /// It gives up when this is spent.
    pub budget: Budget,
    /// The equations, then the rows that only add cost. Their columns are the block's, in the bases.
    pub rows: SparseRows<f64>,
    pub residuals: Vec<f64>,
    /// Of each further row, and the part of that which grows with the damping.
    stiffnesses: Vec<[f64; 2]>,
    outer_ends: Vec<OuterEnd>,
    /// By relation, if any have been noted: how stiffly each resists turning, against the weight of a point.
    tensions: Vec<f64>,
    divisors: Vec<f64>,
    bases: Vec<Basis>,
    costs: Vec<[f64; 4]>,
    /// By node: its place in the block in hand, if it is there, and its ends if it is an arc.
    places: Vec<u32>,
    ends: Vec<Option<[Node; 2]>>,
    /// The error that rounding leaves in this block.
    noise: f64,
    factors: Vec<Ldl<f64>>,
    shapes: FxHashMap<Structure, usize>,
    factor: usize,
    tape: Option<Box<Tape<f64>>>,
    /// For the next correction's steps. Small blocks would spend much of their time on allocating it.
    room: Step,
}

impl Newton {
    pub fn new(part: &Part, weights: Vec<Weight>) -> Self {
        let mut ends = vec![None; part.drawn.len()];
        for [arc, from, to] in if weights.is_empty() { Vec::new() } else { part.arcs() } {
            ends[arc] = (weights[arc] == Weight::Follower).then_some([from, to]);
        }
        Self {
            relations: part.system.relations.clone(),
            offsets: Vec::new(),
            weights,
            frozen: Vec::new(),
            budget: part.budget.clone().unwrap_or_default(),
            rows: SparseRows::new(Vec::new()),
            residuals: Vec::new(),
            stiffnesses: Vec::new(),
            outer_ends: Vec::new(),
            tensions: Vec::new(),
            divisors: Vec::new(),
            bases: Vec::new(),
            costs: Vec::new(),
            places: vec![0; part.drawn.len()],
            ends,
            noise: 0.0,
            factors: Vec::new(),
            shapes: FxHashMap::default(),
            factor: 0,
            tape: None,
            room: Step::new(),
        }
    }

    /// Every object and relation, so that a step is indexed by node.
    pub fn whole(&self) -> Block {
        Block { is_loose: true, ..Block::new((0..self.places.len()).map(Node::at), 0..self.relations.len()) }
    }

    pub fn of<'a>(&'a self, block: &'a Block) -> impl Iterator<Item = &'a Relation> + Clone {
        block.relations.iter().map(|&index| &self.relations[index as usize])
    }

    /// Of the rows in hand.
    pub fn factorise(&mut self, damping: f64) -> &Ldl<f64> {
        let Self { rows, residuals, stiffnesses, costs, .. } = self;
        let stiffness = |further: usize| stiffnesses[further][0] + damping * stiffnesses[further][1];
        let weight = |row: usize| row.checked_sub(residuals.len()).map_or(1.0, stiffness);
        self.factors[self.factor].factor(rows, weight, |place, freedom| damping * costs[place][freedom]);
        self.budget.spend(residuals.len(), self.factors[self.factor].multiplications());
        self.ldl()
    }

    /// Whether the rows in hand have no springs and no tensions.
    pub fn has_only_equations(&self) -> bool {
        self.stiffnesses.is_empty()
    }

    /// Sets the stiffness of every spring and tension to zero.
    pub fn slacken(&mut self) {
        self.stiffnesses.fill([0.0; 2]);
    }

    pub fn ldl(&self) -> &Ldl<f64> {
        &self.factors[self.factor]
    }

    /// The freedoms that the block's relations leave it.
    pub fn nullity(&mut self, part: &Part, block: &Block, poses: &[Pose<f64>]) -> usize {
        self.linearise(part, block, poses);
        self.rows.columns() - self.factors[self.factor].rank_above(&self.rows, 10.0 * ROUNDING)
    }

    /// Solves for a force in the bases, and gives the step in the charts.
    fn solved(&self, mut force: Step) -> Step {
        self.ldl().solve(&mut force, || 0.0);
        for (step, basis) in force.iter_mut().zip(&self.bases) {
            *step = basis.step_in_chart(*step);
        }
        force
    }

    /// The step by which the last factorisation answers a force.
    pub fn response(&self, force: &[[f64; 4]]) -> Step {
        self.solved(force.iter().zip(&self.bases).map(|(&force, basis)| basis.slopes(force)).collect())
    }

    fn in_bases(&self, step: &Step) -> Step {
        step.iter().zip(&self.bases).map(|(&step, basis)| basis.step_from_chart(step)).collect()
    }

    /// What a step adds to each residual, to first order.
    pub fn changes(&self, step: &Step) -> Vec<f64> {
        let own = self.in_bases(step);
        (0..self.residuals.len()).map(|row| self.rows.row_times(row, &own)).collect()
    }

    /// The part of `wish` that changes no residual, given the `changes` that all of it makes.
    pub fn allowed(&self, mut wish: Step, changes: Vec<f64>) -> Step {
        add_scaled(&mut wish, &self.solved(self.rows.combine(changes)), -1.0);
        wish
    }

    /// The motion that does most to undo how the objects have `moved`, and changes no residual. A spring's other end may
    /// be outside the block, and then the spring takes the block along.
    pub fn undoing(&self, block: &Block, moved: impl Fn(Node) -> [f64; 4]) -> Step {
        let mut back = scaled(block.nodes.iter().copied().map(&moved).collect(), -1.0);
        let own = self.in_bases(&back);
        let equations = self.residuals.len();
        let springs = equations..equations + block.springs.len();
        // Tension only stiffens the motion. If it drove it too, each tension would raise the next.
        let strain = |row: usize| if springs.contains(&row) { 0.0 } else { self.rows.row_times(row, &own) };
        let mut strains = Vec::from_iter((0..self.rows.count()).map(strain));
        for &OuterEnd { row, node, slopes } in &self.outer_ends {
            strains[row] += f64::dot(&slopes, &moved(node));
        }
        for (strain, [_, stiffness]) in strains[equations..].iter_mut().zip(&self.stiffnesses) {
            *strain *= LOOSE_DAMPING * stiffness;
        }
        add_scaled(&mut back, &self.solved(self.rows.combine(strains)), -1.0);
        back
    }

    /// A random change of each of the block's residuals, which is the same in any order of the file.
    pub fn random_changes(&self, part: &Part, block: &Block) -> SmallVec<[f64; 4]> {
        let changes = self.of(block).flat_map(|relation| {
            let seed = relation.operands().iter().map(|&node| part.system.seed(node)).fold(0, u64::wrapping_add);
            let mut rng = seeded(seed);
            (0..relation.equations(&part.system)).map(move |_| f64::random(&mut rng))
        });
        changes.collect()
    }

    /// How the block answers those. The answer is ruled by its weakest mode, and turns round when the block passes a
    /// singular position.
    pub fn probe(&self, block: &Block, changes: &[f64]) -> Step {
        let mut force = self.rows.combine(changes.iter().copied());
        // A second solve sharpens it. In a loose block that would only magnify the rounding.
        if !block.is_loose {
            self.ldl().solve(&mut force, || 0.0);
        }
        self.solved(force)
    }
}
