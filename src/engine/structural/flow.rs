//! Over-S_Rigid, after Jermann, Neveu and Trombettoni, made incremental.
//!
//! The equations that are placed make no set over-rigid. So a set that the next one makes over-rigid holds that one's
//! objects, and only the dor-minimal sets around those need an overload. After an edit the flow goes on from the
//! equations that are still there.

use crate::engine::equations::{Equation, Network, Node, Nodes, System, is_within, most_bound_first};
use crate::engine::witness::Witness;
use crate::numeric::{Watch, empty_lists};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq)]
enum State {
    Waiting,
    Placed,
    /// Placed, but only because some set around it has less than the full dor. Another witness may give it more.
    PlacedByDor,
}

/// Its equations are the rows of the system's Jacobian.
pub struct Flow {
    system: Arc<System>,
    network: Network,
    states: Vec<State>,
    /// A minimal over-rigid subsystem, or nothing.
    pub over_rigid: Vec<Node>,
    /// How many equations were tried, and not taken over from an earlier flow.
    pub tried: usize,
}

/// The flow of a component before an edit.
pub struct Earlier<'a> {
    pub flow: &'a Flow,
    /// No set of its objects has a higher dor than it had.
    pub dors_hold: bool,
}

#[derive(Clone)]
struct Search<'a> {
    witness: &'a Witness,
    /// Whether some equations are independent on the columns of one object.
    are_independent_on: &'a dyn Fn(Node, &[Equation]) -> bool,
    equations_on: &'a [SmallVec<[Equation; 6]>],
    network: Network,
    states: Vec<State>,
}

/// The first equation of each relation, and then their number.
fn first_equations(system: &System) -> Vec<Equation> {
    let mut firsts = vec![0];
    for relation in &system.relations {
        firsts.push(firsts[firsts.len() - 1] + relation.equations(system) as Equation);
    }
    firsts
}

impl Flow {
    /// Places the equations of the witness's system, as far as the first that makes a set over-rigid.
    pub fn new(witness: &Witness, earlier: &[Earlier], watch: &Watch) -> Self {
        let system = witness.system();
        let firsts = first_equations(system);
        let equations_of = |relation: usize| firsts[relation]..firsts[relation + 1];
        let mut network = Network::new(system);
        let mut equations_on = empty_lists(system.size());
        for (index, relation) in system.relations.iter().enumerate() {
            let nodes = relation.nodes();
            for _ in equations_of(index) {
                let equation = network.declare(&nodes);
                nodes.iter().for_each(|node| equations_on[node].push(equation));
            }
        }
        let states = vec![State::Waiting; firsts[firsts.len() - 1] as usize];
        let are_independent_on = &*witness.local_independence();
        let mut search = Search { witness, are_independent_on, equations_on: &equations_on, network, states };
        for earlier in earlier {
            search.take_over(earlier, &firsts);
        }

        let mut tried = 0;
        let mut over_rigid = Vec::new();
        for equation in most_bound_first(system).into_iter().flat_map(|relation| equations_of(relation as usize)) {
            if search.is_placed(equation) || watch.has_stopped() {
                continue;
            }
            tried += 1;
            if let Err(found) = search.place(equation) {
                over_rigid = search.clone().minimal(found, watch);
                break;
            }
        }
        Self { system: system.clone(), network: search.network, states: search.states, over_rigid, tried }
    }
}

