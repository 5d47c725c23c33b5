mod curves;
mod drawings;
mod exchange;
mod freecad;
mod freecad_context;
mod lists;
mod meshes;
mod mutation;
mod native;
pub mod solvespace;
mod templates;

use super::{Error, Format, OpenOptions, Opened, parse};
use crate::testing::WATCH;

const VERSION_1: &str = include_str!("../../../tests/files/version-1.ron");
const VERSION_1_IN_SPACE: &str = include_str!("../../../tests/files/version-1-in-space.ron");
const VERSION_2_ANGLES: &str = include_str!("../../../tests/files/version-2-angles.ron");
const VERSION_2: &str = include_str!("../../../tests/files/version-2.ron");
const VERSION_3: &str = include_str!("../../../tests/files/version-3.ron");
const VERSION_3_CURVES: &str = include_str!("../../../tests/files/version-3-curves.ron");
const SET_SQUARE: &[u8] = include_bytes!("../../../tests/files/set-square.slvs");
const MAST: &[u8] = include_bytes!("../../../tests/files/mast.slvs");

fn read(format: Format, bytes: impl AsRef<[u8]>) -> Result<Opened, Error> {
    parse(format, bytes.as_ref(), &OpenOptions::default(), &WATCH)
}

fn read_named(format: Format, bytes: impl AsRef<[u8]>, sketch: &str) -> Result<Opened, Error> {
    parse(format, bytes.as_ref(), &OpenOptions { sketch: Some(sketch.into()), ..OpenOptions::default() }, &WATCH)
}

/// The freedoms and the redundancy of an import, which must be met as it was saved.
#[track_caller]
fn counts(opened: &Opened) -> (usize, usize) {
    let analysis = crate::Analysis::new(opened.sketch.clone());
    let report = analysis.report();
    let moves =
        analysis.sketch().poses().into_iter().zip(opened.sketch.poses()).map(|(now, saved)| now.change_from(&saved));
    assert!(report.dimensions.conflicts.is_empty() && moves.fold(0.0, f64::max) < 1e-9, "{}", opened.sketch.to_ron());
    (report.witness.freedoms, report.witness.redundancy)
}
