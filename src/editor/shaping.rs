//! The clicks of the tools for real parts, and what each would make.

use super::shapes::{self, Bow, Curve, Fillet, Slot, Trim};
use super::{Editor, Refusal, Snap, Tool, figures, snap};
use crate::api::watched;
use crate::engine::analysis::advice::are_needed;
use crate::model::sketch::{Constraint, ConstraintId, Datum, Item, ObjectId, Shape};
use crate::numeric::Vec3;
use crate::scene::Spot;
use crate::scene::labels::labelled;

const TOO_STRAIGHT: &str = "That arc would be straight. Click further to one side.";

/// The origin and the axes.
impl Editor {
    pub fn datum_at(&self, spot: Spot) -> Option<Datum> {
        snap::datum_at(self.sketch(), &self.view.camera, spot)
    }

    /// Makes it an object, so that it can be picked. The next edit takes that into its own undo step.
    pub fn datum_item(&mut self, datum: Datum) -> Item {
        Item::Object(self.sketch().find_datum(datum).unwrap_or_else(|| {
            let id = self.edit(|sketch| sketch.datum(datum));
            self.has_provisional_datum = true;
            id
        }))
    }

    /// Takes back a datum that was picked and then not used, since it would bind a floating sketch to the ground.
    pub fn withdraw_unused_datum(&mut self) {
        if self.has_provisional_datum && self.selection.is_empty() {
            self.has_provisional_datum = false;
            self.document.abandon_step();
            let message = self.message.take();
            self.analyse();
            self.message = message;
        }
    }
}

impl Editor {
    pub(super) fn lead_in(&self, start: &Snap) -> Result<(ObjectId, Vec3), Refusal> {
        let lead = start.point.and_then(|end| Bow::lead_in(self.sketch(), self.document.points_on(), end));
        lead.ok_or_else(|| "A tangent arc starts at the end of a segment or an arc.".into())
    }

    fn checked(&self, bow: Option<Bow>) -> Result<Bow, Refusal> {
        bow.filter(|bow| self.sketch().check_shape(bow.curve().shape).is_ok()).ok_or_else(|| TOO_STRAIGHT.into())
    }

    pub(super) fn tangent_arc(&mut self, start: Snap, snap: &Snap) -> Result<(), Refusal> {
        let (before, heading) = self.lead_in(&start)?;
        let bow = self
            .checked(Bow::leaving(heading, [start.at, snap.at]))
            .inspect_err(|_| self.hand.start = Some(start.clone()))?;
        let end = self.edit(|sketch| {
            let ends = [&start, snap].map(|click| figures::point(sketch, click));
            let arc = bow.add(sketch, ends);
            sketch.constrain(Constraint::Tangent([arc, before]));
            ends[1]
        });
        if snap.point.is_none() {
            self.continue_from(end);
        }
        Ok(())
    }

    pub(super) fn third_click(&mut self, start: Snap, snap: &Snap) -> Result<(), Refusal> {
        self.hand.start = Some(start.clone());
        let Some(second) = self.hand.second.clone() else { return Ok(()) };
        if self.hand.tool == Tool::Arc {
            let bow = self.checked(Bow::through(snap.at, [start.at, second.at]))?;
            self.edit(|sketch| bow.add_clicked(sketch, [&start, &second, snap]));
        } else {
            let slot = Slot::new([start.at, second.at], snap.at);
            let is_in_range =
                slot.curves().iter().all(|curve| self.sketch().check_shape(Shape::Point { at: curve.at(0.0) }).is_ok());
            if self.is_too_short(slot.half_width(), snap) || !is_in_range {
                return Err("A slot needs a width. Click to one side of its middle line.".into());
            }
            self.edit(|sketch| slot.add(sketch, [&start, &second]));
        }
        self.hand.forget_clicks();
        Ok(())
    }

    /// What a click there would draw, for the tools whose result is more than a line from the last click.
    pub fn draft(&self, snap: &Snap) -> Option<Vec<Curve>> {
        let start = self.hand.start.as_ref()?;
        Some(match (self.hand.tool, &self.hand.second) {
            (Tool::Arc, Some(second)) => vec![
                Bow::through(snap.at, [start.at, second.at]).map_or(Curve::segment([start.at, second.at]), Bow::curve),
            ],
            (Tool::Slot, Some(second)) => Slot::new([start.at, second.at], snap.at).curves().into(),
            (Tool::TangentArc, _) => vec![Bow::leaving(self.lead_in(start).ok()?.1, [start.at, snap.at])?.curve()],
            (Tool::Polygon, _) => {
                let corners = shapes::polygon_corners(start.at, snap.at, self.polygon_sides);
                corners
                    .iter()
                    .zip(corners.iter().cycle().skip(1))
                    .map(|(&from, &to)| Curve::segment([from, to]))
                    .collect()
            }
            _ => return None,
        })
    }

    /// It takes the radius of the newest fillet, if that fits.
    fn fillet_at(&self, corner: ObjectId) -> Result<Fillet, Refusal> {
        let last = self.last_fillet.and_then(|id| self.sketch().constraints.get(id)?.measure());
        Fillet::at(self.sketch(), self.document.points_on(), corner, last.map(|measure| measure.value))
    }

    /// What a click on the object would round or take away.
    pub fn piece_at(&self, id: ObjectId, place: Vec3) -> Option<Curve> {
        match self.hand.tool {
            Tool::Fillet => self.fillet_at(id).ok().map(|fillet| fillet.curve()),
            Tool::Trim => Trim::at(self.sketch(), self.document.points_on(), id, place).ok().map(|trim| trim.piece()),
            _ => None,
        }
    }

    /// A click with a tool that reshapes. A fillet gives its radius, so that it can be typed into.
    pub fn reshape(&mut self, item: Option<Item>, place: Vec3) -> Result<Option<ConstraintId>, Refusal> {
        let Some(Item::Object(id)) = item else { return Ok(None) };
        match self.hand.tool {
            Tool::Fillet => {
                let fillet = self.fillet_at(id)?;
                let camera = self.view.camera;
                self.last_fillet = Some(self.edit(|sketch| {
                    let radius = fillet.apply(sketch);
                    sketch.constraints[radius] = labelled(sketch, &camera, sketch.constraints[radius], None);
                    radius
                }));
                self.note_unfinished(self.last_fillet);
                return Ok(self.last_fillet);
            }
            Tool::Trim => {
                let trim = Trim::at(self.sketch(), self.document.points_on(), id, place)?;
                self.edit(|sketch| trim.apply(sketch));
            }
            _ => self.mirror_selection(id)?,
        }
        Ok(None)
    }

    fn mirror_selection(&mut self, mirror: ObjectId) -> Result<(), Refusal> {
        let mut changed = self.sketch().clone();
        let holds =
            shapes::mirror(&mut changed, self.document.points_on(), &self.selection.geometry(self.sketch()), mirror)?;
        let needed = watched(|watch| are_needed(&changed, &holds, watch));
        changed
            .constraints
            .extend(holds.into_iter().zip(needed).filter(|&(_, is_needed)| is_needed).map(|(hold, _)| hold));
        self.selection.clear();
        self.hand.tool = Tool::Select;
        self.edit(|sketch| *sketch = changed);
        Ok(())
    }
}
