//! Taking up a tool, and backing out of it.

use super::{Construction, Editor, Hand, Modification, Tool, WorkPlane};
use crate::model::geometry::ObjectKind;
use crate::model::sketch::{Item, MOST_INSTANCES};
use crate::scene::Spot;
use std::ops::RangeInclusive;

const SIDES: RangeInclusive<usize> = 3..=64;

impl Editor {
    pub fn tool(&self) -> Tool {
        self.hand.tool
    }

    pub fn hand(&self) -> &Hand {
        &self.hand
    }

    /// Whether there is a click or a selection that Esc would forget.
    pub fn is_underway(&self) -> bool {
        !self.hand.clicks.is_empty() || !self.selection.is_empty()
    }

    /// The number that the up and down arrows change with the tool in hand, with its name and its range.
    pub fn counter(&mut self) -> Option<(&'static str, &mut usize, RangeInclusive<usize>)> {
        match self.hand.tool {
            Tool::Polygon => Some(("Sides", &mut self.polygon_sides, SIDES)),
            Tool::Modify(Modification::LinearPattern | Modification::CircularPattern) => {
                Some(("Count", &mut self.pattern_count, 2..=MOST_INSTANCES))
            }
            _ => None,
        }
    }

    pub fn active_plane(&self) -> WorkPlane {
        self.hand.active_plane(self.view.work_plane.in_sketch(self.sketch()).seen_from(&self.view.camera))
    }

    pub fn turn_work_plane(&mut self) {
        let facing = self.active_plane().next_facing(&self.view.camera);
        self.view.work_plane = self.view.work_plane.in_sketch(self.sketch()).turned_to(facing);
    }

    /// A drawing tool draws on the plane that is selected, if one is.
    pub fn choose(&mut self, tool: Tool) {
        if let &[Item::Object(id)] = self.selection.items()
            && self.sketch().kind(id) == ObjectKind::Plane
            && tool.draws()
            && tool != Tool::Plane
        {
            self.move_work_plane();
        }
        // A chain goes on from segment to tangent arc, and back.
        let chains = |tool| matches!(tool, Tool::Segment | Tool::TangentArc);
        let goes_on = chains(tool) && chains(self.hand.tool) && tool != self.hand.tool;
        self.end_spline();
        let clicks = if goes_on { std::mem::take(&mut self.hand.clicks) } else { Vec::new() };
        self.hand = Hand { clicks, ..Hand::holding(tool) };
        self.message = None;
        if tool == Tool::Plane && self.plane_through_selection() {
            self.hand.tool = Tool::Select;
        } else if let Tool::Construct(construction) = tool {
            if !construction.can_use(self.sketch(), self.selection.items()) {
                self.selection.clear();
            } else if self.ready_construction() == Some(Construction::Meeting) {
                self.message = self.construct(Spot::ZERO, None).err().or(self.message.take());
                self.hand.tool = Tool::Select;
            }
        } else if let Tool::Modify(_) = tool {
            self.begin_modifying();
        } else if tool.draws() || tool.reshapes() && tool != Tool::Mirror {
            self.selection.clear();
        }
    }

    /// Backs out of one thing: a drag, what is typed, what is half made or selected, the tool.
    pub fn escape(&mut self) {
        self.message = None;
        if let Some(gesture) = self.gesture.take() {
            if gesture.has_moved() {
                self.document.abandon_step();
            }
        } else if self.hand.entry.has_begun {
            self.hand.entry = Default::default();
        } else if self.is_underway() {
            self.end_spline();
            self.hand.forget_clicks();
            self.selection.clear();
        } else {
            self.hand.tool = Tool::Select;
        }
    }
}
