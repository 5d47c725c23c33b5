//! The algorithms that can be explained, each with its sentence.

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Topic {
    #[default]
    Table,
    Pebbles,
    Rows,
    Anchors,
    Charts,
    Spiral,
    Unfold,
}

impl Topic {
    pub const ALL: [Self; 7] =
        [Self::Table, Self::Pebbles, Self::Rows, Self::Anchors, Self::Charts, Self::Spiral, Self::Unfold];

    pub fn title(self) -> &'static str {
        match self {
            Self::Table => "Verdicts compared",
            Self::Pebbles => "The pebble game",
            Self::Rows => "Elimination",
            Self::Anchors => "Rigid sets by anchors",
            Self::Charts => "Charts",
            Self::Spiral => "The spiral walk",
            Self::Unfold => "The carpenter's rule",
        }
    }

    pub fn sentence(self) -> &'static str {
        match self {
            Self::Table => "Select objects to compare the verdicts on them.",
            Self::Pebbles => {
                "A bar in the plane is accepted only if four pebbles can be gathered on its ends: one covers it, and three are \
 left for moving as a whole. Any equation needs one pebble more than the dor of its objects."
            }
            Self::Rows => {
                "Each equation is a row of the Jacobian at a witness. If the rows before it reduce it to nothing, they \
                 imply it."
            }
            Self::Anchors => {
                "Hold just enough coordinates to stop the whole from moving. What else stops is rigid with them."
            }
            Self::Charts => "Each constraint that is not redundant takes freedoms away.",
            Self::Spiral => "In a pointed, non-crossing framework, one walk cuts out the rigid parts.",
            Self::Unfold => {
                "A simple chain can be straightened, and a simple polygon made convex, with no two points coming closer."
            }
        }
    }
}
