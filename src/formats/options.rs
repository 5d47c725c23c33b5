//! Choices for an export.

use crate::scene::Page;

/// A size of paper.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Paper {
    /// 210 by 297 mm.
    A4,
    /// 297 by 420 mm.
    A3,
    /// 8.5 by 11 in.
    Letter,
    /// 11 by 17 in.
    Tabloid,
}

impl Paper {
    pub(crate) fn millimetres(self) -> [f64; 2] {
        match self {
            Self::A4 => [210.0, 297.0],
            Self::A3 => [297.0, 420.0],
            Self::Letter => [215.9, 279.4],
            Self::Tabloid => [279.4, 431.8],
        }
    }
}

/// Choices that a format leaves open. Start from the default, and set what differs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ExportOptions {
    /// Of a figure.
    pub omits_legend: bool,
    /// Likewise.
    pub omits_verdict: bool,
    /// Likewise, with the title.
    pub omits_notes: bool,
    /// A figure shows what the bars and supports carry, in place of the clusters.
    pub shows_forces: bool,
    /// An SVG or a PDF holds the outline alone at 1:1, in place of the coloured figure.
    pub is_to_scale: bool,
    /// That outline has its dimensions.
    pub has_dimensions: bool,
    /// A PDF of it is tiled over pages of this size. Without it, there is one page of the outline's own size.
    pub paper: Option<Paper>,
}

impl ExportOptions {
    pub(crate) fn page(self) -> Page {
        Page {
            legend: !self.omits_legend,
            verdict: !self.omits_verdict,
            notes: !self.omits_notes,
            is_cropped: false,
            forces: self.shows_forces,
        }
    }
}
