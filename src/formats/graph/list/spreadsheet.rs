//! Tables that a spreadsheet opens safely, and that read back with their names, lengths and places.

use crate::formats::Error;
use crate::formats::graph::Graph;

const GUARD: char = '\'';
const ENDS: [&str; 2] = ["source", "target"];
/// The heading of an empty last column. It says that every cell is meant exactly, with its spaces and marks.
const VERBATIM: &str = "verbatim";

/// A spreadsheet would run such a cell as a formula, even behind spaces.
fn is_formula(name: &str) -> bool {
    name.trim_start_matches(GUARD).trim_start_matches(' ').starts_with(['=', '+', '-', '@', '\t', '\n', '\r'])
}

pub fn guarded(name: &str) -> String {
    if is_formula(name) { format!("{GUARD}{name}") } else { name.into() }
}

pub fn unguarded(cell: &str) -> &str {
    cell.strip_prefix(GUARD).filter(|name| is_formula(name)).unwrap_or(cell)
}

pub fn is_verbatim(text: &str) -> bool {
    let cells: Vec<&str> = text.lines().next().unwrap_or_default().split([',', '\t']).collect();
    cells.starts_with(&ENDS) && cells.last() == Some(&VERBATIM)
}

pub fn write(graph: &Graph, separator: u8, is_verbatim: bool) -> Result<String, Error> {
    let axes = &["x", "y", "z"][..if graph.is_in_space { 3 } else { 2 }];
    let mut headings: Vec<String> = ENDS.map(String::from).into();
    headings.push(graph.unit.map_or("length".into(), |unit| format!("length ({unit})")));
    headings.extend([1, 2].iter().flat_map(|end| axes.iter().map(move |axis| format!("{axis}{end}"))));
    headings.extend(is_verbatim.then(|| VERBATIM.into()));
    let width = headings.len();
    let place = |point: usize| {
        let place = graph.places.as_ref().map(|places| places[point].array());
        (0..axes.len()).map(move |axis| place.map(|place| format!("{:?}", place[axis])).unwrap_or_default())
    };
    let bars = graph.edges.iter().map(|edge| {
        let length = edge.length.map(|length| format!("{length:?}")).unwrap_or_default();
        let names = edge.ends.map(|end| guarded(&graph.names[end]));
        names.into_iter().chain([length]).chain(edge.ends.into_iter().flat_map(place)).collect()
    });
    let lone = graph.lone_points().into_iter().map(|point| {
        [guarded(&graph.names[point]), String::new(), String::new()].into_iter().chain(place(point)).collect()
    });
    let failed = |cause: &dyn std::fmt::Display| Error::new(cause.to_string());
    let mut table = csv::WriterBuilder::new().delimiter(separator).from_writer(Vec::new());
    for mut row in [headings].into_iter().chain(bars).chain(lone) {
        row.resize(width, String::new());
        table.write_record(row).map_err(|cause| failed(&cause))?;
    }
    String::from_utf8(table.into_inner().map_err(|cause| failed(&cause))?).map_err(|cause| failed(&cause))
}
