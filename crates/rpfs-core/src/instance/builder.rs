//! The one place where instance data is checked.

use std::collections::HashMap;

use crate::base::size::within;
use crate::instance::horizon::horizon;
use crate::instance::hours::Hours;
use crate::instance::setups::Setups;
use crate::{Calendar, Decimal, Down, Instance, InstanceError, Job, Shifts, Size, Time, limits};

/// In the builder's times: a machine that is skipped.
const SKIPPED: i64 = -1;

/// Collects the data of an [`Instance`]. [`build`](Self::build) reports the first fault in it.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct InstanceBuilder {
    name: String,
    calendar: Calendar,
    size: Option<Size>,
    job_names: Vec<String>,
    machine_names: Option<Vec<String>>,
    job_levels: Vec<usize>,
    copies: Option<Vec<usize>>,
    shifts: Vec<Shifts>,
    down: Vec<Down>,
    interleaves: bool,
    // All in thousandths until `build` finds the coarsest tick.
    /// By job, then each of its own levels, then machine.
    times: Vec<i64>,
    due: Vec<Option<i64>>,
    release: Vec<i64>,
    weight: Vec<i64>,
    transport: Option<Vec<i64>>,
    /// By machine, then previous job or family.
    setups: Option<Vec<Vec<Vec<i64>>>>,
    /// By job, if the setups go by family.
    families: Option<Vec<usize>>,
    /// Other times that must be whole numbers of ticks.
    further: Vec<i64>,
    fault: Option<InstanceError>,
}

impl Instance {
    /// A builder that holds all of this instance's data, to make a changed copy of it.
    ///
    /// The past of a [replanned](Self::replanned) instance is left behind.
    pub fn to_builder(&self) -> InstanceBuilder {
        let tick = 10_i64.pow(limits::DECIMALS - self.decimals);
        let scaled = |values: &[i64], by: i64| values.iter().map(|value| value * by).collect();
        let jobs = 0..self.jobs();
        let families = 0..self.setup_families();
        let matrix = |machine| {
            let time = |from, to| self.family_setup(machine, from, to) * tick;
            families
                .clone()
                .map(|from| families.clone().map(|to| time(from, to)).collect())
                .collect()
        };
        let passes =
            jobs.clone().flat_map(|job| (0..self.job_levels(job)).map(move |it| (job, it)));
        let times = passes.flat_map(|(job, level)| {
            let time =
                move |machine| self.time(job, level, machine).map_or(SKIPPED, |it| it * tick);
            (0..self.machines()).map(time)
        });
        InstanceBuilder {
            name: self.name.clone(),
            calendar: self.calendar,
            size: Some(self.size),
            job_names: self.job_names.clone(),
            machine_names: Some(self.machine_names.clone()),
            job_levels: self.job_levels.clone(),
            copies: Some((0..self.machines()).map(|machine| self.copies(machine)).collect()),
            shifts: self.shifts.clone(),
            down: self.down.clone(),
            interleaves: self.interleaves,
            times: times.collect(),
            due: self.due.iter().map(|due| due.map(|due| due * tick)).collect(),
            release: scaled(&self.release, tick),
            weight: scaled(&self.weight, 10_i64.pow(limits::DECIMALS - self.weight_decimals)),
            transport: Some(scaled(&self.transport, tick)),
            setups: self.has_setups().then(|| (0..self.machines()).map(matrix).collect()),
            families: (1..self.jobs())
                .contains(&families.len())
                .then(|| jobs.clone().map(|job| self.setup_family(job)).collect()),
            further: Vec::new(),
            fault: None,
        }
    }

    /// The same instance, its past included, in ticks with more decimals.
    pub(crate) fn with_decimals(&self, decimals: u32) -> Result<Self, InstanceError> {
        let tick = 10_i64.pow(limits::DECIMALS - decimals);
        let mut finer = self.to_builder().with_ticks_for(vec![tick]).build()?;
        finer.past =
            self.past.clone().map(|past| past.scaled(10_i64.pow(decimals - self.decimals)));
        Ok(finer)
    }
}

impl InstanceBuilder {
    pub(crate) fn new(name: String) -> Self {
        Self { name, ..Self::default() }
    }

    /// Adds a job.
    pub fn job(self, job: Job) -> Self {
        self.attempt(|builder| builder.add(job))
    }

