//! What clicks and drags do with the tool in hand.

use super::gesture::{Gesture, Grip, Response};
use super::mechanisms::pinned_ends;
use super::snap::Snapper;
use super::{Editor, Hand, Refusal, Snap, Tool, WorkPlane, figures, picks, shapes};
use crate::algebra::Vec3;
use crate::analysis::advice::{Effect, effect_as_drawn};
use crate::geometry::ObjectKind;
use crate::scene::labels::labelled;
use crate::scene::{Scene, Spot};
use crate::sketch::{Constraint, ConstraintId, ConstraintKind, Item, ObjectId, Quantity, Shape};

/// In pixels. A second click nearer than this to the first is a double click, and draws nothing.
const SHORTEST_STROKE: f64 = 3.0;

impl Editor {
    pub fn tool(&self) -> Tool {
        self.hand.tool
    }

    pub fn hand(&self) -> &Hand {
        &self.hand
    }

    pub fn active_plane(&self) -> WorkPlane {
        self.hand.active_plane(self.view.work_plane)
    }

    pub fn choose(&mut self, tool: Tool) {
        // A chain goes on from segment to tangent arc, and back.
        let chains = |tool| matches!(tool, Tool::Segment | Tool::TangentArc);
        let start = self.hand.start.take().filter(|_| chains(tool) && chains(self.hand.tool) && tool != self.hand.tool);
        self.hand = Hand { start, ..Hand::holding(tool) };
        self.message = None;
        if tool == Tool::Plane && self.plane_through_selection() {
            self.hand.tool = Tool::Select;
        } else if tool.draws() || tool.reshapes() && tool != Tool::Mirror {
            self.selection.clear();
        }
    }

    /// Backs out of one thing: a drag, a chain, a selection, the tool.
    pub fn escape(&mut self) {
        self.message = None;
        if let Some(gesture) = self.gesture.take() {
            if gesture.has_moved() {
                self.document.abandon_step();
            }
        } else if self.hand.start.is_some() || !self.selection.is_empty() {
            self.hand.forget_clicks();
            self.selection.clear();
        } else {
            self.hand.tool = Tool::Select;
        }
    }
}

/// Dragging.
impl Editor {
    pub fn is_dragging(&self) -> bool {
        self.gesture.is_some()
    }

    pub fn is_behind(&self) -> bool {
        self.gesture.as_ref().is_some_and(Gesture::is_behind)
    }

    /// While a drag stretches bars, this tells each state of the sketch from the last.
    pub fn stretching(&self) -> Option<u64> {
        self.gesture.as_ref().filter(|gesture| gesture.changes_values()).map(|_| self.document.serial())
    }

    /// Takes hold of an item, or of the whole selection if the item is in it.
    pub fn grab(&mut self, item: Item, from: Spot, stretches: bool) {
        self.release();
        if !self.selection.contains(item) {
            self.selection.replace([item]);
        }
        let Some(analysis) = self.analysis() else {
            self.message = Some("The sketch is still being solved; drag it when that is done.".into());
            return;
        };
        let grab = self.view.camera.unproject(from);
        let grip = Grip::on_label(&self.document, &self.view.camera, item)
            .unwrap_or_else(|| Grip::on_objects(&self.document, analysis, &self.selection, grab, stretches));
        self.gesture = Some(Gesture::new(grip, from));
        self.has_provisional_datum = false;
    }

    /// `axis` confines the drag to that direction.
    pub fn drag_to(&mut self, spot: Spot, axis: Option<Vec3>) {
        let Some(gesture) = &mut self.gesture else { return };
        if gesture.follow(&mut self.document, &self.view.camera, spot, axis) == Some(Response::HeldStill) {
            self.message = Some("The constraints hold it still. Shift-drag stretches its bars.".into());
        }
    }
}

