//! What a delay costs, at each station and place in the order.
//!
//! From each completion that costs, a chain of operations leads back to time 0, and a delay on that
//! chain reaches the completion. Added up, the chains are a flow through the schedule. One order's
//! flow is ragged, but the mean over the beam's own results settles: a station that the beam
//! neglects holds up its next order, and so gains weight.

use rpfs_core::JobId;

use super::knots::Knots;
use super::line::{Line, Timetable};
use super::penalty::Penalty;

/// In mean times: how nearly a job and a machine must be ready at once to share the blame for a start,
/// and how far to either side of a completion its penalty is looked at.
const BLUR: f32 = 0.32;
const REACH: f32 = 8.8;

pub(super) struct Flow {
    /// By knot, then station: the cost of the station being free one step later for the next job.
    pub(super) onward: Vec<f32>,
    /// By knot, then station: the cost of the operation taking one step longer.
    pub(super) through: Vec<f32>,
}

impl Flow {
    pub(super) fn new(line: &Line, knots: &Knots) -> Self {
        let zeros = vec![0.0; knots.len() * line.stations];
        Self { onward: zeros.clone(), through: zeros }
    }

    /// Makes this order's flow the `share` of the mean.
    pub(super) fn blend(
        &mut self,
        (line, knots, penalty): (&Line, &Knots, &Penalty),
        (order, table): (&[JobId], &Timetable),
        share: f32,
    ) {
        self.onward.iter_mut().chain(&mut self.through).for_each(|it| *it *= 1.0 - share);
        let (stations, machines) = (line.stations, line.machines);
        let sharpness = 0.5 / (BLUR * line.unit);
        let reach = REACH * line.unit;
        let slope =
            |(at, &job): (usize, &JobId)| penalty.slope(job.into(), table.completion(at), reach);
        let mut along_job: Vec<_> = order.iter().enumerate().map(slope).collect();
        // By position, then station. The levels are filled from the last to the first.
        let mut onward = vec![0.0; order.len() * stations];
        let mut through = onward.clone();
        let mut along_machine = vec![0.0; machines];
        for first in (0..stations).step_by(machines).rev() {
            for (position, &job) in order.iter().enumerate().rev() {
                let before = if position > 0 {
                    Some(order[position - 1])
                } else {
                    order.last().copied().filter(|_| first > 0)
                };
                let (free, ends) = (table.before(position), table.before(position + 1));
                let mut flow = along_job[position];
                for (machine, station) in (first..first + machines).enumerate().rev() {
                    onward[position * stations + station] = along_machine[machine];
                    flow += along_machine[machine];
                    through[position * stations + station] = flow;
                    let ready = if station > 0 {
                        ends[station - 1]
                    } else {
                        line.release[usize::from(job)]
                    };
                    let wait = free[station] + line.setup(machine, before, job.into()) - ready;
                    let of_machine = match (before, station > 0 || ready > 0.0) {
                        (None, _) => 0.0,
                        (_, false) => 1.0,
                        _ => (0.5 + wait * sharpness).clamp(0.0, 1.0),
                    };
                    along_machine[machine] = flow * of_machine;
                    flow -= along_machine[machine];
                    // Ever smaller numbers would end as slow ones.
                    if along_machine[machine] < 1e-12 {
                        along_machine[machine] = 0.0;
                    }
                    if flow < 1e-12 {
                        flow = 0.0;
                    }
                }
                along_job[position] = flow;
            }
        }
        for (rows, means) in [(onward, &mut self.onward), (through, &mut self.through)] {
            for (position, row) in rows.chunks(stations).enumerate() {
                knots.add(position, row, share, means);
            }
        }
    }
}