    /// Names the machines. The default is M1, M2, ...
    pub fn machines(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.machine_names = Some(names.into_iter().map(Into::into).collect());
        self
    }

    /// Sets the delay after leaving each machine. The last one is the way back to the first.
    pub fn transport(self, delays: impl IntoIterator<Item = impl Into<Decimal>>) -> Self {
        self.attempt(|builder| {
            let place = |machine| format!("transport, machine {machine}");
            builder.transport = Some(durations(delays, place)?);
            Ok(())
        })
    }

    /// Sets the setup times, as `setups[machine][from job][to job]`.
    pub fn setups<T: Into<Decimal>>(
        self,
        setups: impl IntoIterator<Item = impl IntoIterator<Item = impl IntoIterator<Item = T>>>,
    ) -> Self {
        Self { families: None, ..self }.matrices("job", setups)
    }

    /// Sets the setup times as `setups[machine][from family][to family]`, and each job's family,
    /// from 0. Many jobs of few products take far less room so.
    pub fn setups_by_family<T: Into<Decimal>>(
        self,
        families: impl IntoIterator<Item = usize>,
        setups: impl IntoIterator<Item = impl IntoIterator<Item = impl IntoIterator<Item = T>>>,
    ) -> Self {
        Self { families: Some(families.into_iter().collect()), ..self }.matrices("family", setups)
    }

    fn matrices<T: Into<Decimal>>(
        self,
        each: &str,
        setups: impl IntoIterator<Item = impl IntoIterator<Item = impl IntoIterator<Item = T>>>,
    ) -> Self {
        self.attempt(|builder| {
            let matrices = setups.into_iter().zip(1..).map(|(matrix, machine)| {
                let rows = matrix.into_iter().zip(1..).map(|(row, from)| {
                    durations(row, |to| {
                        format!("setups, machine {machine}, from {each} {from} to {each} {to}")
                    })
                });
                rows.collect()
            });
            builder.setups = Some(matrices.collect::<Result<_, _>>()?);
            Ok(())
        })
    }

    /// Sets how many identical copies each machine has. The default is 1.
    pub fn copies(self, copies: impl IntoIterator<Item = usize>) -> Self {
        Self { copies: Some(copies.into_iter().collect()), ..self }
    }

    /// Adds working hours. A machine without any always works.
    pub fn shifts(mut self, shifts: Shifts) -> Self {
        self.shifts.push(shifts);
        self
    }

    /// Adds a breakdown, a holiday or any other interval without work.
    pub fn down(mut self, down: Down) -> Self {
        self.down.push(down);
        self
    }

    /// Sets whether a job may begin a level before the other jobs have had the one before.
    ///
    /// An [`Order`](crate::Order) then names each job once for each of its levels.
    pub fn interleave(self, interleaves: bool) -> Self {
        Self { interleaves, ..self }
    }

    /// Sets the unit of the times and the date of time 0. They serve only to show times as dates.
    pub fn calendar(self, calendar: Calendar) -> Self {
        Self { calendar, ..self }
    }

    /// Makes the tick fine enough for these times too, which are in thousandths.
    pub(crate) fn with_ticks_for(self, further: Vec<i64>) -> Self {
        Self { further, ..self }
    }

