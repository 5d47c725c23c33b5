//! The areas against plain point-in-polygon tests, and what the marks say.

use super::{Camera, Color, Layer, Lettering, Look, Mark, Palette, Rank, Scene, Styling, Tint};
use crate::engine::analysis::Analysis;
use crate::model::geometry::Dimension;
use crate::model::sketch::{Constraint, Shape, Sketch};
use crate::numeric::Vec3;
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
            results: Default::default(),
        };
        let mut styling = Styling::new(&analysis);
        for region in std::mem::take(&mut styling.regions) {
            styling.regions = vec![region.clone()];
            let scene = Scene::draw(sketch, &styling, &camera, look);
            // The shading of a face is darker, and other points may be before or behind that.
            let is_own = |color: &Color| color.0[..3] == Palette::LIGHT.of(region.tint).0[..3];
            let pieces = || {
                scene.marks().flat_map(|mark| match mark {
                    Mark::Area { pieces, color, .. } if is_own(color) => &pieces[..],
                    _ => &[],
                })
            };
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
                covered += usize::from(is_covered);
            }
        }
    }
    assert!(covered > 100, "{covered}");
}

#[test]
fn a_figure_has_the_same_areas() {
    let analysis = Analysis::new(crate::testing::lesson("bracket"), &WATCH);
    let (scene, _) = Scene::figure(&analysis, Default::default(), &WATCH);
    let rings: Vec<usize> = scene
        .marks()
        .filter_map(|mark| if let Mark::Area { rings, .. } = mark { Some(rings.len()) } else { None })
        .collect();
    let holes = Styling::new(&analysis).profile.outlines[0].holes.len();
    assert!(holes > 1 && rings == [holes + 1], "{rings:?}");
}

fn drawn(analysis: &Analysis, size: [f64; 2]) -> (Styling, Scene) {
    let lettering =
        Lettering { dimensions: true, lengths: false, badges: true, names: true, numbers: true, arrows: true };
    let look = Look {
        palette: &Palette::LIGHT,
        magnify: 1.0,
        lettering,
        revealed: &|_| false,
        hovered: None,
        results: Default::default(),
    };
    let styling = Styling::new(analysis);
    let scene = Scene::draw(&analysis.sketch, &styling, &Camera::opening(&analysis.sketch, size), look);
    (styling, scene)
}

#[test]
fn a_framework_looks_rigid_only_if_it_is_and_its_arrows_keep_every_length() {
    let mut counts = [0; 2];
    for seed in 0..120 {
        let points = 4 + seed as usize % 7;
        let analysis = Analysis::new(random_framework(seed, points, points + seed as usize % 13), &WATCH);
        let (sketch, styling) = (&analysis.sketch, Styling::new(&analysis));
        let is_rigid = analysis.motions() == 0;
        counts[usize::from(is_rigid)] += 1;
        assert_eq!(sketch.object_ids().any(|id| styling.can_move(id)), !is_rigid, "seed {seed}");
        assert!(styling.regions.iter().filter(|region| region.tint == Tint::Well).count() <= 1, "seed {seed}");
        let velocity = |id| styling.velocities.iter().find(|one| one.0 == id).map(|one| one.1).unwrap_or_default();
        for (_, [a, b]) in sketch.bars() {
            // Velocities below 0.03 are left out.
            let stretch = (velocity(a) - velocity(b)).dot((sketch.anchor(a) - sketch.anchor(b)).unit());
            assert!(stretch.abs() < 0.031, "seed {seed}");
        }
        let has_lone_point = sketch.object_ids().any(|id| sketch.bars().all(|(_, ends)| !ends.contains(&id)));
        assert!(has_lone_point || styling.velocities.is_empty() == is_rigid, "seed {seed}");
    }
    assert!(counts.iter().all(|&count| count > 20), "{counts:?}");
}

#[test]
fn the_pieces_of_a_half_braced_cube_are_numbered_and_none_is_green() {
    let corners = Vec::from_iter((0..8).map(|bits| Vec3::from([1, 2, 4].map(|bit| f64::from(bits & bit > 0)))));
    let edges = (0..8).flat_map(|from| [1, 2, 4].map(|bit| [from, from | bit])).filter(|[from, to]| from != to);
    let bars = Vec::from_iter(edges.chain([[0, 3], [0, 5], [1, 7]]));
    let analysis = Analysis::new(crate::testing::framework(Dimension::Three, &corners, &bars), &WATCH);
    let (styling, scene) = drawn(&analysis, [700.0, 550.0]);
    assert!(analysis.motions() == 3 && styling.regions.iter().all(|region| matches!(region.tint, Tint::Moving(_))));
    assert!(["1", "2", "3", "4", "5", "6"].iter().all(|number| scene.texts().any(|text| text == *number)));
    assert!(!scene.marks().any(|mark| matches!(mark, Mark::Stroke { pen, .. } if pen.dashed)));
}

