//! Text to rows of cells: finds the separator, and drops comments, blank rows and empty columns.

use super::words;
use crate::formats::brackets::closing_bracket;
use crate::formats::{Error, MOST_CONSTRAINTS, MOST_OBJECTS};

/// Enough for the longest list with a few columns to spare, or a matrix of 4,000 points.
const MOST_CELLS: usize = 4 * (MOST_CONSTRAINTS + MOST_OBJECTS);
/// The separator is chosen by so many lines.
const SAMPLE: usize = 1000;
/// The first wins a tie, since a comma may be a decimal one.
const SEPARATORS: [char; 4] = ['\t', ';', '|', ','];

#[derive(Clone)]
pub struct Row<'a> {
    /// As it stands in the file.
    pub source: &'a str,
    /// The last is not empty.
    pub cells: Vec<String>,
    /// What networkx puts in braces after an edge.
    pub attributes: Option<String>,
    pub follows_gap: bool,
}

pub struct Table<'a> {
    text: &'a str,
    /// `None` where spaces part the cells.
    pub separator: Option<char>,
    pub rows: Vec<Row<'a>>,
    /// Each comment before the first row, without its mark.
    pub comments: Vec<&'a str>,
}

impl Row<'_> {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty())
    }
}

fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}')
}

fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start_matches(is_blank);
    line.strip_prefix(['#', '%']).or_else(|| line.strip_prefix("// "))
}

/// Excel reads a first line such as `sep=;`.
fn declared_separator(text: &str) -> Option<(char, &str)> {
    let (first, rest) = text.split_once('\n')?;
    let separator = first.trim_matches('"').strip_prefix("sep=")?.chars().next()?;
    separator.is_ascii().then_some((separator, rest))
}

/// The one that most lines have. Lines that only something else divides count against it, once the titles are past.
fn find_separator(text: &str) -> Option<char> {
    let lines = text.lines().filter(|line| !line.trim().is_empty());
    let lines: Vec<&str> = lines.filter(|line| comment(line).is_none() || has_marked_name(line)).take(SAMPLE).collect();
    let support = |separator: char| {
        let first = lines.iter().position(|line| words::is_parted_by(line, separator))?;
        let (with, without): (Vec<&str>, Vec<&str>) =
            lines[first..].iter().partition(|line| words::is_parted_by(line, separator));
        let is_other_gap = |c: char| c.is_whitespace() || SEPARATORS.contains(&c);
        let titles_allowed = if with.len() > 1 { first } else { 1 };
        let spaced = without.iter().chain(&lines[titles_allowed.min(first)..first]);
        let against = spaced.filter(|line| line.trim().contains(is_other_gap)).count();
        (with.len() > against && first <= 20 + with.len()).then_some(with.len())
    };
    SEPARATORS
        .into_iter()
        .rev()
        .filter_map(|separator| Some((separator, support(separator)?)))
        .max_by_key(|&(_, lines)| lines)
        .map(|(separator, _)| separator)
}

/// Whether a cell after the first starts as a comment would, such as `#2`.
fn has_marked_name(line: &str) -> bool {
    let is_marked = |cell: &str| cell.strip_prefix('#').is_some_and(|rest| rest.starts_with(char::is_alphanumeric));
    line.split(SEPARATORS).skip(1).any(is_marked)
}

