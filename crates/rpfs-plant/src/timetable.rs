//! A plant's schedule as plain rows, and what it achieves.

use rpfs_core::{Decimal, Objective, Outcome, Overrun, Time};

use crate::plant::{Actual, Plant, Source, in_units};

/// One step of a schedule, by names. Times are in the input's unit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    /// The job's name.
    pub job: String,
    /// Its place in the job's route, from 1.
    pub step: usize,
    /// `None` for work outside.
    pub machine: Option<String>,
    /// `None` for a step without a skill.
    pub operator: Option<String>,
    /// When it starts.
    pub start: Decimal,
    /// When it ends.
    pub end: Decimal,
}

/// A [`Row`] with what the plant says of it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Operation<'a> {
    /// Where and when.
    pub row: Row,
    /// The step's name.
    pub name: Option<&'a str>,
    /// Its machine's station.
    pub station: Option<&'a str>,
    /// The working time that its machine needs before it.
    pub setup: Decimal,
    /// Whether the floor has reported its start.
    pub is_past: bool,
    /// The routing's own number for the step, if the plant has routings.
    pub number: Option<&'a str>,
    /// If it is running: the working time that it still needs.
    pub left: Option<Decimal>,
    #[doc(hidden)]
    pub source: Option<Source>,
}

/// How one job fares.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct JobResult<'a> {
    pub name: &'a str,
    pub completion: Decimal,
    pub due: Option<Decimal>,
    pub tardiness: Decimal,
    pub release: Decimal,
    pub weight: Decimal,
}

/// A [`Row`] by indices, with its times in thousandths.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Slot {
    pub step: usize,
    pub machine: Option<usize>,
    pub operator: Option<usize>,
    pub start: Time,
    pub end: Time,
}

/// A machine, an operator, a start and an end for each step of a plant that has not begun.
#[derive(Clone, Debug)]
pub struct Timetable<'a> {
    pub(crate) plant: &'a Plant,
    /// By start and then end. Among steps of time 0 at one moment, this is the sequence on a machine.
    pub(crate) slots: Vec<Slot>,
    /// By step, reported ones included.
    pub(crate) ends: Vec<Option<Time>>,
}

impl<'a> Timetable<'a> {
    /// Takes the slots unchecked.
    #[doc(hidden)]
    pub fn new(plant: &'a Plant, mut slots: Vec<Slot>) -> Self {
        slots.sort_by_key(|it| (it.start, it.end));
        let mut ends: Vec<_> = plant.steps.iter().map(|it| Some(it.actual.as_ref()?.end)).collect();
        slots.iter().for_each(|it| ends[it.step] = Some(it.end));
        Self { plant, slots, ends }
    }

