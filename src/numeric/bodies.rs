//! Rigid bodies, grown a block at a time, and the smaller matrix in which each is one displacement.
//!
//! Peeling stops at a block with more rows than columns, so it leaves a braced solid whole. Growth goes the other way:
//! a block joins a body once its rows to the body determine it. Those rows are a triangular basis, and any further row
//! within the body is redundant. What a body can still do is be displaced, so it needs only three or six columns.

use super::{Echelon, Entry, Field, SparseRows, empty_lists};
use smallvec::SmallVec;
use std::collections::{BTreeMap, VecDeque};

/// A smaller body saves fewer columns than it costs in fill.
const FEWEST_BLOCKS: usize = 8;
/// A start that lacks some displacement with this many blocks is given up. Three points in space have all six.
const LONGEST_START: usize = 4;
/// Failed starts at a hub each look at all its rows, so growth stops after so many visits for each row.
const VISITS_A_ROW: usize = 40;

/// How fast each displacement moves each column of a block: first the slides, then the turns.
pub type Speeds<F> = [[F; 6]; 4];

pub struct Displacements<'a, F> {
    /// Three or six.
    pub count: usize,
    pub of_block: &'a dyn Fn(usize) -> Speeds<F>,
}

struct Member {
    block: usize,
    /// They tie it to earlier members, and are independent on its columns.
    rows: SmallVec<[u32; 4]>,
}

pub struct Bodies {
    displacements: usize,
    /// The first is the ground's, which cannot be displaced and may be empty.
    bodies: Vec<Vec<Member>>,
    /// By block: its body, and its place there.
    places: Vec<Option<(u32, u32)>>,
    /// The rows that lie within a body and are no part of its basis.
    pub surplus: Vec<usize>,
    /// The rows that reach out of a body, or are in none.
    pub open: Vec<usize>,
}

struct Growth<'a, F> {
    rows: &'a SparseRows<F>,
    displacements: usize,
    speeds: Vec<Speeds<F>>,
    scale: F,
    rows_of: Vec<SmallVec<[u32; 6]>>,
    /// By row: a displacement breaks it, so it holds only for the ground's body.
    is_grounded: Vec<bool>,
    places: Vec<Option<(u32, u32)>>,
    was_tried: Vec<bool>,
    body: u32,
    members: Vec<Member>,
    /// The independent rows that each block outside has to the body.
    ties: Vec<SmallVec<[u32; 4]>>,
    /// The blocks that have had one.
    near: Vec<usize>,
    determined: VecDeque<usize>,
    visits: usize,
}

impl<F: Field> Growth<'_, F> {
    fn offer(&mut self, row: u32) {
        let is_inside = |block: usize| self.places[block].is_some_and(|(body, _)| body == self.body);
        let mut outside =
            self.rows.row(row as usize).iter().map(|entry| entry.block).filter(|&block| !is_inside(block));
        let (Some(block), None) = (outside.next(), outside.next()) else { return };
        if self.places[block].is_some() || self.body > 0 && self.is_grounded[row as usize] {
            return;
        }
        let ties = &mut self.ties[block];
        if ties.is_empty() {
            self.near.push(block);
        }
        if self.rows.tie(block, ties, row, self.scale) && ties.len() == self.rows.widths[block] as usize {
            self.determined.push_back(block);
        }
    }

    fn join(&mut self, block: usize) {
        self.places[block] = Some((self.body, self.members.len() as u32));
        self.members.push(Member { block, rows: std::mem::take(&mut self.ties[block]) });
        self.visits += self.rows_of[block].len();
        for index in 0..self.rows_of[block].len() {
            self.offer(self.rows_of[block][index]);
        }
    }

    /// Adds the block's displacements to `frame`, if its ties leave it no other motion.
    fn widens(&self, frame: &mut Echelon<F>, block: usize) -> bool {
        let (width, rank) = (self.rows.widths[block] as usize, frame.rank());
        let wanted = width - self.ties[block].len();
        for speeds in self.speeds[block][..width].iter().take_while(|_| rank + wanted <= self.displacements) {
            frame.insert(Echelon::row(&speeds.map(|speed| speed * self.scale), F::ZERO));
        }
        let is_held = frame.rank() == rank + wanted;
        if !is_held {
            frame.truncate(rank);
        }
        is_held
    }

    /// Gathers a few blocks that are rigid together, and have every displacement.
    fn start_at(&mut self, first: usize) -> Option<()> {
        let mut frame = Echelon::new(self.displacements);
        self.widens(&mut frame, first).then_some(())?;
        self.join(first);
        while frame.freedom() > 0 {
            (self.members.len() < LONGEST_START).then_some(())?;
            self.near.sort_unstable_by_key(|&block| (std::cmp::Reverse(self.ties[block].len()), block));
            let mut near = self.near.iter().copied().filter(|&block| !self.ties[block].is_empty());
            let block = near.find(|&block| self.widens(&mut frame, block))?;
            self.join(block);
        }
        Some(())
    }

    fn extend(&mut self) {
        while let Some(block) = self.determined.pop_front() {
            if self.places[block].is_none() {
                self.join(block);
            }
        }
    }

    /// `None`, and they are no body's, if there are fewer than `least`.
    fn take_members(&mut self, least: usize) -> Option<Vec<Member>> {
        self.near.drain(..).for_each(|block| self.ties[block].clear());
        self.determined.clear();
        if self.members.len() >= least {
            return Some(std::mem::take(&mut self.members));
        }
        for Member { block, .. } in self.members.drain(..) {
            (self.places[block], self.was_tried[block]) = (None, true);
        }
        None
    }
}

