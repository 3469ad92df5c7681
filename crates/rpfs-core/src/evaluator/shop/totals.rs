//! From completions in lanes to scores.

use super::{Guide, Score};
use crate::evaluator::lanes::{Lanes, MOST_LANES, Word};
use crate::evaluator::scoring::add_to;
use crate::evaluator::tables::Total;
use crate::{Cost, Ranking, Time};

/// A ranking laid out for one lane type.
pub(super) struct Totals<V: Lanes> {
    isa: V::Isa,
    ranking: Ranking,
    /// For each criterion, with its due dates by job.
    criteria: Vec<(Total, Vec<V::Word>)>,
    limit: Time,
}

impl<V: Lanes> Totals<V> {
    /// For completions below `limit`. `None` if a weighted sum of those may not fit 64 bits.
    pub(super) fn new(isa: V::Isa, ranking: &Ranking, limit: Time) -> Option<Self> {
        let criteria = ranking.criteria().iter().map(|criterion| {
            let total = Total::new(criterion);
            if let Total::Sum { extra_weight, .. } = &total {
                extra_weight.iter().sum::<i64>().checked_mul(limit)?;
            }
            let due = criterion.due.iter().map(|&due| Word::new(total.due_in_lanes(due, limit)));
            let due = due.collect();
            Some((total, due))
        });
        Some(Self {
            isa,
            criteria: criteria.collect::<Option<_>>()?,
            ranking: ranking.clone(),
            limit,
        })
    }

    /// Writes each lane's score, or gives `false` if a completion has reached the limit.
    #[inline(always)]
    pub(super) fn write(&self, done: &[V], guide: Guide, scores: &mut [Score]) -> bool {
        let splat = |time: Time| V::splat(self.isa, Word::new(time.min(self.limit)));
        let (mut latest, most) = (splat(0), splat(guide.most));
        let mut excess = [<V::Word as Word>::Sum::default(); MOST_LANES];
        let mut completions = excess;
        for (&end, &due) in done.iter().zip(&self.ranking.first().due) {
            latest = latest.max(end);
            add_to(&mut excess, end.saturating_sub(splat(guide.begins(due))).min(most));
            add_to(&mut completions, end);
        }
        if self.limit == 0 || splat(self.limit - 1).any_less(latest) {
            return false;
        }
        for (lane, score) in scores.iter_mut().enumerate() {
            score.excess = V::Word::total(excess[lane]);
            score.completions = V::Word::total(completions[lane]);
        }
        let mut costs = [0; MOST_LANES];
        for (index, (total, due)) in self.criteria.iter().enumerate() {
            self.write_costs(total, due, done, &mut costs[..V::LEN]);
            for (score, cost) in scores.iter_mut().zip(costs) {
                score.cost =
                    if index == 0 { cost } else { self.ranking.combine([score.cost, cost]) };
            }
        }
        true
    }

    #[inline(always)]
    fn write_costs(&self, total: &Total, due: &[V::Word], done: &[V], costs: &mut [Cost]) {
        let (zero, one) = (V::splat(self.isa, Word::new(0)), V::splat(self.isa, Word::new(1)));
        let jobs = done.iter().zip(due);
        match total {
            Total::Largest { earliest_due } => {
                let mut largest = zero;
                for (end, &due) in jobs {
                    largest = largest.max(end.saturating_sub(V::splat(self.isa, due)));
                }
                for (cost, word) in costs.iter_mut().zip(largest.words()) {
                    *cost = (word.get() as Time - earliest_due).max(0).into();
                }
            }
            Total::Sum { fixed, least_weight, extra_weight } => {
                let mut sums = [<V::Word as Word>::Sum::default(); MOST_LANES];
                let mut extras = [0; MOST_LANES];
                for (job, (end, &due)) in jobs.enumerate() {
                    let tardiness = end.saturating_sub(V::splat(self.isa, due));
                    add_to(&mut sums, tardiness);
                    if let Some(&weight) = extra_weight.get(job) {
                        for (extra, late) in extras.iter_mut().zip(tardiness.words()) {
                            *extra += weight as u64 * late.get();
                        }
                    }
                }
                for (lane, cost) in costs.iter_mut().enumerate() {
                    let of_all = Cost::from(*least_weight) * V::Word::total(sums[lane]);
                    *cost = fixed + of_all + Cost::from(extras[lane]);
                }
            }
            Total::Count { fixed } => {
                let mut count = zero;
                for (end, &due) in jobs {
                    count = count.add(end.saturating_sub(V::splat(self.isa, due)).min(one));
                }
                for (cost, word) in costs.iter_mut().zip(count.words()) {
                    *cost = fixed + Cost::from(word.get());
                }
            }
        }
    }
}
