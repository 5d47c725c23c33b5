//! The clicks of the tools that are used on a curve or a corner, and what each would make.

use super::shapes::{self, CornerCut, Curve, Extension, Split, Style, Trim};
use super::snap::MAGNET;
use super::{Editor, Entry, Refusal, Tool, sorry, values};
use crate::api::watched;
use crate::engine::analysis::advice::are_needed;
use crate::engine::analysis::words::list_names;
use crate::model::sketch::{Constraint, ConstraintId, Item, ObjectId, Sketch};
use crate::numeric::Vec3;
use crate::scene::labels::labelled;

/// Of the constraints that a trim took away.
const MOST_NAMED: usize = 3;

impl Editor {
    /// Of the newest cut in this style.
    fn last_size(&self, style: Style) -> Option<f64> {
        let (_, id) = self.last_corner.filter(|&(last, _)| last == style)?;
        Some(self.sketch().constraints.get(id)?.measure()?.value)
    }

    fn typed_length(&self) -> Result<Option<f64>, Refusal> {
        Ok(self.typed_numbers().map_err(sorry)?.first().map(|&(_, length)| length))
    }

    fn extension(&self, id: ObjectId, place: Vec3) -> Result<Extension, Refusal> {
        Extension::at(self.sketch(), self.document.points_on(), id, place, self.typed_length()?)
    }

    fn split(&self, id: ObjectId, place: Vec3) -> Result<Split, Refusal> {
        Split::at(
            self.sketch(),
            self.document.points_on(),
            id,
            (place, MAGNET / self.view.camera.scale),
            self.typed_length()?,
        )
    }

    fn piece(&self, id: ObjectId, place: Vec3) -> Option<Curve> {
        let (sketch, points_on) = (self.sketch(), self.document.points_on());
        Some(match self.hand.tool {
            Tool::Corner(style) => CornerCut::at(sketch, points_on, id, style, self.last_size(style))?.curve(),
            Tool::Trim => Trim::at(sketch, points_on, id, place).ok()?.piece(),
            Tool::Extend => self.extension(id, place).ok()?.piece(),
            Tool::Split => self.split(id, place).ok()?.piece(),
            _ => return None,
        })
    }

    /// What a click on the object would add, part off or take away, as a polyline and its length.
    pub fn piece_at(&self, id: ObjectId, place: Vec3) -> Option<(Vec<Vec3>, f64)> {
        self.piece(id, place).map(|piece| (piece.polyline(), piece.length()))
    }

    /// Gives their one dimension, so that it can be typed into.
    fn cut_corners(&mut self, corners: &[ObjectId], style: Style) -> Result<ConstraintId, Refusal> {
        let mut cut = self.sketch().clone();
        let size = shapes::cut_corners(&mut cut, corners, style, self.last_size(style))?;
        cut.constraints[size] = labelled(&cut, &self.view.camera, cut.constraints[size], None);
        self.edit(|sketch| *sketch = cut);
        self.last_corner = Some((style, size));
        self.note_unfinished(Item::Constraint(size));
        Ok(size)
    }

    /// Cuts the selected corners alike, or takes up the tool if there are none.
    pub fn cut_selected_corners(&mut self, style: Style) -> Result<Option<ConstraintId>, Refusal> {
        let corners = shapes::corners_among(self.sketch(), self.document.points_on(), &self.selection.objects());
        if corners.is_empty() {
            self.choose(Tool::Corner(style));
            return Ok(None);
        }
        let size = self.cut_corners(&corners, style)?;
        self.selection.clear();
        Ok(Some(size))
    }

    /// Says which constraints went with a whole curve.
    fn trim(&mut self, id: ObjectId, place: Vec3) -> Result<(), Refusal> {
        let mut trimmed = self.sketch().clone();
        Trim::at(self.sketch(), self.document.points_on(), id, place)?.apply(&mut trimmed);
        let is_lost = |constraint: &Constraint| {
            let others = Vec::from_iter(constraint.objects().into_iter().filter(|&other| other != id));
            // A point that went with it is no loss.
            let only_placed_a_point = matches!(constraint, Constraint::On(_)) && !trimmed.objects.contains(others[0]);
            !trimmed.objects.contains(id) && others.len() < constraint.objects().len() && !only_placed_a_point
        };
        let lost = self.sketch().constraints.with_ids().filter(|(_, constraint)| is_lost(constraint));
        let lost = Vec::from_iter(lost.map(|(id, _)| self.captions().listed(id)));
        let name = self.captions().name(id).into_owned();
        self.edit(|sketch| *sketch = trimmed);
        if !lost.is_empty() {
            let lost = list_names(lost.iter().map(String::as_str), MOST_NAMED);
            self.message = Some(format!("That was all of {name}, so its constraints went too: {lost}."));
        }
        Ok(())
    }

    /// An edit that gives the dimension for what was typed, if anything was.
    fn edit_by_length(&mut self, change: impl Fn(&mut Sketch) -> Option<ConstraintId>) -> Result<(), Refusal> {
        let (camera, typed) = (self.view.camera, self.typed_texts());
        let changed = self.change_values(false, |sketch| match (change(sketch), typed.first()) {
            (Some(id), Some((_, text))) => {
                sketch.constraints[id] = labelled(sketch, &camera, sketch.constraints[id], None);
                values::define(sketch, id, text)
            }
            _ => Ok(()),
        });
        changed.map_err(sorry)?;
        self.hand.entry = Entry::default();
        Ok(())
    }

    /// A click with a tool that reshapes. A fillet or a chamfer gives its size, so that it can be typed into.
    pub fn reshape(&mut self, item: Option<Item>, place: Vec3) -> Result<Option<ConstraintId>, Refusal> {
        let id = match item {
            Some(Item::Object(id)) => id,
            Some(Item::Curve(_)) => return Err("That tool does not work on an ellipse or a spline.".into()),
            _ => return Ok(None),
        };
        match self.hand.tool {
            Tool::Corner(style) => return self.cut_corners(&[id], style).map(Some),
            Tool::Trim => self.trim(id, place)?,
            Tool::Extend => {
                let extension = self.extension(id, place)?;
                self.edit_by_length(|sketch| extension.apply(sketch))?;
            }
            Tool::Split => {
                let split = self.split(id, place)?;
                self.edit_by_length(|sketch| split.apply(sketch))?;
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
