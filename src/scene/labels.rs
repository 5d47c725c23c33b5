//! Where a dimension's label goes.

use super::{Camera, Patches, Scene, Spot, clip, seat};
use crate::model::geometry::{Axis, Dimension};
use crate::model::sketch::profile::Side;
use crate::model::sketch::{Constraint, Gauge, Measure, ObjectId, PointsOn, Shape, Sketch, Subject, segments};
use crate::numeric::Vec3;

/// In pixels: half a label's width and height, with a margin.
const EXTENT: Spot = Vec3::new(27.0, 11.0, 0.0);
/// In pixels: what a label keeps from the right edge, and from the bottom, where the legend is.
const FAR_MARGIN: Spot = Vec3::new(EXTENT.x, 42.0, 0.0);
/// In pixels, from what is measured, and then between rows of labels.
const FIRST_ROW: f64 = 40.0;
const ROW: f64 = 28.0;
const ROWS: u8 = 5;
/// What counts against a place: another label in the way, being out of sight, a line through it, and the inside of the part.
const COVERED: usize = 100;
const HIDDEN: usize = 60;
const CROSSED: usize = 12;
const INSIDE: usize = 9;
/// In a larger sketch a label takes the first place, since looking for room would try each against everything.
const MOST_AVOIDED: usize = 1000;
const STEPS_IN_AN_ARC: u32 = 12;

/// Gives labels free room, one after another.
struct Placer<'a> {
    sketch: &'a Sketch,
    camera: &'a Camera,
    points_on: PointsOn,
    patches: Patches,
    center: Vec3,
    edges: Vec<[Spot; 2]>,
    /// The bars, and the dimensions' own lines.
    lines: Vec<[Spot; 2]>,
    labels: Vec<Spot>,
}

impl<'a> Placer<'a> {
    fn new(sketch: &'a Sketch, camera: &'a Camera) -> Self {
        let center = Vec3::mean(sketch.shapes().map(Shape::anchor)).unwrap_or_default();
        let points_on = sketch.points_on();
        let patches = Patches::of(sketch, &points_on);
        let mut placer = Self {
            sketch,
            camera,
            points_on,
            patches,
            center,
            edges: Vec::new(),
            lines: Vec::new(),
            labels: Vec::new(),
        };
        if sketch.objects.len() > MOST_AVOIDED {
            return placer;
        }
        let shown = |ends: [ObjectId; 2]| ends.map(|end| camera.project(sketch.anchor(end)));
        for side in Side::all(sketch, &placer.points_on) {
            let places = side.places(sketch, STEPS_IN_AN_ARC);
            placer.edges.extend(places.windows(2).map(|ends| [ends[0], ends[1]].map(|end| camera.project(end))));
        }
        for constraint in sketch.constraints.iter() {
            match constraint.gauge() {
                Some(gauge) if gauge.measure.label.is_some() => placer.avoid(constraint, gauge),
                _ => placer.lines.extend(sketch.as_bar(constraint).map(shown)),
            }
        }
        placer
    }

    /// The label's spot, and the dimension line through it if there is one.
    fn shown(&self, constraint: &Constraint, subject: Subject, offset: Vec3) -> (Spot, Option<[Spot; 2]>) {
        let place = self.sketch.label_origin(subject) + offset;
        let line = self.sketch.measured_ends(subject).map(|ends| {
            let along = constraint.axis().map_or((ends[1] - ends[0]).unit(), Axis::direction);
            ends.map(|end| self.camera.project(place + along * (end - place).dot(along)))
        });
        (self.camera.project(place), line)
    }

    fn avoid(&mut self, constraint: &Constraint, gauge: Gauge) {
        let (label, line) = self.shown(constraint, gauge.subject, gauge.measure.label.unwrap_or_default());
        self.labels.push(label);
        self.lines.extend(line);
    }

    fn badness(&self, (label, line): (Spot, Option<[Spot; 2]>)) -> usize {
        let crosses = |ends: [Spot; 2], label: Spot| clip::segment(ends, &Scene::rectangle(label, EXTENT)).is_some();
        let is_covered = |&&other: &&Spot| {
            let apart = (other - label).map(f64::abs);
            apart.x < 2.0 * EXTENT.x && apart.y < 2.0 * EXTENT.y || line.is_some_and(|line| crosses(line, other))
        };
        let is_to_the_right = |[from, to]: &&[Spot; 2]| {
            (from.y > label.y) != (to.y > label.y) && (*to - *from).turn(label - *from) * (to.y - from.y) > 0.0
        };
        let is_off_screen =
            (0..2).any(|axis| !(EXTENT[axis]..self.camera.size[axis] - FAR_MARGIN[axis]).contains(&label[axis]));
        COVERED * self.labels.iter().filter(is_covered).count()
            + CROSSED * self.edges.iter().chain(&self.lines).filter(|&&ends| crosses(ends, label)).count()
            + INSIDE * (self.edges.iter().filter(is_to_the_right).count() % 2)
            + HIDDEN * usize::from(is_off_screen)
    }

