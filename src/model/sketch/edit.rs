//! Adding to a sketch, removing from it, and moving what it holds.

use super::{Constraint, ConstraintId, DerivedCurve, Driver, Invalid, LARGEST_NUMBER, Object, ObjectId, Shape, Sketch};
use crate::model::geometry::Pose;
use rustc_hash::FxHashSet;

impl Sketch {
    pub(crate) fn add_named(&mut self, name: impl Into<String>, shape: Shape) -> ObjectId {
        let name = name.into();
        self.name_index.note(&name, self.objects.next_id());
        self.objects.push(Object { name, shape, ends: None, is_construction: false })
    }

    pub(crate) fn set_name(&mut self, id: ObjectId, name: &str) {
        self.name_index.note(name, id);
        self.objects[id].name = name.into();
    }

    pub(crate) fn set_patch_size(&mut self, plane: ObjectId, size: f64) -> Result<(), Invalid> {
        if !(size > 0.0 && size <= LARGEST_NUMBER) {
            return Err(Invalid(format!("a plane's size must be above zero, and at most {LARGEST_NUMBER:e}")));
        }
        self.patch_sizes.insert(plane, size);
        Ok(())
    }

    pub(crate) fn constrain(&mut self, constraint: Constraint) -> ConstraintId {
        self.constraints.push(constraint)
    }

    /// Holds two objects as far apart as they are drawn.
    pub(crate) fn add_bar(&mut self, a: ObjectId, b: ObjectId) -> ConstraintId {
        self.constrain(Constraint::Distance([a, b], super::Measure::driving(self.distance([a, b]))))
    }

    /// Removes objects and constraints, the curves that need those objects, and every constraint on any of them. A
    /// pattern goes with the last of its ties.
    pub(crate) fn remove(&mut self, objects: &[ObjectId], constraints: &[ConstraintId]) {
        let mut objects: FxHashSet<ObjectId> = objects.iter().copied().collect();
        let loses_point = |curve: &DerivedCurve| curve.points.iter().any(|point| objects.contains(point));
        let hidden = Vec::from_iter(
            self.curves.iter().filter(|curve| loses_point(curve)).flat_map(|curve| curve.hidden.clone()),
        );
        self.curves.retain(|_, curve| !loses_point(curve));
        objects.extend(hidden);
        for (curve, ends) in self.curves_with_ends() {
            if ends.iter().any(|end| objects.contains(end)) {
                objects.insert(curve);
            }
        }
        let constraints: FxHashSet<ConstraintId> = constraints.iter().copied().collect();
        let loses_object = |constraint: &Constraint| constraint.objects().iter().any(|id| objects.contains(id));
        self.constraints.retain(|id, constraint| !constraints.contains(&id) && !loses_object(constraint));
        self.formulas.retain(|&id, _| self.constraints.contains(id));
        self.sources.retain(|&id, _| self.constraints.contains(id));
        self.driver.take_if(|driver| matches!(driver, Driver::Dimension(id) if !self.constraints.contains(*id)));
        self.object_sources.retain(|id, _| !objects.contains(id));
        if let Some(goal) = &mut self.goal {
            goal.kept_objects.retain(|id| !objects.contains(id));
            goal.kept_constraints.retain(|&id| self.constraints.contains(id));
        }
        self.loads.retain(|id, _| !objects.contains(id));
        self.traces.retain(|id| !objects.contains(id));
        self.patch_sizes.retain(|id, _| !objects.contains(id));
        self.objects.retain(|id, _| !objects.contains(&id));
        for curve in self.curves.items_mut() {
            curve.hidden.retain(|id| !objects.contains(id));
        }
        let kept = |id| (!objects.contains(&id)).then_some(id);
        let patterns = self.patterns.iter().filter_map(|pattern| pattern.carried_over(kept));
        self.patterns = patterns.filter(|pattern| !self.ties(pattern).is_empty()).collect();
    }

    pub(crate) fn set_pose(&mut self, id: ObjectId, pose: Pose<f64>) {
        self.objects[id].shape.move_to(pose);
    }

    /// Takes a drawing as [`Self::poses`] gives it.
    pub(crate) fn set_poses(&mut self, poses: &[Pose<f64>]) {
        for (object, &pose) in self.objects.items_mut().iter_mut().zip(poses) {
            object.shape.move_to(pose);
        }
    }
}
