//! How ellipses, splines and patterns are written in the file.

use super::schema::{List, Pair, Value};
use super::text::{definition_text, flag, names, quoted};
use crate::formats::MOST_OBJECTS;
use crate::model::sketch::{self, Basis, DerivedCurve, Form, Layout, Sketch};

type Names = List<String, MOST_OBJECTS>;
type Numbers = List<f64, MOST_OBJECTS>;

#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Curve {
    Ellipse {
        center: String,
        axes: Pair,
        ends: Option<Pair>,
        hidden: Option<Names>,
        construction: Option<bool>,
    },
    Spline {
        poles: Names,
        degree: Option<usize>,
        knots: Option<Numbers>,
        weights: Option<Numbers>,
        closed: Option<bool>,
        construction: Option<bool>,
    },
    InterpolatingSpline {
        points: Names,
        closed: Option<bool>,
        construction: Option<bool>,
    },
}

#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Pattern {
    Linear {
        of: Names,
        step: Pair,
        count: Value,
        copies: Option<List<Names, MOST_OBJECTS>>,
    },
    Circular {
        of: Names,
        about: String,
        degrees: Option<Value>,
        count: Value,
        copies: Option<List<Names, MOST_OBJECTS>>,
    },
}

impl Curve {
    /// Its form, the names of its points and of its hidden objects, and whether it is construction geometry.
    pub fn fields(&self) -> (Form, Vec<&String>, &[String], bool) {
        let is_set = |flag: &Option<bool>| *flag == Some(true);
        let numbers = |list: &Option<Numbers>| list.as_ref().map_or(Vec::new(), |list| list.0.clone());
        match self {
            Self::Ellipse { center, axes, ends, hidden, construction } => (
                if ends.is_some() { Form::EllipticalArc } else { Form::Ellipse },
                [center].into_iter().chain(&axes.0).chain(ends.iter().flat_map(|ends| &ends.0)).collect(),
                hidden.as_ref().map_or(&[], |hidden| &hidden.0),
                is_set(construction),
            ),
            Self::Spline { poles: List(poles), degree, knots, weights, closed, construction } => {
                let plain = Basis::plain(poles.len(), is_set(closed));
                let degree = degree.unwrap_or(plain.degree);
                let basis = Basis { degree, knots: numbers(knots), weights: numbers(weights), ..plain };
                (Form::Spline(basis), poles.iter().collect(), &[], is_set(construction))
            }
            Self::InterpolatingSpline { points: List(points), closed, construction } => {
                let form = Form::InterpolatingSpline { is_closed: is_set(closed) };
                (form, points.iter().collect(), &[], is_set(construction))
            }
        }
    }
}

pub fn written_curve(sketch: &Sketch, DerivedCurve { form, points, hidden, is_construction }: &DerivedCurve) -> String {
    let list = |field: &str, numbers: &[f64]| {
        if numbers.is_empty() { String::new() } else { format!(", {field}: {numbers:?}") }
    };
    let all = names(sketch, points);
    let start = match form {
        Form::Ellipse | Form::EllipticalArc => {
            let ends = (points.len() > 3).then(|| format!(", ends: ({})", names(sketch, &points[3..])));
            let hidden = (!hidden.is_empty()).then(|| format!(", hidden: [{}]", names(sketch, hidden)));
            let [center, axes] = [&points[..1], &points[1..3]].map(|some| names(sketch, some));
            format!(
                "Ellipse(center: {center}, axes: ({axes}){}{}",
                ends.unwrap_or_default(),
                hidden.unwrap_or_default()
            )
        }
        Form::Spline(Basis { degree, is_closed, knots, weights }) => {
            let [knots, weights] = [list("knots", knots), list("weights", weights)];
            format!("Spline(poles: [{all}], degree: {degree}{knots}{weights}{}", flag("closed", *is_closed))
        }
        Form::InterpolatingSpline { is_closed } => {
            format!("InterpolatingSpline(points: [{all}]{}", flag("closed", *is_closed))
        }
    };
    format!("{start}{})", flag("construction", *is_construction))
}

/// A copy that has been deleted has an empty name.
pub fn written_pattern(
    sketch: &Sketch,
    sketch::Pattern { layout, count, originals, copies }: &sketch::Pattern,
) -> String {
    let (keyword, layout) = match layout {
        Layout::Linear { step } => ("Linear", format!("step: ({})", names(sketch, step))),
        Layout::Circular { center, degrees } => {
            ("Circular", format!("about: {}, degrees: {}", quoted(sketch.name(*center)), definition_text(degrees)))
        }
    };
    let instance = |images: &Vec<Option<_>>| {
        let names = Vec::from_iter(images.iter().map(|image| quoted(image.map_or("", |id| sketch.name(id)))));
        format!("[{}]", names.join(", "))
    };
    let copies = Vec::from_iter(copies.iter().map(instance)).join(", ");
    let (originals, count) = (names(sketch, originals), definition_text(count));
    format!("{keyword}(of: [{originals}], {layout}, count: {count}, copies: [{copies}])")
}
