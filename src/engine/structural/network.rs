//! The object-constraint network with a flow that is kept: a pebble game. Each object has a pebble for each degree
//! of freedom, and each equation takes one from one of its objects.

use crate::engine::equations::{Node, System};
use smallvec::SmallVec;

pub type Nodes = SmallVec<[Node; 4]>;

#[derive(Clone)]
pub struct Network {
    pub free: Vec<u8>,
    /// The equations that each object pays for.
    pub paid: Vec<SmallVec<[u32; 6]>>,
    equations: Vec<Nodes>,
    /// The search that last reached each object, and the object and equation it came through.
    trail: Vec<(u32, Node, u32)>,
    search: u32,
    reached: Vec<Node>,
    /// The objects that all the searches so far have reached.
    pub work: usize,
}

impl Network {
    pub fn new(system: &System) -> Self {
        Self::with_pebbles(system.kinds().map(|kind| kind.dof(system.dimension) as u8).collect())
    }

    pub fn with_pebbles(free: Vec<u8>) -> Self {
        let count = free.len();
        Self {
            free,
            paid: vec![SmallVec::new(); count],
            equations: Vec::new(),
            trail: vec![Default::default(); count],
            search: 0,
            reached: Vec::new(),
            work: 0,
        }
    }

    pub fn add_object(&mut self, pebbles: usize) -> Node {
        self.free.push(pebbles as u8);
        self.paid.push(SmallVec::new());
        self.trail.push(Default::default());
        Node::at(self.free.len() - 1)
    }

    /// Takes the newest equation away, and gives its pebble back.
    pub fn withdraw_last(&mut self) {
        let nodes = self.equations.pop().unwrap_or_default();
        let equation = self.equations.len() as u32;
        if let Some(payer) = nodes.iter().find(|&node| self.paid[node].contains(&equation)) {
            self.paid[payer].retain(|paid| *paid != equation);
            self.free[payer] += 1;
        }
    }

    /// Adds an equation, and says whether a pebble was found for it.
    pub fn add(&mut self, nodes: &[Node]) -> bool {
        let equation = self.equations.len() as u32;
        self.equations.push(nodes.into());
        // Among equals the newest object pays, which leaves the older ones' pebbles where searches find them soon.
        let payer = self.distribute(nodes, 1).then(|| nodes.iter().max_by_key(|&id| self.free[id])).flatten();
        if let Some(payer) = payer {
            self.free[payer] -= 1;
            self.paid[payer].push(equation);
        }
        payer.is_some()
    }

    /// Distribute: can a fictive constraint of `overload` equations on `objects` be paid for? If not, then
    /// [`Self::reached`] is the smallest superset with the least dof, and that dof is below `overload`.
    pub fn distribute(&mut self, objects: &[Node], overload: usize) -> bool {
        (self.gathered(objects)..overload)
            .all(|_| self.find_pebble(objects).map(|holder| self.augment(holder)).is_some())
    }

    pub fn gathered(&self, objects: &[Node]) -> usize {
        objects.iter().map(|id| self.free[id] as usize).sum()
    }

    pub fn reached(&self) -> Vec<Node> {
        let mut reached = self.reached.clone();
        reached.sort_unstable();
        reached
    }

    /// The nearest object with a free pebble that a path leads to from `objects`.
    pub fn find_pebble(&mut self, objects: &[Node]) -> Option<Node> {
        self.work += self.reached.len();
        self.search += 1;
        self.reached.clear();
        self.reached.extend(objects);
        for &id in objects {
            self.trail[id] = (self.search, id, 0);
        }
        let mut next = 0;
        while let Some(&from) = self.reached.get(next) {
            next += 1;
            for slot in 0..self.paid[from].len() {
                let equation = self.paid[from][slot];
                for &id in &self.equations[equation as usize] {
                    if self.trail[id].0 != self.search {
                        self.trail[id] = (self.search, from, equation);
                        self.reached.push(id);
                        if self.free[id] > 0 {
                            return Some(id);
                        }
                    }
                }
            }
        }
        None
    }

    /// The path of the last search, from its start.
    pub fn path_to(&self, holder: Node) -> Vec<Node> {
        let back = |&node: &Node| Some(self.trail[node].1).filter(|&from| from != node);
        let mut path: Vec<Node> = std::iter::successors(Some(holder), back).collect();
        path.reverse();
        path
    }

    /// Brings the pebble that the last search found to its start, which reverses the path.
    pub fn augment(&mut self, mut payer: Node) {
        self.free[payer] -= 1;
        while let (_, from, equation) = self.trail[payer]
            && from != payer
        {
            self.paid[from].retain(|paid| *paid != equation);
            self.paid[payer].push(equation);
            payer = from;
        }
        self.free[payer] += 1;
    }
}
