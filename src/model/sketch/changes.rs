//! What has changed in a sketch since it was imported, in the terms of the tool that it came from.

use super::{Across, Constraint, ConstraintId, ConstraintKind, DerivedCurve, ObjectId, Sketch, Table, short};
use crate::model::formula::{Definition, Parameter};
use crate::numeric::Vec3;
use rustc_hash::{FxHashMap, FxHashSet};

/// As a share of the sketch's size: a smaller move is the solver's rounding.
const LEAST_MOVE: f64 = 1e-7;

/// What a [`Change`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ChangeKind {
    /// A value, a formula or a flag is another.
    Changed,
    /// A constraint or an object is gone.
    Deleted,
    /// One is new.
    Added,
    /// A point or a circle is elsewhere.
    Moved,
}

/// One difference between a sketch and an earlier state of it.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Change {
    /// What it does.
    pub kind: ChangeKind,
    /// What the other tool calls the constraint or the object, if it has one.
    pub source: Option<String>,
    /// An instruction for making it there, such as "Delete Constraint7 (Width): distance Vertex1–Vertex2 = 40".
    pub text: String,
}

/// A constraint by its source, its kind, and its objects in the earlier sketch.
type Key<'a> = (Option<&'a String>, ConstraintKind, Vec<ObjectId>);

impl Sketch {
    fn foreign_name(&self, id: ObjectId) -> String {
        let by_ends = || {
            self.ends(id)
                .filter(|_| self.is_import_helper(id))
                .map(|[from, to]| format!("({}–{})", self.foreign_name(from), self.foreign_name(to)))
        };
        self.source_of(id).map(String::from).or_else(by_ends).unwrap_or_else(|| self.name(id).into())
    }

    fn foreign_value(&self, id: ConstraintId) -> Option<String> {
        let gauge = self.constraint(id).gauge()?;
        // The other tools give a distance along an axis a sign.
        let sign = if let Constraint::AxisDistance(Across { pair: [from, to], axis, .. }, _) = *self.constraint(id)
            && self.sources.contains_key(&id)
        {
            (self.anchor(to) - self.anchor(from))[axis.index()].signum()
        } else {
            1.0
        };
        let number = short(sign * self.label_value(gauge) + 0.0) + gauge.quantity.suffix();
        Some(match self.formulas.get(&id) {
            _ if gauge.measure.reference => "a reference".into(),
            Some(formula) => formula.text().into(),
            None => number,
        })
    }

    fn foreign_phrase(&self, id: ConstraintId) -> String {
        let constraint = self.constraint(id);
        let names = Vec::from_iter(constraint.objects().into_iter().map(|id| self.foreign_name(id)));
        let phrase = (constraint.signature().phrase)(&Vec::from_iter(names.iter().map(String::as_str)));
        let joint = if constraint.is_reference() { " as" } else { " =" };
        phrase + &self.foreign_value(id).map(|value| format!("{joint} {value}")).unwrap_or_default()
    }

    fn place_in_words(&self, place: Vec3) -> String {
        let least = LEAST_MOVE * place.length();
        let coordinates = place.array().map(|value| short(if value.abs() <= least { 0.0 } else { value }));
        format!("({})", coordinates[..self.dimension.coordinates()].join(", "))
    }

    fn whereabouts(&self, id: ObjectId) -> String {
        let (shape, at) = (self.shape(id), self.place_in_words(self.anchor(id)));
        let ends =
            self.ends(id).map(|[from, to]| format!("from {} to {}", self.foreign_name(from), self.foreign_name(to)));
        match (shape.kind().is_circle(), ends) {
            (true, Some(ends)) => format!("{ends} about {at}"),
            (true, None) => format!("{at} with radius {}", short(shape.radius())),
            (false, Some(ends)) => ends,
            (false, None) if shape.kind().has_axis() => format!("{at} with axis {}", self.place_in_words(shape.axis())),
            (false, None) => at,
        }
    }

    fn curve_in_words(&self, curve: &DerivedCurve) -> String {
        format!(
            "the {} of {}",
            curve.form.noun(),
            Vec::from_iter(curve.points.iter().map(|&point| self.foreign_name(point))).join(", ")
        )
    }

    /// The objects that nobody drew, and that the other tool has no counterpart of or has already.
    fn unlisted(&self) -> FxHashSet<ObjectId> {
        self.import_helpers().chain(self.hidden()).chain(self.datums()).collect()
    }
}

