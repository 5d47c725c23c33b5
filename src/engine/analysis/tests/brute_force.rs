//! The analysis against its definitions: dense singular value decompositions, and every subset.

use crate::engine::analysis::{Analysis, Subset};
use crate::engine::equations::{Node, Relation, System, by_constraint, nodes_of};
use crate::engine::structural::Verdict;
use crate::engine::witness;
use crate::model::geometry::{Dimension, Pose};
use crate::model::sketch::{ConstraintId, Shape, Sketch};
use crate::numeric::seeded;
use crate::testing::WATCH;
use crate::testing::{case, random_framework, random_place, random_sketch};
use nalgebra::DMatrix;

const ZERO: f64 = 1e-7;

/// A system at a drawing that is a witness.
struct Plain {
    system: System,
    poses: Vec<Pose<f64>>,
}

fn rank(matrix: &DMatrix<f64>) -> usize {
    if matrix.is_empty() { 0 } else { matrix.rank(ZERO) }
}

impl Plain {
    fn new(sketch: &Sketch) -> Self {
        Self { system: witness::whole_model(&mut sketch.clone(), &WATCH), poses: sketch.poses() }
    }

    fn freedoms(&self, objects: &[Node]) -> Vec<(Node, usize)> {
        objects.iter().flat_map(|&id| (0..self.system.width(id)).map(move |freedom| (id, freedom))).collect()
    }

    fn jacobian(&self, relations: &[Relation], objects: &[Node]) -> DMatrix<f64> {
        let rows = self.system.with_relations(relations.to_vec()).jacobian(&self.poses);
        let columns = self.freedoms(objects);
        DMatrix::from_fn(rows.count(), columns.len(), |row, at| {
            rows.on_block(row, columns[at].0.index())[columns[at].1]
        })
    }

    fn redundancy(&self, relations: &[Relation]) -> usize {
        self.system.equations(relations) - rank(&self.jacobian(relations, &self.system.nodes()))
    }

    /// A column for each translation and rotation.
    fn displacements(&self, objects: &[Node]) -> DMatrix<f64> {
        let freedoms = self.freedoms(objects);
        let dimension = self.system.dimension;
        DMatrix::from_fn(freedoms.len(), dimension.displacements(), |row, column| {
            let (id, freedom) = freedoms[row];
            self.system.chart(id, &self.poses).displacement_row(dimension, &self.poses[id], freedom, 0.0)[column]
        })
    }

    fn dor(&self, objects: &[Node]) -> usize {
        match objects.contains(&self.system.ground()) {
            true => self.system.dimension.displacements(),
            false => rank(&self.displacements(objects)),
        }
    }

    fn dof(&self, objects: &[Node]) -> i64 {
        self.system.total_dof(objects) as i64 - self.system.equations(&self.system.among(objects)) as i64
    }

    fn is_over(&self, objects: &[Node]) -> bool {
        self.dof(objects) < self.dor(objects) as i64
    }

    /// Whether every motion of the whole is, on these objects, a displacement; with the ground, no motion at all.
    fn move_together(&self, motions: &DMatrix<f64>, objects: &[Node]) -> bool {
        let all = self.freedoms(&self.system.nodes());
        let own = motions.select_rows(&(0..all.len()).filter(|&row| objects.contains(&all[row].0)).collect::<Vec<_>>());
        if objects.contains(&self.system.ground()) {
            return rank(&own) == 0;
        }
        let fields = self.displacements(objects);
        let both: Vec<_> = own.column_iter().chain(fields.column_iter()).collect();
        rank(&DMatrix::from_columns(&both)) == rank(&fields)
    }

    fn clusters(&self) -> Vec<(Vec<Node>, Verdict)> {
        let nodes = self.system.nodes();
        let relations = &self.system.relations;
        let jacobian = self.jacobian(relations, &nodes);
        let size = jacobian.nrows().max(jacobian.ncols());
        let svd = jacobian.resize_vertically(size, 0.0).svd(false, true);
        let vanishing: Vec<usize> = (0..svd.singular_values.len()).filter(|&i| svd.singular_values[i] < ZERO).collect();
        let motions = svd.v_t.unwrap().select_rows(&vanishing).transpose();
        let mut rigid = subsets(&nodes);
        rigid.retain(|set| !self.system.among(set).is_empty() && self.move_together(&motions, set));
        let is_maximal = |set: &&Vec<Node>| {
            !rigid.iter().any(|other| other.len() > set.len() && set.iter().all(|id| other.contains(id)))
        };
        let verdict = |set: &[Node]| Verdict::new(self.redundancy(&self.system.among(set)) > 0, true);
        let mut clusters: Vec<_> = rigid.iter().filter(is_maximal).map(|set| (set.clone(), verdict(set))).collect();
        clusters.sort_by(|a, b| a.0.cmp(&b.0));
        clusters
    }

