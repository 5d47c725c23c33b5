use super::job::Job;
use super::{Autosave, Derived, Document, Editor, Missing, Orphan, picks};
use crate::model::sketch::{ConstraintKind, Item, Shape};
use crate::numeric::Vec3;
use crate::numeric::Watch;
use crate::testing::{lesson, named, nth, random_framework, random_sketch};
use std::time::Duration;
use strum::IntoEnumIterator;

fn editor(name: &str) -> Editor {
    let mut editor = Editor::new(Document::new(lesson(name), name), [800.0, 600.0]);
    editor.collect(Duration::MAX);
    editor
}

fn modified() -> Document {
    let mut document = Document::new(lesson("triangle"), "Untitled");
    document.begin_step().add(Shape::Point { at: Vec3::Y });
    document
}

#[test]
fn a_typed_formula_follows_its_parameter_until_a_number_replaces_it() {
    let mut editor = editor("three-angles");
    let ids = editor.sketch().constraints.ids().to_vec();
    for id in ids.into_iter().filter(|&id| lesson("three-angles").constraint(id).measure().is_some()) {
        let item = Item::Constraint(id);
        editor.type_value(item, "a = 50").unwrap();
        editor.type_value(item, "a + 5").unwrap();
        editor.define_parameter("a", "60").unwrap();
        assert_eq!(editor.text_of(item).unwrap(), "a + 5");
        assert!(editor.captions().item(item).contains(" = 65"));
        editor.type_value(item, "2 * 31").unwrap();
        assert_eq!((editor.text_of(item).unwrap(), editor.sketch().uses_of("a")), ("62".into(), 0));
    }
}

#[test]
fn the_first_unit_that_is_typed_becomes_the_sketchs() {
    let mut editor = editor("triangle");
    let item = Item::Constraint(editor.sketch().constraints.ids()[0]);
    editor.type_value(item, "90mm").unwrap();
    editor.type_value(item, "3in").unwrap();
    assert_eq!((editor.sketch().unit(), editor.text_of(item).unwrap()), (Some(crate::Unit::Millimetre), "76.2".into()));
}

#[test]
fn a_value_that_cannot_be_met_leaves_the_drawing_and_says_so() {
    let mut editor = editor("triangle");
    let before = editor.sketch().poses();
    editor.type_value(Item::Constraint(editor.sketch().constraints.ids()[0]), "500").unwrap();
    editor.collect(Duration::MAX);
    assert_eq!(editor.sketch().poses(), before);
    assert!(editor.message.as_ref().unwrap().starts_with("Could not meet \"distance A–B = 500\""));
    assert!(editor.type_value(Item::Constraint(editor.sketch().constraints.ids()[0]), "-1").is_err());
}

#[test]
fn pasting_keeps_the_inner_constraints_and_renaming_keeps_names_apart() {
    let mut editor = editor("butterfly");
    editor.selection.replace(named(editor.sketch(), "ABC").into_iter().map(Item::Object));
    editor.paste(&editor.copy(), None).unwrap();
    assert_eq!((editor.sketch().objects.len(), editor.sketch().constraints.len()), (8, 9));
    assert_eq!(editor.selection.objects(), named(editor.sketch(), "FGH"));
    assert!(["B", "ground", " "].iter().all(|name| editor.rename(nth(editor.sketch(), 0), name).is_err()));
}

#[test]
fn the_old_analysis_is_never_offered_for_a_new_sketch() {
    let mut editor = editor("triangle");
    editor.edit(|sketch| *sketch = random_framework(0, 700, 1500));
    assert!(editor.analysis().is_none_or(|analysis| analysis.sketch.objects.len() == 700));
    editor.undo();
    editor.collect(Duration::MAX);
    assert_eq!(editor.analysis().unwrap().sketch.objects.len(), 3);
    assert!(!editor.document.is_modified());
}

#[test]
fn the_selection_outlives_other_deletions_and_undo_never_gives_an_id_twice() {
    let mut editor = editor("butterfly");
    let [a, e] = named(editor.sketch(), "AE")[..] else { unreachable!() };
    editor.selection.replace([a, e].map(Item::Object));
    editor.delete(vec![a], &[]);
    assert_eq!(editor.selection.objects(), named(editor.sketch(), "E"));

    let add_point = |editor: &mut Editor| editor.edit(|sketch| sketch.add(Shape::Point { at: Vec3::Y }));
    let undone = add_point(&mut editor);
    editor.selection.extend([Item::Object(undone)]);
    editor.undo();
    assert_eq!(editor.selection.objects(), [e]);
    assert_ne!(add_point(&mut editor), undone);
}

/// The signature is read for both, so this holds the tools' stand-ins to it as well.
#[test]
fn a_tool_takes_two_objects_exactly_when_a_file_may_hold_them() {
    for seed in 0..20 {
        let sketch = random_sketch(seed, 8);
        for kind in ConstraintKind::iter().filter(|kind| kind.signature().takes.count() == 2) {
            for pair in sketch.objects.ids().windows(2) {
                let is_valid = sketch.checked_constraint(kind, pair, Default::default()).is_ok();
                let built = picks::build(kind, &mut sketch.clone(), &[Item::Object(pair[0]), Item::Object(pair[1])]);
                assert_eq!(built.is_ok(), is_valid, "seed {seed}, {kind:?}");
            }
        }
    }
}

#[test]
fn work_that_panics_has_failed_until_it_is_asked_for_anew() {
    let mut derived: Derived<u8, u8> = Derived::default();
    for _ in 0..2 {
        let Err(Missing::Failed(failure)) = derived.get(1, || |_: &Watch| panic!("out of {}", "luck")) else {
            panic!()
        };
        assert_eq!(failure.cause, "out of luck");
    }
    assert_eq!(derived.get(2, || |_: &Watch| 7), Ok(&7));
}

#[test]
fn dropping_a_job_cancels_it() {
    let (sender, ended) = std::sync::mpsc::channel();
    drop(Job::start(move |watch| {
        while !watch.has_stopped() {
            std::thread::yield_now();
        }
        sender.send(())
    }));
    assert_eq!(ended.recv(), Ok(()));
}

#[test]
fn a_lost_windows_work_is_offered_to_one_window_and_a_live_ones_to_none() {
    let folder = tempfile::tempdir().unwrap();
    let [lost, live] = [(); 2].map(|()| Autosave::new(folder.path().into()));
    for autosave in &[&lost, &live] {
        autosave.follow(&modified());
    }
    drop(lost);
    let is_copy = |entry: &std::fs::DirEntry| entry.path().extension().is_some_and(|extension| extension == "ron");
    while folder.path().read_dir().unwrap().flatten().filter(is_copy).count() < 2 {
        assert!(live.failure().is_none());
    }
    let mut orphans = Orphan::find_all(folder.path());
    assert_eq!((orphans.len(), Orphan::find_all(folder.path()).len()), (1, 0));
    let recovered = orphans.remove(0).recover().unwrap();
    assert!(recovered.is_modified() && recovered.sketch() == modified().sketch());
    live.forget();
    drop(live);
    assert!(Orphan::find_all(folder.path()).is_empty());
}
