//! What clicks do with a drawing tool. Nothing is added before the click that completes a figure.

use super::shapes::{self, Bow, Slot};
use super::snap::Snapper;
use super::{Editor, Entry, Hand, Refusal, Snap, Tool, entry, figures, sorry};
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
        let snapper = self.snapper();
        if is_suspended { snapper.kept_to_its_curve(snapper.free(spot)) } else { snapper.snap(scene, spot) }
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
        let is_repeated = self.hand.clicks.last().is_some_and(|last| self.is_too_short(snap.at - last.at, &snap));
        let clicks = [&self.hand.clicks[..], &[snap]].concat();
        match clicks.len() {
            // A double click ends a chain or a spline.
            _ if is_repeated && tool == Tool::Spline => self.end_spline(),
            2 if is_repeated => self.hand.forget_clicks(),
            _ => self.take_clicks(&clicks, item)?,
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

    /// Draws the figure if these are all its clicks, and otherwise keeps them. A refusal keeps all but the last.
    fn take_clicks(&mut self, clicks: &[Snap], item: Option<Item>) -> Result<(), Refusal> {
        let mut goes_on_from = None;
        match (self.hand.tool, clicks) {
            // A click on an existing point is no edit.
            (Tool::Point, [click]) if click.point.is_some() => {}
            (Tool::Point, [click]) => _ = self.edit(|sketch| figures::point(sketch, click)),
            (Tool::Plane, [click]) => self.click_for_plane(click, item)?,
            (Tool::Bar, [from, to]) => {
                // Retracing a bar only moves the chain on, which is how a truss is drawn without lifting the pen.
                let is_barred =
                    |&end: &ObjectId| from.point.is_some_and(|start| figures::has_bar(self.sketch(), [start, end]));
                let retraced = to.point.filter(is_barred);
                goes_on_from = retraced.or_else(|| Some(self.edit(|sketch| figures::bar(sketch, from, to))));
            }
            (Tool::Segment, [from, to]) => {
                let end = self.edit(|sketch| figures::segment(sketch, from, to));
                // A tangent from one circle to another is whole by itself.
                goes_on_from =
                    (to.point.is_none() && to.datum != Some(Datum::Origin) && to.start.is_none()).then_some(end);
            }
            (Tool::TangentArc, [from, to]) => {
                goes_on_from = Some(self.tangent_arc(from, to)?).filter(|_| to.point.is_none())
            }
            (Tool::Rectangle | Tool::CentredRectangle, [first, last]) => self.rectangle(first, last)?,
            (Tool::Polygon, [center, corner]) => {
                let sides = self.polygon_sides;
                self.edit(|sketch| shapes::polygon(sketch, center, corner, sides));
            }
            (Tool::Line, [from, to]) => self.edit(|sketch| figures::line(sketch, from, to)),
            (Tool::Circle, [center, rim]) => self.edit(|sketch| figures::circle(sketch, center, rim)),
            (Tool::Arc, [from, to, middle]) => {
                let bow = self.checked(Bow::through(middle.at, [from.at, to.at]))?;
                self.edit(|sketch| bow.add_clicked(sketch, [from, to, middle]));
            }
            (Tool::CentredArc, [center, from, to]) => {
                let ends = self.ends_of_arc(center, [from, to])?;
                self.edit(|sketch| shapes::centred_arc(sketch, center, ends));
            }
            (Tool::Slot, [first, second, side]) => self.slot([first, second], side)?,
            (Tool::Ellipse | Tool::EllipticalArc, [center, first, aside]) if self.is_flat([center, first, aside]) => {
                return Err("An ellipse needs a second axis. Click to one side of the first.".into());
            }
            (Tool::Ellipse, [center, first, aside]) => {
                self.edit(|sketch| shapes::ellipse(sketch, [center, first, aside], None))
            }
            (Tool::EllipticalArc, [center, first, aside, from, to]) => {
                let ends = self.ends_of_arc(center, [from, to])?;
                self.edit(|sketch| shapes::ellipse(sketch, [center, first, aside], Some(ends)));
            }
            (Tool::Spline, [poles @ .., last]) if self.closes_spline(last) => {
                self.edit(|sketch| shapes::spline(sketch, poles, true))
            }
            (Tool::Spline, [first, .., last]) if last.point.is_some() && last.point != first.point => {
                self.edit(|sketch| shapes::spline(sketch, clicks, false));
            }
            (tool, _) => {
                if tool == Tool::TangentArc {
                    self.lead_in(&clicks[0])?;
                }
                self.hand = Hand { clicks: clicks.into(), ..Hand::holding(tool) };
                return Ok(());
            }
        }
        self.hand.forget_clicks();
        let sketch = self.document.sketch();
        self.hand.clicks.extend(goes_on_from.map(|end| Snap {
            at: sketch.anchor(end),
            point: Some(end),
            ..Snap::default()
        }));
        Ok(())
    }

    /// Draws the spline that is half made, if there is one.
    pub fn end_spline(&mut self) {
        if self.hand.tool == Tool::Spline && self.hand.clicks.len() > 1 {
            let clicks = std::mem::take(&mut self.hand.clicks);
            self.edit(|sketch| shapes::spline(sketch, &clicks, false));
        }
    }

    fn rectangle(&mut self, first: &Snap, last: &Snap) -> Result<(), Refusal> {
        let corners = self.rectangle_corners(first.at, last.at);
        if [1, 3].iter().any(|&corner| self.is_too_short(corners[corner] - corners[0], last)) {
            return Err("A rectangle needs both a width and a height.".into());
        }
        self.check_places(corners)?;
        match self.hand.tool {
            Tool::Rectangle => _ = self.edit(|sketch| figures::rectangle(sketch, first, last, corners)),
            _ => self.edit(|sketch| figures::centred_rectangle(sketch, first, last, corners)),
        }
        Ok(())
    }

    fn check_places(&self, places: impl IntoIterator<Item = Vec3>) -> Result<(), Refusal> {
        places.into_iter().try_for_each(|at| self.sketch().check_shape(Shape::Point { at })).map_err(sorry)
    }

    fn checked(&self, bow: Option<Bow>) -> Result<Bow, Refusal> {
        let bow = bow.filter(|bow| self.sketch().check_shape(bow.curve().shape).is_ok());
        bow.ok_or_else(|| "That arc would be straight. Click further to one side.".into())
    }

    /// Gives its end.
    fn tangent_arc(&mut self, from: &Snap, to: &Snap) -> Result<ObjectId, Refusal> {
        let (before, heading) = self.lead_in(from)?;
        let bow = self.checked(Bow::leaving(heading, [from.at, to.at]))?;
        Ok(self.edit(|sketch| {
            let ends = [from, to].map(|click| figures::point(sketch, click));
            let arc = bow.add(sketch, ends);
            sketch.constrain(Constraint::Tangent([arc, before]));
            ends[1]
        }))
    }

    fn ends_of_arc<'a>(&self, center: &Snap, [from, to]: [&'a Snap; 2]) -> Result<[&'a Snap; 2], Refusal> {
        if [from.at, center.at].iter().any(|&other| self.is_too_short(to.at - other, to)) {
            return Err("An arc needs two ends. Go round from the first, and click.".into());
        }
        Ok(self.counter_clockwise(center.at, [from, to]))
    }

    fn is_flat(&self, clicks @ [center, _, aside]: [&Snap; 3]) -> bool {
        let frame = shapes::ellipse_frame(clicks.map(|click| click.at));
        self.is_too_short(frame[2] - center.at, aside) || self.check_places(frame).is_err()
    }

    fn slot(&mut self, centers: [&Snap; 2], side: &Snap) -> Result<(), Refusal> {
        let slot = Slot::new(centers.map(|center| center.at), side.at);
        if self.is_too_short(slot.half_width(), side) {
            return Err("A slot needs a width. Click to one side of its middle line.".into());
        }
        self.check_places(slot.curves().map(|curve| curve.at(0.0)))?;
        self.edit(|sketch| slot.add(sketch, centers));
        Ok(())
    }
}
