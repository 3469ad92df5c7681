//! From completions in lanes to costs.

use super::kernel::Kernel;
use super::lanes::{Lanes, MOST_LANES, Word};
use super::tables::Total;
use crate::Cost;

/// Sorting in lanes takes quadratic time, so longer blocks go without the bound that needs it.
const MOST_RANKED: usize = 256;

impl<V: Lanes, const REGISTERS: usize, const DELAYS: bool> Kernel<V, REGISTERS, DELAYS> {
    /// Writes each lane's cost, or its bound where jobs are free.
    #[inline(always)]
    pub(super) fn write_costs(&mut self, costs: &mut [Cost]) {
        if DELAYS {
            // Nothing is carried back after the final level.
            let way_back = self.tables.transport[self.tables.machines - 1];
            for ready in self.job_ready.iter_mut().chain(&mut self.block.ready_if_last) {
                *ready = ready.sub(way_back);
            }
        }
        let word = match self.tables.total {
            Total::Largest { .. } => self.largest_tardiness(),
            Total::Count { .. } => self.late_jobs(),
            Total::Sum { .. } => return self.write_sums(costs),
        };
        self.tables.total.write(word, |_| (0, 0), costs);
    }

    #[inline(always)]
    fn due(&self, position: usize) -> V {
        self.tables.due.of::<REGISTERS>(self.tables.isa, self.columns.jobs[position])
    }

    #[inline(always)]
    fn largest_tardiness(&self) -> V {
        let (tables, block) = (&*self.tables, &self.block);
        let mut largest = tables.zero;
        for (position, completion) in self.job_ready.iter().enumerate() {
            largest = largest.max(completion.saturating_sub(self.due(position)));
        }
        if !self.columns.free.is_empty() {
            let mut of_the_last = V::splat(tables.isa, Word::MAX);
            let mut end = block.stays[tables.machines - 1].entry;
            let mut latest_due = tables.zero;
            for (index, position) in self.columns.free.clone().enumerate() {
                let due = self.due(position);
                let if_last = block.ready_if_last[index].saturating_sub(due);
                of_the_last = of_the_last.min(if_last.or(block.not_last[index]));
                // One of the free jobs so far leaves the last machine after all of them.
                end = end.add(block.final_times[index]);
                latest_due = latest_due.max(due);
                largest = largest.max(end.saturating_sub(latest_due));
            }
            largest = largest.max(of_the_last);
        }
        largest
    }

    #[inline(always)]
    fn write_sums(&mut self, costs: &mut [Cost]) {
        let free = self.columns.free.clone();
        let ranked = if free.len() <= MOST_RANKED { free } else { 0..0 };
        let mut sums = [<V::Word as Word>::Sum::default(); MOST_LANES];
        let mut by_rank = sums;
        let mut by_job = sums;
        for (position, completion) in self.job_ready.iter().enumerate() {
            let sums = if ranked.contains(&position) { &mut by_job } else { &mut sums };
            add_to(sums, completion.saturating_sub(self.due(position)));
        }
        let extras = self.extra_costs(costs.len());
        if !ranked.is_empty() {
            self.add_tardiness_by_rank(&mut by_rank);
        }
        let total = V::Word::total;
        self.tables.total.write(
            self.tables.zero,
            #[inline(always)]
            |lane| {
                (total(sums[lane]) + total(by_job[lane]).max(total(by_rank[lane])), extras[lane])
            },
            costs,
        );
    }

    /// By lane: what the jobs that weigh more than the least add. Unlike a tally's, it may pass 64 bits.
    #[inline(always)]
    fn extra_costs(&self, lanes: usize) -> [Cost; MOST_LANES] {
        let mut extras = [0; MOST_LANES];
        if let Total::Sum { extra_weight, .. } = &self.tables.total
            && !extra_weight.is_empty()
        {
            for (position, completion) in self.job_ready.iter().enumerate() {
                let tardiness = completion.saturating_sub(self.due(position));
                let jobs = self.columns.jobs[position].words();
                for ((extra, late), job) in
                    extras[..lanes].iter_mut().zip(tardiness.words()).zip(jobs)
                {
                    let weight = extra_weight[job.get() as usize] as u64;
                    *extra += (u128::from(weight) * u128::from(late.get())) as Cost;
                }
            }
        }
        extras
    }

    /// Pairs the i-th completion among the free jobs with their i-th due date, which no other
    /// pairing improves on.
    #[inline(always)]
    fn add_tardiness_by_rank(&mut self, sums: &mut [<V::Word as Word>::Sum; MOST_LANES]) {
        let (ends, dues) = self.rank_free_jobs();
        for (end, &due) in ends.iter().zip(dues) {
            add_to(sums, end.saturating_sub(due));
        }
    }

    #[inline(always)]
    fn late_jobs(&mut self) -> V {
        let (zero, one) = (self.tables.zero, self.tables.splat(1));
        let free = self.columns.free.clone();
        let (mut of_fixed, mut by_job, mut by_rank) = (zero, zero, zero);
        for (position, completion) in self.job_ready.iter().enumerate() {
            let count = if free.contains(&position) { &mut by_job } else { &mut of_fixed };
            *count = count.add(completion.saturating_sub(self.due(position)).min(one));
        }
        if (1..=MOST_RANKED).contains(&free.len()) {
            // With only `late` jobs late, the earliest completions meet the latest due dates.
            let (ends, dues) = self.rank_free_jobs();
            for late in 0..dues.len() {
                let mut missed = zero;
                for (end, &due) in ends.iter().zip(&dues[late..]) {
                    missed = missed.or(end.saturating_sub(due));
                }
                by_rank = by_rank.add(missed.min(one));
            }
        }
        of_fixed.add(by_job.max(by_rank))
    }

    /// Bounds on the free jobs' first, second, ... completion, and their due dates in rising order.
    #[inline(always)]
    fn rank_free_jobs(&mut self) -> (&[V], &[V]) {
        let free = self.columns.free.clone();
        self.block.dues.clear();
        for position in free.clone() {
            self.block.dues.push(self.due(position));
        }
        let block = &mut self.block;
        let ends = &mut self.job_ready[free];
        for list in [&mut block.dues, &mut *ends, &mut block.final_times[..]] {
            sort(list);
        }
        if let (Some(last), Some(exit)) = (ends.last_mut(), block.exit) {
            *last = last.max(exit);
        }
        let mut by_load = block.stays[self.tables.machines - 1].entry;
        for (end, &time) in ends.iter_mut().zip(&block.final_times) {
            by_load = by_load.add(time);
            *end = end.max(by_load);
        }
        (ends, &block.dues)
    }
}

#[inline(always)]
pub(super) fn add_to<V: Lanes>(sums: &mut [<V::Word as Word>::Sum; MOST_LANES], vector: V) {
    for (sum, &word) in sums.iter_mut().zip(vector.words()) {
        *sum += word.into();
    }
}

/// Sorts every lane on its own.
#[inline(always)]
fn sort<V: Lanes>(list: &mut [V]) {
    for next in 1..list.len() {
        let mut carried = list[next];
        for sorted in &mut list[..next] {
            (*sorted, carried) = (sorted.min(carried), sorted.max(carried));
        }
        list[next] = carried;
    }
}
