//! Annealing for a hybrid flow shop: a plain plant in which all jobs go through the same stages, each
//! of identical machines.
//!
//! Only the order at the first stage is searched. Each later one takes the jobs as they come, which is
//! some twenty times as quick as dispatching. The shop run backwards has the same best value, and is
//! often the easier one, so searches take both directions.

use rand::RngExt;
use rpfs_core::{Criterion, Random, Stop, Time};
use rpfs_plant::plant::HORIZON;

use crate::list::List;
use crate::model::Model;
use crate::placing::Entry;
use crate::worker::{Turn, Worker};

/// The first temperature in units of a step's mean time, and the last as a share of it.
const HOTTEST: f64 = 0.08;
const COLDEST: f64 = 0.1;

/// The most machines in a stage.
const WIDEST: usize = 12;

/// The shop in one direction. Times are in grains.
pub(crate) struct Stages<'a> {
    model: &'a Model<'a>,
    is_backward: bool,
    stages: Vec<Stage>,
    /// By job: when it arrives at the first stage, and what is added to its end at the last.
    heads: Vec<i32>,
    tails: Vec<i32>,
}

struct Stage {
    machines: usize,
    /// By job: its time, and its wait after that.
    times: Vec<[i32; 2]>,
    /// The least that any job adds after its end here.
    tail: i32,
}

impl<'a> Stages<'a> {
    /// For a plant that suits a [graph](crate::graph).
    pub(crate) fn suit(model: &Model) -> bool {
        let (jobs, choices) =
            (&model.plant.jobs, |step: usize| model.alternatives(&model.steps[step]));
        let machines = |step| choices(step).iter().map(|it| it.machine);
        let is_even = |step| choices(step).iter().all(|it| it.time == choices(step)[0].time);
        let are_alike = |(step, first)| is_even(step) && machines(step).eq(machines(first));
        let first = jobs[0].steps.clone();
        let mut all: Vec<_> = first.clone().flat_map(machines).collect();
        all.sort_unstable();
        let are_apart = all.windows(2).all(|it| it[0] < it[1]) && !all.contains(&model.outside());
        are_apart
            && model.open_steps == model.steps.len()
            && first.clone().all(|it| choices(it).len() <= WIDEST)
            && jobs.iter().all(|job| {
                job.steps.len() == first.len() && job.open().zip(first.clone()).all(are_alike)
            })
    }

    pub(crate) fn new(model: &'a Model<'a>, criterion: &Criterion, is_backward: bool) -> Self {
        let (jobs, grains) = (&model.plant.jobs, |time: Time| (time / model.plant.grain) as i32);
        let count = jobs[0].steps.len();
        let latest = criterion.due.iter().copied().filter(|&it| it < HORIZON).fold(0, Time::max);
        let mut heads: Vec<_> =
            jobs.iter().map(|job| grains(model.steps[job.steps.start].earliest)).collect();
        let tail = |(job, &due): (&rpfs_plant::plant::Job, &Time)| {
            grains(model.steps[job.steps.end - 1].wait + latest - due.min(latest))
        };
        let mut tails: Vec<_> = jobs.iter().zip(&criterion.due).map(tail).collect();
        if is_backward {
            std::mem::swap(&mut heads, &mut tails);
        }
        let (mut stages, mut rest) = (Vec::new(), tails.clone());
        for stage in (0..count).rev() {
            let place = if is_backward { count - 1 - stage } else { stage };
            let times = jobs.iter().map(|job| {
                let step = job.steps.start + place;
                let wait = if stage + 1 < count {
                    model.steps[step - usize::from(is_backward)].wait
                } else {
                    0
                };
                [model.least_time(step), wait].map(grains)
            });
            let (times, machines) =
                (times.collect::<Vec<_>>(), model.alternatives(&model.steps[place]).len());
            let tail = rest.iter().copied().min().unwrap_or(0);
            rest.iter_mut().zip(&times).for_each(|(rest, [time, wait])| *rest += time + wait);
            stages.insert(0, Stage { machines, times, tail });
        }
        Self { model, is_backward, stages, heads, tails }
    }

    /// The largest end plus tail, and the mean end of a stage's machines. `None` if the first is over
    /// `limit`. `visit` gets each stage, job and end.
    #[inline]
    fn run<const WIDTH: usize>(
        &self,
        order: &[u32],
        queue: &mut Vec<u64>,
        limit: i32,
        mut visit: impl FnMut(usize, u32, i32),
    ) -> Option<(i32, f64)> {
        let queued = |ready: i32, job: u32| (ready as u64) << 32 | u64::from(job);
        queue.clear();
        queue.extend(order.iter().map(|&job| queued(self.heads[job as usize], job)));
        let mut mean = 0.0;
        for (index, stage) in self.stages.iter().enumerate() {
            // When each machine is free, in rising order.
            let mut free: [i32; WIDTH] =
                std::array::from_fn(|it| if it < stage.machines { 0 } else { i32::MAX });
            for at in 0..queue.len() {
                let (ready, job) = ((queue[at] >> 32) as i32, queue[at] as u32);
                let [time, wait] = stage.times[job as usize];
                let end = ready.max(free[0]) + time;
                free = std::array::from_fn(|it| {
                    (if it == 0 { end } else { end.max(free[it]) })
                        .min(free.get(it + 1).copied().unwrap_or(i32::MAX))
                });
                visit(index, job, end);
                let (next, mut place) = (queued(end + wait, job), at);
                while place > 0 && queue[place - 1] > next {
                    (queue[place], place) = (queue[place - 1], place - 1);
                }
                queue[place] = next;
            }
            if free[stage.machines - 1] + stage.tail > limit {
                return None;
            }
            mean += free[..stage.machines].iter().map(|&it| f64::from(it)).sum::<f64>()
                / stage.machines as f64;
        }
        let value = queue
            .iter()
            .map(|&it| (it >> 32) as i32 + self.tails[it as u32 as usize])
            .fold(0, i32::max);
        Some((value, mean / self.stages.len() as f64))
    }

