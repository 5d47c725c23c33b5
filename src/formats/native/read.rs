//! From text to a valid sketch, or to an error that names the place.

use super::VERSION;
use super::schema::{self, File, List, Pair};
use crate::algebra::Vec3;
use crate::formats::Error;
use crate::formats::error::suggestion;
use crate::geometry::Dimension;
use crate::sketch::{Constraint, Invalid, LARGEST_NUMBER, Measure, ObjectId, Shape, Sketch, View, check_name};
use ron::value::RawValue;
use rustc_hash::FxHashMap;
use serde::Deserialize;

const MOST_NESTING: usize = 64;

type Parsed = File<schema::Object, schema::Constraint, u64, u64, schema::View>;
/// The same file as slices of its text, which is read only to find the place of a fault.
type Outline<'a> = File<&'a RawValue, &'a RawValue, &'a RawValue, &'a RawValue, &'a RawValue>;

enum Section {
    Version,
    Dimension,
    View,
    Object(usize),
    Constraint(usize),
}

/// A cause, and text to point at within the section if there is any.
struct Fault(String, String);

impl From<Invalid> for Fault {
    fn from(invalid: Invalid) -> Self {
        Self(invalid.0, String::new())
    }
}

fn parse<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T, Error> {
    let options = ron::Options::default().with_default_extension(ron::extensions::Extensions::IMPLICIT_SOME);
    options.with_recursion_limit(MOST_NESTING).from_str(text).map_err(|error| {
        let unknown = |what: &str, found: &str, known: &[&str]| match suggestion(found, known.iter().copied()) {
            hint if hint.is_empty() => format!("unknown {what} \"{found}\"; expected one of {}", known.join(", ")),
            hint => format!("unknown {what} \"{found}\"{hint}"),
        };
        let (cause, place) = match &error.code {
            ron::Error::NoSuchEnumVariant { expected, found, .. } => {
                (unknown("kind", found, expected), error.span.start)
            }
            ron::Error::NoSuchStructField { expected, found, .. } => {
                (unknown("field", found, expected), error.span.start)
            }
            ron::Error::ExceededRecursionLimit => ("brackets are nested too deeply".into(), error.span.end),
            _ if text.trim().is_empty() => ("the file is empty".into(), error.span.end),
            ron::Error::ExpectedFloat => (format!("expected a number{}", stray(text, error.span.end)), error.span.end),
            other => (format!("{other}{}", stray(text, error.span.end)), error.span.end),
        };
        Error::new(cause).at(place.line, place.col)
    })
}

/// Word processors put in characters that look like a space, a quote or a minus sign, or cannot be seen at all.
fn stray(text: &str, place: ron::error::Position) -> String {
    let line = text.lines().nth(place.line.saturating_sub(1)).unwrap_or_default();
    let Some(found) = line.chars().nth(place.col.saturating_sub(1)) else { return String::new() };
    let advice = match found {
        '“' | '”' | '„' | '‘' | '’' | '«' => "a typographic quote; use \"",
        '−' | '–' => "a typographic dash; use -",
        _ if found.is_whitespace() && !found.is_ascii() => "a special space; use a plain one",
        _ if found.is_control() && !found.is_whitespace() || matches!(found, '\u{200b}' | '\u{feff}') => {
            "an invisible character; delete it"
        }
        _ => return String::new(),
    };
    format!(", but found U+{:04X}, {advice}", u32::from(found))
}

fn newer_version(version: u64) -> String {
    format!(
        "the file is of version {version}, and this Gusset reads up to version {VERSION}; a newer Gusset can open it"
    )
}

/// The version that a file states, whatever else it holds.
fn stated_version(text: &str) -> Option<(u64, &str)> {
    #[derive(Deserialize)]
    struct Sketch<'a> {
        #[serde(borrow)]
        version: &'a RawValue,
    }
    let version = parse::<Sketch>(text).ok()?.version.trim();
    Some((version.into_rust().ok()?, version.get_ron()))
}

