//! What long work may take of the memory, and how far it has come.
//!
//! The watch is ambient so that the algorithms keep plain signatures. Work that would not fit is unwound to whoever
//! set the watch, before anything is allocated for it.

use std::cell::RefCell;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A factorisation of this size already takes minutes.
const MOST_BYTES: u64 = 1 << 30;
/// A meter is moved on after so many multiplications, which is a few hundredths of a second.
const TICK: u64 = 20_000_000;

thread_local!(static CURRENT: RefCell<Option<Watch>> = const { RefCell::new(None) });

/// Limits the memory of the work that it [runs](Self::run), and lets another thread see its progress.
#[derive(Clone, Debug)]
pub struct Watch {
    most_bytes: u64,
    progress: Arc<Mutex<Progress>>,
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

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TooLarge {
    bytes: u64,
    /// `None` if it is the system that refused.
    limit: Option<u64>,
}

impl fmt::Display for TooLarge {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let megabytes = self.bytes.div_ceil(1 << 20);
        write!(f, "this sketch is too large and tangled: one factorisation needs at least {megabytes} MB, ")?;
        match self.limit {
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
        Self { most_bytes: bytes, progress: Arc::new(Mutex::new(Progress { stage: "Reading", share: None })) }
    }

    /// As it is now.
    pub fn progress(&self) -> Progress {
        *self.shown()
    }

    fn shown(&self) -> MutexGuard<'_, Progress> {
        self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn guard<T>(&self, work: impl FnOnce() -> T) -> Result<T, TooLarge> {
        let outer = CURRENT.replace(Some(self.clone()));
        let result = catch_unwind(AssertUnwindSafe(work));
        CURRENT.set(outer);
        result.map_err(|payload| *payload.downcast().unwrap_or_else(|other| resume_unwind(other)))
    }

    /// The present limit, with a progress of its own, for a second thread.
    pub(crate) fn for_helper() -> Option<Self> {
        CURRENT.with_borrow(|watch| watch.as_ref().map(|watch| Self::with_memory(watch.most_bytes)))
    }
}

fn show(change: impl FnOnce(&mut Progress)) {
    CURRENT.with_borrow(|watch| watch.as_ref().map(|watch| change(&mut watch.shown())));
}

pub fn stage(stage: &'static str) {
    show(|progress| *progress = Progress { stage, share: None });
}

pub fn refuse(too_large: TooLarge) -> ! {
    assert!(CURRENT.with_borrow(Option::is_some), "{too_large}");
    resume_unwind(Box::new(too_large))
}

/// Returns only if a factorisation of this size is allowed.
pub fn permit(bytes: u64) {
    let limit = CURRENT.with_borrow(|watch| watch.as_ref().map(|watch| watch.most_bytes));
    if limit.is_some_and(|limit| bytes > limit) {
        refuse(TooLarge { bytes, limit });
    }
}

/// Room for `length` values, as part of a factorisation of `bytes`.
pub fn reserve<T>(length: usize, bytes: u64) -> Vec<T> {
    let mut values = Vec::new();
    if values.try_reserve_exact(length).is_err() {
        refuse(TooLarge { bytes, limit: None });
    }
    values
}

/// Counts the multiplications of one factorisation.
pub struct Meter {
    total: u64,
    done: u64,
    shown: u64,
}

impl Meter {
    pub fn new(total: u64) -> Self {
        Self { total, done: 0, shown: 0 }
    }

    pub fn advance(&mut self, multiplications: usize) {
        self.done += multiplications as u64;
        if self.done > self.shown + TICK {
            self.shown = self.done;
            show(|progress| progress.share = Some((self.done as f64 / self.total as f64).min(1.0)));
        }
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        if self.shown > 0 {
            show(|progress| progress.share = None);
        }
    }
}
