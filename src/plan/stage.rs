//! The ways to carry out one step of a plan, nearest to the drawing first.

use super::displacement::{Displacement, Placed, coincide, mismatch, toward};
use super::{Action, ClusterId, Plan, Step, Tie};
use crate::algebra::quadratic::Search;
use crate::algebra::{Vec3, reduce_rows};
use crate::equations::{Block, Node, Relation, Symmetry, nodes_of};
use crate::geometry::{Chart, Dimension, Pose};
use crate::solve::Part;
use rustc_hash::FxHashMap;

/// A set-aside constraint may be off by this much, at a scale of one.
const TOLERANCE: f64 = 1e-5;
/// Only so few objects can have a symmetry that makes two placings of the next one congruent.
const FEW: usize = 4;

/// Where a cluster's objects are, in its own frame.
pub type Frame = FxHashMap<Node, Pose<f64>>;
/// A pose for each of a step's objects.
pub type Placing = Vec<Pose<f64>>;

pub struct Stage<'a> {
    pub plan: &'a Plan,
    pub part: &'a Part,
    pub frames: &'a [Frame],
    pub node: ClusterId,
    pub step: &'a Step,
}

impl Stage<'_> {
    fn frame(&self) -> &Frame {
        &self.frames[self.node.0]
    }

    fn placed(&self, id: Node, pose: Pose<f64>) -> Placed {
        (self.part.system.kind(id), pose)
    }

    fn drawn(&self, id: Node) -> Pose<f64> {
        self.part.drawn[id]
    }

    /// The relation with its lengths at the solver's scale, or as the earlier cluster has them.
    fn valued(&self, tie: &Tie) -> Relation {
        let mut relation = tie.relation;
        let Some(cluster) = tie.measured_in else { return relation.in_units_of(self.part.unit) };
        let poses: Vec<Pose<f64>> = relation.operands().iter().map(|node| self.frames[cluster.0][node]).collect();
        relation.law = relation.law.with_value(relation.law.measure(self.part.system.dimension, &poses));
        relation
    }

    /// Every number that the placings depend on.
    pub fn inputs(&self) -> Vec<u64> {
        let Action::Solve { ties, .. } = &self.step.action else { return Vec::new() };
        let operands = |tie: &Tie| {
            nodes_of(&[tie.relation]).into_iter().map({
                let source = tie.measured_in;
                move |id| (source, id)
            })
        };
        let checked = self.step.checks.iter().flat_map(Relation::operands).map(|&id| (None, id));
        let few = self.frame().keys().take(if self.step.has_symmetry { usize::MAX } else { FEW }).map(|&id| (None, id));
        let ids = ties.iter().flat_map(operands).chain(checked).chain(few.filter(|_| self.is_symmetric()));
        let poses = ids.flat_map(|(source, id)| {
            source.into_iter().chain([self.node]).filter_map(move |node| self.frames[node.0].get(&id))
        });
        poses.flat_map(|pose| pose.anchor.array().into_iter().chain(pose.axis.array())).map(f64::to_bits).collect()
    }

    fn is_symmetric(&self) -> bool {
        self.step.has_symmetry || (self.frame().len() <= FEW && !self.frame().contains_key(&self.part.system.ground()))
    }

    /// The displacement fields that leave everything placed so far where it is.
    fn symmetries(&self) -> Vec<Symmetry> {
        let (system, dimension) = (&self.part.system, self.part.system.dimension);
        let count = if self.step.has_symmetry { dimension.displacements() } else { return Vec::new() };
        let fields = |(&id, pose): (&Node, &Pose<f64>)| {
            let (chart, pose) = (Chart::at(system.kind(id), dimension, pose), *pose);
            (0..chart.dof).map(move |freedom| chart.displacement_row(dimension, &pose, freedom, 0.0)[..count].to_vec())
        };
        let mut rows: Vec<Vec<f64>> = self.frame().iter().flat_map(fields).collect();
        let pivots = reduce_rows(&mut rows);
        let symmetry = |free: usize| {
            let mut twist = [0.0; 6];
            twist[free] = 1.0;
            pivots.iter().zip(&rows).for_each(|(&pivot, row)| twist[pivot] = -row[free]);
            let [a, b, c, d, e, f] = twist.map(|value| value / twist.iter().map(|v| v * v).sum::<f64>().sqrt());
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
            let from: Vec<Placed> = known.iter().map(|&id| self.placed(id, self.drawn(id))).collect();
            let to: Vec<Placed> = known.iter().map(|&id| self.placed(id, self.frame()[&id])).collect();
            Displacement::fit(&from, &to, self.part.system.dimension)
        };
        self.step.objects.iter().map(|&id| fit.of(self.drawn(id))).collect()
    }

    fn solve(&self, ties: &[Tie], search: &mut Search) -> (Vec<Placing>, Placing) {
        let relations: Vec<Relation> = ties.iter().map(|tie| self.valued(tie)).collect();
        let known: Vec<Node> = nodes_of(&relations).into_iter().filter(|id| self.frame().contains_key(id)).collect();
        let wanted = self.wanted(&known);
        if ties.is_empty() {
            return (vec![wanted.clone()], wanted);
        }
        // A block is solved about its own middle and at its own size, however far out or small it is.
        let center = Vec3::mean(wanted.iter().map(|pose| pose.anchor)).unwrap_or_default();
        let lengths = relations.iter().filter_map(|relation| self.part.length(relation));
        let unit = Some(lengths.fold(0.0, f64::max)).filter(|&length| length > 1e-9).unwrap_or(1.0);
        let relations: Vec<Relation> = relations.iter().map(|relation| relation.in_units_of(unit)).collect();
        let pose = |id: Node| {
            let pose = self
                .step
                .objects
                .iter()
                .position(|&own| own == id)
                .map_or_else(|| self.frame()[&id], |index| wanted[index]);
            pose.in_frame(center, unit)
        };
        let shifted = |Symmetry { slide, spin }| Symmetry { slide: (slide + spin.cross(center)) / unit, spin };
        let symmetries: Vec<Symmetry> = self.symmetries().into_iter().map(shifted).collect();
        let block = Block {
            system: &self.part.system,
            relations: &relations,
            unknown: &self.step.objects,
            pose: &pose,
            symmetries: &symmetries,
        };
        let mut placings = block.solve(search);
        for placing in &mut placings {
            for ((pose, near), &id) in placing.iter_mut().zip(&wanted).zip(&self.step.objects) {
                *pose = Pose { radius: near.radius, ..pose.out_of_frame(center, unit) };
                pose.anchor = near.anchor + toward(self.placed(id, *pose), near.anchor);
                pose.axis = if pose.axis.dot(near.axis) < 0.0 { -pose.axis } else { pose.axis };
            }
        }
        (placings, wanted)
    }

    fn absorb(&self, body: ClusterId, search: &mut Search) -> (Vec<Placing>, Placing) {
        let source = &self.frames[body.0];
        let moved = |by: &Displacement| self.step.objects.iter().map(|id| by.of(source[id])).collect::<Placing>();
        let shared: Vec<Node> =
            self.plan.clusters[body.0].objects.iter().copied().filter(|id| self.frame().contains_key(id)).collect();
        if shared.is_empty() {
            return (vec![moved(&Displacement::NONE)], Vec::new());
        }
        let [from, to] = [source, self.frame()]
            .map(|frame| shared.iter().map(|&id| self.placed(id, frame[&id])).collect::<Vec<_>>());
        let (displacements, are_all) = Displacement::all(&from, &to, self.part.system.dimension);
        search.complete &= are_all;
        (
            displacements.iter().map(moved).collect(),
            if displacements.len() > 1 { self.wanted(&shared) } else { Vec::new() },
        )
    }

    /// Whether the relation holds with some choice of sides and senses.
    fn holds(&self, relation: &Relation, placing: &Placing) -> bool {
        let (system, ids) =
            self.part.system.restricted(&[self.valued(&Tie { relation: *relation, measured_in: None })]);
        let pose = |id: &Node| match self.step.objects.iter().position(|own| own == id) {
            Some(index) => placing[index],
            None => self.frame().get(id).copied().unwrap_or(self.drawn(*id)),
        };
        let (mut poses, held): (Vec<_>, Vec<_>) = ids.iter().map(|id| (pose(id), self.drawn(*id))).unzip();
        let relation = &system.relations[0];
        [0, 1, 0, 1].into_iter().any(|slot| {
            let reversed = &mut poses[relation.operands()[slot]];
            reversed.axis = -reversed.axis;
            system.error(relation, &poses, &held) < TOLERANCE
        })
    }

    fn are_alike(&self, a: &Placing, b: &Placing) -> bool {
        let own = |placing: &Placing| {
            self.step.objects.iter().zip(placing).map(|(&id, &pose)| self.placed(id, pose)).collect::<Vec<_>>()
        };
        let with_frame = |placing| {
            self.frame().iter().map(|(&id, &pose)| self.placed(id, pose)).chain(own(placing)).collect::<Vec<_>>()
        };
        coincide(own(a).into_iter().zip(b.iter().copied()))
            || (self.is_symmetric()
                && !Displacement::all(&with_frame(a), &with_frame(b), self.part.system.dimension).0.is_empty())
    }

    pub fn placings(&self, search: &mut Search) -> Vec<Placing> {
        let (mut all, wanted) = match &self.step.action {
            Action::Solve { ties, .. } => self.solve(ties, search),
            Action::Absorb(body) => self.absorb(*body, search),
        };
        all.retain(|placing| self.step.checks.iter().all(|relation| self.holds(relation, placing)));
        all.sort_by_cached_key(|placing| {
            let each = self
                .step
                .objects
                .iter()
                .zip(placing)
                .zip(&wanted)
                .map(|((&id, &pose), &near)| mismatch(self.placed(id, pose), near));
            each.sum::<f64>().to_bits()
        });
        let mut distinct: Vec<Placing> = Vec::new();
        for placing in all {
            if !distinct.iter().any(|known| self.are_alike(known, &placing)) {
                distinct.push(placing);
            }
        }
        distinct
    }
}