fn locate(text: &str, section: Section, Fault(cause, pointer): Fault) -> Error {
    let piece = parse::<Outline>(text).ok().and_then(|outline| match section {
        Section::Version => Some(outline.version),
        Section::Dimension => Some(outline.dimension),
        Section::View => outline.view,
        Section::Object(index) => outline.objects.0.get(index).copied(),
        Section::Constraint(index) => outline.constraints.0.get(index).copied(),
    });
    let piece = piece.map_or(text, |piece| piece.trim().get_ron());
    Error::new(cause).at_piece(text, &piece[piece.find(&pointer).unwrap_or(0)..])
}

impl Sketch {
    /// Reads the text of a `.ron` sketch.
    ///
    /// ```
    /// let error = gusset::Sketch::from_ron("Sketch(version: 1, dimension: 2,\n objects: [Pont(name: \"A\")])").unwrap_err();
    /// assert_eq!(error.to_string(), "2:12: unknown kind \"Pont\"; did you mean \"Point\"?");
    /// ```
    pub fn from_ron(text: &str) -> Result<Self, Error> {
        let text = text.trim_start_matches('\u{feff}');
        // A comment on the last line needs its line end.
        let text = &if text.ends_with('\n') { text.into() } else { std::borrow::Cow::from(format!("{text}\n")) };
        // A newer file may fail in any way, but one that is too long is not worth a second reading.
        let version =
            |error: &Error| if error.to_string().contains(schema::TOO_LONG) { None } else { stated_version(text) };
        let file: Parsed = parse(text).map_err(|error| match version(&error) {
            Some((version, piece)) if version > VERSION => Error::new(newer_version(version)).at_piece(text, piece),
            _ => error,
        })?;
        let fail = |section, cause| Err(locate(text, section, Fault(cause, String::new())));
        let mut sketch = Self::new(match (file.version, file.dimension) {
            (0, _) => return fail(Section::Version, "there is no version 0".into()),
            (version, _) if version > VERSION => return fail(Section::Version, newer_version(version)),
            (_, 2) => Dimension::Two,
            (_, 3) => Dimension::Three,
            (_, other) => return fail(Section::Dimension, format!("the dimension is {other}; it must be 2 or 3")),
        });
        (sketch.title, sketch.notes) = (file.title.unwrap_or_default(), file.notes.unwrap_or_default());
        sketch.view = file
            .view
            .map(|view| sketch.read_view(&view))
            .transpose()
            .map_err(|fault| locate(text, Section::View, fault))?;

        let mut ids = FxHashMap::with_capacity_and_hasher(file.objects.0.len(), Default::default());
        for (index, object) in file.objects.0.iter().enumerate() {
            let (name, place) = (object.name(), |fault| locate(text, Section::Object(index), fault));
            let shape = sketch
                .read_shape(object)
                .map_err(|Fault(cause, at)| place(Fault(format!("\"{name}\": {cause}"), at)))?;
            if ids.insert(name, sketch.add_named(name, shape)).is_some() {
                return Err(place(Fault(format!("the name \"{name}\" is used twice"), format!("{name:?}"))));
            }
        }
        for (index, constraint) in file.constraints.0.iter().enumerate() {
            let constraint = sketch
                .read_constraint(constraint, &ids)
                .map_err(|fault| locate(text, Section::Constraint(index), fault))?;
            sketch.constrain(constraint);
        }
        Ok(sketch)
    }

    fn read_vector(&self, field: &str, List(values): &List<f64>) -> Result<Vec3, Fault> {
        let wanted = self.dimension.coordinates();
        if values.len() != wanted {
            let cause = format!("a {wanted}D sketch needs {wanted} coordinates in \"{field}\", not {}", values.len());
            return Err(Fault(cause, format!("{field}:")));
        }
        Ok(Vec3::new(values[0], values[1], values.get(2).copied().unwrap_or(0.0)))
    }

