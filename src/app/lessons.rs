//! The built-in lessons, in the order of a lecture. Each one's notes start with what it does.

use crate::sketch::Sketch;
use std::sync::LazyLock;

/// The double banana, which the window starts with.
pub const FIRST: usize = 16;

const FILES: [&str; 34] = [
    include_str!("../../assets/lessons/triangle.ron"),
    include_str!("../../assets/lessons/four-bar.ron"),
    include_str!("../../assets/lessons/laman.ron"),
    include_str!("../../assets/lessons/wrong-place.ron"),
    include_str!("../../assets/lessons/henneberg-1.ron"),
    include_str!("../../assets/lessons/henneberg-2.ron"),
    include_str!("../../assets/lessons/k33.ron"),
    include_str!("../../assets/lessons/prism.ron"),
    include_str!("../../assets/lessons/prism-special.ron"),
    include_str!("../../assets/lessons/kite.ron"),
    include_str!("../../assets/lessons/butterfly.ron"),
    include_str!("../../assets/lessons/chain.ron"),
    include_str!("../../assets/lessons/segment-in-space.ron"),
    include_str!("../../assets/lessons/parallel-lines.ron"),
    include_str!("../../assets/lessons/line-and-five-points.ron"),
    include_str!("../../assets/lessons/octahedron.ron"),
    include_str!("../../assets/lessons/double-banana.ron"),
    include_str!("../../assets/lessons/banana-ring.ron"),
    include_str!("../../assets/lessons/three-angles.ron"),
    include_str!("../../assets/lessons/harmonic.ron"),
    include_str!("../../assets/lessons/pappus.ron"),
    include_str!("../../assets/lessons/pseudo-triangulation.ron"),
    include_str!("../../assets/lessons/shared-objects.ron"),
    include_str!("../../assets/lessons/w-decomposition.ron"),
    include_str!("../../assets/lessons/solutions.ron"),
    include_str!("../../assets/lessons/bracket.ron"),
    include_str!("../../assets/lessons/slider-crank.ron"),
    include_str!("../../assets/lessons/peaucellier.ron"),
    include_str!("../../assets/lessons/jansen.ron"),
    include_str!("../../assets/lessons/coupled-wheels.ron"),
    include_str!("../../assets/lessons/dixon.ron"),
    include_str!("../../assets/lessons/bricard.ron"),
    include_str!("../../assets/lessons/sarrus.ron"),
    include_str!("../../assets/lessons/jessen.ron"),
];

pub static ALL: LazyLock<Vec<Sketch>> =
    LazyLock::new(|| FILES.iter().filter_map(|text| Sketch::from_ron(text).ok()).collect());

#[cfg(test)]
mod tests {
    use super::*;

    const AT_SPECIAL_VALUES: [&str; 6] = [
        "Prism in its special position",
        "Coupled wheels and unequal cranks",
        "Dixon's K3,3",
        "Bricard's octahedron",
        "Sarrus's linkage",
        "Jessen's icosahedron",
    ];

    #[test]
    fn every_file_is_a_lesson() {
        let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/lessons")).unwrap();
        assert_eq!(ALL.len(), folder.count());
        assert_eq!(ALL[FIRST].title, "Double banana");
    }

    #[test]
    fn each_lesson_has_the_verdicts_that_it_states() {
        for lesson in ALL.iter() {
            let report = crate::analyze(lesson);
            let notes = lesson.notes.to_lowercase();
            let title = &lesson.title;
            let witness = report.witness.verdict;
            let counting = report.structural.verdict;
            if report.dimensions.singular {
                let summary = crate::Analysis::new(lesson.clone()).summary().to_lowercase();
                assert!(notes.starts_with(summary.split(':').next().unwrap()), "{title}: {summary}");
                assert!(notes.contains(&format!("it is {witness}")), "{title} is {witness}");
            } else {
                assert!(notes.starts_with(&witness.to_string()), "{title} is {witness}");
            }
            assert_eq!(notes.contains(&format!("counting says {counting}")), counting != witness, "{title}");
            assert_eq!(report.dimensions.singular, AT_SPECIAL_VALUES.contains(&title.as_str()), "{title}");
            assert_eq!(report.dimensions.status, crate::Status::Satisfied, "{title}");
            assert!(report.witness.exact && notes.contains("try:"), "{title}");
        }
    }
}
