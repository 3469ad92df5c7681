//! Random shops as plain numbers, and the placing rule worked out one moment at a time.
//!
//! This shares no code with rpfs, and none of its arithmetic on working time.

use std::collections::HashMap;

use rand::RngExt;
use rand::seq::SliceRandom;
use rpfs::{Down, Instance, Job, Objective, Schedule, Shifts};
use rpfs_core::{Random, stream};

pub(crate) const RELEASES: u16 = 1;
pub(crate) const WEIGHTS: u16 = 2;
pub(crate) const TRANSPORT: u16 = 4;
pub(crate) const SETUPS: u16 = 8;
pub(crate) const SKIPS: u16 = 16;
pub(crate) const UNEVEN: u16 = 32;
pub(crate) const COPIES: u16 = 64;
pub(crate) const SHIFTS: u16 = 128;
pub(crate) const DOWN: u16 = 256;
pub(crate) const INTERLEAVE: u16 = 512;
/// Every combination of the features is below this.
pub(crate) const COMBINATIONS: u16 = 1024;

#[derive(Clone, Debug)]
pub(crate) struct Order {
    pub(crate) name: String,
    pub(crate) times: Vec<Vec<Option<i64>>>,
    due: i64,
    release: i64,
    weight: i64,
    /// Its row and column in the setups.
    family: usize,
}

/// A machine or all, a period, and the open intervals.
type Hours = (Option<usize>, i64, Vec<(i64, i64)>);
/// A machine or all, a copy or all, from, and to.
pub(crate) type Breakdown = (Option<usize>, Option<usize>, i64, i64);

#[derive(Clone, Debug)]
pub(crate) struct Shop {
    pub(crate) jobs: Vec<Order>,
    pub(crate) copies: Vec<usize>,
    transport: Vec<i64>,
    /// By machine, from and to.
    setups: Vec<Vec<Vec<i64>>>,
    shifts: Vec<Hours>,
    pub(crate) down: Vec<Breakdown>,
    pub(crate) interleave: bool,
    longest: i64,
    features: u16,
}

/// By job name, level and machine: the copy, the start and the end.
pub(crate) type Table = HashMap<(String, usize, usize), (usize, i64, i64)>;

pub(crate) fn table_of(schedule: &Schedule) -> Table {
    let name = |job| schedule.instance().job_name(job).to_owned();
    let row =
        |it: rpfs::Operation| ((name(it.job), it.level, it.machine), (it.copy, it.start, it.end));
    schedule.operations().map(row).collect()
}

impl Shop {
    /// Times run from 0 to `longest`, so that small ones give many zeros and ties.
    pub(crate) fn new(
        (jobs, machines, levels): (usize, usize, usize),
        longest: i64,
        features: u16,
        seed: u64,
    ) -> Self {
        let random = &mut stream(seed, "shop");
        let has = |feature| features & feature != 0;
        let up_to = |random: &mut Random, feature, most: i64| {
            if has(feature) { random.random_range(0..=most) } else { 0 }
        };
        let span = longest * (jobs * levels + machines) as i64 / 2;
        let families = [2, jobs + 1][random.random_range(0..2)];
        let mut shop = Self {
            jobs: Vec::new(),
            copies: (0..machines).map(|_| 1 + up_to(random, COPIES, 2) as usize).collect(),
            transport: (0..machines).map(|_| up_to(random, TRANSPORT, longest)).collect(),
            setups: Vec::new(),
            shifts: Vec::new(),
            down: Vec::new(),
            interleave: has(INTERLEAVE),
            longest,
            features,
        };
        for machine in 0..machines {
            let most = if machine == 0 || random.random() { longest } else { 0 };
            let row =
                |random: &mut Random| (0..families).map(|_| up_to(random, SETUPS, most)).collect();
            shop.setups.push((0..families).map(|_| row(random)).collect());
        }
        for machine in [None, Some(0), Some(machines - 1).filter(|&it| it > 0)] {
            if has(SHIFTS)
                && random.random_ratio(2, 3)
                && shop.shifts.iter().all(|it| it.0 != machine)
            {
                let period = random.random_range(3..=5 * longest);
                let mut cuts: Vec<_> = (0..=period).collect();
                cuts.shuffle(random);
                cuts.truncate(2 * random.random_range(1..=2));
                cuts.sort_unstable();
                shop.shifts.push((
                    machine,
                    period,
                    cuts.chunks(2).map(|it| (it[0], it[1])).collect(),
                ));
            }
        }
        for _ in 0..if has(DOWN) { 3 } else { 0 } {
            let from = random.random_range(-longest..=span);
            shop.break_down(from, random);
        }
        (0..jobs).for_each(|_| shop.add_job(levels, span, random));
        shop
    }

