//! The clicks of the tools that work on the selection: offset, patterns, move, copy, rotate and scale.

use super::actions::Changed;
use super::shapes::{self, Offset, Similarity};
use super::snap::MAGNET;
use super::values::{self, FULL_TURN};
use super::{Editor, Field, Hand, Modification, Refusal, Snap, Tool, entry, sorry};
use crate::api::watched;
use crate::model::formula::{Definition, Fault, Sort};
use crate::model::geometry::Axis;
use crate::model::sketch::profile::Side;
use crate::model::sketch::{Datum, Item, ObjectId, Sketch, round_step, to_figures};
use crate::numeric::Vec3;
use crate::scene::labels::labelled;

/// In pixels: the pointer gives an offset in round steps of about so many.
const OFFSET_STEP: f64 = 3.0;
/// For a preview.
const STEPS_IN_AN_ARC: u32 = 48;

/// For a refusal, which is a sentence, where a fault is a clause.
fn fault(refusal: impl Into<Refusal>) -> Fault {
    let refusal: Refusal = refusal.into();
    let clause = refusal.trim_start_matches("Sorry, ").trim_end_matches('.');
    let mut letters = clause.chars();
    Fault::Other(letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect())
}

impl Editor {
    fn modification(&self) -> Option<Modification> {
        if let Tool::Modify(modification) = self.hand.tool { Some(modification) } else { None }
    }

    /// Whether the tool in hand has its selection, so that clicks are on places.
    pub fn is_modifying(&self) -> bool {
        self.modification().is_some() && !self.selection.is_empty()
    }

    /// Keeps the geometry of the selection for the tool in hand. A linear pattern's step starts at that.
    pub(super) fn begin_modifying(&mut self) {
        let sketch = self.document.sketch();
        let datums = sketch.datums();
        let is_geometry = |item: &Item| match item {
            Item::Object(id) => !datums.contains(id),
            Item::Centre(_) | Item::Curve(_) => true,
            Item::Load(_) => false,
            Item::Constraint(id) => sketch.as_bar(sketch.constraint(*id)).is_some(),
        };
        self.selection.replace(Vec::from_iter(self.selection.items().iter().copied().filter(is_geometry)));
        let origin = shapes::pattern_origin(sketch, &self.selection.involved(sketch));
        let origin = origin.filter(|_| self.modification() == Some(Modification::LinearPattern));
        self.hand.clicks = Vec::from_iter(origin.map(|id| Snap { at: sketch.anchor(id), ..Snap::default() }));
    }

    /// What a click on the item selects, while the tool has nothing to work on.
    pub fn chain_at(&self, item: Item) -> Vec<Item> {
        let item = if let Item::Centre(circle) = item { Item::Object(circle) } else { item };
        shapes::chain_through(self.sketch(), self.document.points_on(), item)
    }

    /// The offset of the selection, and how far to its left the pointer would put it. On the chain itself, that is outwards.
    pub(super) fn pointed_offset(&self, pointer: Vec3) -> Result<(Offset, f64), Refusal> {
        if !self.selection.curves().is_empty() {
            return Err("An ellipse or a spline cannot be offset.".into());
        }
        let offset = Offset::of(self.sketch(), self.document.points_on(), &self.selection.objects(), pointer)?;
        let scale = self.view.camera.scale;
        let step = round_step(OFFSET_STEP / scale);
        let distance = to_figures((offset.pointed_left.abs() / step).round().max(1.0) * step, 12);
        let side = if offset.pointed_left.abs() * scale < MAGNET { offset.outward() } else { offset.pointed_left };
        Ok((offset, distance.copysign(side)))
    }

    /// The selection with all that goes with it. The axes and other endless helpers stay behind, and the origin
    /// is only ever copied.
    fn carried_objects(&self) -> Vec<ObjectId> {
        let sketch = self.sketch();
        let mut objects = self.selection.whole(sketch, self.document.points_on());
        let centres =
            sketch.centre_points().filter(|(point, circle)| objects.contains(circle) && !objects.contains(point));
        objects.extend(Vec::from_iter(centres.map(|(point, _)| point).filter(|&point| sketch.is_construction(point))));
        let origin = sketch.find_datum(Datum::Origin).filter(|_| self.modification() != Some(Modification::Copy));
        objects.retain(|&id| Some(id) != origin && !shapes::is_endless_helper(sketch, id));
        objects.sort_unstable();
        objects.dedup();
        objects
    }

