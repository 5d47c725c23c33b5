//! From text to a valid sketch, or to an error that names the place.

use super::constraint::{self, Fields};
use super::schema::{self, File, List};
use super::{VERSION, curves, syntax, tokens};
use crate::formats::orientation::state_angles_as_drawn;
use crate::formats::{Error, unknown_name};
use crate::model::formula::{self, Definition, Parameters, Unit};
use crate::model::geometry::Dimension;
use crate::model::sketch::{
    DerivedCurve, Driver, Goal, Invalid, LARGEST_NUMBER, Layout, ObjectId, Pattern, Picture, Quantity, Shape, Sketch,
    Source, Stated, View, check_name,
};
use crate::numeric::Vec3;
use ron::value::RawValue;
use serde::Deserialize;
use smallvec::SmallVec;

const MOST_NESTING: usize = 64;

type Parsed = File<
    schema::Object,
    constraint::Constraint,
    u64,
    u64,
    schema::View,
    String,
    schema::Value,
    schema::Goal,
    curves::Curve,
    curves::Pattern,
    schema::Picture,
    schema::Load,
>;
/// The same file as slices of its text, which is read only to find the place of a fault.
type Outline<Raw> = File<Raw, Raw, Raw, Raw, Raw, Raw, Raw, Raw, Raw, Raw, Raw, Raw>;

enum Section {
    Version,
    Dimension,
    Goal,
    View,
    Picture,
    Unit,
    Drive,
    Trace(usize),
    Parameter(usize),
    Source(usize),
    ObjectSource(usize),
    Helper(usize),
    Object(usize),
    Constraint(usize),
    Curve(usize),
    Pattern(usize),
    Load(usize),
}

struct Fault {
    cause: String,
    /// Text to point at within the section, or nothing for its start.
    pointer: String,
}

impl From<Invalid> for Fault {
    fn from(invalid: Invalid) -> Self {
        Self { cause: invalid.0, pointer: String::new() }
    }
}

impl From<formula::Fault> for Fault {
    fn from(fault: formula::Fault) -> Self {
        Invalid(fault.to_string()).into()
    }
}

fn definition(value: &schema::Value) -> Result<Definition, formula::Fault> {
    match value {
        schema::Value::Number(number) => Ok(Definition::Number(*number)),
        schema::Value::Formula(text) => Definition::parse(text),
    }
}

fn parameters(text: &str, file: &Parsed) -> Result<Parameters, Error> {
    let unknown = |symbol: &str| {
        let cause = format!("the unit is \"{symbol}\"; it must be one of {}", Unit::ALL.map(Unit::symbol).join(", "));
        locate(text, Section::Unit, Invalid(cause).into())
    };
    let unit = file.unit.as_deref().map(|symbol| Unit::named(symbol).ok_or_else(|| unknown(symbol))).transpose()?;
    let mut definitions = Vec::new();
    for (index, (name, value)) in file.parameters.0.iter().enumerate() {
        definitions.push((
            name.clone(),
            definition(value).map_err(|fault| locate(text, Section::Parameter(index), fault.into()))?,
        ));
    }
    Parameters::new(unit, definitions)
        .map_err(|faulty| locate(text, Section::Parameter(faulty.index), faulty.fault.into()))
}

fn parse<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T, Error> {
    let options = ron::Options::default().with_default_extension(ron::extensions::Extensions::IMPLICIT_SOME);
    options.with_recursion_limit(MOST_NESTING).from_str(text).map_err(|error| syntax::explain(text, &error))
}

fn newer_version(version: u64) -> String {
    format!(
        "the file is of version {version}, and this Gusset reads up to version {VERSION}; a newer Gusset can open it"
    )
}

