//! Linear and circular patterns. The copies are ordinary objects, held by ordinary constraints. A pattern only records
//! which they are, so that its count can be changed.

use super::{Constraint, ConstraintId, Driver, Isometry, ObjectId, Sketch};
use crate::model::formula::{Definition, Fault, Formula, Parameters, Sort};
use crate::model::geometry::Dimension;
use rustc_hash::{FxHashMap, FxHashSet};

pub const MOST_INSTANCES: usize = 1000;
/// In all of a sketch's patterns together.
const MOST_COPIES: f64 = 100_000.0;

#[derive(Clone, Debug, PartialEq)]
pub enum Layout {
    /// Each instance is one step on from the last.
    Linear { step: [ObjectId; 2] },
    /// The instances are spread evenly over so many degrees. A full turn has none at its end.
    Circular { center: ObjectId, degrees: Definition },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Pattern {
    pub layout: Layout,
    /// Of the instances, the original included.
    pub count: Definition,
    pub originals: Vec<ObjectId>,
    /// For each instance after the first, the image of each original, unless that has been deleted.
    pub copies: Vec<Vec<Option<ObjectId>>>,
}

impl Pattern {
    /// For each instance after the first.
    pub fn isometries(&self, parameters: &Parameters) -> Result<Vec<Isometry>, Fault> {
        let count = parameters.evaluate(&self.count)?.as_sort(Sort::Plain)?.round();
        if !(2.0..=MOST_INSTANCES as f64).contains(&count) {
            return Err(Fault::Other(format!("a pattern's count must be 2 to {MOST_INSTANCES}")));
        }
        let steps = 1..count as u32;
        Ok(match self.layout {
            Layout::Linear { step } => steps.map(|times| Isometry::Shift { step, times }).collect(),
            Layout::Circular { center, ref degrees } => {
                let span = parameters.evaluate(degrees)?.as_sort(Sort::Angle)?;
                if span == 0.0 || span.abs() > 360.0 {
                    return Err(Fault::Other("a pattern's angle must be within 360° either way, and not 0".into()));
                }
                let gaps = if span.abs() == 360.0 { count } else { count - 1.0 };
                steps.map(|step| Isometry::Turn { center, degrees: span * f64::from(step) / gaps }).collect()
            }
        })
    }

    pub fn formulas(&self) -> impl Iterator<Item = &Formula> {
        let degrees = if let Layout::Circular { degrees, .. } = &self.layout { Some(degrees) } else { None };
        degrees.into_iter().chain([&self.count]).filter_map(Definition::formula)
    }

    /// The same pattern among the objects that `replace` gives. `None` if it has lost its step, its centre or its originals.
    pub fn carried_over(&self, replace: impl Fn(ObjectId) -> Option<ObjectId>) -> Option<Self> {
        let layout = match &self.layout {
            &Layout::Linear { step: [from, to] } => Layout::Linear { step: [replace(from)?, replace(to)?] },
            Layout::Circular { center, degrees } => {
                Layout::Circular { center: replace(*center)?, degrees: degrees.clone() }
            }
        };
        let originals = Vec::from_iter(self.originals.iter().map(|&id| replace(id)));
        let kept = |images: &Vec<Option<ObjectId>>| {
            let columns = images.iter().zip(&originals).filter(|(_, original)| original.is_some());
            columns.map(|(image, _)| image.and_then(&replace)).collect()
        };
        let copies = self.copies.iter().map(kept).collect();
        let originals: Vec<ObjectId> = originals.into_iter().flatten().collect();
        (!originals.is_empty()).then(|| Self { layout, count: self.count.clone(), originals, copies })
    }

    /// The same with numbers for its formulas.
    pub fn in_numbers(mut self, parameters: &Parameters) -> Self {
        let degrees = if let Layout::Circular { degrees, .. } = &mut self.layout { Some(degrees) } else { None };
        for definition in degrees.into_iter().chain([&mut self.count]) {
            if let Ok(value) = parameters.evaluate(definition) {
                *definition = Definition::Number(value.number);
            }
        }
        self
    }

    /// Each original with each of its images, and the index of that image's instance among the copies.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, [ObjectId; 2])> {
        self.copies.iter().enumerate().flat_map(|(instance, images)| {
            self.originals
                .iter()
                .zip(images)
                .filter_map(move |(&original, &image)| Some((instance, [original, image?])))
        })
    }
}

/// The original and the image, if it is a tie of the kind that patterns make.
fn tied(constraint: &Constraint) -> Option<[ObjectId; 2]> {
    let (Constraint::Shifted([original, image, ..], _)
    | Constraint::Turned([original, image, _], _)
    | Constraint::EqualRadius([original, image])) = *constraint
    else {
        return None;
    };
    Some([original, image])
}

