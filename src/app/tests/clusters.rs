//! The window lists and colours the clusters that the JSON has.

use super::User;
use crate::model::sketch::{GROUND, Sketch};
use crate::scene::{Layer, Mark, Palette, Tint};
use crate::testing::{random_sketch, seeds};

/// From the report and the file alone: the clusters that are more than a pair with one constraint.
fn worth_showing(sketch: &Sketch) -> Vec<Vec<String>> {
    let mut clusters = crate::analyze(sketch).witness.clusters;
    clusters.retain(|cluster| {
        let holds = |id| cluster.objects.iter().any(|name| name == sketch.name(id));
        let binds = |constraint: &&crate::model::sketch::Constraint| {
            let alone =
                crate::engine::equations::lower_constraint(sketch, constraint, sketch.constraints.ids()[0], &|_| false);
            let is_grounded =
                alone.iter().any(|one| one.operands().iter().any(|node| node.index() == sketch.objects.len()));
            !constraint.is_reference()
                && constraint.objects().into_iter().all(holds)
                && (!is_grounded || cluster.objects.iter().any(|name| name == GROUND))
        };
        let stated = Vec::from_iter(sketch.constraints.iter().filter(binds));
        let ends = sketch.curves_with_ends().flat_map(|(curve, ends)| ends.map(|end| [curve, end]));
        let ends = Vec::from_iter(ends.filter(|pair| pair.iter().all(|&id| holds(id))).flatten());
        let is_named = |name: &String| {
            let mut named = stated.iter().flat_map(|constraint| constraint.objects()).chain(ends.iter().copied());
            name == GROUND && !stated.is_empty() || named.any(|id| sketch.name(id) == name)
        };
        let most = if ends.is_empty() { 2 } else { 3 };
        cluster.verdict == crate::Verdict::Over
            || stated.len() > 1
            || cluster.objects.len() > most
            || !cluster.objects.iter().all(is_named)
    });
    let mut sets = Vec::from_iter(clusters.into_iter().map(|cluster| cluster.objects));
    sets.iter_mut().for_each(|names| names.retain(|name| name != GROUND));
    sets.sort();
    sets
}

impl User {
    /// Whether an area or a plane on the canvas has this colour.
    fn sees_colour(&self, tint: Tint) -> bool {
        self.scene().layers[Layer::Regions as usize].iter().any(|mark| {
            matches!(mark, Mark::Area { color, .. } | Mark::Fill { color, .. } if color.0[..3] == Palette::LIGHT.of(tint).0[..3])
        })
    }
}

#[test]
fn the_window_the_text_and_the_json_have_the_same_clusters_in_random_mixed_sketches() {
    let mut user = User::new();
    let (mut shown, mut without_points) = (0, 0);
    for seed in 0..80 * seeds() {
        let path = user.folder.path().join(format!("{seed}.ron"));
        std::fs::write(&path, random_sketch(seed, 4 + seed as usize % 5).to_ron()).unwrap();
        user.open(&path);
        let (sketch, styling) = (user.sketch(), user.window.state().editor.live.styling());
        let analysis = crate::Analysis::new(sketch.clone());
        if analysis.clusters_as_drawn() != analysis.clusters() || analysis.report().dimensions.singular {
            continue;
        }
        let names = |ids: &[_]| Vec::from_iter(sketch.names_of(ids).into_iter().filter(|name| name != GROUND));
        let regions = Vec::from_iter(styling.regions.iter().filter(|region| !region.is_patch()));
        let mut in_window = Vec::from_iter(regions.iter().map(|region| names(&region.objects)));
        let in_text = analysis.clusters_as_drawn().iter().filter(|cluster| !cluster.is_trivial);
        let mut in_text = Vec::from_iter(in_text.map(|cluster| names(&cluster.objects)));
        in_window.sort();
        in_text.sort();
        assert_eq!((&in_window, &in_text), (&worth_showing(sketch), &in_window), "seed {seed}");
        for region in regions.iter().take(6) {
            assert!(user.sees(&format!("{}: ", region.tint.meaning())), "seed {seed}");
            assert!(user.sees_colour(region.tint), "{:?} in {}", names(&region.objects), sketch.to_ron());
            without_points += usize::from(region.objects.iter().all(|&id| sketch.kind(id).has_axis()));
        }
        shown += regions.len();
    }
    assert!(shown > 30 && without_points > 2, "{shown}, {without_points}");
}

#[test]
fn three_planes_are_a_cluster_though_a_point_slides_over_them() {
    let user = User::with_file(include_str!("../../../tests/cases/space/three-planes-and-a-point.ron"));
    assert!(user.sees("Rigid: h1, h2, h3") && user.sees("Can move: A") && user.sees_colour(Tint::Well));
}

#[test]
fn the_harmonic_conjugate_is_in_the_cluster_that_its_lesson_promises() {
    let user = User::with_lesson("Harmonic conjugate");
    assert!(user.sees("Rigid: A, B, X, Y, l, ground"));
    assert_eq!(user.areas_at([117.0, 0.0]), [Tint::Well]);
    assert!(user.areas_at([40.0, 64.0]).is_empty());
}
