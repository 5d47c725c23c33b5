//! Completes a pointed framework. Every maximal one on points in general position is a pseudo-triangulation, so the
//! shortest bars that keep it pointed and non-crossing are added until none is left.

use super::Framework;
use super::framework::{cross, sort_fan};
use crate::engine::equations::Node;
use crate::model::sketch::ObjectId;
use crate::numeric::Watch;
use crate::numeric::{Vec3, orientation};

/// Every pair of points is a candidate.
const MOST_POINTS: usize = 2000;

/// The bars to add. Points in line can leave the result short of a pseudo-triangulation.
pub fn completion(framework: &Framework, watch: &Watch) -> Result<Vec<[ObjectId; 2]>, String> {
    if framework.positions.len() > MOST_POINTS {
        return Err(format!("Completion is limited to {MOST_POINTS} points."));
    }
    Ok(complete(framework, &[], watch).into_iter().map(|ends| ends.map(|end| framework.ids[end])).collect())
}

/// The same by vertices. Those of the `preferred` bars that fit are taken first.
pub(super) fn complete(framework: &Framework, preferred: &[[Node; 2]], watch: &Watch) -> Vec<[Node; 2]> {
    let count = framework.positions.len();
    let at = |id| framework.at(id);
    let mut bars: Vec<[Node; 2]> = framework.bars.iter().map(|bar| bar.1).collect();
    let mut fans: Vec<Vec<Node>> = vec![Vec::new(); count];
    for spoke in &framework.spokes {
        fans[spoke.from].push(framework.spokes[spoke.twin as usize].from);
    }
    let mut pairs: Vec<[Node; 2]> = (0..count).flat_map(|b| (0..b).map(move |a| [a, b].map(Node::at))).collect();
    pairs.sort_by_cached_key(|&[a, b]| (at(a) - at(b)).squared().to_bits());
    // What blocked a vertex's last candidate usually blocks its next.
    let mut blockers: Vec<Vec<[Vec3; 2]>> = vec![Vec::new(); count];
    for [a, b] in preferred.iter().copied().chain(pairs) {
        if bars.len() + 3 >= 2 * count || watch.has_stopped() {
            break;
        }
        let ends = [at(a), at(b)];
        let widened = |apex: Node, far: Node| {
            let mut fan = [&fans[apex][..], &[far]].concat();
            (sort_fan(at(apex), &mut fan, at) && !fans[apex].contains(&far)).then_some(fan)
        };
        if [a, b].iter().any(|id| blockers[id].iter().any(|&other| cross(ends, other))) {
            continue;
        }
        let (Some(fan_a), Some(fan_b)) = (widened(a, b), widened(b, a)) else { continue };
        if let Some(blocker) = bars.iter().rev().map(|bar| bar.map(at)).find(|&other| cross(ends, other)) {
            for id in &[a, b] {
                blockers[id].push(blocker);
            }
            continue;
        }
        let lies_between = |&point: &Vec3| {
            (point - ends[0]).dot(point - ends[1]) < 0.0 && orientation(ends[0], ends[1], point).is_eq()
        };
        if !framework.positions.iter().any(lies_between) {
            fans[a] = fan_a;
            fans[b] = fan_b;
            bars.push([a, b]);
        }
    }
    bars.split_off(framework.bars.len())
}
