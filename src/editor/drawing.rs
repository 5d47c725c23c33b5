//! What a click of each drawing tool adds.

use super::{Editor, Refusal, Snap, Tool};
use crate::algebra::Vec3;
use crate::geometry::{Dimension, ObjectKind};
use crate::sketch::{Constraint, Item, ObjectId, Shape, Sketch};

impl Sketch {
    pub(crate) fn has_bar(&self, ends: [ObjectId; 2]) -> bool {
        self.bars().any(|(_, bar)| ends.iter().all(|end| bar.contains(end)))
    }

    fn point_at(&mut self, snap: &Snap) -> ObjectId {
        snap.point.unwrap_or_else(|| {
            self.constraints.extend(snap.on_point);
            self.add(Shape::Point { at: snap.at })
        })
    }

    fn add_rectangle(&mut self, first: ObjectId, opposite: &Snap, [_, second, _, fourth]: [Vec3; 4]) {
        let corners = [
            first,
            self.add(Shape::Point { at: second }),
            self.point_at(opposite),
            self.add(Shape::Point { at: fourth }),
        ];
        let [a, b, c, d] = [0, 1, 2, 3].map(|side| self.add_segment([corners[side], corners[(side + 1) % 4]]));
        match self.dimension {
            Dimension::Two => self
                .constraints
                .extend([a, c].map(Constraint::Horizontal).into_iter().chain([b, d].map(Constraint::Vertical))),
            // A second Parallel would say twice that the corners lie in one plane.
            Dimension::Three => self.constraints.extend([
                Constraint::Parallel([a, c]),
                Constraint::Perpendicular([a, b]),
                Constraint::Perpendicular([c, d]),
            ]),
        }
    }
}

impl Editor {
    pub fn rectangle_corners(&self, from: Vec3, to: Vec3) -> [Vec3; 4] {
        let along = self.active_plane().axes(&self.camera)[0];
        let side = along * (to - from).dot(along);
        [from, from + side, to, to - side]
    }

    /// A click with a drawing tool. `item` is what is under the pointer.
    pub fn draw(&mut self, snap: Snap, item: Option<Item>) -> Result<(), Refusal> {
        self.sketch().check_shape(Shape::Point { at: snap.at }).map_err(|invalid| invalid.0)?;
        self.message = None;
        let Some(start) = self.start.take() else {
            self.first_click(snap, item);
            return Ok(());
        };
        let span = snap.at - start.at;
        if span.length() * self.camera.scale < 3.0 {
            return Ok(());
        }
        let through = |sketch: &mut Sketch, snap: &Snap, host| {
            sketch.constraints.extend(snap.point.map(|point| Constraint::On([point, host])))
        };
        match (self.tool, start.point) {
            (Tool::Bar, Some(from)) => {
                let retraced = snap.point.filter(|&to| self.sketch().has_bar([from, to]));
                let add = |sketch: &mut Sketch| {
                    let to = sketch.point_at(&snap);
                    sketch.add_bar(from, to);
                    to
                };
                // Retracing a bar only moves the chain on, which is how a truss is drawn without lifting the pen.
                let to = retraced.unwrap_or_else(|| self.edit(add));
                self.continue_from(to);
            }
            (Tool::Segment, Some(from)) => {
                let to = self.edit(|sketch| {
                    let to = sketch.point_at(&snap);
                    let line = sketch.add_segment([from, to]);
                    sketch.constraints.extend(snap.on_segment.map(|mut inferred| {
                        inferred.objects_mut()[0] = line;
                        inferred
                    }));
                    to
                });
                if snap.point.is_none() {
                    self.continue_from(to);
                }
            }
            (Tool::Rectangle, Some(first)) => {
                let corners = self.rectangle_corners(start.at, snap.at);
                if [1, 3].iter().any(|&corner| (corners[corner] - start.at).length() * self.camera.scale < 3.0) {
                    self.start = Some(start);
                    return Err("A rectangle needs both a width and a height.".into());
                }
                self.edit(|sketch| sketch.add_rectangle(first, &snap, corners));
            }
            (Tool::Line, _) => self.edit(|sketch| {
                let line = sketch.add(Shape::Line { through: start.at + span / 2.0, direction: span.unit() });
                [&start, &snap].into_iter().for_each(|end| through(sketch, end, line));
            }),
            (Tool::Circle, center) => self.edit(|sketch| {
                let circle = sketch.add(Shape::Circle { center: start.at, radius: span.length() });
                sketch.constraints.extend(center.map(|center| Constraint::Concentric([center, circle])));
                through(sketch, &snap, circle);
            }),
            _ => {}
        }
        Ok(())
    }

