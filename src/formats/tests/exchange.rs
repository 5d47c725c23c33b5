use super::read;
use crate::formats::{Format, OpenOptions, parse, render};
use crate::model::geometry::Dimension;
use crate::model::sketch::Sketch;
use crate::testing::WATCH;
use crate::testing::{lesson, nth, random_framework};

fn edges(sketch: &Sketch) -> Vec<[usize; 2]> {
    let mut edges: Vec<_> =
        sketch.bars().map(|(_, [a, b])| [a.min(b), a.max(b)].map(|id| sketch.objects.position(id))).collect();
    edges.sort_unstable();
    edges
}

fn text(format: Format, sketch: &Sketch) -> String {
    String::from_utf8(render(format, sketch, Default::default(), &WATCH).unwrap().0).unwrap()
}

#[test]
fn dxf_holds_true_arcs_the_unit_and_only_the_outline() {
    let entities = |sketch: &Sketch| {
        let dxf = text(Format::Dxf, sketch);
        let lines: Vec<&str> = dxf.lines().collect();
        let kinds = lines.chunks(2).filter(|pair| pair[0] == "0" && !["SECTION", "ENDSEC", "EOF"].contains(&pair[1]));
        kinds.map(|pair| pair[1]).collect::<Vec<_>>().join(" ")
    };
    let part = Sketch::from_ron(super::VERSION_2).unwrap();
    assert_eq!(entities(&part), "LINE LINE LINE ARC CIRCLE CIRCLE CIRCLE CIRCLE");
    assert_eq!(entities(&lesson("triangle")), "LINE LINE LINE");
    let bracket = text(Format::Dxf, &lesson("bracket"));
    assert!(
        bracket.contains("$INSUNITS\n70\n4\n")
            && bracket.contains("20\n42.0\n30\n0.0\n40\n12.0\n50\n180.0\n51\n270.0\n")
    );
}

#[test]
fn graph6_and_sparse6_are_decoded() {
    assert_eq!(edges(&read(Format::Graph6, ">>graph6<<DQc\n").unwrap().sketch), [[0, 2], [0, 4], [1, 3], [3, 4]]);
    assert_eq!(edges(&read(Format::Sparse6, ":Fa@x^\n").unwrap().sketch), [[0, 1], [0, 2], [1, 2], [5, 6]]);
    let pick = |index| {
        parse(
            Format::Graph6,
            b"Bw\r\nC~\r\n",
            &OpenOptions { dimension: Dimension::Three, graph: index, ..Default::default() },
            &WATCH,
        )
    };
    assert_eq!(crate::analyze(&pick(1).unwrap().sketch).witness.rank, 6);
    assert_eq!(pick(2).unwrap_err().to_string(), "there is no graph 3; the file holds 2 graphs");
}

#[test]
fn graphs_come_back_as_they_were_written() {
    for seed in 0..8 {
        let mut sketch = random_framework(seed, 4 + 10 * seed as usize, 12 * seed as usize);
        sketch.set_name(nth(&sketch, 0), "a b, #\"\n");
        assert_eq!(edges(&read(Format::Graph6, text(Format::Graph6, &sketch)).unwrap().sketch), edges(&sketch));
        let back = read(Format::EdgeList, text(Format::EdgeList, &sketch)).unwrap().sketch;
        let bars = |sketch: &Sketch| sketch.bars().map(|bar| sketch.names_of(&bar.1)).collect::<Vec<_>>();
        assert_eq!((bars(&back), back.objects.len()), (bars(&sketch), sketch.objects.len()));
    }
}

#[test]
fn a_spreadsheets_header_is_no_edge() {
    let opened = read(Format::EdgeList, "\"Source\";\"Target\"\na;b\n").unwrap();
    assert_eq!((opened.sketch.names().collect::<Vec<_>>(), opened.notices.len()), (vec!["a", "b"], 1));
    let named_like_one = read(Format::EdgeList, "# edges\nfrom to\n").unwrap().sketch;
    assert_eq!(edges(&read(Format::EdgeList, text(Format::EdgeList, &named_like_one)).unwrap().sketch), [[0, 1]]);
}

#[test]
fn names_and_notes_stay_text_in_every_figure() {
    let mut sketch = lesson("triangle");
    sketch.set_name(nth(&sketch, 0), "<a&\\%>");
    sketch.notes = "one\n0\nEOF\u{1b}".into();
    let [svg, tikz, dxf] = [Format::Svg, Format::Tikz, Format::Dxf].map(|format| text(format, &sketch));
    assert!(svg.contains(">&lt;a&amp;\\%&gt;</text>") && svg.contains(">Rigid<"));
    assert!(tikz.contains(r"{\textless{}a\&\textbackslash{}\%\textgreater{}}"));

    let lines: Vec<&str> = dxf.lines().collect();
    assert_eq!(lines.chunks(2).position(|pair| pair == ["0", "EOF"]), Some(lines.len() / 2 - 1));
    assert!([svg, tikz, dxf].iter().all(|text| !text.contains('\u{1b}')));
    let png =
        resvg::tiny_skia::Pixmap::decode_png(&render(Format::Png, &sketch, Default::default(), &WATCH).unwrap().0)
            .unwrap();
    let green = crate::scene::Palette::LIGHT.well.0;
    assert!(png.pixels().iter().any(|pixel| [pixel.red(), pixel.green(), pixel.blue()] == green[..3]));
}

#[test]
fn dxf_has_no_line_too_long_for_a_cad_program() {
    let mut sketch = lesson("bracket");
    sketch.set_name(nth(&sketch, 0), &"n".repeat(3000));
    [sketch.title, sketch.notes] = ["t", "x"].map(|letter| letter.repeat(3000));
    assert!(text(Format::Dxf, &sketch).lines().all(|line| line.len() <= 255));
}

#[test]
fn notes_that_are_cut_short_say_so_in_the_figure_and_in_a_notice() {
    let mut sketch = lesson("triangle");
    for (rows, is_cut) in [(200, false), (201, true)] {
        sketch.notes = "row\n".repeat(rows);
        let (bytes, notices) = render(Format::Svg, &sketch, Default::default(), &WATCH).unwrap();
        assert_eq!(String::from_utf8(bytes).unwrap().contains("… and 1 more row"), is_cut);
        assert_eq!(notices, ["The figure shows 200 of the 201 rows of the notes."][..usize::from(is_cut)]);
    }
}

#[test]
fn tikz_fits_the_line_and_spells_what_pdflatex_would_stop_at() {
    let mut sketch = lesson("triangle");
    sketch.notes = "ą«þ é α→ 図".into();
    let (bytes, notices) = render(Format::Tikz, &sketch, Default::default(), &WATCH).unwrap();
    let tikz = String::from_utf8(bytes).unwrap();
    assert!(tikz.contains(r"min(1,\linewidth/361pt)"));
    assert!(tikz.contains(r"\GussetCork{ą}\GussetCork{«}\GussetCork{þ} \GussetLetter{é}{00E9} $\alpha$$\rightarrow$"));
    assert!(matches!(&notices[..], [notice] if notice.contains('図') && !notice.contains('é')), "{notices:?}");
}
