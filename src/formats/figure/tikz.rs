//! TikZ. A pixel is half a point, or less where the line is too narrow for that.

use super::tex_letters::{self, escaped};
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

pub fn tikz(scene: &Scene, notices: &mut Vec<String>) -> String {
    let [width, height] = scene.size;
    // The extra point allows for TeX's rounding.
    let fit = format!(r"scale={{min(1,\linewidth/{}pt)}}, transform shape", width / 2.0 + 1.0);
    let head = format!(
        r"\begin{{tikzpicture}}[x=0.5pt, y=-0.5pt, {fit}, line join=round, inner sep=0, font=\sffamily\normalsize]"
    );
    let clip = format!("\\clip (0,0) rectangle ({width},{height});");
    notices.extend(tex_letters::notice(scene.texts()));
    let lines = [head, tex_letters::MACROS.to_owned(), clip].into_iter().chain(scene.marks().map(command));
    lines.chain(["\\end{tikzpicture}\n".to_owned()]).collect::<Vec<_>>().join("\n")
}

/// The page grows to hold long notes.
const PREAMBLE: &str = r"\documentclass{article}
\usepackage{tikz}
\IfFileExists{lmodern.sty}{\ifdefined\Umathchar\else\usepackage{lmodern}\fi}{}
\pagestyle{empty}
\begin{document}
\newsavebox\GussetFigure
\setbox\GussetFigure\hbox{%
";
const ENDING: &str = r"\unskip}
\ifdim\ht\GussetFigure>\textheight
\dimen0=\dimexpr\paperheight+\ht\GussetFigure-\textheight\relax
\ifdefined\pdfpageheight\pdfpageheight=\dimen0\else\ifdefined\pageheight\pageheight=\dimen0\fi\fi
\global\textheight=\ht\GussetFigure\global\vsize=\ht\GussetFigure
\makeatletter\global\@colht=\ht\GussetFigure\global\@colroom=\ht\GussetFigure\makeatother
\fi
\noindent\usebox\GussetFigure
\end{document}
";

/// The picture in a document that compiles by itself.
pub fn tex_document(picture: &[u8]) -> Vec<u8> {
    [PREAMBLE.as_bytes(), picture, ENDING.as_bytes()].concat()
}
