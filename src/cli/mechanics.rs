//! `gusset forces` and `gusset tolerances`.

use super::destination::Destination;
use super::listing;
use super::output::{Failure, Output};
use gusset::words::{figures, short};
use gusset::{Analysis, ConstraintId, ExportOptions, Indeterminate, ObjectId, Sketch, Variation};
use serde_json::{Map, Value, json};

fn name(sketch: &Sketch, id: ObjectId) -> String {
    sketch.name_of(id).unwrap_or_default().into()
}

fn key(sketch: &Sketch, id: ConstraintId) -> String {
    sketch.get_constraint(id).map(|constraint| constraint.index().to_string()).unwrap_or_default()
}

fn listed(sketch: &Sketch, id: ConstraintId) -> String {
    sketch.get_constraint(id).map(|constraint| format!("#{} {constraint}", constraint.index())).unwrap_or_default()
}

pub fn forces(sketch: Sketch, destination: Option<&Destination>) -> Result<Output, Failure> {
    let analysis = Analysis::new(sketch);
    let (sketch, forces) = (analysis.sketch(), analysis.forces());
    let own = |vector: [f64; 3]| vector[..sketch.dimension().coordinates()].to_vec();
    let text = |vector| Vec::from_iter(own(vector).into_iter().map(figures)).join(", ");
    let (remarks, warnings) = (forces.remarks(sketch), forces.warnings(sketch));

    let mut lines = [vec![forces.summary(sketch)], remarks.clone(), warnings.clone()].concat();
    lines.extend(forces.motor_summary(sketch));
    let mut section = |title: &str, rows: Vec<String>| {
        lines.extend(
            (!rows.is_empty()).then(|| title.into()).into_iter().chain(rows.iter().map(|row| format!("  {row}"))),
        );
    };
    let bars = forces.bars.iter().map(|bar| match bar.tension {
        _ if bar.carries_nothing => format!("{}: nothing", listed(sketch, bar.bar)),
        tension @ 0.0.. => format!("{}: tension {}", listed(sketch, bar.bar), figures(tension)),
        tension => format!("{}: compression {}", listed(sketch, bar.bar), figures(-tension)),
    });
    section("Bars:", bars.collect());
    section(
        "Reactions:",
        forces.reactions.iter().map(|one| format!("{}: ({})", name(sketch, one.at), text(one.force))).collect(),
    );
    section(
        "Displacements:",
        forces.displacements.iter().map(|&(at, by)| format!("{}: ({})", name(sketch, at), text(by))).collect(),
    );

    let by_name = |vectors: &[(ObjectId, [f64; 3])], field: &str| {
        Map::from_iter(vectors.iter().map(|&(at, vector)| (name(sketch, at), json!({ field: own(vector) }))))
    };
    let mut json = json!({
        "carried": forces.is_carried,
        "unbalanced": forces.unbalanced,
        "can_move": forces.can_move,
        "accurate": forces.is_accurate,
        "remarks": remarks,
        "warnings": warnings,
    });
    if forces.is_carried {
        let reactions = forces.reactions.iter();
        json["determinate"] = forces.is_determinate.into();

        json["forces"] = forces.bars.iter().map(|bar| (key(sketch, bar.bar), bar.tension)).collect();
        json["reactions"] = reactions
            .map(|one| (name(sketch, one.at), json!({ "force": own(one.force), "unique": one.is_unique })))
            .collect();
        json["effort"] = forces.effort.into();
        json["soaring"] = json!(forces.soaring.map(|soaring| {
            let special = soaring
                .nearly_special
                .map(|(at, distance)| json!({ "object": name(sketch, at), "distance": distance }));
            json!({ "factor": soaring.factor, "nearly_special": special })
        }));
    } else {
        json["fall"] = by_name(&forces.fall, "by").into();
    }
    if !forces.displacements.is_empty() {
        json["displacements"] = by_name(&forces.displacements, "by").into();
    }
    let mut notices = analysis.notices().to_vec();
    if let Some(Destination { path, format }) = destination {
        let mut options = ExportOptions::default();
        options.shows_forces = true;
        notices.extend(gusset::export_with(sketch, path, *format, options)?);
    }
    Ok(Output { notices, ..Output::new(json, lines) })
}

/// Adds its lines, and gives its JSON.
fn describe(sketch: &Sketch, variation: &Variation, lines: &mut Vec<String>) -> Value {
    let mut json = json!({ "value": variation.value, "worst": null, "rss": null, "sensitivities": null });
    lines.push(listed(sketch, variation.measure));
    let spread = match &variation.spread {
        Ok(spread) => spread,
        Err(why) => {
            lines.push(format!("  {}", why.summary(sketch)));
            json["reason"] = why.summary(sketch).into();
            json["status"] = match why {
                Indeterminate::Redundant(_) => "redundant",
                Indeterminate::Free => "undetermined",
                _ => "special",
            }
            .into();
            if let Indeterminate::Redundant(ids) = why {
                json["redundant"] = listing::indices(sketch, ids).into();
            }
            return json;
        }
    };
    lines.push(format!("  Worst case ±{}, root sum of squares ±{}", figures(spread.worst), figures(spread.rss)));
    lines.extend(variation.warnings(sketch).iter().map(|warning| format!("  {warning}")));
    let driving = sketch.constraints().filter(|constraint| constraint.value().is_some());
    let mut slopes = Map::from_iter(driving.map(|constraint| (constraint.index().to_string(), 0.0.into())));
    for &(id, slope) in &spread.sensitivities {
        slopes.insert(key(sketch, id), slope.into());
        let tolerance = sketch.get_constraint(id).and_then(|constraint| constraint.tolerance());
        let share = tolerance.map(|own| format!(", so ±{} gives ±{}", short(own), figures(own * slope.abs())));
        lines.push(format!("    {}: slope {}{}", listed(sketch, id), figures(slope), share.unwrap_or_default()));
    }
    json["status"] = "determined".into();
    json["worst"] = spread.worst.into();
    json["rss"] = spread.rss.into();
    json["sensitivities"] = slopes.into();
    json["linear"] = spread.is_linear.into();
    json["second_order"] = spread.second_order.into();
    json["warnings"] = variation.warnings(sketch).into();
    json
}

pub fn tolerances(sketch: Sketch) -> Output {
    let analysis = Analysis::new(sketch);
    let (sketch, mut lines) = (analysis.sketch(), Vec::new());
    let variations = analysis.tolerances();
    let measures =
        Map::from_iter(variations.iter().map(|one| (key(sketch, one.measure), describe(sketch, one, &mut lines))));
    if lines.is_empty() {
        lines.push("There is no reference dimension. Add one for each measure whose spread is wanted.".into());
    }
    let mut notices = analysis.notices().to_vec();
    if !analysis.conflicts().is_empty() {
        notices.push("Some values cannot be met. The slopes are those of the drawing as it is.".into());
    }
    Output { notices, ..Output::new(json!({ "measures": measures }), lines) }
}
