//! Changes that Gusset works out for a sketch, with what they would come to.

use super::repair::{complete, surplus};
use super::{Analysis, Headline};
use crate::engine::pointed::{self, Framework};
use crate::model::sketch::{Constraint, ConstraintId, Measure, Sketch};
use crate::numeric::Watch;

#[derive(Clone, Copy, PartialEq)]
pub enum Proposal {
    MakeRigid,
    RemoveRedundancy,
    Triangulate,
}

#[derive(Default)]
pub struct Change {
    pub added: Vec<Constraint>,
    pub removed: Vec<ConstraintId>,
    /// What the sketch will be afterwards, or why nothing can be done.
    pub result: String,
}

fn bars_to_triangulate(sketch: &Sketch, watch: &Watch) -> Result<Vec<Constraint>, String> {
    let framework =
        Framework::new(sketch).map_err(|obstacle| format!("It cannot be completed: {}.", obstacle.explain(sketch)))?;
    let bar = |ends| sketch.as_drawn(Constraint::Distance(ends, Measure::driving(0.0)));
    Ok(pointed::completion(&framework, watch)?.into_iter().map(bar).collect())
}

impl Proposal {
    pub fn work_out(self, analysis: &Analysis, watch: &Watch) -> Change {
        let sketch = &analysis.sketch;
        let mut change = Change::default();
        match self {
            Self::MakeRigid => {
                let points_on = sketch.points_on();
                change.added.extend(complete(analysis, watch).into_iter().map(|one| sketch.as_corner(one, &points_on)));
            }
            Self::RemoveRedundancy => change.removed = surplus(analysis, watch),
            Self::Triangulate => match bars_to_triangulate(sketch, watch) {
                Ok(bars) => change.added = bars,
                Err(result) => return Change { result, ..change },
            },
        }
        change.result = if !change.added.is_empty() || !change.removed.is_empty() {
            let mut after = sketch.clone();
            after.remove(&[], &change.removed);
            after.constraints.extend(change.added.iter().copied());
            format!("Afterwards: {}", Headline::new(&analysis.revised(after, watch)).sentences())
        } else if self == Self::RemoveRedundancy {
            "Nothing can be deleted: without any one of these constraints, something would move or be shaky.".into()
        } else {
            "There is nothing to add.".into()
        };
        change
    }
}
