//! The choices that a graph's file leaves open, with what would be read by them.

use super::widgets::awaited;
use crate::editor::Derived;
use crate::formats::{self, Error, Format, OpenOptions, Preview, ReadAs, printable};
use crate::model::geometry::Dimension;
use crate::numeric::Watch;
use eframe::egui::{self, Ui};
use std::path::PathBuf;

/// Each with its label, and the flag by which a notice may ask for it.
const READINGS: [(ReadAs, &str, &str); 7] = [
    (ReadAs::Edges, "A bar in every row", "--read-as edges"),
    (ReadAs::Headed, "Bars below a header", "--read-as headed"),
    (ReadAs::Counted, "Bars below their counts", "--read-as counted"),
    (ReadAs::Matrix, "An adjacency matrix", "--read-as matrix"),
    (ReadAs::Distances, "A matrix of lengths", "--read-as distances"),
    (ReadAs::Neighbours, "Lists of neighbours", "--read-as neighbours"),
    (ReadAs::Graph6, "graph6", "--read-as graph6"),
];
const AUTOMATIC: &str = "Detect the layout";

#[derive(Clone, Default, PartialEq)]
struct Choices {
    graph: usize,
    read_as: Option<ReadAs>,
    /// With commas between them.
    columns: String,
}

pub struct GraphForm {
    pub path: PathBuf,
    dimension: Dimension,
    choices: Choices,
    preview: Derived<Choices, Result<Preview, Error>>,
    shown: Vec<String>,
    holds_many: bool,
}

/// A notice names flags, and the form has fields instead.
fn in_the_forms_words(notice: &str) -> String {
    let worded =
        READINGS.iter().fold(printable(notice), |text, (_, label, flag)| text.replace(flag, &format!("“{label}”")));
    worded.replace("--columns", "Columns")
}

impl GraphForm {
    pub fn new(path: PathBuf) -> Self {
        let holds_many = matches!(Format::of(&path), Some(Format::Graph6 | Format::Sparse6));
        Self {
            path,
            dimension: Dimension::Two,
            choices: Choices::default(),
            preview: Derived::default(),
            shown: Vec::new(),
            holds_many,
        }
    }

    pub fn options(&self) -> OpenOptions {
        let Choices { graph, read_as, ref columns } = self.choices;
        let columns = columns.split(',').map(str::trim).filter(|column| !column.is_empty()).map(String::from).collect();
        OpenOptions {
            dimension: self.dimension,
            is_dimension_stated: true,
            graph,
            read_as,
            columns,
            ..OpenOptions::default()
        }
    }

    pub fn has_shown(&self, notice: &str) -> bool {
        self.shown.iter().any(|shown| shown == notice)
    }

    fn list_fields(&mut self, ui: &mut Ui) {
        let Choices { read_as, columns, .. } = &mut self.choices;
        let chosen = READINGS.iter().find(|reading| Some(reading.0) == *read_as).map_or(AUTOMATIC, |reading| reading.1);
        let label = ui.label("Read as");
        let menu = egui::ComboBox::from_id_salt("read as").selected_text(chosen).width(220.0).height(300.0).show_ui(
            ui,
            |ui| {
                ui.selectable_value(read_as, None, AUTOMATIC);
                for (reading, label, _) in READINGS {
                    ui.selectable_value(read_as, Some(reading), label);
                }
            },
        );
        menu.response.labelled_by(label.id);
        ui.end_row();
        let label = ui.label("Columns");
        ui.add(egui::TextEdit::singleline(columns).hint_text("such as Start, End, Length").desired_width(212.0))
            .labelled_by(label.id);
        ui.end_row();
    }

    /// Says whether the file can be opened so.
    pub fn show(&mut self, ui: &mut Ui) -> bool {
        let format = Format::of(&self.path).unwrap_or(Format::EdgeList);
        let (path, options) = (self.path.clone(), self.options());
        let work = move |_: &Watch| formats::preview(format, &formats::read_bytes(&path)?, &options);
        let preview = self.preview.get(self.choices.clone(), || work).cloned();
        let is_in_space = matches!(preview, Ok(Ok(Preview { is_in_space: true, .. })));
        self.holds_many |= matches!(preview, Ok(Ok(Preview { is_encoded: true, .. })));
        if is_in_space {
            self.dimension = Dimension::Three;
        }

        ui.heading(format!("Open {}", printable(&self.path.file_name().unwrap_or_default().to_string_lossy())));
        egui::Grid::new("graph form").spacing([12.0, 6.0]).show(ui, |ui| {
            ui.label("Draw it");
            ui.horizontal(|ui| {
                ui.add_enabled_ui(!is_in_space, |ui| {
                    ui.radio_value(&mut self.dimension, Dimension::Two, "In the plane")
                });
                ui.radio_value(&mut self.dimension, Dimension::Three, "In space");
            });
            ui.end_row();
            if self.holds_many {
                let mut number = self.choices.graph + 1;
                let label = ui.label("Graph number");
                ui.add(egui::DragValue::new(&mut number).range(1..=100_000_000)).labelled_by(label.id);
                ui.end_row();
                self.choices.graph = number - 1;
            } else if format == Format::EdgeList {
                self.list_fields(ui);
            }
        });
        ui.separator();
        match awaited(ui, preview, "Reading…") {
            Some(Ok(Preview { notices, .. })) => {
                for (index, notice) in notices.iter().enumerate() {
                    let text = egui::RichText::new(in_the_forms_words(notice));
                    ui.label(if index == 0 { text.strong() } else { text });
                }
                self.shown = notices;
                true
            }
            Some(Err(error)) => {
                let line = error.place().map(|(line, _)| format!("Line {line}: ")).unwrap_or_default();
                ui.colored_label(ui.visuals().error_fg_color, line + &in_the_forms_words(error.cause()));
                false
            }
            None => false,
        }
    }
}