/// The refusal of a file that states a newer version. Nothing else in it need parse, or even be there.
pub fn refuse_newer(text: &str) -> Option<Error> {
    let mut depth = 0;
    let (place, _) = tokens::outside_strings(text).find(|&(place, token)| {
        depth += i32::from("([{".contains(token)) - i32::from(")]}".contains(token));
        depth == 1
            && text[place..].starts_with("version")
            && !text[..place].ends_with(|c: char| c.is_alphanumeric() || c == '_')
    })?;
    let value = text[place + "version".len()..].trim_start().strip_prefix(':')?.trim_start();
    let version: u64 = value.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()?;
    (version > VERSION).then(|| Error::new(newer_version(version)).at_piece(text, value))
}

fn locate(text: &str, section: Section, Fault { cause, pointer }: Fault) -> Error {
    let piece = parse::<Outline<&RawValue>>(text).ok().and_then(|outline| match section {
        Section::Version => Some(outline.version),
        Section::Dimension => Some(outline.dimension),
        Section::Goal => outline.goal,
        Section::View => outline.view,
        Section::Picture => outline.picture,
        Section::Unit => outline.unit,
        Section::Drive => outline.drive,
        Section::Trace(index) => outline.traces.0.get(index).copied(),
        Section::Parameter(index) => outline.parameters.0.get(index).map(|entry| entry.1),
        Section::Source(index) => outline.sources.0.get(index).map(|entry| entry.1),
        Section::ObjectSource(index) => outline.object_sources.0.get(index).map(|entry| entry.1),
        Section::Helper(index) => outline.helpers.0.get(index).copied(),
        Section::Object(index) => outline.objects.0.get(index).copied(),
        Section::Constraint(index) => outline.constraints.0.get(index).copied(),
        Section::Load(index) => outline.loads.0.get(index).copied(),
        Section::Curve(index) => outline.curves.0.get(index).copied(),
        Section::Pattern(index) => outline.patterns.0.get(index).copied(),
    });
    let piece = piece.map_or(text, |piece| piece.trim().get_ron());
    Error::new(cause).at_piece(text, &piece[piece.find(&pointer).unwrap_or(0)..])
}

