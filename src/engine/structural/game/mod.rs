//! The pebble game as it is taught, move by move and to the end.
//!
//! An equation is accepted if one more pebble than its objects' dor can be gathered on them: four, for a bar in the
//! plane. Where they lack some displacement, as a bar in space does, the same must hold with any object that adds one.
//! That makes it the flow of s_rig2, but it goes on after an equation is rejected.

#[cfg(test)]
mod tests;
mod tight;

use crate::engine::equations::Network;
use crate::engine::equations::{Node, Relation, System};
use crate::engine::witness::Witness;
use crate::model::sketch::{ConstraintId, ObjectId};
use crate::numeric::Watch;

/// An equation that is being tried.
#[derive(Clone, Debug)]
pub struct Trial {
    pub constraint: ConstraintId,
    /// Where pebbles are gathered.
    pub objects: Vec<ObjectId>,
    pub needed: usize,
    pub gathered: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Move {
    Start,
    Try,
    /// There are enough on the equation's own objects, but a further one is to be tried with them.
    Widen,
    /// The path leads along the arrows to a free pebble.
    Find {
        path: Vec<ObjectId>,
        reached: Vec<ObjectId>,
    },
    Reverse {
        path: Vec<ObjectId>,
    },
    /// `component` is the largest that the equation has formed, if any.
    Accept {
        payer: ObjectId,
        component: Vec<ObjectId>,
    },
    Reject {
        reached: Vec<ObjectId>,
    },
    End,
}

/// An accepted equation, directed away from the object whose pebble covers it.
#[derive(Clone, Debug, PartialEq)]
pub struct Arrow {
    pub constraint: ConstraintId,
    pub tail: ObjectId,
    pub heads: Vec<ObjectId>,
}

/// The table after a move.
#[derive(Clone, Debug)]
pub struct Board {
    pub last_move: Move,
    pub trial: Option<Trial>,
    /// The free ones of each object.
    pub pebbles: Vec<(ObjectId, u8)>,
    pub arrows: Vec<Arrow>,
    /// Once for each equation.
    pub rejected: Vec<ConstraintId>,
    /// The maximal sets that are rigid by the count, in the order in which they began.
    pub components: Vec<Vec<ObjectId>>,
}

pub struct Game {
    pub boards: Vec<Board>,
    pub dense_error: Option<DenseError>,
}

/// Where Hoffmann's Dense first rejects an equation that s_rig2 accepts.
pub struct DenseError {
    pub board: usize,
    /// The set that it calls over-rigid.
    pub objects: Vec<ObjectId>,
    pub dor: usize,
}

struct Player<'a> {
    witness: &'a Witness,
    system: &'a System,
    network: Network,
    /// The relation of each equation in the network.
    accepted: Vec<Relation>,
    rejected: Vec<ConstraintId>,
    components: Vec<Vec<Node>>,
    trial: Option<(ConstraintId, Vec<Node>)>,
    game: Game,
}

impl Player<'_> {
    fn record(&mut self, last_move: Move) {
        let system = self.system;
        let nodes = system.nodes();
        let arrow = |tail: Node, equation: u32| {
            let relation = self.accepted[equation as usize];
            let heads: Vec<Node> = relation.nodes().into_iter().filter(|&node| node != tail).collect();
            Arrow { constraint: relation.constraint, tail: system.id(tail), heads: system.ids(&heads) }
        };
        let paid = nodes.iter().flat_map(|&tail| self.network.paid[tail].iter().map(move |&equation| (tail, equation)));
        let trial = |(constraint, objects): &(ConstraintId, Vec<Node>)| Trial {
            constraint: *constraint,
            objects: system.ids(objects),
            needed: self.witness.dor(objects) + 1,
            gathered: self.network.gathered(objects),
        };
        self.game.boards.push(Board {
            last_move,
            trial: self.trial.as_ref().map(trial),
            pebbles: nodes.iter().map(|&node| (system.id(node), self.network.free[node])).collect(),
            arrows: paid.map(|(tail, equation)| arrow(tail, equation)).collect(),
            rejected: self.rejected.clone(),
            components: self.components.iter().map(|set| system.ids(set)).collect(),
        });
    }

    /// Says whether enough pebbles were gathered. If not, the equation is rejected.
    fn gather(&mut self, constraint: ConstraintId, objects: &[Node], opening: Move) -> bool {
        self.trial = Some((constraint, objects.to_vec()));
        self.record(opening);
        for _ in self.network.gathered(objects)..=self.witness.dor(objects) {
            let found = self.network.find_pebble(objects);
            let reached = self.system.ids(&self.network.reached());
            let Some(holder) = found else {
                self.rejected.push(constraint);
                self.record(Move::Reject { reached });
                return false;
            };
            let mut path: Vec<ObjectId> = self.network.path_from(holder).map(|node| self.system.id(node)).collect();
            path.reverse();
            self.record(Move::Find { path: path.clone(), reached });
            self.network.augment(holder);
            self.record(Move::Reverse { path });
        }
        true
    }

    fn play(&mut self, relation: &Relation) {
        let ends = relation.nodes();
        if !self.gather(relation.constraint, &ends, Move::Try) {
            return;
        }
        let blocking = tight::seeds(self.witness, &mut self.network.clone(), &ends).into_iter().min_by_key(Vec::len);
        if blocking.is_some_and(|seed| !self.gather(relation.constraint, &seed, Move::Widen)) {
            return;
        }
        let before = self.network.free.clone();
        self.network.add(&ends);
        self.accepted.push(*relation);
        let payer = ends.iter().find(|&node| self.network.free[node] < before[node]).unwrap_or(&ends[0]);
        let formed = tight::components(self.witness, &mut self.network.clone(), &ends);
        let component = formed.iter().max_by_key(|set| set.len()).map_or(Vec::new(), |set| self.system.ids(set));
        for set in formed {
            tight::unite(&mut self.components, set);
        }
        self.try_dense(&ends);
        self.record(Move::Accept { payer: self.system.id(*payer), component });
    }

    fn try_dense(&mut self, ends: &[Node]) {
        let mut network = self.network.clone();
        if self.game.dense_error.is_none() && !network.distribute(ends, self.system.dimension.displacements()) {
            let reached = network.reached();
            let (objects, dor) = (self.system.ids(&reached), self.witness.dor(&reached));
            self.game.dense_error = Some(DenseError { board: self.game.boards.len(), objects, dor });
        }
    }
}

/// Plays the constraints in `first`, and then the others in file order.
pub fn play(witness: &Witness, first: &[ConstraintId], watch: &Watch) -> Game {
    let system = witness.system();
    let mut relations = system.relations.clone();
    relations.sort_by_key(|relation| first.iter().position(|&id| id == relation.constraint).unwrap_or(usize::MAX));
    let mut player = Player {
        witness,
        system,
        network: Network::new(system),
        accepted: Vec::new(),
        rejected: Vec::new(),
        components: Vec::new(),
        trial: None,
        game: Game { boards: Vec::new(), dense_error: None },
    };
    player.record(Move::Start);
    for relation in relations.iter().take_while(|_| !watch.has_stopped()) {
        for _ in 0..relation.equations(system) {
            player.play(relation);
        }
    }
    player.trial = None;
    player.record(Move::End);
    player.game
}
