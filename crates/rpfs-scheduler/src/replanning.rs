//! Runs that start from an earlier plan: carrying it on, changing it little, and promising a new job.

use std::borrow::Cow;
use std::convert::Infallible;
use std::sync::Mutex;

use rand::RngExt;
use rpfs_core::{Criterion, Measure, RunReport, RunSettings, SolveError, Stop, Time, limits, lock};
use rpfs_plant::plant::{HORIZON, in_units};
use rpfs_plant::{Plant, Solution, Timetable};

use crate::bound::bound;
use crate::carrying::Carrying;
use crate::changes::{Candidates, Changes};
use crate::goal::Score;
use crate::insertion::Insertion;
use crate::list::List;
use crate::model::Model;
use crate::placing::{ANY, Entry, Slot};
use crate::rules::Rules;
use crate::search::Search;
use crate::steady::{Harm, Steady};
use crate::worker::{Shared, Worker};
use crate::{Method, checked, criteria, monitor, report, slot_of, solution, timetable};

/// The most evaluations of a cooling for each pair of steps, and for each step once the value is proved.
const MOST_IN_A_TURN: f64 = 10.0;
const MOST_ONCE_PROVED: f64 = 1000.0;
/// Of a round: the share for the search near the earlier plan, and of the rest that for the free search.
/// What is left then takes changes back.
const SHARE_NEAR: f64 = 0.6;
const SHARE_FREE: f64 = 0.25;

/// An earlier plan, and how much of it is to stay.
#[derive(Clone, Debug)]
pub struct Earlier {
    /// Its steps that have not begun. One has no machine if that is gone, or if it needs none.
    pub slots: Vec<rpfs_plant::Slot>,
    /// Those that start before this keep their machines and go first on them.
    pub frozen_until: Option<Time>,
    /// The share of the best value that may be given up for fewer changes.
    pub allowed: f64,
}

impl Earlier {
    fn by_step(&self, model: &Model) -> Vec<Option<Slot>> {
        let mut all = vec![None; model.steps.len()];
        for &it in self.slots.iter().filter(|it| model.route_of(it.step).contains(&it.step)) {
            let (mut slot, step) = (slot_of(model, it), &model.steps[it.step]);
            if it.machine.is_none() && model.alternatives(step)[0].machine != model.outside() {
                slot.machine = ANY;
            }
            if !model.has_skill(slot.operator, step.skill) {
                slot.operator = ANY;
            }
            all[it.step] = Some(slot);
        }
        all
    }

    /// The slots of the frozen steps, as the plan is carried on. A step is not frozen if its machine can
    /// no longer do it, or if it follows one that is not.
    fn frozen(&self, plant: &Plant, criteria: &[Criterion]) -> Vec<rpfs_plant::Slot> {
        let Some(until) = self.frozen_until else { return Vec::new() };
        let model = &Model::new(plant);
        let (earlier, mut is_frozen) = (self.by_step(model), vec![false; plant.steps.len()]);
        for job in plant.job_order.iter().map(|&it| &plant.jobs[it]) {
            let mut parts = job.after.iter().filter_map(|&it| plant.jobs[it].open().last());
            let may_begin = job.first_open > job.steps.start || parts.all(|it| is_frozen[it]);
            let stays = |&step: &usize| {
                let machines = model.alternatives(&model.steps[step]);
                let is_kept = |it: Slot| machines.iter().any(|on| on.machine == it.machine);
                may_begin && earlier[step].is_some_and(|it| it.start < until && is_kept(it))
            };
            job.open().take_while(stays).for_each(|step| is_frozen[step] = true);
        }
        let carrying =
            Carrying { model, criteria, earlier: &earlier, is_frozen: &is_frozen, last: None };
        let slots = carrying.list().timetable().into_iter();
        let slots: Vec<_> = slots.filter(|it| is_frozen[it.step as usize]).collect();
        timetable(plant, &slots).with_setups().map(|it| it.0).collect()
    }
}

/// A plant whose frozen steps count as begun, so that no search needs to know of them.
struct Thawed<'a> {
    whole: &'a Plant,
    frozen: Vec<rpfs_plant::Slot>,
    rest: Cow<'a, Plant>,
}

impl<'a> Thawed<'a> {
    fn new(whole: &'a Plant, earlier: &Earlier, criteria: &[Criterion]) -> Self {
        let frozen = earlier.frozen(whole, criteria);
        let rest = if frozen.is_empty() {
            Cow::Borrowed(whole)
        } else {
            Cow::Owned(whole.with_begun(&frozen))
        };
        Self { whole, frozen, rest }
    }

    /// The frozen steps, and then a list of the others.
    fn timetable(
        &self,
        shared: &Shared,
        score: Score,
        entries: &[Entry],
    ) -> Result<Timetable<'a>, SolveError> {
        let rest = checked(shared, &self.rest, score, List::new(shared.model, entries.into()))?;
        let slots = self.frozen.iter().copied().chain(rest.with_setups().map(|it| it.0));
        let timetable = Timetable::new(self.whole, slots.collect());
        match rpfs_plant::faults(&timetable).first() {
            Some(fault) => {
                Err(SolveError::Unsupported(format!("the frozen steps cannot stay: {fault}")))
            }
            None => Ok(timetable),
        }
    }
}

