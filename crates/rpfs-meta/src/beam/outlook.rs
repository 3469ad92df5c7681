//! What the rest of an order will cost, as a sum over the stations and the jobs that are left.
//!
//! A job at a position costs its times, weighted by the [`Flow`] there, and its [`Penalty`]. Each
//! position also has a price, set so that the jobs share the positions out evenly if each takes the
//! cheapest. How well a job will fit its neighbours is not known, and counts as chance. What a job
//! then expects to pay if it waits is its *prospect*.

use rpfs_core::JobId;

use super::arithmetic::{dot, either, exp};
use super::flow::Flow;
use super::knots::Knots;
use super::line::{Line, Timetable};
use super::penalty::Penalty;

/// The k-th lesson has a share of this / (this + k) in the flow, but no less than the second number.
const MEMORY: (f32, f32) = (1.25, 0.02);
/// A weight spreads to its neighbours this often for each square of the machines, and then moves by
/// the second number towards the level's mean.
const SMOOTHING: (f32, f32) = (0.06, 0.145);
/// The scale of chance in mean times, and the share of the greatest weight that adds to each.
const CHANCE: (f32, f32) = (0.136, 0.256);
/// How much of the flow along a job counts towards the cost of its times.
const ALONG_THE_JOB: f32 = 0.59;
/// The weights of a job's mean time and its spread, for how hard it is to fit in late.
const HARDNESS: (f32, f32) = (0.12, 0.08);

pub(super) struct Outlook {
    pub(super) knots: Knots,
    pub(super) penalty: Penalty,
    flow: Flow,
    lessons: usize,
    /// By station: when it is expected to be free for the first job.
    pub(super) starts: Vec<f32>,
    /// By knot, then station: the weight of its being free later.
    pub(super) weights: Vec<f32>,
    /// By knot, then job: its cost there.
    pub(super) costs: Vec<f32>,
    /// By knot, then job: its prospect if it comes after that position.
    pub(super) prospects: Vec<f32>,
    /// Likewise, if it comes at a later knot.
    beyond: Vec<f32>,
    /// By knot: the scale of chance.
    chance: Vec<f32>,
    prices: Vec<f32>,
}

impl Outlook {
    pub(super) fn new(line: &Line) -> Self {
        let knots = Knots::new(line.jobs);
        let by_job = vec![0.0; knots.len() * line.jobs];
        Self {
            penalty: Penalty::default(),
            flow: Flow::new(line, &knots),
            lessons: 0,
            starts: Vec::new(),
            weights: Vec::new(),
            costs: by_job.clone(),
            beyond: by_job.clone(),
            prospects: by_job,
            chance: Vec::new(),
            prices: vec![0.0; knots.len()],
            knots,
        }
    }

    /// Takes in what this order's schedule shows.
    pub(super) fn learn(&mut self, line: &Line, order: &[JobId]) {
        let table = line.schedule(order);
        self.penalty = Penalty::around(line, order, &table);
        self.starts = table.starts().to_vec();
        let share = (MEMORY.0 / (MEMORY.0 + self.lessons as f32)).max(MEMORY.1);
        self.flow.blend((line, &self.knots, &self.penalty), (order, &table), share);
        self.lessons += 1;

        self.weights = smoothed(&self.flow.onward, line.machines);
        let totals: Vec<f32> =
            self.weights.chunks(line.stations).map(|it| it.iter().sum()).collect();
        let least = totals.iter().copied().fold(1e-3, f32::max) * CHANCE.1;
        self.chance = totals.iter().map(|total| CHANCE.0 * line.unit * (total + least)).collect();
        self.cost_jobs(line, &table, totals[0]);
        self.guess_prices(order);
        self.look_back();
        self.settle_prices();
        self.look_back();
    }

    /// `total` is the weight of a delay at the first position.
    fn cost_jobs(&mut self, line: &Line, table: &Timetable, total: f32) {
        let mut through = smoothed(&self.flow.through, line.machines);
        for (through, onward) in through.iter_mut().zip(&self.weights) {
            *through = onward + ALONG_THE_JOB * (*through - onward);
        }
        let hardness = line.hardness(HARDNESS);
        let rows = self.costs.chunks_mut(line.jobs).zip(through.chunks(line.stations));
        for ((costs, flow), &position) in rows.zip(&self.knots.positions) {
            let (end, delay) = (table.completion(position), position as f32 / line.jobs as f32);
            for (job, cost) in costs.iter_mut().enumerate() {
                *cost = dot(flow, line.times(job))
                    + self.penalty.cost(job, end)
                    + hardness[job] * delay * total;
            }
        }
    }

