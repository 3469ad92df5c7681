//! The one place where instance data is checked.

use std::collections::HashMap;

use crate::{Decimal, Instance, InstanceError, Size, Time, limits};

/// Leaves room in a [`Time`] for a horizon less a negative due date.
const LONGEST_HORIZON: i128 = 9_000_000_000_000_000_000;

/// The data of one job, for [`InstanceBuilder::job`].
#[derive(Clone, Debug)]
pub struct Job {
    name: Option<String>,
    times: Vec<Vec<Decimal>>,
    due: Option<Decimal>,
    release: Decimal,
    weight: Decimal,
}

impl Job {
    /// A job with these processing times: one list per level, one time per machine.
    pub fn new<T: Into<Decimal>>(
        times: impl IntoIterator<Item = impl IntoIterator<Item = T>>,
    ) -> Self {
        Self {
            name: None,
            times: times.into_iter().map(decimals).collect(),
            due: None,
            release: Decimal::ZERO,
            weight: Decimal::from(1),
        }
    }

    /// Sets the name. Jobs without one are J1, J2, ... by their place in the instance.
    #[must_use]
    pub fn name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Sets the due date, which may be negative.
    #[must_use]
    pub fn due(self, due: impl Into<Decimal>) -> Self {
        Self { due: Some(due.into()), ..self }
    }

    /// Sets the earliest start of the first operation. The default is 0.
    #[must_use]
    pub fn release(self, release: impl Into<Decimal>) -> Self {
        Self { release: release.into(), ..self }
    }

    /// Sets the weight in the weighted tardiness. The default is 1.
    #[must_use]
    pub fn weight(self, weight: impl Into<Decimal>) -> Self {
        Self { weight: weight.into(), ..self }
    }
}

fn decimals(values: impl IntoIterator<Item = impl Into<Decimal>>) -> Vec<Decimal> {
    values.into_iter().map(Into::into).collect()
}

/// Collects the data of an [`Instance`]. [`build`](Self::build) reports the first fault in it.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct InstanceBuilder {
    name: String,
    size: Option<Size>,
    job_names: Vec<String>,
    machine_names: Option<Vec<String>>,
    // All in thousandths until `build` finds the coarsest tick.
    times: Vec<i64>,
    due: Vec<Option<i64>>,
    release: Vec<i64>,
    weight: Vec<i64>,
    transport: Option<Vec<i64>>,
    /// By machine, then previous job.
    setups: Option<Vec<Vec<Vec<i64>>>>,
    fault: Option<InstanceError>,
}

impl Instance {
    /// A builder that holds all of this instance's data, to make a changed copy of it.
    pub fn to_builder(&self) -> InstanceBuilder {
        let tick = 10_i64.pow(limits::DECIMALS - self.decimals);
        let scaled = |values: &[i64], by: i64| values.iter().map(|value| value * by).collect();
        let jobs = 0..self.jobs();
        let matrix = |machine| {
            let row = |from| jobs.clone().map(|to| self.setup(machine, from, to) * tick).collect();
            jobs.clone().map(row).collect()
        };
        InstanceBuilder {
            name: self.name.clone(),
            size: Some(self.size),
            job_names: self.job_names.clone(),
            machine_names: Some(self.machine_names.clone()),
            times: scaled(&self.times, tick),
            due: self.due.iter().map(|due| due.map(|due| due * tick)).collect(),
            release: scaled(&self.release, tick),
            weight: scaled(&self.weight, 10_i64.pow(limits::DECIMALS - self.weight_decimals)),
            transport: Some(scaled(&self.transport, tick)),
            setups: self.has_setups().then(|| (0..self.machines()).map(matrix).collect()),
            fault: None,
        }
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
        self.attempt(|builder| {
            let matrices = setups.into_iter().zip(1..).map(|(matrix, machine)| {
                let rows = matrix.into_iter().zip(1..).map(|(row, from)| {
                    durations(row, |to| {
                        format!("setups, machine {machine}, from job {from} to job {to}")
                    })
                });
                rows.collect()
            });
            builder.setups = Some(matrices.collect::<Result<_, _>>()?);
            Ok(())
        })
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
            Some(setups) => by_pair(size, &setups)?,
            None => Vec::new(),
        };

        let mut dates: Vec<i64> = self.due.iter().flatten().copied().collect();
        let has_due_dates = !dates.is_empty();
        let decimals =
            coarsen([&mut self.times, &mut dates, &mut self.release, &mut transport, &mut setups]);
        self.due.iter_mut().flatten().zip(dates).for_each(|(due, ticks)| *due = ticks);
        let weight_decimals = coarsen([&mut self.weight]);

