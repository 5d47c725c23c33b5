//! The spiral walk. It keeps every large angle on its right, so when it meets itself it has gone round a maximal
//! convex region, which it then cuts out. Each spoke is walked and cut once.

use super::Framework;
use crate::engine::equations::Node;
use crate::model::sketch::ConstraintId;
use std::ops::Range;

pub enum WalkStep<'a> {
    Along(ConstraintId),
    /// The last `bars` that were walked bound a region with these vertices.
    Cut {
        bars: usize,
        region: &'a [Node],
    },
}

struct Walk<'a> {
    framework: &'a Framework,
    /// A fan is a vertex's spokes between two open angles; these are the ones not cut yet.
    fans: Vec<Range<usize>>,
    fan_of: Vec<u32>,
    /// The last region that each fan was put in.
    regions_of: Vec<usize>,
}

impl Walk<'_> {
    /// The fan at the far end of a spoke, and the spoke's twin.
    fn across(&self, spoke: usize) -> (usize, usize) {
        let twin = self.framework.spokes[spoke].twin as usize;
        (self.fan_of[twin] as usize, twin)
    }

    /// Cuts out a cycle of spokes and all inside it, and gives the vertices.
    fn cut(&mut self, cycle: &[usize], number: usize) -> Vec<Node> {
        let mut pieces = Vec::new();
        for &spoke in cycle {
            let (fan, arrival) = self.across(spoke);
            self.regions_of[fan] = number;
            pieces.push(std::mem::replace(&mut self.fans[fan].start, arrival + 1)..arrival + 1);
        }
        let mut region = Vec::new();
        while let Some(piece) = pieces.pop() {
            region.push(self.framework.spokes[piece.end - 1].from);
            for spoke in piece {
                let (fan, _) = self.across(spoke);
                if std::mem::replace(&mut self.regions_of[fan], number) != number {
                    pieces.push(std::mem::take(&mut self.fans[fan]));
                }
            }
        }
        region
    }
}

/// The maximal convex regions that hold no open face. A single bar can be one.
pub fn walk(framework: &Framework, open: &[bool], record: &mut dyn FnMut(WalkStep)) -> Vec<Vec<Node>> {
    let mut fans: Vec<Range<usize>> = Vec::new();
    let mut fan_of = Vec::with_capacity(open.len());
    for (spoke, &is_open) in open.iter().enumerate() {
        match fans.last_mut() {
            Some(fan) if !is_open && !framework.is_first(spoke) => fan.end += 1,
            _ => fans.push(spoke..spoke + 1),
        }
        fan_of.push(fans.len() as u32 - 1);
    }
    let mut places = vec![None; fans.len()];
    let mut walk = Walk { framework, regions_of: vec![usize::MAX; fans.len()], fans, fan_of };
    let mut regions = Vec::new();
    let mut path = Vec::new();
    // The leftmost vertex that still has a bar is on the outside of what is left.
    for mut fan in 0..walk.fans.len() {
        while !walk.fans[fan].is_empty() {
            let spoke = walk.fans[fan].start;
            places[fan] = Some(path.len());
            path.push(spoke);
            record(WalkStep::Along(framework.bars[framework.spokes[spoke].bar as usize].0));
            fan = walk.across(spoke).0;
            if let Some(place) = places[fan] {
                let cycle = path.split_off(place);
                for &spoke in &cycle {
                    places[walk.fan_of[spoke] as usize] = None;
                }
                let region = walk.cut(&cycle, regions.len());
                record(WalkStep::Cut { bars: cycle.len(), region: &region });
                regions.push(region);
            }
        }
    }
    regions
}
