//! Adjacency matrices, with or without names along their sides.

use super::ReadAs;
use super::numbers::Notation;
use super::rows::{Row, Table};
use crate::formats::Error;
use crate::formats::graph::{Edge, Graph, Names};
use crate::model::formula::Unit;
use rustc_hash::FxHashSet;

pub struct Matrix<'a> {
    rows: &'a [Row<'a>],
    /// The row of names above it.
    names: Option<&'a Row<'a>>,
    /// 1 if each row starts with a name.
    offset: usize,
    entries: Vec<Vec<f64>>,
    unit: Option<Unit>,
}

fn entry(cell: &str, notation: &Notation) -> Option<f64> {
    match cell {
        "" | "0" | "False" | "FALSE" | "false" | "-" => Some(0.0),
        "1" | "True" | "TRUE" | "true" | "x" | "X" => Some(1.0),
        _ => notation.number(cell, None).ok(),
    }
}

impl<'a> Matrix<'a> {
    /// If the rows make a square of numbers, with these sides. A line that gives its size may come first.
    fn framed(table: &'a Table, top: usize, offset: usize) -> Option<Self> {
        let is_size =
            |row: &Row| row.cells.len() < 3 && row.filled().all(|cell| cell.parse() == Ok(table.rows.len() - 1));
        let all = &table.rows[usize::from(table.rows.len() > 3 && is_size(&table.rows[0]))..];
        let rows = all.get(top..).filter(|rows| !rows.is_empty())?;
        let size = rows.len();
        let names = all[..top].first();
        let is_as_wide = |row: &Row| row.cells.len() == size + offset;
        // Only a matrix with names on both sides may leave its zeros blank.
        let has_both = top == 1 && offset == 1;
        let fits = names.map_or(rows.iter().all(is_as_wide), |names| {
            (is_as_wide(names) || names.cells.len() == size)
                && rows.iter().all(|row| is_as_wide(row) || has_both && row.cells.len() < size + offset)
        });
        let agree = |names: &Row| {
            rows.iter().map(|row| row.cell(0)).eq(names.cells[names.cells.len() - size..].iter().map(String::as_str))
        };
        let has_corner = |names: &Row| names.cells.len() == size || names.cell(0).parse::<f64>().is_err();
        let are_distinct = |names: Vec<&str>| names.iter().collect::<FxHashSet<_>>().len() == names.len();
        if !fits
            || offset == 1 && !has_both && !are_distinct(rows.iter().map(|row| row.cell(0)).collect())
            || offset == 0 && names.is_some_and(|names| !are_distinct(names.filled().collect()))
            || has_both && !names.is_some_and(|names| has_corner(names) && agree(names))
            || size.saturating_mul(size) > 64 << 20
        {
            return None;
        }
        let cells = rows.iter().flat_map(|row| row.cells.iter().skip(offset).map(String::as_str));
        let notation = Notation::of(cells, table.separator, None);
        let numbers = |row: &Row| (0..size).map(|column| entry(row.cell(column + offset), &notation)).collect();
        Some(Self {
            rows,
            names,
            offset,
            unit: notation.unit,
            entries: rows.iter().map(numbers).collect::<Option<_>>()?,
        })
    }

    fn all(&self, holds: impl Fn(usize, usize) -> bool) -> bool {
        (0..self.rows.len()).all(|row| (0..self.rows.len()).all(|column| holds(row, column)))
    }

    fn is_binary(&self) -> bool {
        self.entries.iter().flatten().all(|&entry| entry == 0.0 || entry == 1.0)
    }

    fn is_symmetric(&self) -> bool {
        self.all(|row, column| self.entries[row][column] == self.entries[column][row])
    }

