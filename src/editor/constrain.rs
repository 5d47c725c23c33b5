//! From picked items to constraints. A bar or a segment can stand for its two ends, and a bar for its line.

use super::{Editor, Refusal, Tool};
use crate::algebra::Vec3;
use crate::analysis::advice::{Effect, effect};
use crate::geometry::{Dimension, ObjectKind};
use crate::sketch::{Constraint, ConstraintId, Item, Measure, ObjectId, Sketch};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConstraintKind {
    Distance,
    Angle,
    On,
    Parallel,
    Perpendicular,
    EqualLength,
    Midpoint,
    Horizontal,
    Vertical,
    Fixed,
    Tangent,
    Concentric,
}

/// What an item is to a constraint. A bar is a line.
fn kind_of(sketch: &Sketch, item: Item) -> Option<ObjectKind> {
    match item {
        Item::Object(id) => Some(sketch.kind(id)),
        Item::Constraint(id) => sketch.as_bar(sketch.constraint(id)).map(|_| ObjectKind::Line),
    }
}

/// The points that the items stand for.
fn points(sketch: &Sketch, items: &[Item]) -> Result<Vec<ObjectId>, Refusal> {
    let points_on = sketch.points_on();
    let of = |&item: &Item| match item {
        Item::Constraint(id) => Ok(sketch.constraint(id).objects().to_vec()),
        Item::Object(id) if sketch.kind(id) == ObjectKind::Point => Ok(vec![id]),
        Item::Object(id) => match points_on[id][..] {
            [first, .., last] => Ok(vec![first, last]),
            _ => Err(format!("{} has no two points on it, so it has no length.", sketch.name(id))),
        },
    };
    items.iter().map(of).collect::<Result<Vec<_>, _>>().map(|points| points.concat())
}

/// The object that an item stands for. A bar gets a line through its ends, which adds no freedom.
fn object(sketch: &mut Sketch, item: Item) -> ObjectId {
    let id = match item {
        Item::Object(id) => return id,
        Item::Constraint(id) => id,
    };
    let (ends, points_on) = (sketch.constraint(id).objects(), sketch.points_on());
    let holds_both = |&line: &ObjectId| {
        sketch.kind(line) == ObjectKind::Line && ends.iter().all(|end| points_on[line].contains(end))
    };
    let known = sketch.object_ids().find(holds_both);
    known.unwrap_or_else(|| sketch.add_segment([ends[0], ends[1]]))
}

