//! Presenting, animations, and the carpenter's rule.

use super::User;
use eframe::egui::Key;

impl User {
    fn unfolded_frame(&self) -> usize {
        self.window.state().overlay.unfolding.as_ref().unwrap().1
    }

    fn animate(&mut self, name: &str) -> String {
        let path = self.folder.path().join(name);
        self.run("Export an animation");
        self.press("SVG, for the web");
        self.press("Export…");
        self.enter(path.to_str().unwrap());
        std::fs::read_to_string(path).unwrap()
    }
}

#[test]
fn a_presentation_fills_the_screen_shows_the_text_and_lets_the_class_guess() {
    let mut user = User::with_lesson("Kite");
    user.keys(&[Key::F5]);
    assert!(user.window.state().lecture.is_full_screen && !user.sees("Four points need five bars"));
    user.keys(&[Key::F7]);
    assert!(user.sees("Four points need five bars") && !user.areas().is_empty());
    user.keys(&[Key::F8]);
    for _ in 0..2 {
        assert!(
            user.areas().is_empty() && !user.reads("-rigid") && !user.reads("edundant") && user.sees("Is it rigid?")
        );
        user.keys(&[Key::PageDown]);
    }
    user.keys(&[Key::F8]);
    assert!(user.sees("rigid") && !user.areas().is_empty());
    user.keys(&[Key::Escape]);
    assert!(!user.window.state().lecture.is_full_screen);
}

#[test]
fn an_animation_is_of_the_motion_or_of_the_open_topic_with_its_choices() {
    let mut user = User::with_lesson("Four-bar linkage");
    assert!(user.animate("motion.svg").matches("<animate ").count() > 30);
    user.open_lesson("Kite");
    user.press("Explain");
    user.press("Pebbles");
    user.press("Skip the searches");
    let game = user.animate("game.svg");
    assert!(game.matches("<animate ").count() == 8 && game.contains("Reject the bar") && user.sees("Wrote "));
}

#[test]
fn a_chain_is_stepped_and_played_until_it_is_straight_and_one_that_crosses_is_refused() {
    let mut user = User::with_empty_sketch(2);
    user.draw(Key::B, &[[0.0, 10.0], [10.0, -5.0], [-20.0, -15.0], [-25.0, 30.0], [35.0, 25.0], [30.0, -30.0]]);
    user.keys(&[Key::Escape; 2]);
    let drawn = user.sketch().clone();
    user.press("Explain");
    user.press("Unfold");
    assert!(user.sees("Helpers complete it") && user.reads("Frozen joint") && user.unfolded_frame() == 0);
    user.keys(&[Key::ArrowRight]);
    user.window.run_steps(80);
    assert!(user.sees("Phase 1 of") && user.sees("comes into line between"));
    user.keys(&[Key::Space]);
    user.window.run_steps(400);
    assert!(user.sees("The chain is straight") && user.sees("Play") && *user.sketch() == drawn);
    assert!(user.scene().bounds().is_some_and(|(low, high)| low.x > 0.0 && high.x < user.scene().size[0]));
    user.keys(&[Key::Home]);
    assert_eq!(user.unfolded_frame(), 0);

    user.press("Verdict");
    user.draw(Key::B, &[[30.0, -30.0], [-40.0, 0.0]]);
    user.press("Explain");
    assert!(user.sees("cross at (") && user.window.state().overlay.lit.len() == 2);
}

#[test]
fn a_wide_sketch_stays_in_sight_when_the_text_above_it_is_hidden() {
    let mut user = User::with_lesson("Laman’s count");
    for key in [Key::F5, Key::F7, Key::F8, Key::F8, Key::F7] {
        user.keys(&[key]);
        user.window.run_steps(4);
        let (camera, sketch) = (user.window.state().editor.view.camera, user.sketch());
        let mut shares = sketch.object_ids().map(|id| camera.project(sketch.anchor(id)).x / camera.size[0]);
        assert!(shares.all(|share| (0.1..0.9).contains(&share)), "{key:?}");
    }
}
