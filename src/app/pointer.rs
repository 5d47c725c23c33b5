//! What the pointer does on the canvas.

use super::App;
use super::inline::Inline;
use super::paint::spot;
use crate::editor::handles::Handle;
use crate::editor::{Editor, Tool, picks};
use crate::model::geometry::{Dimension, ObjectKind};
use crate::model::sketch::{ConstraintKind, Datum, Item, ObjectId};
use crate::numeric::Vec3;
use crate::scene::{Hit, Rank, Scene, Spot};
use eframe::egui::{self, Key, PointerButton, Response, Ui};
use std::collections::BTreeMap;

/// In pixels. A click this near to the last is the same click again.
const SAME_PLACE: f64 = 3.0;
const NO_JOINT: &str = "A load acts on a point or a centre. Drag from one, or click it.";

/// Whether a dimension that waits to be placed could be measured to this as well. If not, the click places it.
fn can_be_added(editor: &Editor, kind: ConstraintKind, item: Item) -> bool {
    picks::suit(kind, editor.sketch(), &[editor.selection.items(), &[item]].concat())
}

/// A label goes across the middle of its segment, which is often on an axis. That axis is not meant.
fn is_in_the_labels_way(editor: &Editor, axis: Datum) -> bool {
    let direction = editor.selection.items().first().and_then(|&item| picks::direction_of(editor.sketch(), item));
    editor.is_placing() && direction.is_some_and(|direction| direction.cross(axis.shape().axis()).length() > 0.5)
}

/// The point or the centre that a load would act on.
fn joint_of(editor: &Editor, item: Item) -> Option<ObjectId> {
    match item {
        Item::Object(id) => (editor.sketch().kind(id) == ObjectKind::Point).then_some(id),
        Item::Centre(id) | Item::Load(id) => Some(id),
        Item::Constraint(_) | Item::Curve(_) => None,
    }
}

/// What is under the pointer, of the things that the tool in hand is used on, the likeliest first.
pub fn candidates(editor: &Editor, scene: &Scene, pointer: Spot) -> Vec<Hit> {
    let sketch = editor.sketch();
    let is_wanted = |&Hit { item, rank }: &Hit| match (editor.tool(), item) {
        (tool, Item::Load(_)) => matches!(tool, Tool::Select | Tool::Load),
        (Tool::Load, _) => joint_of(editor, item).is_some(),
        (Tool::Corner(_), Item::Object(id)) => sketch.kind(id) == ObjectKind::Point,
        (Tool::Trim | Tool::Extend | Tool::Split, Item::Object(id)) => {
            sketch.kind(id) != ObjectKind::Point && !editor.live.styling().datums.contains(&id)
        }
        (Tool::Trim | Tool::Extend | Tool::Split, Item::Curve(_)) => true,
        (Tool::Modify(_), _) if matches!(rank, Rank::Label | Rank::Badge) => false,
        (Tool::Modify(_), Item::Object(id)) => {
            let styling = editor.live.styling();
            // The end of a curve is no more than a part of that.
            !styling.datums.contains(&id)
                && !styling.is_end[id]
                && !styling.centre_points.values().any(|&point| point == id)
        }
        (Tool::Mirror, Item::Object(id)) => sketch.kind(id) != ObjectKind::Point,
        (Tool::Construct(construction), _) => rank != Rank::Label && editor.is_of_use_to(construction, item),
        (Tool::Constrain(_), _) if rank == Rank::Badge && !matches!(item, Item::Object(_)) => false,
        (Tool::Constrain(kind), _) if rank == Rank::Label => {
            kind.signature().quantity.is_some() && editor.selection.is_empty()
        }
        (Tool::Constrain(kind), _) if editor.is_placing() && !editor.selection.contains(item) => {
            let is_this = |&axis: &Datum| sketch.find_datum(axis).map(Item::Object) == Some(item);
            rank != Rank::Face
                && can_be_added(editor, kind, item)
                && !Datum::AXES.into_iter().filter(is_this).any(|axis| is_in_the_labels_way(editor, axis))
        }
        (Tool::Constrain(_), _) => !(editor.is_placing() && rank == Rank::Face),
        (tool, _) => !tool.reshapes(),
    };
    scene.hits(pointer).into_iter().filter(is_wanted).collect()
}

