//! The canvas: the scene, with the overlay and the pointer's previews between its layers.

use super::mobility::Pointed;
use super::paint::{color, paint, spot, vector};
use super::pointer::candidates;
use super::preview::Forecast;
use super::{App, grid, handles, theme};
use crate::editor::{Tool, picks};
use crate::formats::printable;
use crate::model::sketch::{Captions, Item, Sketch};
use crate::numeric::Vec3;
use crate::scene::Mark;
use crate::scene::{Camera, Layer, Lettering, Look, Scene, Spot, Styling};
use eframe::egui::{self, Rect, Ui};
use std::cell::OnceCell;

/// In pixels: how far a projected sketch is lifted, since its names are large.
const CLEAR_OF_THE_LEGEND: f64 = 16.0;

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
    /// `None` while it is elsewhere.
    pub pointer: Option<Spot>,
    pub last_pointer: Spot,
    /// Where it was, and what it picked.
    pub last_click: Option<(Spot, Item)>,
    /// What that click let go of, to pick the next thing in the same place.
    pub passed_over: Option<Item>,
    /// The last right click did not just end a chain.
    pub offers_menu: bool,
    pub forecast: Forecast,
    pub pointed: Pointed,
    /// The coloured areas of the last frame.
    regions: Option<(Shown, Vec<Mark>)>,
    /// With no verdicts, once it has been needed.
    plain: OnceCell<Styling>,
}

/// All that the coloured areas of a sketch at rest depend on.
#[derive(PartialEq)]
struct Shown {
    revision: u64,
    serial: u64,
    camera: Camera,
    is_presenting: bool,
    is_dark: bool,
    is_plain: bool,
}

impl Canvas {
    pub fn forget(&mut self) {
        self.scene = None;
        self.regions = None;
        self.plain.take();
        self.hovered = None;
        (self.forecast, self.pointed) = Default::default();
    }
}

impl App {
    /// False between an edit and the dropping of what was derived before it.
    pub(super) fn is_followed(&self) -> bool {
        self.followed == Some(self.editor.live.revision())
    }

    /// Whether the clusters are left uncoloured.
    fn is_plain(&self) -> bool {
        self.mechanics.forces().is_some() || self.hides_verdict()
    }

    fn styling(&self) -> &Styling {
        match self.is_plain() && self.is_followed() {
            true => self.canvas.plain.get_or_init(|| Styling::plain(self.editor.sketch())),
            false => self.editor.live.styling(),
        }
    }

    fn scene_of(&self, regions: &mut Option<Vec<Mark>>, sketch: &Sketch, context: &egui::Context) -> Scene {
        let revealed = |item| {
            self.editor.selection.contains(item)
                || self.overlay.lit.contains(&item) && matches!(item, Item::Constraint(_))
        };
        let magnify = if self.is_presenting { PROJECTOR } else { 1.0 };
        if let Some((unfolding, frame)) = self.overlay.unfolding.as_ref().filter(|_| self.is_followed()) {
            let camera = &self.editor.view.camera;
            return Scene::new(camera.size, theme::palette_in(context), magnify)
                .unfolding(sketch, unfolding, *frame, camera);
        }
        let lettering = Lettering {
            dimensions: true,
            lengths: self.settings.shows_lengths,
            badges: !self.settings.hides_badges && !self.shows_forces(),
            names: !self.settings.hides_names,
            numbers: self.overlay.only.is_none(),
            arrows: self.overlay.only.is_none()
                && self.overlay.arrows.is_empty()
                && self.player.shown().is_none()
                && !self.editor.is_dragging(),
        };
        let look = Look {
            palette: theme::palette_in(context),
            magnify,
            lettering,
            revealed: &revealed,
            hovered: self.canvas.hovered,
            results: if self.is_followed() { self.results() } else { Default::default() },
        };
        Scene::draw_over(regions, sketch, self.styling(), &self.editor.view.camera, look)
    }

    /// For keys, which may come after an edit and before the frame that shows it.
    pub(super) fn with_scene<T>(&self, context: &egui::Context, look: impl FnOnce(&Self, &Scene) -> T) -> T {
        match self.canvas.scene.as_ref().filter(|_| self.is_followed()) {
            Some(scene) => look(self, scene),
            None => look(self, &self.scene_of(&mut None, self.editor.sketch(), context)),
        }
    }