impl ConstraintKind {
    pub fn needs(self) -> &'static str {
        match self {
            Self::Distance => "two objects, or a segment",
            Self::Angle | Self::Parallel | Self::Perpendicular => "two lines, bars or planes",
            Self::On => "a point or line, and what it lies on",
            Self::EqualLength => "two segments or bars, or four points",
            Self::Midpoint => "a point, and a segment or two more points",
            Self::Horizontal | Self::Vertical => "a line, bar or plane, or two points",
            Self::Fixed => "an object to hold in place",
            Self::Tangent => "a circle, and a line or another circle",
            Self::Concentric => "a circle, and a point or another circle",
        }
    }

    pub fn prompt(self, sketch: &Sketch, picked: &[Item]) -> String {
        match picked {
            [] => format!("Click {}.", self.needs()),
            _ if self.accepts(sketch, picked) => {
                "Click where the length's label goes, or click a second object.".into()
            }
            _ => format!("{} picked. This needs {}.", picked.len(), self.needs()),
        }
    }

    pub fn accepts(self, sketch: &Sketch, items: &[Item]) -> bool {
        use ObjectKind::{Circle, Line, Plane, Point};
        let Some(mut kinds) = items.iter().map(|&item| kind_of(sketch, item)).collect::<Option<Vec<_>>>() else {
            return false;
        };
        kinds.sort_unstable();
        match self {
            Self::Distance => matches!(kinds[..], [Line] | [_, _]),
            Self::Fixed => !kinds.is_empty(),
            Self::Angle | Self::Parallel | Self::Perpendicular => matches!(kinds[..], [Line | Plane, _]),
            Self::On => matches!(kinds[..], [Point | Line | Plane, _]),
            Self::EqualLength => {
                matches!(kinds[..], [Line, Line] | [Point, Point, Line] | [Point, Point, Point, Point])
            }
            Self::Midpoint => matches!(kinds[..], [Point, Line] | [Point, Point, Point]),
            Self::Horizontal | Self::Vertical => matches!(kinds[..], [Line | Plane, ..] | [Point, Point]),
            Self::Tangent => matches!(kinds[..], [Circle, Circle | Line]),
            Self::Concentric => matches!(kinds[..], [Point | Circle, Circle]),
        }
    }

    /// The constraints for items that it accepts. Any line that they need is added to the sketch.
    fn build(self, sketch: &mut Sketch, items: &[Item]) -> Result<Vec<Constraint>, Refusal> {
        let mut items = items.to_vec();
        items.sort_by_key(|&item| kind_of(sketch, item));
        let are_points = items.iter().all(|&item| kind_of(sketch, item) == Some(ObjectKind::Point));
        let objects = match self {
            Self::EqualLength | Self::Midpoint => points(sketch, &items)?,
            Self::Distance if items.len() == 1 => points(sketch, &items)?,
            Self::Horizontal | Self::Vertical if are_points => {
                points(sketch, &items).map(|ends| vec![sketch.add_segment([ends[0], ends[1]])])?
            }
            _ => items.iter().map(|&item| object(sketch, item)).collect(),
        };
        let (pair, measure) =
            ([objects[0], objects[objects.len() - 1]], Measure { label: Some(Vec3::ZERO), ..Measure::driving(0.0) });
        let constraints = match self {
            Self::Distance => vec![sketch.as_drawn(Constraint::Distance(pair, measure))],
            Self::Angle => vec![sketch.as_drawn(Constraint::Angle(pair, measure))],
            Self::On => vec![Constraint::On(pair)],
            Self::Parallel => vec![Constraint::Parallel(pair)],
            Self::Perpendicular => vec![Constraint::Perpendicular(pair)],
            Self::Tangent => vec![Constraint::Tangent(pair)],
            Self::Concentric => vec![Constraint::Concentric(pair)],
            Self::EqualLength => vec![Constraint::EqualLength([objects[0], objects[1], objects[2], objects[3]])],
            Self::Midpoint => {
                // Of three points, the middle one is opposite the longest side.
                let turned = |first: usize| [0, 1, 2].map(|index| objects[(first + index) % 3]);
                let span = |&[_, a, b]: &[ObjectId; 3]| sketch.distance([a, b]).to_bits();
                (0..if are_points { 3 } else { 1 })
                    .map(turned)
                    .max_by_key(span)
                    .map(Constraint::Midpoint)
                    .into_iter()
                    .collect()
            }
            Self::Horizontal => objects.into_iter().map(Constraint::Horizontal).collect(),
            Self::Vertical => objects.into_iter().map(Constraint::Vertical).collect(),
            Self::Fixed => objects.into_iter().map(Constraint::Fixed).collect(),
        };
        for constraint in &constraints {
            sketch.check_constraint(constraint).map_err(|invalid| format!("{invalid}."))?;
        }
        Ok(constraints)
    }
}

impl Editor {
    /// Work that says what the constraint would do, if the items suit it.
    pub fn forecast(&self, kind: ConstraintKind, items: Vec<Item>) -> impl FnOnce() -> Option<Effect> + Send + use<> {
        let analysis = self.analysis.clone();
        move || {
            let analysis = analysis.filter(|analysis| kind.accepts(&analysis.sketch, &items))?;
            let mut trial = analysis.sketch.clone();
            kind.build(&mut trial, &items).ok().map(|constraints| effect(&trial, &analysis.rigidity, &constraints))
        }
    }

    /// Applies the constraint to the selection, or else takes up its tool. Gives a new dimension, to be typed into.
    pub fn constrain(&mut self, kind: ConstraintKind) -> Result<Option<ConstraintId>, Refusal> {
        if kind.accepts(self.sketch(), self.selection.items()) {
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
        if kind.accepts(sketch, picked) && !may_go_on {
            return self.constrain_selection(kind, item.is_none().then_some(place));
        }
        let most = if matches!(kind, ConstraintKind::EqualLength | ConstraintKind::Midpoint) { 3 } else { 1 };
        if picked.len() > most || picked.iter().any(|&item| kind_of(sketch, item).is_none()) {
            self.selection.clear();
            return Err(format!("That does not fit. This needs {}.", kind.needs()));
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
        let constraints = kind.build(&mut sketch, &items)?;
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
