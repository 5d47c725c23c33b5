//! The marks of a folder of answers, as a table.

use super::{Error, graph};

/// Each row is a file's name, and its first failed check if it has one. The byte-order mark tells Excel that it is UTF-8.
pub fn write<'a>(rows: impl Iterator<Item = (&'a str, Option<&'a str>)>) -> Result<Vec<u8>, Error> {
    let failed = |cause: csv::Error| Error::new(cause.to_string());
    let mut table = csv::Writer::from_writer(Vec::from("\u{feff}"));
    table.write_record(["file", "result", "first failed check"]).map_err(failed)?;
    for (file, check) in rows {
        let result = if check.is_some() { "not met" } else { "met" };
        table
            .write_record([&graph::guarded(file), result, &graph::guarded(check.unwrap_or_default())])
            .map_err(failed)?;
    }
    table.into_inner().map_err(|cause| Error::new(cause.to_string()))
}