    fn resize(&mut self, rect: Rect) {
        let is_dragging = self.editor.is_dragging();
        let camera = &mut self.editor.view.camera;
        let size = [rect.width(), rect.height()].map(|length| f64::from(length).max(1.0));
        let is_framed_anew = self.canvas.rect.is_none() || camera.size[0] != size[0];
        let is_first = self.canvas.rect.is_none();
        match self.canvas.rect.replace(rect) {
            None => *camera = Camera::opening(self.editor.document.sketch(), size),
            // A topic that opens beside the sketch must not cut it off.
            Some(_) if self.is_presenting && is_framed_anew => {
                camera.size = size;
                camera.fit_with(self.editor.document.sketch(), self.player.traces());
            }
            Some(_) if camera.size != size => camera.resize(size, self.editor.document.sketch()),
            Some(_) => {}
        }
        if self.is_presenting && is_framed_anew {
            camera.pan(Vec3::Y * -CLEAR_OF_THE_LEGEND);
        }
        // The eye stays where it is during a drag, or the sketch would slip from under the pointer.
        if !is_dragging {
            camera.set_perspective(camera.eye().is_some(), self.editor.document.sketch());
            camera.fit_loads(self.editor.document.sketch());
        }
        if is_first && self.editor.sketch().picture.is_some() && self.editor.sketch().view.is_none() {
            self.fit();
        }
    }

