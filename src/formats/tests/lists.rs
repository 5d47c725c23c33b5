use super::read;
use crate::formats::{Format, OpenOptions, Opened, ReadAs, parse, render};
use crate::model::geometry::Dimension;
use crate::model::sketch::{Shape, Sketch};
use crate::numeric::{Vec3, seeded};
use crate::testing::WATCH;
use crate::testing::{nth, random_framework};
use crate::{Status, Unit};

/// Such as "A-B B-C D", where D is a lone point.
fn spelt(sketch: &Sketch) -> String {
    let bars = sketch.bars().map(|(_, ends)| sketch.names_of(&ends).join("-"));
    let lone = sketch.object_ids().filter(|id| !sketch.bars().any(|(_, ends)| ends.contains(id)));
    bars.chain(lone.map(|id| sketch.name(id).to_owned())).collect::<Vec<_>>().join(" ")
}

fn lengths(sketch: &Sketch) -> Vec<f64> {
    sketch.constraints().filter_map(|bar| bar.value()).collect()
}

fn read_with(text: &str, read_as: Option<ReadAs>, columns: &[&str]) -> Opened {
    let columns = columns.iter().map(|&column| column.into()).collect();
    parse(Format::EdgeList, text.as_bytes(), &OpenOptions { read_as, columns, ..Default::default() }, &WATCH).unwrap()
}