    /// Offsets that the label could have, the most usual first.
    fn candidates(&self, constraint: &Constraint, Gauge { subject, measure, .. }: Gauge) -> Vec<Vec3> {
        let sketch = self.sketch;
        let rows = (0..ROWS).map(|row| (FIRST_ROW + ROW * f64::from(row)) / self.camera.scale);
        match subject {
            Subject::Angle(pair) => {
                let corner = sketch.corner(pair, Measure { label: Some(Vec3::ZERO), ..measure }, &self.points_on);
                let slide = seat::along_fold(&corner, pair, &self.patches, self.camera);
                let side = if seat::is_better_across(&corner, pair, &self.patches, self.camera) { -1.0 } else { 1.0 };
                let has_plane = self.patches.has_either(pair);
                let further = if has_plane { seat::REACH - FIRST_ROW } else { ROW / 2.0 } / self.camera.scale;
                rows.map(|row| slide + corner.ray(0.5) * (side * (row + further))).collect()
            }
            Subject::Radius(circle) | Subject::Diameter(circle) => {
                let is_arc = sketch.ends(circle).is_some();
                let shares: &[f64] = if is_arc { &[0.5, 0.3, 0.7] } else { &[0.125, 0.375, 0.875, 0.625] };
                let rims = || shares.iter().map(|&share| sketch.sweep(circle).at(share));
                rows.flat_map(|row| rims().map(move |rim| rim + rim.unit() * row)).collect()
            }
            Subject::Gap(_) | Subject::Rims(_) | Subject::Across(_) | Subject::Ratio(_) => {
                let origin = sketch.label_origin(subject);
                let ends = sketch.measured_ends(subject);
                let [from, to] = ends.unwrap_or_else(|| [0, 1].map(|slot| sketch.anchor(constraint.objects()[slot])));
                let aside = constraint.axis().map_or(to - from, Axis::direction).cross(self.camera.axes[2]).unit();
                let outward = if aside.dot(origin - self.center) < 0.0 { -aside } else { aside };
                let clear = (to - origin).dot(aside).abs();
                rows.flat_map(|row| [outward, -outward].map(|side| side * (clear + row))).collect()
            }
        }
    }

    fn with_label(&self, mut constraint: Constraint, offset: Vec3) -> Constraint {
        if let Some(measure) = constraint.measure_mut() {
            measure.label = Some(if self.sketch.dimension == Dimension::Two { offset.flat() } else { offset });
        }
        constraint
    }

    fn in_free_room(&mut self, constraint: Constraint) -> Constraint {
        let constraint = self.sketch.as_corner(constraint, &self.points_on);
        let Some(gauge) = constraint.gauge() else { return constraint };
        let candidates = self.candidates(&constraint, gauge).into_iter().enumerate();
        let cost =
            |&(order, offset): &(usize, Vec3)| order + self.badness(self.shown(&constraint, gauge.subject, offset));
        let placed = self.with_label(constraint, candidates.min_by_key(cost).unwrap_or_default().1);
        if let Some(gauge) = placed.gauge().filter(|_| self.sketch.objects.len() <= MOST_AVOIDED) {
            self.avoid(&placed, gauge);
        }
        placed
    }
}

/// The constraint with its label at `place`, or else in free room. One with no value has no label.
#[cfg(feature = "gui")]
pub fn labelled(sketch: &Sketch, camera: &Camera, constraint: Constraint, place: Option<Vec3>) -> Constraint {
    let Some(Gauge { subject, measure, .. }) = constraint.gauge() else { return constraint };
    let mut placer = Placer::new(sketch, camera);
    match (subject, place) {
        (_, None) => placer.in_free_room(constraint),
        (Subject::Angle(pair), Some(place)) => {
            let (angle, offset) =
                super::sector::angle_at(sketch, (&placer.points_on, &placer.patches), camera, pair, measure, place);
            placer.with_label(angle, offset)
        }
        (_, Some(place)) => {
            let origin = sketch.label_origin(subject);
            placer.with_label(constraint, camera.on_plane(origin, camera.axes[2], camera.project(place)) - origin)
        }
    }
}

/// A distance along a segment gets a label, as does any other dimension that cannot be drawn as a bar.
pub fn labelled_unless_bars(
    sketch: &Sketch,
    points_on: &PointsOn,
    camera: &Camera,
    new: &[Constraint],
) -> Vec<Constraint> {
    let segments = segments(points_on);
    let is_bar = |constraint: &Constraint| sketch.as_bar(constraint).is_some_and(|ends| !segments.contains(&ends));
    let mut placer = Placer::new(sketch, camera);
    new.iter().map(|&one| if is_bar(&one) { one } else { placer.in_free_room(one) }).collect()
}

/// Whether it is drawn as a bar, and not as a dimension.
#[cfg(feature = "gui")]
pub fn is_plain_bar(sketch: &Sketch, constraint: &Constraint) -> bool {
    sketch.as_bar(constraint).is_some() && constraint.measure().is_some_and(|measure| measure.label.is_none())
}
