//! The coloured areas. A region covers its outlines and what its bars and curves enclose, less whatever is not its own.

use super::faces::Face;
use super::plane::Area;
use super::regions::Region;
use super::{Artist, Color, Layer, Mark, Pen, Scene, Spot, Tint, clip};
use crate::model::geometry::{Dimension, ObjectKind};
use crate::model::sketch::ObjectId;
use crate::model::sketch::profile::{Ring, Role, Side, corners_of, encloses};
use crate::numeric::Vec3;
use smallvec::{SmallVec, smallvec};

/// In pixels, each way: the band that joins bars and curves into faces, which their own lines hide, and what is kept
/// around a point, or clear around anything foreign.
const BAND: f64 = 0.8;
const CLEARANCE: f64 = 6.0;
/// In pixels, each way: the band along the curves of a cluster that encloses nothing.
const OPEN_BAND: f64 = 4.5;
/// In pixels, between the stripes of a hatch.
const HATCH: f64 = 11.0;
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

/// Spots along the path, as close as the clearance.
fn samples(path: &[Spot]) -> impl Iterator<Item = Spot> {
    let along = |ends: &[Spot]| {
        let [from, span] = [ends[0], ends[1] - ends[0]];
        let steps = (span.flat().length() / CLEARANCE).ceil().clamp(1.0, MOST_SAMPLES);
        (1..=steps as u32).map(move |step| from + span * (f64::from(step) / steps))
    };
    path[..1].iter().copied().chain(path.windows(2).flat_map(along))
}

fn is_within_range(paths: &[Vec<Spot>]) -> bool {
    paths.iter().flatten().all(|spot| spot.flat().largest() < FARTHEST)
}

impl Scene {
    /// A sample of an area, or of what is loose.
    pub fn swatch(&mut self, tint: Tint, middle: Spot, half: Spot) {
        let color = self.palette.of(tint);
        if tint == Tint::Under {
            self.line(Layer::Labels, [-half.x, half.x].map(|side| middle + Vec3::X * side), Pen::solid(color, 1.5));
            return self.point(Layer::Labels, middle, 4.0, false, true);
        }
        let corners = Self::rectangle(middle, half);
        self.fill(Layer::Labels, corners.clone(), self.wash(tint));
        self.ring(Layer::Labels, &corners, Pen::solid(color, 1.0));
        if tint == Tint::Over {
            self.hatch(Layer::Labels, &[corners], 1.0);
        }
    }

    fn wash(&self, tint: Tint) -> Color {
        self.palette.of(tint).faded(match tint {
            Tint::Under | Tint::Over | Tint::Spare => 0.1,
            Tint::Moving(_) => 0.15,
            Tint::Plain | Tint::Well | Tint::Shaky => 0.2,
        })
    }

    /// What is inside an odd number of the rings, which are on the screen. Each stripe is one line from edge to edge.
    fn hatch(&mut self, layer: Layer, rings: &[Vec<Spot>], strength: f64) {
        let spacing = HATCH * self.magnify;
        let height = |spot: Spot| (spot.x + spot.y) / spacing;
        let mut crossings = Vec::new();
        for (&from, &to) in rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1))) {
            let [start, end] = [from, to].map(height);
            for stripe in start.min(end).ceil() as i32..start.max(end).ceil() as i32 {
                crossings.push((stripe, from + (to - from) * ((f64::from(stripe) - start) / (end - start))));
            }
        }
        crossings.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.x.total_cmp(&b.1.x)));
        let pen = Pen::solid(self.palette.over.faded(0.4 * strength), 1.0);
        for [(_, from), (_, to)] in crossings.as_chunks().0 {
            self.line(layer, [*from, *to], pen);
        }
    }

    fn area(&mut self, tint: Tint, strength: f64, area: &Area) {
        let pieces = area.triangles().into_iter().map(|corners| self.cut(corners.into()));
        let pieces: Vec<Vec<Spot>> = pieces.filter(|piece| piece.len() > 2).collect();
        if pieces.is_empty() {
            return;
        }
        let rings: Vec<Vec<Spot>> = area.rings().into_iter().map(|ring| self.cut(ring)).collect();
        if tint == Tint::Over {
            self.hatch(Layer::Regions, &rings, strength);
        }
        self.push(Layer::Regions, Mark::Area { rings, pieces, color: self.wash(tint).faded(strength) });
    }
}

