//! The window, driven only by pointer and keys.

mod centres;
mod clusters;
mod constructions;
mod coordinates;
mod courses;
mod depth;
mod dimensions;
mod drawing;
mod edits;
mod exchange;
mod files;
mod forces;
mod handles;
mod homework;
mod jobs_in_space;
mod journeys;
mod lecture;
mod mechanisms;
mod mobility;
mod numbers;
mod parts;
mod picture;
mod random;
mod real_parts;
mod repairs;
mod slides;
mod space;
mod steppers;
mod tolerances;
mod whole_jobs;
mod words;
mod work_plane;

use super::{App, Host};
use crate::model::sketch::{Item, Shape, Sketch};
use crate::numeric::Vec3;
use crate::scene::{Camera, Color, Layer, Mark, Palette, Scene, Tint};
use eframe::egui::{Event, Key, Modifiers, PointerButton, Pos2, Theme};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use std::path::Path;
use tempfile::TempDir;

const BOTH: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

struct User {
    window: Harness<'static, App>,
    folder: TempDir,
}

impl User {
    fn starting_in(folder: TempDir) -> Self {
        let host = Host { folder: folder.path().into(), has_file_dialogs: false };
        let builder = Harness::builder().with_size([1024.0, 722.0]).with_theme(Theme::Light).with_step_dt(0.04);
        let mut user =
            Self { window: builder.build_eframe(|creation| App::new(&creation.egui_ctx, host, None)), folder };
        user.wait();
        user
    }

    fn new() -> Self {
        Self::starting_in(tempfile::tempdir().unwrap())
    }

    fn with_empty_sketch(dimension: u8) -> Self {
        let mut user = Self::new();
        user.chord(if dimension == 2 { Modifiers::COMMAND } else { BOTH }, Key::N);
        user
    }

    fn with_lesson(title: &str) -> Self {
        let mut user = Self::new();
        user.open_lesson(title);
        user
    }

    fn open_lesson(&mut self, title: &str) {
        self.chord(Modifiers::COMMAND, Key::L);
        self.press(&format!("Open {title}"));
    }

    fn wait(&mut self) {
        self.window.step();
        self.window.state_mut().wait_for_analysis();
        self.window.run_steps(2);
    }

    fn sketch(&self) -> &Sketch {
        self.window.state().editor.sketch()
    }

    fn chord(&mut self, modifiers: Modifiers, key: Key) {
        self.window.key_press_modifiers(modifiers, key);
        self.wait();
    }

    fn keys(&mut self, keys: &[Key]) {
        for &key in keys {
            self.chord(Modifiers::NONE, key);
        }
    }

    fn enter(&mut self, text: &str) {
        self.window.event(Event::Text(text.into()));
        self.keys(&[Key::Enter]);
    }

    /// As a keyboard does: each letter is a key and a text. It does not wait between them.
    fn type_keys(&mut self, text: &str) {
        for letter in text.chars() {
            let key = Key::from_name(&letter.to_string());
            let event = |key, pressed| Event::Key {
                key,
                physical_key: None,
                pressed,
                repeat: false,
                modifiers: Modifiers::NONE,
            };
            let events = &mut self.window.input_mut().events;
            events.extend(key.map(|key| event(key, true)));
            events.push(Event::Text(letter.into()));
            events.extend(key.map(|key| event(key, false)));
        }
        self.wait();
    }

    /// With the dimension tool: clicks the places, of which the last is for the label, and types the value.
    fn measure(&mut self, places: &[[f64; 2]], value: &str) {
        self.keys(&[Key::Escape, Key::Escape]);
        self.type_keys("d");
        self.click_places(places);
        self.type_keys(value);
        self.keys(&[Key::Enter]);
    }

    fn draw(&mut self, tool: Key, places: &[[f64; 2]]) {
        self.keys(&[Key::Escape, Key::Escape, tool]);
        self.click_places(places);
    }

    fn right_click(&mut self, pos: Pos2) {
        self.hover(pos);
        for pressed in [true, false] {
            self.window.event(Event::PointerButton {
                pos,
                button: PointerButton::Secondary,
                pressed,
                modifiers: Modifiers::NONE,
            });
        }
        self.wait();
    }

    fn at(&self, name: &str) -> Vec3 {
        self.sketch().position(name).unwrap().into()
    }

    fn scene(&self) -> &Scene {
        self.window.state().canvas.scene.as_ref().unwrap()
    }

