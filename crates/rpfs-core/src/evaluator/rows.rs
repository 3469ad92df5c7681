//! Tables of any length, from which each lane gets its row by a transposition.

use super::lanes::{Lanes, MOST_LANES, Word};
use crate::Time;

/// Rows of one number per machine, cut into blocks so that any rows can be transposed into lanes.
pub(super) struct Rows<V: Lanes> {
    /// By block of machines, then row.
    blocks: Vec<V::Block>,
    rows: usize,
}

impl<V: Lanes> Rows<V> {
    pub(super) fn new<'a>(isa: V::Isa, rows: impl Iterator<Item = &'a [Time]> + Clone) -> Self {
        let machines = rows.clone().next().map_or(0, <[Time]>::len);
        let count = rows.clone().count();
        let mut words = [V::Word::default(); 8];
        let zeros = V::block(isa, &words[..V::BLOCK]);
        let mut blocks = vec![zeros; machines.div_ceil(V::BLOCK) * count];
        for (row, times) in rows.enumerate() {
            for (block, times) in times.chunks(V::BLOCK).enumerate() {
                words.fill(V::Word::default());
                words.iter_mut().zip(times).for_each(|(word, &time)| *word = V::Word::new(time));
                blocks[block * count + row] = V::block(isa, &words[..V::BLOCK]);
            }
        }
        Self { blocks, rows: count }
    }

    /// Writes one vector per machine, with row `row(lane)` in each lane.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub(super) fn stage(&self, isa: V::Isa, row: impl Fn(usize) -> u32, out: &mut [V]) {
        // One vector operation here spares a bounds check and a shift for each block of each lane.
        let last = self.rows.checked_sub(1).expect("a table has rows") as u32;
        let mut offsets = [0; MOST_LANES];
        for (lane, offset) in offsets[..V::LEN].iter_mut().enumerate() {
            *offset = row(lane).min(last) * size_of::<V::Block>() as u32;
        }
        let offsets = std::hint::black_box(&offsets);
        for (block, out) in out.chunks_exact_mut(V::BLOCK).enumerate() {
            let blocks = &self.blocks[block * self.rows..][..self.rows];
            V::transpose(
                isa,
                #[inline(always)]
                // SAFETY: the offset is that of a row up to `last`, and `blocks` has all of those.
                // The limit on setups keeps the largest offset below 2^32.
                |lane| unsafe { *blocks.as_ptr().byte_add(offsets[lane] as usize) },
                out,
            );
        }
    }
}
