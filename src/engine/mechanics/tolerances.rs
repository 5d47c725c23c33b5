//! How the dimensions drive a measure, and how far their tolerances can take it: the direct linearisation method,
//! with the constraints in place of vector loops.

use super::linearised::{Linearised, rank, state_ordinarily};
use crate::engine::analysis::Analysis;
use crate::engine::analysis::driven::{Driven, value_of};
use crate::engine::equations::{Relation, System};
use crate::engine::solve::{Step, largest};
use crate::model::law::{Law, Role};
use crate::model::sketch::{ConstraintId, ObjectId, Sketch};
use crate::numeric::{Field, Vec3, Watch};
use std::ops::Range;

/// The linear estimate is poor where the second order adds more than this share to it.
const POOR: f64 = 0.1;
/// Second derivatives that cancel leave this share of themselves.
const CANCELLED: f64 = 1e-5;
/// A smaller slope, in typical lengths or radians on both sides, is what a drawing of six digits leaves of none.
const NOTHING: f64 = 1e-6;

/// A reference dimension, and how far it can be off.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Variation {
    /// That dimension.
    pub measure: ConstraintId,
    /// What it reads.
    pub value: f64,
    /// How it follows the other dimensions, or why that cannot be said.
    pub spread: Result<Spread, Indeterminate>,
}

/// How a measure follows the dimensions, to first order. Angles are in degrees.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Spread {
    /// The sum of each slope's size times its tolerance.
    pub worst: f64,
    /// The root of the sum of their squares.
    pub rss: f64,
    /// The dimensions that drive it, each with its slope. The one that adds most to `worst` is first, and where that is
    /// equal the one that moves it most. A dimension that can be off in any direction, as a distance of zero between
    /// points can, has its steepest slope.
    pub sensitivities: Vec<(ConstraintId, f64)>,
    /// What the second order adds to the measure in its worst case.
    pub second_order: f64,
    /// False if that is over a tenth of `worst`, as it is near a dead point.
    pub is_linear: bool,
}

/// Why the dimensions give something no spread.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Indeterminate {
    /// It can change while they all keep their values.
    Free,
    /// It rests on these, which are redundant, so that none can vary alone.
    Redundant(Vec<ConstraintId>),
    /// The drawing is at a dead point or in another special position, where it has no slope.
    Special,
    /// It reads zero, and would grow in whichever direction its objects moved.
    Zero,
}

/// Where the tolerances can take a point, to first order: the sums of its generators, each times a number from −1 to 1.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Zone {
    /// How far each dimension's whole tolerance moves it. In 2D, z is 0.
    pub generators: Vec<[f64; 3]>,
    /// The worst case along each axis.
    pub worst: [f64; 3],
    /// As [`Spread::is_linear`], along every axis.
    pub is_linear: bool,
}

struct Dimension {
    id: ConstraintId,
    rows: Range<usize>,
    /// Of each row, for a unit of its value.
    rate: f64,
    tolerance: f64,
}

/// A drawing, ready to say how anything in it follows its dimensions.
pub struct Sensitivities<'a> {
    analysis: &'a Analysis,
    sketch: &'a Sketch,
    linearised: Linearised,
    dimensions: Vec<Dimension>,
    is_stressed: Vec<bool>,
    /// A random one, and each row's second derivative along it.
    flex: (Step, Vec<f64>),
}

/// Whether a measure that has no sign is at the end of its range, where it has no gradient.
fn is_at_a_corner(measured: Law, sketch: &Sketch) -> bool {
    if let Law::Angle(radians) = measured {
        return sketch.dimension.coordinates() == 3 && radians.sin().abs() < NOTHING;
    }
    matches!(measured, Law::PointDistance(length) | Law::LineDistance(length) if length < NOTHING)
}

/// What a measure gains to second order along a motion that keeps to first order what is asked of the rows. It has these
/// slopes by the rows, and `own` and `curvatures` are its and their second derivatives along the straight motion.
fn second_order(own: f64, slopes: &[f64], curvatures: &[f64]) -> f64 {
    let terms = slopes.iter().zip(curvatures).map(|(slope, curvature)| -slope * curvature).chain([own]);
    let (sum, size) = terms.fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()));
    if sum.abs() > CANCELLED * size { sum / 2.0 } else { 0.0 }
}

