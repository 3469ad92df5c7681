//! A plain plant as a disjunctive graph, with the head and the tail of each step.
//!
//! A plant is plain if it has no hours, setups, ovens, operators, limits or assemblies. A maximum is
//! then the length of a longest path.

use std::ops::Range;

use rpfs_core::{Criterion, Measure, Time};
use rpfs_plant::plant::HORIZON;

use crate::model::{Alternative, Model, NOBODY};
use crate::placing::Entry;
use crate::worker::Worker;

/// Times are in grains, and no path is longer than this.
const LONGEST: Time = 1 << 28;
/// The tail where there is no path.
pub(crate) const NO_PATH: i32 = -(1 << 30);

/// A step. The neighbours that it lacks are nodes after those of the steps.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Node {
    /// Its index in the plant.
    pub(crate) step: u32,
    pub(crate) time: i32,
    /// The least time after the end of the step before in its job, and before the start of the next.
    /// For the first these hold its release, and for the last its due date.
    pub(crate) lag_before: i32,
    pub(crate) lag_after: i32,
    pub(crate) job_before: u32,
    pub(crate) job_after: u32,
    pub(crate) machine_before: u32,
    pub(crate) machine_after: u32,
    pub(crate) machine: u16,
}

pub(crate) struct Graph<'a> {
    pub(crate) model: &'a Model<'a>,
    /// The steps, then a node for each machine, which begins and ends its sequence, and then one that
    /// begins and ends all jobs.
    nodes: Vec<Node>,
    pub(crate) steps: u32,
    /// By node: its earliest end, and the longest path from its start on.
    pub(crate) ends: Vec<i32>,
    pub(crate) tails: Vec<i32>,
    /// The steps in a topological order, and by node its place in that.
    pub(crate) order: Vec<u32>,
    places: Vec<u32>,
    /// The last step of each job, and the machines' nodes that have a tail.
    lasts: Vec<u32>,
    exits: Vec<u32>,
    /// Room to work in.
    marks: Vec<bool>,
    moved: Vec<u32>,
}

impl<'a> Graph<'a> {
    pub(crate) fn suits(model: &Model, criterion: &Criterion) -> bool {
        let steps = || model.plant.open_steps().map(|it| &model.steps[it]);
        let is_plain = steps().all(|it| it.is_plain && !it.has_a_limit() && !it.follows_jobs);
        let longest = |it: &crate::model::Step| {
            model.alternatives(it).iter().fold(0, |most, it| it.time.max(most))
        };
        let work: i128 = steps().map(|it| i128::from(longest(it) + it.wait)).sum();
        let dates =
            model.at_first.ready.iter().chain(&model.at_first.free).chain(&criterion.due).copied();
        let latest = dates
            .filter(|&it| it < HORIZON)
            .chain(steps().map(|it| it.earliest))
            .map(Time::abs)
            .max();
        let is_short = (work + 2 * i128::from(latest.unwrap_or(0))) / i128::from(model.plant.grain)
            < LONGEST.into();
        criterion.measure == Measure::Largest && model.deadlines.is_empty() && is_plain && is_short
    }

    pub(crate) fn new(model: &'a Model<'a>, criterion: &Criterion) -> Self {
        let (plant, first_machine) = (model.plant, model.steps.len());
        let (none, grains) =
            (first_machine + model.machines.len(), |time: Time| (time / plant.grain) as i32);
        let (mut nodes, mut lasts) = (vec![Node::default(); none + 1], Vec::new());
        for ((job, &due), &ready) in
            plant.jobs.iter().zip(&criterion.due).zip(&model.at_first.ready)
        {
            for index in job.open() {
                let (step, is_first, is_last) =
                    (&model.steps[index], index == job.first_open, index + 1 == job.steps.end);
                nodes[index] = Node {
                    step: index as u32,
                    lag_before: grains(if is_first {
                        ready.max(step.earliest)
                    } else {
                        model.steps[index - 1].wait
                    }),
                    lag_after: match (is_last, due) {
                        (true, HORIZON) => NO_PATH,
                        _ => grains(step.wait - if is_last { due } else { 0 }),
                    },
                    job_before: if is_first { none } else { index - 1 } as u32,
                    job_after: if is_last { none } else { index + 1 } as u32,
                    ..Node::default()
                };
            }
            lasts.extend(job.open().last().map(|it| it as u32));
        }
        let mut graph = Self::of_nodes(model, nodes, lasts);
        let machines = graph.ends[first_machine..none].iter_mut();
        machines.zip(&model.at_first.free).for_each(|(end, &free)| *end = grains(free));
        graph
    }

    fn of_nodes(model: &'a Model<'a>, nodes: Vec<Node>, lasts: Vec<u32>) -> Self {
        let count = nodes.len();
        let (ends, mut tails) = (vec![0; count], vec![NO_PATH; count]);
        tails[count - 1] = 0;
        let (places, marks, steps) =
            (vec![u32::MAX; count], vec![false; count], (count - 1 - model.machines.len()) as u32);
        let (order, exits, moved) = Default::default();
        Self { model, nodes, steps, ends, tails, order, places, lasts, exits, marks, moved }
    }

