//! A bar a row.

use super::columns::Columns;
use super::header::Header;
use super::numbers::Notation;
use super::preamble::Likeness;
use super::rows::{Row, Table};
use super::{spreadsheet, words};
use crate::engine::analysis::words::{count, list_names};
use crate::formats::Error;
use crate::formats::brackets::closing_bracket;
use crate::formats::graph::{Edge, Graph, Names};
use crate::model::formula::Unit;
use crate::numeric::Vec3;
use rustc_hash::FxHashSet;
use std::borrow::Cow;

/// What networkx may call a bar's length. A weight need not be one.
const LENGTH_KEYS: [&str; 4] = ["length", "len", "distance", "dist"];
/// The first cell of a row that sums a spreadsheet up.
const TOTALS: [&str; 5] = ["total", "totals", "sum", "summe", "gesamt"];

/// The number after `'length':` in `{'length': 3.0}`, or in `{'length': np.float64(3.0)}`.
fn length_attribute(attributes: &str) -> Option<&str> {
    attributes.trim_matches(['{', '}']).split(',').find_map(|entry| {
        let (key, value) = entry.split_once(':')?;
        let value = value.split_once('(').map_or(value, |(_, inside)| inside).trim_matches([' ', ')', '\'', '"']);
        LENGTH_KEYS.contains(&key.trim_matches([' ', '\'', '"'])).then_some(value)
    })
}

pub struct Reader<'a> {
    pub table: &'a Table<'a>,
    pub header: Option<&'a Header>,
    pub columns: &'a Columns,
    /// Whether a row may be set aside as a remark on the table.
    pub skips_remarks: bool,
}