    /// Every constraint, as the window words it.
    fn constraints(&self) -> Vec<String> {
        let captions = self.window.state().editor.captions();
        self.sketch().constraints.ids().iter().map(|&id| captions.listed(id)).collect()
    }

    #[track_caller]
    fn expect_constraints(&self, wanted: &[&str]) {
        let all = self.constraints();
        assert!(wanted.iter().all(|one| all.iter().any(|other| other == one)), "{wanted:?} in {all:?}");
    }

    fn selected(&self) -> Vec<String> {
        let editor = &self.window.state().editor;
        editor.selection.items().iter().map(|&item| editor.captions().item(item)).collect()
    }

    /// Presses the last control with this label, which is the one in front.
    fn press(&mut self, label: &str) {
        self.window.get_all_by_label(label).last().unwrap().click_accesskit();
        self.wait();
    }

    /// For a menu's entry, whose label goes on with its shortcut.
    fn press_starting_with(&mut self, label: &str) {
        self.window.get_all_by_label_contains(label).last().unwrap().click_accesskit();
        self.wait();
    }

    fn sees(&self, text: &str) -> bool {
        self.window.query_all_by_label_contains(text).next().is_some()
    }

    fn on_screen(&self, spot: Vec3) -> Pos2 {
        self.window.state().canvas.rect.unwrap().min + super::paint::vector(spot)
    }

    fn place(&self, [x, y]: [f64; 2]) -> Pos2 {
        self.on_screen(self.window.state().editor.view.camera.project(Vec3::new(x, y, 0.0)))
    }

    fn camera(&self) -> Camera {
        self.window.state().editor.view.camera
    }

    fn in_space(&self, place: [f64; 3]) -> Pos2 {
        self.on_screen(self.camera().project(place.into()))
    }

    fn click_in_space(&mut self, places: &[[f64; 3]]) {
        for &place in places {
            self.click_with(Modifiers::NONE, self.in_space(place));
        }
    }

    fn shape(&self, name: &str) -> Shape {
        self.sketch().shape(self.sketch().find(name).unwrap())
    }

    /// A place where a click picks this plane and nothing else.
    fn face(&self, name: &str) -> Pos2 {
        let item = Item::Object(self.sketch().find(name).unwrap());
        let [corner, next, _, last] = self.scene().faces.iter().find(|face| face.item == item).unwrap().corners;
        let shares = (1..10).flat_map(|u| (1..10).map(move |w| [u, w].map(|share| f64::from(share) / 10.0)));
        let mut spots = shares.map(|[u, w]| corner + (next - corner) * u + (last - corner) * w);
        let is_clear = |spot: &Vec3| self.scene().hits(*spot).first().is_some_and(|hit| hit.item == item);
        let is_free = |spot: &Vec3| spot.y > 50.0 && self.window.state().editor.handle_at(*spot).is_none();
        self.on_screen(spots.find(|spot| is_clear(spot) && is_free(spot)).unwrap())
    }

    fn click_faces(&mut self, names: &str) {
        for name in names.split(' ') {
            self.click_with(Modifiers::NONE, self.face(name));
        }
    }

    /// Types each of the texts in turn, with Enter after it.
    fn type_all(&mut self, texts: &[&str]) {
        for text in texts {
            self.type_keys(text);
            self.keys(&[Key::Enter]);
        }
    }

    fn spot_of(&self, item: Item) -> Pos2 {
        let ends = self.scene().targets.iter().find(|target| target.item == item).unwrap().ends;
        self.on_screen(ends[0] + (ends[1] - ends[0]) * 0.37)
    }

    fn object(&self, name: &str) -> Pos2 {
        self.spot_of(Item::Object(self.sketch().find(name).unwrap()))
    }

    fn hover(&mut self, at: Pos2) {
        self.window.hover_at(at);
        self.wait();
    }

    fn button(&mut self, pos: Pos2, pressed: bool, modifiers: Modifiers) {
        let event = Event::PointerButton { pos, button: PointerButton::Primary, pressed, modifiers };
        self.window.event_modifiers(event, modifiers);
    }

    fn click_with(&mut self, modifiers: Modifiers, at: Pos2) {
        self.hover(at);
        for pressed in [true, false] {
            self.button(at, pressed, modifiers);
        }
        self.wait();
    }

