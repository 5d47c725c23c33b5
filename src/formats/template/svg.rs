//! A sheet as SVG, in which a unit is a millimetre.

use super::sheet::{Contour, LINE_WIDTH, PIXEL, Sheet};
use crate::formats::figure::svg_element;
use crate::model::sketch::to_decimals;
use crate::numeric::Vec3;

fn number(millimetres: f64) -> String {
    to_decimals(millimetres, 6)
}

fn path(Contour { start, edges, is_closed }: &Contour) -> String {
    let place = |at: Vec3| format!("{} {}", number(at.x), number(at.y));
    let steps = edges.iter().map(|edge| match edge.arc {
        Some((center, sweep)) => format!(
            " A {0} {0} 0 0 {1} {2}",
            number((edge.to - center).length()),
            u8::from(sweep > 0.0),
            place(edge.to)
        ),
        None => format!(" L {}", place(edge.to)),
    });
    format!("<path d=\"M {}{}{}\"/>\n", place(*start), steps.collect::<String>(), if *is_closed { " Z" } else { "" })
}

pub fn svg(Sheet { size, contours, dimensions }: &Sheet) -> String {
    let [width, height] = size.map(number);
    let mut text = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}mm\" height=\"{height}mm\" viewBox=\"0 0 {width} {height}\">\n"
    );
    text += &format!(
        "<g id=\"outline\" fill=\"none\" stroke=\"#000000\" stroke-width=\"{LINE_WIDTH}\" stroke-linejoin=\"round\">\n"
    );
    text.extend(contours.iter().map(path).chain(["</g>\n".into()]));
    if !dimensions.is_empty() {
        text += &format!("<g id=\"dimensions\" transform=\"scale({PIXEL})\" font-family=\"Noto Sans, sans-serif\">\n");
        text.extend(dimensions.iter().map(|mark| svg_element(mark) + "\n").chain(["</g>\n".into()]));
    }
    text + "</svg>\n"
}
