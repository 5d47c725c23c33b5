//! The coloured areas. A region covers its outlines, a band along its bars and curves, and what those enclose, less
//! whatever is not its own.

use super::outline::line_ends;
use super::plane::Area;
use super::regions::Region;
use super::{Artist, Color, Layer, Mark, Pen, ROOMY, Scene, Spot, Tint, clip};
use crate::model::geometry::{Dimension, ObjectKind};
use crate::model::sketch::ObjectId;
use crate::model::sketch::profile::{Ring, Role, Side, corners_of, encloses};
use crate::numeric::{Vec3, convex_hull};
use smallvec::{SmallVec, smallvec};

/// In pixels, each way: a band, that of a flexible part which must pass outside the bands of its bars, and what is kept
/// clear around anything else.
const BAND: f64 = 6.0;
const WIDE_BAND: f64 = 10.5;
const CLEARANCE: f64 = 6.0;
/// Bands are united in every frame, so only while so few things are shown, and for so many bars and curves in all.
const MOST_SHOWN: usize = 300;
const MOST_UNITED: usize = 450;
/// In pixels. Areas are worked out in whole numbers, which a larger one would make too coarse.
const FARTHEST: f64 = 1e5;
/// In pixels. A narrower area would only blur the coloured lines in it.
const NARROWEST: f64 = 14.0;
/// Along one bar: enough to cross the screen.
const MOST_SAMPLES: f64 = 400.0;

/// A point, a bar or a curve as it is shown.
struct Thing {
    objects: SmallVec<[ObjectId; 3]>,
    path: Vec<Spot>,
    bounds: (Spot, Spot),
}

fn overlap((low, high): (Spot, Spot), (from, to): (Spot, Spot)) -> bool {
    low.x <= to.x && from.x <= high.x && low.y <= to.y && from.y <= high.y
}

/// Spots along the path, so close that a band cannot lie between two.
fn samples(path: &[Spot]) -> impl Iterator<Item = Spot> {
    let along = |ends: &[Spot]| {
        let [from, span] = [ends[0], ends[1] - ends[0]];
        let steps = (span.flat().length() / BAND).ceil().clamp(1.0, MOST_SAMPLES);
        (1..=steps as u32).map(move |step| from + span * (f64::from(step) / steps))
    };
    path[..1].iter().copied().chain(path.windows(2).flat_map(along))
}

fn is_within_range(paths: &[Vec<Spot>]) -> bool {
    paths.iter().flatten().all(|spot| spot.flat().largest() < FARTHEST)
}

impl Scene {
    /// A convex sample, for the legend.
    pub fn swatch(&mut self, tint: Tint, corners: Vec<Spot>) {
        self.ring(Layer::Labels, &corners, self.edge(tint, 1.0));
        let shown = self.fill(Layer::Labels, corners, self.wash(tint));
        if tint == Tint::Over {
            self.hatch(Layer::Labels, &shown, 1.0);
        }
    }

    fn edge(&self, tint: Tint, strength: f64) -> Pen {
        let color = self.palette.of(tint).faded(strength);
        if tint == Tint::Under { Pen::dashed(color.faded(0.8), 1.2) } else { Pen::solid(color.faded(0.45), 1.0) }
    }

    fn wash(&self, tint: Tint) -> Color {
        self.palette.of(tint).faded(match tint {
            Tint::Under => 0.04,
            Tint::Over | Tint::Spare => 0.1,
            Tint::Plain | Tint::Well(_) | Tint::Shaky => 0.18,
        })
    }

    /// `shown` is on the screen, and turns as a hull does.
    fn hatch(&mut self, layer: Layer, shown: &[Spot], strength: f64) {
        let Some((low, high)) = Vec3::bounds(shown.iter().copied()).filter(|_| shown.len() > 2) else { return };
        let spacing = 11.0 * self.magnify;
        let pen = Pen::solid(self.palette.over.faded(0.3 * strength), 1.0);
        for stripe in ((low.x + low.y) / spacing) as i32..=((high.x + high.y) / spacing) as i32 {
            let ends = [low.y, high.y].map(|y| Vec3::new(f64::from(stripe) * spacing - y, y, 0.0));
            if let Some(ends) = clip::segment(ends, shown) {
                self.line(layer, ends, pen);
            }
        }
    }

