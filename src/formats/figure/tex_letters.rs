//! Any text as LaTeX that compiles, with no package but TikZ.

use crate::engine::analysis::words::list_names;
use crate::formats::printable;
use std::collections::BTreeSet;

/// pdfTeX stops at a letter that it has no font for, so there such a letter is shown by its number.
pub const MACROS: &str = r"\ifdefined\Umathchar\def\GussetCork#1{#1}\def\GussetLetter#1#2{#1}\else
\def\GussetCork#1{{\fontencoding{T1}\selectfont#1}}
\def\GussetLetter#1#2{\ifcsname u8:\detokenize{#1}\endcsname
{\def\TextSymbolUnavailable##1{[U+#2]}#1}\else[U+#2]\fi}\fi";

/// These are only in the T1 encoding, which LaTeX has at hand but does not start in.
const CORK: &str = "ĄąĘęĮįŲųǪǫ˛«»‹›„‚ÞþÐðĐđŊŋ";
/// The Latin letters that neither encoding has.
const UNSET: &str = "ĦħĸĿŀŉŦŧſ";

const SYMBOLS: &str = "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi \
    ρrho ςvarsigma σsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma \
    ΦPhi ΨPsi ΩOmega →rightarrow ←leftarrow ↔leftrightarrow ↑uparrow ↓downarrow ⇒Rightarrow ⇔Leftrightarrow ∠angle \
    ∥parallel ⊥perp ⟂perp ≤leq ≥geq ≠neq ≈approx ≡equiv ∞infty √surd ∈in ⊂subset ∩cap ∪cup ∅emptyset ⌀oslash \
    △triangle ∑Sigma ∂partial ×times ±pm ℓell ℝmathbf{R} ℕmathbf{N} ℤmathbf{Z} ℚmathbf{Q} ℂmathbf{C}";

fn in_mathematics(letter: char) -> Option<String> {
    match letter {
        '°' => Some("^\\circ".into()),
        '−' => Some("-".into()),
        '′' => Some("'".into()),
        '″' => Some("''".into()),
        '₀'..='₉' => Some(format!("_{}", u32::from(letter) - u32::from('₀'))),
        _ if letter.is_ascii() => None,
        _ => SYMBOLS.split(' ').find_map(|entry| entry.strip_prefix(letter)).map(|name| format!("\\{name}")),
    }
}

fn spelt(letter: char) -> String {
    match letter {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{letter}"),
        '\\' => "\\textbackslash{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '<' => "\\textless{}".into(),
        '>' => "\\textgreater{}".into(),
        '|' => "\\textbar{}".into(),
        '"' => "''".into(),
        _ if letter.is_ascii() => letter.into(),
        _ if CORK.contains(letter) => format!("\\GussetCork{{{letter}}}"),
        _ => match in_mathematics(letter) {
            Some(symbol) => format!("${symbol}$"),
            None => format!("\\GussetLetter{{{letter}}}{{{:04X}}}", u32::from(letter)),
        },
    }
}

pub fn escaped(text: &str) -> String {
    printable(text).chars().map(spelt).collect()
}

/// Names the letters that LaTeX's own fonts may lack.
pub fn notice<'a>(texts: impl Iterator<Item = &'a str>) -> Option<String> {
    let is_set = |letter: &char| {
        *letter < '\u{180}' && !UNSET.contains(*letter)
            || CORK.contains(*letter)
            || "ȘșȚț–—‘’“”†‡•…‰€™".contains(*letter)
            || in_mathematics(*letter).is_some()
    };
    let letters: BTreeSet<char> = texts.flat_map(str::chars).collect();
    let lacking: Vec<String> = letters.into_iter().filter(|letter| !is_set(letter)).map(String::from).collect();
    let names = list_names(lacking.iter().map(String::as_str), 8);
    (!lacking.is_empty()).then(|| {
        format!("pdflatex may show {names} by number. XeLaTeX and LuaLaTeX set them, given a sans font that has them.")
    })
}
