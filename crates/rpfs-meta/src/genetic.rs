//! The paper's genetic algorithm.

use rand::RngExt;
use rpfs_core::{
    Batch, Cost, JobId, Parameters, Random, Run, Search, SolveError, Solver, Stop, bad_value,
};

use crate::Start;
use crate::crossover::{self, Crossover};
use crate::neighbourhood::Neighbourhood;
use crate::start::shuffled;

/// Jobs held in one generation: 200 MB.
const MOST_GENES: usize = 100_000_000;

/// The method `ga`.
#[derive(Clone, Debug)]
pub struct Genetic {
    population: usize,
    crossover: f64,
    mutation: f64,
    crossover_operator: crossover::Operator,
    mutation_operator: Neighbourhood,
    alpha: f64,
    elites: usize,
    generations: Option<u64>,
    stop_when_uniform: bool,
    start: Start,
}

impl Genetic {
    /// Reads the parameters; the defaults are the paper's.
    pub fn configure(parameters: &mut Parameters) -> Result<Self, SolveError> {
        let population =
            parameters.number("population", 100, 2..=100_000, "orders in a generation")?;
        Ok(Self {
            population,
            crossover: parameters.number(
                "crossover",
                0.8,
                0.0..=1.0,
                "chance that a pair crosses",
            )?,
            mutation: parameters.number(
                "mutation",
                0.05,
                0.0..=1.0,
                "chance that a child mutates",
            )?,
            alpha: parameters.number("alpha", 1.005, 0.0..=8.0, "the power in the fitness")?,
            elites: parameters.number("elites", 1, 0..=population, "best orders carried over")?,
            generations: parameters.optional(
                "generations",
                0..=u64::MAX,
                "stop after this many",
            )?,
            stop_when_uniform: parameters
                .switch("stop-when-uniform", "stop when a generation's orders are all the same")?,
            start: Start::configure(parameters)?,
            crossover_operator: crossover::Operator::configure(parameters)?,
            mutation_operator: Neighbourhood::configure(parameters, "mutation-operator")?,
        })
    }

    fn evolve(&self, search: &mut Search) -> Result<(), Stop> {
        let mut random = search.run().random("ga");
        let mut parents = self.first_generation(search, &mut random)?;
        let mut children = parents.clone();
        let mut wheel = Wheel::new(self.alpha);
        let jobs = search.run().instance().jobs();
        let mut crossover = Crossover::new(self.crossover_operator, jobs, parents.order(0));
        for _ in 0..self.generations.unwrap_or(u64::MAX) {
            if self.stop_when_uniform && parents.is_uniform() {
                break;
            }
            search.track_mean(&parents.costs);
            wheel.weigh(&parents.costs);
            for pair in children.orders.chunks_mut(2 * parents.jobs) {
                let mates = [(); 2].map(|()| parents.order(wheel.spin(random.random())));
                let crosses = random.random_bool(self.crossover);
                if crosses {
                    crossover.draw(&mut random);
                }
                for (child, own) in pair.chunks_mut(parents.jobs).zip([0, 1]) {
                    child.copy_from_slice(mates[own]);
                    if crosses {
                        crossover.cross(child, mates[1 - own]);
                    }
                    if random.random_bool(self.mutation) {
                        let change = self.mutation_operator.draw(&mut random, parents.jobs);
                        self.mutation_operator.apply(change, child);
                    }
                }
            }
            children.score(search)?;
            children.take_elites(&parents, self.elites);
            std::mem::swap(&mut parents, &mut children);
        }
        Ok(())
    }

    /// One order from `start`, and the rest at random.
    fn first_generation(
        &self,
        search: &mut Search,
        random: &mut Random,
    ) -> Result<Population, Stop> {
        let jobs = search.run().length();
        let mut orders = self.start.order(search, random)?;
        let mut costs = Vec::new();
        // Scored in parts, so that a time limit holds while a huge population is drawn.
        while costs.len() < self.population {
            while orders.len() < self.population.min(costs.len() + 128) * jobs {
                orders.extend(shuffled(search.run(), random));
            }
            let rows = &orders[costs.len() * jobs..];
            costs.extend_from_slice(search.score(Batch::Orders { rows, jobs })?);
        }
        Ok(Population { jobs, orders, costs })
    }
}

impl Solver for Genetic {
    fn solve(&self, run: &Run) -> Result<Stop, SolveError> {
        let jobs = run.length();
        if self.population * jobs > MOST_GENES {
            let expected = format!("at most {} with an order of length {jobs}", MOST_GENES / jobs);
            return Err(bad_value("population", self.population, expected));
        }
        Ok(self.evolve(&mut run.search()).err().unwrap_or(Stop::Finished))
    }
}

#[derive(Clone, Debug)]
struct Population {
    /// The length of an order.
    jobs: usize,
    /// One after another.
    orders: Vec<JobId>,
    costs: Vec<Cost>,
}

