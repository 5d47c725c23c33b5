//! A conflict as people want it: how sure it is, by how much it misses, and the values that would fit.

use super::words::count;
use crate::engine::equations::System;
use crate::engine::solve::{ConflictSet, Size};
use crate::model::formula::Definition;
use crate::model::geometry::{Dimension, Pose};
use crate::model::sketch::{
    ConstraintId, Gauge, ObjectId, Quantity, Relabelling, Sketch, short, to_decimals, to_figures,
};

/// Values are shown to at least this many decimals, and to more if the miss is smaller.
const FEWEST_DECIMALS: f64 = 3.0;
/// A limit is given to so many figures. It is rounded towards the drawing, unless it is this near to a round number.
const FIGURES: usize = 6;
const ROUND: f64 = 5e-9;
/// A path that ends within this share of its length has not left the drawing.
const UNMOVED: f64 = 1e-6;

/// Constraints that the solver could not meet together.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Conflict {
    /// In file order.
    pub members: Vec<ConstraintId>,
    /// True if solving from many random drawings failed too. Otherwise a solution may exist, far from this drawing.
    pub is_certain: bool,
    /// False if not every member was shown to be needed, so that some may be bystanders.
    pub is_minimal: bool,
    /// The members that the drawing does not meet.
    pub misses: Vec<Miss>,
    /// If the values that are missed follow one parameter: its name, and a value of it that fits.
    pub fitting_parameter: Option<(String, f64)>,
    /// The objects that another shape has elsewhere.
    pub(crate) other_shape: Vec<(ObjectId, Pose<f64>)>,
    /// The values can be turned part of the way from the drawing.
    can_move: bool,
    /// They were not followed to the end of that way.
    is_cut_short: bool,
    /// The curve that shrinks to nothing where that way ends.
    vanished: Option<(Size, ObjectId)>,
    /// Several lengths fix each other.
    is_sum: bool,
}

/// By how much a constraint is not met.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Miss {
    /// The one that was relaxed.
    pub constraint: ConstraintId,
    /// A length, or an angle in degrees.
    pub by: f64,
    /// Whether `by` is an angle.
    pub is_angle: bool,
    /// For a dimension, the value nearest to its own that turning it slowly from the drawing can reach.
    /// Giving every miss of a conflict its value ends that conflict.
    pub fits: Option<f64>,
}

/// The end of a dimension's path from the drawing to its value.
fn limit(sketch: &Sketch, gauge: Gauge, id: ConstraintId, conflict: &ConflictSet) -> f64 {
    let remaining = conflict.remaining.get(&id).copied().unwrap_or(1.0);
    let drawn = sketch.reading(gauge);
    let mut way = drawn - gauge.measure.value;
    let goes_round = gauge.quantity == Quantity::Angle && sketch.dimension == Dimension::Two;
    if goes_round {
        way -= 360.0 * (way / 360.0).round();
        way -= if conflict.is_long_way { 360_f64.copysign(way) } else { 0.0 };
    }
    let mut end = drawn - (1.0 - remaining) * way;
    if goes_round {
        end = end.rem_euclid(360.0);
    }
    if (1.0 - remaining).abs() < UNMOVED {
        drawn
    } else if conflict.relaxed.len() > 1 && !is_round(end) {
        // Values that were changed together may have to agree to the last digit.
        end + UNMOVED * (1.0 - remaining) * way
    } else {
        rounded_limit(end, way)
    }
}

fn is_round(value: f64) -> bool {
    (to_figures(value, FIGURES) - value).abs() <= ROUND * value.abs()
}

/// `inwards` has the sign of the way back to the drawing.
fn rounded_limit(limit: f64, inwards: f64) -> f64 {
    let last_figure = 10_f64.powf(limit.abs().log10().floor() + 1.0 - FIGURES as f64);
    to_figures(if is_round(limit) { limit } else { limit + (last_figure / 2.0).copysign(inwards) }, FIGURES)
}

/// Only an angle is ever relabelled, and its label is never negative.
fn relabelled(relabelling: Relabelling, stored: f64) -> f64 {
    if relabelling == Relabelling::NONE { stored } else { relabelling.shown(stored).rem_euclid(360.0) }
}

