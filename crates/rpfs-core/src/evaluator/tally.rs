//! A cost in each lane, added up job by job.

use super::lanes::{Lanes, MOST_LANES, Word};
use super::scoring::add_to;
use super::tables::Total;
use crate::Cost;

/// Only for a [`Total`] that [fits](Total::fits_a_tally).
#[derive(Clone, Copy)]
pub(super) struct Tally<V: Lanes> {
    /// The largest tardiness, or the number of late jobs.
    word: V,
    sums: [<V::Word as Word>::Sum; MOST_LANES],
    extras: [u64; MOST_LANES],
}

impl<V: Lanes> Tally<V> {
    #[inline(always)]
    pub(super) fn new(isa: V::Isa) -> Self {
        let word = V::splat(isa, Word::new(0));
        Self { word, sums: [Default::default(); MOST_LANES], extras: [0; MOST_LANES] }
    }

    /// Adds the tardiness of one job in each lane. `job` gives a lane's job.
    #[inline(always)]
    pub(super) fn add(
        &mut self,
        isa: V::Isa,
        total: &Total,
        late: V,
        job: impl Fn(usize) -> usize,
    ) {
        match total {
            Total::Largest { .. } => self.word = self.word.max(late),
            Total::Count { .. } => self.word = self.word.add(late.min(V::splat(isa, Word::new(1)))),
            Total::Sum { extra_weight, .. } => {
                add_to(&mut self.sums, late);
                if !extra_weight.is_empty() {
                    for (lane, (extra, late)) in
                        self.extras.iter_mut().zip(late.words()).enumerate()
                    {
                        *extra += extra_weight[job(lane)] as u64 * late.get();
                    }
                }
            }
        }
    }

    #[inline(always)]
    pub(super) fn write(&self, total: &Total, costs: &mut [Cost]) {
        total.write(
            self.word,
            #[inline(always)]
            |lane| (V::Word::total(self.sums[lane]), self.extras[lane].into()),
            costs,
        );
    }
}
