//! The canvas: the scene, with the overlay and the pointer's previews between its layers.

use super::paint::{color, paint, spot, vector};
use super::pointer::{aimed_at, offered_datum};
use super::{App, guides, theme};
use crate::algebra::Vec3;
use crate::analysis::advice::Effect;
use crate::analysis::drive::set_frame;
use crate::analysis::words::count;
use crate::editor::{Derived, Editor, Missing, Tool, figures, picks, pinned_ends};
use crate::formats::printable;
use crate::scene::{Camera, Layer, Lettering, Look, Pen, Scene, Spot, Tint};
use crate::sketch::{Constraint, ConstraintKind, Item, Measure, Sketch};
use eframe::egui::{self, Rect, Ui};

const PROJECTOR: f64 = 1.7;

#[derive(Default)]
pub struct Canvas {
    /// `None` until the first frame of a document has set its view.
    pub rect: Option<Rect>,
    /// The last frame's, which is what the pointer was aimed at.
    pub scene: Option<Scene>,
    pub hovered: Option<Item>,
    pub hovered_text: Option<String>,
    pub pointer_place: Option<Vec3>,
    pub box_from: Option<Spot>,
    forecast: Derived<(ConstraintKind, Vec<Item>), Option<Effect>>,
}

impl Canvas {
    pub fn forget(&mut self) {
        self.scene = None;
        self.hovered = None;
        self.forecast = Derived::default();
    }

    /// What the next click would do, or the box being dragged.
    fn preview(
        &mut self,
        editor: &Editor,
        ui: &Ui,
        (base, over): (&Scene, &mut Scene),
        pointer: Spot,
        hovered: Option<Item>,
    ) {
        let sketch = editor.sketch();
        let palette = base.palette;
        let snap = editor.tool().draws().then(|| editor.snap(base, pointer, ui.input(|input| input.modifiers.shift)));
        if let Some(snap) = &snap {
            guides::preview(over, editor, snap);
        }
        if let Some(Item::Object(id)) = hovered
            && let Some(piece) = editor.piece_at(id, editor.view.camera.unproject(pointer).flat())
        {
            let color = if editor.tool() == Tool::Trim { palette.over } else { palette.accent };
            guides::curve(over, editor, piece, Pen::solid(color, 3.5));
        }
        let is_picking = editor.tool() != Tool::Select || ui.input(|input| input.modifiers.shift);
        if let Some(datum) = offered_datum(editor, pointer).filter(|_| hovered.is_none() && is_picking) {
            guides::datum(over, editor, datum, pointer);
        }
        let is_barred = |ends: &[_; 2]| ends[0] == ends[1] || figures::has_bar(sketch, *ends);
        let question = match (editor.tool(), hovered) {
            (Tool::Bar, _) => (editor
                .hand()
                .start
                .as_ref()
                .and_then(|start| Some([start.point?, snap?.point?]))
                .filter(|ends| !is_barred(ends)))
            .map(|ends| (ConstraintKind::Distance, ends.map(Item::Object).to_vec())),
            // A click on a dimension edits it.
            (Tool::Constrain(ConstraintKind::Distance), Some(Item::Constraint(_))) if editor.selection.is_empty() => {
                None
            }
            (Tool::Constrain(kind), Some(item)) if !editor.selection.contains(item) => {
                Some((kind, [editor.selection.items(), &[item]].concat()))
            }
            _ => None,
        };
        if let Some((text, tint)) = question.and_then(|(kind, items)| self.forecast(editor, kind, items, ui.ctx())) {
            over.plate(
                pointer + Vec3::new(over.extent(&text, 13.0).x + 14.0, 26.0, 0.0),
                &text,
                13.0,
                palette.of(tint),
            );
        }
        if let Some(from) = self.box_from {
            let corners = Scene::rectangle((from + pointer) / 2.0, (from - pointer).map(f64::abs) / 2.0);
            over.ring(Layer::Labels, &corners, Pen::dashed(palette.accent, 1.0));
            over.fill(Layer::Labels, corners, palette.accent.faded(0.08));
        }
    }

