//! A motion, or the steps of an algorithm, as a picture that loops.

use super::Plan;
use super::steps::{Caption, Replay, Subject, matrices, pebbles, pointed};
use super::watch::watched;
use crate::engine::analysis::Analysis;
use crate::engine::analysis::drive::posed;
use crate::engine::analysis::motion::{Motion, NoPath};
use crate::engine::plan::Sharing;
use crate::engine::pointed::{RecordedWalk, Unfolding};
use crate::engine::solve::Path as Frames;
use crate::engine::structural::game::play;
use crate::engine::witness::{anchors, elimination};
use crate::formats::figure::{self, Frame};
use crate::formats::{Error, ExportOptions, Format, atomic};
use crate::model::sketch::{Captions, Sketch};
use crate::numeric::Watch;
use crate::scene::{Figure, Overlay, Page};
use std::path::Path;
use std::sync::Arc;

/// A motion is thinned to this many frames, and an unfolding to twice that. Steps beyond this many are left out.
const MOST_FRAMES: usize = 120;
const MOST_STEPS: usize = 300;
/// In hundredths of a second: a whole motion, the least and the most for one of its frames, a step, and the rest at an end.
const MOTION: usize = 480;
const FRAME: [usize; 2] = [4, 12];
const STEP: u16 = 160;
const REST: u16 = 250;

/// What an animation shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Animated {
    /// What [`Analysis::motion`](crate::Analysis::motion) gives, round and round or there and back.
    Motion,
    /// The pebble game.
    Pebbles,
    /// The Jacobian's rows as they are eliminated.
    Rows,
    /// The search for rigid sets by anchors.
    Anchors,
    /// The spiral walk.
    Spiral,
    /// The carpenter's rule.
    Unfolding,
    /// The steps of a plan whose clusters share objects.
    Assembly,
}

/// Writes a GIF or an animated SVG, by the path's extension, and gives a notice for whatever is left out.
///
/// A step's caption goes with the verdict, if `options` leave that out.
pub fn export_animation(
    sketch: &Sketch,
    path: impl AsRef<Path>,
    what: Animated,
    options: ExportOptions,
) -> Result<Vec<String>, Error> {
    let subject = match what {
        Animated::Motion => Subject::Motion { chosen: sketch.traces().collect(), flex: 0 },
        Animated::Pebbles => Subject::Pebbles { first: Vec::new(), hides_searches: false },
        Animated::Rows => Subject::Rows,
        Animated::Anchors => Subject::Anchors(Default::default()),
        Animated::Spiral => Subject::Spiral,
        Animated::Unfolding => Subject::Unfolding,
        Animated::Assembly => Subject::Assembly(|analysis, watch| Plan::new(analysis, Sharing::Shared, watch)),
    };
    watched(|watch| write_animation(sketch, path.as_ref(), &subject, options, watch))
}

pub fn write_animation(
    sketch: &Sketch,
    path: &Path,
    subject: &Subject,
    options: ExportOptions,
    watch: &Watch,
) -> Result<Vec<String>, Error> {
    if !Format::Gif.is_named_by(path) && !Format::Svg.is_named_by(path) {
        return Err(Error::new("an animation is written as .gif or .svg").in_file(path));
    }
    let mut animator = Animator {
        analysis: Arc::new(Analysis::new(sketch.clone(), watch)),
        page: options.page(),
        notices: Vec::new(),
        watch,
    };
    watch.stage("Drawing the frames");
    let frames = animator
        .frames(subject)
        .and_then(|frames| if frames.is_empty() { Err("It has no steps.".into()) } else { Ok(frames) });
    let mut frames = frames.map_err(|why| Error::new(format!("there is nothing to animate. {why}")).in_file(path))?;
    let height = frames.iter().map(|frame| frame.scene.size[1]).fold(0.0, f64::max);
    frames.iter_mut().for_each(|frame| frame.scene.size[1] = height);
    animator.notices.dedup();
    let bytes = match Format::Gif.is_named_by(path) {
        true => figure::gif(&frames, &mut animator.notices, watch).map_err(|error| error.in_file(path))?,
        false => figure::animated_svg(&frames).into_bytes(),
    };
    if !watch.has_stopped() {
        atomic::write(path, &bytes)?;
    }
    Ok(animator.notices)
}

/// From the drawing, and back to just before it.
fn round_trip(Frames { frames, start, is_closed, .. }: &Frames) -> Vec<usize> {
    let last = frames.len() - 1;
    match is_closed {
        true => (*start..last).chain(0..*start).collect(),
        false => (*start..last).chain((1..=last).rev()).chain(0..*start).collect(),
    }
}

struct Animator<'a> {
    analysis: Arc<Analysis>,
    page: Page,
    notices: Vec<String>,
    watch: &'a Watch,
}

