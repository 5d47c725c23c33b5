//! What is said of a component depends on no other, nor on the order of the file.

use crate::engine::analysis::{Analysis, RigidSet};
use crate::engine::witness::find;
use crate::model::sketch::{Constraint, ConstraintId, ObjectId, Shape, Sketch};
use crate::numeric::{Vec3, seeded};
use crate::testing::{WATCH, case, random_framework, random_place, random_sketch, seeds};
use std::collections::BTreeSet;

fn samples() -> impl Iterator<Item = Sketch> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases/mechanisms");
    let files = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let files: BTreeSet<_> = files.filter(|path| path.extension().is_some_and(|ending| ending == "ron")).collect();
    let mechanisms = files.into_iter().map(|path| crate::open(path).unwrap().sketch);
    mechanisms.chain((0..60 * seeds()).map(|seed| random_sketch(seed, 7)))
}

/// All that is said of the objects and constraints of `own`, by their names and descriptions.
fn findings(whole: Sketch, own: &Sketch) -> BTreeSet<String> {
    let analysis = Analysis::new(whole, &WATCH);
    let sketch = &analysis.sketch;
    let is_own = |id: &ObjectId| own.find(sketch.name(*id)).is_some();
    let names =
        |ids: &[ObjectId]| ids.iter().copied().filter(is_own).map(|id| sketch.name(id)).collect::<BTreeSet<_>>();
    let described = |id: ConstraintId| {
        let constraint = sketch.constraints.get(id).filter(|constraint| constraint.objects().iter().all(is_own))?;
        Some(format!("{:?} {:?}", constraint.kind(), names(&constraint.objects())))
    };
    // Through the ground, a cluster may take in objects of other components.
    let cluster = |set: &RigidSet| {
        let is_whole = set.objects.iter().all(is_own);
        (is_whole && set.objects.iter().any(|&id| !sketch.kind(id).has_axis()))
            .then(|| format!("{:?} {}", names(&set.objects), set.verdict))
    };
    let position = analysis.position.as_ref().unwrap();
    let mut findings = BTreeSet::from([format!("shaky {:?}", names(&position.shaky))]);
    let dependent = analysis.rigidity.rank_info.dependent.iter();
    findings.extend(dependent.filter_map(|&(id, count)| Some(format!("{} has {count}", described(id)?))));
    findings.extend(position.conspiring.iter().filter_map(|&id| described(id)));
    findings.extend(analysis.rigidity.bodies.clusters.iter().filter_map(cluster).map(|set| format!("typical {set}")));
    findings.extend(analysis.bodies().clusters.iter().filter_map(cluster));
    findings
}

fn counts(sketch: &Sketch) -> [usize; 4] {
    let analysis = Analysis::new(sketch.clone(), &WATCH);
    let rigidity = &analysis.rigidity;
    [rigidity.rank_info.rank, rigidity.rank_info.redundancy(), analysis.lost_rank(), usize::from(!rigidity.is_exact)]
}

#[test]
fn another_component_changes_nothing() {
    for (index, own) in samples().enumerate() {
        let mut rng = seeded(index as u64);
        let parity = own.dimension.coordinates() as u64 % 2;
        // It is far larger, and past every limit on a component's size.
        let mut other = random_framework(2 * index as u64 + parity, 6, 7);
        other.scale(Vec3::ZERO, 1e4);
        other.constrain(Constraint::Fixed(other.objects.ids()[0]));
        other.add_all((0..1600).map(|_| Shape::Point { at: random_place(own.dimension, &mut rng) }));
        let mut whole = own.clone();
        whole.append(&other, Vec3::X * 1e5);
        let sum: Vec<usize> = counts(&own).iter().zip(counts(&other)).map(|(own, other)| own + other).collect();
        assert_eq!(counts(&whole)[..], sum, "sketch {index}");
        assert_eq!(findings(whole, &own), findings(own.clone(), &own), "sketch {index}");
    }
}

#[test]
fn the_order_of_the_file_changes_nothing() {
    for (index, own) in samples().enumerate() {
        let mut rng = seeded(index as u64);
        let mut objects: Vec<ObjectId> = own.object_ids().collect();
        rng.shuffle(&mut objects);
        let mut shuffled = own.excerpt(&objects);
        rng.shuffle(shuffled.constraints.items_mut());
        (shuffled.driver, shuffled.formulas) = Default::default();
        let motions = |sketch: &Sketch| Analysis::new(sketch.clone(), &WATCH).motions();
        assert_eq!((counts(&shuffled), motions(&shuffled)), (counts(&own), motions(&own)), "sketch {index}");
        assert_eq!(findings(shuffled, &own), findings(own.clone(), &own), "sketch {index}");
    }
}

#[test]
fn loose_points_do_not_change_which_points_are_shaky() {
    let mut sketch = case("../files/shaky");
    sketch.add_all((0..1510).map(|index| Shape::Point { at: Vec3::new(f64::from(index), 9.0, 0.0) }));
    assert_eq!(crate::analyze(&sketch).position.unwrap().shaky, ["M", "X"]);
}

#[test]
fn the_clusters_of_components_side_by_side_are_those_of_one_search_over_all() {
    let mut shared = 0;
    for seed in 0..300 * seeds() {
        let mut sketch = random_sketch(seed, 4);
        for more in [1000, 2000] {
            sketch.append(&random_sketch(seed + more, 3), Vec3::ZERO);
        }
        let Analysis { sketch, rigidity, .. } = Analysis::new(sketch, &WATCH);
        let system = rigidity.system();
        let decomposition = find(system.clone(), sketch.poses(), &WATCH).decompose(&system.relations, &WATCH);
        assert_eq!(rigidity.cluster_nodes(), decomposition.clusters, "seed {seed}");
        let mut components = system.connected_nodes(&system.relations, false);
        let mut spans = |set: &&Vec<_>| {
            let [first, last]: [crate::engine::equations::Node; 2] = [set[0], set[set.len() - 1]];
            last != system.ground() && components.find(first.index()) != components.find(last.index())
        };
        shared += decomposition.clusters.iter().filter(&mut spans).count();
    }
    assert!(shared > 0);
}
