//! The tools, and what each needs next.

use super::{Construction, Entry, Selection, Snap, WorkPlane, picks};
use crate::model::geometry::{Axis, Dimension};
use crate::model::sketch::{ConstraintKind, ObjectId, Sketch};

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
    Construct(Construction),
    Constrain(ConstraintKind),
}

impl Tool {
    pub fn draws(self) -> bool {
        !matches!(self, Self::Select | Self::Construct(_) | Self::Constrain(_)) && !self.reshapes()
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

/// A value that can be typed in place of a click.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Field {
    Length,
    /// Counter-clockwise from the work plane's first axis.
    Angle,
    Width,
    Height,
    Diameter,
    Radius,
    /// Of the click itself. It places it, and becomes no dimension.
    Coordinate(Axis),
}

/// The tool in hand, and how far it has got.
pub struct Hand {
    pub tool: Tool,
    /// The tool's first click, or a chain's last, while it waits for the next.
    pub start: Option<Snap>,
    /// Of a tool that takes three.
    pub second: Option<Snap>,
    pub entry: Entry,
}

impl Hand {
    pub fn holding(tool: Tool) -> Self {
        Self { tool, start: None, second: None, entry: Entry::default() }
    }

    pub fn forget_clicks(&mut self) {
        *self = Self::holding(self.tool);
    }

    /// The point that a chain goes on from.
    pub fn last_point(&self) -> Option<ObjectId> {
        self.start.as_ref()?.point
    }

    /// What can be typed in place of the next click.
    pub fn fields(&self, dimension: Dimension) -> Vec<Field> {
        let is_a_place = match self.tool {
            Tool::Circle | Tool::Polygon => self.start.is_none(),
            Tool::Slot => self.second.is_none(),
            tool => tool.draws(),
        };
        let axes = &Axis::ALL[..if is_a_place { dimension.coordinates() } else { 0 }];
        self.measures().iter().copied().chain(axes.iter().map(|&axis| Field::Coordinate(axis))).collect()
    }

    fn measures(&self) -> &'static [Field] {
        match (self.tool, &self.start, &self.second) {
            (_, None, _) => &[],
            (Tool::Bar | Tool::Segment | Tool::Arc | Tool::Slot, _, None) => &[Field::Length, Field::Angle],
            (Tool::Slot, _, Some(_)) => &[Field::Width],
            (Tool::Rectangle, ..) => &[Field::Width, Field::Height],
            (Tool::Circle, ..) => &[Field::Diameter],
            (Tool::Polygon, ..) => &[Field::Radius],
            (Tool::Line, ..) => &[Field::Angle],
            _ => &[],
        }
    }

    /// The work plane passes through a chain's last point, unless it is one of the sketch's.
    pub fn active_plane(&self, work_plane: WorkPlane) -> WorkPlane {
        let start = self.start.as_ref().filter(|_| work_plane.host.is_none());
        WorkPlane { through: start.map_or(work_plane.through, |start| start.at), ..work_plane }
    }

    pub fn prompt(&self, sketch: &Sketch, selection: &Selection) -> String {
        let text = match (self.tool, self.start.is_some()) {
            _ if self.entry.is_at_a_coordinate(&self.fields(sketch.dimension)) => {
                "A comma or Tab goes to the next coordinate, and the pointer gives any that are left out. Enter or a click draws it."
            }
            _ if self.entry.has_begun => {
                "Tab goes to the next value. Enter or a click draws it; Esc drops what is typed."
            }
            (Tool::Select, _) if sketch.objects.is_empty() && sketch.dimension == Dimension::Three => {
                "Press B to draw bars, E for a plane, or I for a line. Drag with the right button to orbit."
            }
            (Tool::Select, _) if sketch.objects.is_empty() => {
                "Press B to draw bars, S for segments, or R for a rectangle."
            }
            (Tool::Select, _) if selection.is_empty() => {
                "Click to select, drag to move, double-click to edit. Right-click for more."
            }
            (Tool::Select, _) => {
                "Right-click for what fits the selection. Shift-click adds; clicking again picks what is behind."
            }
            (Tool::Point, _) => "Point: click to place one, or type its coordinates. Shift suspends snapping.",
            (Tool::Bar, false) => "Bar: click where it starts, or type the coordinates.",
            (Tool::Bar, true) => {
                "Bar: click where it ends, or type its length, or X and the coordinates. Esc ends the chain; Shift suspends snapping."
            }
            (Tool::Segment, false) => "Segment: click where it starts, or type the coordinates.",
            (Tool::Segment, true) => {
                "Segment: click where it ends, or type its length, or X and the coordinates. Esc ends the chain; Shift suspends snapping."
            }
            (Tool::Line, false) => "Line: click a place on it, or type the coordinates.",
            (Tool::Line, true) => "Line: click a second place on it, or type X and the coordinates.",
            (Tool::Rectangle, false) => "Rectangle: click a corner.",
            (Tool::Rectangle, true) => "Rectangle: click the opposite corner, or type its width, Tab and its height.",
            (Tool::Circle, false) => "Circle: click its centre.",
            (Tool::Circle, true) => "Circle: click a place on its rim, or type its diameter.",
            (Tool::Arc, false) => "Arc: click where it starts.",
            (Tool::Arc, true) if self.second.is_none() => "Arc: click where it ends.",
            (Tool::Arc, true) => "Arc: click a place that it passes through.",
            (Tool::TangentArc, false) => "Tangent arc: click the end of a segment or an arc.",
            (Tool::TangentArc, true) => {
                "Tangent arc: click where it ends. S goes on with a segment; Esc ends the chain."
            }
            (Tool::Slot, false) => "Slot: click the centre of one end.",
            (Tool::Slot, true) if self.second.is_none() => {
                "Slot: click the centre of the other end, or type how far it is."
            }
            (Tool::Slot, true) => "Slot: click a place on its side, or type its width.",
            (Tool::Polygon, false) => "Polygon: click its centre. The up and down arrows change the number of sides.",
            (Tool::Polygon, true) => "Polygon: click a corner. The up and down arrows change the number of sides.",
            (Tool::Fillet, _) => "Fillet: click a corner, then type the radius.",
            (Tool::Trim, _) => "Trim: click a piece to take it away, up to where other curves cross it.",
            (Tool::Mirror, _) if sketch.dimension == Dimension::Three => {
                "Mirror: click the plane to mirror the selection in."
            }
            (Tool::Mirror, _) => "Mirror: click the line or the axis to mirror the selection in.",
            (Tool::Plane, _) if selection.is_empty() => {
                "Plane: click to lay one in the work plane, which W turns. Or click three points, or a point and a line."
            }
            (Tool::Plane, _) => "Plane: click three points in all, or a point and a line.",
            (Tool::Construct(one), _) => one.prompt(one.has_all_it_takes(sketch, selection.items())),
            (Tool::Constrain(kind), _) => return picks::prompt(kind, sketch, selection.items()),
        };
        text.into()
    }
}
