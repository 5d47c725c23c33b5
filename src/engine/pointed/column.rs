//! The bars that a sweep line cuts, from the bottom up: a treap that is split and joined by position.

const NONE: usize = usize::MAX;

/// Some bars in order.
#[derive(Clone, Copy)]
pub struct Run(usize);

pub struct Column {
    /// By bar: the roots of what is below and above it.
    children: Vec<[usize; 2]>,
    /// Random, which keeps the trees shallow.
    priorities: Vec<u32>,
}

impl Run {
    pub const EMPTY: Self = Self(NONE);

    /// A bar that is in no other run.
    pub fn of(bar: usize) -> Self {
        Self(bar)
    }
}

impl Column {
    pub fn new(bars: usize) -> Self {
        let mut rng = crate::numeric::Stream::SweepLine.rng();
        Self { children: vec![[NONE; 2]; bars], priorities: (0..bars).map(|_| rng.u32(..)).collect() }
    }

    /// The bars that are below, which must come first, and the others.
    pub fn split(&mut self, Run(root): Run, is_below: &impl Fn(usize) -> bool) -> [Run; 2] {
        if root == NONE {
            return [Run::EMPTY; 2];
        }
        let onward = usize::from(is_below(root));
        let mut halves = self.split(Run(self.children[root][onward]), is_below);
        self.children[root][onward] = std::mem::replace(&mut halves[1 - onward].0, root);
        halves
    }

    pub fn join(&mut self, low: Run, high: Run) -> Run {
        match (low.0, high.0) {
            (NONE, _) => high,
            (_, NONE) => low,
            (root, other) if self.priorities[root] > self.priorities[other] => {
                self.children[root][1] = self.join(Run(self.children[root][1]), high).0;
                low
            }
            (_, root) => {
                self.children[root][0] = self.join(low, Run(self.children[root][0])).0;
                high
            }
        }
    }

    fn outermost(&self, Run(root): Run, side: usize) -> Option<usize> {
        let present = |bar: usize| (bar != NONE).then_some(bar);
        std::iter::successors(present(root), |&bar| present(self.children[bar][side])).last()
    }

    pub fn lowest(&self, run: Run) -> Option<usize> {
        self.outermost(run, 0)
    }

    pub fn highest(&self, run: Run) -> Option<usize> {
        self.outermost(run, 1)
    }

    /// The lowest bar that passes the test.
    pub fn find(&self, Run(root): Run, test: &impl Fn(usize) -> bool) -> Option<usize> {
        let [below, above] = self.children.get(root)?.map(Run);
        self.find(below, test).or_else(|| test(root).then_some(root)).or_else(|| self.find(above, test))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_keeps_the_order_that_a_plain_list_would() {
        let mut rng = crate::numeric::seeded(1);
        let heights: Vec<u32> = (0..500).map(|_| rng.u32(..)).collect();
        let (mut column, mut all, mut plain) = (Column::new(500), Run::EMPTY, Vec::new());
        for bar in 0..500 {
            let is_below = |other: usize| heights[other] < heights[bar];
            let [below, above] = column.split(all, &is_below);
            let place = plain.partition_point(|&other| is_below(other));
            assert_eq!(column.highest(below), plain[..place].last().copied());
            assert_eq!(
                column.find(above, &|other| other % 3 == 0),
                plain[place..].iter().copied().find(|other| other % 3 == 0)
            );
            plain.insert(place, bar);
            let below = column.join(below, Run::of(bar));
            all = column.join(below, above);
            assert_eq!(column.lowest(all), Some(plain[0]));
        }
    }
}
