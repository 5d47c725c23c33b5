//! Small controls that several panels share.

use super::paint::{color, paint};
use super::theme::{BODY_SIZE, palette};
use crate::api::steps::Caption;
use crate::editor::Missing;
use crate::engine::analysis::Finding;
use crate::engine::structural::Verdict;
use crate::formats::printable;
use crate::model::sketch::Sketch;
use crate::scene::{Camera, Layer, Lettering, Look, Scene, Styling};
use eframe::egui::{self, Align2, Color32, FontId, Response, RichText, Role, Sense, Ui, Vec2, WidgetInfo};
use lucide_icons::Icon;

/// Of a button with an icon and a word, in pixels.
pub const LABELLED_HEIGHT: f32 = 22.0;
const LABEL_SIZE: f32 = 12.5;

#[derive(Clone, Copy)]
pub enum Glyph {
    Font(Icon),
    /// Strokes from (x, y) to (x, y), within 7 of the middle. One of no length is a dot.
    Strokes(&'static [[i8; 4]]),
}

fn paint_glyph(painter: &egui::Painter, glyph: Glyph, center: egui::Pos2, side: f32, ink: Color32) {
    match glyph {
        Glyph::Font(icon) => {
            painter.text(center, Align2::CENTER_CENTER, icon.unicode(), FontId::proportional(side * 0.6), ink);
        }
        Glyph::Strokes(strokes) => {
            for stroke in strokes {
                let [from, to] =
                    [0, 2].map(|x| center + egui::vec2(stroke[x].into(), stroke[x + 1].into()) * (side / 20.0));
                if from == to {
                    painter.circle_filled(from, side / 11.0, ink);
                } else {
                    painter.line_segment([from, to], (1.3, ink));
                }
            }
        }
    }
}

/// A button with no frame until it is on or pointed at. Gives the colour for what is on it.
fn flat_button(ui: &mut Ui, size: Vec2, label: &str, is_on: bool) -> (Response, Color32) {
    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Button, ui.is_enabled(), is_on, label));
    let visuals = ui.style().interact_selectable(&response, is_on);
    if is_on || response.hovered() || response.has_focus() {
        ui.painter().rect_filled(rect, 5.0, visuals.weak_bg_fill);
    }
    (response, visuals.text_color())
}

pub fn icon_button(ui: &mut Ui, glyph: Glyph, label: &str, is_on: bool, side: f32) -> Response {
    let (response, ink) = flat_button(ui, Vec2::splat(side), label, is_on);
    paint_glyph(ui.painter(), glyph, response.rect.center(), side, ink);
    response
}

pub fn labelled_width(ui: &Ui, text: &str) -> f32 {
    let text = ui.painter().layout_no_wrap(text.into(), FontId::proportional(LABEL_SIZE), Color32::PLACEHOLDER);
    (text.size().x + LABELLED_HEIGHT + 6.0).ceil()
}

/// An icon with a word beside it. A screen reader gets the longer `label`.
pub fn labelled_button(
    ui: &mut Ui,
    glyph: Option<Glyph>,
    [text, label]: [&str; 2],
    is_on: bool,
    width: f32,
) -> Response {
    let (response, ink) = flat_button(ui, egui::vec2(width, LABELLED_HEIGHT), label, is_on);
    let at = |x: f32| response.rect.left_center() + egui::vec2(x, 0.0);
    if let Some(glyph) = glyph {
        paint_glyph(ui.painter(), glyph, at(LABELLED_HEIGHT / 2.0 + 1.0), LABELLED_HEIGHT + 1.0, ink);
    }
    ui.painter().text(at(LABELLED_HEIGHT + 3.0), Align2::LEFT_CENTER, text, FontId::proportional(LABEL_SIZE), ink);
    response
}

pub fn small_button(ui: &mut Ui, icon: Icon, label: &str) -> Response {
    icon_button(ui, Glyph::Font(icon), label, false, 22.0 * scale(ui)).on_hover_text(label)
}

#[derive(Clone, Copy, PartialEq)]
pub enum Caret {
    Kept,
    OverAll,
    AtEnd,
}

/// A one-line field that keeps the keyboard.
pub fn focused_field(ui: &mut Ui, text: &mut String, name: &str, width: f32, caret: Caret) -> egui::Response {
    let id = ui.scope_id().with(name);
    if caret != Caret::Kept {
        let mut state = egui::text_edit::TextEditState::default();
        let length = text.chars().count();
        let [start, end] = [if caret == Caret::AtEnd { length } else { 0 }, length].map(egui::text::CCursor::new);
        state.cursor.set_char_range(Some(egui::text::CCursorRange::two(start, end)));
        state.store(ui.ctx(), id);
    }
    ui.memory_mut(|memory| memory.request_focus(id));
    ui.add(egui::TextEdit::singleline(text).id(id).desired_width(width)).accessible_name(name)
}

pub fn finding_color(ui: &Ui, finding: Finding) -> Color32 {
    let palette = palette(ui);
    color(match finding {
        Finding::Sound => palette.well,
        Finding::Loose => palette.under,
        Finding::Redundant | Finding::Conflict => palette.over,
        Finding::Shaky => palette.shaky,
    })
}

