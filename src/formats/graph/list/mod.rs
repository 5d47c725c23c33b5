//! Graphs as people, spreadsheets and libraries list them. Where two readings are natural, the user must choose.

mod columns;
mod counts;
mod edges;
mod foreign;
mod header;
mod matrix;
mod neighbours;
mod numbers;
mod preamble;
mod rows;
mod spreadsheet;
mod words;

pub use spreadsheet::guarded;

use super::{Graph, six};
use crate::engine::analysis::words::list_names;
use crate::formats::{Error, OpenOptions};
use columns::Columns;
use header::Header;
use matrix::Matrix;
use preamble::FirstRow;
use rows::{Row, Table};

/// As a first line, it says that every row is an edge or a lone point.
const PLAIN: &str = "# edges\n";

/// How a text lists its graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReadAs {
    /// Every row is a bar, or a lone point.
    Edges,
    /// Likewise, below a header.
    Headed,
    /// Likewise, below a line that counts the points and the bars.
    Counted,
    /// A square matrix, with a bar for each entry that is not zero.
    Matrix,
    /// Likewise, and the entries are the lengths.
    Distances,
    /// Every row has a point, and then its neighbours.
    Neighbours,
    /// graph6 or sparse6.
    Graph6,
}

fn skipped<'a>(rows: impl ExactSizeIterator<Item = &'a Row<'a>>) -> Option<String> {
    let quote =
        |row: &Row| format!("\"{}\"", row.filled().collect::<Vec<_>>().join(" ").chars().take(60).collect::<String>());
    let quoted: Vec<String> = rows.map(quote).collect();
    (!quoted.is_empty()).then(|| format!("Skipped {}.", list_names(quoted.iter().map(String::as_str), 4)))
}

/// DIMACS starts comments with `c`, the counts with `p edge`, and edges with `e`.
fn untag_dimacs(table: &mut Table) {
    let is_problem = |row: &Row| row.cells.len() == 4 && row.cell(0) == "p" && row.cell(2).parse::<usize>().is_ok();
    if table.rows.iter().find(|row| row.cell(0) != "c").is_some_and(is_problem) {
        table.rows.retain(|row| row.cell(0) != "c");
        for row in &mut table.rows {
            row.cells.drain(..if is_problem(row) { 2 } else { usize::from(row.cells.len() > 2) });
        }
    }
}

/// numpy and SNAP put the header in a comment.
fn commented_header(table: &Table) -> Option<Header> {
    let comment = table.comments.last()?;
    let cells: Vec<String> = match table.separator.filter(|&separator| comment.contains(separator)) {
        Some(separator) => comment.split(separator).map(|cell| cell.trim().into()).collect(),
        None => words::split(comment).ok()?.words,
    };
    let header = Header::new(&cells);
    (cells.len() == table.usual_width() && header.ends().or(header.bare_ends()).is_some()).then_some(header)
}

/// Takes the first row off for the header, if it can be laid over the columns.
fn take_header(table: &mut Table, notices: &mut Vec<String>) -> Option<Header> {
    let mut row = table.rows.drain(..1.min(table.rows.len())).next()?;
    let width = table.usual_width();
    if table.separator.is_none() && row.cells.len() > width && !table.rows.is_empty() {
        notices.extend(skipped([&row].into_iter()));
        return None;
    }
    // R and pandas give the column of row numbers no heading.
    let is_numbered = |(index, below): (usize, &Row)| {
        below.cells.len() == row.cells.len() + 1
            && below.cell(0).parse().is_ok_and(|number: usize| number == index || number == index + 1)
    };
    let is_own_end = table.rows.iter().any(|below| below.cell(0) == below.cell(1))
        || table.rows.iter().any(|below| below.cell(1).parse::<f64>().is_err());
    if is_own_end && table.rows.iter().enumerate().all(is_numbered) {
        row.cells.insert(0, String::new());
    }
    Some(Header::new(&row.cells))
}

