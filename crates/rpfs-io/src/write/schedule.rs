//! Schedules as JSON, CSV or xlsx.

use std::borrow::Cow;
use std::io::{self, Write};

use rpfs_core::{Decimal, Objective, Time};

use super::json::{string, write_lines};
use super::outcome::Fact;
use super::sheet::{Sheet, Value, guard_text, write_csv, write_xlsx};
use crate::{Format, Outcome};

/// Writes every operation and a summary by job, as JSON, xlsx or else CSV.
pub fn write_schedule(outcome: &Outcome, format: Format, out: &mut dyn Write) -> io::Result<()> {
    let tables =
        Tables { outcome: *outcome, is_flat: !matches!(format, Format::Json | Format::Xlsx) };
    match format {
        Format::Json => {
            write!(out, "{{\"version\": 1,\n {}", outcome.json_fields().join(",\n "))?;
            [tables.jobs(), tables.operations()]
                .into_iter()
                .try_for_each(|sheet| write_list(sheet, out))?;
            writeln!(out, "}}")
        }
        Format::Xlsx => write_xlsx(vec![tables.jobs(), tables.operations(), tables.result()], out),
        _ => {
            // Without this mark Excel takes UTF-8 for the local code page.
            let instance = outcome.schedule.instance();
            let jobs = (0..instance.jobs()).map(|job| instance.job_name(job));
            if !jobs
                .chain((0..instance.machines()).map(|it| instance.machine_name(it)))
                .all(str::is_ascii)
            {
                write!(out, "\u{feff}")?;
            }
            write_csv(vec![tables.operations()], out)
        }
    }
}

fn write_list(sheet: Sheet, out: &mut dyn Write) -> io::Result<()> {
    let object = |row| {
        let fields = sheet.header.iter().zip(row).map(|(key, value)| match value {
            Value::Empty => format!("\"{key}\": null"),
            Value::Text(text) => format!("\"{key}\": {}", string(&text)),
            Value::Number(number) => format!("\"{key}\": {number}"),
            Value::Date(date) => format!("\"{key}\": \"{date}\""),
        });
        format!("{{{}}}", fields.collect::<Vec<_>>().join(", "))
    };
    write!(out, ",\n \"{}\": ", sheet.name.to_lowercase())?;
    write_lines(out, sheet.rows.map(object))
}

#[derive(Clone, Copy)]
struct Tables<'a> {
    outcome: Outcome<'a>,
    /// CSV has one table, so each operation's row carries its job's summary.
    is_flat: bool,
}

type Fields<'a> = Vec<(&'static str, Value<'a>)>;

impl<'a> Tables<'a> {
    fn name(self, name: &'a str) -> Value<'a> {
        Value::Text(if self.is_flat { guard_text(name) } else { name.into() })
    }

    fn time(self, time: Option<Time>) -> Value<'a> {
        time.map_or(Value::Empty, |time| self.outcome.schedule.instance().in_units(time).into())
    }

    fn dates(self, fields: &mut Fields<'a>, times: &[(&'static str, Option<Time>)]) {
        let (calendar, instance) = (self.outcome.calendar, self.outcome.schedule.instance());
        let date = |time: Option<Time>| calendar.date(instance.in_units(time?));
        let dates =
            times.iter().map(|&(key, time)| (key, date(time).map_or(Value::Empty, Value::Date)));
        fields.extend(dates.filter(|_| calendar.has_dates()));
    }

    fn summary(self, job: usize) -> Fields<'a> {
        let schedule = self.outcome.schedule;
        let counts =
            schedule.instance().has_due_dates() || self.outcome.objective != Objective::Makespan;
        let tardiness = counts.then(|| schedule.tardiness(job));
        vec![
            ("completion", self.time(Some(schedule.completion(job)))),
            ("due", self.time(schedule.instance().due(job))),
            ("tardiness", self.time(tardiness)),
        ]
    }

    fn summary_dates(self, fields: &mut Fields<'a>, job: usize) {
        let schedule = self.outcome.schedule;
        let (completion, due) = (Some(schedule.completion(job)), schedule.instance().due(job));
        self.dates(fields, &[("completion_date", completion), ("due_date", due)]);
    }

    fn jobs(self) -> Sheet<'a> {
        let (schedule, instance) = (self.outcome.schedule, self.outcome.schedule.instance());
        let rows = schedule.order().jobs().enumerate().map(move |(position, job)| {
            let mut fields =
                vec![("position", number(position)), ("job", self.name(instance.job_name(job)))];
            fields.extend(self.summary(job));
            fields.extend([
                ("release", self.time(Some(instance.release(job)))),
                ("weight", instance.weight(job).into()),
            ]);
            self.summary_dates(&mut fields, job);
            fields
        });
        sheet("Jobs", rows)
    }

    fn operations(self) -> Sheet<'a> {
        let (schedule, instance) = (self.outcome.schedule, self.outcome.schedule.instance());
        let order: Vec<_> = schedule.order().jobs().collect();
        let (jobs, machines, levels) = (instance.jobs(), instance.machines(), instance.levels());
        let rows = (0..instance.size().operations()).map(move |index| {
            let (position, level, machine) =
                (index / machines / levels, index / machines % levels, index % machines);
            let job = order[position];
            let (start, end) = (
                Some(schedule.start(job, level, machine)),
                Some(schedule.end(job, level, machine)),
            );
            let mut fields = vec![
                ("position", number(position)),
                ("job", self.name(instance.job_name(job))),
                ("level", number(level)),
                ("machine", self.name(instance.machine_name(machine))),
                ("start", self.time(start)),
                ("end", self.time(end)),
            ];
            // A script finds each column at one place, whatever the instance: dates come last.
            if self.is_flat {
                fields.extend(self.summary(job));
            }
            let setup = instance.setup(machine, order[(position + jobs - 1) % jobs], job);
            fields.push(("setup", self.time(Some(if position + level == 0 { 0 } else { setup }))));
            self.dates(&mut fields, &[("start_date", start), ("end_date", end)]);
            if self.is_flat {
                self.summary_dates(&mut fields, job);
            }
            fields
        });
        sheet("Operations", rows)
    }

    /// The order is left to the sheet of jobs: it may be too long for one cell.
    fn result(self) -> Sheet<'a> {
        let rows = self.outcome.facts().into_iter().filter_map(|(key, fact)| {
            let value = match fact {
                Fact::Number(text) if key != "seed" => {
                    text.parse().map_or(Value::Text(text.into()), Value::Number)
                }
                Fact::Text(text) | Fact::Number(text) => Value::Text(text.into()),
                Fact::Names(_) => return None,
            };
            Some(vec![("key", key.into()), ("value", value)])
        });
        sheet("Result", rows)
    }
}

/// An index as people count.
fn number<'a>(index: usize) -> Value<'a> {
    Decimal::from(index as u64 + 1).into()
}

/// Takes the header from the first row.
fn sheet<'a>(name: &'static str, rows: impl Iterator<Item = Fields<'a>> + 'a) -> Sheet<'a> {
    let mut rows = rows.peekable();
    let header = rows.peek().into_iter().flatten().map(|&(key, _)| Cow::from(key)).collect();
    Sheet {
        name,
        header,
        rows: Box::new(rows.map(|row| row.into_iter().map(|(_, value)| value).collect())),
    }
}