pub fn verdict_word(ui: &Ui, verdict: Verdict) -> RichText {
    let palette = palette(ui);
    RichText::new(verdict.word()).color(color(match verdict {
        Verdict::Under => palette.under,
        Verdict::Well => palette.well,
        Verdict::Over => palette.over,
        Verdict::Trivial => palette.faint,
    }))
}

pub fn card<T>(ui: &mut Ui, edge: Option<Color32>, contents: impl FnOnce(&mut Ui) -> T) -> T {
    let edge = edge.map_or(ui.visuals().widgets.noninteractive.bg_stroke, |edge| (1.0, edge).into());
    let frame =
        egui::Frame::new().fill(ui.visuals().extreme_bg_color).stroke(edge).corner_radius(6.0).inner_margin(8.0);
    let fill = |ui: &mut Ui| {
        ui.set_width(ui.available_width());
        contents(ui)
    };
    frame.show(ui, fill).inner
}

/// Ends a list of `total` items, of which up to `listed` were shown.
pub fn and_more(ui: &mut Ui, total: usize, listed: usize) {
    if total > listed {
        ui.weak(format!("and {} more", total - listed));
    }
}

pub fn section(ui: &mut Ui, title: &str) -> Response {
    ui.add_space(7.0);
    ui.label(RichText::new(title).size(15.0 * scale(ui)).strong())
}

/// Says that the work goes on, in these words, or that it has failed.
pub fn show_missing(ui: &mut Ui, missing: &Missing, doing: &str) {
    match missing {
        Missing::Working => {
            ui.horizontal(|ui| {
                ui.spinner();
                ui.weak(doing);
            });
        }
        Missing::Failed(failure) => {
            let blame = if failure.is_fault { ", through a fault in Gusset" } else { "" };
            let text = format!("This could not be worked out{blame}. The sketch is unharmed, and can be saved.");
            ui.colored_label(ui.visuals().error_fg_color, text);
            ui.weak(printable(&failure.cause));
        }
    }
}

/// The value if it is there. If not, this says why.
pub fn awaited<T>(ui: &mut Ui, value: Result<T, Missing>, doing: &str) -> Option<T> {
    value.inspect_err(|missing| show_missing(ui, missing, doing)).ok()
}

fn full_width(ui: &mut Ui, button: egui::Button) -> Response {
    ui.with_layout(egui::Layout::top_down_justified(egui::Align::LEFT), |ui| ui.add(button)).inner
}

/// A row as wide as the panel, cut short if need be.
pub fn row(ui: &mut Ui, is_selected: bool, text: impl Into<RichText>) -> Response {
    full_width(ui, egui::Button::selectable(is_selected, text.into()).truncate())
}

/// A row as wide as the panel, on as many lines as it takes.
pub fn wrapped_row(ui: &mut Ui, is_selected: bool, text: String) -> Response {
    full_width(ui, egui::Button::selectable(is_selected, text).wrap())
}

/// What one step of an algorithm does. It keeps its height, so that what is below it does not jump.
pub fn sentence(ui: &mut Ui, Caption { heading, text }: Caption) {
    card(ui, None, |ui| {
        ui.set_min_height(78.0 * scale(ui));
        ui.label(RichText::new(printable(&heading)).size(15.0 * scale(ui)).strong());
        ui.label(printable(&text));
    });
}

/// How much larger than usual the text is here.
pub fn scale(ui: &Ui) -> f32 {
    egui::TextStyle::Body.resolve(ui.style()).size / BODY_SIZE
}

/// Enlarges the text and the controls, for a projector.
pub fn enlarge(ui: &mut Ui, factor: f32) {
    let style = ui.style_mut();
    for font in style.text_styles.values_mut() {
        font.size *= factor;
    }
    let spacing = &mut style.spacing;
    for size in [&mut spacing.item_spacing, &mut spacing.button_padding, &mut spacing.interact_size] {
        *size *= factor;
    }
    for length in [&mut spacing.icon_width, &mut spacing.icon_width_inner, &mut spacing.icon_spacing] {
        *length *= factor;
    }
}

/// A small picture that can be clicked.
pub fn thumbnail(ui: &mut Ui, size: Vec2, label: &str, sketch: &Sketch, styling: &Styling, camera: Camera) -> Response {
    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, label));
    if ui.is_rect_visible(rect) {
        let palette = palette(ui);
        let mut camera = camera;
        camera.size = [size.x.into(), size.y.into()];
        camera.fit(sketch);
        let edge = if response.hovered() || response.has_focus() {
            (2.0, color(palette.accent)).into()
        } else {
            ui.visuals().window_stroke
        };
        ui.painter().rect(rect, 6.0, color(palette.paper), edge, egui::StrokeKind::Inside);
        let scene = Scene::draw(
            sketch,
            styling,
            &camera,
            Look {
                palette,
                magnify: 0.5,
                lettering: Lettering::default(),
                hovered: None,
                results: Default::default(),
                revealed: &|_| false,
            },
        );
        for marks in &scene.layers[..Layer::Labels as usize] {
            paint(&ui.painter_at(rect.shrink(2.0)), rect.min, marks);
        }
    }
    response
}