    pub(crate) fn add_job(&mut self, levels: usize, span: i64, random: &mut Random) {
        let has = |feature| self.features & feature != 0;
        let (machines, number) = (self.copies.len(), self.jobs.len());
        let levels = if has(UNEVEN) { random.random_range(1..=levels) } else { levels };
        let level = |random: &mut Random| {
            let kept = random.random_range(0..machines);
            let time = |machine| {
                let time = random.random_range(0..=self.longest);
                (!has(SKIPS) || machine == kept || random.random_ratio(2, 3)).then_some(time)
            };
            (0..machines).map(time).collect()
        };
        let order = Order {
            name: format!("order {number} due {span}"),
            times: (0..levels).map(|_| level(random)).collect(),
            due: random.random_range(-span / 8..=2 * span),
            release: if has(RELEASES) { random.random_range(0..=span / 2) } else { 0 },
            weight: if has(WEIGHTS) { random.random_range(0..=9) } else { 1 },
            family: number % self.setups[0].len(),
        };
        self.jobs.push(order);
    }

    pub(crate) fn break_down(&mut self, from: i64, random: &mut Random) {
        let machine = random.random_ratio(4, 5).then(|| random.random_range(0..self.copies.len()));
        let copy =
            machine.filter(|_| random.random()).map(|it| random.random_range(0..self.copies[it]));
        self.down.push((machine, copy, from, from + random.random_range(0..=2 * self.longest)));
    }

    /// Every time and date is multiplied by `scale`, which multiplies every schedule alike.
    pub(crate) fn instance(&self, scale: i64) -> Instance {
        let name = |machine: usize| format!("M{}", machine + 1);
        let mut builder =
            Instance::builder("shop").copies(self.copies.clone()).interleave(self.interleave);
        for job in &self.jobs {
            let times =
                job.times.iter().map(|level| level.iter().map(|it| it.map(|it| it * scale)));
            let (due, release) = (job.due * scale, job.release * scale);
            builder = builder.job(
                Job::skipping(times).name(&job.name).due(due).release(release).weight(job.weight),
            );
        }
        for (machine, period, open) in &self.shifts {
            let shifts = Shifts::new(
                period * scale,
                open.iter().rev().map(|it| (it.0 * scale, it.1 * scale)),
            );
            builder = builder.shifts(machine.iter().fold(shifts, |it, &at| it.on(name(at))));
        }
        for &(machine, copy, from, to) in &self.down {
            let down = Down::new(from * scale, to * scale);
            builder = builder.down(match (machine, copy) {
                (None, _) => down,
                (Some(machine), None) => down.on(name(machine)),
                (Some(machine), Some(copy)) => down.on_copy(name(machine), copy),
            });
        }
        let setups = self.setups.iter().map(|matrix| {
            let row = move |from: &Order| {
                self.jobs
                    .iter()
                    .map(|to| matrix[from.family][to.family] * scale)
                    .collect::<Vec<_>>()
            };
            self.jobs.iter().map(row)
        });
        builder
            .transport(self.transport.iter().map(|it| it * scale))
            .setups(setups)
            .build()
            .unwrap()
    }

    /// The largest scale that keeps every date within the limit.
    pub(crate) fn largest_scale(&self) -> i64 {
        let dates = self.jobs.iter().flat_map(|job| [job.due, job.release]);
        1_000_000_000
            / dates.chain(self.down.iter().map(|it| it.3)).fold(5 * self.longest, i64::max)
    }

    /// An order with each job as often as it must be named.
    pub(crate) fn mentions(&self) -> Vec<usize> {
        let count = |job: usize| if self.interleave { self.jobs[job].times.len() } else { 1 };
        (0..self.jobs.len()).flat_map(|job| vec![job; count(job)]).collect()
    }

    fn works(&self, machine: usize, copy: usize, moment: i64) -> bool {
        let hours = [Some(machine), None]
            .into_iter()
            .find_map(|key| self.shifts.iter().find(|it| it.0 == key));
        let is_open = hours.is_none_or(|(_, period, open)| {
            open.iter().any(|&(from, to)| (from..to).contains(&(moment % period)))
        });
        let stops = |&(on, only, from, to): &Breakdown| {
            on.is_none_or(|it| it == machine)
                && only.is_none_or(|it| it == copy)
                && (from..to).contains(&moment)
        };
        is_open && !self.down.iter().any(stops)
    }

    /// The start and end of work that may begin at `from`.
    pub(crate) fn work(&self, machine: usize, copy: usize, from: i64, length: i64) -> (i64, i64) {
        let moments: Vec<_> =
            (from..).filter(|&it| self.works(machine, copy, it)).take(length as usize).collect();
        moments.first().zip(moments.last()).map_or((from, from), |(&first, last)| (first, last + 1))
    }

    fn passes(&self, order: &[usize]) -> Vec<(usize, usize)> {
        if self.interleave {
            let level = |at: usize| order[..at].iter().filter(|&&job| job == order[at]).count();
            return (0..order.len()).map(|at| (order[at], level(at))).collect();
        }
        let mut passes: Vec<_> = order
            .iter()
            .flat_map(|&job| (0..self.jobs[job].times.len()).map(move |it| (job, it)))
            .collect();
        passes.sort_by_key(|&(_, level)| level);
        passes
    }

