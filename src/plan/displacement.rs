//! Rigid displacements between two placings of the same objects. Lines and planes have no sense of direction here.

use crate::algebra::Vec3;
use crate::geometry::{Dimension, ObjectKind, Pose};
use nalgebra::{Matrix3, Vector3};

/// Placings closer than this are the same, at a scale of one.
const SAME: f64 = 1e-5;

pub type Placed = (ObjectKind, Pose<f64>);

#[derive(Clone, Copy)]
pub struct Displacement {
    rotation: Matrix3<f64>,
    translation: Vec3,
}

fn column(vector: Vec3) -> Vector3<f64> {
    vector.array().into()
}

fn apply(matrix: &Matrix3<f64>, vector: Vec3) -> Vec3 {
    <[f64; 3]>::from(matrix * column(vector)).into()
}

/// Takes away the part of a vector that lies along the object.
fn projector((kind, pose): Placed) -> Matrix3<f64> {
    let along = column(pose.axis) * column(pose.axis).transpose();
    if kind == ObjectKind::Plane { along } else { Matrix3::identity() - along }
}

/// The way from `point` to the nearest point of the object.
pub fn toward(object: Placed, point: Vec3) -> Vec3 {
    apply(&projector(object), object.1.anchor - point)
}

/// How far `other` is from being the same object.
pub fn mismatch(object: Placed, other: Pose<f64>) -> f64 {
    toward(object, other.anchor).length() + object.1.axis.cross(other.axis).length()
}

pub fn coincide(mut pairs: impl Iterator<Item = (Placed, Pose<f64>)>) -> bool {
    pairs.all(|(object, other)| mismatch(object, other) < SAME * (1.0 + other.anchor.length()))
}

/// The point nearest to all the objects, and vectors that go with them: first offsets, then axes.
fn landmarks(objects: &[Placed]) -> (Vec3, Vec<Vec3>) {
    let near = objects[0].1.anchor;
    let normal = objects.iter().fold(Matrix3::identity() * 1e-12, |sum, &object| sum + projector(object));
    let pull = objects.iter().fold(Vec3::ZERO, |sum, &object| sum + toward(object, near));
    let origin = near + normal.try_inverse().map_or(Vec3::ZERO, |inverse| apply(&inverse, pull));
    (
        origin,
        objects
            .iter()
            .map(|&object| toward(object, origin))
            .chain(objects.iter().map(|object| object.1.axis))
            .collect(),
    )
}

fn frame(first: Vec3, second: Vec3, dimension: Dimension) -> Matrix3<f64> {
    let x = if first.length() > SAME { first.unit() } else { Vec3::X };
    let z = match dimension {
        Dimension::Two => Vec3::Z,
        Dimension::Three if x.cross(second).length() > SAME => x.cross(second).unit(),
        Dimension::Three => x.across()[0],
    };
    Matrix3::from_columns(&[column(x), column(z.cross(x)), column(z)])
}

impl Displacement {
    pub const NONE: Self =
        Self { rotation: Matrix3::new(1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0), translation: Vec3::ZERO };

    fn carrying(rotation: Matrix3<f64>, from: Vec3, to: Vec3) -> Self {
        Self { rotation, translation: to - apply(&rotation, from) }
    }

    pub fn of(&self, pose: Pose<f64>) -> Pose<f64> {
        Pose {
            anchor: apply(&self.rotation, pose.anchor) + self.translation,
            axis: apply(&self.rotation, pose.axis),
            ..pose
        }
    }

    /// The displacements that carry `from` onto `to`, and whether those are all: objects in line allow any spin.
    pub fn all(from: &[Placed], to: &[Placed], dimension: Dimension) -> (Vec<Self>, bool) {
        let ((start, sources), (end, targets)) = (landmarks(from), landmarks(to));
        let best = |size: &dyn Fn(Vec3) -> f64| {
            (0..sources.len()).max_by(|&a, &b| size(sources[a]).total_cmp(&size(sources[b]))).unwrap_or(0)
        };
        let first = best(&Vec3::length);
        let second = best(&|vector| vector.cross(sources[first]).length());
        let signs =
            |index: usize, matters: bool| if matters && index >= from.len() { &[1.0, -1.0][..] } else { &[1.0] };
        let spread =
            if dimension == Dimension::Two { sources[first] } else { sources[first].unit().cross(sources[second]) };
        let inverse = frame(sources[first], sources[second], dimension).transpose();
        let mut found = Vec::new();
        for &a in signs(first, true) {
            for &b in signs(second, dimension == Dimension::Three) {
                let candidate =
                    Self::carrying(frame(targets[first] * a, targets[second] * b, dimension) * inverse, start, end);
                if coincide(to.iter().zip(from).map(|(&target, source)| (target, candidate.of(source.1)))) {
                    found.push(candidate);
                }
            }
        }
        (found, spread.length() > SAME)
    }

    /// The displacement that brings `from` nearest to `to`, and turns least where that leaves a choice.
    pub fn fit(from: &[Placed], to: &[Placed], dimension: Dimension) -> Self {
        let has_points = from.iter().any(|object| !object.0.has_axis());
        let pairs = || {
            from.iter()
                .zip(to)
                .filter(|(object, _)| !(has_points && object.0.has_axis()))
                .map(|(a, b)| (a.1.anchor, b.1.anchor))
        };
        let (Some(start), Some(end)) = (Vec3::mean(pairs().map(|pair| pair.0)), Vec3::mean(pairs().map(|pair| pair.1)))
        else {
            return Self::NONE;
        };
        let outer = |(a, b): (Vec3, Vec3)| column(b) * column(a).transpose();
        let offsets = pairs().map(|(a, b)| (a - start, b - end));
        let axes = from.iter().zip(to).map(|(a, b)| (a.1.axis * 0.05, b.1.axis));
        let covariance = offsets.chain(axes).map(outer).fold(Matrix3::identity() * 1e-9, |sum, term| sum + term);
        let rotation = if dimension == Dimension::Two {
            let angle = (covariance[(1, 0)] - covariance[(0, 1)]).atan2(covariance[(0, 0)] + covariance[(1, 1)]);
            frame(Vec3::new(angle.cos(), angle.sin(), 0.0), Vec3::ZERO, dimension)
        } else if let Some((Some(u), Some(v))) = covariance.try_svd(true, true, 1e-14, 500).map(|svd| (svd.u, svd.v_t))
        {
            u * Matrix3::from_diagonal(&Vector3::new(1.0, 1.0, (u * v).determinant().signum())) * v
        } else {
            Matrix3::identity()
        };
        Self::carrying(rotation, start, end)
    }
}
