//! A scene as a picture. None of these needs a display.

mod animation;
mod fonts;
mod pdf;
mod png;
mod svg;
mod tex_letters;
mod tikz;

pub use animation::{Frame, animated_svg, gif};
pub use pdf::{Pdf, PdfPage, PdfPath, pdf};
pub use png::png;
#[cfg(feature = "gui")]
pub use png::rasterise;
pub use svg::{element as svg_element, svg};
pub use tikz::{tex_document, tikz};