fn carried<'a>(
    model: &'a Model<'a>,
    criteria: &[Criterion],
    earlier: &[Option<Slot>],
    last: Option<usize>,
) -> List<'a> {
    Carrying { model, criteria, earlier, is_frozen: &vec![false; earlier.len()], last }.list()
}

/// The earlier plan with no step changed, and with new steps in between.
pub fn carry_on<'a>(
    plant: &'a Plant,
    earlier: &Earlier,
    settings: &RunSettings,
) -> Result<Timetable<'a>, SolveError> {
    let (monitor, criteria, model) =
        (monitor(plant, settings), criteria(plant, settings), Model::new(plant));
    let mut list = carried(&model, &criteria, &earlier.by_step(&model), None);
    let score = Score::new(&criteria, list.overrun(), list.completions());
    checked(&Shared::new(&model, &criteria, &monitor, bound(&model, &criteria)), plant, score, list)
}

/// Of the schedules found whose value is allowed, the one that changes the fewest steps. Gives the
/// number of frozen steps too.
pub fn replan<'a>(
    plant: &'a Plant,
    method: Method,
    earlier: &Earlier,
    settings: &RunSettings,
) -> Result<(Solution<'a>, usize), SolveError> {
    let (monitor, criteria) = (monitor(plant, settings), criteria(plant, settings));
    let thawed = Thawed::new(plant, earlier, &criteria);
    let model = Model::new(&thawed.rest);
    let mut shared = Shared::new(&model, &criteria, &monitor, bound(&model, &criteria));
    shared.ends_at_the_bound = false;
    let (slots, candidates) =
        (earlier.by_step(&model), Mutex::new(Candidates::new(earlier.allowed)));
    let changes = Changes::new(&model, &slots);

    let mut first = Worker::new(&shared, settings.seed, 0);
    let mut rules = Rules::new(&first);
    first.count_the_first();
    let mut steady = Steady {
        worker: &mut first,
        candidates: &candidates,
        changes: changes.clone(),
        harm: None,
    };
    if let Method::Search(start) = method {
        steady.offer_whole(&mut carried(&model, &criteria, &slots, None));
        if let Some(start) = start.filter(|_| thawed.frozen.is_empty()) {
            let slots: Vec<_> = start.with_setups().map(|it| slot_of(&model, it.0)).collect();
            steady.offer_whole(&mut List::of_slots(&model, &slots, |_| 0));
        }
        let search = Search::new(&shared, settings, true);
        let has_new_steps = thawed.rest.open_steps().any(|it| slots[it].is_none());
        search.on_all_threads(settings.seed, (&mut rules, &mut first), |rules, worker| {
            let steady =
                Steady { worker, candidates: &candidates, changes: changes.clone(), harm: None };
            rounds(steady, Some((&search, rules)), has_new_steps)
        });
    } else {
        rules.offer_one(steady.worker, true);
        steady.offer_whole(&mut shared.best_list());
    }
    // The run may have ended in a search that does not count changes.
    Steady { worker: &mut first, candidates: &candidates, changes, harm: None }
        .offer_whole(&mut shared.best_list());
    drop((first, rules));

    let chosen = lock(&candidates).steadiest().clone();
    let timetable = thawed.timetable(&shared, chosen.score, &chosen.entries)?;
    // A bound for the rest would hold only beside the frozen steps.
    let least =
        if thawed.frozen.is_empty() { shared.bound } else { bound(&Model::new(plant), &criteria) };
    let name = if matches!(method, Method::Dispatch) { "edd" } else { "auto" };
    Ok((solution(timetable, (name, settings), least, monitor), thawed.frozen.len()))
}

/// One thread's work, until the run is over.
fn rounds<'a>(
    mut steady: Steady<'a, '_>,
    mut free: Option<(&Search<'a>, &mut Rules<'a>)>,
    has_new_steps: bool,
) -> Result<Infallible, Stop> {
    let (shared, mut number) = (steady.worker.shared, 0);
    let steps = shared.model.open_steps as f64;
    let most = MOST_IN_A_TURN * steps * steps + MOST_ONCE_PROVED;
    while steps > 0.0 && !shared.is_optimal() {
        let heat =
            if number == 0 { 1.0 } else { libm::pow(8.0, steady.worker.random.random()) / 2.0 };
        let turn = steady.worker.turn(SHARE_NEAR, most);
        steady.improve(turn, heat)?;
        if let Some((search, rules)) = free.as_mut().filter(|_| !shared.is_optimal()) {
            search.round(rules, steady.worker, (number, SHARE_FREE))?;
            steady.offer_whole(&mut shared.best_list());
        }
        if !shared.is_optimal() {
            let turn = steady.worker.turn(1.0, most);
            steady.restore(turn)?;
        }
        number += 1;
    }
    steady.offer_whole(&mut shared.best_list());
    if steps > 0.0 && (has_new_steps || lock(steady.candidates).steadiest().changed > 0) {
        let turn = steady.worker.turn(1.0, MOST_ONCE_PROVED * steps);
        steady.restore(turn)?;
    }
    Err(shared.monitor.end(Stop::Proved))
}

