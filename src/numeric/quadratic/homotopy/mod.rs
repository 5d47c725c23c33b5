//! Every isolated root of a block that is too large to subdivide, by continuation in complex numbers.
//!
//! Letting the constants slide along a line turns the roots into a curve. Monodromy gathers the points in which a
//! random hyperplane cuts that curve. They are all there exactly when their sum moves in a straight line as the
//! hyperplane is shifted: the trace test (Sommese, Verschelde and Wampler, 2002). Turning the hyperplane then gives the
//! roots for random constants, and those lead to every isolated root for the constants that are wanted.

mod monodromy;
#[cfg(test)]
mod tests;
mod track;

use super::{Quadric, TINY};
use crate::numeric::Watch;
use crate::numeric::{Field, Stream};
use monodromy::{Fibre, Web, are_same};
use nalgebra::{DMatrix, DVector};
use track::{Bends, End, Lower, Number, Point, real};

const FIRST_FIBRES: usize = 3;
const MOST_FIBRES: usize = 16;
/// A hyperplane this steep, and constants from points this far out, make loops that reach the far roots too.
const TILT: f64 = 2.0;
const SPREAD: f64 = 10.0;
/// What the accelerations of a full set of roots add up to, as a share of their sizes.
const STRAIGHT: f64 = 1e-10;
/// A path that stalls this far out, among lengths of about one, and this near to its end, goes to infinity.
const FAR: f64 = 100.0;
const NEARLY_THERE: f64 = 1e-3;
/// An imaginary part below this is rounding.
const REAL: f64 = 1e-6;
/// A real root of the square system must meet the other equations within this.
const MET: f64 = 1e-6;

pub struct Found {
    pub roots: Vec<DVector<f64>>,
    /// The trace test was passed, and every path ended at a simple root of its own, or at infinity.
    pub are_all: bool,
}

fn random_point(size: usize, rng: &mut fastrand::Rng) -> Point {
    Point::from_fn(size, |_, _| Number::new(f64::random(rng), f64::random(rng)) * 0.7)
}

/// Surplus equations are added to the others at random, which keeps every isolated root.
fn squared_up(quadrics: &[Quadric], rng: &mut fastrand::Rng) -> (Bends, Lower) {
    let size = quadrics[0].nrows() - 1;
    let (kept, surplus) = quadrics.split_at(size);
    let mut mixed = |own: &Quadric| surplus.iter().fold(own.normalize(), |sum, other| sum + other * f64::random(rng));
    let square: Vec<Quadric> = kept.iter().map(&mut mixed).collect();
    let mut terms = Vec::new();
    for (equation, quadric) in square.iter().enumerate() {
        let products = (0..size).flat_map(|i| (0..size).map(move |j| (equation, i, j, quadric[(i + 1, j + 1)])));
        // A speck of rounding would add roots far away.
        terms.extend(products.filter(|term| term.3.abs() > TINY * 1e-4));
    }
    let lower = Lower {
        slopes: DMatrix::from_fn(size, size, |equation, i| real(2.0 * square[equation][(0, i + 1)])),
        constants: Point::from_fn(size, |equation, _| real(square[equation][(0, 0)])),
    };
    (Bends { terms, size }, lower)
}

/// The sum of a fibre's accelerations, and of their sizes, over the roots so far.
struct Trace {
    /// Moves the hyperplane.
    shift: Lower,
    sum: Point,
    size: f64,
    roots: usize,
}

impl Trace {
    fn is_straight(&mut self, bends: &Bends, fibre: &Fibre) -> bool {
        for root in &fibre.roots[self.roots..] {
            let Some(series) = bends.series(&fibre.lower, &self.shift, root) else { return false };
            self.sum += &series[2];
            self.size += series[2].norm();
            self.roots += 1;
        }
        self.sum.norm() <= STRAIGHT * self.size
    }
}

struct Continuation {
    bends: Bends,
    wanted: Lower,
    rng: fastrand::Rng,
    steps_left: usize,
    watch: Watch,
}

impl Continuation {
    fn may_go_on(&self) -> bool {
        self.steps_left > 0 && !self.watch.has_stopped()
    }

