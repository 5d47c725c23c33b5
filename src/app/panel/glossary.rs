//! What each term of the panel means, for its tooltip.

use crate::engine::structural::Verdict;

pub const FREEDOMS: &str = "The independent ways in which it can still move, sliding and turning the whole included. \
    Each dimension or constraint that is not redundant takes at least one. With none left, it is fully defined.";
pub const OVER_DEFINED: &str = "No freedom is left, and there are more dimensions than that takes.";
pub const MOTIONS_AND_STRESSES: &str = "Motions: the independent ways in which it can change its shape, or move on its \
    supports.\nSelf-stresses: the independent sets of forces that its bars can hold with no load. Each spare bar adds one.";
pub const STATICALLY_DETERMINATE: &str = "It is determinate if equilibrium alone gives the force in every bar. \
    The degree is the number of bars and reactions that it has to spare.";
pub const SHAKY: &str = "It can start to move, and is stopped at once. A real one would wobble.";
pub const THEORY: &str = "The verdicts of the witness method and of the count of freedoms, s_rig2.";
pub const WITNESS: &str = "The exact rank of the equations, at a typical position. It is the verdict to trust.";
pub const COUNTING: &str =
    "Structural rigidity, s_rig2. It only counts freedoms and equations, in the whole and in every subset.";
pub const FLEXES_AND_REDUNDANCY: &str = "Flexes: the ways in which it can change its shape, or move against the ground.\n\
    Redundancy: the number of equations that the others imply.";
pub const DOF_AND_DOR: &str = "dof: the objects' degrees of freedom, less the equations.\n\
    dor: the degree of rigidity, which is what a rigid whole would keep. They are equal in a rigid sketch with nothing to spare.";
pub const FLEXES_AND_MOTIONS: &str = "Flexes are the ways it can start to move. Motions are the ways it can go on.";
pub const TYPICAL: &str = "With every length and angle changed a little, so that no two agree by chance.";
pub const CLUSTERS: &str =
    "The largest sets of objects that keep their shape, and what is in none of them. Point at one to light it.";
pub const SELECTION: &str =
    "The verdicts of the selected objects alone, with their supports and the constraints among them.";
pub const CONFLICT: &str = "Constraints that cannot all hold at these values. Without any one of them, the rest can.";
pub const REDUNDANCY: &str = "Constraints of which each follows from the rest. They agree for now.";
pub const GEOMETRIC: &str = "Constraints with no value, such as level or tangent. They tie these dimensions together.";
pub const BAR_COUNT: &str = "The bars among n points, or b bars and r reactions on j joints, against the fewest that \
    can make them rigid. Enough bars may still be in the wrong places.";
pub const REDUNDANTLY_RIGID: &str =
    "Whether it stays rigid when any one bar is lost. The bars that it cannot lose are lit.";
pub const GLOBALLY_RIGID: &str = "Whether typical lengths allow only one shape. \
    They do if the matrix of a random self-stress has rank n − d − 1, for n points in d dimensions.";
pub const AT_ONCE: &str = "The most equations that any step solves together.";
pub const BLOCK: &str =
    "The same without those that only keep an earlier cluster's shape, which is how the papers count.";
pub const SELF_STRESS: &str =
    "Forces in the bars that balance at every joint, with no load. Only spare bars allow one.";

pub fn of(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Under => "Under-rigid: it can still move, and nothing is said twice.",
        Verdict::Well => "Well-rigid: it keeps its shape, with nothing to spare.",
        Verdict::Over => "Over-rigid: some constraints follow from others. Part of it may move all the same.",
        Verdict::Trivial => "Too few objects to have a shape.",
    }
}
