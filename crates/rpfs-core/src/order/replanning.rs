//! Replanning: an instance whose machines begin busy, and whose jobs begin partly done.

use std::collections::HashMap;

use crate::instance::builder::{invalid, non_negative, thousandths};
use crate::instance::data::OperationId;
use crate::instance::horizon::horizon;
use crate::instance::hours::{check_copy, find_machine};
use crate::instance::past::{Past, Placed};
use crate::order::placing::{Pending, ShopState};
use crate::{Decimal, Instance, InstanceError, Plan, PlanRow, Time};

impl Instance {
    /// This instance at the moment `now`, after the shop has followed `plan` until then.
    ///
    /// Each operation that started before `now` keeps its start and its copy, and ends as this
    /// instance's times and hours have it. Nothing else starts before `now`. Jobs that this instance
    /// lacks are dropped. It fails if what has begun cannot have run so in this instance.
    pub fn replanned(&self, plan: &Plan, now: impl Into<Decimal>) -> Result<Self, InstanceError> {
        self.replanned_with_freeze(plan, now, 0)
    }

    /// As [`replanned`](Self::replanned), but what the plan starts within `freeze` of `now` also keeps its
    /// copy, and goes first on it in the plan's sequence. It starts as early as it can.
    pub fn replanned_with_freeze(
        &self,
        plan: &Plan,
        now: impl Into<Decimal>,
        freeze: impl Into<Decimal>,
    ) -> Result<Self, InstanceError> {
        let now = now.into();
        let until =
            Decimal::new(now.floor_units(6).saturating_add(freeze.into().floor_units(6)), 6);
        let begun: Vec<_> = plan.operations.iter().filter(|it| it.start < now).collect();
        let frozen: Vec<_> =
            plan.operations.iter().filter(|it| (now..until).contains(&it.start)).collect();
        let mut times = vec![non_negative(now).map_err(|it| invalid("now".into(), it))?];
        for it in &begun {
            times.push(thousandths(it.start).map_err(|cause| fault(it, cause))?);
        }
        if plan.operations.is_empty() {
            let cause = "it is only an order, and does not say what has begun; give a schedule";
            return Err(invalid("the plan".into(), cause));
        }
        let mut today = self.to_builder().with_ticks_for(times).build()?;
        let now = now.floor_units(today.decimals) as Time;
        today.past = Some(Replay::new(&today, plan).run(now, &begun, &frozen)?);
        today.horizon = horizon(&today)?;
        Ok(today)
    }
}

fn fault(it: &PlanRow, cause: String) -> InstanceError {
    let (job, level, machine) = (&it.job, it.level as u128 + 1, &it.machine);
    invalid(format!("the plan's past, job {job:?}, level {level}, machine {machine:?}"), cause)
}

/// An operation of the past, in today's terms.
struct Begun<'a> {
    planned: &'a PlanRow,
    /// `None` if the job is dropped.
    job: Option<usize>,
    machine: usize,
    start: Time,
    end: Time,
}

/// Goes through the past in the order of time, and holds each operation to the placing rule.
struct Replay<'a> {
    instance: &'a Instance,
    plan: &'a Plan,
    state: ShopState,
    first_open: Vec<(usize, usize)>,
    /// By job: the machine of its latest operation.
    left: Vec<Option<usize>>,
    /// By copy: whether it is in doubt which job it had last, and so which setup was due.
    in_doubt: Vec<bool>,
}

impl<'a> Replay<'a> {
    fn new(instance: &'a Instance, plan: &'a Plan) -> Self {
        Self {
            instance,
            plan,
            state: ShopState::new(instance),
            first_open: (0..instance.jobs()).map(|job| next_from(instance, job, 0, 0)).collect(),
            left: vec![None; instance.jobs()],
            in_doubt: vec![false; instance.clocks.of_copy.len()],
        }
    }

