//! What a planner asks of a schedule first: what is late, what holds it up, and what has moved.
//!
//! The terminal, the page and the workbook all take their figures and sentences from here.

use std::cmp::Reverse;
use std::ops::Range;

use rpfs_core::{Decimal, JobDetails, Outcome, Overrun, Scope, Time, printable};

use crate::View;
use crate::load::Load;
use crate::view::Kind;
use crate::view::causes::{Account, Causes};

/// The most jobs that [`Summary::lines`] names in one list.
const NAMED: usize = 5;
/// Likewise, the most parts of a late job's time.
const PARTS: usize = 4;

/// The answers, in figures and in words.
pub struct Summary<'a> {
    /// What is summed up.
    pub(crate) view: &'a View<'a>,
    /// What the planner's table says of the jobs.
    pub(crate) details: &'a JobDetails,
    /// From the first start to the last end.
    pub(crate) span: Range<Time>,
    /// The part of that which is still to come at the moment of replanning, or else all of it.
    pub(crate) ahead: Range<Time>,
    /// The jobs that complete after their due date, the worst first.
    pub(crate) late: Vec<usize>,
    /// By station, over the time [ahead](Self::ahead).
    pub(crate) loads: Vec<Load>,
    /// The jobs that complete at another time than in the earlier plan, the most delayed first.
    pub(crate) moved: Vec<Moved>,
}

/// A completion that replanning has changed. Times are in the input's unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Moved {
    /// The job.
    pub(crate) job: usize,
    /// Its completion in the earlier plan.
    pub(crate) was: Decimal,
    /// How much later it completes now. Sooner is negative.
    pub(crate) by: Decimal,
}

impl<'a> Summary<'a> {
    /// Sums up a schedule.
    pub fn new(view: &'a View<'a>) -> Self {
        let jobs = || 0..view.jobs.len();
        let end = view.jobs.iter().map(|job| job.completion).fold(0, Time::max);
        let span = view.jobs.iter().map(|job| job.start).fold(end, Time::min)..end;
        let ahead = view.now.filter(|now| span.contains(now)).unwrap_or(span.start)..end;

        let mut late: Vec<_> = jobs().filter(|&job| view.jobs[job].is_late()).collect();
        late.sort_by_key(|&job| view.jobs[job].slack());
        let mut moved: Vec<_> = jobs().filter_map(|job| Moved::of(view, job)).collect();
        moved.sort_by_key(|it| Reverse(it.by));
        let (details, loads) = (view.outcome.job_details, Load::within(view, ahead.clone()));
        Self { view, details, span, ahead, late, loads, moved }
    }

    /// As in `1 order` and `12 orders`.
    pub(crate) fn count(&self, jobs: usize) -> String {
        format!("{jobs} {}{}", self.view.outcome.nouns().0, if jobs == 1 { "" } else { "s" })
    }

    /// The jobs in the order in which they start.
    pub(crate) fn by_start(&self) -> Vec<usize> {
        let mut jobs = self.view.listed.clone();
        jobs.sort_by_key(|&job| self.view.jobs[job].start);
        jobs
    }

    /// The machines, the one that is busy for most of its open time first.
    pub(crate) fn by_load(&self) -> Vec<usize> {
        let mut machines: Vec<_> = (0..self.loads.len()).collect();
        machines.retain(|&it| self.view.stations[it].kind != Kind::Outside);
        machines.sort_by(|&a, &b| self.loads[b].share().total_cmp(&self.loads[a].share()));
        machines
    }

    /// The busiest machine, if there are several and any has work.
    pub(crate) fn bottleneck(&self) -> Option<usize> {
        self.by_load()
            .first()
            .copied()
            .filter(|&it| self.loads.len() > 1 && self.loads[it].share() > 0.0)
    }

    /// By how much a job is late, as in `1 d 4 h`, if it is.
    pub(crate) fn late_by(&self, job: usize) -> Option<String> {
        let by = -self.view.jobs[job].slack()?;
        (by > 0).then(|| self.view.calendar().span_text(self.view.in_units(by)))
    }

    /// Where the time of the worst `count` late jobs goes. Empty for a very large schedule.
    pub(crate) fn accounts(&self, count: usize) -> Vec<(usize, Account)> {
        let causes = (count > 0 && !self.late.is_empty()).then(|| Causes::new(self.view)).flatten();
        let late = self.late.iter().take(count);
        late.filter_map(|&job| Some((job, causes.as_ref()?.of(job)))).collect()
    }

    /// As in `3 h later, now late`. A job that the earlier plan lacks is `new`.
    pub(crate) fn change(&self, job: usize) -> Option<String> {
        let view = self.view;
        let Some(Moved { was, by, .. }) = Moved::of(self.view, job) else {
            let is_new = self.view.has_earlier_plan && view.jobs[job].earlier.is_none();
            return is_new.then(|| "new".into());
        };
        let was_late = view.jobs[job].due.is_some_and(|due| was > view.in_units(due));
        let turn = match (was_late, self.late_by(job).is_some()) {
            (false, true) => ", now late",
            (true, false) => ", now on time",
            _ => "",
        };
        let way = if by > Decimal::ZERO { "later" } else { "sooner" };
        Some(format!("{} {way}{turn}", view.calendar().span_text(by.abs())))
    }

    /// As in `3 of 24 orders are late`, if there are due dates.
    pub(crate) fn lateness(&self) -> Option<String> {
        let (all, noun) = (self.view.jobs.len(), self.view.outcome.nouns().0);
        self.view.has_due_dates().then(|| match self.late.len() {
            0 => format!("No {noun} is late"),
            1 => format!("1 of {} is late", self.count(all)),
            late => format!("{late} of {} are late", self.count(all)),
        })
    }