/// The origin or axis that a click on nothing else would pick.
pub fn offered_datum(editor: &Editor, pointer: Spot) -> Option<Datum> {
    editor.datum_at(pointer).filter(|&datum| match editor.tool() {
        Tool::Constrain(kind) if editor.is_placing() => {
            kind == ConstraintKind::Distance
                && editor.selection.items().len() == 1
                && !is_in_the_labels_way(editor, datum)
        }
        Tool::Constrain(_) | Tool::Select => true,
        Tool::Mirror => datum != Datum::Origin,
        _ => false,
    })
}

impl App {
    /// A wheel or a pinch zooms. Two fingers, or a drag with the right button, orbit in 3D and otherwise pan.
    pub(super) fn navigate(&mut self, ui: &Ui, response: &Response, pointer: Option<Spot>) {
        let camera = &mut self.editor.view.camera;
        let modifiers = ui.input(|input| input.modifiers);
        let orbits = self.editor.document.sketch().dimension == Dimension::Three && !modifiers.shift;
        let mut slide = |by: Spot, may_orbit: bool| if orbits && may_orbit { camera.orbit(by) } else { camera.pan(by) };
        let is_alt_drag = modifiers.alt && response.dragged_by(PointerButton::Primary);
        if is_alt_drag || response.dragged_by(PointerButton::Secondary) || response.dragged_by(PointerButton::Middle) {
            slide(spot(response.drag_delta()), !response.dragged_by(PointerButton::Middle));
        }
        let Some(pointer) = pointer.filter(|_| response.hovered()) else { return };
        let scroll = ui.input(|input| spot(input.smooth_scroll_delta()));
        let pinch = ui.input(|input| input.zoom_delta());
        let source = ui.input(|input| input.scroll_source());
        let is_fingers = matches!(source, Some(egui::MouseWheelSource::Trackpad | egui::MouseWheelSource::Momentum));
        if scroll != Vec3::ZERO {
            slide(if is_fingers { scroll } else { Vec3::X * scroll.x }, true);
        }
        let factor = f64::from(pinch) * if is_fingers { 1.0 } else { (scroll.y / 400.0).exp() };
        if factor != 1.0 {
            camera.zoom(pointer, factor);
        }
    }

    /// Where the pointer would put a label. `None`, for free room, while it is on something that can be picked.
    pub(super) fn label_place(&self, scene: &Scene, pointer: Spot) -> Option<Vec3> {
        let is_clear =
            candidates(&self.editor, scene, pointer).is_empty() && offered_datum(&self.editor, pointer).is_none();
        is_clear.then(|| self.editor.view.camera.unproject(pointer))
    }

    /// Which of the hits the last click picked, if it was here and that is still selected.
    fn picked_here(&self, hits: &[Hit], pointer: Spot) -> Option<usize> {
        let (place, item) = self.canvas.last_click?;
        ((place - pointer).length() < SAME_PLACE && self.editor.selection.contains(item)).then_some(())?;
        hits.iter().position(|hit| hit.item == item)
    }

    /// Clicking again lets go of the last pick, and takes the next thing under the pointer.
    fn next_pick(&mut self, hits: &[Hit], pointer: Spot) -> Option<Hit> {
        let last = self.picked_here(hits, pointer).filter(|_| hits.len() > 1);
        self.canvas.passed_over = last.map(|last| hits[last].item);
        if let Some(item) = self.canvas.passed_over {
            self.editor.selection.toggle(item);
        }
        let hit = hits.get(last.map_or(0, |last| (last + 1) % hits.len())).copied();
        self.canvas.last_click = hit.map(|hit| (pointer, hit.item));
        hit
    }

    /// A right click ends what is half made. Otherwise it opens the menu, for what it is on.
    fn right_click(&mut self, seen: &Scene, pointer: Spot) {
        self.canvas.offers_menu = self.editor.tool() == Tool::Select || !self.editor.is_underway();
        if self.editor.tool() != Tool::Select {
            self.editor.escape();
        }
        let hits = seen.hits(pointer);
        let is_on_selection = hits.iter().any(|hit| self.editor.selection.contains(hit.item));
        if let Some(hit) = hits.first().filter(|_| self.canvas.offers_menu && !is_on_selection) {
            self.editor.selection.replace([hit.item]);
        }
    }

