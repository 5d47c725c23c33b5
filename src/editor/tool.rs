//! The tools, and what each needs next.

use super::{Selection, Snap, WorkPlane, picks};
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
    Plane,
    Constrain(ConstraintKind),
}

impl Tool {
    pub fn draws(self) -> bool {
        !matches!(self, Self::Select | Self::Constrain(_))
    }
}

/// The tool in hand, and how far it has got.
pub struct Hand {
    pub tool: Tool,
    /// The tool's last click, while it waits for the next.
    pub start: Option<Snap>,
}

impl Hand {
    pub fn holding(tool: Tool) -> Self {
        Self { tool, start: None }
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
            (Tool::Plane, _) => "Plane: click three points, or a point and a line.",
            (Tool::Constrain(kind), _) => return picks::prompt(kind, sketch, selection.items()),
        };
        text.into()
    }
}
