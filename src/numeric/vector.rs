//! Three coordinates over any ring: floats, the prime field, dual numbers.

use super::{Field, Ring};
use std::ops::{Add, AddAssign, Div, Index, IndexMut, Mul, Neg, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Vector<T> {
    pub x: T,
    pub y: T,
    pub z: T,
}

pub type Vec3 = Vector<f64>;

impl<T: Ring> Vector<T> {
    pub const ZERO: Self = Self::new(T::ZERO, T::ZERO, T::ZERO);
    pub const X: Self = Self::new(T::ONE, T::ZERO, T::ZERO);
    pub const Y: Self = Self::new(T::ZERO, T::ONE, T::ZERO);
    pub const Z: Self = Self::new(T::ZERO, T::ZERO, T::ONE);
    pub const AXES: [Self; 3] = [Self::X, Self::Y, Self::Z];

    pub const fn new(x: T, y: T, z: T) -> Self {
        Self { x, y, z }
    }

    #[inline(always)]
    pub fn map<U>(self, mut f: impl FnMut(T) -> U) -> Vector<U> {
        Vector { x: f(self.x), y: f(self.y), z: f(self.z) }
    }

    pub fn array(self) -> [T; 3] {
        [self.x, self.y, self.z]
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> T {
        self.x * other.x + self.y * other.y + self.z * other.z
    }

    /// What is left without the parts along `axes`, which are orthonormal.
    pub(crate) fn across_axes(self, axes: &[Self]) -> Self {
        axes.iter().fold(self, |rest, &axis| rest - axis * rest.dot(axis))
    }

    #[inline(always)]
    pub fn squared(self) -> T {
        self.dot(self)
    }

    #[inline]
    pub fn cross(self, other: Self) -> Self {
        Self::new(self.y * other.z - self.z * other.y, self.z * other.x - self.x * other.z, self.turn(other))
    }

    /// The cross product's z: positive when `other` is counter-clockwise from `self`.
    #[inline(always)]
    pub fn turn(self, other: Self) -> T {
        self.x * other.y - self.y * other.x
    }

    /// Turned a quarter counter-clockwise in the xy plane.
    #[inline(always)]
    pub fn left(self) -> Self {
        Self::new(-self.y, self.x, T::ZERO)
    }
}

impl<F: Field> Vector<F> {
    /// Two vectors square to this one and to each other; unit vectors for a unit vector of floats.
    pub fn across(self) -> [Self; 2] {
        // The bias keeps the choice steady around an axis or a diagonal, where Jacobians are compared.
        let steepness = |axis: usize| self[axis].magnitude() + [0.0, 0.013, 0.029][axis];
        let flattest = (0..3).min_by(|&a, &b| steepness(a).total_cmp(&steepness(b))).unwrap_or(0);
        let mut first = self.cross(Self::AXES[flattest]);
        if !F::EXACT {
            first = first * first.squared().root().0.inverse();
        }
        [first, self.cross(first)]
    }

    /// A random vector with `coordinates` entries that are not zero.
    pub fn random(coordinates: usize, rng: &mut fastrand::Rng) -> Self {
        Self::new(F::random(rng), F::random(rng), if coordinates > 2 { F::random(rng) } else { F::ZERO })
    }
}

impl Vec3 {
    pub fn largest(self) -> f64 {
        self.x.abs().max(self.y.abs()).max(self.z.abs())
    }

    pub fn length(self) -> f64 {
        self.squared().sqrt()
    }

    /// Scaled to length one; zero stays zero.
    pub fn unit(self) -> Self {
        let largest = self.largest();
        if largest == 0.0 { self } else { (self / largest) / (self / largest).length() }
    }

    /// With z dropped, which on the screen is the depth.
    pub fn flat(self) -> Self {
        Self { z: 0.0, ..self }
    }

    pub fn is_finite(self) -> bool {
        self.x.is_finite() && self.y.is_finite() && self.z.is_finite()
    }

    /// In radians, from 0 to π.
    pub(crate) fn angle_to(self, other: Self) -> f64 {
        self.cross(other).length().atan2(self.dot(other))
    }

    /// Turned by `angle` about the unit vector `axis`.
    pub fn rotated(self, axis: Self, angle: f64) -> Self {
        self * angle.cos() + axis.cross(self) * angle.sin() + axis * (axis.dot(self) * (1.0 - angle.cos()))
    }

    pub fn mean(vectors: impl IntoIterator<Item = Self>) -> Option<Self> {
        let (sum, count) = vectors.into_iter().fold((Self::ZERO, 0.0), |(sum, count), v| (sum + v, count + 1.0));
        (count > 0.0).then(|| sum / count)
    }

    /// The lowest and highest corners of the box around `vectors`.
    pub fn bounds(vectors: impl IntoIterator<Item = Self>) -> Option<(Self, Self)> {
        let both =
            |a: Self, b: Self, pick: fn(f64, f64) -> f64| Self::new(pick(a.x, b.x), pick(a.y, b.y), pick(a.z, b.z));
        vectors.into_iter().map(|v| (v, v)).reduce(|a, b| (both(a.0, b.0, f64::min), both(a.1, b.1, f64::max)))
    }
}

impl<T> From<[T; 3]> for Vector<T> {
    fn from([x, y, z]: [T; 3]) -> Self {
        Self { x, y, z }
    }
}

impl<T: Ring> Add for Vector<T> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y, self.z + other.z)
    }
}

impl<T: Ring> AddAssign for Vector<T> {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl<T: Ring> Sub for Vector<T> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y, self.z - other.z)
    }
}

impl<T: Ring> Neg for Vector<T> {
    type Output = Self;
    fn neg(self) -> Self {
        self.map(|c| -c)
    }
}

impl<T: Ring> Mul<T> for Vector<T> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, factor: T) -> Self {
        self.map(|c| c * factor)
    }
}

impl Div<f64> for Vec3 {
    type Output = Self;
    fn div(self, divisor: f64) -> Self {
        self.map(|c| c / divisor)
    }
}

impl<T> Index<usize> for Vector<T> {
    type Output = T;
    #[inline(always)]
    fn index(&self, axis: usize) -> &T {
        [&self.x, &self.y, &self.z][axis]
    }
}

impl<T> IndexMut<usize> for Vector<T> {
    fn index_mut(&mut self, axis: usize) -> &mut T {
        match axis {
            0 => &mut self.x,
            1 => &mut self.y,
            _ => &mut self.z,
        }
    }
}
