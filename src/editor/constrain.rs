//! The constraint tools.

use super::{Editor, Refusal, Tool, picks};
use crate::algebra::Vec3;
use crate::analysis::advice::{Effect, forecast};
use crate::geometry::Dimension;
use crate::sketch::{Constraint, ConstraintId, ConstraintKind, Item, Measure, Sketch};

impl Editor {
    /// Work that says what the constraint would do, if the items suit it.
    pub fn forecast(&self, kind: ConstraintKind, items: Vec<Item>) -> impl FnOnce() -> Option<Effect> + Send + use<> {
        let analysis = self.analysis.clone();
        move || {
            let analysis = analysis.filter(|analysis| picks::suit(kind, &analysis.sketch, &items))?;
            let mut trial = analysis.sketch.clone();
            picks::build(kind, &mut trial, &items)
                .ok()
                .map(|constraints| forecast(&trial, &analysis.rigidity, &constraints))
        }
    }

    /// Applies the constraint to the selection, or else takes up its tool. Gives a new dimension, to be typed into.
    pub fn constrain(&mut self, kind: ConstraintKind) -> Result<Option<ConstraintId>, Refusal> {
        if picks::suit(kind, self.sketch(), self.selection.items()) {
            return self.constrain_selection(kind, None);
        }
        if self.selection.items().len() > 1 {
            self.selection.clear();
        }
        self.choose(Tool::Constrain(kind));
        Ok(None)
    }

    /// A click with a constraint's tool, on an item or on empty space at `place`.
    pub fn pick_operand(
        &mut self,
        kind: ConstraintKind,
        item: Option<Item>,
        place: Vec3,
    ) -> Result<Option<ConstraintId>, Refusal> {
        self.message = None;
        item.into_iter().for_each(|item| self.selection.toggle(item));
        let (sketch, picked) = (self.sketch(), self.selection.items());
        let may_go_on = kind == ConstraintKind::Distance && picked.len() == 1 && item.is_some();
        if picks::suit(kind, sketch, picked) && !may_go_on {
            return self.constrain_selection(kind, item.is_none().then_some(place));
        }
        if picked.len() > picks::most_waiting(kind) || picked.iter().any(|&item| picks::kind_of(sketch, item).is_none())
        {
            self.selection.clear();
            return Err(format!("That does not fit. This needs {}.", kind.signature().needs));
        }
        Ok(None)
    }

    fn constrain_selection(
        &mut self,
        kind: ConstraintKind,
        label: Option<Vec3>,
    ) -> Result<Option<ConstraintId>, Refusal> {
        let items = std::mem::take(&mut self.selection).items().to_vec();
        // A bar has its length already, so dimensioning it only gives that a label.
        if let (ConstraintKind::Distance, &[Item::Constraint(id)]) = (kind, &items[..]) {
            let labelled = self.with_label(self.sketch(), *self.sketch().constraint(id), label);
            self.touch_up(|sketch| sketch.constraints[id] = labelled);
            return Ok(Some(id));
        }
        let mut sketch = self.sketch().clone();
        let constraints = picks::build(kind, &mut sketch, &items)?;
        let constraints: Vec<Constraint> =
            constraints.into_iter().map(|new| self.with_label(&sketch, new, label)).collect();
        let dimension = constraints[0].measure().map(|_| sketch.constraints.next_id());
        sketch.constraints.extend(constraints);
        self.edit(|old| *old = sketch);
        Ok(dimension)
    }

    /// Puts a dimension's label at `place`, or else clear of the drawing.
    pub(super) fn with_label(&self, sketch: &Sketch, mut constraint: Constraint, place: Option<Vec3>) -> Constraint {
        let (pixel, labelled) = (self.camera.scale.recip(), |measure| Measure { label: Some(Vec3::ZERO), ..measure });
        let offset = match constraint {
            Constraint::Distance(pair, _) => {
                let ([from, to], toward) = (sketch.gap(pair), self.camera.axes[2]);
                let (middle, aside) = ((from + to) / 2.0, (to - from).cross(toward).unit());
                let center = Vec3::mean(sketch.objects.iter().map(|object| object.shape.anchor())).unwrap_or_default();
                let outward = aside * if aside.dot(middle - center) < 0.0 { -44.0 } else { 44.0 } * pixel;
                place.map_or(outward, |place| place - middle - toward * (place - middle).dot(toward))
            }
            Constraint::Angle(pair, measure) => {
                let corner = sketch.corner(pair, labelled(measure), &sketch.points_on());
                corner.start.rotated(corner.normal, corner.degrees.to_radians() / 2.0) * (56.0 * pixel)
            }
            _ => return constraint,
        };
        let offset = if sketch.dimension == Dimension::Two { offset.flat() } else { offset };
        constraint.measure_mut().into_iter().for_each(|measure| measure.label = Some(offset));
        constraint
    }
}
