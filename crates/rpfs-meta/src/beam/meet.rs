//! The beam that builds from both ends, for the makespan and the largest tardiness.
//!
//! After Libralesso, Focke, Secardin and Jost (2022), a node is judged by the idle time at its two
//! ends and by its bound. Here a machine's idle time weighs the more, the nearer that machine is to
//! being the bottleneck. The back of the order is the front of the shop run backwards. Where due
//! dates differ, only the back grows: a job that may stand there may also stand anywhere before.

use rpfs_core::{JobId, Search, Stop, compiled_for};

use super::arithmetic::{dot, later};
use super::candidates::{BLOCK, Block};
use super::family::Family;
use super::frame::Frame;
use super::guide::Guide;
use super::line::Line;

/// The most jobs that are tried at a position.
const CANDIDATES: usize = 16 * BLOCK;
const BACK: usize = 1;

/// One end of the order, with each level's machines in the order in which it meets them.
struct End {
    /// By job, then station.
    times: Vec<f32>,
    /// By block of candidates, then station.
    blocks: Vec<Block>,
    /// By station: all its work, the weight of its idle time, and the reward for work done.
    load: Vec<f32>,
    weights: Vec<f32>,
    rewards: Vec<f32>,
    jobs: usize,
}

#[derive(Default)]
struct Layer {
    /// By node, then end: when each station is free, and then how long each has been idle.
    states: Vec<f32>,
    /// By node: the sum over its jobs.
    hardness: Vec<f32>,
}

struct Meet<'a> {
    line: &'a Line<'a>,
    frame: &'a Frame,
    guide: Guide,
    stations: usize,
    ends: [End; 2],
    hardness: Vec<f32>,
    family: Family,
    layer: Layer,
    next: Layer,
    candidates: Vec<JobId>,
    /// By block: the part of each score that is the same for all parents.
    biases: Vec<Block>,
}

/// Gives up to `count` orders, the most promising first. `first` is the end that begins, if both grow.
pub(super) fn run(
    (line, frame, guide): (&Line, &Frame, Guide),
    (width, first): (usize, usize),
    count: usize,
    search: &mut Search,
) -> Result<Vec<JobId>, Stop> {
    let end_at = |depth: usize| if frame.is_open() { (depth + first) % 2 } else { BACK };
    let mut meet = Meet::new(line, frame, guide, width);
    compiled_for(
        search.simd(),
        #[inline(always)]
        || {
            let mut stale_at = 0;
            for depth in 0..line.jobs {
                if depth >= stale_at {
                    meet.pick_candidates(depth);
                    stale_at = depth + 1 + meet.candidates.len() / 24;
                }
                meet.weigh(depth);
                meet.expand(end_at(depth), depth, search)?;
                meet.descend(end_at(depth));
            }
            Ok(())
        },
    )?;
    let mut nodes: Vec<_> = (0..meet.layer.hardness.len()).map(|it| (meet.span(it), it)).collect();
    nodes.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut orders = Vec::new();
    for &(_, node) in nodes.iter().take(count) {
        let jobs = meet.family.jobs_of(node);
        let of = |end| jobs.iter().enumerate().filter(move |it| end_at(it.0) == end).map(|it| it.1);
        orders.extend(of(1 - BACK).chain(of(BACK).rev()));
    }
    Ok(orders)
}

/// `values` by station as the other end has them.
#[inline(always)]
fn turned(values: &[f32], machines: usize) -> impl Iterator<Item = f32> {
    values.chunks_exact(machines).flat_map(|level| level.iter().rev().copied())
}

impl<'a> Meet<'a> {
    fn new(line: &'a Line<'a>, frame: &'a Frame, guide: Guide, width: usize) -> Self {
        let (machines, stations) = (line.machines, frame.levels * line.machines);
        let rows = (0..line.jobs).flat_map(|job| &line.times(job)[..stations]);
        let times: Vec<_> = rows.copied().collect();
        let back = turned(&times, machines).collect();
        let ends = [times, back].map(|times: Vec<f32>| {
            let load = (0..stations).map(|it| times[it..].iter().step_by(stations).sum()).collect();
            let (weights, rewards) = (vec![0.0; stations], vec![0.0; stations]);
            End { times, blocks: Vec::new(), load, weights, rewards, jobs: 0 }
        });
        let [front, back] = frame.edges.each_ref().map(|it| &it[..stations]);
        let back: Vec<_> = turned(back, machines).collect();
        Self {
            line,
            frame,
            guide,
            stations,
            ends,
            hardness: line.hardness((guide.hardness[0], guide.hardness[1])),
            family: Family::new(line.jobs, width),
            layer: Layer { states: [front, front, &back, &back].concat(), hardness: vec![0.0] },
            next: Layer::default(),
            candidates: Vec::new(),
            biases: Vec::new(),
        }
    }

