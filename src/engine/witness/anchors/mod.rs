//! Maximal rigid subsystems by anchors, after Michelucci, Schreck, Thierry, Fünfzig and Génevaux, step by step.
//!
//! Some coordinates that stop every displacement are made parameters of the reduced Jacobian. Whatever then depends on
//! those alone is rigid with them. The paper stops when every column is tagged; this goes on until every constraint is,
//! since the last bar of a loop has no column of its own.

mod chain;
mod matrix;
mod tableau;
#[cfg(test)]
mod tests;

use crate::engine::equations::{Node, System, by_constraint, is_within, nodes_of};
use crate::model::geometry::Pose;
use crate::model::sketch::ObjectId;
use crate::numeric::Watch;
use matrix::Matrix;
use rustc_hash::FxHashSet;
use tableau::Tableau;

/// How the matrix is brought to each new anchor.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Variant {
    /// Algorithm 1: a whole elimination each time.
    #[default]
    Afresh,
    /// Algorithm 2: only the columns that change are switched.
    Switching,
    /// Nothing is switched along an open chain. Elsewhere it is algorithm 2.
    OpenChain,
}

/// What one anchor took.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Work {
    Eliminated { pivots: usize },
    Switched { pivots: usize },
    ReadOff { joint: ObjectId },
}

pub struct Anchoring {
    /// The objects that the anchor is on.
    pub seed: Vec<ObjectId>,
    /// Its columns.
    pub reference: Vec<usize>,
    pub work: Work,
    /// Each parameter's column, and how fast every column moves with it.
    pub slopes: Vec<(usize, Vec<f64>)>,
    /// The rigid set that results.
    pub objects: Vec<ObjectId>,
}

pub struct Anchors {
    /// The object of each column.
    pub columns: Vec<ObjectId>,
    pub steps: Vec<Anchoring>,
}

struct Search<'a> {
    matrix: Matrix<'a>,
    variant: Variant,
    /// Every column, breadth first through the constraints.
    order: Vec<usize>,
    /// As the last anchor left it.
    tableau: Option<Tableau>,
    /// For trying which objects can complete an anchor.
    scratch: Option<Tableau>,
    /// The rigid sets without every displacement that have been built on.
    explored: FxHashSet<Vec<Node>>,
    found: Vec<Vec<Node>>,
    steps: Vec<Anchoring>,
}

impl Search<'_> {
    fn is_tagged(&self, objects: &[Node]) -> bool {
        self.found.iter().any(|set| is_within(objects, set))
    }

    /// Brings the matrix to an anchor on the seed, and gives the anchor's columns and what they fix.
    fn bring_to(&mut self, seed: &[Node]) -> (Vec<usize>, Work, Vec<Node>) {
        let reference = self.matrix.reference(seed);
        let may_read_off = self.variant == Variant::OpenChain && self.is_tagged(&seed[..1]);
        let (tableau, work) = match self.tableau.as_mut().filter(|_| self.variant != Variant::Afresh) {
            Some(tableau) => {
                if let Some(link) = may_read_off.then(|| chain::read_off(&self.matrix, tableau, seed)).flatten() {
                    let reference = self.matrix.columns_of(&seed[..1]).chain(link.turns).collect();
                    return (reference, Work::ReadOff { joint: self.matrix.system.id(seed[0]) }, link.objects);
                }
                let pivots = tableau.switch_to(&reference);
                (&*tableau, Work::Switched { pivots })
            }
            None => {
                let others = self.order.iter().filter(|column| !reference.contains(column));
                let order: Vec<usize> = reference.iter().chain(others).copied().collect();
                let tableau = self.tableau.insert(Tableau::reduced(&self.matrix.rows, &order));
                (&*tableau, Work::Eliminated { pivots: tableau.rank() })
            }
        };
        let fixed = self.matrix.fixed_by(tableau, &reference);
        (reference, work, fixed)
    }

    /// Tags what an anchor on the seed fixes, unless the seed is not rigid itself, as that of an equal length is not.
    fn anchor(&mut self, seed: &[Node]) {
        let (reference, work, objects) = self.bring_to(seed);
        let Some(tableau) = self.tableau.as_ref().filter(|_| is_within(seed, &objects)) else { return };
        let columns = 0..self.order.len();
        let slopes_in = |parameter| columns.clone().map(|column| tableau.slope(column, parameter).narrow()).collect();
        let slopes = tableau.parameters().map(|parameter| (parameter, slopes_in(parameter))).collect();
        let system = self.matrix.system;
        self.steps.push(Anchoring { seed: system.ids(seed), reference, work, slopes, objects: system.ids(&objects) });
        self.found.push(objects);
    }

    /// What is rigid with the seed, if that is rigid.
    fn closure(&mut self, seed: &[Node]) -> Option<Vec<Node>> {
        let scratch = self.scratch.get_or_insert_with(|| Tableau::reduced(&self.matrix.rows, &self.order));
        let reference = self.matrix.reference(seed);
        scratch.switch_to(&reference);
        Some(self.matrix.fixed_by(scratch, &reference)).filter(|fixed| is_within(seed, fixed))
    }

    /// Finds every maximal set that holds the seed. A bar in space leaves its spin to a further object, and each
    /// object that is rigid with it may lead to another set.
    fn explore(&mut self, seed: &[Node]) {
        if self.matrix.is_full(seed) {
            if !self.is_tagged(seed) {
                self.anchor(seed);
            }
            return;
        }
        let Some(fixed) = self.closure(seed).filter(|fixed| self.explored.insert(fixed.clone())) else { return };
        let mut is_maximal = true;
        for other in self.matrix.nodes.clone().into_iter().filter(|node| !fixed.contains(node)) {
            let larger = [seed, &[other]].concat();
            if self.is_tagged(&larger) || self.closure(&larger).is_some() {
                is_maximal = false;
                self.explore(&larger);
            }
        }
        if is_maximal {
            self.anchor(seed);
        }
    }
}

/// One step for each cluster. Residues modulo a prime mean nothing to a reader, so this runs on a numeric witness.
pub fn anchors(system: &System, drawing: &[Pose<f64>], variant: Variant, watch: &Watch) -> Anchors {
    let matrix = Matrix::new(system, drawing, watch);
    let nodes = system.breadth_first(system.is_anchored().then(|| system.ground()).into_iter().chain(system.objects()));
    let place = |node: &Node| nodes.iter().position(|other| other == node);
    let mut seeds: Vec<_> = by_constraint(&system.relations).map(nodes_of).collect();
    for seed in &mut seeds {
        seed.sort_by_key(place);
    }
    seeds.sort_by_key(|seed| seed.iter().rev().map(place).collect::<Vec<_>>());
    let columns = matrix.nodes.iter().flat_map(|&node| vec![system.id(node); system.dof(node)]).collect();
    let mut search = Search {
        order: matrix.columns_of(&nodes).collect(),
        matrix,
        variant,
        tableau: None,
        scratch: None,
        explored: FxHashSet::default(),
        found: Vec::new(),
        steps: Vec::new(),
    };
    for seed in seeds.iter().take_while(|_| !watch.has_stopped()) {
        search.explore(seed);
    }
    Anchors { columns, steps: search.steps }
}
