//! Brings an analysis up to date with an edited sketch. docs/architecture.md has the table of what each edit keeps.

use super::drawn::{Drawn, DrawnClusters};
use super::edit::{Touch, touches};
use super::solved::Component;
use super::typical::{AtWitness, Counting, Typical, joined_witness};
use super::{Analysis, Position, Rigidity, Solved};
use crate::engine::equations::{Node, Relation, Scope, System};
use crate::engine::solve::Moved;
use crate::engine::structural::Earlier;
use crate::model::sketch::{ObjectId, Sketch, Table};
use crate::numeric::Watch;
use std::sync::Arc;

/// All that is known of one component.
#[derive(Clone)]
pub(super) struct Diagnosis {
    component: Arc<Component>,
    typical: Arc<Typical>,
    /// `None` if its values are not met.
    drawn: Option<Arc<Drawn>>,
}

/// What an update had to work out, and could not keep.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Work {
    /// Components that were lowered and solved.
    pub solves: usize,
    /// For a special position.
    pub screenings: usize,
    /// Those of the solver and of the position check.
    pub symbolic_factors: usize,
    pub witnesses: usize,
    /// Each with its dependent constraints and clusters.
    pub ranks: usize,
    /// Equations that were tried in a flow.
    pub equations_counted: usize,
}

struct Update<'a> {
    sketch: Sketch,
    touches: Table<ObjectId, Touch>,
    /// The component that each object was in.
    earlier: Table<ObjectId, Option<&'a Diagnosis>>,
    counting: Counting,
    notices: Vec<String>,
    work: Work,
    watch: &'a Watch,
}

impl Update<'_> {
    fn diagnose(&mut self, mut scope: Scope) -> Diagnosis {
        let watch = self.watch;
        let earlier = self.earlier[scope.objects[0]];
        let has_any = |touch: Touch| scope.objects.iter().any(|id| self.touches[id] == touch);
        let was_redrawn = has_any(Touch::Moved);
        if let Some(earlier) = earlier.filter(|_| !was_redrawn && !has_any(Touch::Constrained)) {
            return earlier.clone();
        }

        watch.stage("Solving");
        let earlier = earlier.filter(|earlier| earlier.component.poses.len() == scope.objects.len() + 1);
        let symbolic = earlier.map(|earlier| earlier.component.symbolic.clone()).unwrap_or_default();
        let made_before = symbolic.made();
        let (component, part) = Component::solve(&mut self.sketch, &mut scope, symbolic, &mut self.notices, watch);

        watch.stage("Finding the rank and the clusters");
        // Families meet only at singular positions, so a path that neither starts at one nor passes one stays in its own.
        let was_regular = |old: &Diagnosis| old.drawn.as_ref().is_some_and(|drawn| drawn.explored.is_none());
        let stayed = match component.outcome.moved {
            Moved::NotAtAll => true,
            Moved::KeepingDeterminants | Moved::AlongRegularPath => earlier.is_some_and(was_regular),
            Moved::Freely => false,
        };
        let in_same_family = earlier.map(|earlier| &earlier.typical).filter(|old| {
            (stayed && !was_redrawn || !old.family.has_incidences())
                && old.family.seed == component.seed(&self.sketch)
                && old.family.suits(old.system(), &component.system)
        });
        let typical = match in_same_family {
            Some(old) if old.system().has_structure_of(&component.system) => old.clone(),
            old => Arc::new(self.typical(&component, old.map(Arc::as_ref))),
        };

        watch.stage("Checking the position");
        // A special position would have a far smaller determinant than the last one, which was not special.
        let is_as_regular = component.outcome.moved == Moved::KeepingDeterminants && stayed && !was_redrawn;
        let kept = earlier.filter(|old| is_as_regular && Arc::ptr_eq(&old.typical, &typical));
        let screening = kept.and_then(|old| old.drawn.as_ref()?.partial_screening()).or_else(|| {
            self.work.screenings += 1;
            component.screening(part, || typical.at_witness.rank_info.redundancy())
        });
        let drawn = screening.map(|screening| Arc::new(Drawn::new(&component, &typical, screening, watch)));
        self.work.solves += 1;
        self.work.symbolic_factors += component.symbolic.made() - made_before;
        Diagnosis { component: Arc::new(component), typical, drawn }
    }

    fn typical(&mut self, component: &Component, in_same_family: Option<&Typical>) -> Typical {
        let system = &component.system;
        let (family, witness) = match in_same_family {
            Some(old) => (old.family.clone(), old.at_witness.witness.for_system(system)),
            None => {
                self.work.witnesses += 1;
                let family = Arc::new(component.family(&self.sketch, self.watch));
                (family.clone(), family.witness(system, self.watch))
            }
        };
        self.work.ranks += 1;
        let mut earlier: Vec<&Typical> =
            system.objects().filter_map(|node| Some(&*self.earlier[system.id(node)]?.typical)).collect();
        earlier.sort_by_key(|old| old.system().id(Node::at(0)));
        earlier.dedup_by_key(|old| old.system().id(Node::at(0)));
        let flows = earlier.into_iter().filter_map(|old| {
            let dors_hold = Arc::ptr_eq(&old.family, &family) || !old.family.has_incidences();
            Some(Earlier { flow: old.flow.as_ref()?, dors_hold })
        });
        let flows: Vec<Earlier> = flows.collect();
        let typical = Typical::new(family, witness, self.counting, &flows, self.watch);
        self.work.equations_counted += typical.flow.as_ref().map_or(0, |flow| flow.tried);
        typical
    }
}

