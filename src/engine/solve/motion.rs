//! The first-order motions of a drawing, and the finite motions that continue them.

use super::Part;
use super::continuation::{AIM, MOST_CORRECTION, Trial, follow};
use super::corrector::Corrector;
use super::proportions::{FRAME_TURN, NEGLIGIBLE, TOLERANCE, VANISHED};
use super::step::{Step, add_scaled, dot, scaled, step_between, stepped};
use crate::engine::equations::{Node, Relation, System};
use crate::model::geometry::Pose;
use crate::model::law::Law;
use crate::model::sketch::ConstraintId;
use crate::numeric::Watch;
use crate::numeric::{Field, Ldl, SparseRows, Stream, Vec3, reduce_rows};

/// Objects held in place while the rest moves.
pub struct Still<'a>(pub &'a [Node]);

impl Still<'_> {
    pub fn pins(&self, system: &System) -> impl Iterator<Item = Relation> {
        let ground = system.ground();
        let pin = move |&node: &Node| Relation::new(Law::Fixed, &[node, ground], ConstraintId::UNLISTED);
        self.0.iter().filter(move |&&node| node != ground).map(pin)
    }
}

/// The motions of a drawing that are no displacement of the whole.
pub struct Flexes {
    part: Part,
    /// The sketch's relations, then a `Fixed` for each still object.
    relations: Vec<Relation>,
    rows: SparseRows<f64>,
    ldl: Ldl<f64>,
    /// Orthonormal: the displacements that are left, then the flexes found so far.
    basis: Vec<Step>,
    displacements: usize,
}

/// A finite motion, as drawings at even steps.
pub struct Path {
    pub frames: Vec<Vec<Pose<f64>>>,
    /// The frame that is the drawing itself.
    pub start: usize,
    /// The last frame is the first again.
    pub is_closed: bool,
    /// It ends where its steps ran out, and the motion may go on.
    pub is_cut_short: bool,
}

impl Path {
    /// The drawing at a position in frames, which need not be whole.
    pub fn between(&self, position: f64) -> Vec<Pose<f64>> {
        let last = self.frames.len() as f64 - 1.0;
        let position = if self.is_closed { position.rem_euclid(last) } else { position.clamp(0.0, last) };
        let share = position.fract();
        let mix = |(from, to): (&Pose<f64>, &Pose<f64>)| from.advanced(&to.rate_from(from, 1.0), share);
        self.frames[position.floor() as usize].iter().zip(&self.frames[position.ceil() as usize]).map(mix).collect()
    }
}

impl Flexes {
    pub fn new(system: &System, poses: &[Pose<f64>], still: Still, watch: &Watch) -> Self {
        let part = Part::whole(system, poses, watch);

        let relations: Vec<Relation> = part.system.relations.iter().copied().chain(still.pins(system)).collect();
        let rows = part.system.with_relations(relations.clone()).jacobian(&part.drawn);
        let mut flexes = Self { ldl: part.damped(&rows), part, relations, rows, basis: Vec::new(), displacements: 0 };
        if !system.is_anchored() {
            for motion in flexes.displacements_fixing(still.0) {
                flexes.admit(motion);
            }
        }
        flexes.displacements = flexes.basis.len();
        flexes
    }

    /// The displacements of the whole that leave the still objects where they are.
    fn displacements_fixing(&self, still: &[Node]) -> Vec<Step> {
        let system = &self.part.system;
        let poses = &self.part.drawn;
        let fields = |id: Node| {
            let chart = system.chart(id, poses);
            (0..chart.dof).map(move |freedom| chart.displacement_row(system.dimension, &poses[id], freedom, 0.0))
        };
        let count = system.dimension.displacements();
        let mut fixed: Vec<Vec<f64>> =
            still.iter().flat_map(|&id| fields(id)).map(|row| row[..count].to_vec()).collect();
        let pivots = reduce_rows(&mut fixed);
        let motion = |free: usize| {
            let mut twist = vec![0.0; count];
            twist[free] = 1.0;
            for (&pivot, row) in pivots.iter().zip(&fixed) {
                twist[pivot] = -row[free];
            }
            let mut step = self.rows.zero_vector();
            for id in system.objects() {
                for (freedom, row) in fields(id).enumerate() {
                    step[id][freedom] = f64::dot(&row[..count], &twist);
                }
            }
            step
        };
        (0..count).filter(|column| !pivots.contains(column)).map(motion).collect()
    }

    /// Adds the new part of `wish` that the constraints allow, if there is any.
    fn admit(&mut self, mut wish: Step) -> bool {
        let before = dot(&wish, &wish);
        self.ldl.keep_flex(&self.rows, &mut wish);
        for known in &self.basis {
            let along = dot(&wish, known);
            add_scaled(&mut wish, known, -along);
        }
        let after = dot(&wish, &wish);
        let is_new = after > VANISHED * VANISHED * before;
        if is_new {
            self.basis.push(scaled(wish, after.sqrt().recip()));
        }
        is_new
    }

