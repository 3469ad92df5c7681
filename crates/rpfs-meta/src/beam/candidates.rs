//! All children of a node in one pass, with a job in each lane.

use rpfs_core::JobId;

use super::arithmetic::later;
use super::line::Line;
use super::penalty::{Curve, Penalty};

/// Enough independent chains to hide the latency of each.
pub(super) const BLOCK: usize = 32;
pub(super) type Block = [f32; BLOCK];

/// The jobs that may come next, laid out in blocks.
#[derive(Default)]
pub(super) struct Candidates {
    pub(super) jobs: Vec<JobId>,
    /// By block, then station.
    times: Vec<Block>,
    facts: Vec<Facts>,
    curve: Curve,
    /// By the family of the job before, then block, then machine. Filled when first needed.
    setups: Vec<Vec<Block>>,
    /// By job, if there are setups.
    family: Vec<usize>,
}

#[derive(Clone, Copy, Default)]
struct Facts {
    release: Block,
    due: Block,
    weight: Block,
    /// Less than 0 by the job's prospect, which placing it pays off. Infinite in a spare lane.
    bias: Block,
}

impl Candidates {
    /// Lays out [`Self::jobs`].
    pub(super) fn lay_out(&mut self, line: &Line, penalty: &Penalty) {
        self.curve = penalty.curve;
        let blocks = self.jobs.len().div_ceil(BLOCK);
        self.times.resize(blocks * line.stations, [0.0; BLOCK]);
        self.facts.clear();
        self.facts.resize(blocks, Facts { bias: [f32::INFINITY; BLOCK], ..Facts::default() });
        for (index, job) in self.jobs.iter().map(|&job| usize::from(job)).enumerate() {
            let (block, lane) = (index / BLOCK, index % BLOCK);
            for (times, &time) in
                self.times[block * line.stations..].iter_mut().zip(line.times(job))
            {
                times[lane] = time;
            }
            let facts = &mut self.facts[block];
            facts.release[lane] = line.release[job];
            (facts.due[lane], facts.weight[lane]) = (penalty.due[job], penalty.weight[job]);
        }
        self.setups.resize(line.instance.setup_families(), Vec::new());
        let families = line.instance.has_setups().then_some(0..line.jobs).into_iter().flatten();
        self.family.clear();
        self.family.extend(families.map(|job| line.instance.setup_family(job)));
        self.setups.fill(Vec::new());
    }

    pub(super) fn blocks(&self) -> usize {
        self.facts.len()
    }

    pub(super) fn set_bias(&mut self, bias: impl Fn(usize) -> f32) {
        for (index, &job) in self.jobs.iter().enumerate() {
            self.facts[index / BLOCK].bias[index % BLOCK] = bias(job.into());
        }
    }

    /// Must come before [`score`](Self::score) for a node that ends with `before`.
    #[inline(always)]
    pub(super) fn prepare(&mut self, line: &Line, before: JobId) {
        let family = self.family.get(usize::from(before));
        let Some(setups) = family.map(|&it| &mut self.setups[it]).filter(|it| it.is_empty()) else {
            return;
        };
        setups.resize(self.facts.len() * line.machines, [0.0; BLOCK]);
        for (index, &job) in self.jobs.iter().enumerate() {
            let block = &mut setups[index / BLOCK * line.machines..][..line.machines];
            for (machine, setups) in block.iter_mut().enumerate() {
                setups[index % BLOCK] = line.setup(machine, Some(before), job.into());
            }
        }
    }

    /// For each job of a block: its penalty and bias, and the weighted sum of its ends, if it
    /// follows `before` through stations that are `free`.
    #[inline(always)]
    pub(super) fn score(
        &self,
        block: usize,
        before: Option<JobId>,
        free: &[f32],
        weights: &[f32],
    ) -> Block {
        let (facts, times) = (&self.facts[block], &self.times[block * free.len()..][..free.len()]);
        let (mut ends, mut sums) = (facts.release, facts.bias);
        let stations = times.iter().zip(free).zip(weights);
        match before.and_then(|job| self.family.get(usize::from(job))).map(|&it| &self.setups[it]) {
            None => {
                for ((times, &free), &weight) in stations {
                    for lane in 0..BLOCK {
                        ends[lane] = later(ends[lane], free) + times[lane];
                        sums[lane] += weight * ends[lane];
                    }
                }
            }
            Some(setups) => {
                let machines = setups.len() / self.blocks();
                let setups = setups[block * machines..][..machines].iter().cycle();
                for (((times, &free), &weight), setups) in stations.zip(setups) {
                    for lane in 0..BLOCK {
                        ends[lane] = later(ends[lane], free + setups[lane]) + times[lane];
                        sums[lane] += weight * ends[lane];
                    }
                }
            }
        }
        for lane in 0..BLOCK {
            sums[lane] += self.curve.cost(ends[lane], facts.due[lane], facts.weight[lane]);
        }
        sums
    }
}
