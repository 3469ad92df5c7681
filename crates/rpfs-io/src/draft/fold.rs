//! Any route as levels: a new one begins wherever the route goes back to an earlier machine.

use super::{SKIPPED, sorted_indices};

/// One operation of a route.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Visit {
    pub(crate) machine: usize,
    /// A route that names its levels also begins a new one where this changes.
    pub(crate) level: Option<i64>,
    pub(crate) time: i64,
}

/// The times by level, then by each machine's place in `order`.
pub(crate) fn fold_route(route: Vec<Visit>, order: &[usize]) -> Vec<i64> {
    let places = sorted_indices(order);
    let (mut times, mut last) = (Vec::new(), None);
    for Visit { machine, level, time } in route {
        let place = places[machine];
        if last.is_none_or(|(before, its_level)| place <= before || its_level != level) {
            times.resize(times.len() + places.len(), SKIPPED);
        }
        let start = times.len() - places.len();
        (times[start + place], last) = (time, Some((place, level)));
    }
    times
}

/// How often jobs go from each machine straight to each other.
pub(crate) struct Flows {
    machines: usize,
    counts: Vec<i64>,
}

impl Flows {
    /// A route is the machines that a job visits.
    pub(crate) fn of<R>(machines: usize, routes: impl Iterator<Item = R>) -> Self
    where
        R: Iterator<Item = usize> + Clone,
    {
        let mut counts = vec![0; machines * machines];
        for (from, to) in routes.flat_map(|route| route.clone().zip(route.skip(1))) {
            counts[from * machines + to] += 1;
        }
        Self { machines, counts }
    }

    fn between(&self, from: usize, to: usize) -> i64 {
        self.counts[from * self.machines + to]
    }

    /// How often routes go back under this order, each time at the cost of a level.
    pub(crate) fn returns(&self, order: &[usize]) -> i64 {
        let from = |(place, &from): (usize, &usize)| -> i64 {
            order[..=place].iter().map(|&to| self.between(from, to)).sum()
        };
        order.iter().enumerate().map(from).sum()
    }

    /// An order that needs few levels, which is the machines' own unless another needs fewer.
    ///
    /// Finding the best is the feedback arc set problem. This heuristic is exact if no route need
    /// go back.
    pub(crate) fn order(&self) -> Vec<usize> {
        let starts = [(0..self.machines).collect(), self.least_fed_first()];
        let [own, other] = starts.map(|order| self.improved(order));
        if self.returns(&other) < self.returns(&own) { other } else { own }
    }

    /// A greedy order: the next is always the machine that gets the fewest jobs from those that are
    /// left.
    fn least_fed_first(&self) -> Vec<usize> {
        let all = 0..self.machines;
        let fed =
            |to| all.clone().filter(|&from| from != to).map(|from| self.between(from, to)).sum();
        let mut left: Vec<(i64, usize)> = all.clone().map(|it| (fed(it), it)).collect();
        let mut order = Vec::new();
        while let Some(&(_, next)) = left.iter().min() {
            left.retain(|it| it.1 != next);
            left.iter_mut().for_each(|(fed, to)| *fed -= self.between(next, *to));
            order.push(next);
        }
        order
    }

    /// Moves one machine at a time to its best place, until none has a better one.
    fn improved(&self, mut order: Vec<usize>) -> Vec<usize> {
        let mut has_moved = true;
        while std::mem::take(&mut has_moved) {
            for own in 0..order.len() {
                let machine = order.remove(own);
                // By place: the returns, less those with the machine in front.
                let mut costs = vec![0];
                for (place, &other) in order.iter().enumerate() {
                    let change = self.between(machine, other) - self.between(other, machine);
                    costs.push(costs[place] + change);
                }
                let best = (0..costs.len()).min_by_key(|&it| (costs[it], it != own)).unwrap_or(own);
                order.insert(best, machine);
                has_moved |= best != own;
            }
        }
        order
    }
}
