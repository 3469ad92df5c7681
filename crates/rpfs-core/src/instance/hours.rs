//! Shifts and breakdowns as the user states them, and the clocks that they make.

use std::collections::HashMap;
use std::sync::Arc;

use crate::base::size::within;
use crate::instance::builder::{invalid, thousandths};
use crate::instance::clock::{Clock, Interval, ShiftPattern};
use crate::{Decimal, InstanceError, Time, limits, nearest};

/// Working hours that repeat from time 0, for [`InstanceBuilder::shifts`](crate::InstanceBuilder).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shifts {
    machine: Option<String>,
    period: Decimal,
    open: Vec<(Decimal, Decimal)>,
}

impl Shifts {
    /// Work in the `open` intervals of each period, on every machine without shifts of its own.
    ///
    /// An interval includes its start and not its end.
    pub fn new<T: Into<Decimal>>(
        period: impl Into<Decimal>,
        open: impl IntoIterator<Item = (T, T)>,
    ) -> Self {
        let open = open.into_iter().map(|(from, to)| (from.into(), to.into())).collect();
        Self { machine: None, period: period.into(), open }
    }

    /// The same hours for the machine of this name only.
    #[must_use]
    pub fn on(self, machine: impl Into<String>) -> Self {
        Self { machine: Some(machine.into()), ..self }
    }

    /// The machine's name, if the hours are for one.
    pub fn machine(&self) -> Option<&str> {
        self.machine.as_deref()
    }

    /// The time after which the hours repeat.
    pub fn period(&self) -> Decimal {
        self.period
    }

    /// The intervals of work within a period.
    pub fn open(&self) -> &[(Decimal, Decimal)] {
        &self.open
    }

    /// The period and the sorted intervals, in thousandths.
    fn checked(&self) -> Result<(Time, Vec<Interval>), String> {
        let period = thousandths(self.period)?;
        if period <= 0 {
            return Err(format!("the period is {}, and must be more than 0", self.period));
        }
        let mut open = self.open.clone();
        open.sort_unstable();
        let show = |(from, to): (Decimal, Decimal)| format!("[{from}, {to}]");
        for &(from, to) in &open {
            let fault = if to < from {
                "ends before it starts; write a shift over the period's end as two intervals".into()
            } else if to == from {
                "is empty".into()
            } else if from < Decimal::ZERO || to > self.period {
                format!("lies outside the period, which is from 0 to {}", self.period)
            } else {
                continue;
            };
            return Err(format!("the interval {} {fault}", show((from, to))));
        }
        if let Some(&[first, second]) = open.windows(2).find(|pair| pair[1].0 < pair[0].1) {
            return Err(format!("the intervals {} and {} overlap", show(first), show(second)));
        }
        if open.is_empty() {
            return Err("no interval is open, so no work would ever be done".into());
        }
        let open = open.into_iter().map(|(from, to)| Ok((thousandths(from)?, thousandths(to)?)));
        Ok((period, open.collect::<Result<_, String>>()?))
    }
}

/// An interval in which no work is done, for [`InstanceBuilder::down`](crate::InstanceBuilder).
#[derive(Clone, Debug, Eq)]
pub struct Down {
    machine: Option<String>,
    copy: Option<usize>,
    interval: (Decimal, Decimal),
    reason: Option<String>,
}

/// The reason is only shown, and files of instances do not keep it.
impl PartialEq for Down {
    fn eq(&self, other: &Self) -> bool {
        (&self.machine, self.copy, self.interval) == (&other.machine, other.copy, other.interval)
    }
}

impl Down {
    /// The whole shop stands still at `from`, and works again at `to`.
    pub fn new(from: impl Into<Decimal>, to: impl Into<Decimal>) -> Self {
        Self { machine: None, copy: None, interval: (from.into(), to.into()), reason: None }
    }

    /// The same interval on every copy of the machine of this name only.
    #[must_use]
    pub fn on(self, machine: impl Into<String>) -> Self {
        Self { machine: Some(machine.into()), copy: None, ..self }
    }

    /// The same interval on one copy of a machine only, counted from 0.
    #[must_use]
    pub fn on_copy(self, machine: impl Into<String>, copy: usize) -> Self {
        Self { copy: Some(copy), ..self.on(machine) }
    }

    /// The same with a reason, for plans and charts to show.
    #[must_use]
    pub fn because(self, reason: impl Into<String>) -> Self {
        Self { reason: Some(reason.into()), ..self }
    }

    /// Why no work is done, if that was given.
    pub fn reason(&self) -> Option<&str> {
        self.reason.as_deref()
    }

    /// The machine's name, unless the whole shop is down.
    pub fn machine(&self) -> Option<&str> {
        self.machine.as_deref()
    }

    /// The copy, counted from 0, unless all of them are down.
    pub fn copy(&self) -> Option<usize> {
        self.copy
    }

    /// When work stops, and when it goes on.
    pub fn interval(&self) -> (Decimal, Decimal) {
        self.interval
    }
}

/// What an entry holds for: a machine or the shop, and a copy or all.
type Scope = (Option<usize>, Option<usize>);

/// Checked shifts and breakdowns, in thousandths.
pub(crate) struct Hours {
    shifts: HashMap<Option<usize>, (Time, Vec<Interval>)>,
    down: HashMap<Scope, Vec<Interval>>,
}

