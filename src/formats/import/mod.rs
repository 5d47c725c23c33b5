//! What the importers of other tools' sketches share.

mod draft;
mod fixed;
mod followers;
mod losses;

pub use draft::Draft;
pub use losses::Losses;

use super::{Error, Opened};
use crate::engine::analysis::words::list_names;
use crate::model::formula::suggestion;

const MOST_LISTED: usize = 40;

/// One sketch of a file that can hold several.
pub struct Entry {
    /// What `--sketch` takes. No other sketch of the file has it.
    pub name: String,
    /// What its author called it.
    pub label: String,
    pub is_empty: bool,
}

impl Entry {
    fn title(&self) -> String {
        if self.label.is_empty() || self.label == self.name {
            self.name.clone()
        } else {
            format!("{} ({})", self.name, self.label)
        }
    }
}

fn listed<'a>(entries: impl Iterator<Item = &'a Entry>) -> String {
    let titles: Vec<String> = entries.map(Entry::title).collect();
    list_names(titles.iter().map(String::as_str), MOST_LISTED)
}

fn find(entries: &[Entry], wanted: &str) -> Result<usize, Error> {
    let by_name = || entries.iter().position(|entry| entry.name == wanted);
    let by_label: Vec<usize> = (0..entries.len()).filter(|&index| entries[index].label == wanted).collect();
    match (by_name(), &by_label[..]) {
        (Some(index), _) | (None, &[index]) => Ok(index),
        (None, []) => entries.iter().position(|entry| entry.name.eq_ignore_ascii_case(wanted)).ok_or_else(|| {
            let hint = suggestion(wanted, entries.iter().map(|entry| &*entry.label));
            Error::new(format!("no sketch is named \"{wanted}\", among {}{hint}", listed(entries.iter())))
        }),
        (None, _) => Err(Error::new(format!(
            "several sketches are labelled \"{wanted}\"; choose among {}",
            listed(by_label.iter().map(|&index| &entries[index]))
        ))),
    }
}

/// Imports the sketch that is wanted, or else the first that has anything in it.
pub fn choose(
    entries: &[Entry],
    wanted: Option<&str>,
    import: impl FnOnce(usize) -> Result<Draft, Error>,
) -> Result<Opened, Error> {
    let index = match wanted {
        _ if entries.is_empty() => return Err(Error::new("the file holds no sketch")),
        Some(wanted) => find(entries, wanted)?,
        None => entries.iter().position(|entry| !entry.is_empty).unwrap_or(0),
    };
    let mut opened = import(index)?.finish()?;
    let chosen = &entries[index];
    opened.sketch.title = chosen.title();
    let offered = || entries.iter().filter(|entry| !entry.is_empty || entry.name == chosen.name);
    opened.sketches = offered().map(|entry| entry.name.clone()).collect();
    if wanted.is_none() && opened.sketches.len() > 1 {
        let others = listed(offered().filter(|entry| entry.name != chosen.name));
        opened.notices.insert(0, format!("This is {}. --sketch chooses another: {others}.", chosen.title()));
    }
    Ok(opened)
}
