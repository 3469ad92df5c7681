//! Tabu search on a large plain plant, in one window of time after another.
//!
//! All steps outside the window are fixed heads and tails, so a move costs the same in any plant.

use std::sync::Mutex;

use rpfs_core::{Stop, lock};

use crate::graph::Graph;
use crate::tabu::Tabu;
use crate::worker::{Turn, Worker};

/// The size of a window.
const STEPS: usize = 300;
const STEPS_PER_MACHINE: usize = 12;
/// Windows that follow each other are this share of the list apart, so that threads seldom meet.
const STRIDE: f64 = 0.618_033_988_749_895;

/// The schedule that all threads work on.
#[derive(Default)]
pub(crate) struct Windows(Mutex<Work>);

#[derive(Default)]
struct Work {
    /// In a topological order, each with its machine.
    steps: Vec<(u32, u16)>,
    /// The middle of the latest window, as a share of those.
    middle: f64,
}

impl Windows {
    pub(crate) fn search(&self, worker: &mut Worker, mut turn: Turn) -> Result<(), Stop> {
        let (shared, model) = (worker.shared, worker.shared.model);
        let (mut graph, mut tabu) = (Graph::new(model, &shared.criteria[0]), Tabu::new());
        let size = STEPS + STEPS_PER_MACHINE * model.machines.len();
        lock(&self.0).steps =
            shared.best_list().slots().iter().map(|it| (it.step, it.machine)).collect();
        while turn.progress < 1.0 {
            let mut work = lock(&self.0);
            graph.load(work.steps.iter().copied());
            if !graph.offer(worker) {
                break;
            }
            work.steps.sort_by_cached_key(|it| graph.middle(it.0));
            work.middle = (work.middle + STRIDE).fract();
            let (steps, middle) =
                (work.steps.clone(), (work.middle * (work.steps.len() + size / 2) as f64) as usize);
            drop(work);

            graph.load(steps.iter().copied());
            let last = (middle + size / 4).clamp(size.min(steps.len()), steps.len());
            let (mut window, mut best) =
                (graph.window(last.saturating_sub(size)..last), Vec::new());
            tabu.search(&mut window, (worker, &mut turn), 3 * size as u32 / 2, |window, _| {
                best.clear();
                best.extend(
                    window.order.iter().map(|&it| (window.node(it).step, window.node(it).machine)),
                );
                true
            })?;
            resequence(&graph, &mut lock(&self.0).steps, &best);
        }
        Ok(())
    }
}

/// Gives some steps a new sequence and new machines within the places that they have.
fn resequence(graph: &Graph, steps: &mut [(u32, u16)], changed: &[(u32, u16)]) {
    let model = graph.model;
    let (mut machines, mut is_changed) =
        (vec![0; model.steps.len()], vec![false; model.steps.len()]);
    steps.iter().chain(changed).for_each(|&(step, machine)| machines[step as usize] = machine);
    changed.iter().for_each(|it| is_changed[it.0 as usize] = true);
    // Another thread may have sorted the list since. So a place is a job's, and gets its next step.
    let (mut next, mut changed) =
        (Vec::from_iter(model.plant.jobs.iter().map(|it| it.first_open)), changed.iter());
    for place in steps {
        let named =
            if is_changed[place.0 as usize] { changed.next().unwrap_or(place).0 } else { place.0 };
        let step = &mut next[model.steps[named as usize].job as usize];
        *place = (*step as u32, machines[*step]);
        *step += 1;
    }
}
