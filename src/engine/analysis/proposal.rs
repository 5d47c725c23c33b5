//! Changes that Gusset works out for a sketch, with what they would come to.

use super::repair::{Completion, Helpers, Tolerance, complete, movement, surplus};
use super::{Analysis, Headline};
use crate::engine::pointed::{self, Framework};
use crate::model::sketch::{Constraint, ConstraintId, Measure, ObjectId, Shape, Sketch};
use crate::numeric::Watch;
use std::collections::BTreeSet;

#[derive(Clone, Copy, PartialEq)]
pub enum Proposal {
    MakeRigid,
    RemoveRedundancy,
    Triangulate,
}

#[derive(Clone, Default)]
pub struct Change {
    /// What it is made to: the sketch, with the helpers that it needs.
    pub sketch: Sketch,
    helpers: Helpers,
    /// Where objects go, if the drawing for all of it is known.
    shapes: Vec<(ObjectId, Shape)>,
    pub added: Vec<Constraint>,
    pub removed: Vec<ConstraintId>,
}

fn bars_to_triangulate(sketch: &Sketch, watch: &Watch) -> Result<Vec<Constraint>, String> {
    let framework =
        Framework::new(sketch).map_err(|obstacle| format!("It cannot be completed: {}.", obstacle.explain(sketch)))?;
    let bar = |ends| sketch.as_drawn(Constraint::Distance(ends, Measure::driving(0.0)));
    Ok(pointed::completion(&framework, watch)?.into_iter().map(bar).collect())
}

impl Proposal {
    /// Or says why nothing can be done. Make rigid does without what was `declined`.
    pub fn work_out(self, analysis: &Analysis, declined: &[Constraint], watch: &Watch) -> Result<Change, String> {
        let mut change = Change { sketch: analysis.sketch.clone(), ..Change::default() };
        match self {
            Self::MakeRigid => {
                let Completion { sketch, helpers, added, shapes } =
                    complete(analysis, Tolerance::rough(&analysis.sketch), declined, watch);
                let points_on = sketch.points_on();
                change.added.extend(added.into_iter().map(|one| sketch.as_corner(one, &points_on)));
                (change.sketch, change.helpers, change.shapes) = (sketch, helpers, shapes);
            }
            Self::RemoveRedundancy => change.removed = surplus(analysis, watch),
            Self::Triangulate => change.added = bars_to_triangulate(&analysis.sketch, watch)?,
        }
        match self {
            _ if change.len() > 0 => Ok(change),
            Self::RemoveRedundancy => {
                Err("Nothing can be deleted: without any one of these constraints, something would move or be shaky."
                    .into())
            }
            Self::MakeRigid | Self::Triangulate => Err("There is nothing to add.".into()),
        }
    }
}

impl Change {
    pub fn len(&self) -> usize {
        self.added.len() + self.removed.len()
    }

    /// One of those that it adds or removes.
    pub fn item(&self, index: usize) -> &Constraint {
        self.added.get(index).unwrap_or_else(|| self.sketch.constraint(self.removed[index - self.added.len()]))
    }

    /// Without the items at these indices.
    pub fn without(&self, declined: &BTreeSet<usize>) -> Self {
        let (mut rest, mut index) = (self.clone(), 0..);
        rest.added.retain(|_| index.next().is_some_and(|index| !declined.contains(&index)));
        rest.removed.retain(|_| index.next().is_some_and(|index| !declined.contains(&index)));
        rest.helpers.withdraw_unused(&mut rest.sketch, &rest.added);
        if !declined.is_empty() {
            rest.shapes.clear();
        }
        rest
    }

    /// The sketch afterwards, but for the constraints that are added.
    pub fn before_adding(&self) -> Sketch {
        let mut sketch = self.sketch.clone();
        sketch.remove(&[], &self.removed);
        self.shapes.iter().for_each(|&(id, shape)| sketch.objects[id].shape = shape);
        sketch
    }

    /// What the sketch will be afterwards, and how far that moves it.
    pub fn outcome(&self, analysis: &Analysis, watch: &Watch) -> String {
        let mut after = self.before_adding();
        after.constraints.extend(self.added.iter().copied());
        let after = analysis.revised(after, watch);
        let moved = movement(&self.sketch, &after.sketch).map(|sentence| format!(" {sentence}"));
        let tangle = after.solved.tangle(&after.sketch).map(|sentence| format!(" {sentence}"));
        format!(
            "Afterwards: {}{}{}",
            Headline::new(&after).sentences(),
            moved.unwrap_or_default(),
            tangle.unwrap_or_default()
        )
    }
}
