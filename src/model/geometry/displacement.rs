//! Rigid displacements between two placings of the same objects. Lines and planes have no sense of direction here.
//!
//! A displacement carries the point that is nearest to all the objects onto the other placing's, and the offsets and
//! axes about that point with it. Two of those vectors fix the rotation, up to the axes' signs.

use super::{Dimension, ObjectKind, Pose};
use crate::numeric::Vec3;
use nalgebra::{Matrix3, Rotation3, Vector3};

/// Placings closer than this are the same, at a scale of one.
const SAME: f64 = 1e-5;
/// Parallel lines have no one nearest point. This much of a pull towards the first anchor picks one.
const ANCHOR_PULL: f64 = 1e-12;
/// In a fit, an axis counts as a point this far out, so it decides only what the points leave open.
const AXIS_WEIGHT: f64 = 0.05;
/// What is still open after that goes to the rotation that turns least.
const REST_WEIGHT: f64 = 1e-9;
const SVD_TOLERANCE: f64 = 1e-14;
const SVD_ITERATIONS: usize = 500;

/// An object in some position.
#[derive(Clone, Copy)]
pub struct Placed {
    pub kind: ObjectKind,
    pub pose: Pose<f64>,
}

#[derive(Clone, Copy)]
pub struct Displacement {
    rotation: Matrix3<f64>,
    translation: Vec3,
}

/// The displacements that carry one placing onto another.
pub struct Congruences {
    pub found: Vec<Displacement>,
    /// Objects in line allow any spin, of which these are only samples.
    pub are_all: bool,
}

fn column(vector: Vec3) -> Vector3<f64> {
    vector.array().into()
}

fn vector(column: Vector3<f64>) -> Vec3 {
    Vec3::new(column.x, column.y, column.z)
}

impl Placed {
    /// Takes away the part of a vector that lies along the object.
    fn projector(self) -> Matrix3<f64> {
        let along = column(self.pose.axis) * column(self.pose.axis).transpose();
        if self.kind == ObjectKind::Plane { along } else { Matrix3::identity() - along }
    }

    /// The way from `point` to the object's nearest point.
    pub fn way_from(self, point: Vec3) -> Vec3 {
        vector(self.projector() * column(self.pose.anchor - point))
    }

    /// How far `other` is from being the same object.
    pub fn mismatch(self, other: Pose<f64>) -> f64 {
        self.way_from(other.anchor).length()
            + self.pose.axis.cross(other.axis).length()
            + (self.pose.radius - other.radius).abs()
    }

    pub fn is_at(self, other: Pose<f64>) -> bool {
        self.mismatch(other) < SAME * (1.0 + other.anchor.length())
    }
}

pub fn coincide(a: &[Placed], b: &[Placed]) -> bool {
    a.iter().zip(b).all(|(a, b)| a.is_at(b.pose))
}

/// The point that is nearest to them all.
pub fn middle(objects: &[Placed]) -> Vec3 {
    let near = objects[0].pose.anchor;
    let normal = objects.iter().fold(Matrix3::identity() * ANCHOR_PULL, |sum, object| sum + object.projector());
    let pull = objects.iter().fold(Vec3::ZERO, |sum, object| sum + object.way_from(near));
    // The matrix can be nearly singular. A solve then errs only along the objects, which an inverse does not.
    near + normal.lu().solve(&column(pull)).map_or(Vec3::ZERO, vector)
}

/// What every displacement carries along with some objects.
struct Landmarks {
    /// Their middle.
    origin: Vec3,
    /// The way from there to each object, and then each object's axis.
    vectors: Vec<Vec3>,
}

impl Landmarks {
    fn of(objects: &[Placed]) -> Self {
        let origin = middle(objects);
        let offsets = objects.iter().map(|object| object.way_from(origin));
        Self { origin, vectors: offsets.chain(objects.iter().map(|object| object.pose.axis)).collect() }
    }

    /// The index of the vector with the largest `size`.
    fn largest(&self, size: impl Fn(Vec3) -> f64) -> usize {
        (0..self.vectors.len()).max_by(|&a, &b| size(self.vectors[a]).total_cmp(&size(self.vectors[b]))).unwrap_or(0)
    }

    /// An axis may be carried onto its opposite, and an offset may not.
    fn signs(&self, index: usize) -> &'static [f64] {
        if index >= self.vectors.len() / 2 { &[1.0, -1.0] } else { &[1.0] }
    }
}

