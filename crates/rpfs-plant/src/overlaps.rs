//! Whether the shifts of a machine and an operator leave room for a step.

use std::collections::HashMap;

use rpfs_core::{InstanceError, Time, invalid};

use crate::hours::{Hours, Together};
use crate::plant::{Alternative, Data, HORIZON, Step, in_units};

/// The most open intervals of two shifts until both repeat together, and the most that one step
/// may be spread over. Working time is added up interval by interval.
const MOST_INTERVALS: i128 = 100_000;

/// What the shifts of a machine and an operator have in common.
#[derive(Clone, Copy, Debug)]
struct Overlap {
    /// After which both repeat.
    period: Time,
    /// In that period: the open intervals of both, and the time that they share.
    intervals: i128,
    open: Time,
    /// The longest stretch without a break.
    longest: Time,
}

/// The overlaps of all shifts that meet in some step.
#[derive(Clone, Debug, Default)]
pub(crate) struct Overlaps {
    /// By machine and by operator: the number of its shift, or 0 for none.
    shift_of: [Vec<usize>; 2],
    /// By the two numbers.
    known: HashMap<(usize, usize), Overlap>,
}

/// Fills in the plant's overlaps. Fails for a step that nothing and nobody has the hours for.
pub(crate) fn check_steps(plant: &mut Data) -> Result<(), InstanceError> {
    let machines: Vec<_> = plant.machines.iter().map(|it| &it.hours).collect();
    let operators = plant.operators.iter().map(|it| &it.hours).collect();
    let [(of_machine, first), (of_operator, second)] = [machines, operators].map(numbered);
    let distinct = |mut shifts: Vec<usize>| {
        shifts.sort_unstable();
        shifts.dedup();
        shifts
    };
    let skills =
        plant.skills.iter().map(|it| it.operators.iter().map(|&it| of_operator[it]).collect());
    let of_skill: Vec<_> = skills.map(distinct).collect();
    let (mut known, mut total) = (HashMap::new(), 0);
    for index in plant.open_steps().collect::<Vec<_>>() {
        let (step, fault) = (&plant.steps[index], |cause| invalid(plant.place_of(index), cause));
        let (mut longest, mut suits_all, mut last) = (None, true, None);
        for alternative in plant.fitting(step) {
            let (row, time) =
                (alternative.machine().map_or(0, |it| of_machine[it]), alternative.time);
            if last.replace((row, time)) == Some((row, time)) {
                continue;
            }
            for &column in step.skill.map_or(&[0][..], |it| &of_skill[it as usize]) {
                let overlap = match known.get(&(row, column)) {
                    Some(&overlap) => overlap,
                    None => Overlap::new(&first[row], &second[column]).map_err(fault)?,
                };
                known.insert((row, column), overlap);
                if overlap.holds(time, step.may_pause) {
                    longest = longest.max(Some(overlap.span(time).map_err(fault)?));
                } else {
                    suits_all = false;
                }
            }
        }
        if longest.is_none() && !fits_with_overtime(plant, step) {
            return Err(fault(why_impossible(plant, step)));
        }
        total += longest.unwrap_or(0) + i128::from(step.wait);
        plant.steps[index].suits_all_shifts = suits_all;
    }
    // The longest setup before each step, were it worked in the thinnest shift.
    let setups = plant.stations.iter().flat_map(|it| it.setups.iter().flatten());
    let setup = setups.map(|it| it.1).max().unwrap_or(0);
    let spans = first.iter().map(|it| Overlap::new(it, &second[0])?.span(setup));
    let span = spans
        .collect::<Result<Vec<_>, _>>()
        .map_err(|it| invalid("the longest setup".into(), it))?;
    if total + span.into_iter().fold(0, i128::max) * plant.steps.len() as i128
        > i128::from(HORIZON / 4)
    {
        let cause = "they add up, with setups and closed hours, past the limit of 10^15";
        return Err(invalid("times".into(), cause));
    }
    plant.overlaps = Overlaps { shift_of: [of_machine, of_operator], known };
    Ok(())
}