impl Artist<'_> {
    pub(super) fn along(&self, side: Side) -> Vec<Spot> {
        match (side.derived, side.ends) {
            (Some(id), _) => self.derived_path(id),
            (_, Some(ends)) if side.is_straight(self.sketch) => ends.map(|end| self.spots[end]).into(),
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
        let bars = self.styling.bars.iter().map(|&(_, ends)| ends).filter(is_shown);
        let sides = Side::all(sketch, &self.styling.points_on);
        let sides = sides.filter(|side| !side.is_straight(sketch) || side.ends.is_some_and(|ends| is_shown(&ends)));
        let all = points
            .map(|id| (smallvec![id], vec![self.spots[id]]))
            .chain(bars.map(|ends| (ends[..].into(), ends.map(|end| self.spots[end]).into())))
            .chain(sides.map(|side| (side.objects(sketch).collect(), self.along(side))));
        let shown = all.filter_map(|(objects, path): (_, Vec<Spot>)| {
            let bounds = Vec3::bounds(path.iter().copied()).filter(|&bounds| self.scene.meets(bounds))?;
            Some(Thing { objects, path, bounds })
        });
        Some(shown.take(MOST_SHOWN + 1).collect()).filter(|things: &Vec<Thing>| things.len() <= MOST_SHOWN)
    }

    /// The region's bars and curves, and each point that is on none of them.
    fn paths(&self, region: &Region) -> Vec<Vec<Spot>> {
        let bars = region.bars.iter().map(|(_, ends)| ends.map(|end| self.spots[end]).into());
        let mut paths: Vec<Vec<Spot>> = bars.chain(region.sides.iter().map(|&side| self.along(side))).collect();
        let on_sides = region.sides.iter().flat_map(|side| &self.styling.points_on[side.curve]).copied();
        let mut covered: Vec<ObjectId> = region.bars.iter().flat_map(|&(_, ends)| ends).chain(on_sides).collect();
        covered.sort_unstable();
        let is_alone = |&&id: &&ObjectId| {
            region.outlines.is_empty()
                && self.is_drawn_point(id)
                && !self.styling.is_end[id]
                && covered.binary_search(&id).is_err()
        };
        paths.extend(region.objects.iter().filter(is_alone).map(|&id| vec![self.spots[id]]));
        paths
    }

    /// For a cluster that encloses nothing: its curves, points and rims, unless the face of a plane has its colour.
    fn marked_members(&self, region: &Region) -> Area {
        let (sketch, styling) = (self.sketch, self.styling);
        let mut members = Vec::from_iter(region.objects.iter().copied().filter(|id| !styling.datums.contains(id)));
        if members.iter().any(|&id| self.is_drawn(id)) {
            members.retain(|&id| self.is_drawn(id));
        }
        if self.opaque_planes().iter().any(|&(_, id)| region.holds(id) && self.face_tint(id) == region.tint) {
            return Area::default();
        }
        // A segment or an arc whose end slides is marked only where nothing else would show the cluster.
        let has_only_those = members.iter().all(|&id| sketch.ends(id).is_some());
        let mut curves = Vec::from_iter(region.sides.iter().map(|&side| self.along(side)));
        let mut points = Vec::new();
        for id in members {
            match sketch.kind(id) {
                ObjectKind::Point if self.scene.shows(self.spots[id]) => points.push([self.spots[id]]),
                ObjectKind::Plane => curves.push([0, 1, 2, 3, 0].map(|corner| self.corners(id)[corner]).into()),
                _ if !has_only_those && sketch.ends(id).is_some() => {}
                ObjectKind::Line => curves.extend(self.stretch(id).map(Vec::from)),
                kind if kind.is_circle() => curves.push(self.rim(id)),
                _ => {}
            }
        }
        let window = self.scene.window();
        let shown = |curve: &Vec<Spot>| match is_within_range(std::slice::from_ref(curve)) {
            true => vec![curve.clone()],
            false => curve.array_windows().filter_map(|&ends| clip::segment(ends, &window)).map(Vec::from).collect(),
        };
        let curves = Vec::from_iter(curves.iter().flat_map(shown));
        let bands = Area::bands(curves.iter().map(Vec::as_slice), self.clearance() * OPEN_BAND / CLEARANCE);
        bands.with(&Area::bands(points.iter().map(|point| &point[..]), 1.5 * self.clearance()))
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

    fn clearance(&self) -> f64 {
        CLEARANCE * self.scene.magnify * (self.room / 70.0).min(1.0)
    }

    /// All the same way round on the screen.
    fn triangles_of(&self, face: &Face) -> impl Iterator<Item = Vec<Spot>> {
        face[1..].array_windows().map(|&[from, to]| {
            let [a, b, c] = [face[0], from, to].map(|id| self.spots[id]);
            if (b - a).turn(c - a) > 0.0 { vec![a, b, c] } else { vec![a, c, b] }
        })
    }

    fn united(&self, region: &Region, paths: &[Vec<Spot>], things: &[Thing]) -> Area {
        let (points, lines): (Vec<_>, Vec<_>) = paths.iter().map(Vec::as_slice).partition(|path| path.len() == 1);
        let width = BAND * self.scene.magnify;
        let (faces, bands) = if self.sketch.dimension == Dimension::Three && !region.faces.is_empty() {
            // Bars that only cross on the screen enclose nothing, so only their ends get a band.
            let ends = region.objects.iter().filter(|&&id| self.is_drawn_point(id)).map(|id| &self.spots[id]);
            let faces = Area::of_convex(region.faces.iter().flat_map(|face| self.triangles_of(face)));
            (faces, Area::bands(ends.map(std::slice::from_ref), width))
        } else {
            let bands = Area::bands(lines, width);
            // A piece that lies in another is a hole in it.
            let is_solid = bands.pieces() <= 1;
            (if is_solid { bands.clone().filled(None) } else { Area::inside(&bands.outer_rings()) }, bands)
        };
        let bands = bands.with(&Area::bands(points, 1.5 * self.clearance()));
        let inside = self.filled_outlines(region).with(&faces).with(&bands);
        let foreign = self.intruders(region, &inside.outer_rings(), things);
        if foreign.is_empty() {
            return inside;
        }
        let points = Area::bands(foreign.iter().copied().filter(|path| path.len() == 1), self.clearance());
        // What lies around the region is no hole in it. An outline tells that better than a point that may be far off.
        let on_rims = region.outlines.iter().flat_map(|outline| outline.rim[0].objects(self.sketch));
        let mut members = on_rims.chain(region.objects.iter().copied());
        let own = members.find(|&id| !self.sketch.kind(id).has_axis()).map(|id| self.spots[id]);
        let others = Area::bands(foreign, self.clearance()).filled(own);
        inside.without(&others).with(&bands).without(&points)
    }

    /// The paths of the things that reach into the rings, and are not the region's own.
    fn intruders<'a>(&self, region: &Region, rings: &[Vec<Spot>], things: &'a [Thing]) -> Vec<&'a [Spot]> {
        let Some(bounds) = Vec3::bounds(rings.iter().flatten().copied()) else { return Vec::new() };
        let is_foreign = |thing: &&Thing| {
            let is_cut_out = !region.outlines.is_empty() && self.styling.profile.roles[thing.objects[0]] == Role::Hole;
            // In space, bars pass before and behind everything, and would cut an area to ribbons.
            let counts = self.sketch.dimension == Dimension::Two || thing.path.len() == 1;
            counts && !is_cut_out && overlap(thing.bounds, bounds) && !thing.objects.iter().all(|&id| region.holds(id))
        };
        let reaches_in = |thing: &&Thing| {
            // A neighbour starts at the joint that they share.
            let joints: Vec<Spot> =
                thing.objects.iter().filter(|&&id| region.holds(id)).map(|id| self.spots[id]).collect();
            let is_clear = |spot: &Spot| joints.iter().all(|&joint| (joint - *spot).flat().length() > self.clearance());
            is_within_range(std::slice::from_ref(&thing.path))
                && samples(&thing.path).filter(is_clear).any(|spot| rings.iter().any(|ring| encloses(ring, spot)))
        };
        things.iter().filter(is_foreign).filter(reaches_in).map(|thing| &thing.path[..]).collect()
    }

    /// A quick test, for the thousands that a zoomed view leaves out.
    fn may_be_shown(&self, region: &Region) -> bool {
        let corners = region.objects.iter().flat_map(|&id| {
            let radius =
                if self.sketch.kind(id).is_circle() { self.sketch.shape(id).radius() * self.camera.scale } else { 0.0 };
            [-radius, radius].map(|side| self.spots[id] + Vec3::new(side, side, 0.0))
        });
        // An ellipse or a spline may reach beyond its points.
        let mut rims = region.outlines.iter().flat_map(|outline| &outline.rim);
        region.bars.is_empty() && region.outlines.is_empty()
            || rims.any(|side| side.derived.is_some())
            || Vec3::bounds(corners).is_some_and(|bounds| self.scene.meets(bounds))
    }

    /// What its bars enclose is filled if there are `things` to keep clear of. `patches` have a colour of their own.
    fn region(&mut self, region: &Region, things: Option<&[Thing]>, patches: &Area) {
        let strength = self.styling.strength();
        if region.is_open && things.is_some() {
            return self.scene.area(region.tint, strength, &self.marked_members(region));
        }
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
                let area = if area.is_empty() { self.marked_members(region) } else { area };
                return self.scene.area(region.tint, strength, &area);
            }
        }
        self.scene.area(region.tint, strength, &self.filled_outlines(region));
    }

    pub(super) fn regions(&mut self) {
        let things = (self.room >= NARROWEST && !self.styling.regions.is_empty()).then(|| self.things()).flatten();
        let mut budget = MOST_UNITED;
        let mut shown = Vec::new();
        // In reverse, so that the patches, which mark faults, get the budget first.
        for region in self.styling.regions.iter().rev().filter(|region| self.may_be_shown(region)) {
            let left = budget.checked_sub(if region.is_open {
                region.objects.len()
            } else {
                region.bars.len() + region.sides.len()
            });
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
