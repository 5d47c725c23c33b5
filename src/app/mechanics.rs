//! Keeps the forces, the speeds and the tolerances in step with what the canvas shows, through drags and motions.

use super::App;
use crate::editor::{Latest, Missing, settle};
use crate::engine::analysis::drive::motor_sense;
use crate::engine::mechanics::{Forces, Indeterminate, Kinematics, Sensitivities, Speeds, Statics, Variation, Zone};
use crate::engine::solve::Path;
use crate::model::sketch::{ConstraintId, Item, ObjectId};
use crate::numeric::Watch;
use crate::scene::Results;
use eframe::egui;
use std::sync::{Arc, OnceLock};

/// For the fall itself, and then for a look at where it ends.
const FALL_SECONDS: f64 = 1.3;
const PAUSE_SECONDS: f64 = 0.7;

/// One drawing of the analysed sketch.
#[derive(Clone, Copy, PartialEq)]
struct Drawing {
    serial: u64,
    /// Of the motion that is played.
    moment: Option<f64>,
}

#[derive(Clone, PartialEq)]
struct Question {
    references: Vec<ConstraintId>,
    place: Option<ObjectId>,
}

struct Loaded {
    forces: Forces,
    fall: Option<Path>,
}

pub struct Tolerances {
    pub variations: Vec<Variation>,
    pub zone: Option<(ObjectId, Result<Zone, Indeterminate>)>,
}

/// What is derived from one revision of the sketch. Each part is there only while it is shown.
#[derive(Default)]
struct Work {
    statics: Option<Latest<Drawing, Loaded>>,
    speeds: Option<Latest<Drawing, Option<Speeds>>>,
    kinematics: Arc<OnceLock<Option<Arc<Kinematics>>>>,
    tolerances: Option<Latest<(Drawing, Question), Tolerances>>,
    fall_began: Option<f64>,
}

#[derive(Default)]
pub struct Mechanics {
    pub hides_forces: bool,
    pub hides_speeds: bool,
    work: Work,
}

impl Mechanics {
    pub fn forget(&mut self) {
        self.work = Work::default();
    }

    /// `None` in the view of the clusters.
    pub fn forces(&self) -> Option<Result<&Forces, Missing>> {
        self.work.statics.as_ref().map(|latest| latest.value().map(|loaded| &loaded.forces))
    }

    pub fn fall(&self) -> Option<&Path> {
        self.work.statics.as_ref()?.value().ok()?.fall.as_ref()
    }

    pub fn replay_fall(&mut self) {
        self.work.fall_began = None;
    }

    /// By the motor's value as its label has it.
    pub fn speeds(&self) -> Option<&Speeds> {
        self.work.speeds.as_ref()?.value().ok()?.as_ref()
    }

    pub fn tolerances(&self) -> Option<Result<&Tolerances, Missing>> {
        self.work.tolerances.as_ref().map(Latest::value)
    }
}

impl App {
    /// The steps of an algorithm, and a proposal, are shown on the clusters.
    pub(super) fn shows_forces(&self) -> bool {
        !self.editor.sketch().loads.is_empty()
            && !self.mechanics.hides_forces
            && !self.panel.needs_the_canvas()
            && !self.hides_verdict()
    }

