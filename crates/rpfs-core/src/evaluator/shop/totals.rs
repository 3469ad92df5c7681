//! From completions in lanes to scores.

use super::{Guide, Score};
use crate::evaluator::lanes::{Lanes, MOST_LANES, Word};
use crate::evaluator::scoring::add_to;
use crate::evaluator::tables::Total;
use crate::evaluator::tally::Tally;
use crate::{Ranking, Time};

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
            let due = criterion.due.iter().map(|&due| Word::new(total.due_in_lanes(due, limit)));
            let due = due.collect();
            total.fits_a_tally(limit).then_some((total, due))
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
            let mut tally = Tally::new(self.isa);
            for (job, (end, &due)) in done.iter().zip(due).enumerate() {
                tally.add(self.isa, total, end.saturating_sub(V::splat(self.isa, due)), |_| job);
            }
            tally.write(total, &mut costs);
            for (score, cost) in scores.iter_mut().zip(costs) {
                score.cost =
                    if index == 0 { cost } else { self.ranking.combine([score.cost, cost]) };
            }
        }
        true
    }
}
