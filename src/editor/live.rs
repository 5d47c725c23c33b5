//! The analysis that follows the sketch, and the colours that come of it.

use super::job::{Failure, Job, Missing};
use crate::engine::analysis::Analysis;
use crate::model::sketch::Sketch;
use crate::numeric::Watch;
use crate::scene::Styling;
use std::sync::Arc;
use std::time::Duration;

#[derive(Default)]
pub struct LiveAnalysis {
    /// Always of the present constraints, or nothing.
    analysis: Option<Arc<Analysis>>,
    /// The last one that was finished, while there is no present one.
    earlier: Option<Arc<Analysis>>,
    job: Option<Job<Analysis>>,
    failure: Option<Failure>,
    styling: Styling,
    revision: u64,
}

impl LiveAnalysis {
    pub fn result(&self) -> Result<&Arc<Analysis>, Missing> {
        self.analysis.as_ref().ok_or_else(|| self.failure.clone().map_or(Missing::Working, Missing::Failed))
    }

    pub fn styling(&self) -> &Styling {
        &self.styling
    }

    /// Goes up with every change. Whatever was derived from an earlier revision is stale.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn is_busy(&self) -> bool {
        self.job.is_some()
    }

    /// Drops the verdicts, dims their colours, and has `analyse` find new ones, with the help of the last.
    pub fn restart(&mut self, sketch: &Sketch, analyse: fn(Option<&Analysis>, Sketch, &Watch) -> Analysis) {
        self.earlier = self.analysis.take().filter(|_| self.job.is_none()).or(self.earlier.take());
        let earlier = self.earlier.clone();
        let copy = sketch.clone();
        self.launch(move |watch| analyse(earlier.as_deref(), copy, watch));
        self.styling = std::mem::take(&mut self.styling).carried_over(sketch);
    }

    /// For a sketch with the same constraints and values, where only the position can have changed. Says whether there
    /// were verdicts to keep.
    pub(super) fn keep_verdicts(&mut self, sketch: &Sketch) -> bool {
        let Some(old) = self.analysis.take() else { return false };
        let moved = Arc::new(Analysis {
            sketch: sketch.clone(),
            solved: old.solved.clone(),
            rigidity: old.rigidity.clone(),
            position: old.position.clone(),
        });
        self.analysis = Some(moved.clone());
        self.launch(move |watch| moved.repositioned(watch));
        true
    }

    fn launch(&mut self, work: impl FnOnce(&Watch) -> Analysis + Send + 'static) {
        self.revision += 1;
        self.failure = None;
        self.job = Some(Job::start(work));
    }

    /// Takes in the job's outcome, if that comes within `patience`.
    pub(super) fn wait(&mut self, patience: Duration) -> Option<Result<Arc<Analysis>, Failure>> {
        let outcome = self.job.as_ref()?.wait(patience)?.map(Arc::new);
        self.job = None;
        match &outcome {
            Ok(analysis) => {
                self.styling = Styling::new(analysis);
                self.analysis = Some(analysis.clone());
                self.earlier = None;
                self.revision += 1;
            }
            Err(failure) => self.failure = Some(failure.clone()),
        }
        Some(outcome)
    }
}
