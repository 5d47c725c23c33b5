//! The menus, with the toolbar under them, and the status line.

use super::commands::{Command, Entry, Menu, in_menu};
use super::course::{BUILT_IN, Chapter, Course, Page};
use super::intent::Intent;
use super::paint::color;
use super::widgets::labelled_width;
use super::{App, theme};
use crate::formats::printable;
use eframe::egui::{self, Ui};
use std::sync::Arc;

/// Buttons beside the menus. A narrow window leaves them out.
const QUICK_COMMANDS: [Command; 4] = [Command::Search, Command::Fit, Command::Redo, Command::Undo];
/// In pixels: the width of those buttons and of the choice of tools.
const QUICK_COMMANDS_WIDTH: f32 = 570.0;

impl Entry {
    pub fn shortcut(&self, context: &egui::Context) -> String {
        self.keys.first().map(|keys| context.format_shortcut(keys).replace("OpenBracket", "[")).unwrap_or_default()
    }
}

impl App {
    pub(super) fn bars(&mut self, ui: &mut Ui) {
        egui::Panel::top("bars").show(ui, |ui| {
            egui::MenuBar::new().ui(ui, |ui| {
                for menu in [
                    Menu::File,
                    Menu::Edit,
                    Menu::Draw,
                    Menu::Modify,
                    Menu::Constrain,
                    Menu::Rigidity,
                    Menu::View,
                    Menu::Examples,
                    Menu::Help,
                ] {
                    ui.menu_button(format!("{menu:?}"), |ui| self.menu(ui, menu));
                }
                if self.start_page.is_none() {
                    ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| self.beside_menus(ui));
                }
            });
            if self.start_page.is_none() {
                ui.scope(|ui| self.toolbar(ui));
                ui.add_space(2.0);
            }
        });
        if self.start_page.is_none() {
            egui::Panel::bottom("status").show(ui, |ui| ui.horizontal(|ui| self.status(ui)));
        }
    }

    fn beside_menus(&mut self, ui: &mut Ui) {
        ui.spacing_mut().item_spacing.x = 3.0;
        let has_room = ui.available_width() >= QUICK_COMMANDS_WIDTH;
        for entry in QUICK_COMMANDS.into_iter().filter_map(Command::entry).filter(|_| has_room) {
            self.tool_button(ui, entry, labelled_width(ui, entry.short));
        }
        ui.add_space(14.0);
        self.choose_toolset(ui);
    }

    pub(super) fn menu_item(&mut self, ui: &mut Ui, entry: &Entry) {
        let refusal = self.refusal(entry.command);
        let response =
            ui.add_enabled(refusal.is_none(), egui::Button::new(entry.label).shortcut_text(entry.shortcut(ui.ctx())));
        if response.on_hover_text(entry.hint).on_disabled_hover_text(refusal.unwrap_or_default()).clicked() {
            self.execute(entry.command, &ui.ctx().clone());
            // Only a click closes it by itself, and a key or a screen reader does not.
            ui.close();
        }
    }

    pub(super) fn menu(&mut self, ui: &mut Ui, menu: Menu) {
        let dimension = self.editor.sketch().dimension;
        let is_offered = |entry: &&Entry| entry.command.wrong_dimension(dimension).is_none();
        if menu == Menu::Constrain {
            // In one column they would not fit in a small window.
            let entries: Vec<&Entry> = in_menu(menu).filter(is_offered).collect();
            ui.set_width(400.0);
            ui.spacing_mut().item_spacing.x = 28.0;
            return ui.columns(2, |columns| {
                for (column, half) in columns.iter_mut().zip(entries.chunks(entries.len().div_ceil(2))) {
                    for entry in half {
                        self.menu_item(column, entry);
                    }
                }
            });
        }
        for entry in in_menu(menu).filter(is_offered) {
            self.menu_item(ui, entry);
            if entry.command == Command::Open {
                ui.add_enabled_ui(!self.settings.recent.is_empty(), |ui| {
                    ui.menu_button("Open recent", |ui| self.recent_files(ui))
                });
            } else if entry.command == Command::SaveAs {
                ui.menu_button("Export", |ui| self.menu(ui, Menu::Export));
            }
        }
        if menu == Menu::Examples {
            ui.separator();
            for course in self.own_course.clone().iter().chain([&*BUILT_IN]) {
                for chapter in &course.chapters {
                    ui.menu_button(printable(&chapter.title), |ui| self.lessons_of(ui, course, chapter));
                }
            }
        }
    }

    fn lessons_of(&mut self, ui: &mut Ui, course: &Arc<Course>, chapter: &Chapter) {
        egui::ScrollArea::vertical().show(ui, |ui| {
            for index in chapter.lessons.clone() {
                if ui.button(printable(&course.lessons[index].name())).clicked() {
                    self.request(Intent::Lesson(Page { course: course.clone(), index }));
                }
            }
        });
    }

    fn recent_files(&mut self, ui: &mut Ui) {
        for path in self.settings.recent.clone() {
            let name = printable(&path.file_name().unwrap_or_default().to_string_lossy());
            if ui.button(name).on_hover_text(printable(&path.to_string_lossy())).clicked() {
                self.request(Intent::Open(path));
            }
        }
    }

    fn status(&mut self, ui: &mut Ui) {
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            if self.editor.live.is_busy() {
                ui.spinner();
                ui.weak("Analysing…");
            } else if let Some(hovered) = &self.canvas.hovered_text {
                ui.weak(hovered.chars().take(48).collect::<String>());
            }
            ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                let text = match self.underlay.prompt().or(self.editor.message.as_deref()) {
                    Some(message) => egui::RichText::new(printable(message)).color(color(theme::palette(ui).accent)),
                    None => self.inline.as_ref().map_or_else(
                        || self.editor.hand().prompt(self.editor.sketch(), &self.editor.selection).into(),
                        |inline| inline.prompt().into(),
                    ),
                };
                ui.add(egui::Label::new(text).truncate());
            });
        });
    }
}
