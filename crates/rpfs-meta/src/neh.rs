//! Nawaz, Enscore and Ham's rule: insert each job where the order so far suffers least.

use std::cmp::Reverse;

use rpfs_core::{JobId, Parameters, Run, Search, SolveError, Solver, Stop, WarmStart, as_listed};

use crate::insertion::Insertion;
use crate::passes::{self, Reach};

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
    let mut waiting = as_listed(instance);
    waiting.sort_by_cached_key(|&job| {
        let work = (0..instance.levels()).flat_map(|level| instance.times(job.into(), level));
        (
            run.criterion().due[usize::from(job)],
            Reverse(work.map(|&it| i128::from(it)).sum::<i128>()),
        )
    });

    let order = vec![waiting.remove(0)];
    insert_all(search, order, &waiting, Reach::End)
}

/// An earlier order, with what it lacks put at its best positions.
pub(crate) fn complete(search: &mut Search, given: &WarmStart) -> Result<Vec<JobId>, Stop> {
    let (kept, lacking) = given.order.split_at(given.kept);
    insert_all(search, kept.to_vec(), lacking, Reach::Whole)
}

/// Where levels interleave, `reach` says which positions are tried.
fn insert_all(
    search: &mut Search,
    mut order: Vec<JobId>,
    waiting: &[JobId],
    reach: Reach,
) -> Result<Vec<JobId>, Stop> {
    let (run, first) = (search.run(), order.len());
    let inserted = if passes::are_ordered(run) {
        passes::insert_all(search, &mut order, waiting, reach)
    } else {
        let mut insertion = Insertion::exact(search);
        waiting
            .iter()
            .try_for_each(|&job| insertion.insert(search, &mut order, job, true).map(drop))
    };
    if inserted.is_err() {
        order.extend_from_slice(&waiting[order.len() - first..]);
        search.offer(&order);
    }
    inserted.map(|()| order)
}
