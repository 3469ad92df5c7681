//! The plant that a shop becomes if its jobs may overtake, and schedules from one to the other.

use std::collections::HashMap;
use std::ops::Range;

use rpfs_core::{Decimal, Instance, InstanceError, Operation, Plan, Time, limits, within};

use crate::statement::{
    self, Actual, Interval, Machine, Name, Named, Number, Setup, Shift, Statement,
};
use crate::{MOST_STEPS, Plant, Slot, Timetable};

/// A shop as a plant: each copy is a machine, transport is a wait, and each job is a family.
pub struct Overtaking<'a> {
    /// The plant.
    pub plant: Plant,
    /// By step: the shop's operation, as the timetable that this was made from has it.
    operations: Vec<Operation>,
    numbering: Numbering<'a>,
}

/// The plant's machines are the copies of all the shop's, one after another.
struct Numbering<'a> {
    instance: &'a Instance,
    /// By the shop's machine.
    copies: Vec<Range<usize>>,
    /// A name for each number: of a machine, a station, a shift or a family.
    names: Vec<Name>,
}

impl<'a> Overtaking<'a> {
    /// Fails if the shop is too large to be a plant.
    pub fn check_size(instance: &Instance) -> Result<(), InstanceError> {
        within("steps in a plant", instance.operations() as u128, MOST_STEPS)
    }

    /// From any timetable of the shop, which says what has begun if it was replanned.
    pub fn new(timetable: &rpfs_core::Timetable<'a>) -> Result<Self, InstanceError> {
        let instance = timetable.instance();
        let numbering = Numbering::new(instance);
        let mut stated = numbering.resources();
        stated.jobs = (0..instance.jobs()).collect();
        let operations: Vec<_> = stated.jobs.iter().flat_map(|&job| timetable.route(job)).collect();
        // Only the latest on each copy matters, and times alone may not say which that is.
        let mut is_followed = std::collections::HashSet::new();
        let begun = operations.iter().filter(|it| numbering.has_begun(it));
        is_followed.extend(
            begun
                .filter_map(|it| timetable.previous_on_copy(it))
                .map(|it| (it.job, it.level, it.machine)),
        );
        let job = |job| {
            let route = timetable.route(job);
            let route = route
                .map(|it| numbering.step(&it, !is_followed.contains(&(job, it.level, it.machine))));
            let mut route: Vec<_> = route.collect();
            route.last_mut().into_iter().for_each(|last| last.wait = None);
            Ok::<_, InstanceError>(statement::Job {
                name: Some(instance.job_name(job).into()),
                due: instance.due(job).map(|it| numbering.time(it)),
                release: Some(numbering.time(instance.release(job))),
                weight: Some(number(instance.weight(job))),
                route,
                ..statement::Job::default()
            })
        };
        let plant = Plant::new(stated, (instance.name(), instance.calendar()), job)?;
        Ok(Self { plant, operations, numbering })
    }

    /// The timetable that this was made from, as one of the plant.
    pub fn timetable(&self) -> Timetable<'_> {
        let slot = |step: usize| {
            let Operation { machine, copy, start, end, .. } = self.operations[step];
            let [start, end] = [start, end].map(|it| self.numbering.time(it).0);
            Slot {
                step,
                machine: Some(self.numbering.copies[machine].start + copy),
                operator: None,
                start,
                end,
            }
        };
        Timetable::new(&self.plant, self.plant.open_steps().map(slot).collect())
    }

    /// The operations of an earlier plan that the shop still has, as slots of the plant.
    pub fn slots_of(&self, plan: &Plan) -> Vec<Slot> {
        let instance = self.numbering.instance;
        let rows: HashMap<_, _> =
            plan.rows().iter().map(|it| ((&*it.job, it.level, &*it.machine), it)).collect();
        let slot = |step: usize| {
            let Operation { job, level, machine, .. } = self.operations[step];
            let row = rows.get(&(instance.job_name(job), level, instance.machine_name(machine)))?;
            let [start, end] = [row.start, row.end.unwrap_or(row.start)].map(|it| number(it).0);
            Some(Slot {
                step,
                machine: self.numbering.copies[machine].clone().nth(row.copy),
                operator: None,
                start,
                end,
            })
        };
        self.plant.open_steps().filter_map(slot).collect()
    }

    /// The shop's operations in a timetable of the plant, with those that had begun.
    pub fn operations(&self, timetable: &Timetable) -> Vec<Operation> {
        let tick = self.numbering.time(1).0;
        let planned = timetable.slots.iter().map(|slot| {
            let Operation { job, level, machine, .. } = self.operations[slot.step];
            let copy = slot.machine.map_or(0, |it| it - self.numbering.copies[machine].start);
            Operation::new((job, level, machine), copy, slot.start / tick..slot.end / tick)
        });
        self.operations
            .iter()
            .copied()
            .filter(|it| self.numbering.has_begun(it))
            .chain(planned)
            .collect()
    }
}

