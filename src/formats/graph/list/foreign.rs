//! Texts that are no list of edges, though their lines have words that would pass for names.

use crate::formats::Error;

/// How a text of each kind starts, in lower case.
const OPENINGS: [(&str, &str); 12] = [
    ("sketch(", "a sketch, which needs the extension .ron"),
    ("<?xml", "XML"),
    ("<graphml", "GraphML"),
    ("<!doctype", "a web page"),
    ("<html", "a web page"),
    ("*vertices", "a Pajek file"),
    ("*network", "a Pajek file"),
    ("graph [", "GML"),
    ("%pdf-", "a PDF"),
    ("{\\rtf", "rich text"),
    ("[[", "a program's nested list"),
    ("[(", "a program's nested list"),
];

pub fn refuse(text: &str) -> Result<(), Error> {
    if let Some(place) = text.find('\0') {
        let advice = if text.starts_with("PK") { "; save a spreadsheet as CSV first" } else { "" };
        return Err(Error::new(format!("this is not text{advice}")).at_piece(text, &text[place..]));
    }
    let start = text.trim_start();
    let first = start.lines().next().unwrap_or_default().trim_end().to_lowercase();
    let keyword = first.split([' ', '{']).next().unwrap_or_default();
    let is_dot = matches!(keyword, "graph" | "digraph" | "strict")
        && text.contains('{')
        && (text.contains("--") || text.contains("->"));
    let is_json = matches!(first.as_str(), "{" | "[")
        || first.starts_with("{\"")
        || first.starts_with("[{")
        || first.starts_with("{{");
    let has_line =
        |opening: &str| text.lines().any(|line| line.starts_with(opening) && line.split_whitespace().count() > 3);
    let kind = match OPENINGS.iter().find(|(opening, _)| first.starts_with(opening)) {
        Some((_, kind)) => kind,
        None if is_dot => "Graphviz's DOT",
        None if is_json => "JSON",
        None if has_line("v ") && (has_line("f ") || text.lines().any(|line| line.starts_with("l "))) => {
            "a mesh, which needs the extension .obj"
        }
        None if first == "off" && text.lines().nth(2).is_some_and(|line| line.split_whitespace().count() > 2) => {
            "a mesh, which needs the extension .off"
        }
        None => return Ok(()),
    };
    Err(Error::new(format!("this looks like {kind}; a list of edges has two names a line")).at_piece(text, start))
}
