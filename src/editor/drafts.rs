//! What the next click with a drawing tool would make, as polylines.

use super::shapes::{self, Bow, Curve, Slot};
use super::{Editor, Modification, Refusal, Snap, Tool, figures};
use crate::model::sketch::{Basis, Form, ObjectId};
use crate::numeric::Vec3;

/// In pixels: how closely a draft follows an ellipse or a spline, and how far an infinite line runs each way.
const FLATNESS: f64 = 0.3;
const ENDLESS: f64 = 4e3;

fn ring(corners: &[Vec3]) -> Vec<Vec3> {
    [corners, &corners[..1]].concat()
}

impl Editor {
    pub(super) fn lead_in(&self, start: &Snap) -> Result<(ObjectId, Vec3), Refusal> {
        let lead = start.point.and_then(|end| Bow::lead_in(self.sketch(), self.document.points_on(), end));
        lead.ok_or_else(|| "A tangent arc starts at the end of a segment or an arc.".into())
    }

    /// From the first click to the `last`, which is the third corner.
    pub(super) fn rectangle_corners(&self, first: Vec3, last: Vec3) -> [Vec3; 4] {
        let from = if self.hand.tool == Tool::CentredRectangle { first * 2.0 - last } else { first };
        figures::rectangle_corners(from, last, self.active_plane().axes(&self.view.camera)[0])
    }

    /// The clicks for an arc's ends, in counter-clockwise order. A typed angle says which way it goes, and else the pointer.
    pub(super) fn counter_clockwise<'a>(&self, center: Vec3, [from, to]: [&'a Snap; 2]) -> [&'a Snap; 2] {
        let typed = self.typed_numbers().ok().and_then(|numbers| Some(numbers.first()?.1));
        let sweep = typed.unwrap_or_else(|| self.hand.sweep(from.at - center, to.at - center));
        if sweep < 0.0 { [to, from] } else { [from, to] }
    }

    /// Whether the click is on the first of a spline's, after enough others.
    pub(super) fn closes_spline(&self, snap: &Snap) -> bool {
        self.hand.clicks.len() > 2 && self.hand.clicks[0].at == snap.at
    }

    pub fn draft(&self, snap: &Snap) -> Vec<Vec<Vec3>> {
        let places = Vec::from_iter(self.hand.clicks.iter().chain([snap]).map(|click| click.at));
        let scale = self.view.camera.scale;
        let derived = |form: Form, places: &[Vec3]| form.polyline(places, FLATNESS / scale);
        let ends =
            |center| self.counter_clockwise(center, [&self.hand.clicks[places.len() - 2], snap]).map(|end| end.at);
        let bow = |bow: Option<Bow>| bow.map_or(places[..2].to_vec(), |bow| bow.curve().polyline());
        match (self.hand.tool, &places[..]) {
            (_, [_]) | (Tool::Modify(Modification::CircularPattern), _) => Vec::new(),
            (Tool::Modify(_), &[center, first, last]) => vec![vec![first, center, last]],
            (Tool::Rectangle | Tool::CentredRectangle, &[first, last]) => {
                vec![ring(&self.rectangle_corners(first, last))]
            }
            (Tool::Circle, &[center, rim]) => vec![Curve::arc(center, [rim; 2]).polyline()],
            (Tool::Line, &[from, to]) => {
                vec![[-ENDLESS, ENDLESS].map(|reach| to + (to - from).unit() * (reach / scale)).into()]
            }
            (Tool::Polygon, &[center, corner]) => {
                vec![ring(&shapes::polygon_corners(center, corner, self.polygon_sides))]
            }
            (Tool::Arc, &[from, to, middle]) => vec![bow(Bow::through(middle, [from, to]))],
            (Tool::TangentArc, &[from, to]) => {
                vec![bow(self
                    .lead_in(&self.hand.clicks[0])
                    .ok()
                    .and_then(|(_, heading)| Bow::leaving(heading, [from, to])))]
            }
            (Tool::CentredArc, &[center, from, to]) => {
                vec![Curve::arc(center, ends(center)).polyline(), vec![from, center, to]]
            }
            (Tool::Slot, &[first, second, side]) => {
                Slot::new([first, second], side).curves().map(Curve::polyline).into()
            }
            (Tool::Ellipse | Tool::EllipticalArc, &[center, first, aside, ref rest @ ..]) => {
                let frame = shapes::ellipse_frame([center, first, aside]);
                let curve = match rest {
                    [_, _] => derived(Form::EllipticalArc, &[&frame[..], &ends(center)].concat()),
                    _ => derived(Form::Ellipse, &frame),
                };
                vec![curve, vec![frame[1], center, frame[2]]]
            }
            (Tool::Spline, _) => {
                let is_closed = self.closes_spline(snap);
                let poles = &places[..places.len() - usize::from(is_closed)];
                vec![derived(Form::Spline(Basis::plain(poles.len(), is_closed)), poles), places.clone()]
            }
            (Tool::Segment, &[from, to]) => vec![vec![snap.start.as_ref().map_or(from, |start| start.at), to]],
            (_, places) => vec![places.to_vec()],
        }
    }
}
