//! A shop as a network, and its timetables and orders as sequences.

use rpfs_core::{
    Decimal, Instance, JobId, Operation, SolveError, Time, Timetable, limits, passes_of, place,
};
use rpfs_plant::hours::{Hours, Interval};

use crate::Chance;
use crate::network::{Job, Network, Resource, Step, Turn, in_sequence};

pub(crate) struct Shop<'a> {
    pub(crate) network: Network,
    instance: &'a Instance,
    /// The thousandths in a tick.
    tick: f64,
    /// By machine: the copies of all machines before it.
    first_copy: Vec<usize>,
    /// By step.
    has_begun: Vec<bool>,
    /// By copy: the job of the latest operation that it has begun.
    latest: Vec<Option<usize>>,
}

impl<'a> Shop<'a> {
    /// What `timetable` starts before its moment of replanning stays as it is.
    pub(crate) fn new(timetable: &Timetable<'a>, chance: &Chance) -> Result<Self, SolveError> {
        let instance = timetable.instance();
        let tick = 10_i64.pow(limits::DECIMALS - instance.decimals());
        let (mut first_copy, mut resources) = (Vec::new(), Vec::new());
        for machine in 0..instance.machines() {
            first_copy.push(resources.len());
            let copy = |copy| Resource { hours: hours(instance, machine, copy), free: 0.0 };
            resources.extend((0..instance.copies(machine)).map(copy));
        }
        let names = (0..instance.machines()).map(|it| [instance.machine_name(it); 2]);
        let (count, breakdowns) =
            (instance.size().operations(), chance.means(&Vec::from_iter(names))?);
        let steps = std::iter::repeat_with(Step::default).take(count).collect();
        let (factor, latest) = (chance.variation.map(|it| it.0), vec![None; resources.len()]);
        let network = Network { jobs: Vec::new(), steps, resources, factor, breakdowns };
        let (has_begun, tick) = (vec![false; count], tick as f64);
        let mut shop = Self { network, instance, tick, first_copy, has_begun, latest };
        (0..instance.jobs()).for_each(|job| shop.add_job(timetable, job));
        for it in shop.by_time(timetable).filter(|it| has_begun_in(timetable, it)) {
            let copy = shop.first_copy[it.machine] + it.copy;
            shop.network.resources[copy].free = it.end as f64 * tick;
            shop.latest[copy] = Some(it.job);
        }
        Ok(Self { network: shop.network.checked()?, ..shop })
    }

    fn add_job(&mut self, timetable: &Timetable, job: usize) {
        let (instance, now) = (self.instance, timetable.now().unwrap_or(0));
        let (mut route, mut ready) =
            (timetable.route(job).peekable(), instance.release(job).max(now));
        while let Some(it) = route.next() {
            let (step, is_last) = (self.step_of(&it), route.peek().is_none());
            let wait = if is_last { 0 } else { instance.transport(it.machine) };
            self.has_begun[step] = has_begun_in(timetable, &it);
            if self.has_begun[step] {
                ready = if is_last { it.end } else { ready.max(it.end + wait) };
                continue;
            }
            self.network.steps[step] = Step {
                job: job as u32,
                breakdowns: Some(it.machine as u16),
                time: instance.times(job, it.level)[it.machine] as f64 * self.tick,
                wait: wait as f64 * self.tick,
                ties: None,
            };
        }
        self.network.jobs.push(Job {
            name: instance.job_name(job).into(),
            due: instance.due(job).map(|it| thousandths(instance.in_units(it))),
            weight: thousandths(instance.weight(job)),
            ready: ready as f64 * self.tick,
        });
    }

    fn step(&self, job: usize, level: usize, machine: usize) -> usize {
        (job * self.instance.levels() + level) * self.instance.machines() + machine
    }

    fn step_of(&self, it: &Operation) -> usize {
        self.step(it.job, it.level, it.machine)
    }

