//! A drag in progress: of objects under their constraints, of a label, or of a load's arrow.

use super::handles::{Handle, Movement};
use super::{Document, Selection, loads};
use crate::api::watched;
use crate::engine::analysis::Analysis;
use crate::engine::analysis::advice::{Effect, effect};
use crate::engine::solve::Drag;
use crate::model::geometry::{Dimension, ObjectKind, Pose};
use crate::model::sketch::{Constraint, ConstraintId, Item, LARGEST_NUMBER, Measure, ObjectId, Shape, Sketch};
use crate::numeric::Vec3;
use crate::scene::labels::{is_plain_bar, labelled};
use crate::scene::{Camera, Spot};

/// Whatever follows the pointer must stay within the largest number too.
const FARTHEST: f64 = LARGEST_NUMBER / 4.0;

pub enum Grip {
    /// `stretched` are bars that follow the drawing instead of holding it.
    Objects {
        drag: Box<Drag>,
        stretched: Vec<ConstraintId>,
        /// What was grabbed, as it was then.
        held: Vec<(ObjectId, Pose<f64>)>,
    },
    Label {
        id: ConstraintId,
        start: Vec3,
    },
    Load {
        at: ObjectId,
        /// On the screen, from the joint to the tip. It is zero for an arrow that is drawn anew.
        start: Spot,
    },
}

pub struct Gesture {
    grip: Grip,
    /// At the depth of what was grabbed.
    from: Spot,
    last_offset: Vec3,
    /// The one that it is dragged by, with the amount that was last asked of it.
    handle: Option<(Handle, f64)>,
    has_moved: bool,
}

/// What came of moving the pointer.
#[derive(PartialEq)]
pub enum Response {
    Followed,
    HeldStill,
}

/// The direction from the centre, if a lone circle is grabbed by its rim and its radius can change.
fn outward_at_rim(Analysis { sketch, rigidity, .. }: &Analysis, held: &[ObjectId], grab: Vec3) -> Option<Vec3> {
    let &[circle] = held else { return None };
    let outward = (grab - sketch.anchor(circle)).flat();
    let is_at_rim =
        sketch.kind(circle) == ObjectKind::FreeCircle && outward.length() > sketch.shape(circle).radius() / 2.0;
    let radius = Constraint::Radius(circle, Measure::driving(1.0));
    (is_at_rim && watched(|watch| effect(sketch, rigidity, &[radius], watch)) != Effect::Redundant)
        .then(|| outward.unit())
}

/// The bars at these sorted objects whose lengths are only as they were drawn or typed.
pub fn stretchable_bars(sketch: &Sketch, held: &[ObjectId]) -> Vec<ConstraintId> {
    let bars =
        sketch.bars().filter(|(_, ends)| ends.iter().any(|end| held.binary_search(end).is_ok())).map(|bar| bar.0);
    bars.filter(|id| is_plain_bar(sketch, sketch.constraint(*id)) && !sketch.formulas.contains_key(id)).collect()
}

/// Slides a line's or a plane's anchor within it, as near as it gets to the place.
pub fn slide_anchor(sketch: &mut Sketch, id: ObjectId, place: Vec3) {
    let shape = sketch.shape(id);
    sketch.objects[id].shape = shape.placed(shape.foot(place), shape.written_axis());
}

impl Grip {
    /// `None` unless the item is a dimension or a load.
    pub fn on_label(document: &Document, camera: &Camera, item: Item) -> Option<Self> {
        if let Item::Load(at) = item {
            let start =
                camera.to_screen(*document.sketch().loads.get(&at)?).flat() * (camera.force_scale / camera.scale);
            return Some(Self::Load { at, start });
        }
        let Item::Constraint(id) = item else { return None };
        let sketch = document.sketch();
        let constraint = *sketch.constraint(id);
        let start =
            constraint.measure()?.label.or_else(|| labelled(sketch, camera, constraint, None).measure()?.label)?;
        Some(Self::Label { id, start })
    }

    /// A line or an arc brings its points along.
    pub fn on_objects(
        document: &Document,
        analysis: &Analysis,
        selection: &Selection,
        grab: Vec3,
        stretches: bool,
    ) -> Self {
        let sketch = document.sketch();
        let solved = &analysis.solved;
        let chosen = selection.involved(sketch);
        let lines = chosen.iter().filter(|&&id| sketch.kind(id) == ObjectKind::Line || sketch.ends(id).is_some());
        let mut held: Vec<ObjectId> =
            lines.flat_map(|line| &document.points_on()[line]).chain(&chosen).copied().collect();
        held.sort_unstable();
        held.dedup();
        let stretched = if stretches { stretchable_bars(sketch, &held) } else { Vec::new() };
        let mut relations = solved.outcome.met(&solved.system.relations);
        relations.retain(|relation| stretched.binary_search(&relation.constraint).is_err());
        let drag = watched(|watch| Drag::new(sketch, &solved.system, &relations, &held, watch));
        let drag = match outward_at_rim(analysis, &held, grab) {
            Some(outward) => drag.resizing(outward),
            None => drag,
        };
        Self::Objects {
            drag: Box::new(drag),
            stretched,
            held: held.into_iter().map(|id| (id, sketch.pose(id))).collect(),
        }
    }
}

