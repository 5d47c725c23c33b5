//! The ways to carry out one step of a plan, nearest to the drawing first.
//!
//! Each cluster is assembled in a frame of its own. A step either solves a block against what that frame holds, or
//! carries an earlier cluster's frame onto it. Placings that break a check, or repeat another, are dropped.

use super::{Action, ClusterId, Plan, Step, Tie, blends};
use crate::engine::equations::{Blend, Block, Node, Relation, Symmetry, nodes_of};
use crate::engine::solve::Part;
use crate::model::geometry::displacement::{Displacement, Placed, coincide};
use crate::model::geometry::{Chart, Dimension, ObjectKind, Pose};
use crate::numeric::quadratic::Search;
use crate::numeric::{Vec3, reduce_rows};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};

/// A set-aside constraint may be off by this much, at a scale of one.
const TOLERANCE: f64 = 1e-5;
/// A block whose lengths are all below this has no size of its own.
const NO_LENGTH: f64 = 1e-9;

/// Where a cluster's objects are, in its own frame.
pub type Frame = FxHashMap<Node, Pose<f64>>;
/// A pose for each of a step's objects.
pub type Placing = Vec<Pose<f64>>;

pub struct Stage<'a> {
    pub plan: &'a Plan,
    pub part: &'a Part,
    /// By cluster.
    pub frames: &'a [Frame],
    pub cluster: ClusterId,
    pub step: &'a Step,
}

/// A step's placings before they are checked.
struct Candidates {
    placings: Vec<Placing>,
    /// What they are ranked against. It is empty where there is no choice.
    wanted: Placing,
}

