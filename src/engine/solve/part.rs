//! Some relations and their objects, moved and scaled so that neither position nor units matter.

use super::budget::Budget;
use super::proportions::{NEGLIGIBLE, ROUNDING, SLIVER, SMALLEST, THIN, TOLERANCE, VANISHED};
use crate::engine::equations::{Node, Relation, System};
use crate::model::geometry::{ObjectKind, Pose};
use crate::model::law::{Law, Link, Role};
use crate::model::sketch::ObjectId;
use crate::numeric::{Field, Ldl, SparseRows, SymbolicFactors, Vec3, Watch};
use smallvec::SmallVec;

#[derive(Clone)]
pub struct Part {
    /// Renumbered, with lengths in units of `unit`.
    pub system: System,
    /// Each object's id in the sketch.
    pub ids: Vec<Node>,
    pub drawn: Vec<Pose<f64>>,
    /// Neighbouring points of a line.
    pub segments: Vec<[Node; 2]>,
    /// Those of them that must not collapse. A sliver of a longer line may be one place, roughly drawn twice.
    pub sides: Vec<[Node; 2]>,
    /// The lines that have a segment of some length.
    pub lines_of_segments: Vec<Node>,
    pub center: Vec3,
    /// A typical distance between neighbours.
    pub unit: f64,
    /// Of the whole drawing, in that unit.
    pub size: f64,
    /// The residual that counts as met.
    pub tolerance: f64,
    /// The error that storing the coordinates as floats can cause.
    pub rounding: f64,
    /// If it is solved as one test of a search.
    pub budget: Option<Budget>,
    pub symbolic: SymbolicFactors,
    pub watch: Watch,
}

/// The distance between two objects' anchors.
pub fn apart(poses: &[Pose<f64>], [from, to]: [Node; 2]) -> f64 {
    (poses[from].anchor - poses[to].anchor).length()
}

pub fn extent(poses: &[Pose<f64>]) -> f64 {
    let bounds = Vec3::bounds(poses[..poses.len() - 1].iter().map(|pose| pose.anchor));
    bounds.map(|(low, high)| (high - low).length()).filter(|&size| size > 0.0).unwrap_or(1.0)
}

/// A point that lies in a line or plane, or at a distance from it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Tie {
    host: Node,
    stands_off: bool,
    point: Node,
}

/// A line or a plane, with the points that lie in it, or failing those with the points that stand off it.
pub(super) struct Host {
    pub node: Node,
    points: SmallVec<[Node; 4]>,
    holds_them: bool,
}

impl Host {
    pub fn all(system: &System) -> Vec<Self> {
        let mut ties = Vec::new();
        for relation in &system.relations {
            let [point, host] = [relation.operands()[0], relation.operands()[1]];
            let link = relation.law.link();
            if matches!(link, Link::LiesIn | Link::StandsOff) && !system.kind(point).has_axis() {
                ties.push(Tie { host, stands_off: link == Link::StandsOff, point });
            }
        }
        ties.sort_unstable();
        ties.dedup();
        let host = |ties: &[Tie]| Self {
            node: ties[0].host,
            points: ties.iter().filter(|tie| tie.stands_off == ties[0].stands_off).map(|tie| tie.point).collect(),
            holds_them: !ties[0].stands_off,
        };
        ties.chunk_by(|a, b| a.host == b.host).map(host).collect()
    }

    /// Slides its anchor to the middle of its points, where turning it moves them least.
    pub fn centre(&self, system: &System, poses: &mut [Pose<f64>]) {
        let Pose { anchor, axis, .. } = poses[self.node];
        let toward = Vec3::mean(self.points.iter().map(|point| poses[point].anchor - anchor)).unwrap_or_default();
        let along = axis * toward.dot(axis);
        poses[self.node].anchor += if system.kind(self.node) == ObjectKind::Line { along } else { toward - along };
    }
}

