//! The clicks of the tools that make planes, and lines and points from planes.

use super::constructions::{self, Construction, Draft, Pencil};
use super::{Editor, Entry, Field, Readout, Refusal, Snap, Tool, figures, picks, sorry, values};
use crate::model::geometry::ObjectKind;
use crate::model::sketch::{Constraint, Item, LARGEST_NUMBER, ObjectId, Shape, Sketch, round_step, to_figures};
use crate::numeric::Vec3;
use crate::scene::{Patches, Spot};

/// A new plane's patch takes this share of the view's shorter side.
const PATCH: f64 = 0.5;
/// What the pointer gives goes in round steps: of about so many pixels, and of so many degrees.
const OFFSET_STEP: f64 = 5.0;
const ANGLE_STEP: f64 = 5.0;
/// A line that points at the viewer by a smaller cosine is turned about as a cylinder, and not as a dial.
const DIAL: f64 = 0.25;

impl Editor {
    fn new_patch_size(&self) -> f64 {
        let camera = &self.view.camera;
        to_figures(PATCH * camera.size[0].min(camera.size[1]) / camera.scale, 2).min(LARGEST_NUMBER)
    }

    /// What the Plane tool would pick with this click, if anything.
    fn pick_for_plane(&self, snap: &Snap, item: Option<Item>) -> Option<Item> {
        let line = item.filter(|&item| picks::direction_of(self.sketch(), item).is_some() && snap.typed.is_empty());
        snap.point.map(Item::Object).or(line)
    }

    /// The plane that a click on nothing makes by itself: in the work plane, about the click.
    pub fn lone_plane(&self, snap: &Snap, item: Option<Item>) -> Option<Draft> {
        let shape = Shape::Plane { through: snap.at, normal: self.active_plane().facing.normal(&self.view.camera) };
        let is_lone =
            self.hand.tool == Tool::Plane && self.selection.is_empty() && self.pick_for_plane(snap, item).is_none();
        is_lone.then(|| Draft { shape, size: self.new_patch_size(), value: 0.0, point: None })
    }

    pub(super) fn click_for_plane(&mut self, snap: &Snap, item: Option<Item>) -> Result<(), Refusal> {
        if let Some(Draft { shape, size, .. }) = self.lone_plane(snap, item) {
            self.edit(|sketch| {
                let plane = sketch.add(shape);
                sketch.patch_sizes.insert(plane, size);
            });
            return Ok(());
        }
        self.selection
            .toggle(self.pick_for_plane(snap, item).ok_or("Click another point or a line. Esc starts again.")?);
        if !self.plane_through_selection() && self.selection.items().len() > 2 {
            self.selection.clear();
            return Err("Those do not fix a plane: pick three points not in line, or a line and a point off it.".into());
        }
        Ok(())
    }

    /// The picks in the order of their kinds, with their shapes.
    fn sorted_picks(&self) -> (Vec<Item>, Vec<Shape>) {
        let shaped = |&item: &Item| Some((item, picks::shape_of(self.sketch(), item)?));
        let mut picked = Vec::from_iter(self.selection.items().iter().take(4).filter_map(shaped));
        picked.sort_by_key(|(_, shape)| shape.kind());
        picked.into_iter().unzip()
    }

    /// Says whether the selection fixed one.
    pub(super) fn plane_through_selection(&mut self) -> bool {
        let (items, shapes) = self.sorted_picks();
        let Some(shape) = figures::plane_through(&shapes) else { return false };
        self.selection.clear();
        self.edit(|sketch| {
            let objects = Vec::from_iter(items.into_iter().map(|item| picks::object_for(sketch, item)));
            let plane = sketch.add(shape);
            sketch.constraints.extend(objects.into_iter().map(|id| Constraint::On([id, plane])));
        });
        true
    }

    /// The construction in hand, once all that it takes has been picked.
    pub fn ready_construction(&self) -> Option<Construction> {
        let Tool::Construct(construction) = self.hand.tool else { return None };
        construction.has_all_it_takes(self.sketch(), self.selection.items()).then_some(construction)
    }

    /// Whether a click on the item would be of use to the construction.
    pub fn is_of_use_to(&self, construction: Construction, item: Item) -> bool {
        match self.ready_construction() {
            Some(_) => construction.can_pass_through_a_point() && self.as_point(item).is_some(),
            None => {
                self.selection.contains(item)
                    || construction.can_use(self.sketch(), &[self.selection.items(), &[item]].concat())
            }
        }
    }

    fn as_point(&self, item: Item) -> Option<ObjectId> {
        if let Item::Object(id) = item { (self.sketch().kind(id) == ObjectKind::Point).then_some(id) } else { None }
    }

