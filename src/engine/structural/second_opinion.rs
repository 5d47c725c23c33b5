//! s_rig2 without the witness's help, where that is quick.
//!
//! A count that falls short proves a dependency. So where the witness has found none, the flow is bound to find
//! nothing, and running it only adds a second opinion.

use super::search::is_over_rigid_within;
use crate::engine::equations::Relation;
use crate::engine::witness::Witness;
use crate::numeric::Watch;

/// A larger system is not even set up.
const MOST_RELATIONS: usize = 5_000;
/// Objects reached by the flow's searches. It is about half a frame.
const MOST_WORK: usize = 400_000;

/// Whether the flow finds some set over-rigid. `None` if that would take longer than a frame can spare.
pub fn second_opinion(witness: &Witness, relations: &[Relation], watch: &Watch) -> Option<bool> {
    (relations.len() <= MOST_RELATIONS).then(|| is_over_rigid_within(witness, relations, MOST_WORK, watch))?
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::structural::{Overload, Verdict, over_rigid};
    use crate::model::geometry::Dimension;
    use crate::numeric::{Vec3, seeded};
    use crate::testing::WATCH;
    use crate::testing::{framework, random_framework, random_place, random_sketch, rigidity_of};

    #[test]
    fn the_flow_finds_nothing_where_the_witness_finds_no_redundancy() {
        let frameworks = (0..200).map(|seed| random_framework(seed, 10, 12 + seed as usize % 13));
        let mut independent = 0;
        for sketch in frameworks.chain((0..200).map(|seed| random_sketch(seed, 4 + seed as usize % 4))) {
            let rigidity = rigidity_of(&sketch);
            let is_over =
                second_opinion(&rigidity.witness(&WATCH), &rigidity.system().relations, &crate::testing::WATCH)
                    .unwrap();
            assert_eq!(is_over, rigidity.structural() == Verdict::Over);
            assert!(rigidity.was_counted_apart && (!is_over || rigidity.study.redundancy() > 0));
            independent += usize::from(rigidity.study.redundancy() == 0);
        }
        assert!(independent > 100);
    }

    /// Each point has a bar to each of the two that `earlier` picks.
    fn check_shortcut(points: usize, mut earlier: impl FnMut(usize) -> [usize; 2], is_taken: bool) {
        let mut rng = seeded(1);
        let places: Vec<Vec3> = (0..points).map(|_| random_place(Dimension::Two, &mut rng)).collect();
        let bars = (2..points).flat_map(|new| earlier(new).map(|old| [old, new])).chain([[0, 1]]);
        let rigidity = rigidity_of(&framework(Dimension::Two, &places, &bars.collect::<Vec<_>>()));
        assert_eq!((rigidity.structural(), rigidity.was_counted_apart), (Verdict::Well, !is_taken), "{points}");
        assert_eq!(
            over_rigid(&rigidity.witness(&WATCH), &rigidity.system().relations, Overload::Dor, &crate::testing::WATCH),
            None
        );
    }

    #[test]
    fn the_shortcut_is_reported_and_agrees_with_the_flow_on_both_sides_of_each_limit() {
        let strip = |new: usize| [new - 1, new - 2];
        check_shortcut(MOST_RELATIONS / 2 + 1, strip, false);
        check_shortcut(MOST_RELATIONS / 2 + 2, strip, true);
        let mut rng = seeded(2);
        let mut scattered = |new: usize| [new - 1, rng.usize(..new - 1)];
        check_shortcut(100, &mut scattered, false);
        check_shortcut(MOST_RELATIONS / 2, &mut scattered, true);
    }
}
