//! The commands that change what is already there.

use super::{Editor, Refusal, figures, values};
use crate::api::watched;
use crate::engine::analysis::Conflict;
use crate::engine::analysis::proposal::Change;
use crate::model::formula::{Definition, Fault};
use crate::model::geometry::ObjectKind;
use crate::model::sketch::{ConstraintId, CurveId, Invalid, Item, ObjectId, Sketch, check_name};
use crate::numeric::Vec3;
use crate::scene::labels::{is_plain_bar, labelled, labelled_unless_bars};
use rustc_hash::FxHashSet;

/// In pixels each way: how far a paste lands from what was copied, when the pointer does not say where.
const PASTE_ASIDE: f64 = 30.0;

pub struct Changed<T> {
    pub sketch: Sketch,
    pub result: T,
    /// For the status line.
    pub news: Option<String>,
}

impl Editor {
    pub fn select_all(&mut self) {
        let sketch = self.document.sketch();
        let curves = sketch.curves.ids().iter().copied().map(Item::Curve);
        self.selection.replace(sketch.object_ids().map(Item::Object).chain(curves));
    }

    /// A line that is drawn between two points goes with either, as a segment does: what is left of it would be an
    /// infinite line that nobody drew.
    pub fn delete(&mut self, objects: Vec<ObjectId>, constraints: &[ConstraintId]) {
        self.delete_with(&[], &[], objects, constraints);
    }

    fn delete_with(
        &mut self,
        curves: &[CurveId],
        loads: &[ObjectId],
        mut objects: Vec<ObjectId>,
        constraints: &[ConstraintId],
    ) {
        let gone: FxHashSet<ObjectId> = objects.iter().copied().collect();
        let loses_end = |&line: &ObjectId| {
            let points = &self.document.points_on()[line];
            let is_segment = self.sketch().kind(line) == ObjectKind::Line && points.len() == 2;
            is_segment && points.iter().any(|point| gone.contains(point))
        };
        objects.extend(self.sketch().object_ids().filter(loses_end));
        let rollers = self.sketch().rollers(self.document.points_on()).into_iter();
        let tracks = rollers.filter(|roller| gone.contains(&roller.point)).map(|roller| roller.track);
        objects.extend(tracks.filter(|&track| self.sketch().is_construction(track)));
        self.hand.forget_clicks();
        self.edit(|sketch| {
            sketch.remove(&objects, constraints);
            sketch.remove_curves(curves);
            loads.iter().for_each(|at| _ = sketch.loads.remove(at));
        });
    }

    /// A pattern's count stands for all its ties, so deleting it sets the copies free.
    pub fn delete_selection(&mut self) {
        let sketch = self.sketch();
        let mut constraints = self.selection.constraints();
        let patterns = self
            .live
            .styling()
            .ties
            .iter()
            .filter(|ties| ties.iter().any(|&tie| self.selection.contains(Item::Constraint(tie))));
        constraints.extend(patterns.flatten().filter(|&&tie| sketch.constraints.contains(tie)));
        self.delete_with(&self.selection.curves(), &self.selection.loads(), self.selection.objects(), &constraints);
    }

    pub fn copy(&self) -> Sketch {
        self.sketch().excerpt(&self.selection.whole(self.sketch(), self.document.points_on()))
    }

    /// Pastes about `place`, or a little aside from where it was copied.
    pub fn paste(&mut self, copied: &Sketch, place: Option<Vec3>) -> Result<(), Refusal> {
        let anchors = copied.objects.iter().map(|object| object.shape.anchor());
        let middle = Vec3::mean(anchors).ok_or("There is nothing to paste.")?;
        if copied.dimension != self.sketch().dimension {
            return Err(format!("That was copied from a {}D sketch.", copied.dimension.coordinates()));
        }
        let [u, w] = self.active_plane().axes(&self.view.camera);
        let shift = place.map_or((u + w) * (PASTE_ASIDE / self.view.camera.scale), |place| place - middle);
        for object in copied.objects.iter() {
            copied.check_shape(object.shape.shifted(shift)).map_err(|invalid| invalid.0)?;
        }
        let known = self.sketch().curves.len();
        let pasted = self.edit(|sketch| sketch.append(copied, shift));
        let curves = self.document.sketch().curves.ids()[known..].iter().copied().map(Item::Curve);
        self.selection.replace(pasted.into_iter().map(Item::Object).chain(curves));
        Ok(())
    }

    pub fn rename(&mut self, id: ObjectId, name: &str) -> Result<(), Invalid> {
        let name = name.trim();
        check_name(name)?;
        match self.sketch().find(name) {
            Some(owner) if owner != id => return Err(Invalid(format!("another object is named {name}"))),
            Some(_) => {}
            None => self.touch_up(|sketch| sketch.set_name(id, name)),
        }
        Ok(())
    }

    pub fn text_of(&self, item: Item) -> Option<String> {
        match item {
            Item::Load(at) => self.load_text(at),
            _ => values::text(self.sketch(), item),
        }
    }

