//! The one verdict on a sketch, in the terms of whoever draws its kind: freedoms for a part, and motions and
//! self-stresses for a framework. It goes by the drawing's own values.

use super::bar_count::BarCount;
use super::words::{self, count};
use super::{Analysis, Conflict};
use crate::model::geometry::ObjectKind;
use crate::model::sketch::{ConstraintId, ObjectId, SketchKind};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Finding {
    /// Fully defined, or rigid with nothing to spare.
    Sound,
    Loose,
    /// Nothing moves, and some values follow from others.
    Redundant,
    /// It gives a little, but cannot move.
    Shaky,
    Conflict,
}

/// What there is to move, in a sketch that is not held.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Looseness {
    Shape,
    /// All that is drawn is one rigid body.
    Place,
    /// The same, with a point that is held.
    Turn,
    Construction,
}

#[derive(Clone)]
pub struct Headline {
    pub finding: Finding,
    /// A few words, with no full stop.
    pub title: String,
    /// A sentence, or nothing.
    pub detail: String,
    pub kind: SketchKind,
    pub looseness: Looseness,
    /// Whether the theory is shown unasked: in a lesson, and in any sketch that is not a part.
    pub wants_theory: bool,
    /// Of a framework that has only bars and supports.
    pub bar_count: Option<BarCount>,
}

impl Analysis {
    /// At the drawing's own values, with those that move it as a whole.
    pub fn freedoms(&self) -> usize {
        (self.rigidity.freedoms() + self.motions()).saturating_sub(self.rigidity.flexes)
    }

    /// Whether some redundancy has a value in it, which could come to disagree.
    pub fn has_redundant_values(&self) -> bool {
        self.rigidity.rank_info.dependent.iter().any(|&(id, _)| self.has_value(id))
    }

    fn has_value(&self, id: ConstraintId) -> bool {
        self.sketch.constraints.get(id).is_some_and(|constraint| constraint.measure().is_some())
    }

    fn looseness(&self, kind: SketchKind) -> Looseness {
        let (sketch, bodies) = (&self.sketch, self.bodies());
        // The track of a roller belongs to the ground.
        let mut is_track = sketch.objects.table(false);
        sketch.pins().for_each(|id| is_track[id] = sketch.kind(id).has_axis() && sketch.ends(id).is_none());
        let drawn = Vec::from_iter(sketch.object_ids().filter(|&id| !sketch.is_construction(id) && !is_track[id]));
        let holds_all = |objects: &[ObjectId]| drawn.iter().all(|id| objects.binary_search(id).is_ok());
        let is_one_body = match drawn[..] {
            [] => false,
            [only] if sketch.kind(only) != ObjectKind::FreeCircle => true,
            _ => self.motions() == 0 || bodies.clusters.iter().any(|cluster| holds_all(&cluster.objects)),
        };
        let is_held_point = |&id: &ObjectId| sketch.kind(id) == ObjectKind::Point && drawn.binary_search(&id).is_ok();
        match bodies.determined() {
            _ if !is_one_body => Looseness::Shape,
            Some(held) if holds_all(held) => Looseness::Construction,
            Some(held) if held.iter().any(is_held_point) => Looseness::Turn,
            None if kind != SketchKind::Part => Looseness::Construction,
            _ => Looseness::Place,
        }
    }

    /// Whether these values make it move otherwise than typical ones would.
    pub fn is_special(&self) -> bool {
        self.motions() != self.rigidity.flexes || !self.shaky().is_empty()
    }
}

type Words = (Finding, String, String);

fn of_conflicts(analysis: &Analysis, noun: &str) -> Words {
    let title = match &analysis.solved.conflicts[..] {
        all if all.iter().all(Conflict::has_other_shape) => "These values need another shape".into(),
        all if !all.iter().any(|conflict| conflict.is_certain) => "No solution was found".into(),
        [conflict] if conflict.is_minimal => {
            match conflict.members.iter().filter(|&&id| analysis.has_value(id)).count() {
                0 => "Some constraints conflict".into(),
                1 => "A value cannot be met".into(),
                values => format!("{} conflict", count(values, noun)),
            }
        }
        _ => "Some values cannot be met".into(),
    };
    (Finding::Conflict, title, String::new())
}

fn of_held(analysis: &Analysis, spare: Option<String>) -> Words {
    let word = match analysis.rigidity.flexes {
        _ if analysis.has_double_root() => "Held, but not firmly",
        0 => "Shaky",
        _ => "Held taut",
    };
    let title = spare.map_or(word.into(), |spare| format!("{word}, with {spare}"));
    (Finding::Shaky, title, "It gives a little, but cannot move.".into())
}