/// The components that the ground joins, taken together, if they may share a cluster besides the ground's own.
///
/// For that, one must move, and slide along a line or a plane of another. The ground's cluster is the union of their
/// own, unless one is not pinned and so may have none.
fn grounded(whole: &System, diagnoses: &[Diagnosis], watch: &Watch) -> Option<AtWitness> {
    let grounded: Vec<&Diagnosis> = diagnoses.iter().filter(|one| one.component.system.is_anchored()).collect();
    let moves = |one: &&Diagnosis| one.typical.flexes > 0 || one.drawn.iter().any(|drawn| drawn.explored.is_some());
    let systems = || grounded.iter().map(|one| &one.component.system);
    let may_share =
        |system: &Arc<System>| !system.is_pinned() || system.objects().any(|node| system.kind(node).has_axis());
    (grounded.len() > 1 && grounded.iter().any(moves) && systems().any(may_share)).then_some(())?;
    let mut sets = whole.connected_nodes(&whole.relations, true);
    let ground = sets.find(whole.ground().index());
    let is_grounded = |relation: &&Relation| sets.find(relation.operands()[0].index()) == ground;
    let relations: Vec<Relation> = whole.relations.iter().filter(is_grounded).copied().collect();
    let typicals: Vec<Arc<Typical>> = grounded.iter().map(|one| one.typical.clone()).collect();
    let witness = joined_witness(&Arc::new(whole.restricted(&relations).0), &typicals, watch);
    let decomposition = witness.decompose_connected(watch);
    Some(AtWitness::new(witness, decomposition, watch))
}

fn position(
    sketch: &Sketch,
    rigidity: &Rigidity,
    diagnoses: &[Diagnosis],
    grounded: Option<&AtWitness>,
    watch: &Watch,
) -> Option<Position> {
    let drawn = diagnoses.iter().map(|one| Some((one.drawn.as_deref()?, &one.typical.at_witness.bodies)));
    let components: Vec<_> = drawn.collect::<Option<_>>()?;
    let joint = grounded.map(|typical| {
        let system = typical.system();
        let poses: Vec<_> = (0..system.size()).map(|index| sketch.pose(system.id(Node::at(index)))).collect();
        let explored = components.iter().filter_map(|(drawn, _)| drawn.explored.as_ref());
        let explored: Vec<_> = explored.filter(|one| one.special.part.system.is_anchored()).collect();
        DrawnClusters::new(typical, system, &poses, &explored, watch)
    });
    let joint = joint.as_ref().zip(grounded.map(|typical| &typical.bodies));
    Some(Position::new(rigidity, &sketch.poses(), &components, joint))
}

impl Analysis {
    /// For a sketch that is not going to be edited.
    pub fn new(sketch: Sketch, watch: &Watch) -> Self {
        Self::after(None, sketch, Counting::WhereRedundant, watch)
    }

    /// The same for another state of this sketch, with whatever of this analysis still holds.
    pub fn revised(&self, sketch: Sketch, watch: &Watch) -> Self {
        Self::after(Some(self), sketch, Counting::WhereRedundant, watch)
    }

    /// `earlier` is of any other state of the sketch.
    pub fn after(earlier: Option<&Self>, sketch: Sketch, counting: Counting, watch: &Watch) -> Self {
        let mut update = Update {
            touches: touches(earlier.map_or(&Sketch::default(), |earlier| &earlier.sketch), &sketch),
            earlier: sketch.objects.table(None),
            sketch,
            counting,
            notices: Vec::new(),
            work: Work::default(),
            watch,
        };
        for diagnosis in earlier.iter().flat_map(|earlier| &earlier.diagnoses) {
            let system = &diagnosis.component.system;
            for id in system.objects().map(|node| system.id(node)).filter(|&id| update.sketch.objects.contains(id)) {
                update.earlier[id] = Some(diagnosis);
            }
        }
        let scopes = Scope::components(&update.sketch).into_iter().take_while(|_| !watch.has_stopped());
        let diagnoses: Vec<Diagnosis> = scopes.map(|scope| update.diagnose(scope)).collect();

        watch.stage("Working out the answer");
        let Update { mut sketch, notices, work, .. } = update;
        let components = diagnoses.iter().map(|one| one.component.clone()).collect();
        let solved = Solved::of_components(&mut sketch, components, notices);
        let grounded = grounded(&solved.system, &diagnoses, watch);
        let typicals = diagnoses.iter().map(|one| one.typical.clone()).collect();
        let rigidity = Rigidity::new(&solved.system, typicals, grounded.as_ref(), watch);
        let position = position(&sketch, &rigidity, &diagnoses, grounded.as_ref(), watch);
        Self { sketch, solved, rigidity, position, work, symbolic: Default::default(), diagnoses }
    }
}
