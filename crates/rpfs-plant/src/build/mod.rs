//! The one place where a plant's data is checked.

mod jobs;
mod names;
mod resources;

use std::collections::HashSet;
use std::sync::Arc;

use rpfs_core::{Calendar, InstanceError, Time, invalid, within};

use self::names::Names;
use crate::Details;
use crate::hours::Interval;
use crate::overlaps::{check_steps, gcd};
use crate::plant::{Alternative, Data, Plant, in_units};
use crate::statement::{self, Name, Number, Statement};

/// The most steps in a plant.
pub const MOST_STEPS: usize = 1_000_000;
/// The most machines, and the most operators.
pub const MOST_RESOURCES: usize = 10_000;

type Result<T, E = String> = std::result::Result<T, E>;

impl Plant {
    /// Checks a statement, and reports its first fault. `job` gives one job after another. `name` is
    /// for a plant that has none, and `calendar` outranks the statement's.
    #[doc(hidden)]
    pub fn new<J, E: From<InstanceError>>(
        stated: Statement<J>,
        (name, calendar): (&str, Calendar),
        mut job: impl FnMut(J) -> Result<statement::Job, E>,
    ) -> Result<Self, E> {
        let Statement { now, shifts, down, setups, machines, operators, jobs, .. } = stated;
        within("steps", jobs.len() as u128, MOST_STEPS)?;
        within("machines", machines.len() as u128, MOST_RESOURCES)?;
        within("operators", operators.len() as u128, MOST_RESOURCES)?;
        if jobs.is_empty() {
            return Err(InstanceError::Empty("job").into());
        }
        let resources =
            Statement { now, shifts, down, operators, ..Statement::new(machines, Vec::new()) };
        let mut builder = Builder::new(stated.name.as_deref().unwrap_or(name), calendar);
        builder.resources(&resources)?;
        for (setup, number) in setups.iter().zip(1..) {
            builder
                .setup(setup)
                .map_err(|cause| invalid(format!("setups, entry {number}"), cause))?;
        }
        drop(setups);
        let in_setups = builder.families.all.len();
        for stated in jobs {
            builder.job(job(stated)?)?;
        }
        builder.order_jobs()?;
        builder.warn_of_misspelt_families(in_setups);
        let mut plant = Data { stated: resources, families: builder.families.all, ..builder.plant };
        plant.grain = plant.grain.max(1);
        check_steps(&mut plant)?;
        Ok(Self(plant))
    }
}

struct Builder {
    plant: Data,
    machines: Names,
    operators: Names,
    stations: Names,
    skills: Names,
    families: Names,
    jobs: Names,
    shift_names: Names,
    /// `None` for one that is always open.
    shifts: Vec<Option<(Time, Vec<Interval>)>>,
    down: Vec<Interval>,
    /// In the hours of all machines and operators so far.
    intervals: usize,
    alternatives: HashSet<Arc<[Alternative]>>,
    /// By job.
    after: Vec<Vec<Name>>,
}

impl Builder {
    fn new(name: &str, calendar: Calendar) -> Self {
        let (now, grain, machines, operators, stations, skills) = Default::default();
        let (families, jobs, job_order, steps, warnings, overlaps) = Default::default();
        let (name, stated) = (name.into(), Statement::new(Vec::new(), Vec::new()));
        let plant = Data {
            name,
            calendar,
            now,
            grain,
            machines,
            operators,
            stations,
            skills,
            families,
            jobs,
            job_order,
            steps,
            stated,
            warnings,
            details: Details::default(),
            overlaps,
        };
        let [machines, operators, stations, skills, families, jobs, shift_names] =
            ["machine", "operator", "station", "skill", "family", "job", "shift"].map(Names::new);
        let (shifts, down, intervals, alternatives, after) = Default::default();
        Self {
            plant,
            machines,
            operators,
            stations,
            skills,
            families,
            jobs,
            shift_names,
            shifts,
            down,
            intervals,
            alternatives,
            after,
        }
    }

    fn time(&mut self, Number(time): Number) -> Time {
        self.plant.grain = gcd(time, self.plant.grain);
        time
    }

    /// A time that is not negative, and 0 if there is none.
    fn length(&mut self, key: &str, number: Option<Number>) -> Result<Time> {
        non_negative(key, number, 0).map(|it| self.time(Number(it)))
    }
}

fn non_negative(key: &str, number: Option<Number>, default: i64) -> Result<i64> {
    match number.map_or(default, |it| it.0) {
        value @ ..0 => Err(format!("{key} is {}, and must not be negative", in_units(value))),
        value => Ok(value),
    }
}

/// A fault in the thing of this kind and name.
fn fault_in(kind: &str, name: &str) -> impl Fn(String) -> InstanceError {
    move |cause| invalid(format!("{kind} {name:?}"), cause)
}
