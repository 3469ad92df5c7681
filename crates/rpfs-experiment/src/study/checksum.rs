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
    shop_facts(instance).iter().fold(sum, |sum, fact| derive_seed(sum, fact))
}

/// A line for each thing that the paper's shop lacks. That shop has none, and so keeps its sum.
pub(crate) fn shop_facts(instance: &Instance) -> Vec<String> {
    let mut facts = Vec::new();
    for job in 0..instance.jobs() {
        let levels = instance.job_levels(job);
        facts.extend((levels < instance.levels()).then(|| format!("levels {job} {levels}")));
        for level in 0..levels {
            let skipped =
                (0..instance.machines()).filter(|&it| instance.time(job, level, it).is_none());
            facts.extend(skipped.map(|machine| format!("skip {job} {level} {machine}")));
        }
    }
    let copied = (0..instance.machines()).filter(|&machine| instance.copies(machine) > 1);
    facts.extend(copied.map(|machine| format!("copies {machine} {}", instance.copies(machine))));
    for shifts in instance.shifts() {
        let (machine, period) = (shifts.machine().unwrap_or_default(), shifts.period());
        let open = shifts.open().iter();
        facts.extend(open.map(|(from, to)| format!("open {period} {from} {to} {machine}")));
    }
    for down in instance.down() {
        let (machine, (from, to)) = (down.machine().unwrap_or_default(), down.interval());
        let copy = down.copy().map_or("all".into(), |copy| copy.to_string());
        facts.push(format!("down {from} {to} {copy} {machine}"));
    }
    facts.extend(instance.interleaves().then(|| "interleave".into()));
    facts
}
