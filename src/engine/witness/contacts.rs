//! Points of contact that no constraint names: a midpoint, a point of a collinear line, a corner that a theorem puts
//! on a circle. Whether a point is on both curves of a tangency is a question for a witness without that tangency.

use super::find;
use crate::engine::equations::{Node, Relation, System, nodes_of};
use crate::model::geometry::Pose;
use crate::model::law::Law;
use crate::model::sketch::ConstraintId;
use crate::numeric::Watch;

/// A point that a solved drawing has further than this share of the radius from a curve is not on it. This only spares
/// the witness questions, so it is far wider than the solver's tolerance.
const NEAR: f64 = 1e-3;

/// A tangency, by its index among the relations, and the points that are drawn on both its curves.
struct Question {
    tangency: usize,
    points: Vec<Node>,
}

/// That the point is on each curve of the tangency.
fn on_both(system: &System, tangency: &Relation, point: Node) -> [Relation; 2] {
    [0, 1].map(|slot| {
        let curve = tangency.operands()[slot];
        let law = if system.kind(curve).has_axis() { Law::OnFlat } else { Law::OnCircle };
        Relation::new(law, &[point, curve], ConstraintId::UNLISTED)
    })
}

/// The system's incidences, but for the relations at these sorted indices.
fn incidences_without(system: &System, left_out: &[usize]) -> System {
    let mut rest = system.clone();
    let kept = system.relations.iter().enumerate().filter(|(index, _)| left_out.binary_search(index).is_err());
    rest.relations = kept.map(|(_, relation)| *relation).filter(|relation| relation.law.is_incidence()).collect();
    rest
}

/// `drawing` meets the incidences of `rest`.
fn questions(system: &System, rest: &System, tangencies: &[usize], drawing: &[Pose<f64>]) -> Vec<Question> {
    let parts: Vec<_> = rest.connected_parts(&rest.relations, false).iter().map(|part| nodes_of(part)).collect();
    let mut part_of = vec![None; system.size()];
    for (index, nodes) in parts.iter().enumerate() {
        for node in nodes {
            part_of[node] = Some(index);
        }
    }
    let question = |&index: &usize| {
        let tangency = &system.relations[index];
        let circle = tangency.operands()[0];
        let part = part_of[circle].filter(|_| part_of[circle] == part_of[tangency.operands()[1]])?;
        let Pose { anchor, radius, .. } = drawing[circle];
        let is_contact = |&point: &Node| {
            let is_near = |relation: &Relation| system.error(relation, drawing, drawing) < NEAR * radius;
            ((drawing[point].anchor - anchor).length() - radius).abs() < NEAR * radius
                && !system.kind(point).has_axis()
                && point != system.ground()
                && on_both(system, tangency, point).iter().all(is_near)
        };
        let points: Vec<Node> = parts[part].iter().copied().filter(is_contact).collect();
        (!points.is_empty()).then_some(Question { tangency: index, points })
    };
    tangencies.iter().filter_map(question).collect()
}

/// Restates those of the tangencies for which a witness without any of them has a contact. Says whether it did.
fn restate_some(system: &mut System, tangencies: &[usize], drawing: &[Pose<f64>], watch: &Watch) -> bool {
    let rest = incidences_without(system, tangencies);
    let mut drawing = drawing.to_vec();
    crate::engine::solve::solve(&rest, &rest.incidences(), &mut drawing, watch);
    let questions = questions(system, &rest, tangencies, &drawing);
    if questions.is_empty() {
        return false;
    }
    let witness = find(rest, drawing, watch);
    let mut has_changed = false;
    for Question { tangency, points } in questions {
        let bare = system.relations[tangency];
        let holds = |&point: &Node| on_both(system, &bare, point).iter().all(|relation| witness.holds(relation));
        if let Some(restated) = points.into_iter().find(holds).and_then(|point| bare.at_contact(point)) {
            system.relations[tangency] = restated;
            has_changed = true;
        }
    }
    has_changed
}

fn bare_tangencies(system: &System) -> Vec<usize> {
    (0..system.relations.len()).filter(|&index| system.relations[index].is_bare_tangency()).collect()
}

/// States every tangency at its point of contact, if the other incidences give it one.
pub fn restate(system: &mut System, drawing: &[Pose<f64>], watch: &Watch) {
    // One contact may make the next.
    loop {
        let bare = bare_tangencies(system);
        if bare.is_empty() {
            return;
        }
        if !restate_some(system, &bare, drawing, watch) {
            break;
        }
    }
    // A contact may also rest on a tangency that has none, so those that are drawn with one are asked singly.
    let bare = bare_tangencies(system);
    if bare.len() > 1 {
        let mut solved = drawing.to_vec();
        crate::engine::solve::solve(system, &system.incidences(), &mut solved, watch);
        for question in questions(system, &incidences_without(system, &[]), &bare, &solved) {
            restate_some(system, &[question.tangency], &solved, watch);
        }
    }
}
