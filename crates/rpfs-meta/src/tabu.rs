//! The paper's tabu search.

use std::collections::VecDeque;

use rpfs_core::{Cost, JobId, Parameters, Run, Search, SolveError, Solver, Stop, Swap};

use crate::neighbourhood::{Neighbourhood, Neighbours};
use crate::{Endless, Start};

/// The method `ts`.
#[derive(Clone, Debug)]
pub struct Tabu {
    tenure: usize,
    sample: Option<usize>,
    aspiration: bool,
    only_improves: bool,
    start: Start,
    neighbourhood: Neighbourhood,
}

impl Tabu {
    /// Reads the parameters; the defaults are the paper's.
    pub fn configure(parameters: &mut Parameters) -> Result<Self, SolveError> {
        Ok(Self {
            tenure: parameters.number("tenure", 7, 0..=10_000, "pairs of jobs in the tabu list")?,
            sample: parameters.optional(
                "sample",
                1..=1_000_000_000,
                "random neighbours tried in each step; if not set, all of them",
            )?,
            aspiration: parameters
                .switch("aspiration", "allow a tabu move that beats the best order so far")?,
            only_improves: parameters.choice(
                "moves",
                &[("any", false), ("improving", true)],
                "any, as in the paper's pseudo-code, or only improving ones, as in its prose",
            )?,
            start: Start::configure(parameters)?,
            neighbourhood: Neighbourhood::configure(parameters, "neighbourhood")?,
        })
    }

    fn walk(&self, search: &mut Search) -> Endless {
        let mut random = search.run().random("ts");
        let mut order = self.start.order(search, &mut random)?;
        let mut cost = search.cost(&order)?;
        let (kind, jobs) = (self.neighbourhood, order.len());
        let mut list = TabuList::new(self.tenure, kind, &order);
        loop {
            search.track_mean(&[cost]);
            let mut step = match self.sample.filter(|&sample| sample < kind.size(jobs)) {
                None => self.best_neighbour(search, &order, &list, kind.all(jobs), usize::MAX)?,
                Some(sample) => {
                    let drawn = std::iter::repeat_with(|| kind.draw(&mut random, jobs));
                    self.best_neighbour(search, &order, &list, drawn, sample)?
                }
            };
            let improves = |&(_, new): &(Swap, Cost)| new < cost;
            if self.only_improves && step.filter(improves).is_none() {
                // A descent cannot cycle, so neither the list nor a sample may end it early.
                list = TabuList::new(self.tenure, kind, &order);
                let best =
                    self.best_neighbour(search, &order, &list, kind.all(jobs), usize::MAX)?;
                step = Some(best.filter(improves).ok_or(Stop::Finished)?);
            }
            if let Some((change, new)) = step {
                cost = new;
                kind.apply(change, &mut order);
                // The pair of the change that would undo this one.
                list.push(pair(&order, change));
            }
        }
    }

    /// The first best of up to `most` changes that are allowed, even if it is worse than `order`.
    fn best_neighbour(
        &self,
        search: &mut Search,
        order: &[JobId],
        list: &TabuList,
        changes: impl Iterator<Item = Swap>,
        most: usize,
    ) -> Result<Option<(Swap, Cost)>, Stop> {
        let record = search.best();
        let is_tabu = |change| list.contains(pair(order, change));
        let mut changes = changes.filter(|&it| self.aspiration || !is_tabu(it)).take(most);
        let mut best: Option<(Swap, Cost)> = None;
        let mut neighbours = Neighbours::new(self.neighbourhood);
        let mut chunk = Vec::with_capacity(Neighbours::MOST.min(neighbours.kind.size(order.len())));
        loop {
            chunk.clear();
            changes.by_ref().take(Neighbours::MOST).for_each(|change| chunk.push(change));
            for (&it, &cost) in chunk.iter().zip(search.score(neighbours.batch(order, &chunk))?) {
                if best.is_none_or(|(_, least)| cost < least) && (cost < record || !is_tabu(it)) {
                    best = Some((it, cost));
                }
            }
            if chunk.len() < Neighbours::MOST {
                return Ok(best);
            }
        }
    }
}

impl Solver for Tabu {
    fn solve(&self, run: &Run) -> Result<Stop, SolveError> {
        let Err(stop) = self.walk(&mut run.search());
        Ok(stop)
    }
}

/// The jobs at the two positions of a change, the lower first.
#[inline]
fn pair(order: &[JobId], Swap(a, b): Swap) -> (JobId, JobId) {
    let (a, b) = (order[usize::from(a)], order[usize::from(b)]);
    (a.min(b), a.max(b))
}

/// The pairs of jobs that changed places last: first in, first out.
struct TabuList {
    capacity: usize,
    pairs: VecDeque<(JobId, JobId)>,
    /// By job: the pairs that it is in. Most jobs are in none, which settles a look-up.
    mentions: Vec<u16>,
}

