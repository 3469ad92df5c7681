//! JSON text. It is written here and not by `serde_json`, so that numbers stay exact and a job
//! stays on one line.

use std::io::{self, Write};

use rpfs_core::{Instance, Time};

use crate::json::VERSION;

pub(super) fn write_instance(instance: &Instance, out: &mut dyn Write) -> io::Result<()> {
    let (jobs, machines) = (|| 0..instance.jobs(), || 0..instance.machines());
    write!(out, "{{\"version\": {VERSION}, \"name\": {},", string(instance.name()))?;
    let names = || machines().map(|machine| instance.machine_name(machine));
    if names().ne((1..=instance.machines()).map(|number| format!("M{number}"))) {
        write!(out, "\n \"machines\": {},", list(names().map(string)))?;
    }
    write!(out, " \"jobs\": ")?;
    let (has_releases, has_weights) = (instance.has_releases(), instance.has_weights());
    write_lines(out, jobs().map(|it| job(instance, it, has_releases, has_weights)))?;
    if instance.has_transport() {
        let delays = times(instance, machines().map(|machine| instance.transport(machine)));
        write!(out, ",\n \"transport\": {delays}")?;
    }
    if instance.has_setups() {
        let row =
            |machine, from| times(instance, jobs().map(|to| instance.setup(machine, from, to)));
        write!(out, ",\n \"setups\": ")?;
        write_lines(out, machines().map(|machine| list(jobs().map(|from| row(machine, from)))))?;
    }
    writeln!(out, "}}")
}

fn job(instance: &Instance, job: usize, has_releases: bool, has_weights: bool) -> String {
    let facts = [
        ("due", instance.due(job).map(|due| instance.in_units(due))),
        ("release", has_releases.then(|| instance.in_units(instance.release(job)))),
        ("weight", has_weights.then(|| instance.weight(job))),
    ];
    let facts: String = facts
        .into_iter()
        .filter_map(|(key, value)| Some(format!(", \"{key}\": {}", value?)))
        .collect();
    let level = |level| times(instance, instance.times(job, level).iter().copied());
    let (name, levels) = (string(instance.job_name(job)), list((0..instance.levels()).map(level)));
    format!("{{\"name\": {name}{facts}, \"times\": {levels}}}")
}

fn times(instance: &Instance, times: impl Iterator<Item = Time>) -> String {
    list(times.map(|time| instance.in_units(time).to_string()))
}

/// A list with a line for each item.
pub(super) fn write_lines(
    out: &mut dyn Write,
    items: impl Iterator<Item = String>,
) -> io::Result<()> {
    write!(out, "[")?;
    for (index, item) in items.enumerate() {
        write!(out, "{}\n  {item}", if index > 0 { "," } else { "" })?;
    }
    write!(out, "\n]")
}

/// A list in one line.
pub(super) fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(", "))
}

/// A JSON string in which even the control codes that JSON allows are escaped.
pub(super) fn string(text: &str) -> String {
    let json = serde_json::Value::from(text).to_string();
    let escape =
        |it: char| if it.is_control() { format!("\\u{:04x}", it as u32) } else { it.into() };
    if json.contains(char::is_control) { json.chars().map(escape).collect() } else { json }
}