#[test]
fn each_stripe_of_a_hatch_runs_from_edge_to_edge() {
    let corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(|[x, y]| Vec3::new(x, y, 0.0));
    let bars = [[0, 1], [1, 2], [2, 3], [3, 0], [0, 2], [1, 3]];
    let analysis = Analysis::new(crate::testing::framework(Dimension::Two, &corners, &bars), &WATCH);
    let (_, scene) = drawn(&analysis, [500.0, 500.0]);
    let stripes = scene.layers[Layer::Regions as usize].iter().filter_map(|mark| match mark {
        Mark::Stroke { path, .. } => Some((path[0].x + path[0].y).round() as i32),
        _ => None,
    });
    let stripes = Vec::from_iter(stripes);
    assert!(stripes.len() > 50 && stripes.windows(2).all(|pair| pair[1] - pair[0] == 11), "{stripes:?}");
}

#[test]
fn every_value_of_a_widened_part_is_shown_and_covers_no_corner_and_no_other() {
    let mut sketch = crate::testing::lesson("bracket");
    // With so many objects, the view counts as crowded.
    sketch.add_all((0..30).map(|index| Shape::Point { at: Vec3::new(f64::from(index), 200.0, 0.0) }));
    for width in ["120", "400", "1200"] {
        sketch.set_parameter("width", width).unwrap();
        let analysis = Analysis::new(sketch.clone(), &WATCH);
        let (_, scene) = drawn(&analysis, [690.0, 550.0]);
        let of_rank = |rank| Vec::from_iter(scene.targets.iter().filter(|target| target.rank == rank));
        let labels = of_rank(Rank::Label);
        assert_eq!(labels.len(), sketch.constraints.iter().filter(|one| one.measure().is_some()).count());
        for label in &labels {
            let [left, right] = label.ends;
            let covers =
                |[from, to]: [Vec3; 2]| to.x > left.x + 4.0 && from.x < right.x - 4.0 && (from.y - left.y).abs() < 8.0;
            let others = labels.iter().copied().filter(|other| other.item != label.item).chain(of_rank(Rank::Point));
            assert!(!others.into_iter().any(|other| covers(other.ends)), "{width}: {:?}", label.item);
        }
    }
}

#[test]
fn no_name_stands_in_a_hole() {
    let mut sketch = Sketch::new(Dimension::Two);
    let corners = [[0.0, 0.0], [60.0, 0.0], [60.0, 40.0], [0.0, 40.0], [30.0, 20.0]];
    let points = sketch.add_all(corners.map(|[x, y]| Shape::Point { at: Vec3::new(x, y, 0.0) }));
    (0..4).for_each(|side| _ = sketch.join([points[side], points[(side + 1) % 4]]));
    // Just where the lone point's name would go.
    let center = Vec3::new(33.0, 24.0, 0.0);
    sketch.add(Shape::Circle { center, radius: 4.5, is_free: true });
    let analysis = Analysis::new(sketch, &WATCH);
    let (_, scene) = drawn(&analysis, [700.0, 550.0]);
    let camera = Camera::opening(&analysis.sketch, [700.0, 550.0]);
    let name = scene.marks().find_map(|mark| match mark {
        Mark::Text { at, text, .. } if text == "E" => Some(*at),
        _ => None,
    });
    assert!((name.unwrap() - camera.project(center)).flat().length() > 4.5 * camera.scale);
}

#[test]
fn a_part_that_was_written_without_labels_has_dimensions_and_no_names_in_its_holes() {
    let mut sketch = Sketch::new(Dimension::Two);
    let places = [[0.0, 0.0], [60.0, 0.0], [60.0, 40.0], [0.0, 40.0], [20.0, 20.0], [45.0, 20.0]];
    let points = sketch.add_all(places.map(|[x, y]| Shape::Point { at: Vec3::new(x, y, 0.0) }));
    (0..4).for_each(|side| _ = sketch.join([points[side], points[(side + 1) % 4]]));
    for &point in &points[4..] {
        let hole = sketch.add(Shape::Circle { center: sketch.anchor(point), radius: 5.0, is_free: true });
        sketch.constrain(Constraint::Concentric([point, hole]));
    }
    sketch.add_bar(points[0], points[1]);
    sketch.add_bar(points[4], points[5]);
    let (styling, scene) = drawn(&Analysis::new(sketch, &WATCH), [700.0, 550.0]);
    assert!(styling.bars.is_empty());
    assert_eq!(Vec::from_iter(scene.texts()), ["60", "25", "A", "B", "C", "D"]);
}
