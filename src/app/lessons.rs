//! The built-in lessons, in the order of a course. Each one's notes start with what it does.

use crate::model::sketch::Sketch;
use std::sync::LazyLock;

macro_rules! files {
    ($($name:literal),*) => {
        &[$(include_str!(concat!("../../assets/lessons/", $name, ".ron"))),*]
    };
}

pub const CHAPTERS: &[(&str, &[&str])] = &[
    ("Counting bars", files!["triangle", "four-bar", "henneberg-1", "henneberg-2", "laman", "wrong-place"]),
    ("Clusters and stresses", files!["butterfly", "chain", "kite", "k33", "prism", "prism-special"]),
    ("More than rigid", files!["solutions", "redundant", "global"]),
    ("Expansive motions", files!["pseudo-triangulation", "carpenter"]),
    ("Frames in space", files!["octahedron", "double-banana", "banana-ring", "k55"]),
    (
        "The degree of rigidity",
        files!["segment-in-space", "parallel-lines", "parallel-planes", "point-and-line", "line-and-five-points"],
    ),
    ("What counting misses", files!["three-angles", "three-parallel-planes", "harmonic", "pappus"]),
    ("Parts and their assembly", files!["bracket", "three-planes", "locating", "shared-objects", "w-decomposition"]),
    ("Linkages", files!["slider-crank", "peaucellier", "jansen"]),
    ("Special values", files!["coupled-wheels", "dixon", "bricard", "sarrus", "jessen"]),
    ("Forces and tolerances", files!["pratt", "ten-bar", "toggle-clamp", "clutch", "stack"]),
];

pub static ALL: LazyLock<Vec<Sketch>> = LazyLock::new(|| {
    let files = CHAPTERS.iter().flat_map(|(_, files)| *files);
    files.map(|text| Sketch::from_ron(text).expect("the tests read every lesson")).collect()
});

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::Vec3;
    use crate::testing::lesson;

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

    fn is_met(sketch: &Sketch) -> bool {
        crate::analyze(sketch).goal.unwrap().met
    }

    /// Of each exercise: the file index of a constraint to delete, and then the distances to add.
    const ANSWERS: [(&str, Option<usize>, &str); 17] = [
        ("four-bar", None, "A-C"),
        ("henneberg-1", None, "E-B"),
        ("henneberg-2", None, "E-D"),
        ("butterfly", None, "A-D"),
        ("chain", None, "B-D D-F"),
        ("wrong-place", Some(4), "B-D"),
        ("kite", Some(5), ""),
        ("double-banana", Some(0), "A-D"),
        ("banana-ring", None, "A-D D-G G-A"),
        ("three-angles", Some(8), "A-B"),
        ("pappus", Some(26), ""),
        ("pseudo-triangulation", None, "A-B"),
        ("redundant", None, "F-A"),
        ("global", None, "A-E"),
        ("k55", None, "A-B"),
        ("three-planes", None, "A-back A-side"),
        ("three-parallel-planes", Some(2), "p-q q-r"),
    ];
    /// These are met by moving a point.
    const SPECIAL: [&str; 3] = ["prism-special", "dixon", "jessen"];

    #[test]
    fn every_goal_is_open_at_first_and_can_be_met() {
        let exercises: Vec<&Sketch> = ALL.iter().filter(|lesson| lesson.goal.is_some()).collect();
        assert_eq!(exercises.len(), ANSWERS.len() + SPECIAL.len());
        assert!(!exercises.into_iter().any(is_met));
        for (name, deleted, bars) in ANSWERS {
            let mut sketch = lesson(name);
            if let Some(index) = deleted {
                sketch.remove_constraint(sketch.constraints.ids()[index]).unwrap();
            }
            for (from, to) in bars.split(' ').filter_map(|bar| bar.split_once('-')) {
                let [from, to] = [from, to].map(|end| sketch.find(end).unwrap());
                sketch.add_bar(from, to);
            }
            assert!(is_met(&sketch), "{name}");
        }
        for name in SPECIAL {
            let special = lesson(name);
            let mut places: Vec<Vec3> = special.object_ids().map(|id| special.anchor(id)).collect();
            places[0] += Vec3::new(0.03, 0.07, 0.0) * special.size();
            let bars: Vec<_> = special.bars().map(|(_, ends)| ends.map(|end| special.objects.position(end))).collect();
            let mut moved = crate::testing::framework(special.dimension, &places, &bars);
            moved.goal = special.goal;
            assert!(is_met(&moved), "{name}");
        }
    }
}
