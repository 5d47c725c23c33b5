//! What could not be carried over as it was, counted by kind.

use crate::engine::analysis::words::count;
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Losses {
    counts: BTreeMap<(&'static str, String), usize>,
    pub affects_verdict: bool,
}

impl Losses {
    fn note(&mut self, lead: &'static str, what: &str) {
        *self.counts.entry((lead, what.into())).or_default() += 1;
    }

    /// Of something that counts in the other tool.
    pub fn leave_out(&mut self, what: &str) {
        self.affects_verdict = true;
        self.pass_over(what);
    }

    /// Of something that counts for nothing there either.
    pub fn pass_over(&mut self, what: &str) {
        self.note("Left out", what);
    }

    /// Of a change that keeps the count right.
    pub fn change(&mut self, how: &str) {
        self.note("Changed", how);
    }

    pub fn notices(self, tool: &str) -> Vec<String> {
        let lines = self
            .counts
            .iter()
            .rev()
            .map(|((lead, what), &times)| format!("{lead}: {what} ({}).", count(times, "time")));
        lines
            .chain(
                self.affects_verdict.then(|| format!("The verdict is for what remains, and may differ from {tool}'s.")),
            )
            .collect()
    }
}
