//! TikZ. A pixel is half a point, which fits the figure in a page's text width.

use crate::formats::printable;
use crate::scene::{Color, Mark, Pen, Scene, Spot};

fn paint(key: &str, Color([red, green, blue, alpha]): Color) -> String {
    format!("{key}={{rgb,255:red,{red};green,{green};blue,{blue}}}, {key} opacity={:.2}", f64::from(alpha) / 255.0)
}

fn stroke(pen: Pen) -> String {
    format!(
        "{}, line width={:.2}pt{}",
        paint("draw", pen.color),
        pen.width / 2.0,
        if pen.dashed { ", dashed" } else { "" }
    )
}

fn path(spots: &[Spot]) -> String {
    spots.iter().map(|spot| format!("({:.2},{:.2})", spot.x, spot.y)).collect::<Vec<_>>().join(" -- ")
}

fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '<' => "\\textless{}".into(),
        '>' => "\\textgreater{}".into(),
        '|' => "\\textbar{}".into(),
        '"' => "''".into(),
        '°' => "$^\\circ$".into(),
        '−' => "$-$".into(),
        '×' => "$\\times$".into(),
        _ if c.is_ascii() => c.into(),
        _ => format!("\\GussetLetter{{{c}}}{{{:04X}}}", u32::from(c)),
    };
    printable(text).chars().map(escape).collect()
}

fn command(mark: &Mark) -> String {
    match mark {
        Mark::Stroke { path: spots, pen } => format!("\\path[{}] {};", stroke(*pen), path(spots)),
        Mark::Fill { corners, color } => format!("\\path[{}] {} -- cycle;", paint("fill", *color), path(corners)),
        Mark::Area { rings, color, .. } => {
            let paths: Vec<String> =
                rings.iter().filter(|ring| !ring.is_empty()).map(|ring| path(ring) + " -- cycle").collect();
            format!("\\path[{}, even odd rule] {};", paint("fill", *color), paths.join("\n"))
        }
        Mark::Disc { center, radius, fill, edge } => {
            let edge = edge.map(stroke).unwrap_or_default();
            format!(
                "\\path[{}, {edge}] {} circle[radius={:.2}pt];",
                paint("fill", *fill),
                path(&[*center]),
                radius / 2.0
            )
        }
        Mark::Text { at, text, size, color, centered } => {
            let anchor = if *centered { "center" } else { "west" };
            format!(
                "\\node[{}, anchor={anchor}, scale={:.3}] at {} {{{}}};",
                paint("text", *color),
                size / 20.0,
                path(&[*at]),
                escaped(text)
            )
        }
    }
}

/// pdfTeX stops at a letter it has no font for, so there such a letter is shown by its number.
const LETTER: &str = r"\ifdefined\Umathchar\def\GussetLetter#1#2{#1}\else
\def\GussetLetter#1#2{\ifcsname u8:\detokenize{#1}\endcsname#1\else[U+#2]\fi}\fi";

pub fn tikz(scene: &Scene) -> String {
    let head = r"\begin{tikzpicture}[x=0.5pt, y=-0.5pt, line join=round, inner sep=0, font=\sffamily\normalsize]";
    let clip = format!("\\clip (0,0) rectangle ({},{});", scene.size[0], scene.size[1]);
    let lines = [head.to_owned(), LETTER.to_owned(), clip].into_iter().chain(scene.marks().map(command));
    lines.chain(["\\end{tikzpicture}\n".to_owned()]).collect::<Vec<_>>().join("\n")
}

/// The picture in a document that compiles by itself.
pub fn tex_document(picture: &[u8]) -> Vec<u8> {
    let preamble = "\\documentclass{article}\n\\usepackage{tikz}\n\\pagestyle{empty}\n\\begin{document}\n\\noindent\n";
    [preamble.as_bytes(), picture, b"\\end{document}\n"].concat()
}
