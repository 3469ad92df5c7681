//! A list for each station and each operator: its work in the order of time, to print and to tick off.

use std::collections::HashMap;

use rpfs_core::Decimal;

use super::PlanWorkbook;
use super::list::{Kind, List, Style};
use crate::Summary;
use crate::view::{self, Down, Operation, Station};

/// An operation, and its place in its job's route.
pub(super) struct Visit<'a> {
    it: Operation,
    steps: usize,
    /// The stations before and after it.
    from: Option<&'a str>,
    to: Option<&'a str>,
}

impl<'a> PlanWorkbook<'a> {
    /// Each station and each operator that has work, with its list.
    pub(super) fn stations(&self) -> impl Iterator<Item = (usize, List<'a, Visit<'a>>)> {
        let view = self.summary.view;
        let mut visits: Vec<_> = view.stations.iter().map(|_| Vec::new()).collect();
        for route in view.listed.iter().map(|&job| view.source.route(job)) {
            for (at, &it) in route.iter().enumerate() {
                let [from, to] = [route[..at].last(), route.get(at + 1)]
                    .map(|other| other.map(|other| view.station_of(other).name));
                for it in [it].into_iter().chain(it.with_operator()) {
                    let visit = Visit { it, steps: route[route.len() - 1].step + 1, from, to };
                    visits[view.lanes[it.lane].station].push(visit);
                }
            }
        }
        let all =
            visits.into_iter().enumerate().filter(|it| !it.1.is_empty() || !view.is_a_plant());
        all.map(|(station, visits)| (station, self.station(station, visits)))
    }

    fn station(&self, station: usize, mut visits: Vec<Visit<'a>>) -> List<'a, Visit<'a>> {
        let summary = &self.summary;
        let Summary { view, details, .. } = *summary;
        visits.sort_by_key(|Visit { it, .. }| (it.start, it.lane, it.end, it.share));
        let has_setups = visits.iter().any(|visit| visit.it.setup > 0);
        let labels = |Visit { it, .. }: &Visit| view.source.labels(it.job, it.step);
        let has_label = [0, 1].map(|at| visits.iter().any(|it| labels(it)[at].is_some()));
        let has_partners = visits.iter().any(|visit| visit.it.partner.is_some());
        let has_runs = visits.iter().any(|visit| visit.it.share.1 > 1);
        let runs = visits.iter().filter(|visit| visit.it.share.0 == 0).zip(1_u64..);
        let runs: HashMap<_, _> =
            runs.map(|(Visit { it, .. }, number)| ((it.lane, it.start, it.end), number)).collect();
        let mut list = self.list(view.stations[station].name, visits);
        list.line(Style::Plain, [self.period()]);
        list.line(Style::Strong, self.down_times(station));

        let (calendar, now) = (view.calendar(), view.now);
        let unit = calendar.unit.map(|unit| format!(" ({unit})")).unwrap_or_default();
        list.column(("Start", Kind::ShortDate), |visit| self.moment(visit.it.start));
        list.column(("End", Kind::ShortDate), |visit| self.moment(visit.it.end));
        let Station { lanes, kind, .. } = &view.stations[station];
        if lanes.len() > 1 && view.lanes[lanes.start].name.is_some() {
            list.column(("Machine", Kind::Text), |visit| view.lanes[visit.it.lane].name);
        } else if lanes.len() > 1 && !view.is_a_plant() {
            list.column(("Machine", Kind::Number), |visit| {
                Decimal::from(view.lanes[visit.it.lane].copy as u64 + 1)
            });
        }
        if has_partners {
            let label = if *kind == view::Kind::Operator { "Machine" } else { "Operator" };
            list.column((label, Kind::Text), |visit| {
                visit.it.partner.map(|it| view.lane_name(it, usize::MAX))
            });
        }
        if has_runs {
            list.column(("Run", Kind::Number), |Visit { it, .. }| {
                runs.get(&(it.lane, it.start, it.end)).map(|&it| Decimal::from(it))
            });
        }
        let label = self.labels().0;
        list.column((&label, Kind::Text), |visit| view.jobs[visit.it.job].name);
        for (column, kind) in [(&details.product, Kind::Text), (&details.quantity, Kind::Number)] {
            if let Some(column) = column {
                list.column((&column.label, kind), |visit| &column.values[visit.it.job]);
            }
        }
        list.column(("Step", Kind::Text), |visit| {
            format!("{} of {}", visit.it.step + 1, visit.steps)
        });
        for (at, label) in
            ["Description", "Family"].into_iter().enumerate().filter(|it| has_label[it.0])
        {
            list.column((label, Kind::Text), |visit| labels(visit)[at]);
        }
        if has_setups {
            list.column((format!("Setup{unit}"), Kind::Number), |Visit { it, .. }| {
                (it.setup > 0 && it.share.0 == 0).then(|| view.in_units(it.setup))
            });
        }
        list.column((format!("Work{unit}"), Kind::Number), |Visit { it, .. }| {
            view.in_units(it.work)
        });
        list.column(("Comes from", Kind::Text), |visit| visit.from);
        list.column(("Goes to", Kind::Text), |visit| visit.to);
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
        list.divide_by(|visit| calendar.date(view.in_units(visit.it.start)).map(|it| it.date()));
        list
    }

    /// The down times that the station still has ahead of it.
    fn down_times(&self, station: usize) -> Vec<String> {
        let Summary { view, ahead, .. } = &self.summary;
        let (first, last) = (view.in_units(ahead.start), view.in_units(ahead.end));
        let lanes = &view.stations[station].lanes;
        let is_here = |it: &&Down| it.lanes.start < lanes.end && lanes.start < it.lanes.end;
        let own = view.down.iter().filter(is_here);
        let mut own: Vec<_> =
            own.map(|it| (it.interval, it.is_of_one.then_some(it.lanes.start))).collect();
        own.retain(|&((from, to), _)| from < last && to > first);
        own.sort_unstable();
        let sentence = |((from, to), lane): (_, Option<usize>)| {
            let [from, to] = [from, to].map(|it| view.calendar().day_text(it));
            let machine = |lane: usize| match view.is_a_plant() {
                true => format!("{} does not work", view.lane_name(lane, usize::MAX)),
                false => format!("Machine {} is down", view.lanes[lane].copy + 1),
            };
            format!("{} from {from} to {to}", lane.map_or("Down".into(), machine))
        };
        own.into_iter().take(10).map(sentence).collect()
    }
}
