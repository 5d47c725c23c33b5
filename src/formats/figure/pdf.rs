//! PDF, with text kept as text in embedded fonts.

use super::fonts::{self, Fonts};
use crate::formats::{Error, printable};
use crate::numeric::Vec3;
use crate::scene::{Color, Mark, Pen, Scene};
use krilla::geom::{PathBuilder, Point, Transform};
use krilla::num::NormalizedF32;
use krilla::page::PageSettings;
use krilla::paint::{Fill, FillRule, LineJoin, Paint, Stroke, StrokeDash};
use krilla::surface::Surface;
use krilla::text::{Font, GlyphId, KrillaGlyph};
use std::f64::consts::TAU;

const POINTS_IN_A_PIXEL: f64 = 0.75;
/// In radians. A cubic that spans no more strays from its arc by a hundred-millionth of the radius.
const WIDEST_CUBIC: f64 = 0.28;

pub struct Pdf {
    document: krilla::Document,
    fonts: Fonts,
    /// In the order of `fonts`.
    embedded: Vec<Option<Font>>,
}

/// With y running down.
pub struct PdfPage<'a> {
    surface: Surface<'a>,
    fonts: &'a Fonts,
    embedded: &'a [Option<Font>],
}

pub struct PdfPath(PathBuilder);

impl PdfPath {
    pub fn from(start: Vec3) -> Self {
        let mut path = PathBuilder::new();
        path.move_to(start.x as f32, start.y as f32);
        Self(path)
    }

    /// One piece for each list of places.
    fn through<'a>(pieces: impl IntoIterator<Item = &'a [Vec3]>) -> Self {
        let mut path = Self(PathBuilder::new());
        for (start, rest) in pieces.into_iter().filter_map(<[Vec3]>::split_first) {
            path.0.move_to(start.x as f32, start.y as f32);
            rest.iter().for_each(|&place| path.line(place));
        }
        path
    }

    pub fn line(&mut self, to: Vec3) {
        self.0.line_to(to.x as f32, to.y as f32);
    }

    /// From the end of this `spoke`.
    pub fn arc(&mut self, center: Vec3, spoke: Vec3, sweep: f64) {
        let count = (sweep.abs() / WIDEST_CUBIC).ceil();
        let handle = 4.0 / 3.0 * (sweep / count / 4.0).tan();
        for piece in 0..count as u32 {
            let [from, to] = [piece, piece + 1].map(|end| spoke.rotated(Vec3::Z, sweep * f64::from(end) / count));
            let [a, b, c] = [from + from.left() * handle, to - to.left() * handle, to].map(|offset| center + offset);
            self.0.cubic_to(a.x as f32, a.y as f32, b.x as f32, b.y as f32, c.x as f32, c.y as f32);
        }
    }

    pub fn closed(mut self) -> Self {
        self.0.close();
        self
    }
}

fn paint(Color([red, green, blue, alpha]): Color) -> (Paint, NormalizedF32) {
    (
        krilla::color::rgb::Color::new(red, green, blue).into(),
        NormalizedF32::new(f32::from(alpha) / 255.0).unwrap_or(NormalizedF32::ONE),
    )
}

