//! Merges as counting proposes them: the flow of s_rig2, on the graph in which each body is one vertex.
//!
//! An object of several bodies is a vertex too, and coincides with its copy in each. Vertices join breadth first, and
//! their equations one at a time. So a set that has just become rigid holds the newest equation, and the smallest such
//! set has no other inside it.

use super::ClusterId;
use super::planner::{Planner, sorted};
use crate::engine::equations::Node;
use crate::engine::equations::{Network, Nodes};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::collections::VecDeque;

/// A set is sought through at most this many objects that add no displacement, as parallel lines do not.
const LONGEST_WALK: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Vertex {
    Body(ClusterId),
    Object(Node),
}

/// A relation outside every body, or the coincidence of a shared object with its copy.
#[derive(Clone)]
struct Edge {
    vertices: SmallVec<[Vertex; 2]>,
    objects: Nodes,
    equations: usize,
}

/// A set that is rigid by the count.
pub struct Proposal {
    /// Sorted.
    pub bodies: Vec<ClusterId>,
    /// Those that its edges hold, in the bodies or not. Sorted.
    pub objects: Vec<Node>,
    /// False if a search gave up on the way, so that a smaller set may have been passed over.
    pub is_minimal: bool,
}

/// Gives one proposal after another. Each that is passed over is taken for wrong, and its last equation for redundant.
pub struct Count {
    network: Network,
    /// By their nodes in the network.
    vertices: Vec<Vertex>,
    nodes: FxHashMap<Vertex, Node>,
    neighbours: Vec<Nodes>,
    waiting: VecDeque<Vertex>,
    /// The edges between the vertices so far. Those from `next_edge` on have equations that are yet to be counted.
    edges: Vec<Edge>,
    next_edge: usize,
    gave_up: bool,
}

impl Planner<'_> {
    fn vertex_of(&self, node: Node) -> Vertex {
        match *self.bodies_of(node) {
            [body] => Vertex::Body(body),
            _ => Vertex::Object(node),
        }
    }

    /// A body has determined the radius of its circles, so only their centres are left to coincide.
    fn weight(&self, vertex: Vertex) -> usize {
        match vertex {
            Vertex::Body(_) => self.system.dimension.displacements(),
            Vertex::Object(node) if self.bodies_of(node).is_empty() => self.system.dof(node),
            Vertex::Object(node) => self.witness.dor(&[node]),
        }
    }

    fn edges_at(&self, vertex: Vertex) -> Vec<Edge> {
        let coincidence = |body, node| Edge {
            vertices: [Vertex::Body(body), Vertex::Object(node)].into(),
            objects: Nodes::from_slice(&[node]),
            equations: self.weight(Vertex::Object(node)),
        };
        let (own, mut edges): (Vec<Node>, Vec<Edge>) = match vertex {
            Vertex::Object(node) => {
                (vec![node], self.bodies_of(node).iter().map(|&body| coincidence(body, node)).collect())
            }
            Vertex::Body(body) => {
                let interface = self.bodies[&body].interface.iter().copied();
                let (own, shared): (Vec<Node>, Vec<Node>) = interface.partition(|&node| self.vertex_of(node) == vertex);
                (own, shared.into_iter().map(|node| coincidence(body, node)).collect())
            }
        };
        for &node in &own {
            for relation in self.relations_of(node).filter(|relation| !self.is_in_body(relation.operands())) {
                let objects = relation.nodes();
                // A relation on several of a body's objects is listed at the first.
                if objects.iter().find(|&&other| self.vertex_of(other) == vertex) == Some(&node) {
                    let vertices = objects.iter().map(|&other| self.vertex_of(other)).collect();
                    edges.push(Edge { vertices, objects, equations: relation.equations(self.system) });
                }
            }
        }
        edges
    }
}

impl Count {
    /// It starts at the newest body, around which something new is likeliest.
    pub fn new(planner: &Planner) -> Self {
        let newest = planner.bodies.keys().next_back().map(|&body| Vertex::Body(body));
        let first = planner.relations.first().map(|relation| planner.vertex_of(relation.operands()[0]));
        Self {
            network: Network::with_pebbles(Vec::new()),
            vertices: Vec::new(),
            nodes: FxHashMap::default(),
            neighbours: Vec::new(),
            waiting: newest.or(first).into_iter().collect(),
            edges: Vec::new(),
            next_edge: 0,
            gave_up: false,
        }
    }

    pub fn propose(&mut self, planner: &Planner) -> Option<Proposal> {
        while !planner.watch.has_stopped() {
            let Some(edge) = self.edges.get_mut(self.next_edge) else {
                let vertex = self.waiting.pop_front()?;
                self.admit(planner, vertex);
                continue;
            };
            if edge.equations == 0 {
                self.next_edge += 1;
                continue;
            }
            edge.equations -= 1;
            let mut ends: Nodes = edge.vertices.iter().map(|vertex| self.nodes[vertex]).collect();
            ends.sort_unstable();
            ends.dedup();
            if let Some(rigid) = self.count_equation(planner, &ends) {
                self.network.remove_last();
                return Some(self.proposal(&rigid));
            }
        }
        None
    }

