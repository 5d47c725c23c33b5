//! DXF, the drawing programs' exchange format.

mod entities;
mod figures;
mod read;
mod records;
mod selection;
mod splines;
mod write;

pub use read::read;
pub use selection::Layer;
pub use write::write;
