//! A list for each station: its work in the order of time, to print and to tick off.

use rpfs_core::{Decimal, Operation};

use super::PlanWorkbook;
use super::list::{Kind, List, Style};
use crate::Summary;

/// An operation, and its place in its job's route.
pub(super) struct Visit {
    it: Operation,
    step: usize,
    steps: usize,
    /// The machines before and after it.
    from: Option<usize>,
    to: Option<usize>,
}

impl<'a> PlanWorkbook<'a> {
    /// By machine.
    pub(super) fn stations(&self) -> impl Iterator<Item = List<'a, Visit>> {
        let Summary { timetable, instance, .. } = self.summary;
        let operations: Vec<_> = timetable.operations().collect();
        let mut visits: Vec<_> = (0..instance.machines()).map(|_| Vec::new()).collect();
        for route in operations.chunk_by(|a, b| a.job == b.job) {
            for (step, &it) in route.iter().enumerate() {
                let from = route[..step].last().map(|it| it.machine);
                let to = route.get(step + 1).map(|it| it.machine);
                visits[it.machine].push(Visit { it, step, steps: route.len(), from, to });
            }
        }
        visits.into_iter().enumerate().map(|(machine, visits)| self.station(machine, visits))
    }

    fn station(&self, machine: usize, mut visits: Vec<Visit>) -> List<'a, Visit> {
        let summary = &self.summary;
        let Summary { instance, details, .. } = *summary;
        visits.sort_by_key(|Visit { it, .. }| (it.start, it.copy, it.end));
        let has_setups = visits.iter().any(|visit| visit.it.setup > 0);
        let mut list = self.list(instance.machine_name(machine), visits);
        list.line(Style::Plain, [self.period()]);
        list.line(Style::Strong, self.down_times(machine));

        let (calendar, now) = (instance.calendar(), instance.now());
        let unit = calendar.unit.map(|unit| format!(" ({unit})")).unwrap_or_default();
        let name = |machine| instance.machine_name(machine);
        list.column(("Start", Kind::ShortDate), |visit| self.moment(visit.it.start));
        list.column(("End", Kind::ShortDate), |visit| self.moment(visit.it.end));
        if instance.copies(machine) > 1 {
            list.column(("Machine", Kind::Number), |visit| Decimal::from(visit.it.copy as u64 + 1));
        }
        let label = self.labels().0;
        list.column((&label, Kind::Text), |visit| instance.job_name(visit.it.job));
        for (column, kind) in [(&details.product, Kind::Text), (&details.quantity, Kind::Number)] {
            if let Some(column) = column {
                list.column((&column.label, kind), |visit| &column.values[visit.it.job]);
            }
        }
        list.column(("Step", Kind::Text), |visit| format!("{} of {}", visit.step + 1, visit.steps));
        if has_setups {
            list.column((format!("Setup{unit}"), Kind::Number), |Visit { it, .. }| {
                (it.setup > 0).then(|| instance.in_units(it.setup))
            });
        }
        list.column((format!("Work{unit}"), Kind::Number), |Visit { it, .. }| {
            instance.in_units(instance.times(it.job, it.level)[machine])
        });
        list.column(("Comes from", Kind::Text), |visit| visit.from.map(name));
        list.column(("Goes to", Kind::Text), |visit| visit.to.map(name));
        if !summary.late.is_empty() {
            list.column((label + " late by", Kind::Text), |visit| summary.late_by(visit.it.job));
        }
        let is_done = |it: &Operation| now.is_some_and(|now| it.start < now && it.end <= now);
        list.column(("Done", Kind::Blank), |Visit { it, .. }| {
            let has_begun = now.is_some_and(|now| it.start < now);
            has_begun.then(|| if is_done(it) { "done" } else { "begun" })
        });
        list.mark(|Visit { it, .. }| match summary.late_by(it.job) {
            _ if is_done(it) => Style::Past,
            Some(_) => Style::Late,
            None => Style::Plain,
        });
        list.divide_by(|visit| {
            calendar.date(instance.in_units(visit.it.start)).map(|it| it.date())
        });
        list
    }

    /// The down times that the machine still has ahead of it.
    fn down_times(&self, machine: usize) -> Vec<String> {
        let Summary { instance, ahead, .. } = &self.summary;
        let (first, last) = (instance.in_units(ahead.start), instance.in_units(ahead.end));
        let name = instance.machine_name(machine);
        let own = instance.down().iter().filter(|down| down.machine().is_none_or(|it| it == name));
        let mut own: Vec<_> = own.map(|down| (down.interval(), down.copy())).collect();
        own.retain(|&((from, to), _)| from < last && to > first);
        own.sort_unstable();
        let sentence = |((from, to), copy): (_, Option<usize>)| {
            let [from, to] = [from, to].map(|it| instance.calendar().day_text(it));
            let what = copy.map_or("Down".into(), |copy| format!("Machine {} is down", copy + 1));
            format!("{what} from {from} to {to}")
        };
        own.into_iter().take(10).map(sentence).collect()
    }
}