    fn click_places(&mut self, places: &[[f64; 2]]) {
        for &place in places {
            self.click_with(Modifiers::NONE, self.place(place));
        }
    }

    /// Clicks the objects named in turn.
    fn click(&mut self, names: &str) {
        for name in names.split(' ') {
            self.click_with(Modifiers::NONE, self.object(name));
        }
    }

    fn select(&mut self, names: &str) {
        self.keys(&[Key::Escape; 3]);
        for name in names.split(' ') {
            self.click_with(Modifiers::SHIFT, self.object(name));
        }
    }

    fn drag(&mut self, from: Pos2, to: Pos2) {
        self.hover(from);
        self.button(from, true, Modifiers::NONE);
        for step in 1..=4 {
            self.window.hover_at(from.lerp(to, step as f32 / 4.0));
        }
        self.button(to, false, Modifiers::NONE);
        self.wait();
    }

    /// The button and Shift both stay down.
    fn grab_with_shift(&mut self, pos: Pos2) {
        let modifiers = Modifiers::SHIFT;
        self.hover(pos);
        self.window.event(Event::ModifiersChanged(modifiers));
        self.window.event(Event::PointerButton { pos, button: PointerButton::Primary, pressed: true, modifiers });
    }

    fn save_as(&mut self, path: &Path) {
        self.chord(BOTH, Key::S);
        self.enter(path.to_str().unwrap());
    }

    fn open(&mut self, path: &Path) {
        self.chord(Modifiers::COMMAND, Key::O);
        self.enter(path.to_str().unwrap());
    }

    /// The colours of the areas painted on the canvas, back to front.
    fn areas(&self) -> Vec<Tint> {
        self.areas_where(|_| true)
    }

    /// The same, of those that cover a place.
    fn areas_at(&self, [x, y]: [f64; 2]) -> Vec<Tint> {
        let spot = self.window.state().editor.view.camera.project(Vec3::new(x, y, 0.0));
        self.areas_where(|pieces| pieces.iter().any(|piece| crate::testing::is_in_convex(piece, spot)))
    }

    fn areas_where(&self, is_wanted: impl Fn(&[Vec<Vec3>]) -> bool) -> Vec<Tint> {
        let tints = [Tint::Well, Tint::Over, Tint::Shaky].into_iter().chain((0..5).map(Tint::Moving));
        let tint = |Color(rgba): Color| tints.clone().find(|&tint| Palette::LIGHT.of(tint).0[..3] == rgba[..3]);
        let marks = &self.window.state().canvas.scene.as_ref().unwrap().layers[Layer::Regions as usize];
        marks
            .iter()
            .filter_map(|mark| {
                if let Mark::Area { color, pieces, .. } = mark
                    && is_wanted(pieces)
                {
                    tint(*color)
                } else {
                    None
                }
            })
            .collect()
    }

    /// Of the outlines that are filled, in the sketch's units.
    fn filled_area(&self) -> f64 {
        let app = self.window.state();
        let marks = app.canvas.scene.as_ref().unwrap().marks();
        let pieces = marks.flat_map(|mark| if let Mark::Area { pieces, .. } = mark { &pieces[..] } else { &[] });
        let twice = |piece: &Vec<Vec3>| {
            piece.iter().zip(piece.iter().cycle().skip(1)).map(|(a, b)| a.turn(*b)).sum::<f64>().abs()
        };
        pieces.map(twice).sum::<f64>() / 2.0 / app.editor.view.camera.scale.powi(2)
    }

    /// Whether any text painted in the last frame holds this.
    fn reads(&self, wanted: &str) -> bool {
        let holds = |shape: &eframe::egui::Shape| matches!(shape, eframe::egui::Shape::Text(text) if text.galley.text().contains(wanted));
        self.window.output().shapes.iter().any(|clipped| holds(&clipped.shape))
    }

    fn open_theory(&mut self) {
        if !self.sees("Witness: ") {
            self.press("Rigidity theory");
        }
    }

    #[track_caller]
    fn expect(&mut self, witness: &str, flexes: usize, redundancy: usize) {
        self.open_theory();
        let shown = [format!("Witness: {witness}-rigid"), format!("flexes {flexes}, redundancy {redundancy}")];
        assert!(
            shown.iter().all(|text| self.sees(text)),
            "{:?}\n{}",
            crate::analyze(self.sketch()),
            self.sketch().to_ron()
        );
    }
}
