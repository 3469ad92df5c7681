//! A score that no schedule of the plant is below. `docs/plant.md` has the argument.

use std::collections::{BTreeMap, BinaryHeap};

use rpfs_core::{Cost, Criterion, Measure, Time};
use rpfs_plant::hours::{Hours, Worked};
use rpfs_plant::plant::HORIZON;

use crate::goal::Score;
use crate::model::{Model, NONE};

/// The most pairs of a group and a task within it that are looked at.
const MOST_WORK: usize = 1_000_000;

/// What a step needs of its machines or operators.
#[derive(Clone, Copy)]
struct Task {
    /// Its earliest start.
    head: Time,
    /// Its least time, and for ovens the room that it takes.
    time: Time,
    size: i64,
    /// The least lateness of its job if the step ended at time 0.
    tail: Time,
}

pub(crate) fn bound(model: &Model, criteria: &[Criterion]) -> Score {
    let (heads, completions, overrun) = each_job_alone(model);
    let mut score = Score::new(criteria, overrun, &completions);
    for (value, criterion) in score.values.iter_mut().zip(criteria) {
        if criterion.measure == Measure::Largest {
            *value = by_groups(model, criterion, &heads).max(*value);
        }
    }
    score
}

/// The plant if each job had it to itself, and needed no setups: the steps' starts, the jobs'
/// completions and the overrun. No schedule has any of them sooner or less.
pub(crate) fn each_job_alone(model: &Model) -> (Vec<Time>, Vec<Time>, Cost) {
    let (plant, mut state) = (model.plant, model.at_first.clone());
    let (mut heads, mut overrun) = (vec![0; model.steps.len()], 0);
    for job in plant.job_order.iter().map(|&it| &plant.jobs[it]) {
        for index in job.open() {
            let (step, stated) = (&model.steps[index], &plant.steps[index]);
            let (ready, mut earliest, mut last) =
                (model.ready(&state, step), (HORIZON, HORIZON), None);
            for (on, alternative) in model.alternatives(step).iter().zip(plant.fitting(stated)) {
                let (from, clock) = (
                    ready.max(state.free[usize::from(on.machine)]),
                    model.machine(on.machine).clock,
                );
                if last.replace((from, clock, on.time)) == Some((from, clock, on.time)) {
                    continue;
                }
                let crews = model.crews.get(step.skill as usize).into_iter().flatten();
                let crews = crews.map(|it| {
                    (
                        it.clock,
                        model.first_free(&state, &it.operators),
                        Some(it.operators[0].into()),
                    )
                });
                for (second, free, operator) in
                    crews.chain((step.skill == NONE).then_some((NONE, 0, None)))
                {
                    let latest = plant.last_chance(stated, alternative, operator);
                    let span = model.hours(clock, second).work(
                        from.max(free),
                        on.time,
                        step.may_pause,
                        latest,
                    );
                    earliest =
                        span.map_or(earliest, |it| (earliest.0.min(it.0), earliest.1.min(it.1)));
                }
            }
            let (start, end) = if earliest.0 < HORIZON { earliest } else { (ready, ready) };
            // Any step before but one that has begun could be held back to keep `within`.
            let queued = if index == job.first_open { start - state.ready[stated.job] } else { 0 };
            overrun += Cost::from((queued - step.slack).max(0) + (start - step.fixed).max(0));
            (heads[index], state.ready[stated.job]) = (start, end + step.wait);
        }
    }
    let late = model
        .deadlines
        .iter()
        .map(|&(job, deadline)| Cost::from((state.ready[job] - deadline).max(0)));
    overrun += late.sum::<Cost>();
    (heads, state.ready, overrun)
}