    /// Of too many, each time another stretch.
    fn pick_candidates(&mut self, depth: usize) {
        let allowed = &self.frame.jobs[..self.frame.allowed[self.line.jobs - 1 - depth]];
        self.candidates.clear();
        self.candidates.extend(allowed.iter().filter(|&&it| !self.family.is_settled(it.into())));
        let count = self.candidates.len();
        if count > CANDIDATES {
            self.candidates.rotate_left(depth * 19 % count);
            self.candidates.truncate(CANDIDATES);
        }
        let stations = self.stations;
        for end in &mut self.ends[usize::from(!self.frame.is_open())..] {
            end.blocks.resize(self.candidates.len().div_ceil(BLOCK) * stations, [0.0; BLOCK]);
            for (index, &job) in self.candidates.iter().enumerate() {
                let times = &end.times[usize::from(job) * stations..][..stations];
                for (block, &time) in end.blocks[index / BLOCK * stations..].iter_mut().zip(times) {
                    block[index % BLOCK] = time;
                }
            }
        }
    }

    /// When a node's stations are free at one end, and how long they have been idle there.
    #[inline(always)]
    fn state(&self, node: usize, end: usize) -> (&[f32], &[f32]) {
        let stations = self.stations;
        self.layer.states[(2 * node + end) * 2 * stations..][..2 * stations].split_at(stations)
    }

    /// Sets the weights and the rewards from the first node.
    fn weigh(&mut self, depth: usize) {
        let Line { machines, unit, jobs, .. } = *self.line;
        let idle = self.state(0, 0).1.iter().zip(turned(self.state(0, BACK).1, machines));
        let mut nearness: Vec<_> =
            idle.zip(&self.ends[0].load).map(|((front, back), load)| front + back + load).collect();
        let Guide { focus, margin, depth: [lead, for_each, fading], reward: spared, .. } =
            self.guide;
        let margin = unit * (margin[0] + margin[1] * libm::powf((jobs - depth) as f32, margin[2]));
        for level in nearness.chunks_mut(machines) {
            let top = level.iter().copied().fold(0.0, later);
            level.iter_mut().for_each(|it| *it = libm::powf(margin / (top - *it + margin), focus));
        }
        for index in 0..2 {
            let end = &mut self.ends[index];
            let state = &self.layer.states[index * 2 * self.stations..];
            let (free, idle) = state.split_at(self.stations);
            // Idle time on a machine that the end has barely reached can still be made good.
            for ((weight, near), machine) in
                end.weights.iter_mut().zip(&nearness).zip((0..machines).cycle())
            {
                *weight =
                    near / libm::powf(end.jobs as f32 + lead + for_each * machine as f32, fading);
            }
            for level in end.weights.chunks_mut(machines) {
                let total: f32 = level.iter().sum();
                level.iter_mut().for_each(|it| *it /= total);
            }
            // Work that is done now would have caused its share of idle time later.
            for (station, reward) in end.rewards.iter_mut().enumerate() {
                let fill = unit * (station % machines) as f32;
                let share = (idle[station] + 0.5 * fill) / (free[station] + fill + unit);
                *reward = spared * end.weights[station] * share;
            }
            nearness = turned(&nearness, machines).collect();
        }
    }

