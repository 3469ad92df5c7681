//! A plant at a later moment: its own reports, those in the last plan, and what is assumed without any.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use rpfs_core::{Decimal, InstanceError, Time, invalid};

use crate::check::thousandths;
use crate::plan::{Moment, Plan, PlanRow, Report};
use crate::plant::{Plant, Source, in_units};
use crate::statement::{self, Name, Number};
use crate::timetable::Slot;

/// The most jobs that a message names.
const NAMED: usize = 100;

/// A plant with its past, and what a person should know of that.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Replanned {
    /// The plant.
    pub plant: Plant,
    /// Where the past comes from.
    pub notes: Vec<String>,
    /// Steps that should have begun, and reports that disagree.
    pub warnings: Vec<String>,
}

/// What is known of a step that has begun.
#[derive(Clone)]
struct Fact {
    actual: statement::Actual,
    source: Source,
    /// Whether the plant states it itself.
    is_own: bool,
}

struct Past<'a> {
    plant: &'a Plant,
    plan: &'a Plan,
    /// By row of the plan.
    slots: Vec<Option<Slot>>,
    now: Time,
    /// When the plan was made.
    since: Time,
    /// By step.
    facts: Vec<Option<Fact>>,
    warnings: Vec<String>,
}

impl Plant {
    /// This plant at the moment `now`, which by default is its own or the plan's, whichever is later.
    ///
    /// What had begun in the plan stays begun, and what was typed into it is added. If there is no report
    /// there or in the plant, the plan is taken to have been kept until `now`.
    pub fn replanned(&self, plan: &Plan, now: Option<Decimal>) -> Result<Replanned, InstanceError> {
        let time = |it| rpfs_core::thousandths(it).map_err(|cause| invalid("now".into(), cause));
        let since = plan.now.map(time).transpose()?.unwrap_or(0);
        let now = now.map(time).transpose()?.unwrap_or(self.now.max(since));
        let is_reported = |it: &PlanRow| it.source.is_some_and(|it| it != Source::Assumed);
        let has_reports = self.steps.iter().any(|it| it.actual.is_some())
            || !plan.reports.is_empty()
            || plan.rows.iter().any(is_reported);

        let (slots, facts) = (plan.slots(self), vec![None; self.steps.len()]);
        let mut past = Past { plant: self, plan, slots, now, since, facts, warnings: Vec::new() };
        past.add_the_plans(if has_reports { Time::MIN } else { now });
        past.add_what_has_no_row();
        past.add_the_plants();
        plan.reports.iter().try_for_each(|it| past.add_typed(it))?;
        past.end_what_is_followed();
        let plant = past.plant()?;

        let count = |source| {
            past.facts.iter().flatten().filter(|it| it.source == source && !it.is_own).count()
        };
        let notes = [
            (plan.reports.len(), "reported in the plan"),
            (
                count(Source::Typed).saturating_sub(plan.reports.len()) + count(Source::Instance),
                "reported earlier, as the plan has it",
            ),
            (count(Source::Assumed), "taken to have begun as planned, with no report"),
        ];
        let notes = notes
            .into_iter()
            .filter(|it| it.0 > 0)
            .map(|(count, how)| format!("{} {how}", steps(count)));
        let notes = notes.collect();
        let mut warnings = past.warnings;
        warnings.extend(overdue(&plant, plan));
        Ok(Replanned { plant, notes, warnings })
    }

    /// This plant with the past that a plan was made from, which is what [`verify`](crate::verify) holds
    /// that plan against. What was typed into the plan since is left out.
    pub fn as_planned(&self, plan: &Plan) -> Cow<'_, Self> {
        let has_a_past = plan.rows.iter().any(|it| it.source.is_some());
        let untyped = || Plan { reports: Vec::new(), ..plan.clone() };
        let since = plan.now.unwrap_or_default();
        let then = (has_a_past && since >= self.now())
            .then(|| self.replanned(&untyped(), Some(since)).ok());
        then.flatten().map_or(Cow::Borrowed(self), |it| Cow::Owned(it.plant))
    }
}

