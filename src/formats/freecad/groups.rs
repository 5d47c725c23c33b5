//! Groups and texts, whose geometry moves, turns and grows with one line.

use super::elements::{Built, Import};
use super::records::{Element, GeometryId, Kind, Record};
use crate::model::sketch::{Constraint, ObjectId};
use rustc_hash::FxHashSet;

/// The geometry that is in some group. FreeCAD's solver does not see it, or the constraints on it.
pub fn members(records: &[Record]) -> FxHashSet<GeometryId> {
    let groups = records.iter().filter(|record| record.kind == Kind::Group && record.is_active);
    groups.flat_map(|group| group.elements.iter().skip(1)).map(|member| member.geometry).collect()
}

impl Import<'_> {
    pub fn group(&mut self, elements: &[Element]) -> Option<Vec<Constraint>> {
        let (&handle, members) = elements.split_first()?;
        let frame = self.ends(handle)?;
        let holds: Option<Vec<_>> = members.iter().map(|&member| self.hold(member, frame)).collect();
        Some(holds?.concat())
    }

    /// As many equations as the member has freedoms.
    fn hold(&mut self, member: Element, frame: [ObjectId; 2]) -> Option<Vec<Constraint>> {
        let (built, draft) = (self.built(member)?.clone(), &mut self.draft);
        let mut holds = Vec::new();
        let places = match built {
            Built::Point(point) => vec![point],
            Built::Spline { poles, .. } => poles,
            Built::Nothing => Vec::new(),
            Built::Curve(curve) => {
                if draft.sketch.kind(curve).is_circle() {
                    let rim = draft.sketch.anchor(curve) + draft.sketch.sweep(curve).at(0.5);
                    holds.push(Constraint::On([draft.follower(frame, rim)?, curve]));
                }
                draft.sketch.ends(curve).map_or(vec![curve], Vec::from)
            }
            Built::Ellipse(ellipse) => {
                let center = ellipse.center;
                let twin = draft.follower(frame, draft.sketch.anchor(ellipse.minor))?;
                holds.push(Constraint::EqualLength([center, ellipse.minor, center, twin]));
                for end in ellipse.ends.into_iter().flatten() {
                    let twin = draft.follower(frame, draft.sketch.anchor(end))?;
                    holds.push(Constraint::On([end, draft.span([center, twin])?]));
                }
                vec![center, ellipse.major]
            }
        };
        for place in places {
            let twin = draft.follower(frame, draft.sketch.anchor(place))?;
            holds.push(draft.joined([twin, place]));
        }
        Some(holds)
    }
}
