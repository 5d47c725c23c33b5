//! Witnesses in floating point, for incidences that have no construction order.

use crate::algebra::{Stream, Vec3, quadratic::Search};
use crate::equations::{Block, Node, Relation, System};
use crate::geometry::Pose;
use crate::solve::{Outcome, Part, shaken};

/// Subdivision is exponential, so larger parts are not searched.
const MOST_SEARCHED_OBJECTS: usize = 8;
const BOXES: usize = 300;
/// Several gentle shakes get further from the drawing than one hard one, without leaving its family.
const SHAKES: u64 = 4;
/// As shares of the distance to a neighbour. The second is for when the first loses the incidences.
const AMPLITUDES: [f64; 2] = [0.08, 0.01];
/// A root in which a segment is shorter than this has collapsed.
const COLLAPSED: f64 = 1e-3;

/// The drawing, shaken out of whatever holds by chance and scaled to size one.
pub fn perturb(system: &System, incidences: &[Relation], drawing: &[Pose<f64>]) -> Vec<Pose<f64>> {
    let values = system.relations.iter().filter(|relation| !relation.law.is_incidence());
    let system = system.with_relations(incidences.iter().chain(values).copied().collect());
    let mut poses = drawing.to_vec();
    for round in 0..SHAKES {
        if let Some(next) = AMPLITUDES.into_iter().find_map(|amplitude| shaken(&system, &poses, amplitude, round)) {
            poses = next;
        }
    }
    let mut poses = Part::whole(&system, &poses).drawn;
    let size = poses.iter().map(|pose| pose.anchor.largest()).fold(1.0, f64::max).sqrt();
    let mut rng = Stream::Anchors.rng();
    for (pose, kind) in poses.iter_mut().zip(system.kinds()) {
        *pose = pose.in_frame(Vec3::ZERO, size);
        pose.slide_anchor(kind, &mut rng);
    }
    poses
}

/// The last resort, where the drawing cannot be projected onto the incidences: search each failing part by
/// subdivision. Says whether that changed the drawing.
pub fn search(system: &System, outcome: &Outcome, drawing: &mut [Pose<f64>]) -> bool {
    let mut changed = false;
    for relations in system.connected_parts(&system.incidences(), false) {
        let part = Part::new(system, &relations, drawing, 1.0);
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
        };
        let apart = |poses: &[Pose<f64>], [a, b]: [Node; 2]| (poses[a].anchor - poses[b].anchor).length() > COLLAPSED;
        for mut poses in block.solve(&mut Search::new(BOXES)) {
            poses.push(Pose::ground(system.dimension));
            // The search takes directions either way round; the relations name one.
            part.system.orient(&part.system.relations, &mut poses);
            let keeps_segments = part.segments.iter().all(|&ends| apart(&poses, ends) || !apart(&part.drawn, ends));
            if keeps_segments && part.meets(&part.system.relations, &poses) {
                part.write_back(&poses, drawing);
                changed = true;
                break;
            }
        }
    }
    changed
}