impl Miss {
    fn new(sketch: &Sketch, system: &System, poses: &[Pose<f64>], id: ConstraintId, conflict: &ConflictSet) -> Self {
        if let Some(gauge) = sketch.constraint(id).gauge() {
            let is_angle = gauge.quantity == Quantity::Angle;
            let fits = limit(sketch, gauge, id, conflict);
            let by = (fits - gauge.measure.value).abs();
            let by = if is_angle { (by % 360.0).min(360.0 - by % 360.0) } else { by };
            return Self { constraint: id, by, is_angle, fits: Some(fits) };
        }
        let mut miss = Self { constraint: id, by: 0.0, is_angle: false, fits: None };
        for relation in system.relations_of(id) {
            let is_angle = relation.law.is_angular();
            let error = system.error(relation, poses, poses);
            let by = if is_angle { error.to_degrees() } else { error };
            if by > miss.by {
                miss = Self { by, is_angle, ..miss };
            }
        }
        miss
    }

    /// Such as "14.142 is 0.0001 short of 14.1421". `sketch` is the one that was solved.
    pub fn sentence(&self, sketch: &Sketch) -> String {
        if !sketch.constraints.contains(self.constraint) {
            return format!("a constraint that is gone missed by {}", short(self.by));
        }
        self.sentence_about(sketch, &sketch.describe(sketch.constraint(self.constraint)), Relabelling::NONE)
    }

    pub(crate) fn sentence_about(&self, sketch: &Sketch, description: &str, relabelling: Relabelling) -> String {
        let constraint = sketch.constraint(self.constraint);
        let unit = if self.is_angle { "°" } else { "" };
        let (Some(fits), Some(measure)) = (self.fits, constraint.measure()) else {
            return format!("{description} misses by {}{unit}", short(self.by));
        };
        let decimals = (-self.by.log10().floor()).clamp(FEWEST_DECIMALS, 17.0) as usize;
        let number = |value: f64| to_decimals(value, decimals) + unit;
        let [value, fits] = [measure.value, fits].map(|stored| relabelled(relabelling, stored));
        let side = if value < fits { "short of" } else { "more than" };
        format!("{} is {} {side} {}", number(value), number((fits - value).abs()), number(fits))
    }
}

impl Conflict {
    /// `poses` are the solved sketch's.
    pub(crate) fn new(sketch: &Sketch, system: &System, poses: &[Pose<f64>], conflict: &ConflictSet) -> Self {
        let relaxed = conflict.members.iter().filter(|id| conflict.relaxed.contains(id));
        let misses = relaxed.map(|&id| Miss::new(sketch, system, poses, id, conflict));
        let misses: Vec<Miss> = misses.filter(|miss| miss.by > 0.0).collect();
        let parameter = |miss: &Miss| {
            let formula = sketch.formulas.get(&miss.constraint)?;
            let only_source = || <[&str; 1]>::try_from(sketch.parameters.sources(formula)).ok().map(|[name]| name);
            let name = conflict.parameter.as_deref().or_else(only_source)?;
            Some((name.to_owned(), sketch.parameters.solved_for(name, formula, miss.fits?)?))
        };
        // They agree but for rounding, so the one that is nearest to the drawing is taken.
        let change =
            |(name, value): &(String, f64)| sketch.parameters.number(name).map_or(0.0, |own| (own - value).abs());
        let fitting: Option<Vec<(String, f64)>> = misses.iter().map(parameter).collect();
        let fitting = fitting.filter(|all| all.iter().all(|one| one.0 == all[0].0)).into_iter().flatten();
        let moved = system.objects().zip(conflict.other_shape.iter().flatten());
        let moved = moved
            .filter(|(node, pose)| pose.change_from(&poses[node]) > ROUND * pose.anchor.largest().max(pose.radius));
        let gauges = || conflict.members.iter().filter_map(|&id| sketch.constraint(id).gauge());
        let can_move = conflict.remaining.values().any(|remaining| (1.0 - remaining).abs() >= UNMOVED);
        Self {
            members: conflict.members.clone(),
            is_certain: conflict.is_certain,
            is_minimal: conflict.is_minimal,
            fitting_parameter: fitting
                .max_by(|a, b| change(a).total_cmp(&change(b)))
                .map(|(name, value)| (name, to_figures(value, 11))),
            other_shape: moved.map(|(node, &pose)| (system.id(node), pose)).collect(),
            can_move,
            is_cut_short: conflict.is_cut_short,
            vanished: conflict.vanished.filter(|_| !conflict.is_cut_short),
            is_sum: !can_move && gauges().count() > 2 && gauges().all(|gauge| gauge.quantity == Quantity::Length),
            misses,
        }
    }

