//! The outline at 1:1, to be cut, or printed as a template.

mod pages;
mod sheet;
mod svg;

use super::{Error, ExportOptions, Format};
use crate::model::sketch::Sketch;
use crate::numeric::Watch;
use sheet::Sheet;

pub fn write(
    format: Format,
    sketch: &Sketch,
    options: ExportOptions,
    watch: &Watch,
) -> Result<(Vec<u8>, Vec<String>), Error> {
    let is_pdf = match (format, options.paper) {
        (Format::Pdf, _) => true,
        (Format::Svg, None) => false,
        (Format::Svg, Some(_)) => return Err(Error::new("an SVG has no pages to be tiled over; write a .pdf")),
        _ => return Err(Error::new("only an .svg or a .pdf can be asked to be to scale; a .dxf always is")),
    };
    let (sheet, mut notices) = Sheet::of(sketch, options.has_dimensions, watch)?;
    let bytes = if is_pdf { pages::pdf(&sheet, options.paper, &mut notices)? } else { svg::svg(&sheet).into_bytes() };
    Ok((bytes, notices))
}
