//! A witness over one field.

use super::clusters::{self, Clusters};
use super::{RankInfo, RigidDecomposition, laman};
use crate::engine::equations::{Node, Relation, System, by_constraint};
use crate::model::geometry::Pose;
use crate::numeric::{
    Bodies, Displacements, Echelon, Elimination, Factorable, Insertion, Kernels, SparseRows, Stream, Tape, Watch,
};
use smallvec::SmallVec;
use std::cell::RefCell;
use std::sync::{Arc, OnceLock};

#[derive(Clone)]
pub struct Sample<F> {
    pub system: Arc<System>,
    pub poses: Arc<[Pose<F>]>,
    /// No incidence shaped it, here or in the system that it was restricted from.
    is_in_general_position: bool,
    /// A random one. It tells whether a further constraint would be redundant.
    flex: OnceLock<Arc<[[F; 4]]>>,
}

impl<F: Factorable> Sample<F> {
    pub fn new(system: Arc<System>, poses: Arc<[Pose<F>]>) -> Self {
        let is_in_general_position =
            system.assumed.is_empty() && !system.relations.iter().any(|relation| relation.law.is_incidence());
        Self { system, poses, is_in_general_position, flex: OnceLock::new() }
    }

    /// An object that is in none of the components is anywhere.
    pub fn joined(system: &Arc<System>, components: Vec<Self>) -> Self {
        let mut rng = Stream::Witness.rng();
        let mut poses: Vec<Pose<F>> =
            system.kinds().map(|kind| Pose::random(kind, system.dimension, &mut rng)).collect();
        if !F::EXACT {
            poses.iter_mut().for_each(Pose::normalise_axis);
        }
        for Self { system: component, poses: own, .. } in components {
            for node in component.objects() {
                poses[system.node(component.id(node))] = own[node];
            }
        }
        Self::new(system.clone(), poses.into())
    }

    /// Some relations by themselves, and the node that each of their objects has here.
    pub fn restricted(&self, relations: &[Relation]) -> (Self, Vec<Node>) {
        let (system, nodes) = self.system.restricted(relations);
        let poses = nodes.iter().map(|node| self.poses[node]).collect();
        (Self { system: Arc::new(system), poses, flex: OnceLock::new(), ..*self }, nodes)
    }

    pub fn jacobian(&self) -> SparseRows<F> {
        self.system.jacobian(&self.poses)
    }

    fn with_displacements<T>(&self, work: impl FnOnce(&Displacements<F>) -> T) -> T {
        let of_block = &|block| self.system.speeds(Node::at(block), &self.poses[block]);
        work(&Displacements { count: self.system.dimension.displacements(), of_block })
    }

    /// The rigid bodies of the Jacobian `rows`.
    pub fn bodies(&self, rows: &SparseRows<F>) -> Option<Bodies> {
        self.with_displacements(|displacements| Bodies::grow(rows, displacements, F::ONE))
    }

    /// The rank information, and a random flex if its rank is below the one given.
    pub fn eliminate(&self, flex_below_rank: usize, watch: &Watch) -> (RankInfo, Vec<[F; 4]>) {
        let System { relations, .. } = &*self.system;
        let rows = self.jacobian();
        // A constraint's redundant equations are the rank of the stresses on its rows.
        let widest = by_constraint(relations).map(|group| self.system.equations(group)).max().unwrap_or(0);
        let Kernels { rank, flex, stresses } = self.with_displacements(|displacements| {
            let displacements = Some(displacements);
            Elimination { stresses: widest, flex_below_rank, displacements, ..Elimination::new(watch) }.kernels(&rows)
        });
        let mut dependent = Vec::new();
        let mut first = 0;
        for group in by_constraint(relations).take_while(|_| !stresses.is_empty()) {
            let count = self.system.equations(group);
            let mut span = Echelon::new(count);
            for stress in &stresses {
                span.insert(Echelon::row(&stress[first..first + count], F::ZERO));
            }
            if span.rank() > 0 {
                dependent.push((group[0].constraint, span.rank()));
            }
            first += count;
        }
        (RankInfo { equations: rows.count(), rank, dependent }, flex)
    }

    pub fn suits_pebble_game(&self) -> bool {
        self.is_in_general_position && laman::applies_to(&self.system)
    }

