//! The benchmark's sketches are what they claim to be, and are analysed exactly.

#[path = "../benches/scale/families.rs"]
mod families;
#[path = "../benches/scale/hard.rs"]
mod hard;
#[path = "../benches/scale/parts.rs"]
mod parts;
#[path = "../benches/scale/profile.rs"]
mod profile;

/// Jacobs and Hendrickson's pebble game for bars in the plane. It shares no code with the library.
struct PebbleGame {
    pebbles: Vec<usize>,
    /// For each point, the far ends of the bars that its pebbles cover.
    covered: Vec<Vec<usize>>,
}

impl PebbleGame {
    fn new(points: usize) -> Self {
        Self { pebbles: vec![2; points], covered: vec![Vec::new(); points] }
    }

    /// Frees a pebble of `point` by reversing a path to a spare one, if there is any among the unvisited points.
    fn fetch(&mut self, point: usize, visited: &mut [bool]) -> bool {
        for slot in 0..self.covered[point].len() {
            let next = self.covered[point][slot];
            if std::mem::replace(&mut visited[next], true) {
                continue;
            }
            if self.pebbles[next] > 0 || self.fetch(next, visited) {
                self.covered[point].swap_remove(slot);
                self.covered[next].push(point);
                self.pebbles[next] -= 1;
                self.pebbles[point] += 1;
                return true;
            }
        }
        false
    }

    /// A bar is independent of those before it if four pebbles can be gathered on its ends.
    fn accepts(&mut self, ends: [usize; 2]) -> bool {
        for end in ends {
            while self.pebbles[end] < 2 {
                let mut visited = vec![false; self.pebbles.len()];
                visited[ends[0]] = true;
                visited[ends[1]] = true;
                if !self.fetch(end, &mut visited) {
                    return false;
                }
            }
        }
        self.pebbles[ends[0]] -= 1;
        self.covered[ends[0]].push(ends[1]);
        true
    }
}

/// The flexes and the redundancy of a family of plane bars, whose points are named by their numbers.
fn by_pebble_game(file: &str) -> (usize, usize) {
    let points = file.matches("Point(").count();
    let mut game = PebbleGame::new(points);
    let mut independent = 0;
    let mut redundant = 0;
    for line in file.lines().filter(|line| line.starts_with("Distance(")) {
        let ends: Vec<usize> = line.split('"').filter_map(|piece| piece.parse().ok()).collect();
        if game.accepts([ends[0], ends[1]]) {
            independent += 1;
        } else {
            redundant += 1;
        }
    }
    (2 * points - 3 - independent, redundant)
}

#[test]
fn the_pebble_game_agrees_with_how_the_trusses_are_built() {
    for (name, expected) in [("truss", (0, 0)), ("truss+5", (0, 5))] {
        let (_, family) = families::ALL.iter().find(|family| family.0 == name).unwrap();
        assert_eq!(by_pebble_game(&family(1000)), expected, "{name}");
    }
}

#[test]
fn flexes_and_redundancy_of_each_family() {
    let bananas = 1000 / 7;
    for (name, family) in families::ALL {
        let file = family(1000);
        let expected = match name {
            "truss" | "solid" | "floor-plan" => (0, 0),
            "truss+5" => (0, 5),
            "lattice" | "laman" => by_pebble_game(&file),
            "bananas" => (bananas + 3 * (bananas - 1), bananas),
            "rectangles" => (3 * (11 * 11 - 1), 0),
            "braced-3d" => (0, 3 * 900 + 3 * 810 + 729 - (3 * 1000 - 6)),
            // Each upright edge slides, and so does the whole.
            "comb" => (2 * 62 + 1, 0),
            "roof" => (0, 2 * 23 * 22 + 2 * 22 * 21 + 4 * 22 * 22 - (3 * (23 * 23 + 22 * 22) - 6)),
            // A triangulated disc flexes in as many ways as its rim has points, less three.
            "dome" => (6 * 18 - 3, 0),
            other => panic!("{other} has no known answer"),
        };
        let report = gusset::analyze(&gusset::Sketch::from_ron(&file).unwrap());
        assert_eq!((report.witness.flexes, report.witness.redundancy), expected, "{name}");
        assert!(report.witness.exact && !report.dimensions.singular, "{name}");
    }
}

