//! Adjacency lists: each row has a point, and then all of its neighbours.

use super::rows::{Row, Table};
use crate::formats::Error;
use crate::formats::graph::{Edge, Graph, Names};
use rustc_hash::FxHashSet;

fn owner<'r>(row: &'r Row) -> &'r str {
    row.cell(0).strip_suffix(':').unwrap_or(row.cell(0))
}

fn others<'r>(row: &'r Row) -> impl Iterator<Item = &'r str> {
    row.filled().skip(1).filter(|&cell| cell != ":")
}

fn pairs<'r>(table: &'r Table) -> impl Iterator<Item = [&'r str; 2]> {
    table.rows.iter().flat_map(|row| others(row).map(move |other| [owner(row), other]))
}

/// networkx's multiline lists have a point and a count, and then that many lines of a neighbour with its attributes.
/// If the table is one, this makes a row of each point.
pub fn gather_lines<'a>(table: &mut Table<'a>) -> bool {
    let is_neighbour = |row: &Row| row.cell(1).starts_with('{');
    let groups = || table.rows.chunk_by(|_, row| is_neighbour(row));
    let is_counted = |group: &[Row]| group[0].cells.len() == 2 && group[0].cell(1).parse() == Ok(group.len() - 1);
    if !table.rows.iter().any(is_neighbour) || !groups().all(is_counted) {
        return false;
    }
    let gather =
        |group: &[Row<'a>]| Row { cells: group.iter().map(|row| row.cell(0).into()).collect(), ..group[0].clone() };
    table.rows = groups().map(gather).collect();
    true
}

/// Whether the rows must be such lists. It is an error if they only may be.
pub fn are_listed(table: &Table) -> Result<bool, Error> {
    let rows = &table.rows;
    if rows.len() > 1 && rows.iter().all(|row| row.cell(0).ends_with(':') || row.cell(1) == ":") {
        return Ok(true);
    }
    let Some(wide) = rows.iter().find(|row| row.cells.len() > 2) else { return Ok(false) };
    let owners: FxHashSet<&str> = rows.iter().map(owner).collect();
    if owners.len() < rows.len() || pairs(table).any(|[a, b]| a == b) {
        return Ok(false);
    }
    let is_ragged = rows.iter().any(|row| row.cells.len() > 1 && row.cells.len() != wide.cells.len());
    let all: FxHashSet<[&str; 2]> = pairs(table).collect();
    if all.iter().all(|[_, other]| owners.contains(other)) {
        let is_symmetric = all.iter().all(|&[a, b]| all.contains(&[b, a]));
        return Ok(is_ragged || is_symmetric || owners.iter().any(|name| name.parse::<f64>().is_err()));
    }
    let in_front: FxHashSet<&str> = rows.iter().flat_map(|row| row.filled().take(2)).collect();
    if is_ragged && rows.iter().flat_map(|row| row.filled().skip(2)).any(|cell| in_front.contains(cell)) {
        let cause = "the rows could list each point's neighbours, or be bars with more columns; \
                     choose with --read-as neighbours or --read-as edges";
        return Err(table.fault(wide, wide.cell(2), cause));
    }
    Ok(false)
}

pub fn read(table: &Table) -> Result<Graph, Error> {
    let mut names = Names::default();
    let mut seen = FxHashSet::default();
    let mut edges = Vec::new();
    for row in &table.rows {
        let mut index = |name| names.index(name).map_err(|cause| table.fault(row, name, cause));
        let point = index(owner(row))?;
        for other in others(row) {
            let other = index(other)?;
            if seen.insert([point.min(other), point.max(other)]) {
                edges.push(Edge::between(point, other));
            }
        }
    }
    Ok(Graph { names: names.into_list(), edges, origin: "from lists of neighbours".into(), ..Graph::default() })
}
