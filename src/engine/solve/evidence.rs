//! What more can be said of constraints that the solver could not meet from the drawing.

use super::Part;
use super::conflict::ConflictSet;
use super::part::extent;
use crate::engine::equations::Relation;
use crate::model::geometry::{ObjectKind, Pose};
use crate::model::law::{Degree, Law};
use crate::numeric::{Stream, Vec3};

/// Each curved relation can double the number of solutions. Past this many, some tens of starts could miss them all.
const MOST_CURVED: usize = 10;
const MOST_OBJECTS: usize = 40;
const FEWEST_STARTS: usize = 6;
const MOST_STARTS: usize = 96;
/// Lengths in a smaller ratio than this, or lines held at a smaller sine, can have solutions too thin to be reached.
const THIN: f64 = 1e-3;
/// Directions that were solved to a smaller sine are parallel.
const PARALLEL: f64 = 1e-12;
/// A nearest value within this share of the drawing's own is that one.
const SAME_VALUE: f64 = 1e-6;

/// The same relation, with parallels and right angles whichever way round is nearer at these poses.
fn either_way(mut relation: Relation, poses: &[Pose<f64>]) -> Relation {
    let operands = relation.operands().to_vec();
    let [first, second] = [0, 1].map(|slot| poses[operands[slot]].axis);
    if let Law::Parallel { opposed } = &mut relation.law {
        *opposed = first.dot(second) < 0.0;
    }
    if let Law::Perpendicular { clockwise } = &mut relation.law {
        *clockwise = first.turn(second) < 0.0;
    }
    if let Law::EqualAngle(angle_match) = &mut relation.law {
        let [third, fourth] = [2, 3].map(|slot| poses[operands[slot]].axis);
        if angle_match.miss([first, second], [third, fourth]).x < 0.0 && first.z == 0.0 {
            angle_match.quarters = (angle_match.quarters + 2) % 4;
        }
    }
    relation
}

impl Part {
    /// Every object that is not pinned, at random within `reach`.
    fn scattered(&self, reach: f64, rng: &mut fastrand::Rng) -> Vec<Pose<f64>> {
        let system = &self.system;
        let middle = Vec3::mean(system.objects().map(|node| self.drawn[node].anchor)).unwrap_or_default();
        let mut poses = self.drawn.clone();
        for (pose, kind) in poses.iter_mut().zip(system.kinds()).filter(|(_, kind)| *kind != ObjectKind::Ground) {
            let random = Pose::<f64>::random(kind, system.dimension, rng);
            pose.anchor = middle + random.anchor * reach;
            pose.axis = random.axis.unit();
            if kind == ObjectKind::FreeCircle {
                pose.radius = random.radius.abs() * reach;
            }
        }
        self.restore_pinned(&system.relations, &mut poses);
        poses
    }

    /// Whether the angular relations, met from a random start, leave two axes all but parallel.
    fn has_thin_angle(&self, rng: &mut fastrand::Rng) -> bool {
        let mut poses = self.scattered(1.0, rng);
        let angular = self.system.relations.iter().filter(|relation| relation.law.is_angular());
        let angular: Vec<Relation> = angular.map(|&relation| either_way(relation, &poses)).collect();
        let is_thin = |a: &Pose<f64>, b: &Pose<f64>| (PARALLEL..THIN).contains(&a.axis.cross(b.axis).length());
        self.project(&angular, &mut poses) && poses.iter().any(|a| poses.iter().any(|b| is_thin(a, b)))
    }

    /// Whether the part is small and of ordinary proportions, and no try from a random drawing finds a solution.
    pub(super) fn fails_from_everywhere(&self) -> bool {
        let relations = &self.system.relations;
        let curved = relations.iter().filter(|relation| relation.law.degree() != Degree::Linear).count();
        let lengths = || relations.iter().filter_map(|relation| self.length(relation));
        let longest = lengths().fold(0.0, f64::max);
        let mut rng = Stream::Scatter.rng();
        if curved > MOST_CURVED || self.drawn.len() > MOST_OBJECTS || lengths().any(|length| length < THIN * longest) {
            return false;
        }
        // Free directions may be close by chance, but not twice.
        if self.has_thin_angle(&mut rng) && self.has_thin_angle(&mut rng) {
            return false;
        }
        let reach = longest.max(extent(&self.drawn));
        (0..(1 << curved).clamp(FEWEST_STARTS, MOST_STARTS)).all(|_| {
            let mut poses = self.scattered(reach / 2.0, &mut rng);
            let relations: Vec<Relation> = relations.iter().map(|&relation| either_way(relation, &poses)).collect();
            !self.project(&relations, &mut poses) || !self.is_in_range(&relations, &poses)
        })
    }

    fn measured(&self, relation: &Relation, poses: &[Pose<f64>]) -> f64 {
        relation.law.measure(self.system.dimension, &[0, 1].map(|slot| poses[relation.operands()[slot]]))
    }

    /// For a conflict that relaxed one length: the value nearest to it that can be met together with `kept`, in the
    /// sketch's units, if that is not the one in `solved`. Sides of 3 and 4 allow 7, however the triangle is drawn.
    pub(super) fn nearest_length(
        &self,
        conflict: &ConflictSet,
        kept: &[Relation],
        solved: &[Pose<f64>],
    ) -> Option<f64> {
        let members = &conflict.relations;
        let mut relaxed = (0..members.len()).filter(|&index| conflict.relaxed.contains(&members[index].constraint));
        let index = relaxed.next().filter(|_| relaxed.next().is_none())?;
        if !members[index].law.is_length() {
            return None;
        }
        let alone = self.narrowed(members);
        let mut others = alone.system.relations.clone();
        let mut poses = alone.attempt(&others).poses;
        let wanted = others.remove(index);
        if !alone.project(&others, &mut poses) {
            return None;
        }
        let nearest = alone.measured(&wanted, &poses);
        let drawn = self.measured(&members[index], solved);
        if (nearest - drawn).abs() <= SAME_VALUE * drawn.abs() || nearest * drawn < 0.0 {
            return None;
        }
        let mut eased = members[index];
        eased.law = eased.law.with_value(nearest);
        self.attempt(&[kept, &[eased]].concat()).met.then_some(nearest.abs() * self.unit)
    }
}