    fn run(
        mut self,
        now: Time,
        planned: &[&'a PlanRow],
        frozen: &[&'a PlanRow],
    ) -> Result<Past, InstanceError> {
        let mut begun = Vec::new();
        for it in self.in_time_order(planned)? {
            let copy = self.instance.first_copy[it.machine] + it.planned.copy;
            let Some(job) = it.job else {
                self.in_doubt[copy] = true;
                continue;
            };
            let (operation, placed) = self.check(&it, job).map_err(|cause| {
                let start = self.instance.show(it.start);
                let cause = format!(
                    "it started at {start}, but {cause}; if the shop left the plan by then, \
                     replan from that moment"
                );
                fault(it.planned, cause)
            })?;
            // Operations of time 0 at one moment may have come in any order.
            self.in_doubt[copy] = self.state.latest[copy].is_some_and(|last| last.end == it.end);
            begun.push(self.record(&it, operation, placed));
        }
        // One whose copy is gone, or which follows such a one on its route, is not frozen.
        let job = self.jobs();
        let mut frozen = frozen.to_vec();
        frozen.retain(|it| job(it).is_some_and(|job| self.locate(it, Some(job)).is_ok()));
        for it in self.in_time_order(&frozen)? {
            if let Some(job) =
                it.job.filter(|&job| self.first_open[job] == (it.planned.level, it.machine))
            {
                let operation = self.pending(&it, job);
                let placed = self.state.try_on(self.instance, operation, it.planned.copy, now);
                begun.push(self.record(&it, operation, placed));
            }
        }
        let Self { instance, plan, first_open, state, .. } = self;
        let completion = |job| plan.completions.get(instance.job_name(job)).copied();
        let completions = (0..instance.jobs()).map(completion).collect();
        let has_completions = !plan.completions.is_empty();
        let ShopState { latest, done } = state;
        Ok(Past { now, begun, first_open, latest, done, completions, has_completions })
    }

    fn record(&mut self, it: &Begun, operation: Pending, placed: Placed) -> (OperationId, Placed) {
        let job = operation.job;
        self.state.record(self.instance, operation, placed);
        self.first_open[job] = next_from(self.instance, job, it.planned.level, it.machine + 1);
        self.left[job] = Some(it.machine);
        (operation.id, placed)
    }

    fn pending(&self, it: &Begun, job: usize) -> Pending {
        let (level, machine) = (it.planned.level, it.machine);
        let (id, times) =
            (self.instance.operation_id(job, level, machine), self.instance.times(job, level));
        Pending { id, job, machine, time: times[machine], left: self.left[job] }
    }

    /// Gives the job of a row, unless it is dropped.
    fn jobs(&self) -> impl Fn(&PlanRow) -> Option<usize> + use<'a> {
        let instance = self.instance;
        let jobs: HashMap<_, _> =
            (0..instance.jobs()).map(|job| (instance.job_name(job), job)).collect();
        move |it| jobs.get(it.job.as_str()).copied()
    }

    fn in_time_order(&self, planned: &[&'a PlanRow]) -> Result<Vec<Begun<'a>>, InstanceError> {
        let (job_of, mut begun) = (self.jobs(), Vec::new());
        for &planned in planned {
            let job = job_of(planned);
            match self.locate(planned, job) {
                Ok(it) => begun.push(it),
                Err(cause) if job.is_some() => return Err(fault(planned, cause)),
                Err(_) => {}
            }
        }
        // Operations of time 0 at one moment came as the plan's own order has them.
        let position = self.plan.sequence();
        begun.sort_by_cached_key(|&Begun { planned, machine, start, end, .. }| {
            let pass = (position(&planned.job, planned.level).unwrap_or(usize::MAX), planned.level);
            (start, end, pass, machine)
        });
        Ok(begun)
    }

    fn locate(&self, planned: &'a PlanRow, job: Option<usize>) -> Result<Begun<'a>, String> {
        let instance = self.instance;
        let machine = find_machine(&instance.machine_names, &planned.machine)?;
        check_copy(&planned.machine, instance.copies(machine), planned.copy)?;
        let time = job.map_or(Some(0), |job| instance.time(job, planned.level, machine));
        let time = time.ok_or("it has begun, but the instance has no such operation")?;
        let start = planned.start.floor_units(instance.decimals) as Time;
        let (_, end) = instance.clock(machine, planned.copy).work(start.max(0), time);
        Ok(Begun { planned, job, machine, start, end })
    }

    /// Fails if the operation cannot have started when it did.
    fn check(&self, it: &Begun, job: usize) -> Result<(Pending, Placed), String> {
        let (instance, state) = (self.instance, &self.state);
        let (level, machine, copy) = (it.planned.level, it.machine, it.planned.copy);
        let show = |time| instance.show(time);
        let (next_level, next_machine) = self.first_open[job];
        if (level, machine) < (next_level, next_machine) {
            return Err("the plan has it twice".into());
        } else if (level, machine) > (next_level, next_machine) {
            let (level, name) = (next_level + 1, instance.machine_name(next_machine));
            return Err(format!("the job had not yet been on {name:?} in level {level}"));
        }
        let operation = self.pending(it, job);
        let placed = Placed { start: it.start, end: it.end, copy: copy as u16 };

        let (ready, free) = (state.ready(instance, operation), state.free(instance, machine, copy));
        let set_up = state.set_up(instance, operation, copy);
        // An earlier replanning may have dropped the job that the setup was made from.
        let is_setup_known = !self.in_doubt[instance.first_copy[machine] + copy]
            && self.plan.now.is_none_or(|now| it.planned.start >= now);
        let copy_name = format!("copy {} of the machine", copy + 1);
        if it.start < 0 {
            let (ready, start) = (show(ready), show(0));
            Err(format!(
                "the job is not ready until {ready}, and nothing is before the start, {start}"
            ))
        } else if it.start < ready {
            Err(format!("the job is not ready until {}", show(ready)))
        } else if it.start < free {
            Err(format!("{copy_name} is busy until {}", show(free)))
        } else if it.start < set_up && is_setup_known {
            Err(format!("{copy_name} is not set up until {}", show(set_up)))
        } else if instance.clock(machine, copy).work(it.start, operation.time).0 > it.start {
            Err(format!("{copy_name} is closed or down at that time"))
        } else {
            Ok((operation, placed))
        }
    }
}

/// A job's first operation at or after this level and machine.
fn next_from(instance: &Instance, job: usize, level: usize, machine: usize) -> (usize, usize) {
    let levels = level..instance.job_levels(job);
    let mut later = levels.flat_map(|at| instance.route(job, at).map(move |(it, _)| (at, it)));
    later.find(|&it| it >= (level, machine)).unwrap_or((instance.job_levels(job), 0))
}
