//! Colours. Green, vermilion and blue are after Okabe and Ito's set for colour-blind readers, and each is backed by
//! a line style: plain, hatched, dashed.

use super::Tint;

/// Red, green, blue and opacity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Color(pub [u8; 4]);

const fn hex(rgb: u32) -> Color {
    Color(((rgb << 8) | 0xff).to_be_bytes())
}

impl Color {
    pub fn faded(self, opacity: f64) -> Self {
        let [red, green, blue, alpha] = self.0;
        Self([red, green, blue, (f64::from(alpha) * opacity) as u8])
    }
}

pub struct Palette {
    pub paper: Color,
    pub ink: Color,
    pub faint: Color,
    /// Neighbouring clusters take different ones.
    pub well: [Color; 4],
    pub over: Color,
    pub under: Color,
    pub shaky: Color,
    /// Taken in turn.
    pub traces: [Color; 3],
    /// Selection and tools.
    pub accent: Color,
    /// Whatever a panel is pointing at.
    #[cfg_attr(not(feature = "gui"), expect(dead_code, reason = "a figure has no panel"))]
    pub glow: Color,
}

impl Palette {
    pub const LIGHT: Self = Self {
        paper: hex(0xfcfcfa),
        ink: hex(0x23282f),
        faint: hex(0x6b7480),
        well: [hex(0x008f68), hex(0x5c9c12), hex(0x0a5c46), hex(0x22b59b)],
        over: hex(0xd23c0a),
        under: hex(0x1668c4),
        shaky: hex(0xa86a00),
        traces: [hex(0xb5338a), hex(0x5b45c9), hex(0x7a5230)],
        accent: hex(0x8348d6),
        glow: hex(0xf5b400),
    };
    #[cfg(feature = "gui")]
    pub const DARK: Self = Self {
        paper: hex(0x16191e),
        ink: hex(0xe4e7ec),
        faint: hex(0x99a2ae),
        well: [hex(0x21c696), hex(0x9ad44e), hex(0x2f9c70), hex(0x86ead3)],
        over: hex(0xff7043),
        under: hex(0x5aaaff),
        shaky: hex(0xf2b63c),
        traces: [hex(0xf58ad0), hex(0xa99bff), hex(0xd9b08c)],
        accent: hex(0xbb92ff),
        glow: hex(0xffcb33),
    };

    pub fn of(&self, tint: Tint) -> Color {
        match tint {
            Tint::Plain => self.ink,
            Tint::Under => self.under,
            Tint::Well(shade) => self.well[shade as usize],
            Tint::Over => self.over,
            Tint::Shaky => self.shaky,
        }
    }
}