struct Comparison<'a> {
    before: &'a Sketch,
    after: &'a Sketch,
    /// For each object afterwards, what it was before.
    earlier: Table<ObjectId, Option<ObjectId>>,
    changes: Vec<Change>,
}

impl<'a> Comparison<'a> {
    /// A renamed object is known by its source. Several can share one, as the copies of a block do, and then the name decides.
    fn new(before: &'a Sketch, after: &'a Sketch) -> Self {
        let by_source: FxHashMap<&str, ObjectId> =
            before.object_ids().filter_map(|id| Some((before.source_of(id)?, id))).collect();
        let mut earlier = after.objects.table(None);
        for id in after.object_ids() {
            let is_it = |&old: &ObjectId| {
                before.object_sources.get(&old) == after.object_sources.get(&id) && before.kind(old) == after.kind(id)
            };
            earlier[id] =
                before.find(after.name(id)).filter(is_it).or_else(|| by_source.get(after.source_of(id)?).copied());
        }
        Self { before, after, earlier, changes: Vec::new() }
    }

    fn note(&mut self, kind: ChangeKind, source: Option<&str>, text: String) {
        self.changes.push(Change { kind, source: source.map(String::from), text });
    }

    fn parameters(&mut self) {
        let spelt = |parameter: &Parameter| match &parameter.definition {
            Definition::Number(number) => short(*number),
            Definition::Formula(formula) => formula.text().into(),
        };
        for parameter @ Parameter { name, .. } in self.after.parameters.list() {
            let old = self.before.parameters.index_of(name).ok().map(|index| &self.before.parameters.list()[index]);
            match old {
                Some(old) if old.definition == parameter.definition => {}
                Some(old) => self.note(
                    ChangeKind::Changed,
                    Some(name),
                    format!("Change {name} from {} to {}", spelt(old), spelt(parameter)),
                ),
                None => self.note(ChangeKind::Changed, None, format!("Define {name} as {}", spelt(parameter))),
            }
        }
    }