    /// As in `Bottleneck: Etch, busy for 87 % of its open time`.
    pub(crate) fn bottleneck_text(&self) -> Option<String> {
        let machine = self.bottleneck()?;
        let (name, load) = (printable(self.view.stations[machine].name), self.loads[machine]);
        let since = if self.ahead == self.span { "" } else { " from now on" };
        Some(format!("Bottleneck: {name}, busy for {} of its open time{since}", load.percent()))
    }

    /// As in `5 orders moved: 3 later, 2 sooner`, after replanning.
    pub(crate) fn movement(&self) -> Option<String> {
        let later = self.moved.partition_point(|it| it.by > Decimal::ZERO);
        let count = self.count(self.moved.len());
        self.view.has_earlier_plan.then(|| match (later, self.moved.len() - later) {
            (0, 0) => format!("No {} moved", self.view.outcome.nouns().0),
            (later, sooner) => format!("{count} moved: {later} later, {sooner} sooner"),
        })
    }

    /// Names the flag, where a run has kept one order beyond the paper's shop.
    pub(crate) fn overtaking(&self) -> Option<String> {
        let View { outcome, interleaves, .. } = self.view;
        let is_real = outcome.is_beyond_the_paper || *interleaves || self.details.are_routed();
        let keeps_one_order = outcome.run.is_some_and(|it| it.scope == Scope::Orders);
        (is_real && keeps_one_order).then(|| {
            format!("With --overtake, each {} may have an order of its own", outcome.nouns().1)
        })
    }

    /// All of it as text for one screen.
    pub fn lines(&self) -> Vec<String> {
        // In the paper's shop, a job only works and waits for machines.
        let is_real = self.view.outcome.is_beyond_the_paper || self.view.outcome.is_for_planners();
        let accounts = self.accounts(if is_real { NAMED + 1 } else { 0 });
        let late = self.late.iter().enumerate().map(|(at, &job)| {
            let why = accounts.get(at).map(|it| format!("\n    {}", it.1.text(self.view, PARTS)));
            let why = why.unwrap_or_default();
            let due = self.view.in_units(self.view.jobs[job].due.unwrap_or(0));
            let by = self.late_by(job).unwrap_or_default();
            (job, format!("{by} late, due {}{why}", self.view.calendar().day_text(due)))
        });
        let moved = self.moved.iter().map(|it| (it.job, self.change(it.job).unwrap_or_default()));
        let mut lines = Vec::from_iter(self.movement());
        lines.extend(self.list(moved));
        lines.extend(self.lateness());
        lines.extend(self.list(late));
        lines.extend(self.bottleneck_text());
        lines.extend(self.overtaking());
        lines
    }

    /// A job's name, with its product if it has one.
    pub(crate) fn title(&self, job: usize) -> String {
        let product = self.details.product.as_ref().map(|it| it.values[job].to_string());
        let product = product.filter(|it| !it.is_empty()).map(|it| format!(" ({it})"));
        printable(&format!("{}{}", self.view.jobs[job].name, product.unwrap_or_default())).into()
    }

    fn list(&self, items: impl ExactSizeIterator<Item = (usize, String)>) -> Vec<String> {
        // "And 1 more" would take the line that its name needs.
        let named = if items.len() > NAMED + 1 { NAMED } else { items.len() };
        let rest = (items.len() > named).then(|| format!("  and {} more", items.len() - named));
        let lines = items.take(named).map(|(job, text)| format!("  {}: {text}", self.title(job)));
        lines.flat_map(|it| it.lines().map(String::from).collect::<Vec<_>>()).chain(rest).collect()
    }
}

/// As in `2 limits are overrun, by 3 h in all`, if any is.
pub(crate) fn overrun_heading(outcome: &Outcome) -> Option<String> {
    let by = outcome.calendar.span_text(outcome.overrun());
    match outcome.overruns.len() {
        0 => None,
        1 => Some(format!("1 limit is overrun, by {by}")),
        count => Some(format!("{count} limits are overrun, by {by} in all")),
    }
}

/// As in `starts 2 h past its time limit (within)`.
pub(crate) fn overrun_text(outcome: &Outcome, it: &Overrun) -> String {
    let by = outcome.calendar.span_text(it.by);
    match it.limit {
        "within" => format!("starts {by} past its time limit (within)"),
        "fixed" => format!("starts {by} after its fixed start"),
        _ => format!("completes {by} after its deadline"),
    }
}

/// A heading, and a line for each limit that is missed. Empty if none is.
pub fn overrun_lines(view: &View) -> Vec<String> {
    let outcome = &view.outcome;
    let line = |(it, (job, step)): (&Overrun, (usize, Option<usize>))| {
        let step = step.map(|step| format!(", step {}", printable(&view.source.number(job, step))));
        let step = step.unwrap_or_default();
        format!("  {}{step}: {}", printable(it.job), overrun_text(outcome, it))
    };
    let lines = outcome.overruns.iter().zip(view.overrun_steps()).map(line);
    overrun_heading(outcome).into_iter().chain(lines).collect()
}

impl Moved {
    fn of(view: &View, job: usize) -> Option<Self> {
        let was = view.jobs[job].earlier?;
        let is = view.in_units(view.jobs[job].completion);
        let by = Decimal::new(is.floor_units(3).saturating_sub(was.floor_units(3)), 3);
        (by != Decimal::ZERO).then_some(Self { job, was, by })
    }
}
