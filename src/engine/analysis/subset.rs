//! Every verdict on some chosen objects, side by side.

use super::Rigidity;
use crate::engine::equations::Node;
use crate::engine::structural::{self, Flow, MOST_COMPARED, Verdict};
use crate::model::sketch::{ObjectId, Sketch};
use crate::numeric::Watch;

/// Every verdict on some objects and the constraints among them. The fields that are `None` try too many subsets
/// to be worked out for a large set.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Subset {
    /// Their names.
    pub objects: Vec<String>,
    /// Their degrees of freedom, less the equations among them.
    pub dof: i64,
    /// The number of their independent displacements.
    pub dor: usize,
    /// By counting against a whole body's freedom, over subsets of two objects or more.
    pub s_rig1: Option<Verdict>,
    /// The same over subsets of more objects than the dimension.
    pub s_rig1_h: Option<Verdict>,
    /// By counting against the dor.
    pub s_rig2: Verdict,
    /// By the witness of the whole sketch.
    pub rigidity: Verdict,
    /// What Hoffmann's Dense takes for over-rigid.
    pub dense: Vec<String>,
    /// A subsystem that s_rig2 finds rigid or over-rigid, and that holds no smaller one.
    pub minimal_rigid: Option<Vec<String>>,
}

impl Subset {
    /// `ids` holds no id twice.
    pub(crate) fn new(sketch: &Sketch, rigidity: &Rigidity, ids: &[ObjectId], watch: &Watch) -> Self {
        let witness = &*rigidity.witness(watch);
        let system = rigidity.system();
        let objects = &system.nodes_for(ids);
        let names = |nodes: Option<Vec<Node>>| sketch.names_of(&system.ids(&nodes.unwrap_or_default()));
        let relations = system.among(objects);
        let dof = structural::dof(system, objects, &relations);
        let dor = witness.dor(objects);
        let rank_info = witness.rank_info(&relations, watch);
        let is_small = objects.len() <= MOST_COMPARED;
        let least = system.dimension.coordinates() + 1;
        let heuristic =
            || if objects.len() < least { Verdict::Trivial } else { structural::s_rig1(witness, objects, least) };
        let own = witness.restricted(&relations);
        let is_over = !Flow::new(&own, &[], watch).over_rigid.is_empty();
        Self {
            objects: sketch.names_of(ids),
            dof,
            dor,
            s_rig1: is_small.then(|| structural::s_rig1(witness, objects, 2)),
            s_rig1_h: is_small.then(heuristic),
            s_rig2: Verdict::new(is_over, dof == dor as i64),
            rigidity: Verdict::new(rank_info.redundancy() > 0, system.total_dof(objects) == rank_info.rank + dor),
            dense: sketch.names_of(&own.system().ids(&structural::dense(own.system(), watch).unwrap_or_default())),
            minimal_rigid: is_small.then(|| names(structural::minimal_rigid(witness, objects))),
        }
    }

    /// Says why some fields are `None`, if they are.
    pub fn limit_message(&self) -> Option<String> {
        self.s_rig1
            .is_none()
            .then(|| format!("s_rig1 and its heuristic are worked out for up to {MOST_COMPARED} objects."))
    }
}