    fn admit(&mut self, planner: &Planner, vertex: Vertex) {
        if self.nodes.contains_key(&vertex) {
            return;
        }
        self.nodes.insert(vertex, self.network.add_object(planner.weight(vertex)));
        self.vertices.push(vertex);
        self.neighbours.push(Nodes::new());
        for edge in planner.edges_at(vertex) {
            let missing = edge.vertices.iter().filter(|other| !self.nodes.contains_key(other));
            let waited = self.waiting.len();
            self.waiting.extend(missing);
            if self.waiting.len() == waited {
                self.edges.push(edge);
            }
        }
    }

    /// Gives the set that the equation makes rigid, if it makes one. An equation within a rigid set is left out.
    fn count_equation(&mut self, planner: &Planner, ends: &[Node]) -> Option<Vec<Node>> {
        if !self.network.distribute(ends, self.dor(planner, ends) + 1) {
            return None;
        }
        self.network.add(ends);
        for &end in ends {
            let others = ends.iter().copied().filter(|&other| other != end);
            self.neighbours[end].extend(others);
        }
        self.smallest_around(planner, ends)
    }

    /// `None` if there is a body among them.
    fn as_objects(&self, nodes: &[Node]) -> Option<Nodes> {
        let object = |node| if let Vertex::Object(object) = self.vertices[node] { Some(object) } else { None };
        nodes.iter().map(object).collect()
    }

    fn dor(&self, planner: &Planner, nodes: &[Node]) -> usize {
        let whole = planner.system.dimension.displacements();
        self.as_objects(nodes).map_or(whole, |objects| planner.witness.dor(&objects))
    }

    /// Whether the set is more than a pair, a cluster that is known, or a body with some of its own objects.
    fn is_new(&self, planner: &Planner, nodes: &[Node]) -> bool {
        if let Some(objects) = self.as_objects(nodes) {
            return objects.len() > 2 && !planner.is_known(&objects);
        }
        let body_at = |node| if let Vertex::Body(body) = self.vertices[node] { Some(body) } else { None };
        let body = nodes.iter().find_map(body_at);
        nodes.iter().any(|node| match self.vertices[node] {
            Vertex::Body(other) => Some(other) != body,
            Vertex::Object(object) => !body.is_some_and(|body| planner.bodies_of(object).contains(&body)),
        })
    }

    /// The smallest set that holds `seed`, and whose dof is no more than `dor`, if that set is new.
    fn closure(&mut self, planner: &Planner, seed: &[Node], dor: usize) -> Option<Vec<Node>> {
        let reached = (!self.network.distribute(seed, dor + 1)).then(|| self.network.reached());
        reached.filter(|set| self.is_new(planner, set))
    }

    /// The smallest new rigid set that holds `seed`. If the seed's own closure is none, such a set also holds a
    /// neighbour of one of its objects, perhaps by way of others that add no displacement.
    fn smallest_around(&mut self, planner: &Planner, seed: &[Node]) -> Option<Vec<Node>> {
        let whole = planner.system.dimension.displacements();
        if self.network.distribute(seed, whole + 1) {
            return None;
        }
        let dor = self.dor(planner, seed);
        let mut smallest = self.closure(planner, seed, dor);
        let mut seen: FxHashSet<Node> = seed.iter().copied().collect();
        let mut waiting = if smallest.is_none() { seed.to_vec() } else { Vec::new() };
        let mut walked = 0;
        while let Some(from) = waiting.pop() {
            if matches!(self.vertices[from], Vertex::Body(_)) {
                continue;
            }
            if walked == LONGEST_WALK {
                self.gave_up = true;
                break;
            }
            walked += 1;
            for next in self.neighbours[from].clone().into_iter().filter(|&next| seen.insert(next)) {
                let larger: Nodes = seed.iter().copied().chain([next]).collect();
                if self.network.distribute(&larger, whole + 1) {
                    continue;
                }
                let found = if self.dor(planner, &larger) > dor {
                    self.smallest_around(planner, &larger)
                } else {
                    let found = self.closure(planner, &larger, dor);
                    waiting.extend(found.is_none().then_some(next));
                    found
                };
                smallest = smallest.into_iter().chain(found).min_by_key(Vec::len);
            }
        }
        smallest
    }

    /// `rigid` is sorted.
    fn proposal(&self, rigid: &[Node]) -> Proposal {
        let is_inside = |vertex: &Vertex| rigid.binary_search(&self.nodes[vertex]).is_ok();
        let edges = self.edges[..=self.next_edge].iter().filter(|edge| edge.vertices.iter().all(is_inside));
        let objects = sorted(edges.flat_map(|edge| &edge.objects).copied());
        let body_at = |node| if let Vertex::Body(body) = self.vertices[node] { Some(body) } else { None };
        let mut bodies: Vec<ClusterId> = rigid.iter().filter_map(body_at).collect();
        bodies.sort_unstable();
        Proposal { bodies, objects, is_minimal: !self.gave_up }
    }
}
