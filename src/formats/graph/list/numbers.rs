//! A column of lengths or coordinates, as spreadsheets write them in any country.

use crate::model::formula::Unit;
use crate::model::sketch::LARGEST_NUMBER;

/// These may stand between thousands.
const GAPS: [char; 5] = [' ', '\u{a0}', '\u{202f}', '\'', '’'];

/// How the numbers of one table are written.
pub struct Notation {
    /// `None` if no cell tells.
    decimal_mark: Option<char>,
    /// The first that a heading or a cell gives. Every length is converted to it.
    pub unit: Option<Unit>,
}

fn split_unit(cell: &str) -> (&str, Option<Unit>) {
    let number = cell.trim_end_matches(char::is_alphabetic);
    Unit::named(&cell[number.len()..]).map_or((cell, None), |unit| (number.trim_end(), Some(unit)))
}

/// Whether the mark could stand between thousands, as in 1,200.
fn may_group(number: &str, mark: char) -> bool {
    let mut groups = number.trim_start_matches(['-', '+']).split(mark);
    let first = groups.next().unwrap_or_default();
    (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && groups.all(|group| group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit()))
}

/// The decimal mark, if this number leaves no doubt of it.
fn evident_mark(number: &str) -> Option<char> {
    let last = number.chars().rfind(|c| matches!(c, '.' | ','))?;
    let other = if last == '.' { ',' } else { '.' };
    if number.contains(other) || !may_group(number, last) {
        Some(last)
    } else {
        (number.matches(last).count() > 1).then_some(other)
    }
}

impl Notation {
    /// A table that semicolons part comes from a country with decimal commas.
    pub fn of<'a>(cells: impl Iterator<Item = &'a str> + Clone, separator: Option<char>, unit: Option<Unit>) -> Self {
        let has_comma = cells.clone().any(|cell| cell.contains(','));
        let decimal_mark = cells.clone().find_map(|cell| evident_mark(split_unit(cell).0));
        Self {
            decimal_mark: decimal_mark.or((separator == Some(';') && has_comma).then_some(',')),
            unit: unit.or_else(|| cells.clone().find_map(|cell| split_unit(cell).1)),
        }
    }

    /// `column_unit` is what the heading says.
    pub fn number(&self, cell: &str, column_unit: Option<Unit>) -> Result<f64, String> {
        let (written, unit) = split_unit(cell);
        let digits: String = written.replace('−', "-").split(GAPS).collect();
        let is_spaced_well =
            written.split(GAPS).skip(1).all(|group| group.bytes().take_while(u8::is_ascii_digit).count() == 3);
        let mark = match evident_mark(&digits).or(self.decimal_mark) {
            None if digits.contains(',') => {
                let [whole, fraction] = ["", "."].map(|mark| digits.replace(',', mark));
                return Err(format!("{cell} could be {whole} or {fraction}; write it in one of those ways"));
            }
            mark => mark.unwrap_or('.'),
        };
        let grouping = if mark == '.' { ',' } else { '.' };
        let whole = digits.split(mark).next().unwrap_or_default();
        let is_grouped_well = !digits.contains(grouping) || whole.contains(grouping) && may_group(whole, grouping);
        let number = digits.replace(grouping, "").replace(mark, ".").parse::<f64>().ok();
        let number = number.filter(|number| is_spaced_well && is_grouped_well && !number.is_nan());
        let number = number.ok_or_else(|| format!("\"{cell}\" is not a number"))?;
        let number = unit.or(column_unit).zip(self.unit).map_or(number, |(from, into)| from.convert(number, into));
        if number.abs() <= LARGEST_NUMBER {
            Ok(number)
        } else {
            Err(format!("{cell} is beyond the limit of {LARGEST_NUMBER:e}"))
        }
    }

    pub fn length(&self, cell: &str, column_unit: Option<Unit>) -> Result<f64, String> {
        let length = self.number(cell, column_unit)?;
        if length < 0.0 { Err(format!("the length is {cell}; it cannot be negative")) } else { Ok(length) }
    }

    /// Where a cell such as 1.200 was read one way, and the table's country may mean the other.
    pub fn doubt<'a>(&self, mut cells: impl Iterator<Item = &'a str>, separator: Option<char>) -> Option<String> {
        let is_open = |number: &&str| number.contains('.') && evident_mark(number).is_none();
        let cell = cells.find(is_open).filter(|_| self.decimal_mark.is_none() && separator == Some(';'))?;
        Some(format!("Took the point in {cell} for a decimal point."))
    }
}