    fn without(relations: &[Relation], id: ConstraintId) -> Vec<Relation> {
        relations.iter().filter(|relation| relation.constraint != id).copied().collect()
    }
}

fn subsets(objects: &[Node]) -> Vec<Vec<Node>> {
    let subset = |mask: u32| (0..objects.len()).filter(|bit| mask >> bit & 1 == 1).map(|bit| objects[bit]).collect();
    (1..1 << objects.len()).map(subset).collect()
}

fn samples() -> impl Iterator<Item = (u64, Analysis, Plain)> {
    (0..240).map(|seed| {
        let sketch = match seed % 3 {
            0 => random_framework(seed, 7, 6 + seed as usize % 11),
            _ => random_sketch(seed, 3 + seed as usize % 5),
        };
        (seed, Analysis::new(sketch.clone(), &WATCH), Plain::new(&sketch))
    })
}

#[test]
fn rank_dependent_constraints_and_clusters() {
    let mut exact = 0;
    for (seed, Analysis { rigidity, solved, .. }, plain) in samples() {
        let relations = &plain.system.relations;
        let redundancy = plain.redundancy(relations);
        assert!(solved.outcome.is_satisfied(), "seed {seed}");
        assert_eq!(rigidity.rank_info.redundancy(), redundancy, "seed {seed}");
        for id in by_constraint(relations).map(|group| group[0].constraint) {
            let implied = redundancy - plain.redundancy(&Plain::without(relations, id));
            let is_dependent = |id| plain.redundancy(&Plain::without(relations, id)) < redundancy;
            let carries_dependency = plain
                .system
                .touches()
                .iter()
                .any(|touch| touch.tangency == id && touch.carries_dependency(is_dependent));
            let implied = implied.max(carries_dependency.into());
            assert_eq!(rigidity.redundant_equations(id), implied, "seed {seed}, {id:?}");
        }
        let found: Vec<_> =
            rigidity.bodies.clusters.iter().map(|set| (plain.system.nodes_for(&set.objects), set.verdict)).collect();
        assert_eq!(found, plain.clusters(), "seed {seed}");
        exact += usize::from(rigidity.is_exact);
    }
    assert_eq!(exact, 240, "every one of these has a construction order");
}

#[test]
fn structural_verdicts_and_the_minimal_over_rigid_set() {
    for (seed, Analysis { sketch, rigidity, .. }, plain) in samples() {
        let nodes = plain.system.nodes();
        let all = subsets(&nodes);
        let body = sketch.dimension.displacements() as i64;
        let is_over = all.iter().any(|set| plain.is_over(set));
        let s_rig2 = Verdict::new(is_over, plain.dof(&nodes) == plain.dor(&nodes) as i64);
        assert_eq!((rigidity.structural(), rigidity.dor), (s_rig2, plain.dor(&nodes)), "seed {seed}");
        let over_rigid = plain.system.nodes_for(&rigidity.over_rigid);
        let over: Vec<_> = subsets(&over_rigid).into_iter().filter(|set| plain.is_over(set)).collect();
        assert_eq!(over, Vec::from_iter(is_over.then_some(over_rigid)), "seed {seed}");

        let s_rig1 = |least: usize| {
            let is_over = all.iter().any(|set| set.len() >= least && plain.dof(set) < body);
            if nodes.len() < least { Verdict::Trivial } else { Verdict::new(is_over, plain.dof(&nodes) == body) }
        };
        let subset = Subset::new(&sketch, &rigidity, &plain.system.ids(&nodes), &WATCH);
        assert_eq!((subset.s_rig1, subset.s_rig2), (Some(s_rig1(2)), s_rig2), "seed {seed}");
        assert_eq!(subset.s_rig1_h, Some(s_rig1(sketch.dimension.coordinates() + 1)), "seed {seed}");
    }
}

/// Nine lines with one distance between most pairs. No pair is rigid, and it takes eight lines to be.
fn skew_lines(seed: u64) -> Sketch {
    let mut rng = seeded(seed);
    let mut sketch = Sketch::new(Dimension::Three);
    let mut place = || random_place(Dimension::Three, &mut rng);
    let lines = sketch.add_all((0..9).map(|_| Shape::Line { through: place(), direction: place() }));
    for (index, &line) in lines.iter().enumerate() {
        for &earlier in &lines[..index] {
            if rng.u8(..7) > 0 {
                sketch.add_bar(earlier, line);
            }
        }
    }
    sketch
}