    /// Checks the data and gives the instance.
    pub fn build(mut self) -> Result<Instance, InstanceError> {
        if let Some(fault) = self.fault {
            return Err(fault);
        }
        let size = self.size.ok_or(InstanceError::Empty("job"))?;
        let machines = size.machines();
        let machine_names =
            self.machine_names.unwrap_or_else(|| (1..=machines).map(|k| format!("M{k}")).collect());
        expect_length(machine_names.len(), machines, "machine", || "machines".into())?;
        expect_distinct("machine", &machine_names)?;
        expect_distinct("job", &self.job_names)?;
        let mut transport = self.transport.unwrap_or_else(|| vec![0; machines]);
        expect_length(transport.len(), machines, "machine", || "transport".into())?;
        let mut setups = match self.setups {
            Some(setups) => checked_setups(size, self.families, &setups)?,
            None => Setups::default(),
        };
        let copies = self.copies.unwrap_or_else(|| vec![1; machines]);
        check_copies(&copies, &machine_names)?;
        let hours = Hours::new(&self.shifts, &self.down, &machine_names, &copies)?;
        if self.interleaves {
            within("interleaved passes", (self.times.len() / machines) as u128, limits::PASSES)?;
        }
        let (mut times, visits) = rectangular(self.times, size, &self.job_levels);

        self.further.extend(hours.times());
        let mut dates: Vec<i64> = self.due.iter().flatten().copied().collect();
        let has_due_dates = !dates.is_empty();
        let decimals = coarsen([
            &mut times,
            &mut dates,
            &mut self.release,
            &mut transport,
            &mut setups.times,
            &mut self.further,
        ]);
        self.due.iter_mut().flatten().zip(dates).for_each(|(due, ticks)| *due = ticks);
        let weight_decimals = coarsen([&mut self.weight]);

        let mut instance = Instance {
            name: self.name,
            calendar: self.calendar,
            size,
            job_names: self.job_names,
            machine_names,
            decimals,
            weight_decimals,
            operations: size.operations() - visits.iter().filter(|&&it| !it).count(),
            times,
            visits,
            job_levels: self.job_levels,
            due: self.due,
            has_due_dates,
            release: self.release,
            weight: self.weight,
            transport,
            setups,
            first_copy: (0..=machines).map(|machine| copies[..machine].iter().sum()).collect(),
            shifts: self.shifts,
            down: self.down,
            clocks: hours.clocks(&copies, 10_i64.pow(limits::DECIMALS - decimals))?,
            interleaves: self.interleaves,
            past: None,
            horizon: 0,
        };
        instance.horizon = horizon(&instance)?;
        Ok(instance)
    }

    fn attempt(mut self, step: impl FnOnce(&mut Self) -> Result<(), InstanceError>) -> Self {
        if self.fault.is_none() {
            self.fault = step(&mut self).err();
        }
        self
    }

    fn add(&mut self, job: Job) -> Result<(), InstanceError> {
        let number = self.job_names.len() + 1;
        let name = job.name.unwrap_or_else(|| format!("J{number}"));
        let (machines, levels) = match self.size {
            Some(size) => (size.machines(), size.levels().max(job.times.len())),
            None => (job.times.first().map_or(0, Vec::len), job.times.len()),
        };
        self.size = Some(Size::new(number, machines, levels).map_err(|error| match error {
            InstanceError::Empty(_) => invalid(format!("job {name:?}, times"), error),
            _ => error,
        })?);

        if job.times.is_empty() {
            return Err(invalid(format!("job {name:?}, times"), "a job needs at least one level"));
        }
        self.job_levels.push(job.times.len());
        for (times, level) in job.times.into_iter().zip(1..) {
            let place = || format!("job {name:?}, level {level}");
            expect_length(times.len(), machines, "machine", place)?;
            if times.iter().all(Option::is_none) {
                return Err(invalid(place(), "it skips every machine; leave the level out"));
            }
            for (time, machine) in times.into_iter().zip(1..) {
                let fault = |cause| invalid(format!("{}, machine {machine}", place()), cause);
                self.times.push(time.map_or(Ok(SKIPPED), non_negative).map_err(fault)?);
            }
        }
        let at = |key: &str, cause| invalid(format!("job {name:?}, {key}"), cause);
        self.due.push(job.due.map(thousandths).transpose().map_err(|cause| at("due", cause))?);
        self.release.push(non_negative(job.release).map_err(|cause| at("release", cause))?);
        self.weight.push(non_negative(job.weight).map_err(|cause| at("weight", cause))?);
        self.job_names.push(name);
        Ok(())
    }
}

/// An [`InstanceError::Invalid`].
pub fn invalid(place: String, cause: impl ToString) -> InstanceError {
    InstanceError::Invalid { place, cause: cause.to_string() }
}

/// A time, date or weight in thousandths, or why it is past a limit.
pub fn thousandths(value: Decimal) -> Result<i64, String> {
    if value.millionths().unsigned_abs() > limits::MAGNITUDE as u128 * 1_000_000 {
        return Err(format!("{value} is past the limit of {} in size", limits::MAGNITUDE));
    }
    let millionths = value.millionths() as i64;
    if millionths % 1000 != 0 {
        return Err(format!("{value} is past the limit of {} decimals", limits::DECIMALS));
    }
    Ok(millionths / 1000)
}

pub(crate) fn non_negative(value: Decimal) -> Result<i64, String> {
    if value < Decimal::ZERO {
        return Err(format!("{value} is negative"));
    }
    thousandths(value)
}