impl Reader<'_> {
    fn unit_of(&self, column: usize) -> Option<Unit> {
        Unit::named(self.header?.unit_of(column)?)
    }

    fn heading(&self, column: usize) -> String {
        let heading = self.header.and_then(|header| header.headings.get(column)).filter(|heading| !heading.is_empty());
        heading.cloned().unwrap_or_else(|| (column + 1).to_string())
    }

    fn length_cell<'r>(&self, row: &'r Row) -> &'r str {
        match self.columns.length {
            Some(column) => row.cell(column),
            None => row.attributes.as_deref().and_then(length_attribute).unwrap_or_default(),
        }
    }

    fn place(&self, row: &Row, end: usize, notation: &Notation) -> Result<Option<Vec3>, Error> {
        let columns = self.columns.coordinates.iter().map(|pair| pair[end]);
        if columns.clone().all(|column| row.cell(column).is_empty()) {
            return Ok(None);
        }
        let mut place = [0.0; 3];
        for (value, column) in place.iter_mut().zip(columns) {
            let number = notation.number(row.cell(column), self.unit_of(column));
            *value = number.map_err(|cause| self.table.fault(row, row.cell(column), cause))?;
        }
        Ok(Some(Vec3::new(place[0], place[1], place[2])))
    }

    fn end_names<'r>(&self, row: &'r Row, places: [Option<Vec3>; 2]) -> [Cow<'r, str>; 2] {
        let of_place = |place: Vec3| {
            // Adding zero makes -0 and 0 one name.
            let numbers: Vec<String> =
                place.array()[..self.columns.coordinates.len()].iter().map(|x| (x + 0.0).to_string()).collect();
            format!("({})", numbers.join(", "))
        };
        match self.columns.ends {
            Some(ends) if self.table.separator.is_some() => {
                ends.map(|end| spreadsheet::unguarded(row.cell(end)).into())
            }
            Some(ends) => ends.map(|end| row.cell(end).into()),
            None => places.map(|place| place.map(of_place).unwrap_or_default().into()),
        }
    }

    /// The rows that are no bar and no point: the header again, a total, or a line of prose.
    fn is_remark(&self, row: &Row, likeness: &Likeness, is_below_gap: bool) -> bool {
        let first = row.filled().next().unwrap_or_default();
        let lacks_an_end = self.columns.ends.is_some_and(|ends| ends.iter().any(|&end| row.cell(end).is_empty()));
        let is_total = TOTALS.contains(&first.trim_end_matches(':').to_lowercase().as_str());
        let is_prose = row.filled().count() == 1 && !likeness.fits(first) && (is_below_gap || first.contains(' '));
        let is_spaced_table = self.table.separator.is_none() && self.header.is_none();
        self.header.is_some_and(|header| header.headings == row.cells)
            || !is_spaced_table && (is_total && lacks_an_end || is_prose)
    }

    fn check_width(&self, row: &Row) -> Result<(), Error> {
        let width =
            self.header.filter(|_| self.columns.length.is_some()).map_or(usize::MAX, |header| header.headings.len());
        match row.cells.get(width) {
            Some(extra) => {
                let cause = "this row has more cells than the header; a number with a decimal comma needs quotes here";
                Err(self.table.fault(row, extra, cause))
            }
            None => Ok(()),
        }
    }

    pub fn read(&self, notices: &mut Vec<String>) -> Result<Graph, Error> {
        let Self { table, columns, .. } = *self;
        let likeness = Likeness::of(&table.rows);
        let last_gap = table.rows.iter().rposition(|row| row.follows_gap).unwrap_or(usize::MAX);
        let is_remark =
            |(index, row): &(usize, &Row)| self.skips_remarks && self.is_remark(row, &likeness, *index >= last_gap);
        let (remarks, rows): (Vec<_>, Vec<_>) = table.rows.iter().enumerate().partition(is_remark);
        notices.extend(super::skipped(remarks.iter().map(|(_, row)| *row)));
        let rows: Vec<&Row> = rows.into_iter().map(|(_, row)| row).collect();

        let numbers = rows.iter().flat_map(|row| {
            columns.coordinates.as_flattened().iter().map(|&column| row.cell(column)).chain([self.length_cell(row)])
        });
        let unit =
            columns.length.iter().chain(columns.coordinates.as_flattened()).find_map(|&column| self.unit_of(column));
        let notation = Notation::of(numbers.clone(), table.separator, unit);
        notices.extend(notation.doubt(numbers, table.separator));

        let mut graph = Graph { unit: notation.unit, ..Graph::default() };
        let mut names = Names::default();
        let mut places: Vec<Option<Vec3>> = Vec::new();
        let mut halves = Vec::new();
        for &row in &rows {
            self.check_width(row)?;
            let at = [self.place(row, 0, &notation)?, self.place(row, 1, &notation)?];
            let mut ends = Vec::new();
            for (name, at) in self.end_names(row, at).iter().zip(at).filter(|(name, _)| !name.is_empty()) {
                let index = names.index(name).map_err(|cause| table.fault(row, name, cause))?;
                places.resize(places.len().max(index + 1), None);
                if at.is_some_and(|at| *places[index].get_or_insert(at) != at) {
                    return Err(table.fault(row, name, format!("an earlier row has \"{name}\" at another place")));
                }
                ends.push(index);
            }
            let cell = self.length_cell(row);
            let length = (!cell.is_empty())
                .then(|| notation.length(cell, columns.length.and_then(|column| self.unit_of(column))));
            match (&ends[..], length) {
                (&[a, b], length) => {
                    let length = length.transpose().map_err(|cause| table.fault(row, cell, cause))?;
                    graph.edges.push(Edge { ends: [a, b], length });
                }
                (&[lone], None) => halves.push((row, lone)),
                _ => return Err(table.fault(row, "", "this bar lacks an end")),
            }
        }
        let joined: FxHashSet<usize> = graph.edges.iter().flat_map(|edge| edge.ends).collect();
        let has_empty_cell = |row: &Row| table.separator.is_some_and(|separator| row.source.contains(separator));
        if let Some((row, _)) = halves.iter().find(|(row, lone)| joined.contains(lone) && has_empty_cell(row)) {
            return Err(table.fault(row, "", "this bar lacks an end"));
        }
        graph.names = names.into_list();
        if !columns.coordinates.is_empty() {
            graph.places = places.into_iter().collect();
            graph.is_in_space = columns.coordinates.len() == 3 && graph.places.is_some();
            notices.extend(
                graph.places.is_none().then(|| "Left out the coordinates, since some points have none.".into()),
            );
        }
        graph.origin = self.origin();
        notices.extend(self.left_out(&rows));
        Ok(graph)
    }

    fn origin(&self) -> String {
        let mut origin = match self.columns.ends {
            Some([0, 1]) if self.header.is_none() && self.table.usual_width() <= 2 => "from a list of edges".to_owned(),
            Some([a, b]) => format!("from columns {} and {}", self.heading(a), self.heading(b)),
            None => "from the coordinates of their ends".to_owned(),
        };
        if let Some(length) = self.columns.length {
            origin += &format!(", with lengths from column {}", self.heading(length));
        } else if self.table.rows.iter().any(|row| !self.length_cell(row).is_empty()) {
            origin += ", with their lengths";
        }
        origin
    }

    fn left_out(&self, rows: &[&Row]) -> Vec<String> {
        let mut is_filled = vec![false; rows.iter().map(|row| row.cells.len()).max().unwrap_or(0)];
        for (column, cell) in rows.iter().flat_map(|row| row.cells.iter().enumerate()) {
            is_filled[column] |= !cell.is_empty();
        }
        let unused: Vec<usize> =
            (0..is_filled.len()).filter(|&column| is_filled[column] && !self.columns.uses(column)).collect();
        let headings: Vec<String> = unused.iter().map(|&column| self.heading(column)).collect();
        let mut notices = Vec::new();
        if !unused.is_empty() {
            let noun = if unused.len() == 1 { "column" } else { "columns" };
            let mut notice = format!("Left out {noun} {}.", list_names(headings.iter().map(String::as_str), 8));
            let is_numeric =
                |column: &&usize| rows.iter().all(|row| row.cell(**column).starts_with(|c: char| c.is_ascii_digit()));
            if let (Some([a, b]), None) = (self.columns.ends, self.columns.length)
                && let Some(column) = unused.iter().filter(|&&column| column > b).find(is_numeric)
            {
                let choice = format!("--columns {},{},{}", a + 1, b + 1, column + 1);
                notice += &format!(" For lengths from column {}, use {choice}.", self.heading(*column));
            }
            notices.push(notice);
        }
        let is_unused = |attributes: &&str| {
            attributes.len() > 2 && (length_attribute(attributes).is_none() || attributes.contains(','))
        };
        let with_more = rows.iter().filter_map(|row| row.attributes.as_deref()).filter(is_unused).count();
        notices.extend(
            (with_more > 0)
                .then(|| format!("Left out attributes other than the length, on {}.", count(with_more, "line"))),
        );
        notices
    }
}