    fn continue_from(&mut self, point: ObjectId) {
        self.start = Some(Snap { at: self.sketch().anchor(point), point: Some(point), ..Snap::default() });
    }

    fn first_click(&mut self, snap: Snap, item: Option<Item>) {
        let line = item.filter(|&item| matches!(item, Item::Object(id) if self.sketch().kind(id) == ObjectKind::Line));
        let place = |editor: &mut Self| snap.point.unwrap_or_else(|| editor.edit(|sketch| sketch.point_at(&snap)));
        match self.tool {
            Tool::Line | Tool::Circle => self.start = Some(snap),
            Tool::Point => _ = place(self),
            Tool::Plane => {
                let picked = line.unwrap_or_else(|| Item::Object(place(self)));
                self.selection.toggle(picked);
                if !self.plane_through_selection() && self.selection.items().len() > 2 {
                    self.selection.clear();
                    self.message = Some(
                        "Those do not fix a plane: pick three points not in line, or a line and a point off it.".into(),
                    );
                }
            }
            _ => {
                let point = place(self);
                self.continue_from(point);
            }
        }
    }

    pub(super) fn plane_through_selection(&mut self) -> bool {
        let (sketch, mut objects) = (self.sketch(), self.selection.objects());
        objects.sort_by_key(|&id| sketch.kind(id));
        let span = |index: usize| (sketch.anchor(objects[index]) - sketch.anchor(objects[0])).unit();
        let normal = match objects.iter().map(|&id| sketch.kind(id)).collect::<Vec<_>>()[..] {
            [ObjectKind::Point, ObjectKind::Point, ObjectKind::Point] => span(1).cross(span(2)),
            [ObjectKind::Point, ObjectKind::Line] => span(1).cross(sketch.shape(objects[1]).axis()),
            _ => Vec3::ZERO,
        };
        let is_plane = normal.length() > 1e-6 && sketch.dimension == Dimension::Three;
        if is_plane {
            self.selection.clear();
            self.edit(|sketch| {
                let plane = sketch.add(Shape::Plane { through: sketch.anchor(objects[0]), normal: normal.unit() });
                sketch.constraints.extend(objects.iter().map(|&id| Constraint::On([id, plane])));
            });
        }
        is_plane
    }

    /// The points on which an apex can be raised: two in the plane, three in space.
    pub fn apex_base(&self) -> Result<Vec<ObjectId>, Refusal> {
        let (sketch, base) = (self.sketch(), self.selection.involved(self.sketch()));
        let is_base =
            base.len() == sketch.dimension.coordinates() && base.iter().all(|&id| sketch.kind(id) == ObjectKind::Point);
        is_base.then_some(base).ok_or_else(|| format!("Select {} points first.", sketch.dimension.coordinates()))
    }

    /// Adds a point with a bar to each of the base's, on the side with more room: a triangle or a tetrahedron.
    pub fn raise_apex(&mut self) -> Result<(), Refusal> {
        let (sketch, base) = (self.sketch(), self.apex_base()?);
        let corners: Vec<Vec3> = base.iter().map(|&id| sketch.anchor(id)).collect();
        let (middle, side) = (Vec3::mean(corners.iter().copied()).unwrap_or_default(), corners[1] - corners[0]);
        let normal = corners.get(2).map_or(side.left(), |&third| side.cross(third - corners[0])).unit();
        let height = 1.5 * corners.iter().map(|&corner| (corner - middle).length()).sum::<f64>() / corners.len() as f64;
        let rise = normal * if normal.dot(self.camera.axes[1]) < 0.0 { -height } else { height };
        let room =
            |at: Vec3| sketch.objects.iter().map(|object| (object.shape.anchor() - at).length()).fold(height, f64::min);
        let at = if room(middle - rise) > 1.01 * room(middle + rise) { middle - rise } else { middle + rise };
        if normal == Vec3::ZERO || sketch.check_shape(Shape::Point { at }).is_err() {
            return Err("Those points are in line, or too far out, to raise an apex on.".into());
        }
        self.edit(|sketch| {
            let apex = sketch.add(Shape::Point { at });
            base.iter().for_each(|&corner| _ = sketch.add_bar(corner, apex));
        });
        Ok(())
    }
}