pub fn read(text: &str) -> Result<Sketch, Error> {
    let text = text.trim_start_matches('\u{feff}');
    // A comment on the last line needs its line end.
    let text = &if text.ends_with('\n') { text.into() } else { std::borrow::Cow::from(format!("{text}\n")) };
    // A newer file may fail in any way.
    let file: Parsed = parse(text).map_err(|error| refuse_newer(text).unwrap_or(error))?;
    let fail = |section, cause| Err(locate(text, section, Invalid(cause).into()));
    let dimension = match (file.version, file.dimension) {
        (0, _) => return fail(Section::Version, "there is no version 0".into()),
        (version, _) if version > VERSION => return fail(Section::Version, newer_version(version)),
        (_, 2) => Dimension::Two,
        (_, 3) => Dimension::Three,
        (_, other) => return fail(Section::Dimension, format!("the dimension is {other}; it must be 2 or 3")),
    };
    let mut reader = Reader { sketch: Sketch::new(dimension) };
    reader.sketch.parameters = parameters(text, &file)?;
    reader.sketch.title = file.title.unwrap_or_default();
    reader.sketch.notes = file.notes.unwrap_or_default();
    if let Some(view) = &file.view {
        reader.view(view).map_err(|fault| locate(text, Section::View, fault))?;
    }
    if let Some(picture) = file.picture {
        reader.picture(picture).map_err(|fault| locate(text, Section::Picture, fault))?;
    }
    for (index, object) in file.objects.0.iter().enumerate() {
        reader.object(object).map_err(|fault| locate(text, Section::Object(index), fault))?;
    }
    // An end may be listed after its curve.
    for (index, object) in file.objects.0.iter().enumerate() {
        reader.ends(index, object).map_err(|fault| locate(text, Section::Object(index), fault))?;
    }
    for (index, constraint) in file.constraints.0.iter().enumerate() {
        reader.constraint(constraint.fields()).map_err(|fault| locate(text, Section::Constraint(index), fault))?;
    }
    for (index, (constraint, source)) in file.sources.0.into_iter().enumerate() {
        let Some(&id) = reader.sketch.constraints.ids().get(constraint) else {
            return fail(Section::Source(index), format!("there is no constraint {constraint}"));
        };
        reader.sketch.sources.insert(id, source);
    }
    for (index, (name, source)) in file.object_sources.0.into_iter().enumerate() {
        let id = reader.id(&name).map_err(|fault| locate(text, Section::ObjectSource(index), fault))?;
        reader.sketch.object_sources.insert(id, Source::Named(source));
    }
    for (index, name) in file.helpers.0.iter().enumerate() {
        let id = reader.id(name).map_err(|fault| locate(text, Section::Helper(index), fault))?;
        reader.sketch.object_sources.insert(id, Source::Helper);
    }
    for (index, curve) in file.curves.0.iter().enumerate() {
        reader.curve(curve).map_err(|fault| locate(text, Section::Curve(index), fault))?;
    }
    for (index, pattern) in file.patterns.0.iter().enumerate() {
        reader.pattern(pattern).map_err(|fault| locate(text, Section::Pattern(index), fault))?;
    }
    if let Some(drive) = &file.drive {
        reader.drive(drive).map_err(|fault| locate(text, Section::Drive, fault))?;
    }
    for (index, name) in file.traces.0.iter().enumerate() {
        reader.trace(name).map_err(|fault| locate(text, Section::Trace(index), fault))?;
    }
    if let Some(goal) = file.goal {
        reader.goal(goal).map_err(|fault| locate(text, Section::Goal, fault))?;
    }
    for (index, load) in file.loads.0.iter().enumerate() {
        reader.load(load).map_err(|fault| locate(text, Section::Load(index), fault))?;
    }
    if file.version == 1 {
        state_angles_as_drawn(&mut reader.sketch);
    }
    // A count may have been changed in the text.
    let patterns = reader.sketch.patterns.clone();
    reader.sketch.set_patterns(patterns).map_err(|fault| locate(text, Section::Pattern(0), fault.into()))?;
    reader.sketch.label_angles_by_corners();
    Ok(reader.sketch)
}

/// Checks each part of a parsed file, and adds it to the sketch.
struct Reader {
    sketch: Sketch,
}

impl Reader {
    fn vector(&self, field: &str, List(values): &List<f64>) -> Result<Vec3, Fault> {
        self.sketch.vector(field, values).map_err(|invalid| Fault { cause: invalid.0, pointer: format!("{field}:") })
    }

    fn view(&mut self, view: &schema::View) -> Result<(), Fault> {
        let center = self.vector("center", &view.center)?;
        let schema::View { span, yaw, pitch, .. } = *view;
        let is_in_range = center.array().iter().chain(&[span, yaw, pitch]).all(|value| value.abs() <= LARGEST_NUMBER);
        if !is_in_range || span <= 0.0 {
            return Err(Invalid("the view needs finite numbers and a span above zero".into()).into());
        }
        self.sketch.view = Some(View { center, span, yaw, pitch, has_perspective: view.perspective });
        Ok(())
    }

    fn picture(&mut self, schema::Picture { path, from, to }: schema::Picture) -> Result<(), Fault> {
        let picture = Picture { path, corners: [self.vector("from", &from)?, self.vector("to", &to)?] };
        self.sketch.check_picture(&picture)?;
        self.sketch.picture = Some(picture);
        Ok(())
    }

