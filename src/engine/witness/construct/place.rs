//! Places one object at random among the positions that its placed neighbours allow.
//!
//! As a function of one anchor or one axis, every incidence is a plane or a sphere, which five samples of its forms
//! tell. Two spheres meet in a plane, so there is at most one to cut a random line of the planes' solutions with.

use super::Placement;
use crate::engine::equations::{Node, Relation};
use crate::model::geometry::{ObjectKind, Pose};
use crate::model::law::{Degree, Law, Link};
use crate::numeric::{Echelon, Field, Fp, Insertion, Ring, Vector};
use smallvec::{SmallVec, smallvec};

/// Half of all random lines meet a sphere, so this many as good as never all miss.
const LINES_TRIED: usize = 40;
/// As a share of the distance to its nearest neighbour. The two roots of an object that the drawing holds regularly are
/// a thousand times further apart.
const SAME_ROOT: f64 = 1e-6;
/// An object with no more equations than freedoms has no more than these.
const MOST_NEIGHBOURS: usize = 9;

/// `square`·|v|² + `slope`·v + `constant`, which is a plane if `square` is zero.
#[derive(Clone, Copy)]
struct Sphere {
    square: Fp,
    slope: Vector<Fp>,
    constant: Fp,
}

/// Picks the anchor or the axis.
type VectorOf = fn(&mut Pose<Fp>) -> &mut Vector<Fp>;

impl Sphere {
    fn at(self, place: Vector<Fp>) -> Fp {
        self.square * place.squared() + self.slope.dot(place) + self.constant
    }

    /// The plane in which it meets another.
    fn radical_plane(self, other: Self) -> Self {
        Self {
            square: Fp::ZERO,
            slope: self.slope * other.square - other.slope * self.square,
            constant: self.constant * other.square - other.constant * self.square,
        }
    }

    /// Where the line through `start` along `along` meets it, if the field has the root.
    fn cut(self, start: Vector<Fp>, along: Vector<Fp>) -> Option<[Vector<Fp>; 2]> {
        // The distance t along the line has a·t² + 2b·t + c = 0.
        let a = self.square * along.squared();
        let b = self.square * start.dot(along) + self.slope.dot(along).half();
        let c = self.at(start);
        let root = (b * b - a * c).sqrt()?;
        Some([root, -root].map(|root| start + along * ((root - b) * a.inverse())))
    }
}

fn require_plane(conditions: &mut Echelon<Fp>, plane: Sphere) -> Option<()> {
    let insertion = conditions.insert(Echelon::row(&plane.slope.array(), -plane.constant));
    (insertion != Insertion::Contradictory).then_some(())
}