impl<'a> Numbering<'a> {
    fn new(instance: &'a Instance) -> Self {
        let mut total = 0;
        let copies = (0..instance.machines()).map(|machine| {
            total += instance.copies(machine);
            total - instance.copies(machine)..total
        });
        let copies = copies.collect();
        let count = total.max(instance.jobs()).max(instance.shifts().len());
        Self { instance, copies, names: (0..count).map(|it| it.to_string().into()).collect() }
    }

    fn time(&self, time: Time) -> Number {
        number(self.instance.in_units(time))
    }

    fn has_begun(&self, it: &Operation) -> bool {
        self.instance.now().is_some_and(|now| it.start < now)
    }

    fn resources(&self) -> Statement<usize> {
        let (instance, name) = (self.instance, |number: usize| self.names[number].clone());
        let interval = |(from, to)| Interval(number(from), number(to), None);
        let mut stated = Statement::new(Vec::new(), Vec::new());
        stated.now = instance.now().map(|now| self.time(now));
        for (index, it) in instance.shifts().iter().enumerate() {
            let open = it.open().iter().copied().map(interval).collect();
            stated.shifts.0.push((name(index), Shift { period: number(it.period()), open }));
        }
        let down = |machine, copy| {
            let own = instance.down().iter().filter(move |it| it.machine() == machine);
            own.filter(move |it| it.copy().is_none() || it.copy() == copy)
                .map(|it| interval(it.interval()))
                .collect()
        };
        stated.down = down(None, None);
        for (station, copies) in self.copies.iter().enumerate() {
            let own = Some(instance.machine_name(station));
            let shift = |machine| instance.shifts().iter().position(|it| it.machine() == machine);
            stated.machines.extend(copies.clone().map(|machine| Machine {
                name: name(machine),
                station: Some(name(station)),
                shift: shift(own).or(shift(None)).map(name),
                down: down(own, Some(machine - copies.start)),
                ..Machine::default()
            }));
            let all = 0..instance.setup_families();
            for (from, to) in all.clone().flat_map(|from| all.clone().map(move |to| (from, to))) {
                let time = self.time(instance.family_setup(station, from, to));
                let setup =
                    || Setup { station: name(station), from: name(from), to: name(to), time };
                stated.setups.extend((time.0 > 0).then(setup));
            }
        }
        stated
    }

    fn step(&self, it: &Operation, is_latest: bool) -> statement::Step {
        let (instance, copies) = (self.instance, self.copies[it.machine].clone());
        let time = self.time(instance.times(it.job, it.level)[it.machine]);
        let actual = instance.now().filter(|_| self.has_begun(it)).map(|now| {
            let worked = |until| instance.working_time(it.machine, it.copy, until);
            Actual {
                machine: is_latest.then(|| self.names[copies.start + it.copy].clone()),
                end: (it.end <= now).then(|| self.time(it.end)),
                left: (it.end > now).then(|| self.time(worked(it.end) - worked(now))),
                ..Actual::default()
            }
        });
        statement::Step {
            on: Some(Named(self.names[copies].iter().map(|name| (name.clone(), time)).collect())),
            family: instance
                .has_setups()
                .then(|| self.names[instance.setup_family(it.job)].clone()),
            wait: Some(self.time(instance.transport(it.machine))),
            actual,
            ..statement::Step::default()
        }
    }
}

fn number(value: Decimal) -> Number {
    Number(value.floor_units(limits::DECIMALS) as i64)
}
