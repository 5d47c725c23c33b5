//! FreeCAD's expressions as formulas, and the cells, properties and constraints that they name as parameters.
//!
//! The two languages are nearly one, so only the references are rewritten. A formula is kept only if it comes to the value
//! that the file has stored, which catches every difference of meaning.

use super::document::{children, listed};
use super::records::{self, Kind, Record};
use crate::formats::import::Draft;
use crate::model::formula::{Definition, Parameters, Unit};
use crate::model::sketch::{ConstraintId, short};
use roxmltree::Node;
use rustc_hash::FxHashMap;
use winnow::ascii::digit1;
use winnow::combinator::{alt, delimited, opt, preceded, repeat};
use winnow::token::{any, one_of, take_until, take_while};
use winnow::{ModalResult, Parser};

/// A longer chain of references is not followed, since following it recurses.
const MOST_NESTING: usize = 100;
/// The share by which a formula may differ from the value that is stored.
const ROUNDING: f64 = 1e-9;

enum Token<'a> {
    Number(&'a str),
    /// Names with dots or brackets between them: a reference, a function, a unit or a constant.
    Path(Vec<&'a str>),
    Sign(char),
}

fn name<'a>(input: &mut &'a str) -> ModalResult<&'a str> {
    let rest = take_while(0.., |c: char| c.is_alphanumeric() || c == '_');
    alt((delimited("<<", take_until(1.., ">>"), ">>"), (one_of(|c: char| c.is_alphabetic() || c == '_'), rest).take()))
        .parse_next(input)
}

fn path<'a>(input: &mut &'a str) -> ModalResult<Vec<&'a str>> {
    let later = repeat(0.., alt((preceded('.', name), delimited('[', digit1, ']'))));
    (preceded(opt('.'), name), later).map(|(first, later): (_, Vec<_>)| [vec![first], later].concat()).parse_next(input)
}

fn tokens(text: &str) -> Option<Vec<Token<'_>>> {
    let exponent = (one_of(['e', 'E']), opt(one_of(['+', '-'])), digit1);
    let number = (digit1, opt((one_of(['.', ',']), digit1)), opt(exponent)).take();
    repeat(0.., alt((number.map(Token::Number), path.map(Token::Path), any.map(Token::Sign)))).parse(text).ok()
}

fn is_same(a: f64, b: f64) -> bool {
    (a - b).abs() <= ROUNDING * a.abs().max(b.abs())
}

fn in_degrees_or_millimetres(record: &Record) -> f64 {
    if record.kind == Kind::Angle { record.value.to_degrees() } else { record.value }
}

/// What an expression can name in an object.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Member<'a> {
    Constraint(usize),
    /// By its address.
    Cell(&'a str),
    Property(&'a str),
}

/// What is known of one of the document's objects.
struct Object<'a> {
    node: Node<'a, 'a>,
    name: &'a str,
    constraints: Vec<Record>,
    /// By address and by alias.
    cells: FxHashMap<&'a str, Node<'a, 'a>>,
    expressions: FxHashMap<Member<'a>, &'a str>,
}

impl<'a> Object<'a> {
    fn new(node: Node<'a, 'a>) -> Self {
        let keys = |cell: Node<'a, 'a>| {
            ["address", "alias"].into_iter().filter_map(move |key| Some((cell.attribute(key)?, cell)))
        };
        let mut object = Self {
            node,
            name: node.attribute("name").unwrap_or_default(),
            constraints: records::read(node).unwrap_or_default(),
            cells: listed(node, "cells", "Cell").flat_map(keys).collect(),
            expressions: FxHashMap::default(),
        };
        let bound = |one: Node<'a, 'a>| {
            Some((object.member(&path.parse(one.attribute("path")?).ok()?)?, one.attribute("expression")?))
        };
        object.expressions = listed(node, "ExpressionEngine", "Expression").filter_map(bound).collect();
        object
    }

