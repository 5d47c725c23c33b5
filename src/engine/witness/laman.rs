//! Bars and pins in the plane, where by Laman's theorem counting gives the rank at a witness: Jacobs and Hendrickson's
//! pebble game (1997).
//!
//! The ground is a bar, and a pin is two bars to that bar's ends.

use super::{RankInfo, RigidDecomposition};
use crate::engine::equations::{Network, Node, Relation, System, most_bound_first};
use crate::model::geometry::{Dimension, ObjectKind};
use crate::model::law::Law;
use crate::numeric::{Watch, empty_lists};
use smallvec::SmallVec;

/// Each pin that takes part in a dependency costs a game among the others.
const MOST_PINS: usize = 64;

/// A vertex's independent bars so far.
#[derive(Clone, Copy)]
enum Degree {
    Zero,
    One { neighbour: Node },
    More,
}

#[derive(Clone)]
struct Game {
    /// Its equations are the bars, in the order played.
    network: Network,
    degrees: Vec<Degree>,
    is_dependent: Vec<bool>,
}

impl Game {
    /// Says whether the bar is redundant, and then marks its circuit.
    fn play(&mut self, ends @ [a, b]: [Node; 2]) -> bool {
        let Self { network, degrees, is_dependent } = self;
        // A vertex's first two bars are independent of all others, so they need no search.
        let has_room = |&[end, other]: &[Node; 2]| match degrees[end] {
            Degree::Zero => true,
            Degree::One { neighbour } => neighbour != other,
            Degree::More => false,
        };
        let with_room = [[b, a], [a, b]].into_iter().find(has_room).map(|[end, _]| end);
        let payer = with_room.or_else(|| network.distribute(&ends, 4).then_some(b));
        let bar = network.declare(&ends);
        is_dependent.push(payer.is_none());
        let Some(payer) = payer else {
            network.condense(ends, |bar| is_dependent[bar as usize] = true);
            return true;
        };
        network.place_on(bar, payer);
        for [end, neighbour] in [[a, b], [b, a]] {
            degrees[end] = if matches!(degrees[end], Degree::Zero) { Degree::One { neighbour } } else { Degree::More };
        }
        false
    }

    /// The number of the bars that are redundant.
    fn play_all<'a>(&mut self, bars: impl IntoIterator<Item = &'a [Node; 2]>, watch: &Watch) -> usize {
        bars.into_iter().take_while(|_| !watch.has_stopped()).filter(|&&ends| self.play(ends)).count()
    }
}

