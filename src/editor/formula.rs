//! Typed values: arithmetic, with a decimal point or comma.

use super::Refusal;

pub fn evaluate(text: &str) -> Result<f64, Refusal> {
    let plain = text.trim().trim_end_matches('°').replace(',', ".").replace('×', "*").replace('−', "-").to_lowercase();
    let mut names = |name: &str, arguments: Vec<f64>| match (name, &arguments[..]) {
        ("pi", []) => Some(std::f64::consts::PI),
        ("sqrt", [value]) => Some(value.sqrt()),
        _ => None,
    };
    // The evaluator takes "5m" for five thousandths and can print, neither of which a dimension should do.
    let letters = plain.replace("sqrt", "").replace("pi", "");
    let is_arithmetic = letters.chars().all(|c| c.is_ascii_digit() || " .+-*/^()e".contains(c));
    match is_arithmetic.then(|| fasteval::ez_eval(&plain, &mut names)) {
        Some(Ok(value)) if value.is_finite() => Ok(value),
        Some(Ok(_)) => Err(format!("\"{}\" has no finite value.", text.trim())),
        _ => Err("Type a number or a sum, such as 12,5 or 80/3 + sqrt(2).".into()),
    }
}