impl Placement<'_> {
    pub(super) fn place(&mut self, node: Node) -> Option<()> {
        self.placed[node] = true;
        let ready: SmallVec<[&Relation; 8]> =
            self.relations_of(node).filter(|relation| self.is_placed(relation)).collect();
        if self.system.kind(node).has_axis() {
            self.place_axis(node, &ready)?;
        }
        if let Some(equal) = ready.iter().find(|relation| relation.law == Law::EqualRadius) {
            let other = equal.operands()[usize::from(equal.operands()[0] == node)];
            self.poses[node].radius = self.poses[other].radius;
        } else if self.system.kind(node) == ObjectKind::FreeCircle && self.is_sized_by_its_points(node, &ready) {
            return self.place_through_points(node, &ready);
        }
        self.place_anchor(node, &ready)
    }

    /// Whether points on the circle are all that its radius has to suit.
    fn is_sized_by_its_points(&self, circle: Node, ready: &[&Relation]) -> bool {
        let is_through_a_point =
            |relation: &Relation| relation.law == Law::OnCircle && relation.operands()[1] == circle;
        let is_blind_to_radius =
            |relation: &Relation| relation.law.degree() != Degree::Spherical && !relation.law.has_sided_radius();
        ready.iter().any(|relation| is_through_a_point(relation))
            && ready.iter().all(|relation| is_through_a_point(relation) || is_blind_to_radius(relation))
    }

    /// The centre is then linear, and the radius is a root whose sign only a bare tangency could tell.
    fn place_through_points(&mut self, circle: Node, ready: &[&Relation]) -> Option<()> {
        let (conditions, sphere) = self.anchor_conditions(circle, ready)?;
        self.is_proved &= !self.system.relations.iter().any(|relation| relation.law.has_sided_radius());
        let sphere = sphere?;
        let old_square = self.poses[circle].radius * self.poses[circle].radius;
        for _ in 0..if conditions.freedom() > 0 { LINES_TRIED } else { 1 } {
            let center = conditions.random_vector(&mut self.rng);
            if let Some(radius) = (sphere.at(center) + old_square).sqrt().filter(|&radius| radius != Fp::ZERO) {
                self.poses[circle] = Pose { anchor: center, radius, ..Pose::ZERO };
                return self.occupy(circle);
            }
        }
        None
    }

    /// A place that the relation puts in the line or plane `node`.
    fn held_by(&self, node: Node, relation: &Relation) -> Option<Vector<Fp>> {
        let [inner, outer] = [relation.operands()[0], relation.operands()[1]];
        if relation.law.link() == Link::Mirror {
            return Some((self.poses[inner].anchor + self.poses[outer].anchor).map(Fp::half));
        }
        let is_mutual = self.system.kind(inner) == self.system.kind(outer);
        let holds = relation.law.link() == Link::LiesIn && (outer == node || is_mutual);
        holds.then(|| self.poses[if outer == node { inner } else { outer }].anchor)
    }

    fn place_axis(&mut self, node: Node, ready: &[&Relation]) -> Option<()> {
        // Something that lies in the object gives it an anchor, and then every incidence is linear in the axis.
        let held = ready.iter().find_map(|relation| self.held_by(node, relation));
        if let Some(held) = held {
            self.poses[node].anchor = held;
        }
        if let Some(axis) = self.classes.axis(node) {
            self.poses[node].axis = axis;
            return Some(());
        }
        let mut conditions = self.classes.conditions(node);
        for relation in ready {
            let ignores_anchor = matches!(relation.law.link(), Link::Axes | Link::Touching);
            if held.is_none() && !ignores_anchor {
                continue;
            }
            for plane in self.spheres(relation, node, |pose| &mut pose.axis) {
                // Such a condition would set the axis's length, which is not free to choose.
                if plane.constant != Fp::ZERO {
                    return None;
                }
                require_plane(&mut conditions, plane)?;
            }
        }
        // Scaling a determined axis to length one takes a root, whose sign says which side a tangent circle is on.
        if conditions.freedom() == 1 && self.spokes.has_sided_axes {
            self.is_proved = false;
        }
        self.poses[node].axis = self.classes.choose(node, &conditions, &mut self.rng)?;
        Some(())
    }

    /// The relation's forms as functions of one vector of the object.
    fn spheres(&mut self, relation: &Relation, node: Node, vector: VectorOf) -> SmallVec<[Sphere; 3]> {
        let mut forms_at = |value| {
            let kept = std::mem::replace(vector(&mut self.poses[node]), value);
            let forms = self.system.forms(relation, &self.poses);
            *vector(&mut self.poses[node]) = kept;
            forms
        };
        let at_origin = forms_at(Vector::ZERO);
        let [at_x, at_y, at_z] = Vector::AXES.map(&mut forms_at);
        let at_minus_x = forms_at(-Vector::X);
        let sphere = |form: usize| {
            let constant = at_origin[form];
            let square = (at_x[form] + at_minus_x[form]).half() - constant;
            let slope = Vector::new(at_x[form], at_y[form], at_z[form]).map(|value| value - constant - square);
            Sphere { square, slope, constant }
        };
        (0..at_origin.len()).map(sphere).collect()
    }

    /// The planes that the anchor must lie in, and the sphere if there is one.
    fn anchor_conditions(&mut self, node: Node, ready: &[&Relation]) -> Option<(Echelon<Fp>, Option<Sphere>)> {
        let mut conditions = Echelon::new(self.system.dimension.coordinates());
        let mut sphere: Option<Sphere> = None;
        for relation in ready {
            for form in self.spheres(relation, node, |pose| &mut pose.anchor) {
                match sphere {
                    _ if form.square == Fp::ZERO => require_plane(&mut conditions, form)?,
                    Some(first) => require_plane(&mut conditions, form.radical_plane(first))?,
                    None => sphere = Some(form),
                }
            }
        }
        Some((conditions, sphere))
    }

    fn place_anchor(&mut self, node: Node, ready: &[&Relation]) -> Option<()> {
        let (conditions, sphere) = self.anchor_conditions(node, ready)?;
        // With one freedom there is only one line to try.
        let has_one_line = conditions.freedom() <= 1;
        for _ in 0..if has_one_line { 1 } else { LINES_TRIED } {
            let mut candidates = self.candidates(&conditions, sphere);
            // A line cuts a sphere twice, and the two places may be in different families.
            if sphere.is_some() && has_one_line {
                match self.drawn_root(node, ready, &candidates) {
                    Some(root) => candidates = smallvec![root],
                    None => self.is_proved = false,
                }
            }
            for candidate in candidates {
                self.poses[node].anchor = candidate;
                if self.occupy(node).is_some() {
                    return Some(());
                }
            }
        }
        None
    }

    /// Which of two roots the drawing has, if one completes a parallelogram of the object's neighbours. That holds all
    /// through the family, so the drawing shows whether it is the one. The parallelogram may be flat, or one point.
    fn drawn_root(&self, node: Node, ready: &[&Relation], roots: &[Vector<Fp>]) -> Option<Vector<Fp>> {
        let &[first, second] = roots else { return None };
        let is_neighbour =
            |other: &Node| *other != node && *other != self.system.ground() && !self.system.kind(*other).has_axis();
        let near: SmallVec<[Node; 8]> = ready
            .iter()
            .flat_map(|relation| relation.operands())
            .copied()
            .filter(is_neighbour)
            .take(MOST_NEIGHBOURS)
            .collect();
        let mut corners = near
            .iter()
            .flat_map(|a| near.iter().map(move |b| (a, b)))
            .flat_map(|(a, b)| near.iter().map(move |c| [a, b, c]));
        let drawn = |other: &Node| self.drawing[other].anchor - self.drawing[node].anchor;
        let nearest = near.iter().map(|other| drawn(other).length()).fold(f64::INFINITY, f64::min);
        corners.find_map(|[a, b, c]| {
            let corner = self.poses[a].anchor + self.poses[b].anchor - self.poses[c].anchor;
            let other = (corner == first || corner == second).then(|| first + second - corner)?;
            let miss = (drawn(a) + drawn(b) - drawn(c)).length();
            if miss < SAME_ROOT * nearest { Some(corner) } else { (miss > self.tolerance).then_some(other) }
        })
    }

    /// Random places that meet the conditions and lie on the sphere. Where the conditions leave only one, the final
    /// check tells whether it is on the sphere.
    fn candidates(&mut self, conditions: &Echelon<Fp>, sphere: Option<Sphere>) -> SmallVec<[Vector<Fp>; 2]> {
        let start = conditions.random_vector(&mut self.rng);
        let Some(sphere) = sphere.filter(|_| conditions.freedom() > 0) else { return smallvec![start] };
        let along = conditions.random_vector(&mut self.rng) - start;
        sphere.cut(start, along).into_iter().flatten().collect()
    }

    /// Fails if the point has fallen on another that the drawing shows apart from it.
    pub(super) fn occupy(&mut self, node: Node) -> Option<()> {
        if self.system.kind(node).has_axis() {
            return Some(());
        }
        let first = *self.occupied.entry(self.poses[node].anchor).or_insert(node);
        let drawn_apart = (self.drawing[first].anchor - self.drawing[node].anchor).length();
        (drawn_apart <= self.tolerance).then_some(())
    }
}
