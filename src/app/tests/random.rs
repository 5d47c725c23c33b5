use super::{BOTH, User};
use crate::app::commands::{Menu, in_menu};
use crate::model::sketch::Sketch;
use eframe::egui::{Key, Modifiers, Pos2};

const TOOLS: [Key; 11] = [Key::Z, Key::P, Key::B, Key::B, Key::S, Key::I, Key::R, Key::C, Key::E, Key::U, Key::J];
/// The tools and commands that take Shift.
const SHIFTED: [Key; 16] = [
    Key::Z,
    Key::U,
    Key::J,
    Key::Q,
    Key::E,
    Key::I,
    Key::O,
    Key::A,
    Key::T,
    Key::S,
    Key::P,
    Key::M,
    Key::C,
    Key::H,
    Key::V,
    Key::D,
];
const COMMANDS: [Key; 18] = {
    use Key::*;
    [D, N, O, L, OpenBracket, Q, M, H, V, G, T, K, A, W, Y, Space, Delete, Enter]
};

/// Mostly on something that is drawn.
fn somewhere(user: &User, rng: &mut fastrand::Rng) -> Pos2 {
    let canvas = &user.window.state().canvas;
    let room = canvas.rect.unwrap().shrink(110.0);
    let targets = &canvas.scene.as_ref().unwrap().targets;
    let drawn = rng.choice(targets).map(|target| user.spot_of(target.item));
    drawn.filter(|&at| room.contains(at) && rng.u8(..4) > 0).unwrap_or(room.lerp_inside([rng.f32(), rng.f32()]))
}

fn act(user: &mut User, rng: &mut fastrand::Rng) {
    if user.window.state().inline.is_some() {
        user.enter(
            rng.choice(["0", "90", "25", "1e-9", "1e30", "-4", "x", "60,5", "w = 1in", "w / 2", "3,4,5", "1e49,,0"])
                .unwrap(),
        );
        return user.keys(&[Key::Escape]);
    }
    match rng.u8(..16) {
        0 => user.keys(&[rng.choice(TOOLS).unwrap()]),
        1..=3 => user.keys(&[rng.choice(COMMANDS).unwrap()]),
        4 => user.keys(&[Key::Escape, Key::F]),
        5 => user.drag(somewhere(user, rng), somewhere(user, rng)),
        6 => {
            let control = [Key::A, Key::C, Key::V, Key::X, Key::Z].map(|key| (Modifiers::COMMAND, key));
            let others = [(BOTH, Key::Z), (Modifiers::SHIFT, Key::R), (Modifiers::SHIFT, Key::F)];
            let (modifiers, key) = rng.choice([&control[..], &others].concat()).unwrap();
            user.chord(modifiers, key);
        }
        8 => user.chord(Modifiers::SHIFT, rng.choice(SHIFTED).unwrap()),
        9 => {
            let tools = in_menu(Menu::Draw).chain(in_menu(Menu::Modify));
            let entry = rng.choice(Vec::from_iter(tools.filter(|entry| entry.keys.is_empty()))).unwrap();
            user.chord(Modifiers::COMMAND, Key::K);
            user.enter(entry.label);
        }
        10 if user.window.state().editor.is_underway() => {
            user.enter(rng.choice(["3", "0", "-90", "1e30", "2.5", "1e-9", "4,5"]).unwrap())
        }
        choice => user.click_with(if choice == 7 { Modifiers::SHIFT } else { Modifiers::NONE }, somewhere(user, rng)),
    }
}

/// Every edit leaves a valid sketch, and undoing them all restores the start.
fn edit_at_random(lesson: &str, seeds: &[u64]) {
    for &seed in seeds {
        let mut user = User::with_lesson(lesson);
        let start = user.sketch().clone();
        let mut rng = crate::numeric::seeded(seed);
        let mut steps = 0;
        for _ in 0..150 {
            act(&mut user, &mut rng);
            assert_eq!(Sketch::from_ron(&user.sketch().to_ron()).as_ref(), Ok(user.sketch()), "seed {seed}");
        }
        user.keys(&[Key::Escape]);
        while user.window.state().editor.document.can_undo() {
            user.chord(Modifiers::COMMAND, Key::Z);
            steps += 1;
        }
        assert!(steps > 3 && user.sketch() == &start, "seed {seed}, {steps} steps");
    }
}

#[test]
fn random_edits_of_a_linkage() {
    edit_at_random("Four-bar linkage", &[0, 3]);
}

#[test]
fn random_edits_in_space() {
    edit_at_random("Line with five points", &[1, 4]);
}

#[test]
fn random_edits_of_segments_and_angles() {
    edit_at_random("Three angles of a triangle", &[2, 5]);
}

#[test]
fn random_edits_of_a_part() {
    edit_at_random("Bracket", &[6, 7]);
}
