//! Shows the open dialog, and acts on its answer.

use super::App;
use super::dialog::Dialog;
use super::gallery::Gallery;
use super::intent::{Intent, Purpose, Target};
use super::search::shortcut_sheet;
use super::widgets::{Caret, focused_field};
use crate::editor::sorry;
use crate::engine::analysis::words::count;
use crate::formats::printable;
use eframe::egui::{self, Key, Ui};

/// A row of buttons, and which was clicked.
fn buttons(ui: &mut Ui, labels: &[&str]) -> Option<usize> {
    ui.add_space(8.0);
    let clicks: Vec<bool> = ui.horizontal(|ui| labels.iter().map(|label| ui.button(*label).clicked()).collect()).inner;
    clicks.iter().position(|&is_clicked| is_clicked)
}

/// The same for a form, for which Enter opens.
fn open_or_cancel(ui: &mut Ui, can_open: bool) -> Option<usize> {
    ui.add_space(8.0);
    let clicks = ui.horizontal(|ui| {
        [ui.add_enabled(can_open, egui::Button::new("Open")).clicked(), ui.button("Cancel").clicked()]
    });
    let enter = can_open && ui.input(|input| input.key_pressed(Key::Enter));
    clicks.inner.iter().position(|&is_clicked| is_clicked).or(enter.then_some(0))
}

fn question(ui: &mut Ui, title: &str, text: &str, labels: &[&str]) -> Option<usize> {
    ui.heading(title);
    ui.label(text);
    buttons(ui, labels)
}

impl App {
    pub(super) fn show_dialog(&mut self, context: &egui::Context) {
        let modal = |name: &str| {
            egui::Modal::new(egui::Id::unique(name))
                .frame(egui::Frame::popup(&context.global_style()).inner_margin(16.0))
        };
        if let Some(mut dialog) = self.dialog.take() {
            let shown = modal(&format!("{:?}", std::mem::discriminant(&dialog))).show(context, |ui| {
                ui.set_width(440.0);
                self.dialog_contents(ui, &mut dialog)
            });
            if !shown.inner && !shown.should_close() {
                self.dialog.get_or_insert(dialog);
            } else {
                context.request_repaint();
            }
        } else if !self.orphans.is_empty() {
            modal("recovery").show(context, |ui| self.offer_recovery(ui));
        }
    }

    fn offer_recovery(&mut self, ui: &mut Ui) {
        ui.set_width(440.0);
        let Some(orphan) = self.orphans.pop() else { return };
        let answer = match &orphan.document {
            Ok(document) => {
                let text = format!(
                    "Gusset stopped before \"{}\" was saved. It has {}.",
                    document.name(),
                    count(document.sketch().objects.len(), "object")
                );
                question(ui, "Unsaved work was found", &text, &["Recover it", "Discard it", "Ask next time"])
            }
            Err(error) => question(
                ui,
                "A recovery copy is damaged",
                &format!("{error}\n\nIt will be kept, with the extension .damaged."),
                &["OK"],
            ),
        };
        match answer {
            None => self.orphans.push(orphan),
            Some(_) if orphan.document.is_err() => orphan.set_aside(),
            Some(0) => {
                // One window holds one sketch, so any others wait for the next start.
                self.orphans.retain(|other| other.document.is_err());
                if let Ok(document) = orphan.recover() {
                    self.show_document(document, Vec::new());
                }
            }
            Some(1) => orphan.discard(),
            Some(_) => {}
        }
    }

