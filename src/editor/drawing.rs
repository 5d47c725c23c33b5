//! What clicks do with a drawing tool. Nothing is added before the click that completes a figure.

use super::snap::Snapper;
use super::{Editor, Entry, Refusal, Snap, Tool, entry, figures, shapes, sorry};
use crate::api::watched;
use crate::engine::analysis::advice::are_needed;
use crate::model::sketch::{Constraint, Datum, Item, ObjectId, Shape, Sketch};
use crate::numeric::Vec3;
use crate::scene::{Scene, Spot};

/// In pixels. A second click nearer than this to the first is a double click, and draws nothing.
const SHORTEST_STROKE: f64 = 3.0;
/// In pixels: what rounding leaves between a plane and what is drawn on it.
const ON_THE_PLANE: f64 = 1e-3;

/// Holds the new points and lines to the plane, but for those that something else holds to it already.
fn hold_to_plane(sketch: &mut Sketch, plane: ObjectId, new: &[ObjectId], slack: f64) {
    let shape = sketch.shape(plane);
    let is_on = |at: Vec3| (shape.foot(at) - at).length() < slack;
    for &id in new {
        let choices = match sketch.shape(id) {
            Shape::Point { at } if is_on(at) => vec![Constraint::On([id, plane])],
            Shape::Line { through, direction }
                if sketch.ends(id).is_none() && is_on(through) && is_on(through + direction) =>
            {
                vec![Constraint::On([id, plane]), Constraint::Parallel([id, plane])]
            }
            _ => continue,
        };
        let needed = choices.into_iter().find(|&hold| watched(|watch| are_needed(sketch, &[hold], watch))[0]);
        sketch.constraints.extend(needed);
    }
}

