//! `gusset spiral` and `gusset unfold`.

use super::destination::Destination;
use super::listing;
use super::output::{Failure, Output};
use gusset::{
    Analysis, Animated, ConstraintKind, ExportOptions, ObjectId, PointedFramework, Sketch, UnfoldingPhase, words,
};
use serde_json::{Map, json};

pub fn spiral(sketch: &Sketch) -> Result<Output, Failure> {
    let framework = PointedFramework::new(sketch)?;
    let components = framework.rigid_components();
    let clusters: Vec<Vec<&str>> = components.iter().map(|objects| listing::names(sketch, objects)).collect();
    let mut lines = vec![words::count(clusters.len(), "rigid component")];
    lines.extend(clusters.iter().map(|names| format!("  {}", names.join(", "))));
    Ok(Output::new(json!({ "clusters": clusters, "pseudo_triangulation": framework.is_pseudo_triangulation() }), lines))
}

pub fn unfold(sketch: Sketch, destination: Option<&Destination>) -> Result<Output, Failure> {
    let analysis = Analysis::new(sketch);
    let (sketch, unfolding) = (analysis.sketch(), analysis.unfold()?);
    let names = |ids: &[ObjectId]| listing::names(sketch, ids);
    let mut lines = vec![unfolding.summary.clone()];
    lines.extend((1..).zip(&unfolding.phases).map(|(number, phase)| format!("  {number}. {}", phase.alignment)));
    let mut notices = analysis.notices().to_vec();
    if sketch.constraints().any(|constraint| constraint.kind() == ConstraintKind::Fixed) {
        notices.push("The pins are ignored.".into());
    }
    if let Some(Destination { path, .. }) = destination {
        notices.extend(gusset::export_animation(sketch, path, Animated::Unfolding, ExportOptions::default())?);
    }
    let phase = |phase: &UnfoldingPhase| {
        json!({
            "last_frame": phase.frames.end - 1,
            "helpers": Vec::from_iter(phase.helpers.iter().map(|ends| names(ends))),
            "gap": names(&phase.gap),
            "clusters": Vec::from_iter(phase.components.iter().map(|component| names(component))),
            "frozen": names(&phase.frozen),
            "alignment": phase.alignment,
        })
    };
    let paths =
        Map::from_iter(sketch.objects().map(|object| (object.name().into(), json!(unfolding.paths[&object.id()]))));
    let json = json!({ "closed": unfolding.is_closed, "paths": paths, "phases": Vec::from_iter(unfolding.phases.iter().map(phase)) });
    Ok(Output { notices, ..Output::new(json, lines) })
}
