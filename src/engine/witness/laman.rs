//! Bars and pins in the plane, where by Laman's theorem counting is exact: Jacobs and Hendrickson's pebble game (1997).
//!
//! It serves where a factorisation would fill in. The ground is a bar, and a pin is two bars to that bar's ends.

use super::{RankInfo, RigidDecomposition};
use crate::engine::equations::{Network, Node, Relation, System};
use crate::model::geometry::{Dimension, ObjectKind};
use crate::model::law::Law;
use crate::numeric::Watch;
use smallvec::SmallVec;

/// Each pin that takes part in a dependency costs a game among the others.
const MOST_PINS: usize = 64;
/// Any smaller framework is factorised in a few milliseconds.
const FEWEST_POINTS: usize = 200;
const NONE: u32 = u32::MAX;

/// Whether the bar is independent of those before it. If not, the network has reached the least rigid set around it.
fn accepts(network: &mut Network, ends: [Node; 2]) -> bool {
    network.distribute(&ends, 4) && network.add(&ends)
}

struct Framework {
    watch: Watch,
    bars: Vec<[Node; 2]>,
    /// By vertex: the far end and the index of each bar.
    neighbours: Vec<SmallVec<[(Node, u32); 6]>>,
}

impl Framework {
    fn new(vertices: usize, bars: Vec<[Node; 2]>, watch: &Watch) -> Self {
        let mut neighbours = vec![SmallVec::new(); vertices];
        for (index, &[a, b]) in bars.iter().enumerate() {
            neighbours[a].push((b, index as u32));
            neighbours[b].push((a, index as u32));
        }
        Self { watch: watch.clone(), bars, neighbours }
    }

    /// Plays some bars, marks those in a circuit, and gives the number that are redundant.
    fn play(&self, game: &mut Network, bars: std::ops::Range<usize>, is_dependent: &mut [bool]) -> usize {
        // The last circuit through each vertex. A further bar between two vertices of one needs no search.
        let mut circuit_of = vec![NONE; self.neighbours.len()];
        let mut redundancy = 0;
        for index in bars.take_while(|_| !self.watch.has_stopped()) {
            let [first, second] = self.bars[index].map(|end| circuit_of[end]);
            if first == NONE || first != second {
                if accepts(game, self.bars[index]) {
                    continue;
                }
                let reached = game.reached();
                for &vertex in &reached {
                    circuit_of[vertex] = index as u32;
                }
                for &(far, bar) in reached.iter().flat_map(|&vertex| &self.neighbours[vertex]) {
                    is_dependent[bar as usize] |= circuit_of[far] == index as u32 && (bar as usize) < index;
                }
            }
            is_dependent[index] = true;
            redundancy += 1;
        }
        redundancy
    }

    /// With three pebbles held on a bar, its component is what can reach no other pebble.
    fn components(&self, game: &mut Network) -> Vec<Vec<Node>> {
        let mut is_done = vec![false; self.bars.len()];
        // The bar whose component a vertex was last found to be in, and to be outside.
        let mut inside = vec![NONE; self.neighbours.len()];
        let mut outside = inside.clone();
        let mut components = Vec::new();
        for (index, &ends) in (0..).zip(&self.bars).take_while(|_| !self.watch.has_stopped()) {
            if is_done[index as usize] {
                continue;
            }
            game.distribute(&ends, 3);
            let mut members = ends.to_vec();
            for end in ends {
                inside[end] = index;
            }
            let mut next = 0;
            while let Some(&member) = members.get(next) {
                next += 1;
                for &(far, bar) in &self.neighbours[member] {
                    let is_outside = |vertex: Node| outside[vertex] == index;
                    if inside[far] != index && game.free[far] == 0 && !is_outside(far) {
                        match game.find(&[far], is_outside, |vertex| inside[vertex] == index) {
                            Some(goal) => {
                                for vertex in game.path_to(goal) {
                                    outside[vertex] = index;
                                }
                            }
                            None => {
                                for vertex in game.reached() {
                                    members.push(vertex);
                                    inside[vertex] = index;
                                }
                            }
                        }
                    }
                    is_done[bar as usize] |= inside[far] == index;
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
pub fn decompose(system: &System, wants_clusters: bool, watch: &Watch) -> RigidDecomposition {
    let (pins, stated): (Vec<Relation>, Vec<Relation>) =
        system.relations.iter().partition(|relation| relation.law == Law::Fixed);
    let base = [system.ground(), Node::at(system.size())];
    let mut bars: Vec<[Node; 2]> = stated.iter().map(|bar| [0, 1].map(|end| bar.operands()[end])).collect();
    bars.extend((!pins.is_empty()).then_some(base));
    let first_pin = bars.len();
    bars.extend(pins.iter().flat_map(|pin| base.map(|end| [pin.operands()[0], end])));
    let framework = Framework::new(system.size() + 1, bars, watch);

    let mut game = Network::with_pebbles(vec![2; system.size() + 1]);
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
        dependent
            .push((pin.constraint, of_pins - others.filter(|&&bar| !accepts(&mut game, bar)).count().min(of_pins)));
    }
    dependent.sort_unstable();
    let equations = system.equations(&system.relations);
    let rank_info = RankInfo { equations, rank: equations - of_bars - of_pins, dependent };

    let as_nodes = |mut members: Vec<Node>| {
        members.retain(|&member| member != base[1]);
        members.sort_unstable();
        members
    };
    let components = if wants_clusters { framework.components(&mut game) } else { Vec::new() };
    RigidDecomposition { rank_info, clusters: components.into_iter().map(as_nodes).collect(), may_lack_members: false }
}