impl Data {
    /// How far to look for the working time of a step that has not begun: to the horizon if the
    /// shifts allow it, and else only as long as there is overtime.
    pub fn last_chance(&self, step: &Step, on: Alternative, operator: Option<usize>) -> Time {
        let Overlaps { shift_of: [machines, operators], known } = &self.overlaps;
        let shifts =
            (on.machine().map_or(0, |it| machines[it]), operator.map_or(0, |it| operators[it]));
        if step.suits_all_shifts || known[&shifts].holds(on.time, step.may_pause) {
            HORIZON
        } else {
            self.hours(on.machine(), operator).end_of_overtime()
        }
    }
}

fn fits_with_overtime(plant: &Data, step: &Step) -> bool {
    let fits = |on: Alternative, operator| {
        let hours = plant.hours(on.machine(), operator);
        hours.work(plant.now, on.time, step.may_pause, hours.end_of_overtime()).is_some()
    };
    plant.fitting(step).any(|on| plant.operators_for(step).any(|operator| fits(on, operator)))
}

fn why_impossible(plant: &Data, step: &Step) -> String {
    let who = if step.skill.is_some() { " that has an operator with its skill" } else { "" };
    match plant.fitting(step).next() {
        None => {
            format!("its size of {} is over the capacity of each of its ovens", in_units(step.size))
        }
        Some(_) if step.may_pause => {
            "no operator with its skill has a shift that meets its machines'".into()
        }
        Some(_) => {
            format!("it may not pause, and takes longer than any open period of a machine{who}")
        }
    }
}

/// A number for each one's shift, and the shifts by number. 0 is for none.
fn numbered(hours: Vec<&Hours>) -> (Vec<usize>, Vec<Hours>) {
    let mut numbers = HashMap::from([(&None, 0)]);
    let mut shifts = vec![Hours::default()];
    let numbered = hours.into_iter().map(|it| {
        *numbers.entry(&it.shift).or_insert_with(|| {
            shifts.push(Hours { shift: it.shift.clone(), ..Hours::default() });
            shifts.len() - 1
        })
    });
    (numbered.collect(), shifts)
}

impl Overlap {
    fn new(first: &Hours, second: &Hours) -> Result<Self, String> {
        let shifts: Vec<_> =
            [first, second].into_iter().filter_map(|it| it.shift.as_ref()).collect();
        if shifts.is_empty() {
            return Ok(Self { period: 1, intervals: 0, open: 1, longest: Time::MAX });
        }
        let multiple = |all: i128, period: Time| {
            all / i128::from(gcd(all as Time, period)) * i128::from(period)
        };
        let period = shifts.iter().map(|it| it.0).fold(1, multiple);
        let intervals =
            shifts.iter().map(|it| period / i128::from(it.0) * it.1.len() as i128).sum();
        if intervals > MOST_INTERVALS {
            return Err(format!(
                "the shifts of its machine and its operator repeat together only after more than the \
                 limit of {MOST_INTERVALS} open intervals"
            ));
        }
        // Two periods, as the longest stretch may run over the end of the first.
        let (period, both) = (period as Time, Together([Some(first), Some(second)]));
        let stretches =
            std::iter::successors(both.stretch(0, period), |it| both.stretch(it.1, 2 * period));
        let (mut open, mut longest, mut unbroken) = (0, 0, (0, 0));
        for (from, to) in stretches {
            open += to.min(period) - from.min(period);
            unbroken = (if from == unbroken.1 { unbroken.0 } else { from }, to);
            longest = longest.max(unbroken.1 - unbroken.0);
        }
        Ok(Self { period, intervals, open, longest })
    }

    fn holds(&self, time: Time, may_pause: bool) -> bool {
        time == 0 || if may_pause { self.open > 0 } else { time <= self.longest }
    }

    /// The longest that it can take to wait for and do this much work.
    fn span(&self, time: Time) -> Result<i128, String> {
        let periods = if time == 0 { 0 } else { i128::from(time / self.open) + 2 };
        if (periods - 2) * self.intervals > MOST_INTERVALS {
            return Err(format!(
                "it is spread over more than the limit of {MOST_INTERVALS} open intervals"
            ));
        }
        Ok(periods * i128::from(self.period))
    }
}

pub(crate) fn gcd(a: Time, b: Time) -> Time {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}