impl Stage<'_> {
    fn dimension(&self) -> Dimension {
        self.part.system.dimension
    }

    fn frame(&self) -> &Frame {
        &self.frames[self.cluster.index()]
    }

    fn placed(&self, node: Node, pose: Pose<f64>) -> Placed {
        Placed { kind: self.part.system.kind(node), pose }
    }

    fn all_placed(&self, nodes: &[Node], pose: impl Fn(Node) -> Pose<f64>) -> Vec<Placed> {
        nodes.iter().map(|&node| self.placed(node, pose(node))).collect()
    }

    fn own_placed(&self, placing: &Placing) -> impl Iterator<Item = Placed> {
        self.step.objects.iter().zip(placing).map(|(&node, &pose)| self.placed(node, pose))
    }

    /// Where an object is once the step has taken this placing. The ground is where it always is.
    fn pose_after(&self, placing: &Placing, node: Node) -> Pose<f64> {
        match self.step.objects.iter().position(|&own| own == node) {
            Some(index) => placing[index],
            None => self.frame().get(&node).copied().unwrap_or(self.part.drawn[node]),
        }
    }

    /// The relation with its lengths at the solver's scale, or as the earlier cluster has them.
    fn valued(&self, tie: &Tie) -> Relation {
        let mut relation = tie.relation;
        let Some(cluster) = tie.measured_in else { return relation.in_units_of(self.part.unit) };
        let poses: Vec<Pose<f64>> = relation.operands().iter().map(|node| self.frames[cluster.index()][node]).collect();
        relation.law = relation.law.with_value(relation.law.measure(self.dimension(), &poses));
        relation
    }

    /// Every number that a solved step's placings depend on.
    pub fn inputs(&self) -> Vec<u64> {
        let mut inputs = Vec::new();
        let mut note = |frame: &Frame, node: &Node| {
            if let Some(pose) = frame.get(node) {
                inputs.extend([pose.anchor, pose.axis].iter().flat_map(|vector| vector.array()).map(f64::to_bits));
                inputs.push(pose.radius.to_bits());
            }
        };
        for tie in self.step.ties() {
            for node in tie.relation.operands() {
                note(self.frame(), node);
                if let Some(source) = tie.measured_in {
                    note(&self.frames[source.index()], node);
                }
            }
        }
        for node in self.step.checks.iter().flat_map(Relation::operands) {
            note(self.frame(), node);
        }
        if self.may_be_symmetric() {
            for node in self.frame().keys() {
                note(self.frame(), node);
            }
        }
        inputs
    }

    /// Whether some displacement might leave all that is placed where it is, as a half turn leaves lines through one
    /// point. None does once there are two points apart, or in space three that are not in line.
    fn may_be_symmetric(&self) -> bool {
        if self.frame().contains_key(&self.part.system.ground()) {
            return self.step.has_symmetry;
        }
        let points = self.frame().iter().filter(|(node, _)| !self.part.system.kind(**node).has_axis());
        let mut places = points.map(|(_, pose)| pose.anchor);
        let Some(first) = places.next() else { return true };
        let Some(span) = places.by_ref().map(|place| place - first).find(|span| span.length() > TOLERANCE) else {
            return true;
        };
        let is_off_the_line = |place: Vec3| (place - first).cross(span.unit()).length() > TOLERANCE;
        self.step.has_symmetry || self.dimension() == Dimension::Three && !places.any(is_off_the_line)
    }

    /// The displacement fields that leave everything placed so far where it is.
    fn symmetries(&self) -> Vec<Symmetry> {
        if !self.step.has_symmetry {
            return Vec::new();
        }
        let dimension = self.dimension();
        let count = dimension.displacements();
        let mut rows: Vec<Vec<f64>> = Vec::new();
        for (&node, pose) in self.frame() {
            let chart = Chart::at(self.part.system.kind(node), dimension, pose);
            rows.extend(
                (0..chart.dof).map(|freedom| chart.displacement_row(dimension, pose, freedom, 0.0)[..count].to_vec()),
            );
        }
        let pivots = reduce_rows(&mut rows);
        let symmetry = |free: usize| {
            let mut twist = [0.0; 6];
            twist[free] = 1.0;
            for (&pivot, row) in pivots.iter().zip(&rows) {
                twist[pivot] = -row[free];
            }
            let length = twist.iter().map(|value| value * value).sum::<f64>().sqrt();
            let [a, b, c, d, e, f] = twist.map(|value| value / length);
            match dimension {
                Dimension::Two => Symmetry { slide: Vec3::new(a, b, 0.0), spin: Vec3::Z * c },
                Dimension::Three => Symmetry { slide: Vec3::new(a, b, c), spin: Vec3::new(d, e, f) },
            }
        };
        (0..count).filter(|column| !pivots.contains(column)).map(symmetry).collect()
    }

    /// The drawing of the step's objects, carried to where `known` are now.
    fn wanted(&self, known: &[Node]) -> Placing {
        let fit = if known.contains(&self.part.system.ground()) {
            Displacement::NONE
        } else {
            let drawn = self.all_placed(known, |node| self.part.drawn[node]);
            Displacement::fit(&drawn, &self.all_placed(known, |node| self.frame()[&node]), self.dimension())
        };
        self.step.objects.iter().map(|node| fit.of(self.part.drawn[node])).collect()
    }

    /// The same object, with the anchor and the sense that are nearest to those wanted.
    fn tidied(&self, node: Node, found: Pose<f64>, wanted: Pose<f64>) -> Pose<f64> {
        let anchor = wanted.anchor + self.placed(node, found).way_from(wanted.anchor);
        let axis = if found.axis.dot(wanted.axis) < 0.0 { -found.axis } else { found.axis };
        Pose { anchor, axis, ..found }
    }

    /// For the points of each earlier cluster that the block places whole.
    fn blends(&self, ties: &[Tie]) -> Vec<Blend> {
        let mut points: BTreeMap<ClusterId, BTreeSet<Node>> = BTreeMap::new();
        let is_wanted =
            |node: &&Node| self.part.system.kind(**node) == ObjectKind::Point && self.step.objects.contains(node);
        for (cluster, tie) in ties.iter().filter_map(|tie| Some((tie.measured_in?, tie))) {
            points.entry(cluster).or_default().extend(tie.relation.operands().iter().filter(is_wanted));
        }
        let of_cluster =
            |(cluster, points): (ClusterId, _)| blends::of(&self.frames[cluster.index()], &Vec::from_iter(points));
        points.into_iter().flat_map(of_cluster).collect()
    }

    fn solve(&self, ties: &[Tie], search: &mut Search) -> Candidates {
        let relations: Vec<Relation> = ties.iter().map(|tie| self.valued(tie)).collect();
        let known: Vec<Node> =
            nodes_of(&relations).into_iter().filter(|node| self.frame().contains_key(node)).collect();
        let wanted = self.wanted(&known);
        if ties.is_empty() {
            return Candidates { placings: vec![wanted.clone()], wanted };
        }
        // A block is solved about its own middle and at its own size, however far out or small it is.
        let center = Vec3::mean(wanted.iter().map(|pose| pose.anchor)).unwrap_or_default();
        let longest = relations.iter().filter_map(|relation| self.part.length(relation)).fold(0.0, f64::max);
        let unit = if longest > NO_LENGTH { longest } else { 1.0 };
        let about_center = |Symmetry { slide, spin }| Symmetry { slide: (slide + spin.cross(center)) / unit, spin };
        let block = Block {
            system: &self.part.system,
            relations: &relations.iter().map(|relation| relation.in_units_of(unit)).collect::<Vec<_>>(),
            unknown: &self.step.objects,
            pose: &|node| self.pose_after(&wanted, node).in_frame(center, unit),
            symmetries: &self.symmetries().into_iter().map(about_center).collect::<Vec<_>>(),
            blends: &self.blends(ties),
        };
        let mut placings = block.solve(search);
        for placing in &mut placings {
            for (index, pose) in placing.iter_mut().enumerate() {
                *pose = self.tidied(self.step.objects[index], pose.out_of_frame(center, unit), wanted[index]);
            }
        }
        Candidates { placings, wanted }
    }

    fn absorb(&self, body: ClusterId, search: &mut Search) -> Candidates {
        let source = &self.frames[body.index()];
        let moved = |by: &Displacement| self.step.objects.iter().map(|node| by.of(source[node])).collect::<Placing>();
        let objects = self.plan.cluster(body).objects.iter().copied();
        let shared: Vec<Node> = objects.filter(|node| self.frame().contains_key(node)).collect();
        if shared.is_empty() {
            return Candidates { placings: vec![moved(&Displacement::NONE)], wanted: Vec::new() };
        }
        let [from, to] = [source, self.frame()].map(|frame| self.all_placed(&shared, |node| frame[&node]));
        let congruences = Displacement::all(&from, &to, self.dimension());
        search.complete &= congruences.are_all;
        let wanted = if congruences.found.len() > 1 { self.wanted(&shared) } else { Vec::new() };
        Candidates { placings: congruences.found.iter().map(moved).collect(), wanted }
    }

    /// Whether the relation holds with some choice of sides and orientations.
    fn holds(&self, relation: &Relation, placing: &Placing) -> bool {
        let (system, nodes) = self.part.system.restricted(&[relation.in_units_of(self.part.unit)]);
        let mut poses: Vec<Pose<f64>> = nodes.iter().map(|&node| self.pose_after(placing, node)).collect();
        let held: Vec<Pose<f64>> = nodes.iter().map(|node| self.part.drawn[node]).collect();
        let relation = &system.relations[0];
        // A Gray code: one reversal at a time goes through every choice of orientations.
        let operands = relation.operands();
        (1..=1_usize << operands.len()).any(|count| {
            let reversed = &mut poses[operands[(count.trailing_zeros() as usize).min(operands.len() - 1)]];
            reversed.axis = -reversed.axis;
            [*relation, relation.on_other_side()]
                .iter()
                .any(|relation| system.error(relation, &poses, &held) < TOLERANCE)
        })
    }

    fn are_alike(&self, a: &Placing, b: &Placing) -> bool {
        let [own_a, own_b] = [a, b].map(|placing| self.own_placed(placing).collect::<Vec<_>>());
        if coincide(&own_a, &own_b) {
            return true;
        }
        let with_frame = |own: Vec<Placed>| {
            self.frame().iter().map(|(&node, &pose)| self.placed(node, pose)).chain(own).collect::<Vec<_>>()
        };
        self.may_be_symmetric() && Displacement::exists(&with_frame(own_a), &with_frame(own_b), self.dimension())
    }

    pub fn placings(&self, search: &mut Search) -> Vec<Placing> {
        let Candidates { mut placings, wanted } = match &self.step.action {
            Action::Solve { ties, .. } => self.solve(ties, search),
            Action::Absorb(body) => self.absorb(*body, search),
        };
        placings.retain(|placing| self.step.checks.iter().all(|relation| self.holds(relation, placing)));
        placings.sort_by_cached_key(|placing| {
            let mismatch: f64 =
                self.own_placed(placing).zip(&wanted).map(|(placed, &near)| placed.mismatch(near)).sum();
            // Floats that are not negative sort as their bits do.
            mismatch.to_bits()
        });
        let mut distinct: Vec<Placing> = Vec::new();
        for placing in placings {
            if !distinct.iter().any(|known| self.are_alike(known, &placing)) {
                distinct.push(placing);
            }
        }
        distinct
    }
}