    fn member(&self, path: &[&'a str]) -> Option<Member<'a>> {
        match *path {
            ["Constraints", key] => {
                let by_index = key.parse().ok().filter(|&index| index < self.constraints.len());
                by_index
                    .or_else(|| self.constraints.iter().position(|record| record.name == key))
                    .map(Member::Constraint)
            }
            [key] if let Some(cell) = self.cells.get(key) => cell.attribute("address").map(Member::Cell),
            [key] => Some(Member::Property(key)),
            _ => None,
        }
    }

    /// A cell has none, and a reference dimension changes with its sketch.
    fn stored_value(&self, member: Member) -> Option<f64> {
        match member {
            Member::Constraint(index) => {
                Some(&self.constraints[index]).filter(|record| record.is_driving).map(in_degrees_or_millimetres)
            }
            Member::Cell(_) => None,
            Member::Property(key) => listed(self.node, key, "Float")
                .chain(listed(self.node, key, "Integer"))
                .next()?
                .attribute("value")?
                .parse()
                .ok(),
        }
    }

    fn expression(&self, member: Member<'a>) -> Option<&'a str> {
        let Member::Cell(address) = member else { return self.expressions.get(&member).copied() };
        self.cells[address].attribute("content").map(|content| content.trim_start_matches('='))
    }

    /// What its parameter could be called, the best first. A name that its author chose can stand by itself.
    fn names_for(&self, member: Member<'a>) -> impl Iterator<Item = String> {
        let (chosen, plain) = match member {
            Member::Constraint(index) => (Some(&*self.constraints[index].name), format!("Constraint{}", index + 1)),
            Member::Cell(address) => (self.cells[address].attribute("alias"), address.into()),
            Member::Property(key) => (Some(key).filter(|_| self.name.starts_with("VarSet")), key.into()),
        };
        let in_object = move |name: &str| format!("{}_{name}", self.name);
        chosen
            .filter(|name| !name.is_empty())
            .into_iter()
            .flat_map(move |name| [name.into(), in_object(name)])
            .chain([in_object(&plain)])
    }
}

struct Translator<'a> {
    objects: Vec<Object<'a>>,
    /// By name, and else by label.
    indices: FxHashMap<&'a str, usize>,
    parameters: Parameters,
    /// `None` for what cannot be a parameter, or is being worked out.
    names: FxHashMap<(usize, Member<'a>), Option<String>>,
}

impl<'a> Translator<'a> {
    fn new(nodes: impl Iterator<Item = Node<'a, 'a>>) -> Self {
        let objects = Vec::from_iter(nodes.map(Object::new));
        let label =
            |object: &Object<'a>| listed(object.node, "Label", "String").find_map(|label| label.attribute("value"));
        let labels = objects.iter().enumerate().filter_map(|(index, object)| Some((label(object)?, index)));
        let indices = labels.chain(objects.iter().enumerate().map(|(index, object)| (object.name, index))).collect();
        Self { objects, indices, parameters: Parameters::none_in(Unit::Millimetre), names: FxHashMap::default() }
    }

    /// The text of the formula for an expression in an object.
    fn formula(&mut self, owner: usize, expression: &'a str, depth: usize) -> Option<String> {
        let mut text = String::new();
        let mut tokens = tokens(expression).filter(|_| depth < MOST_NESTING)?.into_iter().peekable();
        while let Some(token) = tokens.next() {
            let is_a_unit = text.trim_end().ends_with(|c: char| c.is_ascii_digit() || c == ')');
            match token {
                Token::Number(digits) => text += &digits.replace(',', "."),
                Token::Sign(sign) => text.push(sign),
                Token::Path(path) => match path[..] {
                    [word] if is_a_unit || word == "pi" || matches!(tokens.peek(), Some(Token::Sign('('))) => {
                        text += word
                    }
                    [first, ref rest @ ..] if let (Some(&object), [_, ..]) = (self.indices.get(first), rest) => {
                        text += &self.parameter(object, self.objects[object].member(rest)?, depth)?;
                    }
                    _ => text += &self.parameter(owner, self.objects[owner].member(&path)?, depth)?,
                },
            }
        }
        Some(text)
    }

    fn parameter(&mut self, owner: usize, member: Member<'a>, depth: usize) -> Option<String> {
        if let Some(known) = self.names.get(&(owner, member)) {
            return known.clone();
        }
        self.names.insert((owner, member), None);
        let stored = self.objects[owner].stored_value(member);
        let formula = self.objects[owner].expression(member).and_then(|text| self.formula(owner, text, depth + 1));
        let agrees = |definition: &Definition| {
            let value = self.parameters.evaluate(definition);
            value.is_ok_and(|value| stored.is_none_or(|stored| is_same(stored, value.number)))
        };
        let definition =
            formula.and_then(|text| Definition::parse(&text).ok()).filter(agrees).or(stored.map(Definition::Number))?;
        let name =
            self.objects[owner].names_for(member).find(|name| self.parameters.push(name, definition.clone()).is_some());
        self.names.insert((owner, member), name.clone());
        name
    }
}

/// Gives the dimensions of an imported sketch the formulas that they have in FreeCAD.
pub fn bind(sketch: Node, draft: &mut Draft) {
    let (Some(all), Some(_)) = (sketch.parent(), listed(sketch, "ExpressionEngine", "Expression").next()) else {
        return;
    };
    let mut translator = Translator::new(children(all, "Object"));
    let Some(own) = translator.objects.iter().position(|object| object.node == sketch) else { return };
    let members = || (0..).map(Member::Constraint);
    let expressions = Vec::from_iter(
        members()
            .zip(&translator.objects[own].constraints)
            .map(|(member, _)| translator.objects[own].expression(member)),
    );
    let formulas = Vec::from_iter(expressions.iter().map(|expression| translator.formula(own, (*expression)?, 0)));
    draft.sketch.parameters = translator.parameters;
    let is_dimension = |(id, _): &(&ConstraintId, _)| draft.sketch.constraint(**id).measure().is_some();
    let dimensions: FxHashMap<String, ConstraintId> =
        draft.sketch.sources.iter().filter(is_dimension).map(|(&id, source)| (source.clone(), id)).collect();
    for ((record, expression), formula) in translator.objects[own].constraints.iter().zip(expressions).zip(formulas) {
        let Some(&id) = dimensions.get(&record.source).filter(|_| record.is_driving) else { continue };
        // A dimension that others name follows the parameter that stands for it.
        let named = translator.names.get(&(own, Member::Constraint(record.index))).cloned().flatten();
        if named.or(formula).and_then(|text| define(draft, id, record, &text)).is_none() && expression.is_some() {
            draft.losses.change("an expression that is no formula here comes in as its value");
        }
    }
    draft.sketch.parameters = draft.sketch.parameters.needed_by(draft.sketch.formulas.values());
}

/// `text` comes to FreeCAD's value, but a length here has no sign, and an angle may be between other sides.
fn define(draft: &mut Draft, id: ConstraintId, record: &Record, text: &str) -> Option<()> {
    let (value, theirs) = (draft.sketch.constraint(id).measure()?.value, in_degrees_or_millimetres(record));
    let text = match 90.0 * ((value - theirs) / 90.0).round() {
        _ if record.kind != Kind::Angle && theirs < 0.0 => format!("-({text})"),
        turn if record.kind == Kind::Angle && turn != 0.0 => {
            format!("{text} {} {}", if turn < 0.0 { '-' } else { '+' }, short(turn.abs()))
        }
        _ => text.into(),
    };
    let definition = Definition::parse(&text).ok()?;
    let number = draft.sketch.parameters.evaluate(&definition).ok()?.number;
    // Only an exact multiple of a right angle is one.
    let is_as_special = record.kind != Kind::Angle || (number % 90.0 == 0.0) == (value % 90.0 == 0.0);
    draft.sketch.define_value(id, Some(definition).filter(|_| is_same(number, value) && is_as_special)?).ok()
}