pub fn read(text: &str, options: &OpenOptions, notices: &mut Vec<String>) -> Result<Graph, Error> {
    let read_as = options.read_as.or(text.starts_with(PLAIN).then_some(ReadAs::Edges));
    let is_open = read_as.is_none() && options.columns.is_empty();
    if read_as == Some(ReadAs::Graph6) || is_open && six::is_encoded(text) {
        return six::read(text, options.graph, notices);
    }
    if options.graph > 0 {
        return Err(Error::new("an edge list holds only one graph"));
    }
    if read_as.is_none() {
        foreign::refuse(text)?;
    }
    let is_verbatim = spreadsheet::is_verbatim(text);
    let mut table = Table::split(text, is_verbatim)?;
    if (is_open || read_as == Some(ReadAs::Neighbours)) && neighbours::gather_lines(&mut table) {
        return neighbours::read(&table);
    }
    if read_as != Some(ReadAs::Edges) && !is_verbatim {
        untag_dimacs(&mut table);
        edges::unpack_pairs(&mut table);
        if read_as != Some(ReadAs::Neighbours) {
            notices.extend(skipped(preamble::take_titles(&mut table).iter()));
        }
    }
    table.drop_margin();
    let may_be_matrix = is_open || matches!(read_as, Some(ReadAs::Matrix | ReadAs::Distances));
    if may_be_matrix && let Some(matrix) = Matrix::find(&table, read_as)? {
        return matrix.graph(&table, read_as == Some(ReadAs::Distances), notices);
    }
    table.drop_padding();
    let counts = match read_as {
        None | Some(ReadAs::Counted) => counts::find(&table, read_as.is_some())?,
        _ => None,
    };
    table.rows.drain(..counts.as_ref().map_or(0, |counts| counts.rows));
    let first_row = match read_as {
        None if counts.is_none() => preamble::first_row(&table)?,
        Some(ReadAs::Headed) => FirstRow::Header,
        _ => FirstRow::Edge,
    };
    let header = match first_row {
        FirstRow::Header => take_header(&mut table, notices),
        FirstRow::Edge => commented_header(&table),
        FirstRow::StrayEdge => {
            notices.push("The first bar touches no other. If it is a header, use --read-as headed.".into());
            None
        }
    };
    if read_as == Some(ReadAs::Neighbours) || is_open && header.is_none() && neighbours::are_listed(&table)? {
        return neighbours::read(&table);
    }

    let width = table.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let columns = match &options.columns[..] {
        [] if read_as == Some(ReadAs::Edges) && header.is_none() => Columns::first_two(),
        [] => Columns::find(&table, header.as_ref())?,
        wanted => Columns::chosen(wanted, header.as_ref(), width)?,
    };
    let skips_remarks = read_as != Some(ReadAs::Edges) && !is_verbatim;
    if let Some(ends) = columns.ends.filter(|_| skips_remarks) {
        table.spell_numbers_alike(ends);
    }
    let reader = edges::Reader { table: &table, header: header.as_ref(), columns: &columns, skips_remarks };
    let mut graph = reader.read(notices)?;
    if let Some(counts) = counts {
        graph.names.extend(counts.unnamed(&graph.names));
        graph.origin += ", below a line of counts";
    }
    graph.merge_directions(notices);
    if graph.names.is_empty() { Err(Error::new("the file holds no edges").at(1, 1)) } else { Ok(graph) }
}

/// Two names a line for an edge, and one for a lone point.
pub fn write(graph: &Graph) -> String {
    let name = |index: usize| words::spell(&graph.names[index]);
    let edges = graph.edges.iter().map(|edge| format!("{} {}\n", name(edge.ends[0]), name(edge.ends[1])));
    let text: String = edges.chain(graph.lone_points().into_iter().map(|point| name(point) + "\n")).collect();
    if reads_back(&text, graph) || text.is_empty() { text } else { format!("{PLAIN}{text}") }
}

/// A row for each bar, with its length and the places of its ends.
pub fn write_table(graph: &Graph, separator: u8, notices: &mut Vec<String>) -> Result<String, Error> {
    let has_return = graph.names.iter().any(|name| name.contains('\r'));
    notices.extend(has_return.then(|| "A carriage return in a name will read back as a line end.".into()));
    let text = spreadsheet::write(graph, separator, false)?;
    if reads_back(&text, graph) { Ok(text) } else { spreadsheet::write(graph, separator, true) }
}

fn reads_back(text: &str, graph: &Graph) -> bool {
    read(text, &OpenOptions::default(), &mut Vec::new()).is_ok_and(|back| back.has_bars_of(graph))
}
