//! Everything that the library offered at commit 6ec1f7d. It must go on compiling and passing.

use gusset::{Cluster, Dimension, Dimensions, Error, Opened, Report, Sketch, Status, Structural, Verdict, Witnessed};

fn main() -> Result<(), Error> {
    let mut sketch = Sketch::from_ron(
        r#"Sketch(version: 1, dimension: 2,
            objects: [Point(name: "A", at: [0, 0]), Point(name: "B", at: [4, 0])],
            constraints: [Fixed("A"), Distance(between: ("A", "B"), value: 5)])"#,
    )?;
    let Dimensions { status, conflicting, singular, .. } = gusset::solve(&mut sketch);
    assert_eq!((status, conflicting, singular), (Status::Satisfied, Vec::<usize>::new(), false));
    assert!((sketch.position("B").unwrap()[0] - 5.0).abs() < 1e-9);
    assert_eq!(sketch.names().collect::<Vec<&str>>(), ["A", "B"]);
    assert_eq!((sketch.dimension(), Dimension::Three.coordinates()), (Dimension::Two, 3));

    let Report { structural, witness, notices, .. } = gusset::analyze(&sketch);
    let Structural { verdict, dof, dor, over_rigid, .. } = structural;
    assert_eq!((verdict, dof, dor, over_rigid, notices), (Verdict::Under, 4_i64, 3_usize, vec![], vec![]));
    let Witnessed { rank, flexes, redundancy, dependent, partly_redundant, clusters, exact, .. } = witness;
    assert_eq!((rank, flexes, redundancy, dependent, partly_redundant, exact), (3, 1, 0, vec![], vec![], true));
    assert!(
        clusters.iter().any(|Cluster { objects, verdict, .. }| objects == &["A", "B"] && *verdict == Verdict::Well)
    );

    let path = std::env::temp_dir().join(format!("gusset-released-{}.ron", std::process::id()));
    gusset::save(&sketch, &path)?;
    let Opened { sketch: again, notices, .. } = gusset::open(&path)?;
    std::fs::remove_file(path).unwrap();
    assert!(again == sketch && notices.is_empty() && Sketch::from_ron(&sketch.to_ron())? == sketch.clone());
    assert_ne!(sketch, Sketch::default());
    assert_eq!(Sketch::from_ron("Sketch(version: x)").unwrap_err().place().map(|(line, _)| line), Some(1));
    Ok(())
}
