//! An ellipse, or an arc of one, as points with the same freedoms.

use crate::formats::import::Draft;
use crate::model::sketch::{Constraint, ObjectId};
use crate::numeric::Vec3;

#[derive(Clone, Copy)]
pub struct Ellipse {
    pub center: ObjectId,
    /// An end of the major axis.
    pub major: ObjectId,
    /// An end of the minor axis.
    pub minor: ObjectId,
    pub ends: Option<[ObjectId; 2]>,
}

impl Ellipse {
    pub fn add(draft: &mut Draft, frame: [Vec3; 3], ends: Option<[Vec3; 2]>, is_construction: bool) -> Option<Self> {
        frame[1..].iter().all(|&tip| tip != frame[0]).then_some(())?;
        let [center, major, minor] = frame.map(|at| draft.point(at, is_construction));
        let mut ellipse = Self { center: center?, major: major?, minor: minor?, ends: None };
        let axes = ellipse.axes(draft)?;
        draft.sketch.constrain(Constraint::Perpendicular(axes));
        if let Some([from, to]) = ends {
            let ends = [draft.point(from, is_construction)?, draft.point(to, is_construction)?];
            for end in ends {
                let holds = ellipse.hold(draft, end)?;
                draft.sketch.constraints.extend(holds);
            }
            ellipse.ends = Some(ends);
        }
        draft.losses.change("an ellipse comes in as its centre, an end of each axis, and any ends of its own");
        Some(ellipse)
    }

    pub fn points(self) -> impl Iterator<Item = ObjectId> {
        [self.center, self.major, self.minor].into_iter().chain(self.ends.into_iter().flatten())
    }

    fn axes(self, draft: &mut Draft) -> Option<[ObjectId; 2]> {
        Some([draft.span([self.center, self.major])?, draft.span([self.center, self.minor])?])
    }

    /// What keeps a point on the ellipse: a trammel, whose rod runs from the point through a slider on each axis.
    pub fn hold(self, draft: &mut Draft, point: ObjectId) -> Option<Vec<Constraint>> {
        let center = draft.sketch.anchor(self.center);
        let [major, minor, offset] = [self.major, self.minor, point].map(|id| draft.sketch.anchor(id) - center);
        let slider = |own: Vec3, other: Vec3| {
            center + own * (offset.dot(own) / own.squared() * (1.0 - other.length() / own.length()))
        };
        let [major_axis, minor_axis] = self.axes(draft)?;
        let on_major = draft.point(slider(major, minor), true)?;
        let on_minor = draft.point(slider(minor, major), true)?;
        Some(vec![
            Constraint::On([on_major, major_axis]),
            Constraint::On([on_minor, minor_axis]),
            Constraint::On([on_major, draft.span([point, on_minor])?]),
            Constraint::EqualLength([point, on_minor, self.center, self.major]),
            Constraint::EqualLength([point, on_major, self.center, self.minor]),
        ])
    }
}