    /// Says whether the dialog is done.
    fn dialog_contents(&mut self, ui: &mut Ui, dialog: &mut Dialog) -> bool {
        let enter = ui.input(|input| input.key_pressed(Key::Enter)).then_some(0);
        let answer = match dialog {
            Dialog::Unsaved(intent) => {
                let text = format!("\"{}\" has changes that are not saved.", self.editor.document.name());
                question(ui, "Save the changes?", &text, &["Save changes", "Discard changes", "Cancel"]).inspect(
                    |answer| match answer {
                        0 => self.save(Some(intent.clone())),
                        1 => self.carry_out(intent.clone()),
                        _ => {}
                    },
                )
            }
            Dialog::Tangled(purpose) => {
                let warning = "Some of its edges cross each other, or run backwards. A part cannot be cut from it.";
                question(ui, "Export a tangled outline?", warning, &["Export anyway", "Cancel"]).inspect(|&answer| {
                    if answer == 0 {
                        self.ask_for_path(purpose.clone())
                    }
                })
            }
            Dialog::Replace { path, purpose, why } => {
                let text = format!("{} {why}.", printable(&path.to_string_lossy()));
                question(ui, "Replace the file?", &text, &["Replace", "Choose another name", "Cancel"]).inspect(
                    |answer| match answer {
                        0 => self.write(path, purpose.clone()),
                        1 => self.ask_for_path(purpose.clone()),
                        _ => {}
                    },
                )
            }
            Dialog::Path { purpose, text, is_new } => {
                let verb = if matches!(purpose, Purpose::Open(_)) { "Open" } else { "Write" };
                let noun = match purpose {
                    Purpose::Open(Target::Lessons) => "folder of lessons",
                    Purpose::Open(Target::Answers) => "folder of answers",
                    Purpose::Open(Target::Picture) => "picture",
                    _ => "file",
                };
                ui.heading(format!("{verb} a {noun}"));
                ui.weak("This system has no file dialog, so type the path.");
                focused_field(
                    ui,
                    text,
                    "Path",
                    f32::INFINITY,
                    if std::mem::take(is_new) { Caret::OverAll } else { Caret::Kept },
                );
                buttons(ui, &[verb, "Cancel"]).or(enter).inspect(|&answer| {
                    let home = text.trim().strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest)));
                    if answer == 0 && !text.trim().is_empty() {
                        self.use_path(home.unwrap_or_else(|| text.trim().into()), purpose.clone(), false);
                    }
                })
            }
            Dialog::Export(form) => {
                form.show(ui);
                let (format, options) = form.choices();
                buttons(ui, &["Export…", "Cancel"]).or(enter).inspect(|&answer| match answer {
                    0 if form.is_animated() => self.ask_for_path(Purpose::Animate(format, options)),
                    0 => self.export(format, options),
                    _ => {}
                })
            }
            Dialog::Graph(form) => {
                let can_open = form.show(ui);
                open_or_cancel(ui, can_open).inspect(|&answer| {
                    if answer == 0 {
                        self.open_graph(form);
                    }
                })
            }
            Dialog::Layers(form) => {
                let can_open = form.show(ui);
                open_or_cancel(ui, can_open).inspect(|&answer| {
                    if answer == 0 {
                        self.open(&form.path, form.options.clone());
                    }
                })
            }
            Dialog::Changes(lines) => {
                super::changes::show(ui, lines);
                buttons(ui, &["Close", "Copy"][..if lines.is_empty() { 1 } else { 2 }]).or(enter).inspect(|&answer| {
                    if answer == 1 {
                        ui.ctx().copy_text(lines.join("\n") + "\n");
                        self.editor.message = Some(format!("Copied {}.", count(lines.len(), "change")));
                    }
                })
            }
            Dialog::PictureScale { ends, text, goes_to_origin, refusal } => {
                ui.heading("How far apart are those two places?");
                ui.horizontal(|ui| {
                    focused_field(ui, text, "Length", 140.0, Caret::Kept);
                    ui.label(self.editor.sketch().unit().map_or("", |unit| unit.symbol()));
                });
                ui.checkbox(goes_to_origin, "Put the first on the origin");
                refusal.iter().for_each(|why| _ = ui.colored_label(ui.visuals().error_fg_color, printable(why)));
                buttons(ui, &["Scale", "Cancel"]).or(enter).filter(|&answer| {
                    *refusal = (answer == 0).then(|| self.scale_picture(*ends, text, *goes_to_origin).err()).flatten();
                    refusal.is_none()
                })
            }
            Dialog::MovePin { dimension, pins, text } => {
                let [first, second] = pins.map(|pin| format!("Move {}", printable(self.editor.sketch().name(pin))));
                let why = format!("Both ends are pinned, so one pin must move to make this {}.", printable(text));
                question(ui, "Move a pin?", &why, &[&second, &first, "Cancel"]).or(enter).inspect(|&answer| {
                    if let Some(&pin) = pins.iter().nth_back(answer) {
                        let result = self.editor.move_pin(*dimension, pin, text);
                        self.report(result.map_err(sorry));
                    }
                })
            }
            Dialog::Message(title, lines) => question(ui, title, &lines.join("\n"), &["OK"]).or(enter),
            Dialog::Notes(notes) => {
                notes.show(ui);
                let view = self.editor.view.camera.view();
                buttons(ui, &["Keep", "Cancel"]).filter(|&answer| answer > 0 || notes.is_whole()).inspect(|&answer| {
                    if answer == 0 {
                        self.editor.touch_up(|sketch| notes.apply(sketch, view));
                    }
                })
            }
            Dialog::Sketches(chooser) => chooser
                .show(ui)
                .map(|(path, options)| self.open(&path, options))
                .map(|()| 0)
                .or_else(|| buttons(ui, &["Cancel"])),
            Dialog::Gallery(gallery) => match gallery.show(ui) {
                Some(page) => {
                    self.request(Intent::Lesson(page));
                    Some(0)
                }
                None if let Some(marking) = gallery.marking() => {
                    buttons(ui, &["Export as CSV…", "Show the lessons", "Close"]).inspect(|&answer| match answer {
                        0 => self.ask_for_path(Purpose::Marks(marking.clone())),
                        1 => {
                            self.own_course = None;
                            self.dialog = Some(Dialog::Gallery(Gallery::new(None)));
                        }
                        _ => {}
                    })
                }
                None => buttons(ui, &["Open a folder of your own…", "Close"]).inspect(|&answer| {
                    if answer == 0 {
                        self.request(Intent::Browse(Target::Lessons));
                    }
                }),
            },
            Dialog::Marking(marker) => match marker.show(ui) {
                Some(answers) => {
                    self.own_course = Some(answers.into());
                    self.dialog = Some(Dialog::Gallery(Gallery::new(self.own_course.clone())));
                    Some(0)
                }
                None => buttons(ui, &["Cancel"]),
            },
            Dialog::Search(search) => {
                search.show(ui, self).map(|command| self.execute(command, &ui.ctx().clone())).map(|()| 0)
            }
            Dialog::Shortcuts => {
                shortcut_sheet(ui);
                buttons(ui, &["Close"])
            }
        };
        answer.is_some()
    }
}