/// The steps that can only be done by some machines, or by some operators, must share those.
fn by_groups(model: &Model, criterion: &Criterion, heads: &[Time]) -> Cost {
    let plant = model.plant;
    // By the places that a state has for the machines, or for the operators.
    let mut groups: BTreeMap<Vec<usize>, Vec<Task>> = BTreeMap::new();
    let mut of_skills = vec![Vec::new(); plant.skills.len()];
    let (mut after, mut machines) = (vec![-HORIZON; plant.jobs.len()], Vec::new());
    for &index in plant.job_order.iter().rev() {
        let job = &plant.jobs[index];
        let mut tail = after[index].max(-criterion.due[index]);
        for index in job.open().rev() {
            let (step, time) = (&model.steps[index], model.least_time(index));
            tail += step.wait;
            let task = Task { head: heads[index], time, size: step.size, tail };
            machines.clear();
            machines.extend(model.alternatives(step).iter().map(|it| usize::from(it.machine)));
            match groups.get_mut(&machines) {
                Some(tasks) => tasks.push(task),
                None => _ = groups.insert(machines.clone(), vec![task]),
            }
            // An oven's run takes one operator for all its steps.
            of_skills
                .get_mut(step.skill as usize)
                .filter(|_| !step.has_oven)
                .into_iter()
                .for_each(|it| it.push(task));
            tail += time;
        }
        if job.first_open == job.steps.start {
            job.after.iter().for_each(|&it| after[it] = after[it].max(tail));
        }
    }
    groups.remove(&vec![usize::from(model.outside())]);
    for (skill, tasks) in plant.skills.iter().zip(of_skills) {
        let operators = skill.operators.iter().map(|&it| model.operator_place(it as u16));
        groups.entry(operators.collect()).or_default().extend(tasks);
    }
    let mut stations = vec![Vec::new(); plant.stations.len()];
    plant.machines.iter().enumerate().for_each(|(index, it)| stations[it.station].push(index));
    for wider in stations
        .into_iter()
        .chain([(0..plant.machines.len()).collect()])
        .filter(|it| !it.is_empty())
    {
        groups.entry(wider).or_default();
    }

    let (mut most, mut work) = (0, 0);
    for (places, own) in &groups {
        // Those that have only some of these to choose from count too, as far as there is time.
        let is_within = |other: &&Vec<usize>| {
            *other != places && other.iter().all(|it| places.binary_search(it).is_ok())
        };
        let others =
            groups.iter().take(if work < MOST_WORK && places.len() > 1 { usize::MAX } else { 0 });
        let others =
            others.inspect(|_| work += 1).filter(|it| is_within(&it.0)).flat_map(|it| it.1);
        let tasks: Vec<_> = own.iter().chain(others).copied().collect();
        work += tasks.len() - own.len();
        most = most.max(of_group(model, places, tasks));
    }
    most
}

/// The least maximum lateness of these tasks on these machines or operators.
fn of_group(model: &Model, places: &[usize], mut tasks: Vec<Task>) -> Cost {
    let (plant, grain, count) = (model.plant, model.plant.grain, places.len());
    let capacities = || places.iter().map(|&it| model.machines.get(it).map_or(0, |it| it.capacity));
    // The work that they do in a unit of time. A machine among ovens could take a step of any size.
    let ovens = capacities().filter(|&it| it > 0).count();
    let speed = match ovens {
        0 => count as Cost,
        _ if ovens == count => capacities().map(Cost::from).sum(),
        _ => return 0,
    };
    let work_of =
        |it: &Task| Cost::from(it.time / grain) * if ovens > 0 { it.size.into() } else { 1 };
    // A task of time 0 needs no working moment, and one of a job that is never late does not count.
    tasks.retain(|it| it.time > 0 && it.tail > -HORIZON / 2);
    let hours = |&place: &usize| match place.checked_sub(model.machines.len()) {
        None => &plant.machines[place].hours,
        Some(operator) => &plant.operators[operator].hours,
    };
    let first = hours(&places[0]);
    let shared = match places.iter().map(hours) {
        all if all.clone().all(|it| it == first) => first.clone(),
        all if all.clone().all(|it| it.shift == first.shift && it.overtime.is_empty()) => {
            Hours { shift: first.shift.clone(), ..Hours::default() }
        }
        _ => Hours::default(),
    };
    let worked = Worked::new(&shared);

    // Jackson's rule on one machine of their joint speed, with interruptions, in working time.
    tasks.sort_unstable_by_key(|it| it.head);
    let arrival = |it: &Task| Cost::from(worked.until(it.head) / grain) * speed;
    let (mut waiting, mut time, mut most, mut next) =
        (BinaryHeap::new(), Cost::MIN, 0, tasks.iter().peekable());
    let mut end = tasks.first().map_or(0, |it| it.head);
    loop {
        while let Some(task) = next.next_if(|it| waiting.is_empty() || arrival(it) <= time) {
            time = time.max(arrival(task));
            waiting.push((task.tail, work_of(task)));
        }
        let Some((tail, left)) = waiting.pop() else { break };
        let done = next.peek().map_or(left, |it| left.min(arrival(it) - time));
        time += done;
        if done < left {
            waiting.push((tail, left - done));
            continue;
        }
        let needed =
            ((time + speed - 1).div_euclid(speed) * Cost::from(grain)).min(HORIZON.into()) as Time;
        end = worked.reaches(needed, end);
        most = most.max(Cost::from(end + tail));
    }
    if ovens > 0 || tasks.len() < count {
        return most;
    }
    // Each machine has a first and a last task of its own, as leaving one idle would gain nothing.
    let least = |of: fn(&Task) -> Time| {
        let mut all: Vec<_> = tasks.iter().map(|it| Cost::from(of(it) / grain)).collect();
        all.select_nth_unstable(count - 1);
        all[..count].iter().sum::<Cost>()
    };
    let total = least(|it| it.head) + tasks.iter().map(work_of).sum::<Cost>() + least(|it| it.tail);
    most.max((total + speed - 1).div_euclid(speed) * Cost::from(grain))
}
