//! The object-constraint network with a flow that is kept: a pebble game. Each object has a pebble for each degree
//! of freedom, and each equation that is placed takes one from one of its objects.
//!
//! This is the one kernel behind s_rig2, the planner's counts, and Laman's theorem for bars in the plane.

use super::{Node, System};
use crate::numeric::empty_lists;
use smallvec::SmallVec;

pub type Nodes = SmallVec<[Node; 4]>;

/// In the order in which they were declared.
pub type Equation = u32;

#[derive(Clone)]
pub struct Network {
    pub free: Vec<u8>,
    /// The equations that each object pays for.
    pub paid: Vec<SmallVec<[Equation; 6]>>,
    equations: Vec<Nodes>,
    trail: Vec<Visit>,
    search: u32,
    reached: Vec<Node>,
}

/// The search that last reached an object, and the object and equation that it came through.
#[derive(Clone, Copy, Default)]
struct Visit {
    search: u32,
    from: Node,
    through: Equation,
}

impl Network {
    pub fn new(system: &System) -> Self {
        Self::with_pebbles(system.kinds().map(|kind| kind.dof(system.dimension) as u8).collect())
    }

    pub fn with_pebbles(free: Vec<u8>) -> Self {
        let (paid, trail) = (empty_lists(free.len()), vec![Visit::default(); free.len()]);
        Self { free, paid, equations: Vec::new(), trail, search: 0, reached: Vec::new() }
    }

    pub fn add_object(&mut self, pebbles: usize) -> Node {
        self.free.push(pebbles as u8);
        self.paid.push(SmallVec::new());
        self.trail.push(Visit::default());
        Node::at(self.free.len() - 1)
    }

    /// An equation that is not placed yet. No node may be given twice.
    pub fn declare(&mut self, nodes: &[Node]) -> Equation {
        self.equations.push(nodes.iter().copied().collect());
        self.equations.len() as Equation - 1
    }

    pub fn nodes(&self, equation: Equation) -> &[Node] {
        &self.equations[equation as usize]
    }

    /// Says whether `payer` had a pebble for it.
    pub fn place_on(&mut self, equation: Equation, payer: Node) -> bool {
        let has_pebble = self.free[payer] > 0;
        if has_pebble {
            self.free[payer] -= 1;
            self.paid[payer].push(equation);
        }
        has_pebble
    }

    /// Says whether a pebble was found for it.
    pub fn place(&mut self, equation: Equation) -> bool {
        let nodes = self.equations[equation as usize].clone();
        self.distribute(&nodes, 1);
        // Among equals the newest object pays, which leaves the older ones' pebbles where searches find them soon.
        nodes.iter().max_by_key(|&node| self.free[node]).is_some_and(|&payer| self.place_on(equation, payer))
    }

    pub fn add(&mut self, nodes: &[Node]) -> bool {
        let equation = self.declare(nodes);
        self.place(equation)
    }

    /// Gives its pebble back, if it has one.
    pub fn withdraw(&mut self, equation: Equation) {
        if let Some(payer) = self.nodes(equation).iter().copied().find(|node| self.paid[node].contains(&equation)) {
            self.paid[payer].retain(|paid| *paid != equation);
            self.free[payer] += 1;
        }
    }

    /// Undoes [`Self::add`].
    pub fn remove_last(&mut self) {
        self.withdraw(self.equations.len() as Equation - 1);
        self.equations.pop();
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

    /// By the last search, sorted.
    pub fn reached(&self) -> Vec<Node> {
        let mut reached = self.reached.clone();
        reached.sort_unstable();
        reached
    }

    /// The nearest other object with a free pebble that a path leads to from `objects`.
    pub fn find_pebble(&mut self, objects: &[Node]) -> Option<Node> {
        self.find(objects, |_| false, |_| false)
    }

    /// The same, or an object that `is_goal` takes if that is nearer. No path enters one that `is_barred` takes.
    pub fn find(
        &mut self,
        objects: &[Node],
        is_goal: impl Fn(Node) -> bool,
        is_barred: impl Fn(Node) -> bool,
    ) -> Option<Node> {
        let Self { free, paid, equations, trail, search, reached } = self;
        *search += 1;
        reached.clear();
        reached.extend(objects);
        for &from in objects {
            trail[from] = Visit { search: *search, from, through: 0 };
        }
        let mut next = 0;
        while let Some(&from) = reached.get(next) {
            next += 1;
            for &through in &paid[from] {
                for &node in &equations[through as usize] {
                    if trail[node].search != *search && !is_barred(node) {
                        trail[node] = Visit { search: *search, from, through };
                        reached.push(node);
                        if free[node] > 0 || is_goal(node) {
                            return Some(node);
                        }
                    }
                }
            }
        }
        None
    }

    /// Among bars in the plane, after a search from the two `ends` has failed: rebuilds the rigid set that it reached
    /// from bars to those ends, so that later paths through it are short. Gives `each` bar that was moved.
    pub fn condense(&mut self, ends: [Node; 2], mut each: impl FnMut(Equation)) {
        for &node in &self.reached {
            for (&equation, end) in self.paid[node].iter().zip(ends.into_iter().filter(|&end| end != node)) {
                self.equations[equation as usize].copy_from_slice(&[node, end]);
                each(equation);
            }
        }
    }

    /// The path of the last search, back to its start.
    pub fn path_from(&self, holder: Node) -> impl Iterator<Item = Node> {
        std::iter::successors(Some(holder), |&node| Some(self.trail[node].from).filter(|&from| from != node))
    }

    /// Brings the pebble that the last search found to its start, which reverses the path.
    pub fn augment(&mut self, mut payer: Node) {
        self.free[payer] -= 1;
        while let Visit { from, through, .. } = self.trail[payer]
            && from != payer
        {
            self.paid[from].retain(|paid| *paid != through);
            self.paid[payer].push(through);
            payer = from;
        }
        self.free[payer] += 1;
    }
}
