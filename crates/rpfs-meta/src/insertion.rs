//! Putting a job at its best position, and the local search made of that.

use rand::RngExt;
use rand::seq::SliceRandom;
use rpfs_core::{Batch, Cost, JobId, Move, Random, Search, Stop};

/// Moves are grouped in this number whatever the lanes, so that every processor takes one path.
const GROUP: usize = 32;
/// Up to this many jobs, scoring every position of one job is as fast as screening it.
const FEW_POSITIONS: usize = 5 * GROUP;

#[derive(Clone, Debug, Default)]
pub(crate) struct Insertion {
    screens: bool,
    moves: Vec<Move>,
    turns: Vec<JobId>,
    position_of: Vec<u16>,
}

impl Insertion {
    /// Always finds the best position.
    pub(crate) fn exact(search: &Search) -> Self {
        let run = search.run();
        let screens =
            search.can_screen() && run.instance().levels() == 1 && run.ranking().then().is_none();
        Self { screens, ..Self::default() }
    }

    /// May score only the position that looks best.
    pub(crate) fn screening(search: &Search) -> Self {
        Self { screens: search.can_screen(), ..Self::default() }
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
        if self.screens && order.len() > FEW_POSITIONS {
            self.moves.extend([Move { from, to: from }; 2]);
            search.screen(order, &mut self.moves[..1], late)?;
        } else {
            self.moves.extend((0..=from).map(|to| Move { from, to }));
        }
        let (step, cost) = self.best_move(search, order, late)?;
        step.apply(order);
        Ok(cost)
    }

    /// Moves jobs for as long as that lowers `cost`, and gives the cost reached.
    pub(crate) fn descend(
        &mut self,
        search: &mut Search,
        order: &mut [JobId],
        mut cost: Cost,
        random: &mut Random,
    ) -> Result<Cost, Stop> {
        let jobs = order.len();
        let per_step = if self.screens { GROUP.min(jobs) } else { jobs_to_fill_groups(jobs) };
        self.turns.clear();
        self.turns.extend_from_slice(order);
        self.turns.shuffle(random);
        self.position_of.resize(search.run().instance().jobs(), 0);

        let (mut next, mut tried_in_vain) = (0, 0);
        while tried_in_vain < jobs {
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
            if self.screens {
                search.screen(order, &mut self.moves, late)?;
            }
            let (step, moved) = self.best_move(search, order, late)?;
            tried_in_vain = if moved < cost { 0 } else { tried_in_vain + per_step };
            // A move to an equal cost is free, and carries the search across plateaus.
            if moved <= cost {
                step.apply(order);
                cost = moved;
            }
        }
        Ok(cost)
    }

    fn best_move(
        &self,
        search: &mut Search,
        order: &[JobId],
        late: bool,
    ) -> Result<(Move, Cost), Stop> {
        let costs = search.score(Batch::Moves(order, &self.moves))?;
        let scored = self.moves.iter().copied().zip(costs.iter().copied());
        let best =
            if late { scored.rev().min_by_key(|it| it.1) } else { scored.min_by_key(|it| it.1) };
        Ok(best.expect("a job has a position"))
    }
}

/// The fewest jobs whose moves, taken together, leave few lanes idle.
fn jobs_to_fill_groups(jobs: usize) -> usize {
    let fills = |count: &usize| {
        let moves = count * (jobs - 1);
        moves * 100 >= moves.next_multiple_of(GROUP) * 75
    };
    (1..jobs).find(fills).unwrap_or(jobs)
}
