//! The grammar, with the precedence taught at school: -3^2 is -9, and 2^3^2 is 512.

use super::{Fault, Unit};
use winnow::ascii::{digit0, digit1, multispace0, space1};
use winnow::combinator::{
    Infix, Prefix, alt, cond, cut_err, delimited, dispatch, expression, fail, not, opt, preceded, separated,
    separated_pair,
};
use winnow::error::ContextError;
use winnow::token::{any, one_of, take_while};
use winnow::{ModalParser, ModalResult, Parser};

#[derive(Clone, Debug, PartialEq)]
pub enum Expression {
    Number(f64),
    Name(String),
    Call(String, Vec<Self>),
    Negated(Box<Self>),
    Measured(Box<Self>, Suffix),
    Binary(Operator, Box<[Self; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Suffix {
    Length(Unit),
    Degrees,
    Radians,
}

const FOOT_MARKS: [char; 2] = ['\'', '′'];

const SUM: i64 = 2;
const PRODUCT: i64 = 4;
const SIGN: i64 = 6;
const POWER: i64 = 8;

impl Expression {
    fn binary(operator: Operator, left: Self, right: Self) -> Self {
        Self::Binary(operator, Box::new([left, right]))
    }

    /// Whether it is made of plain numbers alone.
    fn is_numeric(&self) -> bool {
        match self {
            Self::Number(_) => true,
            Self::Name(_) | Self::Measured(..) => false,
            Self::Call(_, arguments) => arguments.iter().all(Self::is_numeric),
            Self::Negated(inner) => inner.is_numeric(),
            Self::Binary(_, sides) => sides.iter().all(Self::is_numeric),
        }
    }

    /// 3/8in is three eighths of an inch, in a product too. But w/8in says how often 8 inches go into w.
    fn quotient(left: Self, right: Self) -> Self {
        match (left, right) {
            (left, Self::Measured(under, suffix)) if left.is_numeric() && under.is_numeric() => {
                Self::Measured(Box::new(Self::binary(Operator::Divide, left, *under)), suffix)
            }
            (Self::Binary(Operator::Multiply, factors), right @ Self::Measured(..))
                if factors[1].is_numeric() && !matches!(factors[0], Self::Measured(..)) =>
            {
                let [first, numerator] = *factors;
                Self::binary(Operator::Multiply, first, Self::quotient(numerator, right))
            }
            (left, right) => Self::binary(Operator::Divide, left, right),
        }
    }

    pub fn collect_names<'a>(&'a self, names: &mut Vec<&'a str>) {
        let parts: &[Self] = match self {
            Self::Number(_) => &[],
            Self::Name(name) => return names.push(name),
            Self::Call(_, arguments) => arguments,
            Self::Negated(inner) | Self::Measured(inner, _) => std::slice::from_ref(inner),
            Self::Binary(_, sides) => &sides[..],
        };
        for part in parts {
            part.collect_names(names);
        }
    }
}

fn word<'a>(input: &mut &'a str) -> ModalResult<&'a str> {
    (one_of(|c: char| c.is_alphabetic() || c == '_'), take_while(0.., |c: char| c.is_alphanumeric() || c == '_'))
        .take()
        .parse_next(input)
}

fn is_pi(word: &str) -> bool {
    word.eq_ignore_ascii_case("pi") || word == "π"
}

/// Whether a formula would read it as one name.
pub fn is_name(text: &str) -> bool {
    word.parse(text).is_ok() && !is_pi(text)
}

fn number(input: &mut &str) -> ModalResult<Expression> {
    let digits = alt(((digit1, opt(('.', digit0))).void(), ('.', digit1).void()));
    let exponent = (one_of(['e', 'E']), opt(one_of(['+', '-'])), digit1);
    (digits, opt(exponent)).take().parse_to().map(Expression::Number).parse_next(input)
}

/// Such as 6 3/16, with `gap` after the whole number.
fn mixed_number<'a>(
    gap: impl ModalParser<&'a str, &'a str, ContextError>,
) -> impl ModalParser<&'a str, Expression, ContextError> {
    let whole = || digit1.parse_to::<f64>();
    let parts = (whole(), gap, whole(), '/', whole(), not('.'));
    parts.verify_map(|(whole, _, over, _, under, ())| (over < under).then(|| Expression::Number(whole + over / under)))
}

