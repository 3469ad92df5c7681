//! First orders of passes.

use rpfs_core::{
    Cost, Edits, Guide, Instance, JobId, Measure, Run, Search, Stop, by_due_date, open_levels,
};

use super::GROUP;
use super::line::Line;
use crate::neh;

/// The positions that are tried for each pass, at least.
const POSITIONS: usize = 4 * GROUP;
/// Positions for all passes together, past which only some are tried for each.
const ALL_POSITIONS: usize = 1024 * GROUP;

/// Where a new pass may go.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Reach {
    /// Near the end. Jobs that come by due date seldom gain from an earlier position, and so the
    /// time for a pass does not grow with the order.
    End,
    /// Anywhere.
    Whole,
}

/// Adds one pass for each of `waiting` at the best position: the one of least cost, then of earliest
/// completions, then the latest. On `Err` the order has those added so far.
pub(crate) fn insert_all(
    search: &mut Search,
    order: &mut Vec<JobId>,
    waiting: &[JobId],
    reach: Reach,
) -> Result<(), Stop> {
    let mut line = Line::new(search.run().instance(), order);
    let mut edits = Edits::default();
    let inserted = waiting.iter().try_for_each(|&job| {
        let (pass, length) = (line.next_of(job), line.passes().len());
        edits.clear();
        let first = *line.room(pass).start();
        let (first, step) = match reach {
            Reach::End => (first.max((length + 1).saturating_sub(POSITIONS)), 1),
            Reach::Whole => {
                (first, 1 + (length - first) / POSITIONS.max(ALL_POSITIONS / waiting.len()))
            }
        };
        for before in (first..=length).rev().step_by(step) {
            edits.put(pass, before);
            edits.close();
        }
        let complete = length + 1 == search.run().length();
        let scores = search.score_edits(line.passes(), &edits, Guide::default(), complete)?;
        let best = (0..scores.len()).min_by_key(|&it| (scores[it].cost, scores[it].completions));
        line.apply(&edits, best.expect("a pass has a position"));
        Ok(())
    });
    *order = line.order();
    inserted
}

/// The best of an earlier order, of several priority rules, and of insertion by the best of those.
pub(crate) fn first_order(search: &mut Search) -> Result<Vec<JobId>, Stop> {
    let run = search.run();
    let instance = run.instance();
    let mut best: (Cost, Vec<JobId>) = (Cost::MAX, Vec::new());
    for jobs in priorities(run) {
        let lags = std::iter::successors(Some(1), |lag| Some(lag * 2));
        for lag in lags.take_while(|&lag| lag < 2 * jobs.len()) {
            let cost = search.cost(&staggered(instance, &jobs, lag))?;
            if cost < best.0 {
                best = (cost, jobs.clone());
            }
        }
    }
    if let Some(given) = run.warm_start() {
        let order = neh::complete(search, given)?;
        search.cost(&order)?;
    }
    let mut order = Vec::new();
    insert_all(search, &mut order, &staggered(instance, &best.1, 0), Reach::End)?;
    Ok(run.best_order().unwrap_or(order))
}

/// The jobs by due date, by release, and by mixtures of the due date and the work per weight.
fn priorities(run: &Run) -> Vec<Vec<JobId>> {
    let (instance, criterion) = (run.instance(), run.criterion());
    let mut jobs = by_due_date(instance, criterion);
    jobs.dedup();
    let by = |key: &dyn Fn(usize) -> f64| {
        let keys: Vec<_> = (0..instance.jobs()).map(key).collect();
        let mut sorted = jobs.clone();
        sorted.sort_by(|&a, &b| keys[usize::from(a)].total_cmp(&keys[usize::from(b)]));
        sorted
    };
    let mut orders = vec![jobs.clone(), by(&|job| instance.release(job) as f64)];
    if criterion.measure != Measure::Largest {
        let weight = |job: usize| match &criterion.measure {
            Measure::Sum(weights) => weights[job] as f64 + 1e-9,
            _ => 1.0,
        };
        let mean_weight = (0..instance.jobs()).map(weight).sum::<f64>() / instance.jobs() as f64;
        let work = |job: usize| {
            let times = open_levels(instance, job).flat_map(|level| instance.times(job, level));
            times.map(|&time| time as f64).sum::<f64>() * mean_weight / weight(job)
        };
        let date = |job: usize| criterion.due[job].max(instance.release(job)) as f64;
        let jobs_a_machine = jobs.len() as f64 / instance.machines() as f64;
        for share in [1.0 / 64.0, 1.0 / 16.0, 0.25, 1.0, 16.0] {
            orders.push(by(&|job| date(job) + share * jobs_a_machine * work(job)));
        }
    }
    orders.dedup();
    orders
}

/// These jobs, each pass `lag` jobs behind the one before. From their number on, that is level by
/// level.
fn staggered(instance: &Instance, jobs: &[JobId], lag: usize) -> Vec<JobId> {
    let mut passes = Vec::new();
    for (rank, &job) in jobs.iter().enumerate() {
        let levels = 0..open_levels(instance, job.into()).len();
        passes.extend(levels.map(|level| (rank + level * lag, rank, job)));
    }
    passes.sort_unstable();
    passes.into_iter().map(|(.., job)| job).collect()
}
