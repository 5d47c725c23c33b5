//! The analysis that follows the sketch, and the colours that come of it.

use super::job::{Failure, Job, Missing};
use crate::api::LiveSketch;
use crate::engine::analysis::{Analysis, Headline};
use crate::model::sketch::Sketch;
use crate::numeric::Watch;
use crate::scene::Styling;
use std::sync::Arc;
use std::time::Duration;

/// Tests put one that is slow or faulty in the place of [`LiveSketch::update`].
type Update = fn(&mut LiveSketch, &Watch) -> Arc<Analysis>;

pub struct LiveAnalysis {
    live: LiveSketch,
    /// Always of the present constraints, or nothing.
    analysis: Option<Arc<Analysis>>,
    job: Option<Job<(LiveSketch, Arc<Analysis>)>>,
    failure: Option<Failure>,
    styling: Styling,
    /// Of the last analysis that there was.
    headline: Option<Headline>,
    revision: u64,
}

impl Default for LiveAnalysis {
    fn default() -> Self {
        let live = LiveSketch::new(Sketch::default());
        Self {
            live,
            analysis: None,
            job: None,
            failure: None,
            styling: Styling::default(),
            headline: None,
            revision: 0,
        }
    }
}

impl LiveAnalysis {
    pub fn result(&self) -> Result<&Arc<Analysis>, Missing> {
        self.analysis.as_ref().ok_or_else(|| self.failure.clone().map_or(Missing::Working, Missing::Failed))
    }

    /// `None` while there is no analysis.
    pub fn headline(&self) -> Option<&Headline> {
        self.analysis.as_ref().and(self.headline.as_ref())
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

    /// Drops the verdicts, dims their colours, and has `update` find new ones.
    pub fn restart(&mut self, sketch: &Sketch, update: Update) {
        self.analysis = None;
        self.launch(sketch, update);
        self.styling = std::mem::take(&mut self.styling).carried_over(sketch);
    }

    /// For a sketch with the same constraints and values, whose verdicts stay on show until the new ones are there.
    /// Says whether there were any.
    pub(super) fn keep_verdicts(&mut self, sketch: &Sketch) -> bool {
        let Some(old) = self.analysis.take() else { return false };
        self.analysis = Some(Arc::new(old.with_sketch(sketch.clone())));
        self.launch(sketch, LiveSketch::update);
        true
    }

    fn launch(&mut self, sketch: &Sketch, update: Update) {
        self.revision += 1;
        self.failure = None;
        self.live.replace(sketch.clone());
        let mut live = self.live.clone();
        self.job = Some(Job::start(move |watch| {
            let analysis = update(&mut live, watch);
            (live, analysis)
        }));
    }

    /// Takes in the job's outcome, if that comes within `patience`.
    pub(super) fn wait(&mut self, patience: Duration) -> Option<Result<Arc<Analysis>, Failure>> {
        let outcome = self.job.as_ref()?.wait(patience)?;
        self.job = None;
        self.failure = outcome.as_ref().err().cloned();
        Some(outcome.map(|(live, analysis)| {
            self.live = live;
            self.styling = Styling::new(&analysis);
            self.headline = Some(Headline::of_kind(&analysis, self.styling.kind));
            self.analysis = Some(analysis.clone());
            self.revision += 1;
            analysis
        }))
    }
}
