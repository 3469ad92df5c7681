//! Tabu search on the critical path of a plain plant.
//!
//! Within a block of the path a step moves to the block's front or end, or the first or last moves
//! inside (Zhang, Li, Guan and Rao 2007). A step may also go to its best place on another machine
//! (Mastrolilli and Gambardella 2000). Each move is estimated from heads and tails.

use rand::RngExt;
use rpfs_core::{Random, Stop};

use crate::graph::{Graph, NO_PATH};
use crate::worker::{Turn, Worker};

/// The table of what is tabu has two to this power entries. Two arcs may share one.
const TABLE_BITS: u32 = 14;
/// The least iterations for which an arc is not made again, and a step does not return to a machine.
const TENURE: u32 = 5;
const TENURE_ON_A_MACHINE: u32 = 6;

/// Puts `step` on `machine`, right after the node `before`.
#[derive(Clone, Copy, Default)]
struct Move {
    step: u32,
    machine: u16,
    before: u32,
    /// Within a machine: its place on the path, and that of the furthest step that it passes.
    passes: Option<(usize, usize)>,
}

/// A step of the critical path, with its head and its tail by its job alone.
#[derive(Clone, Copy)]
struct Critical {
    step: u32,
    time: i32,
    by_job: [i32; 2],
}

/// The best move so far, and a random one for when all are tabu.
struct Choice {
    best: Option<Move>,
    estimate: i32,
    ties: u32,
    any: Option<Move>,
    seen: u32,
    /// A move that is estimated below this is never tabu.
    record: i32,
}

pub(crate) struct Tabu {
    /// The iteration up to which an arc may not be made again, or a step not return to a machine.
    until: Vec<u32>,
    iteration: u32,
    path: Vec<Critical>,
    /// By machine: where the last look for a place on it began.
    cursors: Vec<u32>,
}

fn is_one_in(count: u32, random: &mut Random) -> bool {
    count == 1 || (u64::from(random.random::<u32>()) * u64::from(count)) >> 32 == 0
}

impl Tabu {
    pub(crate) fn new() -> Self {
        Self {
            until: vec![0; 1 << TABLE_BITS],
            iteration: 0,
            path: Vec::new(),
            cursors: Vec::new(),
        }
    }

    /// Searches until `stall` moves in a row find nothing better. `keep` gets the graph as it is, and
    /// each time that it is better, and says whether to go on.
    pub(crate) fn search(
        &mut self,
        graph: &mut Graph,
        (worker, turn): (&mut Worker, &mut Turn),
        stall: u32,
        mut keep: impl FnMut(&Graph, &mut Worker) -> bool,
    ) -> Result<(), Stop> {
        self.until.fill(0);
        self.iteration = 0;
        let mut length = graph.length();
        let (mut record, mut idle, mut goes_on) = (length, 0, keep(graph, worker));
        while goes_on
            && idle < stall
            && worker.next(turn)?
            && self.step(graph, length, record, &mut worker.random)
        {
            (length, idle) = (graph.length(), idle + 1);
            if length < record {
                (record, idle, goes_on) = (length, 0, keep(graph, worker));
            }
        }
        Ok(())
    }

    fn entry(first: u32, second: u32) -> usize {
        (first.wrapping_mul(0x9E37_79B1).wrapping_add(second.wrapping_mul(0x85EB_CA6B))
            >> (32 - TABLE_BITS)) as usize
    }

