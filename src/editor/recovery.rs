//! Keeps a copy of unsaved work, and finds the copies of windows that were lost.
//!
//! Each window holds a lock on a file beside its copy. The system frees the lock however the process ends, so a copy
//! whose lock can be taken has no owner.

use super::Document;
use crate::formats::{self, Error};
use crate::model::sketch::Sketch;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::JoinHandle;

const ORIGIN: &str = "// Unsaved changes to ";

enum Order {
    Keep(Box<Sketch>, Option<PathBuf>),
    Forget,
}

/// A copy's path, and its lock. The lock's file goes when this does, unless the copy is still there.
struct Claim {
    copy: PathBuf,
    _lock: File,
}

impl Claim {
    fn take(copy: PathBuf) -> std::io::Result<Self> {
        let lock = File::options().create(true).append(true).open(copy.with_extension("lock"))?;
        lock.try_lock()?;
        Ok(Self { copy, _lock: lock })
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        if !self.copy.exists() {
            _ = fs::remove_file(self.copy.with_extension("lock"));
        }
    }
}

/// Writes on its own thread, so that an edit never waits for the disk.
pub struct Autosave {
    orders: Option<Sender<Order>>,
    failures: Receiver<Error>,
    writer: Option<JoinHandle<()>>,
}

fn write_copy(folder: &Path, claim: &mut Option<Claim>, sketch: &Sketch, origin: Option<&Path>) -> Result<(), Error> {
    let failed = |cause: std::io::Error| Error::io(cause.to_string()).in_file(folder);
    fs::create_dir_all(folder).map_err(failed)?;
    let claim = match claim {
        Some(claim) => claim,
        None => {
            let name = format!("{}-{:016x}.ron", std::process::id(), fastrand::u64(..));
            claim.insert(Claim::take(folder.join(name)).map_err(failed)?)
        }
    };
    let origin = serde_json::Value::from(origin.and_then(Path::to_str));
    formats::atomic::write(&claim.copy, format!("{ORIGIN}{origin}\n{}", sketch.to_ron()).as_bytes())
}

fn write_copies(folder: &Path, orders: &Receiver<Order>, failures: &Sender<Error>) {
    let mut claim = None;
    while let Ok(first) = orders.recv() {
        match orders.try_iter().last().unwrap_or(first) {
            Order::Keep(sketch, origin) => {
                if let Err(error) = write_copy(folder, &mut claim, &sketch, origin.as_deref()) {
                    _ = failures.send(error);
                }
            }
            Order::Forget => {
                if let Some(claim) = &claim {
                    _ = fs::remove_file(&claim.copy);
                }
            }
        }
    }
}

impl Autosave {
    pub fn new(folder: PathBuf) -> Self {
        let (orders, inbox) = channel();
        let (outbox, failures) = channel();
        let writer = std::thread::Builder::new().spawn(move || write_copies(&folder, &inbox, &outbox)).ok();
        Self { orders: Some(orders), failures, writer }
    }

    fn order(&self, order: Order) {
        if let Some(orders) = &self.orders {
            _ = orders.send(order);
        }
    }

    pub fn follow(&self, document: &Document) {
        let keep = || Order::Keep(Box::new(document.sketch().clone()), document.path().map(Path::to_owned));
        self.order(if document.is_modified() { keep() } else { Order::Forget });
    }

    pub fn forget(&self) {
        self.order(Order::Forget);
    }

    pub fn failure(&self) -> Option<Error> {
        self.failures.try_iter().last()
    }
}

impl Drop for Autosave {
    fn drop(&mut self) {
        self.orders = None;
        if let Some(writer) = self.writer.take() {
            _ = writer.join();
        }
    }
}

/// A lost window's copy. While this lives, no other window is offered it.
pub struct Orphan {
    claim: Claim,
    pub document: Result<Document, Error>,
}

impl Orphan {
    pub fn find_all(folder: &Path) -> Vec<Self> {
        let mut copies: Vec<PathBuf> =
            fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
        copies.retain(|path| path.extension().is_some_and(|extension| extension == "ron"));
        copies.sort_by_cached_key(|path| path.metadata().and_then(|metadata| metadata.modified()).ok());
        let read = |claim: Claim| {
            let document = formats::read_bytes(&claim.copy).and_then(|bytes| {
                let text = String::from_utf8_lossy(&bytes);
                let origin = text.lines().next().and_then(|line| serde_json::from_str(line.strip_prefix(ORIGIN)?).ok());
                Ok(Document::recovered(Sketch::from_ron(&text).map_err(|error| error.in_file(&claim.copy))?, origin))
            });
            Self { claim, document }
        };
        copies
            .into_iter()
            .filter_map(|copy| Claim::take(copy).ok())
            .filter(|claim| claim.copy.exists())
            .map(read)
            .collect()
    }

    pub fn discard(self) {
        _ = fs::remove_file(&self.claim.copy);
    }

    /// The copy stays under another name, in case something can be rescued by hand.
    pub fn set_aside(self) {
        _ = fs::rename(&self.claim.copy, self.claim.copy.with_extension("damaged"));
    }

    /// The old copy is kept as a backup, since the new window's own is not written yet.
    pub fn recover(self) -> Result<Document, Error> {
        _ = fs::rename(&self.claim.copy, self.claim.copy.with_file_name("last-recovered.bak"));
        self.document
    }
}