impl Past<'_> {
    /// What had begun when the plan was made, and what it starts before `kept_until`.
    fn add_the_plans(&mut self, kept_until: Time) {
        let (plant, now) = (self.plant, self.now);
        let rows =
            || self.plan.rows.iter().zip(&self.slots).filter_map(|(it, slot)| Some((it, (*slot)?)));
        // A run in an oven takes the longest time of its steps.
        let mut runs: HashMap<_, Vec<usize>> = HashMap::new();
        for (_, it) in rows().filter(|(_, it)| it.machine.is_some() && it.start < now.min(it.end)) {
            runs.entry((it.machine, it.start, it.end)).or_default().push(it.step);
        }
        for (it, slot @ Slot { step, machine, operator, start, end }) in rows() {
            let source = match it.source {
                Some(Source::Assumed) if start >= now => continue,
                Some(source) => source,
                None if start < kept_until => Source::Assumed,
                None => continue,
            };
            let left = match it.left.and_then(thousandths) {
                Some(left) => {
                    Some(left - plant.hours(machine, operator).worked(self.since, now, left))
                }
                None if it.source.is_some() && end <= self.since.min(now) => None,
                None => {
                    let run = runs
                        .get(&(machine, start, end))
                        .map_or(std::slice::from_ref(&slot.step), |it| it);
                    run.iter().map(|&it| plant.time_left(it, machine, operator, start, now)).max()
                }
            };
            // Without a report that says so, only a plan that was kept has a step end.
            let left = left.filter(|&left| left > 0 || kept_until < now);
            let mut actual = self.names(&slot);
            (actual.start, actual.left) = (Some(Number(start)), left.map(Number));
            actual.end = left.is_none().then_some(Number(end.min(now.max(start))));
            // A step whose machine is gone has been broken off.
            if left.is_none() || machine.is_some() || it.row.machine.is_none() {
                self.facts[step] = Some(Fact { actual, source, is_own: false });
            }
        }
    }

    fn add_the_plants(&mut self) {
        let has_a_row: HashSet<_> = self.slots.iter().flatten().map(|it| it.step).collect();
        for (step, it) in self.plant.steps.iter().enumerate() {
            let Some(own) = &it.actual else { continue };
            // What is left counts from the plant's own moment.
            let (mut stated, hours) =
                (own.stated.clone(), self.plant.hours(own.machine, own.operator));
            stated
                .left
                .iter_mut()
                .for_each(|it| it.0 -= hours.worked(self.plant.now, self.now, it.0));
            // `Current step` says no more than that its job can go on now.
            let is_timeless = stated.start.is_none()
                && own.end + it.wait >= self.plant.now
                && stated.end.is_some();
            // Only a step with a start has a row, in which the next plan carries the report on.
            let has_its_own_start = stated.start.is_some();
            if has_a_row.contains(&step) {
                stated.start = stated.start.or(stated.end).or(Some(Number(self.plant.now)));
            }
            self.drop_assumed_from(step);
            let (theirs, own) = (
                self.facts[step].as_ref(),
                Fact { actual: stated, source: own.source, is_own: true },
            );
            let is_newer = |it: &Fact| it.source == Source::Typed || self.since > self.plant.now;
            let is_kept =
                theirs.is_some_and(|it| match [it, &own].map(|it| it.actual.end.is_some()) {
                    [true, false] => true,
                    [false, true] => false,
                    _ if is_newer(it) || is_timeless => true,
                    _ => {
                        !has_its_own_start
                            && it.actual.end.is_some()
                            && it.actual.end == own.actual.end
                    }
                });
            if let Some(typed) = theirs.filter(|it| is_kept && it.source == Source::Typed) {
                let ends = typed.actual.end.zip(own.actual.end.filter(|_| !is_timeless));
                if let Some((typed, own)) = ends.filter(|it| it.0 != it.1) {
                    let [typed, own] =
                        [typed, own].map(|it| self.plant.calendar().show(in_units(it.0)));
                    let step = self.plant.title_of(step);
                    self.warnings.push(format!("{step} finished at {typed} by the plan's lists, and at {own} by the instance; the lists count"));
                }
            }
            if !is_kept {
                self.facts[step] = Some(own);
            }
        }
    }

    /// A report says where its job stands, whatever was assumed.
    fn drop_assumed_from(&mut self, step: usize) {
        let route = step..self.plant.jobs[self.plant.steps[step].job].steps.end;
        self.facts[route]
            .iter_mut()
            .for_each(|it| _ = it.take_if(|it| it.source == Source::Assumed && !it.is_own));
    }

    fn add_typed(&mut self, report: &Report) -> Result<(), InstanceError> {
        let fault = |cause: String| invalid(report.place.clone(), cause);
        let Some(mut slot) = self.slots[report.row] else {
            let row = &self.plan.rows[report.row].row;
            if self.plant.job_names().any(|it| it == row.job) {
                return Err(fault(format!(
                    "the route of job {:?} no longer has this step",
                    row.job
                )));
            }
            return Ok(());
        };
        let (plant, now) = (self.plant, self.now);
        if let Some(name) = &report.machine {
            slot.machine = Some(
                self.machine(name, slot.machine)
                    .ok_or_else(|| fault(format!("there is no machine {name:?}")))?,
            );
        }
        if let Some(name) = &report.operator {
            let operator =
                plant.operator_names().position(|it| it.trim().eq_ignore_ascii_case(name));
            slot.operator =
                Some(operator.ok_or_else(|| fault(format!("there is no operator {name:?}")))?);
        }
        let known = self.facts[slot.step].as_ref().and_then(|it| it.actual.start).map(|it| it.0);
        let edited = report.end.and_then(thousandths);
        let moment = |it: Option<Moment>, planned: Time, latest: Time| {
            it.map(|it| self.time(it, planned, latest).map_err(fault)).transpose()
        };
        let end = moment(report.finished, slot.end, now)?.or(edited.filter(|&it| it <= now));
        let start = moment(report.started, slot.start, end.unwrap_or(now))?;
        let planned = edited.map(|_| slot.start);
        let start = start.or(known.or(planned).filter(|&it| it <= end.unwrap_or(now)));
        if start.zip(end).is_some_and(|(start, end)| end < start) {
            return Err(fault("it is finished before it is started".into()));
        }
        let left = match (end, report.left.and_then(thousandths), edited, start) {
            (Some(_), ..) => None,
            (_, Some(left), ..) => Some(left),
            (_, _, Some(end), Some(_)) => {
                Some(plant.hours(slot.machine, slot.operator).worked(now, end, Time::MAX))
            }
            (_, _, _, Some(start)) => {
                Some(plant.time_left(slot.step, slot.machine, slot.operator, start, now))
            }
            _ => {
                self.warnings.push(unusable_end(&report.place));
                return Ok(());
            }
        };
        let mut actual = self.names(&slot);
        // Only a step with a start has a row, in which the next plan carries the report on.
        (actual.start, actual.end, actual.left) =
            (Some(Number(start.or(end).unwrap_or(now))), end.map(Number), left.map(Number));
        self.drop_assumed_from(slot.step);
        let is_over = |it: &Fact| it.actual.end.is_some() && it.is_own && end.is_none();
        if !self.facts[slot.step].as_ref().is_some_and(is_over) {
            self.facts[slot.step] = Some(Fact { actual, source: Source::Typed, is_own: false });
        }
        Ok(())
    }

    /// By its name, or by its number in the station of the `planned` one.
    fn machine(&self, name: &str, planned: Option<usize>) -> Option<usize> {
        let machines = &self.plant.machines;
        self.plant.machine_names().position(|it| it.trim().eq_ignore_ascii_case(name)).or_else(
            || {
                let number: usize = name.rsplit('#').next()?.parse().ok()?;
                let station = machines[planned?].station;
                (0..machines.len())
                    .filter(|&it| machines[it].station == station)
                    .nth(number.checked_sub(1)?)
            },
        )
    }

    fn time(&self, moment: Moment, planned: Time, latest: Time) -> Result<Time, String> {
        let calendar = self.plant.calendar();
        let time = match moment {
            Moment::At(time) => Some(time),
            _ if self.now <= self.since && planned > self.now => {
                return Err("give --now, the moment up to which the floor reports".into());
            }
            Moment::AsPlanned => return Ok(planned.min(latest)),
            Moment::OfDay(seconds) => calendar.date(in_units(latest)).and_then(|date| {
                let day = i128::from(seconds)
                    - date.duration_since(date.start_of_day()).as_secs() as i128;
                let back = (-day).rem_euclid(86_400) * 1000 / i128::from(calendar.unit?.seconds());
                Some(in_units(i128::from(latest) - back))
            }),
        };
        let time = time.and_then(thousandths).ok_or("this is no moment of the plant")?;
        let [shown, now] = [time, self.now].map(|it| calendar.show(in_units(it)));
        if time > self.now {
            Err(format!("{shown} is after now, which is {now}; give a later --now"))
        } else {
            Ok(time)
        }
    }

    /// A step that was finished at a time that only an earlier instance had has no row. It shows in a
    /// job whose open rows begin later on its route, or which has a completion and no open row.
    fn add_what_has_no_row(&mut self) {
        let plant = self.plant;
        let mut firsts: Vec<_> = plant.jobs.iter().map(|it| it.steps.end).collect();
        let open = self.slots.iter().zip(&self.plan.rows).filter(|it| it.1.source.is_none());
        for it in open.filter_map(|it| *it.0) {
            let first = &mut firsts[plant.steps[it.step].job];
            *first = it.step.min(*first);
        }
        let has_a_row: HashSet<_> = self.slots.iter().flatten().map(|it| it.step).collect();
        let completions = self.plan.completions_in(plant);
        for ((job, first), completion) in plant.jobs.iter().zip(firsts).zip(completions) {
            let from_there = first.max(job.steps.start + 1) - 1..job.steps.end;
            let is_known = |step: usize| {
                has_a_row.contains(&step) && step < first || plant.steps[step].actual.is_some()
            };
            let has_a_fact = from_there.into_iter().any(is_known);
            let Some(completion) = completion
                .filter(|_| self.plan.now.is_some() && first > job.steps.start && !has_a_fact)
            else {
                continue;
            };
            let ready = completion.min(self.since).min(self.now);
            let end = Some(Number(ready - plant.steps[first - 1].wait));
            let actual = statement::Actual { start: end, end, ..Default::default() };
            self.facts[first - 1] = Some(Fact { actual, source: Source::Instance, is_own: false });
        }
    }

    /// A step is over by the time that a later one of its job has begun.
    fn end_what_is_followed(&mut self) {
        for job in &self.plant.jobs {
            let mut next: Option<Time> = None;
            for Fact { actual, is_own, .. } in
                self.facts[job.steps.clone()].iter_mut().rev().flatten()
            {
                if let Some(next) = next.filter(|_| actual.end.is_none() && !*is_own) {
                    let start = actual.start.map_or(next, |it| it.0);
                    (actual.end, actual.left) = (Some(Number(next.max(start))), None);
                }
                next = actual.start.or(actual.end).map(|it| it.0).or(next);
            }
        }
    }

    fn names(&self, slot: &Slot) -> statement::Actual {
        let machine: Option<Name> = slot.machine.map(|it| self.plant.machines[it].name.clone());
        let operator = slot.operator.map(|it| self.plant.operators[it].name.clone());
        statement::Actual { machine, operator, ..Default::default() }
    }

    fn plant(&self) -> Result<Plant, InstanceError> {
        if self.now == self.plant.now && self.plan.rows.is_empty() {
            return Ok(self.plant.clone());
        }
        let mut stated = self.plant.statement();
        stated.now = Some(Number(self.now));
        for (step, fact) in stated.jobs.iter_mut().flat_map(|it| &mut it.route).zip(&self.facts) {
            step.actual = fact.as_ref().map(|it| it.actual.clone());
        }
        let mut plant = self.plant.restated(stated)?;
        for (step, fact) in plant.0.steps.iter_mut().zip(&self.facts) {
            step.actual.iter_mut().zip(fact).for_each(|(it, fact)| it.source = fact.source);
        }
        Ok(plant)
    }
}

