//! Instances as JSON, CSV or xlsx, in a form that reads back the same.

use std::borrow::Cow;
use std::io::{self, Write};

use rpfs_core::{Calendar, Decimal, Instance};

use super::instance_json;
use super::sheet::{Sheet, Value, write_csv, write_xlsx};
use super::shop::Style;
use crate::read_bytes;
use crate::{Format, ReadOptions};

/// Writes `instance` in one of [`Format::INSTANCE`].
pub fn write_instance(instance: &Instance, format: Format, out: &mut dyn Write) -> io::Result<()> {
    if format == Format::Json {
        return instance_json::write(instance, out);
    }
    // A machine may be called "Total", or a shift end between two seconds. Marking every name as
    // plain text and writing numbers for dates settles that, and reading the table back is the sure
    // way to know whether it is needed.
    let choices = [(true, false), (true, true), (false, false), (false, true)];
    for (has_dates, marks_all) in
        choices.into_iter().filter(|it| !it.0 || instance.calendar().has_dates())
    {
        let mut bytes = Vec::new();
        let sheets = sheets(Style { instance, has_dates, marks_all });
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

/// A row per job and level, then the shop, the transport and the setups as far as there are any.
fn sheets(style: Style<'_>) -> Vec<Sheet<'_>> {
    let instance = style.instance;
    let mark = move |name| style.name(name);
    let moment = move |time| style.moment(instance.in_units(time));
    let job_name = move |job| mark(instance.job_name(job));
    let machine_name = move |machine| mark(instance.machine_name(machine));
    let time = move |time| Value::Number(instance.in_units(time));
    let (jobs, machines) = (instance.jobs(), instance.machines());
    let facts = [instance.has_due_dates(), instance.has_releases(), instance.has_weights()];

    let keys = if style.has_dates {
        ["due_date", "release_date", "weight"]
    } else {
        ["due", "release", "weight"]
    };
    let keys = keys.into_iter().zip(facts).filter(|it| it.1).map(|it| it.0);
    let rows = (0..jobs * instance.levels()).map(move |index| {
        let (job, level) = (index / instance.levels(), index % instance.levels());
        let values = [
            instance.due(job).map_or("none".into(), moment),
            moment(instance.release(job)),
            instance.weight(job).into(),
        ];
        let mut row = vec![Value::Text(job_name(job)), Decimal::from(level as u64 + 1).into()];
        row.extend(values.into_iter().zip(facts).filter(|it| it.1).map(|it| it.0));
        let is_there = |_: &usize| level < instance.job_levels(job);
        let own = (0..machines)
            .map(|it| Some(it).filter(is_there).and_then(|it| instance.time(job, level, it)));
        row.extend(own.map(|it| it.map_or("-".into(), time)));
        row
    });
    let header = ["job", "level"]
        .into_iter()
        .chain(keys)
        .map(Cow::from)
        .chain((0..machines).map(machine_name));
    let mut sheets = vec![Sheet { name: "Jobs", header: header.collect(), rows: Box::new(rows) }];
    sheets.extend(style.shop());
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
