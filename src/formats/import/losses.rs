//! What could not be carried over as it was, counted by kind.

use crate::engine::analysis::words::count;
use crate::formats::Opened;
use crate::model::sketch::Sketch;
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Losses {
    counts: BTreeMap<(&'static str, String), usize>,
    affects_verdict: bool,
    /// A sentence on how to lose less.
    pub advice: Option<&'static str>,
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

    /// The sketch with its notices. Its notes keep them too, for whoever opens it once it has been saved.
    pub fn opened(self, mut sketch: Sketch, tool: &str) -> Opened {
        let line = |((lead, what), &times): (&(_, _), _)| format!("{lead}: {what} ({}).", count(times, "time"));
        let mut notices = Vec::from_iter(self.counts.iter().rev().map(line));
        notices.extend(
            self.affects_verdict.then(|| format!("The verdict is for what remains, and may differ from {tool}'s.")),
        );
        notices.extend(self.advice.map(String::from));
        if !notices.is_empty() {
            sketch.notes = format!("Imported from {tool}. {}", notices.join(" "));
        }
        Opened { is_whole: !self.affects_verdict, ..Opened::new(sketch, notices) }
    }
}