impl Gesture {
    pub fn new(grip: Grip, from: Spot, handle: Option<Handle>) -> Self {
        Self { grip, from, last_offset: Vec3::ZERO, handle: handle.map(|handle| (handle, 0.0)), has_moved: false }
    }

    /// The handle in use, the amount that is asked of it, and the amount by which the objects have moved.
    pub fn progress(&self, sketch: &Sketch) -> Option<(Handle, [f64; 2])> {
        let (Some((handle, asked)), Grip::Objects { held, .. }) = (self.handle, &self.grip) else { return None };
        let poses = Vec::from_iter(held.iter().map(|&(id, start)| [start, sketch.pose(id)]));
        Some((handle, [asked, handle.reading(&poses, asked)]))
    }

    /// If it has, it is the document's last undo step.
    pub fn has_moved(&self) -> bool {
        self.has_moved
    }

    pub fn changes_values(&self) -> bool {
        matches!(&self.grip, Grip::Objects { stretched, .. } if !stretched.is_empty())
    }

    /// What is dragged has not caught up with the pointer yet, and needs more frames.
    pub fn is_behind(&self) -> bool {
        matches!(&self.grip, Grip::Objects { drag, .. } if drag.is_behind())
    }

    fn offset(&self, camera: &Camera, spot: Spot, axis: Option<Vec3>) -> Vec3 {
        let grabbed = camera.unproject(self.from);
        let Some(direction) = axis else { return camera.unproject(spot.flat() + Vec3::Z * self.from.z) - grabbed };
        let place = camera.on_line(Shape::Line { through: grabbed, direction }, spot);
        direction * place.map_or(0.0, |place| (place - grabbed).dot(direction))
    }

    /// The first move begins an undo step, and the others go on with it.
    fn step<'a>(&mut self, document: &'a mut Document) -> &'a mut Sketch {
        if std::mem::replace(&mut self.has_moved, true) { document.continue_step() } else { document.begin_step() }
    }

    /// `axis` confines the drag to that direction. `None` if there was nothing new to do.
    pub fn follow(
        &mut self,
        document: &mut Document,
        camera: &Camera,
        spot: Spot,
        axis: Option<Vec3>,
    ) -> Option<Response> {
        let offset = match &mut self.handle {
            Some((handle, amount)) => {
                *amount = handle.amount(camera, [self.from, spot], *amount);
                handle.axis.direction() * *amount
            }
            None => self.offset(camera, spot, axis),
        };
        let offset = if document.sketch().dimension == Dimension::Two { offset.flat() } else { offset };
        let is_new = std::mem::replace(&mut self.last_offset, offset) != offset;
        if !is_new && !self.is_behind() || camera.unproject(spot).largest() > FARTHEST {
            return None;
        }
        if let Grip::Load { at, start } = self.grip {
            let force =
                loads::dragged_force(document.sketch().dimension, camera, start + camera.to_screen(offset).flat());
            let force =
                force.filter(|force| document.sketch().loads.get(&at) != Some(force) && force.largest() < FARTHEST)?;
            return self.step(document).apply_load(at, force).ok().map(|()| Response::Followed);
        }
        let mut moves = Vec::new();
        if let Grip::Objects { drag, .. } = &mut self.grip {
            moves = match self.handle {
                Some((handle, degrees)) if handle.movement == Movement::Turn => {
                    drag.turn(handle.line().pose(), degrees.to_radians())
                }
                _ => drag.pull(offset),
            }
            .to_vec();
            if moves.is_empty() && !self.has_moved {
                return (!drag.is_behind()).then_some(Response::HeldStill);
            }
        }
        let sketch = self.step(document);
        for (id, pose) in moves {
            sketch.set_pose(id, pose);
        }
        match self.grip {
            Grip::Objects { ref stretched, ref held, .. } => {
                for &(id, start) in held {
                    let wanted = self
                        .handle
                        .map_or(start.anchor + offset, |(handle, amount)| handle.moved(start, amount).anchor);
                    if sketch.kind(id) == ObjectKind::Plane {
                        slide_anchor(sketch, id, wanted);
                    }
                }
                for &id in stretched {
                    sketch.constraints[id] = sketch.as_drawn(sketch.constraints[id]);
                }
            }
            Grip::Load { .. } => {}
            Grip::Label { id, start } => {
                if let Some(measure) = sketch.constraints[id].measure_mut() {
                    measure.label = Some(start + offset);
                }
            }
        }
        Some(Response::Followed)
    }
}
