//! A time by which every operation has ended, whatever the order.

use crate::instance::builder::invalid;
use crate::{Instance, InstanceError, ShopFeature, Time};

/// Leaves room in a [`Time`] for a horizon less a negative due date.
const LONGEST: i128 = 9_000_000_000_000_000_000;

/// What [`longest_chain`] allows for.
const CHAIN_FEATURES: &[ShopFeature] = {
    use ShopFeature::*;
    &[Releases, Weights, Transport, Setups]
};

pub(crate) fn horizon(instance: &Instance) -> Result<Time, InstanceError> {
    let horizon = if instance.feature_outside(CHAIN_FEATURES).is_none() {
        longest_chain(instance)
    } else {
        one_after_another(instance)
    };
    if horizon > LONGEST {
        let cause = "they add up, with any closed hours, past the limit of 9 x 10^18 steps of \
                     their last decimal";
        return Err(invalid("times".into(), cause));
    }
    Ok(horizon as Time)
}

fn longest(times: &[Time]) -> Time {
    times.iter().copied().max().unwrap_or(0)
}

/// By job: the longest setup into it.
fn longest_setups(instance: &Instance) -> Vec<Time> {
    let by_family = instance.setups.longest();
    let into = |job| by_family.get(instance.setup_family(job)).copied().unwrap_or(0);
    (0..instance.jobs()).map(into).collect()
}

/// A bound on the longest chain of operations in the paper's shop.
///
/// Within a level, each operation of a chain is its first of some job or its first on some
/// machine. So the level adds at most the longest time of every job plus that of every machine,
/// one setup into every job, and every transport.
fn longest_chain(instance: &Instance) -> i128 {
    let sum = |times: &[Time]| times.iter().map(|&time| i128::from(time)).sum::<i128>();
    let delays = sum(&instance.transport) + sum(&longest_setups(instance));
    let mut horizon = i128::from(longest(&instance.release));
    for level in 0..instance.levels() {
        let (mut total, mut by_job) = (0, 0);
        let mut by_machine = vec![0; instance.machines()];
        for times in (0..instance.jobs()).map(|job| instance.times(job, level)) {
            total += sum(times);
            by_job += i128::from(longest(times));
            by_machine.iter_mut().zip(times).for_each(|(most, &time)| *most = time.max(*most));
        }
        horizon += total.min(by_job + sum(&by_machine)) + delays;
    }
    horizon
}

/// The end if nothing began before the last release and breakdown, and each operation then waited
/// for all before it.
fn one_after_another(instance: &Instance) -> i128 {
    let begins = longest(&instance.release).max(instance.clocks.last_repair);
    let mut horizon = i128::from(begins.max(instance.now().unwrap_or(0)));
    for (job, setup) in longest_setups(instance).into_iter().enumerate() {
        for level in 0..instance.job_levels(job) {
            for (machine, time) in instance.route(job, level) {
                horizon += instance.machine_clock(machine).longest(setup + time);
                horizon += i128::from(instance.transport(machine));
            }
        }
    }
    horizon
}
