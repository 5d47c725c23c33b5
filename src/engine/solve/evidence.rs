//! Whether constraints that no path meets can be met by another shape.

use super::Part;
use super::attempt::Start;
use super::budget::{Budget, SECOND};
use super::form::{Form, is_stated_angle};
use super::newton::MOST_STEPS;
use super::proportions::{THIN, TOLERANCE};
use crate::engine::equations::{Node, Relation};
use crate::model::geometry::Pose;
use crate::model::law::{Degree, Law, Role};
use crate::model::sketch::Sketch;
use crate::numeric::{Stream, Vec3};

/// Each curved relation can double the number of solutions. Past this many, some tens of starts could miss them all.
const MOST_CURVED: usize = 10;
const STARTS: std::ops::RangeInclusive<usize> = 6..=96;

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

/// The same relation on the side that is not drawn, if it has sides.
fn other_side(mut relation: Relation) -> Option<Relation> {
    if let Law::FlatDistance(value) | Law::SkewDistance(value) = &mut relation.law {
        *value = -*value;
    } else if let Law::TangentToLine { on_left } | Law::RimToLine { on_left, .. } = &mut relation.law {
        *on_left ^= true;
    } else {
        return matches!(relation.law, Law::AxisDistance(..)).then(|| relation.on_other_side());
    }
    Some(relation)
}

/// One way to set out for another shape.
#[derive(Clone, Copy)]
enum Departure {
    /// Straight from the drawing, across whatever ends the path.
    Onward,
    OtherSide(Relation),
    /// The first object goes to the far side of the others, which are one place or the ends of a mirror line.
    Reflected(Node, [Node; 2]),
}

impl Part {
    /// Whether the angular relations, met from a random start, leave two axes all but parallel.
    fn has_thin_angle(&self, rng: &mut fastrand::Rng) -> bool {
        let mut poses = self.scattered(1.0, rng);
        let angular = self.system.relations.iter().filter(|relation| relation.law.is_angular());
        let angular: Vec<Relation> = angular.map(|&relation| either_way(relation, &poses)).collect();
        let is_thin = |a: &Pose<f64>, b: &Pose<f64>| (TOLERANCE..THIN).contains(&a.axis.cross(b.axis).length());
        self.project(&angular, &mut poses) && poses.iter().any(|a| poses.iter().any(|b| is_thin(a, b)))
    }

    /// Whether the part has few solutions at most and ordinary proportions, and no try from a random drawing finds one,
    /// on any sides. Failure means little unless the tries can succeed, so each first meets all but the changed values.
    pub(super) fn fails_from_everywhere(&self, sketch: &Sketch) -> bool {
        let relations = &self.system.relations;
        let curved = relations.iter().filter(|relation| relation.law.degree() != Degree::Linear).count();
        let sided: Vec<(usize, Relation)> = relations
            .iter()
            .enumerate()
            .filter_map(|(index, &relation)| Some((index, other_side(relation)?)))
            .collect();
        let lengths = || relations.iter().filter_map(|relation| self.length(relation));
        let longest = lengths().fold(0.0, f64::max);
        // Lengths in an extreme ratio can have solutions too thin to be reached.
        if curved.max(sided.len()) > MOST_CURVED || lengths().any(|length| length < THIN * longest) {
            return false;
        }
        let starts = (1 << curved).clamp(*STARTS.start(), *STARTS.end()).max(2 << sided.len());
        let rng = &mut Stream::Scatter.rng();
        // Free directions may be close by chance, but not twice.
        if (starts * relations.len() * MOST_STEPS) as u64 > SECOND.rows || (0..2).all(|_| self.has_thin_angle(rng)) {
            return false;
        }
        // A solution with a segment reversed is none, but it shows that the search may have missed one.
        let form = Form::new(self, None);
        let reach = self.drawn.iter().map(|pose| pose.anchor.length()).fold(longest / 2.0, f64::max);
        let is_changed = |one: &Relation| one.law.role() == Role::Dimension && self.violation(one, &self.drawn) > 1.0;
        let unchanged: Vec<usize> = (0..relations.len()).filter(|&index| !is_changed(&relations[index])).collect();
        let mut sound_tries = 0;
        let all_fail = (0..starts).all(|start| {
            let mut poses = self.scattered(reach, rng);
            // Sides go by the axes, so for every choice of sides to be tried, the first round keeps those.
            if !sided.is_empty() && start >> sided.len() == 0 {
                poses.iter_mut().zip(&self.drawn).for_each(|(pose, drawn)| pose.axis = drawn.axis);
            }
            let free =
                |&one: &Relation| if is_stated_angle(Some(sketch), &one) { one } else { either_way(one, &poses) };
            let mut relations: Vec<Relation> = relations.iter().map(free).collect();
            for (_, &(index, other)) in sided.iter().enumerate().filter(|(bit, _)| start >> bit & 1 == 1) {
                relations[index] = other;
            }
            let mut meets = |some: &[Relation]| self.project(some, &mut poses) && form.keeps_sizes(self, &poses);
            sound_tries += usize::from(meets(&Vec::from_iter(unchanged.iter().map(|&index| relations[index]))));
            !meets(&relations)
        });
        all_fail && 4 * sound_tries >= starts
    }

