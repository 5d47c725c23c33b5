//! Ids that last. A sketch gives them out in rising order and never twice, so they sort as the file does.

/// Names one object of a sketch for as long as the object exists, whatever else is added or removed.
///
/// An id holds for the sketch that gave it out and for that sketch's clones. Files do not keep ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ObjectId(u32);

/// Names one constraint of a sketch, as an [`ObjectId`] does an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ConstraintId(i32);

/// Names one ellipse or spline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CurveId(u32);

pub trait Id: Copy {
    fn from_serial(serial: usize) -> Self;
    /// How many ids were given out before this one.
    fn serial(self) -> usize;
}

impl Id for ObjectId {
    fn from_serial(serial: usize) -> Self {
        Self(serial as u32)
    }

    #[inline]
    fn serial(self) -> usize {
        self.0 as usize
    }
}

impl Id for CurveId {
    fn from_serial(serial: usize) -> Self {
        Self(serial as u32)
    }

    fn serial(self) -> usize {
        self.0 as usize
    }
}

impl Id for ConstraintId {
    fn from_serial(serial: usize) -> Self {
        Self(serial as i32)
    }

    #[inline]
    fn serial(self) -> usize {
        self.0 as usize
    }
}

impl ObjectId {
    /// The rigid body that fixed, horizontal and vertical objects are bound to. It sorts after every object.
    pub const GROUND: Self = Self(u32::MAX);
}

/// Ids from here on are for relations that the engine makes up. Those below zero are for the ends of curves.
const FIRST_UNLISTED: i32 = 1 << 30;

impl ConstraintId {
    /// For a made-up relation that need not be told from others.
    pub(crate) const UNLISTED: Self = Self(i32::MAX);

    /// Whether a sketch can list a constraint with this id.
    pub(crate) fn is_listed(self) -> bool {
        (0..FIRST_UNLISTED).contains(&self.0)
    }

    /// For the incidence of a segment's or an arc's first or second end. These sort first, as the curves do.
    pub(crate) fn of_end(curve: ObjectId, end: usize) -> Self {
        Self(i32::MIN + (2 * curve.serial() + end) as i32)
    }

    /// Undoes [`Self::of_end`].
    pub(crate) fn as_end(self) -> Option<(ObjectId, usize)> {
        let count = self.0.abs_diff(i32::MIN) as usize;
        self.is_of_end().then(|| (ObjectId::from_serial(count / 2), count % 2))
    }

    pub(crate) fn is_of_end(self) -> bool {
        self.0 < 0
    }
}

/// Ids for made-up relations, such as a plan's interface constraints. They rise, and sort after a sketch's own.
#[derive(Default)]
pub struct UnlistedIds {
    given: i32,
}

impl UnlistedIds {
    pub fn fresh(&mut self) -> ConstraintId {
        self.given += 1;
        ConstraintId(FIRST_UNLISTED + self.given)
    }
}
