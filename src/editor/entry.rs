//! Lengths, angles and coordinates that are typed in place of a click. They place it, and all but coordinates then
//! become dimensions.

use super::snap::Inferred;
use super::{Editor, Field, Modification, Refusal, Snap, Tool, figures, sorry, values};
use crate::api::watched;
use crate::engine::analysis::advice::are_needed;
use crate::model::formula::{Fault, Sort};
use crate::model::geometry::{Axis, Dimension, ObjectKind};
use crate::model::sketch::{Constraint, ConstraintKind, Datum, Item, Measure, ObjectId, Sketch, short};
use crate::numeric::Vec3;
use crate::scene::Camera;
use crate::scene::labels::labelled;

/// In pixels. A typed value that moves a click by less leaves it on what it had snapped to.
const UNMOVED: f64 = 1e-6;

/// What has been typed for the tool's fields.
#[derive(Default)]
pub struct Entry {
    /// A tool has up to five fields.
    texts: [String; 5],
    active: usize,
    /// From then on, letters are no shortcuts.
    pub has_begun: bool,
}

/// One value beside the rubber band.
pub struct Readout {
    pub field: Field,
    pub text: String,
    pub is_typed: bool,
    pub is_active: bool,
}

impl Entry {
    pub fn is_at_a_coordinate(&self, fields: &[Field]) -> bool {
        self.has_begun && fields.get(self.active).is_some_and(|field| field.is_a_component())
    }

    /// A comma after a coordinate goes on to the next. A length or an angle has at most one comma, so in 3D
    /// a second comma shows that x and y were being typed.
    pub fn push(&mut self, text: &str, fields: &[Field]) {
        self.has_begun = true;
        for letter in text.chars() {
            let own = &self.texts[self.active];
            let separates = letter == ',' && own.matches('(').count() == own.matches(')').count();
            if separates && self.is_at_a_coordinate(fields) && self.active + 1 < fields.len() {
                self.active += 1;
            } else if separates
                && !self.is_at_a_coordinate(fields)
                && let Some(last) = fields.iter().position(|&field| field == Field::Coordinate(Axis::Z))
                && let [x, y] = values::between_commas(own)[..]
            {
                [self.texts[last - 2], self.texts[last - 1]] = [x, y].map(|part| part.trim().into());
                self.texts[std::mem::replace(&mut self.active, last)].clear();
            } else if !(own.is_empty() && letter == ' ') {
                self.texts[self.active].push(letter);
            }
        }
    }

    /// Says whether there are any.
    pub fn go_to_coordinates(&mut self, fields: &[Field]) -> bool {
        let Some(first) = fields.iter().position(|field| matches!(field, Field::Coordinate(_))) else { return false };
        (self.active, self.has_begun) = (first, true);
        true
    }

    /// Whether this is all that has been typed.
    pub fn is_only(&self, text: &str) -> bool {
        self.texts.concat() == text
    }

    pub fn pop(&mut self) {
        self.texts[self.active].pop();
    }

    pub fn advance(&mut self, fields: usize) {
        self.has_begun = true;
        self.active = (self.active + 1) % fields;
    }
}

