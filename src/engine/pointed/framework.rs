//! Recognises a pointed, non-crossing framework, and sorts the bars around each vertex.

use super::column::{Column, Run};
use crate::engine::equations::Node;
use crate::model::geometry::{Dimension, ObjectKind};
use crate::model::sketch::{Constraint, ConstraintId, ObjectId, Sketch};
use crate::numeric::{Vec3, orientation};
use std::cmp::Ordering;

/// Why a sketch is not a pointed, non-crossing bar framework.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    NotFlat,
    NotPoint(ObjectId),
    NotBar(ConstraintId),
    Coincident([ObjectId; 2]),
    Crossing([ConstraintId; 2]),
    OnBar(ObjectId, ConstraintId),
    NotPointed(ObjectId),
}

impl Obstacle {
    /// What to point at.
    pub fn items(self) -> Vec<crate::model::sketch::Item> {
        use crate::model::sketch::Item;
        match self {
            Self::NotFlat => Vec::new(),
            Self::NotPoint(id) | Self::NotPointed(id) => vec![Item::Object(id)],
            Self::NotBar(id) => vec![Item::Constraint(id)],
            Self::Coincident(points) => points.map(Item::Object).into(),
            Self::Crossing(bars) => bars.map(Item::Constraint).into(),
            Self::OnBar(point, bar) => vec![Item::Object(point), Item::Constraint(bar)],
        }
    }

    pub fn explain(self, sketch: &Sketch) -> String {
        let bar = |id| sketch.names_of(&sketch.constraint(id).objects()).join("–");
        match self {
            Self::NotFlat => "the sketch is 3D, and pseudo-triangulations lie in the plane".into(),
            Self::NotPoint(id) => {
                format!("{} is a {}; only points and bars are allowed", sketch.name(id), sketch.kind(id).noun())
            }
            Self::NotBar(id) => format!("\"{}\" is not a bar", sketch.describe(sketch.constraint(id))),
            Self::Coincident([a, b]) => format!("{} and {} are in the same place", sketch.name(a), sketch.name(b)),
            Self::Crossing([a, b]) => format!("bars {} and {} cross", bar(a), bar(b)),
            Self::OnBar(point, id) => format!("{} lies on bar {}", sketch.name(point), bar(id)),
            Self::NotPointed(id) => {
                format!("{} is not pointed: no angle between its bars is over 180°", sketch.name(id))
            }
        }
    }
}

/// A bar as seen from one end.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Spoke {
    pub from: Node,
    pub bar: u32,
    /// The same bar from its other end.
    pub twin: u32,
}

pub struct Framework {
    /// By vertex.
    pub ids: Vec<ObjectId>,
    pub positions: Vec<Vec3>,
    pub bars: Vec<(ConstraintId, [Node; 2])>,
    /// The vertices from left to right.
    pub order: Vec<Node>,
    /// Each vertex's spokes in turn, counter-clockwise from its large angle. The vertices are in `order`.
    pub spokes: Vec<Spoke>,
}

/// Whether two bars cross at a point inside both.
pub fn cross([a, b]: [Vec3; 2], [c, d]: [Vec3; 2]) -> bool {
    let parts = |p, q, r, s| orientation(p, q, r) as i8 * (orientation(p, q, s) as i8) < 0;
    parts(a, b, c, d) && parts(c, d, a, b)
}

/// Whether the far ends lie in less than a half-plane around `apex`. If they do, they are left counter-clockwise.
pub fn sort_fan<T: Copy>(apex: Vec3, fan: &mut [T], far: impl Fn(T) -> Vec3) -> bool {
    let turn = |a: T, b: T| orientation(apex, far(a), far(b));
    let first = (0..fan.len()).reduce(|first, other| if turn(fan[first], fan[other]).is_lt() { other } else { first });
    let Some(first) = first else { return true };
    fan.swap(0, first);
    let is_pointed = fan[1..].iter().all(|&other| turn(fan[0], other).is_gt());
    if is_pointed {
        fan[1..].sort_unstable_by(|&a, &b| turn(b, a));
    }
    is_pointed
}

