//! A first line that counts the points and the bars, as in `4 5`. It looks just like an edge.

use super::preamble::counts;
use super::rows::{Row, Table};
use crate::engine::analysis::words::count;
use crate::formats::{Error, MOST_OBJECTS};
use rustc_hash::FxHashSet;

const CHOICE: &str = "choose with --read-as counted or --read-as edges";

pub struct Counts {
    /// `None` if only the bars are counted.
    points: Option<usize>,
    /// How many rows the counts take up.
    pub rows: usize,
}

/// The rows below the counts.
struct Body<'a> {
    names: FxHashSet<&'a str>,
    /// The least and the greatest, if every name is a whole number.
    range: Option<(usize, usize)>,
    edges: usize,
}

impl<'a> Body<'a> {
    fn new(rows: &'a [Row]) -> Self {
        let names: FxHashSet<&str> = rows.iter().flat_map(|row| row.filled().take(2)).collect();
        let numbers: Option<Vec<usize>> = names.iter().map(|name| name.parse().ok()).collect();
        let range = numbers.and_then(|numbers| Some((*numbers.iter().min()?, *numbers.iter().max()?)));
        Self { names, range, edges: rows.iter().filter(|row| row.cells.len() > 1).count() }
    }

    fn has_room_in(&self, points: usize) -> bool {
        match self.range {
            Some((least, greatest)) => points <= MOST_OBJECTS && (greatest < points || least > 0 && greatest == points),
            None => self.names.len() == points,
        }
    }

    /// Whether `first` would be a natural edge: a new one that touches the others, and leaves no number out.
    fn would_take(&self, first: &Row, rest: &[Row]) -> bool {
        let ends = [first.cell(0), first.cell(1)];
        let is_repeat = rest.iter().any(|row| ends.iter().all(|&end| row.cell(0) == end || row.cell(1) == end));
        let numbers: FxHashSet<usize> = self.names.iter().chain(&ends).filter_map(|name| name.parse().ok()).collect();
        let span = numbers.iter().max().zip(numbers.iter().min()).map(|(greatest, least)| greatest - least);
        rest.first().is_some_and(|row| row.cells.len() == first.cells.len())
            && ends[0] != ends[1]
            && ends.iter().any(|end| self.names.contains(end))
            && !is_repeat
            && span == numbers.len().checked_sub(1)
    }

    /// A list may give each bar in both directions.
    fn has_bars(&self, bars: usize) -> bool {
        self.edges == bars || self.edges == bars.saturating_mul(2)
    }
}

/// `is_stated` says that the user has chosen this reading.
pub fn find(table: &Table, is_stated: bool) -> Result<Option<Counts>, Error> {
    let [first, rest @ ..] = &table.rows[..] else { return Ok(None) };
    let Some(mut numbers) = counts(first) else {
        return if is_stated {
            Err(table.fault(first, "", "expected the numbers of points and bars"))
        } else {
            Ok(None)
        };
    };
    let second = rest.first().and_then(counts).filter(|second| numbers.len() == 1 && second.len() == 1);
    let rows = 1 + usize::from(second.is_some());
    numbers.extend(second.into_iter().flatten());
    let body = Body::new(&table.rows[rows..]);
    let found = |points| Ok(Some(Counts { points, rows }));
    let (points, bars) = match numbers[..] {
        _ if body.edges == 0 && !is_stated => return Ok(None),
        [points] if body.names.len() == points && body.has_room_in(points) => return found(Some(points)),
        [bars] if body.edges == bars => return found(None),
        [points] if body.has_room_in(points) => return found(Some(points)),
        [bars, points]
            if body.edges == bars && !body.has_bars(points) && body.names.len() == points && bars > points =>
        {
            (points, bars)
        }
        [points, bars] => (points, bars),
        // Matrix Market gives rows, columns and entries.
        [points, columns, bars] if points == columns => (points, bars),
        _ if is_stated => return Err(table.fault(first, "", "these are not the numbers of points and bars")),
        _ => return Ok(None),
    };
    let may_be_edge = rows == 1 && body.would_take(first, rest);
    let claim = format!("{} and {}", count(points, "point"), count(bars, "bar"));
    let below = format!("{} and {} follow", count(body.names.len(), "point"), count(body.edges, "bar"));
    match (body.has_room_in(points) && body.has_bars(bars), is_stated) {
        (true, false) if may_be_edge && body.edges != bars => Ok(None),
        (true, false) if may_be_edge => {
            Err(table.fault(first, "", format!("this line could count {claim}, or be a bar; {CHOICE}")))
        }
        (true, _) => found(Some(points)),
        (false, true) => Err(table.fault(first, "", format!("this line counts {claim}, but {below}"))),
        (false, false)
            if body.names.len() == points
                && body.has_room_in(points)
                && !may_be_edge
                && body.edges > 1
                && (points == bars || !body.names.contains(bars.to_string().as_str())) =>
        {
            let cause = format!("this line seems to count {claim}, but {below}; mend it, or use --read-as edges");
            Err(table.fault(first, "", cause))
        }
        (false, false) => Ok(None),
    }
}

impl Counts {
    /// The numbered points that are counted, and that no bar names.
    pub fn unnamed(&self, names: &[String]) -> Vec<String> {
        let points = self.points.filter(|&points| points > names.len()).unwrap_or(0);
        let named: FxHashSet<usize> = names.iter().filter_map(|name| name.parse().ok()).collect();
        let first = usize::from(!named.contains(&0));
        (first..first + points).filter(|number| !named.contains(number)).map(|number| number.to_string()).collect()
    }
}
