//! A sketch that keeps its analysis up to date.

use super::Analysis;
use crate::engine::analysis::{self, Counting};
use crate::formats::Error;
use crate::model::sketch::Sketch;
use crate::numeric::Watch;
use std::sync::Arc;

/// A sketch that takes edits and gives analyses, and that works out again only what an edit has made outdated.
///
/// A connected component that an edit does not touch is kept whole. One with a new value is solved again, and keeps
/// its rank and clusters. Cloning is cheap, so an edit can be tried on a clone, or analysed on another thread.
///
/// ```
/// use gusset::{Constraint, Dimension, ErrorKind, LiveSketch, Sketch, Watch};
///
/// let mut live = LiveSketch::new(Sketch::new(Dimension::Two));
/// let bar = live.edit(|sketch| {
///     let a = sketch.add_point("A", [0.0, 0.0])?;
///     let b = sketch.add_point("B", [4.0, 0.0])?;
///     sketch.add_constraint(Constraint::distance(a, b))
/// })?;
/// let watch = Watch::default();
/// assert_eq!(live.analysis(&watch)?.summary(), "Rigid, with nothing to spare.");
///
/// live.edit(|sketch| sketch.set_value(bar, 6.0))?;
/// watch.cancel();
/// assert_eq!(live.analysis(&watch).err().map(|error| error.kind()), Some(ErrorKind::Cancelled));
/// live.analysis(&Watch::default())?;
/// assert!((live.sketch().position("B").unwrap()[0] - 5.0).abs() < 1e-9);
/// # Ok::<(), gusset::Error>(())
/// ```
#[derive(Clone)]
pub struct LiveSketch(State);

#[derive(Clone)]
enum State {
    Analysed(Arc<analysis::Analysis>),
    Edited { sketch: Arc<Sketch>, earlier: Option<Arc<analysis::Analysis>> },
}

impl LiveSketch {
    /// Nothing is solved or analysed until that is asked for.
    pub fn new(sketch: Sketch) -> Self {
        Self(State::Edited { sketch: Arc::new(sketch), earlier: None })
    }

    /// As the last edit left it, or as the last analysis solved it if that came later.
    pub fn sketch(&self) -> &Sketch {
        match &self.0 {
            State::Analysed(analysis) => &analysis.sketch,
            State::Edited { sketch, .. } => sketch,
        }
    }

    /// Changes the sketch by any of its own methods, and gives what `change` returns.
    pub fn edit<T>(&mut self, change: impl FnOnce(&mut Sketch) -> T) -> T {
        match &mut self.0 {
            State::Edited { sketch, .. } => change(Arc::make_mut(sketch)),
            State::Analysed(analysis) => {
                let mut sketch = analysis.sketch.clone();
                let result = change(&mut sketch);
                self.replace(sketch);
                result
            }
        }
    }

    /// Goes on with another sketch, as an undo does. Whatever the two have in common under the same ids is kept.
    pub fn replace(&mut self, sketch: Sketch) {
        let earlier = match &self.0 {
            State::Analysed(analysis) => Some(analysis.clone()),
            State::Edited { earlier, .. } => earlier.clone(),
        };
        self.0 = State::Edited { sketch: Arc::new(sketch), earlier };
    }

    /// Solves the sketch, and finds both verdicts and the clusters.
    ///
    /// It is an error if the watch is cancelled, or its memory is not enough. The sketch then stays as it was edited,
    /// and can be analysed again.
    pub fn analysis(&mut self, watch: &Watch) -> Result<Analysis, Error> {
        watch.attempt(|watch| Analysis(self.update(watch))).map_err(Error::stopped)
    }

    /// The same for a sketch that will have no more edits. This skips the count of s_rig2 wherever the rank shows
    /// that it would find nothing, and [`Structural::independent`](crate::Structural::independent) says so.
    pub fn into_analysis(self, watch: &Watch) -> Result<Analysis, Error> {
        watch.attempt(|watch| self.finish(watch)).map_err(Error::stopped)
    }

    pub(crate) fn update(&mut self, watch: &Watch) -> Arc<analysis::Analysis> {
        let analysis = self.clone().analysed(Counting::Everywhere, watch);
        if !watch.has_stopped() {
            self.0 = State::Analysed(analysis.clone());
        }
        analysis
    }

    pub(super) fn finish(self, watch: &Watch) -> Analysis {
        Analysis(self.analysed(Counting::WhereRedundant, watch))
    }

    fn analysed(self, counting: Counting, watch: &Watch) -> Arc<analysis::Analysis> {
        match self.0 {
            State::Analysed(analysis) => analysis,
            State::Edited { sketch, earlier } => {
                Arc::new(analysis::Analysis::after(earlier.as_deref(), Arc::unwrap_or_clone(sketch), counting, watch))
            }
        }
    }
}
