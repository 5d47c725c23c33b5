//! How far a drawing may be from what is proposed for it.

use crate::model::geometry::ObjectKind;
use crate::model::sketch::{
    Invalid, LARGEST_NUMBER, ObjectId, Quantity, Sketch, SketchKind, extent, round_step, short, to_figures,
};

/// What rounding in another program's file can leave, as a share of a size or as a sine.
const ROUNDING: f64 = 1e-6;
/// Curves with a kink miss being tangent only by its square, so that rounding leaves more of one.
const ROUNDING_OF_A_KINK: f64 = 1e-4;
/// By hand, places miss each other by a few pixels: about this share of the drawing, or of a typical curve if that is less.
const SHARE_OF_THE_DRAWING: f64 = 0.008;
const SHARE_OF_A_CURVE: f64 = 0.1;
const ROUGH_DEGREES: f64 = 2.0;
/// A kink is harder to see than a tilt.
const ROUGH_DEGREES_OF_A_KINK: f64 = 5.0;
/// Of one size against another, or against a round number.
const ROUGH_SHARE: f64 = 0.02;
/// Several small corrections can add up, and one of an angle grows along its edge. This many lengths allow for both.
const MOST_MOVED: f64 = 6.0;
/// A drawing program misses by the rounding of its file, or by a snap that was not on: at most this share of the drawing,
/// or of a typical curve if that is less.
const SHARE_OF_A_FILE: f64 = 5e-5;
const SHARE_OF_A_CURVE_IN_A_FILE: f64 = 1e-3;
/// A curve that is left with less than this share of its size has collapsed.
const COLLAPSED: f64 = 0.1;
const LEAST_REACH: f64 = 1e-30;
/// A value with no more figures than this was meant as it is.
const TYPED_FIGURES: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub struct Tolerance {
    /// Between two places.
    pub length: f64,
    /// Between two loose ends that are to be joined.
    pub gap: f64,
    /// Between two directions.
    pub sine: f64,
    /// Between two curves where they meet, as a sine too.
    pub kink: f64,
    /// Between two sizes, as a share of either.
    pub share: f64,
    /// How far anything may move in all.
    pub reach: f64,
    /// Values may be rounded, and the origin brought in.
    pub tidies: bool,
}

pub fn check_reach(reach: f64) -> Result<(), Invalid> {
    let is_usable = (LEAST_REACH..=LARGEST_NUMBER).contains(&reach);
    is_usable.then_some(()).ok_or_else(|| Invalid(format!("the tolerance is {reach}; it must be a length above zero")))
}

/// Whether a number is one that somebody could have typed.
pub fn is_round(value: f64) -> bool {
    (value - to_figures(value, TYPED_FIGURES)).abs() <= 1e-9 * value.abs()
}

/// Of the points, the rims of whole circles and the middles of arcs that both sketches have.
pub fn largest_move(before: &Sketch, after: &Sketch) -> f64 {
    let moved = |id| {
        let [old, new] = [before, after].map(|sketch| match sketch.ends(id) {
            Some(_) => (sketch.anchor(id) + sketch.sweep(id).at(0.5), 0.0),
            None => (sketch.anchor(id), sketch.shape(id).radius()),
        });
        (old.0 - new.0).length() + (old.1 - new.1).abs()
    };
    before
        .object_ids()
        .filter(|&id| !before.kind(id).has_axis() && after.objects.contains(id))
        .map(moved)
        .fold(0.0, f64::max)
}

/// A sentence on how far the drawing has moved between a sketch and a later state of it, if it has.
pub fn movement(before: &Sketch, after: &Sketch) -> Option<String> {
    let moved = largest_move(before, after);
    let unit = before.unit().map(|unit| format!(" {unit}")).unwrap_or_default();
    (moved > ROUNDING * before.size())
        .then(|| format!("The drawing moves by up to {}{unit}.", short(to_figures(moved, 2))))
}

/// A segment's length, or a circle's diameter.
fn curve_size(sketch: &Sketch, id: ObjectId) -> Option<f64> {
    match sketch.ends(id) {
        Some(ends) if sketch.kind(id) == ObjectKind::Line => Some(sketch.distance(ends)),
        _ => sketch.kind(id).is_circle().then(|| 2.0 * sketch.shape(id).radius()),
    }
}

impl Tolerance {
    /// Of its curves, the least first.
    fn curve_sizes(sketch: &Sketch) -> Vec<f64> {
        let mut sizes = Vec::from_iter(sketch.object_ids().filter_map(|id| curve_size(sketch, id)));
        sizes.extend(sketch.curves.iter().map(|curve| extent(&curve.places(sketch))));
        sizes.sort_by(f64::total_cmp);
        sizes
    }

    /// Of the sketch and of a typical curve in it.
    fn sizes(sketch: &Sketch) -> [f64; 2] {
        let sizes = Self::curve_sizes(sketch);
        let whole = sketch.size().max(sizes.last().copied().unwrap_or(0.0).min(2.0 * sketch.size()));
        [whole, sizes.get(sizes.len() / 2).copied().unwrap_or(whole)]
    }