/// What may follow so many feet, such as the 6" of 2'6", the 6-1/2" of 2' 6-1/2", or the 1/2in of 2ft 1/2in.
fn inches(input: &mut &str) -> ModalResult<Expression> {
    let fraction = separated_pair(number, '/', number).map(|(over, under)| Expression::quotient(over, under));
    let unit = suffix.verify(|&suffix| suffix == Suffix::Length(Unit::Inch));
    let amount = alt((mixed_number(alt((space1, "-"))), fraction, number));
    (amount, unit).map(|(amount, unit)| Expression::Measured(Box::new(amount), unit)).parse_next(input)
}

fn suffix(input: &mut &str) -> ModalResult<Suffix> {
    let spelt = word.verify_map(|word: &str| match &*word.to_ascii_lowercase() {
        "deg" => Some(Suffix::Degrees),
        "rad" => Some(Suffix::Radians),
        other => Unit::named(other).map(Suffix::Length),
    });
    let inches = one_of(['"', '″']).value(Suffix::Length(Unit::Inch));
    let feet = one_of(FOOT_MARKS).value(Suffix::Length(Unit::Foot));
    preceded(multispace0, alt(('°'.value(Suffix::Degrees), inches, feet, spelt))).parse_next(input)
}

fn name_or_call(input: &mut &str) -> ModalResult<Expression> {
    let name = word(input)?;
    let arguments = delimited((multispace0, '('), cut_err(separated(1.., sum, one_of([',', ';']))), cut_err(')'));
    Ok(match opt(arguments).parse_next(input)? {
        Some(arguments) => Expression::Call(name.into(), arguments),
        None if is_pi(name) => Expression::Number(std::f64::consts::PI),
        None => Expression::Name(name.into()),
    })
}

fn operand(input: &mut &str) -> ModalResult<Expression> {
    let bracketed = delimited('(', cut_err(sum), cut_err(')'));
    let bare = preceded(
        (multispace0, not(one_of(['-', '−', '+']))),
        cut_err(alt((mixed_number(space1), number, name_or_call, bracketed))),
    )
    .parse_next(input)?;
    let (suffix, spelling) = opt(suffix).with_taken().parse_next(input)?;
    // Builders write 2'-6" for two and a half feet. In 2ft-6in the hyphen subtracts, as files rely on.
    let gap = alt(("-".verify(|_: &str| spelling.ends_with(FOOT_MARKS)), multispace0));
    let inches =
        cond(suffix == Some(Suffix::Length(Unit::Foot)), opt(preceded(gap, inches))).parse_next(input)?.flatten();
    multispace0(input)?;
    let measured = suffix.into_iter().fold(bare, |bare, suffix| Expression::Measured(Box::new(bare), suffix));
    Ok(inches.into_iter().fold(measured, |feet, inches| Expression::binary(Operator::Add, feet, inches)))
}

fn sum(input: &mut &str) -> ModalResult<Expression> {
    let sign = dispatch! {preceded(multispace0, any);
        '-' | '−' => Prefix(SIGN, |_, inner| Ok(Expression::Negated(Box::new(inner)))),
        '+' => Prefix(SIGN, |_, inner| Ok(inner)),
        _ => fail,
    };
    let operator = dispatch! {any;
        '+' => Infix::Left(SUM, |_, a, b| Ok(Expression::binary(Operator::Add, a, b))),
        '-' | '−' => Infix::Left(SUM, |_, a, b| Ok(Expression::binary(Operator::Subtract, a, b))),
        '*' | '×' | '·' => Infix::Left(PRODUCT, |_, a, b| Ok(Expression::binary(Operator::Multiply, a, b))),
        '/' | '÷' => Infix::Left(PRODUCT, |_, a, b| Ok(Expression::quotient(a, b))),
        '^' => Infix::Right(POWER, |_, a, b| Ok(Expression::binary(Operator::Power, a, b))),
        _ => fail,
    };
    expression(operand).prefix(sign).infix(operator).parse_next(input)
}

pub fn parse(text: &str) -> Result<Expression, Fault> {
    sum.parse(text).map_err(|error| {
        let (read, rest) = text.split_at(error.offset());
        Fault::Other(match rest.chars().next() {
            _ if text.is_empty() => "the formula is empty".into(),
            None if text.matches('(').count() > text.matches(')').count() => {
                format!("\"{text}\" has a bracket that is not closed")
            }
            None => format!("\"{text}\" ends where a number or a name should follow"),
            Some(next) if (next.is_alphanumeric() || next == '(') && !read.is_empty() => {
                format!("\"{rest}\" cannot follow \"{}\"; a sign such as * is missing, or it is no unit", read.trim())
            }
            Some(next) => format!("\"{text}\" has a \"{next}\" where none can be"),
        })
    })
}