    /// The steps in these places as a graph of their own, in which all others are heads and tails.
    pub(crate) fn window(&self, places: Range<usize>) -> Self {
        let none = places.len() + self.model.machines.len();
        let inside = |node: u32| {
            let place = self.places[node as usize] as usize;
            places.contains(&place).then(|| (place - places.start) as u32)
        };
        let (mut nodes, mut lasts) = (vec![Node::default(); none + 1], Vec::new());
        for (index, &step) in self.order[places.clone()].iter().enumerate() {
            let (old, new) = (self.node(step), &mut nodes[index]);
            let [before, after] = [old.job_before, old.job_after].map(inside);
            *new = *old;
            (new.job_before, new.lag_before) =
                before.map_or((none as u32, self.job_head(step)), |it| (it, old.lag_before));
            (new.job_after, new.lag_after) =
                after.map_or((none as u32, self.job_tail(step)), |it| (it, old.lag_after));
            lasts.extend(after.is_none().then_some(index as u32));
        }
        let mut window = Self::of_nodes(self.model, nodes, lasts);
        window.ends[places.len()..none]
            .copy_from_slice(&self.ends[self.steps as usize..][..none - places.len()]);
        let ring = |&step: &u32| {
            let machine = self.node(step).machine;
            (machine != self.model.outside()).then_some((step, places.len() + usize::from(machine)))
        };
        self.order[..places.start]
            .iter()
            .filter_map(ring)
            .for_each(|(step, ring)| window.ends[ring] = self.end(step));
        self.order[places.end..]
            .iter()
            .rev()
            .filter_map(ring)
            .for_each(|(step, ring)| window.tails[ring] = self.tail(step));
        window.exits =
            (window.steps..none as u32).filter(|&it| window.tail(it) > NO_PATH).collect();
        window.load(
            self.order[places]
                .iter()
                .zip(0..)
                .map(|(&step, index)| (index, self.node(step).machine)),
        );
        window
    }

    /// Takes the steps in this sequence, each on its machine.
    pub(crate) fn load(&mut self, steps: impl Iterator<Item = (u32, u16)>) {
        for machine in 0..=self.model.outside() {
            let node = self.machine_node(machine);
            (self.nodes[node as usize].machine_before, self.nodes[node as usize].machine_after) =
                (node, node);
        }
        self.order.clear();
        for (step, machine) in steps {
            self.link(step, machine, self.node(self.machine_node(machine)).machine_before);
            self.places[step as usize] = self.order.len() as u32;
            self.order.push(step);
        }
        self.update(0, self.order.len() - 1);
    }

    /// Offers the schedule of a whole graph. Says whether a better one may exist.
    pub(crate) fn offer(&self, worker: &mut Worker) -> bool {
        if i128::from(Time::from(self.length()) * self.model.plant.grain) < worker.best.values[0] {
            worker.offer(0, &self.completions(), &self.entries());
        }
        worker.best.values[0] > worker.shared.bound.values[0]
    }

    /// The list that gives this schedule.
    fn entries(&self) -> Vec<Entry> {
        let entry = |&step: &u32| Entry {
            machine: self.node(step).machine,
            operator: NOBODY,
            ..Entry::new(step)
        };
        self.order.iter().map(entry).collect()
    }

    /// By job, in thousandths.
    fn completions(&self) -> Vec<Time> {
        let (model, mut completions) = (self.model, self.model.at_first.ready.clone());
        for (step, end) in self.lasts.iter().map(|&it| (&model.steps[it as usize], self.end(it))) {
            completions[step.job as usize] = Time::from(end) * model.plant.grain + step.wait;
        }
        completions
    }

    /// The largest lateness of a job that is still to complete. In a window, of paths that meet it.
    pub(crate) fn length(&self) -> i32 {
        self.path_ends().fold(NO_PATH, |most, it| most.max(it.1))
    }

    /// Each step at which a path can end, with the length of the longest.
    #[inline]
    pub(crate) fn path_ends(&self) -> impl Iterator<Item = (u32, i32)> + Clone {
        let by_job = self.lasts.iter().map(|&it| (it, self.end(it) + self.node(it).lag_after));
        let by_machine = self.exits.iter().map(|&ring| {
            let last = self.node(ring).machine_before;
            (last, if last == ring { NO_PATH } else { self.end(last) + self.tail(ring) })
        });
        by_job.chain(by_machine)
    }

    /// Twice the middle between a step's earliest and its latest start, less the graph's length.
    pub(crate) fn middle(&self, step: u32) -> i32 {
        self.end(step) - self.node(step).time - self.tail(step).max(-(LONGEST as i32))
    }

