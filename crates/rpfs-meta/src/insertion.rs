//! Putting a job at its best position, and the local search made of that.

use rand::RngExt;
use rand::seq::SliceRandom;
use rpfs_core::{Batch, Cost, Gaps, JobId, Move, Random, Search, Stop};

/// Moves are grouped in this number whatever the lanes, so that every processor takes one path.
const GROUP: usize = 32;
/// Up to this many jobs, scoring every position of one job is as fast as screening it.
const FEW_POSITIONS: usize = 5 * GROUP;
/// In operations, with a vector as one: about a tenth of a second.
const LONGEST_DESCENT: usize = 1 << 27;

#[derive(Clone, Debug, Default)]
pub(crate) struct Insertion {
    screens: bool,
    /// Whether a screen's costs are taken without scoring its moves.
    trusts: bool,
    /// Whether the latest descent ended before it had tried every job in vain.
    was_cut_short: bool,
    moves: Vec<Move>,
    turns: Vec<JobId>,
    position_of: Vec<u16>,
}

impl Insertion {
    /// Always finds the best position.
    ///
    /// GA, SA and TS may start with this, and must keep their orders for a number of evaluations.
    /// So it stays as it is in what it scores, also where a screen alone would do.
    pub(crate) fn exact(search: &Search) -> Self {
        let (run, instance) = (search.run(), search.run().instance());
        let is_plain =
            instance.levels() == 1 && !instance.has_setups() && !instance.has_transport();
        let screens = search.can_screen() && is_plain && run.ranking().then().is_none();
        Self { screens, ..Self::default() }
    }

    /// May score only the position that looks best.
    pub(crate) fn screening(search: &Search) -> Self {
        let trusts = search.screens_exactly();
        Self { screens: search.can_screen(), trusts, ..Self::default() }
    }

    /// Adds `job` at its best position: the latest of equals if `late`, else the earliest.
    /// On `Err` the job is at the end.
    pub(crate) fn insert(
        &mut self,
        search: &mut Search,
        order: &mut Vec<JobId>,
        job: JobId,
        late: bool,
    ) -> Result<Cost, Stop> {
        let from = order.len() as u16;
        order.push(job);
        self.moves.clear();
        let (step, cost) = if self.trusts && from > 0 {
            self.moves.push(Move { from, to: from });
            self.best_screened(search, order, Gaps { prefer_late: late, is_new: true })?
        } else {
            if self.screens && order.len() > FEW_POSITIONS {
                self.moves.extend([Move { from, to: from }; 2]);
                search.screen(
                    order,
                    &mut self.moves[..1],
                    Gaps { prefer_late: late, is_new: false },
                )?;
            } else {
                self.moves.extend((0..=from).map(|to| Move { from, to }));
            }
            self.best_scored(search, order, late)?
        };
        step.apply(order);
        Ok(cost)
    }

    pub(crate) fn was_cut_short(&self) -> bool {
        self.was_cut_short
    }

    /// Moves jobs for as long as that lowers `cost` or up to [`LONGEST_DESCENT`], and gives the cost
    /// reached.
    pub(crate) fn descend(
        &mut self,
        search: &mut Search,
        order: &mut [JobId],
        mut cost: Cost,
        random: &mut Random,
    ) -> Result<Cost, Stop> {
        let (jobs, before) = (order.len(), cost);
        let per_step = if self.screens { GROUP.min(jobs) } else { jobs_to_fill_groups(jobs) };
        self.turns.clear();
        self.turns.extend_from_slice(order);
        if self.screens && search.run().instance().has_setups() {
            self.turns.sort_unstable();
            self.turns.rotate_left(random.random_range(0..jobs as u32) as usize);
        } else {
            self.turns.shuffle(random);
        }
        self.position_of.resize(search.run().instance().jobs(), 0);

        let (mut next, mut tried_in_vain) = (0, 0);
        let each =
            search.run().instance().operations() * if self.screens { 8 } else { jobs / 16 + 1 };
        let mut steps_left = (LONGEST_DESCENT / each).max(1);
        while tried_in_vain < jobs && steps_left > 0 {
            steps_left -= 1;
            for (position, &job) in order.iter().enumerate() {
                self.position_of[usize::from(job)] = position as u16;
            }
            self.moves.clear();
            for _ in 0..per_step {
                let from = self.position_of[usize::from(self.turns[next])];
                next = if next + 1 == jobs { 0 } else { next + 1 };
                if self.screens {
                    self.moves.push(Move { from, to: from });
                } else {
                    let others = (0..from).chain(from + 1..jobs as u16);
                    self.moves.extend(others.map(|to| Move { from, to }));
                }
            }
            let late = random.random();
            let (step, moved) = if self.screens {
                self.best_screened(search, order, Gaps { prefer_late: late, is_new: false })?
            } else {
                self.best_scored(search, order, late)?
            };
            tried_in_vain = if moved < cost { 0 } else { tried_in_vain + per_step };
            // A move to an equal cost is free, and carries the search across plateaus.
            if moved <= cost {
                step.apply(order);
                cost = moved;
            }
        }
        self.was_cut_short = tried_in_vain < jobs && cost < before;
        Ok(cost)
    }

    fn best_screened(
        &mut self,
        search: &mut Search,
        order: &[JobId],
        gaps: Gaps,
    ) -> Result<(Move, Cost), Stop> {
        let costs = search.screen(order, &mut self.moves, gaps)?;
        if !self.trusts {
            return self.best_scored(search, order, gaps.prefer_late);
        }
        let (step, cost) = self.least(costs, gaps.prefer_late);
        if cost < search.best() && order.len() == search.run().length() {
            search.score(Batch::Moves(order, &[step]))?;
        }
        Ok((step, cost))
    }

    fn best_scored(
        &self,
        search: &mut Search,
        order: &[JobId],
        late: bool,
    ) -> Result<(Move, Cost), Stop> {
        Ok(self.least(search.score(Batch::Moves(order, &self.moves))?, late))
    }

    fn least(&self, costs: &[Cost], late: bool) -> (Move, Cost) {
        let scored = self.moves.iter().copied().zip(costs.iter().copied());
        let best =
            if late { scored.rev().min_by_key(|it| it.1) } else { scored.min_by_key(|it| it.1) };
        best.expect("a job has a position")
    }
}

/// The fewest jobs whose moves, taken together, leave few lanes idle.
fn jobs_to_fill_groups(jobs: usize) -> usize {
    let fills = |count: &usize| {
        let moves = count * (jobs - 1);
        moves * 100 >= moves.next_multiple_of(GROUP) * 75
    };
    // The evaluator is fastest on the moves of one job, once there are enough of them.
    (1..jobs).find(|count| jobs > 2 * GROUP || fills(count)).unwrap_or(jobs)
}