/// Centres every host, and gives the segments, each with its line.
fn centre_anchors(system: &System, poses: &mut [Pose<f64>]) -> Vec<([Node; 2], Node)> {
    let mut segments = Vec::new();
    for mut host in Host::all(system) {
        host.centre(system, poses);
        if host.holds_them && system.kind(host.node) == ObjectKind::Line {
            let axis = poses[host.node].axis;
            host.points.sort_by(|a, b| poses[a].anchor.dot(axis).total_cmp(&poses[b].anchor.dot(axis)));
            segments.extend(host.points.array_windows().map(|&ends| (ends, host.node)));
        }
    }
    segments
}

pub(super) fn pinned(relations: &[Relation]) -> impl Iterator<Item = Node> {
    relations.iter().filter(|relation| relation.law.role() == Role::Pin).map(|pin| pin.operands()[0])
}

fn without_slivers(segments: &[([Node; 2], Node)], poses: &[Pose<f64>], unit: f64) -> Vec<[Node; 2]> {
    let mut sides = Vec::new();
    for of_line in segments.chunk_by(|a, b| a.1 == b.1) {
        let all = of_line.iter().map(|&(ends, _)| ends);
        let longest = all.clone().map(|ends| apart(poses, ends)).fold(0.0, f64::max);
        sides.extend(all.filter(|&ends| apart(poses, ends) >= SLIVER * longest.min(unit)));
    }
    sides
}

/// The length that a relation is about: its value, or the size of its circles.
#[inline]
fn length_of(system: &System, relation: &Relation, poses: &[Pose<f64>]) -> Option<f64> {
    let asked = relation.length(system, |node| poses[node].radius)?;
    // A circle that touches another from inside asks for a difference of radii, which may be only their rounding.
    let circles = relation.operands().iter().filter(|_| matches!(relation.law, Law::TangentCircles(_)));
    Some(circles.map(|circle| poses[circle].radius).fold(asked, f64::max))
}

fn typical_length(system: &System, poses: &[Pose<f64>], segments: &[[Node; 2]], size: f64) -> f64 {
    let length = |relation: &Relation| {
        if matches!(relation.law.link(), Link::Lengths | Link::Between) {
            Some(apart(poses, [relation.operands()[0], relation.operands()[1]]))
                .filter(|&length| length > NEGLIGIBLE * size)
        } else {
            length_of(system, relation, poses).filter(|&length| length > 0.0)
        }
    };
    let drawn = segments.iter().map(|&ends| apart(poses, ends)).filter(|&length| length > NEGLIGIBLE * size);
    let mut lengths: Vec<f64> = system.relations.iter().filter_map(length).chain(drawn).collect();
    match lengths.len() {
        0 => size,
        count => lengths.select_nth_unstable_by(count / 2, f64::total_cmp).1.max(size * SMALLEST),
    }
}

impl Part {
    /// `size` is that of the whole drawing.
    pub fn new(system: &System, relations: &[Relation], poses: &[Pose<f64>], size: f64, watch: &Watch) -> Self {
        let (local, ids) = system.restricted(relations);
        Self::normalised(local, ids, poses, size, watch)
    }

    /// Every object, under the ids it has in `system`.
    pub fn whole(system: &System, poses: &[Pose<f64>], watch: &Watch) -> Self {
        Self::normalised(system.clone(), (0..poses.len()).map(Node::at).collect(), poses, extent(poses), watch)
    }

