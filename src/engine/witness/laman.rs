//! Bars and pins in the plane, where by Laman's theorem counting is exact: Jacobs and Hendrickson's pebble game (1997).
//!
//! It serves where a factorisation would fill in. The ground is a bar, and a pin is two bars to that bar's ends.

use super::{Study, Survey};
use crate::engine::equations::{Node, Relation, System};
use crate::model::geometry::{Dimension, ObjectKind};
use crate::model::law::Law;
use crate::numeric::Watch;
use smallvec::SmallVec;

/// Each pin that takes part in a dependency costs a game among the others.
const MOST_PINS: usize = 64;
/// Any smaller framework is factorised in a few milliseconds.
const FEWEST_POINTS: usize = 200;
const NONE: u32 = u32::MAX;

#[derive(Clone)]
struct Game {
    /// For each of a vertex's two pebbles, the far end of the bar that it covers, if it is not free.
    covers: Vec<[u32; 2]>,
    /// The search that last reached each vertex, and where from.
    trail: Vec<(u32, u32)>,
    search: u32,
    reached: Vec<u32>,
}

impl Game {
    fn new(vertices: usize) -> Self {
        Self { covers: vec![[NONE; 2]; vertices], trail: vec![(0, NONE); vertices], search: 0, reached: Vec::new() }
    }

    fn free(&self, vertex: u32) -> usize {
        self.covers[vertex as usize].iter().filter(|&&far| far == NONE).count()
    }

    fn redirect(&mut self, vertex: u32, old: u32, new: u32) {
        let covers = &mut self.covers[vertex as usize];
        covers[usize::from(covers[0] != old)] = new;
    }

    /// Breadth first from `starts`, to a vertex that `is_goal` takes. `is_barred` vertices are not entered.
    fn find(
        &mut self,
        starts: &[u32],
        is_goal: impl Fn(&Self, u32) -> bool,
        is_barred: impl Fn(u32) -> bool,
    ) -> Option<u32> {
        self.search += 1;
        self.reached.clear();
        self.reached.extend(starts);
        for &start in starts {
            self.trail[start as usize] = (self.search, NONE);
        }
        let mut next = 0;
        while let Some(&from) = self.reached.get(next) {
            next += 1;
            for far in self.covers[from as usize] {
                if far != NONE && self.trail[far as usize].0 != self.search && !is_barred(far) {
                    self.trail[far as usize] = (self.search, from);
                    if is_goal(self, far) {
                        return Some(far);
                    }
                    self.reached.push(far);
                }
            }
        }
        None
    }

    /// If it fails, `reached` is the smallest rigid set that holds the ends.
    fn gather(&mut self, ends: [u32; 2], pebbles: usize) -> bool {
        while self.free(ends[0]) + self.free(ends[1]) < pebbles {
            let Some(mut vertex) = self.find(&ends, |game, far| game.free(far) > 0, |_| false) else { return false };
            while let (_, from) = self.trail[vertex as usize]
                && from != NONE
            {
                self.redirect(vertex, NONE, from);
                self.redirect(from, vertex, NONE);
                vertex = from;
            }
        }
        true
    }

    /// Whether the bar is independent of those before it.
    fn accepts(&mut self, [a, b]: [u32; 2]) -> bool {
        let is_independent = self.gather([a, b], 4);
        if is_independent {
            self.redirect(a, NONE, b);
        }
        is_independent
    }
}

struct Framework {
    watch: Watch,
    bars: Vec<[u32; 2]>,
    /// By vertex: the far end and the index of each bar.
    neighbours: Vec<SmallVec<[(u32, u32); 6]>>,
}

impl Framework {
    fn new(vertices: usize, bars: Vec<[u32; 2]>, watch: &Watch) -> Self {
        let mut neighbours = vec![SmallVec::new(); vertices];
        for (index, &[a, b]) in bars.iter().enumerate() {
            neighbours[a as usize].push((b, index as u32));
            neighbours[b as usize].push((a, index as u32));
        }
        Self { watch: watch.clone(), bars, neighbours }
    }

    /// Plays some bars, marks those in a circuit, and gives the number that are redundant.
    fn play(&self, game: &mut Game, bars: std::ops::Range<usize>, is_dependent: &mut [bool]) -> usize {
        // The last circuit through each vertex. A further bar between two vertices of one needs no search.
        let mut circuit_of = vec![NONE; self.neighbours.len()];
        let mut redundancy = 0;
        for index in bars.take_while(|_| !self.watch.has_stopped()) {
            let [first, second] = self.bars[index].map(|end| circuit_of[end as usize]);
            if first == NONE || first != second {
                if game.accepts(self.bars[index]) {
                    continue;
                }
                for &vertex in &game.reached {
                    circuit_of[vertex as usize] = index as u32;
                }
                for &(far, bar) in game.reached.iter().flat_map(|&vertex| &self.neighbours[vertex as usize]) {
                    is_dependent[bar as usize] |= circuit_of[far as usize] == index as u32 && (bar as usize) < index;
                }
            }
            is_dependent[index] = true;
            redundancy += 1;
        }
        redundancy
    }

