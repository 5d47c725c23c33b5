//! A drawing as a sketch.

use super::entities::Contents;
use super::figures::{Conic, Figure, Vertex};
use super::records::records;
use super::selection::{Selected, Selection};
use crate::engine::analysis::repair::{Tolerance, check_reach, infer};
use crate::engine::analysis::words::list_names;
use crate::formats::import::Draft;
use crate::formats::{Error, OpenOptions, Opened};
use crate::model::formula::{Parameters, Unit, suggestion};
use crate::model::geometry::Dimension;
use crate::model::sketch::{DerivedCurve, Form, ObjectId, Shape, extent};
use crate::numeric::{Vec3, Watch};

/// An edge is rounding if it is shorter than each of these shares, and so is less of a difference between two axes or heights.
const SHARE_OF_AN_EDGE: f64 = 1e-4;
const SHARE_OF_THE_DRAWING: f64 = 1e-6;
const SHARE_OF_THE_TOLERANCE: f64 = 0.01;
/// In international feet.
const SURVEY_FOOT: f64 = 1200.0 / 3937.0 / 0.3048;
const MOST_LISTED: usize = 20;

/// The nearest of ours, and how many of that the file's unit is.
fn unit(code: i64) -> Option<(Unit, f64)> {
    Some(match code {
        1 => (Unit::Inch, 1.0),
        2 => (Unit::Foot, 1.0),
        3 => (Unit::Foot, 5280.0),
        4 => (Unit::Millimetre, 1.0),
        5 => (Unit::Centimetre, 1.0),
        6 => (Unit::Metre, 1.0),
        7 => (Unit::Metre, 1e3),
        8 => (Unit::Inch, 1e-6),
        9 => (Unit::Inch, 1e-3),
        10 => (Unit::Foot, 3.0),
        11 => (Unit::Millimetre, 1e-7),
        12 => (Unit::Millimetre, 1e-6),
        13 => (Unit::Millimetre, 1e-3),
        14 => (Unit::Centimetre, 10.0),
        15 => (Unit::Metre, 10.0),
        16 => (Unit::Metre, 100.0),
        17 => (Unit::Metre, 1e9),
        21 => (Unit::Foot, SURVEY_FOOT),
        22 => (Unit::Inch, SURVEY_FOOT),
        23 => (Unit::Foot, 3.0 * SURVEY_FOOT),
        24 => (Unit::Foot, 5280.0 * SURVEY_FOOT),
        _ => return None,
    })
}

struct Builder<'a> {
    draft: &'a mut Draft,
    speck: f64,
    source: &'a str,
    is_construction: bool,
}

impl Builder<'_> {
    fn point(&mut self, at: Vec3, role: &str) -> Option<ObjectId> {
        let point = self.draft.point(at.flat(), self.is_construction)?;
        Some(self.draft.name(point, format!("{role} of {}", self.source)))
    }

    fn is_speck(&self, from: Vec3, to: Vec3) -> bool {
        (to - from).flat().length() <= self.speck
    }

    fn conic(&mut self, conic: Conic, ends: Option<[ObjectId; 2]>) -> Option<()> {
        let (center, [major, minor]) = (conic.center.flat(), conic.principal_axes());
        (minor.length() > self.speck).then_some(())?;
        let curve = match ends {
            _ if major.length() - minor.length() > self.speck.max(f64::EPSILON.sqrt() * major.length()) => {
                let frame = [
                    self.point(center, "centre")?,
                    self.point(center + major, "major axis")?,
                    self.point(center + minor, "minor axis")?,
                ];
                return self.draft.ellipse(frame, ends, self.is_construction).map(drop);
            }
            Some([from, to]) => {
                let ends = if major.turn(minor) > 0.0 { [from, to] } else { [to, from] };
                self.draft.curve(Shape::arc_about(center), ends, self.is_construction)?
            }
            None => {
                self.draft.add(Shape::Circle { center, radius: major.length(), is_free: true }, self.is_construction)?
            }
        };
        self.draft.name(curve, self.source);
        Some(())
    }

    fn chain(&mut self, vertices: &[Vertex]) -> Option<()> {
        if let [(from, Some(conic)), (to, _)] = *vertices
            && self.is_speck(from, to)
            && conic.is_the_long_way([from, to])
        {
            return self.conic(conic, None);
        }
        let mut kept: Vec<Vertex> = Vec::new();
        for &(at, onward) in vertices {
            match kept.last_mut().filter(|last| self.is_speck(last.0, at)) {
                Some(last) => last.1 = onward,
                None => kept.push((at, onward)),
            }
        }
        let [(first, _), .., (last, _)] = kept[..] else { return None };
        let own = kept.len() - usize::from(self.is_speck(first, last));
        let points: Vec<ObjectId> =
            (0..own).map(|index| self.point(kept[index].0, &format!("vertex {}", index + 1))).collect::<Option<_>>()?;
        let whole = self.source;
        for (index, &(_, onward)) in kept[..kept.len() - 1].iter().enumerate() {
            let (ends, edge) = ([points[index], points[(index + 1) % own]], format!("edge {} of {whole}", index + 1));
            let mut builder =
                Builder { draft: self.draft, source: if kept.len() > 2 { &edge } else { whole }, ..*self };
            if onward.and_then(|conic| builder.conic(conic, Some(ends))).is_none() {
                let segment = builder.draft.curve(Shape::ANY_LINE, ends, builder.is_construction)?;
                builder.draft.name(segment, builder.source);
            }
        }
        Some(())
    }

    fn spline(&mut self, form: &Form, places: &[Vec3]) -> Option<()> {
        let [first, last] = [places.first()?, places.last()?].map(|end| end.flat());
        let (along, length) = ((last - first).unit(), (last - first).length());
        let is_on_the_chord =
            |place: &Vec3| self.is_speck(*place, first + along * (*place - first).dot(along).clamp(0.0, length));
        // Illustration programs write even their straight edges so.
        if places.iter().all(is_on_the_chord) {
            return self.chain(&[(first, None), (last, None)]);
        }
        if matches!(form, Form::InterpolatingSpline { .. }) {
            self.draft
                .losses
                .change("a spline that has only fit points passes through them, but may differ in between");
        }
        let points = places
            .iter()
            .zip(1..)
            .map(|(&at, number)| self.point(at, &format!("point {number}")))
            .collect::<Option<_>>()?;
        self.draft
            .derived(DerivedCurve { is_construction: self.is_construction, ..DerivedCurve::new(form.clone(), points) });
        Some(())
    }

    fn add(&mut self, figure: &Figure) -> Option<()> {
        match figure {
            Figure::Point(at) => {
                self.draft.point(at.flat(), self.is_construction).map(|point| _ = self.draft.name(point, self.source))
            }
            Figure::Chain(vertices) => self.chain(vertices),
            Figure::Closed(conic) => self.conic(*conic, None),
            Figure::Spline(form, places) => self.spline(form, places),
        }
    }
}

