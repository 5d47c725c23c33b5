//! Ellipses, their arcs, and splines, from their clicks.

use crate::editor::Snap;
use crate::editor::figures::{helper_point, point};
use crate::model::sketch::{Basis, ConstraintKind, DerivedCurve, Form, Sketch};
use crate::numeric::Vec3;

/// The centre and an end of each axis. The second axis is to the left of the first, and as long as `aside` is far from it.
pub fn ellipse_frame([center, first, aside]: [Vec3; 3]) -> [Vec3; 3] {
    let left = (first - center).unit().left();
    [center, first, center + left * left.dot(aside - center).abs()]
}

/// The `ends` of an arc are in counter-clockwise order.
pub fn ellipse(sketch: &mut Sketch, [center, first, aside]: [&Snap; 3], ends: Option<[&Snap; 2]>) {
    let [.., second] = ellipse_frame([center.at, first.at, aside.at]);
    let frame = [helper_point(sketch, center), helper_point(sketch, first), sketch.add_helper_point(second)];
    let ends = ends.map(|ends| ends.map(|end| point(sketch, end)));
    let curve = sketch.add_ellipse(frame, ends);
    let axis = sketch.span([frame[0], frame[1]]);
    sketch.constraints.extend(first.on_curve.as_ref().and_then(|inferred| inferred.on(axis)));
    for end in ends.into_iter().flatten() {
        let holds = sketch.hold_on_ellipse(curve, end);
        sketch.constraints.extend(holds);
    }
}

/// The clicks are its poles.
pub fn spline(sketch: &mut Sketch, clicks: &[Snap], is_closed: bool) {
    let is_an_end = |index| !is_closed && (index == 0 || index == clicks.len() - 1);
    let pole = |(index, click)| if is_an_end(index) { point(sketch, click) } else { helper_point(sketch, click) };
    let poles = clicks.iter().enumerate().map(pole).collect();
    let curve = sketch.curves.push(DerivedCurve::new(Form::Spline(Basis::plain(clicks.len(), is_closed)), poles));
    if let Some(lead) = clicks[1].on_curve.as_ref().filter(|inferred| inferred.kind == ConstraintKind::Tangent) {
        let tangency = sketch.tangency_at(curve, 0, lead.others[0]);
        sketch.constraints.extend(tangency);
    }
}