/// Puts together what the separator cut inside brackets, or inside quotes that follow a space.
fn rejoin(record: &csv::StringRecord, separator: char) -> Vec<String> {
    let mut cells = Vec::with_capacity(record.len());
    let mut index = 0;
    while let Some(cell) = record.get(index) {
        let opening = cell.trim_start();
        let is_quoted = opening.starts_with('"') && opening.len() < cell.len();
        let closing = if is_quoted { Some('"') } else { opening.chars().next().and_then(closing_bracket) };
        let is_closed_at = |closing, end: &usize| {
            let piece = if *end == index { &opening[1..] } else { &record[*end] };
            piece.contains(closing)
        };
        let reach = index..record.len().min(index + words::MOST_JOINED);
        let last =
            closing.and_then(|closing| reach.into_iter().find(|end| is_closed_at(closing, end))).unwrap_or(index);
        let joined =
            (index..=last).map(|piece| &record[piece]).collect::<Vec<_>>().join(separator.encode_utf8(&mut [0; 4]));
        let joined = joined.replace(['\u{a0}', '\u{202f}'], " ");
        let trimmed = joined.trim_matches(is_blank);
        let unquoted = trimmed.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).filter(|_| is_quoted);
        cells.push(unquoted.map_or_else(|| trimmed.to_owned(), |inside| inside.replace("\"\"", "\"")));
        index = last + 1;
    }
    cells
}

impl<'a> Table<'a> {
    /// `is_verbatim` keeps every cell of a table exactly as it is.
    pub fn split(text: &'a str, is_verbatim: bool) -> Result<Self, Error> {
        let (separator, body) = match declared_separator(text) {
            Some((separator, rest)) => (Some(separator), rest),
            None => (find_separator(text), text),
        };
        let mut builder = Builder {
            table: Self { text, separator, rows: Vec::new(), comments: Vec::new() },
            cells: 0,
            follows_gap: false,
        };
        match separator {
            Some(separator) => builder.read_records(body, separator, is_verbatim)?,
            None => builder.read_lines(body)?,
        }
        Ok(builder.table)
    }

    /// An error that points at `cell`.
    pub fn fault(&self, row: &Row, cell: &str, cause: impl Into<String>) -> Error {
        let start = row.source.rfind(cell).filter(|_| !cell.is_empty()).unwrap_or(0);
        Error::new(cause).at_piece(self.text, &row.source[start..])
    }

    /// A spreadsheet saves the margin to the left of a table too.
    pub fn drop_margin(&mut self) {
        let margin = self.rows.iter().map(|row| row.cells.iter().take_while(|cell| cell.is_empty()).count()).min();
        for row in &mut self.rows {
            row.cells.drain(..margin.unwrap_or(0));
        }
    }

    /// Several tabs may only line the columns up. They do if the rows are equally long without them.
    pub fn drop_padding(&mut self) {
        let width = self.rows.first().map_or(0, |row| row.filled().count());
        if self.separator == Some('\t') && self.rows.iter().all(|row| row.filled().count() == width) {
            for row in &mut self.rows {
                row.cells.retain(|cell| !cell.is_empty());
            }
        }
    }

    /// pandas writes whole numbers as 1.0 in a column that has a gap, and as 1 in the other.
    pub fn spell_numbers_alike(&mut self, ends: [usize; 2]) {
        let is_whole = |cell: &str| cell.bytes().all(|byte| byte.is_ascii_digit());
        let is_float = |cell: &str| cell.is_empty() || cell.strip_suffix(".0").is_some_and(is_whole);
        for [floats, wholes] in [ends, [ends[1], ends[0]]] {
            if self.rows.iter().all(|row| is_float(row.cell(floats)) && is_whole(row.cell(wholes))) {
                for cell in self.rows.iter_mut().filter_map(|row| row.cells.get_mut(floats)) {
                    cell.truncate(cell.len().saturating_sub(".0".len()));
                }
            }
        }
    }

    /// The number of cells that most rows have.
    pub fn usual_width(&self) -> usize {
        let mut widths: Vec<usize> = self.rows.iter().map(|row| row.cells.len()).filter(|&width| width > 1).collect();
        widths.sort_unstable();
        widths.get(widths.len().saturating_sub(1) / 2).copied().unwrap_or(1)
    }
}

struct Builder<'a> {
    table: Table<'a>,
    cells: usize,
    follows_gap: bool,
}

