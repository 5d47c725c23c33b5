mod forces;
mod speeds;
mod tolerances;

use crate::model::sketch::Sketch;

/// A sketch from the insides of its lists. `rest` is any other fields.
fn sketch(dimension: u8, objects: &str, constraints: &str, rest: &str) -> Sketch {
    let text = format!(
        "Sketch(version: 3, dimension: {dimension}, objects: [{objects}], constraints: [{constraints}], {rest})"
    );
    Sketch::from_ron(&text).unwrap()
}

#[track_caller]
fn assert_near(found: f64, wanted: f64, within: f64, what: impl std::fmt::Debug) {
    assert!((found - wanted).abs() <= within, "{what:?}: {found} and not {wanted}");
}
