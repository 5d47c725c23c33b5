//! Two names a line for an edge, one for a lone vertex. Odd names are quoted as in JSON.

use super::Graph;
use crate::analysis::words::count;
use crate::formats::{Error, MOST_CONSTRAINTS, MOST_OBJECTS};
use crate::sketch::check_name;
use rustc_hash::FxHashMap;

fn is_separator(c: char) -> bool {
    c.is_whitespace() || matches!(c, ',' | ';')
}

/// Takes the next name off the line, unless it has ended.
fn next_name(rest: &mut &str) -> Result<Option<String>, String> {
    *rest = rest.trim_start_matches(is_separator);
    let (name, length) = match rest.chars().next() {
        None | Some('#' | '%') => return Ok(None),
        Some('"') => {
            let mut strings = serde_json::Deserializer::from_str(rest).into_iter::<String>();
            (
                strings.next().and_then(Result::ok).ok_or("a quoted name is not closed, or has a bad escape")?,
                strings.byte_offset(),
            )
        }
        Some(_) => {
            let length = rest.find(|c| is_separator(c) || c == '#').unwrap_or(rest.len());
            (rest[..length].to_owned(), length)
        }
    };
    check_name(&name).map_err(|invalid| invalid.0)?;
    *rest = &rest[length..];
    Ok(Some(name))
}

/// As spreadsheets and graph tools head their columns.
fn is_header(line: &str) -> bool {
    let line = line.to_ascii_lowercase().replace('"', "");
    let words: Vec<&str> = line.split(is_separator).filter(|word| !word.is_empty()).take(2).collect();
    matches!(words[..], ["source", "target"] | ["from", "to"] | ["node1", "node2"])
}

pub fn read(text: &str, notices: &mut Vec<String>) -> Result<Graph, Error> {
    let mut graph = Graph::default();
    let mut indices = FxHashMap::default();
    let mut with_more = 0;
    if let Some(at) = text.find('\0') {
        return Err(Error::new("this is not text").at_piece(text, &text[at..]));
    }
    let mut lines = text.lines().peekable();
    notices.extend(lines.next_if(|line| is_header(line)).map(|_| "Took the first line for a header.".to_owned()));
    for mut rest in lines {
        let mut ends = Vec::new();
        while ends.len() < 2 {
            let Some(name) = next_name(&mut rest).map_err(|cause| Error::new(cause).at_piece(text, rest))? else {
                break;
            };
            ends.push(*indices.entry(name).or_insert_with_key(|name| {
                graph.names.push(name.clone());
                graph.names.len() - 1
            }));
        }
        graph.edges.extend(ends.first_chunk::<2>());
        with_more += usize::from(rest.trim() != "{}" && next_name(&mut rest) != Ok(None));
        if graph.names.len() > MOST_OBJECTS || graph.edges.len() > MOST_CONSTRAINTS {
            let cause = format!("the limits are {MOST_OBJECTS} vertices and {MOST_CONSTRAINTS} edges");
            return Err(Error::new(cause).at_piece(text, rest));
        }
    }
    notices.extend(
        (with_more > 0).then(|| format!("Left out what follows the second name on {}.", count(with_more, "line"))),
    );
    if graph.names.is_empty() { Err(Error::new("the file holds no edges").at(1, 1)) } else { Ok(graph) }
}

pub fn write(graph: &Graph) -> String {
    let name = |index: usize| {
        let name = &graph.names[index];
        let is_plain =
            !name.contains(|c: char| is_separator(c) || c.is_control() || matches!(c, '"' | '#' | '%' | '\u{feff}'));
        if is_plain { name.clone() } else { serde_json::Value::from(name.as_str()).to_string() }
    };
    let mut is_lone = vec![true; graph.names.len()];
    for &end in graph.edges.as_flattened() {
        is_lone[end] = false;
    }
    let edges = graph.edges.iter().map(|&[a, b]| format!("{} {}\n", name(a), name(b)));
    let text: String =
        edges.chain((0..is_lone.len()).filter(|&index| is_lone[index]).map(|index| name(index) + "\n")).collect();
    if text.lines().next().is_some_and(is_header) { format!("# edges\n{text}") } else { text }
}
