//! Random figures against the slow rank, and the changes that must change nothing.

use crate::figure::{Figure, Object};
use crate::rank::{Counts, counts};
use crate::{Draft, apart, place, solved};

/// Seeds, with sizes on both sides of where the witness stops comparing pairs, and of 300.
fn samples() -> impl Iterator<Item = (u64, Figure)> {
    let sizes = &[(8, 40), (20, 20), (50, 4), (90, 3), (320, 1)];
    crate::seeds(sizes).map(|(seed, size)| (seed, Figure::random(seed, size)))
}

fn found(figure: &Figure) -> (Counts, usize) {
    let report = gusset::analyze(&figure.sketch(0.0));
    assert_eq!(report.dimensions.status, gusset::Status::Satisfied);
    let gusset::Witnessed { rank, redundancy, dependent, flexes, .. } = report.witness;
    (Counts { rank, redundancy, dependent }, flexes)
}

#[test]
fn verdicts_are_those_of_the_slow_rank() {
    let mut redundant = 0;
    for (seed, figure) in samples() {
        let expected = counts(&figure);
        assert_eq!(found(&figure).0, expected, "seed {seed}");
        redundant += usize::from(expected.redundancy > 0);
    }
    assert!(redundant > 15, "only {redundant} figures have a dependency");
}

#[test]
fn unrelated_objects_and_a_far_origin_change_no_verdict() {
    for (seed, mut figure) in samples() {
        let expected = counts(&figure);
        figure.shift(1e6);
        let other = Figure::random(seed + 1, 70);
        figure.objects.extend(other.objects.iter().filter(|object| matches!(object, Object::Point(_))));
        assert_eq!(found(&figure).0, expected, "seed {seed}");
    }
}

#[test]
fn a_datum_a_billion_times_further_away_changes_no_verdict() {
    // This one has a crossed parallelogram, which a nudge in proportion to the datum's distance uncrosses.
    let delicate = (8159, Figure::random(8159, 8));
    for (seed, mut figure) in samples().chain([delicate]) {
        let expected = counts(&figure);
        if figure.add_far_point(10_f64.powi(5 + seed as i32 % 5)) {
            assert_eq!(found(&figure).0, Counts { rank: expected.rank + 1, ..expected }, "seed {seed}");
        }
    }
}

#[test]
fn splitting_a_point_into_two_joined_ones_changes_no_verdict() {
    for (seed, mut figure) in samples() {
        let before = counts(&figure);
        let flexes = 2 * figure.objects.len() - before.rank - 3;
        for _ in 0..3 {
            figure.split_a_point();
        }
        let after = found(&figure);
        assert_eq!((after.0.redundancy, after.1), (before.redundancy, flexes), "seed {seed}");
    }
}

#[test]
fn an_implied_dimension_changes_no_solve() {
    let mut compared = 0;
    for (seed, mut figure) in samples().filter(|(_, figure)| figure.objects.len() < 80) {
        let plain = solved(figure.sketch(0.01));
        let rank = counts(&figure).rank;
        for _ in 0..12 {
            let Some(dimension) = figure.random_dimension() else { continue };
            figure.facts.insert(0, dimension);
            if counts(&figure).rank > rank {
                figure.facts.remove(0);
            } else {
                compared += 1;
            }
        }
        let wordy = solved(figure.sketch(0.01));
        for index in (0..figure.objects.len()).filter(|&index| matches!(figure.objects[index], Object::Point(_))) {
            let gap = apart(place(&plain, &index.to_string()), place(&wordy, &index.to_string()));
            assert!(gap < 1e-5, "seed {seed}: point {index} differs by {gap} in {}", figure.sketch(0.01).to_ron());
        }
    }
    assert!(compared > 50, "only {compared} dimensions were implied");
}

#[test]
fn the_names_of_a_contacts_joined_points_change_no_verdict() {
    // The chord already sets the angle between the two tangents.
    let dependent = |[on_rim, on_line]: [&str; 2]| {
        let mut draft = Draft::default();
        draft.circle("c", [0.0, 0.0], 5.0).point("a", [5.0, 0.0]).point("b", [5.0, 2.0]).point("far", [7.0, 1.0]);
        draft.point(on_rim, [3.0, 4.0]).point(on_line, [3.0, 4.0]).segment("a", "b").segment(on_line, "far");
        draft
            .state("On('a', 'c')")
            .state(&format!("On('{on_rim}', 'c')"))
            .state(&format!("On('{on_rim}', '{on_line}')"));
        draft.state("Tangent('c', 'ab')").state(&format!("Tangent('c', '{on_line}far')"));
        draft.bar("a", on_rim).state(&format!("Angle(between: ('ab', '{on_line}far'))"));
        gusset::analyze(&draft.sketch()).witness.dependent
    };
    assert_eq!([["p", "q"], ["q", "p"]].map(dependent), [[4, 5, 7, 8, 9, 10]; 2]);
}
