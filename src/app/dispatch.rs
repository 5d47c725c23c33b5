//! When each command can run, and what it does.

use super::App;
use super::commands::Command;
use super::course::Page;
use super::dialog::Dialog;
use super::export_form::ExportForm;
use super::gallery::Gallery;
use super::inline::Inline;
use super::intent::{Intent, Purpose, Target};
use super::notes::Notes;
use super::start::StartPage;
use super::stepper::{self, Step};
use crate::editor::{Editor, Refusal, Tool, figures};
use crate::engine::analysis::proposal::Proposal;
use crate::formats::{ExportOptions, Format};
use crate::model::sketch::{ConstraintId, ConstraintKind, Item, ObjectId};
use crate::scene::labels::is_plain_bar;
use eframe::egui::{self, ThemePreference};

fn is_one_label(editor: &Editor) -> bool {
    let &[Item::Constraint(id)] = editor.selection.items() else { return false };
    let constraint = editor.sketch().constraint(id);
    constraint.measure().is_some() && !is_plain_bar(editor.sketch(), constraint)
}

impl App {
    /// Why the command cannot run now, if it cannot.
    pub(super) fn refusal(&self, command: Command) -> Option<Refusal> {
        let editor = &self.editor;
        let sketch = self.editor.sketch();
        let items = editor.selection.items();
        if let Some(why) = command.wrong_dimension(sketch.dimension) {
            return Some(why.into());
        }
        if let Some(why) = self.refusal_by_exercise(command) {
            return Some(why);
        }
        let rigidity = editor.analysis().map(|analysis| &analysis.rigidity);
        let why = match command {
            Command::OtherSketch if editor.document.siblings.is_none() => "This file has no other sketches.",
            Command::Changes if !editor.document.is_imported() => {
                "This sketch was not opened from another program's file."
            }
            Command::ScalePicture | Command::RemovePicture if sketch.picture.is_none() => {
                "There is no picture under the sketch."
            }
            Command::Infer | Command::ExportToScale if sketch.objects.is_empty() => "Draw something first.",
            Command::Mark if sketch.goal.is_none() && self.marked_by().is_none() => {
                "Open the teacher's exercise first. It needs a goal."
            }
            Command::ExportAnimation if self.animation.is_some() => "The last animation is still being written.",
            Command::ExportAnimation
                if self.panel.subject().is_none() && sketch.driver.is_none() && editor.analysis()?.motions() == 0 =>
            {
                "Nothing can move. Drive a dimension, or open an algorithm under Explain."
            }
            Command::Undo if !editor.document.can_undo() => "There is nothing to undo.",
            Command::Redo if !editor.document.can_redo() => "There is nothing to redo.",
            Command::Use(Tool::Mirror) if editor.selection.geometry(sketch).is_empty() => {
                "Select what is to be mirrored first."
            }
            Command::Cut | Command::Copy | Command::Delete | Command::Flip | Command::MoveWorkPlane
                if items.is_empty() =>
            {
                "Select something first."
            }
            Command::Paste if self.clipboard.is_none() => "Copy something first.",
            Command::EditValue if !matches!(items, &[item] if Inline::for_numbers(editor, item).is_some()) => {
                "Select one dimension, bar, circle or point first."
            }
            Command::Rename if !matches!(items, [Item::Object(_) | Item::Centre(_)]) => "Select one object first.",
            Command::Reference if self.selected_dimensions().is_empty() => "Select a dimension or a bar first.",
            Command::Construction if editor.selection.geometry(sketch).is_empty() => "Select some objects first.",
            Command::Apex if items.len() > 3 => "Select only the points of its base.",
            Command::Apex => return figures::check_apex_base(sketch, &editor.selection.involved(sketch)).err(),
            Command::MakeRigid | Command::RemoveRedundancy | Command::Play if rigidity.is_none() => {
                if editor.live.is_busy() { "The analysis is still running." } else { "The analysis failed." }
            }
            Command::MakeRigid if editor.analysis()?.flexes() == 0 => "The sketch is rigid already.",
            Command::Play if self.panel.is_unfolding() => return None,
            Command::Play if editor.analysis()?.motions() == 0 && sketch.driver.is_none() => {
                "Nothing can move. Select a dimension and choose Drive."
            }
            Command::Drive if items.len() != 1 || self.selected_dimensions().is_empty() => {
                "Select one dimension or bar first."
            }
            Command::Forces | Command::Export(Format::Forces) if sketch.loads.is_empty() => {
                "Put a load on a joint first."
            }
            Command::Chart if sketch.driver.is_none() => "Drive a dimension first.",
            Command::Chart if editor.chartable().is_none() => "Select two points, or two bars or lines, first.",
            Command::Trace | Command::Roller if editor.selected_places().is_empty() => "Select some points first.",
            Command::Export(Format::Traces) if sketch.traces.is_empty() && sketch.driver.is_none() => {
                "Trace a point first."
            }
            Command::RemoveRedundancy if rigidity?.rank_info.redundancy() == 0 => "Nothing is redundant.",
            _ => return None,
        };
        Some(why.into())
    }

