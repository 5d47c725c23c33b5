//! The library as other programs use it.

use gusset::{
    Analysis, Constraint, ConstraintKind, Dimension, Effect, Error, ObjectId, PointId, Sharing, Sketch, Status, Verdict,
};

/// A 3, 4, 5 triangle A, B, C, with bars in the order AB, BC, CA.
fn triangle() -> (Sketch, [PointId; 3]) {
    let mut sketch = Sketch::new(Dimension::Two);
    let corners = [("A", [0.0, 0.0]), ("B", [4.0, 0.0]), ("C", [4.0, 3.0])];
    let [a, b, c] = corners.map(|(name, at)| sketch.add_point(name, at).unwrap());
    for (from, to) in [(a, b), (b, c), (c, a)] {
        sketch.add_constraint(Constraint::distance(from, to)).unwrap();
    }
    (sketch, [a, b, c])
}

fn case(name: &str) -> Sketch {
    gusset::open(format!("{}/tests/cases/{name}.ron", env!("CARGO_MANIFEST_DIR"))).unwrap().sketch
}

#[test]
fn a_built_sketch_is_the_one_that_its_text_gives() -> Result<(), Error> {
    let mut sketch = Sketch::new(Dimension::Two);
    let a = sketch.add_point("A", [0.0, 0.0])?;
    let b = sketch.add_point("B", [4.0, 0.0])?;
    let m = sketch.add_point("M", [2.0, 0.0])?;
    let l = sketch.add_line("l", [0.0, 0.0], [2.0, 0.0])?;
    let n = sketch.add_line("n", [0.0, 0.0], [0.0, 1.0])?;
    let c = sketch.add_circle("c", [2.0, 0.0], 2.0)?;
    for constraint in [
        Constraint::distance(a, b),
        Constraint::distance(m, n).with_value(7.0).into_reference(),
        Constraint::angle(n, l),
        Constraint::on(a, l),
        Constraint::parallel(l, n),
        Constraint::perpendicular(l, n),
        Constraint::tangent(c, n),
        Constraint::concentric(c, m),
        Constraint::equal_length([a, m], [m, b]),
        Constraint::midpoint(m, [a, b]),
        Constraint::fixed(c),
        Constraint::horizontal(l),
        Constraint::vertical(n),
    ] {
        sketch.add_constraint(constraint)?;
    }
    let text = r#"Sketch(version: 1, dimension: 2,
        objects: [Point(name: "A", at: [0, 0]), Point(name: "B", at: [4, 0]), Point(name: "M", at: [2, 0]),
            Line(name: "l", through: [0, 0], direction: [2, 0]), Line(name: "n", through: [0, 0], direction: [0, 1]),
            Circle(name: "c", center: [2, 0], radius: 2)],
        constraints: [Distance(between: ("A", "B"), value: 4), Distance(between: ("M", "n"), value: 7, reference: true),
            Angle(between: ("n", "l"), degrees: 270), On("A", "l"), Parallel("l", "n"), Perpendicular("l", "n"),
            Tangent("c", "n"), Concentric("c", "M"), EqualLength(("A", "M"), ("M", "B")), Midpoint("M", ("A", "B")),
            Fixed("c"), Horizontal("l"), Vertical("n")])"#;
    assert_eq!(sketch, Sketch::from_ron(text)?);
    let reference = sketch.constraint_at(1).unwrap();
    assert_eq!(
        (reference.kind(), reference.value(), reference.measured()),
        (ConstraintKind::Distance, None, Some(2.0))
    );
    assert_eq!((sketch.point("M")?, sketch.line("n")?, sketch.circle("c")?), (m, n, c));
    Ok(())
}