    /// What a constraint on these items would do, in words.
    pub fn forecast(
        &mut self,
        editor: &Editor,
        kind: ConstraintKind,
        items: Vec<Item>,
        context: &egui::Context,
    ) -> Option<(String, Tint)> {
        picks::suit(kind, editor.sketch(), &items).then_some(())?;
        if let (ConstraintKind::Distance, Tool::Select | Tool::Constrain(_), &[Item::Object(a), Item::Object(b)]) =
            (kind, editor.tool(), &items[..])
            && pinned_ends(editor.sketch(), &Constraint::Distance([a, b], Measure::driving(0.0))).is_some()
        {
            return Some(("Both are pinned: a new value moves one".into(), Tint::Plain));
        }
        let effect = match self.forecast.get((kind, items.clone()), || editor.forecast(kind, items)) {
            Ok(effect) => (*effect)?,
            Err(Missing::Working) => {
                context.request_repaint();
                return None;
            }
            Err(Missing::Failed(_)) => return Some(("Its effect could not be worked out".into(), Tint::Plain)),
        };
        Some(match effect {
            Effect::Removes(freedoms) => (format!("Removes {}", count(freedoms, "freedom")), Tint::Well(0)),
            Effect::PartlyRedundant(freedoms) => {
                (format!("Partly redundant: removes only {}", count(freedoms, "freedom")), Tint::Over)
            }
            Effect::Redundant => ("Would be redundant".into(), Tint::Over),
            Effect::Shaky => ("Would not hold at these values".into(), Tint::Shaky),
            Effect::Braces(freedoms) => {
                (format!("Removes {} that these values leave", count(freedoms, "freedom")), Tint::Well(0))
            }
        })
    }
}

impl App {
    pub(super) fn scene_of(&self, sketch: &Sketch, context: &egui::Context) -> Scene {
        let revealed = |item| {
            self.editor.selection.contains(item)
                || self.overlay.lit.contains(&item) && matches!(item, Item::Constraint(_))
        };
        let magnify = if self.is_presenting { PROJECTOR } else { 1.0 };
        let lettering = Lettering {
            dimensions: true,
            lengths: self.settings.shows_lengths,
            badges: !self.settings.hides_badges,
            names: !self.settings.hides_names,
        };
        let look = Look {
            palette: theme::palette_in(context),
            magnify,
            lettering,
            revealed: &revealed,
            hovered: self.canvas.hovered,
        };
        Scene::draw(sketch, self.editor.live.styling(), &self.editor.view.camera, look)
    }

    fn resize(&mut self, rect: Rect) {
        let camera = &mut self.editor.view.camera;
        let size = [rect.width(), rect.height()].map(|length| f64::from(length).max(1.0));
        match self.canvas.rect.replace(rect) {
            None => *camera = Camera::opening(self.editor.document.sketch(), size),
            Some(_) if camera.size != size => {
                let factor = size[0].min(size[1]) / camera.size[0].min(camera.size[1]);
                camera.size = size;
                camera.zoom(camera.project(camera.center), factor);
            }
            Some(_) => {}
        }
    }