/// A plan with one more job.
#[derive(Clone, Debug)]
pub struct Promise<'a> {
    /// The plan.
    pub timetable: Timetable<'a>,
    /// The run, whose value is the job's completion.
    pub run: RunReport,
    /// How many steps were frozen.
    pub frozen: usize,
    /// The jobs that complete later than they may even without the new one.
    pub delayed: Vec<usize>,
}

/// The earliest completion found for `job`, with no other job later than its due date and than
/// `planned`, and with no more overrun than if it went last.
pub fn promise<'a>(
    plant: &'a Plant,
    earlier: &Earlier,
    (job, planned): (usize, &[Option<Time>]),
    settings: &RunSettings,
) -> Result<Promise<'a>, SolveError> {
    let monitor = monitor(plant, settings);
    let by =
        |due: Vec<Time>| Criterion { due, measure: Measure::Largest, decimals: limits::DECIMALS };
    let latest = plant
        .jobs
        .iter()
        .zip(planned)
        .map(|(job, planned)| planned.map(|it| it.max(job.due.unwrap_or(0))));
    let mut lateness = by(latest.map(|it| it.unwrap_or(HORIZON)).collect());
    let in_all = [Criterion { measure: Measure::Sum(vec![1; planned.len()]), ..lateness.clone() }];
    let thawed = Thawed::new(plant, earlier, &in_all);
    let model = Model::new(&thawed.rest);
    let slots = earlier.by_step(&model);
    let (mut list, end) =
        after_all_others(&model, carried(&model, &in_all, &slots, Some(job)), job);

    let mut delayed = Vec::new();
    for (other, &completion) in list.completions().iter().enumerate().filter(|it| it.0 != job) {
        delayed.extend((completion > lateness.due[other]).then_some(other));
        let may = if planned[other].is_some() {
            lateness.due[other]
        } else {
            plant.jobs[other].due.unwrap_or(0)
        };
        lateness.due[other] = completion.max(may);
    }
    let criteria = [by((0..planned.len()).map(|it| if it == job { 0 } else { HORIZON }).collect())];
    let harm = Harm { lateness: &lateness, overrun: list.overrun() };
    let least = bound(&model, &criteria);
    let mut shared =
        Shared::new(&model, &criteria, &monitor, Score { overrun: harm.overrun, ..least });
    shared.ends_at_the_bound = false;
    let (changes, candidates) = (Changes::new(&model, &slots), Mutex::new(Candidates::new(0.0)));

    let mut first = Worker::new(&shared, settings.seed, 0);
    first.count_the_first();
    let turn = first.turn(0.6, f64::INFINITY);
    let mut steady = Steady {
        worker: &mut first,
        candidates: &candidates,
        changes: changes.clone(),
        harm: Some(harm),
    };
    steady.offer_whole(&mut list);
    if (Insertion { steady: &mut steady, list, harm, end, turn })
        .run(plant.jobs[job].first_open)
        .is_ok()
    {
        let rules = &mut Rules::new(&first);
        Search::new(&shared, settings, true).on_all_threads(
            settings.seed,
            (rules, &mut first),
            |_, worker| {
                rounds(
                    Steady {
                        worker,
                        candidates: &candidates,
                        changes: changes.clone(),
                        harm: Some(harm),
                    },
                    None,
                    false,
                )
            },
        );
    }
    drop(first);

    let chosen = lock(&candidates).steadiest().clone();
    shared.bound = least;
    let timetable = thawed.timetable(&shared, chosen.score, &chosen.entries)?;
    let least = if thawed.frozen.is_empty() { least } else { bound(&Model::new(plant), &criteria) };
    let run = report(
        &monitor,
        settings,
        in_units(least.values[0]),
        chosen.score.values[0] == least.values[0],
    );
    Ok(Promise { timetable, run, frozen: thawed.frozen.len(), delayed })
}

/// The list in the order of time, with `job` held back until all other work is over, and that time.
fn after_all_others<'a>(model: &'a Model<'a>, list: List<'a>, job: usize) -> (List<'a>, Time) {
    let is_own = |step: u32| model.steps[step as usize].job as usize == job;
    let others = || list.entries().iter().zip(list.slots()).filter(|it| !is_own(it.0.step));
    let end = others().map(|it| it.1.end).fold(model.plant.now, Time::max);
    let mut runs: Vec<_> = others().collect();
    // A step that asks to join a run starts with it, so a stable sort keeps them together.
    runs.sort_by_key(|it| it.1.start);
    let mut entries: Vec<_> = runs.into_iter().map(|(entry, slot)| entry.pinned_to(slot)).collect();
    let first = entries.len();
    entries.extend(model.plant.jobs[job].open().map(|it| Entry::new(it as u32)));
    entries[first].hold = end;
    (List::new(model, entries), end)
}
