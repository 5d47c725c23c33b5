//! A small matrix whose columns are the objects' coordinates, as cells that are darker for larger values.

use crate::api::steps::matrices;
use crate::app::paint::color;
use crate::app::theme::palette;
use crate::app::widgets::scale;
use crate::formats::printable;
use crate::model::sketch::{ObjectId, Sketch, short, to_figures};
use crate::scene::Color;
use eframe::egui::{self, Align2, FontId, Rect, Ui, vec2};

/// In pixels: the band of names above the cells, and the narrowest cell that a number fits in.
const HEADER: f32 = 16.0;
const ROOM_FOR_A_NUMBER: f32 = 24.0;
const ROOM_FOR_A_LABEL: f32 = 30.0;

pub struct Row<'a> {
    pub label: String,
    pub values: &'a [f64],
    pub tint: Color,
    pub pivot: Option<usize>,
    /// It is set off from the row above.
    pub starts_group: bool,
    pub is_outlined: bool,
}

pub struct Matrix<'a> {
    pub sketch: &'a Sketch,
    /// The object of each column.
    pub columns: &'a [ObjectId],
    /// Their columns are framed.
    pub framed: &'a [ObjectId],
}

impl<'a> Row<'a> {
    pub fn new(values: &'a [f64], tint: Color) -> Self {
        Self { label: String::new(), values, tint, pivot: None, starts_group: false, is_outlined: false }
    }
}

/// A value that is not zero never reads as zero, with or without a sign.
fn cell_text(value: f64) -> String {
    match value.abs() {
        0.0 => String::new(),
        ..0.005 => "tiny".into(),
        ..0.095 => format!("{value:.2}").replacen("0.", ".", 1).replace('-', "−"),
        ..9.95 => format!("{value:.1}").replace('-', "−"),
        ..999.5 => format!("{value:.0}").replace('-', "−"),
        _ => "big".into(),
    }
}

impl Matrix<'_> {
    pub fn column_name(&self, column: usize) -> String {
        printable(&matrices::column_name(self.sketch, self.columns, column))
    }

    pub fn show(&self, ui: &mut Ui, rows: &[Row]) {
        let palette = palette(ui);
        let scale = scale(ui);
        let margin = if rows.iter().any(|row| !row.label.is_empty()) { ROOM_FOR_A_LABEL * scale } else { 0.0 };
        let width = ((ui.available_width() - margin) / self.columns.len() as f32).min(40.0 * scale);
        let least_height = if margin > 0.0 { 13.0 } else { 7.0 };
        let cell = vec2(width, width.clamp(least_height * scale, 17.0 * scale));
        let gaps = rows.iter().filter(|row| row.starts_group).count() as f32;
        let size = vec2(ui.available_width(), HEADER * scale + cell.y * (rows.len() as f32 + gaps / 2.0) + 2.0);
        let (rect, response) = ui.allocate_exact_size(size, egui::Sense::hover());
        let painter = ui.painter();
        let write = |at, align, text: String, size: f32, tint| {
            painter.text(at, align, text, FontId::proportional(size * scale), color(tint));
        };
        let mut corner = rect.min + vec2(margin, HEADER * scale);
        let mut pointed = None;
        for row in rows {
            corner.y += if row.starts_group { cell.y / 2.0 } else { 0.0 };
            let label: String = row.label.chars().rev().take(5).collect::<Vec<_>>().into_iter().rev().collect();
            write(corner + vec2(-3.0, cell.y / 2.0), Align2::RIGHT_CENTER, label, 11.0, row.tint);
            for (column, &value) in row.values.iter().enumerate() {
                let cell = Rect::from_min_size(corner + vec2(width * column as f32, 0.0), cell).shrink(0.5);
                let depth = if value == 0.0 { 0.07 } else { 0.25 + 0.3 * value.abs().min(1.0) };
                let fill = if row.pivot == Some(column) { palette.well.faded(0.6) } else { row.tint.faded(depth) };
                painter.rect_filled(cell, 1.0, color(fill));
                if width >= ROOM_FOR_A_NUMBER * scale {
                    write(cell.center(), Align2::CENTER_CENTER, cell_text(value), 10.5, palette.ink);
                }
                if response.hover_pos().is_some_and(|position| cell.contains(position)) {
                    pointed = Some(format!("{}: {}", self.column_name(column), short(to_figures(value, 4))));
                }
            }
            if row.is_outlined {
                let whole = Rect::from_min_size(corner, vec2(width * self.columns.len() as f32, cell.y));
                painter.rect_stroke(whole, 1.0, (1.5, color(row.tint)), egui::StrokeKind::Inside);
            }
            corner.y += cell.y;
        }
        let mut left = rect.left() + margin;
        for own in self.columns.chunk_by(PartialEq::eq) {
            let span = Rect::from_x_y_ranges(left..=left + width * own.len() as f32, rect.y_range());
            let is_framed = self.framed.contains(&own[0]);
            let letters = (span.width() / (6.5 * scale)).max(1.0) as usize;
            let name = printable(self.sketch.name(own[0])).chars().take(letters).collect();
            write(
                span.center_top(),
                Align2::CENTER_TOP,
                name,
                11.0,
                if is_framed { palette.well } else { palette.faint },
            );
            if is_framed {
                painter.rect_stroke(span, 2.0, (1.5, color(palette.well)), egui::StrokeKind::Inside);
            }
            left = span.right();
        }
        if let Some(text) = pointed {
            response.on_hover_text_at_pointer(text);
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_cell_reads_as_a_signed_zero() {
        let texts = [-0.0, -1e-9, -0.049, -0.096, 0.96, -9.96, -123.4].map(super::cell_text);
        assert_eq!(texts, ["", "tiny", "−.05", "−0.1", "1.0", "−10", "−123"]);
    }
}
