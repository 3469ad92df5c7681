//! Instances as JSON, CSV or xlsx, in a form that reads back the same.

use std::borrow::Cow;
use std::io::{self, Write};

use rpfs_core::{Calendar, Decimal, Instance};

use super::instance_json;
use super::sheet::{Sheet, Value, guard_text, write_csv, write_xlsx};
use crate::{Format, ReadOptions, read_bytes};

/// Writes `instance` in one of [`Format::INSTANCE`].
pub fn write_instance(instance: &Instance, format: Format, out: &mut dyn Write) -> io::Result<()> {
    if format == Format::Json {
        return instance_json::write(instance, out);
    }
    if let Some(feature) = needs_version_2(instance) {
        let cause = format!("a table cannot hold this instance's {feature}; write .json");
        return Err(io::Error::new(io::ErrorKind::InvalidData, cause));
    }
    // A machine may be called "Total", or M2 come before M1. Marking every name as plain text
    // settles that, and reading the table back is the sure way to know whether it is needed.
    for marks_all in [false, true] {
        let mut bytes = Vec::new();
        let sheets = sheets(instance, marks_all);
        if format == Format::Csv {
            write_csv(sheets, &mut bytes)?
        } else {
            write_xlsx(sheets, &mut bytes)?
        }
        let read = read_bytes("table", bytes.clone(), &ReadOptions::default());
        if read.is_ok_and(|read| read.instance.renamed(instance.name()) == *instance) {
            return out.write_all(&bytes);
        }
    }
    let cause = "this instance would not read back the same from a table; write .json";
    Err(io::Error::new(io::ErrorKind::InvalidData, cause))
}

/// The name of something in `instance` that version 1 of the format cannot hold, if there is any.
pub fn needs_version_2(instance: &Instance) -> Option<&'static str> {
    // These are kept even where they change no schedule.
    let stated = [
        (!instance.shifts().is_empty(), "shifts"),
        (!instance.down().is_empty(), "down times"),
        (instance.interleaves(), "interleaved levels"),
        (instance.calendar() != Calendar::default(), "start and unit"),
    ];
    instance.beyond_the_paper().or(stated.into_iter().find(|it| it.0).map(|it| it.1))
}

/// A row per job and level, then the transport and the setups if there are any.
fn sheets(instance: &Instance, marks_all: bool) -> Vec<Sheet<'_>> {
    let mark = move |name| -> Cow<str> {
        if marks_all { format!("'{name}").into() } else { guard_text(name) }
    };
    let job_name = move |job| mark(instance.job_name(job));
    let machine_name = move |machine| mark(instance.machine_name(machine));
    let time = move |time| Value::Number(instance.in_units(time));
    let (jobs, machines) = (instance.jobs(), instance.machines());
    let facts = [instance.has_due_dates(), instance.has_releases(), instance.has_weights()];

    let keys = ["due", "release", "weight"].into_iter().zip(facts).filter(|it| it.1).map(|it| it.0);
    let rows = (0..jobs * instance.levels()).map(move |index| {
        let (job, level) = (index / instance.levels(), index % instance.levels());
        let values = [
            instance.due(job).map_or("none".into(), time),
            time(instance.release(job)),
            instance.weight(job).into(),
        ];
        let mut row = vec![Value::Text(job_name(job)), Decimal::from(level as u64 + 1).into()];
        row.extend(values.into_iter().zip(facts).filter(|it| it.1).map(|it| it.0));
        row.extend(instance.times(job, level).iter().copied().map(time));
        row
    });
    let header = ["job", "level"]
        .into_iter()
        .chain(keys)
        .map(Cow::from)
        .chain((0..machines).map(machine_name));
    let mut sheets = vec![Sheet { name: "Jobs", header: header.collect(), rows: Box::new(rows) }];
    if instance.has_transport() {
        let rows = (0..machines)
            .map(move |it| vec![Value::Text(machine_name(it)), time(instance.transport(it))]);
        sheets.push(Sheet {
            name: "Transport",
            header: vec!["machine".into(), "time".into()],
            rows: Box::new(rows),
        });
    }
    if instance.has_setups() {
        let rows = (0..machines * jobs).map(move |index| {
            let (machine, from) = (index / jobs, index % jobs);
            let keys = [Value::Text(machine_name(machine)), Value::Text(job_name(from))];
            keys.into_iter()
                .chain((0..jobs).map(|to| time(instance.setup(machine, from, to))))
                .collect()
        });
        let header = ["machine".into(), "from".into()].into_iter().chain((0..jobs).map(job_name));
        sheets.push(Sheet { name: "Setups", header: header.collect(), rows: Box::new(rows) });
    }
    sheets
}