    pub(super) fn show_canvas(&mut self, ui: &mut Ui) {
        let (rect, response) = ui.allocate_exact_size(ui.available_size(), egui::Sense::CLICK | egui::Sense::DRAG);
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Canvas, true, "Sketch"));
        self.resize(rect);
        let pointer =
            response.hover_pos().or(response.interact_pointer_pos()).map(|position| spot(position - rect.min));
        let seen = self.canvas.scene.take().unwrap_or_else(|| self.scene_of(self.editor.sketch(), ui.ctx()));
        self.navigate(ui, &response, pointer);
        if let Some(pointer) = pointer {
            self.use_pointer(ui, &response, &seen, pointer);
        }
        if !ui.input(|input| input.pointer.primary_down()) {
            self.editor.release();
            self.canvas.box_from = None;
        }
        self.editor.withdraw_unused_datum();
        self.follow_edits_visibly(ui);
        self.player.advance(&self.editor, &mut self.overlay, ui.ctx());
        self.draw_canvas(ui, rect, pointer);
        if self.editor.tool() == Tool::Select && !self.editor.selection.is_empty() {
            response.context_menu(|ui| self.selection_menu(ui));
        }
        self.view_controls(ui, rect);
        self.show_inline(ui, rect);
    }

    fn follow_edits_visibly(&mut self, ui: &Ui) {
        if self.followed != Some(self.editor.live.revision()) {
            self.follow_edits();
            ui.ctx().request_discard("the panel shows the sketch before this edit");
            ui.ctx().request_repaint();
        }
    }

    fn draw_canvas(&mut self, ui: &Ui, rect: Rect, pointer: Option<Spot>) {
        let animated = self.overlay.poses.as_ref().map(|poses| {
            let mut sketch = self.editor.sketch().clone();
            set_frame(&mut sketch, poses, self.overlay.motor_value);
            sketch
        });
        let editor = &self.editor;
        let sketch = animated.as_ref().unwrap_or(self.editor.sketch());
        let base = self.scene_of(sketch, ui.ctx());
        let palette = base.palette;
        let blank = || Scene::new(base.size, base.palette, base.magnify);
        let mut under = blank();
        let mut over = blank();
        if !self.is_presenting || editor.tool().draws() {
            guides::grid(&mut under, editor);
        }
        self.overlay.draw(&mut over, &base, sketch, &editor.live.styling().points_on, &editor.view.camera);
        over.traces(self.player.traces(), &editor.view.camera);
        if animated.is_none() && !editor.is_dragging() {
            over.tremor(&editor.live.styling().tremor, sketch, &editor.view.camera);
        }
        let pointer = pointer.filter(|_| !editor.is_dragging());
        let hovered = pointer.and_then(|pointer| aimed_at(editor, &base, pointer));
        if !editor.selection.is_empty() {
            over.halos(&base, palette.accent, |item| editor.selection.contains(item));
        }
        if let Some(hovered) = hovered.filter(|_| !editor.tool().draws() && editor.tool() != Tool::Trim) {
            over.halos(&base, palette.accent.faded(0.5), |item| item == hovered);
        }
        if let Some(pointer) = pointer {
            self.canvas.preview(editor, ui, (&base, &mut over), pointer, hovered);
        }
        let corner = Vec3::new(14.0, base.size[1] - 18.0 * base.magnify, 0.0);
        for (index, entry) in over.legend(editor.live.styling(), corner, -1.0).into_iter().enumerate() {
            let place = Rect::from_center_size(rect.min + vector(entry.center), vector(entry.extent * 2.0));
            ui.interact(place, ui.scope_id().with(("legend", index)), egui::Sense::hover())
                .on_hover_text(entry.meaning);
        }

        let painter = ui.painter_at(rect);
        painter.rect_filled(rect, 0.0, color(palette.paper));
        let mut order =
            vec![(&under, Layer::Regions), (&base, Layer::Regions), (&over, Layer::Regions), (&over, Layer::Halos)];
        // A veil is an overlay region, and has to cover the lines.
        order.insert(if self.overlay.only.is_some() { 2 } else { 4 }, (&base, Layer::Lines));
        order.extend([(&over, Layer::Lines), (&base, Layer::Points), (&base, Layer::Labels), (&over, Layer::Labels)]);
        for (scene, layer) in order {
            paint(&painter, rect.min, &scene.layers[layer as usize]);
        }

        if std::mem::replace(&mut self.canvas.hovered, hovered) != hovered {
            ui.ctx().request_repaint();
        }
        self.canvas.hovered_text = hovered.map(|item| printable(&sketch.describe_item(item)));
        self.canvas.pointer_place = pointer.map(|pointer| editor.active_plane().hit(&editor.view.camera, pointer));
        self.canvas.scene = Some(base);
    }
}
