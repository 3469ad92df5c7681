//! A shop as a plant, under the names that people know.

use rpfs_core::{Decimal, Instance, InstanceError, Time};

use crate::statement::{
    Interval, Job, Machine, Name, Named, Number, Setup, Shift, Statement, Step,
};
use crate::{Overtaking, Plant};

impl Plant {
    /// The shop's machines are the stations, and their copies the machines. It has no past.
    #[doc(hidden)]
    pub fn of_shop(shop: &Instance) -> Result<Self, InstanceError> {
        Overtaking::check_size(shop)?;
        Self::new(Statement::of_shop(shop), (shop.name(), shop.calendar()), Ok)
    }
}

impl Machine {
    /// The name of one of a station's `count` machines, where the user gives none.
    pub fn numbered(station: &str, copy: usize, count: usize) -> String {
        if count == 1 { station.into() } else { format!("{station} {}", copy + 1) }
    }

    /// Its station, which is itself unless it states one.
    pub fn station_name(&self) -> &str {
        self.station.as_deref().unwrap_or(&self.name)
    }
}

impl Number {
    /// Of a number that an instance has, and that so is within the limits.
    pub fn of(value: Decimal) -> Self {
        Self(rpfs_core::thousandths(value).unwrap_or_default())
    }
}

impl Statement<Job> {
    /// Each copy is a machine, transport is a wait, and where there are setups each job is a family.
    pub fn of_shop(shop: &Instance) -> Self {
        let time = |time: Time| Number::of(shop.in_units(time));
        let stations: Vec<Name> =
            (0..shop.machines()).map(|it| shop.machine_name(it).into()).collect();
        let jobs: Vec<Name> = (0..shop.jobs()).map(|it| shop.job_name(it).into()).collect();
        let (mut stated, mut copies) = (Self::new(Vec::new(), Vec::new()), Vec::new());
        for (index, station) in stations.iter().enumerate() {
            let count = shop.copies(index);
            // Beside a station `Saw 1`, that name is not free for a copy of `Saw`.
            let name = |copy| match Machine::numbered(station, copy, count) {
                name if count > 1 && stations.iter().any(|it| **it == name) => {
                    format!("{} #{}", &**station, copy + 1)
                }
                name => name,
            };
            let names: Vec<Name> = (0..count).map(|it| name(it).into()).collect();
            stated.machines.extend(names.iter().map(|name| Machine {
                name: name.clone(),
                station: Some(station.clone()),
                ..Machine::default()
            }));
            copies.push(names);
            for (from, before) in jobs.iter().enumerate().filter(|_| shop.has_setups()) {
                let times = (0..jobs.len()).map(|to| (to, time(shop.setup(index, from, to))));
                stated.setups.extend(times.filter(|it| it.1.0 > 0).map(|(to, time)| Setup {
                    station: station.clone(),
                    from: before.clone(),
                    to: jobs[to].clone(),
                    time,
                }));
            }
        }
        for (job, name) in jobs.iter().enumerate() {
            let step = |(level, station): (usize, usize)| {
                let length = time(shop.time(job, level, station)?);
                Some(Step {
                    on: Some(Named(
                        copies[station].iter().map(|it| (it.clone(), length)).collect(),
                    )),
                    family: shop.has_setups().then(|| name.clone()),
                    wait: Some(time(shop.transport(station))),
                    ..Step::default()
                })
            };
            let levels = 0..shop.job_levels(job);
            let places = levels.flat_map(|level| (0..stations.len()).map(move |it| (level, it)));
            let mut route: Vec<_> = places.filter_map(step).collect();
            route.last_mut().into_iter().for_each(|last| last.wait = None);
            stated.jobs.push(Job {
                name: Some(name.clone()),
                due: shop.due(job).map(time),
                release: Some(time(shop.release(job))),
                weight: Some(Number::of(shop.weight(job))),
                route,
                ..Job::default()
            });
        }

        stated.add_shifts(shop.shifts());
        for down in shop.down() {
            let (from, to) = down.interval();
            let interval = Interval(Number::of(from), Number::of(to), None);
            let Some(station) = down.machine() else {
                stated.down.push(interval);
                continue;
            };
            let own = stated.machines.iter_mut().filter(|it| it.station_name() == station);
            let meant = own.enumerate().filter(|it| down.copy().is_none_or(|copy| copy == it.0));
            meant.for_each(|(_, machine)| machine.down.push(interval.clone()));
        }
        stated
    }

    /// Gives each machine that has no shift its station's, or else the shop's. Returns the shop's.
    pub fn add_shifts(&mut self, all: &[rpfs_core::Shifts]) -> Option<Name> {
        let Statement { shifts, machines, .. } = self;
        let (mut shop, mut all) = (None, Vec::from_iter(all));
        all.sort_by_key(|it| it.machine().is_none());
        for own in all {
            let mut name = own.machine().unwrap_or("Shop").to_owned();
            while shifts.0.iter().any(|it| *it.0 == *name) {
                name += " hours";
            }
            let open =
                own.open().iter().map(|it| Interval(Number::of(it.0), Number::of(it.1), None));
            let name = Name::from(name);
            shifts.0.push((
                name.clone(),
                Shift { period: Number::of(own.period()), open: open.collect() },
            ));
            for machine in machines.iter_mut().filter(|it| it.shift.is_none()) {
                if own.machine().is_none_or(|it| it == machine.station_name()) {
                    machine.shift = Some(name.clone());
                }
            }
            shop = own.machine().is_none().then_some(name);
        }
        shop
    }
}
