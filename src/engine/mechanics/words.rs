//! Forces and tolerances in sentences.

use super::forces::{Forces, Soaring};
use super::speeds::{Curve, Measured, Order};
use super::tolerances::{Indeterminate, Variation};
use crate::engine::analysis::drive::drives_angles;
use crate::engine::analysis::words::{count, list, list_names};
use crate::model::sketch::{ObjectId, Quantity, Sketch, short, to_figures};
use crate::numeric::Vec3;

const MOST_NAMED: usize = 3;
/// Displacements beyond this share of the sketch's size change its shape too much for a linear theory.
const SMALL_DISPLACEMENT: f64 = 0.05;

/// To four figures.
pub fn figures(value: f64) -> String {
    short(to_figures(value, 4) + 0.0)
}

fn name(sketch: &Sketch, id: ObjectId) -> &str {
    sketch.objects.get(id).map_or("?", |object| &object.name)
}

/// What a motor gives.
fn effort_noun(sketch: &Sketch) -> &'static str {
    if sketch.driver.as_ref().is_some_and(|driver| drives_angles(sketch, driver)) { "torque" } else { "force" }
}

impl Forces {
    /// Whether the loads are carried, in a sentence. `sketch` is the one that was analysed.
    pub fn summary(&self, sketch: &Sketch) -> String {
        match (self.is_carried, self.is_determinate) {
            _ if sketch.loads.is_empty() => "There are no loads.",
            (false, _) => "It cannot carry its loads.",
            (true, true) => "It carries its loads, and is statically determinate.",
            (true, false) => "It carries its loads, and is statically indeterminate.",
        }
        .into()
    }

    /// What was assumed, and what else there is to know.
    pub fn remarks(&self, sketch: &Sketch) -> Vec<String> {
        let mut remarks = Vec::new();
        if !self.is_carried {
            let moving = Vec::from_iter(self.fall.iter().map(|one| name(sketch, one.0)));
            remarks
                .push(format!("Nothing resists them: they would move {}.", list_names(moving.into_iter(), MOST_NAMED)));
            remarks.extend(self.is_shaky.then(|| "It is in a special position: it would give a little, and then hold them only with very large forces.".into()));
            remarks.extend(sketch.pins().next().is_none().then(|| "It has no pin and no roller.".into()));
            return remarks;
        }
        let without = sketch.members().filter(|(.., measure)| measure.stiffness.is_none()).count();
        remarks.extend(match (self.is_determinate, without) {
            _ if self.bars.is_empty() => None,
            (true, _) if without == self.bars.len() => None,
            (false, _) if without == self.bars.len() => {
                Some("The bars share the loads by their stiffnesses. None is given, so all are assumed equal.".into())
            }
            (false, 0) => Some("The bars share the loads by their stiffnesses.".into()),
            (true, 0) => None,
            _ => Some(format!("A stiffness of 1 is assumed for {} with none given.", count(without, "bar"))),
        });
        remarks.extend((!self.others.is_empty() && self.effort.is_none()).then(|| {
            "Constraints that are not bars carry some of the loads too. They are taken to be unyielding.".into()
        }));
        remarks.extend(self.can_move.then(|| "It can move, but these loads do not start it moving.".into()));
        remarks
    }

    /// The reasons to doubt the numbers, or to be surprised by them.
    pub fn warnings(&self, sketch: &Sketch) -> Vec<String> {
        let mut warnings = Vec::new();
        if let Some(Soaring { factor, nearly_special }) = self.soaring {
            let reason = match nearly_special {
                Some((joint, distance)) => format!(
                    "It is nearly in a special position, where it could start to move and they would have no limit. {} is about \
                     {} from there.",
                    name(sketch, joint),
                    short(to_figures(distance, 2))
                ),
                None => "The loads act on long levers, as in a slender frame.".into(),
            };
            warnings.push(format!("The forces reach {} times all the loads. {reason}", short(to_figures(factor, 2))));
        }
        let mut open = Vec::from_iter(self.reactions.iter().filter(|one| !one.is_unique).map(|one| one.at));
        open.retain(|&id| sketch.objects.contains(id));
        warnings.extend((!open.is_empty()).then(|| {
            let at = list(sketch, &open, MOST_NAMED);
            format!("Unyielding constraints repeat each other at {at}, so the reactions there are one of many answers.")
        }));
        let furthest = self.displacements.iter().map(|one| Vec3::from(one.1).length()).fold(0.0, f64::max);
        warnings.extend((furthest > SMALL_DISPLACEMENT * sketch.size()).then(|| {
            "The displacements are large against the frame, so they and the forces are only a first estimate.".into()
        }));
        warnings.extend((!self.is_accurate).then(|| {
            match self.is_carried {
                true => "The forces may be wrong: the stiffnesses are too unequal, or the frame is too nearly special.",
                false => "This may be wrong: the frame is too nearly special to tell a motion from a weakness.",
            }
            .into()
        }));
        warnings.extend(
            (!self.is_solved).then(|| "Some values are not met. The loads act on the drawing as it is.".into()),
        );
        warnings
    }

