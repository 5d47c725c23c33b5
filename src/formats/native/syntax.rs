//! What is wrong with a text that does not parse, in the words of the person who typed it.

use super::tokens::outside_strings;
use crate::formats::Error;
use crate::formats::brackets::closing_bracket;
use crate::model::formula::suggestion;
use ron::error::{Position, SpannedError};

fn offset_of(text: &str, place: Position) -> usize {
    let start: usize = text.split_inclusive('\n').take(place.line.saturating_sub(1)).map(str::len).sum();
    text[start..].char_indices().nth(place.col.saturating_sub(1)).map_or(text.len(), |(column, _)| start + column)
}

/// Word processors put in characters that look like a space, a quote or a minus sign, or cannot be seen at all.
fn stray(found: char) -> Option<String> {
    let advice = match found {
        '“' | '”' | '„' | '‘' | '’' | '«' => "a typographic quote; use \"",
        '−' | '–' => "a typographic dash; use -",
        _ if found.is_whitespace() && !found.is_ascii() => "a special space; use a plain one",
        _ if found.is_control() && !found.is_whitespace() || matches!(found, '\u{200b}' | '\u{feff}') => {
            "an invisible character; delete it"
        }
        _ => return None,
    };
    Some(format!("found U+{:04X}, {advice}", u32::from(found)))
}

/// A number such as `4,5`, if the parser stopped at its second half.
fn decimal_comma(text: &str, stop: usize) -> Option<Error> {
    let is_digit = |c: char| c.is_ascii_digit();
    let whole = text[..stop].trim_end_matches(is_digit).strip_suffix(',')?;
    let start = whole.trim_end_matches(is_digit).len();
    let end = text.len() - text[whole.len() + 1..].trim_start_matches(is_digit).len();
    let number = &text[start..end];
    let cause = format!("{number} has a comma in it; write {}, or no comma for thousands", number.replace(',', "."));
    (start < whole.len() && end > whole.len() + 1).then(|| Error::new(cause).at_piece(text, number))
}

/// The first bracket or quote that is left open, if that comes before `stop`.
fn unclosed(text: &str, stop: usize) -> Option<Error> {
    let fault = |place: usize, cause: String| Some(Error::new(cause).at_piece(text, &text[place..]));
    let mut tokens = outside_strings(text).peekable();
    let mut open: Vec<(usize, char)> = Vec::new();
    // A string may run over lines, but once the parser fails right after one, a lost quote is likelier.
    let mut long_string = None;
    let mut open_at_stop = None;
    let mut mismatch = None;
    while let Some((place, token)) = tokens.next() {
        let end = tokens.peek().map_or(text.len(), |&(next, _)| next);
        if place >= stop && open_at_stop.is_none() {
            open_at_stop = open.last().copied();
        }
        if token == '"' && place <= stop && stop <= end + 1 && text[place..end].contains('\n') {
            long_string = Some(place);
        }
        if closing_bracket(token).is_some() {
            open.push((place, token));
        } else if ")]}".contains(token) {
            match open.pop() {
                Some((_, bracket)) if closing_bracket(bracket) == Some(token) => {}
                opener => {
                    mismatch = Some((place, token, opener));
                    break;
                }
            }
        }
    }
    if let Some(place) = long_string {
        return fault(place, "this quote is not closed on its line".into());
    }
    let surplus = |bracket: char| {
        let count = |wanted| outside_strings(text).filter(|&(_, token)| Some(token) == wanted).count();
        count(Some(bracket)) > count(closing_bracket(bracket))
    };
    let suspects = [open_at_stop, mismatch.and_then(|(_, _, opener)| opener), open.last().copied()];
    match (suspects.into_iter().flatten().find(|&(place, bracket)| place <= stop && surplus(bracket)), mismatch) {
        (Some((place, bracket)), _) => {
            fault(place, format!("this {bracket} is not closed by a {}", closing_bracket(bracket)?))
        }
        (None, Some((place, token, _))) if place <= stop => fault(place, format!("this {token} closes nothing")),
        _ => None,
    }
}