    /// A full cut of such a curve. Each fibre has its own line, since any one line leaves a few roots hard to reach.
    /// Two fibres must pass the trace test, with equally many roots.
    fn cut(&mut self) -> Option<Fibre> {
        let size = self.bends.size;
        let normal = random_point(size, &mut self.rng).transpose() * real(TILT);
        let mut web = Web::new(&self.bends);
        let mut traces = Vec::new();
        while self.may_go_on() {
            if traces.len() < FIRST_FIBRES || !web.advance(&mut self.steps_left) {
                (traces.len() < MOST_FIBRES).then_some(())?;
                let direction = random_point(size, &mut self.rng).normalize();
                let slopes = &self.wanted.slopes + &direction * &normal;
                web.add_fibre(slopes, random_point(size, &mut self.rng) * real(SPREAD));
                let shift = Lower { slopes: DMatrix::zeros(size, size), constants: direction };
                traces.push(Trace { shift, sum: Point::zeros(size), size: 0.0, roots: 0 });
            }
            let most = web.fibres.iter().map(|fibre| fibre.roots.len()).max()?;
            let mut full = (0..traces.len()).filter(|&index| {
                let fibre = &web.fibres[index];
                traces[index].is_straight(&self.bends, fibre) && fibre.roots.len() == most
            });
            if let (Some(index), Some(_)) = (full.next(), full.next()) {
                return Some(web.fibres.swap_remove(index));
            }
        }
        None
    }

    /// The roots for some random constants. One that was wrongly taken to run off comes back in the loops that follow.
    fn typical(&mut self) -> Option<Vec<Fibre>> {
        let cut = self.cut()?;
        let mut web = Web::new(&self.bends);
        for _ in 0..=FIRST_FIBRES {
            web.add_fibre(self.wanted.slopes.clone(), random_point(self.bends.size, &mut self.rng) * real(TILT));
        }
        // A path that is lost on the way spoils that way for all, so they set out again for the next fibre.
        let mut arrive = |target: usize| {
            cut.roots.iter().all(|root| {
                match self.bends.track(&cut.lower, &web.fibres[target].lower, root.clone(), &mut self.steps_left) {
                    End::Reached(root) => {
                        web.insert(target, root);
                        true
                    }
                    End::Stalled { at, .. } => at.camax() > FAR,
                }
            })
        };
        (0..=FIRST_FIBRES).find(|&target| arrive(target))?;
        while web.advance(&mut self.steps_left) {
            self.may_go_on().then_some(())?;
        }
        let most = web.fibres.iter().map(|fibre| fibre.roots.len()).max()?;
        Some(web.fibres.into_iter().filter(|fibre| fibre.roots.len() == most).collect())
    }

    /// Adds the wanted roots that the fibre leads to. Says whether every path is accounted for.
    fn finish(&mut self, fibre: Fibre, ends: &mut Vec<Point>) -> bool {
        let mut reached = Vec::new();
        let mut is_clean = true;
        for root in &fibre.roots {
            match self.bends.track(&fibre.lower, &self.wanted, root.clone(), &mut self.steps_left) {
                End::Reached(end) if self.bends.is_simple(&self.wanted, &end) => {
                    let index = ends.iter().position(|known| are_same(known, &end)).unwrap_or(ends.len());
                    ends.extend((index == ends.len()).then_some(end));
                    is_clean &= !reached.contains(&index);
                    reached.push(index);
                }
                End::Reached(at) => is_clean &= at.camax() > FAR,
                End::Stalled { at, left } => is_clean &= at.camax() > FAR && left < NEARLY_THERE,
            }
        }
        // No constants have more isolated roots than random ones.
        is_clean && reached.len() == ends.len() || ends.len() == fibre.roots.len()
    }
}

/// There are at least as many quadrics as unknowns. It takes its steps off `steps_left`.
pub fn roots(quadrics: &[Quadric], steps_left: &mut usize, watch: &Watch) -> Found {
    let mut rng = Stream::Continuation.rng();
    let (bends, wanted) = squared_up(quadrics, &mut rng);
    let mut search = Continuation { bends, wanted, rng, steps_left: *steps_left, watch: watch.clone() };
    let mut ends: Vec<Point> = Vec::new();
    let is_clean = search.typical().into_iter().flatten().any(|fibre| search.finish(fibre, &mut ends));
    let are_all = is_clean && search.may_go_on();
    *steps_left = search.steps_left;
    let meets_all = |root: &DVector<f64>| {
        let x = root.clone().insert_row(0, 1.0);
        quadrics.iter().all(|quadric| (quadric * &x).dot(&x).abs() < MET)
    };
    let real_ends = ends.iter().filter(|end| end.iter().all(|x| x.im.abs() < REAL)).map(|end| end.map(|x| x.re));
    Found { roots: real_ends.filter(meets_all).collect(), are_all }
}
