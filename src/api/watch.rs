//! Running work under a limit.

use crate::formats::Error;
use crate::numeric::watch::Watch;

impl Watch {
    /// Runs `work` on this thread. It is an error if that needs a factorisation which does not fit, and then
    /// whatever `work` was changing may be half changed.
    ///
    /// Outside a watch there is no limit, and memory that the system refuses is a panic.
    ///
    /// ```
    /// let sketch = gusset::Sketch::new(gusset::Dimension::Three);
    /// let report = gusset::Watch::with_memory(200 << 20).run(|| gusset::analyze(&sketch))?;
    /// assert_eq!(report.witness.rank, 0);
    /// # Ok::<(), gusset::Error>(())
    /// ```
    pub fn run<T>(&self, work: impl FnOnce() -> T) -> Result<T, Error> {
        self.guard(work).map_err(|too_large| Error::new(too_large.to_string()))
    }
}
