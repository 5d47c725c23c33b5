//! The sketcher's window.

use super::{App, Host};
use crate::api::PointId;
use crate::editor::Document;
use crate::formats::{Error, OpenOptions};
use crate::model::geometry::Dimension;
use crate::model::sketch::Sketch;
use crate::scene::Camera;
use eframe::egui::{Context, Event, Modifiers, PointerButton, Pos2, RawInput, Rect, pos2, vec2};
use std::path::Path;

const SCREEN: Pos2 = pos2(1280.0, 800.0);
/// About what the bars and the panel leave of that.
const CANVAS: [f64; 2] = [940.0, 700.0];

/// Opens the window on a file or a folder of lessons, or else on the start page, and returns when it is closed.
pub fn run(file: Option<&Path>, options: OpenOptions) -> Result<(), Error> {
    super::run(file, options)
}

/// The whole window at 1280 by 800 with no display, for measuring what a frame costs.
pub struct Offscreen {
    context: Context,
    app: App,
    /// For the next frame.
    events: Vec<Event>,
}

impl Offscreen {
    /// Shows the sketch at `zoom` times its opening view, once it has been analysed. Settings and recovery copies go in
    /// `folder`.
    pub fn new(mut sketch: Sketch, zoom: f64, folder: &Path) -> Result<Self, Error> {
        let mut view = Camera::opening(&sketch, CANVAS).view();
        view.span /= zoom;
        if !(view.span.is_finite() && view.span > 0.0) {
            return Err(Error::new(format!("the zoom is {zoom}; it must be finite and above zero")));
        }
        sketch.view = Some(view);
        let context = Context::default();
        let host = Host { folder: folder.into(), has_file_dialogs: false };
        let mut app = App::new(&context, host, Some((Document::new(sketch, "Offscreen"), Vec::new())));
        app.wait_for_analysis();
        Ok(Self { context, app, events: Vec::new() })
    }

    /// Makes an edit as a tool would, and returns when its colours are there.
    pub fn edit<T>(&mut self, change: impl FnOnce(&mut Sketch) -> T) -> T {
        let result = self.app.edit(change);
        self.app.wait_for_analysis();
        result
    }

    /// Turns the view of a 3D sketch, as a drag by so many pixels does.
    pub fn orbit(&mut self, [x, y]: [f32; 2]) {
        if self.app.editor.sketch().dimension() == Dimension::Three && x.is_finite() && y.is_finite() {
            self.app.editor.view.camera.orbit(super::paint::spot(vec2(x, y)));
        }
    }

    /// Presses the button on a point with Shift held, so that later frames drag it and stretch its bars. Gives its pixel.
    pub fn grab(&mut self, point: PointId) -> Result<[f32; 2], Error> {
        self.frame([0.0; 2]);
        let place = self
            .app
            .editor
            .sketch()
            .get_object(point)
            .ok_or_else(|| Error::new("the sketch has no such point"))?
            .position();
        let corner = self.app.canvas.rect.map_or(Pos2::ZERO, |rect| rect.min);
        let pos = corner + super::paint::vector(self.app.editor.view.camera.project(place.into()));
        let modifiers = Modifiers::SHIFT;
        self.events = vec![
            Event::ModifiersChanged(modifiers),
            Event::PointerButton { pos, button: PointerButton::Primary, pressed: true, modifiers },
        ];
        self.frame(pos.into());
        Ok(pos.into())
    }

    /// As it is now.
    pub fn sketch(&self) -> &Sketch {
        self.app.editor.sketch()
    }

    /// Does a frame's work with the pointer at this pixel, up to the meshes for the graphics card, and counts those.
    pub fn frame(&mut self, [x, y]: [f32; 2]) -> usize {
        let screen_rect = Some(Rect::from_min_max(Pos2::ZERO, SCREEN));
        self.events.insert(0, Event::PointerMoved(pos2(x, y)));
        let input = RawInput { screen_rect, events: std::mem::take(&mut self.events), ..Default::default() };
        let mut output = self.context.run_ui(input, |ui| self.app.show(ui));
        output.textures_delta.clear();
        self.context.tessellate(output.shapes, output.pixels_per_point).len()
    }
}
