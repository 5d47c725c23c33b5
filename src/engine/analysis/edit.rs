//! Which objects an edit has touched. It is read from the two sketches, since a tool or an undo may change anything.

use crate::model::sketch::{Constraint, ObjectId, Sketch, Table};

#[derive(Clone, Copy, PartialEq)]
pub enum Touch {
    Untouched,
    /// Only its name, or the constraints on it, are different.
    Constrained,
    /// It is new, or was redrawn.
    Moved,
}

/// For each object of `new`.
pub fn touches(old: &Sketch, new: &Sketch) -> Table<ObjectId, Touch> {
    let mut touches = new.objects.table(Touch::Moved);
    for (id, object) in new.objects.with_ids().filter(|_| old.dimension == new.dimension) {
        if let Some(was) = old.objects.get(id).filter(|was| (was.shape, was.ends) == (object.shape, object.ends)) {
            touches[id] = if was.name == object.name { Touch::Untouched } else { Touch::Constrained };
        }
    }
    let mut mark = |id: ObjectId| {
        if new.objects.contains(id) && touches[id] == Touch::Untouched {
            touches[id] = Touch::Constrained;
        }
    };
    for (sketch, other) in [(old, new), (new, old)] {
        let differs = |&(id, own): &(_, &Constraint)| !own.is_reference() && other.constraints.get(id) != Some(own);
        sketch.constraints.with_ids().filter(differs).flat_map(|(_, own)| own.objects()).for_each(&mut mark);
    }
    old.curves_with_ends().filter(|&(id, ends)| new.ends(id) != Some(ends)).flat_map(|(_, ends)| ends).for_each(mark);
    touches
}