    /// Whether a drawing was found that meets the values, though turning them slowly does not lead to it.
    /// [`Sketch::take_other_shape`] goes there.
    pub fn has_other_shape(&self) -> bool {
        !self.other_shape.is_empty()
    }

    /// Ends the conflict by giving its parameter, or else its dimensions, the values that fit.
    pub(crate) fn take_fitting_values(&self, sketch: &mut Sketch) {
        let parameter = self.fitting_parameter.clone().map(|(name, value)| (name, Definition::Number(value)));
        if parameter.is_none() || sketch.define_parameters(parameter).is_err() {
            for miss in &self.misses {
                miss.fits.into_iter().for_each(|fits| sketch.set_number(miss.constraint, fits));
            }
        }
    }

    /// Such as "w can go down to 20", if one value was changed and can go part of the way. `sketch` is the one that
    /// was solved.
    pub fn limit(&self, sketch: &Sketch) -> Option<String> {
        self.relabelled_limit(sketch, Relabelling::NONE)
    }

    pub(crate) fn relabelled_limit(&self, sketch: &Sketch, relabelling: Relabelling) -> Option<String> {
        let (subject, wanted, fits, unit) = match (&self.fitting_parameter, &self.misses[..]) {
            (Some((name, fits)), _) => (name.clone(), sketch.parameters.number(name)?, *fits, ""),
            (None, [miss]) => {
                let wanted = sketch.constraints.get(miss.constraint)?.measure()?.value;
                let [wanted, fits] = [wanted, miss.fits?].map(|stored| relabelled(relabelling, stored));
                ("It".into(), wanted, fits, if miss.is_angle { "°" } else { "" })
            }
            (None, _) => return None,
        };
        let is_turn = self.misses[0].is_angle && sketch.dimension == Dimension::Two;
        let way = match wanted < fits {
            _ if is_turn => "as far as",
            true => "down to",
            false => "up to",
        };
        let doubt = if self.is_cut_short { ", and perhaps further" } else { "" };
        // The number must be met when it is typed. Where a curve vanishes it is a bound, as the reason then says.
        let number = if self.vanished.is_some() { short(fits) } else { rounded_limit(fits, fits - wanted).to_string() };
        self.can_move.then(|| format!("{subject} can go {way} {number}{unit}{doubt}"))
    }

    /// Such as "At that value, the ends of c1 meet", if the [limit](Self::limit) is where a curve shrinks to nothing.
    /// `sketch` is the one that was solved.
    pub fn reason_for_limit(&self, sketch: &Sketch) -> Option<String> {
        self.captioned_reason(sketch, |curve| sketch.name(curve).to_owned())
    }

    pub(crate) fn captioned_reason(&self, sketch: &Sketch, name: impl Fn(ObjectId) -> String) -> Option<String> {
        let (size, curve) = self.vanished.filter(|&(_, curve)| sketch.objects.contains(curve))?;
        self.limit(sketch).map(|_| match size {
            Size::Radius => format!("At that value, {} shrinks to a point", name(curve)),
            Size::Sweep | Size::Chord => format!("At that value, the ends of {} meet", name(curve)),
        })
    }

    /// What is known of it, in a sentence or two.
    pub fn summary(&self) -> String {
        self.summary_of(self.members.len(), "constraint")
    }

    /// The same, of so many of its members.
    pub(crate) fn summary_of(&self, number: usize, noun: &str) -> String {
        let members = count(number, noun);
        let these = if number == 1 { format!("this {noun}") } else { format!("these {members}") };
        let finding = match (self.is_certain, number) {
            _ if self.has_other_shape() => {
                format!("The drawing cannot be moved to meet {these}, but another shape does.")
            }
            (true, _) if self.is_sum => format!("These {members} cannot hold together: their values do not add up."),
            (true, 1) => format!("This {noun} cannot hold."),
            (true, _) => format!("These {members} cannot hold together."),
            (false, _) => format!("No solution was found near the drawing for {these}."),
        };
        if self.is_minimal { finding } else { finding + " Some of them may have no part in it." }
    }
}
