//! One line as words. Odd names are quoted as in JSON, and brackets hold a name together, as in `(0, 1)`.

use crate::formats::brackets::closing_bracket;

/// A bracket that is not closed within so many cells or characters is part of a name.
pub const MOST_JOINED: usize = 200;
/// Between two names they are no name themselves.
const ARROWS: [&str; 8] = ["-", "--", "->", "<->", "-->", "–", "→", "↔"];

pub struct Split {
    pub words: Vec<String>,
    /// What networkx puts in braces after an edge.
    pub attributes: Option<String>,
}

fn is_gap(c: char) -> bool {
    c.is_whitespace() || matches!(c, ',' | ';' | '\u{200b}' | '\u{feff}')
}

/// The length of the brackets that `rest` starts with, with all that is in them.
fn bracketed(rest: &str) -> Option<usize> {
    let opening = rest.chars().next()?;
    let closing = closing_bracket(opening)?;
    let mut depth = 0;
    rest.char_indices().take(MOST_JOINED).find_map(|(place, c)| {
        depth += i32::from(c == opening) - i32::from(c == closing);
        (depth == 0).then_some(place + 1)
    })
}

fn is_number_with_comma(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_digit())
        && word.ends_with(|c: char| c.is_ascii_digit())
        && word.contains(',')
        && word.chars().all(|c| c.is_ascii_digit() || c == ',' || c == '.')
}

/// The error is where the line stops making sense, and why.
pub fn split(line: &str) -> Result<Split, (&str, &'static str)> {
    let mut words: Vec<String> = Vec::new();
    let mut rest = line.trim_start_matches(is_gap);
    let mut has_arrow = false;
    while !rest.is_empty() && !rest.starts_with(['#', '%']) {
        if words.len() >= 2 && rest.starts_with('{') {
            return Ok(Split { words, attributes: Some(rest.trim_end().into()) });
        }
        let (word, length) = if rest.starts_with('"') {
            let mut strings = serde_json::Deserializer::from_str(rest).into_iter::<String>();
            let word = strings.next().and_then(Result::ok);
            (word.ok_or((rest, "a quoted name is not closed, or has a bad escape"))?, strings.byte_offset())
        } else {
            let held = bracketed(rest).unwrap_or(0);
            let mut length = rest[held..].find(is_gap).map_or(rest.len(), |length| held + length);
            if words.len() >= 2 && !line[..line.len() - rest.len()].ends_with([',', ';']) {
                let spaced = rest.split(char::is_whitespace).next().filter(|word| is_number_with_comma(word));
                length = spaced.map_or(length, str::len);
            }
            (rest[..length].to_owned(), length)
        };
        if words.len() == 2 && !has_arrow && ARROWS.contains(&words[1].as_str()) {
            has_arrow = true;
            words.pop();
        }
        words.push(word);
        rest = rest[length..].trim_start_matches(is_gap);
    }
    Ok(Split { words, attributes: None })
}

/// Whether the separator stands between cells, and not only in quotes, brackets, a remark or a spaced line's weight.
pub fn is_parted_by(line: &str, separator: char) -> bool {
    let line = line.trim_end_matches(' ');
    let has_bar_inside = |word: &str| word.trim_matches('|').contains('|');
    if separator == '|' && line.split_once(' ').is_some_and(|(a, b)| has_bar_inside(a) && has_bar_inside(b)) {
        return false;
    }
    let mut rest = line;
    let mut words_before = 0;
    while let Some(first) = rest.chars().next() {
        let is_word_start = line[..line.len() - rest.len()].chars().next_back().is_none_or(is_gap);
        let length = match first {
            // A program's statement ends with a semicolon.
            ';' if rest.len() == 1 && words_before > 1 => return false,
            _ if first == separator => return true,
            '"' if is_word_start => quoted_length(rest),
            '#' | '%' if is_word_start && words_before > 0 && rest[1..].starts_with(' ') => return false,
            '{' if is_word_start && words_before > 1 => return false,
            _ if is_word_start && words_before > 1 && separator == ',' => {
                let word = rest.split(char::is_whitespace).next().filter(|word| is_number_with_comma(word));
                word.map(str::len).or_else(|| bracketed(rest)).unwrap_or(first.len_utf8())
            }
            _ if is_word_start => bracketed(rest).unwrap_or(first.len_utf8()),
            _ => first.len_utf8(),
        };
        words_before += usize::from(is_word_start && !is_gap(first));
        rest = &rest[length..];
    }
    false
}

/// Of the quotes that `rest` starts with, whether those inside are doubled, as in CSV, or escaped, as in JSON.
fn quoted_length(rest: &str) -> usize {
    let mut strings = serde_json::Deserializer::from_str(rest).into_iter::<serde::de::IgnoredAny>();
    if strings.next().is_some_and(|string| string.is_ok()) && !rest[strings.byte_offset()..].starts_with('"') {
        return strings.byte_offset();
    }
    doubled_length(rest).unwrap_or(1)
}

fn doubled_length(rest: &str) -> Option<usize> {
    let mut place = 1;
    loop {
        place += rest[place..].find('"')? + 1;
        if !rest[place..].starts_with('"') {
            return Some(place);
        }
        place += 1;
    }
}

/// Whether each quoted cell of a CSV record ends where its quotes do. If not, the quote has swallowed other rows.
pub fn has_closed_quotes(record: &str, separator: char) -> bool {
    let mut rest = record.trim_end_matches('\n');
    loop {
        let length =
            if rest.starts_with('"') { doubled_length(rest) } else { rest.find(separator).or(Some(rest.len())) };
        let Some(length) = length else { return false };
        match rest[length..].strip_prefix(separator) {
            Some(next) => rest = next,
            None => return length == rest.len(),
        }
    }
}

/// The name as one word.
pub fn spell(name: &str) -> String {
    let is_special = |c: char| is_gap(c) || c.is_control() || matches!(c, '"' | '#' | '%' | '|');
    let is_plain = !name.contains(is_special) && !name.starts_with(['(', '[', '{', '-', '=', ':', '+', '/']);
    if is_plain { name.into() } else { serde_json::Value::from(name).to_string() }
}