impl TabuList {
    fn new(tenure: usize, kind: Neighbourhood, order: &[JobId]) -> Self {
        let mut jobs = order.to_vec();
        jobs.sort_unstable();
        jobs.dedup();
        let mentions = vec![0; jobs.last().map_or(0, |&last| usize::from(last) + 1)];
        // A list that held every pair would forbid every move, so its oldest entry is released.
        let pairs = kind.size(jobs.len()).min(Neighbourhood::Swap.size(jobs.len()));
        let capacity = tenure.min(pairs - 1);
        Self { capacity, pairs: VecDeque::new(), mentions }
    }

    /// Two mentions of one job always count: to swap them changes nothing.
    #[inline(always)]
    fn contains(&self, (a, b): (JobId, JobId)) -> bool {
        let mentioned = |job: JobId| self.mentions[usize::from(job)] > 0;
        ((a == b) | (mentioned(a) & mentioned(b))) && self.look_up((a, b))
    }

    #[cold]
    fn look_up(&self, (a, b): (JobId, JobId)) -> bool {
        a == b || self.pairs.contains(&(a, b))
    }

    fn push(&mut self, (a, b): (JobId, JobId)) {
        self.pairs.push_back((a, b));
        [a, b].into_iter().for_each(|job| self.mentions[usize::from(job)] += 1);
        if self.pairs.len() > self.capacity
            && let Some((a, b)) = self.pairs.pop_front()
        {
            [a, b].into_iter().for_each(|job| self.mentions[usize::from(job)] -= 1);
        }
    }
}

#[cfg(test)]
mod tests {
    use rpfs_core::{Instance, Job, Objective, RunSettings};

    use super::*;

    const SWAP: Neighbourhood = Neighbourhood::Swap;

    #[test]
    fn the_list_holds_the_last_seven_pairs() {
        let mut list = TabuList::new(7, SWAP, &Vec::from_iter(0..20));
        (1..=9).for_each(|job| list.push((0, job)));
        let held: Vec<_> = (1..=9).filter(|&job| list.contains((0, job))).collect();
        assert_eq!(held, [3, 4, 5, 6, 7, 8, 9]);
        assert!(!list.contains((3, 4)));
    }

    #[test]
    fn the_oldest_pair_is_released_when_all_are_tabu() {
        let mut list = TabuList::new(7, SWAP, &[0, 1, 2]);
        [(0, 1), (0, 2), (1, 2)].into_iter().for_each(|pair| list.push(pair));
        assert_eq!([(0, 1), (0, 2), (1, 2)].map(|pair| list.contains(pair)), [false, true, true]);
    }

    #[test]
    fn it_is_jobs_that_are_tabu_and_not_positions() {
        assert_eq!(pair(&[7, 5, 2], Swap(0, 2)), (2, 7));
    }

    /// One machine, times 1, 2 and 4, all due at 0. The total tardiness of each order, by hand:
    /// 012: 11, 021: 13, 102: 12, 120: 15, 201: 16, 210: 17.
    fn step_from(order: &[JobId], tabu: &[(JobId, JobId)], aspiration: bool) -> Option<Swap> {
        let jobs = [1, 2, 4].map(|time| Job::new([[time]]));
        let builder = jobs.into_iter().fold(Instance::builder("three"), |it, job| it.job(job));
        let instance = builder.build().unwrap();
        let run = Run::new(&instance, RunSettings::new(Objective::TotalTardiness)).unwrap();
        let mut search = run.search();
        search.cost(&[1, 2, 0]).unwrap();
        let mut list = TabuList::new(7, SWAP, &[0, 1, 2]);
        tabu.iter().for_each(|&pair| list.push(pair));
        let method = Tabu {
            tenure: 7,
            sample: None,
            aspiration,
            only_improves: false,
            start: Start::Random,
            neighbourhood: SWAP,
        };
        // The optimum 012 would end the run, so no case has it as a neighbour.
        let best = method.best_neighbour(&mut search, order, &list, SWAP.all(3), usize::MAX);
        best.unwrap().map(|(swap, _)| swap)
    }

    #[test]
    fn takes_the_best_neighbour_that_is_not_tabu_even_if_worse() {
        // From 120 (15) the swaps give 210 (17), 021 (13) and 102 (12).
        assert_eq!(step_from(&[1, 2, 0], &[], false), Some(Swap(1, 2)));
        assert_eq!(step_from(&[1, 2, 0], &[(0, 2)], false), Some(Swap(0, 2)));
        assert_eq!(step_from(&[1, 2, 0], &[(0, 2), (0, 1)], false), Some(Swap(0, 1)));
    }

    #[test]
    fn aspiration_allows_a_tabu_swap_that_sets_a_record() {
        assert_eq!(step_from(&[1, 2, 0], &[(0, 2), (0, 1)], true), Some(Swap(1, 2)));
    }
}
