//! Bytes to text, whichever editor saved them.

use crate::engine::analysis::words::count;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;

/// The detector is slow, and has made up its mind long before this many bytes.
const MOST_SAMPLED: usize = 1 << 20;
/// DOS ended a text with it.
const END_OF_FILE: char = '\u{1a}';

pub struct Decoded<'a> {
    /// With no byte-order mark, and `\n` for every line end.
    pub text: Cow<'a, str>,
    /// Whatever was guessed or mended.
    pub notice: Option<String>,
}

pub fn decode(bytes: &[u8]) -> Decoded<'_> {
    let (marked, mark_length) = Encoding::for_bom(bytes).unzip();
    let bytes = &bytes[mark_length.unwrap_or(0)..];
    let Decoded { mut text, notice } = match marked.or_else(|| unmarked_utf16(bytes)) {
        Some(encoding) if encoding != UTF_8 => decode_as(encoding, bytes, marked.is_none()),
        _ => match str::from_utf8(bytes) {
            Ok(text) => Decoded { text: text.into(), notice: None },
            Err(_) if marked.is_some() || is_mostly_utf8(bytes) => mend(bytes),
            Err(fault) => decode_as(detect(&bytes[start_of_line(bytes, fault.valid_up_to())..]), bytes, true),
        },
    };
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    if text.ends_with(END_OF_FILE) {
        text.to_mut().pop();
    }
    Decoded { text, notice }
}

fn start_of_line(bytes: &[u8], place: usize) -> usize {
    bytes[..place].iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1)
}

/// Its separators and line ends are ASCII, so they put zeros on one side of their pairs.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = bytes[..bytes.len().min(4096)].as_chunks::<2>().0;
    let little = pairs.iter().filter(|pair| matches!(pair, [1..=127, 0])).count();
    let big = pairs.iter().filter(|pair| matches!(pair, [0, 1..=127])).count();
    (little.max(big) * 4 > pairs.len()).then_some(if little >= big { UTF_16LE } else { UTF_16BE })
}

/// Another encoding spells a valid sequence by chance, but far less often than an invalid one.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let valid: usize = bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    valid >= bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count()
}

fn detect(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[..bytes.len().min(MOST_SAMPLED)], bytes.len() <= MOST_SAMPLED);
    detector.guess(None, Utf8Detection::Deny)
}

fn decode_as<'a>(encoding: &'static Encoding, bytes: &'a [u8], is_guess: bool) -> Decoded<'a> {
    let (text, is_damaged) = encoding.decode_without_bom_handling(bytes);
    let name = encoding.name();
    let guess = is_guess.then(|| format!("The file is not UTF-8, and was read as {name}, which is a guess."));
    let damage = is_damaged.then(|| format!("Some bytes are not {name}, and were read as U+FFFD."));
    Decoded { text, notice: guess.into_iter().chain(damage).reduce(|first, second| format!("{first} {second}")) }
}

/// A stray byte is most often a letter that was pasted from a Windows program.
fn mend(bytes: &[u8]) -> Decoded<'static> {
    let mut text = String::with_capacity(bytes.len());
    let mut strays = 0;
    let mut first_line = None;
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        first_line.get_or_insert_with(|| text.matches('\n').count() + 1);
        strays += chunk.invalid().len();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    let notice = first_line.map(|line| {
        format!("The file is UTF-8 but for {}, from line {line}, read as windows-1252.", count(strays, "stray byte"))
    });
    Decoded { text: text.into(), notice }
}

#[cfg(test)]
mod tests {
    use super::*;
    use encoding_rs::{GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251};

    #[test]
    fn a_stray_byte_spoils_nothing_else() {
        for mark in ["", "\u{feff}"] {
            let decoded = [mark.as_bytes(), "Ω,点\n".as_bytes(), b"caf\xe9,B\n"].concat();
            let Decoded { text, notice } = decode(&decoded);
            assert_eq!(text, "Ω,点\ncafé,B\n");
            assert!(notice.unwrap().contains("1 stray byte, from line 2"));
        }
    }

    #[test]
    fn a_guessed_encoding_is_named() {
        for (encoding, text) in [
            (WINDOWS_1252, "Stütze,Träger\nTräger,Fuß\n"),
            (WINDOWS_1250, "węzeł górny,podpora\nśrodek łuku,węzeł górny\n"),
            (WINDOWS_1251, "Опора,Вершина\nВершина,Середина\n"),
            (SHIFT_JIS, "左の支点,頂点\n頂点,右の支点\n"),
            (GBK, "左支座,顶点\n顶点,右支座\n节点,顶点\n"),
        ] {
            let bytes = encoding.encode(text).0;
            let decoded = decode(&bytes);
            assert_eq!(decoded.text, text);
            assert!(decoded.notice.unwrap().contains(encoding.name()));
        }
    }

    #[test]
    fn utf16_needs_no_mark_and_no_first_latin_letter() {
        let bytes: Vec<u8> = "点,B\r\nB,C\r\n".encode_utf16().flat_map(u16::to_be_bytes).collect();
        assert_eq!(decode(&bytes).text, "点,B\nB,C\n");
        assert!(decode("plain Ω".as_bytes()).notice.is_none());
    }
}