/// Splits the rows that hold a whole edge in one cell: `(A, B)`, `A-B`, or `A B` in a table.
pub fn unpack_pairs(table: &mut Table) {
    let as_pair = |cell: &str| {
        let inside = cell.chars().next().and_then(closing_bracket).and_then(|closing| cell[1..].strip_suffix(closing));
        let dashed = || ["<->", "->", "--", "-", "–", "→"].iter().find_map(|dash| cell.split_once(dash));
        let pair = match (inside, dashed()) {
            (Some(inside), _) => {
                words::split(inside).ok()?.words.iter().map(|word| word.trim_matches('\'').into()).collect()
            }
            (None, Some((a, b))) => vec![a.to_owned(), b.to_owned()],
            (None, None) => return None,
        };
        (pair.len() == 2 && pair.iter().all(|name: &String| !name.is_empty())).then_some(pair)
    };
    let pairs: Option<Vec<Vec<String>>> =
        table.rows.iter().map(|row| as_pair(row.cell(0)).filter(|_| row.cells.len() == 1)).collect();
    for (row, pair) in table.rows.iter_mut().zip(pairs.unwrap_or_default()) {
        row.cells = pair;
    }

    let is_packed =
        |row: &Row| row.cells.len() == 1 && row.cell(0).contains([' ', ',', ';', '\t']) && !row.source.contains('"');
    if table.separator.is_some() && table.rows.iter().any(is_packed) {
        let known: FxHashSet<String> =
            table.rows.iter().filter(|row| row.cells.len() > 1).flat_map(|row| row.cells.clone()).collect();
        for row in table.rows.iter_mut().filter(|row| is_packed(row)) {
            let pair = words::split(row.cell(0)).map(|split| split.words).unwrap_or_default();
            if pair.len() == 2 && pair.iter().all(|name| known.contains(name)) {
                row.cells = pair;
            }
        }
    }
}
