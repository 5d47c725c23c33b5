//! Judges a folder of answers by the teacher's own file.

use super::watch::watched;
use crate::engine::analysis::{Analysis, GoalReport, words};
use crate::formats::{self, Error, Format, OpenOptions, atomic};
use crate::model::sketch::Sketch;
use crate::numeric::Watch;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

/// An answer may have this many objects and constraints, or this many times the exercise's if that is more.
const MOST_ITEMS: usize = 10_000;
const MOST_GROWTH: usize = 10;
/// For each of those, in its file.
const MOST_BYTES: u64 = 400;
const MOST_MEMORY: u64 = 256 << 20;
const MOST_TIME: Duration = Duration::from_secs(10);
/// How often the work on an answer is looked in on.
const GLANCE: Duration = Duration::from_millis(50);
/// Course systems make a folder for each student, and perhaps one in that.
const DEEPEST: usize = 3;

/// The marks of a folder of answers.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Marking {
    /// By name, with 2 before 10.
    pub answers: Vec<Answer>,
    /// What in the folder was passed over.
    pub notices: Vec<String>,
}

/// One file's mark.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Answer {
    /// Its path within the folder, with `/` between the parts.
    pub file: String,
    /// Its whole path.
    pub path: PathBuf,
    /// The first check that it fails, or why it could not be judged. `None` if it meets the goal.
    pub failure: Option<String>,
    /// False if it is broken, or too large.
    pub is_judged: bool,
}

pub fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

/// With 2 before 10, and without the hidden files that editors and other systems leave.
pub fn entries(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let listing = std::fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = listing.map_err(|cause| Error::new(format!("{}: {cause}", folder.display())))?;
    paths.retain(|path| !name_of(path).starts_with('.'));
    paths.sort_by(|a, b| {
        alphanumeric_sort::compare_str(name_of(a).to_lowercase(), name_of(b).to_lowercase()).then(a.cmp(b))
    });
    Ok(paths)
}

/// Adds each sketch with its name within the whole, and the names of whatever else there is.
fn gather(
    folder: &Path,
    lead: &str,
    depth: usize,
    found: &mut Vec<(String, PathBuf)>,
    others: &mut Vec<String>,
) -> Result<(), Error> {
    for path in entries(folder)? {
        let name = format!("{lead}{}", name_of(&path));
        if Format::of(&path) == Some(Format::Native) && !path.is_dir() {
            found.push((name, path));
        } else if depth == DEEPEST
            || !path.is_dir()
            || path.is_symlink()
            || gather(&path, &format!("{name}/"), depth + 1, found, others).is_err()
        {
            others.push(name);
        }
    }
    Ok(())
}

/// The first failed check, if there is one. The error is why it cannot be judged.
fn judge(exercise: &Sketch, path: &Path, watch: &Watch) -> Result<Option<String>, String> {
    let items = |sketch: &Sketch| sketch.objects.len() + sketch.constraints.len();
    let most = MOST_ITEMS.max(MOST_GROWTH * items(exercise));
    let most_bytes = MOST_BYTES * most as u64;
    match path.metadata() {
        Ok(file) if !file.is_file() => return Err("it is not a file".into()),
        Ok(file) if file.len() > most_bytes => {
            return Err(format!("it is too large: over {} MB", most_bytes / 1_000_000));
        }
        _ => {}
    }
    let opened = formats::read(path, &OpenOptions::default(), watch);
    let unreadable = |error: Error| {
        format!("it cannot be read: {}", error.to_string().replacen(&*path.to_string_lossy(), &name_of(path), 1))
    };
    let answer = opened.map_err(unreadable)?.sketch;
    if items(&answer) > most {
        return Err(format!("it is too large: over {most} objects and constraints"));
    }
    let report = GoalReport::against(exercise, &Analysis::new(answer, watch), watch);
    Ok(report.into_iter().flat_map(|report| report.checks).find(|check| !check.met).map(|check| check.text))
}

/// The same on a thread of its own, so that an answer which takes too much, or shows a fault in Gusset, fails alone.
fn judge_alone(exercise: &Sketch, path: &Path, outer: &Watch) -> Result<Option<String>, String> {
    let (watch, (done, ended), start) = (&Watch::with_memory(MOST_MEMORY), channel::<()>(), Instant::now());
    std::thread::scope(|scope| {
        let worker = scope.spawn(move || {
            let _done = done;
            catch_unwind(AssertUnwindSafe(|| watch.attempt(|watch| judge(exercise, path, watch))))
        });
        while ended.recv_timeout(GLANCE) == Err(RecvTimeoutError::Timeout) {
            if start.elapsed() > MOST_TIME || outer.has_stopped() {
                watch.cancel();
            }
        }
        match worker.join().flatten() {
            Ok(Ok(result)) => result,
            Ok(Err(_)) if start.elapsed() > MOST_TIME => {
                Err(format!("it takes over {} s to judge", MOST_TIME.as_secs()))
            }
            Ok(Err(stop)) => Err(format!("it is too large: {stop}")),
            Err(_) => Err("it could not be judged, through a fault in Gusset".into()),
        }
    })
}

/// Judges every `.ron` file in a folder, and in the folders inside it, by the exercise's goal and rules. An answer's own
/// goal counts for nothing. It is an error only if the exercise has no goal, or the folder cannot be listed.
pub fn mark(exercise: &Sketch, folder: impl AsRef<Path>) -> Result<Marking, Error> {
    watched(|watch| Marking::of(exercise, folder.as_ref(), watch))
}

impl Marking {
    pub(crate) fn of(exercise: &Sketch, folder: &Path, watch: &Watch) -> Result<Self, Error> {
        exercise.goal.as_ref().ok_or_else(|| Error::new("the exercise has no goal to mark by"))?;
        watch.stage("Marking");
        let (mut found, mut others) = (Vec::new(), Vec::new());
        gather(folder, "", 1, &mut found, &mut others)?;
        let answer = |(file, path): (String, PathBuf)| {
            let result = judge_alone(exercise, &path, watch);
            Answer { file, path, is_judged: result.is_ok(), failure: result.unwrap_or_else(Some) }
        };
        let answers = found.into_iter().take_while(|_| !watch.has_stopped()).map(answer).collect();
        let passed_over = (!others.is_empty()).then(|| {
            format!(
                "Only .ron files are marked, so these are not: {}.",
                words::list_names(others.iter().map(String::as_str), 10)
            )
        });
        Ok(Self { answers, notices: passed_over.into_iter().collect() })
    }

    /// How many meet the goal, in a sentence.
    pub fn summary(&self) -> String {
        let met = self.answers.iter().filter(|answer| answer.failure.is_none()).count();
        format!("The goal is met by {met} of {}.", words::count(self.answers.len(), "answer"))
    }

    /// Writes each file's name, result and first failed check as CSV. A cell that a spreadsheet would run as a formula
    /// gets a `'` in front.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let rows = self.answers.iter().map(|answer| (answer.file.as_str(), answer.failure.as_deref()));
        atomic::write(path.as_ref(), &formats::marks::write(rows)?)
    }
}
