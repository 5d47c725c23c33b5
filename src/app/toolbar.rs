//! The toolbar: labelled tools in named groups, those that suit the kind of sketch.

use super::App;
use super::commands::{Command, Entry, Menu, in_menu};
use super::paint::color;
use super::theme::palette;
use super::widgets::{Glyph, labelled_button, labelled_width};
use crate::editor::{Construction, Modification, Tool};
use crate::model::geometry::Dimension;
use crate::model::sketch::{ConstraintKind, SketchKind};
use eframe::egui::{self, RichText, Ui};
use lucide_icons::Icon;

/// In pixels: between two columns, and what a rule between two groups takes.
const GAP: f32 = 2.0;
const RULE: f32 = 7.0;
const ROWS: std::ops::RangeInclusive<usize> = 2..=6;
const KINDS: [(SketchKind, &str); 3] = [
    (SketchKind::Part, "Segments, arcs and holes, with their dimensions"),
    (SketchKind::Framework, "Bars, supports, loads and motors"),
    (SketchKind::Geometry, "Points, infinite lines and planes"),
];

const MORE: &str = "More";

struct Group {
    title: &'static str,
    shown: Vec<&'static Entry>,
    /// Behind a button of their own, after the others.
    more: Vec<&'static Entry>,
}

impl Group {
    /// `None` stands for the button that opens the rest.
    fn buttons(&self) -> Vec<Option<&'static Entry>> {
        self.shown.iter().copied().map(Some).chain((!self.more.is_empty()).then_some(None)).collect()
    }
}

/// The tools that a part needs less often.
fn is_tucked_away(command: Command) -> bool {
    use Modification::{Copy, Move, Rotate, Scale};
    use Tool::{CentredArc, Ellipse, EllipticalArc, Extend, Modify, Split};
    matches!(
        command,
        Command::Use(CentredArc | Ellipse | EllipticalArc | Extend | Split | Modify(Move | Copy | Rotate | Scale))
    )
}

fn groups(kind: SketchKind, dimension: Dimension) -> Vec<Group> {
    use Construction::{Angled, Meeting, Offset, Square};
    use {Command as C, ConstraintKind as K, Tool as T};
    let tools = |tools: &[Tool]| Vec::from_iter(tools.iter().map(|&tool| C::Use(tool)));
    let constraints = |kinds: &[K]| Vec::from_iter(kinds.iter().map(|&kind| C::Constrain(kind)));
    let mut groups = match kind {
        SketchKind::Part => vec![
            (
                "Draw",
                tools(&[
                    T::Select,
                    T::Point,
                    T::Segment,
                    T::Rectangle,
                    T::CentredRectangle,
                    T::Circle,
                    T::Arc,
                    T::CentredArc,
                    T::TangentArc,
                    T::Slot,
                    T::Polygon,
                    T::Ellipse,
                    T::EllipticalArc,
                    T::Spline,
                    T::Plane,
                ]),
            ),
            ("Modify", in_menu(Menu::Modify).map(|entry| entry.command).collect()),
            (
                "Constrain",
                constraints(&[
                    K::Distance,
                    K::Fixed,
                    K::On,
                    K::Horizontal,
                    K::Vertical,
                    K::EqualLength,
                    K::Parallel,
                    K::Perpendicular,
                    K::Tangent,
                    K::Concentric,
                    K::Midpoint,
                    K::Symmetric,
                ]),
            ),
        ],
        SketchKind::Framework => vec![
            ("Draw", [tools(&[T::Select, T::Bar, T::Point, T::Plane]), vec![C::Apex]].concat()),
            ("Support", vec![C::Constrain(K::Fixed), C::Roller, C::Use(T::Load)]),
            ("Constrain", constraints(&[K::Distance, K::Angle, K::On, K::EqualLength, K::Horizontal, K::Vertical])),
            ("Move", vec![C::Play, C::Drive, C::Trace, C::Flip]),
        ],
        SketchKind::Geometry => vec![
            ("Draw", tools(&[T::Select, T::Point, T::Line, T::Circle])),
            ("Planes", [tools(&[T::Plane]), tools(&[Offset, Angled, Square, Meeting].map(T::Construct))].concat()),
            (
                "Constrain",
                constraints(&[
                    K::Distance,
                    K::Angle,
                    K::On,
                    K::Fixed,
                    K::Parallel,
                    K::Perpendicular,
                    K::Horizontal,
                    K::Vertical,
                    K::Midpoint,
                    K::Tangent,
                ]),
            ),
            ("Move", vec![C::Play, C::Trace]),
        ],
    };
    let infer = (kind == SketchKind::Part).then_some(C::Infer);
    groups.push(("Repair", infer.into_iter().chain([C::MakeRigid, C::RemoveRedundancy]).collect()));
    if kind != SketchKind::Part {
        groups.push(("Teach", vec![C::Gallery, C::Present]));
    }
    let group = |(title, commands): (&'static str, Vec<Command>)| {
        let possible = commands.into_iter().filter(|command| command.wrong_dimension(dimension).is_none());
        let (more, shown) = possible.filter_map(Command::entry).partition(|entry| is_tucked_away(entry.command));
        Group { title, shown, more }
    };
    groups.into_iter().map(group).filter(|group| !group.shown.is_empty()).collect()
}

fn column_width(ui: &Ui, column: &[Option<&Entry>]) -> f32 {
    column.iter().map(|button| labelled_width(ui, button.map_or(MORE, |entry| entry.short))).fold(0.0, f32::max)
}