    pub(super) fn results(&self) -> Results<'_> {
        let tolerances =
            self.mechanics.tolerances().and_then(Result::ok).filter(|_| self.editor.sketch().has_tolerances());
        let speeds = self.mechanics.speeds().filter(|speeds| !speeds.points.is_empty());
        Results {
            forces: self.mechanics.forces().and_then(Result::ok),
            speeds: speeds.map(|speeds| (speeds, self.player.heading(&self.editor))),
            variations: tolerances.map_or(&[], |found| &found.variations),
            zone: tolerances
                .and_then(|found| found.zone.as_ref())
                .and_then(|(at, zone)| Some((*at, zone.as_ref().ok()?))),
        }
    }

    /// With tolerances every reference is asked about, and without them only a selected one.
    fn question_of_tolerances(&self) -> Option<Question> {
        let (sketch, selected) = (self.editor.sketch(), self.editor.selection.items());
        let has_tolerances = sketch.has_tolerances();
        let is_asked = |&id: &ConstraintId| has_tolerances || selected == [Item::Constraint(id)];
        let references = Vec::from_iter(sketch.references().filter(is_asked));
        let place = self.editor.selected_joint().filter(|_| has_tolerances);
        (!references.is_empty() || place.is_some()).then_some(Question { references, place })
    }

    /// It does nothing new if it is called again for the same drawing.
    pub(super) fn follow_mechanics(&mut self, context: &egui::Context) {
        let (shows_forces, is_hidden) = (self.shows_forces(), self.hides_verdict());
        let question = self.question_of_tolerances().filter(|_| !is_hidden);
        let Self { editor, player, mechanics, panel, .. } = self;
        let work = &mut mechanics.work;
        let shows_speeds = editor.sketch().driver.is_some()
            && !(mechanics.hides_speeds || shows_forces || is_hidden || panel.needs_the_canvas());
        work.statics = shows_forces.then(|| work.statics.take().unwrap_or_default());
        work.speeds = shows_speeds.then(|| work.speeds.take().unwrap_or_default());
        work.tolerances = question.as_ref().map(|_| work.tolerances.take().unwrap_or_default());
        let Some(analysis) = editor.analysis() else { return };
        let drawing = Drawing { serial: editor.document.serial(), moment: player.shown_value() };
        let inputs = || {
            let (analysis, sketch) = (analysis.clone(), player.shown().unwrap_or(editor.sketch()).clone());
            // A moment between two frames is off its constraints, which would lock a linkage that has one to spare.
            move || (analysis, if drawing.moment.is_some() { settle(sketch) } else { sketch })
        };
        let mut has_news = false;
        if let Some(latest) = &mut work.statics {
            let is_at_rest = !editor.is_dragging() && drawing.moment.is_none();
            has_news |= latest.follow(drawing, || {
                let inputs = inputs();
                move |watch: &Watch| {
                    let (analysis, sketch) = inputs();
                    let statics = Statics::new(&analysis, &sketch, watch);
                    Loaded { forces: statics.forces(), fall: is_at_rest.then(|| statics.fall()).flatten() }
                }
            });
        }
        if let Some(latest) = &mut work.speeds {
            has_news |= latest.follow(drawing, || {
                let (inputs, kinematics) = (inputs(), work.kinematics.clone());
                move |watch: &Watch| {
                    let (analysis, sketch) = inputs();
                    let kinematics = watch.kept(&kinematics, || Kinematics::new(&analysis, watch).map(Arc::new))?;
                    Some(kinematics.at(&analysis, &sketch, watch).labelled(&sketch, motor_sense(&sketch)))
                }
            });
        }
        if let (Some(latest), Some(question)) = (&mut work.tolerances, question) {
            has_news |= latest.follow((drawing, question.clone()), || {
                let inputs = inputs();
                move |watch: &Watch| {
                    let (analysis, sketch) = inputs();
                    let found = Sensitivities::new(&analysis, &sketch, watch);
                    let zone = question.place.map(|place| (place, found.zone(place)));
                    Tolerances { variations: found.variations(&question.references), zone }
                }
            });
        }
        if has_news {
            context.request_repaint();
        }
    }

    /// Once after each edit, as a ghost that gathers speed.
    pub(super) fn play_fall(&mut self, context: &egui::Context) {
        let now = context.input(|input| input.time);
        let Some(last) = self.mechanics.fall().map(|path| path.frames.len() - 1) else { return };
        let seconds = now - *self.mechanics.work.fall_began.get_or_insert(now);
        if seconds < FALL_SECONDS + PAUSE_SECONDS {
            let position = (seconds / FALL_SECONDS).powi(2) * last as f64;
            self.overlay.ghost = self.mechanics.fall().map(|path| path.between(position));
            context.request_repaint();
        }
    }
}
