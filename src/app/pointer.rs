//! What the pointer does on the canvas.

use super::App;
use super::commands::{Command, TABLE};
use super::inline::Inline;
use super::paint::spot;
use crate::algebra::Vec3;
use crate::editor::{Editor, Tool, picks};
use crate::geometry::{Dimension, ObjectKind};
use crate::scene::{Scene, Spot};
use crate::sketch::{Datum, Item};
use eframe::egui::{self, Key, PointerButton, Response, Ui};

/// What is under the pointer, of the things that the tool in hand is used on.
pub fn aimed_at(editor: &Editor, scene: &Scene, pointer: Spot) -> Option<Item> {
    let is_wanted = |item| match (editor.tool(), item) {
        (Tool::Fillet, Item::Object(id)) => editor.sketch().kind(id) == ObjectKind::Point,
        (Tool::Trim | Tool::Mirror, Item::Object(id)) => editor.sketch().kind(id) != ObjectKind::Point,
        (tool, _) => !tool.reshapes(),
    };
    scene.pick(pointer, is_wanted).map(|target| target.item)
}

/// The origin or axis that a click on nothing else would pick. A click that would place a label picks none.
pub fn offered_datum(editor: &Editor, pointer: Spot) -> Option<Datum> {
    editor.datum_at(pointer).filter(|&datum| match editor.tool() {
        Tool::Constrain(kind) => {
            datum == Datum::Origin || !picks::suit(kind, editor.sketch(), editor.selection.items())
        }
        Tool::Mirror => datum != Datum::Origin,
        tool => tool == Tool::Select,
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

    pub(super) fn use_pointer(&mut self, ui: &Ui, response: &Response, seen: &Scene, pointer: Spot) {
        let (modifiers, origin) = ui.input(|input| (input.modifiers, input.pointer.press_origin()));
        let item = seen.pick(pointer, |_| true).map(|target| target.item);
        let tool = self.editor.tool();
        let adds = modifiers.shift || modifiers.command;
        if response.secondary_clicked() {
            match (tool, item) {
                (Tool::Select, Some(item)) if !self.editor.selection.contains(item) => {
                    self.editor.selection.replace([item])
                }
                (Tool::Select, _) => {}
                _ => self.editor.escape(),
            }
        }
        if response.drag_started_by(PointerButton::Primary) && !modifiers.alt && !tool.draws() {
            let from = origin.map_or(pointer, |origin| spot(origin - response.rect.min));
            match seen.pick(from, |_| true).filter(|_| !self.player.stop()) {
                Some(target) => self.editor.grab(target.item, from, modifiers.shift),
                None => self.canvas.box_from = Some(from),
            }
        }
        let held = [Key::X, Key::Y, Key::Z]
            .into_iter()
            .zip(Vec3::AXES)
            .find(|(key, _)| ui.input(|input| input.key_down(*key)));
        self.editor.drag_to(pointer, held.map(|held| held.1));
        if self.editor.is_behind() {
            ui.ctx().request_repaint();
        }
        if let Some(from) = self.canvas.box_from.filter(|_| response.drag_stopped()) {
            self.select_box(seen, [from, pointer], adds);
        }
        // A press that slips a little, or lingers, still draws.
        if !(response.clicked() || tool.draws() && !modifiers.alt && response.drag_stopped_by(PointerButton::Primary)) {
            return;
        }
        match (tool, item) {
            (Tool::Select, Some(item))
                if response.double_clicked() && !adds && self.editor.selection.contains(item) =>
            {
                let name = |editor| if let Item::Object(id) = item { Some(Inline::for_name(editor, id)) } else { None };
                self.inline = Inline::for_value(&self.editor, item).or_else(|| name(&self.editor));
            }
            (Tool::Select, _) if adds => {
                if let Some(item) = self.item_or_datum(item, pointer) {
                    self.editor.selection.toggle(item);
                }
            }
            (Tool::Select, _) => {
                self.editor.message = None;
                self.editor.selection.replace(item);
            }
            _ if tool.reshapes() => {
                let item = self.item_or_datum(aimed_at(&self.editor, seen, pointer), pointer);
                let radius = self.editor.reshape(item, self.editor.view.camera.unproject(pointer).flat());
                self.type_into(radius);
            }
            (Tool::Constrain(kind), _) => {
                let item = self.item_or_datum(item, pointer);
                let dimension = self.editor.pick_operand(kind, item, self.editor.view.camera.unproject(pointer));
                self.type_into(dimension);
            }
            _ => {
                let result = self.editor.draw(self.editor.snap(seen, pointer, modifiers.shift), item);
                self.report(result);
            }
        }
    }

    fn item_or_datum(&mut self, item: Option<Item>, pointer: Spot) -> Option<Item> {
        item.or_else(|| offered_datum(&self.editor, pointer).map(|datum| self.editor.datum_item(datum)))
    }

    /// Takes the objects that are wholly in the box.
    fn select_box(&mut self, seen: &Scene, corners: [Spot; 2], adds: bool) {
        let (low, high) = Vec3::bounds(corners).unwrap_or_default();
        let is_inside = |end: &Spot| (low.x..=high.x).contains(&end.x) && (low.y..=high.y).contains(&end.y);
        let objects =
            seen.targets.chunk_by(|a, b| a.item == b.item).filter(|parts| matches!(parts[0].item, Item::Object(_)));
        let inside =
            objects.filter(|parts| parts.iter().flat_map(|part| &part.ends).all(is_inside)).map(|parts| parts[0].item);
        if adds { self.editor.selection.extend(inside) } else { self.editor.selection.replace(inside) }
    }

    pub(super) fn selection_menu(&mut self, ui: &mut Ui) {
        use Command::{
            Apex, Chart, Constrain, Construction, Copy, Delete, Drive, EditValue, Flip, Reference, Rename, Roller,
            Trace,
        };
        for entry in TABLE.iter() {
            let applies = match entry.command {
                Constrain(kind) => picks::suit(kind, self.editor.sketch(), self.editor.selection.items()),
                other => matches!(
                    other,
                    EditValue
                        | Rename
                        | Reference
                        | Construction
                        | Apex
                        | Roller
                        | Drive
                        | Trace
                        | Chart
                        | Flip
                        | Copy
                        | Delete
                ),
            };
            if applies && self.refusal(entry.command).is_none() {
                self.menu_item(ui, entry);
            }
        }
    }
}
