//! The choices of an export: what goes on a figure, or how an outline is written at 1:1.

use crate::api::steps::Subject;
use crate::formats::{ExportOptions, Format, Paper};
use eframe::egui::Ui;

const PAPERS: [(Option<Paper>, &str); 5] = [
    (None, "One page"),
    (Some(Paper::A4), "A4"),
    (Some(Paper::A3), "A3"),
    (Some(Paper::Letter), "Letter"),
    (Some(Paper::Tabloid), "Tabloid"),
];

#[derive(Clone, Copy)]
pub struct ExportForm {
    format: Format,
    options: ExportOptions,
    has_loads: bool,
    /// If it is an animation: what of, and whether that is a motion.
    animated: Option<(&'static str, bool)>,
}

impl ExportForm {
    /// `shows_forces` is `None` for a sketch with no loads.
    pub fn new(is_to_scale: bool, shows_forces: Option<bool>) -> Self {
        let options =
            ExportOptions { is_to_scale, shows_forces: shows_forces == Some(true), ..ExportOptions::default() };
        Self { format: Format::Pdf, options, has_loads: shows_forces.is_some(), animated: None }
    }

    pub fn animating(self, subject: &Subject) -> Self {
        let what = match subject {
            Subject::Motion { .. } => {
                "The motion, as Space plays it. To export the steps of an algorithm, open it under Explain or Assemble first."
            }
            Subject::Pebbles { .. } => "The steps of the pebble game.",
            Subject::Rows => "The steps of the elimination, on the sketch.",
            Subject::Anchors(_) => "The steps of the search by anchors, on the sketch.",
            Subject::Spiral => "The steps of the spiral walk.",
            Subject::Unfolding => "The unfolding.",
            Subject::Assembly(_) => "The steps of the assembly.",
        };
        let is_motion = matches!(subject, Subject::Motion { .. });
        let options = ExportOptions { omits_notes: true, omits_verdict: is_motion, ..self.options };
        Self { format: Format::Gif, options, has_loads: self.has_loads && is_motion, animated: Some((what, is_motion)) }
    }

    pub fn is_animated(self) -> bool {
        self.animated.is_some()
    }

    pub fn choices(self) -> (Format, ExportOptions) {
        (
            self.format,
            ExportOptions { paper: self.options.paper.filter(|_| self.format == Format::Pdf), ..self.options },
        )
    }

    fn formats(&mut self, ui: &mut Ui, formats: &[(Format, &str)]) {
        ui.horizontal(|ui| {
            formats.iter().for_each(|&(format, label)| _ = ui.radio_value(&mut self.format, format, label))
        });
    }

    pub fn show(&mut self, ui: &mut Ui) {
        if self.options.is_to_scale {
            ui.heading("Export at 1:1");
            ui.label("The outline alone, at its real size.");
            self.formats(ui, &[(Format::Pdf, "PDF, to print"), (Format::Svg, "SVG, to cut")]);
            ui.add_enabled_ui(self.format == Format::Pdf, |ui| {
                ui.horizontal(|ui| {
                    PAPERS
                        .into_iter()
                        .for_each(|(paper, label)| _ = ui.radio_value(&mut self.options.paper, paper, label))
                });
            });
            ui.checkbox(&mut self.options.has_dimensions, "With the dimensions");
            return;
        }
        if let Some((what, is_motion)) = self.animated {
            ui.heading("Export an animation");
            ui.label(what);
            self.formats(ui, &[(Format::Gif, "GIF, for slides"), (Format::Svg, "SVG, for the web")]);
            if !is_motion {
                return self.options.omits_verdict ^=
                    ui.checkbox(&mut !self.options.omits_verdict, "With each step's caption").clicked();
            }
        } else {
            ui.heading("Export a figure");
            ui.label("The coloured sketch, as it is in view. A PDF is cropped.");
            self.formats(
                ui,
                &[(Format::Pdf, "PDF"), (Format::Svg, "SVG"), (Format::Png, "PNG"), (Format::Tikz, "TikZ")],
            );
        }
        if self.has_loads {
            ui.checkbox(&mut self.options.shows_forces, "With the forces, in place of the clusters");
        }
        let ExportOptions { omits_legend, omits_verdict, omits_notes, .. } = &mut self.options;
        for (is_omitted, label) in [
            (omits_legend, "With the legend"),
            (omits_verdict, "With the verdict"),
            (omits_notes, "With the title and notes"),
        ] {
            *is_omitted ^= ui.checkbox(&mut !*is_omitted, label).clicked();
        }
    }
}