impl Bodies {
    /// `None` if there is none. `scale` is as for [`SparseRows::peel`].
    pub fn grow<F: Field>(rows: &SparseRows<F>, displacements: &Displacements<F>, scale: F) -> Option<Self> {
        let blocks = rows.widths.len();
        let rows_of = rows.rows_of_blocks();
        let mut rng = super::Stream::Displacement.rng();
        let twist = [(); 6].map(|()| F::random(&mut rng));
        let speeds =
            |block: usize| if rows_of[block].is_empty() { [[F::ZERO; 6]; 4] } else { (displacements.of_block)(block) };
        let speeds: Vec<Speeds<F>> = (0..blocks).map(speeds).collect();
        let displaced: Vec<[F; 4]> = speeds.iter().map(|speeds| speeds.map(|speeds| F::dot(&speeds, &twist))).collect();
        let mut growth = Growth {
            rows,
            displacements: displacements.count,
            speeds,
            scale,
            is_grounded: (0..rows.count()).map(|row| !rows.row_times(row, &displaced).negligible()).collect(),
            rows_of,
            places: vec![None; blocks],
            body: 0,
            members: Vec::new(),
            ties: empty_lists(blocks),
            near: Vec::new(),
            was_tried: vec![false; blocks],
            determined: VecDeque::new(),
            visits: 0,
        };
        for row in (0..rows.count()).filter(|&row| rows.row(row).len() == 1) {
            growth.offer(row as u32);
        }
        growth.extend();
        let mut bodies = Vec::from_iter(growth.take_members(0));
        for first in 0..blocks {
            if growth.visits > VISITS_A_ROW * rows.count() {
                break;
            }
            if growth.was_tried[first] || growth.places[first].is_some() || growth.rows_of[first].is_empty() {
                continue;
            }
            growth.body = bodies.len() as u32;
            if growth.start_at(first).is_some() {
                growth.extend();
            }
            bodies.extend(growth.take_members(FEWEST_BLOCKS));
        }
        let Growth { places, is_grounded, .. } = growth;
        let mut found =
            Self { displacements: displacements.count, bodies, places, surplus: Vec::new(), open: Vec::new() };
        found.sort_rows(rows, &is_grounded);
        (found.open.len() < rows.count()).then_some(found)
    }

    fn sort_rows<F: Field>(&mut self, rows: &SparseRows<F>, is_grounded: &[bool]) {
        let mut is_in_basis = vec![false; rows.count()];
        for &row in self.bodies.iter().flatten().flat_map(|member| &member.rows) {
            is_in_basis[row as usize] = true;
        }
        for row in (0..rows.count()).filter(|&row| !is_in_basis[row]) {
            let mut bodies = rows.row(row).iter().map(|entry| self.places[entry.block].map(|(body, _)| body));
            let first = bodies.next().flatten().filter(|&body| body == 0 || !is_grounded[row]);
            let is_within = first.is_some() && bodies.all(|body| body == first);
            if is_within { &mut self.surplus } else { &mut self.open }.push(row);
        }
    }

    /// The blocks of each body that can be displaced.
    pub fn floating(&self) -> impl Iterator<Item = impl Iterator<Item = usize> + Clone> {
        self.bodies[1..].iter().map(|members| members.iter().map(|member| member.block))
    }

