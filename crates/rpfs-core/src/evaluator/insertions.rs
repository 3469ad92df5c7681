//! The setups between one job and a vector of others that follow one another by number.

use super::lanes::{Lanes, Word};
use crate::Instance;

/// Beyond this many setups, two more copies of them cost too much time and memory.
const MOST_SETUPS: usize = 8_000_000;

pub(super) fn fit(instance: &Instance) -> bool {
    instance.setup_families() * instance.jobs() * instance.machines() <= MOST_SETUPS
}

pub(super) struct Insertions<V: Lanes> {
    /// By the one job's family, then machine, then the other job. After the last job the first come again, to
    /// fill a vector. Zeros stand last, for no job.
    after: Vec<V::Word>,
    before: Vec<V::Word>,
    /// By job, and last for no job: where its setups begin.
    begins: Vec<usize>,
    jobs: usize,
}

/// By machine: a setup for each lane.
#[derive(Default)]
pub(super) struct Setups<'a, W> {
    words: &'a [W],
    stride: usize,
}

impl<V: Lanes> Insertions<V> {
    pub(super) fn new(instance: &Instance) -> Self {
        let (jobs, machines) = (instance.jobs(), instance.machines());
        let (setups, stride) = (&instance.setups, jobs + V::LEN);
        let mut after = vec![V::Word::default(); (setups.families + 1) * machines * stride];
        let mut before = after.clone();
        let cells = (0..setups.families).flat_map(|one| (0..stride).map(move |index| (one, index)));
        for (one, index) in cells {
            let other = instance.setup_family(index % jobs);
            let pairs = setups.between(one, other).iter().zip(setups.between(other, one));
            for (machine, (&into, &out_of)) in pairs.enumerate() {
                let at = (one * machines + machine) * stride + index;
                (after[at], before[at]) = (Word::new(into), Word::new(out_of));
            }
        }
        let families = (0..jobs).map(|job| instance.setup_family(job)).chain([setups.families]);
        Self { after, before, begins: families.map(|it| it * machines * stride).collect(), jobs }
    }

    /// Of the jobs from `first` on, if they come after `job`.
    #[inline(always)]
    pub(super) fn after(&self, job: Option<usize>, first: usize) -> Setups<'_, V::Word> {
        self.cut(&self.after, job, first)
    }

    /// Of `job`, if the jobs from `first` on come before it.
    #[inline(always)]
    pub(super) fn before(&self, job: Option<usize>, first: usize) -> Setups<'_, V::Word> {
        self.cut(&self.before, job, first)
    }

    #[inline(always)]
    fn cut<'a>(
        &self,
        table: &'a [V::Word],
        job: Option<usize>,
        first: usize,
    ) -> Setups<'a, V::Word> {
        let (stride, job) = (self.jobs + V::LEN, job.unwrap_or(self.jobs));
        Setups { words: &table[self.begins[job] + first..], stride }
    }
}

impl<W: Word> Setups<'_, W> {
    #[inline(always)]
    pub(super) fn of<V: Lanes<Word = W>>(&self, isa: V::Isa, machine: usize) -> V {
        let mut setups = V::splat(isa, W::default());
        setups.words_mut().copy_from_slice(&self.words[machine * self.stride..][..V::LEN]);
        setups
    }
}