    #[inline]
    pub(crate) fn alternatives(&self, step: u32) -> &'a [Alternative] {
        self.model.alternatives(&self.model.steps[self.node(step).step as usize])
    }

    #[inline]
    pub(crate) fn node(&self, node: u32) -> &Node {
        &self.nodes[node as usize]
    }

    #[inline]
    pub(crate) fn end(&self, node: u32) -> i32 {
        self.ends[node as usize]
    }

    #[inline]
    pub(crate) fn tail(&self, node: u32) -> i32 {
        self.tails[node as usize]
    }

    #[inline]
    pub(crate) fn is_step(&self, node: u32) -> bool {
        node < self.steps
    }

    #[inline]
    pub(crate) fn machine_node(&self, machine: u16) -> u32 {
        self.steps + u32::from(machine)
    }

    /// When a step could start by its job alone.
    #[inline]
    pub(crate) fn job_head(&self, step: u32) -> i32 {
        self.end(self.node(step).job_before) + self.node(step).lag_before
    }

    /// The longest path from a step's end through the rest of its job.
    #[inline]
    pub(crate) fn job_tail(&self, step: u32) -> i32 {
        self.tail(self.node(step).job_after) + self.node(step).lag_after
    }

    /// Whether there is surely no path from one node to the other. Both must be steps for there to be one.
    #[inline]
    pub(crate) fn has_no_path(&self, from: u32, to: u32) -> bool {
        let starts_too_soon = self.end(to) - self.node(to).time < self.end(from);
        let has_too_long_a_tail = self.tail(from) - self.node(from).time < self.tail(to);
        let is_earlier = self.places[to as usize] < self.places[from as usize];
        (from != to && (starts_too_soon | has_too_long_a_tail | is_earlier)) || !self.is_step(to)
    }

    /// Puts a step on a machine, right after the node `before`. That must close no cycle.
    pub(crate) fn insert(&mut self, step: u32, machine: u16, before: u32) {
        let Node { machine_before, machine_after, .. } = *self.node(step);
        self.nodes[machine_before as usize].machine_after = machine_after;
        self.nodes[machine_after as usize].machine_before = machine_before;
        self.link(step, machine, before);

        let (after, place) = (self.node(step).machine_after, self.places[step as usize] as usize);
        let (mut first, mut last) = (place, place);
        if self.is_step(before) && self.places[before as usize] as usize > place {
            last = self.places[before as usize] as usize;
            self.reorder(first..=last, |it| [it.job_before, it.machine_before]);
        } else if (self.places[after as usize] as usize) < place {
            first = self.places[after as usize] as usize;
            self.reorder((first..=last).rev(), |it| [it.job_after, it.machine_after]);
        }
        self.update(first, last);
    }

    fn link(&mut self, step: u32, machine: u16, before: u32) {
        let after = self.node(before).machine_after;
        let choices = self.alternatives(step);
        let time = choices.iter().find(|it| it.machine == machine).map_or(0, |it| it.time);
        let node = &mut self.nodes[step as usize];
        (node.machine, node.time) = (machine, (time / self.model.plant.grain) as i32);
        (node.machine_before, node.machine_after) = (before, after);
        if machine != self.model.outside() {
            self.nodes[before as usize].machine_after = step;
            self.nodes[after as usize].machine_before = step;
        }
    }

    /// Moves the step in the first of these places to their end, with all that depend on it.
    #[inline]
    fn reorder(
        &mut self,
        places: impl Iterator<Item = usize> + Clone,
        causes: impl Fn(&Node) -> [u32; 2],
    ) {
        let mut targets = places.clone();
        for place in places {
            let step = self.order[place];
            if self.moved.is_empty()
                || causes(self.node(step)).iter().any(|&it| self.marks[it as usize])
            {
                self.marks[step as usize] = true;
                self.moved.push(step);
            } else if let Some(target) = targets.next() {
                (self.order[target], self.places[step as usize]) = (step, target as u32);
            }
        }
        for (step, target) in self.moved.drain(..).zip(targets) {
            (self.order[target], self.places[step as usize], self.marks[step as usize]) =
                (step, target as u32, false);
        }
    }

    /// The ends from the place `first` on, and the tails up to the place `last`.
    fn update(&mut self, first: usize, last: usize) {
        let (nodes, ends, tails) = (&self.nodes[..], &mut self.ends[..], &mut self.tails[..]);
        for &step in &self.order[first..] {
            let it = &nodes[step as usize];
            ends[step as usize] = (ends[it.job_before as usize] + it.lag_before)
                .max(ends[it.machine_before as usize])
                + it.time;
        }
        for &step in self.order[..=last].iter().rev() {
            let it = &nodes[step as usize];
            tails[step as usize] = (tails[it.job_after as usize] + it.lag_after)
                .max(tails[it.machine_after as usize])
                + it.time;
        }
    }
}
