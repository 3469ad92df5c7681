//! A sheet for each station and each operator, with a page for each machine: its work in the order
//! of time, to print and to fill in.

use std::collections::{HashMap, HashSet};

use rpfs_core::{Decimal, printable};
use rpfs_io::Value;

use super::PlanWorkbook;
use super::list::{Kind, List, Style};
use crate::view::{self, Down, Operation};
use crate::{Summary, View};

/// The most orders that are named as sharing a run.
const MOST_NAMED: usize = 12;

/// An operation, and its place in its job's route.
pub(super) struct Visit<'a> {
    it: Operation,
    /// Which of the job's visits to the station it is, from 1, and their number.
    turn: (usize, usize),
    /// The lanes of the operations before and after it.
    from: Option<usize>,
    to: Option<usize>,
    /// The other jobs of its run.
    others: Vec<&'a str>,
}

/// By station, and at each by machine and in the order of time.
fn visits<'a>(view: &View<'a>) -> Vec<Vec<Visit<'a>>> {
    let mut visits: Vec<_> = view.stations.iter().map(|_| Vec::new()).collect();
    for &job in &view.listed {
        let route = view.source.route(job);
        let (station, mut counts) = (|it: &Operation| view.lanes[it.lane].station, HashMap::new());
        let mut count = |station| *counts.entry(station).and_modify(|it| *it += 1).or_insert(1);
        view.source.unlisted_visits(job).into_iter().for_each(|it| _ = count(it));
        let turns: Vec<_> = route.iter().map(|it| count(station(it))).collect();
        for (at, &own) in route.iter().enumerate() {
            let [from, to] = [route[..at].last(), route.get(at + 1)].map(|it| Some(it?.lane));
            let turn = (turns[at], counts[&station(&own)]);
            for it in [own].into_iter().chain(own.with_operator()) {
                visits[station(&it)].push(Visit { it, turn, from, to, others: Vec::new() });
            }
        }
    }
    for visits in &mut visits {
        visits.sort_by_key(|Visit { it, .. }| (it.lane, it.start, it.end, it.share));
        for run in visits.chunk_by_mut(|_, next| next.it.share.0 > 0) {
            let jobs: Vec<_> = run.iter().map(|visit| visit.it.job).collect();
            for visit in run {
                let others = jobs.iter().filter(|&&job| job != visit.it.job).take(MOST_NAMED + 1);
                visit.others = others.map(|&job| view.jobs[job].name).collect();
            }
        }
    }
    visits
}

impl<'a> PlanWorkbook<'a> {
    /// Each station and each operator that has work, with its list.
    pub(super) fn stations(&self) -> impl Iterator<Item = (usize, List<'a, Visit<'a>>)> {
        let view = self.summary.view;
        let all = visits(view).into_iter().enumerate();
        let all = all.filter(|it| !it.1.is_empty() || !view.is_a_plant());
        let changes = view.outcome.changes.iter().flat_map(|it| &it.steps);
        let changed: HashSet<_> = changes.map(|it| (it.job, it.step)).collect();
        all.map(move |(station, visits)| (station, self.station(station, visits, &changed)))
    }

    fn station(
        &self,
        station: usize,
        visits: Vec<Visit<'a>>,
        changed: &HashSet<(usize, usize)>,
    ) -> List<'a, Visit<'a>> {
        let (summary, view) = (&self.summary, self.summary.view);
        let mut list = self.list(view.stations[station].name, visits);
        list.line(Style::Plain, [self.period()]);
        list.line(Style::Strong, self.down_times(station));
        list.column(("Start", Kind::ShortDate), |visit| self.moment(visit.it.start));
        list.column(("End", Kind::ShortDate), |visit| self.moment(visit.it.end));
        self.who(station, &mut list);
        self.what(&mut list);
        self.whereabouts(&mut list);
        list.filled_column(("Late by", Kind::Text), |visit| summary.late_by(visit.it.job));

        let has_begun = |it: &Operation| view.now.is_some_and(|now| it.start < now);
        let is_done = |it: &Operation| has_begun(it) && view.now >= Some(it.end);
        list.filled_column(("State", Kind::Text), |Visit { it, .. }| {
            let is_changed = changed.contains(&(it.job, it.step));
            let states = [(is_done(it), "done"), (has_begun(it), "begun"), (is_changed, "changed")];
            states.into_iter().find(|it| it.0).map(|it| it.1)
        });
        // These are always left empty, so whatever they hold is a report from the floor.
        for (label, room) in [("Started", 12), ("Finished", 12), ("Minutes left", 4)] {
            list.column((label, Kind::Blank(room)), |_| Value::Empty);
        }
        list.mark(|Visit { it, .. }| match summary.late_by(it.job) {
            _ if is_done(it) => Style::Past,
            Some(_) => Style::Late,
            None => Style::Plain,
        });
        let day =
            |it: &Operation| view.calendar().date(view.in_units(it.start)).map(|it| it.date());
        let machine = |it: &Operation| view.has_a_queue(it.lane).then_some(it.lane);
        list.divide_by(|Visit { it, .. }| (machine(it), day(it)));
        list.page_by(|visit| machine(&visit.it));
        list
    }

