//! Colours. Green, vermilion and blue are after Okabe and Ito's set for colour-blind readers. Each is backed by a mark
//! that shows in grey too: solid points, hatching with ticks, and hollow points with arrows.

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

    /// As it would look at this opacity on `ground`.
    pub fn mixed_into(self, ground: Self, opacity: f64) -> Self {
        let mix = |index: usize| f64::from(self.0[index]) * opacity + f64::from(ground.0[index]) * (1.0 - opacity);
        Self(std::array::from_fn(|index| mix(index).round() as u8))
    }
}

pub struct Palette {
    pub paper: Color,
    /// Behind the window's controls.
    #[cfg_attr(not(any(test, feature = "gui")), expect(dead_code, reason = "a figure has no panel"))]
    pub panel: Color,
    pub ink: Color,
    pub faint: Color,
    pub well: Color,
    /// Of the rigid pieces that move. Neighbours take different ones, and none is green.
    pub moving: [Color; Palette::SHADES],
    pub over: Color,
    /// Redundancy that does no harm.
    pub spare: Color,
    pub under: Color,
    pub shaky: Color,
    /// Taken in turn.
    pub traces: [Color; 3],
    /// Selection and tools.
    pub accent: Color,
    /// Whatever a panel is pointing at.
    pub glow: Color,
}

impl Palette {
    pub const SHADES: usize = 5;
    pub const LIGHT: Self = Self {
        paper: hex(0xfcfcfa),
        panel: hex(0xf3f4f6),
        ink: hex(0x23282f),
        faint: hex(0x59616c),
        well: hex(0x007a59),
        moving: [hex(0x1668c4), hex(0x9c2fa8), hex(0x1d2a7a), hex(0x0b8fcc), hex(0x6b6f85)],
        over: hex(0xc23608),
        spare: hex(0x85604f),
        under: hex(0x1668c4),
        shaky: hex(0x946000),
        traces: [hex(0xb5338a), hex(0x5b45c9), hex(0x7a5230)],
        accent: hex(0x8348d6),
        glow: hex(0xf5b400),
    };
    #[cfg(any(test, feature = "gui"))]
    pub const DARK: Self = Self {
        paper: hex(0x16191e),
        panel: hex(0x20242b),
        ink: hex(0xe4e7ec),
        faint: hex(0xa3acb8),
        well: hex(0x21c696),
        moving: [hex(0x5aaaff), hex(0xee82e0), hex(0x7d80f5), hex(0xa5e4ff), hex(0xa9adc2)],
        over: hex(0xff7043),
        spare: hex(0xcfa896),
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
            Tint::Well => self.well,
            Tint::Moving(shade) => self.moving[usize::from(shade)],
            Tint::Over => self.over,
            Tint::Spare => self.spare,
            Tint::Shaky => self.shaky,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn linear(Color(rgba): Color) -> [f64; 3] {
        let linear = |value: f64| if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) };
        [0, 1, 2].map(|channel| linear(f64::from(rgba[channel]) / 255.0))
    }

    fn weighted(weights: [f64; 3], color: Color) -> f64 {
        weights.iter().zip(linear(color)).map(|(weight, part)| weight * part).sum()
    }

    /// As WCAG 2 defines it.
    fn luminance(color: Color) -> f64 {
        weighted([0.2126, 0.7152, 0.0722], color)
    }

    #[test]
    fn rigid_moving_and_over_constrained_differ_for_those_who_confuse_red_and_green() {
        // Viénot, Brettel and Mollon's reductions of red and green to one signal, without the long or the middle cones.
        for yellow in [[0.11238, 0.88762, 0.0], [0.29275, 0.70725, 0.0]] {
            let seen = |color| [weighted(yellow, color), linear(color)[2]].map(|part| part.powf(1.0 / 2.2));
            for Palette { well, under, over, .. } in [Palette::LIGHT, Palette::DARK] {
                for [a, b] in [[well, under], [well, over], [under, over]].map(|pair| pair.map(seen)) {
                    assert!((a[0] - b[0]).hypot(a[1] - b[1]) > 0.25, "{a:?} and {b:?}");
                }
            }
        }
    }

    #[test]
    fn every_colour_of_text_and_lines_meets_wcag_aa_in_both_themes() {
        for palette in [Palette::LIGHT, Palette::DARK] {
            let Palette { ink, faint, over, spare, under, shaky, accent, .. } = palette;
            let texts = [ink, faint, over, spare, under, shaky, accent, palette.well].map(|text| (text, 4.5));
            let lines = palette.moving.into_iter().chain(palette.traces).map(|line| (line, 3.0));
            for (text, least) in texts.into_iter().chain(lines) {
                for ground in [palette.paper, palette.panel] {
                    let [a, b] = [text, ground].map(|color| luminance(color) + 0.05);
                    assert!((a / b).max(b / a) >= least, "{text:?} on {ground:?}");
                }
            }
        }
    }
}
