//! The built-in font, and those of the system for the letters that it lacks.

use crate::engine::analysis::words::list_names;
use resvg::usvg::fontdb::{Database, FaceInfo, ID, Style, Weight};
use skrifa::instance::{LocationRef, Size};
use skrifa::{FontRef, MetadataProvider};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Copy)]
pub struct Glyph {
    /// The first that has it, counted from the built-in one.
    font: usize,
    /// In that font.
    pub id: u32,
    /// In ems.
    pub advance: f64,
}

pub struct Fonts {
    pub database: Database,
    glyphs: BTreeMap<char, Glyph>,
    /// Letters that no font has.
    missing: BTreeSet<char>,
}

/// Letters that are set in one font.
pub struct Run {
    pub text: String,
    pub font: usize,
    /// In ems.
    pub width: f64,
}

pub fn built_in() -> Database {
    let mut database = Database::new();
    database.load_font_data(ttf_noto_sans::REGULAR.to_vec());
    database
}

pub fn of_the_system() -> Database {
    let mut database = Database::new();
    database.load_system_fonts();
    database
}

/// Plain sans faces come first, and then the name decides, so that a machine always makes the same choice.
fn preference(face: &FaceInfo) -> impl Ord + use<> {
    let name = face.post_script_name.clone();
    (face.style != Style::Normal, face.weight != Weight::NORMAL, face.monospaced, !name.contains("Sans"), name)
}

impl Fonts {
    /// `others` is called only if the built-in font is not enough.
    pub fn for_letters(letters: BTreeSet<char>, others: impl FnOnce() -> Database) -> Self {
        let own = built_in();
        let mut fonts = Self { database: Database::new(), glyphs: BTreeMap::new(), missing: letters };
        fonts.take_from(&own, true);
        if !fonts.missing.is_empty() {
            fonts.take_from(&others(), false);
        }
        fonts
    }

    fn take_from(&mut self, source: &Database, is_needed: bool) {
        let mut faces: Vec<&FaceInfo> = source.faces().collect();
        faces.sort_by_cached_key(|face| preference(face));
        for face in faces {
            let found = self.found_in(source, face.id);
            if is_needed || !found.is_empty() {
                self.glyphs.extend(found);
                self.missing.retain(|letter| !self.glyphs.contains_key(letter));
                self.database.push_face_info(face.clone());
            }
            if self.missing.is_empty() {
                break;
            }
        }
    }

    fn found_in(&self, source: &Database, face: ID) -> Vec<(char, Glyph)> {
        let read = |data: &[u8], index| {
            let font = FontRef::from_index(data, index).ok()?;
            let letters = font.charmap();
            let metrics = font.glyph_metrics(Size::new(1.0), LocationRef::default());
            let glyph = |letter: char| {
                let id = letters.map(letter)?;
                Some((
                    letter,
                    Glyph { font: self.database.len(), id: id.to_u32(), advance: metrics.advance_width(id)?.into() },
                ))
            };
            Some(self.missing.iter().copied().filter_map(glyph).collect())
        };
        source.with_face_data(face, read).flatten().unwrap_or_default()
    }

    /// A box, if no font has the letter.
    pub fn glyph(&self, letter: char) -> Glyph {
        self.glyphs.get(&letter).copied().unwrap_or(Glyph { font: 0, id: 0, advance: 0.6 })
    }

    pub fn notice(&self) -> Option<String> {
        let is_seen = |letter: &&char| !matches!(letter, '\u{200b}'..='\u{200f}' | '\u{fe00}'..='\u{fe0f}');
        let missing: Vec<String> = self.missing.iter().filter(is_seen).map(char::to_string).collect();
        let letters = list_names(missing.iter().map(String::as_str), 8);
        (!missing.is_empty())
            .then(|| format!("No font on this machine has {letters}, so boxes are drawn. SVG keeps every letter."))
    }

    /// If it `joins_words`, a space goes with the letters before it, which keeps the words of a right-to-left phrase in their order.
    pub fn runs(&self, text: &str, joins_words: bool) -> Vec<Run> {
        let mut runs: Vec<Run> = Vec::new();
        let mut current = None;
        for letter in text.chars() {
            let Glyph { font, advance, .. } = self.glyph(letter);
            match runs.last_mut().filter(|_| joins_words && letter == ' ' || current == Some(font)) {
                Some(run) => {
                    run.text.push(letter);
                    run.width += advance;
                }
                None => {
                    current = (!joins_words || letter != ' ').then_some(font);
                    runs.push(Run { text: letter.into(), font, width: advance });
                }
            }
        }
        runs
    }
}