/// The dimension that a typed value stands for, among the objects that its tool has just drawn.
fn dimension_for(sketch: &mut Sketch, tool: Tool, field: Field, new: &[ObjectId]) -> Option<Constraint> {
    let of_kind = |is_wanted: fn(ObjectKind) -> bool| {
        new.iter().copied().filter(|&id| is_wanted(sketch.kind(id))).collect::<Vec<_>>()
    };
    let circles = of_kind(ObjectKind::is_circle);
    let mut segments = of_kind(|kind| kind == ObjectKind::Line);
    segments.retain(|&id| sketch.ends(id).is_some());
    let any = Measure::driving(0.0);
    let length_of = |curve: Option<&ObjectId>| Some(Constraint::Distance(sketch.ends(*curve?)?, any));
    let constraint = match (tool, field) {
        (Tool::Segment, Field::Length)
        | (Tool::Rectangle | Tool::CentredRectangle, Field::Width)
        | (Tool::Ellipse | Tool::EllipticalArc, Field::Radius)
        | (_, Field::Spacing) => length_of(segments.first())?,
        (_, Field::Height | Field::OtherRadius) => length_of(segments.get(1))?,
        (Tool::CentredArc, Field::Sweep) => {
            let (arc, center) = (*circles.first()?, sketch.as_point(*circles.first()?));
            Constraint::Angle(sketch.ends(arc)?.map(|end| sketch.span([center, end])), any)
        }
        (Tool::Arc, Field::Length) => length_of(circles.first())?,
        (Tool::Slot, Field::Length) => Constraint::Distance(circles[..].try_into().ok()?, any),
        (Tool::Slot, Field::Width) | (Tool::Circle, Field::Diameter) => Constraint::Diameter(*circles.last()?, any),
        (Tool::Polygon | Tool::CentredArc, Field::Radius) => Constraint::Radius(*circles.first()?, any),
        (
            Tool::Segment
            | Tool::Slot
            | Tool::Ellipse
            | Tool::EllipticalArc
            | Tool::Modify(Modification::LinearPattern),
            Field::Angle,
        ) if sketch.dimension == Dimension::Two => {
            let segment = *segments.first()?;
            let is_square =
                |one: &Constraint| [Constraint::Horizontal(segment), Constraint::Vertical(segment)].contains(one);
            (!sketch.constraints.iter().any(is_square)).then_some(())?;
            Constraint::Angle([figures::baseline(sketch, sketch.ends(segment)?[0]), segment], any)
        }
        // A bar's angle only places its end: a framework is to move as its lengths let it.
        _ => return None,
    };
    Some(sketch.as_drawn(constraint))
}

pub(super) fn add_dimensions(
    sketch: &mut Sketch,
    camera: &Camera,
    tool: Tool,
    typed: &[(Field, String)],
    new: &[ObjectId],
) -> Result<(), Fault> {
    for (field, text) in typed {
        let id = if (tool, *field) == (Tool::Bar, Field::Length) {
            sketch.bars().last().map(|(id, _)| id)
        } else {
            let constraint = dimension_for(sketch, tool, *field, new)
                .filter(|&one| watched(|watch| are_needed(sketch, &[one], watch))[0]);
            constraint.map(|one| sketch.constrain(labelled(sketch, camera, one, None)))
        };
        let Some(item) = id.map(Item::Constraint) else { continue };
        // An arc that was drawn clockwise is stored the other way round.
        let degrees =
            |sketch: &mut Sketch, text| values::typed_value(sketch, values::split_tolerance(text).0, Sort::Angle);
        let is_clockwise = *field == Field::Sweep && degrees(sketch, text)?.0 < 0.0;
        let text = &if is_clockwise { values::negated(text) } else { text.clone() };
        if let (Field::Angle | Field::Sweep, Item::Constraint(id)) = (field, item)
            && !(0.0..180.0).contains(&degrees(sketch, text)?.0)
            && let Some(measure) = sketch.constraints[id].measure_mut()
        {
            // It was counted counter-clockwise, so 300 must not be shown as the corner of 60 that it makes.
            measure.is_directed = true;
        }
        values::retype(sketch, &sketch.points_on(), item, text)?;
    }
    Ok(())
}

impl Editor {
    pub fn fields(&self) -> Vec<Field> {
        if matches!(self.hand.tool, Tool::Modify(_)) && self.selection.is_empty() {
            return Vec::new();
        }
        self.construction_field().map_or_else(|| self.hand.fields(self.sketch().dimension), |field| vec![field])
    }

    /// `None` unless the tool waits for a click that can be typed.
    pub fn entry(&mut self) -> Option<&mut Entry> {
        (!self.fields().is_empty()).then_some(&mut self.hand.entry)
    }

    /// Each field that has text, with that.
    pub(super) fn typed_texts(&self) -> Vec<(Field, String)> {
        let texts = self.fields().into_iter().zip(self.hand.entry.texts.iter().cloned());
        texts.filter(|(_, text)| !text.is_empty()).collect()
    }

