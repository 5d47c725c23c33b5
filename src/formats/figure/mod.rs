//! A scene as a picture. None of these needs a display.

mod fonts;
mod png;
mod svg;
mod tex_letters;
mod tikz;

pub use png::png;
#[cfg(feature = "gui")]
pub use png::rasterise;
pub use svg::svg;
pub use tikz::{tex_document, tikz};