    /// With three pebbles held on a bar, its component is what can reach no other pebble.
    fn components(&self, game: &mut Game) -> Vec<Vec<u32>> {
        let mut is_done = vec![false; self.bars.len()];
        // The bar whose component a vertex was last found to be in, and to be outside.
        let mut inside = vec![NONE; self.neighbours.len()];
        let mut outside = inside.clone();
        let mut components = Vec::new();
        for (index, &ends) in (0..).zip(&self.bars).take_while(|_| !self.watch.has_stopped()) {
            if is_done[index as usize] {
                continue;
            }
            game.gather(ends, 3);
            let mut members = ends.to_vec();
            for end in ends {
                inside[end as usize] = index;
            }
            let mut next = 0;
            while let Some(&member) = members.get(next) {
                next += 1;
                for &(far, bar) in &self.neighbours[member as usize] {
                    let is_loose = |game: &Game, vertex| game.free(vertex) > 0 || outside[vertex as usize] == index;
                    if inside[far as usize] != index && !is_loose(game, far) {
                        match game.find(&[far], is_loose, |vertex| inside[vertex as usize] == index) {
                            Some(goal) => {
                                let back =
                                    |&vertex: &u32| Some(game.trail[vertex as usize].1).filter(|&from| from != NONE);
                                for vertex in std::iter::successors(Some(goal), back) {
                                    outside[vertex as usize] = index;
                                }
                            }
                            None => {
                                members.extend(&game.reached);
                                for &vertex in &game.reached {
                                    inside[vertex as usize] = index;
                                }
                            }
                        }
                    }
                    is_done[bar as usize] |= inside[far as usize] == index;
                }
            }
            components.push(members);
        }
        components
    }
}

/// About the most work that the game can take, in multiplications. `None` unless the system suits it.
pub fn cost(system: &System) -> Option<u64> {
    let pins = system.relations.iter().filter(|relation| relation.law == Law::Fixed).count();
    let is_suited = system.dimension == Dimension::Two
        && system.size() >= FEWEST_POINTS
        && pins <= MOST_PINS
        && system.relations.iter().all(|relation| matches!(relation.law, Law::PointDistance(_) | Law::Fixed))
        && system.objects().all(|node| system.kind(node) == ObjectKind::Point);
    is_suited.then_some((system.size() * (system.relations.len() + pins * pins)) as u64)
}

/// The system has only bars and pins on points in general position.
pub fn survey(system: &System, wants_clusters: bool, watch: &Watch) -> Survey {
    let (pins, stated): (Vec<Relation>, Vec<Relation>) =
        system.relations.iter().partition(|relation| relation.law == Law::Fixed);
    let vertex = |node: Node| node.index() as u32;
    let base = [vertex(system.ground()), system.size() as u32];
    let mut bars: Vec<[u32; 2]> = stated.iter().map(|bar| [0, 1].map(|end| vertex(bar.operands()[end]))).collect();
    bars.extend((!pins.is_empty()).then_some(base));
    let first_pin = bars.len();
    bars.extend(pins.iter().flat_map(|pin| base.map(|end| [vertex(pin.operands()[0]), end])));
    let framework = Framework::new(system.size() + 1, bars, watch);

    let mut game = Game::new(system.size() + 1);
    let mut is_dependent = vec![false; framework.bars.len()];
    let of_bars = framework.play(&mut game, 0..first_pin, &mut is_dependent);
    let unpinned = game.clone();
    let of_pins = framework.play(&mut game, first_pin..framework.bars.len(), &mut is_dependent);

    let mut dependent: Vec<_> =
        stated.iter().zip(&is_dependent).filter(|(_, is)| **is).map(|(bar, _)| (bar.constraint, 1)).collect();
    let pairs = || framework.bars[first_pin..].chunks(2).enumerate();
    for (index, pin) in
        pins.iter().enumerate().filter(|(index, _)| is_dependent[first_pin + 2 * index..][..2].contains(&true))
    {
        let mut game = unpinned.clone();
        let others = pairs().filter(|&(other, _)| other != index).flat_map(|(_, pair)| pair);
        dependent.push((pin.constraint, of_pins - others.filter(|&&bar| !game.accepts(bar)).count().min(of_pins)));
    }
    dependent.sort_unstable();
    let equations = system.equations(&system.relations);
    let study = Study { equations, rank: equations - of_bars - of_pins, dependent };

    let as_nodes = |mut members: Vec<u32>| {
        members.retain(|&member| member != base[1]);
        members.sort_unstable();
        members.into_iter().map(|member| Node::at(member as usize)).collect()
    };
    let components = if wants_clusters { framework.components(&mut game) } else { Vec::new() };
    Survey { study, clusters: components.into_iter().map(as_nodes).collect(), may_lack_members: false }
}
