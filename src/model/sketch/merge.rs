//! Makes points that are joined one point.

use super::{Constraint, ConstraintId, ObjectId, Pattern, Sketch};
use crate::numeric::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

impl Sketch {
    /// Each of the `joins` puts a point on another. Of each set that they make, the first point stands for the rest from
    /// now on, and the joins go. A set stays as it is if anything tells its points apart. Gives what became of each.
    pub(crate) fn merge_points(&mut self, joins: &[ConstraintId]) -> FxHashMap<ObjectId, ObjectId> {
        let mut sets = UnionFind::new(self.objects.len());
        for objects in joins.iter().map(|&id| self.constraint(id).objects()) {
            sets.join(self.objects.position(objects[0]), self.objects.position(objects[1]));
        }
        let mut firsts: FxHashMap<usize, ObjectId> = FxHashMap::default();
        let mut first_of = self.objects.table(ObjectId::GROUND);
        for (index, id) in self.object_ids().enumerate() {
            first_of[id] = *firsts.entry(sets.find(index)).or_insert(id);
        }
        let is_a_join: FxHashSet<&ConstraintId> = joins.iter().collect();
        let others = self
            .constraints
            .with_ids()
            .filter(|(id, _)| !is_a_join.contains(id))
            .map(|(_, one)| one.objects().to_vec());
        let of_curves = self
            .curves_with_ends()
            .map(|(_, ends)| ends.to_vec())
            .chain(self.curves.iter().map(|curve| curve.points.clone()));
        let in_patterns = self.patterns.iter().flat_map(Pattern::pairs).flat_map(|(_, pair)| pair);
        let mut kept_apart: FxHashSet<ObjectId> =
            in_patterns.chain(self.traces.iter().chain(self.loads.keys()).copied()).map(|id| first_of[id]).collect();
        for mut named in others.chain(of_curves) {
            named.sort_unstable_by_key(|&id| (first_of[id], id));
            kept_apart.extend(
                named.array_windows().filter(|[a, b]| a != b && first_of[a] == first_of[b]).map(|[a, _]| first_of[a]),
            );
        }
        let merged: FxHashMap<ObjectId, ObjectId> = self
            .object_ids()
            .map(|id| (id, first_of[id]))
            .filter(|(id, first)| id != first && !kept_apart.contains(first))
            .collect();
        let is_merged = |id: &ConstraintId| !kept_apart.contains(&first_of[self.constraint(*id).objects()[0]]);
        let spent = Vec::from_iter(joins.iter().copied().filter(is_merged));
        let ends = self.objects.items_mut().iter_mut().flat_map(|object| object.ends.iter_mut().flatten());
        let poles = self.curves.items_mut().iter_mut().flat_map(|curve| &mut curve.points);
        for id in ends.chain(poles).chain(self.constraints.items_mut().iter_mut().flat_map(Constraint::objects_mut)) {
            *id = merged.get(id).copied().unwrap_or(*id);
        }
        self.remove(&Vec::from_iter(merged.keys().copied()), &spent);
        merged
    }
}