/// With three pebbles held on a bar, its component is what can reach no other pebble.
fn components(network: &mut Network, bars: &[[Node; 2]], watch: &Watch) -> Vec<Vec<Node>> {
    // By vertex: the far end and the index of each bar.
    let mut neighbours: Vec<SmallVec<[(Node, u32); 6]>> = empty_lists(network.free.len());
    for (index, &[a, b]) in (0..).zip(bars) {
        neighbours[a].push((b, index));
        neighbours[b].push((a, index));
    }
    let mut is_done = vec![false; bars.len()];
    // The bar whose component a vertex was last found to be in, and to be outside.
    let mut inside = vec![usize::MAX; neighbours.len()];
    let mut outside = inside.clone();
    let mut components = Vec::new();
    for (index, ends) in bars.iter().enumerate() {
        if is_done[index] || watch.has_stopped() {
            continue;
        }
        let mut members = ends.to_vec();
        // Two components share no bar, and one with a third vertex has a further bar at each end of this one.
        let open = |end: &Node| neighbours[end].iter().filter(|&&(_, bar)| !is_done[bar as usize]).take(4).count();
        members.sort_by_key(open);
        // The bar may be redundant, or condensed away. Others then hold its ends together, and it takes their place.
        if open(&members[0]) > 1 && !network.distribute(ends, 4) {
            members.extend(network.reached().into_iter().filter(|vertex| !ends.contains(vertex)));
            network.condense(*ends, |_| {});
        }
        members.iter().for_each(|member| inside[member] = index);
        let mut next = 0;
        while let Some(&member) = members.get(next).filter(|_| next == 0 || members.len() > 2) {
            next += 1;
            for &(far, bar) in &neighbours[member] {
                let is_outside = |vertex: Node| outside[vertex] == index;
                if !is_done[bar as usize] && inside[far] != index && network.free[far] == 0 && !is_outside(far) {
                    match network.find(&[far], is_outside, |vertex| inside[vertex] == index) {
                        Some(goal) => {
                            network.path_from(goal).for_each(|vertex| outside[vertex] = index);
                            // The next bars are near this one, and will look for the same pebble.
                            if network.free[goal] > 0 {
                                network.augment(goal);
                            }
                        }
                        None => {
                            members.extend(network.reached().iter().inspect(|&vertex| inside[vertex] = index));
                            // Later searches then cross this component in one step.
                            network.condense(*ends, |_| {});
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

pub fn applies_to(system: &System) -> bool {
    system.dimension == Dimension::Two
        && system.relations.iter().all(|relation| matches!(relation.law, Law::PointDistance(_) | Law::Fixed))
        && system.objects().all(|node| system.kind(node) == ObjectKind::Point)
        && system.relations.iter().filter(|relation| relation.law == Law::Fixed).count() <= MOST_PINS
}

/// Whether the points can all be taken away, each while it has at most two equations left.
pub fn peels(system: &System) -> bool {
    let relations_on = system.relations_on();
    let equations = |index: &u32| system.relations[*index as usize].equations(system);
    let mut left: Vec<usize> = relations_on.iter().map(|own| own.iter().map(equations).sum()).collect();
    let mut is_gone = vec![false; system.relations.len()];
    let mut ready: Vec<Node> = system.objects().filter(|point| left[point] <= 2).collect();
    while let Some(point) = ready.pop() {
        for &index in &relations_on[point] {
            if !std::mem::replace(&mut is_gone[index as usize], true) {
                let others = system.relations[index as usize].operands().iter();
                for &other in others.filter(|&&other| other != point && other != system.ground()) {
                    left[other] -= 1;
                    ready.extend((left[other] == 2).then_some(other));
                }
            }
        }
    }
    is_gone.into_iter().all(|is_gone| is_gone)
}

/// The system has only bars and pins on points in general position.
pub fn decompose(system: &System, wants_clusters: bool, watch: &Watch) -> RigidDecomposition {
    let relations = most_bound_first(system).into_iter().map(|index| &system.relations[index as usize]);
    let (pins, stated): (Vec<&Relation>, Vec<_>) = relations.partition(|relation| relation.law == Law::Fixed);
    let base = [system.ground(), Node::at(system.size())];
    let mut bars: Vec<[Node; 2]> = stated.iter().map(|bar| [0, 1].map(|end| bar.operands()[end])).collect();
    bars.extend((!pins.is_empty()).then_some(base));
    let first_pin = bars.len();
    bars.extend(pins.iter().flat_map(|pin| base.map(|end| [pin.operands()[0], end])));

    let vertices = system.size() + 1;
    let network = Network::with_pebbles(vec![2; vertices]);
    let mut game = Game { network, degrees: vec![Degree::Zero; vertices], is_dependent: Vec::new() };
    let of_bars = game.play_all(&bars[..first_pin], watch);
    let unpinned = (!pins.is_empty()).then(|| game.clone());
    let of_pins = game.play_all(&bars[first_pin..], watch);

    let mut dependent: Vec<_> =
        stated.iter().zip(&game.is_dependent).filter(|(_, is)| **is).map(|(bar, _)| (bar.constraint, 1)).collect();
    for (pin, first) in pins.iter().zip((first_pin..).step_by(2)) {
        if let Some(unpinned) = &unpinned
            && game.is_dependent.get(first..first + 2).is_some_and(|own| own.contains(&true))
        {
            let of_others = unpinned.clone().play_all(bars[first_pin..first].iter().chain(&bars[first + 2..]), watch);
            dependent.push((pin.constraint, of_pins - of_others));
        }
    }
    dependent.sort_unstable();
    let equations = stated.len() + 2 * pins.len();
    let rank_info = RankInfo { equations, rank: equations - of_bars - of_pins, dependent };

    let nodes = system.nodes();
    let mut clusters = match wants_clusters {
        true if rank_info.rank + 3 == system.total_dof(&nodes) => vec![nodes],
        true => components(&mut game.network, &bars, watch),
        false => Vec::new(),
    };
    for members in &mut clusters {
        members.retain(|&member| member != base[1]);
        members.sort_unstable();
    }
    RigidDecomposition { rank_info, clusters, may_lack_members: false }
}