impl<'a> Builder<'a> {
    fn push(&mut self, source: &'a str, mut cells: Vec<String>, attributes: Option<String>) -> Result<(), Error> {
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        let is_rule = |cell: &String| cell.is_empty() || cell.len() > 2 && cell.chars().all(|c| "-=:+".contains(c));
        let is_fence = source.trim_start().starts_with("```");
        if cells.iter().all(is_rule) && !source.contains('"') || cells.is_empty() || is_fence {
            self.follows_gap |= cells.is_empty();
            return Ok(());
        }
        self.cells += cells.len();
        if self.cells > MOST_CELLS || self.table.rows.len() > MOST_CONSTRAINTS + MOST_OBJECTS {
            let cause = format!("the limits are {} rows and {MOST_CELLS} cells", MOST_CONSTRAINTS + MOST_OBJECTS);
            return Err(Error::new(cause).at_piece(self.table.text, source));
        }
        self.table.rows.push(Row { source, cells, attributes, follows_gap: std::mem::take(&mut self.follows_gap) });
        Ok(())
    }

    fn note_comment(&mut self, comment: &'a str) {
        if self.table.rows.is_empty() {
            self.table.comments.push(comment.trim());
        }
    }

    fn read_lines(&mut self, body: &'a str) -> Result<(), Error> {
        for line in body.lines() {
            if let Some(comment) = comment(line) {
                self.note_comment(comment);
                continue;
            }
            let split =
                words::split(line).map_err(|(rest, cause)| Error::new(cause).at_piece(self.table.text, rest))?;
            self.push(line, split.words, split.attributes)?;
        }
        Ok(())
    }

    fn read_records(&mut self, body: &'a str, separator: char, is_verbatim: bool) -> Result<(), Error> {
        let text = self.table.text;
        let names_are_marked = is_verbatim || body.lines().any(has_marked_name);
        let is_cell = |after_mark: &str| {
            after_mark.starts_with(separator)
                || names_are_marked && !after_mark.starts_with(' ') && after_mark.contains(separator)
        };
        // Comments become blank lines of the same length, so that a quote in one opens nothing.
        let mut bare = body.as_bytes().to_vec();
        let mut start = 0;
        let mut has_begun = false;
        for line in body.split_inclusive('\n').filter(|_| !is_verbatim) {
            match comment(line).filter(|after_mark| !is_cell(after_mark)) {
                Some(comment) => {
                    bare[start..start + line.len()].fill(b'\n');
                    if !has_begun {
                        self.note_comment(comment);
                    }
                }
                None => has_begun |= !line.trim().is_empty(),
            }
            start += line.len();
        }

        let mut reader = csv::ReaderBuilder::new();
        let mut reader = reader.delimiter(separator as u8).has_headers(false).flexible(true).from_reader(&bare[..]);
        let mut record = csv::StringRecord::new();
        let mut start = 0;
        while reader.read_record(&mut record).map_err(|cause| Error::new(cause.to_string()))? {
            let end = reader.position().byte() as usize;
            let skipped = bare[start..end].iter().take_while(|&&byte| byte == b'\n').count();
            self.follows_gap |= body[start..start + skipped].lines().any(str::is_empty);
            let source = &body[start + skipped..end];
            start = end;
            let runs_on = source.trim_end().contains('\n') || record.iter().any(|cell| cell.ends_with('\n'));
            if runs_on && !words::has_closed_quotes(source, separator) {
                return Err(Error::new("a quote in this row is not closed").at_piece(text, source));
            }
            if is_verbatim {
                self.push(source, record.iter().map(String::from).collect(), None)?;
                continue;
            }
            let mut cells = rejoin(&record, separator);
            let attributes = cells.pop_if(|cell| cell.starts_with('{') && cell.ends_with('}'));
            if let Some(last) = cells.last_mut().filter(|_| !source.trim_end().ends_with('"')) {
                last.truncate(last.find(" # ").map_or(last.len(), |remark| last[..remark].trim_end().len()));
            }
            self.push(source, cells, attributes)?;
        }
        Ok(())
    }
}