#[test]
fn the_minimal_rigid_set_is_rigid_by_count_and_holds_no_other() {
    let mut sizes = Vec::new();
    let skew = (0..12).map(|seed| {
        let sketch = skew_lines(seed);
        (seed, Analysis::new(sketch.clone(), &WATCH), Plain::new(&sketch))
    });
    for (seed, Analysis { rigidity, .. }, plain) in samples().chain(skew) {
        let rigid_subsets = |objects: &[Node]| {
            let mut sets = subsets(objects);
            sets.retain(|set| set.len() > 1 && plain.dof(set) <= plain.dor(set) as i64);
            sets
        };
        let nodes = plain.system.nodes();
        match crate::engine::structural::minimal_rigid(&rigidity.witness(&WATCH), &nodes) {
            Some(found) => {
                sizes.push(found.len());
                assert_eq!(rigid_subsets(&found), [found], "seed {seed}");
            }
            None => {
                sizes.push(0);
                assert_eq!(rigid_subsets(&nodes), Vec::<Vec<Node>>::new(), "seed {seed}");
            }
        }
    }
    assert!([0, 2, 8].iter().all(|size| sizes.contains(size)), "{sizes:?}");
}

#[test]
fn each_dependency_is_minimal_and_together_they_cover_the_dependent_set() {
    for (seed, Analysis { rigidity, .. }, plain) in samples() {
        let sets = rigidity.dependencies(usize::MAX, &WATCH);
        for set in &sets {
            let relations: Vec<Relation> =
                set.iter().flat_map(|&id| rigidity.system().relations_of(id)).copied().collect();
            let redundancy = |relations: &[Relation]| plain.redundancy(&plain.system.with_ends(relations));
            let is_tangency = |id| rigidity.system().touches().iter().any(|touch| touch.tangency == id);
            assert!(redundancy(&relations) > 0, "seed {seed}");
            assert!(
                set.iter().all(|&id| is_tangency(id) || redundancy(&Plain::without(&relations, id)) == 0),
                "seed {seed}"
            );
        }
        assert_eq!(sets.is_empty(), rigidity.rank_info.redundancy() == 0, "seed {seed}");
        if seed % 3 == 0 {
            assert_eq!(sets.len(), rigidity.rank_info.redundancy(), "seed {seed}");
            assert!(rigidity.rank_info.dependent.iter().all(|entry| sets.concat().contains(&entry.0)), "seed {seed}");
        }
    }
}

#[test]
fn the_numeric_witness_agrees_with_the_exact_one() {
    let theorems = ["pappus", "harmonic-redundant", "double-banana"].map(|name| case(&format!("classic/{name}")));
    for (index, sketch) in theorems.into_iter().chain((0..120).map(|seed| random_sketch(seed, 7))).enumerate() {
        let Plain { system, poses } = Plain::new(&sketch);
        let family = witness::Family::nearest(&system, poses, 0, &WATCH);
        let system = std::sync::Arc::new(system);
        let [exact, numeric] =
            [family.witness(&system, &WATCH), family.numeric_witness(&system, &WATCH)].map(|witness| {
                let decomposition = witness.decompose(&system.relations, &WATCH);
                (decomposition.rank_info.rank, decomposition.rank_info.dependent, decomposition.clusters)
            });
        assert_eq!(exact, numeric, "sketch {index}");
    }
}

#[test]
fn clusters_grown_locally_in_a_large_part_are_those_of_the_pebble_game() {
    for seed in [0, 2, 4] {
        let Analysis { rigidity, .. } = Analysis::new(random_framework(seed, 400, 770 + 10 * seed as usize), &WATCH);
        let mut network = crate::engine::equations::Network::new(rigidity.system());
        for ends in rigidity.system().relations.iter().map(Relation::operands) {
            if network.distribute(ends, 4) {
                network.add(ends);
            }
        }
        for cluster in rigidity.cluster_nodes().into_iter().filter(|cluster| cluster.len() > 2).take(4) {
            let ends = nodes_of(&rigidity.system().among(&cluster)[..1]);
            let is_held = |id: &Node| ends.contains(id) || !network.distribute(&[ends[0], ends[1], *id], 4);
            assert_eq!(cluster, rigidity.system().objects().filter(is_held).collect::<Vec<_>>(), "seed {seed}");
        }
    }
}