fn part(name: &str, size: usize) -> gusset::Report {
    let (_, family) = parts::ALL.iter().find(|family| family.0 == name).unwrap();
    gusset::analyze(&gusset::Sketch::from_ron(&family(size)).unwrap())
}

#[test]
fn flexes_and_redundancy_of_each_part() {
    for (name, _) in parts::ALL {
        for size in [60, 300] {
            let expected = match name {
                "gear" => (0, 1),
                "loose_wave" => (size / 2 - 1, 0),
                _ => (0, 0),
            };
            let witness = part(name, size).witness;
            assert_eq!((witness.flexes, witness.redundancy), expected, "{name} of {size}");
        }
    }
}

fn loose_wave(objects: usize) -> gusset::Sketch {
    let (_, wave) = parts::ALL.iter().find(|family| family.0 == "loose_wave").unwrap();
    gusset::Sketch::from_ron(&wave(objects)).unwrap()
}

#[test]
fn a_long_loose_wave_grows_with_its_radius_and_keeps_its_shape() {
    let mut sketch = loose_wave(10_000);
    sketch.set_parameter("radius", "160").unwrap();
    assert_eq!(sketch.solve().conflicts, []);
    let [first, last] = ["P1", "P5000"].map(|name| sketch.position(name).unwrap());
    assert!(((last[0] - first[0]).hypot(last[1] - first[1]) - 4999.0 * 16.0 * 16.0).abs() < 1e-3);
}

/// Its sweeps then depend on each other, so none is held and it is one loose block.
#[test]
fn a_long_loose_wave_with_both_ends_level_follows_its_radius_to_four_times_the_size() {
    let mut sketch = loose_wave(10_000);
    let [first, last] = ["P0", "P5000"].map(|name| sketch.point(name).unwrap());
    sketch.add_constraint(gusset::Constraint::same(gusset::Axis::Y, first, last)).unwrap();
    sketch.set_parameter("radius", "40").unwrap();
    assert_eq!(sketch.solve().conflicts, []);
}

/// Such a ring has an exact witness only where the field has a root of unity of its order.
#[test]
fn sprockets_whose_teeth_number_a_prime_power_are_exact() {
    for teeth in [25, 27, 49, 50] {
        let witness = part("sprocket", 5 * teeth).witness;
        assert_eq!((witness.exact, witness.flexes, witness.redundancy), (true, 0, 0), "{teeth} teeth");
    }
}

fn special(name: &str, size: usize) -> gusset::Analysis {
    let (_, family) = families::SPECIAL.iter().find(|family| family.0 == name).unwrap();
    gusset::Analysis::new(gusset::Sketch::from_ron(&family(size)).unwrap())
}

#[test]
fn each_task_has_its_known_answer() {
    let circuits = special("complete", 40).dependencies(usize::MAX);
    assert!(circuits.len() == 40 * 39 / 2 - 77 && circuits.iter().all(|circuit| circuit.len() == 6));
    // Each gap has two sides, and a half turn makes the shapes alike in pairs.
    let lines = special("parallel-lines", 8).solutions(None);
    assert_eq!((lines.count(), lines.shortfall()), (64, None));
    assert!(special("flexible", 300).solutions(None).shortfall().unwrap().contains("not rigid"));
    assert!(gusset::PointedFramework::new(special("nested-bars", 500).sketch()).is_ok());
}

#[test]
fn the_regular_octahedron_folds_into_a_shape_that_flexes() {
    let solutions = special("octahedron", 6).solutions(None);
    assert!(solutions.shortfall().unwrap().contains("infinitely many"));
    let motions = |shape| gusset::analyze(&shape).position.unwrap().motions;
    assert!(solutions.sketches().map(motions).any(|motions| motions > 0));
}

#[test]
fn a_roof_that_is_swept_has_the_rank_of_its_count() {
    let witness = gusset::analyze(&gusset::Sketch::from_ron(&hard::roof(2200)).unwrap()).witness;
    let bars = 2 * 34 * 33 + 2 * 33 * 32 + 4 * 33 * 33;
    assert_eq!((witness.flexes, witness.redundancy), (0, bars - (3 * (34 * 34 + 33 * 33) - 6)));
}
