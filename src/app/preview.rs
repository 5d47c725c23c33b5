//! What the next click would do, shown at the pointer.

use super::pointer::{candidates, offered_datum};
use super::{App, guides, readouts};
use crate::editor::{Derived, Editor, Missing, Snap, Tool, figures, picks, pinned_ends};
use crate::engine::analysis::advice::Effect;
use crate::engine::analysis::words::count;
use crate::model::sketch::{Constraint, ConstraintKind, Item, Measure};
use crate::numeric::Vec3;
use crate::scene::{Hit, Layer, Pen, Rank, Scene, Spot, Tint};
use eframe::egui::{self, Ui};
use rustc_hash::FxHashSet;

#[derive(Default)]
pub struct Forecast(Derived<(ConstraintKind, Vec<Item>), Option<Effect>>);

impl Forecast {
    /// What a constraint on these items would do, in words.
    pub fn of(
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
        let effect = match self.0.get((kind, items.clone()), || editor.forecast(kind, items)) {
            Ok(effect) => (*effect)?,
            Err(Missing::Working) => {
                context.request_repaint();
                return None;
            }
            Err(Missing::Failed(_)) => return Some(("Its effect could not be worked out".into(), Tint::Plain)),
        };
        Some(match effect {
            Effect::Removes(freedoms) => (format!("Removes {}", count(freedoms, "freedom")), Tint::Well),
            Effect::PartlyRedundant(freedoms) => {
                (format!("Partly redundant: removes only {}", count(freedoms, "freedom")), Tint::Over)
            }
            Effect::Redundant => ("Would be redundant".into(), Tint::Over),
            Effect::Shaky => ("Would not hold at these values".into(), Tint::Shaky),
            Effect::Braces(freedoms) => {
                (format!("Removes {} that these values leave", count(freedoms, "freedom")), Tint::Well)
            }
        })
    }
}

impl App {
    /// The constraint that the click would lead to.
    fn question(
        &self,
        hit: Option<Hit>,
        snap: Option<&Snap>,
        place: Option<Vec3>,
    ) -> Option<(ConstraintKind, Vec<Item>)> {
        let editor = &self.editor;
        let picked = editor.selection.items();
        match (editor.tool(), hit) {
            (Tool::Bar, _) => {
                let ends = [editor.hand().last_point()?, snap?.point?];
                let is_new = ends[0] != ends[1] && !figures::has_bar(editor.sketch(), ends);
                is_new.then(|| (ConstraintKind::Distance, ends.map(Item::Object).to_vec()))
            }
            // A click on a label edits it, and a bar has its length already.
            (Tool::Constrain(_), Some(Hit { rank: Rank::Label, .. })) => None,
            (Tool::Constrain(kind), Some(Hit { item, .. })) if !picked.contains(&item) => {
                Some((kind, [picked, &[item]].concat()))
            }
            _ => Some((editor.dimension_at(place)?, picked.to_vec())),
        }
        .filter(|(kind, items)| !matches!((kind, &items[..]), (ConstraintKind::Distance, [Item::Constraint(_)])))
    }

    /// `base` is the sketch's own scene, and the result is `over` with the preview in it.
    pub(super) fn preview(&mut self, ui: &Ui, base: &Scene, mut over: Scene, pointer: Spot) -> Scene {
        let editor = &self.editor;
        let palette = base.palette;
        let shift = ui.input(|input| input.modifiers.shift);
        if editor.is_dragging() {
            if let Some(landing) = editor.landing(base, pointer).filter(|_| !shift) {
                guides::landing(&mut over, editor, &landing);
            }
            return over;
        }
        let hit = candidates(editor, base, pointer).first().copied();
        let snap = (editor.tool().draws() || editor.is_modifying()).then(|| editor.snap(base, pointer, shift));
        let snap = snap.map(|snap| editor.obey(snap.clone()).unwrap_or(snap));
        if let Some(snap) = &snap {
            guides::preview(&mut over, editor, snap);
        }
        let item = hit.map(|hit| hit.item);
        let lone_plane = snap.as_ref().and_then(|snap| editor.lone_plane(snap, item));
        let draft = lone_plane.or_else(|| editor.draft_construction(pointer, item).ok());
        if let Some(draft) = &draft {
            guides::plane(&mut over, editor, draft);
        }
        if editor.ready_construction().is_some() {
            readouts::draw(&mut over, &editor.draft_readouts(draft.as_ref()), pointer);
        }
        let piece = if let Some(Item::Object(id)) = item {
            editor.piece_at(id, editor.view.camera.unproject(pointer).flat())
        } else {
            None
        };
        if let Some((piece, _)) = &piece {
            let color = if editor.tool() == Tool::Trim { palette.over } else { palette.accent };
            guides::paths(&mut over, editor, std::slice::from_ref(piece), Pen::solid(color, 3.5));
        }
        if editor.tool().reshapes() && (piece.is_some() || editor.hand().entry.has_begun) {
            readouts::draw(
                &mut over,
                &editor.readouts_of(|_| piece.as_ref().map_or(0.0, |(_, length)| *length)),
                pointer,
            );
        }
        if let Some(item) = item.filter(|_| matches!(editor.tool(), Tool::Modify(_)) && !editor.is_modifying()) {
            let chain: FxHashSet<Item> = editor.chain_at(item).into_iter().collect();
            over.halos(base, palette.accent.faded(0.5), |item| chain.contains(&item));
        }
        let datum =
            offered_datum(editor, pointer).filter(|_| hit.is_none() && (editor.tool() != Tool::Select || shift));
        if let Some(datum) = datum {
            guides::datum(&mut over, editor, datum, pointer);
        }
        let place = editor.is_placing().then(|| self.label_place(base, pointer)).flatten();
        let goes_on = datum.is_some() || hit.is_some_and(|hit| !editor.selection.contains(hit.item));
        if !goes_on && let Ok((sketch, id)) = editor.draft_dimension(place) {
            over = over.with_dimension(&sketch, id, &editor.view.camera);
        }
        if let Some((kind, items)) =
            self.question(hit, snap.as_ref(), place).filter(|_| datum.is_none() && !self.hides_verdict())
            && let Some((text, tint)) = self.canvas.forecast.of(&self.editor, kind, items, ui.ctx())
        {
            over.tip(pointer, &text, palette.of(tint));
        }
        if let Some(from) = self.canvas.box_from {
            let corners = Scene::rectangle((from + pointer) / 2.0, (from - pointer).map(f64::abs) / 2.0);
            over.ring(Layer::Labels, &corners, Pen::dashed(palette.accent, 1.0));
            over.fill(Layer::Labels, corners, palette.accent.faded(0.08));
        }
        over
    }
}
