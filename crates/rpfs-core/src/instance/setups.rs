//! Setup times, kept by family so that their room does not grow with the square of the jobs.

use std::collections::HashMap;
use std::hash::{Hash, Hasher};

use crate::{JobId, Time};

/// Two jobs are of one family exactly if no setup tells them apart, and families are numbered by
/// their first jobs. So equal setups are equal here, however they were stated.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Setups {
    /// By job. Empty when every setup is 0.
    pub(crate) family: Vec<JobId>,
    pub(crate) families: usize,
    /// By previous family, then next family, then machine.
    pub(crate) times: Vec<Time>,
    machines: usize,
}

/// The matrices of all machines, as `[machine][from][to]`.
type Matrices = [Vec<Vec<Time>>];

/// A stated family, which equals another if its rows and its columns do.
struct Stated<'a> {
    matrices: &'a Matrices,
    /// The families that have a job.
    used: &'a [usize],
    family: usize,
}

impl Stated<'_> {
    fn times(&self) -> impl Iterator<Item = (Time, Time)> {
        let own = self.family;
        self.matrices.iter().flat_map(move |matrix| {
            self.used.iter().map(move |&other| (matrix[own][other], matrix[other][own]))
        })
    }
}

impl Hash for Stated<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // Folding first is many times faster than handing the hasher each time.
        let mix =
            |sum: Time, time: Time| (sum.rotate_left(5) ^ time).wrapping_mul(0x517C_C1B7_2722_0A95);
        self.times().fold(0, |sum, (out, into)| mix(mix(sum, out), into)).hash(state);
    }
}

impl PartialEq for Stated<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.family == other.family || self.times().eq(other.times())
    }
}

impl Eq for Stated<'_> {}

impl Setups {
    /// `stated` has each job's row and column in the square `matrices`.
    pub(crate) fn new(stated: &[usize], matrices: &Matrices) -> Self {
        let mut used = stated.to_vec();
        used.sort_unstable();
        used.dedup();
        let (mut known, mut merged, mut kept) = (HashMap::new(), HashMap::new(), Vec::new());
        let of_job = stated.iter().map(|&family| {
            *known.entry(family).or_insert_with(|| {
                *merged.entry(Stated { matrices, used: &used, family }).or_insert_with(|| {
                    kept.push(family);
                    (kept.len() - 1) as JobId
                })
            })
        });
        let family = of_job.collect();
        let mut times = Vec::with_capacity(kept.len() * kept.len() * matrices.len());
        for (&from, &to) in kept.iter().flat_map(|from| kept.iter().map(move |to| (from, to))) {
            times.extend(matrices.iter().map(|matrix| matrix[from][to]));
        }
        if times.iter().all(|&time| time == 0) {
            return Self::default();
        }
        Self { family, families: kept.len(), times, machines: matrices.len() }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.family.is_empty()
    }

    /// By machine, between two families.
    #[inline]
    pub(crate) fn between(&self, from: usize, to: usize) -> &[Time] {
        &self.times[(from * self.families + to) * self.machines..][..self.machines]
    }

    /// By family: the longest setup into it.
    pub(crate) fn longest(&self) -> Vec<Time> {
        let all = 0..self.families;
        let into = |to| all.clone().flat_map(|from| self.between(from, to)).copied().max();
        all.clone().map(|to| into(to).unwrap_or(0)).collect()
    }

    /// By family, then machine: the least setup into one of its jobs from any other job.
    pub(crate) fn least(&self) -> Vec<Time> {
        let mut members = vec![0; self.families];
        self.family.iter().for_each(|&family| members[usize::from(family)] += 1);
        let at_most = if self.family.len() > 1 { Time::MAX } else { 0 };
        let mut least = vec![at_most; self.families * self.machines];
        for from in 0..self.families {
            let rows = least.chunks_mut(self.machines).enumerate();
            for (to, least) in rows.filter(|&(to, _)| to != from || members[to] > 1) {
                let setups = self.between(from, to);
                least.iter_mut().zip(setups).for_each(|(least, &setup)| *least = setup.min(*least));
            }
        }
        least
    }
}