    /// They belong to the drawing, so there are none while it is played.
    pub(super) fn shows_handles(&self) -> bool {
        self.player.shown().is_none()
    }

    /// A point can still be grabbed from under a handle.
    pub(super) fn handle_at(&self, scene: &Scene, spot: Spot) -> Option<Handle> {
        let handle = self.editor.handle_at(spot).filter(|_| self.shows_handles())?;
        scene.hits(spot).first().is_none_or(|hit| hit.rank != Rank::Point).then_some(handle)
    }

    fn start_drag(&mut self, seen: &Scene, from: Spot, stretches: bool) {
        if let Some(handle) = self.handle_at(seen, from) {
            return self.editor.grab_handle(handle, from, stretches);
        }
        if self.editor.tool() == Tool::Load {
            let hit = candidates(&self.editor, seen, from).first().copied().filter(|_| !self.player.stop());
            return match hit.and_then(|hit| Some((hit, joint_of(&self.editor, hit.item)?))) {
                Some((hit @ Hit { item: Item::Load(_), .. }, _)) => self.editor.grab(seen, hit, from, false),
                Some((_, joint)) => self.editor.draw_load(joint),
                None => self.editor.message = Some(NO_JOINT.into()),
            };
        }
        let hits = seen.hits(from);
        // A plane fills much of the view, and a box must be able to start on it.
        let can_be_held = |hit: &&Hit| hit.rank != Rank::Face || self.editor.selection.contains(hit.item);
        let held = hits.get(self.picked_here(&hits, from).unwrap_or(0)).filter(can_be_held);
        match held.filter(|_| !self.player.stop()) {
            Some(&hit) => self.editor.grab(seen, hit, from, stretches),
            None => self.canvas.box_from = Some(from),
        }
    }

    pub(super) fn use_pointer(&mut self, ui: &Ui, response: &Response, seen: &Scene, pointer: Spot) {
        let (modifiers, origin) = ui.input(|input| (input.modifiers, input.pointer.press_origin()));
        let tool = self.editor.tool();
        let adds = modifiers.shift || modifiers.command;
        if response.secondary_clicked() {
            self.right_click(seen, pointer);
        }
        // A press that slips a little, or lingers, still draws or places.
        let forgives_slips =
            (tool.draws() || matches!(tool, Tool::Construct(_) | Tool::Modify(_)) || self.editor.is_placing())
                && !modifiers.alt
                && !self.editor.is_dragging();
        if response.drag_started_by(PointerButton::Primary) && !modifiers.alt && !forgives_slips {
            self.start_drag(seen, origin.map_or(pointer, |origin| spot(origin - response.rect.min)), modifiers.shift);
        }
        let axes = [Key::X, Key::Y, Key::Z].into_iter().zip(Vec3::AXES);
        let held = axes.into_iter().find(|(key, _)| ui.input(|input| input.key_down(*key)));
        self.editor.drag_to(pointer, held.map(|held| held.1));
        if self.editor.is_behind() {
            ui.ctx().request_repaint();
        }
        let has_dropped = response.drag_stopped_by(PointerButton::Primary);
        if has_dropped && let Some(landing) = self.editor.landing(seen, pointer).filter(|_| !modifiers.shift) {
            self.editor.drop_on(&landing);
        }
        if let Some(from) = self.canvas.box_from.filter(|_| has_dropped) {
            self.select_box(seen, [from, pointer], adds);
        }
        if !(response.clicked() || forgives_slips && has_dropped) {
            return;
        }
        // What was typed comes first. The click was aimed at the drawing as it was before that.
        let hits = candidates(&self.editor, seen, pointer);
        let is_typed_ahead = self.inline.as_ref().is_some_and(Inline::is_new);
        if is_typed_ahead || !self.settle_inline() {
            return;
        }
        match tool {
            Tool::Select => self.click_to_select(&hits, pointer, adds, response.double_clicked()),
            Tool::Load => match hits.first().and_then(|hit| joint_of(&self.editor, hit.item)) {
                Some(joint) => self.type_loads(&[joint]),
                None => self.editor.message = Some(NO_JOINT.into()),
            },
            Tool::Constrain(kind) => self.click_to_constrain(kind, &hits, pointer),
            _ => self.click_with_tool(seen, pointer, modifiers.shift),
        }
    }

