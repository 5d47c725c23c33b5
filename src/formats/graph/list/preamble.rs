//! What stands before the edges: titles, a header, or a line of counts.
//!
//! The evidence is that a point's name comes again in other rows, and is shaped like the other names.

use super::header::Header;
use super::rows::{Row, Table};
use crate::formats::Error;
use crate::numeric::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

const MOST_TITLES: usize = 20;
/// The shapes of names are learnt from so many of the last rows.
const SAMPLE: usize = 1000;

/// "J12" and "K3" are alike, and so are all words. `None` for mere words, which a title has too.
fn shape(name: &str) -> Option<String> {
    let mut shape = String::new();
    for c in name.chars() {
        let class = match c {
            _ if c.is_numeric() => '9',
            _ if c.is_uppercase() => 'A',
            _ if c.is_lowercase() => 'a',
            _ if c.is_alphabetic() => 'w',
            _ => c,
        };
        match (shape.chars().next_back(), class) {
            (Some('9'), '9') => {}
            (Some('A' | 'a' | 'w'), 'A' | 'a' | 'w') => {
                shape.pop();
                shape.push('w');
            }
            _ => shape.push(class),
        }
    }
    Some(shape).filter(|shape| shape.chars().any(|class| !matches!(class, 'w' | ' ')))
}

/// What the names of a table look like.
pub struct Likeness {
    shapes: FxHashSet<Option<String>>,
}

impl Likeness {
    pub fn of(rows: &[Row]) -> Self {
        let later = &rows[rows.len() / 2..];
        let sample = later.iter().rev().filter(|row| row.cells.len() > 1).take(SAMPLE);
        Self { shapes: sample.flat_map(|row| row.filled().take(3)).map(shape).collect() }
    }

    pub fn fits(&self, cell: &str) -> bool {
        let shape = shape(cell);
        shape.is_some() && self.shapes.contains(&shape)
    }

    /// Whether the names are mere words, so that their shape tells nothing.
    fn is_vague(&self) -> bool {
        self.shapes.contains(&None) || self.shapes.is_empty()
    }
}

fn recurs(cell: &str, own: &Row, rows: &[Row]) -> bool {
    rows.iter().any(|row| row.cells.iter().any(|other| other == cell) && row.cells != own.cells)
}

fn shares_a_name(row: &Row, rows: &[Row]) -> bool {
    row.filled().take(2).any(|cell| recurs(cell, row, rows))
}

/// Takes the titles off the table, and gives them.
pub fn take_titles<'a>(table: &mut Table<'a>) -> Vec<Row<'a>> {
    let rows = &table.rows;
    let likeness = Likeness::of(rows);
    let width = table.usual_width();
    let is_name = |cell: &str, row| likeness.fits(cell) || recurs(cell, row, rows);
    let may_be_edge = |row| Row::filled(row).count() > 1 && row.filled().take(2).all(|cell| is_name(cell, row));
    let leading = rows.iter().take(MOST_TITLES).take_while(|row| !may_be_edge(row) && counts(row).is_none()).count();
    let heads = |row: &Row| row.cells.len() <= width + 1 && is_plainly_header(row, rows);
    let is_title = |index: usize| {
        let row = &rows[index];
        let is_set_apart = rows[index + 1..rows.len().min(leading + 1)].iter().any(|later| later.follows_gap);
        let is_stranger = !row.filled().take(2).any(|cell| is_name(cell, row));
        let is_other_width = row.filled().count() == 1 || table.separator.is_none() && row.cells.len() > width;
        let is_lone_point = row.filled().count() == 1 && !is_stranger;
        let has_edges_below = rows[index + 1..].iter().any(|later| later.cells.len() > 1);
        has_edges_below && !is_lone_point && (is_set_apart || is_stranger && is_other_width)
    };
    let reach = rows.len().min(leading + 1).min(MOST_TITLES);
    let titles = (0..reach).rfind(|&index| heads(&rows[index]));
    let titles = titles.unwrap_or_else(|| (0..leading).take_while(|&index| is_title(index)).count());
    table.rows.drain(..titles).collect()
}

/// Its words name the columns, and are no points.
fn is_plainly_header(row: &Row, rows: &[Row]) -> bool {
    let header = Header::new(&row.cells);
    let is_unused = |ends: [usize; 2]| !ends.iter().any(|&end| recurs(row.cell(end), row, rows));
    let ends = header.ends().or_else(|| header.bare_ends().filter(|_| row.cells.len() > 2));
    ends.or_else(|| header.coordinates().first().copied()).is_some_and(is_unused)
}

/// Whether the rows are bars that hang together.
fn is_one_piece(rows: &[Row]) -> bool {
    let mut indices = FxHashMap::default();
    let mut pieces = UnionFind::new(2 * rows.len());
    let mut joins = 0;
    for row in rows.iter().filter(|row| row.cells.len() > 1) {
        let [a, b] = [0, 1].map(|column| {
            let next = indices.len();
            *indices.entry(row.cell(column)).or_insert(next)
        });
        joins += usize::from(pieces.join(a, b));
    }
    joins > 1 && joins + 1 == indices.len()
}

pub enum FirstRow {
    Header,
    Edge,
    /// It touches no other, while all of those hang together.
    StrayEdge,
}

pub fn first_row(table: &Table) -> Result<FirstRow, Error> {
    let [row, rest @ ..] = &table.rows[..] else { return Ok(FirstRow::Edge) };
    let header = Header::new(&row.cells);
    // A flow network has points named so, but never a bar between them as its first row.
    let is_usual = [["source", "target"], ["from", "to"]]
        .iter()
        .any(|names| (0..2).all(|column| row.cell(column).eq_ignore_ascii_case(names[column])));
    let is_over_numbers = |column: usize| rest.iter().any(|row| row.cell(column).starts_with(char::is_numeric));
    if is_usual
        || is_plainly_header(row, rest)
        || header.length().is_some_and(|column| column > 1 && is_over_numbers(column))
    {
        return Ok(FirstRow::Header);
    }
    if rest.is_empty() || row.cells.len() < 2 || shares_a_name(row, rest) {
        return Ok(FirstRow::Edge);
    }
    let likeness = Likeness::of(&table.rows);
    let is_alike = row.filled().take(2).any(|cell| likeness.fits(cell));
    let has_words_over_numbers = (0..row.cells.len().min(SAMPLE)).any(|column| {
        let is_number = |row: &Row| row.cell(column).replace(',', ".").parse::<f64>().is_ok();
        row.cell(column).starts_with(char::is_alphabetic) && rest.len() > 1 && rest.iter().take(SAMPLE).all(is_number)
    });
    let has_edges_below = rest.iter().any(|row| row.cells.len() > 1);
    if has_words_over_numbers || !is_alike && has_edges_below && (!likeness.is_vague() || header.bare_ends().is_some())
    {
        return Ok(FirstRow::Header);
    }
    if !is_one_piece(rest) {
        return Ok(FirstRow::Edge);
    }
    if header.bare_ends().is_some() || !is_alike && table.separator.is_some() {
        let cause = "this row could be a header, or a bar that touches no other; choose with --read-as headed or --read-as edges";
        return Err(table.fault(row, "", cause));
    }
    Ok(FirstRow::StrayEdge)
}

/// The numbers of a row that may count the points and the bars.
pub fn counts(row: &Row) -> Option<Vec<usize>> {
    (row.cells.len() <= 3).then(|| row.cells.iter().map(|cell| cell.parse().ok()).collect())?
}
