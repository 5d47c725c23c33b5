//! The benchmarks' way in to what the library does not offer. Each function prepares, and gives the work to be timed.

use crate::algebra::Vec3;
use crate::analysis::{Analysis, Solved};
use crate::geometry::ObjectKind;
use crate::plan::{Budget, Plan, Sharing, solutions};
use crate::pointed::Framework;
use crate::sketch::Sketch;
use crate::solve::Drag;

/// Each call pulls the last point `step` further along x, and gives how far it is behind the pointer.
pub fn drag(mut sketch: Sketch, step: f64) -> impl FnMut() -> f64 {
    let system = Solved::new(&mut sketch).system;
    let last = sketch.object_ids().filter(|&id| sketch.kind(id) == ObjectKind::Point).next_back().unwrap();
    let (start, mut offset) = (sketch.anchor(last), Vec3::ZERO);
    let mut drag = Drag::new(&system, &system.relations, &sketch.poses(), &[last]);
    move || {
        offset.x += step;
        drag.pull(offset, |id, pose| sketch.set_pose(id, pose));
        (sketch.anchor(last) - start - offset).length()
    }
}

/// Recognises a pointed framework. The work is the walk alone, and gives the number of components.
pub fn spiral(sketch: &Sketch) -> Option<impl Fn() -> usize + use<>> {
    Framework::new(sketch).ok().map(|framework| move || framework.rigid_components(&mut |_| {}).len())
}

fn sharing(shares: bool) -> Sharing {
    if shares { Sharing::Shared } else { Sharing::Disjoint }
}

/// The work gives the largest block.
pub fn plan(sketch: Sketch, shares: bool) -> impl Fn() -> usize {
    let analysis = Analysis::new(sketch);
    move || Plan::new(&analysis, sharing(shares)).largest_block()
}

/// The work gives the number of solutions, and whether those are all.
pub fn enumerate(sketch: Sketch, shares: bool, limit: usize) -> impl Fn() -> (usize, bool) {
    let (budget, analysis) = (Budget::for_sketch(&sketch, Some(limit)), Analysis::new(sketch));
    move || {
        let result = solutions(&analysis, sharing(shares), budget, &Default::default());
        (result.found.len(), result.shortfall.is_none())
    }
}

/// The work is one frame of the whole window, with the pointer moving, up to the triangles for the graphics card.
#[cfg(feature = "gui")]
pub fn frame(mut sketch: Sketch, zoom: f64, folder: std::path::PathBuf) -> impl FnMut() -> usize {
    use crate::app::{App, Host};
    use eframe::egui::{Context, Event, RawInput, Rect, pos2};
    let (context, mut view) = (Context::default(), crate::scene::Camera::opening(&sketch, [940.0, 700.0]).view());
    view.span /= zoom;
    sketch.view = Some(view);
    let document = crate::editor::Document::new(sketch, "Benchmark");
    let mut app = App::new(&context, Host { folder, has_file_dialogs: false }, Some((document, Vec::new())));
    app.wait_for_analysis();
    let mut x = 300.0;
    move || {
        x += 1.0;
        let screen_rect = Some(Rect::from_min_max(pos2(0.0, 0.0), pos2(1280.0, 800.0)));
        let input = RawInput { screen_rect, events: vec![Event::PointerMoved(pos2(x, 400.0))], ..Default::default() };
        let mut output = context.run_ui(input, |ui| app.show(ui));
        output.textures_delta.clear();
        context.tessellate(output.shapes, output.pixels_per_point).len()
    }
}
