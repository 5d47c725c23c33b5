//! Curves that are drawn over each other, which a cutter would cut twice.

use crate::model::sketch::profile::Side;
use crate::model::sketch::{Constraint, ObjectId, Sketch};
use crate::numeric::Vec3;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{RTree, RTreeObject};
use rustc_hash::FxHashSet;

/// Enough to tell arcs and circles apart.
const STEPS: u32 = 4;
/// For showing one.
const SHOWN_STEPS: u32 = 32;

#[derive(Default)]
pub struct Doubles {
    /// Those that repeat an earlier curve from end to end.
    pub copies: Vec<Side>,
    /// Where they are.
    pub copied_paths: Vec<Vec<Vec3>>,
    /// The stretches that two segments have in common otherwise.
    pub overlaps: Vec<[Vec3; 2]>,
}

/// Places that span a curve.
fn marks(sketch: &Sketch, side: Side) -> Vec<Vec3> {
    side.derived.map_or_else(|| side.places(sketch, STEPS), |id| sketch.curves[id].places(sketch))
}

fn overlap([from, to]: [Vec3; 2], other: [Vec3; 2], reach: f64) -> Option<[Vec3; 2]> {
    let (along, length) = ((to - from).unit(), (to - from).length());
    let [a, b] = other.map(|end| (end - from).dot(along));
    let [low, high] = [a.min(b).max(0.0), a.max(b).min(length)];
    let is_in_line = other.iter().all(|&end| along.cross(end - from).length() <= reach);
    (is_in_line && high - low > 2.0 * reach).then(|| [low, high].map(|way| from + along * way))
}

impl Doubles {
    pub fn find(sketch: &Sketch, reach: f64) -> Self {
        let sides = Vec::from_iter(Side::all(sketch, &sketch.points_on()).map(|side| (side, marks(sketch, side))));
        let boxed = |(index, (_, marks)): (usize, &(Side, Vec<Vec3>))| {
            let (low, high) = Vec3::bounds(marks.iter().copied()).unwrap_or_default();
            let margin = Vec3::new(reach, reach, reach);
            GeomWithData::new(Rectangle::from_corners((low - margin).array(), (high + margin).array()), index)
        };
        let boxes = Vec::from_iter(sides.iter().enumerate().map(boxed));
        let tree = RTree::bulk_load(boxes.clone());
        let form = |side: Side| {
            (sketch.kind(side.curve), side.derived.map(|id| std::mem::discriminant(&sketch.curves[id].form)))
        };
        let (mut doubles, mut is_copy) = (Self::default(), vec![false; sides.len()]);
        for (index, (side, own)) in sides.iter().enumerate() {
            let is_alike = |&other: &usize| other < index && !is_copy[other] && form(sides[other].0) == form(*side);
            let earlier = Vec::from_iter(
                tree.locate_in_envelope_intersecting(boxes[index].envelope()).map(|near| near.data).filter(is_alike),
            );
            let is_near = |(a, b): (&Vec3, &Vec3)| (*a - *b).length() <= reach;
            let agree = |own: &[Vec3], other: &[Vec3]| {
                own.len() == other.len()
                    && (own.iter().zip(other).all(is_near) || own.iter().rev().zip(other).all(is_near))
            };
            // Splines with the same poles can differ in their degree, their knots or their weights.
            let is_same = |(other, marks): &(Side, Vec<Vec3>)| {
                agree(own, marks) && agree(&side.places(sketch, STEPS), &other.places(sketch, STEPS))
            };
            // A speck is near its neighbour from end to end, and no copy of it.
            let has_size = own.iter().any(|place| !is_near((place, &own[0])));
            is_copy[index] = has_size && earlier.iter().any(|&other| is_same(&sides[other]));
            if is_copy[index] {
                doubles.copies.push(*side);
                doubles.copied_paths.push(side.places(sketch, SHOWN_STEPS));
            } else if side.is_straight(sketch) {
                let shared = |&other: &usize| {
                    let mut pair = [own, &sides[other].1].map(|ends| [ends[0], ends[1]]);
                    pair.sort_by(|a, b| (b[1] - b[0]).length().total_cmp(&(a[1] - a[0]).length()));
                    overlap(pair[0], pair[1], reach)
                };
                doubles.overlaps.extend(earlier.iter().find_map(shared));
            }
        }
        doubles
    }

    /// Removes the copies that nothing refers to, with the points that only they had. Gives their number.
    pub fn remove_copies(&self, sketch: &mut Sketch) -> usize {
        let helpers: FxHashSet<ObjectId> = sketch.hidden().chain(sketch.import_helpers()).collect();
        let stated = sketch
            .constraints
            .iter()
            .map(Constraint::objects)
            .filter(|objects| !objects.iter().any(|id| helpers.contains(id)));
        let mut used: FxHashSet<ObjectId> = stated.flatten().collect();
        let copies = Vec::from_iter(self.copies.iter().filter(|side| !used.contains(&side.curve)));
        let objects = Vec::from_iter(copies.iter().flat_map(|side| side.objects(sketch)));
        sketch.remove(&Vec::from_iter(copies.iter().filter(|side| side.derived.is_none()).map(|side| side.curve)), &[]);
        sketch.remove_curves(&Vec::from_iter(copies.iter().filter_map(|side| side.derived)));
        used.extend(sketch.curves_with_ends().flat_map(|(_, ends)| ends));
        used.extend(sketch.curves.iter().flat_map(|curve| &curve.points));
        sketch.remove(&Vec::from_iter(objects.into_iter().filter(|id| !used.contains(id))), &[]);
        copies.len()
    }
}