    pub(super) fn show_canvas(&mut self, ui: &mut Ui) {
        let (rect, response) = ui.allocate_exact_size(ui.available_size(), egui::Sense::CLICK | egui::Sense::DRAG);
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Canvas, true, "Sketch"));
        self.resize(rect);
        let pointer =
            response.hover_pos().or(response.interact_pointer_pos()).map(|position| spot(position - rect.min));
        self.canvas.pointer = pointer;
        self.canvas.last_pointer = pointer.unwrap_or(self.canvas.last_pointer);
        let seen = self.canvas.scene.take().unwrap_or_else(|| self.scene_of(&mut None, self.editor.sketch(), ui.ctx()));
        self.navigate(ui, &response, pointer);
        match pointer {
            Some(pointer) if self.underlay.clicks.is_none() => self.use_pointer(ui, &response, &seen, pointer),
            Some(pointer) if response.clicked() => self.click_on_picture(pointer),
            _ => {}
        }
        self.load_picture();
        if !ui.input(|input| input.pointer.primary_down()) {
            self.editor.release();
            self.canvas.box_from = None;
        }
        self.editor.withdraw_unused_datum();
        self.follow_edits_visibly(ui);
        match self.hides_verdict() || self.overlay.unfolding.is_some() {
            true => self.player = Default::default(),
            false => self.player.advance(&self.editor, &mut self.overlay, ui.ctx()),
        }
        self.follow_mechanics(ui.ctx());
        self.play_fall(ui.ctx());
        self.draw_canvas(ui, rect, pointer);
        if self.canvas.offers_menu {
            response.context_menu(|ui| self.context_menu(ui));
        }
        self.view_controls(ui, rect);
        self.show_inline(ui, rect);
    }

    fn follow_edits_visibly(&mut self, ui: &Ui) {
        self.editor.keep_to_the_rules();
        if !self.is_followed() {
            self.follow_edits();
            ui.ctx().request_discard("the panel shows the sketch before this edit");
            ui.ctx().request_repaint();
        }
    }

    fn draw_legend(&self, ui: &Ui, rect: Rect, over: &mut Scene) {
        // Enlarged as much as the sketch, it would take rows of the room that the sketch needs.
        over.magnify = over.magnify.sqrt();
        let corner = Vec3::new(14.0, over.size[1] - 18.0 * over.magnify, 0.0);
        for (index, entry) in over.legend(self.styling(), self.results(), corner, -1.0).into_iter().enumerate() {
            let place = Rect::from_center_size(rect.min + vector(entry.center), vector(entry.extent * 2.0));
            ui.interact(place, ui.scope_id().with(("legend", index)), egui::Sense::hover())
                .on_hover_text(entry.meaning);
        }
    }

    fn draw_canvas(&mut self, ui: &Ui, rect: Rect, pointer: Option<Spot>) {
        let animated = self.player.shown();
        let editor = &self.editor;
        let sketch = animated.unwrap_or(editor.sketch());
        let shown = (animated.is_none() && !editor.is_dragging()).then(|| Shown {
            revision: editor.live.revision(),
            serial: editor.document.serial(),
            camera: editor.view.camera,
            is_presenting: self.is_presenting,
            is_dark: ui.ctx().theme() == egui::Theme::Dark,
            is_plain: self.is_plain(),
        });
        let mut regions = self.canvas.regions.take().filter(|kept| shown.as_ref() == Some(&kept.0)).map(|kept| kept.1);
        let base = self.scene_of(&mut regions, sketch, ui.ctx());
        self.canvas.regions = shown.zip(regions);
        let palette = base.palette;
        let blank = || Scene::new(base.size, base.palette, base.magnify);
        let mut under = blank();
        let mut over = blank();
        if (!self.is_presenting || editor.tool().draws()) && self.overlay.unfolding.is_none() {
            grid::draw(&mut under, editor);
        }
        self.overlay.draw(&mut over, &base, sketch, &editor.live.styling().points_on, &editor.view.camera);
        over.traces(self.player.traces(), &editor.view.camera);
        // While the picture is being scaled, the pointer is for nothing else.
        let is_scaling = self.underlay.clicks.is_some();
        pointer.filter(|_| is_scaling).into_iter().for_each(|pointer| self.draw_picture_scale(&mut over, pointer));
        let pointer = pointer.filter(|_| !is_scaling);
        let aimed = pointer.filter(|_| !editor.is_dragging());
        let handle = aimed.and_then(|pointer| self.handle_at(&base, pointer));
        if self.shows_handles() {
            handles::draw(&mut over, editor, handle, self.canvas.last_pointer);
        }
        let hovered = aimed
            .filter(|_| handle.is_none())
            .and_then(|pointer| Some(candidates(editor, &base, pointer).first()?.item));
        if !editor.selection.is_empty() {
            over.halos(&base, palette.accent, |item| editor.selection.contains(item));
        }
        let is_picked = |&item: &Item| match editor.tool() {
            Tool::Plane => picks::direction_of(sketch, item).is_some(),
            Tool::Trim | Tool::Split | Tool::Modify(_) => false,
            tool => !tool.draws(),
        };
        if let Some(hovered) = hovered.filter(is_picked) {
            over.halos(&base, palette.accent.faded(0.5), |item| item == hovered);
        }
        // What is being typed must stay in sight when the pointer leaves.
        if let Some(pointer) = pointer.or(editor.hand().entry.has_begun.then_some(self.canvas.last_pointer)) {
            over = self.preview(ui, &base, over, pointer);
        }
        if let Some((item, pointer)) =
            hovered.zip(pointer).filter(|_| self.player.shown().is_none() && !self.hides_verdict())
        {
            self.show_mobility(&mut over, item, pointer, ui.ctx());
        }
        let editor = &self.editor;
        let sketch = self.player.shown().unwrap_or(editor.sketch());
        if self.overlay.only.is_none() && self.overlay.unfolding.is_none() {
            self.draw_legend(ui, rect, &mut over);
        }

        let painter = ui.painter_at(rect);
        painter.rect_filled(rect, 0.0, color(palette.paper));
        self.paint_picture(&painter, rect);
        for marks in [&under.layers[Layer::Regions as usize][..]].into_iter().chain(self.overlay.stack(&base, &over)) {
            paint(&painter, rect.min, marks);
        }
        if std::mem::replace(&mut self.canvas.hovered, hovered) != hovered {
            ui.ctx().request_repaint();
        }
        self.canvas.hovered_text =
            hovered.map(|item| printable(&Captions { sketch, points_on: &editor.live.styling().points_on }.item(item)));
        self.canvas.pointer_place = pointer.map(|pointer| editor.active_plane().hit(&editor.view.camera, pointer));
        self.canvas.scene = Some(base);
    }
}
