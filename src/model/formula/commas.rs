//! A comma between digits is a decimal comma, unless it could as well group thousands.

use super::Fault;

fn is_in_number(c: char) -> bool {
    c.is_ascii_digit() || c == '.' || c == ','
}

/// `number` starts and ends with a digit.
fn plain(number: &str) -> Result<String, Fault> {
    let Some((before, after)) = number.split_once(',') else { return Ok(number.into()) };
    if number.contains('.') || after.contains(',') {
        return Err(Fault::Other(format!(
            "{number} is unclear; group no digits, and put a space after a comma between values"
        )));
    }
    let fraction = format!("{before}.{after}");
    if after.len() == 3 && before.len() <= 3 && !before.starts_with('0') {
        let fraction = fraction.trim_end_matches('0').trim_end_matches('.').into();
        return Err(Fault::Ambiguous { number: number.into(), whole: format!("{before}{after}"), fraction });
    }
    Ok(fraction)
}

pub fn with_decimal_points(text: &str) -> Result<String, Fault> {
    let mut written = String::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let length_of = |is_part: fn(char) -> bool| rest.find(|c| !is_part(c)).unwrap_or(rest.len());
        let piece = match first {
            '0'..='9' => rest[..length_of(is_in_number)].trim_end_matches([',', '.']),
            // The digits of a name are no number.
            _ if first.is_alphabetic() || first == '_' => &rest[..length_of(|c| c.is_alphanumeric() || c == '_')],
            _ => &rest[..first.len_utf8()],
        };
        written += &if first.is_ascii_digit() { plain(piece)? } else { piece.into() };
        rest = &rest[piece.len()..];
    }
    Ok(written)
}