    fn read_view(&self, view: &schema::View) -> Result<View, Fault> {
        let (center, schema::View { span, yaw, pitch, .. }) = (self.read_vector("center", &view.center)?, view);
        let is_usable =
            center.array().iter().chain([span, yaw, pitch]).all(|value| value.abs() <= LARGEST_NUMBER) && *span > 0.0;
        let view = View { center, span: *span, yaw: *yaw, pitch: *pitch };
        is_usable
            .then_some(view)
            .ok_or_else(|| Invalid("the view needs finite numbers and a span above zero".into()).into())
    }

    fn read_shape(&self, object: &schema::Object) -> Result<Shape, Fault> {
        check_name(object.name())?;
        let vector = |field, values| self.read_vector(field, values);
        let shape = match object {
            schema::Object::Point { at, .. } => Shape::Point { at: vector("at", at)? },
            schema::Object::Line { through, direction, .. } => {
                Shape::Line { through: vector("through", through)?, direction: vector("direction", direction)? }
            }
            schema::Object::Plane { .. } if self.dimension == Dimension::Two => {
                Shape::Plane { through: Vec3::ZERO, normal: Vec3::Z }
            }
            schema::Object::Plane { through, normal, .. } => {
                Shape::Plane { through: vector("through", through)?, normal: vector("normal", normal)? }
            }
            schema::Object::Circle { center, radius, .. } => {
                Shape::Circle { center: vector("center", center)?, radius: *radius }
            }
        };
        self.check_shape(shape)?;
        Ok(shape)
    }

    fn read_constraint(
        &self,
        written: &schema::Constraint,
        ids: &FxHashMap<&str, ObjectId>,
    ) -> Result<Constraint, Fault> {
        use schema::Constraint as Written;
        let id = |name: &String| {
            let unknown = || {
                Fault(format!("no object is named \"{name}\"{}", suggestion(name, self.names())), format!("{name:?}"))
            };
            ids.get(name.as_str()).copied().ok_or_else(unknown)
        };
        let measure = |value: &Option<f64>, reference: &Option<bool>, label: &Option<List<f64>>| {
            let label = label.as_ref().map(|label| self.read_vector("label", label)).transpose()?;
            Ok::<_, Fault>(Measure { value: value.unwrap_or(0.0), reference: reference.unwrap_or(false), label })
        };
        let constraint = match written {
            Written::Distance { between: Pair([a, b]), value, reference, label } => {
                Constraint::Distance([id(a)?, id(b)?], measure(value, reference, label)?)
            }
            Written::Angle { between: Pair([a, b]), degrees, reference, label } => {
                Constraint::Angle([id(a)?, id(b)?], measure(degrees, reference, label)?)
            }
            Written::On(a, b) => Constraint::On([id(a)?, id(b)?]),
            Written::Parallel(a, b) => Constraint::Parallel([id(a)?, id(b)?]),
            Written::Perpendicular(a, b) => Constraint::Perpendicular([id(a)?, id(b)?]),
            Written::Tangent(a, b) => Constraint::Tangent([id(a)?, id(b)?]),
            Written::Concentric(a, b) => Constraint::Concentric([id(a)?, id(b)?]),
            Written::EqualLength(Pair([a, b]), Pair([c, e])) => {
                Constraint::EqualLength([id(a)?, id(b)?, id(c)?, id(e)?])
            }
            Written::Midpoint(middle, Pair([a, b])) => Constraint::Midpoint([id(middle)?, id(a)?, id(b)?]),
            Written::Fixed(a) => Constraint::Fixed(id(a)?),
            Written::Horizontal(a) => Constraint::Horizontal(id(a)?),
            Written::Vertical(a) => Constraint::Vertical(id(a)?),
        };
        let has_no_value =
            matches!(written, Written::Distance { value: None, .. } | Written::Angle { degrees: None, .. });
        let constraint = if has_no_value { self.as_drawn(constraint) } else { constraint };
        self.check_constraint(&constraint)?;
        Ok(constraint)
    }
}
