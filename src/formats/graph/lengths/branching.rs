//! Branch and prune (Liberti, Lavor and Maculan, 2008), for trusses that can be built a point at a time.
//!
//! Two bars to earlier points, or three in space, leave a point two places. Its further bars rule places out.

use super::Bar;
use crate::numeric::Vec3;
use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

/// Places tried, besides one for each point.
const MOST_TRIES: usize = 200_000;
/// As a share of the mean length. It allows for lengths that were rounded to a few digits.
const SLACK: f64 = 1e-3;
/// Anchors that span less than this are as good as in line.
const FLAT: f64 = 1e-6;
/// Starts from so many points, since the first bars decide whether every later point has enough.
const MOST_STARTS: usize = 8;

#[derive(Clone, Copy)]
struct Link {
    to: usize,
    length: f64,
}

struct Step {
    point: usize,
    /// Its bars to earlier points.
    links: Vec<Link>,
}

/// Each time, the point with the most bars to earlier ones.
fn order(neighbours: &[Vec<Link>], first: usize) -> Vec<Step> {
    let mut links = vec![Vec::new(); neighbours.len()];
    let mut is_placed = vec![false; neighbours.len()];
    let mut queue: BinaryHeap<_> = (0..neighbours.len()).map(|point| (0, point == first, Reverse(point))).collect();
    let mut steps = Vec::new();
    while let Some((_, _, Reverse(point))) = queue.pop() {
        if std::mem::replace(&mut is_placed[point], true) {
            continue;
        }
        for link in neighbours[point].iter().filter(|link| !is_placed[link.to]) {
            links[link.to].push(Link { to: point, length: link.length });
            queue.push((links[link.to].len(), false, Reverse(link.to)));
        }
        steps.push(Step { point, links: std::mem::take(&mut links[point]) });
    }
    steps
}

struct Level {
    untried: Vec<Vec3>,
    /// The earlier levels whose choices have ruled its places out.
    culprits: BTreeSet<usize>,
}

struct Search<'a> {
    neighbours: &'a [Vec<Link>],
    readable: &'a [Vec3],
    coordinates: usize,
    places: Vec<Vec3>,
    is_placed: Vec<bool>,
}

impl Search<'_> {
    /// The places that meet all of the step's bars, with the one that folds the drawing least last.
    fn candidates(&self, step: &Step) -> Vec<Vec3> {
        let Some(first) = step.links.first() else { return vec![self.readable[step.point]] };
        let origin = self.places[first.to];
        // Each further anchor fixes the offset along one more axis.
        let mut axes: Vec<Vec3> = Vec::new();
        let mut offset = Vec3::ZERO;
        while axes.len() < self.coordinates {
            let reach = |link: &&Link| (self.places[link.to] - origin).across_axes(&axes).length();
            let widest = step.links.iter().max_by(|a, b| reach(a).total_cmp(&reach(b)));
            let least = if axes.len() + 1 == self.coordinates { SLACK.sqrt() } else { FLAT };
            let Some(link) = widest.filter(|link| reach(link) > least) else { break };
            let span = self.places[link.to] - origin;
            let axis = span.across_axes(&axes).unit();
            let along = (first.length.powi(2) - link.length.powi(2) + span.squared()) / 2.0;
            offset += axis * ((along - offset.dot(span)) / axis.dot(span));
            axes.push(axis);
        }
        let mut candidates = vec![origin + offset];
        if axes.len() < self.coordinates {
            let hints = [self.readable[step.point] - self.readable[first.to], Vec3::X, Vec3::Y, Vec3::Z];
            let free = hints.into_iter().map(|hint| hint.across_axes(&axes)).find(|free| free.length() > 0.1);
            let height = (first.length.powi(2) - offset.squared()).max(0.0).sqrt();
            let rise = free.unwrap_or(Vec3::X).unit() * height;
            candidates = vec![origin + offset - rise, origin + offset + rise];
            if axes.len() + 1 < self.coordinates || height < FLAT {
                candidates.remove(0);
            } else if self.crowd(step).is_some_and(|crowd| (crowd - origin).dot(rise) > FLAT) {
                candidates.reverse();
            }
        }
        let meets = |place: Vec3, link: &Link| ((place - self.places[link.to]).length() - link.length).abs() < SLACK;
        candidates.retain(|&place| step.links.iter().all(|link| meets(place, link)));
        candidates
    }

    /// The middle of what is built around the step's anchors.
    fn crowd(&self, step: &Step) -> Option<Vec3> {
        let around = step.links.iter().flat_map(|link| self.neighbours[link.to].iter().take(16));
        Vec3::mean(around.filter(|link| self.is_placed[link.to]).map(|link| self.places[link.to]))
    }

    /// From a dead end it jumps back to the latest point that had a part in it.
    fn follow(&mut self, steps: &[Step]) -> bool {
        let mut depth_of = vec![0; steps.len()];
        for (depth, step) in steps.iter().enumerate() {
            depth_of[step.point] = depth;
        }
        self.is_placed.fill(false);
        let mut levels: Vec<Level> = Vec::new();
        for _ in 0..steps.len() + MOST_TRIES / MOST_STARTS {
            let Some(step) = steps.get(levels.len()) else { return true };
            let culprits = step.links.iter().map(|link| depth_of[link.to]).collect();
            levels.push(Level { untried: self.candidates(step), culprits });
            while let Some(Level { mut culprits, .. }) = levels.pop_if(|level| level.untried.is_empty()) {
                let Some(latest) = culprits.pop_last() else { return false };
                for step in &steps[latest..=levels.len()] {
                    self.is_placed[step.point] = false;
                }
                levels.truncate(latest + 1);
                let known = &mut levels[latest].culprits;
                if known.len() < culprits.len() {
                    std::mem::swap(known, &mut culprits);
                }
                known.extend(culprits);
            }
            let point = steps[levels.len() - 1].point;
            self.places[point] = levels.last_mut().and_then(|level| level.untried.pop()).unwrap_or_default();
            self.is_placed[point] = true;
        }
        false
    }
}

/// A point with too few bars to earlier ones goes the way that it lies in `readable`.
pub fn search(bars: &[Bar], readable: &[Vec3], coordinates: usize) -> Option<Vec<Vec3>> {
    let count = readable.len();
    let mut neighbours = vec![Vec::new(); count];
    for &Bar { ends: [a, b], length } in bars {
        neighbours[a].push(Link { to: b, length });
        neighbours[b].push(Link { to: a, length });
    }
    let places = readable.to_vec();
    let mut search = Search { neighbours: &neighbours, readable, coordinates, places, is_placed: vec![false; count] };
    let starts = MOST_STARTS.min(count);
    (0..starts).any(|start| search.follow(&order(&neighbours, start * count / starts))).then_some(search.places)
}