impl Sketch {
    /// The constraints that hold a pattern's copies to their originals, in file order.
    pub(crate) fn ties(&self, pattern: &Pattern) -> Vec<ConstraintId> {
        let pairs: FxHashSet<[ObjectId; 2]> = pattern.pairs().map(|(_, pair)| pair).collect();
        let ties = self.constraints.with_ids().filter(|(_, one)| tied(one).is_some_and(|pair| pairs.contains(&pair)));
        ties.map(|(id, _)| id).collect()
    }

    /// The index of the pattern that a constraint is a tie of.
    pub(crate) fn pattern_of(&self, tie: ConstraintId) -> Option<usize> {
        let pair = tied(self.constraint(tie))?;
        self.patterns.iter().position(|pattern| pattern.pairs().any(|(_, other)| other == pair))
    }

    /// Whether a pattern that was read can be added.
    pub(crate) fn check_pattern(&self, pattern: &Pattern) -> Result<(), Fault> {
        let refuse = |cause: String| Err(Fault::Other(cause));
        let isometry = pattern.isometries(&self.parameters)?[0];
        let originals: FxHashSet<ObjectId> = pattern.originals.iter().copied().collect();
        if originals.is_empty() || originals.len() < pattern.originals.len() {
            return refuse("a pattern needs some objects to repeat, each named once".into());
        }
        if pattern.copies.iter().any(|images| images.len() != originals.len()) {
            return refuse(format!("each list of copies needs a name for each original, {} in all", originals.len()));
        }
        let guides = &isometry.tie([ObjectId::GROUND; 2]).objects()[2..];
        let is_a_place = |id: &ObjectId| !self.kind(*id).has_axis();
        if !guides.iter().all(is_a_place) || guides.get(1) == Some(&guides[0]) {
            return refuse("a pattern's centre is a point or a circle, and its step two of those".into());
        }
        if matches!(isometry, Isometry::Turn { center, .. } if originals.contains(&center) || self.dimension == Dimension::Three)
        {
            return refuse("a circular pattern needs a 2D sketch, and cannot repeat its own centre".into());
        }
        if let Some(&endless) = pattern.originals.iter().find(|&id| !is_a_place(id) && self.ends(*id).is_none()) {
            return refuse(format!("\"{}\" has no ends, so a pattern cannot repeat it", self.name(endless)));
        }
        let size = self.size();
        let is_left_behind = |end: &ObjectId| !originals.contains(end) && !isometry.takes(self, [*end; 2], size);
        let ends = pattern.originals.iter().filter_map(|&id| self.ends(id)).flatten();
        if let Some(end) = ends.filter(|_| pattern.copies.is_empty()).find(is_left_behind) {
            return refuse(format!("a pattern that repeats a curve must repeat its end \"{}\" too", self.name(end)));
        }
        match self.unlike_pair(pattern) {
            Some([original, image]) => {
                refuse(format!("\"{}\" is no copy of \"{}\"", self.name(image), self.name(original)))
            }
            None => Ok(()),
        }
    }

    /// An original and an image that differ in kind or in their ends, as they do once one of them has been cut.
    fn unlike_pair(&self, pattern: &Pattern) -> Option<[ObjectId; 2]> {
        let columns: FxHashMap<ObjectId, usize> = pattern.originals.iter().copied().zip(0..).collect();
        let is_unlike = |&(instance, [original, image]): &(usize, [ObjectId; 2])| {
            let image_of = |end| columns.get(&end).map_or(Some(end), |&column| pattern.copies[instance][column]);
            self.kind(original) != self.kind(image)
                || columns.contains_key(&image)
                || self.ends(original).map(|ends| ends.map(image_of)) != self.ends(image).map(|ends| ends.map(Some))
        };
        pattern.pairs().find(is_unlike).map(|(_, pair)| pair)
    }

    /// Forgets the patterns whose instances are no longer alike, and says whether there were any. Their ties stay.
    pub(crate) fn release_unlike_patterns(&mut self) -> bool {
        let all = std::mem::take(&mut self.patterns);
        let count = all.len();
        self.patterns = all.into_iter().filter(|pattern| self.unlike_pair(pattern).is_none()).collect();
        self.patterns.len() < count
    }

    /// What the patterns would come to with these parameters.
    pub(super) fn check_patterns(patterns: &[Pattern], parameters: &Parameters) -> Result<Vec<Vec<Isometry>>, Fault> {
        let all: Vec<_> = patterns.iter().map(|pattern| pattern.isometries(parameters)).collect::<Result<_, _>>()?;
        let mut growth: FxHashMap<ObjectId, f64> = FxHashMap::default();
        let mut copies = 0.0;
        for (pattern, isometries) in patterns.iter().zip(&all) {
            // A pattern of a pattern grows with it.
            let originals: f64 = pattern.originals.iter().map(|id| growth.get(id).copied().unwrap_or(1.0)).sum();
            copies += originals * isometries.len() as f64;
            let factor = isometries.len() as f64 / pattern.copies.len().max(1) as f64;
            for (_, [original, image]) in pattern.pairs() {
                growth.insert(image, factor * growth.get(&original).copied().unwrap_or(1.0));
            }
            if copies > MOST_COPIES {
                return Err(Fault::Other(format!(
                    "the patterns of a sketch hold at most {MOST_COPIES} copied objects"
                )));
            }
        }
        Ok(all)
    }

