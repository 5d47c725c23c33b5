//! How much a search may factorise. It is counted, and not timed, so that every machine gives the same answer.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Small blocks take their time by the row, and large ones by the multiplication.
#[derive(Clone, Copy)]
pub struct Work {
    pub rows: u64,
    pub multiplications: u64,
}

/// About a second's worth.
pub const SECOND: Work = Work { rows: 1_000_000, multiplications: 200_000_000 };

impl Work {
    pub const fn over(self, divisor: u64) -> Self {
        Self { rows: self.rows / divisor, multiplications: self.multiplications / divisor }
    }
}

/// Its clones spend from the same account. The default has no end.
#[derive(Clone)]
pub struct Budget {
    most: Work,
    spent: Arc<[AtomicU64; 2]>,
}

impl Default for Budget {
    fn default() -> Self {
        Self::of_rows(u64::MAX)
    }
}

impl Budget {
    pub fn of(most: Work) -> Self {
        Self { most, spent: Arc::default() }
    }

    /// So many rows, however much each takes.
    pub fn of_rows(rows: u64) -> Self {
        Self::of(Work { rows, multiplications: u64::MAX })
    }

    pub fn spend(&self, rows: usize, multiplications: u64) {
        self.spent[0].fetch_add(rows as u64, Relaxed);
        self.spent[1].fetch_add(multiplications, Relaxed);
    }

    pub fn spent(&self) -> Work {
        Work { rows: self.spent[0].load(Relaxed), multiplications: self.spent[1].load(Relaxed) }
    }

    pub fn rows_left(&self) -> u64 {
        self.most.rows.saturating_sub(self.spent().rows)
    }

    pub fn is_spent(&self) -> bool {
        let spent = self.spent();
        spent.rows > self.most.rows || spent.multiplications > self.most.multiplications
    }
}