/// Drawing.
impl Editor {
    pub fn snap(&self, scene: &Scene, spot: Spot, is_suspended: bool) -> Snap {
        let snapper = Snapper {
            sketch: self.sketch(),
            points_on: self.document.points_on(),
            rigidity: self.analysis().map(|analysis| &analysis.rigidity),
            camera: &self.view.camera,
            plane: self.active_plane(),
            hand: &self.hand,
        };
        if is_suspended { snapper.free(spot) } else { snapper.snap(scene, spot) }
    }

    pub fn rectangle_corners(&self, from: Vec3, to: Vec3) -> [Vec3; 4] {
        figures::rectangle_corners(from, to, self.active_plane().axes(&self.view.camera)[0])
    }

    pub(super) fn is_too_short(&self, span: Vec3) -> bool {
        span.length() * self.view.camera.scale < SHORTEST_STROKE
    }

    /// A click with a drawing tool. `item` is what is under the pointer.
    pub fn draw(&mut self, snap: Snap, item: Option<Item>) -> Result<(), Refusal> {
        self.sketch().check_shape(Shape::Point { at: snap.at }).map_err(|invalid| invalid.0)?;
        self.message = None;
        match self.hand.start.take() {
            None => return self.first_click(snap, item),
            Some(start) if self.hand.second.is_some() => return self.third_click(start, &snap),
            Some(start) if self.is_too_short(snap.at - start.at) => {}
            Some(start) => return self.second_click(start, &snap),
        }
        Ok(())
    }

    fn first_click(&mut self, snap: Snap, item: Option<Item>) -> Result<(), Refusal> {
        match self.hand.tool {
            Tool::Line | Tool::Circle | Tool::Arc | Tool::Slot | Tool::Polygon => self.hand.start = Some(snap),
            Tool::TangentArc => {
                self.lead_in(&snap)?;
                self.hand.start = Some(snap);
            }
            Tool::Point => _ = self.point_at(&snap),
            Tool::Bar | Tool::Segment | Tool::Rectangle => {
                let point = self.point_at(&snap);
                self.continue_from(point);
            }
            Tool::Plane => self.pick_for_plane(&snap, item),
            Tool::Select | Tool::Fillet | Tool::Trim | Tool::Mirror | Tool::Constrain(_) => {}
        }
        Ok(())
    }

    fn second_click(&mut self, start: Snap, snap: &Snap) -> Result<(), Refusal> {
        match (self.hand.tool, start.point) {
            (Tool::Bar, Some(from)) => {
                // Retracing a bar only moves the chain on, which is how a truss is drawn without lifting the pen.
                let retraced = snap.point.filter(|&to| figures::has_bar(self.sketch(), [from, to]));
                let end = retraced.unwrap_or_else(|| self.edit(|sketch| figures::bar(sketch, &start, snap)));
                self.continue_from(end);
            }
            (Tool::Segment, Some(_)) => {
                let end = self.edit(|sketch| figures::segment(sketch, &start, snap));
                if snap.point.is_none() {
                    self.continue_from(end);
                }
            }
            (Tool::Rectangle, Some(_)) => {
                let corners = self.rectangle_corners(start.at, snap.at);
                if self.is_too_short(corners[1] - start.at) || self.is_too_short(corners[3] - start.at) {
                    self.hand.start = Some(start);
                    return Err("A rectangle needs both a width and a height.".into());
                }
                self.edit(|sketch| figures::rectangle(sketch, &start, snap, corners));
            }
            (Tool::Arc | Tool::Slot, _) => {
                self.hand = Hand { tool: self.hand.tool, start: Some(start), second: Some(snap.clone()) }
            }
            (Tool::TangentArc, _) => return self.tangent_arc(start, snap),
            (Tool::Polygon, _) => {
                let sides = self.polygon_sides;
                self.edit(|sketch| shapes::polygon(sketch, &start, snap, sides));
            }
            (Tool::Line, _) => self.edit(|sketch| figures::line(sketch, &start, snap)),
            (Tool::Circle, _) => self.edit(|sketch| figures::circle(sketch, &start, snap)),
            _ => {}
        }
        Ok(())
    }

