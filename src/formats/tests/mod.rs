mod exchange;
mod mutation;
mod native;

use super::{Error, Format, OpenOptions, Opened, parse};

const VERSION_1: &str = include_str!("../../../tests/files/version-1.ron");
const VERSION_1_IN_SPACE: &str = include_str!("../../../tests/files/version-1-in-space.ron");
const VERSION_2_ANGLES: &str = include_str!("../../../tests/files/version-2-angles.ron");
const SET_SQUARE: &[u8] = include_bytes!("../../../tests/files/set-square.slvs");
const MAST: &[u8] = include_bytes!("../../../tests/files/mast.slvs");

fn read(format: Format, bytes: impl AsRef<[u8]>) -> Result<Opened, Error> {
    parse(format, bytes.as_ref(), &OpenOptions::default())
}