fn of_part(analysis: &Analysis, looseness: Looseness) -> Words {
    let (finding, title, detail) = match analysis.freedoms() {
        0 if analysis.has_redundant_values() => {
            (Finding::Redundant, "Over-defined".into(), "Nothing can move, but some dimensions follow from others.")
        }
        0 => (Finding::Sound, "Fully defined".into(), ""),
        freedoms => {
            let detail = match looseness {
                Looseness::Shape => "",
                Looseness::Place => "Its shape is fixed, but not its place.",
                Looseness::Turn => "Its shape is fixed, but it can still turn.",
                Looseness::Construction => "Only construction geometry can move.",
            };
            (Finding::Loose, format!("{} left", count(freedoms, "freedom")), detail)
        }
    };
    (finding, title, detail.into())
}

fn of_rigid(analysis: &Analysis, bar_count: Option<BarCount>, spare: Option<String>) -> Words {
    let (title, detail) = match (&spare, bar_count.map(BarCount::is_supported)) {
        (None, Some(true)) => ("Rigid and statically determinate".into(), "Every bar and support is needed.".into()),
        (Some(spare), Some(true)) => {
            let degree = analysis.rigidity.rank_info.redundancy();
            (format!("Statically indeterminate, degree {degree}"), format!("It is rigid, with {spare}."))
        }
        (None, Some(false)) => ("Rigid".into(), "It keeps its shape, and every bar is needed.".into()),
        (None, None) => ("Rigid".into(), "It keeps its shape, and no constraint is redundant.".into()),
        (Some(spare), _) => (format!("Rigid, with {spare}"), String::new()),
    };
    (if analysis.has_redundant_values() { Finding::Redundant } else { Finding::Sound }, title, detail)
}

fn of_flexible(analysis: &Analysis, kind: SketchKind, looseness: Looseness, spare: Option<String>) -> Words {
    let (freedoms, of_the_whole) = (analysis.freedoms(), analysis.freedoms().saturating_sub(analysis.motions()));
    let (word, detail) = match looseness {
        Looseness::Place | Looseness::Turn => ("Not held", "It keeps its shape, but can move as a whole.".into()),
        Looseness::Construction => ("Partly loose", "Only construction geometry can move against the rest.".into()),
        Looseness::Shape if kind == SketchKind::Geometry && of_the_whole > 0 => {
            ("Flexible", format!("It has {freedoms} freedoms, of which {of_the_whole} only move it as a whole."))
        }
        Looseness::Shape => ("Flexible", "It can change its shape.".into()),
    };
    let motions = count(analysis.motions(), "motion");
    (Finding::Loose, spare.map_or(format!("{word}, with {motions}"), |spare| format!("{motions} and {spare}")), detail)
}

impl Headline {
    pub fn new(analysis: &Analysis) -> Self {
        let sketch = &analysis.sketch;
        Self::of_kind(analysis, sketch.classify(&sketch.points_of_curves(&sketch.points_on())).0)
    }

    /// Saves classifying the sketch again when its kind is known.
    pub fn of_kind(analysis: &Analysis, kind: SketchKind) -> Self {
        let sketch = &analysis.sketch;
        let bar_count = (kind == SketchKind::Framework).then(|| BarCount::of_whole(analysis)).flatten();
        let looseness = analysis.looseness(kind);
        let redundancy = analysis.rigidity.rank_info.redundancy();
        let spare = match bar_count {
            Some(_) => {
                Some(redundancy + analysis.lost_rank()).filter(|&all| all > 0).map(|all| count(all, "self-stress"))
            }
            None => (redundancy > 0 && kind != SketchKind::Part).then(|| count(redundancy, "redundant equation")),
        };
        let (finding, title, mut detail) = match analysis.motions() {
            _ if sketch.objects.is_empty() => (Finding::Sound, "Nothing is drawn yet".into(), String::new()),
            _ if !analysis.solved.conflicts.is_empty() => {
                of_conflicts(analysis, if bar_count.is_some() { "bar" } else { "dimension" })
            }
            0 if analysis.is_special() => of_held(analysis, spare),
            _ if kind == SketchKind::Part => of_part(analysis, looseness),
            0 => of_rigid(analysis, bar_count, spare),
            _ => of_flexible(analysis, kind, looseness, spare),
        };
        if finding == Finding::Loose && analysis.is_special() {
            detail = match analysis.rigidity.flexes {
                0 => "It moves only because some lengths or directions happen to agree.".into(),
                _ => words::summary(analysis),
            };
        }
        let wants_theory = kind != SketchKind::Part || !sketch.notes.is_empty() || sketch.goal.is_some();
        Self { finding, title, detail, kind, looseness, wants_theory, bar_count }
    }

    /// The title and the detail, as sentences.
    pub fn sentences(&self) -> String {
        format!("{}. {}", self.title, self.detail).trim_end().into()
    }
}
