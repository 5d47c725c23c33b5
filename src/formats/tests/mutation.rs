//! Damaged files give an error or a sketch that can be used, and never a panic.

use super::VERSION_2;
use super::{MAST, SET_SQUARE, VERSION_1, VERSION_1_IN_SPACE, read};
use crate::formats::{Format, render};
use crate::model::sketch::Sketch;
use crate::testing::WATCH;

const NUMBERS: [&str; 10] = ["0", "1", "2", "90", "1e49", "1e-300", "1e999", "NaN", "-3", "99999999999999999999"];

fn mutate(bytes: &mut Vec<u8>, rng: &mut fastrand::Rng) {
    let at = rng.usize(..=bytes.len());
    let end = bytes.len().min(at + rng.usize(1..40));
    match rng.u8(..12) {
        0 => bytes.truncate(at),
        1 => _ = bytes.drain(at..end),
        2 => bytes.insert(at, rng.u8(..)),
        3 => bytes.insert(at, b"()[],\"\\~:\n"[rng.usize(..10)]),
        4 | 5 => {
            let mut lines: Vec<&[u8]> = bytes.split_inclusive(|&byte| byte == b'\n').chain([&b""[..]]).collect();
            let [to, from] = [(); 2].map(|()| rng.usize(..lines.len()));
            lines[to] = lines[from];
            *bytes = lines.concat();
        }
        _ => {
            let start = at + bytes[at..].iter().take_while(|byte| !byte.is_ascii_digit()).count();
            let length = bytes[start..].iter().take_while(|byte| byte.is_ascii_digit() || **byte == b'.').count();
            bytes.splice(start..start + length, NUMBERS[rng.usize(..NUMBERS.len())].bytes());
        }
    }
}

#[test]
fn every_reader_survives_damage() {
    for (format, valid) in [
        (Format::Native, VERSION_1.as_bytes()),
        (Format::Native, VERSION_1_IN_SPACE.as_bytes()),
        (Format::Native, VERSION_2.as_bytes()),
        (Format::SolveSpace, SET_SQUARE),
        (Format::SolveSpace, super::solvespace::two_groups("").as_bytes()),
        (Format::FreeCad, super::freecad::of_every_kind().as_bytes()),
        (Format::SolveSpace, MAST),
        (Format::Dxf, super::drawings::of_every_kind().as_bytes()),
        (Format::FreeCad, super::freecad_context::with_expressions().as_bytes()),
        (Format::Graph6, b"EFz_\nC~\n"),
        (Format::Sparse6, b":Fa@x^\n"),
        (Format::EdgeList, b"# comment\n1 2\n2,3\n\"a b\" 1 {}\n4\n"),
        (Format::EdgeList, b"sep=;\nTruss\n\n;Start;End;Length (mm)\n0;A;\"B;\";1,5\n1;C;A;2\n2;C;D;1 200\n"),
        (Format::EdgeList, b"source,target,length,x1,y1,x2,y2\nA,'=B,3,0,0,3,0\nC,,,1,2,,\n"),
        (Format::EdgeList, b"(0, 0) (0, 1) {'length': 2}\n(0, 1) (1, 1) {}\n"),
        (Format::EdgeList, b",A,B,C\nA,0,1,1\nB,1,0,1\nC,1,1,0\n"),
        (Format::EdgeList, b"0 1 1 0\n1 0 1 1\n1 1 0 1\n0 1 1 0\n"),
        (Format::EdgeList, b"c counted\np edge 4 3\ne 1 2\ne 2 3\ne 3 1\n"),
        (Format::EdgeList, b"0 1 2 3\n1 2\n2 3\n3\n"),
        (Format::Obj, super::meshes::PYRAMID_OBJ.as_bytes()),
        (Format::Off, super::meshes::PYRAMID_OFF.as_bytes()),
    ] {
        let mut opened = 0;
        for seed in 0..400 {
            let mut bytes = valid.to_vec();
            let mut rng = crate::numeric::seeded(seed);
            for _ in 0..rng.u8(1..4) {
                mutate(&mut bytes, &mut rng);
            }
            let bytes = if format == Format::FreeCad { super::freecad::zipped(&bytes) } else { bytes };
            let Ok(mut sketch) = read(format, &bytes).map(|opened| opened.sketch) else { continue };
            opened += 1;
            if sketch.objects.len() < 100 {
                let figure =
                    String::from_utf8(render(Format::Svg, &sketch, Default::default(), &WATCH).unwrap().0).unwrap();
                assert!(!figure.contains("\"NaN"), "{format:?}, seed {seed}");
                crate::solve(&mut sketch);
                assert_eq!(Sketch::from_ron(&sketch.to_ron()), Ok(sketch), "{format:?}, seed {seed}");
            }
        }
        assert!((20..400).contains(&opened), "{format:?} opened {opened}");
    }
}
