//! Driving a sketch, and the paths that its points take.

use super::watch::{in_stage, watched};
use super::{Analysis, existing_constraint, existing_object, refused};
use crate::engine::analysis::{self, drive, motion, words};
use crate::engine::mechanics::{Kinematics, Speeds};
use crate::engine::solve::End;
use crate::formats::Error;
use crate::model::sketch::{ConstraintId, Driver, ObjectId, Sketch};
use std::sync::Arc;

/// Motors and traces. Both are saved with the sketch.
impl Sketch {
    /// What [`Analysis::motion`] sweeps.
    pub fn driver(&self) -> Option<&Driver> {
        self.driver.as_ref()
    }

    /// Chooses the motor, or takes it away.
    pub fn set_driver(&mut self, driver: Option<Driver>) -> Result<(), Error> {
        if let Some(Driver::Dimension(id)) = driver {
            existing_constraint(self, id)?;
        }
        driver.iter().try_for_each(|driver| self.check_driver(driver)).map_err(refused)?;
        self.driver = driver;
        Ok(())
    }

    /// The points and centres whose paths are drawn in figures, in file order.
    pub fn traces(&self) -> impl ExactSizeIterator<Item = ObjectId> {
        self.traces.iter().copied()
    }

    /// Pins a trace to a point or a circle's centre, or takes it off.
    pub fn set_traced(&mut self, object: impl Into<ObjectId>, is_traced: bool) -> Result<(), Error> {
        let id = existing_object(self, object)?;
        self.check_trace(id).map_err(refused)?;
        _ = if is_traced { self.traces.insert(id) } else { self.traces.remove(&id) };
        Ok(())
    }
}

/// A motion as a run of frames, each of which meets the constraints. A sketch that cannot move has none.
pub struct Motion {
    analysis: Arc<analysis::Analysis>,
    motion: motion::Motion,
}

impl Analysis {
    /// Sweeps the sketch's driver as far as it goes on the branch that is drawn. With no driver it follows the first
    /// real motion of the traced points.
    ///
    /// ```
    /// use gusset::{Analysis, Constraint, Dimension, Driver, Sketch};
    ///
    /// let mut sketch = Sketch::new(Dimension::Two);
    /// let [hub, knee, foot] = [("hub", [0.0, 0.0]), ("knee", [3.0, 0.0]), ("foot", [3.0, 4.0])]
    ///     .map(|(name, at)| sketch.add_point(name, at).unwrap());
    /// sketch.add_constraint(Constraint::distance(hub, knee))?;
    /// sketch.add_constraint(Constraint::distance(knee, foot))?;
    /// let ram = sketch.add_constraint(Constraint::distance(hub, foot))?;
    /// sketch.set_driver(Some(Driver::Dimension(ram)))?;
    /// let [shortest, longest] = Analysis::new(sketch).motion().range().unwrap();
    /// assert!((shortest - 1.0).abs() < 1e-6 && (longest - 7.0).abs() < 1e-6);
    /// # Ok::<(), gusset::Error>(())
    /// ```
    pub fn motion(&self) -> Motion {
        let motion = in_stage("Following the motion", |watch| motion::Motion::of_traces(&self.0, watch));
        Motion { motion, analysis: self.0.clone() }
    }
}

impl Motion {
    /// The driver's value in each frame, rising. Empty if there is no driver.
    pub fn values(&self) -> &[f64] {
        self.motion.sweep.as_ref().map_or(&[], |sweep| &sweep.values)
    }

    /// The driver's least and greatest value. A crank that goes round has 0 and 360.
    pub fn range(&self) -> Option<[f64; 2]> {
        Some([*self.values().first()?, *self.values().last()?])
    }

    /// The ends of the range at which the constraints stop the driver.
    pub fn dead_points(&self) -> Vec<f64> {
        let ends = self.motion.sweep.iter().flat_map(|sweep| sweep.ends).zip(self.range().into_iter().flatten());
        ends.filter(|(end, _)| *end == End::DeadPoint).map(|(_, value)| value).collect()
    }

    /// Whether the last frame is the first again.
    pub fn is_closed(&self) -> bool {
        self.motion.path.as_ref().is_ok_and(|path| path.is_closed)
    }

    /// Whether the sketch can move further than was followed, or is too large to follow at all.
    pub fn is_cut_short(&self) -> bool {
        self.motion.path.as_ref().map_or_else(|why| matches!(why, motion::NoPath::TooLarge), |path| path.is_cut_short)
    }

    /// How far it goes, in a sentence.
    pub fn summary(&self) -> String {
        let sketch = &self.analysis.sketch;
        if let (Some(driver), Some(sweep), Some(range)) = (&sketch.driver, &self.motion.sweep, self.range()) {
            let suffix = drive::suffix(sketch, driver);
            return format!(
                "Driven by {}. {}",
                sketch.describe_driver(driver),
                words::reach(range, sweep.ends, suffix)
            );
        }
        match &self.motion.path {
            Ok(path) if path.is_closed => "It comes round to where it began.",
            Ok(path) if path.is_cut_short => "It moves further than was followed.",
            Ok(_) => "It moves from one end to another.",
            Err(motion::NoPath::TooLarge) => "The sketch is too large to follow its motion.",
            Err(motion::NoPath::FirstOrderOnly) => "Nothing that is traced can move, unless a dimension drives it.",
        }
        .into()
    }

    /// Where a point or a centre is in each frame. In 2D, z is 0.
    pub fn path(&self, object: impl Into<ObjectId>) -> Result<Vec<[f64; 3]>, Error> {
        let sketch = &self.analysis.sketch;
        let id = existing_object(sketch, object)?;
        sketch.check_trace(id).map_err(refused)?;
        Ok(self.motion.trace(sketch, id).into_iter().map(|place| place.array()).collect())
    }

    /// What a dimension reads in each frame.
    pub fn readings(&self, dimension: ConstraintId) -> Result<Vec<f64>, Error> {
        let sketch = &self.analysis.sketch;
        let id = existing_constraint(sketch, dimension)?;
        match sketch.constraint(id).measure() {
            Some(_) => Ok(self.motion.readings(sketch, &[id], Sketch::reading).concat()),
            None => Err(Error::new(format!("\"{}\" has no value to read", sketch.describe_listed(id)))),
        }
    }

    /// The velocities and accelerations in each frame, with the motor's effort. Empty if there is no driver.
    pub fn speeds(&self) -> Vec<Speeds> {
        watched(|watch| Kinematics::along(&self.analysis, &self.motion, |speeds, _| speeds, watch))
    }

    /// Each frame as a copy of the sketch, with the driver at its value there.
    pub fn sketches(&self) -> impl ExactSizeIterator<Item = Sketch> {
        self.motion.frames().iter().enumerate().map(|(index, poses)| {
            let mut sketch = self.analysis.sketch.clone();
            drive::set_frame(&mut sketch, poses, self.values().get(index).copied());
            sketch
        })
    }
}