    /// What the motor does, in a sentence. `sense` is -1 if its label counts against its stored value.
    pub(crate) fn motor_sentence(&self, sketch: &Sketch, sense: f64) -> Option<String> {
        let effort = self.effort? * sense;
        let way = match effort {
            0.0 => return Some(format!("The motor needs no {} to hold the loads here.", effort_noun(sketch))),
            0.0.. => "greater",
            _ => "smaller",
        };
        let (noun, size) = (effort_noun(sketch), figures(effort.abs()));
        Some(format!("The motor holds the loads with a {noun} of {size}, towards its {way} values."))
    }

    /// What the motor does, if it holds the loads.
    pub fn motor_summary(&self, sketch: &Sketch) -> Option<String> {
        self.motor_sentence(sketch, 1.0)
    }
}

impl Curve {
    /// For a chart or a column.
    pub fn heading(self, sketch: &Sketch) -> String {
        let Self::Rate(measured, order) = self else { return format!("motor's {}", effort_noun(sketch)) };
        let noun = match order {
            Order::Speed => "speed",
            Order::Acceleration => "acceleration",
            Order::Advantage => "advantage",
        };
        match measured {
            Measured::Point(id) => format!("{noun}({})", sketch.name(id)),
            Measured::Dimension(id) => format!("{noun}({})", sketch.phrase(sketch.constraint(id))),
        }
    }
}

impl Indeterminate {
    /// In a sentence. `sketch` is the one that was analysed.
    pub fn summary(&self, sketch: &Sketch) -> String {
        match self {
            Self::Free => "The dimensions do not determine it: it can change while they all stay the same.".into(),
            Self::Redundant(ids) => {
                let phrases =
                    Vec::from_iter(ids.iter().filter_map(|&id| Some(sketch.phrase(sketch.constraints.get(id)?))));
                let listed = list_names(phrases.iter().map(String::as_str), MOST_NAMED);
                format!("Redundant dimensions determine it twice: {listed}. Make one of them a reference.")
            }
            Self::Special => {
                "It has no slope here: the drawing is at a dead point, or in another special position.".into()
            }
            Self::Zero => {
                "It has no slope here: it is at the end of its range, and any error takes it away from that.".into()
            }
        }
    }
}

impl Variation {
    /// The reasons to doubt its spread, or to act on it. `sketch` is the one that was analysed.
    pub fn warnings(&self, sketch: &Sketch) -> Vec<String> {
        let (Ok(spread), Some(gauge)) =
            (&self.spread, sketch.constraints.get(self.measure).and_then(|one| one.gauge()))
        else {
            return Vec::new();
        };
        let amount = |value: f64| format!("{}{}", short(to_figures(value.abs(), 2)), gauge.quantity.suffix());
        let allowed = gauge.measure.tolerance;
        let warnings = [
            (
                !spread.is_linear,
                format!(
                    "The linear estimate is poor, as near a dead point: the second order adds {}.",
                    amount(spread.second_order)
                ),
            ),
            (
                gauge.quantity == Quantity::Length && spread.worst > self.value,
                format!("In the worst case it closes, and overlaps by {}.", amount(spread.worst - self.value)),
            ),
            (
                allowed > 0.0 && spread.worst > allowed,
                format!("The worst case is beyond its own ±{}{}.", short(allowed), gauge.quantity.suffix()),
            ),
        ];
        warnings.into_iter().filter_map(|(applies, warning)| applies.then_some(warning)).collect()
    }
}
