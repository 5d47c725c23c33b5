//! The one table behind the menus, the toolbar, the tooltips, the search and the shortcut sheet.

use super::stepper::Step;
use super::widgets::Glyph;
use crate::editor::{Construction, Modification, Style, Tool};
use crate::formats::Format;
use crate::model::geometry::Dimension;
use crate::model::sketch::ConstraintKind;
use eframe::egui::{Key, KeyboardShortcut, Modifiers};
use lucide_icons::Icon;
use std::sync::LazyLock;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Command {
    New(Dimension),
    StartPage,
    Open,
    OtherSketch,
    Save,
    SaveAs,
    Export(Format),
    ExportFigure,
    ExportToScale,
    ExportAnimation,
    Changes,
    Picture,
    ScalePicture,
    RemovePicture,
    Notes,
    Quit,
    Undo,
    Redo,
    Cut,
    Copy,
    Paste,
    Delete,
    SelectAll,
    Escape,
    EditValue,
    Rename,
    Reference,
    Construction,
    Parameters,
    Use(Tool),
    Apex,
    Constrain(ConstraintKind),
    Infer,
    MakeRigid,
    RemoveRedundancy,
    Play,
    Drive,
    Trace,
    Chart,
    Roller,
    Forces,
    Flip,
    Triangulate,
    Fit,
    Perspective,
    NextWorkPlane,
    MoveWorkPlane,
    Names,
    Badges,
    Lengths,
    Theme,
    Present,
    LessonText,
    Verdict,
    NextTopic,
    Step(Step),
    /// A clicker's buttons: a step, or where there is none left, a lesson.
    Forward,
    Backward,
    Gallery,
    OpenLessons,
    Mark,
    NextLesson,
    PreviousLesson,
    Search,
    Shortcuts,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Menu {
    File,
    Export,
    Edit,
    Draw,
    Modify,
    Constrain,
    Rigidity,
    View,
    Examples,
    Help,
}

pub struct Entry {
    pub menu: Menu,
    pub command: Command,
    pub label: &'static str,
    /// On the toolbar.
    pub short: &'static str,
    pub hint: &'static str,
    /// What other tools call it, for the search.
    pub synonyms: &'static [&'static str],
    /// The first is the one shown.
    pub keys: Vec<KeyboardShortcut>,
    pub glyph: Option<Glyph>,
}

impl Entry {
    fn key(self, key: Key) -> Self {
        self.keys(Modifiers::NONE, key)
    }

    fn control(self, key: Key) -> Self {
        self.keys(Modifiers::COMMAND, key)
    }

    fn keys(mut self, modifiers: Modifiers, key: Key) -> Self {
        self.keys.push(KeyboardShortcut::new(modifiers, key));
        self
    }

    fn short(self, short: &'static str) -> Self {
        Self { short, ..self }
    }

    fn also(self, synonyms: &'static [&'static str]) -> Self {
        Self { synonyms, ..self }
    }

    fn icon(self, icon: Icon) -> Self {
        Self { glyph: Some(Glyph::Font(icon)), ..self }
    }

    fn strokes(self, strokes: &'static [[i8; 4]]) -> Self {
        Self { glyph: Some(Glyph::Strokes(strokes)), ..self }
    }

    /// The same sign as on the canvas.
    fn badge(self, kind: ConstraintKind) -> Self {
        self.strokes(kind.signature().badge.strokes)
    }
}

