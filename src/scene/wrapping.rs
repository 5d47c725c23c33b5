//! Text in rows, by Unicode's rules for breaking lines. The font is not known here, so widths are generous guesses.

use unicode_width::UnicodeWidthChar;

/// In ems. An accent counts for a little, so that no row can be of any length.
fn width_of(letter: char) -> f64 {
    match letter {
        _ if letter.width() == Some(0) => 0.05,
        _ if letter.width() == Some(2) => 1.05,
        'M' | 'W' | 'm' | 'w' | '@' | '%' | '—' | '…' | 'Ж' | 'Ш' | 'Щ' | 'Ю' | '\u{2190}'..='\u{2bff}' => 1.0,
        ' ' | 'i' | 'j' | 'l' | '.' | ',' => 0.34,
        _ if letter.is_uppercase() => 0.8,
        _ if letter.is_ascii() => 0.62,
        _ => 0.68,
    }
}

pub fn width(text: &str) -> f64 {
    text.chars().map(width_of).sum()
}

/// No row is wider than `room` ems. A word that is wider by itself is broken where the row is full.
pub fn rows(line: &str, room: f64) -> Vec<String> {
    let line =
        line.split(|c: char| c.is_ascii_whitespace()).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    let mut rows = Vec::new();
    let mut row = String::new();
    let mut used = 0.0;
    let mut start = 0;
    for (end, _) in unicode_linebreak::linebreaks(&line) {
        let word = &line[start..end];
        start = end;
        let mut is_full = used + width(word.trim_end()) > room;
        for letter in word.chars() {
            is_full |= letter != ' ' && used + width_of(letter) > room;
            if std::mem::take(&mut is_full) && !row.is_empty() {
                rows.push(std::mem::take(&mut row).trim_end().to_owned());
                used = 0.0;
            }
            row.push(letter);
            used += width_of(letter);
        }
    }
    rows.extend((!row.is_empty()).then_some(row));
    rows
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_fit_and_keep_every_letter() {
        let japanese = "これは三角形です。辺の長さが決まれば、形も決まります。".repeat(9);
        for text in [japanese, "W".repeat(500), "bars and joints ".repeat(40), format!("e{}", "\u{301}".repeat(5000))] {
            let rows = rows(&text, 20.0);
            assert!(rows.len() > 5 && rows.iter().all(|row| width(row) <= 20.0 && !row.starts_with(['。', '、', ' '])));
            assert_eq!(rows.concat().replace(' ', ""), text.replace(' ', ""));
        }
        assert_eq!(rows("one two\tthree", 5.0), ["one two", "three"]);
    }
}