    fn selected_dimensions(&self) -> Vec<ConstraintId> {
        let mut ids = self.editor.selection.constraints();
        ids.retain(|&id| self.editor.sketch().constraint(id).measure().is_some());
        ids
    }

    pub(super) fn report(&mut self, result: Result<(), Refusal>) {
        if let Err(why) = result {
            self.editor.message = Some(why);
        }
    }

    /// Opens the field of a dimension that has just been made.
    pub(super) fn type_into(&mut self, dimension: Result<Option<ConstraintId>, Refusal>) {
        self.inline = dimension.as_ref().ok().and_then(|id| Inline::for_new(&self.editor, Item::Constraint((*id)?)));
        self.report(dimension.map(drop));
    }

    /// Loads the points or centres, and opens the field for their force.
    pub(super) fn type_loads(&mut self, places: &[ObjectId]) {
        let result = self.editor.add_loads(places);
        self.inline = places.first().and_then(|&first| Inline::for_new(&self.editor, Item::Load(first)));
        self.report(result);
    }

    pub(super) fn execute(&mut self, command: Command, context: &egui::Context) {
        if !self.settle_inline() {
            return;
        }
        let refusal = self.refusal(command);
        if refusal.is_none() && command.needs_the_canvas() {
            self.start_page = None;
        }
        // Any other work ends the scaling of a picture.
        self.underlay.clicks.take_if(|_| !matches!(command, Command::Escape | Command::Fit));
        let result = refusal.map_or_else(|| self.perform(command, context), Err);
        self.editor.keep_to_the_rules();
        self.report(result);
    }

    /// From a sketch that is no lesson, it opens the first.
    fn turn_page(&mut self, by: isize) {
        let first = || self.own_course.clone().map_or(Page::built_in(0), |course| Page { course, index: 0 });
        self.request(Intent::Lesson(self.lesson.as_ref().map_or_else(first, |page| page.turned(by))));
    }