        let mut instance = Instance {
            name: self.name,
            size,
            job_names: self.job_names,
            machine_names,
            decimals,
            weight_decimals,
            times: self.times,
            due: self.due,
            has_due_dates,
            release: self.release,
            weight: self.weight,
            transport,
            setups,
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
            Some(size) => (size.machines(), size.levels()),
            None => (job.times.first().map_or(0, Vec::len), job.times.len()),
        };
        self.size = Some(Size::new(number, machines, levels).map_err(|error| match error {
            InstanceError::Empty(_) => invalid(format!("job {name:?}, times"), error),
            _ => error,
        })?);

        expect_length(job.times.len(), levels, "level", || format!("job {name:?}, times"))?;
        for (times, level) in job.times.into_iter().zip(1..) {
            let place = || format!("job {name:?}, level {level}");
            expect_length(times.len(), machines, "machine", place)?;
            self.times.extend(durations(times, |k| format!("{}, machine {k}", place()))?);
        }
        let at = |key: &str, cause| invalid(format!("job {name:?}, {key}"), cause);
        self.due.push(job.due.map(thousandths).transpose().map_err(|cause| at("due", cause))?);
        self.release.push(non_negative(job.release).map_err(|cause| at("release", cause))?);
        self.weight.push(non_negative(job.weight).map_err(|cause| at("weight", cause))?);
        self.job_names.push(name);
        Ok(())
    }
}

fn invalid(place: String, cause: impl ToString) -> InstanceError {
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

fn non_negative(value: Decimal) -> Result<i64, String> {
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

/// Lays setups out as [`Instance`] keeps them.
fn by_pair(size: Size, setups: &[Vec<Vec<i64>>]) -> Result<Vec<i64>, InstanceError> {
    let (jobs, machines) = (size.jobs(), size.machines());
    expect_length(setups.len(), machines, "machine", || "setups".into())?;
    for (matrix, machine) in setups.iter().zip(1..) {
        expect_length(matrix.len(), jobs, "job", || format!("setups, machine {machine}"))?;
        for (row, from) in matrix.iter().zip(1..) {
            let place = || format!("setups, machine {machine}, from job {from}");
            expect_length(row.len(), jobs, "job", place)?;
        }
    }
    let mut flat = vec![0; size.setups()?];
    for (machine, matrix) in setups.iter().enumerate() {
        for (pair, &setup) in matrix.iter().flatten().enumerate() {
            flat[pair * machines + machine] = setup;
        }
    }
    Ok(if flat.iter().all(|&setup| setup == 0) { Vec::new() } else { flat })
}

/// Turns thousandths into the largest tick that keeps them whole, and gives its decimals.
fn coarsen<const N: usize>(mut lists: [&mut Vec<i64>; N]) -> u32 {
    let mut decimals = limits::DECIMALS;
    while decimals > 0 && lists.iter().all(|list| list.iter().all(|value| value % 10 == 0)) {
        lists.iter_mut().for_each(|list| list.iter_mut().for_each(|value| *value /= 10));
        decimals -= 1;
    }
    decimals
}

/// A bound on the longest chain of operations under any order.
///
/// Within a level, each operation of a chain is its first of some job or its first on some
/// machine. So the level adds at most the longest time of every job plus that of every machine,
/// one setup into every job, and every transport.
fn horizon(instance: &Instance) -> Result<Time, InstanceError> {
    let longest = |times: &[Time]| i128::from(times.iter().copied().max().unwrap_or(0));
    let sum = |times: &[Time]| times.iter().map(|&time| i128::from(time)).sum::<i128>();
    let jobs = 0..instance.jobs();

    let mut delays = sum(&instance.transport);
    if instance.has_setups() {
        for to in jobs.clone() {
            let into = jobs.clone().map(|from| longest(instance.setups_between(from, to)));
            delays += into.max().unwrap_or(0);
        }
    }
    let mut horizon = longest(&instance.release);
    for level in 0..instance.levels() {
        let (mut total, mut by_job) = (0, 0);
        let mut by_machine = vec![0; instance.machines()];
        for times in jobs.clone().map(|job| instance.times(job, level)) {
            total += sum(times);
            by_job += longest(times);
            by_machine.iter_mut().zip(times).for_each(|(most, &time)| *most = time.max(*most));
        }
        horizon += total.min(by_job + sum(&by_machine)) + delays;
    }
    if horizon > LONGEST_HORIZON {
        let cause = "they add up past the limit of 9 x 10^18 steps of their last decimal";
        return Err(invalid("times".into(), cause));
    }
    Ok(horizon as Time)
}
