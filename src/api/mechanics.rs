//! Loads, speeds and tolerances.

use super::watch::watched;
use super::{Analysis, existing_constraint, existing_object, refused};
use crate::engine::mechanics::{Forces, Indeterminate, Sensitivities, Statics, Variation, Zone};
use crate::formats::Error;
use crate::model::sketch::{Constraint, ConstraintId, ObjectId, Sketch};

/// Loads, stiffnesses and tolerances. They are saved with the sketch, and change no verdict.
impl Sketch {
    /// The force on each point or centre that has one, in file order. In 2D, z is 0.
    pub fn loads(&self) -> impl ExactSizeIterator<Item = (ObjectId, [f64; 3])> {
        self.loads.iter().map(|(&at, force)| (at, force.array()))
    }

    /// Puts a force on a point or a circle's centre, in place of any that it had. A force of zero takes that off.
    pub fn set_load(&mut self, at: impl Into<ObjectId>, force: impl AsRef<[f64]>) -> Result<(), Error> {
        let at = existing_object(self, at)?;
        self.vector("force", force.as_ref()).and_then(|force| self.apply_load(at, force)).map_err(refused)
    }

    /// Gives a distance between points or centres its EA. One that has none counts as 1.
    pub fn set_stiffness(&mut self, bar: ConstraintId, stiffness: Option<f64>) -> Result<(), Error> {
        self.give_stiffness(existing_constraint(self, bar)?, stiffness).map_err(refused)
    }

    /// Lets a dimension be off by so much either way, in its own unit. A reference is held against its own.
    pub fn set_tolerance(&mut self, dimension: ConstraintId, tolerance: f64) -> Result<(), Error> {
        self.give_tolerance(existing_constraint(self, dimension)?, tolerance).map_err(refused)
    }
}

/// What a constraint says, but for its value.
fn form(constraint: &Constraint) -> impl PartialEq {
    (
        constraint.kind(),
        constraint.objects(),
        constraint.is_reference(),
        constraint.measure().map(|one| one.value == 0.0),
    )
}

impl Analysis {
    /// What the bars, the supports and any motor carry.
    ///
    /// ```
    /// use gusset::{Analysis, Constraint, Dimension, Sketch};
    ///
    /// let mut sketch = Sketch::new(Dimension::Two);
    /// let top = sketch.add_point("top", [0.0, 3.0])?;
    /// for (name, x) in [("left", -4.0), ("right", 4.0)] {
    ///     let foot = sketch.add_point(name, [x, 0.0])?;
    ///     sketch.add_constraint(Constraint::fixed(foot))?;
    ///     sketch.add_constraint(Constraint::distance(foot, top))?;
    /// }
    /// sketch.set_load(top, [0.0, -6.0])?;
    /// let forces = Analysis::new(sketch).forces();
    /// assert!(forces.is_carried && forces.bars.iter().all(|bar| (bar.tension + 5.0).abs() < 1e-9));
    /// # Ok::<(), gusset::Error>(())
    /// ```
    pub fn forces(&self) -> Forces {
        watched(|watch| Statics::new(&self.0, &self.0.sketch, watch).forces())
    }

    /// The same at another drawing of the analysed sketch, as a drag or a motion leaves it, with no new analysis. Its loads
    /// and stiffnesses may differ too. It is an error if its objects or constraints do.
    pub fn forces_at(&self, moved: &Sketch) -> Result<Forces, Error> {
        let own = &self.0.sketch;
        let is_same = (own.dimension, own.objects.ids()) == (moved.dimension, moved.objects.ids())
            && own.object_ids().all(|id| (own.kind(id), own.ends(id)) == (moved.kind(id), moved.ends(id)))
            && own.constraints.ids() == moved.constraints.ids()
            && own.constraints.iter().map(form).eq(moved.constraints.iter().map(form));
        if !is_same {
            return Err(Error::new("that sketch has other objects or constraints than the one that was analysed"));
        }
        Ok(watched(|watch| Statics::new(&self.0, moved, watch).forces()))
    }

    /// For each reference dimension, in file order: the dimensions that drive it, and how far their tolerances take it.
    ///
    /// ```
    /// use gusset::{Analysis, Constraint, Dimension, Sketch};
    ///
    /// let mut sketch = Sketch::new(Dimension::Two);
    /// let [a, b, c] = [("A", [0.0, 0.0]), ("B", [4.0, 0.0]), ("C", [0.0, 3.0])]
    ///     .map(|(name, at)| sketch.add_point(name, at).unwrap());
    /// let [base, side] = [sketch.add_segment("base", [a, b])?, sketch.add_segment("side", [a, c])?];
    /// sketch.add_constraint(Constraint::perpendicular(base, side))?;
    /// let width = sketch.add_constraint(Constraint::distance(a, b))?;
    /// sketch.add_constraint(Constraint::distance(a, c))?;
    /// sketch.add_constraint(Constraint::distance(b, c).into_reference())?;
    /// sketch.set_tolerance(width, 0.1)?;
    /// let spread = Analysis::new(sketch).tolerances().remove(0).spread.unwrap();
    /// assert!(spread.sensitivities[0].0 == width && (spread.worst - 0.08).abs() < 1e-9);
    /// # Ok::<(), gusset::Error>(())
    /// ```
    pub fn tolerances(&self) -> Vec<Variation> {
        let sketch = &self.0.sketch;
        let references = sketch.constraints.with_ids().filter(|(_, constraint)| constraint.is_reference());
        let ids = Vec::from_iter(references.map(|(id, _)| id));
        watched(|watch| Sensitivities::new(&self.0, sketch, watch).variations(&ids))
    }

    /// Where the tolerances can take a point or a centre, or why that cannot be said. It is an error if it is neither.
    pub fn zone(&self, place: impl Into<ObjectId>) -> Result<Result<Zone, Indeterminate>, Error> {
        let sketch = &self.0.sketch;
        let id = existing_object(sketch, place)?;
        if sketch.kind(id).has_axis() {
            let (name, noun) = (sketch.name(id), sketch.noun(id));
            return Err(Error::new(format!("only a point or a centre has a zone, and \"{name}\" is a {noun}")));
        }
        Ok(watched(|watch| Sensitivities::new(&self.0, sketch, watch).zone(id)))
    }
}
