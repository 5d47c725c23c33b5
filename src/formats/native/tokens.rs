//! The punctuation of a text that may not parse.

/// The length of the string that `rest` starts with, or `None` if it is not closed.
fn string_length(rest: &str) -> Option<usize> {
    if let Some(raw) = rest.strip_prefix('r') {
        let hashes = raw.len() - raw.trim_start_matches('#').len();
        let closing = format!("\"{}", &raw[..hashes]);
        return Some(2 + hashes + raw[hashes + 1..].find(&closing)? + closing.len());
    }
    let mut is_escaped = false;
    let end = rest[1..].find(|c| {
        let closes = c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        closes
    });
    Some(end? + 2)
}

/// Block comments nest.
fn comment_length(rest: &str) -> Option<usize> {
    if rest.starts_with("//") {
        return rest.find('\n');
    }
    let mut depth = 0;
    let mut place = 0;
    loop {
        let step = match rest.as_bytes().get(place..place + 2)? {
            b"/*" => 1,
            b"*/" => -1,
            _ => 0,
        };
        depth += step;
        place += if step == 0 { 1 } else { 2 };
        if depth == 0 {
            return Some(place);
        }
    }
}

/// Each character with its place. A string stands as its first character, and so does a comment.
pub fn outside_strings(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut place = 0;
    std::iter::from_fn(move || {
        let (start, rest) = (place, &text[place..]);
        let first = rest.chars().next()?;
        let length = match first {
            '"' => string_length(rest),
            'r' if rest[1..].trim_start_matches('#').starts_with('"') => string_length(rest),
            '/' if rest[1..].starts_with(['/', '*']) => comment_length(rest),
            _ => Some(first.len_utf8()),
        };
        place += length.unwrap_or(rest.len());
        Some((start, first))
    })
}
