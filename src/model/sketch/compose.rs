//! What drawing by hand needs: objects under names of their own, copies of parts, and scaling.

use super::{Constraint, LARGEST_NUMBER, Object, ObjectId, Quantity, Shape, Sketch};
use crate::model::formula::{Definition, Formula};
use crate::model::geometry::ObjectKind;
use crate::numeric::Vec3;
use std::collections::BTreeMap;

/// A, B, … Z, A1, … for points; l1, h1 and c1 onwards for lines, planes and circles.
fn nth_name(kind: ObjectKind, index: usize) -> String {
    match kind {
        ObjectKind::Point if index < 26 => char::from(b'A' + index as u8).to_string(),
        ObjectKind::Point => format!("{}{}", char::from(b'A' + (index % 26) as u8), index / 26),
        ObjectKind::Line => format!("l{}", index + 1),
        ObjectKind::Circle | ObjectKind::FreeCircle => format!("c{}", index + 1),
        ObjectKind::Plane | ObjectKind::Ground => format!("h{}", index + 1),
    }
}

impl Sketch {
    /// Adds the shapes under names that are still free.
    pub(crate) fn add_all(&mut self, shapes: impl IntoIterator<Item = Shape>) -> Vec<ObjectId> {
        let mut next = [0; 5];
        let mut free_name = |kind: ObjectKind| loop {
            // Both kinds of circle are numbered together.
            let kind = if kind.is_circle() { ObjectKind::Circle } else { kind };
            let name = nth_name(kind, next[kind as usize]);
            next[kind as usize] += 1;
            if self.find(&name).is_none() {
                return name;
            }
        };
        let named: Vec<_> = shapes.into_iter().map(|shape| (free_name(shape.kind()), shape)).collect();
        named.into_iter().map(|(name, shape)| self.add_named(name, shape)).collect()
    }

    pub(crate) fn add(&mut self, shape: Shape) -> ObjectId {
        self.add_all([shape])[0]
    }

    /// Adds a segment.
    pub(crate) fn join(&mut self, ends: [ObjectId; 2]) -> ObjectId {
        let segment = self.add(Shape::ANY_LINE);
        self.set_ends(segment, ends);
        segment
    }

    pub(crate) fn add_helper_point(&mut self, at: Vec3) -> ObjectId {
        let point = self.add(Shape::Point { at });
        self.objects[point].is_construction = true;
        point
    }

    /// The segment from one point to another. If there is none, one is added as construction geometry.
    pub(crate) fn span(&mut self, ends: [ObjectId; 2]) -> ObjectId {
        self.spans(&[ends])[0]
    }

    /// The same for many, with one search.
    pub(crate) fn spans(&mut self, all: &[[ObjectId; 2]]) -> Vec<ObjectId> {
        let mut found: BTreeMap<[ObjectId; 2], Option<ObjectId>> = all.iter().map(|&ends| (ends, None)).collect();
        for (id, ends) in self.curves_with_ends().filter(|&(id, _)| self.kind(id) == ObjectKind::Line) {
            found.entry(ends).and_modify(|segment| _ = segment.get_or_insert(id));
        }
        let missing = Vec::from_iter(found.iter_mut().filter(|(_, segment)| segment.is_none()));
        for (id, (&ends, segment)) in self.add_all(vec![Shape::ANY_LINE; missing.len()]).into_iter().zip(missing) {
            self.set_ends(id, ends);
            self.objects[id].is_construction = true;
            *segment = Some(id);
        }
        all.iter().filter_map(|ends| found[ends]).collect()
    }

    /// A point itself, or the point at a circle's centre, which is added when it is first wanted.
    pub(crate) fn as_point(&mut self, place: ObjectId) -> ObjectId {
        if self.kind(place) == ObjectKind::Point {
            return place;
        }
        let known = self.centre_points().find(|&(_, circle)| circle == place);
        known.map(|(point, _)| point).unwrap_or_else(|| {
            let point = self.add_helper_point(self.anchor(place));
            self.constrain(Constraint::Concentric([point, place]));
            point
        })
    }