impl Animator<'_> {
    fn motion(&mut self, motion: &Motion) -> Result<Vec<Frame>, String> {
        let path = match &motion.path {
            Ok(path) if path.frames.len() > 1 => path,
            Err(NoPath::TooLarge) => return Err("The sketch is too large to follow its motion.".into()),
            _ => return Err("Nothing can move, unless a dimension drives it.".into()),
        };
        self.notices.extend(path.is_cut_short.then(|| "The animation has only part of the motion.".into()));
        let mut figure = Figure::new(&self.analysis, self.page, &path.frames, self.watch);
        let trip = round_trip(path);
        let shown = trip.iter().step_by(trip.len().div_ceil(MOST_FRAMES));
        let hundredths = (MOTION / shown.len()).clamp(FRAME[0], FRAME[1]) as u16;
        let frame = |&index: &usize| {
            let value = motion.sweep.as_ref().map(|sweep| sweep.values[index]);
            Frame { scene: figure.of_moment(&posed(&self.analysis.sketch, &path.frames[index], value)), hundredths }
        };
        let frames = shown.take_while(|_| !self.watch.has_stopped()).map(frame).collect();
        self.notices.append(&mut figure.notices);
        Ok(frames)
    }

    /// Each of the `positions` is shown for so long, and the last for longer.
    fn steps(&mut self, positions: Vec<(usize, u16)>, show: impl Fn(usize, &mut Overlay) -> Caption) -> Vec<Frame> {
        if positions.len() > MOST_STEPS {
            self.notices.push(format!("The animation has the first {MOST_STEPS} of {} steps.", positions.len()));
        }
        let mut figure = Figure::new(&self.analysis, Page { forces: false, ..self.page }, &[], self.watch);
        let frame = |(position, hundredths)| {
            let mut overlay = Overlay::default();
            let Caption { heading, text } = show(position, &mut overlay);
            Frame { scene: figure.of_step(&overlay, &heading, &text), hundredths }
        };
        let mut frames = Vec::from_iter(positions.into_iter().take(MOST_STEPS).map(frame));
        frames.last_mut().into_iter().for_each(|last| last.hundredths = REST);
        frames
    }

    fn frames(&mut self, subject: &Subject) -> Result<Vec<Frame>, String> {
        let (analysis, watch) = (self.analysis.clone(), self.watch);
        let (sketch, system) = (&analysis.sketch, &analysis.solved.system);
        let captions = Captions { sketch, points_on: &sketch.points_on() };
        let each = |count: usize| Vec::from_iter((0..count).map(|position| (position, STEP)));
        Ok(match subject {
            Subject::Motion { chosen, flex } => self.motion(&Motion::find(&analysis, chosen, *flex, watch))?,
            Subject::Pebbles { first, hides_searches } => {
                pebbles::refusal(sketch).map_or(Ok(()), Err)?;
                let game = play(&analysis.rigidity.witness(watch), first, watch);
                let shown = pebbles::shown(&game, *hides_searches);
                self.steps(each(shown.len()), |step, overlay| {
                    let mut caption = pebbles::show(&analysis, captions, &game.boards[shown[step]], overlay);
                    caption
                        .text
                        .extend(pebbles::dense_error(sketch, &game, shown[step]).map(|error| format!(" {error}")));
                    caption
                })
            }
            Subject::Rows => {
                matrices::refusal(sketch).map_or(Ok(()), Err)?;
                let rows = elimination::eliminate(system, &sketch.poses(), watch);
                self.steps(each(rows.steps.len()), |step, overlay| matrices::show_row(captions, &rows, step, overlay))
            }
            Subject::Anchors(variant) => {
                matrices::refusal(sketch).map_or(Ok(()), Err)?;
                let search = anchors::anchors(system, &sketch.poses(), *variant, watch);
                let count = search.steps.len() * matrices::PHASES.len();
                self.steps(each(count), |step, overlay| matrices::show_anchor(sketch, &search, step, overlay))
            }
            Subject::Spiral => {
                let refusal = |why| format!("It is not a pointed, non-crossing framework: {why}.");
                let walk = RecordedWalk::of(sketch).map_err(|obstacle| refusal(obstacle.explain(sketch)))?;
                self.steps(each(walk.moves.len() + 1), |step, overlay| pointed::show_walk(sketch, &walk, step, overlay))
            }
            Subject::Unfolding => {
                let unfolding = Arc::new(
                    super::pointed::unfold(&analysis, watch)
                        .map_err(|why| format!("It cannot be unfolded: {}.", why.explain(sketch)))?,
                );
                self.steps(thinned(&unfolding), |frame, overlay| {
                    pointed::show_unfolding(sketch, &unfolding, frame, overlay)
                })
            }
            Subject::Assembly(planner) => {
                let replay = Replay::of(&planner(&analysis, watch));
                self.steps(each(replay.count()), |step, overlay| replay.show(sketch, step, overlay))
            }
        })
    }
}

/// The frames that are shown, each with its time. It stops at each alignment, if there are few enough to read about.
fn thinned(Unfolding { frames, phases, .. }: &Unfolding) -> Vec<(usize, u16)> {
    let (last, stride) = (frames.len() - 1, frames.len().div_ceil(2 * MOST_FRAMES));
    let pauses = |frame: usize| {
        frame == 0 || phases.len() <= MOST_FRAMES / 4 && phases.iter().any(|phase| phase.frames.end == frame + 1)
    };
    let shown = (0..=last).filter(|&frame| frame % stride == 0 || frame == last || pauses(frame));
    shown.map(|frame| (frame, if pauses(frame) { STEP } else { FRAME[0] as u16 })).collect()
}