    fn normalised(mut system: System, ids: Vec<Node>, poses: &[Pose<f64>], size: f64, watch: &Watch) -> Self {
        let mut drawn: Vec<Pose<f64>> = ids.iter().map(|id| poses[id]).collect();
        let objects = drawn.len() - 1;
        let magnitude = drawn.iter().map(|pose| pose.anchor.largest()).fold(0.0, f64::max);
        let mut segments = Vec::new();
        let mut lines_of_segments = Vec::new();
        let on_lines = centre_anchors(&system, &mut drawn);
        for &([from, to], line) in &on_lines {
            segments.push([from, to]);
            lines_of_segments.extend((apart(&drawn, [from, to]) > NEGLIGIBLE * size).then_some(line));
        }
        let unit = typical_length(&system, &drawn, &segments, size);
        let sides = without_slivers(&on_lines, &drawn, unit);
        let center = Vec3::mean(drawn[..objects].iter().map(|pose| pose.anchor)).unwrap_or_default();
        for pose in &mut drawn[..objects] {
            *pose = pose.in_frame(center, unit);
        }
        for relation in &mut system.relations {
            *relation = relation.in_units_of(unit);
        }
        Self {
            system,
            ids,
            drawn,
            segments,
            sides,
            lines_of_segments,
            center,
            unit,
            size: size / unit,
            tolerance: TOLERANCE,
            rounding: (16.0 * f64::EPSILON * magnitude / unit).min(THIN),
            budget: None,
            symbolic: SymbolicFactors::default(),
            watch: watch.clone(),
        }
    }

    /// Some of the relations by themselves. Its `ids` are nodes of this part, and its frame is within this one's.
    pub(super) fn narrowed(&self, relations: &[Relation]) -> Self {
        self.narrowed_at(relations, &self.drawn)
    }

    /// Those of the curves whose ends the relations both hold.
    pub(super) fn curves_held_by(&self, relations: &[Relation], curves: &[[Node; 3]]) -> Vec<Node> {
        let has_both_ends = |[_, ends @ ..]: &&[Node; 3]| {
            let named = self.system.with_ends(relations);
            ends.iter().all(|end| named.iter().any(|relation| relation.operands().contains(end)))
        };
        curves.iter().filter(has_both_ends).map(|&[curve, ..]| curve).collect()
    }

    /// Some constraints' relations, as if the sketch had no other constraint, and no curves but theirs and these.
    pub(super) fn alone(&self, relations: &[Relation], curves: &[Node]) -> Self {
        let (mut system, ids) = self.system.restricted(&self.system.with_ends_and(relations, curves));
        let poses: Vec<Pose<f64>> = ids.iter().map(|node| self.drawn[node]).collect();
        system.restate_contacts(&poses);
        self.narrowed(&Vec::from_iter(system.relations.iter().map(|relation| relation.renumbered(|node| ids[node]))))
    }

    /// The same as [`Self::narrowed`], drawn at these poses.
    pub(super) fn narrowed_at(&self, relations: &[Relation], poses: &[Pose<f64>]) -> Self {
        let narrowed = Self::new(&self.system, relations, poses, self.size, &self.watch);
        let rounding = narrowed.rounding.max(self.rounding / narrowed.unit).min(THIN);
        // What this part takes for met must be so in that one too.
        Self { rounding, tolerance: narrowed.tolerance.max(self.tolerance / narrowed.unit), ..narrowed }
    }

    /// The same part, to be solved within a budget. Setting it up takes as long as three factorisations.
    pub(super) fn within(&self, budget: &Budget) -> Self {
        budget.spend(3 * self.system.relations.len(), 0);
        Self { budget: Some(budget.clone()), ..self.clone() }
    }

    pub(super) fn is_over_budget(&self) -> bool {
        self.budget.as_ref().is_some_and(Budget::is_spent)
    }

    /// Each segment and arc, with its ends.
    pub(super) fn curves_with_ends(&self) -> impl Iterator<Item = [Node; 3]> {
        let is_pair = |[from, to]: &&[Relation; 2]| {
            from.constraint.is_of_end() && to.constraint.is_of_end() && from.operands()[1] == to.operands()[1]
        };
        let pairs = self.system.relations.array_windows().filter(is_pair);
        pairs.map(|[from, to]| [from.operands()[1], from.operands()[0], to.operands()[0]])
    }

