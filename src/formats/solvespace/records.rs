//! The file's records: `Kind.key=value` lines, each group ended by `AddKind`. A field that is zero is not written.

use crate::formats::{Error, MOST_OBJECTS};
use crate::model::sketch::LARGEST_NUMBER;
use crate::numeric::Vec3;
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Handle(pub u32);

pub struct Record<'a> {
    text: &'a str,
    fields: Vec<(&'a str, &'a str)>,
}

#[derive(Default)]
pub struct File<'a> {
    pub groups: Vec<Record<'a>>,
    /// By their handles, which are the upper halves of their entities'.
    pub requests: BTreeMap<Handle, Record<'a>>,
    pub entities: BTreeMap<Handle, Record<'a>>,
    pub constraints: Vec<Record<'a>>,
}

impl Handle {
    pub const NONE: Self = Self(0);

    /// The request that an entity was drawn by. One with its top bit set is made by a group instead.
    pub fn request(self) -> Self {
        Self(self.0 >> 16)
    }

    /// The entity that a point, a normal or a radius is part of.
    pub fn owner(self) -> Self {
        Self(self.0 & 0xffff_0000)
    }
}

impl Record<'_> {
    fn field<T: Default>(&self, key: &str, what: &str, parse: impl Fn(&str) -> Option<T>) -> Result<T, Error> {
        let Some((_, value)) = self.fields.iter().find(|field| field.0 == key) else { return Ok(T::default()) };
        parse(value)
            .ok_or_else(|| Error::new(format!("{key} is \"{value}\"; it must be {what}")).at_piece(self.text, value))
    }

    pub fn number(&self, key: &str) -> Result<f64, Error> {
        self.field(key, "a finite number", |value| {
            value.parse().ok().filter(|value: &f64| value.abs() <= LARGEST_NUMBER / 1e3)
        })
    }

    pub fn whole(&self, key: &str) -> Result<u32, Error> {
        self.field(key, "a whole number", |value| value.parse().ok())
    }

    pub fn flag(&self, key: &str) -> Result<bool, Error> {
        Ok(self.whole(key)? != 0)
    }

    pub fn words(&self, key: &str) -> &str {
        self.fields.iter().find(|field| field.0 == key).map_or("", |field| field.1)
    }

    pub fn handle(&self, key: &str) -> Result<Handle, Error> {
        self.field(&format!("{key}.v"), "a hexadecimal handle", |value| u32::from_str_radix(value, 16).ok().map(Handle))
    }

    pub fn vector(&self, prefix: &str) -> Result<Vec3, Error> {
        let coordinate = |axis| self.number(&format!("{prefix}{axis}"));
        Ok(Vec3::new(coordinate('x')?, coordinate('y')?, coordinate('z')?))
    }

    pub fn error(&self, cause: String) -> Error {
        Error::new(cause).at_piece(self.text, self.fields.first().map_or(self.text, |field| field.0))
    }
}

impl<'a> File<'a> {
    pub fn parse(text: &'a str) -> Result<Self, Error> {
        let mut lines = text.lines().map(str::trim);
        if !lines.next().is_some_and(|header| header.ends_with("SolveSpaceREVa")) {
            return Err(Error::new("this is not a SolveSpace file: it does not start with SolveSpaceREVa").at(1, 1));
        }
        let mut file = Self::default();
        let mut fields = Vec::new();
        for line in lines.filter(|line| !line.is_empty()) {
            let mut record = || Record { text, fields: std::mem::take(&mut fields) };
            match line {
                "AddGroup" => file.groups.push(record()),
                "AddConstraint" => file.constraints.push(record()),
                "AddRequest" => {
                    let record = record();
                    file.requests.insert(record.handle("h")?, record);
                }
                "AddEntity" => {
                    let record = record();
                    file.entities.insert(record.handle("h")?, record);
                }
                _ if line.starts_with("Add") => fields.clear(),
                // Lines with no key are the solid model's mesh, which is derived from the rest.
                _ => fields.extend(line.split_once('=').and_then(|(key, value)| Some((key.split_once('.')?.1, value)))),
            }
            if file.entities.len().max(file.constraints.len()).max(file.groups.len()).max(file.requests.len())
                > MOST_OBJECTS
                || fields.len() > 1000
            {
                return Err(
                    Error::new(format!("the limits are {MOST_OBJECTS} records and 1000 fields")).at_piece(text, line)
                );
            }
        }
        match fields.first() {
            Some((key, _)) => Err(Error::new("the file ends in the middle of a record").at_piece(text, key)),
            None if file.entities.is_empty() => Err(Error::new("the file holds no entities").at(1, 1)),
            None => Ok(file),
        }
    }

    /// The entity that a field of `record` refers to.
    pub fn entity(&self, record: &Record, key: &str) -> Result<&Record<'a>, Error> {
        let handle = record.handle(key)?;
        self.entities
            .get(&handle)
            .ok_or_else(|| record.error(format!("{key} is entity {:08x}, which is not in the file", handle.0)))
    }
}
