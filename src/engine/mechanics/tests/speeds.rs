use super::assert_near;
use crate::engine::analysis::drive::{driver_value, drives_angles, set_driver_value, set_frame};
use crate::engine::analysis::driven::value_of;
use crate::engine::analysis::motion::Motion;
use crate::engine::analysis::{Analysis, Solved};
use crate::engine::mechanics::{Kinematics, Speeds, Statics};
use crate::model::sketch::{Driver, Quantity, Sketch};
use crate::numeric::Vec3;
use crate::testing::{WATCH, lesson};

/// Solved again with its motor moved on by this much.
fn moved(sketch: &Sketch, change: f64) -> Sketch {
    let (mut moved, driver) = (sketch.clone(), sketch.driver.as_ref().unwrap());
    let value = driver_value(sketch, driver);
    if let &Driver::Dimension(id) = driver {
        moved.constraints[id].measure_mut().unwrap().reference = false;
    }
    assert!(
        set_driver_value(&mut moved, driver, value + change) && Solved::new(&mut moved, &WATCH).outcome.is_satisfied()
    );
    moved
}

/// Turned and pushed, in the plane and in space, by a dimension and by a parameter.
fn linkages() -> Vec<Sketch> {
    let (mut pushed, mut bracket) = (lesson("slider-crank"), lesson("bracket"));
    pushed.driver = Some(Driver::Dimension(pushed.references().last().unwrap()));
    bracket.driver = Some(Driver::Parameter("leg".into()));
    let tripod = super::sketch(
        3,
        r#"Point(name: "A", at: [0, 0, 0]), Point(name: "B", at: [4, 0, 1]), Point(name: "C", at: [1, 5, 0]), Point(name: "D", at: [2, 2, 4])"#,
        r#"Distance(between: ("C", "D")), Distance(between: ("A", "D")), Distance(between: ("B", "D")), Distance(between: ("A", "B")),
        Fixed("A"), Fixed("B"), Fixed("C")"#,
        "drive: 0",
    );
    ["slider-crank", "toggle-clamp", "peaucellier", "jansen"]
        .map(lesson)
        .into_iter()
        .chain([pushed, bracket, tripod])
        .collect()
}

#[test]
fn rates_are_the_differences_of_the_solver() {
    for sketch in linkages() {
        let analysis = Analysis::new(sketch, &WATCH);
        let sketch = &analysis.sketch;
        let speeds = Kinematics::new(&analysis, &WATCH).unwrap().at(&analysis, sketch, &WATCH);
        let is_turned = drives_angles(sketch, sketch.driver.as_ref().unwrap());
        let step = if is_turned { 2e-3 } else { 5e-4 * sketch.size() };
        let [before, after] =
            [-step, step].map(|change| moved(sketch, if is_turned { change.to_degrees() } else { change }));
        let compare = |[velocity, acceleration]: [f64; 2], read: &dyn Fn(&Sketch) -> f64| {
            let [a, b, c] = [&before, sketch, &after].map(read);
            assert_near(velocity, (c - a) / (2.0 * step), 1e-3 * velocity.abs().max(0.1), &sketch.title);
            assert_near(
                acceleration,
                (a + c - 2.0 * b) / step / step,
                1e-2 * acceleration.abs().max(0.1),
                &sketch.title,
            );
        };
        assert_eq!(speeds.points.len(), sketch.object_ids().filter(|&id| !sketch.kind(id).has_axis()).count());
        assert_eq!(speeds.measures.len(), sketch.references().count());
        for (&id, rates) in &speeds.points {
            (0..3).for_each(|axis| {
                compare([rates.velocity[axis], rates.acceleration[axis]], &|one| one.anchor(id)[axis])
            });
        }
        for (&id, rates) in &speeds.measures {
            let unit = if sketch.constraint(id).signature().quantity == Some(Quantity::Angle) {
                1_f64.to_radians()
            } else {
                1.0
            };
            compare([rates.velocity, rates.acceleration], &|one| unit * value_of(one, id));
        }
        for centre in &speeds.centres {
            for id in &centre.body {
                let turning = Vec3::from(centre.spin).cross(sketch.anchor(*id) - centre.at.into());
                assert_near((turning - speeds.points[id].velocity.into()).length(), 0.0, 1e-6, &sketch.title);
            }
        }
        assert!(!speeds.centres.is_empty() || sketch.title == "Bracket", "{}", sketch.title);
    }
}

#[test]
fn virtual_work_and_equilibrium_give_a_motor_one_effort_all_through_its_sweep() {
    let analysis = Analysis::new(lesson("toggle-clamp"), &WATCH);
    let motion = Motion::of_traces(&analysis, &WATCH);
    let both = |speeds: Speeds, posed: &Sketch| [speeds.effort, Statics::new(&analysis, posed, &WATCH).forces().effort];
    let efforts = Kinematics::along(&analysis, &motion, both, &WATCH);
    assert!(efforts.len() > 100);
    for (frame, [by_work, by_forces]) in efforts.into_iter().enumerate() {
        assert_near(by_work.unwrap(), by_forces.unwrap(), 1e-2, frame);
    }
}

#[test]
fn a_piston_has_no_speeds_at_its_dead_points_alone() {
    let analysis = Analysis::new(linkages().swap_remove(4), &WATCH);
    let motion = Motion::of_traces(&analysis, &WATCH);
    let is_dead = Kinematics::along(&analysis, &motion, |speeds, _| speeds.points.is_empty(), &WATCH);
    assert!(is_dead[0] && is_dead[is_dead.len() - 1] && is_dead.iter().filter(|&&is| is).count() == 2);
    let mut posed = analysis.sketch.clone();
    set_frame(&mut posed, &motion.frames()[1], motion.sweep.as_ref().map(|sweep| sweep.values[1]));
    assert!(!Kinematics::new(&analysis, &WATCH).unwrap().at(&analysis, &posed, &WATCH).centres.is_empty());
}