impl Dimension {
    /// Of the measure whose gradient these forces balance, for a unit of a row.
    fn slope(&self, forces: &[f64]) -> f64 {
        match &forces[self.rows.clone()] {
            &[force] => force * self.rate.signum(),
            several => f64::dot(several, several).sqrt(),
        }
    }

    /// Of a row.
    fn play(&self) -> f64 {
        self.rate.abs() * self.tolerance
    }
}

impl<'a> Sensitivities<'a> {
    /// `sketch` is the analysed one, or another drawing of it.
    pub fn new(analysis: &'a Analysis, sketch: &'a Sketch, watch: &Watch) -> Self {
        watch.stage("Finding the sensitivities");
        let is_driving = |id: &ConstraintId| sketch.constraint(*id).measure().is_some_and(|measure| !measure.reference);
        let ids = Vec::from_iter(sketch.constraints.ids().iter().copied().filter(is_driving));
        let driven = Driven::all(analysis, sketch, &ids, watch);
        let mut system = System::clone(&analysis.solved.system);
        let relations = state_ordinarily(&mut system, sketch, &driven);
        let mut linearised = Linearised::new(&system, sketch, Some(rank(analysis)), &analysis.symbolic, watch);
        let dimension = |(driven, &relation): (&Driven, &usize)| Dimension {
            id: driven.id,
            rows: linearised.rows_of(relation),
            rate: linearised.rate(driven),
            tolerance: sketch.constraint(driven.id).measure().map_or(0.0, |measure| measure.tolerance),
        };
        let dimensions = Vec::from_iter(driven.iter().zip(&relations).map(dimension));
        // With only the values yielding, a measure rests on redundant ones only if it must. A fixed place is a value too.
        let mut compliances = vec![0.0; linearised.rows.count()];
        let pins = (0..system.relations.len()).filter(|&index| system.relations[index].law.role() == Role::Pin);
        pins.chain(relations).for_each(|relation| compliances[linearised.rows_of(relation)].fill(1.0));
        let is_stressed = linearised.equilibrium.share_by(&compliances);
        let flex = linearised.equilibrium.flex();
        let curvatures = linearised.second_derivatives(&linearised.part.system.relations, &flex);
        Self { analysis, sketch, linearised, dimensions, is_stressed, flex: (flex, curvatures) }
    }

    fn is_redundant(&self, dimension: &Dimension) -> bool {
        self.is_stressed[dimension.rows.clone()].contains(&true)
    }

    /// Of a measure along a straight motion. `None` is a coordinate.
    fn curvature(&self, measure: Option<Relation>, motion: &Step) -> f64 {
        measure.map_or(0.0, |measure| self.linearised.second_derivatives(&[measure], motion)[0])
    }

    /// For each row, the slope of the measure, or of the coordinate, that has this gradient.
    fn slopes(&self, measure: Option<Relation>, gradient: &Step) -> Result<Vec<f64>, Indeterminate> {
        let equilibrium = &self.linearised.equilibrium;
        let mut balance = equilibrium.balance(gradient);
        let loose =
            if self.analysis.flexes() > self.analysis.motions() { Indeterminate::Special } else { Indeterminate::Free };
        if !balance.is_carried {
            return Err(loose);
        } else if !balance.is_accurate {
            return Err(Indeterminate::Special);
        }
        balance.forces.iter_mut().filter(|force| force.abs() <= equilibrium.noise()).for_each(|force| *force = 0.0);
        // The span of a straight chain has no slope along its flexes, and yet the chain can fold.
        let (flex, curvatures) = &self.flex;
        if second_order(self.curvature(measure, flex), &balance.forces, curvatures).abs() > CANCELLED {
            return Err(loose);
        }
        let least = NOTHING.max(equilibrium.noise());
        let repeats = |one: &&Dimension| self.is_redundant(one) && one.slope(&balance.forces).abs() > least;
        match Vec::from_iter(self.dimensions.iter().filter(repeats).map(|one| one.id)) {
            repeated if repeated.is_empty() => Ok(balance.forces),
            repeated => Err(Indeterminate::Redundant(repeated)),
        }
    }

