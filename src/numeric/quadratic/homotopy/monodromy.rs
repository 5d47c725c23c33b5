//! Finds roots by carrying known ones between systems that differ only in their lower terms (Duff and others, 2019).
//!
//! Any point is a root for some constants, and these all form one irreducible family. So going round in loops leads
//! from one root to every other.

use super::track::{Bends, End, Lower, Number, Point};
use nalgebra::DMatrix;
use std::collections::VecDeque;

/// Roots nearer than this, against their size, are one.
const SAME: f64 = 1e-5;

/// One system, and the roots that are known of it.
pub struct Fibre {
    pub lower: Lower,
    pub roots: Vec<Point>,
    /// For each root, a bit for each fibre in which its counterpart is known.
    linked: Vec<u32>,
}

pub struct Web<'a> {
    bends: &'a Bends,
    pub fibres: Vec<Fibre>,
    /// From a fibre's root to another fibre.
    waiting: VecDeque<(usize, usize, usize)>,
}

pub fn are_same(a: &Point, b: &Point) -> bool {
    a.iter().zip(b).all(|(a, b)| (a - b).l1_norm() < SAME * (1.0 + a.l1_norm()))
}

impl<'a> Web<'a> {
    pub fn new(bends: &'a Bends) -> Self {
        Self { bends, fibres: Vec::new(), waiting: VecDeque::new() }
    }

    /// Adds the system with these slopes of which `root` is a root.
    pub fn add_fibre(&mut self, slopes: DMatrix<Number>, root: Point) {
        let mut lower = Lower { slopes, constants: Point::zeros(root.len()) };
        lower.constants = -self.bends.linearise(&lower, &root).0;
        let new = self.fibres.len();
        for (old, fibre) in self.fibres.iter().enumerate() {
            self.waiting.extend((0..fibre.roots.len()).map(|root| (old, root, new)));
        }
        self.fibres.push(Fibre { lower, roots: Vec::new(), linked: Vec::new() });
        self.insert(new, root);
    }

    /// Gives the root's index.
    pub fn insert(&mut self, fibre: usize, root: Point) -> usize {
        let others = (0..self.fibres.len()).filter(|&other| other != fibre);
        let Fibre { roots, linked, .. } = &mut self.fibres[fibre];
        roots.iter().position(|known| are_same(known, &root)).unwrap_or_else(|| {
            self.waiting.extend(others.map(|other| (fibre, roots.len(), other)));
            roots.push(root);
            linked.push(0);
            roots.len() - 1
        })
    }

    /// Follows one path. `false` if there is none left to follow.
    pub fn advance(&mut self, steps_left: &mut usize) -> bool {
        while let Some((from, root, to)) = self.waiting.pop_front() {
            let source = &self.fibres[from];
            if source.linked[root] >> to & 1 == 1 {
                continue;
            }
            let end = self.bends.track(&source.lower, &self.fibres[to].lower, source.roots[root].clone(), steps_left);
            if let End::Reached(found) = end {
                let index = self.insert(to, found);
                self.fibres[to].linked[index] |= 1 << from;
            }
            return true;
        }
        false
    }
}
