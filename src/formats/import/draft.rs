//! A sketch that is being imported, and the helpers that let it say what Gusset has no constraint for.
//!
//! Each helper is construction geometry that comes with as many equations as it has freedoms.

use super::losses::Losses;
use crate::engine::analysis::advice::are_needed;
use crate::formats::{Error, MOST_CONSTRAINTS, MOST_OBJECTS, Opened};
use crate::model::formula::{Parameters, Unit};
use crate::model::geometry::{Dimension, ObjectKind};
use crate::model::sketch::{Bearing, Constraint, CurveId, DerivedCurve, ObjectId, Shape, Sketch, Source};
use crate::numeric::Vec3;
use crate::numeric::Watch;
use rustc_hash::FxHashMap;

pub struct Draft {
    pub sketch: Sketch,
    pub losses: Losses,
    tool: &'static str,
    /// How many names have been given out with each prefix.
    counts: FxHashMap<&'static str, usize>,
    /// By circle.
    centers: FxHashMap<ObjectId, ObjectId>,
    /// By their ends.
    segments: FxHashMap<[ObjectId; 2], ObjectId>,
    pub(super) outside: Outside,
}

/// The fixed geometry so far, by rounded coordinates.
#[derive(Default)]
pub(super) struct Outside {
    pub points: FxHashMap<[i64; 3], ObjectId>,
    /// By the axis's index and the coordinate along it.
    pub aligned: FxHashMap<(usize, i64), ObjectId>,
    /// Lines and planes by their nearest point and their axis, and circles by their centre and radius.
    pub curves: FxHashMap<(ObjectKind, [i64; 3], [i64; 3]), ObjectId>,
}

impl Draft {
    /// FreeCAD and SolveSpace keep their lengths in millimetres.
    pub fn new(tool: &'static str, dimension: Dimension) -> Self {
        let mut sketch = Sketch::new(dimension);
        sketch.parameters = Parameters::none_in(Unit::Millimetre);
        Self {
            sketch,
            tool,
            losses: Losses::default(),
            counts: Default::default(),
            centers: Default::default(),
            segments: Default::default(),
            outside: Outside::default(),
        }
    }

    /// `None` if no sketch can hold the shape.
    pub fn add(&mut self, shape: Shape, is_construction: bool) -> Option<ObjectId> {
        self.sketch.check_shape(shape).ok()?;
        let prefix = match shape {
            Shape::Point { .. } => "P",
            Shape::Line { .. } => "l",
            Shape::Plane { .. } => "h",
            Shape::Circle { .. } => "c",
        };
        let count = self.counts.entry(prefix).or_default();
        let mut names = std::iter::repeat_with(|| {
            *count += 1;
            format!("{prefix}{count}")
        });
        // The helpers of an ellipse name themselves.
        let name = names.find(|name| self.sketch.find(name).is_none())?;
        let id = self.sketch.add_named(name, shape);
        self.sketch.objects[id].is_construction = is_construction;
        Some(id)
    }

    /// Says what the other tool calls an object, unless that has been said. Whatever gets no name is a helper.
    pub fn name(&mut self, id: ObjectId, source: impl Into<String>) -> ObjectId {
        self.sketch.object_sources.entry(id).or_insert_with(|| Source::Named(source.into()));
        id
    }

    pub fn point(&mut self, at: Vec3, is_construction: bool) -> Option<ObjectId> {
        self.add(Shape::Point { at }, is_construction)
    }

    /// A segment from [`Shape::ANY_LINE`], or an arc.
    pub fn curve(&mut self, shape: Shape, ends: [ObjectId; 2], is_construction: bool) -> Option<ObjectId> {
        self.sketch.check_ends(shape, ends).ok()?;
        let curve = self.add(shape, is_construction)?;
        self.sketch.set_ends(curve, ends);
        if !shape.kind().is_circle() {
            self.segments.entry(ends).or_insert(curve);
        }
        Some(curve)
    }

    /// `frame` is the centre and an end of each axis.
    pub fn ellipse(
        &mut self,
        frame: [ObjectId; 3],
        ends: Option<[ObjectId; 2]>,
        is_construction: bool,
    ) -> Option<CurveId> {
        for tip in [frame[1], frame[2]] {
            self.span([frame[0], tip])?;
        }
        let curve = self.sketch.add_ellipse(frame, ends);
        self.sketch.curves[curve].is_construction = is_construction;
        for end in ends.into_iter().flatten() {
            let holds = self.sketch.hold_on_ellipse(curve, end);
            self.sketch.constraints.extend(holds);
        }
        Some(curve)
    }

    /// Its points stay even if it cannot be added.
    pub fn derived(&mut self, curve: DerivedCurve) {
        match self.sketch.check_curve(&curve) {
            Ok(()) => _ = self.sketch.curves.push(curve),
            Err(invalid) => self.losses.change(&format!("a curve comes in as only its points, since {invalid}")),
        }
    }

