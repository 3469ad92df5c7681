//! A number that changes with any of an instance's data.

use rpfs::Instance;
use rpfs_core::derive_seed;

/// Stored in study folders, so it must not change: it is over the values, not over a file's text.
pub(crate) fn checksum(instance: &Instance) -> u64 {
    let (jobs, machines) = (0..instance.jobs(), 0..instance.machines());
    let mut sum = derive_seed(instance.decimals().into(), &instance.size().to_string());
    for job in jobs.clone() {
        let times: Vec<_> =
            (0..instance.levels()).flat_map(|level| instance.times(job, level)).collect();
        let due = instance.due(job).map_or(String::new(), |due| due.to_string());
        let facts = format!(
            "{} {due} {} {}",
            instance.job_name(job),
            instance.release(job),
            instance.weight(job)
        );
        sum = derive_seed(
            sum,
            &times.iter().fold(facts, |text, time| text + " " + &time.to_string()),
        );
    }
    for machine in machines {
        sum = derive_seed(
            sum,
            &format!("{} {}", instance.machine_name(machine), instance.transport(machine)),
        );
        for from in jobs.clone().filter(|_| instance.has_setups()) {
            sum = jobs.clone().fold(sum, |sum, to| {
                derive_seed(sum ^ instance.setup(machine, from, to) as u64, "")
            });
        }
    }
    sum
}