fn draw(draft: &mut Draft, figures: &[Selected], tolerance: Option<f64>) {
    let places = Vec::from_iter(figures.iter().map(|selected| selected.figure.places()));
    let mut sizes = Vec::from_iter(
        places.iter().map(|own| extent(own) / own.len().saturating_sub(1).max(1) as f64).filter(|&size| size > 0.0),
    );
    sizes.sort_by(f64::total_cmp);
    let (low, high) = Vec3::bounds(places.into_iter().flatten()).unwrap_or_default();
    let speck = (SHARE_OF_AN_EDGE * sizes.get(sizes.len() / 2).unwrap_or(&0.0))
        .min(SHARE_OF_THE_DRAWING * (high - low).length());
    let speck = tolerance.map_or(speck, |tolerance| speck.min(SHARE_OF_THE_TOLERANCE * tolerance));
    if high.z - low.z > speck {
        draft.losses.change("the drawing is not flat, and is seen from above");
    }
    for &Selected { ref figure, ref source, is_construction } in figures {
        if (Builder { draft, speck, source, is_construction }).add(figure).is_none() {
            draft.losses.pass_over("a curve of no size");
        } else if is_construction {
            draft.losses.change("a dashed curve, or one on a construction layer, is construction geometry");
        }
    }
}

pub fn read(bytes: &[u8], options: &OpenOptions, watch: &Watch) -> Result<Opened, Error> {
    options.tolerance.map(check_reach).transpose().map_err(|invalid| Error::new(invalid.0))?;
    let records = records(bytes)?;
    let contents = Contents::of(&records)?;
    let (unit, factor) = unit(contents.unit_code).unzip();
    let Selection { figures, layers, losses, .. } = Selection::new(&contents, &options.layers, factor.unwrap_or(1.0))?;
    let names = || layers.values().map(|layer| &*layer.name);
    if let Some(unknown) = options.layers.iter().find(|name| !layers.contains_key(&name.to_uppercase())) {
        let known = list_names(names(), MOST_LISTED);
        return Err(Error::new(format!(
            "no layer with curves is named \"{unknown}\", among {known}{}",
            suggestion(unknown, names())
        )));
    }
    let mut draft = Draft::new("DXF", Dimension::Two);
    (draft.sketch.parameters, draft.losses) = (unit.map(Parameters::none_in).unwrap_or_default(), losses);
    draw(&mut draft, &figures, options.tolerance);
    let mut opened = draft.finish()?;
    opened.notices.extend(unit.is_none().then(|| "The file does not say what a length of 1 is.".into()));
    opened.notices.extend(opened.sketch.objects.is_empty().then(|| "The drawing has no curves.".into()));
    opened.layers = layers.into_values().collect();
    if !options.is_as_drawn && !opened.sketch.objects.is_empty() {
        let reach = options.tolerance.unwrap_or_else(|| Tolerance::reach_of_a_file(&opened.sketch));
        let inference = infer(&mut opened.sketch, reach, &[], watch);
        opened.notices.extend(inference.sentences());
        opened.inference = Some(inference);
    }
    Ok(opened)
}
