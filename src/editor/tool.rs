//! The tools, and what each needs next.

use super::{Selection, Snap, WorkPlane, picks};
use crate::geometry::Dimension;
use crate::sketch::{ConstraintKind, ObjectId, Sketch};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    Select,
    Point,
    Bar,
    Segment,
    Line,
    Rectangle,
    Circle,
    Arc,
    TangentArc,
    Slot,
    Polygon,
    Fillet,
    Trim,
    Mirror,
    Plane,
    Constrain(ConstraintKind),
}

impl Tool {
    pub fn draws(self) -> bool {
        !matches!(self, Self::Select | Self::Constrain(_)) && !self.reshapes()
    }

    /// Whether it is used on what is drawn already.
    pub fn reshapes(self) -> bool {
        matches!(self, Self::Fillet | Self::Trim | Self::Mirror)
    }

    pub fn is_only_for_the_plane(self) -> bool {
        matches!(
            self,
            Self::Circle | Self::Arc | Self::TangentArc | Self::Slot | Self::Polygon | Self::Fillet | Self::Trim
        )
    }
}

/// The tool in hand, and how far it has got.
pub struct Hand {
    pub tool: Tool,
    /// The tool's first click, or a chain's last, while it waits for the next.
    pub start: Option<Snap>,
    /// Of a tool that takes three.
    pub second: Option<Snap>,
}

impl Hand {
    pub fn holding(tool: Tool) -> Self {
        Self { tool, start: None, second: None }
    }

    pub fn forget_clicks(&mut self) {
        *self = Self::holding(self.tool);
    }

    /// The point that a chain goes on from.
    pub fn last_point(&self) -> Option<ObjectId> {
        self.start.as_ref()?.point
    }

    /// The work plane passes through a chain's last point.
    pub fn active_plane(&self, work_plane: WorkPlane) -> WorkPlane {
        WorkPlane { through: self.start.as_ref().map_or(work_plane.through, |start| start.at), ..work_plane }
    }

    pub fn prompt(&self, sketch: &Sketch, selection: &Selection) -> String {
        let text = match (self.tool, self.start.is_some()) {
            (Tool::Select, _) if sketch.objects.is_empty() => {
                "Press B to draw bars, S for segments, or R for a rectangle."
            }
            (Tool::Select, _) if selection.is_empty() => {
                "Click to select, drag to move. Shift-drag stretches bars. Double-click edits."
            }
            (Tool::Select, _) => "Choose a constraint for the selection, or Shift-click to add to it.",
            (Tool::Point, _) => "Point: click to place one. Shift suspends snapping.",
            (Tool::Bar, false) => "Bar: click where it starts.",
            (Tool::Bar, true) => "Bar: click where it ends. Esc ends the chain; Shift suspends snapping.",
            (Tool::Segment, false) => "Segment: click where it starts.",
            (Tool::Segment, true) => "Segment: click where it ends. Esc ends the chain; Shift suspends snapping.",
            (Tool::Line, false) => "Line: click a place on it.",
            (Tool::Line, true) => "Line: click a second place on it.",
            (Tool::Rectangle, false) => "Rectangle: click a corner.",
            (Tool::Rectangle, true) => "Rectangle: click the opposite corner.",
            (Tool::Circle, false) => "Circle: click its centre.",
            (Tool::Circle, true) => "Circle: click a place on its rim.",
            (Tool::Arc, false) => "Arc: click where it starts.",
            (Tool::Arc, true) if self.second.is_none() => "Arc: click where it ends.",
            (Tool::Arc, true) => "Arc: click a place that it passes through.",
            (Tool::TangentArc, false) => "Tangent arc: click the end of a segment or an arc.",
            (Tool::TangentArc, true) => {
                "Tangent arc: click where it ends. S goes on with a segment; Esc ends the chain."
            }
            (Tool::Slot, false) => "Slot: click the centre of one end.",
            (Tool::Slot, true) if self.second.is_none() => "Slot: click the centre of the other end.",
            (Tool::Slot, true) => "Slot: click a place on its side.",
            (Tool::Polygon, false) => "Polygon: click its centre. The up and down arrows change the number of sides.",
            (Tool::Polygon, true) => "Polygon: click a corner. The up and down arrows change the number of sides.",
            (Tool::Fillet, _) => "Fillet: click a corner, then type the radius.",
            (Tool::Trim, _) => "Trim: click a piece to take it away, up to where other curves cross it.",
            (Tool::Mirror, _) if sketch.dimension == Dimension::Three => {
                "Mirror: click the plane to mirror the selection in."
            }
            (Tool::Mirror, _) => "Mirror: click the line or the axis to mirror the selection in.",
            (Tool::Plane, _) => "Plane: click three points, or a point and a line.",
            (Tool::Constrain(kind), _) => return picks::prompt(kind, sketch, selection.items()),
        };
        text.into()
    }
}
