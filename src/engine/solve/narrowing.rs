//! Narrows a list that fails some test down to members that are all needed for that.

use super::budget::Budget;

/// Most conflicts are small, so the search starts with this many suspects, and goes on with this many times more.
pub const GROWTH: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    Solvable,
    Unsolvable,
    /// It counts as solvable, so that only a set that was seen to fail is blamed.
    Unsettled,
}

pub struct Narrowed<T> {
    pub suspects: Vec<T>,
    /// Each was shown to be needed.
    pub is_minimal: bool,
}

/// Ever longer runs from the start of either list, all shorter than `all`. A run of the `likely` comes first, unless one
/// of `all` is far shorter.
pub fn runs<'a, T>(likely: &'a [T], all: &'a [T]) -> Vec<&'a [T]> {
    let below = |count| {
        std::iter::successors(Some(GROWTH), |length| Some(length * GROWTH)).take_while(move |&length| length < count)
    };
    let of_likely = below(likely.len()).chain((likely.len() < all.len()).then_some(likely.len()));
    let of_all = below(all.len()).map(|length| (length * GROWTH.pow(2), &all[..length]));
    let mut runs = Vec::from_iter(of_likely.map(|length| (length, &likely[..length])).chain(of_all));
    runs.sort_by_key(|&(turn, _)| turn);
    runs.into_iter().map(|(_, run)| run).collect()
}

pub fn first_failing<'a, T: Copy + 'a>(
    runs: impl IntoIterator<Item = &'a [T]>,
    test: impl Fn(&[T]) -> Verdict,
) -> Option<Vec<T>> {
    runs.into_iter().find(|run| test(run) == Verdict::Unsolvable).map(<[T]>::to_vec)
}

/// Of suspects that are unsolvable. It drops runs of them that the others fail without, ever shorter, the last first.
pub fn irreducible<T: Copy>(mut suspects: Vec<T>, budget: &Budget, test: impl Fn(&[T]) -> Verdict) -> Narrowed<T> {
    let (mut run, mut count, mut is_settled) = (suspects.len(), usize::MAX, true);
    // A set that fails may have a larger one that does not, so the last round must have dropped nothing.
    while (run > 1 || suspects.len() < count) && !budget.is_spent() {
        (count, is_settled) = (suspects.len(), true);
        run = (run.min(suspects.len()) / GROWTH).max(1);
        let mut end = suspects.len();
        while end > 0 && !budget.is_spent() {
            let start = end.saturating_sub(run);
            let others = [&suspects[..start], &suspects[end..]].concat();
            match test(&others) {
                Verdict::Unsolvable => suspects = others,
                Verdict::Unsettled => is_settled = false,
                Verdict::Solvable => {}
            }
            end = start;
        }
    }
    Narrowed { suspects, is_minimal: is_settled && !budget.is_spent() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::seeded;

    /// A list fails if it holds the whole of one of some hidden sets.
    #[test]
    fn what_is_left_is_a_hidden_set_with_no_other_inside_it() {
        let mut rng = seeded(1);
        for count in [1, 2, 3, 4, 9, 10, 27, 28, 100].repeat(20) {
            let all = Vec::from_iter(0..count);
            let mut some = |most: usize| {
                let amount = rng.usize(1..=most.min(count));
                let mut chosen = rng.choose_multiple(0..count, amount);
                chosen.sort_unstable();
                chosen
            };
            let (hidden, likely) = ([some(4), some(12), some(40)], some(count));
            let holds = |list: &[usize], set: &Vec<usize>| set.iter().all(|one| list.contains(one));
            let test = |list: &[usize]| match hidden.iter().any(|set| holds(list, set)) {
                true => Verdict::Unsolvable,
                false => Verdict::Solvable,
            };
            let run = first_failing(runs(&likely, &all), test).unwrap_or(all);
            let Narrowed { suspects, is_minimal } = irreducible(run, &Budget::default(), test);
            assert!(is_minimal && hidden.contains(&suspects), "{hidden:?}: {suspects:?}");
            assert!(hidden.iter().all(|set| *set == suspects || !holds(&suspects, set)), "{hidden:?}: {suspects:?}");
        }
    }

    #[test]
    fn a_suspect_whose_test_settles_nothing_is_kept_and_the_doubt_is_reported() {
        let test = |list: &[usize]| match (list.contains(&2), list.contains(&5)) {
            (true, true) => Verdict::Unsolvable,
            (true, false) => Verdict::Unsettled,
            (false, _) => Verdict::Solvable,
        };
        let narrowed = irreducible(Vec::from_iter(0..9), &Budget::default(), test);
        assert_eq!((narrowed.suspects, narrowed.is_minimal), (vec![2, 5], false));
    }
}