    /// What the second order adds in the worst case of a measure, or of a coordinate, that has these slopes.
    fn second_order(&self, measure: Option<Relation>, slopes: &[f64]) -> f64 {
        let mut rates = vec![0.0; slopes.len()];
        for dimension in self.dimensions.iter().filter(|one| !self.is_redundant(one)) {
            // One that has no slope here can still move it, as a crank moves a piston from its dead point.
            let (steepest, first) = (dimension.slope(slopes).abs(), dimension.rows.start);
            let share = |row: usize| if steepest > 0.0 { slopes[row] / steepest } else { f64::from(row == first) };
            dimension.rows.clone().for_each(|row| rates[row] = dimension.play() * share(row));
        }
        let (motion, _) = self.linearised.equilibrium.motion(&rates);
        let curvatures = self.linearised.second_derivatives(&self.linearised.part.system.relations, &motion);
        second_order(self.curvature(measure, &motion), slopes, &curvatures)
    }

    fn spread(&self, measure: &Driven) -> Result<Spread, Indeterminate> {
        let linearised = &self.linearised;
        let relation = linearised.measuring(measure);
        let gradient = linearised.gradient(&relation);
        if is_at_a_corner(relation.law, self.sketch) || !largest(gradient.as_flattened()).is_finite() {
            return Err(Indeterminate::Zero);
        }
        let slopes = self.slopes(Some(relation), &gradient)?;
        let rate = linearised.rate(measure);
        let mut driving = Vec::from_iter(self.dimensions.iter().map(|one| (one, one.slope(&slopes))));
        driving.retain(|&(one, slope)| slope != 0.0 && !self.is_redundant(one));
        let weight = |&(one, slope): &(&Dimension, f64)| (slope.abs() * one.play(), slope.abs());
        driving.sort_by(|a, b| weight(b).partial_cmp(&weight(a)).unwrap_or(std::cmp::Ordering::Equal));
        let shares = || driving.iter().map(|one| weight(one).0);
        let worst = shares().fold(0.0, |sum, share| sum + share);

        let second_order = self.second_order(Some(relation), &slopes);
        let slope = |&(one, slope): &(&Dimension, f64)| {
            (one.id, slope * one.rate.abs() / if one.rows.len() == 1 { rate } else { rate.abs() })
        };
        Ok(Spread {
            worst: worst / rate.abs(),
            rss: shares().fold(0.0, f64::hypot) / rate.abs(),
            sensitivities: driving.iter().map(slope).collect(),
            second_order: second_order / rate + 0.0,
            is_linear: second_order.abs() <= POOR * worst,
        })
    }

    /// Of these reference dimensions.
    pub fn variations(&self, measures: &[ConstraintId]) -> Vec<Variation> {
        let watch = &self.linearised.part.watch;
        let variation = |measure: &Driven| Variation {
            measure: measure.id,
            value: value_of(self.sketch, measure.id),
            spread: self.spread(measure),
        };
        let measures = Driven::all(self.analysis, self.sketch, measures, watch);
        measures.iter().take_while(|_| !watch.has_stopped()).map(variation).collect()
    }

    /// Of a point or a centre.
    pub fn zone(&self, place: ObjectId) -> Result<Zone, Indeterminate> {
        let axes = &Vec3::AXES[..self.sketch.dimension.coordinates()];
        let slopes: Vec<Vec<f64>> = axes
            .iter()
            .map(|&axis| self.slopes(None, &self.linearised.load([(place, axis)])))
            .collect::<Result<_, _>>()?;
        let unit = self.linearised.part.unit;
        let mut generators = Vec::new();
        for dimension in self.dimensions.iter().filter(|one| !self.is_redundant(one)) {
            let of_row = |row: usize| {
                [0, 1, 2].map(|axis| slopes.get(axis).map_or(0.0, |all| all[row] * dimension.play() * unit))
            };
            generators.extend(dimension.rows.clone().map(of_row).filter(|generator| *generator != [0.0; 3]));
        }
        let worst = [0, 1, 2].map(|axis| generators.iter().fold(0.0, |sum, generator| sum + generator[axis].abs()));
        // A thin zone may bend by more than its width, and still be where it is shown.
        let is_linear =
            slopes.iter().all(|slopes| self.second_order(None, slopes).abs() <= POOR * largest(&worst) / unit);
        Ok(Zone { generators, worst, is_linear })
    }
}