    fn departures(&self, members: &[Relation]) -> Vec<Departure> {
        let mut departures = vec![Departure::Onward];
        departures.extend(members.iter().copied().filter_map(other_side).map(Departure::OtherSide));
        let bars = members.iter().filter(|one| matches!(one.law, Law::PointDistance(_))).map(Relation::operands);
        let arms: Vec<[Node; 2]> = bars.flat_map(|ends| [[ends[0], ends[1]], [ends[1], ends[0]]]).collect();
        for (index, &[point, first]) in arms.iter().enumerate().take(MOST_CURVED * MOST_CURVED) {
            let mirrors = arms[index..].iter().filter(|arm| arm[0] == point);
            departures.extend(mirrors.map(|&[_, second]| Departure::Reflected(point, [first, second])));
        }
        departures
    }

    /// The part as it stands at the start of a departure, for these of its relations.
    fn departed(&self, relations: &[Relation], departure: Departure) -> Self {
        let (mut relations, mut poses) = (relations.to_vec(), self.drawn.clone());
        match departure {
            Departure::Onward => {}
            Departure::OtherSide(other) => {
                let is_same = |one: &&mut Relation| other_side(**one) == Some(other);
                relations.iter_mut().filter(is_same).for_each(|one| *one = other);
            }
            Departure::Reflected(point, mirror) => {
                let [from, to] = mirror.map(|node| poses[node].anchor);
                let along = if from == to { Vec3::ZERO } else { (to - from).unit() };
                let across = (from - poses[point].anchor).across_axes(&[along]);
                poses[point].anchor += across * 2.0;
                self.restore_pinned(&mut poses);
            }
        }
        self.narrowed_at(&relations, &poses)
    }

    /// The nearest drawing that was found to meet all the relations, by changing sides among the `members`.
    pub(super) fn other_shape(&self, sketch: &Sketch, members: &[Relation]) -> Option<Vec<Pose<f64>>> {
        let form = Form::new(self, Some(sketch));
        let budget = Budget::of(SECOND.over(5));
        let solve = |relations: &[Relation], departure| {
            let part = (!budget.is_spent()).then(|| self.departed(relations, departure))?;
            let attempt = part.within(&budget).attempt_as(Some(sketch), Start::Rough);
            attempt.is_met.then_some(())?;
            let mut poses = self.drawn.clone();
            part.ids
                .iter()
                .zip(&part.drawn)
                .rev()
                .skip(1)
                .for_each(|(node, pose)| poses[node] = pose.out_of_frame(part.center, part.unit));
            part.write_back(&part.slide_to_nearest(Some(sketch), attempt), &mut poses);
            self.restore_pinned(&mut poses);
            form.keeps_sweeps(&poses).then_some(poses)
        };
        let shapes = self.departures(members).into_iter().filter_map(|departure| {
            solve(members, departure)?;
            solve(&self.system.relations, departure)
        });
        let moved = |poses: &Vec<Pose<f64>>| -> f64 {
            poses.iter().zip(&self.drawn).map(|(pose, drawn)| (pose.anchor - drawn.anchor).squared()).sum()
        };
        shapes.min_by(|a, b| moved(a).total_cmp(&moved(b)))
    }
}
