//! A sheet as PDF: on one page of its own size, or tiled over pages of paper.

use super::sheet::{Contour, LINE_WIDTH, PIXEL, Sheet};
use crate::engine::analysis::words::count;
use crate::formats::figure::{Pdf, PdfPage, PdfPath};
use crate::formats::{Error, Paper};
use crate::model::sketch::short;
use crate::numeric::Vec3;
use crate::scene::{Color, Layer, Palette, Pen, Scene};

const POINTS_IN_A_MILLIMETRE: f64 = 72.0 / 25.4;
/// In millimetres: the longest side that PDF readers must accept.
const LONGEST_PAGE: f64 = 5080.0;
const MOST_PAGES: f64 = 400.0;
/// In millimetres: the border of a tile, into which the outline goes on so far, and the bar that checks a print.
const MARGIN: f64 = 15.0;
const OVERLAP: f64 = 5.0;
const CHECK: f64 = 50.0;
const BLACK: Color = Color([0, 0, 0, 255]);

fn path(Contour { start, edges, is_closed }: &Contour) -> PdfPath {
    let (mut path, mut from) = (PdfPath::from(*start), *start);
    for edge in edges {
        match edge.arc {
            Some((center, sweep)) => path.arc(center, from - center, sweep),
            None => path.line(edge.to),
        }
        from = edge.to;
    }
    if *is_closed { path.closed() } else { path }
}

fn draw(page: &mut PdfPage, sheet: &Sheet) {
    sheet.contours.iter().for_each(|contour| page.path(path(contour), None, Some(Pen::solid(BLACK, LINE_WIDTH))));
    page.placed(Vec3::ZERO, PIXEL, |page| page.marks(&sheet.dimensions));
}

/// The line at which a tile meets its neighbours, its place among them, and a bar to check the printer by.
fn tile_marks(size: [f64; 2], caption: &str) -> Scene {
    let mut scene = Scene::new(size.map(|length| length / PIXEL), &Palette::LIGHT, 1.0);
    let (half, faint) = (Vec3::new(size[0], size[1], 0.0) / 2.0, scene.palette.faint);
    scene.ring(
        Layer::Lines,
        &Scene::rectangle(half / PIXEL, (half - Vec3::new(MARGIN, MARGIN, 0.0)) / PIXEL),
        Pen::dashed(faint, 0.6),
    );
    let at = |x: f64, y: f64| Vec3::new(MARGIN + x, MARGIN - OVERLAP - 2.5 + y, 0.0) / PIXEL;
    scene.path(Layer::Lines, &[at(0.0, -1.0), at(0.0, 1.0), at(CHECK, 1.0), at(CHECK, -1.0)], Pen::solid(BLACK, 0.8));
    scene.caption(at(CHECK + 3.0, 0.0), caption, 10.0);
    scene
}

pub fn pdf(sheet: &Sheet, paper: Option<Paper>, notices: &mut Vec<String>) -> Result<Vec<u8>, Error> {
    let described =
        || format!("the outline needs {} by {} mm", short(sheet.size[0].ceil()), short(sheet.size[1].ceil()));
    let mut pdf = Pdf::new(&sheet.dimensions, notices);
    let Some([short_side, long_side]) = paper.map(Paper::millimetres) else {
        if sheet.size[0].max(sheet.size[1]) > LONGEST_PAGE {
            return Err(Error::new(format!(
                "{}, and a page can be {LONGEST_PAGE} mm long; tile it over paper",
                described()
            )));
        }
        pdf.page(sheet.size, POINTS_IN_A_MILLIMETRE, |page| draw(page, sheet));
        return pdf.finish();
    };
    let grid = |size: [f64; 2]| [0, 1].map(|axis| (sheet.size[axis] / (size[axis] - 2.0 * MARGIN)).ceil());
    let pages = |size| grid(size).iter().product::<f64>();
    let size = if pages([long_side, short_side]) < pages([short_side, long_side]) {
        [long_side, short_side]
    } else {
        [short_side, long_side]
    };
    if pages(size) > MOST_PAGES {
        return Err(Error::new(format!(
            "{}, which is more than the limit of {MOST_PAGES} pages; is its unit right?",
            described()
        )));
    }
    let [columns, rows] = grid(size).map(|count| count as u32);
    let (whole, border) = (Vec3::new(size[0], size[1], 0.0), Vec3::new(1.0, 1.0, 0.0));
    for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column))) {
        let place = format!("Row {} of {rows}, column {} of {columns}.", row + 1, column + 1);
        let marks = tile_marks(size, &format!("{CHECK} mm when printed at 100%. {place}"));
        let corner =
            Vec3::new(f64::from(column) * (size[0] - 2.0 * MARGIN), f64::from(row) * (size[1] - 2.0 * MARGIN), 0.0);
        pdf.page(size, POINTS_IN_A_MILLIMETRE, |page| {
            page.placed(Vec3::ZERO, PIXEL, |page| page.marks(marks.marks()));
            let shown = Scene::rectangle(whole / 2.0, whole / 2.0 - border * (MARGIN - OVERLAP));
            page.clipped(&shown, |page| page.placed(border * MARGIN - corner, 1.0, |page| draw(page, sheet)));
        });
    }
    if rows * columns > 1 {
        notices.push(format!(
            "It takes {}, {columns} across. Lay them together at the dashed lines.",
            count((rows * columns) as usize, "page")
        ));
    }
    pdf.finish()
}