    /// Every operation, each behind those before it in its route and on its copy.
    fn by_time<'b>(
        &self,
        timetable: &'b Timetable<'b>,
    ) -> impl Iterator<Item = Operation> + use<'b> {
        let (levels, machines) = (self.instance.levels(), self.instance.machines());
        let at = move |step: usize| {
            timetable.operation(step / machines / levels, step / machines % levels, step % machines)
        };
        let mut steps: Vec<_> =
            timetable.operations().map(|it| (it.start, it.end, self.step_of(&it))).collect();
        steps.sort_unstable();
        let sequence =
            in_sequence(steps.into_iter().map(|it| it.2), self.has_begun.len(), |step| {
                let route = step - step % (levels * machines)..step;
                let on_copy = at(step).and_then(|it| timetable.previous_on_copy(&it));
                route.rev().find_map(at).into_iter().chain(on_copy).map(|it| self.step_of(&it))
            });
        sequence.into_iter().filter_map(at)
    }

    /// The operations of a timetable that have not begun.
    pub(crate) fn sequence(&self, timetable: &Timetable) -> Vec<Turn> {
        let open = self.by_time(timetable).filter(|it| !has_begun_in(timetable, it));
        open.map(|it| self.turn(self.step_of(&it), it.machine, it.copy, it.setup)).collect()
    }

    /// The same for an open order, which may leave out jobs.
    pub(crate) fn sequence_of_order(&self, order: &[JobId]) -> Vec<Turn> {
        let (instance, mut latest) = (self.instance, self.latest.clone());
        let mut sequence = Vec::with_capacity(instance.operations());
        let mut add = |(job, level, machine): (usize, usize, usize), copy: usize| {
            let step = self.step(job, level, machine);
            if !self.has_begun[step] {
                let before = latest[self.first_copy[machine] + copy].replace(job);
                let setup = before.map_or(0, |before| instance.setup(machine, before, job));
                sequence.push(self.turn(step, machine, copy, setup));
            }
        };
        if self.latest.len() > instance.machines() {
            // Each operation keeps the copy that it has without chance.
            place(instance, order, add);
            return sequence;
        }
        let mut passes = Vec::new();
        passes_of(instance, order, &mut passes);
        for (job, level) in passes.into_iter().map(|it| (it.job.into(), it.level.into())) {
            instance.route(job, level).for_each(|(machine, _)| add((job, level, machine), 0));
        }
        sequence
    }

    fn turn(&self, step: usize, machine: usize, copy: usize, setup: Time) -> Turn {
        let machine = Some((self.first_copy[machine] + copy) as u32);
        Turn { step: step as u32, machine, setup: setup as f64 * self.tick }
    }
}

fn has_begun_in(timetable: &Timetable, it: &Operation) -> bool {
    timetable.now().is_some_and(|now| it.start < now)
}

fn thousandths(number: Decimal) -> Time {
    number.floor_units(limits::DECIMALS) as Time
}

/// A copy's hours as a plant has them, unless it always works.
fn hours(instance: &Instance, machine: usize, copy: usize) -> Option<Hours> {
    let own = Some(instance.machine_name(machine));
    let shifts = |machine| instance.shifts().iter().find(|it| it.machine() == machine);
    let shift = shifts(own).or(shifts(None));
    let shift = shift.map(|it| (thousandths(it.period()), merged(it.open().iter().copied())));
    let down = instance.down().iter().filter(|it| {
        [None, own].contains(&it.machine()) && [None, Some(copy)].contains(&it.copy())
    });
    let hours = Hours {
        shift: shift.filter(|(period, open)| open[..] != [(0, *period)]),
        overtime: Vec::new(),
        down: merged(down.map(|it| it.interval())),
    };
    (!hours.always_work()).then_some(hours)
}

fn merged(intervals: impl Iterator<Item = (Decimal, Decimal)>) -> Vec<Interval> {
    let intervals = intervals.map(|(from, to)| (thousandths(from), thousandths(to)));
    let mut intervals: Vec<_> = intervals.filter(|(from, to)| from < to).collect();
    intervals.sort_unstable();
    intervals.dedup_by(|next, kept| {
        let touches = next.0 <= kept.1;
        kept.1 = if touches { kept.1.max(next.1) } else { kept.1 };
        touches
    });
    intervals
}
