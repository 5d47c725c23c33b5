//! The areas, against plain point-in-polygon tests.

use super::{Camera, Lettering, Look, Mark, Palette, Scene, Styling, Tint};
use crate::engine::analysis::Analysis;
use crate::testing::WATCH;
use crate::testing::{is_in_convex, random_framework};

#[test]
fn each_area_covers_its_own_points_and_no_others() {
    let mut covered = 0;
    for seed in 0..40 {
        let points = 6 + seed as usize % 12;
        let analysis = Analysis::new(random_framework(seed, points, points * 3 / 2), &WATCH);
        let sketch = &analysis.sketch;
        let camera = Camera::opening(sketch, [900.0, 700.0]);
        let look = Look {
            palette: &Palette::LIGHT,
            magnify: 1.0,
            lettering: Lettering::default(),
            revealed: &|_| false,
            hovered: None,
        };
        let mut styling = Styling::new(&analysis);
        for region in std::mem::take(&mut styling.regions) {
            styling.regions = vec![region.clone()];
            let scene = Scene::draw(sketch, &styling, &camera, look);
            let pieces =
                || scene.marks().flat_map(|mark| if let Mark::Area { pieces, .. } = mark { &pieces[..] } else { &[] });
            let spot = |id| camera.project(sketch.anchor(id));
            for id in sketch.object_ids() {
                let is_covered = pieces().any(|piece| is_in_convex(piece, spot(id)));
                let is_crowded = sketch
                    .object_ids()
                    .any(|other| !region.holds(other) && (spot(other) - spot(id)).flat().length() < 7.0);
                assert_eq!(
                    is_covered,
                    region.holds(id) && (is_covered || !is_crowded),
                    "seed {seed}, {:?}",
                    region.tint
                );
                covered += usize::from(is_covered && region.tint != Tint::Under);
            }
        }
    }
    assert!(covered > 100, "{covered}");
}

#[test]
fn a_figure_has_the_same_areas() {
    let analysis = Analysis::new(crate::testing::lesson("bracket"), &WATCH);
    let (scene, _) = Scene::figure(&analysis, &WATCH);
    let rings: Vec<usize> = scene
        .marks()
        .filter_map(|mark| if let Mark::Area { rings, .. } = mark { Some(rings.len()) } else { None })
        .collect();
    let holes = Styling::new(&analysis).profile.outlines[0].holes.len();
    assert!(holes > 1 && rings == [holes + 1], "{rings:?}");
}