    fn perform(&mut self, command: Command, context: &egui::Context) -> Result<(), Refusal> {
        let editor = &mut self.editor;
        match command {
            Command::New(dimension) => self.request(Intent::New(dimension)),
            Command::StartPage => (self.start_page, self.is_presenting) = (Some(StartPage::new()), false),
            Command::Open => self.request(Intent::Browse(Target::File)),
            Command::OtherSketch => {
                if let Some(path) = editor.document.siblings.as_ref().map(|siblings| siblings.path.clone()) {
                    self.request(Intent::Open(path));
                }
            }
            Command::Save => self.save(None),
            Command::SaveAs => self.ask_for_path(Purpose::Save(None)),
            Command::Export(format) => {
                self.export(format, ExportOptions { shows_forces: self.shows_forces(), ..ExportOptions::default() })
            }
            Command::ExportFigure | Command::ExportToScale | Command::ExportAnimation => {
                let forces = (!self.editor.sketch().loads.is_empty()).then(|| self.shows_forces());
                let form = ExportForm::new(command == Command::ExportToScale, forces);
                self.dialog = Some(Dialog::Export(if command == Command::ExportAnimation {
                    form.animating(&self.animated())
                } else {
                    form
                }))
            }
            Command::Changes => {
                self.dialog = Some(Dialog::Changes(
                    editor.document.changes_since_import().into_iter().map(|change| change.text).collect(),
                ))
            }
            Command::Picture => self.ask_for_path(Purpose::Open(Target::Picture)),
            Command::ScalePicture => (self.underlay.clicks, editor.message) = (Some(Vec::new()), None),
            Command::RemovePicture => editor.touch_up(|sketch| sketch.picture = None),
            Command::Notes => self.dialog = Some(Dialog::Notes(Notes::of(editor.sketch(), &editor.selection))),
            Command::Quit => self.request(Intent::Quit),
            Command::Undo => editor.undo(),
            Command::Redo => editor.redo(),
            Command::Cut | Command::Copy => {
                context.copy_text(self.clipboard.insert(editor.copy()).to_ron());
                if command == Command::Cut {
                    editor.delete_selection();
                }
            }
            Command::Paste => {
                return self
                    .clipboard
                    .as_ref()
                    .map_or(Ok(()), |copied| editor.paste(copied, self.canvas.pointer_place));
            }
            Command::Delete => editor.delete_selection(),
            Command::SelectAll => editor.select_all(),
            Command::Escape
                if self.underlay.clicks.take().is_some()
                    || self.player.stop()
                    || self.panel.proposal.take().is_some() => {}
            Command::Escape if self.is_presenting && editor.selection.is_empty() && editor.tool() == Tool::Select => {
                self.is_presenting = false
            }
            Command::Escape => editor.escape(),
            Command::EditValue => self.inline = Inline::for_numbers(editor, editor.selection.items()[0]),
            Command::Rename => self.inline = Some(Inline::for_name(editor, editor.selection.objects()[0])),
            Command::Reference => {
                let ids = self.selected_dimensions();
                self.editor.toggle_reference(&ids);
            }
            Command::Parameters => self.panel.show_values(),
            Command::Construction => editor.toggle_construction(),
            Command::Use(Tool::Corner(style)) => {
                self.player.stop();
                let size = editor.cut_selected_corners(style);
                self.type_into(size);
                self.follow_tool();
            }
            Command::Use(Tool::Load) => {
                self.player.stop();
                self.mechanics.hides_forces = false;
                self.panel.show_verdict();
                match editor.selected_places() {
                    places if places.is_empty() => editor.choose(Tool::Load),
                    places => self.type_loads(&places),
                }
                self.follow_tool();
            }
            Command::Forces => {
                self.mechanics.hides_forces = self.shows_forces();
                self.panel.show_verdict();
            }
            Command::Use(tool) => {
                self.player.stop();
                editor.choose(tool);
                self.follow_tool();
            }
            Command::Apex => return editor.raise_apex(),
            Command::Constrain(ConstraintKind::Distance) if is_one_label(editor) => {
                self.inline = Inline::for_value(editor, editor.selection.items()[0]);
            }
            Command::Constrain(kind) => {
                self.player.stop();
                return editor.constrain(kind);
            }
            Command::Infer => self.panel.propose_inference(editor.document.usual_reach()),
            Command::MakeRigid => self.panel.propose(Proposal::MakeRigid),
            Command::RemoveRedundancy => self.panel.propose(Proposal::RemoveRedundancy),
            Command::Triangulate => self.panel.propose(Proposal::Triangulate),
            Command::Play if self.panel.is_unfolding() => self.panel.toggle_unfolding(),
            Command::Play => self.player.toggle(),
            Command::Drive => {
                editor.drive(editor.selection.constraints()[0]);
                self.panel.show_verdict();
            }
            Command::Chart => return editor.add_reference(),
            Command::Trace => editor.toggle_traces(),
            Command::Roller => return editor.add_rollers(),
            Command::Flip => return editor.flip_selection(),
            Command::Fit => self.fit(),
            Command::Perspective => {
                let camera = &mut editor.view.camera;
                camera.set_perspective(camera.eye().is_none(), editor.document.sketch());
            }
            Command::NextWorkPlane => editor.turn_work_plane(),
            Command::MoveWorkPlane => editor.move_work_plane(),
            Command::Names => {
                let hides = !self.settings.hides_names;
                self.settings.change(&self.host.folder, |settings| settings.hides_names = hides);
            }
            Command::Badges => {
                let hides = !self.settings.hides_badges;
                self.settings.change(&self.host.folder, |settings| settings.hides_badges = hides);
            }
            Command::Lengths => {
                let shows = !self.settings.shows_lengths;
                self.settings.change(&self.host.folder, |settings| settings.shows_lengths = shows);
            }
            Command::Theme => {
                let is_dark = context.theme() == egui::Theme::Light;
                context.set_theme(if is_dark { ThemePreference::Dark } else { ThemePreference::Light });
                self.settings.change(&self.host.folder, |settings| settings.is_dark = Some(is_dark));
            }
            Command::Present => self.is_presenting ^= true,
            Command::LessonText => self.lecture.shows_text ^= true,
            Command::Verdict => self.toggle_verdict(),
            Command::Mark => self.ask_for_path(Purpose::Open(Target::Answers)),
            Command::NextTopic => self.panel.next_topic(),
            Command::Step(step) => _ = stepper::request(context, step),
            Command::Forward if stepper::request(context, Step::On) => {}
            Command::Backward if stepper::request(context, Step::Back) => {}
            Command::Forward | Command::NextLesson => self.turn_page(1),
            Command::Backward | Command::PreviousLesson => self.turn_page(-1),
            Command::Gallery => self.dialog = Some(Dialog::Gallery(Gallery::new(self.own_course.clone()))),
            Command::OpenLessons => self.request(Intent::Browse(Target::Lessons)),
            Command::Search => self.dialog = Some(Dialog::Search(Default::default())),
            Command::Shortcuts => self.dialog = Some(Dialog::Shortcuts),
        }
        Ok(())
    }
}
