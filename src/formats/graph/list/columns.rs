//! Which columns hold a bar's ends, its length and the places of its ends.

use super::header::Header;
use super::rows::{Row, Table};
use crate::engine::analysis::words::list_names;
use crate::formats::Error;
use crate::model::formula::suggestion;
use rustc_hash::FxHashSet;

/// With no words to go by, the ends are sought among so many columns.
const MOST_SEARCHED: usize = 12;

pub struct Columns {
    /// `None` where only their coordinates name the ends.
    pub ends: Option<[usize; 2]>,
    pub length: Option<usize>,
    /// By axis, then by end.
    pub coordinates: Vec<[usize; 2]>,
}

impl Columns {
    pub fn first_two() -> Self {
        Self { ends: Some([0, 1]), length: None, coordinates: Vec::new() }
    }

    pub fn uses(&self, column: usize) -> bool {
        self.ends.iter().chain(&self.coordinates).flatten().chain(&self.length).any(|&used| used == column)
    }

    /// From `--columns`: two ends and perhaps a length, each by its heading or its number from 1.
    pub fn chosen(wanted: &[String], header: Option<&Header>, width: usize) -> Result<Self, Error> {
        let headings = header.map_or(&[][..], |header| &header.headings);
        let find = |name: &String| {
            let by_heading = headings.iter().position(|heading| heading.to_lowercase() == name.trim().to_lowercase());
            let by_number = || name.trim().parse::<usize>().ok()?.checked_sub(1).filter(|&column| column < width);
            by_heading.or_else(by_number).ok_or_else(|| {
                let known = headings.iter().map(String::as_str);
                let among =
                    if headings.is_empty() { String::new() } else { format!(", or {}", list_names(known.clone(), 20)) };
                Error::new(format!(
                    "there is no column \"{name}\"; choose among 1 to {width}{among}{}",
                    suggestion(name, known)
                ))
            })
        };
        match wanted.iter().map(find).collect::<Result<Vec<usize>, Error>>()?[..] {
            [a, b, ref length @ ..] if a != b && length.len() < 2 && !length.contains(&a) && !length.contains(&b) => {
                Ok(Self { ends: Some([a, b]), length: length.first().copied(), coordinates: Vec::new() })
            }
            _ => Err(Error::new(
                "--columns takes two different columns for the ends, and perhaps a third for the length",
            )),
        }
    }

    pub fn find(table: &Table, header: Option<&Header>) -> Result<Self, Error> {
        let length = header.and_then(Header::length);
        let coordinates = header.map(Header::coordinates).unwrap_or_default();
        let mut columns =
            Self { ends: header.and_then(|header| header.ends().or(header.bare_ends())), length, coordinates };
        if columns.ends.is_some() || !columns.coordinates.is_empty() {
            return Ok(columns);
        }
        if let (Some(row), true) = (table.rows.first(), header.is_some_and(Header::is_of_points)) {
            let cause = "this table lists points with their coordinates; a list of bars needs two names a row";
            return Err(table.fault(row, "", cause));
        }
        let width = table.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0).clamp(2, MOST_SEARCHED);
        let profiles: Vec<Profile> = (0..width)
            .filter(|&column| !columns.uses(column))
            .map(|column| Profile::new(&table.rows, column))
            .collect();
        let filled: Vec<&Profile> = profiles.iter().filter(|profile| !profile.values.is_empty()).collect();
        columns.ends = Some(if filled.len() < 2 { [0, 1] } else { ends_by_contents(table, &filled)? });
        Ok(columns)
    }
}

#[derive(PartialEq)]
enum Sort {
    Whole,
    Fraction,
    Text,
}

/// What one column holds, in the rows that have more than a name.
struct Profile<'a> {
    column: usize,
    cells: Vec<&'a str>,
    values: FxHashSet<&'a str>,
    sort: Sort,
}

impl<'a> Profile<'a> {
    fn new(rows: &'a [Row], column: usize) -> Self {
        let cells: Vec<&str> = rows.iter().filter(|row| row.cells.len() > 1).map(|row| row.cell(column)).collect();
        let values: FxHashSet<&str> = cells.iter().copied().filter(|cell| !cell.is_empty()).collect();
        let sort = match () {
            () if values.iter().all(|cell| cell.parse::<i64>().is_ok()) => Sort::Whole,
            () if values.iter().all(|cell| cell.replace(',', ".").parse::<f64>().is_ok()) => Sort::Fraction,
            () => Sort::Text,
        };
        Self { column, cells, values, sort }
    }

    /// Whether it counts the rows off.
    fn is_running(&self) -> bool {
        let numbers: Option<Vec<u32>> = self.cells.iter().map(|cell| cell.parse().ok()).collect();
        numbers.is_some_and(|numbers| {
            numbers[0] <= 1 && numbers.windows(2).all(|pair| pair[1].checked_sub(pair[0]) == Some(1))
        })
    }

    /// Whether it could name or tag the rows.
    fn is_key(&self) -> bool {
        self.values.len() == self.cells.len() || self.values.len() == 1
    }

    fn overlaps(&self, other: &Self) -> bool {
        !self.values.is_disjoint(&other.values)
    }

    /// Whether the two could be the ends of bars.
    fn pairs_with(&self, other: &Self) -> bool {
        self.sort == other.sort && self.cells.iter().zip(&other.cells).all(|(a, b)| a != b && !b.is_empty())
    }
}

/// The first two, unless the first only numbers or tags the rows.
fn ends_by_contents(table: &Table, profiles: &[&Profile]) -> Result<[usize; 2], Error> {
    let columns = |first: usize| [profiles[first].column, profiles[first + 1].column];
    let are_ends =
        |first: usize| profiles[first].pairs_with(profiles[first + 1]) && profiles[first].overlaps(profiles[first + 1]);
    let doubt = |why: &str, other: [usize; 2]| {
        let [one, other] = [columns(0), other].map(|[a, b]| format!("--columns {},{}", a + 1, b + 1));
        Err(table.fault(&table.rows[0], "", format!("{why}; choose the bars' ends, as with {one} or {other}")))
    };
    let [first, second, third, ..] = profiles else { return Ok(columns(0)) };
    if first.cells.len() > 1 && first.is_running() && second.pairs_with(third) {
        if !first.pairs_with(second) {
            return Ok(columns(1));
        }
        if second.overlaps(third) {
            return doubt("the first column could number the rows, or hold points", columns(1));
        }
    }
    let later = (1..profiles.len() - 1).find(|&first| are_ends(first) && profiles[first].sort != Sort::Fraction);
    if let Some(later) = later.filter(|_| first.is_key() && !are_ends(0)) {
        if first.pairs_with(second) && first.sort == profiles[later].sort && first.sort == Sort::Whole {
            return doubt("the first column could number the rows, or hold points", columns(later));
        }
        return Ok(columns(later));
    }
    let holds_points =
        |other: &&&Profile| other.sort == Sort::Text && (other.overlaps(first) || other.overlaps(second));
    match profiles[2..].iter().find(holds_points) {
        Some(other) => doubt(
            "more than two columns hold the same names, and a name with spaces needs quotes",
            [second.column, other.column],
        ),
        None if first.sort == Sort::Fraction && second.sort == Sort::Fraction && !first.overlaps(second) => {
            doubt("these look like coordinates, and not like the names of points", columns(1))
        }
        None => Ok(columns(0)),
    }
}