    /// Finds up to `most` flexes, each of which moves one of `objects`.
    pub fn search(&mut self, objects: &[Node], most: usize) {
        let system = &self.part.system;
        let freedoms =
            objects.iter().take(most).flat_map(|&id| (0..system.width(id)).map(move |freedom| (id, freedom)));
        // Pushing one freedom gives a flex that stays local; a random push finds whatever those missed.
        for (id, freedom) in freedoms.collect::<Vec<_>>() {
            let mut wish = self.rows.zero_vector();
            wish[id][freedom] = 1.0;
            if self.count() < most {
                self.admit(wish);
            }
        }
        self.push_at_random(objects, most);
    }

    /// The same, by pushing all of the objects at once.
    pub fn push_at_random(&mut self, objects: &[Node], most: usize) {
        let mut rng = Stream::Push.rng();
        while self.count() < most {
            let mut wish = self.rows.zero_vector();
            for &id in objects {
                wish[id][..self.part.system.width(id)].fill_with(|| f64::random(&mut rng));
            }
            if !self.admit(wish) {
                break;
            }
        }
    }

    pub fn count(&self) -> usize {
        self.basis.len() - self.displacements
    }

    /// The velocity of each object's anchor; the fastest has length one.
    pub fn velocities(&self, flex: usize) -> Vec<Vec3> {
        let system = &self.part.system;
        let step = &self.basis[self.displacements + flex];
        let velocity = |id: Node| system.chart(id, &self.part.drawn).velocity(&step[id]).anchor;
        // A flex that only turns lines or planes moves no anchor, and its rounding must not be scaled up.
        let fastest = system.objects().map(|id| velocity(id).length()).fold(NEGLIGIBLE, f64::max);
        system.objects().map(|id| velocity(id) / fastest).collect()
    }

    /// For a special position: turns a flex into the real motion that is nearest to it. Says whether there is one.
    pub fn make_real(&mut self, flex: usize) -> bool {
        let part = Part { system: self.part.system.with_relations(self.relations.clone()), ..self.part.clone() };
        let direction = &mut self.basis[self.displacements + flex];
        let corrected = Corrector::new(&part).step_along(&part.drawn, direction, FRAME_TURN);
        let is_real = corrected.error < TOLERANCE;
        if is_real {
            *direction = scaled(step_between(&part.system, &corrected.poses, &part.drawn), -1.0);
        }
        is_real
    }

    /// Follows a flex up to `steps` steps each way, of usual length at a `pace` of one. There is no path if the flex
    /// exists only to first order.
    pub fn path(&self, flex: usize, steps: usize, pace: f64, poses: &[Pose<f64>]) -> Option<Path> {
        let direction = &self.basis[self.displacements + flex];
        let (forward, is_closed) = self.follow(direction.clone(), steps, pace);
        let backward = if is_closed { Vec::new() } else { self.follow(scaled(direction.clone(), -1.0), steps, pace).0 };
        let start = backward.len();
        let local = backward
            .iter()
            .rev()
            .chain([&self.part.drawn])
            .chain(&forward)
            .chain(is_closed.then_some(&self.part.drawn));
        let is_cut_short = !is_closed && start.max(forward.len()) == steps;
        (start + forward.len() > 2).then(|| Path {
            frames: local.map(|local| self.in_sketch(local, poses)).collect(),
            start,
            is_closed,
            is_cut_short,
        })
    }

    /// The frames that follow the drawing when it sets off this way, which must be a first-order motion.
    pub fn path_along(&self, direction: Step, steps: usize, poses: &[Pose<f64>]) -> Vec<Vec<Pose<f64>>> {
        self.follow(direction, steps, 1.0).0.iter().map(|local| self.in_sketch(local, poses)).collect()
    }

    fn in_sketch(&self, local: &[Pose<f64>], poses: &[Pose<f64>]) -> Vec<Pose<f64>> {
        let mut frame = poses.to_vec();
        self.part.write_back(local, &mut frame);
        frame
    }

    /// The frames in one direction, and whether they come round to the drawing again.
    fn follow(&self, mut direction: Step, steps: usize, pace: f64) -> (Vec<Vec<Pose<f64>>>, bool) {
        let part = &self.part;
        let system = part.system.with_relations(self.relations.clone());
        let mut frames: Vec<Vec<Pose<f64>>> = Vec::new();
        let apart =
            |a: &[Pose<f64>], b: &[Pose<f64>]| a.iter().zip(b).map(|(a, b)| a.change_from(b)).fold(0.0, f64::max);
        let mut is_closed = false;
        follow(&mut { pace }, 2 * steps, &part.watch, |share| {
            // In short enough steps, even a flex that is stopped would seem to lead somewhere.
            if frames.len() == steps || is_closed || *share < AIM * AIM * pace {
                return Trial::Arrived;
            }
            *share = share.min(pace);
            let poses = frames.last().unwrap_or(&part.drawn);
            let predicted = stepped(&system, poses, &direction, *share * FRAME_TURN / part.stride(poses, &direction));
            let mut next = predicted.clone();
            let length = apart(&predicted, poses);
            if !part.project(&self.relations, &mut next) || apart(&next, &predicted) > MOST_CORRECTION * length {
                return Trial::Failed;
            }
            direction = step_between(&system, poses, &next);
            let rows = system.jacobian(&next);
            part.damped(&rows).keep_flex(&rows, &mut direction);
            is_closed = apart(&next, &part.drawn) < apart(poses, &part.drawn).min(0.9 * length);
            frames.push(next);
            Trial::Taken(0.0)
        });
        (frames, is_closed)
    }
}
