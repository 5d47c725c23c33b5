//! Units of length.

use std::fmt;

/// What a length of 1 is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unit {
    /// "mm".
    Millimetre,
    /// "cm".
    Centimetre,
    /// "m".
    Metre,
    /// "in".
    Inch,
    /// "ft".
    Foot,
}

impl Unit {
    pub(crate) const ALL: [Self; 5] = [Self::Millimetre, Self::Centimetre, Self::Metre, Self::Inch, Self::Foot];

    /// As in the file.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Millimetre => "mm",
            Self::Centimetre => "cm",
            Self::Metre => "m",
            Self::Inch => "in",
            Self::Foot => "ft",
        }
    }

    pub(crate) fn named(symbol: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|unit| unit.symbol().eq_ignore_ascii_case(symbol))
    }

    /// Whole numbers, so that 1.5 in is 38.1 mm to the last digit.
    fn micrometres(self) -> f64 {
        match self {
            Self::Millimetre => 1e3,
            Self::Centimetre => 1e4,
            Self::Metre => 1e6,
            Self::Inch => 25_400.0,
            Self::Foot => 304_800.0,
        }
    }

    pub(crate) fn convert(self, length: f64, into: Self) -> f64 {
        if self == into { length } else { length * self.micrometres() / into.micrometres() }
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.symbol())
    }
}
