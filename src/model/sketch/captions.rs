//! What the window calls things. A segment's name is nowhere on the canvas, so it goes by its ends.

use super::{Constraint, ConstraintId, Item, ObjectId, PointsOn, Sketch, short};
use crate::model::geometry::ObjectKind;
use std::borrow::Cow;

#[derive(Clone, Copy)]
pub struct Captions<'a> {
    pub sketch: &'a Sketch,
    pub points_on: &'a PointsOn,
}

/// Such as A or B2, which can be run together and still be told apart.
fn is_a_letter(name: &str) -> bool {
    let mut letters = name.chars();
    letters.next().is_some_and(char::is_uppercase) && letters.all(|c| c.is_ascii_digit())
}

impl<'a> Captions<'a> {
    /// Those of a segment or an arc, or the only two points on a line.
    fn ends(self, id: ObjectId) -> Option<[ObjectId; 2]> {
        let is_line = self.sketch.kind(id) == ObjectKind::Line && !self.sketch.is_construction(id);
        self.sketch.ends(id).or_else(|| is_line.then(|| self.points_on[id][..].try_into().ok()).flatten())
    }

    /// A name that is a word, such as "crank", says more than the ends do, and stays.
    pub fn name(self, id: ObjectId) -> Cow<'a, str> {
        let own = self.sketch.name(id);
        let is_word = own.chars().count() > 2 && !own.contains(|c: char| c.is_ascii_digit());
        let Some(ends) = self.ends(id).filter(|_| !is_word) else {
            return own.into();
        };
        let [from, to] = ends.map(|end| self.sketch.name(end));
        let span =
            if is_a_letter(from) && is_a_letter(to) { format!("{from}{to}") } else { format!("({from}–{to})") };
        if self.sketch.kind(id).is_circle() { format!("arc {span}") } else { span }.into()
    }

    pub fn phrase(self, constraint: &Constraint) -> String {
        if let Constraint::On([a, b]) = *constraint {
            let mut orders = [[a, b], [b, a]].into_iter();
            if let Some([end, line]) =
                orders.find(|&[end, line]| self.ends(line).is_some_and(|ends| ends.contains(&end)))
            {
                return format!("{} as an end of {}", self.name(end), self.name(line));
            }
        }
        let names: Vec<Cow<str>> = constraint.objects().into_iter().map(|id| self.name(id)).collect();
        let is_by_ends = names.iter().any(|name| matches!(name, Cow::Owned(_)));
        // With a dash between them, two spans would read as one.
        if is_by_ends && matches!(constraint, Constraint::Distance(..) | Constraint::Angle(..)) {
            return format!("{} from {} to {}", constraint.signature().keyword.to_lowercase(), names[0], names[1]);
        }
        (constraint.signature().phrase)(&names.iter().map(Cow::as_ref).collect::<Vec<_>>())
    }

    /// An angle reads as its label does.
    pub fn constraint(self, constraint: &Constraint) -> String {
        let phrase = self.phrase(constraint);
        let Some(gauge) = constraint.gauge() else { return phrase };
        format!("{phrase} = {}{}", short(self.sketch.label_value(gauge)), gauge.quantity.suffix())
    }

    pub fn listed(self, id: ConstraintId) -> String {
        match id.as_end().and_then(|(curve, end)| Some((curve, self.sketch.ends(curve)?[end]))) {
            Some((curve, end)) => self.phrase(&Constraint::On([end, curve])),
            None => self.sketch.with_origins(id, &self.constraint(self.sketch.constraint(id))),
        }
    }

    pub fn item(self, item: Item) -> String {
        let id = match item {
            Item::Constraint(id) => return self.listed(id),
            Item::Centre(circle) => return format!("centre of {}", self.name(circle)),
            Item::Load(at) => {
                let size = self.sketch.loads.get(&at).map_or(0.0, |force| force.dot(force.unit()));
                return format!("load of {} on {}", short(size), self.name(at));
            }
            Item::Curve(id) => {
                let curve = &self.sketch.curves[id];
                return match curve.ends() {
                    Some([from, to]) => format!("{} {}–{}", curve.form.noun(), self.name(from), self.name(to)),
                    None => format!("{} at {}", curve.form.noun(), self.name(curve.points[0])),
                };
            }
            Item::Object(id) => id,
        };
        let [noun, own] = [self.sketch.noun(id), self.sketch.name(id)];
        match self.name(id) {
            Cow::Borrowed(_) => format!("{noun} {own}"),
            Cow::Owned(span) => format!("{noun} {} ({own})", span.trim_start_matches("arc ")),
        }
    }

    pub fn members(self, objects: &[ObjectId]) -> Vec<Cow<'a, str>> {
        self.member_ids(objects).into_iter().map(|id| self.name(id)).collect()
    }

    /// The sorted objects, without the segments and arcs that their ends stand for, or any helpers.
    pub fn member_ids(self, objects: &[ObjectId]) -> Vec<ObjectId> {
        let is_spanned =
            |id| self.ends(id).is_some_and(|ends| ends.iter().all(|end| objects.binary_search(end).is_ok()));
        let is_helper = |id| id != ObjectId::GROUND && self.sketch.is_construction(id);
        let has_more = objects.iter().any(|&id| id != ObjectId::GROUND && !is_helper(id));
        objects.iter().copied().filter(|&id| !(is_spanned(id) || has_more && is_helper(id))).collect()
    }
}
