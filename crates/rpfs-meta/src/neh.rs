//! Nawaz, Enscore and Ham's rule: insert each job where the order so far suffers least.

use std::cmp::Reverse;

use rpfs_core::{JobId, Parameters, Run, Search, SolveError, Solver, Stop};

use crate::insertion::Insertion;

/// The method `neh`.
#[derive(Clone, Debug)]
pub struct Neh;

impl Neh {
    /// It has no parameters.
    pub fn configure(_: &mut Parameters) -> Result<Self, SolveError> {
        Ok(Self)
    }
}

impl Solver for Neh {
    fn solve(&self, run: &Run) -> Result<Stop, SolveError> {
        let mut search = run.search();
        let scored = construct(&mut search).and_then(|order| search.cost(&order));
        Ok(scored.err().unwrap_or(Stop::Finished))
    }
}

/// Takes the jobs by due date, and the longest first among equals: for the makespan that is the
/// original rule. If the run ends first, the jobs not yet inserted are put at the end.
pub(crate) fn construct(search: &mut Search) -> Result<Vec<JobId>, Stop> {
    let run = search.run();
    let instance = run.instance();
    let mut waiting: Vec<_> = (0..instance.jobs() as JobId).collect();
    waiting.sort_by_cached_key(|&job| {
        let work = (0..instance.levels()).flat_map(|level| instance.times(job.into(), level));
        (
            run.criterion().due[usize::from(job)],
            Reverse(work.map(|&it| i128::from(it)).sum::<i128>()),
        )
    });

    let mut insertion = Insertion::exact(search);
    let mut order = vec![waiting[0]];
    for &job in &waiting[1..] {
        if let Err(stop) = insertion.insert(search, &mut order, job, true) {
            order.extend_from_slice(&waiting[order.len()..]);
            search.offer(&order);
            return Err(stop);
        }
    }
    Ok(order)
}
