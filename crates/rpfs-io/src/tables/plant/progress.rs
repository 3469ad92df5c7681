//! What the floor reports: the steps that have finished, and those that are running.

use rpfs_plant::statement::{Actual, Name, Number};

use super::steps::{StepColumns, dated_values, moment, order_column, step_column};
use crate::base::{ReadOptions, Result, Role, bail};
use crate::detect::{Column, Table};
use crate::draft::{Names, PlantDraft};
use crate::tables::{TableKind, at, open_list};
use crate::values::is_blank;
use crate::words::{Field, Labels, Term, unit_in};

const PROGRESS: &str = "Progress";

pub(crate) const KIND: TableKind = TableKind {
    rank: 6,
    is_list,
    amend: Some(amend),
    template: TEMPLATE,
    labels: &[
        "Order",
        "Line",
        "Step",
        "Machine",
        "Operator",
        "Started",
        "Finished",
        "Minutes left",
    ],
    ..TableKind::new(PROGRESS, &[], is_header).titled(Term::Progress)
};

const TEMPLATE: &str = "\
# Optional. Each order's latest step that has begun. Leave Finished empty while it runs. Add the setting Now.
Order,Step,Machine,Operator,Started,Finished,Minutes left";

const REPORTS: [Term; 3] = [Term::Started, Term::Finished, Term::Left];

fn is_header(labels: &Labels) -> bool {
    labels.has_any(&[Role::Job]) && REPORTS.into_iter().any(|it| labels.means(it))
}

/// Those of the start, the end and the time left.
fn report_columns(table: &Table) -> [Option<usize>; 3] {
    let [started, finished, left] = REPORTS.map(|it| table.termed(it));
    let by_title = |field| table.find(|it| it.holds(field) && table.is_about(PROGRESS));
    [started.or_else(|| by_title(Field::From)), finished.or_else(|| by_title(Field::To)), left]
}

fn is_list(table: &Table) -> bool {
    let has_times = table.kept().any(|it| it.is(Role::Time) && !it.means(Term::Left));
    let has_reports = report_columns(table).iter().any(Option::is_some);
    let has_steps = order_column(table).and(step_column(table)).is_some();
    has_steps && has_reports && (table.is_about(PROGRESS) || !has_times)
}

fn amend(table: &Table, plant: &mut PlantDraft, options: &ReadOptions) -> Result<()> {
    let (steps, [started, finished, left]) =
        (StepColumns::of(table, plant)?, report_columns(table));
    if step_column(table).is_none() || started.or(finished).or(left).is_none() {
        bail!("a table of progress needs the columns Order, Step, and Started or Finished");
    }
    let is_machine = |it: &Column| it.holds(Field::Station);
    let machine = table.termed(Term::Machine).or_else(|| table.find(is_machine));
    let operator = table.termed(Term::Operator).filter(|_| !plant.stated.operators.is_empty());
    let (machines, operators) = (plant.machine_names(), plant.operator_names());
    let stations = plant.station_names();
    let values = dated_values(table, &[started, finished], plant, options);
    let (mut count, mut latest) = (0, 0);

    for row in open_list(table, "progress", |_| false) {
        let Some((job, step)) = steps.find(row, plant)? else { continue };
        let cell = |column: Option<usize>| column.map(|it| at(table, row, it));
        let time = |column| cell(column).map_or(Ok(None), |it| moment(it, &values));
        let name = |column, names: &Names| -> Result<Option<Name>> {
            // A station with several machines does not say which.
            let is_open = |text: &str| {
                let is_a_place = stations.named(text).is_some() || Term::Outside.is_value(text);
                is_blank(text) || column == machine && is_a_place
            };
            let find = |text: &str| match names.named(text) {
                None if is_open(text) => Ok(None),
                None => Err(names.unknown(text)),
                Some(index) => Ok(Some(names.all[index].as_str().into())),
            };
            cell(column).map_or(Ok(None), |it| it.read(find))
        };
        let rest = cell(left)
            .filter(|it| !is_blank(it.text()))
            .map(|it| it.read(|text| values.time_in(text, unit_in(&table.full_label(it.column)))));
        let actual = Actual {
            machine: name(machine, &machines)?,
            operator: name(operator, &operators)?,
            start: time(started)?,
            end: time(finished)?,
            left: rest.transpose()?.map(Number),
        };
        if actual.start.or(actual.end).or(actual.left).is_none() {
            continue;
        }
        let [start, end] = [actual.start, actual.end].map(|it| it.map(|it| it.0));
        let last =
            at(table, row, finished.filter(|_| end.is_some()).or(started).or(left).unwrap_or(0));
        let own = &mut plant.stated.jobs[job].route[step];
        let has_choice = own.on.as_ref().is_some_and(|it| it.0.len() > 1);
        if plant.stated.now.is_some_and(|now| start.max(end) > Some(now.0)) {
            return last.refuse("this is after now; mend it, or give a later --now or setting Now");
        } else if end.is_some() && end < start {
            return last.refuse("the step finishes before it has started");
        } else if end.is_some() && actual.left.is_some_and(|it| it.0 > 0) {
            return last.refuse("the step is finished, but has time left; take one of the two out");
        } else if end.is_none() && actual.machine.is_none() && has_choice {
            return cell(machine)
                .unwrap_or(last)
                .refuse("a step that is running needs its machine");
        }
        // A log has a row for the start, and a later one for the end.
        let earlier = own.actual.take().unwrap_or_default();
        own.actual = Some(Actual {
            machine: actual.machine.or(earlier.machine),
            operator: actual.operator.or(earlier.operator),
            start: actual.start.or(earlier.start),
            ..actual
        });
        (count, latest) = (count + 1, latest.max(start.max(end).unwrap_or(0)));
    }

    let mut uses = steps.uses();
    uses.add(machine, "machine").add(operator, "operator").add(started, "started");
    uses.add(finished, "finished").add(left, "time left").report(table);
    let s = if count == 1 { "" } else { "s" };
    table.ledger().note(format!("{count} reported step{s} from {}", table.region().place()));
    if plant.stated.now.is_none() && latest > 0 {
        plant.stated.now = Some(Number(latest));
        table
            .ledger()
            .note("now is the time of the latest report (--now or the setting Now changes that)");
    }
    values.note();
    Ok(())
}
