//! The largest tardiness as makespans: one for each level, and a last position for each job.
//!
//! With many more jobs than machines, a job is long back when its next level begins. So a level only
//! depends on when the machines are done with the one before, and on what follows them. Both are
//! taken from an earlier order, and so are the completions that say how late a job may stand.

use rpfs_core::JobId;

use super::arithmetic::later;
use super::line::Line;

/// A new order's completions stray from the old by about this many mean times for each root of the
/// positions between them and the latest job.
const STRAY: f32 = 1.1;

pub(super) struct Frame {
    /// Those that count. The last level does not if the jobs at the front are the latest in it.
    pub(super) levels: usize,
    /// By station: the longest chain before its first job, and after its last. Each level's least is 0.
    pub(super) edges: [Vec<f32>; 2],
    /// The latest due first.
    pub(super) jobs: Vec<JobId>,
    /// By position: how many of those may stand there.
    pub(super) allowed: Vec<usize>,
}

impl Frame {
    pub(super) fn around(line: &Line, order: &[JobId]) -> Self {
        let (table, count) = (line.schedule(order), line.jobs);
        let due = |job: JobId| line.due[usize::from(job)];
        let mut jobs: Vec<_> = (0..count as JobId).collect();
        jobs.sort_by(|&a, &b| due(b).total_cmp(&due(a)));
        // As if the jobs were by due date, and kept these completions.
        let lateness =
            |position: usize| table.completion(position) - due(jobs[count - 1 - position]);
        let worst = (0..count).max_by(|&a, &b| lateness(a).total_cmp(&lateness(b))).unwrap_or(0);

        let mut allowed = vec![0; count];
        for position in (0..count).rev() {
            let margin = STRAY * line.unit * (position.abs_diff(worst) as f32).sqrt();
            let earliest = table.completion(position) + margin - lateness(worst);
            let fit = jobs.partition_point(|&job| due(job) >= earliest);
            // Equal due dates go together.
            let least = jobs.partition_point(|&job| due(job) >= due(jobs[count - 1 - position]));
            allowed[position] = fit.max(least).max(allowed.get(position + 1).copied().unwrap_or(0));
        }

        let mut edges = [table.starts().to_vec(), tails(line, order)];
        for level in edges.iter_mut().flat_map(|it| it.chunks_mut(line.machines)) {
            let least = level.iter().copied().fold(f32::MAX, f32::min);
            level.iter_mut().for_each(|it| *it -= least);
        }
        let levels = line.stations / line.machines;
        let levels = (levels - usize::from(4 * worst < count)).max(1);
        Self { levels, edges, jobs, allowed }
    }

    /// Whether any job may stand anywhere.
    pub(super) fn is_open(&self) -> bool {
        self.allowed.last() == Some(&self.jobs.len())
    }
}

/// By station: the longest chain to the objective from the machine's first job in the next level.
fn tails(line: &Line, order: &[JobId]) -> Vec<f32> {
    let machines = line.machines;
    let mut of_jobs: Vec<_> = order.iter().map(|&job| -line.due[usize::from(job)]).collect();
    let (mut tails, mut next) = (vec![0.0; line.stations], vec![f32::MIN; machines]);
    for first in (machines..line.stations).step_by(machines).rev() {
        for (&job, tail) in order.iter().zip(&mut of_jobs).rev() {
            for (next, time) in
                next.iter_mut().zip(&line.times(job.into())[first..][..machines]).rev()
            {
                *tail = later(*tail, *next) + time;
                *next = *tail;
            }
        }
        tails[first - machines..first].copy_from_slice(&next);
    }
    tails
}
