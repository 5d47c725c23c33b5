//! Stopping long work from another thread.
//!
//! The token is ambient so that the algorithms keep plain signatures. A loop that sees it ends early with a
//! meaningless value, which [`Cancel::run`] throws away.

use crate::numeric::watch::{self, Watch};
use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

thread_local!(static CURRENT: RefCell<Option<Cancel>> = const { RefCell::new(None) });

#[derive(Clone, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    pub fn request(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Runs `work` on this thread, and gives its result unless it was cancelled.
    pub fn run<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        let outer = CURRENT.replace(Some(self.clone()));
        let result = work();
        let cancelled = requested();
        CURRENT.set(outer);
        (!cancelled).then_some(result)
    }
}

/// Runs `work` to its end, whatever is requested. A value that is kept for later jobs needs that.
pub fn shielded<T>(work: impl FnOnce() -> T) -> T {
    let outer = CURRENT.take();
    let result = work();
    CURRENT.set(outer);
    result
}

pub fn requested() -> bool {
    CURRENT.with_borrow(|token| token.as_ref().is_some_and(|token| token.0.load(Ordering::Relaxed)))
}

/// Runs `aside` on a second thread, under this thread's token and limit, while `work` runs here.
pub fn beside<A, B: Send>(work: impl FnOnce() -> A, aside: impl Fn() -> B + Sync) -> (A, B) {
    let token = CURRENT.with_borrow(Clone::clone);
    let watch = Watch::for_helper();
    std::thread::scope(|scope| {
        let helper = std::thread::Builder::new().spawn_scoped(scope, || {
            CURRENT.set(token);
            watch.map_or_else(|| Ok(aside()), |watch| watch.guard(&aside))
        });
        let own = work();
        let other = helper.ok().and_then(|helper| helper.join().ok()).unwrap_or_else(|| Ok(aside()));
        (own, other.unwrap_or_else(|too_large| watch::refuse(too_large)))
    })
}
