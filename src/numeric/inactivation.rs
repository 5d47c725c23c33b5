//! Elimination in one sweep, with a few columns set aside as parameters, as in the inactivation decoding of
//! fountain codes.
//!
//! Where no block is determined by those before it, the one that is nearest to that has its free columns made
//! parameters. A space frame needs only a handful, and its other rows then make a small dense system in those.
//! Rounding would grow without bound along a sweep, so this is only for an exact field.

use super::bodies::{Member, bear};
use super::{Echelon, Entry, Field, Fp, Ring, SparseRows};
use smallvec::SmallVec;
use std::collections::VecDeque;

/// With more, a sparse factorisation is usually quicker.
const MOST_PARAMETERS: usize = 160;

pub struct Inactivation {
    members: Vec<Member>,
    parameters: usize,
    /// The rows that determine nothing.
    pub surplus: Vec<usize>,
    /// By block: for each column, its value in terms of the parameters that there were at its turn.
    values: Vec<Vec<Fp>>,
}

/// `None` if that takes too many parameters.
fn order(rows: &SparseRows<Fp>) -> Option<Vec<Member>> {
    let rows_of = rows.rows_of_blocks();
    let mut ties: Vec<SmallVec<[u32; 4]>> = vec![SmallVec::new(); rows_of.len()];
    let mut is_placed = vec![false; rows_of.len()];
    // By the columns that a block would leave free.
    let mut waiting: [VecDeque<usize>; 5] = Default::default();
    waiting[4].extend((0..rows_of.len()).filter(|&block| !rows_of[block].is_empty()));
    let mut offered: Vec<u32> = (0..rows.count() as u32).collect();
    let mut members = Vec::new();
    let mut parameters = 0;
    loop {
        for row in offered.drain(..) {
            let mut open = rows.row(row as usize).iter().map(|entry| entry.block).filter(|&block| !is_placed[block]);
            let (Some(block), None) = (open.next(), open.next()) else { continue };
            if rows.tie(block, &mut ties[block], row, Fp::ONE) {
                waiting[rows.widths[block] as usize - ties[block].len()].push_back(block);
            }
        }
        let Some(block) = waiting.iter_mut().find_map(VecDeque::pop_front) else { return Some(members) };
        if !std::mem::replace(&mut is_placed[block], true) {
            parameters += rows.widths[block] as usize - ties[block].len();
            (parameters <= MOST_PARAMETERS).then_some(())?;
            members.push(Member { block, rows: std::mem::take(&mut ties[block]) });
            offered.extend(&rows_of[block]);
        }
    }
}

impl Inactivation {
    pub fn new(rows: &SparseRows<Fp>) -> Option<Self> {
        let members = order(rows)?;
        let mut is_surplus = vec![true; rows.count()];
        let mut inactivation = Self {
            members: Vec::new(),
            parameters: 0,
            surplus: Vec::new(),
            values: vec![Vec::new(); rows.widths.len()],
        };
        for member in &members {
            inactivation.express(rows, member);
            for &row in &member.rows {
                is_surplus[row as usize] = false;
            }
        }
        Some(Self { members, surplus: (0..rows.count()).filter(|&row| is_surplus[row]).collect(), ..inactivation })
    }

    /// The row on the blocks that have been expressed.
    fn in_parameters(&self, rows: &SparseRows<Fp>, row: usize) -> Vec<Fp> {
        let mut sum = vec![Fp::ZERO; self.parameters];
        for entry in rows.row(row) {
            let width = rows.widths[entry.block] as usize;
            for (sum, column) in sum.iter_mut().zip(self.values[entry.block].chunks_exact(width)) {
                *sum = *sum + Fp::dot(column, &entry.values);
            }
        }
        sum
    }

    fn express(&mut self, rows: &SparseRows<Fp>, Member { block, rows: own }: &Member) {
        let width = rows.widths[*block] as usize;
        let balanced = |unbalanced: usize, free: usize| {
            let mut echelon = Echelon::new(width);
            for (index, &row) in own.iter().enumerate() {
                let right = if index == unbalanced { -Fp::ONE } else { Fp::ZERO };
                echelon.insert(Echelon::row(&rows.on_block(row as usize, *block), right));
            }
            let mut frees = 0..;
            echelon.solution(|| if frees.next() == Some(free) { Fp::ONE } else { Fp::ZERO })
        };
        let responses: SmallVec<[[Fp; 6]; 4]> = (0..own.len()).map(|index| balanced(index, usize::MAX)).collect();
        let loads: SmallVec<[Vec<Fp>; 4]> = own.iter().map(|&row| self.in_parameters(rows, row as usize)).collect();
        let inverse =
            [0, 1, 2, 3].map(|column| responses.iter().map(|response| response[column]).collect::<SmallVec<[Fp; 4]>>());
        let mut values = Vec::with_capacity((self.parameters + width) * width);
        for parameter in 0..self.parameters {
            let load: [Fp; 4] = std::array::from_fn(|index| loads.get(index).map_or(Fp::ZERO, |load| load[parameter]));
            values.extend(inverse[..width].iter().map(|row| Fp::dot(row, &load)));
        }
        for free in 0..width - own.len() {
            values.extend(&balanced(usize::MAX, free)[..width]);
            self.parameters += 1;
        }
        self.values[*block] = values;
    }

    /// The surplus rows on the parameters, in blocks of four.
    pub fn reduced(&self, rows: &SparseRows<Fp>) -> SparseRows<Fp> {
        let blocks = (0..self.parameters).step_by(4);
        let mut reduced = SparseRows::new(blocks.map(|first| (self.parameters - first).min(4) as u8).collect());
        for &row in &self.surplus {
            let entry = |(block, values): (usize, &[Fp])| Entry {
                block,
                values: std::array::from_fn(|index| values.get(index).copied().unwrap_or(Fp::ZERO)),
            };
            reduced.push(self.in_parameters(rows, row).chunks(4).enumerate().map(entry));
        }
        reduced
    }

    /// Sets the swept blocks of `flex` from a flex of the reduced rows.
    pub fn spread(&self, rows: &SparseRows<Fp>, parameters: &[[Fp; 4]], flex: &mut [[Fp; 4]]) {
        for &Member { block, .. } in &self.members {
            flex[block] = [Fp::ZERO; 4];
            for (values, &parameter) in
                self.values[block].chunks_exact(rows.widths[block] as usize).zip(parameters.as_flattened())
            {
                for (speed, &value) in flex[block].iter_mut().zip(values) {
                    *speed = *speed + value * parameter;
                }
            }
        }
    }

    /// Completes a stress of the reduced rows, which `stress` has in the surplus ones.
    pub fn bear(&self, rows: &SparseRows<Fp>, stress: &mut [Fp]) {
        bear(self.members.iter(), rows, stress);
    }
}
