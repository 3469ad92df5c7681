//! What the colour of a bar stands for.

use std::collections::BTreeSet;

use super::Layout;
use crate::palette::Colour;
use crate::scale::short;

/// More jobs than this cannot be told apart by colour.
const TOLD_APART: usize = 12;
const KEY_LENGTH: usize = 24;

/// One way to colour the bars.
pub(super) struct Scheme {
    pub(super) by: By,
    /// What each colour means.
    pub(super) keys: Vec<(String, Colour)>,
    /// By job, or by lane for [`By::Machine`]: its key.
    pub(super) of: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum By {
    Product,
    Lateness,
    Job,
    Machine,
}

impl Scheme {
    /// The colour of a job in a level. Only a job's own colour has shades, which differ between
    /// levels that follow each other.
    pub(super) fn colour(&self, job: usize, level: usize) -> Colour {
        self.shade(self.of[job], level)
    }

    pub(super) fn shade(&self, key: usize, level: usize) -> Colour {
        self.keys[key].1.tint([0.0, 0.36, 0.66][level % self.shades()])
    }

    pub(super) fn shades(&self) -> usize {
        if self.by == By::Job { 3 } else { 1 }
    }
}

impl Layout<'_> {
    /// Those that this schedule allows, the most telling first.
    pub(super) fn schemes(&self) -> Vec<Scheme> {
        let all = [self.by_product(), Some(self.by_job()), self.by_lateness()];
        let mut all: Vec<_> = all.into_iter().flatten().collect();
        all.sort_by_key(|it| it.keys.len() > TOLD_APART);
        all.push(self.by_machine());
        all
    }

    pub(super) fn by_job(&self) -> Scheme {
        let jobs = 0..self.view.jobs.len();
        let name = |job: usize| short(self.view.jobs[job].name, KEY_LENGTH);
        let keys = jobs.clone().map(|job| (name(job), Colour::of(job, jobs.len()))).collect();
        Scheme { by: By::Job, keys, of: jobs.collect() }
    }

    /// In the order of their names, so that a product keeps its colour from plan to plan.
    fn by_product(&self) -> Option<Scheme> {
        let of_jobs = self.summary.details.product.as_ref()?.values.iter().map(|it| it.to_string());
        let names = Vec::from_iter(of_jobs.clone().collect::<BTreeSet<_>>());
        let of = of_jobs.map(|name| names.partition_point(|it| *it < name)).collect();
        Some(Scheme { by: By::Product, keys: categories(names.iter().map(String::as_str)), of })
    }

    fn by_lateness(&self) -> Option<Scheme> {
        let unit = self.view.calendar().unit;
        let days =
            |time| self.in_units(time) * unit.map_or(0.0, |it| it.seconds() as f64 / 86_400.0);
        let by_days = |job: usize| self.view.jobs[job].slack().is_some_and(|it| days(-it) >= 1.0);
        let mut keys = vec![("On time".into(), Colour::ON_TIME), ("Late".into(), Colour::LATE)];
        if self.summary.late.first().is_some_and(|&job| by_days(job)) {
            keys[1] = ("Late by less than a day".into(), Colour::LATE.tint(0.5));
            keys.push(("Late by a day or more".into(), Colour::LATE));
        }
        let key = |job| usize::from(self.is_late(job)) + usize::from(by_days(job));
        let of = (0..self.view.jobs.len()).map(key).collect();
        self.view.has_due_dates().then_some(Scheme { by: By::Lateness, keys, of })
    }

    fn by_machine(&self) -> Scheme {
        let keys = categories(self.view.stations.iter().map(|it| it.name));
        Scheme { by: By::Machine, keys, of: self.view.lanes.iter().map(|it| it.station).collect() }
    }
}

fn categories<'a>(names: impl Iterator<Item = &'a str>) -> Vec<(String, Colour)> {
    names.zip(0..).map(|(name, at)| (short(name, KEY_LENGTH), Colour::category(at))).collect()
}
