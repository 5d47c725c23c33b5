//! A page for export: the coloured sketch, the legend, the title and the notes.

use super::{Camera, Lettering, Look, MARGIN, Palette, Scene, Styling, wrapping};
use crate::engine::analysis::motion::Motion;
use crate::engine::analysis::{Analysis, Headline, words};
use crate::numeric::Vec3;
use crate::numeric::Watch;

/// In pixels, below the drawing of a figure.
const LEGEND_ROOM: f64 = 200.0;
/// Of a title or of the notes. More would make a picture too tall for TeX.
const MOST_ROWS: usize = 200;

impl Scene {
    /// Also gives a notice for text that is cut short.
    pub fn figure(analysis: &Analysis, watch: &Watch) -> (Self, Vec<String>) {
        let sketch = &analysis.sketch;
        let width = 720.0;
        let styling = Styling::new(analysis);
        let mut camera = Camera::opening(sketch, [width, 540.0]);
        let traces =
            if sketch.traces.is_empty() { Vec::new() } else { Motion::of_traces(analysis, watch).traces(sketch) };
        if sketch.view.is_none() {
            camera.fit_with(sketch, &traces);
        }
        let mut scene = Self::draw(
            sketch,
            &styling,
            &camera,
            Look {
                palette: &Palette::LIGHT,
                magnify: 1.0,
                lettering: Lettering {
                    dimensions: true,
                    lengths: false,
                    badges: true,
                    names: true,
                    numbers: true,
                    arrows: true,
                },
                hovered: None,
                revealed: &|_| false,
            },
        );
        scene.traces(&traces, &camera);
        // An endless line runs on through the margin.
        let mut y = camera.size[1] + MARGIN + 14.0;
        // Marks are cut to the page, whose height is not known until the notes are set.
        scene.size[1] += LEGEND_ROOM;
        y = scene.legend(&styling, Vec3::new(16.0, y, 0.0), 1.0).last().map_or(y, |entry| entry.center.y + 26.0);
        let (headline, rigidity) = (Headline::of_kind(analysis, styling.kind), &analysis.rigidity);
        let mut verdict = headline.sentences();
        if headline.wants_theory {
            verdict += &format!("\nWitness: {}. Counting: {}.", rigidity.verdict(), rigidity.structural());
        }
        let mut notices = Vec::new();
        for (what, text, size) in
            [("title", &sketch.title, 17.0), ("verdict", &verdict, 13.0), ("notes", &sketch.notes, 13.0)]
        {
            let mut rows: Vec<String> =
                text.lines().flat_map(|line| wrapping::rows(line, (width - 32.0) / size)).collect();
            if rows.len() > MOST_ROWS {
                notices.push(format!("The figure shows {MOST_ROWS} of the {} rows of the {what}.", rows.len()));
                let rest = words::count(rows.drain(MOST_ROWS..).count(), "more row");
                rows.push(format!("… and {rest}"));
            }
            for row in rows {
                scene.caption(Vec3::new(16.0, y, 0.0), &row, size);
                y += size * 1.5;
            }
        }
        scene.size[1] = y.ceil();
        (scene, notices)
    }
}