impl Framework {
    /// Pins are allowed and ignored: they hold a framework still without changing its shape.
    pub fn new(sketch: &Sketch) -> Result<Self, Obstacle> {
        if sketch.dimension != Dimension::Two {
            return Err(Obstacle::NotFlat);
        }
        if let Some(id) = sketch.object_ids().find(|&id| sketch.kind(id) != ObjectKind::Point) {
            return Err(Obstacle::NotPoint(id));
        }
        let is_allowed =
            |c: &Constraint| c.is_reference() || matches!(c, Constraint::Fixed(_)) || sketch.as_bar(c).is_some();
        if let Some((id, _)) = sketch.constraints.with_ids().find(|(_, constraint)| !is_allowed(constraint)) {
            return Err(Obstacle::NotBar(id));
        }
        let positions = sketch.objects.iter().map(|object| object.shape.anchor()).collect();
        let vertex = |id| Node::at(sketch.objects.position(id));
        let bars = sketch.bars().map(|(bar, ends)| (bar, ends.map(vertex))).collect();
        Self::of(sketch.objects.ids().to_vec(), positions, bars)
    }

    pub fn of(
        ids: Vec<ObjectId>,
        positions: Vec<Vec3>,
        mut bars: Vec<(ConstraintId, [Node; 2])>,
    ) -> Result<Self, Obstacle> {
        let key = |id: Node| (positions[id].x, positions[id].y);
        let compare = |a: &Node, b: &Node| key(*a).partial_cmp(&key(*b)).unwrap_or(Ordering::Equal);
        let mut order: Vec<Node> = (0..positions.len()).map(Node::at).collect();
        order.sort_by(compare);
        if let Some(pair) = order.windows(2).find(|pair| key(pair[0]) == key(pair[1])) {
            return Err(Obstacle::Coincident([ids[pair[0]], ids[pair[1]]]));
        }
        for (_, ends) in &mut bars {
            ends.sort_by(compare);
        }
        let mut around = vec![Vec::new(); positions.len()];
        for (index, (_, [left, right])) in bars.iter().enumerate() {
            around[left].push((index, *right));
            around[right].push((index, *left));
        }
        let mut framework = Self { ids, positions, bars, order, spokes: Vec::new() };
        framework.sweep(&around)?;
        let mut waiting = vec![None; framework.bars.len()];
        for &from in &framework.order {
            let fan = &mut around[from];
            if !sort_fan(framework.at(from), fan, |(_, far)| framework.at(far)) {
                return Err(Obstacle::NotPointed(framework.ids[from]));
            }
            for &(bar, _) in fan.iter() {
                let own = framework.spokes.len() as u32;
                let twin = *waiting[bar].get_or_insert(own);
                framework.spokes.push(Spoke { from, bar: bar as u32, twin });
                framework.spokes[twin as usize].twin = own;
            }
        }
        Ok(framework)
    }

    pub fn at(&self, id: Node) -> Vec3 {
        self.positions[id]
    }

    /// Whether the spoke comes right after its vertex's large angle.
    pub fn is_first(&self, spoke: usize) -> bool {
        spoke == 0 || self.spokes[spoke - 1].from != self.spokes[spoke].from
    }

    /// Looks for a crossing from left to right. The leftmost one is between bars that are neighbours just before it.
    fn sweep(&self, around: &[Vec<(usize, Node)>]) -> Result<(), Obstacle> {
        let ends = |bar: usize| self.bars[bar].1.map(|id| self.at(id));
        let crossing = |pair: &[usize]| Err(Obstacle::Crossing([self.bars[pair[0]].0, self.bars[pair[1]].0]));
        let mut column = Column::new(self.bars.len());
        let mut open = Run::EMPTY;
        for &vertex in &self.order {
            let side = |bar: usize| orientation(ends(bar)[0], ends(bar)[1], self.at(vertex));
            let [below, rest] = column.split(open, &|bar| side(bar).is_gt());
            let [through, above] = column.split(rest, &|bar| side(bar).is_eq());
            if let Some(bar) = column.find(through, &|bar| self.bars[bar].1[1] != vertex) {
                return Err(Obstacle::OnBar(self.ids[vertex], self.bars[bar].0));
            }
            let leaving = around[vertex].iter().map(|&(bar, _)| bar);
            let mut leaving: Vec<usize> = leaving.filter(|&bar| self.bars[bar].1[0] == vertex).collect();
            let turn = |a: usize, b: usize| orientation(self.at(vertex), ends(b)[1], ends(a)[1]);
            leaving.sort_unstable_by(|&a, &b| turn(a, b));
            if let Some(pair) = leaving.windows(2).find(|pair| turn(pair[0], pair[1]).is_eq()) {
                return crossing(pair);
            }
            let around = column.highest(below).into_iter().chain(leaving.iter().copied()).chain(column.lowest(above));
            if let Some(pair) = Vec::from_iter(around).windows(2).find(|pair| cross(ends(pair[0]), ends(pair[1]))) {
                return crossing(pair);
            }
            open = leaving.into_iter().map(Run::of).chain([above]).fold(below, |low, high| column.join(low, high));
        }
        Ok(())
    }
}