    fn score(&self, order: &[u32], queue: &mut Vec<u64>, limit: i32) -> Option<(i32, f64)> {
        match self.stages.iter().map(|it| it.machines).max() {
            Some(..=3) => self.run::<3>(order, queue, limit, |_, _, _| {}),
            Some(..=6) => self.run::<6>(order, queue, limit, |_, _, _| {}),
            _ => self.run::<WIDEST>(order, queue, limit, |_, _, _| {}),
        }
    }

    /// In the order of their starts, the placing rule finds machines that are as good.
    fn offer(&self, worker: &mut Worker, order: &[u32]) {
        let (mut starts, count) = (Vec::new(), self.stages.len());
        self.run::<WIDEST>(order, &mut Vec::new(), i32::MAX, |stage, job, end| {
            let (place, start) = match self.is_backward {
                true => (count - 1 - stage, -end),
                false => (stage, end - self.stages[stage].times[job as usize][0]),
            };
            starts.push((
                start,
                self.stages[stage].times[job as usize][0] > 0,
                job * count as u32 + place as u32,
            ));
        });
        starts.sort_unstable();
        let list = List::new(self.model, starts.into_iter().map(|it| Entry::new(it.2)).collect());
        worker.offer(0, list.completions(), list.entries());
    }

    /// The best order by Johnson's rule, with the shop cut in two at each stage, or by heads or tails.
    pub(crate) fn first_order(&self) -> Vec<u32> {
        let (count, jobs) = (self.stages.len(), 0..self.heads.len());
        let sorted = |key: &dyn Fn(usize) -> (bool, i32)| {
            let mut order: Vec<_> = jobs.clone().map(|it| it as u32).collect();
            order.sort_by_cached_key(|&it| key(it as usize));
            order
        };
        let by_johnson = (1..count).step_by(count.div_ceil(32)).map(|cut| {
            sorted(&|job| {
                let work = |stages: &[Stage]| {
                    stages.iter().map(|it| it.times[job][0] + it.times[job][1]).sum::<i32>()
                };
                let (before, after) = (
                    self.heads[job] + work(&self.stages[..cut]),
                    work(&self.stages[cut..]) + self.tails[job],
                );
                let is_late =
                    i64::from(before) * (count - cut) as i64 >= i64::from(after) * cut as i64;
                (is_late, if is_late { -after } else { before })
            })
        });
        let by_dates =
            [sorted(&|job| (false, self.heads[job])), sorted(&|job| (false, -self.tails[job]))];
        let orders = by_johnson.chain(by_dates);
        orders
            .min_by_key(|order| self.score(order, &mut Vec::new(), i32::MAX).map(|it| it.0))
            .unwrap_or_default()
    }

    /// Gives the least value that it has reached, and the order that it ends with.
    pub(crate) fn anneal(
        &self,
        worker: &mut Worker,
        mut turn: Turn,
        mut order: Vec<u32>,
    ) -> Result<(i32, Vec<u32>), Stop> {
        let mut queue = Vec::new();
        let energy = |(value, mean): (i32, f64)| f64::from(value) + 0.5 * mean;
        let hottest = HOTTEST * self.model.mean_time / self.model.plant.grain as f64;
        let (mut current, mut record, mut trial, mut temperature) =
            ((i32::MAX / 2, 0.0), i32::MAX, order.clone(), hottest);
        while worker.next(&mut turn)? {
            if worker.has_just_checked() {
                temperature = hottest * libm::pow(COLDEST, turn.progress);
            }
            let most = energy(current) + worker.tolerance(temperature);
            let limit = current.0 + (8.0 * hottest) as i32;
            if let Some(score) =
                self.score(&trial, &mut queue, limit).filter(|&it| energy(it) <= most)
            {
                current = score;
                order.copy_from_slice(&trial);
            }
            if current.0 < record {
                record = current.0;
                self.offer(worker, &order);
            }
            trial.copy_from_slice(&order);
            change(&mut trial, &mut worker.random);
        }
        Ok((record, order))
    }
}

/// Swaps two jobs or moves one. The ends of the order matter most: they fill and empty the shop.
fn change(order: &mut [u32], random: &mut Random) {
    let count = order.len();
    let mut places = [0; 2].map(|_| random.random_range(0..count));
    if random.random_bool(0.6) {
        let from_an_end = libm::pow(count.div_ceil(2) as f64, random.random()) as usize - 1;
        places[0] = if random.random() { from_an_end } else { count - 1 - from_an_end };
    }
    if random.random_bool(0.3) {
        places[1] = (places[0] + random.random_range(0..13)).saturating_sub(6).min(count - 1);
    }
    let part = &mut order[places[0].min(places[1])..=places[0].max(places[1])];
    match random.random_range(0..4) {
        0 => part.rotate_left(1),
        1 => part.rotate_right(1),
        _ => part.swap(0, part.len() - 1),
    }
}
