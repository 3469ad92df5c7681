//! Shifts, machines, operators and setups.

use std::collections::{HashMap, HashSet};

use rpfs_core::{InstanceError, invalid, within};

use super::{Builder, Result, fault_in};
use crate::hours::{Hours, Interval};
use crate::plant::{Machine, Operator, Skill, Station, in_units};
use crate::statement::{self, Name, Statement};

/// The most intervals in the hours of all machines and operators, each with its own copy.
const MOST_INTERVALS: usize = 10_000_000;

impl Builder {
    pub(super) fn resources(&mut self, stated: &Statement<usize>) -> Result<(), InstanceError> {
        self.plant.now = self.length("it", stated.now).map_err(|it| invalid("now".into(), it))?;
        self.down = self.intervals(&stated.down).map_err(|it| invalid("down".into(), it))?;
        for (name, shift) in &stated.shifts.0 {
            self.shift(name, shift).map_err(fault_in("shift", name))?;
        }
        for machine in &stated.machines {
            self.machine(machine).map_err(fault_in("machine", &machine.name))?;
        }
        for operator in &stated.operators {
            self.operator(operator).map_err(fault_in("operator", &operator.name))?;
        }
        Ok(())
    }

    fn intervals(&mut self, stated: &[statement::Interval]) -> Result<Vec<Interval>> {
        let intervals: Vec<_> =
            stated.iter().map(|it| (self.time(it.0), self.time(it.1))).collect();
        match intervals.iter().find(|(from, to)| to < from) {
            Some(&(from, to)) => Err(format!(
                "the interval [{}, {}] ends before it starts",
                in_units(from),
                in_units(to)
            )),
            None => Ok(merged(intervals)),
        }
    }

    fn shift(&mut self, name: &Name, stated: &statement::Shift) -> Result<()> {
        self.shift_names.add(name)?;
        let advice = "write a shift over the period's end as two intervals";
        let open = self.intervals(&stated.open).map_err(|cause| format!("{cause}; {advice}"))?;
        let period = self.time(stated.period);
        if period <= 0 {
            return Err(format!("the period is {}, and must be more than 0", in_units(period)));
        }
        let (Some(first), Some(last)) = (open.first(), open.last()) else {
            return Err("no interval is open, so no work would ever be done".into());
        };
        if first.0 < 0 || last.1 > period {
            return Err(format!(
                "an interval lies outside the period, which is from 0 to {}; {advice}",
                in_units(period)
            ));
        }
        self.shifts.push((*first != (0, period)).then_some((period, open)));
        Ok(())
    }

    fn hours(
        &mut self,
        shift: Option<&Name>,
        overtime: &[statement::Interval],
        down: &[statement::Interval],
    ) -> Result<Hours> {
        let shift = shift.map(|name| self.shift_names.find(name)).transpose()?;
        let shift = shift.and_then(|it| self.shifts[it].clone());
        let (overtime, down) = (self.intervals(overtime)?, self.intervals(down)?);
        let down = merged([&down[..], &self.down].concat());
        self.intervals += down.len() + overtime.len() + shift.as_ref().map_or(0, |it| it.1.len());
        let what = "intervals, counted for each machine and operator";
        within(what, self.intervals as u128, MOST_INTERVALS).map_err(|fault| fault.to_string())?;
        Ok(Hours { shift, overtime, down })
    }

    fn machine(&mut self, stated: &statement::Machine) -> Result<()> {
        self.machines.add(&stated.name)?;
        let name = stated.station.as_ref().unwrap_or(&stated.name);
        let station = self.stations.find_or_add(name);
        if station == self.plant.stations.len() {
            self.plant.stations.push(Station { name: name.clone(), setups: Vec::new() });
        }
        let capacity = stated.capacity.map(|it| it.0);
        if capacity.is_some_and(|it| it <= 0) {
            return Err("its capacity must be more than 0".into());
        }
        let hours = self.hours(stated.shift.as_ref(), &stated.overtime, &stated.down)?;
        self.plant.machines.push(Machine { name: stated.name.clone(), station, capacity, hours });
        Ok(())
    }

    fn operator(&mut self, stated: &statement::Operator) -> Result<()> {
        let operator = self.operators.add(&stated.name)?;
        for name in &stated.skills {
            let skill = self.skills.find_or_add(name);
            if skill == self.plant.skills.len() {
                self.plant.skills.push(Skill { name: name.clone(), operators: Vec::new() });
            }
            let operators = &mut self.plant.skills[skill].operators;
            operators.extend((operators.last() != Some(&operator)).then_some(operator));
        }
        let hours = self.hours(stated.shift.as_ref(), &stated.overtime, &stated.down)?;
        self.plant.operators.push(Operator { name: stated.name.clone(), hours });
        Ok(())
    }

    pub(super) fn setup(&mut self, stated: &statement::Setup) -> Result<()> {
        let station =
            self.stations.find_rather_than(&self.machines, &stated.station, "name its station")?;
        let time = self.length("time", Some(stated.time))?;
        let [from, to] = [&stated.from, &stated.to].map(|it| self.families.find_or_add(it) as u32);
        let setups = &mut self.plant.stations[station].setups;
        setups.resize(setups.len().max(from as usize + 1), Vec::new());
        let row = &mut setups[from as usize];
        match row.binary_search_by_key(&to, |it| it.0) {
            Ok(at) if row[at].1 == time => {}
            Ok(at) => {
                return Err(format!(
                    "an earlier entry gives this setup the time {}",
                    in_units(row[at].1)
                ));
            }
            Err(at) => row.insert(at, (to, time)),
        }
        Ok(())
    }

    /// Setups may well be for families that no step has today, but not under nearly the same name.
    /// The first `in_setups` families are theirs.
    pub(super) fn warn_of_misspelt_families(&mut self, in_setups: usize) {
        let bare = |name: &Name| name.to_lowercase().replace(|it: char| !it.is_alphanumeric(), "");
        let (of_setups, others) = self.families.all.split_at(in_setups);
        let mut unused: HashMap<_, _> = of_setups.iter().map(|it| (bare(it), it)).collect();
        let used: HashSet<_> = self.plant.steps.iter().filter_map(|it| it.family).collect();
        for it in of_setups.iter().zip(0..).filter(|it| used.contains(&it.1)) {
            unused.remove(&bare(it.0));
        }
        let pairs = others.iter().filter_map(|it| Some((&**it, &**unused.remove(&bare(it))?)));
        self.plant.warnings.extend(pairs.map(|(of_steps, of_setups)| {
            format!("the steps' family {of_steps:?} has no setups; those are for {of_setups:?}, which no step has")
        }));
    }
}

fn merged(mut intervals: Vec<Interval>) -> Vec<Interval> {
    intervals.retain(|(from, to)| from < to);
    intervals.sort_unstable();
    intervals.dedup_by(|next, kept| {
        let touches = next.0 <= kept.1;
        kept.1 = if touches { kept.1.max(next.1) } else { kept.1 };
        touches
    });
    intervals
}