    /// Finds the best children at one end.
    #[inline(always)]
    fn expand(&mut self, side: usize, depth: usize, search: &mut Search) -> Result<(), Stop> {
        let (machines, stations) = (self.line.machines, self.stations);
        let done = depth as f32 / self.line.jobs as f32;
        let of_bound = self.guide.bound[0] * libm::powf(done, self.guide.bound[1]);
        let of_hardness = self.frame.levels as f32 * libm::powf(1.0 - done, self.guide.hardness[2]);
        self.set_biases(side, of_hardness);
        let (end, other) = (&self.ends[side], &self.ends[1 - side]);
        let [of_idle, of_other_idle] = [end, other]
            .map(|it| it.weights.iter().zip(&it.rewards).map(|(a, b)| a + b).collect::<Vec<_>>());
        let (mut rest, mut origin) = (vec![0.0; stations], None);
        for (parent, state) in self.layer.states.chunks_exact(4 * stations).enumerate() {
            search.pay(self.candidates.len() as u64, 2 * end.blocks.len() + 50)?;
            let of = |end: usize| state[2 * end * stations..][..2 * stations].split_at(stations);
            let ((free, idle), (other_free, other_idle)) = (of(side), of(1 - side));
            for (rest, other) in
                rest.chunks_exact_mut(machines).zip(other_idle.chunks_exact(machines))
            {
                rest.iter_mut().zip(other.iter().rev()).for_each(|(rest, idle)| *rest = *idle);
            }
            for (((rest, load), idle), free) in rest.iter_mut().zip(&end.load).zip(idle).zip(free) {
                *rest += load + idle - free;
            }
            let base = dot(&of_idle, idle) - dot(&of_idle, free) + dot(&of_other_idle, other_idle)
                - dot(&other.rewards, other_free)
                - of_hardness * self.layer.hardness[parent];
            let base = base - *origin.get_or_insert(base);
            for (block, times) in end.blocks.chunks_exact(stations).enumerate() {
                let mut scores = self.biases[block];
                for first in (0..stations).step_by(machines) {
                    let rows = [free, &end.weights, &rest].map(|it| &it[first..][..machines]);
                    add_level(&times[first..][..machines], rows, of_bound, &mut scores);
                }
                self.family.offer(parent, base, &scores, &self.candidates[block * BLOCK..]);
            }
        }
        self.family.choose(self.frame.jobs.iter().map(|&job| job.into()));
        Ok(())
    }

    #[inline(always)]
    fn set_biases(&mut self, side: usize, of_hardness: f32) {
        let end = &self.ends[side];
        self.biases.clear();
        for (times, jobs) in end.blocks.chunks(self.stations).zip(self.candidates.chunks(BLOCK)) {
            let mut biases = [f32::INFINITY; BLOCK];
            for (bias, job) in biases.iter_mut().zip(jobs.iter().map(|&it| usize::from(it))) {
                if !self.family.is_settled(job) {
                    *bias = -of_hardness * self.hardness[job];
                }
            }
            for (times, reward) in times.iter().zip(&end.rewards) {
                (0..BLOCK).for_each(|lane| biases[lane] -= reward * times[lane]);
            }
            self.biases.push(biases);
        }
    }

    /// Makes the children the layer.
    #[inline(always)]
    fn descend(&mut self, side: usize) {
        let Self { family, layer, next, stations, .. } = self;
        let (machines, stations, end) = (self.line.machines, *stations, &mut self.ends[side]);
        family.descend();
        next.hardness.clear();
        next.states.resize(family.steps().len() * 4 * stations, 0.0);
        for (&(parent, job), state) in
            family.steps().iter().zip(next.states.chunks_mut(4 * stations))
        {
            let (parent, job) = (usize::from(parent), usize::from(job));
            next.hardness.push(layer.hardness[parent] + self.hardness[job]);
            state.copy_from_slice(&layer.states[parent * 4 * stations..][..4 * stations]);
            let (free, idle) = state[2 * side * stations..].split_at_mut(stations);
            let times = end.times[job * stations..].chunks(machines);
            for ((free, idle), times) in
                free.chunks_mut(machines).zip(idle.chunks_mut(machines)).zip(times)
            {
                let mut ready = 0.0;
                for ((free, idle), time) in free.iter_mut().zip(idle).zip(times) {
                    let start = later(ready, *free);
                    (*idle, ready) = (*idle + (start - *free), start + time);
                    *free = ready;
                }
            }
        }
        std::mem::swap(layer, next);
        end.jobs += 1;
    }

    /// The sum of a complete node's makespans.
    fn span(&self, node: usize) -> f32 {
        let machines = self.line.machines;
        let [front, back] = [0, BACK].map(|end| self.state(node, end).0.chunks(machines));
        let of_level = |(front, back): (&[f32], &[f32])| {
            front.iter().zip(back.iter().rev()).map(|(a, b)| a + b).fold(0.0, later)
        };
        front.zip(back).map(of_level).sum()
    }
}

/// Sends a block of jobs through one level. Adds their weighted starts, and their bounds at `of_bound`.
#[inline(always)]
fn add_level(
    times: &[Block],
    [free, weights, rest]: [&[f32]; 3],
    of_bound: f32,
    scores: &mut Block,
) {
    let (mut ready, mut bounds, mut sums) = ([0.0; BLOCK], [0.0; BLOCK], *scores);
    for (((times, &free), &weight), &rest) in times.iter().zip(free).zip(weights).zip(rest) {
        for lane in 0..BLOCK {
            let start = later(ready[lane], free);
            sums[lane] += weight * start;
            bounds[lane] = later(bounds[lane], start + rest);
            ready[lane] = start + times[lane];
        }
    }
    for lane in 0..BLOCK {
        scores[lane] = sums[lane] + of_bound * bounds[lane];
    }
}