fn unknown(what: &str, found: &str, known: &[&str]) -> String {
    match suggestion(found, known.iter().copied()) {
        hint if hint.is_empty() => format!("unknown {what} \"{found}\"; expected one of {}", known.join(", ")),
        hint => format!("unknown {what} \"{found}\"{hint}"),
    }
}

/// `None` for a fault that is not one of punctuation.
fn expected(code: &ron::Error) -> Option<&'static str> {
    use ron::Error as Ron;
    Some(match code {
        Ron::ExpectedFloat | Ron::FloatUnderscore | Ron::UnderscoreAtBeginning => "expected a number",
        Ron::ExpectedInteger | Ron::InvalidIntegerDigit { .. } => "expected a whole number",
        Ron::ExpectedBoolean => "expected true or false",
        Ron::ExpectedString => "expected a text in double quotes",
        Ron::ExpectedStringEnd => "a quote is not closed",
        Ron::ExpectedComma => "expected a comma",
        Ron::ExpectedArray => "expected a list in [ ]",
        Ron::ExpectedArrayEnd => "expected a comma or ]",
        Ron::ExpectedMap => "expected a table in { }",
        Ron::ExpectedMapEnd => "expected a comma or }",
        Ron::ExpectedMapColon => "expected a colon",
        Ron::ExpectedStructLike | Ron::ExpectedNamedStructLike(_) => "expected (",
        Ron::ExpectedStructLikeEnd => "expected a comma or )",
        Ron::ExpectedIdentifier | Ron::SuggestRawIdentifier(_) => "expected the name of a field or a kind",
        Ron::TrailingCharacters => "the sketch has ended, but the file goes on",
        Ron::Eof => "the file ends too early",
        Ron::UnexpectedChar(_) => "expected a number or a text in double quotes",
        _ => return None,
    })
}

pub fn explain(text: &str, error: &SpannedError) -> Error {
    use ron::Error as Ron;
    let at = |place: Position, cause: String| Error::new(cause).at(place.line, place.col);
    let [start, end] = [error.span.start, error.span.end];
    let stop = offset_of(text, end);
    if text.trim().is_empty() {
        return at(end, "the file is empty".into());
    }
    // After a bracket that is left open, a field is taken for an item, or an item for a field.
    let misplaced = |follower: char, cause| {
        let open = text[stop..].starts_with(follower).then(|| unclosed(text, offset_of(text, start)));
        open.flatten().unwrap_or_else(|| at(start, cause))
    };
    let cause = match &error.code {
        Ron::NoSuchEnumVariant { expected, found, .. } => return misplaced(':', unknown("kind", found, expected)),
        Ron::NoSuchStructField { expected, found, .. } => return misplaced('(', unknown("field", found, expected)),
        Ron::ExceededRecursionLimit => return at(end, "brackets are nested too deeply".into()),
        Ron::IntegerOutOfBounds => "this whole number is negative or too large".into(),
        Ron::MissingStructField { field, .. } => format!("the field \"{field}\" is missing"),
        Ron::DuplicateStructField { field, .. } => format!("the field \"{field}\" is given twice"),
        Ron::ExpectedDifferentStructName { expected, found } => format!("expected {expected}(, not {found}"),
        Ron::ExpectedNamedStructLike("Sketch") => "this is no sketch: one starts with Sketch(".into(),
        Ron::InvalidEscape(_) => "a backslash in a text must be doubled, or start an escape such as \\n".into(),
        other => expected(other).map_or_else(|| other.to_string(), String::from),
    };
    if let Some(advice) = text[stop..].chars().next().and_then(stray) {
        return at(end, format!("{cause}, but {advice}"));
    }
    let slip = || decimal_comma(text, stop).or_else(|| unclosed(text, stop));
    expected(&error.code).and_then(|_| slip()).unwrap_or_else(|| at(end, cause))
}