    /// The plant that is scheduled.
    pub fn plant(&self) -> &'a Plant {
        self.plant
    }

    /// The end of a job's last step, plus that step's wait.
    #[doc(hidden)]
    pub fn completion(&self, job: usize) -> Time {
        let last = self.plant.jobs[job].steps.end - 1;
        self.ends[last].map_or(0, |end| end + self.plant.steps[last].wait)
    }

    /// The objective's value, in the input's unit.
    pub fn value(&self, objective: Objective) -> Decimal {
        let criterion = self.plant.criterion(objective);
        criterion.in_units(
            criterion.cost((0..self.plant.jobs.len()).map(|it| (it, self.completion(it)))),
        )
    }

    /// Each limit that is missed, the worst first. Those of steps that have begun are history.
    pub fn overruns(&self) -> Vec<Overrun<'a>> {
        let (plant, mut all) = (self.plant, Vec::new());
        let mut add = |job: usize, step: Option<usize>, limit, by: Option<Time>| {
            let job = &plant.jobs[job];
            let step = step.map(|it| it - job.steps.start + 1);
            let overrun = |by| Overrun::new(&job.name, step, limit, in_units(by));
            all.extend(by.filter(|&by| by > 0).map(overrun));
        };
        for &Slot { step: index, start, .. } in &self.slots {
            let step = &plant.steps[index];
            let latest = step.within.and_then(|within| Some(self.ends[index - 1]? + within));
            add(step.job, Some(index), "within", latest.map(|latest| start - latest));
            add(step.job, Some(index), "fixed", step.fixed.map(|fixed| start - fixed));
        }
        for (index, job) in plant.jobs.iter().enumerate() {
            add(index, None, "deadline", job.deadline.map(|it| self.completion(index) - it));
        }
        all.sort_by_key(|it| std::cmp::Reverse(it.by));
        all
    }

    /// The sum of the times by which limits are missed.
    pub fn overrun(&self) -> Decimal {
        in_units(self.overruns().iter().map(|it| it.by.floor_units(3)).sum::<i128>())
    }

    /// The jobs, by their first start. Those that have begun at a time that is not known come first.
    pub fn jobs(&self) -> Vec<JobResult<'a>> {
        let (plant, late) = (self.plant, self.plant.criterion(Objective::Tmax));
        let result = |index: usize| {
            let (job, completion) = (&plant.jobs[index], self.completion(index));
            JobResult {
                name: &job.name,
                completion: in_units(completion),
                due: job.due.map(in_units),
                tardiness: in_units((completion - late.due[index]).max(0)),
                release: in_units(job.release),
                weight: in_units(job.weight),
            }
        };
        self.by_start().into_iter().map(result).collect()
    }

    /// The indices of the [jobs](Self::jobs).
    #[doc(hidden)]
    pub fn by_start(&self) -> Vec<usize> {
        let plant = self.plant;
        let mut starts = vec![Time::MIN; plant.jobs.len()];
        for Slot { step, start, .. } in self.past().into_iter().chain(self.slots.iter().copied()) {
            let job = plant.steps[step].job;
            if step == plant.jobs[job].steps.start {
                starts[job] = start;
            }
        }
        let mut jobs: Vec<_> = (0..plant.jobs.len()).collect();
        jobs.sort_by_key(|&job| starts[job]);
        jobs
    }

    /// The steps with a reported start, and then all that have not begun, each in the order of time.
    pub fn operations(&self) -> impl Iterator<Item = Operation<'a>> {
        let plant = self.plant;
        let past = self.past().into_iter().map(|it| (it, 0));
        let actual = |step: usize| plant.steps[step].actual.as_deref();
        let is_latest = |step: usize| step + 1 == plant.jobs[plant.steps[step].job].first_open;
        let running =
            move |step| actual(step).filter(|it| it.stated.end.is_none() && is_latest(step));
        past.chain(self.with_setups()).map(move |(slot, setup)| Operation {
            number: plant.details.step_numbers.get(slot.step).map(|it| &**it),
            left: running(slot.step).and_then(|it| it.stated.left).map(|it| in_units(it.0)),
            source: actual(slot.step).map(|it| it.source),
            row: slot.row(plant),
            name: plant.steps[slot.step].name.as_deref(),
            station: slot.machine.map(|it| &*plant.stations[plant.machines[it].station].name),
            setup: in_units(setup),
            is_past: plant.steps[slot.step].actual.is_some(),
        })
    }

    /// The steps that have not begun, in the order of time, each with the setup before its run.
    #[doc(hidden)]
    pub fn with_setups(&self) -> impl Iterator<Item = (Slot, Time)> {
        let plant = self.plant;
        // By machine: its latest run's span, family and setup.
        let reported = |(end, step): (Time, usize)| ((end, end), plant.steps[step].family, 0);
        let mut runs: Vec<_> =
            plant.latest_reports().into_iter().map(|it| it.map(reported)).collect();
        self.slots.iter().map(move |&slot| {
            let Some(machine) = slot.machine else { return (slot, 0) };
            let (span, family) = ((slot.start, slot.end), plant.steps[slot.step].family);
            let setup = match runs[machine] {
                Some((run, _, setup)) if run == span && span.0 < span.1 => setup,
                run => run.map_or(0, |(_, before, _)| plant.setup(machine, before, family)),
            };
            runs[machine] = Some((span, family, setup));
            (slot, setup)
        })
    }

    /// The steps with a reported start, in the order of time.
    #[doc(hidden)]
    pub fn past(&self) -> Vec<Slot> {
        let slots = self.plant.steps.iter().enumerate().filter_map(|(step, it)| {
            let Actual { machine, operator, start, end, .. } = **it.actual.as_ref()?;
            Some(Slot { step, machine, operator, start: start?, end })
        });
        let mut slots: Vec<_> = slots.collect();
        slots.sort_by_key(|it| (it.start, it.end));
        slots
    }

    /// What an output shows beside the operations, with the value in `objective`.
    #[doc(hidden)]
    pub fn outcome(&self, objective: Objective) -> Outcome<'a> {
        let plant = self.plant;
        Outcome {
            name: plant.name(),
            calendar: plant.calendar(),
            now: (plant.now != 0).then(|| plant.now()),
            is_beyond_the_paper: true,
            order: self.by_start().into_iter().map(|job| &*plant.jobs[job].name).collect(),
            objective,
            value: self.value(objective),
            then: None,
            run: None,
            overruns: self.overruns(),
            simulation: None,
            warnings: &[],
            job_details: &plant.details.jobs,
            changes: None,
        }
    }
}

impl Slot {
    pub(crate) fn row(&self, plant: &Plant) -> Row {
        let job = &plant.jobs[plant.steps[self.step].job];
        Row {
            job: job.name.to_string(),
            step: self.step - job.steps.start + 1,
            machine: self.machine.map(|it| plant.machines[it].name.to_string()),
            operator: self.operator.map(|it| plant.operators[it].name.to_string()),
            start: in_units(self.start),
            end: in_units(self.end),
        }
    }
}

impl std::fmt::Display for Row {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "job {:?}, step {}", self.job, self.step)?;
        self.machine.iter().try_for_each(|it| write!(f, " on {it:?}"))?;
        self.operator.iter().try_for_each(|it| write!(f, " with {it:?}"))?;
        write!(f, " from {} to {}", self.start, self.end)
    }
}