#[test]
fn ids_outlive_removals_while_file_indices_close_up() -> Result<(), Error> {
    let (mut sketch, [a, b, c]) = triangle();
    let again = sketch.add_constraint(Constraint::distance(c, b))?;
    let before = Analysis::new(sketch.clone());
    assert_eq!(before.report().witness.dependent, [1, 3]);

    sketch.remove_object(a)?;
    let after = Analysis::new(sketch.clone());
    assert_eq!(after.report().witness.dependent, [0, 1]);
    assert_eq!(after.dependencies(9), before.dependencies(9), "what was found before the edit still names the same");
    assert_eq!(after.clusters()[0].objects, [b, c].map(ObjectId::from));
    assert_eq!(sketch.get_constraint(again).unwrap().to_string(), "distance C–B = 3");
    assert_eq!(Sketch::from_ron(&sketch.to_ron())?, sketch);

    let namesake = sketch.add_point("A", [1.0, 1.0])?;
    assert!(namesake != a && sketch.get_object(a).is_none() && sketch.point("A")? == namesake);
    sketch.rename(b, "corner")?;
    assert!(sketch.point("corner")? == b && sketch.point("B").is_err());
    Ok(())
}

#[test]
fn what_cannot_be_done_is_refused_with_its_cause_and_changes_nothing() {
    let (mut sketch, [a, b, c]) = triangle();
    let gone = sketch.add_point("gone", [9.0, 9.0]).unwrap();
    let gone_bar = sketch.add_constraint(Constraint::distance(a, gone)).unwrap();
    sketch.remove_object(gone).unwrap();
    let circle = sketch.add_circle("c", [0.0, 0.0], 1.0).unwrap();
    let pin = sketch.add_constraint(Constraint::fixed(a)).unwrap();
    let reference = sketch.add_constraint(Constraint::distance(a, c).into_reference()).unwrap();
    let bar = sketch.constraint_at(0).unwrap().id();
    let before = sketch.clone();
    let of_kind =
        |kind, objects: &[PointId]| Constraint::new(kind, &Vec::from_iter(objects.iter().map(|&id| id.into())));
    for (result, cause) in [
        (sketch.add_point("A", [0.0, 0.0]).map(drop), "another object is named \"A\""),
        (sketch.add_point("ground", [0.0, 0.0]).map(drop), "reserved"),
        (sketch.add_point("", [0.0, 0.0]).map(drop), "cannot be empty"),
        (sketch.add_point("P", [0.0, 0.0, 1.0]).map(drop), "needs 2 coordinates in \"at\", not 3"),
        (sketch.add_point("P", [f64::NAN, 0.0]).map(drop), "\"P\": a coordinate is NaN"),
        (sketch.add_line("l", [0.0, 0.0], [0.0, 0.0]).map(drop), "direction is zero"),
        (sketch.add_plane("h", [0.0; 3], [0.0, 0.0, 1.0]).map(drop), "needs a 3D sketch"),
        (sketch.add_constraint(Constraint::distance(a, a)).map(drop), "names \"A\" twice"),
        (sketch.add_constraint(Constraint::distance(a, gone)).map(drop), "not in this sketch"),
        (sketch.add_constraint(Constraint::distance(a, ObjectId::GROUND)).map(drop), "ground is not an object"),
        (sketch.add_constraint(Constraint::fixed(b).with_value(1.0)).map(drop), "Fixed has no value"),
        (sketch.add_constraint(Constraint::tangent(circle, a)).map(drop), "\"A\" is a point"),
        (sketch.add_constraint(of_kind(ConstraintKind::Midpoint, &[a, b])).map(drop), "takes 3 objects, not 2"),
        (sketch.add_constraint(of_kind(ConstraintKind::Angle, &[a, b])).map(drop), "needs lines or planes"),
        (sketch.set_value(bar, -1.0), "cannot be negative"),
        (sketch.set_value(bar, f64::INFINITY), "finite"),
        (sketch.set_value(pin, 1.0), "\"A fixed\" has no value"),
        (sketch.set_value(reference, 1.0), "only measures"),
        (sketch.set_value(gone_bar, 1.0), "not in this sketch"),
        (sketch.set_radius(circle, 0.0), "above zero"),
        (sketch.set_position(b, [1e60, 0.0]), "the limit is"),
        (sketch.rename(a, "B"), "another object"),
        (sketch.remove_object(gone), "not in this sketch"),
        (sketch.remove_constraint(gone_bar), "not in this sketch"),
        (sketch.drag([gone]).map(drop), "not in this sketch"),
        (sketch.drag([b]).unwrap().pull([f64::NAN, 0.0]), "finite"),
        (sketch.line("A").map(drop), "\"A\" is a point, not a line"),
        (sketch.point("b").map(drop), "did you mean \"B\""),
        (Analysis::new(before.clone()).subset([a, gone]).map(drop), "not in this sketch"),
        (Analysis::new(before.clone()).effect(&Constraint::fixed(gone)).map(drop), "not in this sketch"),
    ] {
        let error = result.expect_err(cause).to_string();
        assert!(error.contains(cause), "{error}");
    }
    assert_eq!(sketch, before);
}