impl Search<'_> {
    fn is_placed(&self, equation: Equation) -> bool {
        self.states[equation as usize] != State::Waiting
    }

    fn placed_on(&self, node: Node) -> impl Iterator<Item = Equation> {
        self.equations_on[node].iter().copied().filter(|&equation| self.is_placed(equation))
    }

    fn withdraw(&mut self, equation: Equation) {
        self.network.withdraw(equation);
        self.states[equation as usize] = State::Waiting;
    }

    /// Places each equation that the earlier flow had, with the same pebble. Leaving equations out makes nothing
    /// over-rigid, and nor does putting components side by side.
    fn take_over(&mut self, &Earlier { flow, dors_hold }: &Earlier, firsts: &[Equation]) {
        let (old, new) = (&*flow.system, &**self.witness.system());
        let successor =
            |index| new.find_node(old.id(Node::at(index))).filter(|&node| new.kind(node) == old.kind(Node::at(index)));
        let successors: Vec<Option<Node>> = (0..old.size()).map(successor).collect();
        let mut equations = Vec::with_capacity(flow.states.len());
        let mut next = 0;
        for relation in &old.relations {
            let is_kept = relation.operands().iter().all(|node| successors[node].is_some());
            let wanted = relation.renumbered(|node| successors[node].unwrap_or(node)).without_value();
            next += new.relations[next..].partition_point(|other| other.constraint < relation.constraint);
            let own =
                new.relations[next..].iter().take_while(|other| is_kept && other.constraint == relation.constraint);
            let first =
                own.map(|other| other.without_value()).position(|other| other == wanted).map(|at| firsts[next + at]);
            equations.extend((0..relation.equations(old) as Equation).map(|row| first.map(|first| first + row)));
        }
        for (paid, payer) in flow.network.paid.iter().zip(successors) {
            for &was in paid {
                let state = flow.states[was as usize];
                if let (Some(equation), Some(payer)) = (equations[was as usize], payer)
                    && (dors_hold || state == State::Placed)
                    && self.network.place_on(equation, payer)
                {
                    self.states[equation as usize] = state;
                }
            }
        }
    }

    /// An object of the equation on which it is independent of the others there. Such an object brings a set at least
    /// as much dof as dor, so the set is over-rigid only if it was so without it.
    fn object_with_room(&self, equation: Equation) -> Option<Node> {
        self.network.nodes(equation).iter().copied().find(|&node| {
            let width = self.witness.system().width(node);
            let has_pebble = self.network.free[node] > 0;
            has_pebble && {
                let own: SmallVec<[Equation; 6]> = self.placed_on(node).take(width).chain([equation]).collect();
                own.len() <= width && (self.are_independent_on)(node, &own)
            }
        })
    }

    /// Places the equation, or gives the smallest set that it would make over-rigid.
    fn place(&mut self, equation: Equation) -> Result<(), Vec<Node>> {
        let room = self.object_with_room(equation);
        self.states[equation as usize] = State::Placed;
        if room.is_some_and(|payer| self.network.place_on(equation, payer)) {
            return Ok(());
        }
        self.network.place(equation);
        let nodes = Nodes::from_slice(self.network.nodes(equation));
        if self.network.distribute(&nodes, self.witness.system().dimension.displacements()) {
            return Ok(());
        }
        self.states[equation as usize] = State::PlacedByDor;
        self.smallest_around(&nodes).map_or(Ok(()), |found| {
            self.withdraw(equation);
            Err(found)
        })
    }

    /// The smallest over-rigid set that holds `objects`, which a set with less dof than a body does. One with a higher
    /// dor than theirs also holds an object that raises it, reached through objects that do not.
    fn smallest_around(&mut self, objects: &[Node]) -> Option<Vec<Node>> {
        let dor = self.witness.dor(objects);
        let body = self.witness.system().dimension.displacements();
        let mut smallest = (!self.network.distribute(objects, dor)).then(|| self.network.reached());
        let mut seen: FxHashSet<Node> = objects.iter().copied().collect();
        let mut waiting = if dor < body { objects.to_vec() } else { Vec::new() };
        while let Some(from) = waiting.pop() {
            let neighbours = self.placed_on(from).flat_map(|equation| self.network.nodes(equation));
            for node in neighbours.copied().filter(|&node| seen.insert(node)).collect::<Vec<_>>() {
                let larger: Nodes = objects.iter().copied().chain([node]).collect();
                if self.network.distribute(&larger, body) {
                    continue;
                }
                if self.witness.dor(&larger) == dor {
                    waiting.push(node);
                } else {
                    smallest = smallest.into_iter().chain(self.smallest_around(&larger)).min_by_key(Vec::len);
                }
            }
        }
        smallest
    }

    /// Withdraws every equation of the object, and gives them.
    fn take_away(&mut self, node: Node) -> Vec<Equation> {
        let placed: Vec<Equation> = self.placed_on(node).collect();
        placed.iter().for_each(|&equation| self.withdraw(equation));
        placed
    }

    /// An over-rigid subset of `found` that has no smaller one. `found` is what an equation has just failed with.
    ///
    /// Each object is left out in turn, and the equations that wait inside the set are tried without it.
    fn minimal(mut self, mut found: Vec<Node>, watch: &Watch) -> Vec<Node> {
        let is_inside = |search: &Self, equation, set: &[Node]| is_within(search.network.nodes(equation), set);
        let equations = 0..self.states.len() as Equation;
        let mut waiting: Vec<Equation> =
            equations.filter(|&equation| !self.is_placed(equation) && is_inside(&self, equation, &found)).collect();
        let mut outside: Vec<Node> = self.witness.system().nodes();
        let mut spares = found.clone();
        // With one equation waiting, every over-rigid subset holds that one, and `found` is the smallest that does.
        while waiting.len() > 1 {
            for node in outside.into_iter().filter(|node| found.binary_search(node).is_err()) {
                self.take_away(node);
            }
            let smaller = loop {
                let Some(spare) = spares.pop().filter(|_| !watch.has_stopped()) else { return found };
                waiting.extend(self.take_away(spare));
                let others: Vec<Equation> = waiting
                    .iter()
                    .copied()
                    .filter(|&equation| !self.network.nodes(equation).contains(&spare))
                    .collect();
                let failure = others.into_iter().find_map(|equation| self.place(equation).err());
                waiting.retain(|&equation| !self.is_placed(equation));
                if let Some(smaller) = failure {
                    break smaller;
                }
            };
            outside = std::mem::replace(&mut found, smaller);
            waiting.retain(|&equation| is_inside(&self, equation, &found));
            spares.retain(|node| found.binary_search(node).is_ok());
        }
        found
    }
}
