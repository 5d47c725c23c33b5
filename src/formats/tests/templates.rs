use crate::formats::{ExportOptions, Format, Paper, render};
use crate::model::sketch::Sketch;
use crate::testing::{WATCH, lesson, written};
use resvg::usvg;

const TO_SCALE: ExportOptions = ExportOptions {
    is_to_scale: true,
    has_dimensions: false,
    paper: None,
    omits_legend: false,
    omits_verdict: false,
    omits_notes: false,
    shows_forces: false,
};

fn text(format: Format, sketch: &Sketch, options: ExportOptions) -> String {
    String::from_utf8_lossy(&render(format, sketch, options, &WATCH).unwrap().0).into()
}

/// In whole millimetres.
fn page_sizes(sketch: &Sketch, options: ExportOptions) -> Vec<[f64; 2]> {
    let size = |rest: &str| {
        let numbers = Vec::from_iter(
            rest.split(']')
                .next()
                .unwrap()
                .trim_start_matches([' ', '['])
                .split(' ')
                .map(|word| word.parse::<f64>().unwrap()),
        );
        [2, 3].map(|slot| (numbers[slot] * 25.4 / 72.0).round())
    };
    text(Format::Pdf, sketch, options).split("/MediaBox").skip(1).map(size).collect()
}

#[test]
fn an_svg_at_scale_covers_the_area_of_the_part() {
    let svg = text(Format::Svg, &lesson("bracket"), TO_SCALE);
    assert!(svg.contains(r#"width="130mm" height="90mm" viewBox="0 0 130 90""#) && !svg.contains("<text"), "{svg}");
    // Filled as one path, the holes are left out.
    let filled =
        svg.replace("\"/>\n<path d=\"", " ").replace(r#"fill="none" stroke="#, r#"fill-rule="evenodd" color="#);
    let tree = usvg::Tree::from_str(&filled, &Default::default(), &Default::default()).unwrap();
    let mut pixels = resvg::tiny_skia::Pixmap::new(1300, 900).unwrap();
    let scale = 1300.0 / tree.size().width();
    resvg::render(&tree, usvg::Transform::from_scale(scale, scale), &mut pixels.as_mut());
    let area = pixels.pixels().iter().map(|pixel| f64::from(pixel.alpha()) / 255.0).sum::<f64>() / 100.0;
    let (pi, fillet) = (std::f64::consts::PI, 1.0 - std::f64::consts::FRAC_PI_4);
    assert!(
        (area - (120.0 * 30.0 + 30.0 * 50.0 + fillet * (144.0 - 200.0) - 3.0 * 16.0 * pi - 45.0 * 8.0)).abs() < 2.0,
        "{area}"
    );
    assert!(
        pixels.pixel(100, 100).unwrap().alpha() > 0 && pixels.pixel(1100, 100).unwrap().alpha() == 0,
        "it is upright"
    );
}

#[test]
fn the_dimensions_can_be_added_and_fit_on_the_sheet() {
    let options = ExportOptions { has_dimensions: true, ..TO_SCALE };
    let svg = text(Format::Svg, &lesson("bracket"), options);
    assert!(["width = 120", "R12"].iter().all(|label| svg.contains(label)), "{svg}");
    assert!(page_sizes(&lesson("bracket"), options)[0].iter().zip([150.0, 110.0]).all(|(&side, least)| side > least));
}

#[test]
fn a_pdf_is_the_size_of_the_part_or_is_tiled() {
    let mut sketch = lesson("bracket");
    assert_eq!(page_sizes(&sketch, TO_SCALE), [[130.0, 90.0]]);
    let tiled = ExportOptions { paper: Some(Paper::A4), ..TO_SCALE };
    assert_eq!(page_sizes(&sketch, tiled), [[210.0, 297.0]]);
    sketch.change_unit(Some(crate::Unit::Centimetre)).unwrap();
    assert_eq!(page_sizes(&sketch, tiled), [[297.0, 210.0]; 25]);
    sketch.change_unit(Some(crate::Unit::Metre)).unwrap();
    for (format, sketch, options, cause) in [
        (Format::Pdf, &sketch, TO_SCALE, "tile it"),
        (Format::Pdf, &sketch, tiled, "is its unit right?"),
        (Format::Svg, &sketch, tiled, "no pages"),
        (Format::Png, &sketch, TO_SCALE, "only an .svg or a .pdf"),
        (Format::Pdf, &lesson("octahedron"), TO_SCALE, "2D"),
        (Format::Svg, &written(2, "", ""), TO_SCALE, "no curves"),
    ] {
        let error = render(format, sketch, options, &WATCH).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_figure_leaves_off_what_is_not_wanted_and_a_pdf_is_cropped_to_the_rest() {
    let sketch = lesson("double-banana");
    let whole = ExportOptions::default();
    let omissions = [
        ("Implied hinge", ExportOptions { omits_legend: true, ..whole }),
        ("Witness:", ExportOptions { omits_verdict: true, ..whole }),
        ("Double banana", ExportOptions { omits_notes: true, ..whole }),
    ];
    for (words, options) in omissions {
        let svg = text(Format::Svg, &sketch, options);
        assert!(omissions.iter().all(|&(other, _)| svg.contains(other) == (other != words)), "{words}");
        assert!(page_sizes(&sketch, options)[0][1] < page_sizes(&sketch, whole)[0][1], "{words}");
    }
    let [width, height] =
        page_sizes(&sketch, ExportOptions { omits_legend: true, omits_verdict: true, omits_notes: true, ..whole })[0];
    assert!(width < 170.0 && height < 125.0, "{width} by {height} mm");
    assert!(text(Format::Pdf, &sketch, whole) == text(Format::Pdf, &sketch, whole), "it is the same on every run");
}