    /// Replaces the patterns, and adds, removes and moves copies to suit them. Nothing changes if that fails.
    pub(crate) fn set_patterns(&mut self, patterns: Vec<Pattern>) -> Result<(), Fault> {
        let all = Self::check_patterns(&patterns, &self.parameters)?;
        self.patterns = patterns;
        self.lay_out_patterns(&all);
        Ok(())
    }

    /// `all` has the isometries of each.
    pub(super) fn lay_out_patterns(&mut self, all: &[Vec<Isometry>]) {
        let mut gone = FxHashSet::default();
        for (pattern, isometries) in self.patterns.iter_mut().zip(all) {
            let surplus = pattern.copies.split_off(isometries.len().min(pattern.copies.len()));
            gone.extend(surplus.into_iter().flatten().flatten());
            let orphans = Vec::from_iter(pattern.pairs().filter(|(_, pair)| gone.contains(&pair[0])));
            gone.extend(orphans.into_iter().map(|(_, pair)| pair[1]));
        }
        for (index, isometries) in all.iter().enumerate() {
            self.respace(index, isometries);
            self.add_instances(index, all, &mut gone);
        }
        if !gone.is_empty() {
            self.remove(&Vec::from_iter(gone), &[]);
        }
        // A parameter that sets a count cannot be the motor, since a motion keeps its objects from frame to frame.
        let is_laid_out = matches!(&self.driver, Some(Driver::Parameter(name)) if self.lays_out_a_pattern(name));
        self.driver.take_if(|_| is_laid_out);
    }

    /// If the angle between instances has changed, restates their ties and redraws them.
    fn respace(&mut self, index: usize, isometries: &[Isometry]) {
        let pairs = Vec::from_iter(self.patterns[index].pairs());
        let instances: FxHashMap<[ObjectId; 2], usize> =
            pairs.iter().map(|&(instance, pair)| (pair, instance)).collect();
        let mut has_changed = false;
        for tie in self.constraints.items_mut() {
            if let Constraint::Turned([original, image, center], degrees) = tie
                && let Some(&instance) = instances.get(&[*original, *image])
                && let Isometry::Turn { center: own, degrees: wanted } = isometries[instance]
                && own == *center
            {
                has_changed |= std::mem::replace(degrees, wanted) != wanted;
            }
        }
        if !has_changed {
            return;
        }
        for &(instance, [original, image]) in &pairs {
            self.objects[image].shape = isometries[instance].image(self, original);
        }
        for (_, [_, image]) in pairs {
            self.objects[image].shape = self.shape(image);
        }
    }

    /// Adds the instances that a pattern lacks. A later pattern that repeats all of it takes them in too, so that a grid
    /// stays whole. The images of what is `gone` join that.
    fn add_instances(&mut self, index: usize, all: &[Vec<Isometry>], gone: &mut FxHashSet<ObjectId>) {
        let Pattern { originals, copies, .. } = self.patterns[index].clone();
        if copies.len() == all[index].len() {
            return;
        }
        let added = self.add_images(&originals, &all[index][copies.len()..]);
        self.patterns[index].copies.extend(added.iter().map(|images| images.iter().copied().map(Some).collect()));
        let orphans = self.patterns[index].pairs().filter(|(_, pair)| gone.contains(&pair[0]));
        gone.extend(Vec::from_iter(orphans.map(|(_, pair)| pair[1])));
        let Some(last) = copies.last() else { return };
        let mut new = added.concat();
        for (later, isometries) in all.iter().enumerate().skip(index + 1) {
            let repeated: FxHashSet<&ObjectId> = self.patterns[later].originals.iter().collect();
            if !originals.iter().chain(last.iter().flatten()).all(|id| repeated.contains(id)) {
                continue;
            }
            let added = self.add_images(&new, &isometries[..self.patterns[later].copies.len()]);
            let pattern = &mut self.patterns[later];
            pattern.originals.extend(&new);
            for (images, more) in pattern.copies.iter_mut().zip(&added) {
                images.extend(more.iter().copied().map(Some));
            }
            new.extend(added.concat());
        }
    }

    /// Whether a pattern's count or angle follows the parameter, by however many formulas.
    pub(crate) fn lays_out_a_pattern(&self, name: &str) -> bool {
        let mut waiting = Vec::from_iter(self.patterns.iter().flat_map(Pattern::formulas).flat_map(Formula::names));
        let mut seen = FxHashSet::default();
        while let Some(used) = waiting.pop() {
            let definition = self.parameters.index_of(used).ok().map(|index| &self.parameters.list()[index].definition);
            if seen.insert(used) {
                waiting.extend(definition.and_then(Definition::formula).into_iter().flat_map(Formula::names));
            }
        }
        seen.contains(name)
    }
}
