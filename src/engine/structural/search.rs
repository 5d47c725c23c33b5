//! Over-S_Rigid, made incremental. Equations join a kept flow one at a time, so a set that has just become
//! over-rigid holds the newest one's objects, and only the dor-minimal sets around those need an overload.

use super::network::{Network, Nodes};
use crate::engine::equations::{Node, Relation, System, nodes_of};
use crate::engine::witness::Witness;
use crate::numeric::Watch;
use rustc_hash::FxHashSet;

#[derive(Clone, Copy, PartialEq)]
pub enum Overload {
    /// The dor of the overloaded objects: s_rig2.
    Dor,
    /// A whole body's freedom, whatever the objects: Hoffmann's Dense.
    Body,
}

/// A dor takes about as long as reaching this many objects.
const WORK_OF_A_DOR: usize = 8;

struct Search<'a> {
    witness: &'a Witness,
    system: System,
    ids: Vec<Node>,
    network: Network,
    neighbours: Vec<Nodes>,
}

struct Found {
    objects: Vec<Node>,
    /// Whether it took the very last equation, in which case no smaller set is over-rigid.
    is_minimal: bool,
}

enum Ending {
    Clear,
    OverRigid(Found),
    OutOfWork,
}

impl<'a> Search<'a> {
    fn new(witness: &'a Witness, relations: &[Relation]) -> Self {
        let (system, ids) = witness.system().restricted(relations);
        let network = Network::new(&system);
        let neighbours = vec![Nodes::new(); ids.len()];
        Self { witness, system, ids, network, neighbours }
    }

    fn in_whole(&self, objects: &[Node]) -> Vec<Node> {
        objects.iter().map(|id| self.ids[id]).collect()
    }

    fn dor(&mut self, objects: &[Node]) -> usize {
        self.network.work += WORK_OF_A_DOR;
        self.witness.dor(&objects.iter().map(|id| self.ids[id]).collect::<Nodes>())
    }

    /// Object by object, breadth first, so that free pebbles stay near the front.
    fn local_order(&self) -> Vec<Relation> {
        let mut ranks = vec![0; self.ids.len()];
        let order = self.system.breadth_first(self.system.objects());
        for (rank, id) in order.iter().enumerate() {
            ranks[id] = rank;
        }
        let mut relations = self.system.relations.clone();
        relations.sort_by_cached_key(|relation| relation.operands().iter().map(|id| ranks[id]).max());
        relations
    }

    fn run(&mut self, overload: Overload, most_work: usize, watch: &Watch) -> Ending {
        let relations = self.local_order();
        let mut left = self.system.equations(&relations);
        // Searches get longer as the graph fills, so one that falls behind an even pace would only fail later.
        let head_start = most_work / 8;
        let pace = (most_work - head_start) / relations.len().max(1);
        for (done, relation) in relations.iter().enumerate().take_while(|_| !watch.has_stopped()) {
            if self.network.work > head_start + pace * done {
                return Ending::OutOfWork;
            }
            let nodes = nodes_of(std::slice::from_ref(relation));
            for &id in &nodes {
                self.neighbours[id].extend(nodes.iter().copied().filter(|&other| other != id));
            }
            for _ in 0..relation.equations(&self.system) {
                self.network.add(&nodes);
                left -= 1;
                let found = match overload {
                    Overload::Dor => self.smallest_around(&nodes),
                    Overload::Body => self.overload(&nodes, self.system.dimension.displacements()),
                };
                if let Some(objects) = found {
                    return Ending::OverRigid(Found { objects: self.in_whole(&objects), is_minimal: left == 0 });
                }
            }
        }
        Ending::Clear
    }

    fn overload(&mut self, objects: &[Node], overload: usize) -> Option<Vec<Node>> {
        (!self.network.distribute(objects, overload)).then(|| self.network.reached())
    }

    /// The smallest over-rigid set that holds `objects`. One with a higher dor than theirs also holds an object that
    /// raises it, reached through objects that do not.
    fn smallest_around(&mut self, objects: &[Node]) -> Option<Vec<Node>> {
        let dor = self.dor(objects);
        let body = self.system.dimension.displacements();
        let mut smallest = self.overload(objects, dor);
        if dor == body || self.network.distribute(objects, body) {
            return smallest;
        }
        let mut seen: FxHashSet<Node> = objects.iter().copied().collect();
        let mut waiting = objects.to_vec();
        while let Some(from) = waiting.pop() {
            for id in self.neighbours[from].clone().into_iter().filter(|&id| seen.insert(id)) {
                let larger: Nodes = objects.iter().copied().chain([id]).collect();
                if self.network.distribute(&larger, body) {
                    continue;
                }
                if self.dor(&larger) == dor {
                    waiting.push(id);
                } else {
                    smallest = smallest.into_iter().chain(self.smallest_around(&larger)).min_by_key(Vec::len);
                }
            }
        }
        smallest
    }
}

fn find(witness: &Witness, relations: &[Relation], overload: Overload, watch: &Watch) -> Option<Found> {
    let ending = Search::new(witness, relations).run(overload, usize::MAX, watch);
    if let Ending::OverRigid(found) = ending { Some(found) } else { None }
}

/// Whether the flow finds a set over-rigid by s_rig2. `None` if it is on course to reach over `most_work` objects.
pub fn is_over_rigid_within(
    witness: &Witness,
    relations: &[Relation],
    most_work: usize,
    watch: &Watch,
) -> Option<bool> {
    match Search::new(witness, relations).run(Overload::Dor, most_work, watch) {
        Ending::Clear => Some(false),
        Ending::OverRigid(_) => Some(true),
        Ending::OutOfWork => None,
    }
}

/// Some set of objects whose dof under `relations` is below the overload.
pub fn over_rigid(witness: &Witness, relations: &[Relation], overload: Overload, watch: &Watch) -> Option<Vec<Node>> {
    find(witness, relations, overload, watch).map(|found| found.objects)
}

/// An over-rigid set with no over-rigid proper subset. `suspects` are searched first.
pub fn minimal_over_rigid(witness: &Witness, suspects: &[Relation], watch: &Watch) -> Option<Vec<Node>> {
    let system = witness.system();
    let search = |relations: &[Relation]| find(witness, relations, Overload::Dor, watch);
    let everything = || (suspects.len() < system.relations.len()).then(|| search(&system.relations)).flatten();
    let mut objects = search(suspects).or_else(everything)?.objects;
    let mut needed = FxHashSet::default();
    loop {
        let inside = system.with_relations(system.among(&objects));
        match search(&inside.relations) {
            Some(found) if found.is_minimal => return Some(found.objects),
            Some(found) if found.objects.len() < objects.len() => objects = found.objects,
            _ => {
                let without = |spare: &Node| {
                    let rest: Vec<Node> = objects.iter().copied().filter(|id| id != spare).collect();
                    search(&inside.among(&rest))
                };
                match objects.iter().rev().filter(|&&id| needed.insert(id)).find_map(without) {
                    Some(found) => objects = found.objects,
                    None => return Some(objects),
                }
            }
        }
    }
}
