//! Scenes of one size as a picture that loops: a GIF, or an SVG that shows each in turn.

use super::{fonts, png, svg};
use crate::formats::Error;
use crate::numeric::Watch;
use crate::scene::{Mark, Scene};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;

/// A GIF's pixels for one of the scene's.
const SCALE: f32 = 1.5;
/// A GIF's last colour is kept for what has not changed since the frame before.
const UNCHANGED: u8 = 255;
/// A colour that differs by less from one that is in the palette gets no entry of its own.
const ALIKE: u32 = 7;

type Rgb = [u8; 3];

pub struct Frame {
    pub scene: Scene,
    pub hundredths: u16,
}

/// A viewer that plays no animation shows the first frame. What all frames begin or end with is written once.
pub fn animated_svg(frames: &[Frame]) -> String {
    let marks = Vec::from_iter(frames.iter().map(|frame| Vec::from_iter(frame.scene.marks())));
    let (first, fewest) = (&marks[0], marks.iter().map(Vec::len).min().unwrap_or(0));
    let head = (0..fewest).take_while(|&index| marks.iter().all(|own| own[index] == first[index])).count();
    let is_shared = |back: &usize| marks.iter().all(|own| own[own.len() - back] == first[first.len() - back]);
    let tail = (1..=fewest - head).take_while(is_shared).count();
    let written = |marks: &[&Mark]| Vec::from_iter(marks.iter().map(|&mark| svg::element(mark))).join("\n");
    let total: f64 = frames.iter().map(|frame| f64::from(frame.hundredths)).sum();
    let mut elapsed = 0.0;
    let groups = frames.iter().zip(&marks).map(|(frame, own)| {
        let start = elapsed / total;
        elapsed += f64::from(frame.hundredths);
        format!(
            "<g display=\"{}\">\n<animate attributeName=\"display\" values=\"none;inline;none\" keyTimes=\"0;{start:.6};{:.6}\" \
             calcMode=\"discrete\" dur=\"{}s\" repeatCount=\"indefinite\"/>\n{}\n</g>",
            if start == 0.0 { "inline" } else { "none" },
            elapsed / total,
            total / 100.0,
            written(&own[head..own.len() - tail]),
        )
    });
    let [before, after] = [&first[..head], &first[first.len() - tail..]].map(written);
    svg::page(&frames[0].scene, [before].into_iter().chain(groups).chain([after]))
}

fn difference(a: Rgb, b: Rgb) -> u32 {
    (0..3).map(|channel| u32::from(a[channel].abs_diff(b[channel]))).sum()
}

/// The commonest colours, and for every colour the index of the nearest of those. A figure has a few flat colours, which
/// this keeps exactly, and their blends along edges.
fn palette(pixels: impl Iterator<Item = Rgb>) -> (Vec<Rgb>, FxHashMap<Rgb, u8>) {
    let mut counts: FxHashMap<Rgb, usize> = FxHashMap::default();
    pixels.for_each(|color| *counts.entry(color).or_default() += 1);
    let mut colors = Vec::from_iter(counts.keys().copied());
    colors.sort_by_key(|color| (Reverse(counts[color]), *color));
    let mut entries: Vec<Rgb> = Vec::new();
    for &color in &colors {
        if entries.len() < usize::from(UNCHANGED) && entries.iter().all(|&entry| difference(entry, color) >= ALIKE) {
            entries.push(color);
        }
    }
    let nearest = |color| (0..entries.len()).min_by_key(|&index| difference(entries[index], color)).unwrap_or(0) as u8;
    let indices = colors.into_iter().map(|color| (color, nearest(color))).collect();
    (entries, indices)
}

pub fn gif(frames: &[Frame], notices: &mut Vec<String>, watch: &Watch) -> Result<Vec<u8>, Error> {
    let failed = |cause: gif::EncodingError| Error::new(cause.to_string());
    let fonts = png::fonts_for(frames.iter().map(|frame| &frame.scene), fonts::of_the_system, notices);
    let [width, height] = frames[0].scene.size.map(|length| (length as f32 * SCALE) as u16);
    let mut encoder = gif::Encoder::new(Vec::new(), width, height, &[]).map_err(failed)?;
    encoder.set_repeat(gif::Repeat::Infinite).map_err(failed)?;
    let mut shown = vec![None; usize::from(width) * usize::from(height)];
    for Frame { scene, hundredths } in frames.iter().take_while(|_| !watch.has_stopped()) {
        let pixmap = png::pixels(scene, SCALE, &fonts)?;
        let pixels = pixmap.pixels().iter().map(|pixel| [pixel.red(), pixel.green(), pixel.blue()]);
        let changes =
            Vec::from_iter(pixels.zip(&mut shown).map(|(new, old)| (old.replace(new) != Some(new)).then_some(new)));
        let (mut entries, indices) = palette(changes.iter().flatten().copied());
        entries.resize(usize::from(UNCHANGED) + 1, [0; 3]);
        let frame = gif::Frame {
            delay: *hundredths,
            dispose: gif::DisposalMethod::Keep,
            transparent: Some(UNCHANGED),
            width,
            height,
            palette: Some(entries.into_flattened()),
            buffer: changes.iter().map(|change| change.map_or(UNCHANGED, |color| indices[&color])).collect(),
            ..gif::Frame::default()
        };
        encoder.write_frame(&frame).map_err(failed)?;
    }
    encoder.into_inner().map_err(failed)
}