    /// With a tool that makes something. Enter does the same. `is_free` suspends snapping.
    pub(super) fn click_with_tool(&mut self, seen: &Scene, pointer: Spot, is_free: bool) {
        let hit = candidates(&self.editor, seen, pointer).first().copied();
        let item = hit.map(|hit| hit.item);
        let result = match self.editor.tool() {
            Tool::Construct(_) => self.editor.construct(pointer, item),
            tool if tool.reshapes() => {
                let item = self.item_or_datum(hit, pointer);
                let size = self.editor.reshape(item, self.editor.view.camera.unproject(pointer).flat());
                return self.type_into(size);
            }
            Tool::Modify(_) => self.editor.modify(self.editor.snap(seen, pointer, is_free), item),
            _ => self.editor.draw(self.editor.snap(seen, pointer, is_free), item),
        };
        self.report(result);
    }

    fn click_to_select(&mut self, hits: &[Hit], pointer: Spot, adds: bool, is_double: bool) {
        self.editor.message = None;
        if adds {
            if let Some(item) = self.item_or_datum(hits.first().copied(), pointer) {
                self.editor.selection.toggle(item);
            }
        } else if let Some(item) = self.picked_here(hits, pointer).filter(|_| is_double).map(|index| hits[index].item) {
            // The first of the two clicks was not meant to move on from what was selected.
            let item = self.canvas.passed_over.take().unwrap_or(item);
            self.editor.selection.replace([item]);
            self.canvas.last_click = Some((pointer, item));
            let name = |editor| if let Item::Object(id) = item { Some(Inline::for_name(editor, id)) } else { None };
            self.inline = Inline::for_value(&self.editor, item).or_else(|| name(&self.editor));
        } else {
            let hit = self.next_pick(hits, pointer);
            self.editor.selection.replace(hit.map(|hit| hit.item));
        }
    }

    fn click_to_constrain(&mut self, kind: ConstraintKind, hits: &[Hit], pointer: Spot) {
        let hit = self.next_pick(hits, pointer);
        if let Some(Hit { item, rank: Rank::Label }) = hit {
            self.inline = Inline::for_value(&self.editor, item);
            return;
        }
        let is_placing = self.editor.is_placing();
        match self.item_or_datum(hit, pointer) {
            Some(item) if !(is_placing && self.editor.selection.contains(item)) => {
                let result = self.editor.pick_operand(kind, item);
                self.report(result);
            }
            item if is_placing => {
                let place = item.is_none().then(|| self.editor.view.camera.unproject(pointer));
                let dimension = self.editor.place_dimension(place);
                self.type_into(dimension.map(Some));
            }
            _ => {}
        }
    }

    fn item_or_datum(&mut self, hit: Option<Hit>, pointer: Spot) -> Option<Item> {
        hit.map(|hit| hit.item)
            .or_else(|| offered_datum(&self.editor, pointer).map(|datum| self.editor.datum_item(datum)))
    }

    /// Takes the objects that are wholly in the box. An arc's centre may be outside.
    fn select_box(&mut self, seen: &Scene, corners: [Spot; 2], adds: bool) {
        let (low, high) = Vec3::bounds(corners).unwrap_or_default();
        let is_inside = |end: &Spot| (low.x..=high.x).contains(&end.x) && (low.y..=high.y).contains(&end.y);
        let mut is_within: BTreeMap<Item, bool> = BTreeMap::new();
        for target in seen.targets.iter().filter(|target| matches!(target.item, Item::Object(_) | Item::Curve(_))) {
            *is_within.entry(target.item).or_insert(true) &= target.ends.iter().all(is_inside);
        }
        let inside = is_within.into_iter().filter_map(|(item, is_within)| is_within.then_some(item));
        if adds { self.editor.selection.extend(inside) } else { self.editor.selection.replace(inside) }
    }
}
