//! Random instances as plain numbers, with a model of the problem that shares no code with rpfs.

use proptest::prelude::*;
use rand::RngExt;
use rpfs::{Decimal, Instance, Job, Objective, Schedule};

#[derive(Clone, Debug)]
pub(crate) struct Case {
    /// By job, level and machine.
    pub(crate) times: Vec<Vec<Vec<i64>>>,
    pub(crate) due: Vec<i64>,
    release: Vec<i64>,
    weight: Vec<i64>,
    transport: Vec<i64>,
    /// By machine, from and to. Random, so they break the triangle inequality.
    setups: Vec<Vec<Vec<i64>>>,
}

/// The longest times of cases with many ties and zeros, of the paper's, and past 16 and 32 bits.
pub(crate) const SCALES: [i64; 5] = [2, 9, 100, 40_000, 1_000_000_000];

/// Cases of up to this size, with every combination of features, and an objective.
pub(crate) fn cases(
    jobs: usize,
    machines: usize,
    scales: &'static [i64],
) -> impl Strategy<Value = (Case, Objective)> {
    let size = (1..=jobs, 1..=machines, 1..=3_usize);
    // Half the cases are the paper's problem.
    let features = prop_oneof![Just(0), 0..16_u8];
    let objective = proptest::sample::select(Objective::ALL);
    (size, proptest::sample::select(scales), features, any::<u64>(), objective).prop_map(
        |(size, scale, features, seed, objective)| {
            (Case::new(size, scale, features, seed), objective)
        },
    )
}

/// Every pair of objectives, each with three small cases that have many ties and one of `more`.
pub(crate) fn ties(more: &[Case]) -> impl Iterator<Item = (Case, Objective, Objective)> {
    let all = || Objective::ALL.iter().copied();
    let pairs = all().flat_map(move |first| all().map(move |then| (first, then)));
    pairs.zip(0..).flat_map(move |((first, then), seed): (_, u8)| {
        let small = |levels, features| Case::new((4, 2, levels), 3, features, seed.into());
        let other = more[usize::from(seed) % more.len()].clone();
        [small(2, 0), small(1, seed % 16), small(2, 15), other].map(|case| (case, first, then))
    })
}

impl Case {
    /// The bits of `features` are releases, weights, transport and setups.
    pub(crate) fn new(
        (n, m, levels): (usize, usize, usize),
        scale: i64,
        features: u8,
        seed: u64,
    ) -> Self {
        let mut random = rpfs_core::stream(seed, "case");
        // From well before 0 to so late that the optimum is 0.
        let span = scale * (levels * (n + m)) as i64 / 2;
        let centre = span * random.random_range(0..=4) / 3;
        let mut draw = |count: usize, low: i64, high: i64| -> Vec<i64> {
            (0..count)
                .map(|_| random.random_range(low..=high).clamp(-1_000_000_000, 1_000_000_000))
                .collect()
        };
        let up_to = |bit: u8, high: i64| if features & bit == 0 { 0 } else { high };
        let mut case = Self {
            times: (0..n).map(|_| (0..levels).map(|_| draw(m, 0, scale)).collect()).collect(),
            due: draw(n, centre - span / 2, centre + span / 2),
            release: draw(n, 0, up_to(1, scale * n as i64)),
            weight: draw(n, 1 - up_to(2, 1), 1 + up_to(2, scale)),
            transport: draw(m, 0, up_to(4, scale)),
            setups: (0..m).map(|_| (0..n).map(|_| draw(n, 0, up_to(8, scale))).collect()).collect(),
        };
        // In every third case, the setups go by a few families.
        let families = if seed % 3 == 2 { n.div_ceil(3) } else { n };
        for matrix in &mut case.setups {
            let row =
                |from: usize| (0..n).map(|to| matrix[from % families][to % families]).collect();
            *matrix = (0..n).map(row).collect();
        }
        case
    }

    /// The paper's example, with J2 due at 999999999 and J3 at 55. Its optimum is 11.
    pub(crate) fn far_due_date() -> Instance {
        let (example, due) = (crate::paper::table1(), [60, 999_999_999, 55, 55]);
        let jobs = (0..4).map(|job| {
            Job::new((0..3).map(|level| example.times(job, level).to_vec())).due(due[job])
        });
        jobs.fold(Instance::builder("far"), |it, job| it.job(job)).build().unwrap()
    }

    /// Cases that each have numbers of about `far`, in every place where those need not make the
    /// best schedule long.
    pub(crate) fn with_far_numbers(far: i64) -> Vec<Self> {
        let changes: [fn(&mut Self, i64); 6] = [
            |case, far| case.due[1] = far,
            |case, far| case.due[2] = -far,
            |case, far| case.release.iter_mut().for_each(|release| *release += far),
            |case, far| {
                case.release.iter_mut().chain(&mut case.due).for_each(|date| *date += far);
            },
            |case, far| {
                [(0, 1), (1, 0), (2, 3), (0, 3)]
                    .iter()
                    .for_each(|&(a, b)| case.setups[1][a][b] = far);
            },
            |case, far| {
                (case.due[0], case.setups[0][0][2], case.setups[1][3][1]) = (far, far, far);
            },
        ];
        let mut cases = Vec::new();
        for (seed, (levels, features)) in [(1, 0), (3, 0), (1, 15), (2, 15)].into_iter().enumerate()
        {
            cases.extend(changes.map(|change| {
                let mut case = Self::new((4, 2, levels), 9, features, seed as u64);
                change(&mut case, far);
                case
            }));
        }
        cases
    }