#[test]
fn a_value_is_set_and_met_or_its_conflict_is_named() -> Result<(), Error> {
    let (mut sketch, _) = triangle();
    let bars: Vec<_> = sketch.constraints().map(|bar| bar.id()).collect();
    sketch.set_value(bars[0], 6.0)?;
    assert_eq!(sketch.get_constraint(bars[0]).unwrap().measured(), Some(4.0));
    assert_eq!(sketch.solve().dimensions.status, Status::Satisfied);
    assert!(sketch.constraints().all(|bar| (bar.measured().unwrap() - bar.value().unwrap()).abs() < 1e-9));
    sketch.set_value(bars[0], 9.0)?;
    assert_eq!(sketch.solve().conflicts[0].members, bars);
    Ok(())
}

#[test]
fn the_effect_of_a_constraint_is_exact_in_small_and_large_sketches() -> Result<(), Error> {
    for bystanders in [0, 290, 400] {
        let (mut sketch, [a, b, c]) = triangle();
        for index in 0..bystanders {
            sketch.add_point(&format!("P{index}"), [f64::from(index), 9.0])?;
        }
        assert_eq!(Analysis::new(sketch.clone()).effect(&Constraint::fixed(a))?, Effect::Removes(2));
        sketch.add_constraint(Constraint::fixed(a))?;
        let analysis = Analysis::new(sketch);
        assert_eq!(analysis.effect(&Constraint::fixed(b))?, Effect::PartlyRedundant(1));
        assert_eq!(analysis.effect(&Constraint::distance(c, b))?, Effect::Redundant);
        assert_eq!(analysis.subset([a, b, c])?.rigidity, Verdict::Well);
    }
    Ok(())
}

#[test]
fn a_drag_follows_the_constraints_from_where_it_began() -> Result<(), Error> {
    let (mut sketch, [a, b, _]) = triangle();
    sketch.add_constraint(Constraint::fixed(a))?;
    let mut drag = sketch.drag([b])?;
    drag.pull([-1.0, 3.0])?;
    drag.pull([-4.0, 4.0])?;
    let [x, y, _] = sketch.position("C").unwrap();
    assert!((x + 3.0).hypot(y - 4.0) < 1e-3, "a quarter turn takes C to (-3, 4), not ({x}, {y})");
    Ok(())
}

#[test]
fn a_plan_places_every_object_and_its_solutions_keep_the_ids() -> Result<(), Error> {
    let (mut sketch, [a, b, c]) = triangle();
    let spare = sketch.add_constraint(Constraint::distance(b, a))?;
    let plan = Analysis::new(sketch).plan(Sharing::Shared);
    let [cluster] = &plan.clusters()[..] else { panic!("a triangle is one cluster") };
    let placed: Vec<ObjectId> = cluster.steps.iter().flat_map(|step| step.objects.clone()).collect();
    assert_eq!((placed, plan.set_aside()), ([a, b, c].map(ObjectId::from).into(), vec![spare]));
    assert!(plan.is_rigid() && plan.largest_block() == 2);

    let solutions = plan.solutions(None);
    let turn = |solution: Sketch| {
        let [a, b, c] = [a, b, c].map(|id| solution.get_object(id).unwrap().position());
        ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).round()
    };
    assert_eq!((solutions.sketches().map(turn).collect(), solutions.shortfall()), (vec![12.0, -12.0], None));
    assert_eq!(plan.solutions(Some(1)).shortfall(), Some("the search stopped at the limit on solutions"));
    Ok(())
}

