//! The paper's recurrence, one order at a time: the placing rule with nothing recorded.

use crate::{Cost, Instance, JobId, Ranking, Time};

/// The state of the shop while an order is scheduled, kept between orders to save allocations.
#[derive(Clone, Debug, Default)]
pub(super) struct Recurrence {
    /// By machine: the end of its latest operation.
    machine_free: Vec<Time>,
    /// By position: the end of that job's latest level.
    job_done: Vec<Time>,
}

impl Recurrence {
    /// The cost of one order.
    pub(super) fn cost(&mut self, instance: &Instance, ranking: &Ranking, order: &[JobId]) -> Cost {
        if instance.has_setups() || instance.has_transport() {
            self.run::<true>(instance, order);
        } else {
            self.run::<false>(instance, order);
        }
        ranking.cost(order.iter().map(|&job| job.into()).zip(self.job_done.iter().copied()))
    }

    /// Without `DELAYS` this is the paper's rule: an operation starts when both the machine's
    /// and the job's previous operation have ended.
    fn run<const DELAYS: bool>(&mut self, instance: &Instance, order: &[JobId]) {
        let machines = instance.machines();
        self.machine_free.clear();
        self.machine_free.resize(machines, 0);
        self.job_done.clear();
        self.job_done.extend(order.iter().map(|&job| instance.release(job.into())));
        let machine_free = &mut self.machine_free[..machines];
        let transport = &instance.transport[..machines];

        let mut previous = None;
        for level in 0..instance.levels() {
            for (&job, done) in order.iter().zip(&mut self.job_done) {
                let job = usize::from(job);
                if DELAYS && let Some(from) = previous.filter(|_| instance.has_setups()) {
                    let setups = instance.setups_between(from, job);
                    machine_free.iter_mut().zip(setups).for_each(|(free, setup)| *free += setup);
                }
                let mut ready = *done;
                if DELAYS && level > 0 {
                    ready += transport[machines - 1];
                }
                let times = instance.times(job, level);
                for machine in 0..machines {
                    let end = later(ready, machine_free[machine]) + times[machine];
                    machine_free[machine] = end;
                    ready = if DELAYS { end + transport[machine] } else { end };
                }
                *done = machine_free[machines - 1];
                previous = Some(job);
            }
        }
    }
}

/// The larger of two. `max` would compile to a branch here, which makes the loop four times slower.
#[inline(always)]
fn later(a: Time, b: Time) -> Time {
    std::hint::select_unpredictable(a.wrapping_sub(b) < 0, b, a)
}
