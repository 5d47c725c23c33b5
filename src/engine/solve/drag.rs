//! Pulls some objects after the pointer while every constraint keeps holding.
//!
//! It is a [`Descent`] in which only the grabbed objects are wanted anywhere. They are heavy, so the rest gives way.

use super::Part;
use super::descent::{Care, Descent, is_large};
use super::form::Form;
use super::metric::{STIFF, Weight};
use super::newton::{Block, Newton};
use super::part::extent;
use super::proportions::{SMALL_TURN, THIN, TOLERANCE, VANISHED};
use super::step::largest;
use crate::engine::equations::{Node, Relation, System};
use crate::model::geometry::Pose;
use crate::model::sketch::{ObjectId, Sketch};
use crate::numeric::{Vec3, Watch};

pub struct Drag {
    part: Part,
    form: Form,
    whole: Block,
    descent: Descent,
    tolerance: f64,
    /// Sorted.
    grabbed: Vec<Node>,
    /// Grabbed objects that nothing constrains, with where they started.
    loose: Vec<(ObjectId, Pose<f64>)>,
    /// If so, a pull in this direction makes the grabbed circle larger, and does not move it.
    outward: Option<Vec3>,
    /// Nothing is fixed, so the whole may slide.
    is_afloat: bool,
    is_behind: bool,
    /// What the last pull gave. It is kept to spare the next an allocation.
    moves: Vec<(ObjectId, Pose<f64>)>,
}

/// Where a pull would have a grabbed object that started at `start`.
fn pulled(outward: Option<Vec3>, start: Pose<f64>, by: Vec3) -> Pose<f64> {
    match outward {
        Some(outward) => Pose { radius: (start.radius + by.dot(outward)).max(2.0 * THIN * start.radius), ..start },
        None => Pose { anchor: start.anchor + by, ..start },
    }
}

impl Drag {
    /// The sketch must meet `relations`, which are of its `system`.
    pub fn new(sketch: &Sketch, system: &System, relations: &[Relation], objects: &[ObjectId], watch: &Watch) -> Self {
        let poses = sketch.poses();
        let mut objects = system.nodes_for(objects);
        objects.sort_unstable();
        let mut parts = system.connected_parts(relations, false);
        parts.retain(|part| part.iter().flat_map(Relation::operands).any(|node| objects.binary_search(node).is_ok()));
        let part = Part::new(system, &parts.concat(), &poses, extent(&poses), watch);
        let grabbed: Vec<Node> = objects.iter().filter_map(|&node| part.local(node)).collect();
        let mut weights = part.weights(&part.system.relations);
        let heavy = STIFF * part.ids.len() as f64;
        for node in &grabbed {
            if weights[node] != Weight::Held {
                weights[node] = Weight::Own { shift: heavy, turn: heavy };
            }
        }
        let loose = objects.iter().filter(|&&node| part.local(node).is_none());
        let mut form = Form::new(&part, Some(sketch));
        form.least = THIN;
        let newton = Newton::new(&part, weights);
        Self {
            form,
            whole: newton.whole(),
            descent: Descent::new(newton, part.drawn.clone()),
            tolerance: (TOLERANCE / 2.0).max(2.0 * largest(&part.residuals(&part.system.relations, &part.drawn))),
            grabbed,
            loose: loose.map(|&node| (system.id(node), poses[node])).collect(),
            outward: None,
            is_afloat: !part.system.is_pinned(),
            is_behind: false,
            moves: Vec::new(),
            part,
        }
    }

    /// For a free circle that is grabbed by its rim.
    pub fn resizing(self, outward: Vec3) -> Self {
        Self { outward: Some(outward), is_afloat: false, ..self }
    }

    /// Brings the grabbed objects as near as they can get to `offset` from where they started. Gives every
    /// object that may have moved, with its pose.
    pub fn pull(&mut self, offset: Vec3) -> &[(ObjectId, Pose<f64>)] {
        let outward = self.outward;
        self.approach(|start, _, unit| pulled(outward, start, offset / unit))
    }

    /// The same for a turn of the grabbed objects about a line.
    pub fn turn(&mut self, about: Pose<f64>, radians: f64) -> &[(ObjectId, Pose<f64>)] {
        self.approach(|start, origin, unit| start.turned(about.in_frame(origin, unit), radians))
    }

    /// The same for any pose of each grabbed object. `wanted` is given where that started.
    pub fn bring_to(&mut self, wanted: impl Fn(Pose<f64>) -> Pose<f64>) -> &[(ObjectId, Pose<f64>)] {
        self.approach(|start, origin, unit| wanted(start.out_of_frame(origin, unit)).in_frame(origin, unit))
    }

    /// `wanted` is given where an object started, with the origin and the unit that this is measured in.
    fn approach(&mut self, wanted: impl Fn(Pose<f64>, Vec3, f64) -> Pose<f64>) -> &[(ObjectId, Pose<f64>)] {
        let Self { part, descent, grabbed, .. } = self;
        let target = |node: Node| wanted(part.drawn[node], part.center, part.unit);
        if !self.is_behind {
            descent.pace = descent.pace.clamp(1.0, 1.0 + STIFF.recip());
        }
        let is_large = is_large(&self.whole);
        let care = Care {
            stale_turn: SMALL_TURN,
            least_move: VANISHED,
            least_force: VANISHED * STIFF * part.ids.len() as f64,
            // A large sketch that resists is taut, and sliding it is far cheaper than inching it along.
            is_persistent: !(is_large && self.is_afloat),
            renews_factor: !is_large,
            tolerance: self.tolerance,
        };
        let of_grabbed = |node| grabbed.binary_search(&node).is_ok().then(|| target(node));
        let has_arrived = descent.descend(part, &self.form, &self.whole, &of_grabbed, care);
        self.is_behind = !has_arrived && is_large && !self.is_afloat;

        // Sliding everything by what the grabbed objects still lack breaks no constraint. A lack that the last step may
        // have left is not made up, or the whole would creep.
        let lack = Vec3::mean(grabbed.iter().map(|&node| target(node).anchor - descent.poses[node].anchor));
        if let Some(lack) = lack.filter(|lack| self.is_afloat && lack.length() > THIN) {
            descent.change_poses(|poses| part.system.objects().for_each(|node| poses[node].anchor += lack));
        }
        self.moves.clear();
        for node in part.system.objects().filter(|node| descent.poses[node] != part.drawn[node]) {
            self.moves.push((part.system.id(node), descent.poses[node].out_of_frame(part.center, part.unit)));
        }
        self.moves.extend(self.loose.iter().map(|&(id, start)| (id, wanted(start, Vec3::ZERO, 1.0))));
        &self.moves
    }

    /// The last pull ran out of time, and another would get nearer.
    pub fn is_behind(&self) -> bool {
        self.is_behind
    }
}