    /// The prices at which the jobs of this order would, on average, gain nothing by moving a little.
    fn guess_prices(&mut self, order: &[JobId]) {
        let mut price = 0.0;
        for (knot, pair) in self.knots.positions.windows(2).enumerate() {
            let (here, next) = self.costs[knot * order.len()..].split_at(order.len());
            let jobs = &order[pair[0]..=pair[1]];
            let mut rises: Vec<_> =
                jobs.iter().map(|&job| next[usize::from(job)] - here[usize::from(job)]).collect();
            rises.sort_by(f32::total_cmp);
            self.prices[knot] = price - self.chance[knot] * libm::logf(self.knots.room[knot]);
            price -= 0.5 * (rises[rises.len() / 2] + rises[(rises.len() - 1) / 2]);
        }
        let last = self.knots.len() - 1;
        self.prices[last] = price;
    }

    /// Works out the prospects from the prices, from the last knot to the first.
    fn look_back(&mut self) {
        let (knots, jobs) = (self.knots.len(), self.costs.len() / self.knots.len());
        let mut later: Vec<_> =
            self.costs[(knots - 1) * jobs..].iter().map(|it| it + self.prices[knots - 1]).collect();
        self.prospects[(knots - 1) * jobs..].copy_from_slice(&later);
        for knot in (0..knots - 1).rev() {
            let (chance, price) = (self.chance[knot], self.prices[knot]);
            // Some of the positions that a knot stands for lie after it.
            let after =
                (self.knots.positions[knot + 1] - self.knots.positions[knot] - 1) as f32 / 2.0;
            let dearer = price + chance * libm::logf(self.knots.room[knot] / after.max(1e-20));
            self.beyond[knot * jobs..][..jobs].copy_from_slice(&later);
            let costs = self.costs[knot * jobs..].iter().zip(&mut self.prospects[knot * jobs..]);
            for (later, (cost, prospect)) in later.iter_mut().zip(costs) {
                *prospect =
                    if after > 0.0 { either(*later, cost + dearer, chance) } else { *later };
                *later = either(*later, cost + price, chance);
            }
        }
    }

    /// Sets each price so that as many jobs take that knot as it has room for.
    fn settle_prices(&mut self) {
        let (knots, jobs) = (self.knots.len(), self.costs.len() / self.knots.len());
        let (mut waiting, mut odds) = (vec![1.0_f32; jobs], vec![0.0; jobs]);
        for knot in 0..knots - 1 {
            let (costs, prospects) = (&self.costs[knot * jobs..], &self.beyond[knot * jobs..]);
            let (chance, room) = (self.chance[knot], self.knots.room[knot]);
            for step in 0..30 {
                let price = self.prices[knot];
                for ((odds, cost), prospect) in odds.iter_mut().zip(costs).zip(prospects) {
                    *odds = 1.0 / (1.0 + exp((cost + price - prospect) / chance));
                }
                let taken = dot(&waiting, &odds).max(1e-20);
                let excess = libm::logf(taken / room);
                if excess.abs() < 0.02 || step == 29 {
                    break;
                }
                let sure: f32 = waiting.iter().zip(&odds).map(|(w, o)| w * o * o).sum();
                let newton = excess / (1.0 - sure / taken).max(1e-6);
                self.prices[knot] += chance * newton.clamp(-2.0, 2.0);
            }
            waiting.iter_mut().zip(&odds).for_each(|(waiting, odds)| *waiting *= 1.0 - odds);
        }
    }
}

/// Each level's weights, spread over its machines.
fn smoothed(weights: &[f32], machines: usize) -> Vec<f32> {
    let mut weights = weights.to_vec();
    let rounds = (SMOOTHING.0 * machines.min(100).pow(2) as f32).round() as usize;
    for row in weights.chunks_mut(machines) {
        for _ in 0..rounds {
            let mut before = row[0];
            for machine in 0..machines {
                let (here, next) = (row[machine], row[(machine + 1).min(machines - 1)]);
                (row[machine], before) = (0.25 * (before + next) + 0.5 * here, here);
            }
        }
        let mean = row.iter().sum::<f32>() / machines as f32;
        row.iter_mut().for_each(|it| *it += SMOOTHING.1 * (mean - *it));
    }
    weights
}
