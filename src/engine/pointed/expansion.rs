//! The expansive motion of a pseudo-triangulation that lacks one hull edge.

use super::Framework;
use crate::engine::equations::{Node, System};
use crate::engine::solve::{Flexes, Path, Still};
use crate::model::geometry::Pose;
use crate::model::law::Law;
use crate::model::sketch::ConstraintId;
use crate::numeric::Watch;
use crate::numeric::convex_hull;

/// The hull edge whose absence makes the framework a mechanism with one freedom.
pub fn hull_gap(framework: &Framework) -> Option<[Node; 2]> {
    if framework.bars.len() + 4 != 2 * framework.positions.len() || framework.positions.len() < 3 {
        return None;
    }
    let hull = convex_hull(framework.order.clone(), |id| framework.at(id));
    let bars: rustc_hash::FxHashSet<[Node; 2]> = framework.bars.iter().map(|bar| bar.1).collect();
    let mut edges = hull.iter().zip(hull.iter().cycle().skip(1)).map(|(&a, &b)| [a, b]);
    edges.find(|&[a, b]| !bars.contains(&[a, b]) && !bars.contains(&[b, a]))
}

/// The motion from most folded to most open. It ends both ways where two bars come into line, because past that the
/// framework is a different pseudo-triangulation.
pub fn expansive_motion(framework: &Framework, system: &System, poses: &[Pose<f64>], watch: &Watch) -> Option<Path> {
    let gap = hull_gap(framework)?;
    let unpinned =
        system.with_relations(system.relations.iter().filter(|relation| relation.law != Law::Fixed).copied().collect());
    let mut flexes = Flexes::new(&unpinned, poses, Still(&[]), watch);
    flexes.search(&gap, 1);
    let bars = [&framework.bars[..], &[(ConstraintId::UNLISTED, gap)]].concat();
    let fans = |frame: &[Pose<f64>]| {
        let closed = Framework::of(
            framework.ids.clone(),
            frame[..frame.len() - 1].iter().map(|pose| pose.anchor).collect(),
            bars.clone(),
        )
        .ok()?;
        let mut fans: Vec<_> = closed.spokes.iter().map(|spoke| (spoke.from, spoke.bar)).collect();
        fans.sort_by_key(|spoke| spoke.0);
        Some(fans)
    };
    let drawn = fans(poses).filter(|_| flexes.count() > 0)?;
    let is_same = |frame: &&Vec<Pose<f64>>| fans(frame).as_ref() == Some(&drawn);
    let width = |frame: &[Pose<f64>]| (frame[gap[0]].anchor - frame[gap[1]].anchor).length();
    [0.5, 0.05, 0.005, 0.0005].into_iter().find_map(|pace| {
        let Path { frames, start, is_cut_short, .. } = flexes.path(0, 60, pace, poses)?;
        let before = frames[..start].iter().rev().take_while(is_same).count();
        let after = frames[start..].iter().take_while(is_same).count();
        let is_cut_short = is_cut_short && (before == start || start + after == frames.len());
        let mut path = Path {
            frames: frames[start - before..start + after].to_vec(),
            start: before,
            is_closed: false,
            is_cut_short,
        };
        if width(path.frames.first()?) > width(path.frames.last()?) {
            path.frames.reverse();
            path.start = after - 1;
        }
        (path.frames.len() > 12).then_some(path)
    })
}