    pub(crate) fn instance(&self) -> Instance {
        let jobs = (0..self.times.len()).map(|job| {
            Job::new(self.times[job].clone())
                .due(self.due[job])
                .release(self.release[job])
                .weight(self.weight[job])
        });
        let builder = jobs.fold(Instance::builder("case"), |builder, job| builder.job(job));
        builder.transport(self.transport.clone()).setups(self.setups.clone()).build().unwrap()
    }

    /// The earliest start that the rules allow, given the ends of the operations before.
    fn earliest(
        &self,
        order: &[usize],
        (level, position, machine): (usize, usize, usize),
        end: impl Fn(usize, usize, usize) -> i64,
    ) -> i64 {
        let (job, last_machine) = (order[position], self.transport.len() - 1);
        let arrival = match (level, machine) {
            (0, 0) => self.release[job],
            (_, 0) => end(job, level - 1, last_machine) + self.transport[last_machine],
            _ => end(job, level, machine - 1) + self.transport[machine - 1],
        };
        let (before, its_level) = match (level, position) {
            (0, 0) => return arrival,
            (_, 0) => (order[order.len() - 1], level - 1),
            _ => (order[position - 1], level),
        };
        arrival.max(end(before, its_level, machine) + self.setups[machine][before][job])
    }

    fn operations(&self) -> impl Iterator<Item = (usize, usize, usize)> + use<> {
        let (n, m) = (self.times.len(), self.transport.len());
        (0..n * m * self.times[0].len()).map(move |index| (index / m / n, index / m % n, index % m))
    }

    pub(crate) fn value(&self, order: &[usize], objective: Objective) -> i128 {
        let (m, levels) = (self.transport.len(), self.times[0].len());
        let place = |job: usize, level: usize, machine: usize| (job * levels + level) * m + machine;
        let mut ends = vec![0; order.len() * levels * m];
        for (level, position, machine) in self.operations() {
            let start = self.earliest(order, (level, position, machine), |job, level, machine| {
                ends[place(job, level, machine)]
            });
            ends[place(order[position], level, machine)] =
                start + self.times[order[position]][level][machine];
        }
        let completion = |job: usize| i128::from(ends[place(job, levels - 1, m - 1)]);
        let tardiness = |job: usize| (completion(job) - i128::from(self.due[job])).max(0);
        let jobs = 0..order.len();
        match objective.name() {
            "tmax" => jobs.map(tardiness).max().unwrap(),
            "makespan" => jobs.map(completion).max().unwrap(),
            "total-tardiness" => jobs.map(tardiness).sum(),
            "total-completion" => jobs.map(completion).sum(),
            "late-jobs" => jobs.filter(|&job| tardiness(job) > 0).count() as i128,
            _ => jobs.map(|job| i128::from(self.weight[job]) * tardiness(job)).sum(),
        }
    }

    /// Checks that every operation takes its time, and starts when precedence, its release, its
    /// transport and its machine with its setup allow: no sooner, which rules out any overlap.
    pub(crate) fn check(&self, schedule: &Schedule) {
        let order: Vec<_> = schedule.order().jobs().collect();
        for (level, position, machine) in self.operations() {
            let (job, start) = (order[position], schedule.start(order[position], level, machine));
            assert_eq!(schedule.end(job, level, machine) - start, self.times[job][level][machine]);
            assert_eq!(
                start,
                self.earliest(&order, (level, position, machine), |job, level, machine| schedule
                    .end(job, level, machine))
            );
        }
    }

    /// The optimum of `first`, and the least value of `then` that goes with it.
    pub(crate) fn optima(&self, first: Objective, then: Objective) -> [i128; 2] {
        let (mut best, jobs) = ([i128::MAX; 2], 0..self.times.len());
        permute(&mut jobs.clone().collect::<Vec<_>>(), jobs, &mut |order| {
            best = best.min([first, then].map(|it| self.value(order, it)));
        });
        best
    }

    pub(crate) fn optimum(&self, objective: Objective) -> Decimal {
        let mut best = i128::MAX;
        permute(
            &mut (0..self.times.len()).collect::<Vec<_>>(),
            0..self.times.len(),
            &mut |order| {
                best = best.min(self.value(order, objective));
            },
        );
        Decimal::new(best, 0)
    }
}

/// Visits every arrangement of the positions `free`.
pub(crate) fn permute(
    order: &mut [usize],
    free: std::ops::Range<usize>,
    visit: &mut impl FnMut(&[usize]),
) {
    if free.len() < 2 {
        return visit(order);
    }
    for other in free.clone() {
        order.swap(free.start, other);
        permute(order, free.start + 1..free.end, visit);
        order.swap(free.start, other);
    }
}
