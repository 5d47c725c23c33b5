//! The file as serde sees it: names instead of ids, and nothing checked yet.

use crate::formats::{MOST_CONSTRAINTS, MOST_OBJECTS};
use serde::de::{self, Deserialize, Deserializer, SeqAccess, Visitor};
use std::marker::PhantomData;

/// How the error for too long a list begins.
const TOO_LONG: &str = "the list is longer than the limit";

/// At most `MOST` items in either kind of bracket.
pub struct List<T, const MOST: usize = 64>(pub Vec<T>);

/// A map as it is written, with any key that is there twice.
pub struct Entries<K, V>(pub Vec<(K, V)>);

/// A number, or a formula in quotes.
pub enum Value {
    Number(f64),
    Formula(String),
}

/// Exactly two items in either kind of bracket.
pub struct Pair(pub [String; 2]);

#[derive(serde::Deserialize)]
#[serde(rename = "Sketch", deny_unknown_fields)]
pub struct File<Object, Constraint, Version, Dimension, Viewpoint, Text, Number, Goal, Curve, Pattern, Underlay, Force>
{
    pub version: Version,
    pub dimension: Dimension,
    pub title: Option<String>,
    pub notes: Option<String>,
    pub goal: Option<Goal>,
    pub view: Option<Viewpoint>,
    pub picture: Option<Underlay>,
    pub unit: Option<Text>,
    /// The index of a dimension, or the name of a parameter.
    pub drive: Option<Number>,
    #[serde(default = "List::empty")]
    pub traces: List<Text, MOST_OBJECTS>,
    #[serde(default = "Entries::empty")]
    pub parameters: Entries<String, Number>,
    #[serde(default = "Entries::empty")]
    pub sources: Entries<usize, Text>,
    #[serde(default = "Entries::empty")]
    pub object_sources: Entries<String, Text>,
    #[serde(default = "List::empty")]
    pub helpers: List<Text, MOST_OBJECTS>,
    #[serde(default = "List::empty")]
    pub objects: List<Object, MOST_OBJECTS>,
    #[serde(default = "List::empty")]
    pub constraints: List<Constraint, MOST_CONSTRAINTS>,
    #[serde(default = "List::empty")]
    pub curves: List<Curve, MOST_OBJECTS>,
    #[serde(default = "List::empty")]
    pub patterns: List<Pattern, MOST_OBJECTS>,
    #[serde(default = "List::empty")]
    pub loads: List<Force, MOST_OBJECTS>,
}

#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Load {
    pub at: String,
    pub force: List<f64>,
}

#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct View {
    pub center: List<f64>,
    pub span: f64,
    #[serde(default)]
    pub yaw: f64,
    #[serde(default)]
    pub pitch: f64,
    #[serde(default)]
    pub perspective: bool,
}

#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Picture {
    pub path: String,
    pub from: List<f64>,
    pub to: List<f64>,
}

#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Object {
    Point { name: String, at: List<f64>, construction: Option<bool> },
    Line { name: String, through: List<f64>, direction: List<f64>, construction: Option<bool> },
    Segment { name: String, from: String, to: String, construction: Option<bool> },
    Plane { name: String, through: List<f64>, normal: List<f64>, size: Option<f64>, construction: Option<bool> },
    Circle { name: String, center: List<f64>, radius: f64, free: Option<bool>, construction: Option<bool> },
    Arc { name: String, center: List<f64>, from: String, to: String, construction: Option<bool> },
}

impl Object {
    /// Its name, and whether it is construction geometry.
    pub fn common_fields(&self) -> (&str, bool) {
        let (Self::Point { name, construction, .. }
        | Self::Line { name, construction, .. }
        | Self::Segment { name, construction, .. }
        | Self::Plane { name, construction, .. }
        | Self::Circle { name, construction, .. }
        | Self::Arc { name, construction, .. }) = self;
        (name, *construction == Some(true))
    }

    pub fn ends(&self) -> Option<[&str; 2]> {
        let (Self::Segment { from, to, .. } | Self::Arc { from, to, .. }) = self else { return None };
        Some([from, to])
    }
}

impl<T, const MOST: usize> List<T, MOST> {
    fn empty() -> Self {
        Self(Vec::new())
    }
}

struct ListVisitor<T, const MOST: usize>(PhantomData<T>);

impl<'de, T: Deserialize<'de>, const MOST: usize> Visitor<'de> for ListVisitor<T, MOST> {
    type Value = List<T, MOST>;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("a list in [ ] or ( )")
    }

    fn visit_unit<E>(self) -> Result<Self::Value, E> {
        Ok(List::empty())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut sequence: A) -> Result<Self::Value, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = sequence.next_element()? {
            items.push(item);
            if items.len() > MOST {
                return Err(de::Error::custom(format!("{TOO_LONG} of {MOST} items")));
            }
        }
        Ok(List(items))
    }
}

impl<'de, T: Deserialize<'de>, const MOST: usize> Deserialize<'de> for List<T, MOST> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ListVisitor(PhantomData))
    }
}

impl<'de> Deserialize<'de> for Pair {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let List(names) = List::<String>::deserialize(deserializer)?;
        names
            .try_into()
            .map(Self)
            .map_err(|names: Vec<_>| de::Error::custom(format!("expected 2 names, found {}", names.len())))
    }
}

impl<K, V> Entries<K, V> {
    fn empty() -> Self {
        Self(Vec::new())
    }
}

struct EntriesVisitor<K, V>(PhantomData<(K, V)>);

impl<'de, K: Deserialize<'de>, V: Deserialize<'de>> Visitor<'de> for EntriesVisitor<K, V> {
    type Value = Entries<K, V>;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("a map in { }")
    }

    fn visit_map<A: de::MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut entries = Vec::new();
        while let Some(entry) = map.next_entry()? {
            entries.push(entry);
            if entries.len() > MOST_CONSTRAINTS {
                return Err(de::Error::custom(format!("{TOO_LONG} of {MOST_CONSTRAINTS} items")));
            }
        }
        Ok(Entries(entries))
    }
}

impl<'de, K: Deserialize<'de>, V: Deserialize<'de>> Deserialize<'de> for Entries<K, V> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(EntriesVisitor(PhantomData))
    }
}

struct ValueVisitor;

impl Visitor<'_> for ValueVisitor {
    type Value = Value;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("a number, or a formula in quotes")
    }

    fn visit_f64<E>(self, number: f64) -> Result<Value, E> {
        Ok(Value::Number(number))
    }

    fn visit_i64<E>(self, number: i64) -> Result<Value, E> {
        Ok(Value::Number(number as f64))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Value, E> {
        Ok(Value::Number(number as f64))
    }

    fn visit_str<E>(self, text: &str) -> Result<Value, E> {
        Ok(Value::Formula(text.into()))
    }
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ValueVisitor)
    }
}

#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Goal {
    pub text: String,
    pub checks: Vec<crate::model::sketch::Check>,
    #[serde(default = "List::empty")]
    pub keep_objects: List<String, MOST_OBJECTS>,
    #[serde(default = "List::empty")]
    pub keep_constraints: List<usize, MOST_CONSTRAINTS>,
    pub tools: Option<Vec<crate::model::sketch::Means>>,
    #[serde(default)]
    pub hide_verdict: bool,
}