/// A rotation that takes x to `first`, and in space y towards `second`.
fn frame(first: Vec3, second: Vec3, dimension: Dimension) -> Matrix3<f64> {
    let x = if first.length() > SAME { first.unit() } else { Vec3::X };
    let z = match dimension {
        Dimension::Two => Vec3::Z,
        Dimension::Three if x.cross(second).length() > SAME => x.cross(second).unit(),
        Dimension::Three => x.across()[0],
    };
    Matrix3::from_columns(&[column(x), column(z.cross(x)), column(z)])
}

/// Kabsch's rotation, from the sum of each target times its source.
fn best_rotation(covariance: Matrix3<f64>, dimension: Dimension) -> Matrix3<f64> {
    if dimension == Dimension::Two {
        let angle = (covariance[(1, 0)] - covariance[(0, 1)]).atan2(covariance[(0, 0)] + covariance[(1, 1)]);
        return frame(Vec3::new(angle.cos(), angle.sin(), 0.0), Vec3::ZERO, dimension);
    }
    let factors = covariance.try_svd(true, true, SVD_TOLERANCE, SVD_ITERATIONS).and_then(|svd| svd.u.zip(svd.v_t));
    let Some((u, v)) = factors else { return Matrix3::identity() };
    u * Matrix3::from_diagonal(&Vector3::new(1.0, 1.0, (u * v).determinant().signum())) * v
}

impl Displacement {
    pub const NONE: Self =
        Self { rotation: Matrix3::new(1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0), translation: Vec3::ZERO };

    fn carrying(rotation: Matrix3<f64>, from: Vec3, to: Vec3) -> Self {
        Self { rotation, translation: to - vector(rotation * column(from)) }
    }

    /// With the same rotation, but taking `from` to `to`.
    pub fn through(&self, from: Vec3, to: Vec3) -> Self {
        Self::carrying(self.rotation, from, to)
    }

    /// Followed by a turn about the origin, by as many radians as `spin` is long.
    pub fn turned(&self, spin: Vec3) -> Self {
        Self { rotation: Rotation3::new(column(spin)) * self.rotation, ..*self }
    }

    pub fn of_vector(&self, of: Vec3) -> Vec3 {
        vector(self.rotation * column(of))
    }

    pub fn of(&self, pose: Pose<f64>) -> Pose<f64> {
        Pose { anchor: self.of_vector(pose.anchor) + self.translation, axis: self.of_vector(pose.axis), ..pose }
    }

    pub fn all(from: &[Placed], to: &[Placed], dimension: Dimension) -> Congruences {
        let source = Landmarks::of(from);
        let target = Landmarks::of(to);
        let first = source.largest(Vec3::length);
        let second = source.largest(|vector| vector.cross(source.vectors[first]).length());
        let (second_signs, spread) = match dimension {
            Dimension::Two => (&[1.0][..], source.vectors[first]),
            Dimension::Three => (source.signs(second), source.vectors[first].unit().cross(source.vectors[second])),
        };
        let back = frame(source.vectors[first], source.vectors[second], dimension).transpose();
        let mut found = Vec::new();
        for &first_sign in source.signs(first) {
            for &second_sign in second_signs {
                let forth = frame(target.vectors[first] * first_sign, target.vectors[second] * second_sign, dimension);
                let candidate = Self::carrying(forth * back, source.origin, target.origin);
                if to.iter().zip(from).all(|(to, from)| to.is_at(candidate.of(from.pose))) {
                    found.push(candidate);
                }
            }
        }
        Congruences { found, are_all: spread.length() > SAME }
    }

    pub fn exists(from: &[Placed], to: &[Placed], dimension: Dimension) -> bool {
        !Self::all(from, to, dimension).found.is_empty()
    }

    /// The displacement that brings `from` nearest to `to`, and turns least where that leaves a choice.
    pub fn fit(from: &[Placed], to: &[Placed], dimension: Dimension) -> Self {
        // A line's anchor is any of its points, so it counts only when there is nothing better.
        let has_points = from.iter().any(|object| !object.kind.has_axis());
        let anchored = || from.iter().zip(to).filter(|(object, _)| !(has_points && object.kind.has_axis()));
        let Some(start) = Vec3::mean(anchored().map(|(from, _)| from.pose.anchor)) else { return Self::NONE };
        let Some(end) = Vec3::mean(anchored().map(|(_, to)| to.pose.anchor)) else { return Self::NONE };
        let mut covariance = Matrix3::identity() * REST_WEIGHT;
        for (from, to) in anchored() {
            covariance += column(to.pose.anchor - end) * column(from.pose.anchor - start).transpose();
        }
        for (from, to) in from.iter().zip(to) {
            covariance += column(to.pose.axis) * column(from.pose.axis * AXIS_WEIGHT).transpose();
        }
        Self::carrying(best_rotation(covariance, dimension), start, end)
    }
}
