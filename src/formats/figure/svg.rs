//! SVG, with text kept as text.

use crate::formats::printable;
use crate::scene::{Color, Mark, Pen, Scene, Spot};

fn paint(attribute: &str, Color([red, green, blue, alpha]): Color) -> String {
    let opacity =
        if alpha == 255 { String::new() } else { format!(r#" {attribute}-opacity="{:.2}""#, f64::from(alpha) / 255.0) };
    format!(r##"{attribute}="#{red:02x}{green:02x}{blue:02x}"{opacity}"##)
}

fn stroke(pen: Pen) -> String {
    format!(
        r#"{} stroke-width="{:.2}"{}"#,
        paint("stroke", pen.color),
        pen.width,
        if pen.dashed { r#" stroke-dasharray="6 5""# } else { "" }
    )
}

fn points(spots: &[Spot]) -> String {
    spots.iter().map(|spot| format!("{:.2},{:.2}", spot.x, spot.y)).collect::<Vec<_>>().join(" ")
}

pub fn element(mark: &Mark) -> String {
    match mark {
        Mark::Stroke { path, pen } => format!(r#"<polyline points="{}" fill="none" {}/>"#, points(path), stroke(*pen)),
        Mark::Fill { corners, color } => {
            format!(r#"<polygon points="{}" {}/>"#, points(corners), paint("fill", *color))
        }
        Mark::Area { rings, color, .. } => {
            let path: Vec<String> =
                rings.iter().filter(|ring| !ring.is_empty()).map(|ring| format!("M{}Z", points(ring))).collect();
            format!(r#"<path d="{}" fill-rule="evenodd" {}/>"#, path.join(" "), paint("fill", *color))
        }
        Mark::Disc { center, radius, fill, edge } => {
            let edge = edge.map(stroke).unwrap_or_default();
            format!(
                r#"<circle cx="{:.2}" cy="{:.2}" r="{radius:.2}" {} {edge}/>"#,
                center.x,
                center.y,
                paint("fill", *fill)
            )
        }
        Mark::Text { at, text, size, color, centered } => format!(
            r#"<text x="{:.2}" y="{:.2}" font-size="{size}" text-anchor="{}" {}>{}</text>"#,
            at.x,
            at.y + 0.35 * size,
            if *centered { "middle" } else { "start" },
            paint("fill", *color),
            printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;"),
        ),
    }
}

pub fn svg(scene: &Scene) -> String {
    page(scene, scene.marks().map(element))
}

/// The scene's page, with these elements on it.
pub fn page(scene: &Scene, elements: impl Iterator<Item = String>) -> String {
    let [width, height] = scene.size;
    let head = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="Noto Sans, sans-serif" stroke-linejoin="round">"#
    );
    let paper = format!(r#"<rect width="{width}" height="{height}" {}/>"#, paint("fill", scene.palette.paper));
    [head, paper].into_iter().chain(elements).chain(["</svg>\n".to_owned()]).collect::<Vec<_>>().join("\n")
}
