//! What floats over the canvas: the axis gizmo, and the controls of the work plane and the polygon.

use super::commands::Command;
use super::paint::{color, vector};
use super::readouts::letter;
use super::{App, theme};
use crate::editor::{Facing, WorkPlane};
use crate::formats::printable;
use crate::model::geometry::Dimension;
use crate::model::sketch::short;
use crate::numeric::Vec3;
use crate::scene::Camera;
use eframe::egui::{self, Align2, FontId, Rect, Ui, UiBuilder, vec2};

/// Looking along each axis from its positive end: yaw and pitch.
const AXIS_VIEWS: [(&str, &str, [f64; 2]); 3] =
    [("X", "Side view", [90.0, 0.0]), ("Y", "Front view", [0.0, 0.0]), ("Z", "Top view", [0.0, 90.0])];

impl App {
    pub(super) fn view_controls(&mut self, ui: &mut Ui, rect: Rect) {
        let mut corner = ui.new_child(UiBuilder::new().max_rect(rect.shrink2(vec2(12.0, 10.0))));
        if self.editor.counter().is_some() {
            corner.horizontal(|ui| self.counter_controls(ui));
        }
        if self.editor.sketch().dimension == Dimension::Three {
            self.gizmo(ui, rect.right_top() + vec2(-56.0, 54.0));
            if !self.is_presenting {
                self.perspective_switch(ui, rect.right_top() + vec2(-56.0, 112.0));
            }
            if !self.is_presenting || self.editor.tool().draws() {
                let backing = egui::Frame::new().fill(color(theme::palette(ui).paper.faded(0.9))).corner_radius(4.0);
                backing.inner_margin(3.0).show(&mut corner, |ui| ui.horizontal(|ui| self.work_plane_controls(ui)));
            }
        }
    }

    fn counter_controls(&mut self, ui: &mut Ui) {
        let Some((name, number, range)) = self.editor.counter() else { return };
        ui.label(name);
        let field = ui.add(egui::DragValue::new(number).range(range.clone()).speed(0.05)).accessible_name(name);
        let [more, fewer] = [egui::Key::ArrowUp, egui::Key::ArrowDown]
            .map(|key| self.dialog.is_none() && !field.has_focus() && ui.input(|input| input.key_pressed(key)));
        *number = (*number + usize::from(more) - usize::from(fewer)).clamp(*range.start(), *range.end());
        if more || fewer {
            ui.ctx().request_repaint();
        }
    }

    /// They show the plane that a click would land on now, which need not be the one that was chosen.
    fn work_plane_controls(&mut self, ui: &mut Ui) {
        let editor = &mut self.editor;
        let (active, camera) = (editor.active_plane(), editor.view.camera);
        let chosen = editor.view.work_plane.in_sketch(editor.sketch());
        ui.label("Work plane")
            .on_hover_text("Clicks land on this plane. W turns it, and Shift+W moves it to the selection.");
        for facing in Facing::CHOICES {
            let button = egui::Button::selectable(active.facing == facing, facing.label());
            if ui
                .add_enabled(!active.turned_to(facing).is_edge_on(&camera), button)
                .on_disabled_hover_text("It is seen edge on.")
                .clicked()
            {
                editor.view.work_plane = chosen.turned_to(facing);
            }
        }
        let name_of = |plane: WorkPlane| plane.host.map(|host| printable(editor.sketch().name(host)));
        let given_way =
            (chosen.facing != active.facing).then(|| name_of(chosen).unwrap_or(chosen.facing.label().into()));
        if let Some(host) = name_of(active) {
            ui.selectable_label(true, format!("On {host}")).on_hover_text("What is drawn stays on this plane.");
            return;
        }
        if !Facing::CHOICES.contains(&active.facing) {
            _ = ui.selectable_label(true, active.facing.label());
        }
        let prefix = active.facing.axis().map_or("at ".into(), |axis| format!("{} = ", letter(axis)));
        let mut height = active.height(&camera);
        if editor.hand().start().is_some() {
            ui.label(format!("{prefix}{}, through the last click", short(height)));
        } else {
            let field = egui::DragValue::new(&mut height).speed(1.0 / camera.scale).range(-1e40..=1e40).prefix(prefix);
            let field = ui.add(field.custom_formatter(|height, _| short(height))).accessible_name("Work plane offset");
            if field.on_hover_text("Drag it, or click and type.").changed() && height.is_finite() {
                let normal = active.facing.normal(&camera);
                let through = active.through - normal * active.height(&camera) + normal * height;
                editor.view.work_plane = WorkPlane { through, ..active };
            }
        }
        if let Some(chosen) = given_way {
            ui.weak(format!("while {chosen} is edge on"));
        }
    }

    fn perspective_switch(&mut self, ui: &mut Ui, center: egui::Pos2) {
        let button = egui::Button::selectable(self.editor.view.camera.eye().is_some(), "Perspective");
        let response = ui.place(Rect::from_center_size(center, vec2(88.0, 20.0)), button);
        if response.on_hover_text(Command::Perspective.hint()).clicked() {
            self.execute(Command::Perspective, &ui.ctx().clone());
        }
    }

    fn gizmo(&mut self, ui: &mut Ui, center: egui::Pos2) {
        let camera = &mut self.editor.view.camera;
        let palette = theme::palette(ui);
        let knob = |ui: &Ui, at: egui::Pos2, radius: f32, label: &str, view: [f64; 2], camera: &mut Camera| {
            let response = ui.interact(
                Rect::from_center_size(at, egui::Vec2::splat(2.0 * radius)),
                ui.scope_id().with(label),
                egui::Sense::click_and_drag(),
            );
            response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, label));
            if response.clicked() {
                camera.turn_to(view);
            } else if response.dragged() {
                camera.orbit(super::paint::spot(response.drag_delta()) * 2.0);
            }
            response.on_hover_text(label).hovered()
        };
        let is_hovered = knob(ui, center, 44.0, "Oblique view (drag to orbit)", Camera::OBLIQUE, camera);
        ui.painter().circle_filled(center, 44.0, color(palette.faint.faded(if is_hovered { 0.16 } else { 0.07 })));
        let mut axes: Vec<_> =
            Vec3::AXES.map(|axis| camera.to_screen(axis) / camera.scale).into_iter().zip(AXIS_VIEWS).collect();
        axes.sort_by(|a, b| a.0.z.total_cmp(&b.0.z));
        for (shown, (letter, label, view)) in axes {
            let tip = center + vector(shown * 32.0);
            let fill = if knob(ui, tip, 10.0, label, view, camera) { palette.accent } else { palette.faint };
            ui.painter().line_segment([center, tip], (1.5, color(palette.faint)));
            ui.painter().circle_filled(tip, 9.5, color(fill));
            ui.painter().text(tip, Align2::CENTER_CENTER, letter, FontId::proportional(12.0), color(palette.paper));
        }
    }
}
