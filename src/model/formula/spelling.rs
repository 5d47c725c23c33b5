//! Help with a name that was mistyped.

/// A question to add to an error, if one of `known` is close to `found`.
pub fn suggestion<'a>(found: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let lower = found.to_lowercase();
    let length = found.chars().count();
    let near = known.into_iter().filter(|word| length <= 64 && word.len().abs_diff(found.len()) <= 6);
    let best =
        near.map(|word| (strsim::osa_distance(&lower, &word.to_lowercase()), word)).min_by_key(|scored| scored.0);
    best.filter(|(edits, _)| *edits <= (length + 1) / 3)
        .map_or_else(String::new, |(_, word)| format!("; did you mean \"{word}\"?"))
}
