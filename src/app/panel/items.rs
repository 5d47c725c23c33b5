//! Every object and constraint as a list that can be filtered.

use super::Workbench;
use crate::app::widgets::row;
use crate::formats::printable;
use crate::model::sketch::Item;
use eframe::egui::{self, RichText, Ui};

#[derive(Default)]
pub struct Items {
    filter: String,
    matches: Option<Vec<Item>>,
    /// The selection's last item when the list last scrolled to it.
    followed: Option<Item>,
}

fn text(bench: &Workbench, item: Item) -> (String, bool) {
    let sketch = &bench.analysis.sketch;
    let rigidity = &bench.analysis.rigidity;
    let (note, is_trouble) = match item {
        Item::Curve(_) | Item::Load(_) => ("", false),
        Item::Object(id) | Item::Centre(id) => (
            bench
                .analysis
                .bodies()
                .determined()
                .map_or("", |fixed| if fixed.binary_search(&id).is_ok() { ", cannot move" } else { ", can move" }),
            false,
        ),
        Item::Constraint(id)
            if bench.analysis.solved.conflicts.iter().any(|conflict| conflict.members.contains(&id)) =>
        {
            (", in conflict", true)
        }
        Item::Constraint(id) if rigidity.is_partly_redundant(id) => (", partly redundant", true),
        Item::Constraint(id) if rigidity.redundant_equations(id) > 0 => (", redundant", true),
        Item::Constraint(id) => (if sketch.constraint(id).is_reference() { ", reference" } else { "" }, false),
    };
    (printable(&bench.editor.captions().item(item)) + note, is_trouble)
}

impl Items {
    pub fn forget(&mut self) {
        self.matches = None;
    }

    pub fn show(&mut self, ui: &mut Ui, bench: &mut Workbench) {
        let field = egui::TextEdit::singleline(&mut self.filter)
            .hint_text("Filter: a name, a kind, \"redundant\"")
            .desired_width(f32::INFINITY);
        if ui.add(field).accessible_name("Filter").changed() {
            self.forget();
        }
        let sketch = &bench.analysis.sketch;
        let filter = self.filter.to_lowercase();
        let matches = self.matches.get_or_insert_with(|| {
            let all = sketch
                .object_ids()
                .map(Item::Object)
                .chain(sketch.constraints.with_ids().map(|(id, _)| Item::Constraint(id)))
                .chain(sketch.curves.ids().iter().copied().map(Item::Curve))
                .chain(sketch.loads.keys().copied().map(Item::Load));
            all.filter(|&item| filter.split_whitespace().all(|word| text(bench, item).0.to_lowercase().contains(word)))
                .collect()
        });
        let height = 22.0;
        let mut scroll = egui::ScrollArea::vertical().auto_shrink(false);
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.spacing_mut().interact_size.y = height;
        let last = bench.editor.selection.items().last().copied();
        if let Some(index) = last.filter(|_| self.followed != last).and_then(|last| matches.binary_search(&last).ok()) {
            scroll = scroll.vertical_scroll_offset((index as f32 * height - ui.available_height() / 2.0).max(0.0));
        }
        scroll.show_rows(ui, height, matches.len(), |ui, rows| {
            for &item in &matches[rows] {
                let (text, is_trouble) = text(bench, item);
                let text =
                    if is_trouble { RichText::new(text).color(ui.visuals().error_fg_color) } else { text.into() };
                let response = row(
                    ui,
                    bench.editor.selection.contains(item),
                    if bench.hovered == Some(item) { text.underline() } else { text },
                );
                if response.hovered() {
                    bench.overlay.lit.insert(item);
                }
                match response.clicked().then(|| ui.input(|input| input.modifiers.shift || input.modifiers.command)) {
                    Some(true) => bench.editor.selection.toggle(item),
                    Some(false) => bench.editor.selection.replace([item]),
                    None => {}
                }
            }
        });
        self.followed = bench.editor.selection.items().last().copied();
    }
}
