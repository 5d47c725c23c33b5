//! Slides a solution along the constraints to where it is nearest to the drawing.
//!
//! A path ends at some solution, and which one depends on how the constraints are worded. The cost here is stated in the
//! objects alone, so its least is the same for any wording.

use super::Part;
use super::blocks::Blocks;
use super::descent::{Care, Descent};
use super::form::{Form, attach};
use super::metric::Weight;
use super::newton::Newton;
use super::part::apart;
use super::path::Attempt;
use super::proportions::{MOST_STRAIN, VANISHED};
use super::step::largest;
use crate::engine::equations::Node;
use crate::model::geometry::Pose;
use crate::model::geometry::displacement::{Displacement, Placed};
use crate::model::sketch::Sketch;
use crate::numeric::Vec3;
use std::f64::consts::FRAC_PI_4;

impl Part {
    /// The attempt has met the relations. Segments keep their lengths if an angle turned one far.
    pub(super) fn slide_to_nearest(&self, sketch: Option<&Sketch>, attempt: Attempt) -> Vec<Pose<f64>> {
        let Attempt { mut poses, mut loose, mut is_rigid_afloat, held, .. } = attempt;
        let is_rough = self.unmet().any(|relation| relation.law.is_incidence());
        if loose.is_empty() && !is_rigid_afloat && !is_rough {
            return poses;
        }
        let form = Form::new(self, sketch);
        let mut newton = Newton::new(self, form.weights(self));
        newton.relations.extend(held);
        // What a theorem leaves free looks determined while its drawing is rough.
        if is_rough {
            Blocks { blocks: loose, is_rigid_afloat } = Blocks::new(self, &mut newton, &poses);
            loose.retain(|block| block.is_loose && block.nodes.iter().any(|node| poses[node] != self.drawn[node]));
        }
        if is_rigid_afloat {
            self.lay_over_drawing(&newton.weights, &mut poses);
            return poses;
        }
        let mut kept = if self.must_turn() { self.segments.clone() } else { Vec::new() };
        kept.retain(|&ends| apart(&self.drawn, ends) > VANISHED && apart(&poses, ends) > VANISHED * VANISHED);
        // At a double root, any more error would let the drawing sag towards where it was.
        let tolerance = 2.0 * largest(&self.residuals(&self.system.relations, &poses));
        let mut descent = Descent::new(newton, poses);
        let mut slide = |descent: &mut Descent, kept: &[[Node; 2]]| {
            attach(self, &mut loose, &form.springs(kept));
            for block in &loose {
                descent.restart();
                descent.descend(self, &form, block, &|node| Some(self.drawn[node]), Care::exact(tolerance));
            }
        };
        let solved = descent.poses.clone();
        // A slight turn is the tidying of a rough drawing. Unless it is clearly larger, it is read at the nearest
        // solution, where no wording has a say in it.
        if self.largest_turn(&kept, &descent.poses) < FRAC_PI_4 {
            slide(&mut descent, &[]);
        }
        if self.largest_turn(&kept, &descent.poses) > MOST_STRAIN {
            slide(&mut descent, &kept);
        }
        if self.meets(&self.system.relations, &descent.poses) { descent.poses } else { solved }
    }

    fn largest_turn(&self, segments: &[[Node; 2]], poses: &[Pose<f64>]) -> f64 {
        let turn = |[from, to]: &[Node; 2]| {
            let [drawn, now] = [&self.drawn[..], poses].map(|poses| poses[to].anchor - poses[from].anchor);
            drawn.angle_to(now)
        };
        segments.iter().map(turn).fold(0.0, f64::max)
    }

    /// Displaces the whole.
    fn lay_over_drawing(&self, weights: &[Weight], poses: &mut [Pose<f64>]) {
        let counted = Vec::from_iter(self.system.objects().filter(|node| weights[node] != Weight::Follower));
        let fit = self.best_fit(&counted, poses, &self.drawn);
        self.system.objects().for_each(|node| poses[node] = fit.of(poses[node]));
    }

    /// The displacement that lays some objects of one drawing over those of another. It does not turn them if anything is
    /// bound to the ground.
    pub(super) fn best_fit(&self, nodes: &[Node], from: &[Pose<f64>], to: &[Pose<f64>]) -> Displacement {
        let system = &self.system;
        if system.is_anchored() {
            let points = nodes.iter().filter(|&&node| !system.kind(node).has_axis());
            let shift = Vec3::mean(points.map(|node| to[node].anchor - from[node].anchor));
            return Displacement::NONE.through(Vec3::ZERO, shift.unwrap_or_default());
        }
        // The part's unit depends on how the constraints are worded, so it must not weigh the axes against the points.
        let spacing = self.spacing();
        let placed = |poses: &[Pose<f64>]| -> Vec<Placed> {
            let weighted = |pose: Pose<f64>| Pose { axis: pose.axis * spacing, ..pose };
            nodes.iter().map(|&node| Placed { kind: system.kind(node), pose: weighted(poses[node]) }).collect()
        };
        Displacement::fit(&placed(from), &placed(to), system.dimension)
    }
}
