//! The critical path of a plant's schedule.

use std::collections::HashSet;

use rpfs_core::{Objective, Time};

use crate::{Slot, Timetable};

impl Timetable<'_> {
    /// The steps, first to last, each of which waited for the one before, up to the completion of
    /// the job that costs most. Empty if no job costs anything.
    #[doc(hidden)]
    pub fn chain(&self, objective: Objective) -> Vec<usize> {
        let (plant, criterion) = (self.plant, self.plant.criterion(objective));
        let cost = |&job: &usize| criterion.cost([(job, self.completion(job))].into_iter());
        let worst = (0..plant.jobs.len()).max_by_key(cost).filter(|job| cost(job) > 0);
        let causes = self.causes();
        let last = worst.map(|job| plant.jobs[job].steps.end - 1);
        // Steps of time 0 at one moment may wait for each other in a circle.
        let mut seen = HashSet::new();
        let steps = std::iter::successors(last, |&step| causes[step]);
        let mut chain: Vec<_> =
            steps.take_while(|&it| plant.steps[it].actual.is_none() && seen.insert(it)).collect();
        chain.reverse();
        chain
    }

    /// By step: the one that it waited for longest, unless it waited longer for a date.
    fn causes(&self) -> Vec<Option<usize>> {
        let plant = self.plant;
        let mut causes = vec![None; plant.steps.len()];
        let mut machines: Vec<Option<Slot>> = vec![None; plant.machines.len()];
        let mut operators: Vec<Option<Slot>> = vec![None; plant.operators.len()];
        // By machine: when its latest run could start, and the run's first step.
        let mut runs = vec![(Time::MIN, 0); plant.machines.len()];
        for (slot, setup) in self.with_setups() {
            let (step, index) = (&plant.steps[slot.step], slot.step);
            let job = &plant.jobs[step.job];
            let before: Vec<_> = match index == job.steps.start {
                true => job.after.iter().map(|&it| plant.jobs[it].steps.end - 1).collect(),
                false => vec![index - 1],
            };
            let of_route = before
                .into_iter()
                .filter_map(|it| Some((self.ends[it]? + plant.steps[it].wait, Some(it))));
            let release = if index == job.steps.start { job.release } else { 0 };
            let ready =
                of_route.chain([(plant.now.max(release).max(step.fixed.unwrap_or(0)), None)]).max();
            let on_machine = slot.machine.and_then(|it| machines[it].replace(slot));
            let with_operator = slot.operator.and_then(|it| operators[it].replace(slot));
            if let Some(machine) =
                slot.machine.filter(|_| on_machine.is_some_and(|it| it.end > slot.start))
            {
                // The run waited for whichever of its steps was last.
                let (latest, first) = &mut runs[machine];
                causes[index] = Some(*first);
                if let Some((time, cause)) = ready.filter(|it| it.0 > *latest) {
                    (causes[*first], causes[index], *latest, *first) =
                        (Some(index), cause, time, index);
                }
                continue;
            }
            let busy = [
                on_machine.map(|it| (it.end + setup, Some(it.step))),
                with_operator.map(|it| (it.end, Some(it.step))),
            ];
            let (time, cause) = busy.into_iter().fold(ready, Option::max).unwrap_or_default();
            causes[index] = cause;
            slot.machine.into_iter().for_each(|it| runs[it] = (time, index));
        }
        causes
    }
}
