//! The tools, and what each needs next.

use super::shapes::Style;
use super::{Construction, Entry, Selection, Snap, WorkPlane, picks};
use crate::model::formula::Sort;
use crate::model::geometry::{Axis, Dimension};
use crate::model::sketch::{ConstraintKind, ObjectId, Sketch, turn_between};
use crate::numeric::Vec3;
use std::cell::Cell;
use std::f64::consts::TAU;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    Select,
    Point,
    Bar,
    Segment,
    Line,
    Rectangle,
    CentredRectangle,
    Circle,
    Arc,
    CentredArc,
    TangentArc,
    Slot,
    Polygon,
    Ellipse,
    EllipticalArc,
    Spline,
    Corner(Style),
    Trim,
    Extend,
    Split,
    Mirror,
    Modify(Modification),
    Plane,
    Load,
    Construct(Construction),
    Constrain(ConstraintKind),
}

/// What a tool does with the selection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modification {
    Offset,
    LinearPattern,
    CircularPattern,
    Move,
    Copy,
    Rotate,
    Scale,
}

impl Tool {
    pub fn draws(self) -> bool {
        !matches!(self, Self::Select | Self::Load | Self::Modify(_) | Self::Construct(_) | Self::Constrain(_))
            && !self.reshapes()
    }

    /// Whether a click with it is on a curve or a corner that is drawn already.
    pub fn reshapes(self) -> bool {
        matches!(self, Self::Corner(_) | Self::Trim | Self::Extend | Self::Split | Self::Mirror)
    }

    /// Whether what is typed there can have a tolerance.
    pub fn makes_a_dimension_of(self, field: Field) -> bool {
        match (self, field) {
            (Self::Modify(modification), _) => {
                (modification, field) == (Modification::Offset, Field::Distance)
                    || modification == Modification::LinearPattern && field != Field::Count
            }
            (Self::Bar | Self::Arc | Self::Line, Field::Angle) | (Self::Extend, _) => false,
            _ => !field.is_a_component(),
        }
    }