    pub fn type_value(&mut self, item: Item, text: &str) -> Result<(), Fault> {
        if let Item::Load(at) = item {
            return self.type_load(at, text);
        }
        let points_on = self.document.points_on().clone();
        let goes_on = self.unfinished() == Some(item);
        let scaling = self.change_values(goes_on, |sketch| values::retype(sketch, &points_on, item, text))?;
        if let Some(values::Scaling { center, factor }) = scaling {
            self.view.follow_scaling(center, factor);
        }
        Ok(())
    }

    pub fn define_parameter(&mut self, name: &str, text: &str) -> Result<(), Fault> {
        values::refuse_tolerance(text)?;
        self.change_values(false, |sketch| sketch.define_parameters([(name.into(), Definition::parse(text)?)]))
    }

    /// Makes the change in a copy of the sketch. One with no unit takes on the first that is typed.
    pub(super) fn with_changed_values<T>(
        &self,
        change: impl Fn(&mut Sketch) -> Result<T, Fault>,
    ) -> Result<Changed<T>, Fault> {
        let mut sketch = self.sketch().clone();
        let mut news = None;
        let result = match change(&mut sketch) {
            Err(Fault::NoUnit(unit)) if sketch.unit().is_none() => {
                news = Some(format!("The sketch had no unit, so its lengths are in {unit} from now on."));
                sketch.clone_from(self.sketch());
                sketch.change_unit(Some(unit)).and_then(|()| change(&mut sketch))
            }
            result => result,
        }?;
        Ok(Changed { sketch, result, news })
    }

    /// An edit that may be refused.
    pub fn change_values<T>(
        &mut self,
        goes_on: bool,
        change: impl Fn(&mut Sketch) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let Changed { sketch: changed, result, news } = self.with_changed_values(change)?;
        self.has_provisional_datum = false;
        // A lower count takes copies away, and a click may have been on one.
        if self.sketch().object_ids().any(|id| !changed.objects.contains(id)) {
            self.hand.forget_clicks();
        }
        self.edit_in_step(goes_on, |sketch| *sketch = changed);
        self.message = self.message.take().or(news);
        Ok(result)
    }

    /// Makes the selected objects construction geometry, or ordinary again if they all are.
    pub fn toggle_construction(&mut self) {
        let (objects, curves) = (self.selection.objects(), self.selection.curves());
        let is_construction = !objects.iter().all(|&id| self.sketch().is_construction(id))
            || !curves.iter().all(|&id| self.sketch().curves[id].is_construction);
        self.touch_up(|sketch| {
            for id in objects {
                sketch.objects[id].is_construction = is_construction;
            }
            for id in curves {
                sketch.curves[id].is_construction = is_construction;
            }
        });
    }

    /// Switches dimensions between driving and reference. Either way they take the value that is drawn.
    pub fn toggle_reference(&mut self, ids: &[ConstraintId]) {
        let camera = self.view.camera;
        self.edit(|sketch| {
            for &id in ids {
                let mut constraint = sketch.as_drawn(sketch.constraints[id]);
                if is_plain_bar(sketch, &constraint) {
                    constraint = labelled(sketch, &camera, constraint, None);
                }
                if let Some(measure) = constraint.measure_mut() {
                    measure.reference = !measure.reference;
                }
                sketch.constraints[id] = constraint;
                sketch.formulas.remove(&id);
            }
        });
    }

    /// Gives a conflict's parameter or dimensions the values that fit.
    pub fn take_fitting_values(&mut self, conflict: &Conflict) {
        self.edit(|sketch| conflict.take_fitting_values(sketch));
    }

    pub fn is_tangled(&self) -> bool {
        !self.live.styling().tangled.is_empty()
    }

    pub fn take_other_shape(&mut self, conflict: &Conflict) {
        self.edit(|sketch| conflict.other_shape.iter().for_each(|&(id, pose)| sketch.set_pose(id, pose)));
    }

    /// Makes a proposed change as one step.
    pub fn apply(&mut self, change: &Change) {
        let mut changed = change.before_adding();
        changed.constraints.extend(labelled_unless_bars(
            &changed,
            &changed.points_on(),
            &self.view.camera,
            &change.added,
        ));
        self.replace(changed);
    }

    /// Goes on to a later state of the sketch, as one step.
    pub fn replace(&mut self, later: Sketch) {
        self.hand.forget_clicks();
        self.edit(|sketch| *sketch = later);
    }

    /// Adds a point with a bar to each of the selected ones.
    pub fn raise_apex(&mut self) -> Result<(), Refusal> {
        let base = self.selection.involved(self.sketch());
        let apex = figures::apex(self.sketch(), &base, self.view.camera.axes[1])?;
        self.edit(|sketch| {
            let apex = sketch.add(apex);
            for corner in base {
                sketch.add_bar(corner, apex);
            }
        });
        Ok(())
    }

    pub fn flip_selection(&mut self) -> Result<(), Refusal> {
        let system = &self.analysis().ok_or("The sketch is still being solved.")?.solved.system;
        let flipped = watched(|watch| {
            crate::engine::plan::flip(self.sketch(), system, &self.selection.involved(self.sketch()), watch)
        })
        .map_err(|why_not| why_not + " The Assemble tab lists every solution.")?;
        self.edit(|sketch| *sketch = flipped);
        Ok(())
    }

    pub fn move_work_plane(&mut self) {
        let sketch = self.document.sketch();
        self.view.lay_work_plane_on(sketch, &self.selection.involved(sketch));
    }
}
