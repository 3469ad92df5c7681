//! Why a job is late: its time from release to completion, in parts that add up.
//!
//! This is an account of the schedule as it stands. It does not say what another one would gain.

use std::cmp::Reverse;

use rpfs_core::{Time, printable};

use crate::View;
use crate::view::Operation;

/// The account needs all operations at hand, which beyond this many takes longer than a search may.
const MOST_OPERATIONS: usize = 200_000;

/// What a job's time goes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// All before the moment of replanning.
    Past,
    Work,
    /// Its machine or its operator is off or down.
    Closed,
    /// What its route asks for between two steps: transport, or a wait.
    Route,
    /// Its own setup, as far as that was not done before it came.
    Setup,
    /// This station has other work first.
    Station(usize),
    /// The operator of this lane has.
    Operator(usize),
    /// This job must complete first, or shares its run and has yet to come.
    Job(usize),
    /// It could start, but waits: for a fixed start, a time limit, or hours enough not to pause.
    Held,
}

/// One job's time.
#[derive(Debug, Default)]
pub(crate) struct Account {
    /// The largest first. None is empty.
    pub(crate) parts: Vec<(Cause, Time)>,
    /// Its longest wait for a station: how long, which station, and the job that goes just before.
    longest: Option<(Time, usize, usize)>,
}

/// The work of all lanes, to tell what a job waits for.
pub(crate) struct Causes<'a> {
    view: &'a View<'a>,
    /// By lane, in the order of time: each operation, with the lane's work and setups up to its end.
    lanes: Vec<Vec<(Operation, Time)>>,
    /// By job: its operations, each with the time at which it is ready for that.
    routes: Vec<Vec<(Operation, Time)>>,
}

impl<'a> Causes<'a> {
    /// `None` for a schedule that is too large.
    pub(crate) fn new(view: &'a View<'a>) -> Option<Self> {
        (view.operation_count <= MOST_OPERATIONS).then_some(())?;
        let mut lanes = vec![Vec::new(); view.lanes.len()];
        view.on_all_lanes().for_each(|it| lanes[it.lane].push((it, 0)));
        for lane in &mut lanes {
            lane.sort_by_key(|(it, _)| (it.start, it.end, it.share));
            let mut busy = 0;
            for (it, until) in lane {
                busy += if it.share.0 == 0 { it.work + it.setup } else { 0 };
                *until = busy;
            }
        }
        let route = |job| {
            let route = view.source.route(job);
            (0..route.len()).map(|at| (route[at], view.source.arrival(&route, at))).collect()
        };
        Some(Self { view, lanes, routes: (0..view.jobs.len()).map(route).collect() })
    }

    pub(crate) fn of(&self, job: usize) -> Account {
        let (view, mut account) = (self.view, Account::default());
        let (release, completion) = (view.jobs[job].release, view.jobs[job].completion);
        // Each part ends where the next begins, so nothing is counted twice or left out.
        let mut clock = release;
        let mut until = |moment: Time| {
            let from = clock;
            clock = clock.max(moment.min(completion));
            (from, clock)
        };
        let length = |(from, to): (Time, Time)| to - from;
        account.add(Cause::Past, length(until(view.now.unwrap_or(release))));
        let earlier =
            view.source.must_follow(job).iter().max_by_key(|&&it| view.jobs[it].completion);
        if let Some(&other) =
            earlier.filter(|_| view.now.is_none_or(|now| view.jobs[job].start >= now))
        {
            let first = self.routes[job].first().map_or(completion, |it| it.0.start);
            account.add(Cause::Job(other), length(until(view.jobs[other].completion.min(first))));
        }
        for (it, arrival) in &self.routes[job] {
            account.add(Cause::Route, length(until(it.start.min(*arrival))));
            self.wait(it, until(it.start), &mut account);
            let span = until(it.end);
            let work = self.open_for(it, span).min(it.work);
            account.add(Cause::Work, work);
            account.add(Cause::Closed, length(span) - work);
        }
        account.add(Cause::Route, length(until(completion)));
        account.parts.sort_by_key(|it| Reverse(it.1));
        account
    }

    /// Divides the time in which `it` is ready and has not started.
    fn wait(&self, it: &Operation, (from, to): (Time, Time), account: &mut Account) {
        if from >= to {
            return;
        }
        let station = self.view.lanes[it.lane].station;
        let open = |span| self.open_for(it, span);
        let before = self.last_by(it.lane, to).filter(|_| self.view.has_a_queue(it.lane));
        let free = before.map_or(from, |(before, _)| before.end.max(from));

        // Up to then the machine has other work, or stands idle for want of an operator.
        let busy = |until| self.last_by(it.lane, until).map_or(0, |it| it.1);
        let of_machine = self.open(it.lane, (from, free));
        let worked = (busy(free) - busy(from)).min(of_machine);
        let idle = (open((from, free)) - worked).max(0);
        let queue = worked + if it.partner.is_some() { 0 } else { idle };
        account.add(Cause::Station(station), queue);
        it.partner.into_iter().for_each(|lane| account.add(Cause::Operator(lane), idle));
        if let Some((before, _)) = before.filter(|_| queue > account.longest.map_or(0, |it| it.0)) {
            account.longest = Some((queue, station, before.job));
        }

        // From then on the machine is its own. The setup comes first, and needs no operator.
        let done = before.map_or(it.setup, |(before, _)| self.open(it.lane, (before.end, free)));
        let setup = (it.setup - done).clamp(0, self.open(it.lane, (free, to)));
        account.add(Cause::Setup, setup);
        let operator = it
            .partner
            .and_then(|lane| Some((Cause::Operator(lane), self.last_by(lane, to)?.0.end)));
        let mut counted = setup;
        for (cause, until) in
            operator.into_iter().chain(self.last_of_run(it)).chain([(Cause::Held, to)])
        {
            let more = (open((free, until.clamp(free, to))) - counted).max(0);
            account.add(cause, more);
            counted += more;
        }
        account.add(Cause::Closed, to - from - worked - idle - counted);
    }

