//! Shows what the line or the plane under the pointer can still do, in arrows and in words.

use super::App;
use super::readouts::letter;
use crate::editor::{Derived, Editor, Missing, Tool};
use crate::engine::analysis::mobility::{Mobility, Turn};
use crate::engine::analysis::words::list_names;
use crate::formats::printable;
use crate::model::geometry::{Axis, Dimension, ObjectKind};
use crate::model::sketch::{Item, ObjectId, Shape};
use crate::numeric::{Vec3, Watch};
use crate::scene::{Camera, Layer, Patches, Pen, Scene, Spot};
use eframe::egui;

/// In pixels: each half of a slide's arrow, the radius of a turn's, and half of the line that it turns about.
const SLIDE: f64 = 44.0;
const TURN: f64 = 30.0;
const HINGE: f64 = 150.0;
/// The sine, or the share of the sketch's size, within which a direction or a place is one that has a name.
const SAME: f64 = 1e-3;

#[derive(Default)]
pub struct Pointed(Derived<ObjectId, Mobility>);

/// Calls directions, lines and places by the names of the sketch's own.
struct Words<'a> {
    editor: &'a Editor,
    id: ObjectId,
    size: f64,
}

impl Words<'_> {
    fn named(&self, is_it: impl Fn(Shape) -> bool) -> Option<String> {
        let sketch = self.editor.sketch();
        let found = sketch.object_ids().find(|&other| other != self.id && is_it(sketch.shape(other)))?;
        Some(self.editor.captions().name(found).into())
    }

    fn direction(&self, along: Vec3) -> String {
        let is_along = |other: Vec3| other.cross(along).length() < SAME;
        let axis = Axis::ALL.into_iter().find(|axis| is_along(axis.direction()));
        let line = || self.named(|shape| shape.kind() == ObjectKind::Line && is_along(shape.axis()));
        let own = if self.editor.sketch().kind(self.id) == ObjectKind::Plane { "its normal" } else { "the arrows" };
        axis.map(|axis| letter(axis).into()).or_else(line).unwrap_or(own.into())
    }

    fn place(&self, place: Vec3) -> String {
        let is_there =
            |shape: Shape| shape.kind() == ObjectKind::Point && (shape.anchor() - place).length() < SAME * self.size;
        self.named(is_there).unwrap_or("the marked point".into())
    }

    fn line(&self, line: Shape) -> String {
        let is_on = |place: Vec3| (line.foot(place) - place).length() < SAME * self.size;
        let is_it = |shape: Shape| {
            shape.kind() == ObjectKind::Line && shape.axis().cross(line.axis()).length() < SAME && is_on(shape.anchor())
        };
        let sketch = self.editor.sketch();
        let points = sketch.object_ids().filter(|&id| sketch.kind(id) == ObjectKind::Point && is_on(sketch.anchor(id)));
        let through = match points.take(2).map(|id| sketch.name(id)).collect::<Vec<_>>()[..] {
            [first, second] => format!("the line through {first} and {second}"),
            _ => "the marked line".into(),
        };
        self.named(is_it).unwrap_or(through)
    }

    fn sentence(&self, mobility: &Mobility) -> String {
        let sketch = self.editor.sketch();
        let Mobility { slides, turns, is_steady, against } = mobility;
        let slide = match slides[..] {
            [] => None,
            [along] => Some(format!("slides along {}", self.direction(along))),
            _ => Some("slides any way".into()),
        };
        let turn = match (&turns[..], mobility.pivot(self.size)) {
            ([], _) => None,
            ([turn], _) if sketch.dimension == Dimension::Two => {
                Some(format!("turns about {}", self.place(turn.about.anchor())))
            }
            ([turn], _) if turn.is_screw => Some(format!("screws along {}", self.line(turn.about))),
            ([turn], _) if mobility.has_hinge() => Some(format!("turns about {}", self.line(turn.about))),
            ([_], _) => Some("turns one way".into()),
            (_, Some(pivot)) if slides.is_empty() => Some(format!("turns about {}", self.place(pivot))),
            _ => Some("turns any way".into()),
        };
        let names = self.editor.captions().members(against);
        let against = if against.is_empty() {
            String::new()
        } else {
            format!(", against {}", list_names(names.iter().map(AsRef::as_ref), 3))
        };
        match Vec::from_iter(slide.into_iter().chain(turn)) {
            ways if ways.is_empty() => format!("It cannot move{against}"),
            ways => format!("{} {}{against}", if *is_steady { "It" } else { "At first it" }, ways.join(" and ")),
        }
    }
}