    fn examine(&self, wants_clusters: bool, watch: &Watch) -> RigidDecomposition {
        // The game takes a search for each cluster. Where no factorisation is needed, one flex gives them all at once.
        let may_flex =
            || self.system.equations(&self.system.relations) + 3 < self.system.total_dof(&self.system.nodes());
        if self.suits_pebble_game() && !(wants_clusters && may_flex() && laman::peels(&self.system)) {
            return laman::decompose(&self.system, wants_clusters, watch);
        }
        let nodes = self.system.nodes();
        let rigid_rank =
            if wants_clusters { self.system.total_dof(&nodes) - self.system.dor(&nodes, &self.poses) } else { 0 };
        let (rank_info, flex) = self.eliminate(rigid_rank, watch);
        let Clusters { members, is_complete } = match wants_clusters {
            _ if watch.has_stopped() => return RigidDecomposition::default(),
            true if rank_info.rank < rigid_rank => clusters::find(self, &flex, watch),
            true => Clusters { members: vec![nodes], is_complete: true },
            false => Clusters { members: Vec::new(), is_complete: true },
        };
        RigidDecomposition { rank_info, clusters: members, may_lack_members: !is_complete }
    }

    pub fn rank_info(&self, watch: &Watch) -> RankInfo {
        self.examine(false, watch).rank_info
    }

    pub fn decompose_connected(&self, watch: &Watch) -> RigidDecomposition {
        self.examine(true, watch).sorted()
    }

    pub fn decompose(&self, relations: &[Relation], watch: &Watch) -> RigidDecomposition {
        let mut decomposition = RigidDecomposition::default();
        for part in self.system.connected_parts(relations, true) {
            let (part, nodes) = self.restricted(&part);
            let mut found = part.examine(true, watch);
            for node in found.clusters.iter_mut().flatten() {
                *node = nodes[*node];
            }
            decomposition.absorb(found);
        }
        decomposition.sorted()
    }

    pub fn gains_on(&self, object: Node, relations: &[Relation]) -> Vec<usize> {
        let (own, nodes) = self.restricted(relations);
        let rows = own.jacobian();
        let block = nodes.binary_search(&object).unwrap_or(0);
        let mut span = Echelon::new(self.system.width(object));
        let mut gains = vec![0; relations.len()];
        for (row, owner) in self.system.row_owners(relations).into_iter().enumerate() {
            gains[owner] +=
                usize::from(span.insert(Echelon::row(&rows.on_block(row, block), F::ZERO)) == Insertion::Independent);
        }
        gains
    }

    /// Each row is evaluated when it is first asked for, since an edit asks for few.
    pub fn local_independence(&self) -> impl Fn(Node, &[u32]) -> bool {
        let owners = self.system.row_owners(&self.system.relations);
        let evaluated = RefCell::new((self.system.empty_rows(), vec![None; owners.len()]));
        let tape = Tape::default();
        move |node, chosen| {
            let (rows, places) = &mut *evaluated.borrow_mut();
            let place = |&row: &u32| {
                let row = row as usize;
                if places[row].is_none() {
                    let first = row - owners[..row].iter().rev().take_while(|&&owner| owner == owners[row]).count();
                    let start = rows.count();
                    self.system.linearise(&tape, &self.system.relations[owners[row]], &self.poses, rows);
                    for (place, at) in places[first..].iter_mut().zip(start..rows.count()) {
                        *place = Some(at as u32);
                    }
                }
                places[row]
            };
            let chosen: SmallVec<[u32; 4]> = chosen.iter().filter_map(place).collect();
            rows.independent_on(node.index(), &chosen, F::ONE)
        }
    }

    pub fn holds(&self, relation: &Relation) -> bool {
        self.system.forms(relation, &self.poses).iter().all(|value| value.negligible())
    }

    pub fn restricts(&self, relations: &[Relation], watch: &Watch) -> bool {
        let flex = watch.kept(&self.flex, || self.eliminate(usize::MAX, watch).1.into());
        let (own, nodes) = self.restricted(relations);
        let rows = own.jacobian();
        let flex: Vec<_> = nodes.iter().map(|node| flex[node]).collect();
        (0..rows.count()).any(|row| !rows.row_times(row, &flex).negligible())
    }
}