    /// From a place on a line, square to it, towards the pointer.
    fn spoke(&self, line: Shape, radius: f64, spot: Spot) -> Vec3 {
        let camera = &self.view.camera;
        let (hub, along, toward) = (line.anchor(), line.axis(), camera.axes[2]);
        if along.dot(toward).abs() > DIAL {
            return camera.on_plane(hub, along, spot) - hub;
        }
        let aside = along.cross(toward).unit();
        let reach = (camera.on_plane(hub, toward, spot) - hub).dot(aside).clamp(-radius, radius);
        aside * reach + aside.cross(along) * (radius * radius - reach * reach).sqrt()
    }

    /// What a click there would make. `item` is what is under the pointer.
    pub fn draft_construction(&self, spot: Spot, item: Option<Item>) -> Result<Draft, Refusal> {
        let construction = self.ready_construction().ok_or("Pick what it is to be made from first.")?;
        let (sketch, camera) = (self.sketch(), &self.view.camera);
        let (items, shapes) = self.sorted_picks();
        let (first, last) = (shapes[0], shapes[shapes.len() - 1]);
        let patches = Patches::of(sketch, self.document.points_on());
        let patch = items.last().and_then(|item| if let &Item::Object(id) = item { patches.get(id) } else { None });
        let size = patch.map_or(self.new_patch_size(), |patch| 2.0 * patch.halves[0].max(patch.halves[1]));
        let middle = patch.map_or(first.anchor(), |patch| patch.center);
        let typed = self.typed_numbers().map_err(sorry)?.first().map(|&(_, number)| number);
        let point = item.and_then(|item| self.as_point(item)).filter(|_| typed.is_none());
        let normal = Shape::Line { through: middle, direction: first.axis() };
        let on_normal = point.map(|point| normal.foot(sketch.anchor(point))).or_else(|| camera.on_line(normal, spot));
        let (shape, value) = match construction {
            Construction::Meeting => (constructions::meeting(first, last.placed(middle, last.axis()))?, 0.0),
            Construction::Square => (Shape::Plane { through: on_normal.unwrap_or(middle), normal: first.axis() }, 0.0),
            Construction::Offset => {
                // Seen face on, the plane comes towards the viewer.
                let towards = size / 4.0 * first.axis().dot(camera.axes[2]).signum();
                let reach = on_normal.map_or(towards, |place| (place - middle).dot(first.axis()));
                let step = round_step(OFFSET_STEP / camera.scale);
                let rounded = if point.is_some() {
                    reach.abs()
                } else {
                    to_figures((reach.abs() / step).round().max(1.0) * step, 12)
                };
                let value = typed.unwrap_or(rounded);
                (first.placed(middle + first.axis() * value.copysign(reach), first.axis()), value)
            }
            Construction::Angled => {
                let pencil = Pencil::new(first, last)?;
                let hinge = first.placed(first.foot(middle), first.axis());
                let (pointed, side) = pencil.angle_through(self.spoke(hinge, size / 2.0, spot));
                let rounded = [f64::round, f64::ceil].map(|round| round(pointed / ANGLE_STEP).max(1.0) * ANGLE_STEP);
                let value =
                    typed.unwrap_or(if pencil.normal(rounded[0], side).is_ok() { rounded[0] } else { rounded[1] });
                (Shape::Plane { through: hinge.anchor(), normal: pencil.normal(value, side)? }, value)
            }
        };
        sketch.check_shape(shape).map_err(|invalid| sorry(invalid.0))?;
        Ok(Draft { shape, size: size.min(LARGEST_NUMBER), value, point })
    }

    pub fn draft_readouts(&self, draft: Option<&Draft>) -> Vec<Readout> {
        self.readouts_of(|_| draft.map_or(0.0, |draft| draft.value))
    }

    /// The value that a construction takes in place of its last click.
    pub(super) fn construction_field(&self) -> Option<Field> {
        match self.ready_construction()? {
            Construction::Offset => Some(Field::Distance),
            Construction::Angled => Some(Field::Angle),
            Construction::Square | Construction::Meeting => None,
        }
    }

    /// A click with a construction's tool.
    pub fn construct(&mut self, spot: Spot, item: Option<Item>) -> Result<(), Refusal> {
        self.message = None;
        let was_ready = self.ready_construction().is_some();
        if let Some(item) = item.filter(|_| !was_ready) {
            self.selection.toggle(item);
        }
        // Where things meet is not for the pointer to say.
        let Some(construction) = self.ready_construction().filter(|&one| was_ready || one == Construction::Meeting)
        else {
            return Ok(());
        };
        let (items, typed) = (self.sorted_picks().0, self.typed_texts());
        let draft = self.draft_construction(spot, item);
        // A value that was mistyped can be mended without picking again.
        if draft.is_ok() || typed.is_empty() {
            self.selection.clear();
            self.hand.entry = Entry::default();
        }
        let draft = draft?;
        let add = |sketch: &mut Sketch| match (construction.add(sketch, &items, draft), typed.first()) {
            (Some(id), Some((_, text))) => {
                values::retype(sketch, &sketch.points_on(), Item::Constraint(id), text).map(drop)
            }
            _ => Ok(()),
        };
        self.change_values(false, add).map_err(sorry)
    }
}