/// A file has no gaps in its ids, so this fails wherever an id is taken for an index.
#[test]
fn a_sketch_with_things_removed_gives_the_answers_of_its_file() -> Result<(), Error> {
    let folder = tempfile::tempdir().unwrap();
    for name in ["released/bracket", "released/planes", "released/slider", "classic/pappus", "hazards/angles-clash"] {
        let mut edited = case(name);
        let first = edited.objects().next().unwrap().id();
        edited.remove_object(first)?;
        if let Some(second) = edited.constraint_at(1).map(|constraint| constraint.id()) {
            edited.remove_constraint(second)?;
        }
        let answers = |sketch: &Sketch| {
            let figure = folder.path().join("figure.svg");
            gusset::export(sketch, &figure).unwrap();
            let analysis = Analysis::new(sketch.clone());
            let steps = analysis.plan(Sharing::Shared).clusters().into_iter().flat_map(|cluster| cluster.steps);
            let steps: Vec<String> = steps.map(|step| step.description).collect();
            (analysis.report(), analysis.sketch().to_ron(), steps, std::fs::read_to_string(figure).unwrap())
        };
        assert_eq!(answers(&edited), answers(&Sketch::from_ron(&edited.to_ron())?), "{name}");
    }
    Ok(())
}

/// A half disc whose flat side is the parameter `w` long.
fn half_disc() -> Result<Sketch, Error> {
    let mut sketch = Sketch::new(Dimension::Two);
    let ends = [sketch.add_point("A", [-2.0, 0.0])?, sketch.add_point("B", [2.0, 0.0])?];
    let flat = sketch.add_segment("flat", ends)?;
    let dome = sketch.add_arc("dome", [0.0, 0.0], [ends[1], ends[0]])?;
    let hole = sketch.add_free_circle("hole", [0.0, 1.0], 0.5)?;
    let hub = sketch.add_point("hub", [0.0, 0.0])?;
    sketch.set_construction(hub, true)?;
    sketch.set_unit(Some(gusset::Unit::Millimetre))?;
    sketch.set_parameter("w", "4")?;
    for constraint in [
        Constraint::fixed(hub),
        Constraint::concentric(dome, hub),
        Constraint::on(hub, flat),
        Constraint::horizontal(flat),
        Constraint::same(gusset::Axis::X, hole, hub),
    ] {
        sketch.add_constraint(constraint)?;
    }
    for (dimension, formula) in [
        (Constraint::diameter(dome), "w"),
        (Constraint::radius(hole), "w / 8"),
        (Constraint::rim_distance(hole, flat), "0.5"),
    ] {
        let id = sketch.add_constraint(dimension)?;
        sketch.set_formula(id, formula)?;
    }
    Ok(sketch)
}

#[test]
fn a_part_follows_its_parameter() -> Result<(), Error> {
    let mut sketch = half_disc()?;
    let witness = gusset::analyze(&sketch).witness;
    assert_eq!((witness.freedoms, witness.redundancy, witness.exact), (0, 0, true));
    sketch.set_parameter("w", "0.8cm")?;
    assert_eq!(gusset::solve(&mut sketch).status, Status::Satisfied);
    let [right, hole] = ["B", "hole"].map(|name| sketch.position(name).unwrap());
    assert!((right[0] - 4.0).abs() < 1e-9 && (hole[1] - 1.5).abs() < 1e-9, "{right:?} {hole:?}");
    assert_eq!(Sketch::from_ron(&sketch.to_ron())?, sketch);
    Ok(())
}

#[test]
fn a_refused_parameter_leaves_the_sketch_as_it_was() -> Result<(), Error> {
    let mut sketch = half_disc()?;
    for formula in ["w + 1", "h", "-4", "1 / 0", "1,200"] {
        assert!(sketch.set_parameter("w", formula).is_err(), "{formula}");
    }
    assert!(sketch.remove_parameter("w").is_err());
    assert_eq!(sketch, half_disc()?);
    Ok(())
}
