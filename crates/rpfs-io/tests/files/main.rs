//! Files of every layout, encoding and kind of damage.

mod accounting;
mod benchmarks;
mod cells;
mod damage;
mod delays;
mod foreign;
mod json;
mod languages;
mod layouts;
mod meanings;
mod planner;
mod quotes;
mod repeats;
mod round_trips;
mod routes;
mod sheets;
mod tables;
mod warnings;

use proptest::test_runner::{Config, RngSeed};
use rpfs_core::Instance;
use rpfs_io::{Loaded, ReadError, ReadOptions, read_bytes};

/// The same cases on every run.
fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..Config::default() }
}

fn read(bytes: impl Into<Vec<u8>>) -> Result<Loaded, ReadError> {
    read_bytes("file", bytes.into(), &ReadOptions::default())
}

/// An instance in a line: `Saw Drill | A due 9: 1 2 / 3 4 | B due 8: 5 6 / 7 8`.
fn brief(instance: &Instance) -> String {
    let machines: Vec<_> = (0..instance.machines()).map(|it| instance.machine_name(it)).collect();
    let jobs = (0..instance.jobs()).map(|job| {
        let level = |level| {
            let time = |machine| instance.time(job, level, machine).map(|it| instance.in_units(it));
            let shown = |machine| time(machine).map_or("-".into(), |it| it.to_string());
            (0..instance.machines()).map(shown).collect::<Vec<_>>().join(" ")
        };
        let due = instance
            .due(job)
            .map(|due| format!(" due {}", instance.in_units(due)))
            .unwrap_or_default();
        format!(
            "{}{due}: {}",
            instance.job_name(job),
            (0..instance.job_levels(job)).map(level).collect::<Vec<_>>().join(" / ")
        )
    });
    [machines.join(" ")].into_iter().chain(jobs).collect::<Vec<_>>().join(" | ")
}

/// Reads each text, and reports all that differ from what is expected, not just the first.
fn expect_all(options: &ReadOptions, cases: &[(&str, &str)]) {
    let wrong = cases.iter().filter_map(|&(text, expected)| {
        let found = read_bytes("file", text.into(), options)
            .map_or_else(|error| format!("error: {error}"), |it| brief(&it.instance));
        let is_right = match expected.strip_prefix("error: ") {
            Some(parts) => {
                found.starts_with("error: ")
                    && parts.split(" ... ").all(|part| found.contains(part))
            }
            None => found == expected,
        };
        (!is_right).then(|| format!("{text}\n  expected {expected}\n  found    {found}\n"))
    });
    let wrong: Vec<_> = wrong.collect();
    assert!(wrong.is_empty(), "\n{}", wrong.join("\n"));
}