    /// The machine and the operator.
    fn who(&self, station: usize, list: &mut List<'a, Visit<'a>>) {
        let view = self.summary.view;
        let view::Station { lanes, kind, .. } = &view.stations[station];
        let both = |Visit { it, .. }: &Visit| match kind {
            view::Kind::Operator => (it.partner, Some(it.lane)),
            _ => (Some(it.lane), it.partner),
        };
        if view.is_a_plant() {
            list.filled_column(("Machine", Kind::Text), |visit| view.lanes[both(visit).0?].name);
        } else if lanes.len() > 1 {
            list.column(("Machine", Kind::Number), |visit| {
                Decimal::from(view.lanes[visit.it.lane].copy as u64 + 1)
            });
        }
        list.filled_column(("Operator", Kind::Text), |visit| {
            Some(view.stations[view.lanes[both(visit).1?].station].name)
        });
    }

    /// The order and its step.
    fn what(&self, list: &mut List<'a, Visit<'a>>) {
        let Summary { view, details, .. } = self.summary;
        list.column(("Order", Kind::Text), |visit| view.jobs[visit.it.job].name);
        for (column, kind) in [(&details.product, Kind::Text), (&details.quantity, Kind::Number)] {
            if let Some(column) = column {
                list.column((&column.label, kind), |visit| &column.values[visit.it.job]);
            }
        }
        list.column(("Step", Kind::Number), |Visit { it, .. }| self.step(it.job, it.step));
        list.filled_column(("Visit", Kind::Text), |&Visit { turn: (turn, count), .. }| {
            (count > 1).then(|| format!("{turn} of {count}"))
        });
        for (at, label) in ["Description", "Family"].into_iter().enumerate() {
            list.filled_column((label, Kind::Text), |Visit { it, .. }| {
                view.source.labels(it.job, it.step)[at]
            });
        }
        for column in view.source.step_details() {
            list.column((&column.label, Kind::Text), |Visit { it, .. }| {
                &column.values[view.source.detail_row(it.job, it.step)]
            });
        }
        let unit = view.calendar().unit.map(|unit| format!(" ({unit})")).unwrap_or_default();
        list.filled_column((format!("Setup{unit}"), Kind::Number), |Visit { it, .. }| {
            (it.setup > 0 && it.share.0 == 0).then(|| view.in_units(it.setup))
        });
        list.column((format!("Work{unit}"), Kind::Number), |visit| view.in_units(visit.it.work));
    }

    /// What the lot shares its run with, where it comes from and where it goes.
    fn whereabouts(&self, list: &mut List<'a, Visit<'a>>) {
        let view = self.summary.view;
        list.filled_column(("In one run with", Kind::Text), |Visit { others, .. }| {
            let more = if others.len() > MOST_NAMED { ", …" } else { "" };
            (!others.is_empty()).then(|| others[..others.len().min(MOST_NAMED)].join(", ") + more)
        });
        let place = |lane: usize| match view.has_a_queue(lane) {
            true => view.lane_name(lane, usize::MAX),
            false => view.stations[view.lanes[lane].station].name.into(),
        };
        list.column(("Comes from", Kind::Text), |visit| visit.from.map(place));
        list.column(("Goes to", Kind::Text), |visit| visit.to.map(place));
    }

    /// The down times that the station still has ahead of it.
    fn down_times(&self, station: usize) -> Vec<String> {
        let Summary { view, ahead, .. } = &self.summary;
        let (first, last) = (view.in_units(ahead.start), view.in_units(ahead.end));
        let lanes = &view.stations[station].lanes;
        let is_here = |it: &&Down| it.lanes.start < lanes.end && lanes.start < it.lanes.end;
        let own = view.down.iter().filter(is_here);
        let mut own: Vec<_> = own
            .map(|it| (it.interval, it.is_of_one.then_some(it.lanes.start), it.reason))
            .collect();
        own.retain(|&((from, to), ..)| from < last && to > first);
        own.sort_unstable();
        let sentence = |((from, to), lane, reason): (_, Option<usize>, Option<&str>)| {
            let [from, to] = [from, to].map(|it| view.calendar().day_text(it));
            let machine = |lane: usize| match view.is_a_plant() {
                true => format!("{} does not work", view.lane_name(lane, usize::MAX)),
                false => format!("Machine {} is down", view.lanes[lane].copy + 1),
            };
            let reason = reason.map(|it| format!(" ({})", printable(it))).unwrap_or_default();
            format!("{} from {from} to {to}{reason}", lane.map_or("Down".into(), machine))
        };
        own.into_iter().take(10).map(sentence).collect()
    }
}