    pub(super) fn typed_numbers(&self) -> Result<Vec<(Field, f64)>, Fault> {
        let mut scratch = Sketch::new(self.sketch().dimension);
        scratch.parameters = self.sketch().parameters.clone();
        let mut numbers = Vec::new();
        for (field, ref text) in self.typed_texts() {
            if field.is_a_component() && values::between_commas(text).len() > 1 {
                return Err(Fault::Other("that is a comma too many; in coordinates, decimals take a point".into()));
            }
            let sort = field.sort();
            let text = if self.hand.tool.makes_a_dimension_of(field) { values::split_tolerance(text).0 } else { text };
            if let Err(Fault::NoUnit(unit)) = values::typed_value(&mut scratch, text, sort) {
                scratch.change_unit(Some(unit))?;
            }
            let number = values::typed_value(&mut scratch, text, sort)?.0;
            if sort != Sort::Angle && !field.is_a_component() && number <= 0.0 {
                let what = if sort == Sort::Length { "length".into() } else { format!("{field:?}").to_lowercase() };
                return Err(Fault::Other(format!("a {what} must be above zero")));
            }
            numbers.push((field, number));
        }
        Ok(numbers)
    }

    /// What a width and a height of one span: the work plane's axes, or half of them where the first click is in the middle.
    fn field_axes(&self) -> [Vec3; 2] {
        let axes = self.active_plane().axes(&self.view.camera);
        match (self.hand.tool, &self.hand.clicks[..]) {
            (Tool::Slot, [first, second]) => [(second.at - first.at).unit().left() * 0.5, Vec3::ZERO],
            (Tool::Ellipse | Tool::EllipticalArc, [center, first]) => {
                [(first.at - center.at).unit().left(), Vec3::ZERO]
            }
            (Tool::CentredRectangle, _) => axes.map(|axis| axis * 0.5),
            _ => axes,
        }
    }

    /// What the pointer says of a field, when it is at this place.
    pub(super) fn reading(&self, field: Field, at: Vec3) -> f64 {
        let start = self.hand.start().map_or(Vec3::ZERO, |start| start.at);
        let ([u, w], span) = (self.field_axes(), at - start);
        let second = self.hand.clicks.get(1).map(|second| second.at - start);
        match field {
            Field::Coordinate(axis) => at[axis.index()],
            Field::Along(_) => 0.0,
            Field::Length | Field::Radius | Field::Spacing => span.length(),
            Field::Diameter => 2.0 * span.length(),
            Field::Angle => span.dot(w).atan2(span.dot(u)).to_degrees().rem_euclid(360.0),
            Field::Width | Field::OtherRadius => span.dot(u).abs() / u.squared(),
            Field::Height => span.dot(w).abs() / w.squared(),
            Field::Distance => self.pointed_offset(at).map_or(0.0, |(_, left)| left.abs()),
            Field::Count => self.pattern_count as f64,
            Field::Sweep if self.hand.tool == Tool::Modify(Modification::CircularPattern) => 360.0,
            Field::Sweep => second.map_or(0.0, |second| self.hand.sweep(second, span).to_degrees()),
            Field::Factor => second.map_or(1.0, |second| span.length() / second.length()),
        }
    }

    pub fn readouts(&self, snap: &Snap) -> Vec<Readout> {
        self.readouts_of(|field| self.reading(field, snap.at))
    }

    /// `reading` gives what the pointer says of a field.
    pub fn readouts_of(&self, reading: impl Fn(Field) -> f64) -> Vec<Readout> {
        let entry = &self.hand.entry;
        // A pixel's worth, since a coordinate can be far larger than what is drawn.
        let decimals = self.view.camera.scale.log10().ceil().max(0.0) as usize;
        let readout = |(index, field): (usize, Field)| {
            let is_typed = !entry.texts[index].is_empty();
            let text = match field {
                _ if is_typed => entry.texts[index].clone(),
                Field::Angle => short((reading(field) * 10.0).round() / 10.0 % 360.0),
                Field::Sweep => short((reading(field) * 10.0).round() / 10.0 + 0.0),
                Field::Coordinate(_) => short(format!("{:.decimals$}", reading(field)).parse().unwrap_or(0.0) + 0.0),
                _ => short(crate::model::sketch::to_figures(reading(field), 4)),
            };
            Readout { field, text, is_typed, is_active: entry.has_begun && index == entry.active }
        };
        self.fields().into_iter().enumerate().map(readout).collect()
    }