fn durations(
    values: impl IntoIterator<Item = impl Into<Decimal>>,
    place: impl Fn(usize) -> String,
) -> Result<Vec<i64>, InstanceError> {
    let checked = values.into_iter().zip(1..).map(|(value, number)| {
        non_negative(value.into()).map_err(|cause| invalid(place(number), cause))
    });
    checked.collect()
}

fn expect_length(
    found: usize,
    expected: usize,
    each: &str,
    place: impl Fn() -> String,
) -> Result<(), InstanceError> {
    if found == expected {
        return Ok(());
    }
    let cause = format!("expected {expected} entries, one per {each}, but found {found}");
    Err(invalid(place(), cause))
}

fn expect_distinct(kind: &str, names: &[String]) -> Result<(), InstanceError> {
    let mut seen = HashMap::new();
    for (name, number) in names.iter().zip(1..) {
        if name.trim().is_empty() {
            return Err(invalid(format!("{kind} {number}"), "its name is empty"));
        }
        if let Some(first) = seen.insert(name, number) {
            let place = format!("{kind}s {first} and {number}");
            return Err(invalid(place, format!("both are named {name:?}")));
        }
    }
    Ok(())
}

fn check_copies(copies: &[usize], machines: &[String]) -> Result<(), InstanceError> {
    expect_length(copies.len(), machines.len(), "machine", || "copies".into())?;
    match copies.iter().zip(machines).find(|(count, _)| !(1..=limits::COPIES).contains(count)) {
        None => Ok(()),
        Some((count, name)) => Err(invalid(
            format!("copies, machine {name:?}"),
            format!("{count} is not from 1 to the limit of {} copies", limits::COPIES),
        )),
    }
}

/// Lays times out as [`Instance`] keeps them, with its record of which are operations.
fn rectangular(times: Vec<i64>, size: Size, job_levels: &[usize]) -> (Vec<Time>, Vec<bool>) {
    if times.len() == size.operations() && !times.contains(&SKIPPED) {
        return (times, Vec::new());
    }
    let (mut padded, mut rest) = (vec![SKIPPED; size.operations()], &times[..]);
    for (row, levels) in padded.chunks_mut(size.levels() * size.machines()).zip(job_levels) {
        let (own, later) = rest.split_at(levels * size.machines());
        row[..own.len()].copy_from_slice(own);
        rest = later;
    }
    padded.into_iter().map(|time| (time.max(0), time != SKIPPED)).unzip()
}

/// Without `families`, the setups go by job.
fn checked_setups(
    size: Size,
    families: Option<Vec<usize>>,
    setups: &[Vec<Vec<i64>>],
) -> Result<Setups, InstanceError> {
    let (jobs, machines) = (size.jobs(), size.machines());
    expect_length(setups.len(), machines, "machine", || "setups".into())?;
    let (side, each) = if families.is_some() { (setups[0].len(), "family") } else { (jobs, "job") };
    for (matrix, machine) in setups.iter().zip(1..) {
        expect_length(matrix.len(), side, each, || format!("setups, machine {machine}"))?;
        for (row, from) in matrix.iter().zip(1..) {
            let place = || format!("setups, machine {machine}, from {each} {from}");
            expect_length(row.len(), side, each, place)?;
        }
    }
    within("setup times", machines as u128 * side as u128 * side as u128, limits::SETUPS)?;
    let families = families.unwrap_or_else(|| (0..jobs).collect());
    expect_length(families.len(), jobs, "job", || "setups, families".into())?;
    if let Some(job) = families.iter().position(|&family| family >= side) {
        let cause = format!("its family has no row: the matrices have {side}");
        return Err(invalid(format!("setups, job {}", job + 1), cause));
    }
    Ok(Setups::new(&families, setups))
}

/// Converts thousandths to the largest tick in which all are whole numbers. Returns its decimals.
fn coarsen<const N: usize>(mut lists: [&mut Vec<i64>; N]) -> u32 {
    let mut decimals = limits::DECIMALS;
    while decimals > 0 && lists.iter().all(|list| list.iter().all(|value| value % 10 == 0)) {
        lists.iter_mut().for_each(|list| list.iter_mut().for_each(|value| *value /= 10));
        decimals -= 1;
    }
    decimals
}
