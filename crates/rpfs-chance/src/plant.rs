//! A plant's timetable as a network and its sequence.

use rpfs_core::{SolveError, Time};
use rpfs_plant::hours::Hours;
use rpfs_plant::{Plant, Slot, Timetable};

use crate::Chance;
use crate::network::{Job, Network, Resource, Step, Ties, Turn, in_sequence};

/// Each step keeps its machine, its operator and those that it shares an oven with.
pub(crate) fn network(
    timetable: &Timetable,
    chance: &Chance,
) -> Result<(Network, Vec<Turn>), SolveError> {
    let plant = timetable.plant();
    let names = plant.machines.iter().map(|it| [&*it.name, &*plant.stations[it.station].name]);
    let mut network = Network {
        jobs: (0..plant.jobs.len()).map(|it| job(timetable, it)).collect(),
        steps: plant.steps.iter().map(|_| Step::default()).collect(),
        resources: resources(plant),
        factor: chance.variation.map(|it| it.0),
        breakdowns: chance.means(&Vec::from_iter(names))?,
    };
    let mut slots: Vec<_> = timetable.with_setups().collect();
    // Steps of time 0 keep their sequence, and those of one run come together.
    slots.sort_by_key(|(it, _)| (it.start, it.end, it.machine.filter(|_| it.start < it.end)));
    let share_a_run = |(a, _): &(Slot, _), (b, _): &(Slot, _)| {
        let is_the_same = (a.machine, a.start, a.end) == (b.machine, b.start, b.end);
        is_the_same && a.machine.is_some() && a.start < a.end
    };
    let (mut turns, mut by_time) = (vec![None; plant.steps.len()], Vec::new());
    for run in slots.chunk_by(share_a_run) {
        let (Slot { step, machine, .. }, setup) = run[0];
        network.steps[step] = step_of(plant, run);
        let (machine, setup) = (machine.map(|it| it as u32), setup as f64);
        turns[step] = Some(Turn { step: step as u32, machine, setup });
        by_time.push(step);
    }
    let sequence = in_sequence(by_time.into_iter(), turns.len(), |step| {
        let job = &plant.jobs[plant.steps[step].job];
        let parts = job.after.iter().map(|&it| plant.jobs[it].steps.end - 1);
        parts.chain((step > job.steps.start).then(|| step - 1))
    });
    Ok((network.checked()?, sequence.into_iter().filter_map(|step| turns[step]).collect()))
}

fn job(timetable: &Timetable, index: usize) -> Job {
    let plant = timetable.plant();
    let job = &plant.jobs[index];
    let ready = match plant.steps[job.steps.start..job.first_open].last() {
        _ if job.open().is_empty() => timetable.completion(index),
        Some(last) => last.actual.as_ref().map_or(0, |it| it.end + last.wait).max(plant.now),
        None => job.release.max(plant.now),
    };
    Job { name: job.name.to_string(), due: job.due, weight: job.weight, ready: ready as f64 }
}

fn resources(plant: &Plant) -> Vec<Resource> {
    let resource = |hours: &Hours, free: Time| Resource {
        hours: (!hours.always_work()).then(|| hours.clone()),
        free: free as f64,
    };
    let machines = plant.machines.iter().zip(plant.latest_reports());
    let machines = machines.map(|(it, latest)| resource(&it.hours, latest.map_or(0, |it| it.0)));
    let mut busy = vec![0; plant.operators.len()];
    for actual in plant.steps.iter().filter_map(|it| it.actual.as_ref()) {
        actual.operator.into_iter().for_each(|it| busy[it] = actual.end.max(busy[it]));
    }
    machines
        .chain(plant.operators.iter().zip(busy).map(|(it, end)| resource(&it.hours, end)))
        .collect()
}

/// A run takes the longest of its steps' times, and has one draw.
fn step_of(plant: &Plant, run: &[(Slot, Time)]) -> Step {
    let (Slot { machine, operator, .. }, _) = run[0];
    let steps = || run.iter().map(|(it, _)| &plant.steps[it.step]);
    let times = steps().flat_map(|it| it.alternatives.iter().filter(|it| it.machine() == machine));
    let firsts = run.iter().map(|(it, _)| (it.step, &plant.jobs[plant.steps[it.step].job]));
    let firsts = firsts.filter(|(step, job)| *step == job.steps.start);
    let ties = Ties {
        operator: operator.map(|it| plant.machines.len() + it),
        earliest: steps().filter_map(|it| it.fixed).max().unwrap_or(0) as f64,
        is_unbroken: steps().any(|it| !it.may_pause),
        after: firsts.flat_map(|(_, job)| job.after.iter().copied()).collect(),
        sharing: steps().skip(1).map(|it| (it.job, it.wait as f64)).collect(),
    };
    let first = &plant.steps[run[0].0.step];
    Step {
        job: first.job as u32,
        breakdowns: machine.map(|it| it as u16),
        time: times.map(|it| it.time).max().unwrap_or(0) as f64,
        wait: first.wait as f64,
        ties: (ties != Ties::default()).then(|| ties.into()),
    }
}
