//! An instance as JSON, in the oldest version of the format that holds it.

use std::io::{self, Write};

use rpfs_core::{Calendar, Down, Instance, Shifts};
use serde::Serialize;

use super::json::{Document, Exact, Object};
use super::sheet::{Value, number};
use crate::base::first_case;

#[derive(Serialize)]
struct JobEntry<'a> {
    name: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    due: Option<Exact>,
    #[serde(skip_serializing_if = "Option::is_none")]
    release: Option<Exact>,
    #[serde(skip_serializing_if = "Option::is_none")]
    weight: Option<Exact>,
    times: Vec<Vec<Option<Exact>>>,
}

#[derive(Serialize)]
struct ShiftsEntry<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    machine: Option<&'a str>,
    period: Exact,
    open: Vec<[Exact; 2]>,
}

#[derive(Serialize)]
struct ByFamily {
    families: Vec<usize>,
    times: Vec<Vec<Vec<Exact>>>,
}

/// Whether setups from job to job would be past the limit, and so could not be read again.
pub(super) fn has_too_many_pairs(instance: &Instance) -> bool {
    instance.has_setups() && instance.size().setups().is_err()
}

pub(super) fn write(instance: &Instance, out: &mut dyn Write) -> io::Result<()> {
    let (jobs, machines) = (|| 0..instance.jobs(), || 0..instance.machines());
    let time = |time| Exact(instance.in_units(time));
    let is_version_2 = needs_version_2(instance).is_some();
    let mut document = Document::new(out);
    document.field("version", if is_version_2 { 2 } else { 1 })?;
    document.field("name", instance.name())?;
    let names: Vec<_> = machines().map(|machine| instance.machine_name(machine)).collect();
    let has_names = names.iter().zip(1..).any(|(name, number)| *name != format!("M{number}"));
    document.optional("machines", (is_version_2 || has_names).then_some(names))?;
    if is_version_2 {
        write_shop(instance, &mut document)?;
        document.on_a_new_line();
    }

    let (has_releases, has_weights) = (instance.has_releases(), instance.has_weights());
    let level = |job, level| machines().map(|it| instance.time(job, level, it).map(time)).collect();
    let entry = |job| JobEntry {
        name: instance.job_name(job),
        due: instance.due(job).map(time),
        release: has_releases.then(|| time(instance.release(job))),
        weight: has_weights.then(|| Exact(instance.weight(job))),
        times: (0..instance.job_levels(job)).map(|it| level(job, it)).collect(),
    };
    document.lines("jobs", jobs().map(entry))?;
    let delays = || machines().map(|machine| time(instance.transport(machine))).collect::<Vec<_>>();
    document.optional("transport", instance.has_transport().then(delays))?;
    if has_too_many_pairs(instance) {
        let all = || 0..instance.setup_families();
        let row = |at, from| all().map(|to| time(instance.family_setup(at, from, to))).collect();
        let times = machines().map(|at| all().map(|from| row(at, from)).collect()).collect();
        let families = jobs().map(|job| instance.setup_family(job) + 1).collect();
        document.on_a_new_line().field("setups", ByFamily { families, times })?;
    } else if instance.has_setups() {
        let row =
            |machine, from| jobs().map(|to| time(instance.setup(machine, from, to))).collect();
        let matrix = |machine| jobs().map(|from| row(machine, from)).collect::<Vec<Vec<_>>>();
        document.on_a_new_line().lines("setups", machines().map(matrix))?;
    }
    document.end()
}

/// The keys of version 2.
fn write_shop(instance: &Instance, document: &mut Document) -> io::Result<()> {
    let copies: Vec<_> = (0..instance.machines()).map(|machine| instance.copies(machine)).collect();
    document.optional("copies", copies.iter().any(|&count| count > 1).then_some(copies))?;
    document.optional("interleave", instance.interleaves().then_some(true))?;
    document.optional("start", instance.calendar().start.map(|it| it.to_string()))?;
    document.optional("unit", instance.calendar().unit.map(|it| it.to_string()))?;
    if !instance.shifts().is_empty() {
        document.on_a_new_line().lines("shifts", instance.shifts().iter().map(shifts_entry))?;
    }
    if !instance.down().is_empty() {
        document.on_a_new_line().lines("down", instance.down().iter().map(down_entry))?;
    }
    Ok(())
}

fn shifts_entry(shifts: &Shifts) -> ShiftsEntry<'_> {
    let open = shifts.open().iter().map(|&(from, to)| [Exact(from), Exact(to)]).collect();
    ShiftsEntry { machine: shifts.machine(), period: Exact(shifts.period()), open }
}

fn down_entry(down: &Down) -> Object<&str, Value<'_>> {
    let (from, to) = down.interval();
    let machine = down.machine().map(|it| ("machine", it.into()));
    let copy = down.copy().map(|it| ("copy", number(it)));
    let entries = [machine, copy, Some(("from", from.into())), Some(("to", to.into()))];
    Object(entries.into_iter().flatten().collect())
}

/// The name of something in `instance` that version 1 of the format cannot hold, if there is any.
pub fn needs_version_2(instance: &Instance) -> Option<&'static str> {
    // These are kept even where they change no schedule.
    let stated = [
        (!instance.shifts().is_empty(), "shifts"),
        (!instance.down().is_empty(), "down times"),
        (has_too_many_pairs(instance), "setups by family"),
        (instance.interleaves(), "interleaved levels"),
        (instance.calendar() != Calendar::default(), "start and unit"),
    ];
    instance.beyond_the_paper().or(first_case(stated))
}