    pub(super) fn with_its_ends(&self, curve: ObjectId) -> Option<[Node; 3]> {
        self.curves_with_ends().find(|&[own, ..]| self.system.id(own) == curve)
    }

    /// The arcs that are not whole circles, with their ends.
    pub(super) fn arcs(&self) -> Vec<[Node; 3]> {
        let is_open = |&[arc, from, to]: &[Node; 3]| {
            self.system.kind(arc).is_circle() && apart(&self.drawn, [from, to]) > NEGLIGIBLE * self.drawn[arc].radius
        };
        self.curves_with_ends().filter(is_open).collect()
    }

    pub(super) fn restore_pinned(&self, poses: &mut [Pose<f64>]) {
        pinned(&self.system.relations).for_each(|node| poses[node] = self.drawn[node]);
    }

    /// Room to factorise any matrix shaped like `rows`, which are on this part's objects.
    pub fn ldl<F: Field>(&self, rows: &SparseRows<F>) -> Ldl<F> {
        Ldl::new(self.symbolic.within(rows, u64::MAX, &self.watch).unwrap_or_default(), &self.watch)
    }

    /// Their lightly damped factorisation.
    pub fn damped(&self, rows: &SparseRows<f64>) -> Ldl<f64> {
        self.ldl(rows).damped(rows)
    }

    pub fn local(&self, id: Node) -> Option<Node> {
        self.ids.binary_search(&id).ok().map(Node::at)
    }

    /// The length that the relation is about, in this part's unit.
    #[inline]
    pub fn length(&self, relation: &Relation) -> Option<f64> {
        length_of(&self.system, relation, &self.drawn)
    }

    /// How far the relation is from being met, in tolerances.
    pub fn violation(&self, relation: &Relation, poses: &[Pose<f64>]) -> f64 {
        // Very long and very short lengths are judged against themselves.
        let scale = self.length(relation).map_or(1.0, |length| length.max((50.0 * length).min(1.0)));
        self.error(relation, poses) / (self.tolerance * scale + self.rounding + ROUNDING)
    }

    /// The slightest tilt gives parallel lines any smaller distance, somewhere far away. So lines that are parallel
    /// for all that can be seen are measured as such.
    fn error(&self, relation: &Relation, poses: &[Pose<f64>]) -> f64 {
        let pair = [0, 1].map(|slot| relation.operands()[slot]);
        if relation.law.link() == Link::Passing && poses[pair[0]].axis.cross(poses[pair[1]].axis).length() < VANISHED {
            let gap = Law::LineDistance(0.0).measure(self.system.dimension, &pair.map(|node| poses[node]));
            return (gap - self.length(relation).unwrap_or(0.0)).abs();
        }
        self.system.error(relation, poses, &self.drawn)
    }

    pub fn residuals(&self, relations: &[Relation], poses: &[Pose<f64>]) -> Vec<f64> {
        let mut values = Vec::with_capacity(relations.len());
        for relation in relations {
            self.system.residuals(relation, poses, &self.drawn, |value| values.push(value));
        }
        values
    }

    pub fn meets(&self, relations: &[Relation], poses: &[Pose<f64>]) -> bool {
        relations.iter().all(|relation| self.violation(relation, poses) <= 1.0)
    }

    /// The largest residual of the drawing, in this part's unit.
    pub fn drawn_error(&self) -> f64 {
        let errors = self.system.relations.iter().map(|relation| self.system.error(relation, &self.drawn, &self.drawn));
        errors.fold(0.0, f64::max)
    }

    /// Copies back what moved by more than rounding.
    pub fn write_back(&self, local: &[Pose<f64>], poses: &mut [Pose<f64>]) {
        for ((id, new), old) in self.ids[..self.ids.len() - 1].iter().zip(local).zip(&self.drawn) {
            if new.change_from(old) > ROUNDING {
                poses[id] = new.out_of_frame(self.center, self.unit);
            }
        }
    }
}