    fn area(&mut self, tint: Tint, strength: f64, area: &Area) {
        let pieces = area.triangles().into_iter().map(|corners| self.cut(corners.into()));
        let pieces: Vec<Vec<Spot>> = pieces.filter(|piece| piece.len() > 2).collect();
        if pieces.is_empty() {
            return;
        }
        let rings = area.rings().into_iter().map(|ring| self.cut(ring)).collect();
        let hatched = if tint == Tint::Over { pieces.clone() } else { Vec::new() };
        self.push(Layer::Regions, Mark::Area { rings, pieces, color: self.wash(tint).faded(strength) });
        for piece in hatched {
            self.hatch(Layer::Regions, &convex_hull(piece, |spot| spot), strength);
        }
    }
}

impl Artist<'_> {
    fn along(&self, side: Side) -> Vec<Spot> {
        match side.ends {
            Some(ends) if !self.sketch.kind(side.curve).is_circle() => ends.map(|end| self.spots[end]).into(),
            _ => self.rim(side.curve),
        }
    }

    fn is_drawn_point(&self, id: ObjectId) -> bool {
        self.sketch.kind(id) == ObjectKind::Point && !self.sketch.is_construction(id)
    }

    /// All that is on the screen, unless that is too much.
    fn things(&self) -> Option<Vec<Thing>> {
        let sketch = self.sketch;
        let points = sketch.object_ids().filter(|&id| self.scene.shows(self.spots[id]) && self.is_drawn_point(id));
        let is_shown = |ends: &[ObjectId; 2]| {
            Vec3::bounds(ends.map(|end| self.spots[end])).is_some_and(|bounds| self.scene.meets(bounds))
        };
        let bars = self.styling.drawn_bars(sketch).map(|(_, ends)| ends).filter(is_shown);
        let sides = sketch.object_ids().filter_map(|id| Side::of(sketch, &self.styling.points_on, id));
        let sides =
            sides.filter(|side| sketch.kind(side.curve).is_circle() || side.ends.is_some_and(|ends| is_shown(&ends)));
        let all = points
            .map(|id| (smallvec![id], vec![self.spots[id]]))
            .chain(bars.map(|ends| (ends[..].into(), ends.map(|end| self.spots[end]).into())))
            .chain(sides.map(|side| (side.objects().collect(), self.along(side))));
        let shown = all.filter_map(|(objects, path): (_, Vec<Spot>)| {
            let bounds = Vec3::bounds(path.iter().copied()).filter(|&bounds| self.scene.meets(bounds))?;
            Some(Thing { objects, path, bounds })
        });
        Some(shown.take(MOST_SHOWN + 1).collect()).filter(|things: &Vec<Thing>| things.len() <= MOST_SHOWN)
    }

    /// What the region's bands run along.
    fn paths(&self, region: &Region) -> Vec<Vec<Spot>> {
        let (sketch, styling) = (self.sketch, self.styling);
        let bars = region.bars.iter().map(|(_, ends)| ends.map(|end| self.spots[end]).into());
        let mut paths: Vec<Vec<Spot>> = bars.chain(region.sides.iter().map(|&side| self.along(side))).collect();
        let mut covered: Vec<ObjectId> = region.bars.iter().flat_map(|&(_, ends)| ends).collect();
        covered.sort_unstable();
        let points: Vec<ObjectId> = region.objects.iter().copied().filter(|&id| self.is_drawn_point(id)).collect();
        let is_alone = |id: &&ObjectId| styling.profile.roles[*id] == Role::Open && covered.binary_search(id).is_err();
        paths.extend(points.iter().filter(is_alone).map(|&id| vec![self.spots[id]]));
        // An endless line has a band only where there is little else to show.
        for &id in region.objects.iter().filter(|_| points.len() < 2) {
            let on = &styling.points_on[id];
            if sketch.kind(id) == ObjectKind::Line
                && on.len() < 2
                && !sketch.is_construction(id)
                && !styling.is_track[id]
            {
                paths.push(line_ends(sketch, id, on, styling.size).map(|end| self.camera.project(end)).into());
            }
        }
        paths
    }

    fn is_worth_filling(&self, (low, high): (Spot, Spot)) -> bool {
        self.scene.meets((low, high)) && ((high - low).flat().largest() > NARROWEST || self.room > NARROWEST)
    }

    fn filled_outlines(&self, region: &Region) -> Area {
        let corners = |ring: &Ring| corners_of(ring, |side| self.along(side));
        let mut rings = Vec::new();
        for outline in &region.outlines {
            let rim = corners(&outline.rim);
            if Vec3::bounds(rim.iter().copied()).is_some_and(|bounds| self.is_worth_filling(bounds)) {
                let all = [rim].into_iter().chain(outline.holes.iter().map(corners));
                let shown: Vec<_> = all.map(|ring| clip::polygon(ring, &self.scene.window())).collect();
                rings.push(Area::inside(&shown));
            }
        }
        rings.into_iter().reduce(|all, more| all.with(&more)).unwrap_or_default()
    }

    /// How far a band reaches in this view.
    fn reach(&self, pixels: f64) -> f64 {
        pixels * self.scene.magnify * (self.room / 70.0).min(1.0)
    }

    fn united(&self, region: &Region, paths: &[Vec<Spot>], things: &[Thing]) -> Area {
        let is_under = region.tint == Tint::Under;
        let reach = self.reach(if is_under && !region.bars.is_empty() { WIDE_BAND } else { BAND });
        let bands = Area::bands(paths.iter().map(|path| &path[..]), reach);
        // A piece that lies in another is a hole in it.
        let is_solid = is_under || bands.pieces() <= 1;
        let faces = if is_solid { bands.clone().filled(None) } else { Area::inside(&bands.outer_rings()) };
        let inside = self.filled_outlines(region).with(&faces);
        let foreign = self.intruders(region, &inside.outer_rings(), things, reach);
        if foreign.is_empty() {
            return if is_solid { inside } else { inside.with(&bands) };
        }
        let points = Area::bands(foreign.iter().copied().filter(|path| path.len() == 1), self.reach(CLEARANCE));
        let own = region.objects.iter().find(|&&id| !self.sketch.kind(id).has_axis()).map(|&id| self.spots[id]);
        let others = Area::bands(foreign, self.reach(CLEARANCE)).filled(own);
        inside.without(&others).with(&bands).without(&points)
    }

    /// The paths of the things that reach into the rings, and are not the region's own.
    fn intruders<'a>(&self, region: &Region, rings: &[Vec<Spot>], things: &'a [Thing], reach: f64) -> Vec<&'a [Spot]> {
        let Some(bounds) = Vec3::bounds(rings.iter().flatten().copied()) else { return Vec::new() };
        let is_foreign = |thing: &&Thing| {
            let is_cut_out = !region.outlines.is_empty() && self.styling.profile.roles[thing.objects[0]] == Role::Hole;
            // In space, bars pass before and behind everything, and would cut an area to ribbons.
            let counts = self.sketch.dimension == Dimension::Two || thing.path.len() == 1;
            counts && !is_cut_out && overlap(thing.bounds, bounds) && !thing.objects.iter().all(|&id| region.holds(id))
        };
        let reaches_in = |thing: &&Thing| {
            // A neighbour starts in the band around the joint that they share.
            let joints: Vec<Spot> =
                thing.objects.iter().filter(|&&id| region.holds(id)).map(|id| self.spots[id]).collect();
            let is_clear = |spot: &Spot| joints.iter().all(|&joint| (joint - *spot).flat().length() > 2.0 * reach);
            is_within_range(std::slice::from_ref(&thing.path))
                && samples(&thing.path).filter(is_clear).any(|spot| rings.iter().any(|ring| encloses(ring, spot)))
        };
        things.iter().filter(is_foreign).filter(reaches_in).map(|thing| &thing.path[..]).collect()
    }

    /// Each bar's band by itself. They darken where they meet, but cost next to nothing.
    fn separate_bands(&mut self, region: &Region) {
        let pen = Pen::solid(
            self.scene.wash(region.tint).faded(self.styling.strength()),
            2.0 * BAND * (self.room / 70.0).min(1.0),
        );
        let lines = region.sides.iter().filter(|side| !self.sketch.kind(side.curve).is_circle());
        for ends in region.bars.iter().map(|&(_, ends)| ends).chain(lines.filter_map(|side| side.ends)) {
            self.scene.line(Layer::Regions, ends.map(|end| self.spots[end]), pen);
        }
    }

    /// A quick test, for the thousands that a zoomed view leaves out.
    fn may_be_shown(&self, region: &Region) -> bool {
        let corners = region.objects.iter().flat_map(|&id| {
            let radius =
                if self.sketch.kind(id).is_circle() { self.sketch.shape(id).radius() * self.camera.scale } else { 0.0 };
            [-radius, radius].map(|side| self.spots[id] + Vec3::new(side, side, 0.0))
        });
        region.bars.is_empty() && region.outlines.is_empty()
            || Vec3::bounds(corners).is_some_and(|bounds| self.scene.meets(bounds))
    }

    /// Its bands are united if there are `things` to keep clear of. `patches` have a colour of their own.
    fn region(&mut self, region: &Region, things: Option<&[Thing]>, patches: &Area) {
        let strength = self.styling.strength();
        if let Some(things) = things {
            let paths = self.paths(region);
            let rims = region.outlines.iter().flat_map(|outline| &outline.rim).flat_map(|&side| self.along(side));
            let bounds = Vec3::bounds(paths.iter().flatten().copied().chain(rims));
            if !bounds.is_some_and(|bounds| self.is_worth_filling(bounds)) {
                return;
            }
            if is_within_range(&paths) {
                let area = self.united(region, &paths, things);
                let area = if region.cluster.is_some() { area.without(patches) } else { area };
                self.scene.area(region.tint, strength, &area);
                for ring in area.rings().iter().filter(|_| region.outlines.is_empty()) {
                    self.scene.ring(Layer::Regions, ring, self.scene.edge(region.tint, strength));
                }
                return;
            }
        }
        self.scene.area(region.tint, strength, &self.filled_outlines(region));
        if region.tint != Tint::Under && self.room >= ROOMY {
            self.separate_bands(region);
        }
    }

    pub(super) fn regions(&mut self) {
        let things = (self.room >= NARROWEST && !self.styling.regions.is_empty()).then(|| self.things()).flatten();
        let mut budget = MOST_UNITED;
        let mut shown = Vec::new();
        // The flexible parts come first, and can best do without.
        for region in self.styling.regions.iter().rev().filter(|region| self.may_be_shown(region)) {
            let left = budget.checked_sub(region.bars.len() + region.sides.len());
            budget = left.unwrap_or(budget);
            shown.push((region, left.and(things.as_deref())));
        }
        let mut patches = Area::default();
        for (patch, things) in
            shown.iter().filter_map(|&(region, things)| Some((region, things.filter(|_| region.is_patch())?)))
        {
            let paths = self.paths(patch);
            if is_within_range(&paths) {
                patches = patches.with(&self.united(patch, &paths, things));
            }
        }
        for (region, things) in shown.into_iter().rev() {
            self.region(region, things, &patches);
        }
    }
}