    /// The schedule of an order. `past` has the copy and start of what began before `now`, in the
    /// order in which it did.
    pub(crate) fn place(
        &self,
        order: &[usize],
        past: &[((String, usize, usize), usize, i64)],
        now: i64,
    ) -> Table {
        let mut table = Table::new();
        // By machine and copy: the end of the latest operation, and its job.
        let mut latest = HashMap::new();
        for (key, copy, start) in past {
            let Some(job) = self.jobs.iter().find(|it| it.name == key.0) else { continue };
            let end = self.work(key.2, *copy, *start, job.times[key.1][key.2].unwrap()).1;
            table.insert(key.clone(), (*copy, *start, end));
            latest.insert((key.2, *copy), (end, job));
        }
        let mut ready: Vec<_> = self.jobs.iter().map(|job| job.release).collect();
        let mut passes = self.passes(order);
        let is_done = |&(job, level): &(usize, usize)| {
            let Order { name, times, .. } = &self.jobs[job];
            (0..self.copies.len()).all(|at| {
                times[level][at].is_none() || table.contains_key(&(name.clone(), level, at))
            })
        };
        passes.sort_by_key(|pass| !is_done(pass));
        for (index, level) in passes {
            let job = &self.jobs[index];
            for (machine, time) in job.times[level].iter().enumerate() {
                let Some(time) = *time else { continue };
                let key = (job.name.clone(), level, machine);
                if !table.contains_key(&key) {
                    let on = |copy| {
                        let (free, setup) = latest.get(&(machine, copy)).map_or(
                            (0, 0),
                            |&(end, before): &(i64, &Order)| {
                                (end, self.setups[machine][before.family][job.family])
                            },
                        );
                        let set_up = self.work(machine, copy, free, setup).1;
                        let (start, end) =
                            self.work(machine, copy, set_up.max(ready[index]).max(now), time);
                        (end, -free, copy, start)
                    };
                    let (end, _, copy, start) = (0..self.copies[machine]).map(on).min().unwrap();
                    latest.insert((machine, copy), (end, job));
                    table.insert(key.clone(), (copy, start, end));
                }
                ready[index] = table[&key].2 + self.transport[machine];
            }
        }
        table
    }

    /// Whether a schedule with all operations can be run, in whatever order each copy takes them.
    pub(crate) fn can_run(&self, table: &Table) -> bool {
        let mut on_copy: HashMap<_, Vec<_>> = HashMap::new();
        for job in &self.jobs {
            let mut ready = job.release;
            for (level, times) in job.times.iter().enumerate() {
                for (machine, time) in times.iter().enumerate() {
                    let Some(time) = *time else { continue };
                    let (copy, start, end) = table[&(job.name.clone(), level, machine)];
                    if start < ready || self.work(machine, copy, start, time) != (start, end) {
                        return false;
                    }
                    on_copy.entry((machine, copy)).or_default().push((start, end, job.family));
                    ready = end + self.transport[machine];
                }
            }
        }
        on_copy.iter().all(|(&place, work)| self.has_a_sequence(place, None, work))
    }

    /// Tries every operation that is left, as a start, an end and a family, as the next.
    fn has_a_sequence(
        &self,
        (machine, copy): (usize, usize),
        last: Option<(i64, usize)>,
        left: &[(i64, i64, usize)],
    ) -> bool {
        let may_be_next = |at: usize| {
            let (start, end, family) = left[at];
            let is_set_up = last.is_none_or(|(free, before)| {
                self.work(machine, copy, free, self.setups[machine][before][family]).1 <= start
            });
            let rest = [&left[..at], &left[at + 1..]].concat();
            is_set_up && self.has_a_sequence((machine, copy), Some((end, family)), &rest)
        };
        left.is_empty() || (0..left.len()).any(may_be_next)
    }

    pub(crate) fn value(&self, table: &Table, objective: Objective) -> i128 {
        let completion = |job: &Order| {
            table.iter().filter(|it| it.0.0 == job.name).map(|it| it.1.2).max().unwrap()
        };
        let tardiness = |job: &Order| (completion(job) - job.due).max(0);
        let jobs = self.jobs.iter();
        i128::from(match objective.name() {
            "tmax" => jobs.map(tardiness).max().unwrap(),
            "makespan" => jobs.map(completion).max().unwrap(),
            "total-tardiness" => jobs.map(tardiness).sum(),
            "weighted-tardiness" => jobs.map(|job| job.weight * tardiness(job)).sum(),
            "total-completion" => jobs.map(completion).sum(),
            "late-jobs" => jobs.filter(|job| tardiness(job) > 0).count() as i64,
            other => panic!("{other} has no definition here"),
        })
    }

    /// Every order there is.
    pub(crate) fn orders(&self) -> Vec<Vec<usize>> {
        let mut orders = vec![Vec::new()];
        for job in self.mentions() {
            let longer = |order: &Vec<usize>| -> Vec<_> {
                let first = order.iter().rposition(|&it| it == job).map_or(0, |it| it + 1);
                (first..=order.len())
                    .map(|at| [&order[..at], &[job], &order[at..]].concat())
                    .collect()
            };
            orders = orders.iter().flat_map(longer).collect();
        }
        orders
    }
}
