//! graph6 and sparse6: one graph a line, six bits a character.

use super::model::{Edge, Graph};
use crate::engine::analysis::words::count;
use crate::formats::{Error, MOST_CONSTRAINTS, MOST_OBJECTS};

const BIAS: u8 = 63;
/// graph6 grows with the square of the points.
const MOST_WRITTEN: usize = 20_000;

fn number(bits: &mut impl Iterator<Item = bool>, width: usize) -> Option<usize> {
    (0..width).try_fold(0_usize, |value, _| Some(value.saturating_mul(2).saturating_add(usize::from(bits.next()?))))
}

fn decode(line: &str) -> Result<Graph, String> {
    let (is_sparse, body) = line.strip_prefix(':').map_or((false, line), |body| (true, body));
    let (skipped, width) = match body.as_bytes() {
        [b'~', b'~', ..] => (2, 36),
        [b'~', ..] => (1, 18),
        _ => (0, 6),
    };
    let mut bits =
        body.bytes().skip(skipped).flat_map(|byte| (0..6).rev().map(move |bit| (byte - BIAS) >> bit & 1 == 1));
    let vertices = number(&mut bits, width).ok_or("the line ends before the number of vertices")?;
    if vertices > MOST_OBJECTS {
        return Err(format!("the graph has {vertices} vertices; the limit is {MOST_OBJECTS}"));
    }
    let mut edges = Vec::new();
    if is_sparse {
        let width = (usize::BITS - vertices.saturating_sub(1).leading_zeros()).max(1) as usize;
        let mut current = 0;
        while let (Some(step), Some(other)) = (bits.next(), number(&mut bits, width)) {
            current += usize::from(step);
            if other.max(current) >= vertices || edges.len() > MOST_CONSTRAINTS {
                break;
            }
            if other > current { current = other } else { edges.push([other, current]) }
        }
    } else {
        let wanted = (vertices as u64 * vertices.saturating_sub(1) as u64 / 2).div_ceil(6);
        let found = body.len() - skipped - width / 6;
        if wanted != found as u64 {
            return Err(format!("{vertices} vertices need {wanted} characters of edges, but there are {found}"));
        }
        let pairs = (0..vertices).flat_map(|b| (0..b).map(move |a| [a, b]));
        edges.extend(pairs.zip(bits).filter(|(_, is_set)| *is_set).map(|(pair, _)| pair).take(MOST_CONSTRAINTS + 1));
    }
    if edges.len() > MOST_CONSTRAINTS {
        return Err(format!("the graph has more edges than the limit of {MOST_CONSTRAINTS}"));
    }
    Ok(Graph {
        names: (0..vertices).map(|vertex| vertex.to_string()).collect(),
        edges: edges.into_iter().map(|[a, b]| Edge::between(a, b)).collect(),
        origin: if is_sparse { "from sparse6" } else { "from graph6" }.into(),
        ..Graph::default()
    })
}

fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    let lines = text.lines().map(|line| line.trim().trim_start_matches(">>graph6<<").trim_start_matches(">>sparse6<<"));
    lines.filter(|line| !line.is_empty())
}

fn stray_character(line: &str) -> Option<(usize, char)> {
    line.char_indices().find(|&(at, c)| !('?'..='~').contains(&c) && (at, c) != (0, ':'))
}

/// Whether a text of no stated format starts with graphs. A name is seldom just as long as its first letter demands.
pub fn is_encoded(text: &str) -> bool {
    let is_graph = |line: &str| stray_character(line).is_none() && decode(line).is_ok();
    text.trim_start().starts_with(">>") || lines(text).next().is_some() && lines(text).take(3).all(is_graph)
}

pub fn read(text: &str, index: usize, notices: &mut Vec<String>) -> Result<Graph, Error> {
    let mut lines = lines(text);
    let total = lines.clone().count();
    let missing = || Error::new(format!("there is no graph {}; the file holds {}", index + 1, count(total, "graph")));
    let line = lines.nth(index).ok_or_else(missing)?;
    if let Some((at, c)) = stray_character(line) {
        return Err(Error::new(format!("{c:?} is not a character of graph6 or sparse6")).at_piece(text, &line[at..]));
    }
    notices.extend((total > 1).then(|| format!("This is graph {} of {total} in the file.", index + 1)));
    decode(line).map_err(|cause| Error::new(cause).at_piece(text, line))
}

pub fn write(graph: &Graph, notices: &mut Vec<String>) -> Result<String, Error> {
    let vertices = graph.names.len();
    if vertices > MOST_WRITTEN {
        return Err(Error::new(format!("graph6 is written for up to {MOST_WRITTEN} points; use an edge list")));
    }
    let head = if vertices < 63 { vec![vertices] } else { vec![63, vertices >> 12, vertices >> 6 & 63, vertices & 63] };
    let mut body = vec![0_u8; (vertices * vertices.saturating_sub(1) / 2).div_ceil(6)];
    let mut repeated = 0;
    for &Edge { ends: [a, b], .. } in &graph.edges {
        let bit = a.max(b) * (a.max(b) - 1) / 2 + a.min(b);
        repeated += usize::from(body[bit / 6] & 32 >> (bit % 6) != 0);
        body[bit / 6] |= 32 >> (bit % 6);
    }
    notices.extend(
        (repeated > 0)
            .then(|| format!("Left out {}: graph6 has one edge for a pair.", count(repeated, "repeated bar"))),
    );
    Ok(head
        .into_iter()
        .map(|value| value as u8)
        .chain(body)
        .map(|value| char::from(value + BIAS))
        .chain(['\n'])
        .collect())
}
