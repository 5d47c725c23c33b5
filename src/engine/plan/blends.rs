//! A body's points beyond the first few are fixed blends of those, wherever it is put.
//!
//! Its interface distances would let each such point lie on either side. Saying this as well takes those false
//! placings out of a block, and three unknowns with each.

use crate::engine::equations::{Blend, Node};
use crate::model::geometry::Pose;
use crate::numeric::Vec3;
use nalgebra::{DMatrix, DVector};
use rustc_hash::FxHashMap;

/// As shares of the body's size: a point that stands out this far from those before it adds a dimension, and one that
/// stands out less than the second lies among them. Between the two, no blend is accurate enough.
const CLEAR: f64 = 1e-2;
const FLAT: f64 = 1e-11;

pub fn of(frame: &FxHashMap<Node, Pose<f64>>, points: &[Node]) -> Vec<Blend> {
    let Some((&origin, others)) = points.split_first() else { return Vec::new() };
    let offset = |node: &Node| frame[node].anchor - frame[&origin].anchor;
    let size = others.iter().map(|node| offset(node).length()).fold(0.0, f64::max);
    let mut corners = Vec::new();
    let mut axes: Vec<Vec3> = Vec::new();
    loop {
        let across = |node: &Node| offset(node).across_axes(&axes);
        let farthest = others.iter().max_by(|a, b| across(a).length().total_cmp(&across(b).length()));
        match farthest.map(|node| (*node, across(node))) {
            Some((corner, rest)) if rest.length() > CLEAR * size => {
                corners.push(corner);
                axes.push(rest.unit());
            }
            Some((_, rest)) if rest.length() < FLAT * size => break,
            _ => return Vec::new(),
        }
    }
    let edges = DMatrix::from_fn(axes.len(), axes.len(), |axis, corner| offset(&corners[corner]).dot(axes[axis]));
    let blend = |&point: &Node| {
        let shares =
            edges.solve_upper_triangular(&DVector::from_fn(axes.len(), |axis, _| offset(&point).dot(axes[axis])))?;
        let parts = corners.iter().copied().zip(shares.iter().copied()).chain([(origin, 1.0 - shares.sum())]);
        Some(Blend { point, parts: parts.collect() })
    };
    others.iter().filter(|point| !corners.contains(point)).filter_map(blend).collect()
}