    /// A click at typed coordinates takes the point that is there, as one by pointer does.
    fn at_coordinates(&self, mut at: Vec3, numbers: &[(Field, f64)]) -> Result<Snap, Refusal> {
        for &(field, number) in numbers {
            let Field::Coordinate(axis) = field else {
                return Err("Type either its coordinates or its size, and not both.".into());
            };
            at[axis.index()] = number;
        }
        let sketch = self.sketch();
        let is_there = |&id: &ObjectId| {
            sketch.kind(id) == ObjectKind::Point && (sketch.anchor(id) - at).length() * self.view.camera.scale < UNMOVED
        };
        let point = sketch.object_ids().find(is_there);
        let is_origin =
            point.is_none() && self.snapper().datum_at(self.view.camera.project(at)).is_some() && at == Vec3::ZERO;
        Ok(Snap { at, point, datum: is_origin.then_some(Datum::Origin), typed: self.typed_texts(), ..Snap::default() })
    }

    /// The click, moved to where the typed values put it. The pointer says the rest.
    pub fn obey(&self, snap: Snap) -> Result<Snap, Refusal> {
        let numbers = self.typed_numbers().map_err(sorry)?;
        if numbers.iter().any(|(field, _)| matches!(field, Field::Coordinate(_))) {
            return self.at_coordinates(snap.at, &numbers);
        }
        let Some(start) = self.hand.start().filter(|_| self.hand.entry.has_begun) else { return Ok(snap) };
        let [u, w] = self.field_axes();
        let mut span = Some(snap.at - start.at).filter(|&span| span != Vec3::ZERO).unwrap_or(u);
        let keeps_direction =
            self.fields().contains(&Field::Angle) && !matches!(self.hand.tool, Tool::Bar | Tool::Arc | Tool::Line);
        let mut on_curve = snap.on_curve.clone().filter(|_| keeps_direction && snap.start.is_none());
        for (field, number) in numbers {
            let stretched =
                |axis: Vec3| span + axis * (number.copysign(span.dot(axis)) - span.dot(axis) / axis.squared());
            span = match field {
                Field::Length | Field::Radius | Field::Spacing => span.unit() * number,
                Field::Diameter => span.unit() * (number / 2.0),
                Field::Sweep if self.hand.tool == Tool::CentredArc => {
                    if number == 0.0 || number.abs() >= 360.0 {
                        return Err("An arc spans less than 360°, and more than nothing.".into());
                    }
                    (self.hand.clicks[1].at - start.at).rotated(Vec3::Z, number.to_radians())
                }
                Field::Coordinate(_)
                | Field::Along(_)
                | Field::Sweep
                | Field::Distance
                | Field::Count
                | Field::Factor => span,
                Field::Width | Field::OtherRadius => stretched(u),
                Field::Height => stretched(w),
                Field::Angle => {
                    let kind =
                        if number % 180.0 == 0.0 { ConstraintKind::Horizontal } else { ConstraintKind::Vertical };
                    let is_square = number % 90.0 == 0.0 && self.sketch().dimension == Dimension::Two;
                    on_curve = is_square.then(|| Inferred::new(kind, &[]));
                    let (sine, cosine) = number.to_radians().sin_cos();
                    let [sine, cosine] =
                        [sine, cosine].map(|part| if number % 90.0 == 0.0 { part.round() } else { part });
                    (u * cosine + w * sine) * span.length()
                }
            };
        }
        let typed = self.typed_texts();
        let at = start.at + span;
        Ok(match (at - snap.at).length() * self.view.camera.scale < UNMOVED && snap.point.is_some() {
            true => Snap { typed, ..snap },
            false if Vec::is_empty(&typed) => snap,
            false => Snap { at, on_curve, typed, ..Snap::default() },
        })
    }
}
