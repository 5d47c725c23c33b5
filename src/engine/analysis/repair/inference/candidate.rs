//! A constraint that a drawing shows, and its kind.

use crate::model::sketch::{Constraint, ObjectId};

/// What can be inferred from a drawing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum InferenceKind {
    /// A curve that is drawn twice, of which one is removed.
    Doubled,
    /// Ends that meet, which become one point.
    Joined,
    /// An end on another curve, or a corner on the origin.
    Incident,
    /// Circles or arcs with one centre.
    Concentric,
    /// Curves that run on smoothly.
    Tangent,
    /// A horizontal line.
    Level,
    /// A vertical line.
    Upright,
    /// Edges that run the same way.
    Parallel,
    /// Edges that meet at a right angle.
    Square,
    /// Mirror images.
    Symmetric,
    /// Radii or lengths.
    Equal,
    /// Centres with the same x or y.
    Aligned,
}

impl InferenceKind {
    /// In lower case, such as "level".
    pub fn word(self) -> &'static str {
        match self {
            Self::Doubled => "doubled",
            Self::Joined => "joined",
            Self::Incident => "incident",
            Self::Concentric => "concentric",
            Self::Tangent => "tangent",
            Self::Level => "level",
            Self::Upright => "upright",
            Self::Parallel => "parallel",
            Self::Square => "square",
            Self::Symmetric => "symmetric",
            Self::Equal => "equal",
            Self::Aligned => "aligned",
        }
    }

    pub(super) fn of(self, constraint: Constraint) -> Candidate {
        Candidate { kind: self, constraint, contact: None }
    }
}

#[derive(Clone, Copy)]
pub struct Candidate {
    pub kind: InferenceKind,
    pub constraint: Constraint,
    /// Where the curves of a tangency meet.
    pub contact: Option<ObjectId>,
}

impl Candidate {
    pub fn tangency(constraint: Constraint, contact: ObjectId) -> Self {
        Self { kind: InferenceKind::Tangent, constraint, contact: Some(contact) }
    }
}