    /// Makes the best move that is allowed. `false` if the critical path leaves none.
    fn step(&mut self, graph: &mut Graph, length: i32, record: i32, random: &mut Random) -> bool {
        self.iteration += 1;
        self.find_path(graph, length, random);
        let mut choice =
            Choice { best: None, estimate: i32::MAX, ties: 0, any: None, seen: 0, record };
        let mut first = 0;
        for at in 0..self.path.len() {
            let next = self.path.get(at + 1).map(|it| it.step);
            if next != Some(graph.node(self.path[at].step).machine_after) {
                if at > first {
                    self.block_moves::<0>(graph, (first, at), &mut choice, random);
                    self.block_moves::<1>(graph, (at, first), &mut choice, random);
                }
                first = at + 1;
            }
        }
        self.machine_moves(graph, &mut choice, random);
        let Some(chosen) = choice.best.or(choice.any) else { return false };

        let tenure = match chosen.passes {
            Some(_) => TENURE,
            None => TENURE_ON_A_MACHINE + self.path.len() as u32 / 10,
        };
        let until = self.iteration + random.random_range(tenure..=2 * tenure);
        let step = chosen.step;
        match chosen.passes {
            Some((from, to)) if from < to => self.path[from + 1..=to]
                .iter()
                .for_each(|it| self.until[Self::entry(step, it.step)] = until),
            Some((from, to)) => self.path[to..from]
                .iter()
                .for_each(|it| self.until[Self::entry(it.step, step)] = until),
            None => {
                self.until[Self::entry(step, graph.machine_node(graph.node(step).machine))] = until
            }
        }
        graph.insert(step, chosen.machine, chosen.before);
        true
    }

    /// One of the longest paths, first to last.
    fn find_path(&mut self, graph: &Graph, length: i32, random: &mut Random) {
        let mut coins = random.random::<u64>();
        let (mut step, mut count) = (u32::MAX, 0);
        graph.path_ends().filter(|it| it.1 == length).for_each(|(last, _)| {
            count += 1;
            step = if is_one_in(count, random) { last } else { step };
        });
        self.path.clear();
        while graph.is_step(step) {
            let (node, head) = (graph.node(step), graph.job_head(step));
            self.path.push(Critical {
                step,
                time: node.time,
                by_job: [head, graph.job_tail(step)],
            });
            coins = coins.rotate_right(1);
            let is_by_job = head + (coins & 1) as i32 > graph.end(node.machine_before);
            step = if is_by_job { node.job_before } else { node.machine_before };
        }
        self.path.reverse();
    }

    fn is_tabu(&self, graph: &Graph, it: &Move) -> bool {
        let is_barred = |first, second| self.until[Self::entry(first, second)] >= self.iteration;
        match it.passes {
            Some((from, to)) if from < to => {
                self.path[from + 1..=to].iter().any(|other| is_barred(other.step, it.step))
            }
            Some((from, to)) => {
                self.path[to..from].iter().any(|other| is_barred(it.step, other.step))
            }
            None => is_barred(it.step, graph.machine_node(it.machine)),
        }
    }

    #[inline]
    fn consider(
        &self,
        graph: &Graph,
        choice: &mut Choice,
        it: Move,
        estimate: i32,
        random: &mut Random,
    ) {
        if estimate > choice.estimate {
            return;
        }
        if estimate < choice.record || !self.is_tabu(graph, &it) {
            choice.ties = if estimate < choice.estimate { 1 } else { choice.ties + 1 };
            if is_one_in(choice.ties, random) {
                (choice.best, choice.estimate) = (Some(it), estimate);
            }
        } else if choice.best.is_none() {
            choice.seen += 1;
            if is_one_in(choice.seen, random) {
                choice.any = Some(it);
            }
        }
    }