    /// Counter-clockwise from the first end.
    pub(crate) fn add_arc_about(&mut self, center: Vec3, ends: [ObjectId; 2]) -> ObjectId {
        let arc = self.add(Shape::arc_about(center));
        self.set_ends(arc, ends);
        arc
    }

    /// Gives copies of `other`'s objects their ends and flags, and the constraints among them.
    fn finish_copies(&mut self, other: &Self, copy_of: impl Fn(ObjectId) -> Option<ObjectId>) {
        for (id, object) in other.objects.with_ids() {
            let Some(copy) = copy_of(id) else { continue };
            self.objects[copy].is_construction = object.is_construction;
            self.loads.extend(other.loads.get(&id).map(|&force| (copy, force)));
            self.patch_sizes.extend(other.patch_sizes.get(&id).map(|&size| (copy, size)));
            if let Some([Some(from), Some(to)]) = object.ends.map(|ends| ends.map(&copy_of)) {
                self.set_ends(copy, [from, to]);
            }
        }
        for (id, constraint) in other.constraints.with_ids() {
            let Some(copy) = constraint.carried_over(&copy_of) else { continue };
            let copy_id = self.constrain(copy);
            // A formula comes along only where it comes to the same.
            let value_here = |formula: &Formula| self.parameters.evaluate(&Definition::Formula(formula.clone())).ok();
            let is_same = |formula: &&Formula| {
                value_here(formula).map(|value| value.number) == copy.measure().map(|measure| measure.value)
            };
            let formula = other.formulas.get(&id).filter(is_same);
            self.formulas.extend(formula.map(|formula| (copy_id, formula.clone())));
        }
        self.curves.extend(other.curves.iter().filter_map(|curve| curve.carried_over(&copy_of)));
        for pattern in other.patterns.iter().filter_map(|pattern| pattern.carried_over(&copy_of)) {
            let [here, there] = [&self.parameters, &other.parameters].map(|own| pattern.isometries(own).ok());
            if !self.ties(&pattern).is_empty() {
                self.patterns.push(if here == there { pattern } else { pattern.in_numbers(&other.parameters) });
            }
        }
    }

    /// A new sketch of these objects, in this order, with the constraints among them. It has ids of its own.
    pub(crate) fn excerpt(&self, objects: &[ObjectId]) -> Self {
        let mut excerpt = Self { parameters: self.parameters.clone(), ..Self::new(self.dimension) };
        let mut copies = self.objects.table(None);
        for &id in objects {
            copies[id] = Some(excerpt.add_named(self.name(id), self.shape(id)));
        }
        excerpt.finish_copies(self, |id| copies[id]);
        excerpt
    }

    /// Adds a shifted copy of `other` under new names.
    pub(crate) fn append(&mut self, other: &Self, shift: Vec3) -> Vec<ObjectId> {
        let copies = self.add_all(other.shapes().map(|shape| shape.shifted(shift)));
        self.finish_copies(other, |id| Some(copies[other.objects.position(id)]));
        copies
    }

    /// For going back to an earlier state: what `later` named by an id must not be mistaken for something new.
    pub(crate) fn skip_ids_of(&mut self, later: &Self) {
        self.objects.skip_ids_of(&later.objects);
        self.constraints.skip_ids_of(&later.constraints);
        self.curves.skip_ids_of(&later.curves);
    }

    /// Scales the drawing and every length in it.
    pub(crate) fn scale(&mut self, center: Vec3, factor: f64) {
        for Object { shape, .. } in self.objects.items_mut() {
            *shape = shape.placed(center + (shape.anchor() - center) * factor, shape.written_axis());
            if let Shape::Circle { radius, .. } = shape {
                *radius *= factor;
            }
        }
        self.picture
            .iter_mut()
            .flat_map(|picture| &mut picture.corners)
            .for_each(|at| *at = center + (*at - center) * factor);
        self.patch_sizes.values_mut().for_each(|size| *size = (*size * factor).min(LARGEST_NUMBER));
        for constraint in self.constraints.items_mut() {
            let is_length = constraint.signature().quantity == Some(Quantity::Length);
            if let Some(measure) = constraint.measure_mut() {
                measure.value *= if is_length { factor } else { 1.0 };
                measure.label = measure.label.map(|offset| offset * factor);
            }
        }
    }
}
