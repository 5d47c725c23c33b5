//! Recognises a simple chain or polygon of bars.

use super::{Framework, Obstacle};
use crate::model::sketch::{Item, ObjectId, Sketch, short};

/// The work for each alignment grows with the cube of this.
const MOST_BARS: usize = 300;

pub struct Chain {
    /// From one end to the other, or once round.
    pub joints: Vec<ObjectId>,
    pub is_closed: bool,
}

/// Why a sketch cannot be unfolded.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NoChain {
    Obstacle(Obstacle),
    NoBars,
    Branches(ObjectId),
    Apart([ObjectId; 2]),
    TooLong(usize),
    Unsolved,
    /// The motion could not be followed from this phase on.
    Lost(usize),
}

impl NoChain {
    /// What to point at.
    pub fn items(self) -> Vec<Item> {
        match self {
            Self::Obstacle(obstacle) => obstacle.items(),
            Self::Branches(joint) => vec![Item::Object(joint)],
            Self::Apart(joints) => joints.map(Item::Object).into(),
            Self::NoBars | Self::TooLong(_) | Self::Unsolved | Self::Lost(_) => Vec::new(),
        }
    }

    pub fn explain(self, sketch: &Sketch) -> String {
        match self {
            Self::Obstacle(obstacle @ Obstacle::Crossing(bars)) => {
                let [[a, b], [c, d]] =
                    bars.map(|bar| [0, 1].map(|end| sketch.anchor(sketch.constraint(bar).objects()[end])));
                let place = a + (b - a) * ((c - a).turn(d - c) / (b - a).turn(d - c));
                let at = place.is_finite().then(|| format!(" at ({}, {})", short(place.x + 0.0), short(place.y + 0.0)));
                obstacle.explain(sketch) + &at.unwrap_or(", since one lies along the other".into())
            }
            Self::Obstacle(obstacle) => obstacle.explain(sketch),
            Self::NoBars => "there are no bars".into(),
            Self::Branches(joint) => format!("{} has more than two bars, so they are no chain", sketch.name(joint)),
            Self::Apart([a, b]) => {
                format!("no bars lead from {} to {}, so they are not one chain", sketch.name(a), sketch.name(b))
            }
            Self::TooLong(bars) => format!("it has {bars} bars, and at most {MOST_BARS} are unfolded"),
            Self::Unsolved => "its lengths cannot be met".into(),
            Self::Lost(phase) => format!(
                "phase {} could not be followed. If joints are in line or nearly touch, move one a little",
                phase + 1
            ),
        }
    }
}

impl Chain {
    pub fn of(sketch: &Sketch) -> Result<Self, NoChain> {
        match Framework::new(sketch) {
            // That is a straight joint, or else a branch, and is looked for only once nothing crosses.
            Ok(_) | Err(Obstacle::NotPointed(_)) => {}
            Err(obstacle) => return Err(NoChain::Obstacle(obstacle)),
        }
        let mut neighbours = sketch.objects.table(Vec::new());
        for (_, [a, b]) in sketch.bars() {
            neighbours[a].push(b);
            neighbours[b].push(a);
        }
        let with = |is_wanted: fn(usize) -> bool| sketch.object_ids().find(|&id| is_wanted(neighbours[id].len()));
        if let Some(joint) = with(|bars| bars > 2) {
            return Err(NoChain::Branches(joint));
        }
        let first = with(|bars| bars == 1).or(with(|bars| bars == 2)).ok_or(NoChain::NoBars)?;
        let (mut joints, mut is_reached) = (Vec::new(), sketch.objects.table(false));
        let mut next = Some(first);
        while let Some(joint) = next {
            is_reached[joint] = true;
            joints.push(joint);
            next = neighbours[joint].iter().copied().find(|&other| !is_reached[other]);
        }
        match (sketch.object_ids().find(|&id| !is_reached[id]), sketch.bars().count()) {
            (Some(other), _) => Err(NoChain::Apart([first, other])),
            (None, bars) if bars > MOST_BARS => Err(NoChain::TooLong(bars)),
            (None, bars) => Ok(Self { is_closed: bars == joints.len(), joints }),
        }
    }
}