/// The fewest with which the widest set of tools fits, so that the canvas keeps its size when the set changes.
fn rows(ui: &Ui) -> usize {
    let sets = [groups(SketchKind::Part, Dimension::Two), groups(SketchKind::Geometry, Dimension::Three)];
    let width = |widest: &[Group], rows: usize| -> f32 {
        let buttons = Vec::from_iter(widest.iter().map(Group::buttons));
        let columns = buttons.iter().flat_map(|buttons| buttons.chunks(rows));
        columns.map(|column| column_width(ui, column) + GAP).sum::<f32>() + (RULE + GAP) * (widest.len() - 1) as f32
    };
    ROWS.into_iter()
        .find(|&rows| sets.iter().all(|set| width(set, rows) <= ui.available_width()))
        .unwrap_or(*ROWS.end())
}

impl App {
    /// A drawing tool that was taken by its key brings a set that has it.
    pub(super) fn follow_tool(&mut self) {
        let has_tool = |kind| {
            let groups = groups(kind, self.editor.sketch().dimension);
            let mut entries = groups.iter().flat_map(|group| group.shown.iter().chain(&group.more));
            entries.any(|entry| entry.command == Command::Use(self.editor.tool()))
        };
        // Whoever starts with a plane will want the tools that build on it.
        let starts_with_plane = self.editor.tool() == Tool::Plane && self.editor.sketch().objects.is_empty();
        let mut kinds = [if starts_with_plane { SketchKind::Geometry } else { self.toolset }]
            .into_iter()
            .chain(KINDS.map(|kind| kind.0));
        self.toolset = kinds.find(|&kind| has_tool(kind)).unwrap_or(self.toolset);
    }

    /// For a layout that runs from right to left.
    pub(super) fn choose_toolset(&mut self, ui: &mut Ui) {
        ui.spacing_mut().button_padding.x = 6.0;
        let is_in_space = self.editor.sketch().dimension == Dimension::Three;
        for (kind, hint) in KINDS.into_iter().rev() {
            let hint = if is_in_space && kind == SketchKind::Part {
                "Segments and rectangles, with their dimensions"
            } else {
                hint
            };
            ui.selectable_value(&mut self.toolset, kind, format!("{kind:?}")).on_hover_text(hint);
        }
        ui.weak("Tools:");
    }

    pub(super) fn toolbar(&mut self, ui: &mut Ui) {
        let rows = rows(ui);
        let height = rows as f32 * super::widgets::LABELLED_HEIGHT;
        ui.spacing_mut().item_spacing = egui::vec2(GAP, 0.0);
        ui.spacing_mut().interact_size.y = 0.0;
        ui.horizontal_top(|ui| {
            for (index, group) in groups(self.toolset, self.editor.sketch().dimension).iter().enumerate() {
                if index > 0 {
                    let (rect, _) = ui.allocate_exact_size(egui::vec2(RULE, height + 15.0), egui::Sense::hover());
                    ui.painter().vline(rect.center().x, rect.y_range(), ui.visuals().widgets.noninteractive.bg_stroke);
                }
                ui.vertical(|ui| {
                    ui.label(RichText::new(format!(" {}", group.title)).size(11.0).weak());
                    ui.horizontal_top(|ui| {
                        for column in group.buttons().chunks(rows) {
                            ui.vertical(|ui| self.toolbar_column(ui, group, column));
                        }
                    });
                });
            }
        });
    }

    fn toolbar_column(&mut self, ui: &mut Ui, group: &Group, column: &[Option<&Entry>]) {
        let width = column_width(ui, column);
        for button in column {
            match button {
                Some(entry) => self.tool_button(ui, entry, width),
                None => self.more_button(ui, group, width),
            }
        }
    }

    fn more_button(&mut self, ui: &mut Ui, group: &Group, width: f32) {
        let is_on = group.more.iter().any(|entry| entry.command == Command::Use(self.editor.tool()));
        let label = format!("{MORE} of {}", group.title);
        let button = labelled_button(ui, Some(Glyph::Font(Icon::ChevronDown)), [MORE, &label], is_on, width);
        egui::Popup::menu(&button).show(|ui| group.more.iter().for_each(|entry| self.menu_item(ui, entry)));
    }

    pub(super) fn tool_button(&mut self, ui: &mut Ui, entry: &Entry, width: f32) {
        let is_on = match entry.command {
            Command::Use(tool) => self.editor.tool() == tool,
            Command::Constrain(kind) => self.editor.tool() == Tool::Constrain(kind),
            command => command == Command::Play && self.player.is_playing(),
        };
        let refusal = self.refusal(entry.command);
        let title = format!("{}   {}\n", entry.label, entry.shortcut(ui.ctx()));
        let button = |ui: &mut Ui| labelled_button(ui, entry.glyph, [entry.short, entry.label], is_on, width);
        let response = ui.add_enabled(refusal.is_none(), button);
        let response =
            response.on_disabled_hover_text(title.clone() + &refusal.unwrap_or_default()).on_hover_ui(|ui| {
                ui.label(title + entry.hint);
                let items = self.editor.selection.items().to_vec();
                if let Command::Constrain(kind) = entry.command
                    && !self.hides_verdict()
                    && let Some((text, tint)) = self.canvas.forecast.of(&self.editor, kind, items, ui.ctx())
                {
                    ui.colored_label(color(palette(ui).of(tint)), text);
                }
            });
        if response.clicked() {
            self.execute(entry.command, &ui.ctx().clone());
        }
    }
}