    /// What the click and the typed values come to. `None` if more clicks are needed.
    fn similarity(&self, snap: &Snap, numbers: &[(Field, f64)]) -> Option<Similarity> {
        let typed = |wanted| numbers.iter().find(|&&(field, _)| field == wanted).map(|&(_, number)| number);
        // What the pointer gives is the number beside it, to so many figures.
        let pointed =
            |field, figures| (self.hand.clicks.len() > 1).then(|| to_figures(self.reading(field, snap.at), figures));
        let start = self.hand.start().map(|start| start.at);
        Some(match (self.modification()?, start) {
            (Modification::Move | Modification::Copy, Some(from)) => {
                Similarity { shift: snap.at - from, ..Similarity::NONE }
            }
            (Modification::Move | Modification::Copy, None) if !numbers.is_empty() => {
                let [x, y] = [Axis::X, Axis::Y].map(|axis| typed(Field::Along(axis)).unwrap_or(0.0));
                Similarity { shift: Vec3::new(x, y, 0.0), ..Similarity::NONE }
            }
            (Modification::Rotate, Some(center)) => {
                let degrees = typed(Field::Sweep).or_else(|| pointed(Field::Sweep, 10))?;
                Similarity { center, degrees, ..Similarity::NONE }
            }
            (Modification::Scale, Some(center)) => {
                let factor = typed(Field::Factor).or_else(|| pointed(Field::Factor, 4))?;
                Similarity { center, factor, ..Similarity::NONE }
            }
            _ => return None,
        })
    }

    fn add_pattern(&self, sketch: &mut Sketch, snap: &Snap, typed: &[(Field, String)]) -> Result<(), Fault> {
        let text = |wanted| typed.iter().find(|(field, _)| *field == wanted).map(|(_, text)| text);
        let count = text(Field::Count).map(|text| values::typed_count(sketch, text)).transpose()?;
        let count = count.unwrap_or(Definition::Number(self.pattern_count as f64));
        let (chosen, start) = (self.selection.involved(sketch), &self.hand.clicks[0]);
        if self.modification() == Some(Modification::CircularPattern) {
            let degrees =
                text(Field::Sweep).map(|text| values::typed_definition(sketch, text, Sort::Angle)).transpose()?;
            return shapes::circular_pattern(sketch, &chosen, start, [count, degrees.unwrap_or(FULL_TURN)]);
        }
        if self.is_too_short(snap.at - start.at, snap) {
            return Err(Fault::Other("a pattern needs a spacing; click further off, or type one".into()));
        }
        shapes::linear_pattern(sketch, &chosen, snap, count)
    }

