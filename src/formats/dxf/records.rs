//! A file's groups, gathered into records, from text or from the binary form.
//!
//! The `dxf` crate passes over entities that it does not know, and stops at one that it cannot read, both in silence. It
//! also refuses a file for a flaw in a table that nothing here needs. So the file is taken apart first, which gives every
//! fault its line, and the crate is handed only the curves.

use crate::formats::Error;
use crate::formats::text::decode;
use crate::model::sketch::LARGEST_NUMBER;
use dxf::ExpectedType;

const BINARY: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";
/// Before R13 a code is one byte, and this one says that two more follow.
const LONG_CODE: u8 = 255;
const COMMENT: i32 = 999;

pub struct Group {
    pub code: i32,
    pub value: String,
    /// Of its value. A binary file has none.
    line: Option<usize>,
}

/// A group of code 0, which says what this is, and those that follow it.
pub struct Record(Vec<Group>);

impl Group {
    pub fn fault(&self, cause: String) -> Error {
        self.line.into_iter().fold(Error::new(cause), |error, line| error.at(line, 1))
    }

    pub fn number(&self) -> Result<f64, Error> {
        // Sums and products of these must be in range too.
        let number = self.value.parse().ok().filter(|number: &f64| number.abs() <= LARGEST_NUMBER.sqrt());
        number
            .ok_or_else(|| self.fault(format!("group {} is \"{}\"; it must be a finite number", self.code, self.value)))
    }
}

impl Record {
    pub fn kind(&self) -> &str {
        &self.0[0].value
    }

    /// Without those that other programs have added, whose codes mean something else.
    pub fn groups(&self) -> impl Iterator<Item = &Group> {
        let mut is_in_braces = false;
        self.0[1..].iter().take_while(|group| ![101, 1001].contains(&group.code)).filter(move |group| {
            if group.code == 102 {
                is_in_braces = group.value.starts_with('{');
            }
            !is_in_braces
        })
    }

    pub fn text(&self, code: i32) -> Option<&str> {
        self.groups().find(|group| group.code == code).map(|group| &*group.value)
    }

    /// Zero if it is left out.
    pub fn number(&self, code: i32) -> Result<f64, Error> {
        self.groups().find(|group| group.code == code).map_or(Ok(0.0), Group::number)
    }

    pub fn fault(&self, cause: String) -> Error {
        self.0[0].fault(cause)
    }

    /// By its handle, as CAD programs list it, or else by where it is.
    pub fn name(&self) -> String {
        match (self.text(5), self.0[0].line) {
            (Some(handle), _) => format!("{} {handle}", self.kind()),
            (None, Some(line)) => format!("{} at line {line}", self.kind()),
            (None, None) => self.kind().into(),
        }
    }
}

/// The objects come after all that is drawn, and are where programs stray most from the format.
fn has_all_that_is_drawn(groups: &[Group]) -> bool {
    let is = |group: &Group, code, value| group.code == code && group.value == value;
    matches!(groups, [.., last] if is(last, 0, "EOF"))
        || matches!(groups, [.., section, name] if is(section, 0, "SECTION") && is(name, 2, "OBJECTS"))
}

fn of_text(bytes: &[u8]) -> Result<Vec<Group>, Error> {
    let text = decode(bytes).text;
    let mut lines = text.lines().map(str::trim).zip(1..).skip_while(|(line, _)| line.is_empty());
    let mut groups = Vec::new();
    while let Some((code, line)) = lines.next().filter(|_| !has_all_that_is_drawn(&groups)) {
        let Ok(code) = code.parse() else {
            let what = if groups.is_empty() {
                "this is not a DXF file, which starts with a group's code"
            } else {
                "a group's code must be here, which is a whole number"
            };
            return Err(Error::new(what).at(line, 1));
        };
        let (value, line) = lines.next().ok_or_else(|| Error::new("the file ends inside a group").at(line, 1))?;
        groups.push(Group { code, value: value.into(), line: Some(line) });
    }
    Ok(groups)
}

fn binary_group(rest: &mut &[u8], has_long_codes: bool) -> Option<Group> {
    fn take<const N: usize>(rest: &mut &[u8]) -> Option<[u8; N]> {
        rest.split_off(..N)?.try_into().ok()
    }
    let code = match has_long_codes {
        false if *rest.first()? != LONG_CODE => i32::from(take::<1>(rest)?[0]),
        false => take::<1>(rest).and(take(rest)).map(i16::from_le_bytes)?.into(),
        true => i16::from_le_bytes(take(rest)?).into(),
    };
    let value = match ExpectedType::new(code)? {
        ExpectedType::Boolean if has_long_codes => take::<1>(rest)?[0].to_string(),
        ExpectedType::Boolean | ExpectedType::Short => i16::from_le_bytes(take(rest)?).to_string(),
        ExpectedType::Integer => i32::from_le_bytes(take(rest)?).to_string(),
        ExpectedType::Long => i64::from_le_bytes(take(rest)?).to_string(),
        ExpectedType::Double => format!("{:?}", f64::from_le_bytes(take(rest)?)),
        ExpectedType::Str => {
            let text = rest.split_off(..=rest.iter().position(|&byte| byte == 0)?)?;
            decode(&text[..text.len() - 1]).text.into()
        }
        ExpectedType::Binary => {
            take::<1>(rest).and_then(|[length]| rest.split_off(..usize::from(length))).map(|_| String::new())?
        }
    };
    Some(Group { code, value, line: None })
}

fn of_binary(mut rest: &[u8]) -> Result<Vec<Group>, Error> {
    let (length, has_long_codes) = (BINARY.len() + rest.len(), rest.get(1) == Some(&0));
    let mut groups: Vec<Group> = Vec::new();
    while !rest.is_empty() && !has_all_that_is_drawn(&groups) {
        let damage = format!("the file is damaged or cut short at byte {}", length - rest.len());
        groups.push(binary_group(&mut rest, has_long_codes).ok_or_else(|| Error::new(damage))?);
    }
    Ok(groups)
}

pub fn records(bytes: &[u8]) -> Result<Vec<Record>, Error> {
    if bytes.starts_with(b"AC10") {
        return Err(Error::new("this is a DWG file; save it as DXF in the program that made it"));
    }
    let mut records: Vec<Record> = Vec::new();
    for group in bytes.strip_prefix(BINARY).map_or_else(|| of_text(bytes), of_binary)? {
        match records.last_mut() {
            _ if group.code == COMMENT => {}
            _ if group.code == 0 => records.push(Record(vec![group])),
            Some(record) => record.0.push(group),
            None => return Err(group.fault("this is not a DXF file, which starts with a section".into())),
        }
    }
    match records.last() {
        Some(last) if last.kind() == "ENDSEC" || has_all_that_is_drawn(&last.0) => Ok(records),
        Some(last) => Err(last.fault(format!("the file is cut short in this {}", last.kind()))),
        None => Err(Error::new("the file is empty").at(1, 1)),
    }
}