/// The warning for an edited end that can be no report.
#[doc(hidden)]
pub fn unusable_end(place: &str) -> String {
    format!(
        "{place}: the end was edited, but the step has not begun, so it counts for nothing; give a later --now, or change the step's time in the instance"
    )
}

fn steps(count: usize) -> String {
    if count == 1 { "1 step is".into() } else { format!("{count} steps are") }
}

/// A warning that lists the steps which the plan starts before now, and which have not begun.
fn overdue(plant: &Plant, plan: &Plan) -> Option<String> {
    let mut late = plan.open_slots(plant);
    late.retain(|it| it.start < plant.now);
    late.sort_by_key(|it| it.step);
    let mut jobs: Vec<_> =
        late.chunk_by(|a, b| plant.steps[a.step].job == plant.steps[b.step].job).collect();
    jobs.sort_by_key(|it| it[0].start);
    let title = |slots: &&[Slot]| match slots {
        [first, .., last] => {
            format!("{} to {}", plant.title_of(first.step), plant.step_number(last.step))
        }
        _ => plant.title_of(slots[0].step),
    };
    let mut named: Vec<_> = jobs.iter().take(NAMED).map(title).collect();
    named.extend(
        (jobs.len() > NAMED).then(|| format!("and those of {} more jobs", jobs.len() - NAMED)),
    );
    let count = steps(late.len());
    (!late.is_empty()).then(|| {
        format!("{count} not reported, and should have begun by the plan: {}", named.join("; "))
    })
}
