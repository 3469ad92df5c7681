//! Choosing the rows for a thinned copy of a large file.
//!
//! An instance has as many rows for one job as for another, and likewise for levels and machines.
//! So a sample that is several times the limit on jobs shows nearly every name.

use super::Sheet;
use crate::base::Result;

/// The rows that a thinned copy has, about.
const SAMPLE: usize = 120_000;
/// The first rows are kept whole, up to this many and this size.
const HEAD_ROWS: usize = 320;
const HEAD_BYTES: usize = 2 << 20;
const FEWEST_HEAD_ROWS: usize = 4;

pub(super) enum Keep {
    Whole,
    /// The first few cells, where the names are.
    Start,
    Nothing,
}

pub(super) struct RowSampler {
    stride: usize,
    rows: usize,
    bytes: usize,
    shape: usize,
    /// The rows still to keep after a change of shape, which may begin another table.
    after_change: usize,
    changes: usize,
}

impl RowSampler {
    pub(super) fn new(rows: usize) -> Self {
        Self { stride: rows / SAMPLE + 1, rows: 0, bytes: 0, shape: 0, after_change: 0, changes: 0 }
    }

    /// `shape` is anything that stays the same within a table.
    #[inline]
    pub(super) fn next(&mut self, bytes: usize, shape: usize) -> Keep {
        let row = self.rows;
        (self.rows, self.bytes) = (row + 1, self.bytes + bytes);
        if std::mem::replace(&mut self.shape, shape) != shape && self.changes < SAMPLE / 10 {
            (self.after_change, self.changes) = (3, self.changes + 1);
        }
        // One row of each stride, at a pseudo-random place, so that rows which repeat are all seen.
        let pick = || ((row / self.stride) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 33;
        if row < FEWEST_HEAD_ROWS || row < HEAD_ROWS && self.bytes < HEAD_BYTES {
            Keep::Whole
        } else if self.after_change > 0 || pick() as usize % self.stride == row % self.stride {
            self.after_change = self.after_change.saturating_sub(1);
            Keep::Start
        } else {
            Keep::Nothing
        }
    }
}

/// Looks at a thinned copy of a large file, and refuses it if it is past a limit. It also gets the
/// number of rows in the whole, if that is known.
pub(crate) type SizeCheck<'a> = &'a dyn Fn(&[Sheet], usize) -> Result<()>;
