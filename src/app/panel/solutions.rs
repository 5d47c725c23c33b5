//! Every shape that meets the dimensions, as thumbnails to choose from.

use super::Workbench;
use super::assembly::Method;
use crate::api::Solutions;
use crate::app::stepper::stepper;
use crate::app::widgets::{awaited, section, thumbnail};
use crate::editor::Derived;
use crate::engine::analysis::words;
use crate::engine::plan::Budget;
use crate::numeric::Watch;
use eframe::egui::{Ui, vec2};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

const PAGE: usize = 12;
/// Enough to browse, and found at once. The command line lists more.
const MOST: usize = 240;

#[derive(Default)]
pub struct Browser {
    is_wanted: bool,
    /// The document's state once a solution was adopted, which is an edit that leaves the list true.
    adopted: Option<u64>,
    page: usize,
    found: Derived<Method, Solutions>,
    progress: Arc<AtomicUsize>,
}

impl Browser {
    pub fn forget(&mut self, serial: u64) {
        if self.adopted != Some(serial) {
            *self = Self::default();
        }
    }

    pub fn show(&mut self, ui: &mut Ui, bench: &mut Workbench, method: Method) {
        section(ui, "Solutions");
        if !self.is_wanted {
            self.is_wanted = ui.button("Find every solution").clicked();
            return;
        }
        let analysis = bench.analysis.clone();
        let progress = self.progress.clone();
        let most = Budget::for_sketch(&analysis.sketch, None).solutions.min(MOST);
        let work =
            || move |watch: &Watch| method.plan(&analysis, watch).solutions_counted(Some(most), &progress, watch);
        let doing = format!("Searching: {} so far…", self.progress.load(Ordering::Relaxed));
        let Some(solutions) = awaited(ui, self.found.get(method, work), &doing) else {
            if ui.button("Stop the search").clicked() {
                *self = Self::default();
            }
            return;
        };
        let found = solutions.drawings();
        let shortfall = solutions.shortfall();
        let number = words::count(found.len(), "solution");
        ui.label(shortfall.map_or(format!("{number}, and there are no more. Click one to adopt it."), |why| {
            format!("{number}, nearest first: {why}.")
        }));
        if found.len() > PAGE {
            stepper(ui, "page", &mut self.page, (found.len() - 1) / PAGE);
        }
        let side = (ui.available_width() - 22.0) / 3.0;
        let mut adopted = None;
        ui.horizontal_wrapped(|ui| {
            let mut sketch = bench.analysis.sketch.clone();
            for (index, poses) in found.iter().enumerate().skip(self.page * PAGE).take(PAGE) {
                sketch.set_poses(poses);
                let picture = thumbnail(
                    ui,
                    vec2(side, side * 0.8),
                    &format!("Solution {}", index + 1),
                    &sketch,
                    bench.editor.live.styling(),
                    bench.editor.view.camera,
                );
                if picture.hovered() {
                    bench.overlay.ghost = Some(poses.clone());
                }
                adopted = adopted.or(picture.clicked().then_some(poses));
            }
        });
        if let Some(poses) = adopted {
            bench.editor.edit(|sketch| sketch.set_poses(poses));
            self.adopted = Some(bench.editor.document.serial());
        }
    }
}