    /// A floating body's columns come after all others, in blocks of three.
    fn first_block_of(&self, body: u32) -> usize {
        self.places.len() + (body as usize - 1) * self.displacements / 3
    }

    /// The open rows, on the blocks outside every body and on the bodies' displacements. `speeds` is given the index of
    /// a floating body and one of its blocks.
    pub fn contract<F: Field>(
        &self,
        rows: &SparseRows<F>,
        speeds: impl Fn(usize, usize) -> Speeds<F>,
    ) -> SparseRows<F> {
        let own = rows.widths.iter().zip(&self.places).map(|(&width, place)| if place.is_some() { 0 } else { width });
        let mut widths: Vec<u8> = own.collect();
        widths.resize(self.first_block_of(self.bodies.len() as u32), 3);
        let mut contracted = SparseRows::new(widths);
        let mut entries = Vec::new();
        for &row in &self.open {
            for entry in rows.row(row) {
                let Some((body @ 1.., _)) = self.places[entry.block] else {
                    entries.push(*entry);
                    continue;
                };
                let speeds = speeds(body as usize - 1, entry.block);
                let along = |axis: usize| F::dot(&entry.values, &speeds.map(|speeds| speeds[axis]));
                entries.extend((0..self.displacements / 3).map(|half| Entry {
                    block: self.first_block_of(body) + half,
                    values: [along(3 * half), along(3 * half + 1), along(3 * half + 2), F::ZERO],
                }));
            }
            contracted.push(entries.drain(..));
        }
        contracted
    }

    /// A flex of the contracted rows as one of the whole.
    pub fn spread<F: Field>(&self, mut flex: Vec<[F; 4]>, displacements: &Displacements<F>) -> Vec<[F; 4]> {
        for (body, members) in self.bodies.iter().enumerate() {
            let mut twist = [F::ZERO; 6];
            for axis in (0..self.displacements).filter(|_| body > 0) {
                twist[axis] = flex[self.first_block_of(body as u32) + axis / 3][axis % 3];
            }
            for &Member { block, .. } in members {
                flex[block] = (displacements.of_block)(block).map(|speeds| F::dot(&speeds, &twist));
            }
        }
        flex.truncate(self.places.len());
        flex
    }

    /// Sets the forces of the bases so that they bear the others, which must be in balance on each body as a whole.
    pub fn bear<F: Field>(&self, rows: &SparseRows<F>, stress: &mut [F]) {
        let mut loads = rows.combine(stress.iter().copied());
        for member in self.bodies.iter().flatten().rev() {
            for (row, force) in member.reactions(rows, loads[member.block]) {
                stress[row] = force;
                for entry in rows.row(row) {
                    entry.add_to(&mut loads[entry.block], force);
                }
            }
        }
    }

    /// The one minimal dependent set of a surplus row and the basis, in an exact field. Sorted.
    pub fn circuit<F: Field>(&self, rows: &SparseRows<F>, surplus: usize) -> Vec<usize> {
        let mut support = Vec::new();
        let mut loads = BTreeMap::new();
        let mut forces: SmallVec<[(usize, F); 4]> = [(surplus, F::ONE)].into_iter().collect();
        let mut done = None;
        loop {
            for (row, force) in forces.into_iter().filter(|&(_, force)| force != F::ZERO) {
                support.push(row);
                for entry in rows.row(row) {
                    if let Some(place) = self.places[entry.block].filter(|&place| Some(place) != done) {
                        entry.add_to(loads.entry(place).or_insert([F::ZERO; 4]), force);
                    }
                }
            }
            let Some((place @ (body, index), load)) = loads.pop_last() else { break };
            done = Some(place);
            forces = self.bodies[body as usize][index as usize].reactions(rows, load).collect();
        }
        support.sort_unstable();
        support
    }
}

impl Member {
    /// The forces in its rows that balance a load on it.
    fn reactions<F: Field>(&self, rows: &SparseRows<F>, load: [F; 4]) -> impl Iterator<Item = (usize, F)> {
        let own: SmallVec<[[F; 4]; 4]> = self.rows.iter().map(|&row| rows.on_block(row as usize, self.block)).collect();
        let mut balance = Echelon::new(own.len());
        for column in 0..rows.widths[self.block] as usize {
            let coefficients: SmallVec<[F; 4]> = own.iter().map(|values| values[column]).collect();
            balance.insert(Echelon::row(&coefficients, -load[column]));
        }
        self.rows.iter().map(|&row| row as usize).zip(balance.solution(|| F::ZERO))
    }
}