/// The clocks of all copies. Copies with the same hours share one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Clocks {
    pub(crate) all: Vec<Clock>,
    /// By copy, counted through all machines: its index in `all`.
    pub(crate) of_copy: Vec<usize>,
    /// By machine: the clock without the breakdowns of single copies.
    pub(crate) of_machine: Vec<usize>,
    /// When the last breakdown is over.
    pub(crate) last_repair: Time,
}

impl Hours {
    pub(crate) fn new(
        shifts: &[Shifts],
        down: &[Down],
        machines: &[String],
        copies: &[usize],
    ) -> Result<Self, InstanceError> {
        let intervals = shifts.iter().map(|it| it.open.len()).sum::<usize>() + down.len();
        within("intervals", intervals as u128, limits::INTERVALS)?;
        let find = |name: Option<&str>| name.map(|it| find_machine(machines, it)).transpose();
        let mut hours = Self { shifts: HashMap::new(), down: HashMap::new() };
        for (entry, number) in shifts.iter().zip(1..) {
            let fault = |cause| invalid(format!("shifts, entry {number}"), cause);
            let machine = find(entry.machine()).map_err(fault)?;
            if hours.shifts.insert(machine, entry.checked().map_err(fault)?).is_some() {
                let whose = entry.machine().map_or("the shop".into(), |it| format!("{it:?}"));
                return Err(fault(format!(
                    "an earlier entry has the shifts of {whose}; put all its intervals in one"
                )));
            }
        }
        for (entry, number) in down.iter().zip(1..) {
            let fault = |cause| invalid(format!("down, entry {number}"), cause);
            let machine = find(entry.machine()).map_err(fault)?;
            if let Some((machine, copy)) = machine.zip(entry.copy) {
                check_copy(&machines[machine], copies[machine], copy).map_err(fault)?;
            }
            let (from, to) = entry.interval;
            if to < from {
                return Err(fault(format!("it ends at {to}, before it starts at {from}")));
            }
            let interval = (thousandths(from).map_err(fault)?, thousandths(to).map_err(fault)?);
            hours.down.entry((machine, entry.copy)).or_default().push(interval);
        }
        Ok(hours)
    }

    /// Every time that must be a whole number of ticks.
    pub(crate) fn times(&self) -> Vec<Time> {
        let open = self.shifts.values().map(|(_, open)| open);
        let ends = open.chain(self.down.values()).flatten().flat_map(|&(from, to)| [from, to]);
        ends.chain(self.shifts.values().map(|&(period, _)| period)).collect()
    }

    /// `tick` is in thousandths.
    pub(crate) fn clocks(&self, copies: &[usize], tick: Time) -> Result<Clocks, InstanceError> {
        let in_ticks = |intervals: &[Interval]| -> Vec<_> {
            intervals.iter().map(|(from, to)| (from / tick, to / tick)).collect()
        };
        let patterns: HashMap<_, _> = (self.shifts.iter())
            .map(|(&it, (period, open))| (it, ShiftPattern::new(period / tick, &in_ticks(open))))
            .map(|(machine, pattern)| (machine, pattern.map(Arc::new)))
            .collect();
        let (mut all, mut breakdowns) = (Vec::new(), 0);
        let mut add = |scope: Scope| {
            let pattern = patterns.get(&scope.0).or(patterns.get(&None)).cloned().flatten();
            let mut scopes = vec![(None, None), (scope.0, None), scope];
            scopes.dedup();
            let down = scopes.iter().filter_map(|it| self.down.get(it));
            let down: Vec<_> = down.flat_map(|it| in_ticks(it)).collect();
            breakdowns += down.len() as u128;
            within(
                "breakdowns, counted on each copy that has its own",
                breakdowns,
                MOST_BREAKDOWNS,
            )?;
            all.push(Clock::new(pattern, &down));
            Ok(all.len() - 1)
        };
        let of_shop = add((None, None))?;
        let (mut of_machine, mut of_copy) = (Vec::new(), Vec::new());
        for (machine, &count) in (0..).map(Some).zip(copies) {
            let is_its_own =
                patterns.contains_key(&machine) || self.down.contains_key(&(machine, None));
            let clock = if is_its_own { add((machine, None))? } else { of_shop };
            of_machine.push(clock);
            for scope in (0..count).map(|copy| (machine, Some(copy))) {
                of_copy.push(if self.down.contains_key(&scope) { add(scope)? } else { clock });
            }
        }
        let last_repair = self.down.values().flatten().map(|&(_, to)| to / tick).fold(0, Time::max);
        Ok(Clocks { all, of_copy, of_machine, last_repair })
    }
}

/// Keeps the clocks under 250 MB.
const MOST_BREAKDOWNS: usize = 10_000_000;

pub(crate) fn find_machine(machines: &[String], name: &str) -> Result<usize, String> {
    machines.iter().position(|it| it == name).ok_or_else(|| {
        let nearest = nearest(name, machines.iter().map(String::as_str)).unwrap_or_default();
        format!("there is no machine {name:?}; the nearest name is {nearest:?}")
    })
}

/// Messages count copies from 1, as files do.
pub(crate) fn check_copy(machine: &str, copies: usize, copy: usize) -> Result<(), String> {
    if copy < copies {
        return Ok(());
    }
    Err(format!("there is no copy {} of {machine:?}, which has {copies}", copy as u128 + 1))
}
