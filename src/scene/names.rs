//! The objects' names. A real part has too many points to name them all.

use super::room::Content;
use super::{Artist, Look, Spot, Tint};
use crate::model::geometry::ObjectKind;
use crate::model::sketch::profile::Role;
use crate::model::sketch::{Item, ObjectId, Table};
use crate::numeric::Vec3;
use rustc_hash::FxHashSet;

/// A part with more corners than this names only those that are asked about.
const MOST_CORNERS: usize = 12;
const SIZE: f64 = 13.0;
const MOST_LETTERS: usize = 40;
/// In radians, from the side that is most free.
const TURNS: [f64; 10] = [0.0, 0.5, -0.5, 1.0, -1.0, 1.6, -1.6, 2.3, -2.3, 3.1];

impl Artist<'_> {
    /// What the panel or the status line may be speaking of: whatever is selected, pointed at, or in a fight.
    fn asked_about(&self, look: &Look) -> Table<ObjectId, bool> {
        let sketch = self.sketch;
        let is_asked = |item| (look.revealed)(item) || look.hovered == Some(item);
        let constraints = sketch.constraints.with_ids();
        let spoken_of = constraints
            .filter(|&(id, _)| is_asked(Item::Constraint(id)) || self.styling.constraints[id] == Tint::Over)
            .flat_map(|(_, constraint)| constraint.objects());
        let mut table = sketch.objects.table(false);
        for id in sketch.object_ids().filter(|&id| is_asked(Item::Object(id))).chain(spoken_of) {
            for id in sketch.ends(id).into_iter().flatten().chain([id]) {
                table[id] = true;
            }
        }
        table
    }

    /// Segments and arcs go by their ends. On a part, so do the holes, their centres and the places where an arc runs out.
    fn named(&self, look: &Look) -> Vec<ObjectId> {
        let (sketch, styling) = (self.sketch, self.styling);
        let is_spanned = |id: ObjectId| sketch.kind(id) == ObjectKind::Line && styling.points_on[id].len() == 2;
        let mut named: Vec<ObjectId> = sketch.object_ids().collect();
        named.retain(|&id| sketch.ends(id).is_none() && !sketch.is_construction(id) && !is_spanned(id));
        let is_corner = sketch.corners();
        let names_corners = named.iter().filter(|id| is_corner[*id]).count() <= MOST_CORNERS;
        let is_asked = std::cell::LazyCell::new(|| self.asked_about(look));
        let mut is_hole = sketch.objects.table(false);
        for (point, circle) in sketch.centre_points() {
            is_hole[point] |= styling.profile.roles[circle] == Role::Hole;
        }
        named.retain(|id| {
            let is_of_part = styling.is_end[id] && styling.profile.roles[id] != Role::Open
                || styling.profile.roles[id] == Role::Hole
                || styling.is_copy[id]
                || is_hole[id];
            !is_of_part || is_corner[id] && names_corners || is_asked[id]
        });
        named
    }

    /// For each point, the side that its bars and segments leave free.
    fn free_sides(&self) -> Table<ObjectId, Spot> {
        let mut away = self.sketch.objects.table(Vec3::new(0.02, -0.03, 0.0));
        let points_on = self.styling.points_on.values();
        let segments = points_on.flat_map(|points| points.windows(2)).map(|pair| [pair[0], pair[1]]);
        for [a, b] in self.styling.bars.iter().map(|bar| bar.1).chain(segments) {
            if self.scene.shows(self.spots[a]) || self.scene.shows(self.spots[b]) {
                let along = (self.spots[a] - self.spots[b]).flat().unit();
                away[a] += along;
                away[b] += -along;
            }
        }
        away
    }

    /// A name in a hole would be taken for the hole's.
    fn keep_holes_clear(&mut self) {
        for hole in self.styling.profile.outlines.iter().flat_map(|outline| &outline.holes) {
            if hole.iter().any(|side| self.scene.shows(self.spots[side.curve]))
                && let Some((low, high)) = Vec3::bounds(hole.iter().flat_map(|&side| self.along(side)))
            {
                self.scene.enter(Content::Hole, (low + high) / 2.0, (high - low) / 2.0);
            }
        }
    }

    /// Joined points have one name between them.
    pub(super) fn names(&mut self, look: &Look) {
        let sketch = self.sketch;
        let away = self.free_sides();
        self.keep_holes_clear();
        let mut taken = FxHashSet::default();
        for id in self.named(look) {
            let home = self.home(id);
            let is_point = sketch.kind(id) == ObjectKind::Point;
            if !self.scene.shows(home) || is_point && !taken.insert([home.x, home.y].map(|place| place.round() as i32))
            {
                continue;
            }
            let mut name: String =
                sketch.name(id).chars().take(MOST_LETTERS).map(|c| if c.is_control() { ' ' } else { c }).collect();
            name.extend(sketch.name(id).chars().nth(MOST_LETTERS).map(|_| '…'));
            let extent = self.scene.extent(&name, SIZE);
            let gap =
                if self.styling.is_end[id] && !self.styling.is_joint[id] { 9.0 } else { 13.0 } * self.scene.magnify;
            let sides = TURNS.map(|turn| away[id].unit().rotated(Vec3::Z, turn));
            let places = sides.map(|side| home + Vec3::new(side.x * (extent.x + gap), side.y * (extent.y + gap), 0.0));
            let is_plane = sketch.kind(id) == ObjectKind::Plane;
            let on_its_face = self.scene.find_room(extent, is_plane.then_some(home));
            if let Some(place) = on_its_face.or_else(|| self.scene.find_room(extent, places)) {
                let palette = self.scene.palette;
                self.scene.text(place, &name, SIZE, if is_point || is_plane { palette.ink } else { palette.faint });
            }
        }
    }
}