/// The arrows stand at `seat`, a place on the object.
fn draw(scene: &mut Scene, camera: &Camera, mobility: &Mobility, seat: Vec3, pivot: Option<Vec3>) {
    let pen = Pen::solid(scene.palette.accent, 2.2);
    for way in mobility.slides.iter().flat_map(|&slide| [slide, -slide]) {
        scene.arrow([seat, seat + way * (SLIDE / camera.scale)].map(|end| camera.project(end)), pen);
    }
    for Turn { about, .. } in &mobility.turns {
        let hub =
            pivot.unwrap_or(if mobility.slides.is_empty() || mobility.has_hinge() { about.foot(seat) } else { seat });
        let along = about.axis() * (HINGE / camera.scale);
        if pivot.is_none()
            && let Some(ends) = camera.project_line([hub - along, hub + along])
        {
            scene.centre_line(Layer::Labels, ends, Pen::solid(pen.color, 1.6));
        }
        // Two turns about one place get an arc each, and one turn an arc that is clear of the slides' arrows.
        let middle = if pivot.is_some() || mobility.slides.is_empty() { hub } else { hub + along * 0.5 };
        let start = Some(about.axis().cross(camera.axes[2]).unit())
            .filter(|&side| side != Vec3::ZERO)
            .unwrap_or(camera.axes[0]);
        let spoke = |step: i32| start.rotated(about.axis(), f64::from(step) * 0.15) * (TURN / camera.scale);
        let arc = Vec::from_iter((-4..=26).map(|step| camera.project(middle + spoke(step))));
        scene.path(Layer::Labels, &arc, pen);
        for [tip, before] in [[arc[0], arc[2]], [arc[30], arc[28]]] {
            scene.arrowhead(Layer::Labels, tip + (tip - before).flat().unit() * 5.0, tip - before, 10.0, pen.color);
        }
        scene.disc(Layer::Labels, camera.project(hub), 3.0, pen.color, None);
    }
}

impl App {
    pub(super) fn show_mobility(&mut self, scene: &mut Scene, item: Item, pointer: Spot, context: &egui::Context) {
        let editor = &self.editor;
        let (sketch, styling, camera) = (editor.sketch(), editor.live.styling(), &editor.view.camera);
        let (Item::Object(id), Some(analysis)) = (item, editor.analysis()) else { return };
        let is_infinite = sketch.kind(id).has_axis() && sketch.ends(id).is_none() && !styling.datums.contains(&id);
        if !is_infinite
            || editor.tool() != Tool::Select
            || editor.selection.contains(item)
            || analysis.position.is_none()
        {
            return;
        }
        if !styling.can_move(id) {
            let text = match (styling.is_anchored, analysis.flexes()) {
                (true, _) => "It cannot move",
                (false, 0) => "It moves only with the whole sketch",
                (false, _) => "It moves only with its whole cluster",
            };
            return scene.tip(pointer, text, scene.palette.well);
        }
        let work = || {
            let analysis = analysis.clone();
            move |watch: &Watch| Mobility::of(&analysis, id, watch)
        };
        let mobility = match self.canvas.pointed.0.get(id, work) {
            Ok(mobility) => mobility,
            Err(Missing::Working) => return context.request_repaint(),
            Err(Missing::Failed(_)) => return,
        };
        if mobility.slides.len() + mobility.turns.len() == sketch.kind(id).dof(sketch.dimension) {
            return scene.tip(pointer, "It can slide and turn any way", scene.palette.accent);
        }
        let patch = Patches::of(sketch, &styling.points_on).get(id).map(|patch| patch.center);
        let seat = patch.or_else(|| camera.on_line(sketch.shape(id), pointer)).unwrap_or(sketch.anchor(id));
        let words = Words { editor, id, size: styling.size };
        let pivot = match &mobility.turns[..] {
            _ if !mobility.slides.is_empty() => {
                (mobility.turns.len() > 1 || sketch.dimension == Dimension::Two).then_some(seat)
            }
            [turn] if sketch.dimension == Dimension::Two => Some(turn.about.anchor()),
            _ => mobility.pivot(styling.size),
        };
        draw(scene, camera, mobility, seat, pivot);
        let caveat = if analysis.flexes() > analysis.motions() { ", at least a little" } else { "" };
        scene.tip(pointer, &printable(&(words.sentence(mobility) + caveat)), scene.palette.accent);
    }
}