    /// A click on an existing point is no edit.
    fn point_at(&mut self, snap: &Snap) -> ObjectId {
        snap.point.unwrap_or_else(|| self.edit(|sketch| figures::point(sketch, snap)))
    }

    pub(super) fn continue_from(&mut self, point: ObjectId) {
        self.hand.start = Some(Snap { at: self.sketch().anchor(point), point: Some(point), ..Snap::default() });
    }

    fn pick_for_plane(&mut self, snap: &Snap, item: Option<Item>) {
        let line = item.filter(|&item| matches!(item, Item::Object(id) if self.sketch().kind(id) == ObjectKind::Line));
        let picked = line.unwrap_or_else(|| Item::Object(self.point_at(snap)));
        self.selection.toggle(picked);
        if !self.plane_through_selection() && self.selection.items().len() > 2 {
            self.selection.clear();
            self.message =
                Some("Those do not fix a plane: pick three points not in line, or a line and a point off it.".into());
        }
    }

    /// Says whether the selection fixed one.
    fn plane_through_selection(&mut self) -> bool {
        let mut objects = self.selection.objects();
        objects.sort_by_key(|&id| self.sketch().kind(id));
        let Some(shape) = figures::plane_through(self.sketch(), &objects) else { return false };
        self.selection.clear();
        self.edit(|sketch| {
            let plane = sketch.add(shape);
            sketch.constraints.extend(objects.iter().map(|&id| Constraint::On([id, plane])));
        });
        true
    }
}

/// Constraining. Those that add a dimension give its id, so that it can be typed into.
impl Editor {
    /// Work that says what the constraint would do, if the items suit it.
    pub fn forecast(&self, kind: ConstraintKind, items: Vec<Item>) -> impl FnOnce() -> Option<Effect> + Send + use<> {
        let analysis = self.analysis().cloned();
        move || {
            let analysis = analysis?;
            let mut trial = analysis.sketch.clone();
            let constraints = picks::build(kind, &mut trial, &items).ok()?;
            Some(effect_as_drawn(&trial, &analysis, &constraints))
        }
    }

    /// Applies the constraint to the selection, or else takes up its tool.
    pub fn constrain(&mut self, kind: ConstraintKind) -> Result<Option<ConstraintId>, Refusal> {
        if picks::suit(kind, self.sketch(), self.selection.items()) {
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
        if let Some(item) = item {
            self.selection.toggle(item);
        }
        let picked = self.selection.items();
        let may_go_on = kind.signature().quantity == Some(Quantity::Length)
            && kind.signature().takes.count() == 2
            && picked.len() == 1
            && item.is_some();
        if picks::suit(kind, self.sketch(), picked) && !may_go_on {
            return self.constrain_selection(kind, item.is_none().then_some(place));
        }
        if picks::are_hopeless(kind, self.sketch(), picked) {
            self.selection.clear();
            return Err(picks::unfit(kind));
        }
        Ok(None)
    }

    fn constrain_selection(
        &mut self,
        kind: ConstraintKind,
        label: Option<Vec3>,
    ) -> Result<Option<ConstraintId>, Refusal> {
        let picked = std::mem::take(&mut self.selection);
        let camera = self.view.camera;
        // A bar has its length already, so dimensioning it only gives that a label.
        if let (ConstraintKind::Distance, &[Item::Constraint(id)]) = (kind, picked.items()) {
            self.touch_up(|sketch| sketch.constraints[id] = labelled(sketch, &camera, sketch.constraints[id], label));
            return Ok(Some(id));
        }
        let mut changed = self.sketch().clone();
        let mut dimension = None;
        for mut constraint in picks::build(kind, &mut changed, picked.items())? {
            // Two pins say how far apart they are already.
            if let (Some(_), Some(measure)) = (pinned_ends(&changed, &constraint), constraint.measure_mut()) {
                measure.reference = true;
            }
            let id = changed.constrain(labelled(&changed, &camera, constraint, label));
            dimension = dimension.or(constraint.measure().map(|_| id));
        }
        self.edit(|sketch| *sketch = changed);
        Ok(dimension)
    }
}
