//! The proportions by which the whole solver judges a drawing, from the smallest up.
//!
//! Each is a share of some size, or an angle in radians, so none depends on the units.

/// Keeps a division by a length finite, and the square of its square within the floats.
pub const SMALLEST: f64 = 1e-60;
/// What the arithmetic of a residual, of a cost or of JᵀJ can be off by.
pub const ROUNDING: f64 = 1e-14;
/// A residual below this is met.
pub const TOLERANCE: f64 = 2e-8;
/// In tolerances, a miss that is only the rounding of a file.
pub const SLIGHT: f64 = 500.0;
/// Points this near are at one place, and a speed or a force this small is none.
pub const NEGLIGIBLE: f64 = 1e-7;
/// Whatever has shrunk to this has vanished: a radius, a sweep, a tilt, a move or a stiffness.
pub const VANISHED: f64 = 1e-5;
/// The least ordinary proportion. Sizes that differ by less are alike, and nothing is made thinner on purpose.
pub const THIN: f64 = 1e-3;
/// No length or lever counts as shorter than this share of its neighbours, so that a sliver does not set the pace.
pub const SLIVER: f64 = 0.05;

/// Over this turn the equations are as good as linear. So it hides no gap, and one factorisation serves throughout.
pub const SMALL_TURN: f64 = 0.03;
/// From one frame of a motion to the next, for that to look smooth.
pub const FRAME_TURN: f64 = 0.06;
/// No step of the corrector turns anything further, or shortens it by a larger share.
pub const MOST_STRAIN: f64 = 0.15;
/// A step along a path may turn this far, since it is foretold from the last. So may the tidying of a rough drawing.
pub const MOST_TURN: f64 = 2.0 * MOST_STRAIN;