impl Population {
    fn order(&self, member: usize) -> &[JobId] {
        &self.orders[member * self.jobs..][..self.jobs]
    }

    fn is_uniform(&self) -> bool {
        self.orders.chunks(self.jobs).all(|order| order == self.order(0))
    }

    fn score(&mut self, search: &mut Search) -> Result<(), Stop> {
        let batch = Batch::Orders { rows: &self.orders, jobs: self.jobs };
        self.costs.copy_from_slice(search.score(batch)?);
        Ok(())
    }

    /// The best `count` parents take the places of the worst children.
    fn take_elites(&mut self, parents: &Self, count: usize) {
        let best = least(count, parents.costs.iter().copied());
        let worst = least(count, self.costs.iter().map(|cost| -cost));
        for (parent, child) in best.into_iter().zip(worst) {
            self.orders[child * self.jobs..][..self.jobs].copy_from_slice(parents.order(parent));
            self.costs[child] = parents.costs[parent];
        }
    }
}

/// The indices of the `count` least keys, least first.
fn least(count: usize, keys: impl Iterator<Item = Cost>) -> Vec<usize> {
    if count == 1 {
        return keys.enumerate().min_by_key(|it| it.1).into_iter().map(|it| it.0).collect();
    }
    let mut ranked: Vec<_> = keys.zip(0..).collect();
    ranked.sort_unstable();
    ranked.into_iter().take(count).map(|it| it.1).collect()
}

/// Roulette-wheel selection.
struct Wheel {
    alpha: f64,
    /// By member: the fitness of it and all before it.
    totals: Vec<f64>,
    /// The fitness of each small lead over the worst, once computed, or NaN.
    known: Vec<f64>,
}

impl Wheel {
    fn new(alpha: f64) -> Self {
        Self { alpha, totals: Vec::new(), known: vec![f64::NAN; 4096] }
    }

    /// (worst cost - own cost) ^ alpha.
    fn fitness(&mut self, lead: Cost) -> f64 {
        match usize::try_from(lead).ok().and_then(|lead| self.known.get_mut(lead)) {
            Some(known) if !known.is_nan() => *known,
            Some(unknown) => {
                *unknown = libm::pow(lead as f64, self.alpha);
                *unknown
            }
            None => libm::pow(lead as f64, self.alpha),
        }
    }

    fn weigh(&mut self, costs: &[Cost]) {
        let worst = costs.iter().copied().max().unwrap_or(0);
        let all_equal = costs.iter().all(|&cost| cost == worst);
        self.totals.clear();
        let mut total = 0.0;
        for cost in costs {
            total += if all_equal { 1.0 } else { self.fitness(worst - cost) };
            self.totals.push(total);
        }
    }

    /// The member that a `draw` in [0, 1) selects.
    fn spin(&self, draw: f64) -> usize {
        let last = self.totals.len() - 1;
        let point = draw * self.totals[last];
        self.totals[..last].partition_point(|&total| total <= point)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fitness_is_the_lead_over_the_worst_to_the_power_alpha() {
        let mut wheel = Wheel::new(1.005);
        // 100^1.005 = 10^2.01 and 10000^1.005 = 10^4.02. The second 100 is looked up.
        for (lead, fitness) in [(100, 102.329_299), (100, 102.329_299), (10_000, 10_471.285_481)] {
            assert!((wheel.fitness(lead) - fitness).abs() < 1e-5);
        }
    }

    #[test]
    fn the_wheel_selects_in_proportion_to_fitness() {
        // Leads 3, 0, 1, 2 give fitness 9, 0, 1, 4 of 14.
        let mut wheel = Wheel::new(2.0);
        wheel.weigh(&[7, 10, 9, 8]);
        let picks = [0.0, 0.642, 0.643, 0.714, 0.715, 0.999].map(|draw| wheel.spin(draw));
        assert_eq!(picks, [0, 0, 2, 2, 3, 3]);
    }

    #[test]
    fn the_wheel_is_uniform_when_every_fitness_is_zero() {
        let mut wheel = Wheel::new(1.005);
        wheel.weigh(&[5, 5, 5, 5]);
        assert_eq!([0.24, 0.26, 0.51, 0.99].map(|draw| wheel.spin(draw)), [0, 1, 2, 3]);
    }

    #[test]
    fn elites_replace_the_worst_children() {
        let parents = Population { jobs: 1, orders: vec![10, 11, 12], costs: vec![5, 3, 4] };
        let children = Population { jobs: 1, orders: vec![20, 21, 22], costs: vec![9, 1, 7] };
        for (count, orders, costs) in [
            (0, [20, 21, 22], [9, 1, 7]),
            (1, [11, 21, 22], [3, 1, 7]),
            (2, [11, 21, 12], [3, 1, 4]),
        ] {
            let mut next = children.clone();
            next.take_elites(&parents, count);
            assert_eq!((next.orders, next.costs), (orders.to_vec(), costs.to_vec()));
        }
    }
}