impl PdfPage<'_> {
    fn use_paint(&mut self, fill: Option<Color>, pen: Option<Pen>) {
        self.surface.set_fill(fill.map(paint).map(|(paint, opacity)| Fill { paint, opacity, rule: FillRule::EvenOdd }));
        self.surface.set_stroke(pen.map(|pen| {
            let ((paint, opacity), dash) =
                (paint(pen.color), pen.dashed.then(|| StrokeDash { array: vec![6.0, 5.0], offset: 0.0 }));
            Stroke { paint, opacity, dash, width: pen.width as f32, line_join: LineJoin::Round, ..Stroke::default() }
        }));
    }

    pub fn path(&mut self, path: PdfPath, fill: Option<Color>, pen: Option<Pen>) {
        self.use_paint(fill, pen);
        path.0.finish().iter().for_each(|path| self.surface.draw_path(path));
    }

    /// What is drawn is scaled, and has its origin there.
    pub fn placed(&mut self, origin: Vec3, scale: f64, draw: impl FnOnce(&mut Self)) {
        self.surface.push_transform(&Transform::from_row(
            scale as f32,
            0.0,
            0.0,
            scale as f32,
            origin.x as f32,
            origin.y as f32,
        ));
        draw(self);
        self.surface.pop();
    }

    pub fn clipped(&mut self, corners: &[Vec3], draw: impl FnOnce(&mut Self)) {
        let Some(path) = PdfPath::through([corners]).closed().0.finish() else { return };
        self.surface.push_clip_path(&path, &FillRule::NonZero);
        draw(self);
        self.surface.pop();
    }

    fn text(&mut self, at: Vec3, text: &str, size: f64, centered: bool) {
        let runs = self.fonts.runs(&printable(text), false);
        let mut offset = if centered { -runs.iter().map(|run| run.width).sum::<f64>() / 2.0 } else { 0.0 };
        for run in runs {
            let glyph = |(start, letter): (usize, char)| {
                let glyph = self.fonts.glyph(letter);
                KrillaGlyph::new(
                    GlyphId::new(glyph.id),
                    glyph.advance as f32,
                    0.0,
                    0.0,
                    0.0,
                    start..start + letter.len_utf8(),
                    None,
                )
            };
            let glyphs = Vec::from_iter(run.text.char_indices().map(glyph));
            let start = Point::from_xy((at.x + offset * size) as f32, (at.y + 0.35 * size) as f32);
            if let Some(font) = self.embedded[run.font].clone() {
                self.surface.draw_glyphs(start, &glyphs, font, &run.text, size as f32, false);
            }
            offset += run.width;
        }
    }

    pub fn marks<'m>(&mut self, marks: impl IntoIterator<Item = &'m Mark>) {
        for mark in marks {
            match *mark {
                Mark::Stroke { ref path, pen } => self.path(PdfPath::through([&path[..]]), None, Some(pen)),
                Mark::Fill { ref corners, color } => self.path(PdfPath::through([&corners[..]]), Some(color), None),
                Mark::Area { ref rings, color, .. } => {
                    self.path(PdfPath::through(rings.iter().map(Vec::as_slice)), Some(color), None)
                }
                Mark::Disc { center, radius, fill, edge } => {
                    let mut path = PdfPath::from(center + Vec3::X * radius);
                    path.arc(center, Vec3::X * radius, TAU);
                    self.path(path.closed(), Some(fill), edge);
                }
                Mark::Text { at, ref text, size, color, centered } => {
                    self.use_paint(Some(color), None);
                    self.text(at, text, size, centered);
                }
            }
        }
    }
}

impl Pdf {
    /// With fonts for ASCII, and for the letters of these marks.
    pub fn new<'m>(marks: impl IntoIterator<Item = &'m Mark>, notices: &mut Vec<String>) -> Self {
        let text: String = marks.into_iter().filter_map(Mark::text).map(printable).collect();
        let fonts = Fonts::for_letters(text.chars().chain(' '..='~').collect(), fonts::of_the_system);
        notices.extend(fonts.notice());
        let embed = |data: &[u8], index| Font::new(data.to_vec().into(), index);
        let embedded =
            fonts.database.faces().map(|face| fonts.database.with_face_data(face.id, embed).flatten()).collect();
        Self { document: krilla::Document::new(), fonts, embedded }
    }

    /// Its size, and all that is drawn on it, is in units of so many points.
    pub fn page(&mut self, size: [f64; 2], points: f64, draw: impl FnOnce(&mut PdfPage)) {
        let settings = PageSettings::from_wh((size[0] * points) as f32, (size[1] * points) as f32).unwrap_or_default();
        let mut page = self.document.start_page_with(settings);
        PdfPage { surface: page.surface(), fonts: &self.fonts, embedded: &self.embedded }.placed(
            Vec3::ZERO,
            points,
            draw,
        );
    }

    pub fn finish(self) -> Result<Vec<u8>, Error> {
        self.document.finish().map_err(|cause| Error::new(format!("the PDF could not be made: {cause:?}")))
    }
}

pub fn pdf(scene: &Scene, notices: &mut Vec<String>) -> Result<Vec<u8>, Error> {
    let mut pdf = Pdf::new(scene.marks(), notices);
    pdf.page(scene.size, POINTS_IN_A_PIXEL, |page| page.marks(scene.marks()));
    pdf.finish()
}