    /// A helper, held by the constraints that `held` gives for it.
    pub fn helper<const N: usize>(
        &mut self,
        shape: Shape,
        held: impl FnOnce(ObjectId) -> [Constraint; N],
    ) -> Option<ObjectId> {
        let id = self.add(shape, true)?;
        self.sketch.constraints.extend(held(id));
        Some(id)
    }

    /// The point itself, or a point at a circle's centre.
    pub fn as_point(&mut self, place: ObjectId) -> Option<ObjectId> {
        if self.sketch.kind(place) == ObjectKind::Point {
            return Some(place);
        }
        if let Some(&center) = self.centers.get(&place) {
            return Some(center);
        }
        let center = self.helper(Shape::Point { at: self.sketch.anchor(place) }, |center| {
            [Constraint::Concentric([center, place])]
        })?;
        self.note_center(place, center);
        Some(center)
    }

    pub(super) fn note_center(&mut self, circle: ObjectId, center: ObjectId) {
        self.centers.insert(circle, center);
    }

    /// That two points or centres are in one place.
    pub fn joined(&self, pair: [ObjectId; 2]) -> Constraint {
        if pair.iter().any(|&id| self.sketch.kind(id).is_circle()) {
            Constraint::Concentric(pair)
        } else {
            Constraint::On(pair)
        }
    }

    /// The segment from one point or centre to another that is apart from it.
    pub fn span(&mut self, [from, to]: [ObjectId; 2]) -> Option<ObjectId> {
        let ends = [self.as_point(from)?, self.as_point(to)?];
        if let Some(&known) = self.segments.get(&ends) {
            return Some(known);
        }
        (self.sketch.distance(ends) > 0.0).then(|| self.curve(Shape::ANY_LINE, ends, true))?
    }

    pub fn radius_to(&mut self, center: ObjectId, point: ObjectId) -> Option<Bearing> {
        Some(Bearing { line: self.span([center, point])?, is_normal: true })
    }

    pub fn midpoint(&mut self, [a, b]: [ObjectId; 2]) -> Option<ObjectId> {
        let at = (self.sketch.anchor(a) + self.sketch.anchor(b)) / 2.0;
        self.helper(Shape::Point { at }, |middle| [Constraint::Midpoint([middle, a, b])])
    }

    /// The point of a line that is nearest to `point`, which is off it.
    pub fn foot(&mut self, point: ObjectId, line: ObjectId) -> Option<ObjectId> {
        (self.sketch.distance([point, line]) > 0.0).then_some(())?;
        let at = self.sketch.shape(line).foot(self.sketch.anchor(point));
        let foot = self.helper(Shape::Point { at }, |foot| [Constraint::On([foot, line])])?;
        let drop = self.span([point, foot])?;
        self.sketch.constrain(Constraint::Perpendicular([drop, line]));
        Some(foot)
    }

    /// Adds what one of the other tool's constraints came to, under its name there. Says whether it could.
    pub fn state(&mut self, source: &str, translated: Option<Vec<Constraint>>) -> bool {
        let Some(all) = translated.filter(|all| all.iter().all(|one| self.sketch.check_constraint(one).is_ok())) else {
            return false;
        };
        for constraint in all {
            let id = self.sketch.constrain(constraint);
            self.sketch.sources.insert(id, source.into());
        }
        true
    }

    /// Adds each of these that says nothing which the sketch, with those before it, says already.
    pub fn state_where_needed(&mut self, wanted: Vec<(Constraint, Option<String>)>, watch: &Watch) {
        let constraints: Vec<Constraint> = wanted.iter().map(|&(constraint, _)| constraint).collect();
        for ((constraint, source), is_needed) in wanted.into_iter().zip(are_needed(&self.sketch, &constraints, watch)) {
            if is_needed {
                let id = self.sketch.constrain(constraint);
                self.sketch.sources.extend(source.map(|source| (id, source)));
            }
        }
    }

    pub fn finish(mut self) -> Result<Opened, Error> {
        if self.sketch.objects.len() > MOST_OBJECTS || self.sketch.constraints.len() > MOST_CONSTRAINTS {
            return Err(Error::new(format!(
                "a sketch holds at most {MOST_OBJECTS} objects and {MOST_CONSTRAINTS} constraints"
            )));
        }
        self.name_outside_geometry();
        let datums = self.sketch.datums();
        for id in self.sketch.objects.ids().iter().copied() {
            if datums.contains(&id) {
                self.sketch.object_sources.remove(&id);
            } else {
                self.sketch.object_sources.entry(id).or_insert(Source::Helper);
            }
        }
        self.sketch.update_references();
        self.sketch.label_angles_by_corners();
        Ok(self.losses.opened(self.sketch, self.tool))
    }
}
