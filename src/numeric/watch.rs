//! Cancellation, the memory limit and progress, as one value that long work is given.
//!
//! Work that is cancelled or refused its memory does not unwind. Its loops end early with values that mean nothing,
//! and [`Watch::attempt`] gives an error in their place. So nothing may be kept from work whose watch has stopped.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

/// A factorisation of this size already takes minutes.
const MOST_BYTES: u64 = 1 << 30;
/// A meter is moved on after so many multiplications, which is a few hundredths of a second.
const TICK: u64 = 20_000_000;

/// Limits the memory of the work that it is given to. A clone of it lets another thread see that work's progress,
/// and cancel it.
#[derive(Clone, Debug)]
pub struct Watch {
    most_bytes: u64,
    shared: Arc<Shared>,
    /// Of the present attempt alone.
    refusal: Arc<OnceLock<Stop>>,
}

#[derive(Debug)]
struct Shared {
    progress: Mutex<Progress>,
    is_cancelled: AtomicBool,
    /// Lets a test cancel at a chosen moment, with no second thread.
    #[cfg(test)]
    checks_left: Mutex<Option<usize>>,
}

/// What watched work is doing.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// For people, such as "Solving".
    pub stage: &'static str,
    /// From 0 to 1, during a long factorisation. A stage may need several.
    pub share: Option<f64>,
}

/// Why work ended without a result.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stop {
    Cancelled,
    /// With no `limit`, it is the system that refused.
    TooLarge {
        bytes: u64,
        limit: Option<u64>,
    },
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self::TooLarge { bytes, limit } = *self else { return f.write_str("the work was cancelled") };
        let megabytes = bytes.div_ceil(1 << 20);
        write!(f, "this sketch is too large and tangled: one factorisation needs at least {megabytes} MB, ")?;
        match limit {
            Some(limit) => write!(f, "and the limit is {} MB; the commands take --memory to raise it", limit >> 20),
            None => write!(f, "which is more than the system will give"),
        }
    }
}

impl Default for Watch {
    /// Allows a factorisation 1,024 MB.
    fn default() -> Self {
        Self::with_memory(MOST_BYTES)
    }
}

impl Watch {
    /// Allows any one factorisation so many bytes.
    pub fn with_memory(bytes: u64) -> Self {
        let shared = Shared {
            progress: Mutex::new(Progress { stage: "Reading", share: None }),
            is_cancelled: AtomicBool::new(false),
            #[cfg(test)]
            checks_left: Mutex::new(None),
        };
        Self { most_bytes: bytes, shared: Arc::new(shared), refusal: Arc::default() }
    }

    /// As it is now.
    pub fn progress(&self) -> Progress {
        *self.shown()
    }

    /// Ends the work under this watch and its clones, now and later.
    pub fn cancel(&self) {
        self.shared.is_cancelled.store(true, Ordering::Relaxed);
    }

    fn shown(&self) -> MutexGuard<'_, Progress> {
        self.shared.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn stage(&self, stage: &'static str) {
        *self.shown() = Progress { stage, share: None };
    }

    /// The result of `work`, unless it was cancelled or refused.
    pub(crate) fn attempt<T>(&self, work: impl FnOnce(&Self) -> T) -> Result<T, Stop> {
        let watch = Self { refusal: Arc::default(), ..self.clone() };
        let result = work(&watch);
        watch.stop().map_or(Ok(result), Err)
    }

    fn stop(&self) -> Option<Stop> {
        #[cfg(test)]
        match &mut *self.shared.checks_left.lock().unwrap() {
            Some(0) => self.cancel(),
            Some(left) => *left -= 1,
            None => {}
        }
        let cancelled = self.shared.is_cancelled.load(Ordering::Relaxed).then_some(Stop::Cancelled);
        cancelled.or(self.refusal.get().copied())
    }

    pub(crate) fn has_stopped(&self) -> bool {
        self.stop().is_some()
    }

    /// The value in `cell`, which `work` gives the first time that it is not stopped.
    pub(crate) fn kept<T: Clone>(&self, cell: &OnceLock<T>, work: impl FnOnce() -> T) -> T {
        cell.get().cloned().unwrap_or_else(|| {
            let value = work();
            if self.has_stopped() { value } else { cell.get_or_init(|| value).clone() }
        })
    }

    /// Whether a factorisation of this size is allowed. If not, the work stops.
    pub(super) fn permits(&self, bytes: u64) -> bool {
        if bytes > self.most_bytes {
            _ = self.refusal.set(Stop::TooLarge { bytes, limit: Some(self.most_bytes) });
        }
        !self.has_stopped()
    }

    /// Room for `length` values, as part of a factorisation of `bytes`. If there is none, the work stops.
    pub(super) fn reserve<T>(&self, length: usize, bytes: u64) -> Option<Vec<T>> {
        let mut values = Vec::new();
        if self.permits(bytes) && values.try_reserve_exact(length).is_err() {
            _ = self.refusal.set(Stop::TooLarge { bytes, limit: None });
        }
        (!self.has_stopped()).then_some(values)
    }

    #[cfg(test)]
    pub(crate) fn cancelled_after(checks: usize) -> Self {
        let watch = Self::default();
        *watch.shared.checks_left.lock().unwrap() = Some(checks);
        watch
    }
}

/// Counts the multiplications of one factorisation.
pub(super) struct Meter<'a> {
    pub watch: &'a Watch,
    total: u64,
    done: u64,
    shown: u64,
}

impl<'a> Meter<'a> {
    pub fn new(total: u64, watch: &'a Watch) -> Self {
        Self { watch, total, done: 0, shown: 0 }
    }

    pub fn advance(&mut self, multiplications: usize) {
        self.done += multiplications as u64;
        if self.done > self.shown + TICK {
            self.shown = self.done;
            self.watch.shown().share = Some((self.done as f64 / self.total as f64).min(1.0));
        }
    }
}

impl Drop for Meter<'_> {
    fn drop(&mut self) {
        if self.shown > 0 {
            self.watch.shown().share = None;
        }
    }
}
