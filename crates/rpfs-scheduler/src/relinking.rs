//! Path relinking above the tabu search (Peng, Lü and Cheng 2015): each search starts between two good
//! schedules of a population that all threads share.

use std::sync::{Arc, Mutex};

use rand::RngExt;
use rpfs_core::{Random, Stop, lock};

use crate::graph::Graph;
use crate::model::Model;
use crate::rules::Rules;
use crate::tabu::Tabu;
use crate::worker::{Turn, Worker};

/// A search ends after so many moves for each step that find nothing better.
const STALL: f64 = 3.0;
/// The furthest that a job is moved as a whole, in mean times of a step.
const FURTHEST: f64 = 10.0;
/// The first size of the population over the root of the number of searches, and the share of it that
/// is dropped by the end.
const SIZE: f64 = 0.5;
const SHRINKS_BY: f64 = 0.6;

/// A schedule of a plain plant.
struct Member {
    length: i32,
    /// In a topological order, each with its machine.
    steps: Vec<(u32, u16)>,
    /// By step: its machine, and the sum of its earliest and latest starts.
    places: Vec<(u16, i32)>,
}

/// Good schedules that are not alike, the best first.
#[derive(Default)]
pub(crate) struct Population(Mutex<Vec<Arc<Member>>>);

impl Member {
    fn of(graph: &Graph) -> Self {
        let steps: Vec<_> = graph.order.iter().map(|&it| (it, graph.node(it).machine)).collect();
        let (mut places, length) = (vec![(0, 0); graph.steps as usize], graph.length());
        steps.iter().for_each(|&(step, machine)| {
            places[step as usize] = (machine, graph.middle(step) + length)
        });
        Self { length, steps, places }
    }

    fn distance(&self, other: &Self) -> f64 {
        self.places
            .iter()
            .zip(&other.places)
            .map(|(a, b)| u64::from(a.1.abs_diff(b.1)))
            .sum::<u64>() as f64
    }

    /// A schedule that keeps each sequence on which both agree.
    fn towards(&self, other: &Self, model: &Model, random: &mut Random) -> Vec<(u32, u16)> {
        let share = random.random_range(0..=32);
        // Now and then one job's steps all move by the same time, which no short search would do.
        let job = random
            .random_bool(0.5)
            .then(|| model.plant.jobs[random.random_range(0..model.plant.jobs.len())].open());
        let by = 128.0 * FURTHEST * model.mean_time / model.plant.grain as f64
            * random.random_range(-1.0..1.0);
        let between = |step: u32| {
            let [own, others] = [self, other].map(|it| i64::from(it.places[step as usize].1));
            let is_moved = job.as_ref().is_some_and(|it| it.contains(&(step as usize)));
            (64 - share) * own + share * others + if is_moved { by as i64 } else { 0 }
        };
        let mut steps = self.steps.clone();
        steps.sort_by_cached_key(|it| between(it.0));
        for (step, machine) in &mut steps {
            if random.random_range(0..64) < share {
                *machine = other.places[*step as usize].0;
            }
        }
        steps
    }
}

impl Population {
    /// Past `size`, it drops the worse of two that are closer than `apart` of the usual distance,
    /// or else the worst.
    fn add(&self, member: Member, size: usize, apart: f64) {
        let mut all = lock(&self.0);
        let at = all.partition_point(|it| it.length < member.length);
        all.insert(at, member.into());
        while all.len() > size {
            let pairs =
                (1..all.len()).flat_map(|worse| (0..worse).map(move |better| (worse, better)));
            let closest = pairs
                .map(|(worse, better)| (all[worse].distance(&all[better]), worse))
                .min_by(|a, b| a.0.total_cmp(&b.0));
            let dropped = closest.filter(|it| it.0 <= apart).map_or(all.len() - 1, |it| it.1);
            all.remove(dropped);
        }
    }

    /// Runs one tabu search after another for the length of the turn.
    pub(crate) fn evolve(
        &self,
        worker: &mut Worker,
        mut turn: Turn,
        rules: &mut Rules,
        threads: usize,
    ) -> Result<(), Stop> {
        let (shared, model) = (worker.shared, worker.shared.model);
        let (mut graph, mut tabu) = (Graph::new(model, &shared.criteria[0]), Tabu::new());
        let steps = model.open_steps as f64;
        let stall = STALL * steps;
        let searches = threads as f64 * turn.expected(1000.0 + 8.0 * steps) / stall;
        let most = (SIZE * searches.sqrt()).clamp(1.0, 30.0);
        let (mut is_first, mut usual) = (true, 0.0);
        while turn.progress < 1.0 && !shared.is_optimal() {
            let size = (most * (1.0 - SHRINKS_BY * turn.progress)).ceil() as usize;
            let (members, random) = (lock(&self.0).clone(), &mut worker.random);
            if std::mem::take(&mut is_first) {
                graph.load(shared.best_list().slots().iter().map(|it| (it.step, it.machine)));
            } else if members.len() < size {
                graph.load(rules.list(0.8, random).slots().iter().map(|it| (it.step, it.machine)));
            } else {
                let first = random.random_range(0..members.len());
                let second = (first + random.random_range(1..members.len().max(2))) % members.len();
                graph.load(members[first].towards(&members[second], model, random).into_iter());
            }
            let mut found = None;
            tabu.search(&mut graph, (worker, &mut turn), stall as u32, |graph, worker| {
                found = Some(Member::of(graph));
                graph.offer(worker)
            })?;
            let Some(found) = found else { break };
            // Searches stay apart at first, by a share of the distance between unrelated ones.
            if members.len() < size || usual == 0.0 {
                usual = members.iter().map(|it| it.distance(&found) / members.len() as f64).sum();
            }
            let apart = 0.3 * usual * (1.0 - turn.progress);
            self.add(found, size, apart);
        }
        Ok(())
    }
}
