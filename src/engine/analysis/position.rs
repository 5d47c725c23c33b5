//! What the sketch does at its own values.

use super::bodies::Bodies;
use super::moving::{Assembly, Sets, Walked};
use super::rigidity::Rigidity;
use super::trembling::Trembling;
use crate::engine::equations::{Node, System, nodes_of};
use crate::engine::position::leeway::Leeway;
use crate::engine::position::{Nearness, Screening};
use crate::engine::solve::extent;
use crate::model::geometry::Pose;
use crate::model::sketch::{ConstraintId, ObjectId};
use crate::numeric::Vec3;
use crate::numeric::Watch;
use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

/// Up to this many objects, even an ordinary position is searched for clusters that only its values unite.
const MOST_SEARCHED: usize = 200;
/// In a larger sketch floats may take the bending of a long truss for trembling, so only what the conspiring
/// constraints hold counts as shaky.
const MOST_TOLD_APART: usize = 1500;
/// A rank in floats takes 1e-7 for zero, so at this size it sees a point that is 1e-9 of it out of line.
const LEVERAGE: f64 = 100.0;
/// The same for a special position, which may be a double root and known only to 1e-6.
const SPECIAL_LEVERAGE: f64 = 0.1;
/// So many objects are seldom all in line.
const USUALLY_ENOUGH: usize = 64;

#[derive(Clone, Default)]
pub struct Position {
    /// The rank that these values lose against typical ones.
    pub lost_rank: usize,
    pub flexes: usize,
    pub motions: usize,
    /// False if there may be more motions than were found.
    pub is_certain: bool,
    /// `None` where they are the witness's.
    pub bodies: Option<Bodies>,
    /// False if clusters that only these values unite were not looked for.
    pub was_searched: bool,
    /// The constraints whose values make it special. Sorted.
    pub conspirators: Vec<ConstraintId>,
    /// The objects that give a little within their cluster. Sorted.
    pub shaky: Vec<ObjectId>,
    /// How they give, the fastest at speed one.
    pub tremor: Vec<(ObjectId, Vec3)>,
    pub nearness: Option<Nearness>,
    /// Some part was too large for the close look.
    pub is_cursory: bool,
    /// Some part was not looked at, and is taken to be typical.
    pub is_unmade: bool,
    /// Found when advice is first asked for.
    pub(super) leeway: OnceLock<Arc<Leeway>>,
}

/// The dor of a drawing is below the witness's if, say, its points in space are all in line.
fn dor_at(system: &System, poses: &[Pose<f64>], typical: usize, leverage: f64) -> usize {
    if system.is_anchored() {
        return typical;
    }
    let size = extent(poses);
    let dor_of_first = |count: usize| {
        let first = poses.iter().take(count);
        let scaled: Vec<Pose<f64>> = first.map(|pose| pose.in_frame(poses[0].anchor, size / leverage)).collect();
        system.dor(&Vec::from_iter(system.objects().take(count)), &scaled)
    };
    if dor_of_first(USUALLY_ENOUGH) >= typical { typical } else { dor_of_first(poses.len()).min(typical) }
}

impl Position {
    /// `poses` meet the relations, and are those that were screened.
    pub fn new(rigidity: &Rigidity, system: &System, poses: &[Pose<f64>], screening: Screening, watch: &Watch) -> Self {
        let Screening { nearness, is_cursory, is_unmade, .. } = screening;
        let mut position = Self { nearness, is_cursory, is_unmade, ..Self::default() };
        let mut freedoms = (rigidity.flexes + rigidity.dor) as i64;
        let mut walked = Vec::new();
        let mut settled = Cow::Borrowed(poses);
        for special in screening.special_parts(system, poses, |part| rigidity.redundancy_of(part, watch)) {
            let branches = special.branches();
            freedoms += branches.freedoms as i64 - special.typical_freedoms as i64;
            position.lost_rank += special.extra;
            position.conspirators.extend(special.conspirators(|id| rigidity.redundant_equations(id) > 0));
            position.nearness.take_if(|near| special.part.system.find_node(near.object).is_some());
            special.part.write_back(&special.poses, settled.to_mut());
            walked.push(Walked { special, branches });
        }
        position.conspirators.sort_unstable();
        let is_clear = |one: &Walked| one.are_all_flexes_real() || one.branches.is_complete && !one.special.is_slender;
        position.is_certain = !is_unmade && walked.iter().all(is_clear);

        let dor = dor_at(system, &settled, rigidity.dor, if walked.is_empty() { LEVERAGE } else { SPECIAL_LEVERAGE });
        position.flexes = rigidity.flexes + position.lost_rank + rigidity.dor - dor;
        // Only a lone part that has no motion at all stays as degenerate as it is drawn.
        let stays = matches!(&walked[..], [Walked { special, branches }] if branches.places.is_empty() && special.part.ids.len() == system.size());
        let moving_dor = if stays && freedoms == dor as i64 { dor } else { rigidity.dor };
        position.motions = (freedoms - moving_dor as i64).max(0) as usize;

        position.was_searched = rigidity.flexes == 0 || system.size() <= MOST_SEARCHED;
        if !walked.is_empty() || position.was_searched && rigidity.flexes > 0 {
            position.find_bodies(rigidity, system, &settled, &walked, watch);
        }
        position
    }

    fn find_bodies(
        &mut self,
        rigidity: &Rigidity,
        system: &System,
        poses: &[Pose<f64>],
        walked: &[Walked],
        watch: &Watch,
    ) {
        let mut clusters = rigidity.cluster_nodes();
        let mut is_complete = rigidity.bodies.is_complete;
        let mut has_changed = false;
        let mut trembling = Trembling::default();
        for relations in system.connected_parts(&system.relations, true) {
            let nodes = nodes_of(&relations);
            let is_here = |node: &Node| nodes.binary_search(node).is_ok();
            let is_special = walked.iter().any(|one| is_here(&one.special.part.ids[0]));
            if !is_special && !self.was_searched {
                continue;
            }
            let typical: Sets = clusters.iter().filter(|cluster| is_here(&cluster[0])).cloned().collect();
            if !is_special && typical.len() == 1 {
                continue;
            }
            let mut assembly = Assembly::new(system, &relations, poses, walked, watch);
            let found = if is_special {
                let first_order = assembly.at_first_order();
                let real = assembly.in_motion(system);
                is_complete &= real.is_some();
                if let Some(real) = real.as_ref().filter(|_| !walked.iter().all(Walked::are_all_flexes_real)) {
                    trembling.add(system, real, &first_order);
                }
                real.unwrap_or(first_order)
            } else {
                let Some(united) = assembly.united(rigidity, &typical) else { continue };
                united
            };
            is_complete &= assembly.is_complete;
            has_changed |= found != typical;
            clusters.retain(|cluster| !is_here(&cluster[0]));
            clusters.extend(found);
        }
        clusters.sort_unstable();
        self.bodies = (has_changed || is_complete != rigidity.bodies.is_complete)
            .then(|| rigidity.bodies_of(clusters, is_complete, watch));
        trembling.loose.sort_unstable();
        trembling.loose.dedup();
        trembling.loose.retain(|&node| node != system.ground());
        if system.size() > MOST_TOLD_APART {
            let held = nodes_of(
                &self.conspirators.iter().flat_map(|&id| system.relations_of(id)).copied().collect::<Vec<_>>(),
            );
            trembling.loose.retain(|node| held.binary_search(node).is_ok());
        }
        self.shaky = system.ids(&trembling.loose);
        self.tremor = trembling.arrows(system, poses, watch);
    }
}
