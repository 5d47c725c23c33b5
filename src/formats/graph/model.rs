//! A graph between its file and its sketch.

use crate::engine::analysis::words::{count, list_names};
use crate::formats::MOST_OBJECTS;
use crate::model::formula::Unit;
use crate::model::geometry::{Dimension, ObjectKind};
use crate::model::sketch::{ObjectId, Sketch, check_name};
use crate::numeric::Vec3;
use rustc_hash::{FxHashMap, FxHashSet};

const MOST_NAMED: usize = 6;

#[derive(Clone, Copy)]
pub struct Edge {
    /// Indices into the graph's names.
    pub ends: [usize; 2],
    pub length: Option<f64>,
}

#[derive(Default)]
pub struct Graph {
    pub names: Vec<String>,
    pub edges: Vec<Edge>,
    /// One for each name, if the file has coordinates.
    pub places: Option<Vec<Vec3>>,
    /// Whether those need three axes.
    pub is_in_space: bool,
    pub unit: Option<Unit>,
    /// Goes on from "Read 3 points, 3 bars, ".
    pub origin: String,
}

/// Numbers the names in the order that they are met.
#[derive(Default)]
pub struct Names(FxHashMap<String, usize>);

impl Names {
    pub fn index(&mut self, name: &str) -> Result<usize, String> {
        if let Some(&index) = self.0.get(name) {
            return Ok(index);
        }
        check_name(name).map_err(|invalid| invalid.0)?;
        if self.0.len() == MOST_OBJECTS {
            return Err(format!("the limit is {MOST_OBJECTS} vertices"));
        }
        self.0.insert(name.into(), self.0.len());
        Ok(self.0.len() - 1)
    }

    pub fn into_list(self) -> Vec<String> {
        let mut names: Vec<(String, usize)> = self.0.into_iter().collect();
        names.sort_unstable_by_key(|&(_, index)| index);
        names.into_iter().map(|(name, _)| name).collect()
    }
}

impl Edge {
    pub fn between(a: usize, b: usize) -> Self {
        Self { ends: [a, b], length: None }
    }

    pub fn sorted_ends(&self) -> [usize; 2] {
        let [a, b] = self.ends;
        [a.min(b), a.max(b)]
    }
}

/// What is left of a name when the usual slips of typing are ignored.
fn roughly(name: &str) -> String {
    match name.parse::<f64>() {
        Ok(number) if number.fract() == 0.0 && number.abs() < 1e15 => number.to_string(),
        _ => name.split_whitespace().collect::<String>().to_lowercase(),
    }
}

impl Graph {
    /// The points and bars. A repeated bar runs the same way each time, so that it is not read as the way back.
    pub fn of(sketch: &Sketch) -> Self {
        let points: Vec<ObjectId> = sketch.object_ids().filter(|&id| sketch.kind(id) == ObjectKind::Point).collect();
        let mut directions = FxHashMap::default();
        let edges = sketch.bars().map(|(id, ends)| {
            let ends = ends.map(|id| points.partition_point(|&point| point < id));
            let edge = Edge { ends, length: sketch.constraint(id).measure().map(|measure| measure.value) };
            Edge { ends: *directions.entry(edge.sorted_ends()).or_insert(ends), ..edge }
        });
        Self {
            edges: edges.collect(),
            names: sketch.names_of(&points),
            places: Some(points.iter().map(|&id| sketch.anchor(id)).collect()),
            is_in_space: sketch.dimension == Dimension::Three,
            unit: sketch.unit(),
            origin: String::new(),
        }
    }

    pub fn lone_points(&self) -> Vec<usize> {
        let mut is_lone = vec![true; self.names.len()];
        for end in self.edges.iter().flat_map(|edge| edge.ends) {
            is_lone[end] = false;
        }
        (0..self.names.len()).filter(|&point| is_lone[point]).collect()
    }

    fn named_edges(&self) -> impl Iterator<Item = [&String; 2]> {
        self.edges.iter().map(|edge| edge.ends.map(|end| &self.names[end]))
    }

    pub fn has_bars_of(&self, other: &Self) -> bool {
        let [own, others] = [self, other].map(|graph| FxHashSet::from_iter(&graph.names));
        own == others && self.named_edges().eq(other.named_edges())
    }

    /// A list that has every edge in both directions is of one undirected graph. Lengths that differ both stay.
    pub fn merge_directions(&mut self, notices: &mut Vec<String>) {
        let mut surplus: FxHashMap<[usize; 2], isize> = FxHashMap::default();
        for edge in &self.edges {
            *surplus.entry(edge.sorted_ends()).or_default() += edge.ends[0].cmp(&edge.ends[1]) as isize;
        }
        if surplus.values().any(|&surplus| surplus != 0) {
            return;
        }
        let before = self.edges.len();
        let mut awaited: FxHashMap<_, usize> = FxHashMap::default();
        self.edges.retain(|&Edge { ends: [a, b], length }| {
            let length = length.map(f64::to_bits);
            match awaited.get_mut(&([a, b], length)).filter(|times| **times > 0) {
                Some(times) => *times -= 1,
                None => {
                    *awaited.entry(([b, a], length)).or_default() += 1;
                    return true;
                }
            }
            false
        });
        notices.extend(
            (self.edges.len() < before).then(|| "Every bar is listed in both directions, and counts once.".into()),
        );
    }

    /// What changes the verdict, and is more often a slip than meant.
    pub fn oddities(&self) -> Vec<String> {
        let mut notices = Vec::new();
        let mut seen = FxHashSet::default();
        let repeats = self.edges.iter().filter(|edge| !seen.insert(edge.sorted_ends()));
        let repeats: Vec<String> = repeats.map(|edge| edge.ends.map(|end| &*self.names[end]).join("–")).collect();
        if !repeats.is_empty() {
            let names = list_names(repeats.iter().map(String::as_str), MOST_NAMED);
            notices.push(format!("Kept {}, which makes a redundancy: {names}.", count(repeats.len(), "repeated bar")));
        }
        let lone = self.lone_points();
        if !lone.is_empty() {
            notices.push(format!(
                "No bar ends at {}.",
                list_names(lone.iter().map(|&point| &*self.names[point]), MOST_NAMED)
            ));
        }
        let mut spellings = FxHashMap::default();
        let twins = self.names.iter().find_map(|name| spellings.insert(roughly(name), name).map(|other| (other, name)));
        notices
            .extend(twins.map(|(a, b)| format!("\"{a}\" and \"{b}\" are spelt differently, so they are two points.")));
        notices
    }
}
