//! Merges that counting proposed and the witness refused.

use super::ClusterId;
use crate::engine::analysis::{Analysis, words};
use crate::engine::equations::Node;

const MOST_NAMED: usize = 6;

/// What was to be merged.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Parts {
    pub clusters: Vec<ClusterId>,
    /// Those outside the clusters.
    pub objects: Vec<Node>,
}

#[derive(Clone, Copy, Debug)]
pub struct Refusal {
    /// Of the parts, each by itself.
    pub freedoms: usize,
    /// What the count leaves of them.
    pub dor: usize,
    /// The motions that the witness finds.
    pub flexes: usize,
}

impl Refusal {
    pub fn describe(self, parts: &Parts, Analysis { sketch, solved, .. }: &Analysis) -> String {
        let clusters = parts.clusters.iter().map(|cluster| format!("cluster {}", cluster.index()));
        let objects = parts.objects.iter().map(|&node| sketch.name(solved.system.id(node)).to_owned());
        let names: Vec<String> = clusters.chain(objects).collect();
        let names = match &names[..] {
            [first, second] => format!("{first} and {second}"),
            _ => words::list_names(names.iter().map(String::as_str), MOST_NAMED),
        };
        let Self { freedoms, dor, flexes } = self;
        format!(
            "Counting proposes to merge {names}: {} − {} = {dor}, as for one rigid body. The witness refuses, \
             because together they move in {}.",
            words::count(freedoms, "freedom"),
            words::count(freedoms - dor, "equation"),
            words::count(flexes, "way")
        )
    }
}