impl Command {
    pub fn entry(self) -> Option<&'static Entry> {
        TABLE.iter().find(|entry| entry.command == self)
    }

    /// Why a sketch of this dimension has no use for it, if it has none.
    pub fn wrong_dimension(self, dimension: Dimension) -> Option<&'static str> {
        Some(match (self, dimension) {
            (
                Self::NextWorkPlane | Self::MoveWorkPlane | Self::Use(Tool::Plane | Tool::Construct(_)),
                Dimension::Two,
            ) => "Only a 3D sketch has planes.",
            (Self::Constrain(ConstraintKind::SameZ | ConstraintKind::DistanceZ), Dimension::Two) => {
                "Only a 3D sketch has a z axis."
            }
            (Self::Use(tool), Dimension::Three) if tool.is_only_for_the_plane() => "That tool is for a 2D sketch.",
            (Self::Constrain(kind), Dimension::Three) if kind.signature().takes.needs_a_circle() => {
                "Only a 2D sketch has circles."
            }
            (Self::Picture | Self::ScalePicture | Self::RemovePicture | Self::ExportToScale, Dimension::Three) => {
                "That is for a 2D sketch."
            }
            (Self::Perspective, Dimension::Two) => "Only a 3D sketch has depth.",
            (Self::Triangulate, Dimension::Three) => "Pseudo-triangulations lie in the plane.",
            _ => return None,
        })
    }

    /// Whether the start page must make way for it.
    pub fn needs_the_canvas(self) -> bool {
        let is_of_sketch = |menu| {
            matches!(menu, Menu::Edit | Menu::Draw | Menu::Modify | Menu::Constrain | Menu::Rigidity | Menu::View)
        };
        !matches!(self, Self::Theme | Self::Step(_)) && self.entry().is_some_and(|entry| is_of_sketch(entry.menu))
    }

    pub fn hint(self) -> &'static str {
        self.entry().map_or("", |entry| entry.hint)
    }
}

pub fn in_menu(menu: Menu) -> impl Iterator<Item = &'static Entry> {
    TABLE.iter().filter(move |entry| entry.menu == menu)
}