    fn constraints(&mut self) {
        let Self { before, after, .. } = *self;
        let mut waiting: FxHashMap<Key, Vec<ConstraintId>> = FxHashMap::default();
        for &id in before.constraints.ids().iter().rev() {
            let constraint = before.constraint(id);
            waiting
                .entry((before.sources.get(&id), constraint.kind(), constraint.objects().to_vec()))
                .or_default()
                .push(id);
        }
        let is_a_hold = |sketch: &'a Sketch| {
            let (unlisted, datums) = (sketch.unlisted(), sketch.datums());
            move |id: ConstraintId| {
                let (constraint, is_helper) =
                    (sketch.constraint(id), |id: &ObjectId| unlisted.contains(id) && !datums.contains(id));
                let objects = constraint.objects();
                let is_chosen = sketch.sources.contains_key(&id)
                    || constraint.measure().is_some_and(|measure| measure.label.is_some());
                !is_chosen && (objects.iter().any(is_helper) || objects.iter().all(|id| datums.contains(id)))
            }
        };
        let (was_a_hold, is_a_hold) = (is_a_hold(before), is_a_hold(after));
        let mut kept = FxHashSet::default();
        for (id, constraint) in after.constraints.with_ids() {
            let source = after.sources.get(&id);
            let objects: Option<Vec<ObjectId>> = constraint.objects().iter().map(|id| self.earlier[id]).collect();
            match objects.and_then(|objects| waiting.get_mut(&(source, constraint.kind(), objects))?.pop()) {
                Some(old) => {
                    kept.insert(source);
                    let values = before.foreign_value(old).zip(after.foreign_value(id)).filter(|(from, to)| from != to);
                    if let Some((from, to)) = values {
                        let name = source.cloned().unwrap_or_else(|| before.phrase(before.constraint(old)));
                        self.note(
                            ChangeKind::Changed,
                            source.map(String::as_str),
                            format!("Change {name} from {from} to {to}"),
                        );
                    }
                }
                None if is_a_hold(id) => {}
                None => self.note(ChangeKind::Added, None, format!("Add {}", after.foreign_phrase(id))),
            }
        }
        let mut gone = Vec::from_iter(waiting.into_values().flatten().filter(|&id| !was_a_hold(id)));
        // FreeCAD numbers its constraints anew after each deletion, so the last goes first.
        let number =
            |source: &String| source.split(|c: char| !c.is_ascii_digit()).find_map(|run| run.parse::<u64>().ok());
        gone.sort_unstable_by_key(|&id| std::cmp::Reverse((before.sources.get(&id).and_then(number), id)));
        for parts in
            gone.chunk_by(|a, b| before.sources.get(a).is_some_and(|source| before.sources.get(b) == Some(source)))
        {
            let source = before.sources.get(&parts[0]);
            let phrases = Vec::from_iter(parts.iter().rev().map(|&id| before.foreign_phrase(id))).join(", and ");
            let text = match source {
                Some(name) if kept.contains(&source) => format!("Replace {name} by one that does not say: {phrases}"),
                Some(name) => format!("Delete {name}: {phrases}"),
                None => format!("Delete {phrases}"),
            };
            self.note(ChangeKind::Deleted, source.map(String::as_str), text);
        }
    }

    fn objects(&mut self) {
        let Self { before, after, .. } = *self;
        let (unlisted, least) = (after.unlisted(), LEAST_MOVE * before.size());
        for id in after.object_ids().filter(|id| !unlisted.contains(id)) {
            let (source, name, shape) = (after.source_of(id), after.foreign_name(id), after.shape(id));
            let Some(old) = self.earlier[id] else {
                let [role, at] = [
                    if after.is_construction(id) { "construction " } else { "" },
                    if after.ends(id).is_some() { "" } else { "at " },
                ];
                self.note(
                    ChangeKind::Added,
                    None,
                    format!("Draw {role}{} {name} {at}{}", after.noun(id), after.whereabouts(id)),
                );
                continue;
            };
            if before.is_construction(old) != after.is_construction(id) {
                let role = if after.is_construction(id) { "construction geometry" } else { "part of the outline" };
                self.note(ChangeKind::Changed, source, format!("Make {name} {role}"));
            }
            let moved =
                (shape.anchor() - before.anchor(old)).length() + (shape.radius() - before.shape(old).radius()).abs();
            if after.ends(id).map(|ends| ends.map(|end| self.earlier[end]))
                != before.ends(old).map(|ends| ends.map(Some))
            {
                self.note(ChangeKind::Moved, source, format!("Redraw {name} {}", after.whereabouts(id)));
            } else if moved > least && after.ends(id).is_none() && !shape.kind().has_axis() {
                self.note(ChangeKind::Moved, source, format!("Move {name} to {}", after.whereabouts(id)));
            }
        }
        let mut accounted_for = before.unlisted();
        accounted_for.extend(self.earlier.values().flatten());
        // An end goes with its curve.
        accounted_for.extend(
            before.curves_with_ends().flat_map(|(_, ends)| ends).chain(before.centre_points().map(|(point, _)| point)),
        );
        accounted_for.extend(before.curves.iter().flat_map(|curve| &curve.points));
        for id in before.object_ids().rev().filter(|id| !accounted_for.contains(id)) {
            self.note(ChangeKind::Deleted, before.source_of(id), format!("Delete {}", before.foreign_name(id)));
        }
    }

    fn curves(&mut self) {
        let Self { before, after, .. } = *self;
        let mut waiting: FxHashSet<&[ObjectId]> = before.curves.iter().map(|curve| &curve.points[..]).collect();
        for curve in after.curves.iter() {
            if !curve.carried_over(|id| self.earlier[id]).is_some_and(|old| waiting.remove(&old.points[..])) {
                self.note(ChangeKind::Added, None, format!("Draw {}", after.curve_in_words(curve)));
            }
        }
        for curve in before.curves.iter().filter(|curve| waiting.contains(&curve.points[..])) {
            self.note(ChangeKind::Deleted, None, format!("Delete {}", before.curve_in_words(curve)));
        }
    }
}

impl Sketch {
    /// What must be done to an `earlier` state of this sketch, such as its import, to make it this one. Objects and
    /// constraints go by their names in the tool that they came from. The changes are in an order in which they can be made.
    pub fn changes_since(&self, earlier: &Self) -> Vec<Change> {
        let mut comparison = Comparison::new(earlier, self);
        comparison.objects();
        comparison.curves();
        let of_geometry = std::mem::take(&mut comparison.changes);
        comparison.parameters();
        comparison.constraints();
        // Geometry is drawn before it is constrained, and deleted last, since that numbers everything anew.
        let (deleted, others): (Vec<_>, Vec<_>) =
            of_geometry.into_iter().partition(|change| change.kind == ChangeKind::Deleted);
        let mut changes = [others, comparison.changes].concat();
        changes.sort_by_key(|change| change.kind);
        [changes, deleted].concat()
    }
}
