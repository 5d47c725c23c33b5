//! Orientation and convex hulls in the xy plane, with exact signs.

use super::Vec3;
use std::cmp::Ordering;

/// `Greater` if `c` is to the left of the line from `a` to `b`.
pub fn orientation(a: Vec3, b: Vec3, c: Vec3) -> Ordering {
    let flat = |v: Vec3| robust::Coord { x: v.x, y: v.y };
    robust::orient2d(flat(a), flat(b), flat(c)).partial_cmp(&0.0).unwrap_or(Ordering::Equal)
}

/// The items at the hull's corners, counter-clockwise.
pub fn convex_hull<T: Copy>(mut items: Vec<T>, at: impl Fn(T) -> Vec3) -> Vec<T> {
    let key = |item: T| (at(item).x, at(item).y);
    items.sort_unstable_by(|&a, &b| (key(a).0 + 0.0).total_cmp(&(key(b).0 + 0.0)).then(key(a).1.total_cmp(&key(b).1)));
    items.dedup_by_key(|item| key(*item));
    if items.len() < 3 {
        return items;
    }
    let chain = |items: &mut dyn Iterator<Item = T>| {
        let mut chain: Vec<T> = Vec::new();
        for item in items {
            while chain.last_chunk().is_some_and(|&[a, b]| orientation(at(a), at(b), at(item)).is_le()) {
                chain.pop();
            }
            chain.push(item);
        }
        chain.pop();
        chain
    };
    [chain(&mut items.iter().copied()), chain(&mut items.iter().rev().copied())].concat()
}