#[track_caller]
fn assert_all_read(cases: &[(&str, &str)]) {
    let found =
        |text| read(Format::EdgeList, text).map_or_else(|error| error.to_string(), |opened| spelt(&opened.sketch));
    let wrong: Vec<_> =
        cases.iter().map(|&(text, bars)| (text, bars, found(text))).filter(|case| case.1 != case.2).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_triangle_is_read_however_a_table_holds_it() {
    let texts = [
        "start,end\nA,B\nB,C\nC,A",
        "Node 1;Node 2\nA;B\nB;C\nC;A\n",
        "Von\tNach\nA\tB\nB\tC\nC\tA\n",
        "jointI,jointJ\nA,B\nB,C\nC,A\n",
        "起点,终点\nA,B\nB,C\nC,A\n",
        "alku,loppu\nA,B\nB,C\nC,A\n",
        "target,source\nB,A\nC,B\nA,C\n",
        "sep=;\nu;v\nA;B\nB;C\nC;A\n",
        "My truss\n\nsource,target\nA,B\nB,C\nC,A\n",
        "Truss A, first draft,,\nby the office,,\n,,\n,From,To\n,A,B\n,,\n,B,C\n,C,A\n,,\n,Checked on Monday,\n",
        "A small truss\nA,B\nB,C\nC,A\n",
        "My truss\nA B\nB C\nC A\n",
        "Truss A\n\nA B\nB C\nC A\n",
        "From node To node\nA B\nB C\nC A\n",
        ",source,target\n0,A,B\n1,B,C\n2,C,A\n",
        "\"from\" \"to\"\n\"1\" \"A\" \"B\"\n\"2\" \"B\" \"C\"\n\"3\" \"C\" \"A\"\n",
        "#,material,start,end\n1,steel,A,B\n2,steel,B,C\n3,oak,C,A\n",
        "0,A,B\n1,B,C\n2,C,A\n",
        "M1,steel,A,B\nM2,oak,B,C\nM3,oak,C,A\n",
        "from,to\nA,B\nfrom,to\nB,C\nC,A\nTotal,,3\n",
        "from,to,note\nA,B,\"two\nlines, with \"\"quotes\"\"\"\nB,C,\nC,A,\n",
        "# made by \"hand\nA , B # the base\n B,\u{a0}C\n% done\nC, \"A\"\n",
        "| From | To |\n|---|---|\n| A | B |\n| B | C |\n| C | A |\n",
        "A\t\tB\nB\tC\nC\t\t\tA\n",
        "A B 1,5\nB C 2,5\nC A 3\n",
        "A -- B;\nB -- C;\nC -- A;\n",
        "A-B\nB-C\nC-A\n",
        "('A', 'B')\n('B', 'C')\n('C', 'A')\n",
        "A B\nB,C\nC;A\n",
        "A,B\nB C\nC,A\n",
        "A B {'weight': 2, 'colour': 'red'}\nB C {}\nC A {}\n",
        "A,B,{'weight': 2, 'colour': 'red'}\nB,C,{}\nC,A,{}\n",
        "A B\nB A\nB C\nC B\nC A\nA C\n",
        "3 3\nA B\nB C\nC A\n",
        "A: B\nB: C\nC: A\n",
    ];
    assert_all_read(&texts.map(|text| (text, "A-B B-C C-A")));
}

#[test]
fn names_keep_their_spaces_marks_and_brackets() {
    assert_all_read(&[
        ("Start Node,End Node\nJoint A,Joint B\nJoint B,Joint C\n", "Joint A-Joint B Joint B-Joint C"),
        ("Joint A,Joint B\nJoint B,Joint C\n", "Joint A-Joint B Joint B-Joint C"),
        ("J#1,J#2\nJ#2,J#3\n", "J#1-J#2 J#2-J#3"),
        ("J#1 J#2 # one\nJ#2 J#3\n", "J#1-J#2 J#2-J#3"),
        ("#1,#2\n#2,#3\n", "#1-#2 #2-#3"),
        ("\"2\"\" bolt\",B\nB,\"a, b\"\n", "2\" bolt-B B-a, b"),
        ("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", "(0, 0)-(0, 1) (0, 1)-(1, 1)"),
        ("(0, 0),(0, 1)\n(0, 1),(1, 1)\n", "(0, 0)-(0, 1) (0, 1)-(1, 1)"),
        ("x1,y1,x2,y2\n0,0,3,0\n3,0,-0,4\n", "(0, 0)-(3, 0) (3, 0)-(0, 4)"),
    ]);
}

#[test]
fn what_only_looks_like_a_header_or_counts_is_a_bar() {
    assert_all_read(&[
        ("start,end\nend,mid\nmid,start\n", "start-end end-mid mid-start"),
        ("u v\nv w\nw u\n", "u-v v-w w-u"),
        ("node1,node2\nnode2,node3\n", "node1-node2 node2-node3"),
        ("X,Y\nA,B\nB,C\nC,A\n", "X-Y A-B B-C C-A"),
        ("A B\n\nC D\nD E\n", "A-B C-D D-E"),
        ("D\nA,B\nB,C\n", "A-B B-C D"),
        ("A B\nB C\npivot\n", "A-B B-C pivot"),
        ("A\nB\n", "A B"),
        ("1 2\n2 3\n3 1\n", "1-2 2-3 3-1"),
        ("3 1\n1 2\n2 3\n", "3-1 1-2 2-3"),
        ("0 1\n1 0\n0 1\n", "0-1 1-0 0-1"),
        ("0 1 1\n1 2 1\n2 0 1\n", "0-1 1-2 2-0"),
        ("0 1 3\n1 2 4\n2 0 5\n", "0-1 1-2 2-0"),
        ("A X 1 1\nA Y 1 2\nB X 2 1\nB Y 2 3\n", "A-X A-Y B-X B-Y"),
    ]);
}

#[test]
fn counts_matrices_and_neighbours_are_told_from_edges() {
    assert_all_read(&[
        ("3 3\n0 1\n1 2\n2 0\n", "0-1 1-2 2-0"),
        ("4 5\n0 1\n1 2\n2 3\n3 0\n0 2\n", "0-1 1-2 2-3 3-0 0-2"),
        ("5 3\n1 2\n2 3\n3 1\n", "1-2 2-3 3-1 4 5"),
        ("3\n2\n0 1\n1 2\n", "0-1 1-2"),
        ("3\n1 2\n2 3\n", "1-2 2-3"),
        ("%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n", "2-1 3-2"),
        ("c a path\np edge 3 2\ne 1 2\ne 2 3\n", "1-2 2-3"),
        ("1,1,2\n2,2,3\n3,3,1\n", "1-2 2-3 3-1"),
        ("0 1 1\n1 0 1\n1 1 0\n", "0-1 0-2 1-2"),
        ("0.0e+00 1.0e+00 0.0e+00\n1.0e+00 0.0e+00 0.0e+00\n0.0e+00 0.0e+00 0.0e+00\n", "0-1 2"),
        ("0,1,1\n0,0,1\n0,0,0\n", "0-1 0-2 1-2"),
        ("3\n0 1 1\n1 0 1\n1 1 0\n", "0-1 0-2 1-2"),
        (",A,B,C\nA,0,1,1\nB,1,0,0\nC,1,0,0\n", "A-B A-C"),
        (",0,1,2\n0,0,1,1\n1,1,0,0\n2,1,0,0\n", "0-1 0-2"),
        (";A;B;C\nA;;x;x\nB;x;;\nC;x;;\n", "A-B A-C"),
        ("A,B,C\n0,1,1\n1,0,0\n1,0,0\n", "A-B A-C"),
        ("  A B C\nA 0 1 1\nB 1 0 0\nC 1 0 0\n", "A-B A-C"),
        ("#networkx\n0 1 2\n1 2\n2\n", "0-1 0-2 1-2"),
        ("A B C\nB A C\nC A B\n", "A-B A-C B-C"),
        ("Bw\n", "0-1 0-2 1-2"),
        (":Fa@x^\n", "0-1 0-2 1-2 5-6 3 4"),
    ]);
}

#[test]
fn a_doubt_or_a_fault_is_an_error_that_says_what_to_do() {
    for (text, line, cause) in [
        ("4 3\n1 2\n2 3\n4 1\n", 1, "--read-as counted or --read-as edges"),
        ("3 4\n0 1\n1 2\n2 0\n", 1, "3 points and 3 bars follow"),
        ("alku,loppu\nhub,rim\nrim,spoke\nspoke,hub\n", 1, "--read-as headed or --read-as edges"),
        ("1,2,3\n2,3,4\n3,4,2\n", 1, "--columns 1,2 or --columns 2,3"),
        ("Joint A Joint B\nJoint B Joint C\n", 1, "needs quotes"),
        ("1 1 0\n0 1 1\n1 0 1\n", 1, "--read-as matrix"),
        ("0 1 1 0\n1 0 1 1\n1 1 0 1\n", 1, "not square"),
        ("0 1 2 3\n1 2 3\n2 3\n", 1, "--read-as neighbours"),
        ("name,x,y\nA,0,0\nB,1,0\n", 2, "lists points"),
        ("from,to\nA,B\n\"B,C\nC,A\n", 3, "not closed"),
        ("from,to\nA,B\nB,\nC,A\n", 3, "lacks an end"),
        ("from,to,length\nA,B,1,5\n", 2, "more cells than the header"),
        ("from,to,length\nA,B,\"1,200\"\n", 2, "could be 1200 or 1.200"),
        ("from,to,length\nA,B,1\nB,C,long\n", 3, "not a number"),
        ("from,to,length\nA,B,-1\n", 2, "negative"),
        ("from,to,length\nA,B,inf\n", 2, "limit"),
        ("from,to,x1,y1,x2,y2\nA,B,0,0,1,0\nB,C,1,1,2,2\n", 3, "another place"),
        ("from,to\n", 1, "no edges"),
        ("graph G {\n A -- B\n}\n", 1, "DOT"),
        ("[(0, 1), (1, 2)]\n", 1, "nested list"),
    ] {
        let error = read(Format::EdgeList, text).map(|opened| spelt(&opened.sketch)).unwrap_err();
        assert!(error.to_string().contains(cause) && error.place().unwrap().0 == line, "{text}: {error}");
    }
}

#[test]
fn the_user_settles_a_doubt() {
    for (text, read_as, columns, bars) in [
        ("4 3\n1 2\n2 3\n4 1\n", Some(ReadAs::Counted), &[][..], "1-2 2-3 4-1"),
        ("4 3\n1 2\n2 3\n4 1\n", Some(ReadAs::Edges), &[], "4-3 1-2 2-3 4-1"),
        ("alku,loppu\nhub,rim\nrim,spoke\n", Some(ReadAs::Headed), &[], "hub-rim rim-spoke"),
        ("1,2,3\n2,3,4\n3,4,2\n", None, &["2", "3"], "2-3 3-4 4-2"),
        ("id,p,q\n1,A,B\n2,B,C\n", None, &["Q", "p"], "B-A C-B"),
        ("0 1 0\n0 0 1\n1 0 0\n", Some(ReadAs::Matrix), &[], "0-1 0-2 1-2"),
        ("0 1 2 3\n1 2\n", Some(ReadAs::Neighbours), &[], "0-1 0-2 0-3 1-2"),
        ("Bw\n", Some(ReadAs::Edges), &[], "Bw"),
    ] {
        assert_eq!(spelt(&read_with(text, read_as, columns).sketch), bars, "{text}");
    }
}

#[test]
fn what_was_read_and_what_was_not_is_said() {
    for (text, notices) in [
        ("Start,End\nA,B\nB,C\nC,A\n", &["Read 3 points, 3 bars, from columns Start and End."][..]),
        (
            "Roof\nfrom,to,weight\nA,B,2\n",
            &["columns from and to", "Skipped \"Roof\"", "column weight, use --columns 1,2,3"],
        ),
        ("A B\nB A\nB C\nD\nb D\nE\n", &["6 points, 4 bars", "1 repeated bar", "ends at E", "\"B\" and \"b\""]),
        ("X Y\nA B\nB C\n", &["5 points", "--read-as headed"]),
        ("0 3 4\n3 0 5\n4 5 0\n", &["adjacency matrix", "--read-as distances"]),
    ] {
        let found = read(Format::EdgeList, text).unwrap().notices;
        assert!(found.len() == notices.len() && found.iter().zip(notices).all(|(a, b)| a.contains(b)), "{found:?}");
    }
}

#[test]
fn lengths_are_read_as_their_country_writes_them() {
    for (text, values, unit) in [
        ("from;to;length\nA;B;1,5\nB;C;2\n", [1.5, 2.0], None),
        ("from;to;Länge [cm]\nA;B;1,200\nB;C;2\n", [1.2, 2.0], Some(Unit::Centimetre)),
        ("from;to;length\nA;B;1.200\nB;C;1.000,5\n", [1200.0, 1000.5], None),
        ("from,to,Bar length (mm)\nA,B,\"1,200\"\nB,C,0.5 m\n", [1200.0, 500.0], Some(Unit::Millimetre)),
        ("from\tto\tdistance\nA\tB\t1 200,5\nB\tC\t2E+01\n", [1200.5, 20.0], None),
        ("# u v length\nA B 1,5\nB C 2\n", [1.5, 2.0], None),
        ("A B {'length': np.float64(1.5)}\nB C {'weight': 7, 'length': 2}\n", [1.5, 2.0], None),
        ("from,to,length\nA,B,1\nB,A,2\n", [1.0, 2.0], None),
    ] {
        let sketch = read(Format::EdgeList, text).unwrap().sketch;
        assert_eq!((lengths(&sketch), sketch.unit()), (values.to_vec(), unit), "{text}");
    }
    assert_eq!(lengths(&read_with("A B 3\nB C 4\n", None, &["1", "2", "3"]).sketch), [3.0, 4.0]);
    assert_eq!(lengths(&read_with("0 3 4\n3 0 5\n4 5 0\n", Some(ReadAs::Distances), &[]).sketch), [3.0, 4.0, 5.0]);
}

#[test]
fn lengths_that_some_drawing_has_are_met() {
    for seed in 0..24 {
        let dimension = if seed % 2 == 0 { Dimension::Two } else { Dimension::Three };
        let mut rng = seeded(seed);
        let places: Vec<Vec3> =
            (0..5 + seed / 2).map(|_| Vec3::random(dimension.coordinates(), &mut rng) * 1e3).collect();
        let mut text = "from,to,length\n".to_owned();
        for (a, b) in (0..places.len()).flat_map(|b| (0..b).map(move |a| (a, b))) {
            if b - a == 1 || rng.usize(..b) <= dimension.coordinates() {
                text += &format!("P{a},P{b},{}\n", (places[a] - places[b]).length());
            }
        }
        text += "P0,P4,\n";
        let opened =
            parse(Format::EdgeList, text.as_bytes(), &OpenOptions { dimension, ..Default::default() }, &WATCH).unwrap();
        assert_eq!(crate::analyze(&opened.sketch).dimensions.status, Status::Satisfied, "seed {seed}");
    }
    let mut truss = "from,to,length\n".to_owned();
    for bay in 0..100 {
        let [a, b, c, d] = [0, 1, 2, 3].map(|corner| 2 * bay + corner);
        truss += &format!("{a},{c},4\n{b},{d},4\n{c},{d},3\n{a},{d},5\n{b},{c},5\n");
    }
    let truss = read(Format::EdgeList, truss + "0,1,3\n").unwrap().sketch;
    assert_eq!(crate::analyze(&truss).dimensions.status, Status::Satisfied);
    let span = truss.distance(["0", "200"].map(|name| truss.find(name).unwrap()));
    assert!((span - 400.0).abs() < 1e-6, "folded to {span}");
    let impossible = read(Format::EdgeList, "from,to,length\nA,B,1\nB,C,1\nC,A,5\n").unwrap();
    assert_eq!(crate::analyze(&impossible.sketch).dimensions.conflicting, [0, 1, 2]);
    assert!(impossible.notices[1].contains("found none"));
}

const ODD_NAMES: [&str; 30] = [
    "=1+1",
    "'=x",
    "-3",
    "@",
    " pad ",
    "a,b",
    "a;b",
    "a\tb",
    "two\nlines",
    "\"",
    "\\",
    "#1",
    "# 2",
    "%",
    "(a",
    "b)",
    "{}",
    "--",
    "start",
    "end",
    "source",
    "target",
    "3",
    "2",
    "Bw",
    "Total",
    "a|b",
    "c|d",
    "sep=;",
    "点",
];

fn oddly_named(seed: u64) -> Sketch {
    let mut rng = seeded(seed);
    let mut sketch = random_framework(seed, rng.usize(2..6), rng.usize(..6));
    let mut names = ODD_NAMES;
    rng.shuffle(&mut names);
    for (index, name) in names.into_iter().take(sketch.objects.len()).enumerate() {
        sketch.set_name(nth(&sketch, index), name);
    }
    sketch
}

#[test]
fn every_list_reads_back_the_same() {
    for seed in 0..600 {
        let sketch = oddly_named(seed);
        for format in [Format::EdgeList, Format::Csv, Format::Tsv] {
            let bytes = render(format, &sketch, Default::default(), &WATCH).unwrap().0;
            let text = String::from_utf8_lossy(&bytes);
            let back = read(Format::EdgeList, &bytes).unwrap_or_else(|error| panic!("{text}{error}")).sketch;
            let sorted_bars = |sketch: &Sketch| {
                let mut ends: Vec<Vec<String>> = sketch.bars().map(|(_, ends)| sketch.names_of(&ends)).collect();
                ends.iter_mut().for_each(|pair| pair.sort());
                ends
            };
            assert_eq!(
                (sorted_bars(&back), back.objects.len()),
                (sorted_bars(&sketch), sketch.objects.len()),
                "{text}"
            );
            if format != Format::EdgeList {
                assert_eq!(lengths(&back), lengths(&sketch), "{text}");
                assert!(sketch.names().all(|name| back.position(name) == sketch.position(name)), "{text}");
            }
        }
    }
}

#[test]
fn a_table_is_real_csv_and_holds_no_formula() {
    let mut sketch = Sketch::new(Dimension::Two);
    let ends =
        [("=1+1", 0.0), ("a, \"b\"", 2.5)].map(|(name, x)| sketch.add_named(name, Shape::Point { at: Vec3::X * x }));
    sketch.add_bar(ends[0], ends[1]);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("bars.CSV");
    crate::export(&sketch, &path).unwrap();
    let expected = "source,target,length,x1,y1,x2,y2\n'=1+1,\"a, \"\"b\"\"\",2.5,0.0,0.0,2.5,0.0\n";
    assert_eq!(std::fs::read_to_string(path).unwrap(), expected);
}

#[test]
fn the_spaced_lists_of_the_first_release_open_whole() {
    assert_all_read(&[
        ("\"a, b\" \"c\\\"; d\"\n\"c\\\"; d\" E\n\"#1\"\n", "a, b-c\"; d c\"; d-E #1"),
        ("# edges\nfrom to\nA B\n", "from-to A-B"),
    ]);
}

#[test]
fn the_marks_of_other_programs_make_no_points() {
    assert_all_read(&[
        ("```csv\nA,B\nB,C\n```\n", "A-B B-C"),
        ("Joint A,Joint B\nJoint\u{a0}B,C\nC,Joint A\n", "Joint A-Joint B Joint B-C C-Joint A"),
        ("source,target\n1,2.0\n2,3.0\n3,1.0\n", "1-2 2-3 3-1"),
        ("0 2\n1 {}\n2 {'weight': 3}\n1 1\n2 {}\n2 0\n", "0-1 0-2 1-2"),
    ]);
}

#[test]
fn a_unit_is_taken_from_cells_and_headings_but_not_from_prose() {
    assert_eq!(read_with("Start,End,Length in metres\nA,B,3\n", None, &["1", "2", "3"]).sketch.unit(), None);
    let matrix = read_with("0 3cm 40mm\n3cm 0 5cm\n40mm 5cm 0\n", Some(ReadAs::Distances), &[]).sketch;
    assert_eq!((matrix.unit(), lengths(&matrix)), (Unit::named("cm"), vec![3.0, 4.0, 5.0]));
}

#[test]
fn a_table_reads_the_same_with_columns_of_coordinates_as_without() {
    let rows =
        [["A,B,3", ",0,0,3,0"], ["   ", ""], ["B ,C,4", ",3,0,3,4"], ["A,C,5", ",0,0,3,4"], ["Total,,12", ",,,,"]];
    for width in [1, 2] {
        let all = [["source,target,length", ",x1,y1,x2,y2"]].iter().chain(&rows);
        let opened = read(Format::Csv, all.map(|row| row[..width].concat() + "\n").collect::<String>()).unwrap();
        assert_eq!((spelt(&opened.sketch), lengths(&opened.sketch)), ("A-B B-C A-C".into(), vec![3.0, 4.0, 5.0]));
    }
}
