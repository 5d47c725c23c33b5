//! Circles without square roots: a point on a circle is the centre plus the radius times a unit vector.
//!
//! Once that vector is chosen, the incidence is linear. At a contact with a line it is the line's normal, and where two
//! circles touch they share it. Which way it points is read from the drawing, and that is what picks the family.

use crate::engine::equations::{Node, Relation, System};
use crate::model::geometry::{ObjectKind, Pose};
use crate::model::law::{Contact, Law};
use crate::numeric::Vec3;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy)]
pub enum Direction {
    NormalOf(Node),
    AxisOf(Node),
    /// An index into [`Spokes::drawn`].
    Free(usize),
}

/// `tip` − `hub` = (`radii[0]` · tip's radius + `radii[1]` · hub's radius) · direction.
#[derive(Clone, Copy)]
pub struct Spoke {
    pub tip: Node,
    pub hub: Node,
    pub radii: [Share; 2],
    pub direction: Direction,
    pub is_reversed: bool,
}

#[derive(Clone, Copy)]
pub enum Share {
    None,
    Plus,
    Minus,
}

impl Share {
    /// Of each radius in the span between circles that touch.
    pub fn of(contact: Contact) -> [Self; 2] {
        match contact {
            Contact::Outside => [Self::Plus, Self::Plus],
            Contact::FirstInside => [Self::Minus, Self::Plus],
            Contact::SecondInside => [Self::Plus, Self::Minus],
        }
    }
}

#[derive(Default)]
pub struct Spokes {
    pub all: Vec<Spoke>,
    /// The free directions as they are drawn.
    pub drawn: Vec<Vec3>,
    /// Something is held at a distance from a line, as a circle is that has no point at its contact.
    pub has_sided_axes: bool,
    /// By node, the first of the objects that are joined to it.
    joints: Vec<Node>,
    /// By the tip's joint and the hub.
    indices: FxHashMap<[Node; 2], usize>,
    /// By joint.
    lines_through: FxHashMap<Node, Vec<Node>>,
}

impl Spokes {
    pub fn new(system: &System, drawing: &[Pose<f64>]) -> Self {
        let has_sided_axes = system.relations.iter().any(|relation| relation.law.has_sided_axis());
        let mut spokes = Self { has_sided_axes, ..Self::default() };
        if !system.kinds().any(ObjectKind::is_circle) {
            return spokes;
        }
        spokes.joints = system.joints();
        let with =
            |law: Law| system.relations.iter().filter(move |relation| relation.law == law).map(Relation::operands);
        for ends in with(Law::OnFlat).filter(|ends| !system.kind(ends[0]).has_axis()) {
            spokes.lines_through.entry(spokes.joints[ends[0]]).or_default().push(ends[1]);
        }
        for operands in with(Law::TangentToLineAt) {
            spokes.add_radius([operands[0], operands[1]], Some(Direction::NormalOf(operands[2])), drawing);
        }
        for operands in with(Law::TangentCirclesAt) {
            let both = [[operands[0], operands[1]], [operands[0], operands[2]]];
            let known = both.into_iter().find_map(|ends| spokes.find(ends)).map(|spoke| spoke.direction);
            let along = || both.into_iter().find_map(|ends| spokes.along_a_line(ends));
            let shared = spokes.add_radius(both[0], known.or_else(along), drawing);
            spokes.add_radius(both[1], Some(shared), drawing);
        }
        for ends in with(Law::OnCircle) {
            spokes.add_radius([ends[0], ends[1]], None, drawing);
        }
        for relation in &system.relations {
            if let Law::TangentCircles(contact) = relation.law {
                spokes.add([relation.operands()[0], relation.operands()[1]], Share::of(contact), None, drawing);
            }
        }
        spokes
    }

    fn find(&self, [tip, hub]: [Node; 2]) -> Option<&Spoke> {
        self.indices.get(&[self.joints[tip], hub]).map(|&index| &self.all[index])
    }

    fn along_a_line(&self, ends: [Node; 2]) -> Option<Direction> {
        let [first, second] = ends.map(|end| self.lines_through.get(&self.joints[end]).map_or(&[][..], Vec::as_slice));
        first.iter().find(|line| second.contains(line)).map(|&line| Direction::AxisOf(line))
    }

    pub fn as_drawn(&self, direction: Direction, drawing: &[Pose<f64>]) -> Vec3 {
        match direction {
            Direction::NormalOf(line) => drawing[line].axis.left(),
            Direction::AxisOf(line) => drawing[line].axis,
            Direction::Free(index) => self.drawn[index],
        }
    }

    /// From a circle to a point on it, unless there is such a spoke already. Gives its direction.
    fn add_radius(&mut self, ends: [Node; 2], given: Option<Direction>, drawing: &[Pose<f64>]) -> Direction {
        if let Some(known) = self.find(ends) {
            return known.direction;
        }
        self.indices.insert([self.joints[ends[0]], ends[1]], self.all.len());
        self.add(ends, [Share::None, Share::Plus], given, drawing)
    }

    fn add(
        &mut self,
        [tip, hub]: [Node; 2],
        radii: [Share; 2],
        given: Option<Direction>,

        drawing: &[Pose<f64>],
    ) -> Direction {
        let span = drawing[tip].anchor - drawing[hub].anchor;
        let direction = given.or_else(|| self.along_a_line([tip, hub])).unwrap_or_else(|| {
            self.drawn.push(span.unit());
            Direction::Free(self.drawn.len() - 1)
        });
        let is_reversed = self.as_drawn(direction, drawing).dot(span) < 0.0;
        self.all.push(Spoke { tip, hub, radii, direction, is_reversed });
        direction
    }
}
