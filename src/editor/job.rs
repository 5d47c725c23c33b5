//! Work on another thread, cancelled when its result is no longer wanted.

use crate::numeric::{Stop, Watch};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

/// A result this quick is shown in the frame that asked for it.
const GRACE: Duration = Duration::from_millis(if cfg!(test) { 20_000 } else { 20 });

pub struct Job<T> {
    result: Receiver<Result<T, Failure>>,
    watch: Watch,
}

/// Why a worker ended without a result.
#[derive(Clone, Debug, PartialEq)]
pub struct Failure {
    pub cause: String,
    /// If not, the work was refused as too large.
    pub is_fault: bool,
}

/// Why there is no value to show.
#[derive(Clone, Debug, PartialEq)]
pub enum Missing {
    Working,
    Failed(Failure),
}

impl Failure {
    fn of_panic(payload: Box<dyn std::any::Any + Send>) -> Self {
        let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
        Self { cause: text.unwrap_or("no cause was given").into(), is_fault: true }
    }
}

impl<T: Send + 'static> Job<T> {
    pub fn start(work: impl FnOnce(&Watch) -> T + Send + 'static) -> Self {
        let (sender, result) = channel();
        let watch = Watch::default();
        let lent = watch.clone();
        // The work owns all that it changes, so a panic leaves nothing half done for others to see.
        let run = move || match catch_unwind(AssertUnwindSafe(|| lent.attempt(work))) {
            Ok(Err(Stop::Cancelled)) => {}
            Ok(Ok(value)) => _ = sender.send(Ok(value)),
            Ok(Err(too_large)) => _ = sender.send(Err(Failure { cause: too_large.to_string(), is_fault: false })),
            Err(payload) => _ = sender.send(Err(Failure::of_panic(payload))),
        };
        // If no thread can be had, the sender is dropped, which `wait` reports.
        _ = std::thread::Builder::new().spawn(run);
        Self { result, watch }
    }

    /// Gives the outcome once, when there is one.
    pub fn wait(&self, patience: Duration) -> Option<Result<T, Failure>> {
        match self.result.recv_timeout(patience) {
            Ok(outcome) => Some(outcome),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => {
                Some(Err(Failure { cause: "no thread could be started".into(), is_fault: true }))
            }
        }
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.watch.cancel();
    }
}

/// A value worked out in the background, and again whenever it is asked for with another key.
pub struct Derived<K, T>(Option<Request<K, T>>);

struct Request<K, T> {
    key: K,
    job: Job<T>,
    outcome: Option<Result<T, Failure>>,
}

impl<K, T> Default for Derived<K, T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<K: PartialEq, T: Send + 'static> Derived<K, T> {
    /// `prepare` gathers what the work needs, and is called only for a new key.
    pub fn get<W: FnOnce(&Watch) -> T + Send + 'static>(
        &mut self,
        key: K,
        prepare: impl FnOnce() -> W,
    ) -> Result<&T, Missing> {
        self.0.take_if(|request| request.key != key);
        let patience = if self.0.is_none() { GRACE } else { Duration::ZERO };
        let request = self.0.get_or_insert_with(|| Request { key, job: Job::start(prepare()), outcome: None });
        if request.outcome.is_none() {
            request.outcome = request.job.wait(patience);
        }
        match &request.outcome {
            Some(Ok(value)) => Ok(value),
            Some(Err(failure)) => Err(Missing::Failed(failure.clone())),
            None => Err(Missing::Working),
        }
    }
}

/// The same for a key that changes with every frame. Work is left to finish, and its value stands in until the next is there.
pub struct Latest<K, T> {
    running: Option<(K, Job<T>)>,
    finished: Option<(K, Result<T, Failure>)>,
}

impl<K, T> Default for Latest<K, T> {
    fn default() -> Self {
        Self { running: None, finished: None }
    }
}

impl<K: PartialEq, T: Send + 'static> Latest<K, T> {
    /// Says whether anything has changed or is still to come. `prepare` is called only for a new key.
    pub fn follow<W: FnOnce(&Watch) -> T + Send + 'static>(&mut self, key: K, prepare: impl FnOnce() -> W) -> bool {
        let was_running = self.running.is_some();
        self.collect(Duration::ZERO);
        let starts = self.running.is_none() && self.finished.as_ref().is_none_or(|(known, _)| *known != key);
        if starts {
            self.running = Some((key, Job::start(prepare())));
            self.collect(GRACE);
        }
        was_running || starts
    }

    fn collect(&mut self, patience: Duration) {
        if let Some(outcome) = self.running.as_ref().and_then(|(_, job)| job.wait(patience)) {
            self.finished = self.running.take().map(|(key, _)| (key, outcome));
        }
    }

    pub fn value(&self) -> Result<&T, Missing> {
        let (_, outcome) = self.finished.as_ref().ok_or(Missing::Working)?;
        outcome.as_ref().map_err(|failure| Missing::Failed(failure.clone()))
    }
}
