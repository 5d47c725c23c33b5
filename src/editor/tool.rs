//! The tools, and what each needs next.

use super::{Editor, Snap, picks};
use crate::sketch::ConstraintKind;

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

impl Editor {
    pub fn tool(&self) -> Tool {
        self.tool
    }

    pub fn start(&self) -> Option<&Snap> {
        self.start.as_ref()
    }

    pub fn choose(&mut self, tool: Tool) {
        (self.tool, self.start, self.message) = (tool, None, None);
        if tool == Tool::Plane && self.plane_through_selection() {
            self.tool = Tool::Select;
        } else if tool.draws() {
            self.selection.clear();
        }
    }

    /// Backs out of one thing: a drag, a chain, a selection, the tool.
    pub fn escape(&mut self) {
        self.message = None;
        if self.is_dragging() {
            self.abandon_drag();
        } else if self.start.is_some() || !self.selection.is_empty() {
            self.selection.clear();
            self.start = None;
        } else {
            self.tool = Tool::Select;
        }
    }

    pub fn prompt(&self) -> String {
        let text = match (self.tool, self.start.is_some()) {
            (Tool::Select, _) if self.sketch().objects.is_empty() => {
                "Press B to draw bars, S for segments, or R for a rectangle."
            }
            (Tool::Select, _) if self.selection.is_empty() => {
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
            (Tool::Constrain(kind), _) => return picks::prompt(kind, self.sketch(), self.selection.items()),
        };
        text.into()
    }
}