    fn shape(&self, object: &schema::Object) -> Result<Shape, Fault> {
        check_name(object.common_fields().0)?;
        let shape = match object {
            schema::Object::Point { at, .. } => Shape::Point { at: self.vector("at", at)? },
            schema::Object::Line { through, direction, .. } => Shape::Line {
                through: self.vector("through", through)?,
                direction: self.vector("direction", direction)?,
            },
            schema::Object::Segment { .. } => Shape::ANY_LINE,
            schema::Object::Arc { center, .. } => Shape::arc_about(self.vector("center", center)?),
            // Its fault is that it is a plane, whatever its coordinates.
            schema::Object::Plane { .. } if self.sketch.dimension == Dimension::Two => {
                Shape::Plane { through: Vec3::ZERO, normal: Vec3::Z }
            }
            schema::Object::Plane { through, normal, .. } => {
                Shape::Plane { through: self.vector("through", through)?, normal: self.vector("normal", normal)? }
            }
            schema::Object::Circle { center, radius, free, .. } => {
                Shape::Circle { center: self.vector("center", center)?, radius: *radius, is_free: *free == Some(true) }
            }
        };
        self.sketch.check_shape(shape)?;
        Ok(shape)
    }

    fn object(&mut self, object: &schema::Object) -> Result<(), Fault> {
        let (name, is_construction) = object.common_fields();
        let shape =
            self.shape(object).map_err(|fault| Fault { cause: format!("\"{name}\": {}", fault.cause), ..fault })?;
        if self.sketch.find(name).is_some() {
            return Err(Fault { cause: format!("the name \"{name}\" is used twice"), pointer: format!("{name:?}") });
        }
        let id = self.sketch.add_named(name, shape);
        self.sketch.objects[id].is_construction = is_construction;
        if let &schema::Object::Plane { size: Some(size), .. } = object {
            let fault = |Invalid(cause)| Fault { cause: format!("\"{name}\": {cause}"), pointer: "size:".into() };
            self.sketch.set_patch_size(id, size).map_err(fault)?;
        }
        Ok(())
    }

    fn ends(&mut self, index: usize, object: &schema::Object) -> Result<(), Fault> {
        let Some([from, to]) = object.ends() else { return Ok(()) };
        let id = self.sketch.objects.ids()[index];
        let ends = [self.id(from)?, self.id(to)?];
        let named = |invalid| Invalid(format!("\"{}\": {invalid}", self.sketch.name(id)));
        self.sketch.check_ends(self.sketch.shape(id), ends).map_err(named)?;
        self.sketch.set_ends(id, ends);
        Ok(())
    }