impl Editor {
    pub(super) fn snapper(&self) -> Snapper<'_> {
        Snapper {
            sketch: self.sketch(),
            points_on: self.document.points_on(),
            rigidity: self.analysis().map(|analysis| &analysis.rigidity),
            camera: &self.view.camera,
            plane: self.active_plane(),
            hand: &self.hand,
        }
    }

    pub fn snap(&self, scene: &Scene, spot: Spot, is_suspended: bool) -> Snap {
        if is_suspended { self.snapper().free(spot) } else { self.snapper().snap(scene, spot) }
    }

    pub fn rectangle_corners(&self, from: Vec3, to: Vec3) -> [Vec3; 4] {
        figures::rectangle_corners(from, to, self.active_plane().axes(&self.view.camera)[0])
    }

    /// A length that was typed is meant, however short it looks.
    pub(super) fn is_too_short(&self, span: Vec3, snap: &Snap) -> bool {
        span.length() * self.view.camera.scale < if snap.typed.is_empty() { SHORTEST_STROKE } else { ON_THE_PLANE }
    }

    /// A click with a drawing tool. `item` is what is under the pointer.
    pub fn draw(&mut self, snap: Snap, item: Option<Item>) -> Result<(), Refusal> {
        let snap = self.obey(snap)?;
        self.sketch().check_shape(Shape::Point { at: snap.at }).map_err(|invalid| invalid.0)?;
        self.message = None;
        let tool = self.hand.tool;
        let serial = self.document.serial();
        let first_new = self.sketch().objects.next_id();
        let clicks: Vec<Snap> = self.hand.start.iter().chain(&self.hand.second).chain([&snap]).cloned().collect();
        match self.hand.start.take() {
            None => self.first_click(snap, item)?,
            Some(start) if self.hand.second.is_some() => self.third_click(start, &snap)?,
            Some(start) if self.is_too_short(snap.at - start.at, &snap) => {}
            Some(start) => self.second_click(start, &snap)?,
        }
        self.hand.entry = Entry::default();
        if self.document.serial() != serial && tool != Tool::Plane {
            self.finish_figure(tool, first_new, &clicks)?;
        }
        self.keep_in_view(&clicks);
        Ok(())
    }

    /// Adds what follows from the chosen plane and from typed values, in the figure's own undo step.
    fn finish_figure(&mut self, tool: Tool, first_new: ObjectId, clicks: &[Snap]) -> Result<(), Refusal> {
        let host = self.active_plane().host;
        let typed: Vec<_> = clicks.iter().flat_map(|click| click.typed.clone()).collect();
        if host.is_none() && typed.is_empty() {
            return Ok(());
        }
        let new: Vec<ObjectId> = self.sketch().object_ids().filter(|&id| id >= first_new).collect();
        let camera = self.view.camera;
        let finish = |sketch: &mut Sketch| {
            if let Some(host) = host {
                hold_to_plane(sketch, host, &new, ON_THE_PLANE / camera.scale);
            }
            entry::add_dimensions(sketch, &camera, tool, &typed, &new)
        };
        self.change_values(true, finish).map_err(sorry)
    }

    /// A typed length or coordinate can be of any size against the view.
    fn keep_in_view(&mut self, clicks: &[Snap]) {
        let (Some(first), Some(last)) = (clicks.first(), clicks.last()) else { return };
        let camera = &mut self.view.camera;
        let is_minute = clicks.len() > 1 && (last.at - first.at).length() * camera.scale < SHORTEST_STROKE;
        if !last.typed.is_empty() && (!camera.shows(last.at) || is_minute) {
            camera.fit_with(self.document.sketch(), &[vec![first.at, last.at]]);
        }
    }

    fn first_click(&mut self, snap: Snap, item: Option<Item>) -> Result<(), Refusal> {
        match self.hand.tool {
            Tool::Bar
            | Tool::Segment
            | Tool::Rectangle
            | Tool::Line
            | Tool::Circle
            | Tool::Arc
            | Tool::Slot
            | Tool::Polygon => self.hand.start = Some(snap),
            Tool::TangentArc => {
                self.lead_in(&snap)?;
                self.hand.start = Some(snap);
            }
            // A click on an existing point is no edit.
            Tool::Point if snap.point.is_some() => {}
            Tool::Point => _ = self.edit(|sketch| figures::point(sketch, &snap)),
            Tool::Plane => self.click_for_plane(&snap, item)?,
            Tool::Select | Tool::Fillet | Tool::Trim | Tool::Mirror | Tool::Construct(_) | Tool::Constrain(_) => {}
        }
        Ok(())
    }

    fn second_click(&mut self, start: Snap, snap: &Snap) -> Result<(), Refusal> {
        match self.hand.tool {
            Tool::Bar => {
                // Retracing a bar only moves the chain on, which is how a truss is drawn without lifting the pen.
                let is_barred =
                    |&to: &ObjectId| start.point.is_some_and(|from| figures::has_bar(self.sketch(), [from, to]));
                let end = snap
                    .point
                    .filter(is_barred)
                    .unwrap_or_else(|| self.edit(|sketch| figures::bar(sketch, &start, snap)));
                self.continue_from(end);
            }
            Tool::Segment => {
                let end = self.edit(|sketch| figures::segment(sketch, &start, snap));
                if snap.point.is_none() && snap.datum != Some(Datum::Origin) {
                    self.continue_from(end);
                }
            }
            Tool::Rectangle => {
                let corners = self.rectangle_corners(start.at, snap.at);
                if [1, 3].iter().any(|&corner| self.is_too_short(corners[corner] - start.at, snap)) {
                    self.hand.start = Some(start);
                    return Err("A rectangle needs both a width and a height.".into());
                }
                self.edit(|sketch| figures::rectangle(sketch, &start, snap, corners));
            }
            Tool::Arc | Tool::Slot => (self.hand.start, self.hand.second) = (Some(start), Some(snap.clone())),
            Tool::TangentArc => return self.tangent_arc(start, snap),
            Tool::Polygon => {
                let sides = self.polygon_sides;
                self.edit(|sketch| shapes::polygon(sketch, &start, snap, sides));
            }
            Tool::Line => self.edit(|sketch| figures::line(sketch, &start, snap)),
            Tool::Circle => self.edit(|sketch| figures::circle(sketch, &start, snap)),
            Tool::Select
            | Tool::Point
            | Tool::Plane
            | Tool::Fillet
            | Tool::Trim
            | Tool::Mirror
            | Tool::Construct(_)
            | Tool::Constrain(_) => {}
        }
        Ok(())
    }

    pub(super) fn continue_from(&mut self, point: ObjectId) {
        self.hand.start = Some(Snap { at: self.sketch().anchor(point), point: Some(point), ..Snap::default() });
    }
}
