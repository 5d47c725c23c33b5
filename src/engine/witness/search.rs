//! Finds a drawing that meets the incidences, where the solver cannot reach one from the drawing given.

use crate::engine::equations::{Block, Node, System};
use crate::engine::solve::{Outcome, Part, apart};
use crate::model::geometry::Pose;
use crate::numeric::Watch;
use crate::numeric::quadratic::Search;

/// Subdivision is exponential, so larger parts are not searched.
const MOST_SEARCHED_OBJECTS: usize = 8;
const BOXES: usize = 300;
/// A root in which a segment is shorter than this has collapsed.
const COLLAPSED: f64 = 1e-3;

/// The last resort, where the drawing cannot be projected onto the incidences: search each failing part by
/// subdivision. Says whether that changed the drawing.
pub fn search(system: &System, outcome: &Outcome, drawing: &mut [Pose<f64>], watch: &Watch) -> bool {
    let mut changed = false;
    for relations in system.connected_parts(&system.incidences(), false) {
        let part = Part::new(system, &relations, drawing, 1.0, watch);
        if outcome.met(&relations).len() == relations.len() || part.ids.len() > MOST_SEARCHED_OBJECTS + 1 {
            continue;
        }
        let unknown: Vec<Node> = part.system.objects().collect();
        let pose = |id: Node| part.drawn[id];
        let block = Block {
            system: &part.system,
            relations: &part.system.relations,
            unknown: &unknown,
            pose: &pose,
            symmetries: &[],
            blends: &[],
        };
        let is_open = |poses: &[Pose<f64>], ends| apart(poses, ends) > COLLAPSED;
        for mut poses in block.solve(&mut Search::new(BOXES, watch)) {
            poses.push(Pose::ground(system.dimension));
            // The search takes directions either way round; the relations name one.
            part.system.orient(&part.system.relations, &mut poses);
            let keeps_segments = part.segments.iter().all(|&ends| is_open(&poses, ends) || !is_open(&part.drawn, ends));
            if keeps_segments && part.meets(&part.system.relations, &poses) {
                part.write_back(&poses, drawing);
                changed = true;
                break;
            }
        }
    }
    changed
}