#[rustfmt::skip]
pub static TABLE: LazyLock<Vec<Entry>> = LazyLock::new(|| {
    use {Command as C, ConstraintKind as K, Modification as M};
    let of = |menu| move |command, label, hint| Entry { menu, command, label, short: label, hint, synonyms: &[], keys: Vec::new(), glyph: None };
    let [file, export, edit, draw, constrain] = [Menu::File, Menu::Export, Menu::Edit, Menu::Draw, Menu::Constrain].map(of);
    let [modify, rigidity, view, examples, help] = [Menu::Modify, Menu::Rigidity, Menu::View, Menu::Examples, Menu::Help].map(of);
    let both = Modifiers::COMMAND | Modifiers::SHIFT;
    vec![
        file(C::New(Dimension::Two), "New 2D sketch", "Start an empty sketch in the plane").control(Key::N),
        file(C::New(Dimension::Three), "New 3D sketch", "Start an empty sketch in space").keys(both, Key::N),
        file(C::StartPage, "Start page", "Begin a part, a linkage or a frame, or go back to a recent file").also(&["home", "welcome", "recent"]),
        file(C::Open, "Open…", "Open a sketch, a DXF drawing, a SolveSpace or FreeCAD file, a graph or a mesh").control(Key::O).also(&["import", "import dxf"]),
        file(C::OtherSketch, "Another sketch of this file…", "Choose among the sketches of a SolveSpace or FreeCAD file"),
        file(C::Save, "Save", "Save the sketch").control(Key::S),
        file(C::SaveAs, "Save As…", "Save the sketch under another name").keys(both, Key::S),
        file(C::Changes, "Changes since the import…", "List what to change in the program that the file came from, by its own names").also(&["diff", "freecad"]),
        file(C::Notes, "Title, notes and goal…", "Write what is shown with this sketch, as in a lesson or an exercise"),
        file(C::Quit, "Quit", "Close the window").control(Key::Q),
        export(C::ExportToScale, "Export at 1:1…", "The outline at its real size, as a PDF to print or an SVG to cut").also(&["print", "template", "to scale", "laser"]),
        export(C::ExportFigure, "Export PDF or another figure…", "The coloured figure, with or without its legend, verdict and notes"),
        export(C::ExportAnimation, "Export an animation…", "The motion, or the steps of an algorithm, as a GIF or an SVG that loops").also(&["gif", "movie", "video", "slides"]),
        export(C::Export(Format::Svg), "Export SVG…", "The coloured figure with its legend"),
        export(C::Export(Format::Png), "Export PNG…", "The coloured figure with its legend"),
        export(C::Export(Format::Tikz), "Export TikZ…", "The coloured figure for LaTeX"),
        export(C::Export(Format::Dxf), "Export DXF…", "The solved outline for CAD or a cutter"),
        export(C::Export(Format::Traces), "Export traces as CSV…", "The motor's values, and the traced points and the reference dimensions with their speeds"),
        export(C::Export(Format::Forces), "Export forces as CSV…", "What each bar and each support carries, and the displacements"),
        export(C::Export(Format::Graph6), "Export graph6…", "The points and bars as a graph"),
        export(C::Export(Format::EdgeList), "Export edge list…", "The points and bars as a graph"),
        export(C::Export(Format::Csv), "Export bars as CSV…", "A row for each bar, with its length and the places of its ends"),

        edit(C::Undo, "Undo", "Take back the last step").control(Key::Z).icon(Icon::Undo2),
        edit(C::Redo, "Redo", "Do it again").keys(both, Key::Z).control(Key::Y).icon(Icon::Redo2),
        edit(C::Cut, "Cut", "Copy the selection, then delete it").control(Key::X),
        edit(C::Copy, "Copy", "Copy the selection with the constraints inside it").control(Key::C),
        edit(C::Paste, "Paste", "Paste at the pointer").control(Key::V),
        edit(C::Delete, "Delete", "Delete the selection").key(Key::Delete).key(Key::Backspace).also(&["erase", "remove"]),
        edit(C::SelectAll, "Select all", "Select every object").control(Key::A),
        edit(C::Escape, "Cancel", "End the chain, clear the selection, or put the tool down").key(Key::Escape).also(&["escape"]),
        edit(C::EditValue, "Edit value", "Type a new length, angle or radius, or the coordinates of a point, a line or a plane").key(Key::Enter).also(&["coordinates", "position", "move to"]),
        edit(C::Rename, "Rename", "Give the selected object another name").key(Key::F2),
        edit(C::Reference, "Reference or driving", "A reference dimension only measures").keys(Modifiers::SHIFT, Key::R).also(&["driven", "measure"]),

        edit(C::Construction, "Construction or outline", "Construction geometry is dashed, and no part of the outline").keys(Modifiers::SHIFT, Key::C).also(&["centerline", "centreline", "guide"]),
        edit(C::Parameters, "Parameters and unit", "Name values, vary them with a slider, and say what a length of 1 is").also(&["variables", "equations", "expressions", "units"]),
        draw(C::Use(Tool::Select), "Select", "Pick, box-select and drag").icon(Icon::MousePointer2),
        draw(C::Use(Tool::Point), "Point", "Place points").key(Key::P).strokes(&[[0, 0, 0, 0]]).also(&["joint", "node", "vertex"]),
        draw(C::Use(Tool::Bar), "Bar", "Join two points with a bar, which keeps its length").key(Key::B).strokes(&[[-5, 4, 4, -5], [-4, 5, 5, -4], [-4, 4, 4, -4], [-5, 5, -5, 5], [5, -5, 5, -5]]).also(&["link", "strut", "member", "rod", "beam"]),
        draw(C::Use(Tool::Segment), "Segment", "Draw a straight edge, whose length is free until it is given one").key(Key::S).strokes(&[[-5, 5, -1, -4], [-1, -4, 5, 2], [-5, 5, -5, 5], [-1, -4, -1, -4], [5, 2, 5, 2]]).also(&["line", "polyline", "edge"]),
        draw(C::Use(Tool::Line), "Infinite line", "Draw a line with no ends, through two places").key(Key::I).strokes(&[[-6, 6, 6, -6]]).also(&["axis", "xline"]),
        draw(C::Use(Tool::Rectangle), "Rectangle", "Draw four segments at right angles").key(Key::R).icon(Icon::RectangleHorizontal).also(&["box", "square"]),
        draw(C::Use(Tool::CentredRectangle), "Centre rectangle", "Draw a rectangle about its centre").short("Centre box").icon(Icon::SquareDot).also(&["center rectangle"]),
        draw(C::Use(Tool::Circle), "Circle", "Draw a circle, whose radius is free until it is given one").key(Key::C).icon(Icon::Circle).also(&["hole"]),
        draw(C::Use(Tool::Arc), "Arc", "Draw an arc by its ends and a place between").keys(Modifiers::SHIFT, Key::A).strokes(&[[-6, 3, -4, -1], [-4, -1, -1, -3], [-1, -3, 1, -3], [1, -3, 4, -1], [4, -1, 6, 3], [-6, 3, -6, 3], [6, 3, 6, 3], [0, -3, 0, -3]]),
        draw(C::Use(Tool::CentredArc), "Centre arc", "Draw an arc by its centre and its ends").strokes(&[[-4, -5, 0, -4], [0, -4, 3, -2], [3, -2, 5, 1], [5, 1, 6, 5], [-4, 5, -4, 5], [-4, -5, -4, -5], [6, 5, 6, 5]]).also(&["center arc", "centerpoint arc"]),
        draw(C::Use(Tool::TangentArc), "Tangent arc", "Go on smoothly from the end of a segment or an arc").keys(Modifiers::SHIFT, Key::T).strokes(&[[-6, 4, 1, 4], [1, 4, 4, 3], [4, 3, 5, 0], [5, 0, 4, -3], [4, -3, 1, -4], [0, 4, 0, 4], [1, -4, 1, -4]]),
        draw(C::Use(Tool::Slot), "Slot", "Draw a slot with round ends").keys(Modifiers::SHIFT, Key::S).strokes(&[[-4, -3, 4, -3], [4, -3, 6, -2], [6, -2, 7, 0], [7, 0, 6, 2], [6, 2, 4, 3], [4, 3, -4, 3], [-4, 3, -6, 2], [-6, 2, -7, 0], [-7, 0, -6, -2], [-6, -2, -4, -3]]).also(&["obround"]),
        draw(C::Use(Tool::Polygon), "Polygon", "Draw a regular polygon").keys(Modifiers::SHIFT, Key::P).icon(Icon::Hexagon).also(&["hexagon"]),
        draw(C::Use(Tool::Ellipse), "Ellipse", "Draw an ellipse by its centre and its two axes").icon(Icon::Ellipse).also(&["oval"]),
        draw(C::Use(Tool::EllipticalArc), "Elliptical arc", "Draw a part of an ellipse").strokes(&[[-7, 3, -6, 0], [-6, 0, -3, -2], [-3, -2, 3, -2], [3, -2, 6, 0], [6, 0, 7, 3], [-7, 3, -7, 3], [7, 3, 7, 3]]).also(&["partial ellipse"]),
        draw(C::Use(Tool::Spline), "Spline", "Draw a smooth curve by its control points").strokes(&[[-6, 4, -4, -2], [-4, -2, -2, -3], [-2, -3, 2, 3], [2, 3, 4, 2], [4, 2, 6, -4], [-6, 4, -6, 4], [6, -4, 6, -4]]).also(&["bezier", "b-spline", "nurbs", "curve"]),
        draw(C::Use(Tool::Plane), "Plane", "Lay a plane in the work plane, through three points, or through a point and a line").key(Key::E).strokes(&[[-6, 4, -2, -4], [-2, -4, 6, -4], [6, -4, 2, 4], [2, 4, -6, 4]]),
        draw(C::Use(Tool::Construct(Construction::Offset)), "Offset plane", "Lay a plane parallel to another, at a distance or through a point").keys(Modifiers::SHIFT, Key::E).short("Offset").strokes(&[[-6, -1, -3, -5], [-3, -5, 6, -5], [6, -5, 3, -1], [3, -1, -6, -1], [-4, 2, -6, 5], [-6, 5, 3, 5], [3, 5, 6, 1]]).also(&["parallel plane", "datum plane"]),
        draw(C::Use(Tool::Construct(Construction::Angled)), "Plane at an angle", "Lay a plane through a line, at an angle to another plane").short("Angled").strokes(&[[-6, 5, -3, 1], [-6, 5, 3, 5], [3, 5, 6, 1], [6, 1, -3, 1], [-6, 5, -1, -3], [-1, -3, 2, -6], [2, -6, -3, 1]]).also(&["tilt", "hinge"]),
        draw(C::Use(Tool::Construct(Construction::Square)), "Plane square to a line", "Lay a plane across a line or a bar").short("Square").strokes(&[[-6, 5, -3, 0], [-3, 0, 6, 0], [6, 0, 3, 5], [3, 5, -6, 5], [0, 3, 0, -6]]).also(&["normal plane", "perpendicular plane"]),
        draw(C::Use(Tool::Construct(Construction::Meeting)), "Intersection", "Add the line where two planes meet, or the point where a line meets a plane").keys(Modifiers::SHIFT, Key::I).short("Intersect").strokes(&[[-6, 4, 6, -4], [-6, -4, 6, 4], [0, 0, 0, 0]]).also(&["meet", "pierce"]),
        draw(C::Apex, "Apex", "Raise a triangle on two selected points, or a tetrahedron on three").key(Key::A).icon(Icon::Pyramid),

        modify(C::Use(Tool::Corner(Style::Fillet)), "Fillet", "Round a corner, or all the selected ones alike").key(Key::U).strokes(&[[-5, 6, -5, 1], [-5, 1, -4, -2], [-4, -2, -2, -4], [-2, -4, 1, -5], [1, -5, 6, -5]]).also(&["round", "blend"]),
        modify(C::Use(Tool::Corner(Style::Chamfer)), "Chamfer", "Cut off a corner, or all the selected ones alike").keys(Modifiers::SHIFT, Key::U).strokes(&[[-5, 6, -5, 0], [-5, 0, 0, -5], [0, -5, 6, -5]]).also(&["bevel"]),
        modify(C::Use(Tool::Trim), "Trim", "Take away a piece of a curve, up to its crossings").key(Key::J).icon(Icon::ScissorsLineDashed).also(&["cut"]),
        modify(C::Use(Tool::Extend), "Extend", "Lengthen a segment or an arc until it meets the next curve").keys(Modifiers::SHIFT, Key::J).icon(Icon::ArrowRightToLine).also(&["lengthen"]),
        modify(C::Use(Tool::Split), "Split", "Cut a curve into two pieces, and keep both").strokes(&[[-6, 0, -2, 0], [2, 0, 6, 0], [0, -5, 0, 5]]).also(&["break", "divide"]),
        modify(C::Use(Tool::Modify(M::Offset)), "Offset", "Draw a chain or an outline at one distance from another").keys(Modifiers::SHIFT, Key::Q).icon(Icon::SquareSquare).also(&["outset", "inset", "wall"]),
        modify(C::Use(Tool::Mirror), "Mirror", "Copy the selection to the other side of a line, and keep it symmetric").keys(Modifiers::SHIFT, Key::M).strokes(&[[0, -6, 0, 6], [-2, -4, -2, 4], [-2, 4, -6, 4], [-6, 4, -2, -4], [2, -4, 2, 4], [2, 4, 6, 4], [6, 4, 2, -4]]).also(&["reflect"]),
        modify(C::Use(Tool::Modify(M::LinearPattern)), "Linear pattern", "Repeat the selection in a row. Double-click the count to change it").short("Row").icon(Icon::GripHorizontal).also(&["array", "rectangular pattern", "repeat", "grid"]),
        modify(C::Use(Tool::Modify(M::CircularPattern)), "Circular pattern", "Repeat the selection round a centre. Double-click the count to change it").short("Ring").strokes(&[[0, -5, 0, -5], [4, -2, 4, -2], [4, 3, 4, 3], [0, 6, 0, 6], [-4, 3, -4, 3], [-4, -2, -4, -2]]).also(&["polar array", "bolt circle"]),
        modify(C::Use(Tool::Modify(M::Move)), "Move", "Move the selection from one place to another, or by a typed amount").icon(Icon::Move).also(&["translate"]),
        modify(C::Use(Tool::Modify(M::Copy)), "Copy by an amount", "Place copies of the selection, which do not follow it afterwards").icon(Icon::Copy).also(&["duplicate"]),
        modify(C::Use(Tool::Modify(M::Rotate)), "Rotate", "Turn the selection about a centre").icon(Icon::RotateCwSquare).also(&["turn"]),
        modify(C::Use(Tool::Modify(M::Scale)), "Scale", "Enlarge or shrink the selection, with its dimensions").icon(Icon::Scaling).also(&["resize"]),

        constrain(C::Constrain(K::Distance), "Dimension", "Pick, place and type a distance, an angle, a diameter or a radius").key(Key::D).icon(Icon::RulerDimensionLine).also(&["distance", "length", "smart dimension"]),
        constrain(C::Constrain(K::DistanceX), "Distance along x", "Dimension a gap along the x axis").keys(Modifiers::SHIFT, Key::H).also(&["horizontal distance"]),
        constrain(C::Constrain(K::DistanceY), "Distance along y", "Dimension a gap along the y axis").keys(Modifiers::SHIFT, Key::V).also(&["vertical distance"]),
        constrain(C::Constrain(K::DistanceZ), "Distance along z", "Dimension a gap along the z axis"),
        constrain(C::Constrain(K::RimDistance), "Distance to a rim", "Dimension the gap to a circle's edge, and not its centre").keys(Modifiers::SHIFT, Key::D),
        constrain(C::Constrain(K::Radius), "Radius", "Dimension an arc or a circle by its radius"),
        constrain(C::Constrain(K::Diameter), "Diameter", "Dimension a circle or an arc by its diameter"),
        constrain(C::Constrain(K::Angle), "Angle", "Dimension an angle").key(Key::N).strokes(&[[-5, 5, 6, 5], [-5, 5, 2, -5], [2, 5, 1, 2], [1, 2, -1, -1]]),
        constrain(C::Constrain(K::On), "On or coincident", "Put a point on a curve or a bar, join two points, or put two lines in line").key(Key::O).strokes(&[[-6, 3, 6, -3], [0, 0, 0, 0]]).short("Coincident").also(&["coincident", "collinear", "colinear", "coplanar", "point on object", "merge", "slider"]),
        constrain(C::Constrain(K::Parallel), "Parallel", "Keep two or more lines or planes parallel").key(Key::L).badge(K::Parallel),
        constrain(C::Constrain(K::Perpendicular), "Perpendicular", "Keep two lines or planes square").key(Key::OpenBracket).badge(K::Perpendicular).also(&["normal", "right angle", "orthogonal"]),
        constrain(C::Constrain(K::EqualLength), "Equal length", "Keep two or more lengths or radii the same").key(Key::Q).badge(K::EqualLength).short("Equal"),
        constrain(C::Constrain(K::EqualRadius), "Equal radius", "Keep two circles or arcs the same size"),
        constrain(C::Constrain(K::EqualAngle), "Equal angle", "Keep two angles the same"),
        constrain(C::Constrain(K::LengthRatio), "Length ratio", "Keep one length a multiple of another"),
        constrain(C::Constrain(K::Symmetric), "Symmetric", "Mirror two points or centres in a line, or in 3D a plane").key(Key::Y).badge(K::Symmetric).also(&["symmetry"]),
        constrain(C::Constrain(K::Midpoint), "Midpoint", "Keep a point midway between two others").key(Key::M).badge(K::Midpoint).also(&["middle"]),
        constrain(C::Constrain(K::Horizontal), "Horizontal", "Keep a line or plane level").key(Key::H).badge(K::Horizontal),
        constrain(C::Constrain(K::Vertical), "Vertical", "Keep a line or plane upright").key(Key::V).badge(K::Vertical),
        constrain(C::Constrain(K::SameX), "Same x", "Keep two points or centres one above the other"),
        constrain(C::Constrain(K::SameY), "Same y", "Keep two points or centres at the same y"),
        constrain(C::Constrain(K::SameZ), "Same z", "Keep two points at the same height in space"),
        constrain(C::Constrain(K::Fixed), "Fix", "Hold an object where it is. On a point, this is a pin support").key(Key::G).icon(Icon::Pin).short("Fix or pin").also(&["lock", "block", "anchor", "ground", "pin", "fixed"]),
        constrain(C::Roller, "Roller", "Support the selected points on level ground, or along a selected line. Using it again turns the roller").keys(Modifiers::SHIFT, Key::G).strokes(&[[0, -6, -4, 1], [0, -6, 4, 1], [-4, 1, 4, 1], [-2, 3, -2, 3], [2, 3, 2, 3], [-6, 6, 6, 6]]).also(&["support", "slider"]),
        constrain(C::Use(Tool::Load), "Load", "Put a force on a joint, to see what the bars and the supports carry").key(Key::Z).icon(Icon::ArrowDownToDot).also(&["force", "weight", "statics"]),
        constrain(C::Constrain(K::Tangent), "Tangent", "Make a circle touch a line or a circle, or a spline or an elliptical arc run on smoothly at its end").key(Key::T).icon(Icon::Tangent),
        constrain(C::Constrain(K::Concentric), "Concentric", "Centre a circle on a point or a circle").key(Key::K).icon(Icon::CircleDot).also(&["coaxial", "center", "centre"]),

        rigidity(C::Play, "Play or pause the motion", "Show how the sketch can move").key(Key::Space).icon(Icon::Play).short("Play").also(&["animate", "simulate"]),
        rigidity(C::Drive, "Drive", "Make the selected dimension a motor, or turn the selected crank").keys(Modifiers::SHIFT, Key::Space).icon(Icon::RotateCw).also(&["motor", "actuator"]),
        rigidity(C::Trace, "Trace", "Draw the paths of the selected points, or stop drawing them").keys(Modifiers::SHIFT, Key::L).icon(Icon::Spline).also(&["locus", "path", "coupler curve"]),
        rigidity(C::Chart, "Chart", "Measure the distance or the angle between two things as the motor runs"),
        rigidity(C::Infer, "Infer constraints…", "Join the ends that meet, and preview what the drawing shows: level, tangent, equal and the like").icon(Icon::ScanLine).short("Infer").also(&["tidy", "clean up", "heal", "close gaps"]),
        rigidity(C::MakeRigid, "Make rigid…", "Preview the fewest constraints that leave nothing loose: what is nearly true, and then dimensions").icon(Icon::WandSparkles).also(&["fully define", "auto dimension", "autoconstrain", "brace"]),
        rigidity(C::RemoveRedundancy, "Remove redundancy…", "Preview the constraints that can go with no loss").icon(Icon::Eraser).also(&["overconstrained", "over-defined", "redundant"]),
        rigidity(C::Flip, "Flip", "Move the selection to its other side, keeping every constraint").keys(Modifiers::SHIFT, Key::F).icon(Icon::FlipHorizontal2),
        rigidity(C::Triangulate, "Complete the pseudo-triangulation", "Add the shortest bars that keep it pointed and non-crossing"),

        view(C::Fit, "Fit", "Show the whole sketch").key(Key::F).icon(Icon::Maximize).also(&["zoom", "zoom to fit", "zoom extents", "view all"]),
        view(C::Perspective, "Perspective or parallel", "Draw what is further away smaller, or keep parallel lines parallel").keys(Modifiers::SHIFT, Key::O).also(&["orthographic", "isometric", "projection"]),
        view(C::NextWorkPlane, "Next work plane", "Turn the plane that clicks land on").key(Key::W),
        view(C::MoveWorkPlane, "Work plane to selection", "Through a point, in a plane, or through three points").keys(Modifiers::SHIFT, Key::W),
        view(C::Forces, "Forces or clusters", "Colour the bars by what they carry, or the clusters by their rigidity").keys(Modifiers::SHIFT, Key::Z).also(&["tension", "compression", "reactions"]),
        view(C::Names, "Show or hide names", "Label the objects on the canvas").keys(Modifiers::SHIFT, Key::N),
        view(C::Badges, "Show or hide badges", "Mark the constraints that have no value. Those of the selection are always marked").keys(Modifiers::SHIFT, Key::K),
        view(C::Lengths, "Show or hide bar lengths", "Write each bar's length on it").keys(Modifiers::SHIFT, Key::B),
        view(C::Picture, "Lay a picture under it…", "Show a JPEG or a PNG under the sketch, for tracing").also(&["image", "photo", "background", "underlay", "canvas"]),
        view(C::ScalePicture, "Scale the picture", "Click two places of the picture, and type how far apart they are").also(&["calibrate"]),
        view(C::RemovePicture, "Remove the picture", "Take the picture from under the sketch"),
        view(C::Theme, "Light or dark", "Change the theme").also(&["dark mode"]),
        view(C::Present, "Presentation mode", "Fill the screen with the sketch and the current topic, for a class").key(Key::F5).icon(Icon::Presentation).short("Present"),
        view(C::LessonText, "Show or hide the text when presenting", "Put the lesson's notes above the sketch").key(Key::F7),
        view(C::Verdict, "Hide or show the verdict", "Take the verdict and the colours away while the class guesses, or check an answer").key(Key::F8).also(&["guess", "reveal", "check my answer"]),
        view(C::NextTopic, "Next topic", "Go through the topics of Explain, and Assemble").key(Key::F6),
        view(C::Step(Step::On), "Next step", "Step the algorithm that is shown").key(Key::ArrowRight).key(Key::ArrowDown),
        view(C::Step(Step::Back), "Previous step", "Step it back").key(Key::ArrowLeft).key(Key::ArrowUp),
        view(C::Step(Step::First), "First step", "Go to its start").key(Key::Home),
        view(C::Step(Step::Last), "Last step", "Go to its end").key(Key::End),

        examples(C::Gallery, "Lesson gallery…", "Examples, each with something to try").control(Key::L).icon(Icon::GraduationCap).short("Lessons").also(&["examples", "tutorial"]),
        examples(C::OpenLessons, "Open a folder of lessons…", "Page through your own sketches, in the order of their names"),
        examples(C::Mark, "Mark a folder of answers…", "Judge each file by the goal of the open exercise").also(&["grade", "homework"]),
        examples(C::Forward, "Go on", "The next step, or after the last the next lesson. A clicker sends this").key(Key::PageDown),
        examples(C::Backward, "Go back", "The step before, or at the first the lesson before").key(Key::PageUp),
        examples(C::NextLesson, "Next lesson", "Open the next example").keys(Modifiers::SHIFT, Key::PageDown),
        examples(C::PreviousLesson, "Previous lesson", "Open the example before").keys(Modifiers::SHIFT, Key::PageUp),

        help(C::Search, "Find a command…", "Search every command by name").control(Key::K).icon(Icon::Search).short("Find"),
        help(C::Shortcuts, "Keys and mouse…", "List the shortcuts").key(Key::F1).also(&["help", "hotkeys", "keyboard"]),
    ]
});

#[cfg(test)]
mod tests {
    use super::*;
    use strum::IntoEnumIterator;

    #[test]
    fn every_kind_of_constraint_has_a_tool() {
        // The patterns and the offset state these.
        let ties = [ConstraintKind::Shifted, ConstraintKind::Turned, ConstraintKind::EqualOffset];
        for kind in ConstraintKind::iter().filter(|kind| !ties.contains(kind)) {
            assert!(in_menu(Menu::Constrain).any(|entry| entry.command == Command::Constrain(kind)), "{kind:?}");
        }
    }
}
