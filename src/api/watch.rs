//! Lends a watch to the functions that take none.
//!
//! Those functions return no `Result`, so work that is stopped unwinds from here to [`Watch::run`].

use crate::formats::Error;
use crate::numeric::Watch;
use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

thread_local!(static LENT: RefCell<Option<Watch>> = const { RefCell::new(None) });

impl Watch {
    /// Runs `work` on this thread, and watches whatever it asks of the library. It is an error if that is cancelled,
    /// or needs a factorisation which does not fit, and then whatever `work` was changing may be half changed.
    ///
    /// This needs unwinding, which [`LiveSketch::analysis`](crate::LiveSketch::analysis) does not. Outside a watch
    /// there is no limit, and memory that the system refuses is a panic.
    ///
    /// ```
    /// let sketch = gusset::Sketch::new(gusset::Dimension::Three);
    /// let report = gusset::Watch::with_memory(200 << 20).run(|| gusset::analyze(&sketch))?;
    /// assert_eq!(report.witness.rank, 0);
    /// # Ok::<(), gusset::Error>(())
    /// ```
    pub fn run<T>(&self, work: impl FnOnce() -> T) -> Result<T, Error> {
        let outer = LENT.replace(Some(self.clone()));
        let result = catch_unwind(AssertUnwindSafe(work));
        LENT.set(outer);
        result.map_err(|payload| *payload.downcast().unwrap_or_else(|other| resume_unwind(other)))
    }
}

/// Does `work` under the watch that is running, or else under no limit.
pub fn watched<T>(work: impl FnOnce(&Watch) -> T) -> T {
    let lent = LENT.with_borrow(Clone::clone);
    let result = lent.clone().unwrap_or_else(|| Watch::with_memory(u64::MAX)).attempt(work);
    result.unwrap_or_else(|stop| {
        assert!(lent.is_some(), "{stop}");
        resume_unwind(Box::new(Error::stopped(stop)))
    })
}

/// The same, as a stage of its progress.
pub(super) fn in_stage<T>(stage: &'static str, work: impl FnOnce(&Watch) -> T) -> T {
    watched(|watch| {
        watch.stage(stage);
        work(watch)
    })
}