    pub fn is_only_for_the_plane(self) -> bool {
        use Tool::*;
        !matches!(
            self,
            Select
                | Point
                | Bar
                | Segment
                | Line
                | Rectangle
                | CentredRectangle
                | Spline
                | Mirror
                | Plane
                | Load
                | Construct(_)
                | Constrain(_)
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
    /// Half of an ellipse's second axis.
    OtherRadius,
    /// The angle that an arc or a circular pattern spans, or that the selection is turned by.
    Sweep,
    Distance,
    Spacing,
    Count,
    Factor,
    /// Of the click itself. It places it, and becomes no dimension.
    Coordinate(Axis),
    /// How far the selection moves along an axis.
    Along(Axis),
}

impl Field {
    pub fn sort(self) -> Sort {
        match self {
            Self::Angle | Self::Sweep => Sort::Angle,
            Self::Count | Self::Factor => Sort::Plain,
            _ => Sort::Length,
        }
    }

    /// Whether it is one part of a vector, which is typed with commas.
    pub fn is_a_component(self) -> bool {
        matches!(self, Self::Coordinate(_) | Self::Along(_))
    }
}

/// The tool in hand, and how far it has got.
pub struct Hand {
    pub tool: Tool,
    /// Of the figure that is half made. A chain keeps only its last.
    pub clicks: Vec<Snap>,
    pub entry: Entry,
    /// The radians by which the pointer has gone round since the last click, when it was last seen.
    pub(super) swept: Cell<f64>,
}

impl Hand {
    pub fn holding(tool: Tool) -> Self {
        Self { tool, clicks: Vec::new(), entry: Entry::default(), swept: Cell::new(0.0) }
    }

    pub fn start(&self) -> Option<&Snap> {
        self.clicks.first()
    }

    /// The turn from one direction to another, the way round that the pointer has gone. It is less than a full one.
    pub fn sweep(&self, from: Vec3, to: Vec3) -> f64 {
        let turn = turn_between(from, to);
        let last = self.swept.get();
        let nearest = [turn - TAU, turn].into_iter().min_by(|a, b| (a - last).abs().total_cmp(&(b - last).abs()));
        self.swept.set(nearest.unwrap_or(turn));
        self.swept.get()
    }

    pub fn forget_clicks(&mut self) {
        *self = Self::holding(self.tool);
    }

    /// The point that a chain goes on from.
    pub fn last_point(&self) -> Option<ObjectId> {
        self.start()?.point
    }

    /// What can be typed in place of the next click.
    pub fn fields(&self, dimension: Dimension) -> Vec<Field> {
        let is_a_place = match (self.tool, self.clicks.len()) {
            (Tool::Circle | Tool::Polygon, clicks) => clicks == 0,
            (Tool::Slot | Tool::Ellipse | Tool::EllipticalArc | Tool::CentredArc, clicks) => clicks < 2,
            (Tool::Modify(Modification::Move | Modification::Copy), clicks) => clicks == 1,
            (Tool::Modify(Modification::CircularPattern | Modification::Rotate | Modification::Scale), clicks) => {
                clicks == 0
            }
            (tool, _) => tool.draws(),
        };
        let axes = &Axis::ALL[..if is_a_place { dimension.coordinates() } else { 0 }];
        self.measures().iter().copied().chain(axes.iter().map(|&axis| Field::Coordinate(axis))).collect()
    }

    fn measures(&self) -> &'static [Field] {
        use Modification::*;
        match (self.tool, self.clicks.len()) {
            (Tool::Extend | Tool::Split, _) => &[Field::Length],
            (Tool::Modify(Offset), _) => &[Field::Distance],
            (Tool::Modify(Move | Copy), 0) => &[Field::Along(Axis::X), Field::Along(Axis::Y)],
            (_, 0) => &[],
            (Tool::Bar | Tool::Segment | Tool::Arc | Tool::Slot | Tool::Modify(Move | Copy), 1) => {
                &[Field::Length, Field::Angle]
            }
            (Tool::Slot, _) => &[Field::Width],
            (Tool::Rectangle | Tool::CentredRectangle, _) => &[Field::Width, Field::Height],
            (Tool::Circle, _) => &[Field::Diameter],
            (Tool::Polygon | Tool::CentredArc, 1) => &[Field::Radius],
            (Tool::Ellipse | Tool::EllipticalArc, 1) => &[Field::Radius, Field::Angle],
            (Tool::Ellipse | Tool::EllipticalArc, 2) => &[Field::OtherRadius],
            (Tool::CentredArc | Tool::Modify(Rotate), _) => &[Field::Sweep],
            (Tool::Line, _) => &[Field::Angle],
            (Tool::Modify(LinearPattern), _) => &[Field::Count, Field::Spacing, Field::Angle],
            (Tool::Modify(CircularPattern), _) => &[Field::Count, Field::Sweep],
            (Tool::Modify(Scale), _) => &[Field::Factor],
            _ => &[],
        }
    }

    /// The work plane passes through a chain's last point, unless it is one of the sketch's.
    pub fn active_plane(&self, work_plane: WorkPlane) -> WorkPlane {
        let start = self.start().filter(|_| work_plane.host.is_none());
        WorkPlane { through: start.map_or(work_plane.through, |start| start.at), ..work_plane }
    }

    pub fn prompt(&self, sketch: &Sketch, selection: &Selection) -> String {
        let text = match (self.tool, self.start().is_some()) {
            (Tool::Modify(_) | Tool::Extend | Tool::Split, _) if self.entry.has_begun => {
                "Tab goes to any next value. Enter or a click applies it; Esc drops what is typed."
            }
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
            (Tool::Arc, true) if self.clicks.len() == 1 => "Arc: click where it ends.",
            (Tool::Arc, true) => "Arc: click a place that it passes through.",
            (Tool::TangentArc, false) => "Tangent arc: click the end of a segment or an arc.",
            (Tool::TangentArc, true) => {
                "Tangent arc: click where it ends. S goes on with a segment; Esc ends the chain."
            }
            (Tool::Slot, false) => "Slot: click the centre of one end.",
            (Tool::Slot, true) if self.clicks.len() == 1 => {
                "Slot: click the centre of the other end, or type how far it is."
            }
            (Tool::Slot, true) => "Slot: click a place on its side, or type its width.",
            (Tool::Polygon, false) => "Polygon: click its centre. The up and down arrows change the number of sides.",
            (Tool::Polygon, true) => "Polygon: click a corner. The up and down arrows change the number of sides.",
            (Tool::CentredRectangle, false) => "Rectangle: click its centre.",
            (Tool::CentredRectangle, true) => "Rectangle: click a corner, or type its width, Tab and its height.",
            (Tool::CentredArc, false) => "Arc: click its centre.",
            (Tool::CentredArc, true) if self.clicks.len() == 1 => "Arc: click where it starts, or type its radius.",
            (Tool::CentredArc, true) => "Arc: go round to where it ends and click, or type the angle that it spans.",
            (Tool::Ellipse | Tool::EllipticalArc, _) => match self.clicks.len() {
                0 => "Ellipse: click its centre.",
                1 => "Ellipse: click an end of one axis, or type how far that is from the centre.",
                2 => "Ellipse: click how far it reaches to the side, or type that.",
                3 => "Elliptical arc: click where it starts.",
                _ => "Elliptical arc: go round to where it ends, and click.",
            },
            (Tool::Spline, false) => "Spline: click where it starts.",
            (Tool::Spline, true) => {
                "Spline: click its control points. Enter, Esc or a click on a point ends it; a click on the first closes it."
            }
            (Tool::Corner(Style::Fillet), _) => {
                "Fillet: click a corner, then type the radius. To round several alike, select them first."
            }
            (Tool::Corner(Style::Chamfer), _) => {
                "Chamfer: click a corner, then type its size. To cut several alike, select them first."
            }
            (Tool::Extend, _) => "Extend: click near an end to lengthen it to the next curve, or first type a length.",
            (Tool::Split, _) => {
                "Split: click where to cut the curve, or first type how far that is from the nearer end."
            }
            (Tool::Modify(modification), _) => return modification.prompt(!selection.is_empty(), self.clicks.len()),
            (Tool::Load, _) => "Load: drag an arrow from a joint, or click the joint and type its size and direction.",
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

impl Modification {
    fn prompt(self, has_selection: bool, clicks: usize) -> String {
        let name = match self {
            Self::LinearPattern | Self::CircularPattern => "Pattern".into(),
            _ => format!("{self:?}"),
        };
        let next = match (self, clicks) {
            _ if !has_selection => "click a chain, an outline or a hole. For anything else, select it first.",
            (Self::Offset, _) => "point to its side, and click or type the distance.",
            (Self::LinearPattern, _) => "click where the first copy goes, or type the count, Tab and the spacing.",
            (Self::CircularPattern, 0) => "click its centre, or the rim of a circle about that.",
            (Self::CircularPattern, _) => {
                "type the count, and Tab and an angle for less than a full turn. Enter or a click applies it."
            }
            (Self::Move | Self::Copy, 0) => "click a base point, or type how far it goes, as in 10, 5.",
            (Self::Move | Self::Copy, _) => "click where the base point goes, or type the length and the angle.",
            (Self::Rotate | Self::Scale, 0) => "click the centre.",
            (Self::Rotate, 1) => "type the angle, counter-clockwise. Or click a base point.",
            (Self::Scale, 1) => "type the factor. Or click a base point.",
            (Self::Rotate | Self::Scale, _) => "click where the base point goes.",
        };
        format!("{name}: {next}")
    }
}
