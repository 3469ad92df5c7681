//! The chain of operations that decides the objective.

use rpfs_core::{Criterion, Objective};

use super::{Operation, Plan};

/// The operations, first to last, each of which starts as soon as the one before allows, up to
/// the completion of the job that costs most. Empty if no job costs anything.
pub(super) fn critical_chain(plan: &Plan, objective: Objective) -> Vec<Operation> {
    let instance = plan.instance;
    let criterion = Criterion::new(instance, objective);
    let cost = |&position: &usize| {
        let job = plan.order[position];
        criterion.cost([(job, plan.schedule.completion(job))].into_iter())
    };
    let worst = (0..instance.jobs()).max_by_key(cost).filter(|position| cost(position) > 0);
    let last = worst.map(|position| Operation {
        position,
        level: instance.levels() - 1,
        machine: instance.machines() - 1,
    });
    let mut chain: Vec<_> = std::iter::successors(last, |&it| cause(plan, it)).collect();
    chain.reverse();
    chain
}

/// The operation that `it` waited for. There is none at time 0 or at a release.
fn cause(plan: &Plan, it: Operation) -> Option<Operation> {
    let of_job = match it.machine {
        0 => it.level.checked_sub(1).map(|level| Operation {
            level,
            machine: plan.instance.machines() - 1,
            ..it
        }),
        machine => Some(Operation { machine: machine - 1, ..it }),
    };
    let of_job = of_job.map(|before| (before, plan.instance.transport(before.machine)));
    let mut before = of_job.into_iter().chain(plan.on_machine_before(it));
    before
        .find(|&(before, delay)| plan.end(before) + delay == plan.start(it))
        .map(|(before, _)| before)
}

#[cfg(test)]
mod tests {
    use rpfs_core::{Feature, Generator, Order, Scenario, Schedule};

    use super::*;

    #[test]
    fn the_chain_runs_without_a_gap_from_the_start_to_the_latest_job() {
        for seed in 0..20 {
            let instance =
                Generator::new("6x4x3".parse().unwrap(), seed).instance(Scenario::ALL[3]).unwrap();
            let schedule = Schedule::new(&instance, &Order::new(&instance, (0..6).rev()).unwrap());
            let plan = Plan::new(&schedule);
            let chain = critical_chain(&plan, Objective::Tmax);
            let length: i64 = chain.iter().map(|&it| plan.end(it) - plan.start(it)).sum();
            let job = plan.order[chain.last().unwrap().position];
            assert_eq!(
                instance.in_units(length - instance.effective_due(job)),
                schedule.value(Objective::Tmax)
            );
        }
    }

    #[test]
    fn with_delays_it_begins_at_a_release() {
        for seed in 0..20 {
            let generator = Generator::new("6x4x3".parse().unwrap(), seed);
            let generator = Feature::ALL.iter().fold(generator, |it, &feature| it.with(feature));
            let instance = generator.instance(Scenario::ALL[3]).unwrap();
            let schedule = Schedule::new(&instance, &Order::new(&instance, 0..6).unwrap());
            let plan = Plan::new(&schedule);
            let first = critical_chain(&plan, Objective::Makespan)[0];
            assert_eq!((first.level, first.machine), (0, 0));
            assert_eq!(plan.start(first), instance.release(first.position));
        }
    }
}