    /// The moves from the block's end `near` towards its end `far`: forward in time if `BACK` is 0.
    /// Backward is the same with heads and tails swapped.
    #[inline]
    fn block_moves<const BACK: usize>(
        &self,
        graph: &Graph,
        (near, far): (usize, usize),
        choice: &mut Choice,
        random: &mut Random,
    ) {
        let place = |count: usize| if BACK == 0 { near + count } else { near - count };
        let item = |count: usize| {
            let Critical { step, time, by_job } = self.path[place(count)];
            (step, time, by_job[BACK], by_job[1 - BACK])
        };
        let by_machine = |step: u32| {
            [graph.end(graph.node(step).machine_before), graph.tail(graph.node(step).machine_after)]
        };
        let may_pass = |step: u32, other: u32| match BACK {
            0 => graph.has_no_path(graph.node(step).job_after, other),
            _ => graph.has_no_path(other, graph.node(step).job_before),
        };
        let mut consider = |from: usize, to: usize, estimate| {
            let (step, other) = (item(from).0, item(to).0);
            let before = if BACK == 0 { other } else { graph.node(other).machine_before };
            let it = Move {
                step,
                machine: graph.node(step).machine,
                before,
                passes: Some((place(from), place(to))),
            };
            if estimate <= choice.estimate && may_pass(step, other) {
                self.consider(graph, choice, it, estimate, random);
            }
        };
        // At an end of the whole path, a new first step helps only if it can start sooner.
        let count = near.abs_diff(far);
        let is_an_end = |at: usize| at == 0 || at + 1 == self.path.len();
        let ((first, time, head, tail), last) = (item(0), item(count));
        let (begins, ends) =
            (head.max(by_machine(first)[BACK]), last.3.max(by_machine(last.0)[1 - BACK]));
        let helps_near = !is_an_end(near) || item(1).2.max(by_machine(first)[BACK]) < begins;

        let (mut end, mut longest) = (by_machine(first)[BACK], NO_PATH);
        for to in (1..=count).take_while(|_| helps_near) {
            let other = item(to);
            end = end.max(other.2) + other.1;
            longest = longest.max(end + other.3);
            consider(
                0,
                to,
                longest.max(end.max(head) + time + tail.max(by_machine(other.0)[1 - BACK])),
            );
        }

        // The steps that are passed, as a whole: their work, the longest path from their start to a
        // job's tail, from a job's head to their end, and from a job's head to a job's tail.
        let (mut work, mut leaves, mut enters, mut through) = (0, NO_PATH, NO_PATH, NO_PATH);
        for from in (usize::from(helps_near)..count).rev() {
            let ((step, time, head, tail), next) = (item(from), item(from + 1));
            (work, leaves) = (work + next.1, next.1 + leaves.max(next.3));
            (enters, through) = (enters.max(next.2 + work), through.max(next.2 + leaves));
            let (start, after) = (by_machine(step)[BACK], tail.max(by_machine(last.0)[1 - BACK]));
            if !is_an_end(far) || after < ends {
                consider(
                    from,
                    count,
                    through
                        .max(start + leaves)
                        .max((start + work).max(enters).max(head) + time + after),
                );
            }
        }
    }

    /// Each step of the path to its best place on each other machine.
    fn machine_moves(&mut self, graph: &Graph, choice: &mut Choice, random: &mut Random) {
        let (model, grain) = (graph.model, graph.model.plant.grain as f64);
        self.cursors.clear();
        for at in 0..self.path.len() {
            let Critical { step, by_job: [head, tail], .. } = self.path[at];
            let (node, choices) = (graph.node(step), graph.alternatives(step));
            let closed_up = graph.end(node.machine_before) + graph.tail(node.machine_after);
            for it in choices.iter().filter(|it| it.machine != node.machine) {
                let (ring, time) =
                    (graph.machine_node(it.machine), (it.time as f64 / grain) as i32);
                if head + time + tail > choice.estimate {
                    continue;
                } else if self.cursors.is_empty() {
                    self.cursors.extend((0..model.outside()).map(|it| graph.machine_node(it)));
                }
                // Up to the last step that ends in time, a later place is as good.
                let mut before = self.cursors[usize::from(it.machine)];
                while before != ring && graph.end(before) > head {
                    before = graph.node(before).machine_before;
                }
                let mut after = graph.node(before).machine_after;
                while after != ring && graph.end(after) <= head {
                    (before, after) = (after, graph.node(after).machine_after);
                }
                self.cursors[usize::from(it.machine)] = before;
                loop {
                    let estimate =
                        (head.max(graph.end(before)) + time + tail.max(graph.tail(after)))
                            .max(closed_up);
                    let is_acyclic = || {
                        graph.has_no_path(node.job_after, before)
                            && graph.has_no_path(after, node.job_before)
                    };
                    if estimate <= choice.estimate && is_acyclic() {
                        self.consider(
                            graph,
                            choice,
                            Move { step, machine: it.machine, before, passes: None },
                            estimate,
                            random,
                        );
                    }
                    if after == ring || graph.tail(after) <= tail {
                        break;
                    }
                    (before, after) = (after, graph.node(after).machine_after);
                }
            }
        }
    }
}