    /// The other job of its run that comes last, and when.
    fn last_of_run(&self, it: &Operation) -> Option<(Cause, Time)> {
        let lane = &self.lanes[it.lane];
        let first =
            lane.partition_point(|(other, _)| (other.start, other.end) < (it.start, it.end));
        let others = lane[first..].iter().take(it.share.1).filter(|other| other.0.job != it.job);
        let arrival = |(other, _): &(Operation, Time)| {
            let own = self.routes[other.job].iter().find(|it| it.0.step == other.step)?;
            Some((Cause::Job(other.job), own.1))
        };
        others.filter(|_| it.share.1 > 1).filter_map(arrival).max_by_key(|it| it.1)
    }

    /// A lane's last operation that has begun before `moment` and ended by then.
    fn last_by(&self, lane: usize, moment: Time) -> Option<(Operation, Time)> {
        let lane = &self.lanes[lane];
        let begun = &lane[..lane.partition_point(|(it, _)| it.start < moment)];
        begun.iter().rfind(|(it, _)| it.end <= moment).copied()
    }

    /// The shorter of the hours of its machine and its operator.
    fn open_for(&self, it: &Operation, span: (Time, Time)) -> Time {
        let of_operator = it.partner.map_or(Time::MAX, |lane| self.open(lane, span));
        self.open(it.lane, span).min(of_operator)
    }

    fn open(&self, lane: usize, (from, to): (Time, Time)) -> Time {
        self.view.working_time(lane, to) - self.view.working_time(lane, from)
    }
}

impl Account {
    fn add(&mut self, cause: Cause, time: Time) {
        match self.parts.iter_mut().find(|it| it.0 == cause) {
            Some(part) => part.1 += time,
            None => self.parts.extend((time != 0).then_some((cause, time))),
        }
    }

    pub(crate) fn total(&self) -> Time {
        self.sum(|_| true)
    }

    pub(crate) fn sum(&self, counts: impl Fn(Cause) -> bool) -> Time {
        self.parts.iter().filter(|it| counts(it.0)).map(|it| it.1).sum()
    }

    /// As in `2 d since its release: 1 d closed hours, 20 h waiting for Etch (behind A), 4 h work`.
    /// All but the `most` largest parts are taken together.
    pub(crate) fn text(&self, view: &View, most: usize) -> String {
        let length = |time| view.calendar().span_text(view.in_units(time));
        let named = if self.parts.len() > most.saturating_add(1) { most } else { self.parts.len() };
        let (named, rest) = self.parts.split_at(named);
        let rest = (!rest.is_empty())
            .then(|| format!("{} else", length(rest.iter().map(|it| it.1).sum())));
        let parts = named
            .iter()
            .map(|&(cause, time)| format!("{} {}", length(time), self.name(view, cause)));
        let parts: Vec<_> = parts.chain(rest).collect();
        format!("{} from release to completion: {}", length(self.total()), parts.join(", "))
    }

    /// As in `waiting for Etch (behind A)`.
    pub(crate) fn name(&self, view: &View, cause: Cause) -> String {
        let job = |job: usize| printable(view.jobs[job].name);
        match cause {
            Cause::Past => "already past".into(),
            Cause::Work => "work".into(),
            Cause::Closed => "closed hours".into(),
            Cause::Route => "transport and required waits".into(),
            Cause::Setup => "setups".into(),
            Cause::Station(station) => {
                let behind = self.longest.filter(|it| it.1 == station);
                let behind =
                    behind.map(|it| format!(" (behind {})", job(it.2))).unwrap_or_default();
                format!("waiting for {}{behind}", printable(view.stations[station].name))
            }
            Cause::Operator(lane) => format!("waiting for {}", view.lane_name(lane, usize::MAX)),
            Cause::Job(other) => format!("waiting for {} {}", view.outcome.nouns().0, job(other)),
            Cause::Held => "held back".into(),
        }
    }
}

/// The kinds of causes, in the order in which tables have them.
pub(crate) const KINDS: [&str; 9] = [
    "Work",
    "Closed hours",
    "Waiting for stations",
    "Waiting for operators",
    "Waiting for other orders",
    "Setups",
    "Transport and waits",
    "Held back",
    "Already past",
];

impl Cause {
    /// Its place in [`KINDS`].
    pub(crate) fn kind(self) -> usize {
        match self {
            Self::Work => 0,
            Self::Closed => 1,
            Self::Station(_) => 2,
            Self::Operator(_) => 3,
            Self::Job(_) => 4,
            Self::Setup => 5,
            Self::Route => 6,
            Self::Held => 7,
            Self::Past => 8,
        }
    }
}
