//! The list of marks, cut to what is shown.

use super::pick::{Face, Target};
use super::room::Room;
use super::{Color, MARGIN, Palette, clip};
use crate::numeric::Vec3;
use smallvec::SmallVec;

/// A place on the screen.
pub type Spot = Vec3;

/// The width of an average letter, as a share of the text's size.
const LETTER_WIDTH: f64 = 0.56;
/// In pixels: a dash of a centre line, the gap after it, and its dot.
const CHAIN: [f64; 3] = [16.0, 4.0, 2.5];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pen {
    pub color: Color,
    pub width: f64,
    pub dashed: bool,
}

impl Pen {
    pub fn solid(color: Color, width: f64) -> Self {
        Self { color, width, dashed: false }
    }

    pub fn dashed(color: Color, width: f64) -> Self {
        Self { color, width, dashed: true }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Mark {
    Stroke {
        path: SmallVec<[Spot; 2]>,
        pen: Pen,
    },
    /// Convex.
    Fill {
        corners: Vec<Spot>,
        color: Color,
    },
    /// What is inside an odd number of the rings. The convex `pieces` make up the same.
    Area {
        rings: Vec<Vec<Spot>>,
        pieces: Vec<Vec<Spot>>,
        color: Color,
    },
    Disc {
        center: Spot,
        radius: f64,
        fill: Color,
        edge: Option<Pen>,
    },
    /// `at` is halfway up the text, at its middle or its left end.
    Text {
        at: Spot,
        text: String,
        size: f64,
        color: Color,
        centered: bool,
    },
}

impl Mark {
    pub fn text(&self) -> Option<&str> {
        if let Self::Text { text, .. } = self { Some(text) } else { None }
    }
}

/// From back to front.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Layer {
    Regions,
    Halos,
    Lines,
    Points,
    Labels,
}

pub struct Scene {
    pub size: [f64; 2],
    pub palette: &'static Palette,
    pub magnify: f64,
    pub layers: [Vec<Mark>; 5],
    pub targets: Vec<Target>,
    pub faces: Vec<Face>,
    pub(super) room: Room,
}

impl Scene {
    pub fn new(size: [f64; 2], palette: &'static Palette, magnify: f64) -> Self {
        Self {
            size,
            palette,
            magnify,
            layers: Default::default(),
            targets: Vec::new(),
            faces: Vec::new(),
            room: Room::default(),
        }
    }

    pub fn marks(&self) -> impl Iterator<Item = &Mark> {
        self.layers.iter().flatten()
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.marks().filter_map(Mark::text)
    }

    #[inline]
    pub fn shows(&self, spot: Spot) -> bool {
        spot.x > -MARGIN && spot.y > -MARGIN && spot.x < self.size[0] + MARGIN && spot.y < self.size[1] + MARGIN
    }

    /// Whether some of the box from `low` to `high` is shown.
    pub fn meets(&self, (low, high): (Spot, Spot)) -> bool {
        high.x.min(high.y) > -MARGIN && low.x < self.size[0] + MARGIN && low.y < self.size[1] + MARGIN
    }

    pub(super) fn window(&self) -> [Spot; 4] {
        let [right, bottom] = self.size.map(|length| length + MARGIN);
        [(-MARGIN, -MARGIN), (right, -MARGIN), (right, bottom), (-MARGIN, bottom)].map(|(x, y)| Vec3::new(x, y, 0.0))
    }

    /// The part of a polygon that is shown.
    pub(super) fn cut(&self, corners: Vec<Spot>) -> Vec<Spot> {
        if corners.iter().all(|&spot| self.shows(spot)) { corners } else { clip::polygon(corners, &self.window()) }
    }

    pub fn push(&mut self, layer: Layer, mark: Mark) {
        self.layers[layer as usize].push(mark);
    }

    /// Gives the part that is shown.
    pub fn line(&mut self, layer: Layer, ends: [Spot; 2], pen: Pen) -> Option<[Spot; 2]> {
        let ends = if ends.iter().all(|&end| self.shows(end)) { ends } else { clip::segment(ends, &self.window())? };
        self.push(layer, Mark::Stroke { path: ends.into(), pen: Pen { width: pen.width * self.magnify, ..pen } });
        Some(ends)
    }

    pub fn path(&mut self, layer: Layer, path: &[Spot], pen: Pen) {
        if path.iter().all(|&spot| self.shows(spot)) {
            self.push(layer, Mark::Stroke { path: path.into(), pen: Pen { width: pen.width * self.magnify, ..pen } });
        } else {
            for ends in path.windows(2) {
                self.line(layer, [ends[0], ends[1]], pen);
            }
        }
    }