    /// Makes the change but for its dimensions' labels and formulas, and does not solve. Says whether this click is the last.
    fn sketch_out(&self, sketch: &mut Sketch, snap: &Snap) -> Result<bool, Fault> {
        let numbers = self.typed_numbers()?;
        match (self.modification(), self.similarity(snap, &numbers)) {
            (Some(Modification::Copy), Some(Similarity { shift, .. })) => {
                let copied = sketch.excerpt(&self.carried_objects());
                copied.shapes().try_for_each(|shape| copied.check_shape(shape.shifted(shift)))?;
                sketch.append(&copied, shift);
            }
            (_, Some(similarity)) => similarity.redraw(sketch, &self.carried_objects()).map_err(fault)?,
            (Some(Modification::Offset), _) => {
                let (offset, left) = self.pointed_offset(snap.at).map_err(fault)?;
                offset
                    .add(sketch, numbers.first().map_or(left, |&(_, distance)| distance.copysign(left)))
                    .map_err(fault)?;
            }
            (Some(Modification::LinearPattern | Modification::CircularPattern), _) if !self.hand.clicks.is_empty() => {
                self.add_pattern(sketch, snap, &self.typed_texts())?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// What a click there would add or move, as polylines. A point is one of a single place.
    pub fn draft_modification(&self, snap: &Snap) -> Result<Vec<Vec<Vec3>>, Refusal> {
        let (old, mut new) = (self.sketch(), self.sketch().clone());
        self.sketch_out(&mut new, snap).map_err(sorry)?;
        let differs = |id: ObjectId| old.objects.get(id).is_none_or(|was| was.shape != new.objects[id].shape);
        let points_on = new.points_on();
        let sides = Side::all(&new, &points_on).filter(|side| side.objects(&new).any(differs));
        let bars = new
            .bars()
            .filter(|(_, ends)| ends.iter().copied().any(differs))
            .map(|(_, ends)| ends.map(|end| new.anchor(end)).into());
        let points = new.object_ids().filter(|&id| {
            differs(id) && !new.kind(id).has_axis() && !new.is_construction(id) && points_on[id].is_empty()
        });
        let sides = sides.map(|side| side.places(&new, STEPS_IN_AN_ARC));
        Ok(sides.chain(bars).chain(points.map(|id| vec![new.anchor(id)])).collect())
    }

    /// A click with one of these tools. `item` is what is under the pointer.
    pub fn modify(&mut self, snap: Snap, item: Option<Item>) -> Result<(), Refusal> {
        self.message = None;
        if self.selection.is_empty() {
            self.selection.replace(item.map(|item| self.chain_at(item)).unwrap_or_default());
            self.begin_modifying();
            return Ok(());
        }
        let snap = self.obey(snap)?;
        if !self.sketch_out(&mut self.sketch().clone(), &snap).map_err(sorry)? {
            if self.hand.start().is_some_and(|center| self.is_too_short(snap.at - center.at, &snap)) {
                return Err("Click a place away from the centre.".into());
            }
            let clicks = [&self.hand.clicks[..], &[snap]].concat();
            self.hand = Hand { clicks, ..Hand::holding(self.hand.tool) };
            return Ok(());
        }
        let Changed { sketch: changed, news, .. } =
            self.with_changed_values(|sketch| self.finish_modification(sketch, &snap)).map_err(sorry)?;
        self.edit(|sketch| *sketch = changed);
        self.message = self.message.take().or(news);
        self.hand.forget_clicks();
        // More copies may be wanted.
        if self.modification() != Some(Modification::Copy) {
            self.selection.clear();
            self.hand.tool = Tool::Select;
        }
        Ok(())
    }

    fn finish_modification(&self, sketch: &mut Sketch, snap: &Snap) -> Result<(), Fault> {
        let (camera, typed) = (&self.view.camera, self.typed_texts());
        for (field, text) in &typed {
            values::typed_value(sketch, values::split_tolerance(text).0, field.sort())?;
        }
        let similarity =
            self.similarity(snap, &self.typed_numbers()?).filter(|_| self.modification() != Some(Modification::Copy));
        if let Some(similarity) = similarity {
            let angle = watched(|watch| similarity.apply(sketch, &self.carried_objects(), watch)).map_err(fault)?;
            angle
                .into_iter()
                .for_each(|id| sketch.constraints[id] = labelled(sketch, camera, sketch.constraints[id], None));
            return Ok(());
        }
        let first_new = sketch.objects.next_id();
        self.sketch_out(sketch, snap)?;
        match (self.modification(), sketch.constraints.ids().last().copied()) {
            (Some(Modification::Offset), Some(id)) => {
                sketch.constraints[id] = labelled(sketch, camera, sketch.constraints[id], None);
                typed.first().map_or(Ok(()), |(_, text)| values::define(sketch, id, text))
            }
            (Some(Modification::LinearPattern), _) => {
                let new = Vec::from_iter(sketch.object_ids().filter(|&id| id >= first_new));
                entry::add_dimensions(sketch, camera, self.hand.tool, &typed, &new)
            }
            _ => Ok(()),
        }
    }
}