    /// Whether no other reading is as natural.
    fn is_evident(&self) -> bool {
        let is_zero = |row: usize, column: usize| self.entries[row][column] == 0.0;
        let is_triangular = self.all(|row, column| row < column || is_zero(row, column))
            || self.all(|row, column| row > column || is_zero(row, column));
        let has_empty_diagonal = (0..self.rows.len()).all(|index| is_zero(index, index));
        let is_labelled_twice = self.names.is_some() && self.offset == 1;
        let is_undirected = self.is_symmetric() && (has_empty_diagonal || self.is_binary()) || is_triangular;
        is_labelled_twice && self.rows.len() > 1 || self.rows.len() > 2 && is_undirected
    }

    pub fn find(table: &'a Table, read_as: Option<ReadAs>) -> Result<Option<Self>, Error> {
        let framings =
            [(1, 1), (0, 0), (1, 0), (0, 1)].into_iter().filter_map(|(top, offset)| Self::framed(table, top, offset));
        let mut framings: Vec<Self> = framings.collect();
        let Some(first) = table.rows.first() else { return Ok(None) };
        if let Some(evident) = framings.iter().position(Self::is_evident) {
            return Ok(Some(framings.swap_remove(evident)));
        }
        if read_as.is_some() {
            let cause = "a matrix needs as many numbers in each row as it has rows";
            return framings.into_iter().next().map(Some).ok_or_else(|| table.fault(first, "", cause));
        }
        let is_bit = |cell: &String| cell.parse().is_ok_and(|number: f64| number == 0.0 || number == 1.0);
        let is_of_bits = |row: &Row| row.cells.len() > 2 && row.cells[1..].iter().all(is_bit);
        let are_bits = table.rows.len() > 2
            && table.rows[1..].iter().all(is_of_bits)
            && table.rows.iter().any(|row| row.cells.len() > 3 || is_bit(&row.cells[0]) && row.cell(0) == row.cell(1));
        if framings.iter().any(|matrix| matrix.rows.len() > 2 && matrix.is_binary()) {
            let cause = "this matrix is not symmetric, so it could be one of arcs or of incidences; \
                         --read-as matrix makes a bar of every entry";
            Err(table.fault(first, "", cause))
        } else if are_bits {
            Err(table.fault(
                first,
                "",
                "this looks like a matrix, but it is not square; --read-as edges takes a bar from each row",
            ))
        } else {
            Ok(None)
        }
    }

    pub fn graph(&self, table: &Table, has_lengths: bool, notices: &mut Vec<String>) -> Result<Graph, Error> {
        let size = self.rows.len();
        let mut names = Names::default();
        for (index, row) in self.rows.iter().enumerate() {
            let (row, name) = match self.names {
                _ if self.offset == 1 => (row, row.cell(0).to_owned()),
                Some(names) => (names, names.cell(index).to_owned()),
                None => (row, index.to_string()),
            };
            if names.index(&name).map_err(|cause| table.fault(row, &name, cause))? != index {
                return Err(table.fault(row, &name, format!("the name \"{name}\" is used twice")));
            }
        }
        let mut edges = Vec::new();
        for (a, b) in (0..size).flat_map(|a| (a..size).map(move |b| (a, b))) {
            let [there, back] = [self.entries[a][b], self.entries[b][a]];
            let value = if there == 0.0 { back } else { there };
            if has_lengths && (value < 0.0 || back != 0.0 && back != value) {
                let cause = format!("a length needs one value above zero, and this pair has {there} and {back}");
                return Err(table.fault(&self.rows[a], self.rows[a].cell(b + self.offset), cause));
            }
            edges.extend((value != 0.0).then_some(Edge { ends: [a, b], length: has_lengths.then_some(value) }));
        }
        if !has_lengths && !self.is_binary() {
            notices.push("Left out the entries' values. --read-as distances takes them for lengths.".into());
        }
        let origin = if has_lengths { "from a matrix of distances" } else { "from an adjacency matrix" };
        Ok(Graph {
            names: names.into_list(),
            edges,
            unit: self.unit.filter(|_| has_lengths),
            origin: origin.into(),
            ..Graph::default()
        })
    }
}