    fn ids<'a>(&self, names: impl IntoIterator<Item = &'a String>) -> Result<Vec<ObjectId>, Fault> {
        names.into_iter().map(|name| self.id(name)).collect()
    }

    fn curve(&mut self, curve: &curves::Curve) -> Result<(), Fault> {
        let (form, points, hidden, is_construction) = curve.fields();
        let curve = DerivedCurve { form, points: self.ids(points)?, hidden: self.ids(hidden)?, is_construction };
        self.sketch.check_curve(&curve)?;
        self.sketch.curves.push(curve);
        Ok(())
    }

    fn pattern(&mut self, pattern: &curves::Pattern) -> Result<(), Fault> {
        let (curves::Pattern::Linear { of, count, copies, .. } | curves::Pattern::Circular { of, count, copies, .. }) =
            pattern;
        let layout = match pattern {
            curves::Pattern::Linear { step: schema::Pair([from, to]), .. } => {
                Layout::Linear { step: [self.id(from)?, self.id(to)?] }
            }
            curves::Pattern::Circular { about, degrees, .. } => Layout::Circular {
                center: self.id(about)?,
                degrees: degrees.as_ref().map_or(Ok(Definition::Number(360.0)), definition)?,
            },
        };
        let image = |name: &String| (!name.is_empty()).then(|| self.id(name)).transpose();
        let instances = copies.iter().flat_map(|copies| &copies.0);
        let copies = instances.map(|names| names.0.iter().map(image).collect()).collect::<Result<_, _>>()?;
        let pattern = Pattern { layout, count: definition(count)?, originals: self.ids(&of.0)?, copies };
        self.sketch.check_pattern(&pattern)?;
        self.sketch.patterns.push(pattern);
        Ok(())
    }

    fn drive(&mut self, drive: &schema::Value) -> Result<(), Fault> {
        let driver = match drive {
            schema::Value::Formula(name) => Driver::Parameter(name.clone()),
            schema::Value::Number(index) => {
                let id =
                    self.sketch.constraints.ids().get(*index as usize).filter(|_| (*index as usize) as f64 == *index);
                Driver::Dimension(*id.ok_or_else(|| Invalid(format!("there is no constraint {index} to drive")))?)
            }
        };
        self.sketch.check_driver(&driver)?;
        self.sketch.driver = Some(driver);
        Ok(())
    }

    fn trace(&mut self, name: &str) -> Result<(), Fault> {
        let id = self.id(name)?;
        self.sketch.check_trace(id)?;
        self.sketch.traces.insert(id);
        Ok(())
    }

    fn goal(&mut self, goal: schema::Goal) -> Result<(), Fault> {
        if goal.checks.is_empty() {
            return Err(Invalid("a goal needs at least one check, such as Rigid or Bars(7)".into()).into());
        }
        let constraint = |&index: &usize| {
            let missing =
                || Fault { cause: format!("there is no constraint {index}"), pointer: "keep_constraints".into() };
            self.sketch.constraints.ids().get(index).copied().ok_or_else(missing)
        };
        self.sketch.goal = Some(Goal {
            kept_objects: goal.keep_objects.0.iter().map(|name| self.id(name)).collect::<Result<_, _>>()?,
            kept_constraints: goal.keep_constraints.0.iter().map(constraint).collect::<Result<_, _>>()?,
            tools: goal.tools.map_or(Goal::default().tools, FromIterator::from_iter),
            hides_verdict: goal.hide_verdict,
            text: goal.text,
            checks: goal.checks,
        });
        Ok(())
    }

    /// Loads on one point add up.
    fn load(&mut self, schema::Load { at, force }: &schema::Load) -> Result<(), Fault> {
        let id = self.id(at)?;
        let sum = self.vector("force", force)? + self.sketch.loads.get(&id).copied().unwrap_or_default();
        Ok(self.sketch.apply_load(id, sum)?)
    }

    fn id(&self, name: &str) -> Result<ObjectId, Fault> {
        self.sketch
            .find(name)
            .ok_or_else(|| Fault { cause: unknown_name(&self.sketch, name), pointer: format!("{name:?}") })
    }

    fn constraint(
        &mut self,
        Fields { kind, names, value, amount, reference, to_rim, is_directed, is_exterior, label, tolerance, stiffness }: Fields,
    ) -> Result<(), Fault> {
        let objects: SmallVec<[ObjectId; 4]> = names.iter().map(|name| self.id(name)).collect::<Result<_, _>>()?;
        let label = label.map(|label| self.vector("label", label)).transpose()?;
        let pointer =
            || if let Some(schema::Value::Formula(text)) = value { format!("{text:?}") } else { String::new() };
        let in_value = |fault: formula::Fault| Fault { cause: fault.to_string(), pointer: pointer() };
        let definition = value.map(definition).transpose().map_err(in_value)?;
        let sort = kind.signature().quantity.map(Quantity::sort).unwrap_or_default();
        let number = |definition| self.sketch.parameters.evaluate(definition)?.as_sort(sort);
        let value = definition.as_ref().map(number).transpose().map_err(in_value)?.or(amount);
        let id = self.sketch.constrain(self.sketch.checked_constraint(
            kind,
            &objects,
            Stated { value, reference, label, to_rim, is_directed, is_exterior },
        )?);
        let in_field = |field: &'static str| move |Invalid(cause)| Fault { cause, pointer: field.into() };
        if let Some(tolerance) = tolerance {
            self.sketch.give_tolerance(id, tolerance).map_err(in_field("tolerance:"))?;
        }
        if stiffness.is_some() {
            self.sketch.give_stiffness(id, stiffness).map_err(in_field("stiffness:"))?;
        }
        if let (Some(Definition::Formula(formula)), false) = (definition, reference) {
            self.sketch.formulas.insert(id, formula);
        }
        Ok(())
    }
}