    /// The drawing is meant as it is.
    pub fn exact(sketch: &Sketch) -> Self {
        let [whole, curve] = Self::sizes(sketch);
        Self {
            length: ROUNDING * whole.min(curve),
            gap: ROUNDING * whole.min(curve),
            sine: ROUNDING,
            kink: ROUNDING_OF_A_KINK,
            share: ROUNDING,
            reach: MOST_MOVED * ROUNDING * whole.min(curve).max(sketch.size()),
            tidies: false,
        }
    }

    /// For a part that was drawn by hand. The joints of a framework are meant where they are.
    pub fn rough(sketch: &Sketch) -> Self {
        if sketch.classify(&sketch.points_of_curves(&sketch.points_on())).0 != SketchKind::Part {
            return Self::exact(sketch);
        }
        let [whole, curve] = Self::sizes(sketch);
        let length = (SHARE_OF_THE_DRAWING * whole).min(SHARE_OF_A_CURVE * curve);
        let [sine, kink] = [ROUGH_DEGREES, ROUGH_DEGREES_OF_A_KINK].map(|degrees| degrees.to_radians().sin());
        Self {
            length,
            gap: length,
            sine,
            kink,
            share: ROUGH_SHARE,
            reach: MOST_MOVED * length.max(ROUNDING * sketch.size()),
            tidies: true,
        }
    }

    /// Nothing may move further than `reach`. Ends within that are joined. All else goes no further than [`Self::rough`].
    pub fn within(sketch: &Sketch, reach: f64) -> Self {
        let [whole, curve] = Self::sizes(sketch);
        let length = reach.min(SHARE_OF_THE_DRAWING * whole).min(SHARE_OF_A_CURVE * curve);
        let share = 2.0 * length / curve;
        let [sine, kink] = [ROUGH_DEGREES, ROUGH_DEGREES_OF_A_KINK]
            .map(|degrees| (degrees / ROUGH_DEGREES * share).min(degrees.to_radians().sin()));
        Self { length, gap: reach, sine, kink, share: share.min(ROUGH_SHARE), reach, tidies: true }
    }

    /// A round reach for a sketch that was drawn by hand.
    pub fn reach_by_hand(sketch: &Sketch) -> f64 {
        to_figures(Self::rough(sketch).reach / 2.0, 1).max(Self::reach_of_a_file(sketch))
    }

    /// A round reach for what a drawing program has written.
    pub fn reach_of_a_file(sketch: &Sketch) -> f64 {
        let ([whole, _], sizes) = (Self::sizes(sketch), Self::curve_sizes(sketch));
        // Half of all the length is in shorter curves. By number, the facets of one curve would outvote all else.
        let mut rest = sizes.iter().sum::<f64>() / 2.0;
        let curve = sizes.into_iter().find(|size| {
            rest -= size;
            rest <= 0.0
        });
        let curve = curve.unwrap_or(whole);
        round_step((SHARE_OF_A_FILE * whole).min(SHARE_OF_A_CURVE_IN_A_FILE * curve).max(LEAST_REACH))
    }

    pub fn are_equal(self, [a, b]: [f64; 2]) -> bool {
        (a - b).abs() <= (self.share * a.max(b)).max(self.length / 4.0).min(self.length)
    }

    /// Whether nothing has moved much further than these corrections explain. The ends of a small arc could go a long way
    /// round it within that, and a small curve could shrink to nothing, so those are checked too.
    pub fn allows(self, before: &Sketch, after: &Sketch) -> bool {
        let keeps_its_sweep = |arc| {
            let change = (before.sweep(arc).radians - after.sweep(arc).radians).abs();
            change <= MOST_MOVED / 2.0 * self.kink + 2.0 * self.gap / before.shape(arc).radius()
        };
        let mut arcs = before.curves_with_ends().map(|(id, _)| id).filter(|&id| before.kind(id).is_circle());
        let has_collapsed = |id| {
            let sizes = after.objects.contains(id).then(|| curve_size(before, id).zip(curve_size(after, id)));
            sizes.flatten().is_some_and(|(old, new)| new < COLLAPSED * old)
        };
        arcs.all(keeps_its_sweep)
            && !before.object_ids().any(has_collapsed)
            && largest_move(before, after) <= self.reach
    }

    /// The roundest number that is near enough.
    pub fn rounded(self, value: f64, quantity: Quantity) -> f64 {
        let slack = match quantity {
            _ if is_round(value) => return to_figures(value, TYPED_FIGURES),
            Quantity::Length => (self.share * value).min(self.length / 2.0),
            Quantity::Angle => self.sine.to_degrees() / 2.0,
            Quantity::Ratio => self.share * value,
        };
        let largest = if quantity == Quantity::Angle { 0 } else { value.log10().ceil() as i32 };
        let steps = (0..).flat_map(|down| [5.0, 1.0].map(|step| step * 10_f64.powi(largest - down)));
        let near = steps.take(2 * TYPED_FIGURES + 4).map(|step| to_figures((value / step).round() * step, 12));
        near.into_iter().find(|near| (near - value).abs() <= slack && *near > 0.0).unwrap_or(value)
    }
}