    /// Dashes and dots, as an axis has in a technical drawing. Dashes alone mean construction geometry.
    pub fn centre_line(&mut self, layer: Layer, ends: [Spot; 2], pen: Pen) {
        let Some([from, to]) = clip::segment(ends, &self.window()) else { return };
        let (along, length) = ((to - from).flat().unit(), (to - from).flat().length());
        let [dash, gap, dot] = CHAIN.map(|length| length * self.magnify);
        let period = dash + dot + 2.0 * gap;
        for start in (0..=(length / period) as u32).map(|index| f64::from(index) * period) {
            for [begin, end] in [[start, start + dash], [start + dash + gap, start + period - gap]] {
                if begin < length {
                    self.line(layer, [begin, end.min(length)].map(|reach| from + along * reach), pen);
                }
            }
        }
    }

    pub fn ring(&mut self, layer: Layer, corners: &[Spot], pen: Pen) {
        self.path(layer, &[corners, &corners[..corners.len().min(1)]].concat(), pen);
    }

    /// Gives the part that is shown.
    pub fn fill(&mut self, layer: Layer, corners: Vec<Spot>, color: Color) -> Vec<Spot> {
        let corners = self.cut(corners);
        if corners.len() > 2 {
            self.push(layer, Mark::Fill { corners: corners.clone(), color });
        }
        corners
    }

    pub fn disc(&mut self, layer: Layer, center: Spot, radius: f64, fill: Color, edge: Option<Pen>) {
        if self.shows(center) {
            let edge = edge.map(|pen| Pen { width: pen.width * self.magnify, ..pen });
            self.push(layer, Mark::Disc { center, radius: radius * self.magnify, fill, edge });
        }
    }

    pub fn arrowhead(&mut self, layer: Layer, tip: Spot, direction: Spot, length: f64, color: Color) {
        let back = direction.flat().unit() * (-length * self.magnify);
        if back != Vec3::ZERO {
            self.fill(layer, vec![tip, tip + back + back.left() * 0.33, tip + back - back.left() * 0.33], color);
        }
    }

    pub fn arrow(&mut self, [from, to]: [Spot; 2], pen: Pen) {
        let span = (to - from).flat();
        let head = 4.5 * pen.width;
        if span.length() > 3.0 {
            self.line(Layer::Labels, [from, to - span.unit() * (head * self.magnify * 0.8).min(span.length())], pen);
            self.arrowhead(Layer::Labels, to, span, head, pen.color);
        }
    }

    /// Half the width and height of a label.
    pub fn extent(&self, text: &str, size: f64) -> Spot {
        Vec3::new(unicode_width::UnicodeWidthStr::width(text) as f64 * LETTER_WIDTH * size / 2.0 + 2.0, size * 0.6, 0.0)
            * self.magnify
    }

    pub fn text(&mut self, at: Spot, text: &str, size: f64, color: Color) {
        if self.shows(at) {
            self.push(
                Layer::Labels,
                Mark::Text { at, text: text.to_owned(), size: size * self.magnify, color, centered: true },
            );
        }
    }

    pub fn caption(&mut self, at: Spot, text: &str, size: f64) {
        let size = size * self.magnify;
        let color = self.palette.ink;
        self.push(Layer::Labels, Mark::Text { at, text: text.to_owned(), size, color, centered: false });
    }

    pub fn rectangle(center: Spot, Vec3 { x, y, .. }: Spot) -> Vec<Spot> {
        [(-x, -y), (x, -y), (x, y), (-x, y)].map(|(x, y)| center + Vec3::new(x, y, 0.0)).into()
    }

    /// A remark beside the pointer, kept on the canvas.
    #[cfg(feature = "gui")]
    pub fn tip(&mut self, pointer: Spot, text: &str, color: Color) {
        let reach = self.extent(text, 13.0);
        let at = pointer + Vec3::new(reach.x + 14.0, 28.0, 0.0);
        self.plate(
            Vec3::new(at.x.min(self.size[0] - reach.x), at.y.min(self.size[1] - reach.y), 0.0),
            text,
            13.0,
            color,
        );
    }

    /// Text on a plate that hides what is behind it.
    pub fn plate(&mut self, at: Spot, text: &str, size: f64, color: Color) {
        self.fill(Layer::Labels, Self::rectangle(at, self.extent(text, size)), self.palette.paper.faded(0.9));
        self.text(at, text, size, color);
        self.take(at, self.extent(text, size));
    }
}
